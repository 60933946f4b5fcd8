/* The bytes of an image, as a stream that can seek. A file is never mapped, because reading the
 * mapping would raise SIGBUS if someone cut the file short. */
#pragma once

#include <stdio.h>
#include <sys/stat.h>

#include "util/failure.h"

struct source {
    FILE *file;
    struct stat status; /* zeros for data from memory */
    uint8_t *bytes;     /* all of the data after source_load, else NULL */
    size_t size;        /* of `bytes` */
};

/* Opens a regular file, or reads a pipe to its end. A failure names the file, and must still be
 * followed by source_close. */
bool source_open_file(struct source *source, const char *name, struct failure *failure);

/* The data must last until source_load or source_close. */
bool source_open_memory(struct source *source, const void *data, size_t size,
                        struct failure *failure);

/* Copies all of the data into `bytes`, which `file` then reads from its start. */
bool source_load(struct source *source, struct failure *failure);

void source_close(struct source *source);
