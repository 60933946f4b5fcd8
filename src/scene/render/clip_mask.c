/* Each of a clip's shapes is drawn in opaque white on zeros, a strip of rows at a time, so that a
 * pixel's alpha is its coverage. The strips are multiplied together, and the result is cut into
 * runs. The interior of a rounded box is neither drawn nor read. */
#include "scene/render/clip_mask.h"

#include "raster/color.h"
#include "scene/record/clip_stack.h"
#include "scene/render/runs.h"

#define INSIDE UINT32_C(0xffffffff)

enum {
    LEAST_RUN = 16, /* a shorter run inside or outside the clip counts as part of the rim */
    MOST_ROWS = 32, /* in a strip; a higher one would have less of a circle's interior */
};

struct builder {
    const struct preparer *preparer;
    const struct clip_shape *innermost;
    const void *prepared[CLIP_DEPTH_MAX]; /* for each shape, from the innermost */
    struct plane product, factor;
    struct fault *fault;
};

static void multiply(struct plane product, struct plane factor, struct box box)
{
    for (int32_t y = box.y0; y < box.y1; y++) {
        uint32_t *restrict to = plane_at(product, 0, y);
        const uint32_t *restrict by = plane_at(factor, 0, y);
        for (int32_t x = box.x0; x < box.x1; x++)
            to[x] = color_scale(to[x], by[x] >> 24);
    }
}

static void draw_coverage(const struct builder *builder, struct box box)
{
    if (box_is_empty(box))
        return;
    const void *const *prepared = builder->prepared;
    for (const struct clip_shape *clip = builder->innermost; clip; clip = clip->outer, prepared++) {
        bool first = clip == builder->innermost;
        if (!first && clip->is_upright &&
            box_covers(upright_box_interior(&clip->upright, box), box))
            continue;
        if (!first && render_is_cancelled(builder->preparer->render))
            return;
        struct pen pen =
            preparer_blank_pen(builder->preparer, first ? builder->product : builder->factor, box);
        shape_draw(&pen, &clip->shape, &clip->style, *prepared);
        if (!first)
            multiply(builder->product, builder->factor, box);
    }
}

/* Where the run that starts at x ends, if it is wholly inside or outside and long enough to be kept
 * as such. Otherwise x. */
static inline int32_t plain_run_end(const uint32_t *words, int32_t x, int32_t x1)
{
    if (words[x] != 0 && words[x] != INSIDE)
        return x;
    int32_t end = run_end(words, x, x1);
    return end - x >= LEAST_RUN || end == x1 ? end : x;
}

static int32_t rim_end(const uint32_t *words, int32_t x, int32_t x1)
{
    while (x < x1 && plain_run_end(words, x, x1) == x)
        x = run_end(words, x, x1);
    return x;
}

/* A row's gaps are added from left to right. */
struct row_builder {
    struct clip_row *row;
    const struct clip_gap **last;
};

static void widen(struct clip_row *row, int32_t x0, int32_t x1)
{
    row->x0 = min32(row->x0, x0);
    row->x1 = max32(row->x1, x1);
}

static bool add_gaps(const struct builder *builder, struct row_builder *to, const uint32_t *words,
                     int32_t x, int32_t x1)
{
    for (int32_t end; x < x1; x = end) {
        end = plain_run_end(words, x, x1);
        bool rim = end == x, outside = !rim && words[x] == 0;
        if (rim)
            end = rim_end(words, x, x1);
        if (!outside)
            widen(to->row, x, end);
        if (!rim && !outside)
            continue;
        int32_t count = rim ? end - x : 0;
        struct clip_gap *gap =
            arena_alloc(builder->preparer->arena, sizeof *gap + count, builder->fault);
        if (!gap)
            return false;
        *gap = (struct clip_gap){NULL, (int16_t)x, (int16_t)end, outside};
        for (int32_t i = 0; i < count; i++)
            gap->coverage[i] = (uint8_t)(words[x + i] >> 24);
        *to->last = gap;
        to->last = &gap->next;
    }
    return true;
}

static bool add_strip(struct builder *builder, struct box strip, struct clip_row *rows)
{
    uint32_t *memory = builder->preparer->strip;
    builder->product = plane_over(memory, strip.x1 - strip.x0, strip);
    builder->factor = plane_over(memory + STRIP_WORDS, strip.x1 - strip.x0, strip);
    struct box interior = clip_shape_interior(builder->innermost, strip);
    struct box left = strip, right = strip;
    left.x1 = box_is_empty(interior) ? strip.x1 : interior.x0;
    right.x0 = box_is_empty(interior) ? strip.x1 : interior.x1;
    draw_coverage(builder, left);
    draw_coverage(builder, right);
    for (int32_t y = strip.y0; y < strip.y1; y++, rows++) {
        *rows = (struct clip_row){NULL, left.x1, left.x1 < right.x0 ? right.x0 : strip.x0};
        struct row_builder to = {rows, &rows->gaps};
        const uint32_t *words = plane_at(builder->product, 0, y);
        if (!add_gaps(builder, &to, words, left.x0, left.x1) ||
            !add_gaps(builder, &to, words, right.x0, right.x1))
            return false;
    }
    return true;
}

bool clip_mask_prepare(struct clip_mask *mask, struct box bounds, const struct preparer *preparer,
                       struct refusal *refusal)
{
    struct box area = box_intersect(mask->area, bounds);
    if (box_is_empty(area))
        return true;
    struct builder builder = {preparer, mask->shape, .fault = &refusal->fault};
    const void **data = builder.prepared;
    for (const struct clip_shape *clip = mask->shape; clip; clip = clip->outer) {
        struct prepared prepared;
        refusal->mark = clip->mark;
        if (render_is_cancelled(preparer->render))
            return true;
        if (!shape_prepare(&clip->shape, &clip->style, area, preparer->passing, &prepared,
                           &refusal->fault))
            return false;
        *data++ = prepared.data;
    }
    refusal->mark = mask->shape->mark;
    struct clip_row *rows =
        arena_alloc(preparer->arena, (area.y1 - area.y0) * sizeof *rows, &refusal->fault);
    if (!rows)
        return false;
    mask->rows = rows;
    int32_t height = min32(strip_rows(area), MOST_ROWS);
    for (int32_t y = area.y0; y < area.y1 && !render_is_cancelled(preparer->render); y += height)
        if (!add_strip(&builder, (struct box){area.x0, y, area.x1, min32(y + height, area.y1)},
                       rows + (y - area.y0)))
            return false;
    return true;
}
