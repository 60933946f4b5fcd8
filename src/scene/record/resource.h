/* A painter's images, masks and paths, by the ids that its client chose. Each kind has its own
 * ids. Creating one under an id that is in use replaces it, but the frame that is being recorded
 * keeps whatever it has already drawn. */
#pragma once

#include "base/budget.h"
#include "raster/paint/image.h"
#include "raster/paint/mask.h"
#include "raster/shape.h"

#include <stdalign.h>

enum resource_kind {
    RESOURCE_IMAGE,
    RESOURCE_MASK,
    RESOURCE_PATH
};

struct kept_path {
    struct path outline;
    uint64_t serial;       /* unlike its id, this is never used again */
    struct vec corners[2]; /* of the box around its points */
};

/* The same as shape_bounds, but in a fixed time. A request of a few bytes draws a path of any
 * length, and must not hold the event loop. */
struct box kept_path_bounds(const struct kept_path *path, bool fill, const struct style *style);

struct resource {
    struct resource *next;
    uint64_t key;
    uint64_t frame; /* the last frame that drew it */
    size_t size;    /* of `bytes` */
    size_t mapped;  /* of a shared image, or 0 */
    size_t pinned;  /* the charge for its file, all of which the mapping keeps alive */
    union {
        struct image image;
        struct mask mask;
        struct kept_path path;
    };
    alignas(8) uint8_t bytes[];
};

/* Starts as all zeros but for the first two fields. */
struct resources {
    struct budget *budget;
    uint64_t hash_key;
    uint64_t frame; /* counts the painter's frames */
    uint64_t last_path_serial;
    struct resource **buckets;
    size_t bucket_count, count;
    struct resource *retired; /* removed or replaced, but still used by this frame */
};

void resources_finish(struct resources *resources);
void resources_end_frame(struct resources *resources);

/* Looks one up for drawing. The result stays valid and unchanged until the frame ends. */
const struct resource *resources_use(struct resources *resources, enum resource_kind kind,
                                     uint32_t id, struct fault *fault);

/* An unknown id is ignored. */
void resources_remove(struct resources *resources, enum resource_kind kind, uint32_t id);

/* The calls that make a resource free the one with its id first, so both need not fit at once. If
 * there is then no memory for the new one, the id is left unused. */
bool resources_create_image(struct resources *resources, uint32_t id, int32_t width, int32_t height,
                            enum image_format format, struct fault *fault);

/* Writes whole rows with no padding, from row y, to an image from resources_create_image. An image
 * of over 8 MiB cannot be written in part once this frame has drawn it. */
bool resources_write_image(struct resources *resources, uint32_t id, int32_t y,
                           const uint8_t *bytes, size_t size, struct fault *fault);

/* Maps a memfd that is sealed against shrinking and growing, and charges for all of it.
 * `layout->pixels` is unused. The caller keeps the descriptor. */
bool resources_share_image(struct resources *resources, uint32_t id, const struct image *layout,
                           int fd, struct fault *fault);
bool resources_create_mask(struct resources *resources, uint32_t id, const struct mask *mask,
                           struct fault *fault);
bool resources_create_path(struct resources *resources, uint32_t id, const struct path *path,
                           struct fault *fault);
