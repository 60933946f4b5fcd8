#include "display/fbcon.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "display/fbdev/layout.h"
#include "display/nodes.h"

enum {
    CHUNK_BYTES = 256 * 1024
};

static bool holds_console(int fd, int console_number)
{
    struct fb_con2fbmap map = {.console = console_number};
    struct stat status;
    return ioctl(fd, FBIOGET_CON2FBMAP, &map) == 0 && fstat(fd, &status) == 0 &&
           map.framebuffer == minor(status.st_rdev);
}

/* This uses write and not mmap, because some kernels hang in removing a card whose framebuffer has
 * ever been mapped. */
static void write_zeros(int fd, size_t size)
{
    void *zeros = calloc(1, CHUNK_BYTES);
    while (zeros && size > 0) {
        ssize_t written = write(fd, zeros, size < CHUNK_BYTES ? size : CHUNK_BYTES);
        if (written <= 0)
            break;
        size -= written;
    }
    free(zeros);
}

bool fbcon_erase(int console_number)
{
    struct nodes nodes;
    nodes_find(&nodes, DISPLAY_FBDEV, NULL);
    bool permitted = true;
    for (int i = 0; i < nodes.count; i++) {
        int fd = open(nodes.paths[i], O_WRONLY | O_CLOEXEC | O_NOCTTY);
        if (fd < 0) {
            permitted = permitted && errno != EACCES;
            continue;
        }
        struct layout layout;
        if (holds_console(fd, console_number) && layout_read(&layout, fd) && layout.emulated)
            write_zeros(fd, layout.fixed.smem_len);
        close(fd);
    }
    return permitted;
}
