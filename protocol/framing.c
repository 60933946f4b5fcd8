#include "wire.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    FIRST_CAPACITY = 4096,
    LARGEST_SLACK = 1 << 20
};

/* Only whole words are dropped from the front, so that messages stay aligned. */
static size_t droppable(const struct wire_buffer *buffer)
{
    return buffer->start & ~(size_t)7;
}

size_t wire_buffer_capacity_for(const struct wire_buffer *buffer, size_t bytes)
{
    size_t needed = buffer->end - droppable(buffer) + bytes;
    if (needed <= buffer->capacity)
        return buffer->capacity;
    size_t doubled = buffer->capacity ? 2 * buffer->capacity : FIRST_CAPACITY;
    if (doubled < needed)
        return needed;
    return doubled - needed > LARGEST_SLACK ? needed + LARGEST_SLACK : doubled;
}

bool wire_buffer_reserve(struct wire_buffer *buffer, size_t bytes)
{
    if (buffer->capacity - buffer->end >= bytes)
        return true;
    if (bytes > SIZE_MAX / 4 || buffer->capacity > SIZE_MAX / 4)
        return false;
    size_t capacity = wire_buffer_capacity_for(buffer, bytes);
    if (capacity != buffer->capacity) {
        uint8_t *data = realloc(buffer->data, capacity);
        if (!data)
            return false;
        buffer->data = data;
        buffer->capacity = capacity;
    }
    size_t dropped = droppable(buffer);
    if (dropped > 0)
        memmove(buffer->data, buffer->data + dropped, buffer->end - dropped);
    buffer->start -= dropped;
    buffer->end -= dropped;
    return true;
}

void wire_buffer_finish(struct wire_buffer *buffer)
{
    free(buffer->data);
    *buffer = (struct wire_buffer){0};
}

bool wire_header_check(struct wire_header header, struct wire_problem *problem)
{
    problem->over_limit = false;
    if (wire_header_is_aligned(header) && header.size <= WIRE_MESSAGE_MAX)
        return true;
    (void)snprintf(problem->text, sizeof problem->text,
                   "bad message header: size %" PRIu32 " must be a multiple of 8 from 8 to %d, "
                   "and its last two bytes zero",
                   header.size, WIRE_MESSAGE_MAX);
    return false;
}
