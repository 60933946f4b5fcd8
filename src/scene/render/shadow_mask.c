/* A shadow's casters are drawn on zeros, a strip of rows at a time. Their alpha is gathered in a
 * mask, which is then blurred. */
#include "scene/render/shadow_mask.h"

#include "scene/record/op.h"

#include <string.h>

/* A gradient that has moved with its caster. */
struct moved_shader {
    struct shader shader;
    const struct shader *original;
    struct point by;
};

/* A pen reaches only the pixels of the largest layer, so a caster beyond them is moved there. */
struct moved_caster {
    struct moved_caster *next;
    struct box bounds;
    struct op op;
    struct draw_state state;
    struct style style;
    struct placed_image image;
    struct moved_shader shader;
};

static void fetch_moved(const struct shader *shader, int32_t x, int32_t y, int32_t count,
                        uint32_t *out)
{
    const struct moved_shader *moved = (const struct moved_shader *)shader;
    moved->original->fetch(moved->original, x - moved->by.x, y - moved->by.y, count, out);
}

static struct point point_plus(struct point point, struct point by)
{
    return (struct point){point.x + by.x, point.y + by.y};
}

static void matrix_move(struct matrix *matrix, struct point by)
{
    matrix->x0 += by.x;
    matrix->y0 += by.y;
}

static struct placed_mask moved_mask(struct placed_mask placed, struct point by)
{
    return (struct placed_mask){placed.mask, placed.x + by.x, placed.y + by.y};
}

static bool move_masks(struct op *op, struct point by, struct arena *arena, struct fault *fault)
{
    struct placed_mask *list = arena_alloc(arena, op->masks.count * sizeof *list, fault);
    for (uint32_t i = 0; list && i < op->masks.count; i++)
        list[i] = moved_mask(op->masks.list[i], by);
    op->masks.list = list;
    return list != NULL;
}

/* Gives a workspace at least that much scratch memory, until the arena is reset. */
static bool lend_scratch(struct workspace *workspace, size_t bytes, struct arena *arena,
                         struct fault *fault)
{
    if (bytes <= workspace->scratch_size)
        return true;
    char *memory = arena_alloc(arena, bytes + 64, fault);
    if (!memory)
        return false;
    workspace->scratch = memory + (-(uintptr_t)memory & 63);
    workspace->scratch_size = bytes;
    return true;
}

static bool move_shape(struct moved_caster *moved, struct point by, const struct preparer *preparer,
                       struct fault *fault)
{
    struct prepared prepared;
    moved->style = *moved->state.style;
    moved->state.style = &moved->style;
    matrix_move(&moved->style.matrix, by);
    style_update(&moved->style);
    if (!shape_prepare(&moved->op.shape, &moved->style, moved->bounds, preparer->passing, &prepared,
                       fault))
        return false;
    moved->op.prepared = prepared.data;
    return lend_scratch(preparer->workspace, prepared.scratch, preparer->passing, fault);
}

/* `moved->bounds` are set already. */
static bool move_caster(struct moved_caster *moved, const struct op *original, struct point by,
                        const struct preparer *preparer, struct fault *fault)
{
    struct op *op = &moved->op;
    const struct shader *shader = original->state->shader;
    *op = *original;
    op->state = &moved->state;
    moved->state = (struct draw_state){.style = original->state->style};
    moved->shader = (struct moved_shader){{.fetch = fetch_moved}, shader, by};
    if (shader && shader->opaque)
        op->color = 0xffffffff;
    else if (shader)
        moved->state.shader = &moved->shader.shader;
    switch (op->kind) {
    case OP_SHAPE:
        return move_shape(moved, by, preparer, fault);
    case OP_MASKS:
        return move_masks(op, by, preparer->passing, fault);
    case OP_LINE:
        op->line.from = point_plus(op->line.from, by);
        op->line.to = point_plus(op->line.to, by);
        return true;
    case OP_ELLIPSE:
    case OP_FILLED_ELLIPSE:
        op->ellipse.centre = point_plus(op->ellipse.centre, by);
        return true;
    case OP_IMAGE:
        moved->image = *op->image;
        op->image = &moved->image;
        matrix_move(&moved->image.placement.matrix, by);
        return true;
    case OP_PATH_MASK:
        op->path_mask = moved_mask(op->path_mask, by);
        return true;
    default: /* a box is nothing but its bounds */
        return true;
    }
}

static void draw_strip(const struct moved_caster *casters, struct plane plane, struct box strip,
                       const struct preparer *preparer)
{
    struct pen pen = preparer_blank_pen(preparer, plane, strip);
    for (const struct moved_caster *moved = casters;
         moved && !render_is_cancelled(preparer->render); moved = moved->next) {
        pen.clip = box_intersect(moved->bounds, strip);
        pen.paint = (struct paint){.color = moved->op.color, .shader = moved->state.shader};
        if (!box_is_empty(pen.clip))
            op_draw(&moved->op, &pen);
    }
}

