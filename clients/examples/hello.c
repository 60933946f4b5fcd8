#include <rasterd.h>
#include <stdio.h>

int main(void)
{
    rd_screen *screen = rd_connect(NULL);
    rd_color(screen, rd_rgb(0xff6347));
    rd_fill_circle(screen, 160, 120, 80);
    int failed = rd_commit(screen) < 0;
    if (failed)
        fprintf(stderr, "%s\n", rd_error(screen));
    rd_close(screen);
    return failed;
}
