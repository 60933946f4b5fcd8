/* Windows and OS/2 bitmaps. A file header of 14 bytes is followed by an info header, whose size
 * tells its version, then by colour masks or a palette. All numbers are little-endian. */
#include <stdlib.h>
#include <string.h>

#include "image/decoder.h"

enum {
    FILE_HEADER_SIZE = 14,
    CORE_HEADER_SIZE = 12, /* OS/2's first version, with 16-bit sizes and a 3-byte palette */
    INFO_HEADER_SIZE = 40,
    V5_HEADER_SIZE = 124,
    PROFILE_EMBEDDED = 0x4d424544,
    PROFILE_BYTES_MAX = 8 << 20,
    ORIENTATION_BOTTOM_UP = 4
};

/* Where the fields are in an info header of 40 bytes or more. */
enum {
    AT_WIDTH = 4,
    AT_HEIGHT = 8,
    AT_BITS = 14,
    AT_COMPRESSION = 16,
    AT_COLORS = 32,
    AT_MASKS = 40,
    AT_COLOR_SPACE = 56,
    AT_PROFILE = 112,
    AT_PROFILE_SIZE = 116
};

enum bmp_compression {
    BMP_PLAIN = 0,
    BMP_RLE8 = 1,
    BMP_RLE4 = 2,
    BMP_MASKS = 3,
    BMP_ALPHA_MASKS = 6
};

struct bmp_state {
    uint8_t info[V5_HEADER_SIZE]; /* zeros past the file's version */
    uint32_t pixels_at, bits, compression;
    uint32_t masks[4]; /* blue, green, red, alpha */
    uint32_t palette[256];
    uint8_t *icc, *packed;
    uint32_t *row;
};

static uint32_t bmp_number(const uint8_t *bytes, size_t size)
{
    uint32_t value = 0;
    while (size > 0)
        value = value << 8 | bytes[--size];
    return value;
}

static uint32_t bmp_field(const struct bmp_state *state, size_t at)
{
    return bmp_number(state->info + at, 4);
}

static bool bmp_read(struct decoding *decoding, void *bytes, size_t size)
{
    return fread(bytes, 1, size, decoding->source.file) == size ||
           decoding_fail_cut_short(decoding);
}

static bool bmp_seek(struct decoding *decoding, off_t at)
{
    return fseeko(decoding->source.file, at, SEEK_SET) == 0 || decoding_fail_cut_short(decoding);
}

static bool bmp_is_supported(uint32_t bits, uint32_t compression)
{
    switch (compression) {
    case BMP_PLAIN:
        return bits == 1 || bits == 2 || bits == 4 || bits == 8 || bits == 16 || bits == 24 ||
               bits == 32;
    case BMP_RLE8:
        return bits == 8;
    case BMP_RLE4:
        return bits == 4;
    case BMP_MASKS:
    case BMP_ALPHA_MASKS:
        return bits == 16 || bits == 32;
    default:
        return false;
    }
}

/* With no masks, the fourth byte of a 32-bit pixel is padding and not alpha. */
static bool bmp_read_masks(struct decoding *decoding, uint32_t header_size)
{
    static const uint32_t plain_16[4] = {0x1f, 0x3e0, 0x7c00}, plain[4] = {0xff, 0xff00, 0xff0000};
    struct bmp_state *state = decoding->state;
    if (state->compression == BMP_PLAIN) {
        memcpy(state->masks, state->bits == 16 ? plain_16 : plain, sizeof state->masks);
        return true;
    }
    /* The masks follow the short header, at the place where longer ones have them inside. */
    if (header_size == INFO_HEADER_SIZE &&
        !bmp_read(decoding, state->info + AT_MASKS, state->compression == BMP_MASKS ? 12 : 16))
        return false;
    for (size_t i = 0; i < 4; i++)
        state->masks[i] = bmp_field(state, AT_MASKS + 4 * (i < 3 ? 2 - i : i));
    decoding->header.has_alpha = state->masks[3] != 0;
    return true;
}

