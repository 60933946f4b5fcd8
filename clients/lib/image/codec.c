#include "image/formats.h"

#include <inttypes.h>
#include <string.h>

#include "wire.h"

bool decoding_allocate(struct decoding *decoding, uint32_t width, uint32_t height,
                       enum rd_format format)
{
    uint64_t bytes = (uint64_t)width * height * 4;
    if (width <= WIRE_SIDE_MAX && height <= WIRE_SIDE_MAX && bytes > decoding->most_bytes)
        return failure_set(decoding->failure, RD_ERROR_LIMIT,
                           "%" PRIu32 "x%" PRIu32 " pixels take %" PRIu64
                           " KiB, over a client's memory limit of %" PRIu64 " KiB",
                           width, height, bytes >> 10, decoding->most_bytes >> 10);
    return bitmap_init(decoding->bitmap, width, height, format, decoding->failure);
}

static uint32_t tiff_number(const uint8_t *tiff, size_t at, size_t size)
{
    uint32_t value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | tiff[at + (tiff[0] == 'M' ? i : size - 1 - i)];
    return value;
}

/* One field of the first directory is all that is needed, which is too little to link a library
 * for: a directory is a count, then entries of a tag, a type, a count and a value. */
void decoding_read_exif(struct decoding *decoding, const uint8_t *tiff, size_t size)
{
    enum {
        HEADER_SIZE = 8,
        ENTRY_SIZE = 12,
        ORIENTATION = 0x112
    };
    if (size < HEADER_SIZE || (memcmp(tiff, "II*\0", 4) != 0 && memcmp(tiff, "MM\0*", 4) != 0))
        return;
    size_t at = tiff_number(tiff, 4, 4);
    if (at > size - 2)
        return;
    uint32_t entries = tiff_number(tiff, at, 2);
    for (at += 2; entries > 0 && size - at >= ENTRY_SIZE; entries--, at += ENTRY_SIZE) {
        uint32_t value = tiff_number(tiff, at + 8, 2);
        if (tiff_number(tiff, at, 2) == ORIENTATION && value >= 1 && value <= 8)
            decoding->orientation = (int)value;
    }
}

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
