#include "server/drag.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "server/server.h"

/* The speed at the release is the mean over this time, so a finger that has rested flings nothing.
 */
#define SPEED_SPAN (100 * MILLISECOND)

enum {
    SLOP = 8,       /* pixels that a tap may wobble */
    SPEED_MIN = 50, /* pixels a second */
    SPEED_MAX = 8000,
};

/* The other press, if any, that may drag the same layer. */
static const struct press *find_rival(const struct server *server, const struct press *press)
{
    const struct press *presses = server->router.presses;
    for (const struct press *other = presses; other < presses + PRESSES_MAX; other++)
        if (other != press && other->buttons > 0 && other->drag.axes &&
            strcmp(other->layer, press->layer) == 0)
            return other;
    return NULL;
}

bool drag_begin(struct server *server, struct press *press, const struct layer_info *layer)
{
    const struct press *rival = find_rival(server, press);
    if (rival || !layer->drag)
        return !rival || !rival->drag.active;
    press->drag.axes = layer->drag;
    press->drag.applied = press->start;
    press->drag.active = scene_catch_fling(server->scene, press->layer);
    return !press->drag.active;
}

static double limit_speed(double pixels, uint64_t time)
{
    double speed = time ? pixels * SECOND / (double)time : 0;
    return fabs(speed) < SPEED_MIN ? 0 : fmax(-SPEED_MAX, fmin(speed, SPEED_MAX));
}

/* From the oldest sample that is recent enough to the newest, which is the release. */
static struct scene_vector release_speed(const struct drag *drag)
{
    uint64_t newest = drag->sample_count - 1, oldest = newest;
    uint64_t now = drag->samples[newest % DRAG_SAMPLES].time;
    while (oldest > 0 && newest - oldest < DRAG_SAMPLES - 1 &&
           now - drag->samples[(oldest - 1) % DRAG_SAMPLES].time <= SPEED_SPAN)
        oldest--;
    struct point from = drag->samples[oldest % DRAG_SAMPLES].at;
    struct point to = drag->samples[newest % DRAG_SAMPLES].at;
    uint64_t time = now - drag->samples[oldest % DRAG_SAMPLES].time;
    return (struct scene_vector){limit_speed(to.x - from.x, time),
                                 limit_speed(to.y - from.y, time)};
}

static bool is_past_slop(const struct press *press)
{
    return (press->drag.axes & SCENE_AXIS_X && abs(press->x - press->start.x) > SLOP) ||
           (press->drag.axes & SCENE_AXIS_Y && abs(press->y - press->start.y) > SLOP);
}

bool drag_update(struct server *server, struct press *press, const struct input_pointer *event)
{
    struct drag *drag = &press->drag;
    if (!drag->axes)
        return false;
    struct point at = {press->x, press->y};
    drag->samples[drag->sample_count % DRAG_SAMPLES].at = at;
    drag->samples[drag->sample_count++ % DRAG_SAMPLES].time =
        animator_time(&server->animator, event->time);

    bool one_button = press->buttons == (event->action == INPUT_MOVE);
    bool starts =
        !drag->active && one_button && event->action != INPUT_CANCEL && is_past_slop(press);
    drag->active |= starts;
    if (!drag->active)
        return false;
    if (at.x != drag->applied.x || at.y != drag->applied.y)
        scene_drag(server->scene, press->layer,
                   (struct point){at.x - drag->applied.x, at.y - drag->applied.y});
    drag->applied = at;
    if (press->buttons == 0) {
        scene_fling(server->scene, press->layer,
                    event->action == INPUT_UP ? release_speed(drag) : (struct scene_vector){0});
        server_request_frame(server);
    }
    return starts;
}
