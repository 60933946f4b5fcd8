#include "image/codec.h"

#include "image/decoding.h"

/* Tiles keep a transposition's reads within the cache. */
static void codec_copy_turned(const struct bitmap *from, const struct bitmap *to, int orientation)
{
    enum {
        TILE = 32
    };
    ptrdiff_t right = 1, down = from->width;
    const uint32_t *origin = (const uint32_t *)(const void *)from->pixels;
    if (orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8) {
        origin += from->width - 1;
        right = -right;
    }
    if (orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7) {
        origin += down * (from->height - 1);
        down = -down;
    }
    ptrdiff_t x_step = orientation >= 5 ? down : right, y_step = orientation >= 5 ? right : down;
    for (int left = 0; left < to->width; left += TILE) {
        for (int y = 0; y < to->height; y++) {
            uint32_t *row = (uint32_t *)(void *)bitmap_row(to, y);
            for (int x = left; x < left + TILE && x < to->width; x++)
                row[x] = origin[x * x_step + y * y_step];
        }
    }
}

static bool codec_turn_upright(struct bitmap *bitmap, int orientation, struct failure *failure)
{
    if (orientation == 1)
        return true;
    struct bitmap upright;
    bool sideways = orientation >= 5;
    if (!bitmap_init(&upright, sideways ? bitmap->height : bitmap->width,
                     sideways ? bitmap->width : bitmap->height, bitmap->format, failure))
        return false;
    codec_copy_turned(bitmap, &upright, orientation);
    bitmap_finish(bitmap);
    *bitmap = upright;
    return true;
}

bool codec_decode(FILE *file, uint64_t most_bytes, struct bitmap *bitmap, struct failure *failure)
{
    *bitmap = (struct bitmap){0};
    struct decoding decoding = {file, most_bytes, bitmap, failure, 1};
    uint8_t magic[2] = {0};
    if (fread(magic, 1, sizeof magic, file) < sizeof magic && ferror(file))
        return failure_from_errno(failure, "cannot read it");
    bool is_png = magic[0] == 0x89 && magic[1] == 'P';
    if (!is_png && !(magic[0] == 0xff && magic[1] == 0xd8))
        return failure_set(failure, RD_ERROR_INVALID, "not a PNG or JPEG image");
    if ((is_png ? png_decode(&decoding) : jpeg_decode(&decoding)) &&
        codec_turn_upright(bitmap, decoding.orientation, failure))
        return true;
    bitmap_finish(bitmap);
    return false;
}
