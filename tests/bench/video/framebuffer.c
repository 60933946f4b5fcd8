#include "framebuffer.h"

#include <linux/fb.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "../daemon/trial.h"

static struct fb_fix_screeninfo fixed;
static struct fb_var_screeninfo variable;
static char path[32];

const uint32_t *framebuffer_create(int width, int height)
{
    fixed = (struct fb_fix_screeninfo){
        .smem_len = 4U * width * height, .line_length = 4U * width, .visual = FB_VISUAL_TRUECOLOR};
    variable = (struct fb_var_screeninfo){.xres = width,
                                          .yres = height,
                                          .xres_virtual = width,
                                          .yres_virtual = height,
                                          .bits_per_pixel = 32,
                                          .red = {16, 8, 0},
                                          .green = {8, 8, 0},
                                          .blue = {0, 8, 0}};
    int fd = memfd_create("framebuffer", MFD_CLOEXEC);
    trial_require(fd >= 0 && ftruncate(fd, fixed.smem_len) == 0, "cannot make a framebuffer");
    (void)snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
    const uint32_t *pixels = mmap(NULL, fixed.smem_len, PROT_READ, MAP_SHARED, fd, 0);
    trial_require(pixels != MAP_FAILED, "cannot map the framebuffer");
    return pixels;
}

const char *framebuffer_path(void)
{
    return path;
}

/* Takes the place of libc's, and answers the two questions that fbdevsink asks. */
int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (request == FBIOGET_FSCREENINFO)
        *(struct fb_fix_screeninfo *)argument = fixed;
    else if (request == FBIOGET_VSCREENINFO)
        *(struct fb_var_screeninfo *)argument = variable;
    else
        return (int)syscall(SYS_ioctl, fd, request, argument);
    return 0;
}
