/* A thread that owns the connection to the daemon. It shows the frames that it is given, and shows
 * the latest again after a restart of the daemon, also while the pipeline is paused.
 *
 * No other thread calls librasterd, and each wait for this one has a time limit. So a daemon that
 * is stuck cannot hang a state change or a flush. Any thread may call these. */
#pragma once

#include "surface.h"

struct presenter;

/* Returns NULL if the connection is refused. A daemon that is slow to answer gets as long as
 * rd_connect gives it, and a later call reports the failure. */
struct presenter *presenter_start(const char *socket, const char *layer, struct layout layout,
                                  GError **error);

/* Ends the thread, and frees the presenter. With `keep`, the last picture stays on the screen. */
void presenter_stop(struct presenter *presenter, bool keep);

void presenter_set_layout(struct presenter *presenter, struct layout layout);

/* Hands over a frame. If the one before it is not yet shown, this waits until it is, so that a slow
 * display makes later frames late. If that takes too long, the next frame replaces this one. */
bool presenter_show(struct presenter *presenter, const GstVideoInfo *info, GstBuffer *buffer,
                    GError **error);

/* Waits until the latest frame has been shown. */
bool presenter_drain(struct presenter *presenter, GError **error);

/* While this is on, presenter_show and presenter_drain do not wait. */
void presenter_set_flushing(struct presenter *presenter, bool flushing);
