#include "display/convert/convert.h"

#include <stdalign.h>

#include "display/convert/kernels.h"

/* A sideways picture is turned a tile at a time, in the first-level cache. In panel pixels. */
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

static struct box turn(struct box box, int rotate, int32_t width, int32_t height)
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

struct box convert_place(const struct conversion *conversion, struct box box)
{
    return turn(box, conversion->rotate, conversion->width, conversion->height);
}

struct box convert_source(const struct conversion *conversion, struct box place)
{
    bool sideways = convert_is_sideways(conversion->rotate);
    return turn(place, (360 - conversion->rotate) % 360,
                sideways ? conversion->height : conversion->width,
                sideways ? conversion->width : conversion->height);
}

static struct point source_of(const struct conversion *conversion, int32_t x, int32_t y)
{
    struct box box = convert_source(conversion, box_at(x, y, 1, 1));
    return (struct point){box.x0, box.y0};
}

static size_t offset_of(const struct conversion *conversion, int32_t x, int32_t y)
{
    return y * conversion->pitch + (size_t)x * conversion->format->bytes;
}

/* The pattern is fixed to the picture, so that partial updates and rotation do not move it. */
static void set_bias(struct rows *rows, const struct conversion *conversion, struct box place)
{
    static const uint8_t bayer[4][4] = {
        {0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
    for (int y = 0; y < 4; y++) {
        for (int x = 0; x < 4; x++) {
            struct point at = source_of(conversion, place.x0 + x, place.y0 + y);
            uint32_t level = bayer[at.y & 3][at.x & 3];
            rows->bias[y][x] = (level >> 1) * 0x010001 | (level >> 2) << 8;
        }
    }
}

/* `from` is the pixel for the top left of `place`. */
static void convert_sideways(const struct conversion *conversion, struct rows rows,
                             struct box place, const uint32_t *from, ptrdiff_t stride)
{
    const struct convert_kernels *kernels = kernels_for(conversion->simd);
    alignas(64) uint32_t tile[TILE_HEIGHT * TILE_WIDTH];
    const bool clockwise = conversion->rotate == 90;
    const int32_t width = place.x1 - place.x0, height = place.y1 - place.y0;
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

static void convert_part(const struct conversion *conversion, uint8_t *panel, struct box place,
                         const struct source *source, bool streamed)
{
    if (box_is_empty(place))
        return;
    const ptrdiff_t stride = source->stride;
    struct point first = source_of(conversion, place.x0, place.y0);
    struct rows rows = {
        .to = panel + offset_of(conversion, place.x0, place.y0),
        .pitch = conversion->pitch,
        .from = source->pixels + (first.y - source->box.y0) * stride + (first.x - source->box.x0),
        .stride = conversion->rotate == 180 ? -stride : stride,
        .width = place.x1 - place.x0,
        .height = place.y1 - place.y0,
        .packing = packing_of(conversion),
        .swapped = conversion->format->swapped,
        .mirrored = conversion->rotate == 180,
        .streamed = streamed,
    };
    if (rows.packing == PACK_16_DITHERED)
        set_bias(&rows, conversion, place);
    if (convert_is_sideways(conversion->rotate))
        convert_sideways(conversion, rows, place, rows.from, stride);
    else
        kernels_for(conversion->simd)->pack(&rows);
}

void convert_box(const struct conversion *conversion, uint8_t *panel, struct box box,
                 const uint32_t *from, ptrdiff_t stride)
{
    const struct source source = {box, from, stride};
    const struct box place = convert_place(conversion, box);
    const struct convert_kernels *kernels = kernels_for(conversion->simd);
    if (!conversion->streamed || !kernels->drain ||
        ((uintptr_t)panel | conversion->pitch) % CACHE_LINE) {
        convert_part(conversion, panel, place, &source, false);
        return;
    }
    /* Streaming pays only for whole cache lines, so ragged sides are written the usual way. */
    const int32_t line =
        conversion->format->bytes == 3 ? CONVERT_GRID : CACHE_LINE / conversion->format->bytes;
    const int32_t left = min32((place.x0 + line - 1) / line * line, place.x1);
    const int32_t right = max32(place.x1 / line * line, left);
    convert_part(conversion, panel, (struct box){place.x0, place.y0, left, place.y1}, &source,
                 false);
    convert_part(conversion, panel, (struct box){left, place.y0, right, place.y1}, &source, true);
    convert_part(conversion, panel, (struct box){right, place.y0, place.x1, place.y1}, &source,
                 false);
    kernels->drain();
}

void convert_back(const struct conversion *conversion, const uint8_t *panel, struct box box,
                  uint32_t *out)
{
    for (int32_t y = box.y0; y < box.y1; y++) {
        for (int32_t x = box.x0; x < box.x1; x++) {
            struct box place = convert_place(conversion, box_at(x, y, 1, 1));
            *out++ = format_unpack(conversion->format,
                                   panel + offset_of(conversion, place.x0, place.y0));
        }
    }
}
