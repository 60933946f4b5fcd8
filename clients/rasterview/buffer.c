#include "buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

uint8_t *buffer_reserve(struct buffer *buffer, size_t more)
{
    if (buffer->failed)
        return NULL;
    if (buffer->bytes && more <= buffer->capacity - buffer->size)
        return buffer->bytes + buffer->size;
    size_t capacity = buffer->size + buffer->size / 2 + more + 1;
    uint8_t *bytes = capacity > buffer->size ? realloc(buffer->bytes, capacity) : NULL;
    buffer->failed = !bytes;
    if (!bytes)
        return NULL;
    buffer->bytes = bytes;
    buffer->capacity = capacity;
    return bytes + buffer->size;
}

void buffer_add(struct buffer *buffer, const void *bytes, size_t size)
{
    uint8_t *to = size ? buffer_reserve(buffer, size) : NULL;
    if (!to)
        return;
    memcpy(to, bytes, size);
    buffer->size += size;
}

void buffer_print(struct buffer *buffer, const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    buffer->failed |= length < 0 || (size_t)length >= sizeof text;
    buffer_add(buffer, text, (size_t)length);
}

/* The page's decoder replaces bytes that are not UTF-8. */
void buffer_quote(struct buffer *buffer, const char *text)
{
    buffer_add(buffer, "\"", 1);
    for (; *text; text++) {
        if ((unsigned char)*text < ' ' || *text == '"' || *text == '\\')
            buffer_print(buffer, "\\u%04x", *text);
        else
            buffer_add(buffer, text, 1);
    }
    buffer_add(buffer, "\"", 1);
}

void buffer_finish(struct buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (struct buffer){0};
}
