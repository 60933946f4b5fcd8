#include "surface.h"

static void surface_fail(struct surface *surface, const char *cause)
{
    if (!surface->error)
        surface->error =
            g_error_new(GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_WRITE,
                        "Cannot show video on the layer \"%s\": %s", surface->layer, cause);
}

bool surface_knows_matrix(const GstVideoInfo *info)
{
    return !GST_VIDEO_INFO_IS_YUV(info) ||
           info->colorimetry.matrix == GST_VIDEO_COLOR_MATRIX_BT601 ||
           info->colorimetry.matrix == GST_VIDEO_COLOR_MATRIX_BT709;
}

static enum rd_colorspace surface_colorspace(const GstVideoColorimetry *colorimetry)
{
    bool full = colorimetry->range == GST_VIDEO_COLOR_RANGE_0_255;
    if (colorimetry->matrix == GST_VIDEO_COLOR_MATRIX_BT601 ||
        colorimetry->matrix == GST_VIDEO_COLOR_MATRIX_FCC)
        return full ? RD_BT601_FULL : RD_BT601_LIMITED;
    return full ? RD_BT709_FULL : RD_BT709_LIMITED;
}

static rd_picture *surface_create_picture(rd_screen *screen, const GstVideoInfo *info)
{
    GstVideoFormat format = GST_VIDEO_INFO_FORMAT(info);
    if (format == GST_VIDEO_FORMAT_BGRx)
        return rd_picture_create(screen, info->width, info->height, RD_FORMAT_XRGB);
    enum rd_yuv_format yuv = format == GST_VIDEO_FORMAT_NV12   ? RD_YUV_NV12
                             : format == GST_VIDEO_FORMAT_YUY2 ? RD_YUV_YUYV
                                                               : RD_YUV_I420;
    return rd_picture_create_yuv(screen, info->width, info->height, yuv,
                                 surface_colorspace(&info->colorimetry));
}

/* With a video meta each plane is mapped by itself, and may be in a memory of its own. */
static rd_plane surface_plane(const GstVideoFrame *frame, guint index)
{
    const GstMapInfo *map = &frame->map[frame->meta ? index : 0];
    const guint8 *data = GST_VIDEO_FRAME_PLANE_DATA(frame, index);
    size_t start = (size_t)(data - map->data);
    return (rd_plane){data, start < map->size ? map->size - start : 0,
                      (size_t)GST_VIDEO_FRAME_PLANE_STRIDE(frame, index)};
}

void surface_write(struct surface *surface, GstVideoInfo *info, GstBuffer *buffer)
{
    if (!surface->picture || !gst_video_info_is_equal(info, &surface->info)) {
        rd_picture_free(surface->picture);
        surface->picture = surface_create_picture(surface->screen, info);
        surface->info = *info;
        surface->laid_out = false;
    }
    GstVideoFrame frame;
    if (!surface->picture) {
        surface_fail(surface, rd_error(surface->screen));
    } else if (!gst_video_frame_map(&frame, info, buffer, GST_MAP_READ)) {
        surface_fail(surface, "a buffer cannot be read, or is too small for its caps");
    } else {
        /* Going by components puts the planes of YV12 in the order of I420. */
        rd_plane planes[GST_VIDEO_MAX_PLANES];
        guint count = GST_VIDEO_FRAME_N_PLANES(&frame);
        for (guint i = 0; i < count; i++)
            planes[i] = surface_plane(&frame, GST_VIDEO_FRAME_COMP_PLANE(&frame, i));
        if (rd_picture_write_planes(surface->picture, planes, count) < 0)
            surface_fail(surface, rd_error(surface->screen));
        gst_video_frame_unmap(&frame);
        surface->stale = true;
    }
}

static void surface_start_over(struct surface *surface)
{
    surface->laid_out = false;
    surface->stale = surface->picture != NULL;
}

void surface_set_layout(struct surface *surface, struct layout layout)
{
    surface->layout = layout;
    surface_start_over(surface);
}

static void surface_take_event(struct surface *surface, const rd_event *event)
{
    switch (event->type) {
    case RD_EVENT_SHOWN:
        surface->pending = 0;
        break;
    case RD_EVENT_REFUSED:
        /* Another program may have removed the layer, or held it up with a heavy frame. */
        if (surface->pending_lays_out)
            surface_fail(surface, event->text);
        surface->pending = 0;
        surface_start_over(surface);
        break;
    case RD_EVENT_DISCONNECTED:
    case RD_EVENT_RECONNECTED:
        surface->offline = event->type == RD_EVENT_DISCONNECTED;
        surface->pending = 0;
        surface_start_over(surface);
        break;
    case RD_EVENT_RESIZE:
        if (surface->layout.box.width == 0)
            surface_start_over(surface);
        break;
    default:
        break;
    }
}

/* The layer is set up only when it must be, so that other programs can move and fade it. */
static void surface_draw(struct surface *surface)
{
    rd_screen *screen = surface->screen;
    struct box box = surface->layout.box;
    if (box.width == 0)
        box = (struct box){0, 0, rd_screen_width(screen), rd_screen_height(screen)};
    if (!surface->laid_out) {
        rd_layer(screen, surface->layer, box.x, box.y, box.width, box.height);
        rd_layer_z(screen, surface->layer, surface->layout.z);
        /* The daemon sums a kept layer's pixels in every frame, to restore it after a crash. */
        rd_layer_keep(screen, surface->layer, false);
        rd_clear(screen, rd_rgb(0));
    }
    const GstVideoInfo *info = &surface->info;
    double aspect = (double)info->width * info->par_n / ((double)info->height * info->par_d);
    struct box place = layout_place(surface->layout.fit, aspect, box.width, box.height);
    rd_draw_picture(screen, place.x, place.y, surface->picture, place.width, place.height);
}

void surface_update(struct surface *surface)
{
    for (const rd_event *event; (event = rd_next_event(surface->screen, 0));)
        surface_take_event(surface, event);
    if (!surface->stale || surface->pending || surface->offline || surface->error)
        return;
    surface_draw(surface);
    surface->pending_lays_out = !surface->laid_out;
    surface->laid_out = true;
    surface->stale = false;
    /* A lost connection also comes as an event. */
    int status = rd_commit_nowait(surface->screen, &surface->pending);
    if (status < 0 && status != RD_ERROR_CONNECTION)
        surface_fail(surface, rd_error(surface->screen));
}

void surface_finish(struct surface *surface, bool keep)
{
    if (keep && surface->picture && !surface->offline && !surface->error) {
        if (surface->stale)
            surface_draw(surface);
        rd_layer_keep(surface->screen, surface->layer, true);
        rd_commit(surface->screen);
    }
    rd_close(surface->screen);
    g_clear_error(&surface->error);
}
