/* Chooses which view of a file to decode, so that memory follows the size on the screen and yet an
 * image that zooms or pans is not decoded again for every frame.
 *
 * A file is first decoded to the exact view: the part that is drawn, at its size on the screen. A
 * later draw may use any view that has its part with enough pixels. If none does but one comes
 * close, the image is probably moving, and a roomy view is decoded, which serves for a while. */
#pragma once

#include "image/placement.h"

/* What one drawing needs of its file. */
struct sizing {
    const struct image_header *header;
    uint64_t memory_limit;
    struct area crop;
    bool keeps_pixels;    /* only the file's own pixels will do, not an average of them */
    double width, height; /* the fewest pixels across the crop that look right */
    struct view exact;
};

void sizing_init(struct sizing *sizing, const struct image_header *header,
                 const struct placement *placement, const struct state *state,
                 uint64_t memory_limit);

/* Whether drawing from this view looks right, and does not cost far too much. */
bool sizing_accepts(const struct sizing *sizing, const struct view *view);

/* Whether this view has about the right scale, wherever in the image it is. */
bool sizing_is_near(const struct sizing *sizing, const struct view *view);

struct view sizing_roomy_view(const struct sizing *sizing);

/* The crop in the pixels of an accepted view. It is rounded inwards, so that nothing from outside
 * the crop shows. */
struct area sizing_crop_in(const struct sizing *sizing, const struct view *view);

bool view_equal(const struct view *a, const struct view *b);
