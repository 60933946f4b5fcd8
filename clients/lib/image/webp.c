#include <math.h>
#include <webp/decode.h>
#include <webp/demux.h>

#include "image/decoder.h"

struct webp_state {
    WebPData data;
    WebPDemuxer *chunks;
    WebPAnimDecoder *animation; /* made for the first frame that is decoded */
};

static uint32_t webp_feature(const struct webp_state *state, WebPFormatFeature feature)
{
    return WebPDemuxGetI(state->chunks, feature);
}

/* Its size is 0 if there is no such chunk. */
static WebPData webp_find_chunk(const struct webp_state *state, const char *name)
{
    WebPChunkIterator found;
    WebPData data = WebPDemuxGetChunk(state->chunks, name, 1, &found) ? found.chunk : (WebPData){0};
    WebPDemuxReleaseChunkIterator(&found);
    return data;
}

static bool webp_read_delays(struct decoding *decoding)
{
    struct webp_state *state = decoding->state;
    WebPIterator frame;
    bool added = true;
    for (int more = WebPDemuxGetFrame(state->chunks, 1, &frame); more && added;
         more = WebPDemuxNextFrame(&frame))
        added = decoding_add_frame(decoding, frame.duration);
    WebPDemuxReleaseIterator(&frame);
    decoding->header.plays = (int)webp_feature(state, WEBP_FF_LOOP_COUNT);
    return added;
}

static bool webp_open(struct decoding *decoding)
{
    struct webp_state *state = decoding->state;
    state->data = (WebPData){decoding->source.bytes, decoding->source.size};
    WebPDemuxState progress = WEBP_DEMUX_PARSING_HEADER;
    state->chunks = WebPDemuxPartial(&state->data, &progress);
    if (progress == WEBP_DEMUX_PARSING_HEADER || progress == WEBP_DEMUX_PARSED_HEADER)
        return decoding_fail_cut_short(decoding);
    if (!state->chunks)
        return decoding_fail(decoding, "its chunks are invalid");
    WebPData exif = webp_find_chunk(state, "EXIF");
    if (exif.size > 0)
        decoding_read_exif(decoding, exif.bytes, exif.size);
    uint32_t flags = webp_feature(state, WEBP_FF_FORMAT_FLAGS);
    WebPBitstreamFeatures still = {0};
    (void)WebPGetFeatures(state->data.bytes, state->data.size, &still);
    decoding->header.has_alpha = flags & ANIMATION_FLAG || still.has_alpha;
    return decoding_set_size(decoding, webp_feature(state, WEBP_FF_CANVAS_WIDTH),
                             webp_feature(state, WEBP_FF_CANVAS_HEIGHT), PIXELS_MAX_WHOLE) &&
           webp_read_delays(decoding);
}

static bool webp_fail_pixels(struct decoding *decoding)
{
    return decoding_fail(decoding, "its pixels cannot be decoded");
}

static bool webp_decode_still(struct decoding *decoding, struct resampler *resampler,
                              struct row_format format)
{
    struct webp_state *state = decoding->state;
    WebPDecoderConfig config;
    if (!WebPInitDecoderConfig(&config))
        return failure_set(decoding->failure, RD_ERROR_UNSUPPORTED, "libwebp has another version");
    config.output.colorspace = MODE_BGRA;
    double reduction = resampler_allowed_reduction(resampler);
    if (reduction >= 2) {
        config.options.use_scaling = true;
        config.options.scaled_width = (int)ceil(format.width / reduction);
        config.options.scaled_height = (int)ceil(format.height / reduction);
    }
    VP8StatusCode status = WebPDecode(state->data.bytes, state->data.size, &config);
    if (status != VP8_STATUS_OK)
        return status == VP8_STATUS_OUT_OF_MEMORY ? failure_no_memory(decoding->failure)
                                                  : webp_fail_pixels(decoding);
    format.pixel_width = (double)format.width / config.output.width;
    format.pixel_height = (double)format.height / config.output.height;
    format.width = config.output.width;
    format.height = config.output.height;
    const WebPRGBABuffer *pixels = &config.output.u.RGBA;
    bool put = resampler_put_image(resampler, &format, pixels->rgba, (size_t)pixels->stride,
                                   decoding->failure);
    WebPFreeDecBuffer(&config.output);
    return put;
}

static bool webp_decode(struct decoding *decoding, struct resampler *resampler)
{
    struct webp_state *state = decoding->state;
    WebPData icc = webp_find_chunk(state, "ICCP");
    struct row_format format = {(int)webp_feature(state, WEBP_FF_CANVAS_WIDTH),
                                (int)webp_feature(state, WEBP_FF_CANVAS_HEIGHT),
                                .color = {.icc = icc.bytes, .icc_size = icc.size}};
    /* libwebp keeps two canvases for an animation, and up to as much for a still image. */
    if (!decoding_check_memory(decoding, 8 * (uint64_t)format.width * (uint64_t)format.height))
        return false;
    if (!(webp_feature(state, WEBP_FF_FORMAT_FLAGS) & ANIMATION_FLAG))
        return webp_decode_still(decoding, resampler, format);
    WebPAnimDecoderOptions options;
    if (!state->animation && WebPAnimDecoderOptionsInit(&options)) {
        options.color_mode = MODE_BGRA;
        state->animation = WebPAnimDecoderNew(&state->data, &options);
    }
    uint8_t *canvas;
    int time;
    if (!state->animation || !WebPAnimDecoderGetNext(state->animation, &canvas, &time))
        return webp_fail_pixels(decoding);
    return !resampler || resampler_put_image(resampler, &format, canvas, 4 * (size_t)format.width,
                                             decoding->failure);
}

static void webp_rewind(struct decoding *decoding)
{
    WebPAnimDecoderReset(((struct webp_state *)decoding->state)->animation);
}

static void webp_close(struct decoding *decoding)
{
    struct webp_state *state = decoding->state;
    WebPAnimDecoderDelete(state->animation);
    WebPDemuxDelete(state->chunks);
}

const struct decoder webp_decoder = {sizeof(struct webp_state), .loads_source = true,
                                     .open = webp_open,         .decode = webp_decode,
                                     .rewind = webp_rewind,     .close = webp_close};
