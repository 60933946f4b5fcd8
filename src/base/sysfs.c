#include "base/sysfs.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int open_attribute(const char *folder, const char *name, int flags)
{
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s/%s", folder, name) >= (int)sizeof path) {
        errno = ENAMETOOLONG;
        return -1;
    }
    return open(path, flags | O_CLOEXEC);
}

static bool close_after(int fd, ssize_t result)
{
    int cause = errno;
    close(fd);
    errno = cause;
    return result >= 0;
}

bool sysfs_read(const char *folder, const char *name, char *text, size_t size)
{
    memset(text, 0, size);
    int fd = open_attribute(folder, name, O_RDONLY);
    if (fd < 0 || !close_after(fd, read(fd, text, size - 1)))
        return false;
    text[strcspn(text, "\n")] = '\0';
    return true;
}

long sysfs_read_number(const char *folder, const char *name)
{
    char text[24], *end;
    if (!sysfs_read(folder, name, text, sizeof text))
        return -1;
    long number = strtol(text, &end, 10);
    return end == text ? -1 : number;
}

bool sysfs_write_number(const char *folder, const char *name, long number)
{
    char text[24];
    int length = snprintf(text, sizeof text, "%ld\n", number);
    int fd = open_attribute(folder, name, O_WRONLY | O_TRUNC);
    return fd >= 0 && close_after(fd, write(fd, text, length));
}
