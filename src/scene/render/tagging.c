#include "scene/render/tagging.h"

#include "scene/record/op.h"
#include "scene/render/clipping.h"
#include "scene/render/runs.h"

#include <string.h>

static void count(struct tag_state *state, struct plane ids, struct box box, int32_t sign)
{
    box = box_intersect(box, state->extent);
    for (int32_t y = box.y0; y < box.y1; y++) {
        const uint32_t *row = plane_at(ids, 0, y);
        for (int32_t x = box.x0, end; x < box.x1; x = end) {
            end = run_end(row, x, box.x1);
            state->counts[row[x]] +=
                (uint32_t)(sign * (end - x)); /* the count of id 0 is never read */
        }
    }
}

static struct pen pen_for(const struct tagger *tagger, struct plane plane, struct box clip,
                          uint32_t id)
{
    return (struct pen){
        .pixels = plane.words,
        .stride = plane.stride,
        .clip = clip,
        .paint = {.color = id, .replace = true},
        .simd = tagger->renderer->simd,
        .workspace = &tagger->renderer->workspaces[0],
    };
}

static void draw_ids(const struct tagger *tagger, const struct op *op, const struct pen *pen)
{
    if (op->kind == OP_CLIPPED)
        clipping_draw(op, pen, true, tagger->renderer->strips[0]);
    else
        op_draw(op, pen);
}

struct pen tagging_begin(const struct tagger *tagger, const struct op *op, struct box box)
{
    count(tagger->state, tagger->ids, box, -1);
    return pen_for(tagger, tagger->ids, box, op->state->tag->id);
}

void tagging_end(const struct tagger *tagger, struct box box, struct box drawn)
{
    tagger->state->extent = box_union(tagger->state->extent, drawn);
    count(tagger->state, tagger->ids, box, 1);
}

static void clear(const struct tagger *tagger, struct box box)
{
    struct tag_state *state = tagger->state;
    count(state, tagger->ids, box, -1);
    plane_fill(tagger->ids, box_intersect(box, state->extent), 0);
    if (box_covers(box, state->extent))
        state->extent = (struct box){0};
}

static void clear_through_clip(const struct tagger *tagger, const struct op *op, struct box box)
{
    box = box_intersect(box, tagger->state->extent);
    count(tagger->state, tagger->ids, box, -1);
    struct pen pen = pen_for(tagger, tagger->ids, box, 0);
    draw_ids(tagger, op, &pen);
    count(tagger->state, tagger->ids, box, 1);
}

void tagging_copy(const struct tagger *tagger, const struct op *op, struct box box, uint32_t *saved)
{
    struct point by = op->by;
    struct box extent = tagger->state->extent;
    struct box arriving = box_intersect(box, box_shift(extent, by.x, by.y));
    box = box_union(arriving, box_intersect(box, extent));
    count(tagger->state, tagger->ids, box, -1);
    clipping_save(op->state->clip, tagger->ids, box, saved);
    plane_scroll(tagger->ids, box, by);
    clipping_restore(op->state->clip, tagger->ids, box, saved, true);
    tagging_end(tagger, box, arriving);
}

static void tally_row(struct tag_tally *tally, const uint32_t *row, int32_t x, int32_t x1)
{
    for (int32_t end; x < x1; x = end) {
        end = run_end(row, x, x1);
        if (row[x] == 0)
            continue;
        if (tally->under[row[x]] == 0)
            tally->seen[tally->seen_count++] = row[x];
        tally->under[row[x]] += end - x;
    }
}

/* To see what a rounded or transformed op covers, it is drawn into scratch memory in strips. */
static void tally_shape(const struct tagger *tagger, const struct op *op, struct box box)
{
    struct tag_tally *tally = &tagger->renderer->tally;
    int32_t width = box.x1 - box.x0, rows = TALLY_STRIP / width;
    for (int32_t top = box.y0; top < box.y1; top += rows) {
        struct box strip = {box.x0, top, box.x1, min32(top + rows, box.y1)};
        struct plane shape = plane_over(tally->strip, width, strip);
        plane_fill(shape, strip, 0);
        struct pen pen = pen_for(tagger, shape, strip, 1);
        draw_ids(tagger, op, &pen);
        for (int32_t y = strip.y0; y < strip.y1; y++) {
            const uint32_t *inside = plane_at(shape, 0, y);
            for (int32_t x = box.x0, end; x < box.x1; x = end) {
                end = run_end(inside, x, box.x1);
                if (inside[x])
                    tally_row(tally, plane_at(tagger->ids, 0, y), x, end);
            }
        }
    }
}

static void erase_uncounted(const struct tagger *tagger, struct box box)
{
    for (int32_t y = box.y0; y < box.y1; y++) {
        uint32_t *row = plane_at(tagger->ids, 0, y);
        for (int32_t x = box.x0, end; x < box.x1; x = end) {
            end = run_end(row, x, box.x1);
            if (row[x] && tagger->state->counts[row[x]] == 0)
                memset(row + x, 0, (end - x) * sizeof *row);
        }
    }
}

static void remove_covered(const struct tagger *tagger, const struct op *op, struct box box)
{
    struct tag_tally *tally = &tagger->renderer->tally;
    struct tag_state *state = tagger->state;
    box = box_intersect(box, state->extent);
    if (box_is_empty(box))
        return;
    for (; tally->cleared < state->capacity; tally->cleared++)
        tally->under[tally->cleared] = 0;
    tally->seen_count = 0;
    if (op->kind == OP_FILL)
        for (int32_t y = box.y0; y < box.y1; y++)
            tally_row(tally, plane_at(tagger->ids, 0, y), box.x0, box.x1);
    else
        tally_shape(tagger, op, box);

    bool any = false;
    for (uint32_t i = 0; i < tally->seen_count; i++) {
        uint32_t id = tally->seen[i];
        if (tally->under[id] == state->counts[id]) {
            state->counts[id] = 0;
            any = true;
        }
        tally->under[id] = 0;
    }
    if (any)
        erase_uncounted(tagger, box);
}

void tagging_apply(const struct tagger *tagger, const struct op *op, struct box box)
{
    if (op->kind == OP_CLEAR) {
        clear(tagger, box);
    } else if (op_drawn_kind(op) == OP_CLEAR) {
        clear_through_clip(tagger, op, box);
    } else if (op->state->tag) {
        struct pen pen = tagging_begin(tagger, op, box);
        draw_ids(tagger, op, &pen);
        tagging_end(tagger, box, box);
    } else if (op_covers_tags(op)) {
        remove_covered(tagger, op, box);
    }
}

void tagging_inherit(const struct tagger *tagger, struct plane before, struct box box)
{
    struct tag_state *state = tagger->state;
    count(state, before, state->extent, -1);
    state->extent = box_intersect(state->extent, box);
    plane_copy(tagger->ids, before, state->extent);
    count(state, tagger->ids, box, 1);
}
