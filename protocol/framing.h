/* Messages in a byte stream. Each starts with a header and is a multiple of 8 bytes long, so in an
 * aligned buffer its arrays can be used in place, without a copy. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "the codec needs a little-endian CPU"
#endif

struct wire_header {
    uint32_t size; /* with the header */
    uint16_t opcode;
    uint16_t zero;
};

struct wire_point {
    int32_t x, y;
};

struct wire_vector {
    double x, y;
};

struct wire_stop {
    float offset;
    uint32_t color;
};

struct wire_stamp {
    uint32_t id;
    int32_t x, y;
};

enum wire_put {
    WIRE_PUT_OK,
    WIRE_PUT_NO_MEMORY,
    WIRE_PUT_TOO_LONG
};

enum wire_read {
    WIRE_READ_OK,
    WIRE_READ_UNKNOWN, /* an opcode from a later version */
    WIRE_READ_REFUSED, /* well formed, with a value that is not allowed */
    WIRE_READ_BROKEN,  /* the stream cannot be trusted any further */
};

struct wire_problem {
    bool over_limit;
    char text[160];
};

/* A queue of bytes: those from `start` to `end` wait to be used. Starts as zeros. */
struct wire_buffer {
    uint8_t *data;
    size_t start, end, capacity;
};

/* Makes room for that many bytes after `end`. The waiting bytes may move, by a multiple of 8. */
bool wire_buffer_reserve(struct wire_buffer *buffer, size_t bytes);

/* The capacity that wire_buffer_reserve would leave. */
size_t wire_buffer_capacity_for(const struct wire_buffer *buffer, size_t bytes);

void wire_buffer_finish(struct wire_buffer *buffer);

static inline size_t wire_buffer_size(const struct wire_buffer *buffer)
{
    return buffer->end - buffer->start;
}

static inline void wire_buffer_consume(struct wire_buffer *buffer, size_t bytes)
{
    buffer->start += bytes;
    if (buffer->start == buffer->end)
        buffer->start = buffer->end = 0;
}

static inline struct wire_header wire_header_at(const uint8_t *bytes)
{
    struct wire_header header;
    memcpy(&header, bytes, sizeof header);
    return header;
}

static inline bool wire_header_is_aligned(struct wire_header header)
{
    return header.size >= sizeof header && header.size % 8 == 0 && header.zero == 0;
}

/* Checks the header's alignment, and the limit on the message's size. */
bool wire_header_check(struct wire_header header, struct wire_problem *problem);

struct wire_trace {
    size_t length;
    char text[512];
};

__attribute__((format(printf, 2, 3))) void wire_trace_add(struct wire_trace *trace,
                                                          const char *format, ...);
void wire_trace_text(struct wire_trace *trace, const char *field, const char *text);

/* The rest serves the generated writers. */

static inline uint64_t wire_padded(uint64_t bytes)
{
    return (bytes + 7) & ~UINT64_C(7);
}

static inline uint32_t wire_text_length(const char *text)
{
    size_t length = strlen(text);
    return length > INT32_MAX ? INT32_MAX : (uint32_t)length;
}

static inline uint8_t *wire_begin(struct wire_buffer *to, uint16_t opcode, uint32_t size,
                                  uint32_t fixed_size)
{
    if (to->capacity - to->end < size && !wire_buffer_reserve(to, size))
        return NULL;
    uint8_t *at = to->data + to->end;
    to->end += size;
    /* NOLINTNEXTLINE(clang-analyzer-core.NonNullParamChecker): no size is 0, so data is set */
    memset(at, 0, fixed_size);
    memcpy(at, &(struct wire_header){size, opcode, 0}, sizeof(struct wire_header));
    return at;
}

static inline void wire_write_run(uint8_t **at, const void *run, uint64_t bytes)
{
    if (bytes == 0)
        return;
    size_t padded = (size_t)wire_padded(bytes);
    memset(*at + padded - 8, 0, 8);
    memcpy(*at, run, (size_t)bytes);
    *at += padded;
}
