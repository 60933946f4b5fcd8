/* The layers that make up the screen. Every call belongs to the event loop's thread. */
#pragma once

#include "base/budget.h"
#include "base/damage.h"
#include "base/loop.h"
#include "base/plane.h"
#include "base/region.h"
#include "base/simd.h"

#include <sys/types.h>

enum {
    SCENE_NAME_MAX = 63, /* bytes in a layer's or a tag's name */
    SCENE_LAYERS_MAX = 1024,
    SCENE_USER_LAYERS_MAX = 512,
};

#define SCENE_BASE "base"

struct painter;

struct scene_vector {
    double x, y;
};

enum scene_axis {
    SCENE_AXIS_X = 1,
    SCENE_AXIS_Y = 2,
};

struct layer_info {
    const char *name;    /* valid until the scene next changes */
    struct box box;      /* its place on the screen, and its whole size */
    struct box window;   /* the part of that box in which it shows */
    struct point scroll; /* the point of the layer at the window's top left */
    int32_t z;
    uint8_t opacity;
    bool visible, kept;
    unsigned drag; /* the axes along which a finger may scroll it, and there is room to */
    uid_t owner;
};

enum motion_kind {
    MOTION_SLIDE,
    MOTION_FADE,
    MOTION_SCROLL,
    MOTION_DRAG, /* only in reports: a MOTION_SCROLL that is a finger's fling */
};

/* A motion has ended or, without `ended`, a layer has scrolled other than by a marquee. */
struct motion_report {
    struct layer_info layer;
    const struct painter *painter; /* that caused it, or NULL */
    bool ended;
    enum motion_kind kind;
    bool completed; /* it has reached its goal */
};

struct scene_listener {
    /* These parts of the screen changed, because a layer or the cursor came, went or moved. */
    void (*damaged)(void *data, const struct region *damage);
    /* A frame drew on a visible layer, whose top left pixel is at `origin` on the screen. The
     * damage may reach past the screen's edges. The scene may still be changing, so do not call
     * into it. */
    void (*drawn)(void *data, const struct damage *damage, struct point origin);
    /* Crash survival; both may be NULL. `keep` is handed a memfd, which it must not close, under a
     * key of letters, digits and dashes. A key is dropped before it is used again. */
    void (*keep)(void *data, const char *key, int fd);
    void (*drop)(void *data, const char *key);
    void *data;
    /* May be NULL. The scene may still be changing, so do not call into it. */
    void (*moved)(void *data, const struct motion_report *report);
};

struct scene_config {
    int32_t width, height;
    int threads; /* that draw one frame, at least 1 */
    enum simd_tier simd;
    struct budget *memory; /* the daemon's */
    size_t user_share;     /* of that memory: see struct ledger */
    /* Nanoseconds, or 0 for the defaults. The default heavy_cost falls on a slow CPU. */
    uint64_t heavy_cost; /* a frame estimated to take longer runs in the background */
    uint64_t max_wait;   /* for how long such a frame may keep another waiting */
};

struct scene;

struct scene *scene_create(struct loop *loop, const struct scene_config *config,
                           const struct scene_listener *listener, struct fault *fault);

/* Every painter must be gone. Frames that still run are abandoned; nothing kept is dropped. */
void scene_destroy(struct scene *scene);

/* Resizes base with the screen. Its picture is kept, including the part that a smaller screen
 * hides. The screen always takes the new size: on failure, the part that got no memory is black. */
bool scene_resize(struct scene *scene, int32_t width, int32_t height, struct fault *fault);

void scene_set_damage_policy(struct scene *scene, struct damage_policy policy);

/* The composed pixels of a box inside the screen: see display_listener.fetch. */
const uint32_t *scene_fetch(struct scene *scene, struct box box, uint32_t *scratch,
                            ptrdiff_t *stride);

/* The same for display_listener.fetch_into, which it does where two layers take one pass. */
bool scene_fetch_into(struct scene *scene, struct box box, struct plane to);

enum {
    SCENE_SCRATCH = 65536
};

/* `scratch` has room for SCENE_SCRATCH pixels. A task may call only the two fetches here. */
typedef void scene_task(void *context, uint32_t item, uint32_t *scratch);

/* Runs the task for items 0 to count - 1 on the threads that draw frames, and waits for them. */
void scene_parallel_for(struct scene *scene, scene_task *task, void *context, uint32_t count);

/* The mouse cursor, above all layers. */
void scene_set_cursor(struct scene *scene, bool visible, int32_t x, int32_t y);

/* Takes back a memfd that an earlier daemon kept, before any painter exists, and owns `fd` either
 * way. State that is damaged, or was caught in the middle of a frame, is refused and dropped. */
bool scene_restore(struct scene *scene, const char *key, int fd, struct fault *fault);

/* Layers count from 0 at the bottom; false past the top. */
bool scene_layer_at(const struct scene *scene, size_t index, struct layer_info *info);

/* Whether that user may use a layer. Anyone may use base. */
bool scene_layer_admits(const struct layer_info *layer, uid_t user);

/* The topmost visible layer that has a tag, or a pixel that is not clear, at that point; else base.
 * A layer that can be dragged takes all of its window.
 * `tag` is "" where there is none, and lasts as long as the layer's name. */
void scene_hit(const struct scene *scene, int32_t x, int32_t y, struct layer_info *layer,
               const char **tag);

/* Where a tag of the named layer lies on the screen, as seen from a point: the box reaches as far
 * as the tag does along the point's row and column, and is empty if the tag is not at the point.
 * For the tag "" it is the whole layer's box, as it is scrolled. */
struct box scene_tag_span(const struct scene *scene, const char *layer_name, const char *tag,
                          struct point at);

/* Brings the layers that are in motion to that time, in nanoseconds and above 0, and reports the
 * damage. A motion that is new starts then. A time before the last one counts as the last. */
void scene_advance(struct scene *scene, uint64_t time);

bool scene_has_motion(const struct scene *scene);

/* When scene_advance is next needed: 0 for the next frame, UINT64_MAX for never, or else the end of
 * a motion that cannot be seen. Unless the screen is `lit`, none can. */
uint64_t scene_next_advance(const struct scene *scene, bool lit);

/* When the last motion that the painter has started will end: 0 if none is running, and UINT64_MAX
 * if one waits for its first scene_advance. */
uint64_t scene_motions_end(const struct scene *scene, const struct painter *painter);

/* A finger on a layer. These do nothing if it has gone, or can no longer be dragged. A fling that
 * is still moving is stopped by scene_catch_fling, which returns whether there was one. `by` and
 * `speed`, in pixels a second, are the finger's. Every drag ends in a fling, perhaps of no speed.
 */
bool scene_catch_fling(struct scene *scene, const char *layer_name);
void scene_drag(struct scene *scene, const char *layer_name, struct point by);
void scene_fling(struct scene *scene, const char *layer_name, struct scene_vector speed);

struct scene_stats {
    uint64_t frames, commands;
    uint64_t draw_time, draw_time_last, draw_time_max; /* nanoseconds */
    uint64_t layers, tags, layer_bytes;
    uint64_t hidden; /* shapes not drawn in a band of rows, as a later fill covered the band */
    uint64_t background_frames, abandoned_frames;
};

void scene_stats(const struct scene *scene, struct scene_stats *stats);
