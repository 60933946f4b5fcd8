#include "display/output.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>

void output_fill_black(struct output *output)
{
    static const uint8_t opaque_black[4] = {0, 0, 0, 0xff};
    size_t length = (size_t)output->width * output->format->bytes;
    for (int i = 0; i < output->buffer_count; i++) {
        for (int32_t y = 0; y < output->height; y++) {
            uint8_t *row = output->buffers[i] + y * output->pitch;
            if (output->format->bytes == 4)
                for (size_t x = 0; x < length; x += 4)
                    memcpy(row + x, opaque_black, 4);
            else
                memset(row, 0, length);
        }
    }
}

bool search_fail(struct search *search, enum search_failure failure, const char *format, ...)
{
    if (search->reason.kind != FAULT_NONE && failure <= search->failure)
        return false;
    search->failure = failure;
    search->reason.kind = FAULT_SYSTEM;
    va_list args;
    va_start(args, format);
    (void)vsnprintf(search->reason.text, sizeof search->reason.text, format, args);
    va_end(args);
    return false;
}

void search_fail_to_open(struct search *search, const char *path)
{
    bool denied = errno == EACCES || errno == EPERM;
    if (errno == ENOENT || errno == ENODEV || errno == ENXIO)
        search_fail(search, SEARCH_NO_DEVICE,
                    "%s is not there; waiting for it (rasterd --list shows what is)", path);
    else if (denied && search->expects_udev)
        search_fail(search, SEARCH_DENIED,
                    "no permission to open a display yet; waiting for udev to set it up");
    else if (denied)
        search_fail(search, SEARCH_DENIED,
                    "no permission to open %s; add this user to the group that owns it, usually "
                    "with `usermod -aG video USER`, and start rasterd again",
                    path);
    else
        search_fail(search, SEARCH_ERROR, "cannot open %s: %s; trying again", path,
                    strerror(errno));
}

void comma_list_append(char *list, size_t size, const char *format, ...)
{
    static const char dots[] = ", ...";
    size_t length = strlen(list);
    if (length >= strlen(dots) && strcmp(list + length - strlen(dots), dots) == 0)
        return;
    char word[64];
    va_list args;
    va_start(args, format);
    (void)vsnprintf(word, sizeof word, format, args);
    va_end(args);
    bool fits = length + 2 + strlen(word) + sizeof dots <= size;
    (void)snprintf(list + length, size - length, "%s%s", length ? ", " : "", fits ? word : "...");
}
