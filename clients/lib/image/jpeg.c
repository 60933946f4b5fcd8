#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#include <jpeglib.h>

#include <jerror.h>

#include "image/decoding.h"

enum {
    /* Encoders make about ten. Each scan is a pass over the whole picture, for a few bytes. */
    SCANS_MAX = 200
};

struct jpeg_reader {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr progress;
    struct decoding *decoding;
    jmp_buf escape;
};

static void jpeg_fail(j_common_ptr jpeg)
{
    struct jpeg_reader *reader = jpeg->client_data;
    struct failure *failure = reader->decoding->failure;
    char why[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, why);
    if (jpeg->err->msg_code == JERR_OUT_OF_MEMORY)
        failure_no_memory(failure);
    else if (jpeg->err->msg_code == JWRN_JPEG_EOF)
        failure_set(failure, RD_ERROR_INVALID, "damaged JPEG: it is cut short");
    else
        failure_set(failure, RD_ERROR_INVALID, "damaged JPEG: %s", why);
    longjmp(reader->escape, 1);
}

/* After most warnings libjpeg invents the rest of the picture, so they count as errors. The
 * exceptions are harmless, and are common in files from cameras. */
static void jpeg_check_warning(j_common_ptr jpeg, int level)
{
    int code = jpeg->err->msg_code;
    if (level < 0 && code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR &&
        code != JWRN_ADOBE_XFORM && code != JWRN_NOT_SEQUENTIAL)
        jpeg_fail(jpeg);
}

static void jpeg_count_scans(j_common_ptr jpeg)
{
    struct jpeg_reader *reader = jpeg->client_data;
    if (reader->jpeg.input_scan_number <= SCANS_MAX)
        return;
    failure_set(reader->decoding->failure, RD_ERROR_LIMIT, "the JPEG has over %d scans", SCANS_MAX);
    longjmp(reader->escape, 1);
}

/* Nearly all CMYK files follow Adobe and are inverted: they store 255 for no ink. */
static void jpeg_convert_cmyk(uint8_t *pixel, int width, bool inverted)
{
    uint8_t flip = inverted ? 0 : 255;
    for (int x = 0; x < width; x++, pixel += 4) {
        unsigned red = pixel[0] ^ flip, green = pixel[1] ^ flip, blue = pixel[2] ^ flip;
        unsigned light = pixel[3] ^ flip;
        pixel[0] = (uint8_t)((blue * light + 127) / 255);
        pixel[1] = (uint8_t)((green * light + 127) / 255);
        pixel[2] = (uint8_t)((red * light + 127) / 255);
        pixel[3] = 255;
    }
}

static bool jpeg_read_pixels(struct jpeg_decompress_struct *jpeg, struct decoding *decoding)
{
    jpeg_stdio_src(jpeg, decoding->file);
    /* The two bytes that told the format are read already, and a pipe cannot go back. */
    static const JOCTET start_of_image[] = {0xff, 0xd8};
    jpeg->src->next_input_byte = start_of_image;
    jpeg->src->bytes_in_buffer = sizeof start_of_image;
    jpeg_save_markers(jpeg, JPEG_APP0 + 1, 0xffff);
    jpeg_read_header(jpeg, TRUE);
    for (jpeg_saved_marker_ptr marker = jpeg->marker_list; marker; marker = marker->next)
        if (marker->data_length >= 6 && memcmp(marker->data, "Exif\0", 6) == 0)
            decoding_read_exif(decoding, marker->data + 6, marker->data_length - 6);
    if (!decoding_allocate(decoding, jpeg->image_width, jpeg->image_height, RD_FORMAT_XRGB))
        return false;

    bool is_cmyk = jpeg->jpeg_color_space == JCS_CMYK || jpeg->jpeg_color_space == JCS_YCCK;
    jpeg->out_color_space = is_cmyk ? JCS_CMYK : JCS_EXT_BGRA;
    jpeg_start_decompress(jpeg);
    for (int y = 0; y < decoding->bitmap->height; y++) {
        JSAMPROW row = bitmap_row(decoding->bitmap, y);
        jpeg_read_scanlines(jpeg, &row, 1);
        if (is_cmyk)
            jpeg_convert_cmyk(row, decoding->bitmap->width, jpeg->saw_Adobe_marker);
    }
    jpeg_finish_decompress(jpeg);
    return true;
}

static bool jpeg_try_reading(struct jpeg_reader *reader)
{
    if (setjmp(reader->escape))
        return false;
    jpeg_create_decompress(&reader->jpeg);
    reader->jpeg.progress = &reader->progress;
    return jpeg_read_pixels(&reader->jpeg, reader->decoding);
}

bool jpeg_decode(struct decoding *decoding)
{
    struct jpeg_reader reader = {.decoding = decoding};
    reader.jpeg.client_data = &reader;
    reader.jpeg.err = jpeg_std_error(&reader.errors);
    reader.errors.error_exit = jpeg_fail;
    reader.errors.emit_message = jpeg_check_warning;
    reader.progress.progress_monitor = jpeg_count_scans;
    bool read = jpeg_try_reading(&reader);
    jpeg_destroy_decompress(&reader.jpeg);
    return read;
}
