/* What each SIMD tier supplies. All tiers give the same bytes. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum packing {
    PACK_32,
    PACK_24,
    PACK_16,
    PACK_16_DITHERED
};

/* Rows of pixels on their way to rows of a panel. */
struct rows {
    uint8_t *to;
    size_t pitch;
    const uint32_t *from; /* the pixel that goes to `to` */
    ptrdiff_t stride;
    int32_t width, height;
    enum packing packing;
    bool swapped;        /* red and blue change places */
    bool mirrored;       /* each row is read towards lower addresses */
    bool streamed;       /* each row starts on a cache line, and may be written past the cache */
    uint32_t bias[4][4]; /* the dither's 0x00RRGGBB, by row and column modulo 4 */
};

/* Row y of `to` is column y of `from`. Width and height are those of `to`. */
struct transposition {
    uint32_t *to;
    ptrdiff_t to_stride;
    const uint32_t *from;
    ptrdiff_t from_stride;
    ptrdiff_t ahead; /* from a pixel of this job to one that a later job will want */
    int32_t width, height;
};

struct convert_kernels {
    void (*pack)(const struct rows *rows);
    void (*transpose)(const struct transposition *job);
    void (*drain)(void); /* waits for streamed stores; NULL in a tier that has none */
};

extern const struct convert_kernels convert_portable, convert_sse2, convert_avx2, convert_neon;
