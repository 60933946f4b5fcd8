/* The protocol's texts are UTF-8. */
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Reads the character that starts a text of `size` bytes, which is not empty. Returns its length,
 * or 0 if it is cut off, overlong, a surrogate or past U+10FFFF. */
static inline size_t utf8_decode(const char *text, size_t size, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    *code = bytes[0];
    if (*code < 0x80)
        return 1;
    size_t length = *code >= 0xf0 ? 4 : *code >= 0xe0 ? 3 : 2;
    if (*code < 0xc0 || *code > 0xf4 || length > size)
        return 0;
    *code &= 0x7fU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        *code = *code << 6 | (bytes[i] & 0x3f);
    }
    if (*code < least[length] || *code > 0x10ffff || (*code >= 0xd800 && *code <= 0xdfff))
        return 0;
    return length;
}

/* Where utf8_decode fails, the bytes that one U+FFFD stands for: a stray byte, or all of the start
 * of a character that is cut off. */
static inline size_t utf8_broken_size(const char *text, size_t size)
{
    uint32_t code;
    for (size_t length = size < 3 ? size : 3; length > 1; length--) {
        char completed[] = {'\x80', '\x80', '\x80', '\x80'};
        memcpy(completed, text, length);
        if (utf8_decode(completed, sizeof completed, &code) > length)
            return length;
    }
    return 1;
}
