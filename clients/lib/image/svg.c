/* SVG, through librsvg, which is loaded on first use and only ever called in a child process. That
 * process ends after one step, so nothing that it makes is freed. */
#include <librsvg/rsvg.h>
#include <math.h>

#include "image/dynamic.h"
#include "image/isolate.h"

enum {
    SECONDS_MAX = 20,
    CSS_DPI = 96
};

#define SVG_FUNCTIONS(F)                        \
    F(g_memory_input_stream_new_from_data)      \
    F(g_file_new_for_path)                      \
    F(rsvg_handle_new_from_stream_sync)         \
    F(rsvg_handle_set_dpi)                      \
    F(rsvg_handle_get_intrinsic_size_in_pixels) \
    F(rsvg_handle_get_intrinsic_dimensions)     \
    F(rsvg_handle_get_geometry_for_layer)       \
    F(rsvg_handle_render_document)              \
    F(cairo_image_surface_create_for_data)      \
    F(cairo_surface_flush)                      \
    F(cairo_create)                             \
    F(cairo_scale)                              \
    F(cairo_translate)

struct svg_state {
    struct {
        SVG_FUNCTIONS(DYNAMIC_MEMBER)
    } call;
    char path[PATH_MAX]; /* the file's real one, or "" if it is in no folder */
};

static const struct dynamic_library svg_library = {
    "librsvg-2.so.2", "librsvg2-2", (const char *const[]){SVG_FUNCTIONS(DYNAMIC_SYMBOL) NULL}};

static bool svg_fail(struct decoding *decoding, const GError *error)
{
    if (error)
        error->message[strcspn(error->message, "\n")] = '\0';
    return decoding_fail(decoding, error ? error->message : "it cannot be drawn");
}

/* The size in CSS pixels: its width and height, or else its view box, or else that of its ink. */
static RsvgRectangle svg_natural_size(const struct svg_state *state, RsvgHandle *handle)
{
    RsvgRectangle size = {0}, box = {0};
    gboolean has_box = FALSE;
    if (state->call.rsvg_handle_get_intrinsic_size_in_pixels(handle, &size.width, &size.height))
        return size;
    state->call.rsvg_handle_get_intrinsic_dimensions(handle, NULL, NULL, NULL, NULL, &has_box,
                                                     &box);
    if (has_box)
        return (RsvgRectangle){0, 0, box.width, box.height};
    /* Percentages then refer to the default size of an image in CSS. */
    state->call.rsvg_handle_get_geometry_for_layer(handle, NULL, &(RsvgRectangle){0, 0, 300, 150},
                                                   &box, &size, NULL);
    return (RsvgRectangle){0, 0, box.x + box.width, box.y + box.height};
}

/* librsvg follows a reference only to a file in or below the folder of the base file, after it has
 * resolved any symbolic links. With no base file it follows none. */
static RsvgHandle *svg_parse(struct decoding *decoding)
{
    const struct svg_state *state = decoding->state;
    /* Otherwise GIO would load its network file systems, and contact the session bus. */
    if (setenv("GIO_USE_VFS", "local", true) < 0) {
        failure_no_memory(decoding->failure);
        return NULL;
    }
    GInputStream *stream = state->call.g_memory_input_stream_new_from_data(
        decoding->source.bytes, (gssize)decoding->source.size, NULL);
    GFile *base = state->path[0] ? state->call.g_file_new_for_path(state->path) : NULL;
    GError *error = NULL;
    RsvgHandle *handle = state->call.rsvg_handle_new_from_stream_sync(
        stream, base, RSVG_HANDLE_FLAGS_NONE, NULL, &error);
    if (handle)
        state->call.rsvg_handle_set_dpi(handle, CSS_DPI);
    else
        svg_fail(decoding, error);
    return handle;
}

/* Units such as millimetres give a hair over a whole number, which must not count as a pixel. */
static int64_t svg_whole_pixels(double length)
{
    return length > 0 ? (int64_t)fmax(ceil(fmin(length, 1e15) - 1e-3), 1) : 0;
}

static bool svg_measure(struct decoding *decoding, struct resampler *unused)
{
    (void)unused;
    RsvgHandle *handle = svg_parse(decoding);
    if (!handle)
        return false;
    RsvgRectangle size = svg_natural_size(decoding->state, handle);
    decoding->header.is_vector = decoding->header.has_alpha = true;
    if (!decoding_set_size(decoding, svg_whole_pixels(size.width), svg_whole_pixels(size.height),
                           INT64_MAX))
        return false;
    decoding->header.aspect = size.width / size.height;
    return true;
}

static bool svg_render(struct decoding *decoding, struct resampler *resampler)
{
    const struct svg_state *state = decoding->state;
    RsvgHandle *handle = svg_parse(decoding);
    if (!handle)
        return false;
    const struct bitmap *bitmap = resampler->bitmap;
    const struct area *region = &resampler->view.region;
    RsvgRectangle size = svg_natural_size(state, handle);
    cairo_surface_t *surface = state->call.cairo_image_surface_create_for_data(
        bitmap->pixels, CAIRO_FORMAT_ARGB32, bitmap->width, bitmap->height, (int)bitmap->stride);
    cairo_t *cairo = state->call.cairo_create(surface);
    state->call.cairo_scale(cairo, (double)bitmap->width / region->width,
                            (double)bitmap->height / region->height);
    state->call.cairo_translate(cairo, -region->x, -region->y);
    state->call.cairo_scale(cairo, decoding->header.width / size.width,
                            decoding->header.height / size.height);
    GError *error = NULL;
    if (!state->call.rsvg_handle_render_document(handle, cairo, &size, &error))
        return svg_fail(decoding, error);
    state->call.cairo_surface_flush(surface);
    return true;
}

static bool svg_open(struct decoding *decoding)
{
    struct svg_state *state = decoding->state;
    const struct stat *status = &decoding->source.status;
    /* A memfd or a deleted file has a name under /proc, but no link in any folder. */
    if (!S_ISREG(status->st_mode) || status->st_nlink == 0 ||
        !realpath(decoding->path, state->path))
        state->path[0] = '\0';
    return dynamic_load(&svg_library, &state->call, decoding->title, decoding->failure) &&
           isolate_run(svg_measure, decoding, NULL, SECONDS_MAX);
}

static bool svg_decode(struct decoding *decoding, struct resampler *resampler)
{
    return isolate_run(svg_render, decoding, resampler, SECONDS_MAX);
}

const struct decoder svg_decoder = {sizeof(struct svg_state), .loads_source = true,
                                    .open = svg_open, .decode = svg_decode};
