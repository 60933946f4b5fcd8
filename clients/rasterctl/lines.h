/* Bytes, in pieces of any size, to lines of UTF-8: the one place that knows about encodings and
 * line ends. */
#pragma once

#include "problem.h"

#define LINE_SIZE_MAX (32 << 20)

enum encoding {
    ENCODING_UNKNOWN,
    ENCODING_UTF8,
    ENCODING_UTF16_LE,
    ENCODING_UTF16_BE
};

/* Starts as zeros but for `take`, `context` and `problem`. */
struct lines {
    /* Gets each line as soon as its end is seen, and returns false to stop. */
    bool (*take)(void *context, const char *line, size_t size);
    void *context;
    struct problem *problem; /* its `line` is kept up to date */

    enum encoding encoding;
    unsigned char held; /* the first byte of a pair */
    bool holding, after_cr;
    uint32_t high_surrogate;
    uint64_t ended;
    char *text;
    size_t size, capacity;
};

bool lines_feed(struct lines *lines, const void *bytes, size_t size);

/* Hands over a last line that has no newline. */
bool lines_end(struct lines *lines);
void lines_finish(struct lines *lines);
