/* HEIC and AVIF, through libheif, which is loaded on first use and only ever called in a child
 * process. That process ends after one step, so nothing that it makes is freed.
 *
 * libheif applies the file's own rotation, mirroring and crop. An EXIF orientation only repeats
 * those, so it is not read. */
#include <libheif/heif.h>
#include <stdlib.h>
#include <string.h>

#include "image/dynamic.h"
#include "image/isolate.h"

enum {
    /* A small board needs a minute for a large photo. */
    SECONDS_MAX = 120
};

#define HEIF_FUNCTIONS(F)                           \
    F(heif_init)                                    \
    F(heif_context_alloc)                           \
    F(heif_context_read_from_memory_without_copy)   \
    F(heif_context_get_primary_image_handle)        \
    F(heif_image_handle_get_width)                  \
    F(heif_image_handle_get_height)                 \
    F(heif_image_handle_has_alpha_channel)          \
    F(heif_image_handle_is_premultiplied_alpha)     \
    F(heif_image_handle_get_raw_color_profile_size) \
    F(heif_image_handle_get_raw_color_profile)      \
    F(heif_image_handle_get_nclx_color_profile)     \
    F(heif_decode_image)                            \
    F(heif_image_get_width)                         \
    F(heif_image_get_height)                        \
    F(heif_image_get_plane_readonly)

struct heif_calls {
    HEIF_FUNCTIONS(DYNAMIC_MEMBER)
};

static const struct dynamic_library heif_library = {
    "libheif.so.1", "libheif1", (const char *const[]){HEIF_FUNCTIONS(DYNAMIC_SYMBOL) NULL}};

/* Takes the result of one of libheif's calls. Newer versions keep their codecs in plugins. */
static bool heif_check(struct decoding *decoding, struct heif_error error)
{
    if (error.code == heif_error_Ok)
        return true;
    char why[256];
    (void)snprintf(why, sizeof why, "%.*s", (int)strcspn(error.message, "\n"), error.message);
    if (error.code == heif_error_Plugin_loading_error ||
        error.subcode == heif_suberror_Unsupported_codec)
        return failure_set(decoding->failure, RD_ERROR_UNSUPPORTED,
                           "%s files need the package libheif-plugin-%s (%s)", decoding->title,
                           strcmp(decoding->header.format, "avif") == 0 ? "dav1d" : "libde265",
                           why);
    if (error.subcode == heif_suberror_Security_limit_exceeded)
        return failure_set(decoding->failure, RD_ERROR_LIMIT, "%s", why);
    if (error.code == heif_error_Memory_allocation_error)
        return failure_no_memory(decoding->failure);
    if (error.subcode == heif_suberror_End_of_data)
        return decoding_fail_cut_short(decoding);
    return decoding_fail(decoding, why);
}

static bool heif_parse(struct decoding *decoding, struct heif_image_handle **handle)
{
    const struct heif_calls *call = decoding->state;
    /* One broken plugin makes this fail, but the one that this file needs may well work. */
    (void)call->heif_init(NULL);
    struct heif_context *context = call->heif_context_alloc();
    if (!context)
        return failure_no_memory(decoding->failure);
    return heif_check(decoding,
                      call->heif_context_read_from_memory_without_copy(
                          context, decoding->source.bytes, decoding->source.size, NULL)) &&
           heif_check(decoding, call->heif_context_get_primary_image_handle(context, handle));
}

static bool heif_measure(struct decoding *decoding, struct resampler *unused)
{
    (void)unused;
    const struct heif_calls *call = decoding->state;
    struct heif_image_handle *handle;
    if (!heif_parse(decoding, &handle))
        return false;
    decoding->header.has_alpha = call->heif_image_handle_has_alpha_channel(handle);
    return decoding_set_size(decoding, call->heif_image_handle_get_width(handle),
                             call->heif_image_handle_get_height(handle), PIXELS_MAX_PHOTO);
}

/* In place of an ICC profile, a file may name its primaries and its curve by number ("nclx"). The
 * curves of video are shown as sRGB's, as browsers do. */
static void heif_read_color_numbers(const struct heif_calls *call,
                                    const struct heif_image_handle *handle,
                                    struct color_profile *color)
{
    struct heif_color_profile_nclx *nclx;
    if (call->heif_image_handle_get_nclx_color_profile(handle, &nclx).code != heif_error_Ok)
        return;
    if (nclx->transfer_characteristics == heif_transfer_characteristic_linear)
        color->gamma = 1;
    color->white = (struct chromaticity){nclx->color_primary_white_x, nclx->color_primary_white_y};
    color->red = (struct chromaticity){nclx->color_primary_red_x, nclx->color_primary_red_y};
    color->green = (struct chromaticity){nclx->color_primary_green_x, nclx->color_primary_green_y};
    color->blue = (struct chromaticity){nclx->color_primary_blue_x, nclx->color_primary_blue_y};
}

static bool heif_read_pixels(struct decoding *decoding, struct resampler *resampler)
{
    const struct heif_calls *call = decoding->state;
    struct heif_image_handle *handle;
    struct heif_image *image;
    if (!heif_parse(decoding, &handle) ||
        !heif_check(decoding, call->heif_decode_image(handle, &image, heif_colorspace_RGB,
                                                      heif_chroma_interleaved_RGBA, NULL)))
        return false;
    struct row_format format = {
        call->heif_image_get_width(image, heif_channel_interleaved),
        call->heif_image_get_height(image, heif_channel_interleaved), .red_first = true,
        .premultiplied = call->heif_image_handle_is_premultiplied_alpha(handle)};
    int stride;
    const uint8_t *pixels =
        call->heif_image_get_plane_readonly(image, heif_channel_interleaved, &stride);
    if (!pixels || format.width < decoding->header.width || format.height < decoding->header.height)
        return decoding_fail(decoding, "it is smaller than its header says");

    heif_read_color_numbers(call, handle, &format.color);
    format.color.icc_size = call->heif_image_handle_get_raw_color_profile_size(handle);
    void *icc = malloc(format.color.icc_size + 1);
    if (!icc)
        return failure_no_memory(decoding->failure);
    if (call->heif_image_handle_get_raw_color_profile(handle, icc).code == heif_error_Ok)
        format.color.icc = icc;
    bool put = resampler_put_image(resampler, &format, pixels, (size_t)stride, decoding->failure);
    free(icc);
    return put;
}

static bool heif_open(struct decoding *decoding)
{
    return dynamic_load(&heif_library, decoding->state, decoding->title, decoding->failure) &&
           isolate_run(heif_measure, decoding, NULL, SECONDS_MAX);
}

static bool heif_decode(struct decoding *decoding, struct resampler *resampler)
{
    return isolate_run(heif_read_pixels, decoding, resampler, SECONDS_MAX);
}

const struct decoder heif_decoder = {sizeof(struct heif_calls), .loads_source = true,
                                     .open = heif_open, .decode = heif_decode};
