#include "image/source.h"

#include <fcntl.h>
#include <unistd.h>

#include "util/array.h"
#include "util/deadline.h"

enum {
    LOADED_BYTES_MAX = 256 << 20,
    READ_BYTES = 64 << 10,
    WRITER_WAIT_MS = 2000,
    SILENCE_SECONDS_MAX = 60
};

static bool source_check_size(uint64_t size, struct failure *failure)
{
    return size <= LOADED_BYTES_MAX ||
           failure_set(failure, RD_ERROR_LIMIT, "it is over the limit of %d MiB",
                       LOADED_BYTES_MAX >> 20);
}

static bool source_open_stream(struct source *source, const void *data, size_t size,
                               struct failure *failure)
{
    /* Some C libraries cannot open an empty buffer. */
    if (!data || size == 0)
        source->file = fopen("/dev/null", "rbe");
    else
        source->file = fmemopen((void *)data, size, "rb");
    return source->file || failure_from_errno(failure, "cannot read it");
}

static bool source_read_to_end(struct source *source, struct failure *failure)
{
    for (size_t capacity = 0; !feof(source->file);) {
        if (!array_reserve(&source->bytes, &capacity, source->size + READ_BYTES, 1))
            return failure_no_memory(failure);
        source->size += fread(source->bytes + source->size, 1, READ_BYTES, source->file);
        if (ferror(source->file)) {
            if (errno != EAGAIN && errno != EINTR)
                return failure_from_errno(failure, "cannot read it");
            if (!deadline_poll(fileno(source->file), POLLIN,
                               deadline_after(1000 * SILENCE_SECONDS_MAX)))
                return failure_set(failure, RD_ERROR_LIMIT, "nothing came from it for %d s",
                                   SILENCE_SECONDS_MAX);
            clearerr(source->file);
        }
        if (!source_check_size(source->size, failure))
            return false;
    }
    (void)fclose(source->file);
    return source_open_stream(source, source->bytes, source->size, failure);
}

/* A pipe with no writer reads as empty. So a writer first gets a moment to open it. */
static bool source_read_pipe(struct source *source, int fd, struct failure *failure)
{
    bool had_writer = deadline_poll(fd, POLLIN, deadline_after(WRITER_WAIT_MS));
    if (!source_read_to_end(source, failure))
        return false;
    return had_writer || source->size > 0 ||
           failure_set(failure, RD_ERROR_INVALID, "it is a pipe that nothing writes to");
}

static bool source_prepare(struct source *source, int fd, struct failure *failure)
{
    mode_t mode = source->status.st_mode;
    if (S_ISFIFO(mode))
        return source_read_pipe(source, fd, failure);
    if (S_ISDIR(mode)) {
        errno = EISDIR;
        return failure_from_errno(failure, "cannot read it");
    }
    return S_ISREG(mode) || failure_set(failure, RD_ERROR_INVALID, "it is a device, not a file");
}

bool source_open_file(struct source *source, const char *name, struct failure *failure)
{
    *source = (struct source){0};
    int fd = open(name, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    if (fd >= 0 && fstat(fd, &source->status) == 0)
        source->file = fdopen(fd, "rb");
    if (source->file)
        return source_prepare(source, fd, failure) || failure_prefix(failure, name);
    failure_from_errno(failure, "%s", name);
    if (fd >= 0)
        close(fd);
    return false;
}

bool source_open_memory(struct source *source, const void *data, size_t size,
                        struct failure *failure)
{
    *source = (struct source){0};
    return source_open_stream(source, data, size, failure);
}

bool source_load(struct source *source, struct failure *failure)
{
    rewind(source->file);
    return source->bytes || (source_check_size((uint64_t)source->status.st_size, failure) &&
                             source_read_to_end(source, failure));
}

void source_close(struct source *source)
{
    if (source->file)
        (void)fclose(source->file);
    free(source->bytes);
    *source = (struct source){0};
}
