/* Reading an image of any format: first its header, then a view of a frame. Each failure begins
 * with the file's name. */
#pragma once

#include "image/decoder.h"

struct reader {
    struct decoding decoding;
    const struct decoder *decoder;
    int next_frame;      /* the one that the decoder would give next */
    bool decoder_failed; /* the last time that it ran; it does not for a view that is too large */
    char name[];
};

/* `memory_limit` bounds the bitmaps that the reader makes. These return NULL on failure. */
struct reader *reader_open_file(const char *name, uint64_t memory_limit, struct failure *failure);

/* The data must last until reader_close, unless it is an animation or SVG, which is copied. */
struct reader *reader_open_memory(const void *data, size_t size, uint64_t memory_limit,
                                  struct failure *failure);

/* Makes a bitmap of RD_FORMAT_XRGB or RD_FORMAT_ARGB. A still image that is not SVG can be
 * decoded only once. */
bool reader_decode(struct reader *reader, int frame, const struct view *view, struct bitmap *bitmap,
                   struct failure *failure);

/* `reader` may be NULL. */
void reader_close(struct reader *reader);
