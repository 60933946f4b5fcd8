/* giflib unpacks the rows of each frame. Drawing the frames over one another is done here. */
#include <gif_lib.h>
#include <stdlib.h>
#include <string.h>

#include "image/decoder.h"

struct gif_state {
    GifFileType *gif;
    off_t first_frame; /* where its records begin in the file */
    uint32_t *canvas;
    uint32_t *beneath;  /* what the latest frame covered, if that is to be put back */
    struct area latest; /* the latest frame's part of the canvas */
    int disposal;       /* what becomes of that part before the next frame */
};

static int gif_read_bytes(GifFileType *gif, GifByteType *bytes, int count)
{
    return (int)fread(bytes, 1, (size_t)count, gif->UserData);
}

static bool gif_fail(struct decoding *decoding, int error)
{
    if (error == D_GIF_ERR_NOT_ENOUGH_MEM)
        return failure_no_memory(decoding->failure);
    if (feof(decoding->source.file))
        return decoding_fail_cut_short(decoding);
    const char *why = GifErrorString(error);
    return decoding_fail(decoding, why ? why : "it cannot be read");
}

/* Takes the result of one of giflib's calls. */
static bool gif_check(struct decoding *decoding, int result)
{
    return result == GIF_OK ||
           gif_fail(decoding, ((struct gif_state *)decoding->state)->gif->Error);
}

/* Each block of an extension begins with its length. */
static bool gif_read_extension(struct decoding *decoding, GraphicsControlBlock *control)
{
    GifFileType *gif = ((struct gif_state *)decoding->state)->gif;
    int code;
    GifByteType *block;
    if (!gif_check(decoding, DGifGetExtension(gif, &code, &block)))
        return false;
    if (block && code == GRAPHICS_EXT_FUNC_CODE)
        (void)DGifExtensionToGCB(block[0], block + 1, control);
    bool has_repeats = block && code == APPLICATION_EXT_FUNC_CODE && block[0] == 11 &&
                       memcmp(block + 1, "NETSCAPE2.0", 11) == 0;
    while (block) {
        if (!gif_check(decoding, DGifGetExtensionNext(gif, &block)))
            return false;
        if (has_repeats && block && block[0] == 3 && block[1] == 1) {
            int repeats = block[2] | block[3] << 8;
            decoding->header.plays = repeats == 0 ? 0 : repeats + 1;
        }
    }
    return true;
}

/* Reads up to the pixels of the next frame. `found` is false at the end of the file, whose trailer
 * is often missing. Stray bytes between records are passed over, as other programs do. */
static bool gif_find_frame(struct decoding *decoding, GraphicsControlBlock *control, bool *found)
{
    GifFileType *gif = ((struct gif_state *)decoding->state)->gif;
    *control = (GraphicsControlBlock){.TransparentColor = NO_TRANSPARENT_COLOR};
    for (;;) {
        GifRecordType type = UNDEFINED_RECORD_TYPE;
        bool ended =
            DGifGetRecordType(gif, &type) != GIF_OK && gif->Error != D_GIF_ERR_WRONG_RECORD;
        *found = type == IMAGE_DESC_RECORD_TYPE;
        if (ended || type == TERMINATE_RECORD_TYPE)
            return true;
        if (*found)
            return gif_check(decoding, DGifGetImageHeader(gif));
        if (type == EXTENSION_RECORD_TYPE && !gif_read_extension(decoding, control))
            return false;
    }
}

static bool gif_skip_pixels(struct decoding *decoding)
{
    GifFileType *gif = ((struct gif_state *)decoding->state)->gif;
    GifByteType *block;
    do {
        if (!gif_check(decoding, DGifGetCodeNext(gif, &block)))
            return false;
    } while (block);
    return true;
}

/* Counts the frames without unpacking them, and finds the size and whether anything is clear. */
static bool gif_survey(struct decoding *decoding)
{
    GifFileType *gif = ((struct gif_state *)decoding->state)->gif;
    struct image_header *header = &decoding->header;
    const GifImageDesc *frame = &gif->Image;
    GraphicsControlBlock control;
    for (bool found; gif_find_frame(decoding, &control, &found);) {
        if (!found)
            return header->frames > 0 || decoding_fail(decoding, "it has no frames");
        if (header->frames == 0) {
            /* Some programs write a canvas that is too small for the first frame. */
            int right = frame->Left + frame->Width, bottom = frame->Top + frame->Height;
            if (!decoding_set_size(decoding, right > gif->SWidth ? right : gif->SWidth,
                                   bottom > gif->SHeight ? bottom : gif->SHeight, PIXELS_MAX_WHOLE))
                return false;
            header->has_alpha = control.TransparentColor != NO_TRANSPARENT_COLOR ||
                                frame->Width < header->width || frame->Height < header->height;
        }
        header->has_alpha |= control.DisposalMode >= DISPOSE_BACKGROUND;
        if (!decoding_check_size(decoding, frame->Width, frame->Height, PIXELS_MAX_WHOLE) ||
            !decoding_add_frame(decoding, 10 * control.DelayTime) || !gif_skip_pixels(decoding))
            return false;
    }
    return false;
}

static void gif_rewind(struct decoding *decoding)
{
    struct gif_state *state = decoding->state;
    /* The stream is in memory, where a seek within it cannot fail. */
    (void)fseeko(decoding->source.file, state->first_frame, SEEK_SET);
    state->latest = view_of_whole(&decoding->header).region;
    state->disposal = state->canvas ? DISPOSE_BACKGROUND : DISPOSAL_UNSPECIFIED;
}

