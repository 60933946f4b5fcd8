/* Bytes that grow as they are added to. After a failure to grow, nothing more is added. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Starts as zeros. */
struct buffer {
    uint8_t *bytes;
    size_t size, capacity;
    bool failed;
};

/* Makes room for that many more bytes, and returns where they go; or NULL. */
uint8_t *buffer_reserve(struct buffer *buffer, size_t more);

void buffer_add(struct buffer *buffer, const void *bytes, size_t size);

/* For short texts, such as numbers. */
__attribute__((format(printf, 2, 3))) void buffer_print(struct buffer *buffer, const char *format,
                                                        ...);

/* Adds any text as a JSON string. */
void buffer_quote(struct buffer *buffer, const char *text);

void buffer_finish(struct buffer *buffer);
