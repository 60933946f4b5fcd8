#include "image/decoding.h"
#include "image/png_support.h"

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
