#include "image/bitmap.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include "wire.h"

enum {
    SHARE_FROM = 128 * 1024
};

static size_t bitmap_pixel_bytes(enum rd_format format)
{
    switch (format) {
    case RD_FORMAT_GREY:
        return 1;
    case RD_FORMAT_RGB565:
        return 2;
    case RD_FORMAT_RGB:
    case RD_FORMAT_BGR:
        return 3;
    default:
        return 4;
    }
}

static bool bitmap_share(struct bitmap *bitmap)
{
    size_t bytes = bitmap_bytes(bitmap);
    /* Growing a file past this limit raises SIGXFSZ. */
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) < 0 || limit.rlim_cur < bytes)
        return false;
    int fd = memfd_create("rasterd-picture", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    if (fd < 0)
        return false;
    /* Leave the upper half of the descriptor limit to the program. */
    bool affordable = getrlimit(RLIMIT_NOFILE, &limit) == 0 && (rlim_t)fd < limit.rlim_cur / 2;
    void *pixels = MAP_FAILED;
    if (affordable && ftruncate(fd, (off_t)bytes) == 0 &&
        fcntl(fd, F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_SEAL) == 0)
        pixels = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (pixels == MAP_FAILED) {
        close(fd);
        return false;
    }
    bitmap->pixels = pixels;
    bitmap->fd = fd;
    return bitmap->shareable = true;
}

bool bitmap_init(struct bitmap *bitmap, int64_t width, int64_t height, enum rd_format format,
                 struct failure *failure)
{
    *bitmap = (struct bitmap){0};
    if (width < 1 || height < 1 || width > WIRE_SIDE_MAX || height > WIRE_SIDE_MAX)
        return failure_set(failure, width < 1 || height < 1 ? RD_ERROR_INVALID : RD_ERROR_LIMIT,
                           "the size is %" PRId64 "x%" PRId64 ", but a side must be from 1 to %d",
                           width, height, WIRE_SIDE_MAX);
    if ((unsigned)format > RD_FORMAT_RGB565)
        return failure_set(failure, RD_ERROR_INVALID, "%d is not a format", (int)format);
    *bitmap = (struct bitmap){.width = (int)width, .height = (int)height, .format = format};
    bitmap->stride = (size_t)width * bitmap_pixel_bytes(format);
    if (bitmap_bytes(bitmap) < SHARE_FROM || !bitmap_share(bitmap))
        bitmap->pixels = calloc(1, bitmap_bytes(bitmap));
    return bitmap->pixels || failure_no_memory(failure);
}

void bitmap_finish(struct bitmap *bitmap)
{
    if (bitmap->shareable) {
        munmap(bitmap->pixels, bitmap_bytes(bitmap));
        close(bitmap->fd);
    } else {
        free(bitmap->pixels);
    }
    *bitmap = (struct bitmap){0};
}
