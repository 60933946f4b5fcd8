/* A cache of the coverage of small kept paths. An icon is rasterised once, and then drawn through
 * its mask like a glyph, with the same pixels as it would have had.
 *
 * The cache is only ever a shortcut: without the time or the memory for a mask, the caller draws
 * the path itself. Masks are charged to an allowance of their own, so that they cannot take memory
 * that a frame needs. They are made and freed only while a frame is being recorded, when no worker
 * is drawing for this painter. */
#pragma once

#include "scene/record/resource.h"

enum {
    PATH_MASKS_MAX = 1024,             /* for one client */
    PATH_MASKS_CLIENT_BYTES = 2 << 20, /* likewise */
    PATH_MASKS_TOTAL_BYTES = 8 << 20,  /* for all of them */
    PATH_MASK_AREA_MAX = 192 * 192,    /* pixels in the bounds of a path */
};

struct scene;

struct path_masks {
    const struct scene *scene;
    const struct resources *resources; /* for its count of frames and its hash key */
    struct budget budget;
    struct path_mask_tables *tables; /* NULL until the first path is drawn */
    uint32_t count;
    uint64_t swept_in; /* the latest frame that evicted masks */
    uint64_t spent;    /* estimated nanoseconds of making masks since the last commit */
};

void path_masks_init(struct path_masks *masks, const struct scene *scene,
                     const struct resources *resources);
void path_masks_finish(struct path_masks *masks);

/* Finds or makes the mask of a path in that style, and stores where its top left pixel goes. It
 * stays valid and unchanged until the frame ends. Returns NULL if the path must be drawn itself. */
const struct mask *path_masks_get(struct path_masks *masks, const struct kept_path *path, bool fill,
                                  const struct style *style, struct point *at);

/* Renews the time for making masks. A discarded frame does not, since a client can send many of
 * those in one turn of the event loop. */
static inline void path_masks_note_commit(struct path_masks *masks)
{
    masks->spent = 0;
}
