/* Reports the state that a daemon leaves in the kernel. For the guest only.
 *   display-probe console /dev/ttyN    its display, keyboard and switching modes
 *   display-probe fbdev /dev/fbN       its geometry and bit fields, as JSON */
#include <fcntl.h>
#include <linux/fb.h>
#include <linux/kd.h>
#include <linux/vt.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>

static bool report_console(int fd)
{
    int display, keyboard;
    struct vt_mode switching;
    return ioctl(fd, KDGETMODE, &display) == 0 && ioctl(fd, KDGKBMODE, &keyboard) == 0 &&
           ioctl(fd, VT_GETMODE, &switching) == 0 &&
           printf("%s %s %s\n", display == KD_TEXT ? "text" : "graphics",
                  keyboard == K_OFF ? "keyboard-off" : "keyboard-on",
                  switching.mode == VT_AUTO ? "vt-auto" : "vt-process") > 0;
}

static bool report_fbdev(int fd)
{
    struct fb_fix_screeninfo fixed;
    struct fb_var_screeninfo v;
    return ioctl(fd, FBIOGET_FSCREENINFO, &fixed) == 0 && ioctl(fd, FBIOGET_VSCREENINFO, &v) == 0 &&
           printf("{\"size\": [%u, %u], \"pitch\": %u, \"top\": %u, \"bits\": %u, "
                  "\"offsets\": [%u, %u, %u]}\n",
                  v.xres, v.yres, fixed.line_length, v.yoffset, v.bits_per_pixel, v.red.offset,
                  v.green.offset, v.blue.offset) > 0;
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        (void)fputs("Usage: display-probe console|fbdev DEVICE\n", stderr);
        return 2;
    }
    int fd = open(argv[2], O_RDONLY | O_NOCTTY);
    if (fd >= 0 && (strcmp(argv[1], "console") == 0 ? report_console(fd) : report_fbdev(fd)))
        return 0;
    perror(argv[2]);
    return 1;
}
