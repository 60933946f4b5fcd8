/* Loads and stores one, two or three pixels as a vector without a branch, by always taking the
 * first, the middle and the last. */
#pragma once

#include <stdint.h>
#include <string.h>

static inline uint32_t three_bytes(const uint8_t *bytes, int32_t count)
{
    return bytes[0] | bytes[count >> 1] << 8 | bytes[count - 1] << 16;
}

static inline uint32_t four_bytes(const uint8_t *bytes)
{
    uint32_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}
