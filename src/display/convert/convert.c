#include "display/convert/convert.h"

#include <stdalign.h>

#include "display/convert/kernels.h"

/* At 90 and 270 degrees the picture is transposed in tiles that fit the L1 cache. The sizes are in
 * panel pixels. */
enum {
    TILE_WIDTH = 128,
    TILE_HEIGHT = 16,
    LOOK_AHEAD = 2 * TILE_HEIGHT,
    CACHE_LINE = 64
};

static const struct convert_kernels *kernels_for(enum simd_tier tier)
{
#if HAVE_SSE2
    if (tier == SIMD_SSE2)
        return &convert_sse2;
#endif
#if HAVE_AVX2
    if (tier == SIMD_AVX2)
        return &convert_avx2;
#endif
#if HAVE_NEON
    if (tier == SIMD_NEON)
        return &convert_neon;
#endif
    (void)tier;
    return &convert_portable;
}

static struct box rotate_box(struct box box, int rotate, int32_t width, int32_t height)
{
    switch (rotate) {
    case 90:
        return (struct box){width - box.y1, box.x0, width - box.y0, box.x1};
    case 180:
        return (struct box){width - box.x1, height - box.y1, width - box.x0, height - box.y0};
    case 270:
        return (struct box){box.y0, height - box.x1, box.y1, height - box.x0};
    default:
        return box;
    }
}

struct box convert_to_panel(const struct conversion *conversion, struct box box)
{
    return rotate_box(box, conversion->rotate, conversion->width, conversion->height);
}

struct box convert_from_panel(const struct conversion *conversion, struct box dest)
{
    bool sideways = convert_is_sideways(conversion->rotate);
    return rotate_box(dest, (360 - conversion->rotate) % 360,
                      sideways ? conversion->height : conversion->width,
                      sideways ? conversion->width : conversion->height);
}

static struct point source_of(const struct conversion *conversion, int32_t x, int32_t y)
{
    struct box box = convert_from_panel(conversion, box_at(x, y, 1, 1));
    return (struct point){box.x0, box.y0};
}

static size_t offset_of(const struct conversion *conversion, int32_t x, int32_t y)
{
    return y * conversion->pitch + (size_t)x * conversion->format->bytes;
}

/* Sets up ordered dithering. The pattern is anchored to picture coordinates, so that partial
 * updates and rotation do not shift it. */
