/* Watches the screen, and prints its size each time that the copy equals a screenshot. */
#include <rasterd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct copy {
    int width, height;
    uint32_t *pixels;
};

static void take(void *data, const rd_patch *patch)
{
    struct copy *copy = data;
    if (copy->width != patch->screen_width || copy->height != patch->screen_height) {
        free(copy->pixels);
        copy->width = patch->screen_width;
        copy->height = patch->screen_height;
        copy->pixels = calloc((size_t)copy->width * copy->height, sizeof *copy->pixels);
    }
    for (int y = 0; copy->pixels && y < patch->height; y++)
        memcpy(copy->pixels + (size_t)(patch->y + y) * copy->width + patch->x,
               patch->pixels + (size_t)y * patch->width, patch->width * sizeof *copy->pixels);
}

static bool equals(const struct copy *copy, rd_picture *shot)
{
    size_t stride = 0;
    const char *rows = shot ? rd_picture_pixels(shot, &stride) : NULL;
    bool equal = rows && copy->pixels && rd_picture_width(shot) == copy->width &&
                 rd_picture_height(shot) == copy->height;
    for (int y = 0; equal && y < copy->height; y++)
        equal = memcmp(rows + y * stride, copy->pixels + (size_t)y * copy->width,
                       copy->width * sizeof *copy->pixels) == 0;
    return equal;
}

int main(void)
{
    struct copy copy = {0};
    rd_screen *screen = rd_connect(NULL);
    rd_watch(screen, true);
    for (const rd_event *event; (event = rd_next_event(screen, -1));) {
        if (event->type != RD_EVENT_CHANGED || rd_read_changes(screen, take, &copy) != RD_OK)
            continue;
        rd_picture *shot = rd_screenshot(screen);
        if (equals(&copy, shot))
            fprintf(stderr, "equal at %d %d\n", copy.width, copy.height);
        rd_picture_free(shot);
    }
    free(copy.pixels);
    rd_close(screen);
    return EXIT_FAILURE;
}
