#include "raster/smooth/corners.h"

#include <string.h>

#include "raster/paint/mask.h"
#include "raster/smooth/sweep.h"
#include "raster/smooth/vec.h"
#include "raster/span/span.h"

/* Works out the coverage of a box that is nothing but its four corners. */
static void corners_fill(struct corner_mask *mask, const struct workspace *workspace,
                         const struct round_box *rounds, int count, int32_t side)
{
    struct strip strip = {
        .box = {0, 0, side, side},
        .cells = workspace->cells,
        .marks = (uint8_t *)(workspace->cells + SWEEP_CELLS),
        .stride = (side + CELLS_OVERRUN + CELLS_BLOCK - 1) & -CELLS_BLOCK,
    };
    for (int i = 0; i < count; i++) {
        struct round_box round = rounds[i];
        round.box = strip.box;
        cells_add_round_box(&strip, &round, i ? -1 : 1);
    }
    for (int32_t y = 0; y < side; y++) {
        uint32_t sum = 0;
        for (int32_t x = 0; x < side; x++) {
            sum += (uint32_t)strip.cells[y * strip.stride + x];
            mask->coverage[y * side + x] = (uint8_t)sweep_coverage(sum, 0);
        }
    }
    memset(strip.cells, 0, side * strip.stride * sizeof *strip.cells);
    memset(strip.marks, 0, side * strip.stride / CELLS_BLOCK);
}

/* A circular corner's inner radius follows from its outer one and the border's width. */
static const uint8_t *corners_get(struct workspace *workspace, const struct round_box *rounds,
                                  int count, int32_t side)
{
    double radius = rounds[0].rx, border = rounds[count - 1].inset;
    struct corner_masks *kept = workspace->corners;
    for (int i = 0; i < CORNER_MASKS; i++)
        if (kept->masks[i].radius == radius && kept->masks[i].border == border)
            return kept->masks[i].coverage;
    struct corner_mask *mask = &kept->masks[kept->next++ % CORNER_MASKS];
    mask->radius = radius;
    mask->border = border;
    corners_fill(mask, workspace, rounds, count, side);
    return mask->coverage;
}

static void paint_box(const struct pen *pen, struct box box)
{
    box = box_intersect(box, pen->clip);
    pen_mark(pen, box);
    span_paint_box(pen, box);
}

bool corners_draw(const struct pen *pen, const struct round_box *rounds, int count)
{
    struct box box = rounds[0].box;
    double radius = rounds[0].rx, inset = rounds[count - 1].inset;
    if (rounds[0].inset != 0 || radius != rounds[0].ry || radius == 0 ||
        greater(radius, inset) > CORNER_SIDE || inset != (int32_t)inset ||
        (count == 2 && inset == 0))
        return false;
    int32_t border = (int32_t)inset, corner = max32((int32_t)ceil(radius), border);
    struct box in = {box.x0 + corner, box.y0 + corner, box.x1 - corner, box.y1 - corner};
    /* With less than this in view, making a mask could take far longer than shape_cost allows. */
    struct box seen = box_intersect(box, pen->clip);
    if (seen.x1 - seen.x0 < 2 * corner || seen.y1 - seen.y0 < 2 * corner)
        return false;

    struct mask mask = {corners_get(pen->workspace, rounds, count, 2 * corner), 2 * corner,
                        2 * corner};
    for (int i = 0; i < 4; i++) {
        int32_t right = i & 1, lower = i >> 1;
        struct point at = {right ? in.x1 : box.x0, lower ? in.y1 : box.y0};
        struct pen part = *pen;
        part.clip = box_intersect(box_at(at.x, at.y, corner, corner), pen->clip);
        pen_mark(pen, part.clip);
        mask_draw(&part, &mask, at.x - right * corner, at.y - lower * corner);
    }
    int32_t thickness = count == 2 ? border : corner;
    paint_box(pen, (struct box){in.x0, box.y0, in.x1, box.y0 + thickness});
    paint_box(pen, (struct box){in.x0, box.y1 - thickness, in.x1, box.y1});
    paint_box(pen, (struct box){box.x0, in.y0, count == 2 ? box.x0 + border : box.x1, in.y1});
    paint_box(pen, (struct box){box.x1 - border, in.y0, box.x1, in.y1});
    return true;
}
