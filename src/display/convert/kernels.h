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

/* A job for `pack`: source rows to convert and write to rows of the panel. */
struct rows {
    uint8_t *to;
    size_t pitch;
    const uint32_t *from; /* the pixel that goes to `to` */
    ptrdiff_t stride;
    int32_t width, height;
    enum packing packing;
    bool swapped;        /* red and blue change places */
    bool mirrored;       /* each row is read towards lower addresses */
    bool streamed;       /* rows are cache-line aligned; non-temporal stores are allowed */
    uint32_t bias[4][4]; /* the dither's 0x00RRGGBB, by row and column modulo 4 */
};

/* Row y of `to` is column y of `from`. Width and height are those of `to`. */
struct transposition {
    uint32_t *to;
    ptrdiff_t to_stride;
    const uint32_t *from;
    ptrdiff_t from_stride;
    ptrdiff_t ahead; /* the prefetch distance in `from`, in pixels */
    int32_t width, height;
};

struct convert_kernels {
    void (*pack)(const struct rows *rows);
    void (*transpose)(const struct transposition *job);
    void (*fence)(void); /* orders non-temporal stores; NULL if the tier uses none */
};

extern const struct convert_kernels convert_portable, convert_sse2, convert_avx2, convert_neon;
