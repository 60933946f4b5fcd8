#include <errno.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "image/decoding.h"

static void png_fail(png_structp png, png_const_charp why)
{
    struct failure *failure = png_get_error_ptr(png);
    if (failure->status == RD_OK)
        failure_set(failure, RD_ERROR_INVALID, "damaged PNG: %s", why);
    png_longjmp(png, 1);
}

static void png_ignore_warning(png_structp png, png_const_charp warning)
{
    (void)png;
    (void)warning;
}

/* Tells a lack of memory from damage, which libpng reports alike. */
static png_voidp png_allocate(png_structp png, png_alloc_size_t size)
{
    void *memory = malloc(size);
    if (!memory)
        failure_no_memory(png_get_mem_ptr(png));
    return memory;
}

static void png_release(png_structp png, png_voidp memory)
{
    (void)png;
    free(memory);
}

static void png_read_bytes(png_structp png, png_bytep bytes, size_t count)
{
    if (fread(bytes, 1, count, png_get_io_ptr(png)) != count)
        png_error(png, "it is cut short");
}

static void png_premultiply(const struct bitmap *bitmap)
{
    uint8_t *end = bitmap->pixels + bitmap_bytes(bitmap);
    for (uint8_t *pixel = bitmap->pixels; pixel < end; pixel += 4)
        for (int i = 0; i < 3 && pixel[3] != 255; i++)
            pixel[i] = (uint8_t)((pixel[i] * pixel[3] + 127) / 255);
}

static bool png_read_pixels(png_structp png, png_infop info, struct decoding *decoding)
{
    png_set_read_fn(png, decoding->file, png_read_bytes);
    png_set_sig_bytes(png, 2);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    /* Compressed texts and profiles can unpack to any size, and nothing here looks at them. */
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_AS_DEFAULT, (png_const_bytep) "eXIf", 1);
    png_read_info(png, info);
    bool has_alpha = png_get_color_type(png, info) & PNG_COLOR_MASK_ALPHA ||
                     png_get_valid(png, info, PNG_INFO_tRNS);
    if (!decoding_allocate(decoding, png_get_image_width(png, info),
                           png_get_image_height(png, info),
                           has_alpha ? RD_FORMAT_ARGB : RD_FORMAT_XRGB))
        return false;

    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_bgr(png);
    png_set_filler(png, 0xff, PNG_FILLER_AFTER);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    const struct bitmap *bitmap = decoding->bitmap;
    if (png_get_rowbytes(png, info) != bitmap->stride)
        png_error(png, "its rows have an unexpected size");
    for (int pass = 0; pass < passes; pass++)
        for (int y = 0; y < bitmap->height; y++)
            png_read_row(png, bitmap_row(bitmap, y), NULL);
    png_read_end(png, info);
    if (has_alpha)
        png_premultiply(bitmap);
#ifdef PNG_READ_eXIf_SUPPORTED
    png_uint_32 exif_size;
    png_bytep exif;
    if (png_get_eXIf_1(png, info, &exif_size, &exif))
        decoding_read_exif(decoding, exif, exif_size);
#endif
    return true;
}

static bool png_try_reading(png_structp png, png_infop info, struct decoding *decoding)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    return png_read_pixels(png, info, decoding);
}

bool png_decode(struct decoding *decoding)
{
    struct failure *failure = decoding->failure;
    failure->status = RD_OK;
    png_structp png =
        png_create_read_struct_2(PNG_LIBPNG_VER_STRING, failure, png_fail, png_ignore_warning,
                                 failure, png_allocate, png_release);
    png_infop info = png_create_info_struct(png);
    bool read = info ? png_try_reading(png, info, decoding) : failure_no_memory(failure);
    png_destroy_read_struct(&png, &info, NULL);
    /* libpng carries on without a chunk that it had no memory for. */
    return read && failure->status == RD_OK;
}

static void png_write_bytes(png_structp png, png_bytep bytes, size_t count)
{
    if (fwrite(bytes, 1, count, png_get_io_ptr(png)) == count)
        return;
    failure_from_errno(png_get_error_ptr(png), "cannot write it");
    png_longjmp(png, 1);
}

static void png_unpremultiply(png_structp png, png_row_infop row, png_bytep pixel)
{
    (void)png;
    for (png_uint_32 x = 0; x < row->width; x++, pixel += 4) {
        unsigned alpha = pixel[3];
        for (int i = 0; i < 3; i++)
            pixel[i] = alpha == 0          ? 0
                       : pixel[i] >= alpha ? 255
                                           : (uint8_t)((pixel[i] * 255 + alpha / 2) / alpha);
    }
}

static bool png_try_writing(png_structp png, png_infop info, FILE *file,
                            const struct bitmap *bitmap)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    enum rd_format format = bitmap->format;
    bool has_alpha = format == RD_FORMAT_ARGB || format == RD_FORMAT_RGBA;
    png_set_write_fn(png, file, png_write_bytes, NULL);
    png_set_IHDR(png, info, (png_uint_32)bitmap->width, (png_uint_32)bitmap->height, 8,
                 has_alpha ? PNG_COLOR_TYPE_RGB_ALPHA : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    /* These three suit drawn pictures, and trying the other two doubles the time. */
    png_set_filter(png, 0, PNG_FILTER_NONE | PNG_FILTER_SUB | PNG_FILTER_UP);
    png_write_info(png, info);
    if (format == RD_FORMAT_ARGB || format == RD_FORMAT_XRGB)
        png_set_bgr(png);
    if (format == RD_FORMAT_XRGB)
        png_set_filler(png, 0, PNG_FILLER_AFTER);
    if (format == RD_FORMAT_ARGB)
        png_set_write_user_transform_fn(png, png_unpremultiply);
    for (int y = 0; y < bitmap->height; y++)
        png_write_row(png, bitmap_row(bitmap, y));
    png_write_end(png, NULL);
    return true;
}

bool codec_write_png(FILE *file, const struct bitmap *bitmap, struct failure *failure)
{
    failure->status = RD_OK;
    png_structp png =
        png_create_write_struct_2(PNG_LIBPNG_VER_STRING, failure, png_fail, png_ignore_warning,
                                  failure, png_allocate, png_release);
    png_infop info = png_create_info_struct(png);
    bool written = info ? png_try_writing(png, info, file, bitmap) : failure_no_memory(failure);
    png_destroy_write_struct(&png, &info);
    return written;
}
