#include <string.h>

#include "image/decoder.h"
#include "image/png_support.h"

enum {
    CHUNK_BYTES_MAX = 8 << 20, /* for a profile, once it is unpacked */
    EXIF_BYTES_READ = 4096,    /* the orientation is near the start */
    SIGNATURE_BYTES = 8,
    CHECKSUM_BYTES = 4
};

struct png_state {
    png_structp png;
    png_infop info;
    uint8_t *pixels;
    struct failure failure; /* where libpng's callbacks report */
};

static void png_read_bytes(png_structp png, png_bytep bytes, size_t count)
{
    if (fread(bytes, 1, count, png_get_io_ptr(png)) != count)
        png_error(png, "it is cut short");
}

/* The EXIF chunk may follow the pixels, where libpng would come to it too late. So this steps over
 * the chunks first: each is a length, a name, its data and a checksum. */
static void png_find_exif(struct decoding *decoding)
{
    FILE *file = decoding->source.file;
    uint8_t head[8], exif[EXIF_BYTES_READ];
    off_t skip = SIGNATURE_BYTES;
    while (fseeko(file, skip, SEEK_CUR) == 0 && fread(head, sizeof head, 1, file) == 1 &&
           head[4] != 0 && memcmp(head + 4, "IEND", 4) != 0) {
        png_uint_32 length = png_get_uint_32(head);
        if (memcmp(head + 4, "eXIf", 4) == 0) {
            size_t size = fread(exif, 1, length < sizeof exif ? length : sizeof exif, file);
            decoding_read_exif(decoding, exif, size);
            break;
        }
        skip = (off_t)length + CHECKSUM_BYTES;
    }
    rewind(file);
}

static bool png_read_header(struct decoding *decoding, struct resampler *unused)
{
    (void)unused;
    struct png_state *state = decoding->state;
    png_structp png = state->png;
    png_set_read_fn(png, decoding->source.file, png_read_bytes);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_chunk_malloc_max(png, CHUNK_BYTES_MAX);
    /* Compressed texts can unpack to any size, and only the chunks about colour are needed. */
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_AS_DEFAULT,
                                (png_const_bytep) "iCCP\0sRGB\0gAMA\0cHRM", 4);
    png_read_info(png, state->info);
    decoding->header.has_alpha = png_get_color_type(png, state->info) & PNG_COLOR_MASK_ALPHA ||
                                 png_get_valid(png, state->info, PNG_INFO_tRNS);
    bool interlaced = png_get_interlace_type(png, state->info) != PNG_INTERLACE_NONE;
    return decoding_set_size(decoding, png_get_image_width(png, state->info),
                             png_get_image_height(png, state->info),
                             interlaced ? PIXELS_MAX_WHOLE : PIXELS_MAX_BY_ROW);
}

static struct color_profile png_color_profile(png_structp png, png_infop info)
{
    struct color_profile color = {
        .model = png_get_color_type(png, info) & PNG_COLOR_MASK_COLOR ? COLOR_RGB : COLOR_GREY};
    png_charp name;
    png_bytep icc;
    png_uint_32 icc_size;
    int compression;
    double file_gamma;
    if (png_get_iCCP(png, info, &name, &compression, &icc, &icc_size)) {
        color.icc = icc;
        color.icc_size = icc_size;
    }
    if (png_get_valid(png, info, PNG_INFO_sRGB))
        return color;
    if (png_get_gAMA(png, info, &file_gamma) && file_gamma > 0)
        color.gamma = 1 / file_gamma;
    png_get_cHRM(png, info, &color.white.x, &color.white.y, &color.red.x, &color.red.y,
                 &color.green.x, &color.green.y, &color.blue.x, &color.blue.y);
    return color;
}

static bool png_read_pixels(struct decoding *decoding, struct resampler *resampler)
{
    struct png_state *state = decoding->state;
    png_structp png = state->png;
    struct row_format format = {.width = (int)png_get_image_width(png, state->info),
                                .height = (int)png_get_image_height(png, state->info),
                                .color = png_color_profile(png, state->info)};
    if (!resampler_begin(resampler, &format, decoding->failure))
        return false;
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_bgr(png);
    png_set_filler(png, 0xff, PNG_FILLER_AFTER);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, state->info);
    size_t stride = 4 * (size_t)format.width;
    if (png_get_rowbytes(png, state->info) != stride)
        png_error(png, "its rows have an unexpected size");

    /* Each pass of an interlaced file adds to the rows, so all of them are kept until the last. */
    size_t rows = passes > 1 ? (size_t)format.height : 1;
    if (!decoding_check_memory(decoding, (uint64_t)rows * stride))
        return false;
    state->pixels = calloc(rows, stride);
    if (!state->pixels)
        return failure_no_memory(decoding->failure);
    for (int pass = 1; pass <= passes; pass++) {
        for (int y = 0; y < format.height; y++) {
            uint8_t *row = state->pixels + (passes > 1 ? stride * (size_t)y : 0);
            png_read_row(png, row, NULL);
            if (pass == passes)
                resampler_put_row(resampler, row);
        }
    }
    png_read_end(png, state->info);
    return true;
}

/* Runs a step that libpng may leave by longjmp. */
static bool png_try(bool (*step)(struct decoding *, struct resampler *), struct decoding *decoding,
                    struct resampler *resampler)
{
    struct png_state *state = decoding->state;
    if (setjmp(png_jmpbuf(state->png)) == 0) {
        if (!step(decoding, resampler))
            return false;
    }
    /* libpng also carries on without a chunk that it had no memory for. */
    if (state->failure.status == RD_OK)
        return true;
    *decoding->failure = state->failure;
    return false;
}

static bool png_open(struct decoding *decoding)
{
    struct png_state *state = decoding->state;
    state->png =
        png_create_read_struct_2(PNG_LIBPNG_VER_STRING, &state->failure, png_fail,
                                 png_ignore_warning, &state->failure, png_allocate, png_release);
    state->info = png_create_info_struct(state->png);
    if (!state->info)
        return failure_no_memory(decoding->failure);
    png_find_exif(decoding);
    return png_try(png_read_header, decoding, NULL);
}

static bool png_decode(struct decoding *decoding, struct resampler *resampler)
{
    return png_try(png_read_pixels, decoding, resampler);
}

static void png_close(struct decoding *decoding)
{
    struct png_state *state = decoding->state;
    png_destroy_read_struct(&state->png, &state->info, NULL);
    free(state->pixels);
}

const struct decoder png_decoder = {sizeof(struct png_state), .open = png_open,
                                    .decode = png_decode, .close = png_close};
