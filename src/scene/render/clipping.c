#include "scene/render/clipping.h"

#include "raster/color.h"
#include "scene/record/op.h"
#include "scene/render/clip_mask.h"

#include <string.h>

/* The part of a gap that lies in a box. */
struct piece {
    const struct clip_gap *gap;
    int32_t x, y, count;
};

/* Visits the pieces in a box, row by row. Its columns are those of the mask's rows. */
struct walk {
    const struct clip_mask *mask;
    struct box box;
    const struct clip_gap *gap;
    struct piece piece;
};

static inline struct walk walk_start(const struct clip_mask *mask, struct box box)
{
    bool any = mask && !box_is_empty(box);
    return (struct walk){
        mask, box_shift(box, any ? -mask->shift : 0, 0), NULL, {.y = (any ? box.y0 : box.y1) - 1}};
}

static inline uint32_t *walk_words(const struct walk *walk, struct plane plane)
{
    return plane_at(plane, walk->piece.x + walk->mask->shift, walk->piece.y);
}

static inline bool walk_next(struct walk *walk)
{
    for (;;) {
        const struct clip_gap *gap = walk->gap;
        if (!gap || gap->x0 >= walk->box.x1) {
            if (++walk->piece.y >= walk->box.y1)
                return false;
            walk->gap = clip_mask_row(walk->mask, walk->piece.y)->gaps;
            continue;
        }
        walk->gap = gap->next;
        if (gap->x1 > walk->box.x0) {
            int32_t x = max32(gap->x0, walk->box.x0);
            walk->piece = (struct piece){gap, x, walk->piece.y, min32(gap->x1, walk->box.x1) - x};
            return true;
        }
    }
}

size_t clipping_count(const struct clip_mask *mask, struct box box)
{
    size_t count = 0;
    for (struct walk walk = walk_start(mask, box); walk_next(&walk);)
        count += walk.piece.count;
    return count;
}

void clipping_save(const struct clip_mask *mask, struct plane plane, struct box box,
                   uint32_t *saved)
{
    for (struct walk walk = walk_start(mask, box); walk_next(&walk); saved += walk.piece.count)
        memcpy(saved, walk_words(&walk, plane), walk.piece.count * sizeof *saved);
}

/* The two roundings never err the same way, so a pixel that the op has left alone keeps its value.
 */
static inline uint32_t mix(uint32_t drawn, uint32_t saved, uint32_t coverage)
{
    return color_scale(drawn, coverage) + color_scale(saved, 255 - coverage);
}

static inline void restore_piece(uint32_t *to, const uint32_t *saved, struct piece piece, bool ids)
{
    int32_t rim = piece.gap->rim_x0 - piece.x;
    int32_t start = min32(max32(rim, 0), piece.count);
    int32_t end = min32(max32(piece.gap->rim_x1 - piece.x, 0), piece.count);
    if (start > 0)
        memcpy(to, saved, start * sizeof *to);
    for (int32_t i = start; i < end; i++) {
        uint32_t coverage = piece.gap->coverage[i - rim];
        to[i] = !ids ? mix(to[i], saved[i], coverage) : coverage < 128 ? saved[i] : to[i];
    }
    if (end < piece.count)
        memcpy(to + end, saved + end, (piece.count - end) * sizeof *to);
}

void clipping_restore(const struct clip_mask *mask, struct plane plane, struct box box,
                      const uint32_t *saved, bool ids)
{
    for (struct walk walk = walk_start(mask, box); walk_next(&walk); saved += walk.piece.count)
        restore_piece(walk_words(&walk, plane), saved, walk.piece, ids);
}

void clipping_fill_outside(const struct clip_mask *mask, struct plane plane, struct box box,
                           uint32_t word)
{
    for (struct walk walk = walk_start(mask, box); walk_next(&walk);) {
        const struct clip_gap *gap = walk.piece.gap;
        for (int32_t x = walk.piece.x; x < walk.piece.x + walk.piece.count; x++)
            if (x < gap->rim_x0 || x >= gap->rim_x1 || gap->coverage[x - gap->rim_x0] == 0)
                walk_words(&walk, plane)[x - walk.piece.x] = word;
    }
}

/* Takes as many rows from `rest` as the memory for saving is sure to hold the gaps of. Returns the
 * part of them in which the clip lets anything through. */
static struct box take_strip(const struct clip_mask *mask, struct box *rest)
{
    struct box strip = {rest->x1, rest->y0, rest->x0, rest->y0};
    for (int32_t room = strip_rows(*rest); strip.y1 < rest->y1 && room > 0; strip.y1++) {
        const struct clip_row *row = clip_mask_row(mask, strip.y1);
        room -= row->gaps != NULL;
        strip.x0 = min32(strip.x0, row->x0 + mask->shift);
        strip.x1 = max32(strip.x1, row->x1 + mask->shift);
    }
    strip = box_intersect(strip, *rest);
    rest->y0 = strip.y1;
    return strip;
}

void clipping_draw(const struct op *op, const struct pen *pen, bool ids, uint32_t *saved)
{
    const struct clip_mask *mask = op->state->clip;
    const struct op inner = op_unclipped(op);
    const struct plane plane = {pen->pixels, pen->stride};
    struct pen part = *pen;
    for (struct box rest = pen->clip; !box_is_empty(rest);) {
        part.clip = take_strip(mask, &rest);
        if (box_is_empty(part.clip))
            continue;
        clipping_save(mask, plane, part.clip, saved);
        op_draw(&inner, &part);
        clipping_restore(mask, plane, part.clip, saved, ids);
    }
}