static void copy_alpha(uint8_t *restrict to, const uint32_t *restrict from, int32_t count)
{
    enum {
        BLOCK = 16 /* a loop of a fixed length is vectorised */
    };
    int32_t x = 0;
    for (; x + BLOCK <= count; x += BLOCK)
        for (int i = 0; i < BLOCK; i++)
            (to + x)[i] = (uint8_t)((from + x)[i] >> 24);
    for (; x < count; x++)
        to[x] = (uint8_t)(from[x] >> 24);
}

/* How far a range must move to lie within the largest layer. */
static int32_t move_to_fit(int32_t start, int32_t end)
{
    return start < 0 ? -start : min32(LAYER_SIDE_MAX - end, 0);
}

/* Stores the casters' alpha in a box of theirs that is no larger than the largest layer. `to` is
 * for its top left pixel. */
static bool draw_block(const struct shadow *shadow, struct box block, uint8_t *to,
                       const struct preparer *preparer, struct fault *fault)
{
    struct point by = {move_to_fit(block.x0, block.x1), move_to_fit(block.y0, block.y1)};
    struct moved_caster *casters = NULL, **last = &casters;
    for (const struct caster *caster = shadow->casters;
         caster && !render_is_cancelled(preparer->render); caster = caster->next) {
        struct box part = box_intersect(caster->bounds, block);
        if (box_is_empty(part))
            continue;
        struct moved_caster *moved = *last = arena_alloc(preparer->passing, sizeof *moved, fault);
        if (!moved)
            return false;
        last = &moved->next;
        *last = NULL;
        moved->bounds = box_shift(part, by.x, by.y);
        if (!move_caster(moved, &caster->op, by, preparer, fault))
            return false;
    }
    block = box_shift(block, by.x, by.y);
    int32_t width = block.x1 - block.x0, rows = strip_rows(block);
    for (int32_t top = block.y0; top < block.y1 && !render_is_cancelled(preparer->render);
         top += rows) {
        struct box strip = {block.x0, top, block.x1, min32(top + rows, block.y1)};
        struct plane plane = plane_over(preparer->strip, width, strip);
        draw_strip(casters, plane, strip, preparer);
        for (int32_t y = strip.y0; y < strip.y1; y++, to += shadow->mask.width)
            copy_alpha(to, plane_at(plane, strip.x0, y), width);
    }
    return true;
}

static bool draw_casters(const struct shadow *shadow, struct box window, uint8_t *coverage,
                         const struct preparer *preparer, struct fault *fault)
{
    struct box drawn = box_intersect(window, shadow->source);
    for (int32_t y = drawn.y0; y < drawn.y1; y += LAYER_SIDE_MAX) {
        for (int32_t x = drawn.x0; x < drawn.x1; x += LAYER_SIDE_MAX) {
            struct box block = box_intersect(box_at(x, y, LAYER_SIDE_MAX, LAYER_SIDE_MAX), drawn);
            uint8_t *to = coverage + (size_t)(y - window.y0) * shadow->mask.width + (x - window.x0);
            if (!draw_block(shadow, box_shift(block, -shadow->offset.x, -shadow->offset.y), to,
                            preparer, fault))
                return false;
        }
    }
    return true;
}

static bool make_mask(struct shadow *shadow, struct box window, struct preparer preparer,
                      struct fault *fault)
{
    struct workspace workspace = *preparer.workspace; /* a copy, which may be lent scratch memory */
    preparer.workspace = &workspace;
    int32_t width = window.x1 - window.x0, height = window.y1 - window.y0;
    uint8_t *coverage = arena_alloc(preparer.arena, (size_t)width * height, fault);
    if (!coverage || !lend_scratch(&workspace, blur_scratch_size(&shadow->blur, width, height),
                                   preparer.passing, fault))
        return false;
    shadow->mask = (struct mask){memset(coverage, 0, (size_t)width * height), width, height};
    shadow->mask_at = (struct point){window.x0, window.y0};
    if (!draw_casters(shadow, window, coverage, &preparer, fault))
        return false;
    struct blur_area area = {coverage, width, width, height, 1};
    for (enum blur_pass pass = BLUR_ROWS; pass <= BLUR_COLUMNS; pass++)
        for (int32_t strip = 0;
             strip < blur_strip_count(&area, pass) && !render_is_cancelled(preparer.render);
             strip++)
            blur_strip(&shadow->blur, &area, pass, strip, workspace.scratch,
                       preparer.render->renderer->simd);
    return true;
}

bool shadow_prepare(struct shadow *shadow, struct box visible, const struct preparer *preparer,
                    struct fault *fault)
{
    if (!shadow->is_box)
        return make_mask(shadow, shadow_window(shadow, visible), *preparer, fault);
    void *memory = arena_alloc(preparer->arena, box_shadow_size(&shadow->box), fault);
    if (memory)
        shadow->box_shadow = box_shadow_init(memory, &shadow->box);
    return memory != NULL;
}