/* An index past the end of the palette is black. */
static bool bmp_read_palette(struct decoding *decoding, uint32_t header_size)
{
    struct bmp_state *state = decoding->state;
    uint32_t entry_size = header_size == CORE_HEADER_SIZE ? 3 : 4;
    uint32_t count = bmp_field(state, AT_COLORS), at = FILE_HEADER_SIZE + header_size;
    if (count == 0 || count > 1U << state->bits)
        count = 1U << state->bits;
    for (uint32_t i = 0; i < 256; i++, at += entry_size) {
        uint8_t entry[4] = {0};
        if (i < count && at < state->pixels_at && !bmp_read(decoding, entry, entry_size))
            return false;
        state->palette[i] = 0xff000000 | bmp_number(entry, 3);
    }
    return true;
}

static bool bmp_open(struct decoding *decoding)
{
    struct bmp_state *state = decoding->state;
    uint8_t start[FILE_HEADER_SIZE + 4];
    if (!bmp_read(decoding, start, sizeof start))
        return false;
    state->pixels_at = bmp_number(start + 10, 4);
    uint32_t header_size = bmp_number(start + FILE_HEADER_SIZE, 4);
    if (header_size < CORE_HEADER_SIZE || header_size > V5_HEADER_SIZE ||
        state->pixels_at < FILE_HEADER_SIZE + header_size)
        return decoding_fail(decoding, "its header is invalid");
    if (!bmp_read(decoding, state->info + 4, header_size - 4))
        return false;
    bool is_core = header_size == CORE_HEADER_SIZE;
    int64_t width = (int32_t)bmp_number(state->info + AT_WIDTH, is_core ? 2 : 4);
    int64_t height =
        (int32_t)(is_core ? bmp_number(state->info + 6, 2) : bmp_field(state, AT_HEIGHT));
    state->bits = bmp_number(state->info + (is_core ? 10 : AT_BITS), 2);
    state->compression = bmp_field(state, AT_COMPRESSION);
    if (!bmp_is_supported(state->bits, state->compression))
        return failure_set(decoding->failure, RD_ERROR_INVALID,
                           "cannot decode a BMP with %u bits a pixel and compression %u",
                           state->bits, state->compression);
    /* Rows run from the bottom up, unless the height is negative. */
    if (height > 0)
        decoding->header.orientation = ORIENTATION_BOTTOM_UP;
    return decoding_set_size(decoding, width, llabs(height), PIXELS_MAX_BY_ROW) &&
           (state->bits <= 8 ? bmp_read_palette(decoding, header_size)
                             : bmp_read_masks(decoding, header_size));
}

/* A profile that cannot be read is left out, like one that is broken. */
static bool bmp_read_profile(struct decoding *decoding, struct color_profile *color)
{
    struct bmp_state *state = decoding->state;
    uint32_t size = bmp_field(state, AT_PROFILE_SIZE);
    if (bmp_field(state, AT_COLOR_SPACE) != PROFILE_EMBEDDED || size == 0 ||
        size > PROFILE_BYTES_MAX)
        return true;
    state->icc = malloc(size);
    if (!state->icc)
        return failure_no_memory(decoding->failure);
    if (bmp_seek(decoding, (off_t)FILE_HEADER_SIZE + bmp_field(state, AT_PROFILE)) &&
        bmp_read(decoding, state->icc, size))
        *color = (struct color_profile){COLOR_RGB, state->icc, .icc_size = size};
    return true;
}

/* Scales each masked field to a byte. */
static uint32_t bmp_unmask(const uint32_t masks[4], uint32_t value)
{
    uint32_t pixel = masks[3] ? 0 : 0xff000000;
    for (int i = 0; i < 4; i++) {
        if (!masks[i])
            continue;
        int shift = __builtin_ctz(masks[i]);
        uint64_t field = (value & masks[i]) >> shift, most = masks[i] >> shift;
        pixel |= (uint32_t)(most == 255 ? field : (field * 255 + most / 2) / most) << 8 * i;
    }
    return pixel;
}

/* Indices are packed from the top bit of each byte. */
static uint32_t bmp_indexed(const struct bmp_state *state, const uint8_t *packed, size_t x)
{
    size_t bit = x * state->bits;
    return state
        ->palette[packed[bit / 8] >> (8 - state->bits - bit % 8) & ((1 << state->bits) - 1)];
}

