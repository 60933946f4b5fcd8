/* Telling from two results of stat whether a file has changed. */
#pragma once

#include <stdbool.h>
#include <sys/stat.h>

static inline bool file_same_time(struct timespec a, struct timespec b)
{
    return a.tv_sec == b.tv_sec && a.tv_nsec == b.tv_nsec;
}

/* For a file that is held open. The change time is left out, because deleting or renaming the file
 * also sets it. */
static inline bool file_same_content(const struct stat *a, const struct stat *b)
{
    return a->st_size == b->st_size && file_same_time(a->st_mtim, b->st_mtim);
}

/* Whether they are of the same file, with no change in between. */
static inline bool file_same_version(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino && file_same_content(a, b) &&
           file_same_time(a->st_ctim, b->st_ctim);
}
