/* The video's picture and layer on one connection to the daemon. One thread uses it. */
#pragma once

#include <gst/video/video.h>
#include <rasterd.h>

#include "layout.h"

#define SURFACE_FORMATS "{ I420, NV12, YUY2, YV12, BGRx }"

/* Set `screen`, `layer` and `layout`, and zero the rest. */
struct surface {
    rd_screen *screen;
    const char *layer;
    struct layout layout;

    rd_picture *picture; /* the latest frame of video, or NULL */
    GstVideoInfo info;   /* what `picture` was made for */
    bool offline;        /* the daemon has gone, and is not back yet */
    bool stale;          /* the picture has yet to be sent as it is now */
    bool laid_out;       /* the layer has been sent as `layout`, `info` and the screen want it */
    uint32_t pending;    /* the frame that was sent and is not yet shown, or 0 */
    bool pending_lays_out;
    GError *error; /* the first failure that trying again cannot mend */
};

/* Whether librasterd has the matrix of these frames. If not, the nearest is used. */
bool surface_knows_matrix(const GstVideoInfo *info);

void surface_set_layout(struct surface *surface, struct layout layout);

/* Copies a frame of video to the picture. */
void surface_write(struct surface *surface, GstVideoInfo *info, GstBuffer *buffer);

/* Takes the daemon's events, then sends the picture if it is stale and no frame is pending. */
void surface_update(struct surface *surface);

/* Closes the connection. With `keep`, the layer stays on the screen. */
void surface_finish(struct surface *surface, bool keep);
