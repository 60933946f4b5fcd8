#include "fake_ioctl.h"

#include <stdarg.h>
#include <sys/ioctl.h>

/* It is exported, so that it takes the calls of libdrm too. */
__attribute__((visibility("default"))) int ioctl(int fd, unsigned long request, ...)
{
    (void)fd;
    va_list args;
    va_start(args, request);
    void *data = va_arg(args, void *);
    va_end(args);
    return fake_ioctl(request, data);
}
