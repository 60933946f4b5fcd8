/* Saving a picture. A regular file is replaced atomically, so that a failure leaves the old one and
 * a reader never sees half of the new one. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "image/picture.h"
#include "image/png_write.h"

/* Closes the descriptor. */
static bool save_write(int fd, const struct bitmap *bitmap, struct failure *failure)
{
    FILE *file = fd < 0 ? NULL : fdopen(fd, "wb");
    if (!file) {
        failure_from_errno(failure, "cannot write it");
        if (fd >= 0)
            close(fd);
        return false;
    }
    bool written = png_write_bitmap(file, bitmap, failure);
    if (fclose(file) != 0 && written)
        return failure_from_errno(failure, "cannot write it");
    return written;
}

static bool save_replace(const char *name, const struct stat *old, const struct bitmap *bitmap,
                         struct failure *failure)
{
    char target[PATH_MAX], temporary[PATH_MAX + 64];
    /* A symbolic link stays one, and the file behind it is replaced. */
    if (old && realpath(name, target))
        name = target;
    const char *slash = strrchr(name, '/');
    (void)snprintf(temporary, sizeof temporary, "%.*s.rasterd-%d-%" PRIx64,
                   slash ? (int)(slash + 1 - name) : 0, name, (int)getpid(),
                   (uint64_t)deadline_now());
    int fd = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (fd < 0)
        return failure_from_errno(failure, "cannot write it");
    /* Some file systems have no modes, which is no reason to lose the picture. */
    if (old)
        (void)fchmod(fd, old->st_mode & 0777);
    if (save_write(fd, bitmap, failure) &&
        (rename(temporary, name) == 0 || failure_from_errno(failure, "cannot write it")))
        return true;
    unlink(temporary);
    return false;
}

static bool save_file(const char *name, const struct bitmap *bitmap, struct failure *failure)
{
    struct stat old;
    if (stat(name, &old) < 0)
        return save_replace(name, NULL, bitmap, failure);
    /* A name such as /dev/stdout stands for an open descriptor. Its file must be written in place,
     * because a replacement would not be the file that is open. */
    bool names_descriptor = strcmp(name, "/dev/stdout") == 0 || strncmp(name, "/dev/fd/", 8) == 0 ||
                            strncmp(name, "/proc/", 6) == 0;
    if (S_ISREG(old.st_mode) && !names_descriptor)
        return save_replace(name, &old, bitmap, failure);
    return save_write(open(name, O_WRONLY | O_TRUNC | O_CLOEXEC), bitmap, failure);
}

/* A closed pipe, or a limit on file size, raises a signal as well as failing the write. */
static bool save_without_signals(const char *name, const struct bitmap *bitmap,
                                 struct failure *failure)
{
    sigset_t raised, before;
    sigemptyset(&raised);
    sigaddset(&raised, SIGPIPE);
    sigaddset(&raised, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &raised, &before);
    bool saved = save_file(name, bitmap, failure);
    while (!saved && sigtimedwait(&raised, NULL, &(struct timespec){0}) > 0)
        ;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return saved;
}

int rd_picture_save(const rd_picture *picture, const char *file)
{
    if (!picture)
        return RD_ERROR_INVALID;
    if (!file || !file[0])
        return screen_fail(picture->screen, RD_ERROR_INVALID, "the file name is empty");
    struct failure failure;
    if (save_without_signals(file, &picture->front.bitmap, &failure))
        return screen_succeed(picture->screen);
    failure_prefix(&failure, file);
    return screen_report(picture->screen, &failure);
}
