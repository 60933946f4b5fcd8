#include "image_input.h"

#include <errno.h>
#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    INPUT_BYTES_MAX = 256 << 20
};

static bool holds_script;

void image_input_note_script(int fd)
{
    struct stat script, input;
    holds_script = fstat(fd, &script) == 0 && fstat(STDIN_FILENO, &input) == 0 &&
                   script.st_dev == input.st_dev && script.st_ino == input.st_ino;
}

/* Returns false with errno set. */
static bool copy_input(int to)
{
    char bytes[1 << 16];
    for (size_t total = 0; total <= INPUT_BYTES_MAX;) {
        ssize_t got = read(STDIN_FILENO, bytes, sizeof bytes);
        if (got == 0)
            return true;
        if (got < 0 && (errno == EAGAIN || errno == EINTR)) {
            poll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, -1);
            continue;
        }
        if (got < 0 || write(to, bytes, (size_t)got) != got)
            return false;
        total += (size_t)got;
    }
    errno = EFBIG;
    return false;
}

/* Standard input is replaced by a copy in memory. A pipe could be read only once, and a socket
 * could not be opened by name at all. */
const char *image_input_path(const char **cause)
{
    static bool copied;
    static char text[128];
    *cause = text;
    if (holds_script) {
        *cause = "the file - is standard input, but the script is being read from there";
        return NULL;
    }
    if (!copied && isatty(STDIN_FILENO)) {
        *cause = "the file - is standard input, which is a terminal: pipe an image in";
        return NULL;
    }
    if (!copied && !text[0]) {
        int copy = memfd_create("rasterctl-input", MFD_CLOEXEC);
        copied = copy >= 0 && copy_input(copy) && dup2(copy, STDIN_FILENO) == STDIN_FILENO;
        if (!copied)
            snprintf(text, sizeof text, "cannot read an image from standard input: %s",
                     strerror(errno));
        if (copy > STDIN_FILENO)
            close(copy);
    }
    return copied ? "/dev/stdin" : NULL;
}
