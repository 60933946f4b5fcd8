#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

#include <jpeglib.h>

#include <jerror.h>

#include "image/decoder.h"

enum {
    /* Encoders make about ten. Each scan is a pass over the whole picture, for a few bytes. */
    SCANS_MAX = 200,
    EXIF_MARKER = JPEG_APP0 + 1,
    ICC_MARKER = JPEG_APP0 + 2
};

struct jpeg_state {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    jmp_buf escape;
    bool reached_end; /* of the file, where libjpeg has made up an end marker */
    JOCTET *icc;
};

static void jpeg_fail(j_common_ptr jpeg)
{
    struct decoding *decoding = jpeg->client_data;
    struct jpeg_state *state = decoding->state;
    char why[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, why);
    if (jpeg->err->msg_code == JERR_OUT_OF_MEMORY)
        failure_no_memory(decoding->failure);
    else if (jpeg->err->msg_code == JERR_IMAGE_TOO_BIG)
        failure_set(decoding->failure, RD_ERROR_LIMIT, "%s", why);
    else if (state->reached_end)
        decoding_fail_cut_short(decoding);
    else
        decoding_fail(decoding, why);
    longjmp(state->escape, 1);
}

/* After most warnings libjpeg invents the rest of the picture, so they count as errors. The
 * exceptions are harmless, and are common in files from cameras.
 *
 * A file may lack its end marker. If it lacks pixels too, a second warning follows. Arithmetic
 * coding gives no such warning, so there the marker is required. */
static void jpeg_check_warning(j_common_ptr jpeg, int level)
{
    struct jpeg_state *state = ((struct decoding *)jpeg->client_data)->state;
    int code = jpeg->err->msg_code;
    if (level >= 0)
        return;
    if (code == JWRN_JPEG_EOF) {
        state->reached_end = true;
        if (state->jpeg.arith_code)
            jpeg_fail(jpeg);
    } else if (code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR &&
               code != JWRN_ADOBE_XFORM && code != JWRN_NOT_SEQUENTIAL && code != JWRN_BOGUS_ICC) {
        jpeg_fail(jpeg);
    }
}

static bool jpeg_open(struct decoding *decoding)
{
    struct jpeg_state *state = decoding->state;
    struct jpeg_decompress_struct *jpeg = &state->jpeg;
    jpeg->client_data = decoding;
    jpeg->err = jpeg_std_error(&state->errors);
    state->errors.error_exit = jpeg_fail;
    state->errors.emit_message = jpeg_check_warning;
    if (setjmp(state->escape))
        return false;
    jpeg_create_decompress(jpeg);
    jpeg_stdio_src(jpeg, decoding->source.file);
    jpeg_save_markers(jpeg, EXIF_MARKER, 0xffff);
    jpeg_save_markers(jpeg, ICC_MARKER, 0xffff);
    jpeg_read_header(jpeg, TRUE);
    for (jpeg_saved_marker_ptr marker = jpeg->marker_list; marker; marker = marker->next)
        if (marker->marker == EXIF_MARKER)
            decoding_read_exif(decoding, marker->data, marker->data_length);
    return decoding_set_size(decoding, jpeg->image_width, jpeg->image_height,
                             jpeg_has_multiple_scans(jpeg) ? PIXELS_MAX_PHOTO : PIXELS_MAX_BY_ROW);
}

/* Whether the scans so far have given every coefficient of every component in full. */
static bool jpeg_has_all_scans(const struct jpeg_decompress_struct *jpeg)
{
    for (int component = 0; component < jpeg->num_components; component++) {
        if (!jpeg->comp_info[component].quant_table)
            return false;
        for (int i = 0; jpeg->progressive_mode && i < DCTSIZE2; i++)
            if (jpeg->coef_bits[component][i] != 0)
                return false;
    }
    return true;
}

