#include "image/reader.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "image/formats.h"
#include "wire.h"

static struct reader *reader_create(const char *name, uint64_t memory_limit,
                                    struct failure *failure)
{
    struct reader *reader = calloc(1, sizeof *reader + strlen(name) + 1);
    if (!reader) {
        failure_no_memory(failure);
        return NULL;
    }
    memcpy(reader->name, name, strlen(name) + 1);
    reader->decoding.memory_limit = memory_limit;
    return reader;
}

static bool reader_read_header(struct reader *reader, struct failure *failure)
{
    struct decoding *decoding = &reader->decoding;
    const struct file_format *format = format_identify(decoding->source.file, failure);
    if (!format || (format->decoder->loads_source && !source_load(&decoding->source, failure)))
        return false;
    decoding->state = calloc(1, format->decoder->state_size);
    if (!decoding->state)
        return failure_no_memory(failure);
    reader->decoder = format->decoder;
    decoding->title = format->title;
    decoding->failure = failure;
    decoding->header = (struct image_header){.format = format->name, .orientation = 1};
    if (!reader->decoder->open(decoding))
        return false;
    if (decoding->header.frames <= 1)
        decoding->header.frames = decoding->header.plays = 1;
    return true;
}

static struct reader *reader_start(struct reader *reader, bool opened, struct failure *failure)
{
    if (opened && reader_read_header(reader, failure))
        return reader;
    if (opened)
        failure_prefix(failure, reader->name);
    reader_close(reader);
    return NULL;
}

struct reader *reader_open_file(const char *name, uint64_t memory_limit, struct failure *failure)
{
    struct reader *reader = reader_create(name, memory_limit, failure);
    if (!reader)
        return NULL;
    reader->decoding.path = reader->name;
    return reader_start(reader, source_open_file(&reader->decoding.source, name, failure), failure);
}

struct reader *reader_open_memory(const void *data, size_t size, uint64_t memory_limit,
                                  struct failure *failure)
{
    struct reader *reader = reader_create("the data", memory_limit, failure);
    if (!reader)
        return NULL;
    return reader_start(reader, source_open_memory(&reader->decoding.source, data, size, failure),
                        failure);
}

static bool reader_allocate(const struct decoding *decoding, const struct view *view,
                            struct bitmap *bitmap)
{
    uint64_t bytes = (uint64_t)view->width * (uint64_t)view->height * 4;
    if (view->width > WIRE_SIDE_MAX || view->height > WIRE_SIDE_MAX)
        return failure_set(decoding->failure, RD_ERROR_LIMIT,
                           "the size is %dx%d, over the limit of %d pixels a side; draw the file "
                           "smaller, or crop it",
                           view->width, view->height, WIRE_SIDE_MAX);
    if (bytes > decoding->memory_limit)
        return failure_set(decoding->failure, RD_ERROR_LIMIT,
                           "%dx%d pixels take %" PRIu64 " KiB, over a client's memory limit of "
                           "%" PRIu64 " KiB; draw the file smaller, or crop it",
                           view->width, view->height, bytes >> 10, decoding->memory_limit >> 10);
    return bitmap_init(bitmap, view->width, view->height,
                       decoding->header.has_alpha ? RD_FORMAT_ARGB : RD_FORMAT_XRGB,
                       decoding->failure);
}

/* A frame is drawn over those before it, so going back means starting again. */
static bool reader_advance(struct reader *reader, int frame, struct resampler *resampler)
{
    if (frame < reader->next_frame || reader->decoder_failed) {
        if (reader->decoder->rewind)
            reader->decoder->rewind(&reader->decoding);
        reader->next_frame = 0;
    }
    for (; reader->next_frame <= frame; reader->next_frame++) {
        if (!reader->decoder->decode(&reader->decoding,
                                     reader->next_frame == frame ? resampler : NULL))
            return false;
    }
    return true;
}

bool reader_decode(struct reader *reader, int frame, const struct view *view, struct bitmap *bitmap,
                   struct failure *failure)
{
    reader->decoding.failure = failure;
    if (!reader_allocate(&reader->decoding, view, bitmap))
        return failure_prefix(failure, reader->name);
    struct resampler resampler;
    resampler_init(&resampler, &reader->decoding.header, view, bitmap);
    reader->decoder_failed = !reader_advance(reader, frame, &resampler);
    resampler_finish(&resampler);
    if (!reader->decoder_failed)
        return true;
    bitmap_finish(bitmap);
    return failure_prefix(failure, reader->name);
}

void reader_close(struct reader *reader)
{
    if (!reader)
        return;
    if (reader->decoder && reader->decoder->close)
        reader->decoder->close(&reader->decoding);
    source_close(&reader->decoding.source);
    free(reader->decoding.state);
    free(reader->decoding.delays);
    free(reader);
}