static bool bmp_read_plain(struct decoding *decoding, struct resampler *resampler)
{
    struct bmp_state *state = decoding->state;
    size_t width = (size_t)decoding->header.width, pixel_size = state->bits / 8;
    size_t used = (width * state->bits + 7) / 8, padded = (used + 3) / 4 * 4;
    state->packed = malloc(padded);
    if (!state->packed)
        return failure_no_memory(decoding->failure);
    for (int rows = decoding->header.height; rows > 0; rows--) {
        if (!bmp_read(decoding, state->packed, rows > 1 ? padded : used))
            return false;
        for (size_t x = 0; x < width; x++) {
            if (state->bits <= 8)
                state->row[x] = bmp_indexed(state, state->packed, x);
            else if (state->bits == 24)
                state->row[x] = 0xff000000 | bmp_number(state->packed + 3 * x, 3);
            else
                state->row[x] = bmp_unmask(state->masks,
                                           bmp_number(state->packed + x * pixel_size, pixel_size));
        }
        resampler_put_row(resampler, (uint8_t *)state->row);
    }
    return true;
}

/* Pixels that the runs leave out have the first colour of the palette. */
static void bmp_clear_row(struct decoding *decoding)
{
    struct bmp_state *state = decoding->state;
    for (int x = 0; x < decoding->header.width; x++)
        state->row[x] = state->palette[0];
}

/* A pair of bytes is a count and the indices to repeat. A count of 0 is an escape, whose second
 * byte ends the row, ends the image, announces a move, or counts the indices that follow as they
 * are. */
static bool bmp_read_runs(struct decoding *decoding, struct resampler *resampler)
{
    enum {
        END_ROW,
        END_IMAGE,
        MOVE
    };
    struct bmp_state *state = decoding->state;
    int width = decoding->header.width, x = 0;
    bmp_clear_row(decoding);
    for (int rows_left = decoding->header.height; rows_left > 0;) {
        uint8_t pair[2], data[256];
        int count = 0, rows_ended = 0;
        if (!bmp_read(decoding, pair, 2))
            return false;
        if (pair[0] > 0) {
            count = pair[0];
            memset(data, pair[1], pair[0]);
        } else if (pair[1] > MOVE) {
            count = pair[1];
            if (!bmp_read(decoding, data, (pair[1] * state->bits + 15) / 16 * 2))
                return false;
        } else if (pair[1] == MOVE) {
            if (!bmp_read(decoding, data, 2))
                return false;
            x = x + data[0] < width ? x + data[0] : width;
            rows_ended = data[1];
        } else {
            x = 0;
            rows_ended = pair[1] == END_ROW ? 1 : rows_left;
        }
        for (int i = 0; i < count && x < width; i++)
            state->row[x++] = bmp_indexed(state, data, (size_t)i);
        for (; rows_ended > 0 && rows_left > 0; rows_ended--, rows_left--) {
            resampler_put_row(resampler, (uint8_t *)state->row);
            bmp_clear_row(decoding);
        }
    }
    return true;
}

static bool bmp_decode(struct decoding *decoding, struct resampler *resampler)
{
    struct bmp_state *state = decoding->state;
    struct row_format format = {.width = decoding->header.width, .height = decoding->header.height};
    state->row = calloc((size_t)format.width, sizeof *state->row);
    if (!state->row)
        return failure_no_memory(decoding->failure);
    if (!bmp_read_profile(decoding, &format.color) || !bmp_seek(decoding, state->pixels_at) ||
        !resampler_begin(resampler, &format, decoding->failure))
        return false;
    bool has_runs = state->compression == BMP_RLE8 || state->compression == BMP_RLE4;
    return has_runs ? bmp_read_runs(decoding, resampler) : bmp_read_plain(decoding, resampler);
}

static void bmp_close(struct decoding *decoding)
{
    struct bmp_state *state = decoding->state;
    free(state->icc);
    free(state->packed);
    free(state->row);
}

const struct decoder bmp_decoder = {sizeof(struct bmp_state), .open = bmp_open,
                                    .decode = bmp_decode, .close = bmp_close};
