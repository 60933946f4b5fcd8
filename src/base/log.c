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

/* Writes the byte, or its escape, and a NUL. Returns the length. */
static int escape(char to[5], char byte)
{
    unsigned char c = (unsigned char)byte;
    return snprintf(to, 5, c < ' ' || c == 0x7f ? "\\x%02x" : "%c", c);
}

void log_print_escaped(FILE *out, const char *text)
{
    for (char escaped[5]; *text; text++)
        (void)fwrite(escaped, 1, (size_t)escape(escaped, *text), out);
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
    for (const char *c = text; *c; c++)
        length += escape(line + length, *c);
    line[length++] = '\n';

    /* A log that nobody reads must not stop the screen: drop the line rather than block. */
    struct pollfd out = {.fd = STDERR_FILENO, .events = POLLOUT};
    if (poll(&out, 1, 0) == 1 && (out.revents & POLLOUT))
        while (write(STDERR_FILENO, line, (size_t)length) < 0 && errno == EINTR)
            continue;
    errno = saved_errno;
}