static bool gif_open(struct decoding *decoding)
{
    struct gif_state *state = decoding->state;
    int error = 0;
    state->gif = DGifOpen(decoding->source.file, gif_read_bytes, &error);
    if (!state->gif)
        return gif_fail(decoding, error);
    state->first_frame = ftello(decoding->source.file);
    decoding->header.plays = 1;
    if (!gif_survey(decoding))
        return false;
    gif_rewind(decoding);
    return true;
}

static uint32_t *gif_latest_row(const struct decoding *decoding, int y)
{
    const struct gif_state *state = decoding->state;
    return state->canvas + (size_t)(state->latest.y + y) * (size_t)decoding->header.width +
           state->latest.x;
}

/* The background is clear, as in browsers, whatever colour the file names for it. */
static void gif_dispose(struct decoding *decoding)
{
    struct gif_state *state = decoding->state;
    size_t width = (size_t)state->latest.width;
    for (int y = 0; y < state->latest.height; y++) {
        if (state->disposal == DISPOSE_BACKGROUND)
            memset(gif_latest_row(decoding, y), 0, 4 * width);
        else if (state->disposal == DISPOSE_PREVIOUS)
            memcpy(gif_latest_row(decoding, y), state->beneath + width * (size_t)y, 4 * width);
    }
    free(state->beneath);
    state->beneath = NULL;
    state->disposal = DISPOSAL_UNSPECIFIED;
}

/* Records where the new frame is, and how to dispose of it. */
static bool gif_place_frame(struct decoding *decoding, int disposal)
{
    struct gif_state *state = decoding->state;
    const GifImageDesc *frame = &state->gif->Image;
    int room_x = decoding->header.width - frame->Left,
        room_y = decoding->header.height - frame->Top;
    state->latest = (struct area){0};
    if (room_x <= 0 || room_y <= 0)
        return true;
    state->latest =
        (struct area){frame->Left, frame->Top, frame->Width < room_x ? frame->Width : room_x,
                      frame->Height < room_y ? frame->Height : room_y};
    if (disposal == DISPOSE_PREVIOUS) {
        size_t width = (size_t)state->latest.width;
        state->beneath = calloc((size_t)state->latest.height, 4 * width);
        if (!state->beneath)
            return failure_no_memory(decoding->failure);
        for (int y = 0; y < state->latest.height; y++)
            memcpy(state->beneath + width * (size_t)y, gif_latest_row(decoding, y), 4 * width);
    }
    state->disposal = disposal;
    return true;
}

/* The clear colour becomes 0. An index past the table is black, and with no table all are grey. */
static void gif_make_palette(const GifFileType *gif, int clear, uint32_t palette[256])
{
    const ColorMapObject *map = gif->Image.ColorMap ? gif->Image.ColorMap : gif->SColorMap;
    for (int i = 0; i < 256; i++) {
        uint32_t rgb = map ? 0 : (uint32_t)i * 0x010101;
        if (map && i < map->ColorCount)
            rgb = (uint32_t)(map->Colors[i].Red << 16 | map->Colors[i].Green << 8 |
                             map->Colors[i].Blue);
        palette[i] = i == clear ? 0 : 0xff000000 | rgb;
    }
}

static bool gif_draw_frame(struct decoding *decoding, int clear, GifPixelType *indices)
{
    /* The first row and the step of each pass. The last entry is for a frame with one pass. */
    static const int passes[][2] = {{0, 8}, {4, 8}, {2, 4}, {1, 2}, {0, 1}};
    struct gif_state *state = decoding->state;
    const GifImageDesc *frame = &state->gif->Image;
    uint32_t palette[256];
    gif_make_palette(state->gif, clear, palette);
    for (int pass = frame->Interlace ? 0 : 4; pass < (frame->Interlace ? 4 : 5); pass++) {
        for (int y = passes[pass][0]; y < frame->Height; y += passes[pass][1]) {
            if (!gif_check(decoding, DGifGetLine(state->gif, indices, frame->Width)))
                return false;
            if (y >= state->latest.height)
                continue;
            uint32_t *row = gif_latest_row(decoding, y);
            for (int x = 0; x < state->latest.width; x++)
                if (palette[indices[x]])
                    row[x] = palette[indices[x]];
        }
    }
    return true;
}

static bool gif_decode(struct decoding *decoding, struct resampler *resampler)
{
    struct gif_state *state = decoding->state;
    struct row_format format = {.width = decoding->header.width, .height = decoding->header.height};
    size_t stride = 4 * (size_t)format.width;
    if (!state->canvas) {
        /* A frame may need a copy of all that it covers. */
        if (!decoding_check_memory(decoding, 2 * (uint64_t)format.height * stride))
            return false;
        state->canvas = calloc((size_t)format.height, stride);
        if (!state->canvas)
            return failure_no_memory(decoding->failure);
    }
    gif_dispose(decoding);
    GraphicsControlBlock control;
    bool found;
    if (!gif_find_frame(decoding, &control, &found))
        return false;
    if (!found)
        return decoding_fail_cut_short(decoding);
    if (!gif_place_frame(decoding, control.DisposalMode))
        return false;
    GifPixelType *indices = calloc((size_t)state->gif->Image.Width, 1);
    bool drawn = indices ? gif_draw_frame(decoding, control.TransparentColor, indices)
                         : failure_no_memory(decoding->failure);
    free(indices);
    return drawn && (!resampler || resampler_put_image(resampler, &format, (uint8_t *)state->canvas,
                                                       stride, decoding->failure));
}

static void gif_close(struct decoding *decoding)
{
    struct gif_state *state = decoding->state;
    if (state->gif)
        DGifCloseFile(state->gif, NULL);
    free(state->canvas);
    free(state->beneath);
}

const struct decoder gif_decoder = {sizeof(struct gif_state), .loads_source = true,
                                    .open = gif_open,         .decode = gif_decode,
                                    .rewind = gif_rewind,     .close = gif_close};
