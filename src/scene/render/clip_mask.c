/* Each of a clip's shapes is drawn in opaque white on zeros, a strip of rows at a time, so that a
 * pixel's alpha is its coverage. The strips are multiplied together, and the result is cut into
 * runs. The interior of a rounded box is neither drawn nor read. */
#include "scene/render/clip_mask.h"

#include "raster/color.h"
#include "scene/record/clip_stack.h"
#include "scene/render/runs.h"

#define INSIDE UINT32_C(0xffffffff)

enum {
    LEAST_RUN = 8,  /* a shorter run inside or outside the clip counts as part of the rim */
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

static inline int32_t skip(const uint32_t *words, int32_t x, int32_t x1, uint32_t word)
{
    return x < x1 && words[x] == word ? run_end(words, x, x1) : x;
}

/* Finds the gap that starts at x. Its rim ends at a long run inside or outside the clip. */
static inline struct clip_gap find_gap(const uint32_t *words, int32_t x, int32_t x1)
{
    int32_t rim = skip(words, x, x1, 0), end = rim, next = rim;
    while (next < x1 && next - end < LEAST_RUN) {
        for (end = next; end < x1 && words[end] != 0 && words[end] != INSIDE;)
            end++;
        next = end < x1 ? run_end(words, end, min32(end + LEAST_RUN, x1)) : x1;
    }
    return (struct clip_gap){NULL, (int16_t)x, (int16_t)rim, (int16_t)end,
                             (int16_t)skip(words, end, x1, 0)};
}

/* A row's gaps are added from left to right. */
struct row_builder {
    struct clip_row *row;
    const struct clip_gap **last;
};

static inline void widen(struct clip_row *row, int32_t x0, int32_t x1)
{
    if (x0 < x1)
        *row = (struct clip_row){row->gaps, min32(row->x0, x0), max32(row->x1, x1)};
}

static bool add_gaps(const struct builder *builder, struct row_builder *to, const uint32_t *words,
                     int32_t x, int32_t x1)
{
    for (;;) {
        int32_t start = skip(words, x, x1, INSIDE);
        widen(to->row, x, start);
        if (start == x1)
            return true;
        struct clip_gap found = find_gap(words, start, x1);
        int32_t count = found.rim_x1 - found.rim_x0;
        struct clip_gap *gap =
            arena_alloc(builder->preparer->arena, sizeof *gap + count, builder->fault);
        if (!gap)
            return false;
        *gap = found;
        for (int32_t i = 0; i < count; i++)
            gap->coverage[i] = (uint8_t)(words[found.rim_x0 + i] >> 24);
        widen(to->row, found.rim_x0, found.rim_x1);
        *to->last = gap;
        to->last = &gap->next;
        x = found.x1;
    }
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

/* Whether the mask is of one rounded box that has only been shifted. If so, `part` gets its area,
 * counted from that box's corner. */
static bool is_of_one_box(const struct clip_mask *mask, struct box bounds, struct box *part)
{
    const struct clip_shape *clip = mask->shape;
    struct box area = box_intersect(mask->area, bounds);
    if (clip->shape.kind != SHAPE_RECT || !clip->style.shifted_only ||
        !box_covers(clip_shape_interior(clip->outer, area), area))
        return false;
    *part = box_shift(area, -clip->shape.rect.x - clip->style.shift.x,
                      -clip->shape.rect.y - clip->style.shift.y);
    return true;
}

/* A list of avatars or of cards has the same clip in many places. */
static bool are_alike(const struct clip_mask *a, const struct clip_mask *b, struct box bounds)
{
    const struct shape *one = &a->shape->shape, *other = &b->shape->shape;
    struct box parts[2];
    return is_of_one_box(a, bounds, &parts[0]) && is_of_one_box(b, bounds, &parts[1]) &&
           box_covers(parts[0], parts[1]) && box_covers(parts[1], parts[0]) &&
           one->rect.width == other->rect.width && one->rect.height == other->rect.height &&
           one->rect.radius == other->rect.radius;
}

bool clip_mask_prepare(struct clip_mask *mask, const struct clip_mask *before, struct box bounds,
                       const struct preparer *preparer, struct refusal *refusal)
{
    struct box area = box_intersect(mask->area, bounds);
    if (box_is_empty(area))
        return true;
    if (before && are_alike(mask, before, bounds)) {
        mask->rows = before->rows;
        mask->shift = before->shift + mask->area.x0 - before->area.x0;
        return true;
    }
    mask->shift = 0;
    const uint32_t mark = mask->shape->mark;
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
    refusal->mark = mark;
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
