/* Finding runs of equal words in a row of a plane. */
#pragma once

#include <stdint.h>
#include <string.h>

/* Where the run of equal words that starts at x ends. */
static inline int32_t run_end(const uint32_t *row, int32_t x, int32_t end)
{
    uint64_t pair = row[x] * UINT64_C(0x100000001), words[4];
    uint32_t id = row[x];
    for (; x + 8 <= end; x += 8) {
        memcpy(words, row + x, sizeof words);
        if ((words[0] ^ pair) | (words[1] ^ pair) | (words[2] ^ pair) | (words[3] ^ pair))
            break;
    }
    while (x < end && row[x] == id)
        x++;
    return x;
}
