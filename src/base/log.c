#include "base/log.h"

#include <errno.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    TEXT_MAX = 1000
};

static int write_prefix(char *line, size_t size, int priority)
{
    /* The journal reads the priority from the line and adds the program's name itself. */
    if (getenv("JOURNAL_STREAM"))
        return snprintf(line, size, "<%d>", priority);
    return snprintf(line, size, "rasterd: %s",
                    priority <= LOG_ERR       ? "error: "
                    : priority == LOG_WARNING ? "warning: "
                                              : "");
}

void log_line(int priority, const char *format, ...)
{
    int saved_errno = errno;
    char text[TEXT_MAX];
    va_list args;
    va_start(args, format);
    if (vsnprintf(text, sizeof text, format, args) < 0)
        text[0] = '\0';
    va_end(args);

    char line[4 * TEXT_MAX + 32];
    int length = write_prefix(line, sizeof line, priority);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        if (*c < ' ' || *c == 0x7f)
            length += snprintf(line + length, 5, "\\x%02x", *c);
        else
            line[length++] = (char)*c;
    }
    line[length++] = '\n';

    /* A log that nobody reads must not stop the screen: drop the line rather than block. */
    struct pollfd out = {.fd = STDERR_FILENO, .events = POLLOUT};
    if (poll(&out, 1, 0) == 1 && (out.revents & POLLOUT))
        while (write(STDERR_FILENO, line, (size_t)length) < 0 && errno == EINTR)
            continue;
    errno = saved_errno;
}