static void set_bias(struct rows *rows, const struct conversion *conversion, struct box dest)
{
    static const uint8_t bayer[4][4] = {
        {0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
    for (int y = 0; y < 4; y++) {
        for (int x = 0; x < 4; x++) {
            struct point at = source_of(conversion, dest.x0 + x, dest.y0 + y);
            uint32_t level = bayer[at.y & 3][at.x & 3];
            rows->bias[y][x] = (level >> 1) * 0x010001 | (level >> 2) << 8;
        }
    }
}

/* `from` points to the source pixel for the top left of `dest`. */
static void convert_sideways(const struct conversion *conversion, struct rows rows, struct box dest,
                             const uint32_t *from, ptrdiff_t stride)
{
    const struct convert_kernels *kernels = kernels_for(conversion->simd);
    alignas(64) uint32_t tile[TILE_HEIGHT * TILE_WIDTH];
    const bool clockwise = conversion->rotate == 90;
    const int32_t width = dest.x1 - dest.x0, height = dest.y1 - dest.y0;
    const ptrdiff_t across = clockwise ? -stride : stride;
    uint8_t *corner = rows.to;
    rows.from = tile;
    rows.stride = TILE_WIDTH;
    for (int32_t y = 0; y < height; y += TILE_HEIGHT) {
        for (int32_t x = 0; x < width; x += TILE_WIDTH) {
            rows.to = corner + offset_of(conversion, x, y);
            rows.width = min32(TILE_WIDTH, width - x);
            rows.height = min32(TILE_HEIGHT, height - y);
            /* At 270 degrees the leftmost column becomes the bottom row. */
            int32_t last = rows.height - 1;
            kernels->transpose(&(struct transposition){
                .to = clockwise ? tile : tile + last * TILE_WIDTH,
                .to_stride = clockwise ? TILE_WIDTH : -TILE_WIDTH,
                .from = from + x * across + (clockwise ? y : -y - last),
                .from_stride = across,
                .ahead = clockwise ? LOOK_AHEAD : -LOOK_AHEAD,
                .width = rows.width,
                .height = rows.height,
            });
            kernels->pack(&rows);
        }
    }
}

static enum packing packing_of(const struct conversion *conversion)
{
    if (conversion->format->bytes == 2)
        return conversion->dither ? PACK_16_DITHERED : PACK_16;
    return conversion->format->bytes == 3 ? PACK_24 : PACK_32;
}

/* Part of the picture. */
struct source {
    struct box box;
    const uint32_t *pixels;
    ptrdiff_t stride;
};

static void convert_part(const struct conversion *conversion, uint8_t *panel, struct box dest,
                         const struct source *source, bool streamed)
{
    if (box_is_empty(dest))
        return;
    const ptrdiff_t stride = source->stride;
    struct point first = source_of(conversion, dest.x0, dest.y0);
    struct rows rows = {
        .to = panel + offset_of(conversion, dest.x0, dest.y0),
        .pitch = conversion->pitch,
        .from = source->pixels + (first.y - source->box.y0) * stride + (first.x - source->box.x0),
        .stride = conversion->rotate == 180 ? -stride : stride,
        .width = dest.x1 - dest.x0,
        .height = dest.y1 - dest.y0,
        .packing = packing_of(conversion),
        .swapped = conversion->format->swapped,
        .mirrored = conversion->rotate == 180,
        .streamed = streamed,
    };
    if (rows.packing == PACK_16_DITHERED)
        set_bias(&rows, conversion, dest);
    if (convert_is_sideways(conversion->rotate))
        convert_sideways(conversion, rows, dest, rows.from, stride);
    else
        kernels_for(conversion->simd)->pack(&rows);
}

void convert_box(const struct conversion *conversion, uint8_t *panel, struct box box,
                 const uint32_t *from, ptrdiff_t stride)
{
    const struct source source = {box, from, stride};
    const struct box dest = convert_to_panel(conversion, box);
    const struct convert_kernels *kernels = kernels_for(conversion->simd);
    if (!conversion->streamed || !kernels->fence ||
        ((uintptr_t)panel | conversion->pitch) % CACHE_LINE) {
        convert_part(conversion, panel, dest, &source, false);
        return;
    }
    /* Non-temporal stores help only for whole cache lines, so the unaligned left and right edges
     * are written with ordinary stores. */
    const int32_t line =
        conversion->format->bytes == 3 ? CONVERT_GRID : CACHE_LINE / conversion->format->bytes;
    const int32_t left = min32((dest.x0 + line - 1) / line * line, dest.x1);
    const int32_t right = max32(dest.x1 / line * line, left);
    convert_part(conversion, panel, (struct box){dest.x0, dest.y0, left, dest.y1}, &source, false);
    convert_part(conversion, panel, (struct box){left, dest.y0, right, dest.y1}, &source, true);
    convert_part(conversion, panel, (struct box){right, dest.y0, dest.x1, dest.y1}, &source, false);
    kernels->fence();
}

void convert_read(const struct conversion *conversion, const uint8_t *panel, struct box box,
                  uint32_t *out)
{
    for (int32_t y = box.y0; y < box.y1; y++) {
        for (int32_t x = box.x0; x < box.x1; x++) {
            struct box dest = convert_to_panel(conversion, box_at(x, y, 1, 1));
            *out++ =
                format_unpack(conversion->format, panel + offset_of(conversion, dest.x0, dest.y0));
        }
    }
}
