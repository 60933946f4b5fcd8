#include "image/formats.h"

#include <string.h>

enum {
    /* An SVG file can begin with a long comment. */
    HEAD_BYTES = 16384
};

extern const struct decoder png_decoder, jpeg_decoder, gif_decoder, webp_decoder, bmp_decoder,
    heif_decoder, svg_decoder;

static bool format_has(const uint8_t *head, size_t size, size_t at, const char *magic)
{
    return size >= at + strlen(magic) && memcmp(head + at, magic, strlen(magic)) == 0;
}

static bool format_is_png(const uint8_t *head, size_t size)
{
    return format_has(head, size, 0, "\x89P");
}

static bool format_is_jpeg(const uint8_t *head, size_t size)
{
    return format_has(head, size, 0, "\xff\xd8");
}

static bool format_is_gif(const uint8_t *head, size_t size)
{
    return format_has(head, size, 0, "GIF87a") || format_has(head, size, 0, "GIF89a");
}

static bool format_is_webp(const uint8_t *head, size_t size)
{
    return format_has(head, size, 0, "RIFF") && format_has(head, size, 8, "WEBP");
}

/* The size of the second header is a small number, which tells a BMP file from a text. */
static bool format_is_bmp(const uint8_t *head, size_t size)
{
    return format_has(head, size, 0, "BM") && (size < 18 || memcmp(head + 15, "\0\0", 3) == 0);
}

/* A HEIF file begins with a box of its brands, which have four letters each. */
static bool format_has_brand(const uint8_t *head, size_t size, const char *prefix)
{
    if (!format_has(head, size, 4, "ftyp"))
        return false;
    size_t end = (size_t)head[2] << 8 | head[3];
    for (size_t at = 8; at < end; at += 4)
        if (format_has(head, size, at, prefix))
            return true;
    return false;
}

static bool format_is_avif(const uint8_t *head, size_t size)
{
    return format_has_brand(head, size, "avif") || format_has_brand(head, size, "avis");
}

static bool format_is_heic(const uint8_t *head, size_t size)
{
    return format_has_brand(head, size, "hei") || format_has_brand(head, size, "mif1");
}

/* XML with an svg element, or gzip, which is taken for SVGZ. A web page is not one, even if it has
 * an icon in it: that is what a failed download leaves behind. */
static bool format_is_svg(const uint8_t *head, size_t size)
{
    size_t at = format_has(head, size, 0, "\xef\xbb\xbf") ? 3 : 0;
    while (at < size && head[at] <= ' ')
        at++;
    if (!format_has(head, size, at, "<"))
        return format_has(head, size, 0, "\x1f\x8b");
    const uint8_t *svg = memmem(head, size, "<svg", 4);
    if (!svg)
        svg = memmem(head, size, ":svg", 4);
    return svg && !memmem(head, (size_t)(svg - head), "<html", 5);
}

/* The build defines each DECODER_ as the address of that decoder, or as NULL. */
static const struct file_format formats[] = {
    {"png", "PNG", format_is_png, DECODER_PNG, "images"},
    {"jpeg", "JPEG", format_is_jpeg, DECODER_JPEG, "images"},
    {"gif", "GIF", format_is_gif, DECODER_GIF, "gif"},
    {"webp", "WebP", format_is_webp, DECODER_WEBP, "webp"},
    {"bmp", "BMP", format_is_bmp, DECODER_BMP, "images"},
    {"avif", "AVIF", format_is_avif, DECODER_HEIF, "heif"},
    {"heic", "HEIC", format_is_heic, DECODER_HEIF, "heif"},
    {"svg", "SVG", format_is_svg, DECODER_SVG, "svg"},
};

const struct file_format *format_identify(FILE *file, struct failure *failure)
{
    uint8_t head[HEAD_BYTES];
    size_t size = fread(head, 1, sizeof head, file);
    if (ferror(file) || fseeko(file, 0, SEEK_SET) < 0) {
        failure_from_errno(failure, "cannot read it");
        return NULL;
    }
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        if (!formats[i].recognise(head, size))
            continue;
        if (formats[i].decoder)
            return &formats[i];
        failure_set(failure, RD_ERROR_UNSUPPORTED,
                    "librasterd was built without %s files (meson option \"%s\")", formats[i].title,
                    formats[i].option);
        return NULL;
    }
    failure_set(failure, RD_ERROR_INVALID,
                "not a PNG or JPEG image, nor GIF, WebP, BMP, HEIC, AVIF or SVG%s",
                size == 0 ? ": it is empty" : "");
    return NULL;
}
