#include "scene/render/clipping.h"

#include "raster/color.h"
#include "scene/record/op.h"
#include "scene/render/clip_mask.h"

#include <string.h>

/* The part of a gap that lies in a box. */
struct piece {
    int32_t x, y, count;
    const uint8_t *coverage; /* NULL outside the clip */
};

/* Visits the pieces in a box, row by row. */
struct walk {
    const struct clip_mask *mask;
    struct box box;
    const struct clip_gap *gap;
    struct piece piece;
};

static inline struct walk walk_start(const struct clip_mask *mask, struct box box)
{
    bool any = mask && !box_is_empty(box);
    return (struct walk){mask, box, NULL, {.y = (any ? box.y0 : box.y1) - 1}};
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
            walk->piece = (struct piece){x, walk->piece.y, min32(gap->x1, walk->box.x1) - x,
                                         gap->outside ? NULL : gap->coverage + (x - gap->x0)};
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
        memcpy(saved, plane_at(plane, walk.piece.x, walk.piece.y),
               walk.piece.count * sizeof *saved);
}

/* The two roundings never err the same way, so a pixel that the op has left alone keeps its value.
 */
static void mix(uint32_t *restrict to, const uint32_t *restrict saved, const struct piece *piece)
{
    const uint8_t *restrict coverage = piece->coverage;
    for (int32_t i = 0, count = piece->count; i < count; i++)
        to[i] = color_scale(to[i], coverage[i]) + color_scale(saved[i], 255 - coverage[i]);
}

static void choose(uint32_t *to, const uint32_t *saved, const struct piece *piece)
{
    for (int32_t i = 0; i < piece->count; i++)
        if (piece->coverage[i] < 128)
            to[i] = saved[i];
}

void clipping_restore(const struct clip_mask *mask, struct plane plane, struct box box,
                      const uint32_t *saved, bool ids)
{
    for (struct walk walk = walk_start(mask, box); walk_next(&walk); saved += walk.piece.count) {
        uint32_t *to = plane_at(plane, walk.piece.x, walk.piece.y);
        if (!walk.piece.coverage)
            memcpy(to, saved, walk.piece.count * sizeof *saved);
        else if (ids)
            choose(to, saved, &walk.piece);
        else
            mix(to, saved, &walk.piece);
    }
}

void clipping_fill_outside(const struct clip_mask *mask, struct plane plane, struct box box,
                           uint32_t word)
{
    for (struct walk walk = walk_start(mask, box); walk_next(&walk);) {
        uint32_t *to = plane_at(plane, walk.piece.x, walk.piece.y);
        for (int32_t i = 0; i < walk.piece.count; i++)
            if (!walk.piece.coverage || walk.piece.coverage[i] == 0)
                to[i] = word;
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
        strip.x0 = min32(strip.x0, row->x0);
        strip.x1 = max32(strip.x1, row->x1);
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