/* Reads scans until the picture is whole, and not what may follow in place of an end marker. */
static bool jpeg_read_scans(struct decoding *decoding)
{
    struct jpeg_state *state = decoding->state;
    struct jpeg_decompress_struct *jpeg = &state->jpeg;
    for (int event; (event = jpeg_consume_input(jpeg)) != JPEG_REACHED_EOI;) {
        if (event == JPEG_SCAN_COMPLETED && jpeg_has_all_scans(jpeg))
            return true;
        if (jpeg->input_scan_number > SCANS_MAX)
            return failure_set(decoding->failure, RD_ERROR_LIMIT, "the JPEG has over %d scans",
                               SCANS_MAX);
    }
    return !state->reached_end || decoding_fail_cut_short(decoding);
}

/* libjpeg holds all of these for a file with several scans. */
static uint64_t jpeg_coefficient_bytes(const struct jpeg_decompress_struct *jpeg)
{
    uint64_t blocks = 0;
    for (int i = 0; i < jpeg->num_components; i++)
        blocks +=
            (uint64_t)jpeg->comp_info[i].width_in_blocks * jpeg->comp_info[i].height_in_blocks;
    return blocks * sizeof(JBLOCK);
}

static bool jpeg_read_pixels(struct decoding *decoding, struct resampler *resampler)
{
    struct jpeg_state *state = decoding->state;
    struct jpeg_decompress_struct *jpeg = &state->jpeg;
    unsigned icc_size;
    jpeg_read_icc_profile(jpeg, &state->icc, &icc_size);
    bool is_cmyk = jpeg->jpeg_color_space == JCS_CMYK || jpeg->jpeg_color_space == JCS_YCCK;
    jpeg->out_color_space = is_cmyk ? JCS_CMYK : JCS_EXT_BGRA;
    /* libjpeg halves the size up to three times by leaving out the finest coefficients. */
    jpeg->scale_num = jpeg->scale_denom = 1;
    while (jpeg->scale_denom < 8 && jpeg->scale_denom * 2 <= resampler_allowed_reduction(resampler))
        jpeg->scale_denom *= 2;
    jpeg->buffered_image = jpeg_has_multiple_scans(jpeg);
    if (jpeg->buffered_image && !decoding_check_memory(decoding, jpeg_coefficient_bytes(jpeg)))
        return false;
    jpeg_start_decompress(jpeg);
    if (jpeg->buffered_image) {
        if (!jpeg_read_scans(decoding))
            return false;
        jpeg_start_output(jpeg, jpeg->input_scan_number);
    }

    enum color_model model = is_cmyk                     ? COLOR_CMYK
                             : jpeg->num_components == 1 ? COLOR_GREY
                                                         : COLOR_RGB;
    struct row_format format = {(int)jpeg->output_width, (int)jpeg->output_height,
                                jpeg->scale_denom, jpeg->scale_denom,
                                .color = {model, state->icc, .icc_size = icc_size}};
    if (!resampler_begin(resampler, &format, decoding->failure))
        return false;
    JDIMENSION row_bytes = 4 * jpeg->output_width;
    JSAMPROW row = *jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE, row_bytes, 1);
    /* Nearly all CMYK files follow Adobe and are inverted: they store 255 for no ink. */
    bool inverted = is_cmyk && jpeg->saw_Adobe_marker;
    for (int y = 0; y < format.height; y++) {
        jpeg_read_scanlines(jpeg, &row, 1);
        for (JDIMENSION i = 0; inverted && i < row_bytes; i++)
            row[i] ^= 255;
        resampler_put_row(resampler, row);
    }
    return true;
}

static bool jpeg_decode(struct decoding *decoding, struct resampler *resampler)
{
    if (setjmp(((struct jpeg_state *)decoding->state)->escape))
        return false;
    return jpeg_read_pixels(decoding, resampler);
}

static void jpeg_close(struct decoding *decoding)
{
    struct jpeg_state *state = decoding->state;
    jpeg_destroy_decompress(&state->jpeg);
    free(state->icc);
}

const struct decoder jpeg_decoder = {sizeof(struct jpeg_state), .open = jpeg_open,
                                     .decode = jpeg_decode, .close = jpeg_close};
