/* Splits a stream of bytes, which may arrive in pieces of any size, into lines of UTF-8. It detects
 * and converts UTF-16, and accepts LF, CRLF and CR line ends. */
#pragma once

#include "problem.h"

#define LINE_SIZE_MAX (32 << 20)

enum encoding {
    ENCODING_UNKNOWN,
    ENCODING_UTF8,
    ENCODING_UTF16_LE,
    ENCODING_UTF16_BE
};

/* Set `on_line`, `context` and `problem`, and zero the rest. */
struct lines {
    /* Called with each line as soon as its end arrives. It returns false to stop. */
    bool (*on_line)(void *context, const char *line, size_t size);
    void *context;
    struct problem *problem; /* its `line` is kept up to date */
    bool nul_is_invalid;     /* pass a NUL on as invalid UTF-8, unless it suggests UTF-32 */

    enum encoding encoding;
    unsigned char first_byte; /* of a UTF-16 code unit, or of the stream */
    bool has_first_byte, after_cr;
    uint32_t high_surrogate;
    uint64_t line_count;
    char *text;
    size_t size, capacity;
};

bool lines_feed(struct lines *lines, const void *bytes, size_t size);

/* Call this at the end of the stream. It emits a last line that has no newline. */
bool lines_end(struct lines *lines);
void lines_finish(struct lines *lines);
