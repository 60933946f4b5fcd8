#include "image/png_write.h"

#include "image/alpha.h"
#include "image/png_support.h"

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
    alpha_unpremultiply(pixel, row->width);
}

/* The top bits of each channel are repeated below it, so that white stays white. */
static const uint8_t *png_expand_rgb565(const uint8_t *from, int width, uint8_t *to)
{
    const uint16_t *words = (const uint16_t *)(const void *)from;
    for (int x = 0; x < width; x++) {
        unsigned red = words[x] >> 11, green = words[x] >> 5 & 63, blue = words[x] & 31;
        to[3 * x] = (uint8_t)(red << 3 | red >> 2);
        to[3 * x + 1] = (uint8_t)(green << 2 | green >> 4);
        to[3 * x + 2] = (uint8_t)(blue << 3 | blue >> 2);
    }
    return to;
}

static int png_color_type_of(enum rd_format format)
{
    if (format == RD_FORMAT_ARGB || format == RD_FORMAT_RGBA || format == RD_FORMAT_BGRA)
        return PNG_COLOR_TYPE_RGB_ALPHA;
    return format == RD_FORMAT_GREY ? PNG_COLOR_TYPE_GRAY : PNG_COLOR_TYPE_RGB;
}

/* `scratch` has room for a row of RGB. */
static bool png_try_writing(png_structp png, png_infop info, FILE *file,
                            const struct bitmap *bitmap, uint8_t *scratch)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    enum rd_format format = bitmap->format;
    png_set_write_fn(png, file, png_write_bytes, NULL);
    png_set_IHDR(png, info, (png_uint_32)bitmap->width, (png_uint_32)bitmap->height, 8,
                 png_color_type_of(format), PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
                 PNG_FILTER_TYPE_DEFAULT);
    /* These three suit drawn pictures, and trying the other two doubles the time. */
    png_set_filter(png, 0, PNG_FILTER_NONE | PNG_FILTER_SUB | PNG_FILTER_UP);
    png_write_info(png, info);
    if (format == RD_FORMAT_ARGB || format == RD_FORMAT_XRGB || format == RD_FORMAT_BGR ||
        format == RD_FORMAT_BGRA)
        png_set_bgr(png);
    if (format == RD_FORMAT_XRGB)
        png_set_filler(png, 0, PNG_FILLER_AFTER);
    if (format == RD_FORMAT_ARGB)
        png_set_write_user_transform_fn(png, png_unpremultiply);
    for (int y = 0; y < bitmap->height; y++) {
        const uint8_t *row = bitmap_row(bitmap, y);
        png_write_row(
            png, format == RD_FORMAT_RGB565 ? png_expand_rgb565(row, bitmap->width, scratch) : row);
    }
    png_write_end(png, NULL);
    return true;
}

bool png_write_bitmap(FILE *file, const struct bitmap *bitmap, struct failure *failure)
{
    failure->status = RD_OK;
    png_structp png =
        png_create_write_struct_2(PNG_LIBPNG_VER_STRING, failure, png_fail, png_ignore_warning,
                                  failure, png_allocate, png_release);
    png_infop info = png_create_info_struct(png);
    uint8_t *scratch = malloc((size_t)bitmap->width * 3);
    bool written = info && scratch ? png_try_writing(png, info, file, bitmap, scratch)
                                   : failure_no_memory(failure);
    free(scratch);
    png_destroy_write_struct(&png, &info);
    return written;
}
