#include "text/font_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "util/file_version.h"

/* Reads a range that lay inside the file when it was opened. */
static bool font_file_read(struct font_file *file, size_t offset, uint8_t *bytes, size_t count)
{
    if (file->fd < 0) {
        memcpy(bytes, file->stream.base + offset, count);
        return true;
    }
    for (size_t done = 0; !file->error && done < count;) {
        ssize_t got = pread(file->fd, bytes + done, count - done, (off_t)(offset + done));
        if (got > 0)
            done += (size_t)got;
        else if (got == 0 || errno != EINTR)
            file->error = got == 0 ? ESTALE : errno;
    }
    /* A write sets the time before it changes the bytes, so the check comes after the read. */
    struct stat now;
    if (!file->error && fstat(file->fd, &now) < 0)
        file->error = errno;
    else if (!file->error && !file_same_content(&now, &file->status))
        file->error = ESTALE;
    return !file->error;
}

/* FreeType's callback. A count of 0 asks for a seek, whose result is 0 for success. */
static unsigned long stream_read(FT_Stream stream, unsigned long offset, unsigned char *bytes,
                                 unsigned long count)
{
    if (offset > stream->size)
        return count == 0;
    if (count > stream->size - offset)
        count = stream->size - offset;
    return count && font_file_read(stream->descriptor.pointer, offset, bytes, count) ? count : 0;
}

bool font_file_check(const struct font_file *file, const char *path, struct failure *failure)
{
    if (file->error == ESTALE)
        return failure_set(failure, RD_ERROR_INVALID, "%s: the file changed while it was in use",
                           path);
    if (file->error == ENOMEM)
        return failure_no_memory(failure);
    errno = file->error;
    return !file->error || failure_from_errno(failure, "%s", path);
}

static void font_file_read_whole(struct font_file *file)
{
    file->stream.base = malloc(file->stream.size + 1);
    if (file->stream.base)
        font_file_read(file, 0, file->stream.base, file->stream.size);
    else
        file->error = ENOMEM;
    close(file->fd);
    file->fd = -1;
}

bool font_file_open(struct font_file *file, const char *path, struct failure *failure)
{
    *file = (struct font_file){.fd = -1};
    /* Opening a device can have effects, so anything but a regular file counts as an empty one. */
    if (stat(path, &file->status) < 0)
        return failure_from_errno(failure, "%s", path);
    if (!S_ISREG(file->status.st_mode))
        return true;
    file->fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file->fd < 0 || fstat(file->fd, &file->status) < 0) {
        file->error = errno;
    } else if (file->status.st_size > INT32_MAX) {
        file->error = EFBIG;
    } else {
        file->stream.size = (unsigned long)file->status.st_size;
        file->stream.descriptor.pointer = file;
        if (file->stream.size <= FONT_FILE_WHOLE_MAX)
            font_file_read_whole(file);
        else
            file->stream.read = stream_read;
    }
    if (font_file_check(file, path, failure))
        return true;
    font_file_close(file);
    return false;
}

void font_file_close(struct font_file *file)
{
    if (file->fd >= 0)
        close(file->fd);
    else
        free(file->stream.base);
}

/* The big-endian number at an offset, or 0 if it cannot be read. */
static uint32_t font_file_number(struct font_file *file, uint64_t offset)
{
    uint8_t bytes[4];
    if (offset + sizeof bytes > file->stream.size ||
        !font_file_read(file, (size_t)offset, bytes, sizeof bytes))
        return 0;
    return (uint32_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

bool font_file_is_cut_short(struct font_file *file, int index)
{
    uint64_t directory = 0, size = file->stream.size;
    if (font_file_number(file, 0) == FT_MAKE_TAG('t', 't', 'c', 'f'))
        directory = font_file_number(file, 12 + 4 * (uint64_t)index);
    uint32_t version = font_file_number(file, directory);
    if (version != 0x10000 && version != FT_MAKE_TAG('O', 'T', 'T', 'O') &&
        version != FT_MAKE_TAG('t', 'r', 'u', 'e'))
        return false;
    uint32_t tables = font_file_number(file, directory + 4) >> 16;
    for (uint64_t i = 0; i < tables; i++) {
        uint64_t record = directory + 12 + 16 * i, start = font_file_number(file, record + 8);
        /* Up to three bytes of padding lie between tables, and some lengths wrongly count them.
         * A file that is cut ends inside a table, so one far beyond the end is only damaged. In a
         * collection, though, the cut may fall in a table of another face. */
        if (start + font_file_number(file, record + 12) > size + 3 &&
            (start <= size + 3 || directory > 0))
            return true;
    }
    return false;
}
