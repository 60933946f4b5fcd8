#include "model.h"

#include "raster/color.h"
#include "unit.h"

#include <math.h>
#include <string.h>

const char *const model_names[MODEL_LAYERS] = {SCENE_BASE, "one", "two", "three", "four"};

struct gradient_spec state_gradient(const struct state *state)
{
    return (struct gradient_spec){
        .to = {60, 45}, .matrix = MATRIX_IDENTITY, .stops = state->stops, .stop_count = 2};
}

void model_init(struct model *model, int32_t width, int32_t height)
{
    memset(model, 0, sizeof *model);
    struct model_layer *base = model->layers;
    base->exists = base->visible = base->kept = true;
    base->box = box_at(0, 0, width, height);
    base->opacity = 255;
    for (int i = 0; i < MODEL_PIXELS; i++)
        base->pixels[i] = 0xff000000;
}

static struct box bounds_of(const struct model_layer *layer)
{
    return box_shift(layer->box, -layer->box.x0, -layer->box.y0);
}

static bool holds(struct box box, int index)
{
    return box_holds(box, index % MODEL_WIDTH, index / MODEL_WIDTH);
}

static void draw_shape(struct pen pen, const struct command *command)
{
    struct arena arena = {0};
    struct prepared prepared;
    struct fault fault;
    const struct style *style = &command->state.style;
    assert_true(shape_prepare(&command->shape, style, pen.clip, &arena, &prepared, &fault));
    assert_true(workspace_reserve(pen.workspace, prepared.scratch, &fault));
    shape_draw(&pen, &command->shape, style, prepared.data);
    arena_finish(&arena);
}

static void draw_masks(struct pen pen, const struct command *command)
{
    struct mask mask = {(const uint8_t *)command->picture, PICTURE_SIDE, PICTURE_SIDE};
    struct box around = {0};
    for (int i = 0; i < 3; i++) {
        struct point at = command->points[i];
        around = box_union(around, box_at(at.x, at.y, PICTURE_SIDE, PICTURE_SIDE));
        if (!pen.paint.replace)
            mask_draw(&pen, &mask, at.x, at.y);
    }
    for (int i = 0; i < MODEL_PIXELS && pen.paint.replace; i++)
        if (holds(box_intersect(around, pen.clip), i))
            pen.pixels[i] = pen.paint.color;
}

static void draw(struct pen pen, const struct command *command)
{
    if (command->verb == DO_SHAPE) {
        draw_shape(pen, command);
    } else if (command->verb == DO_MASKS) {
        draw_masks(pen, command);
    } else {
        struct image image = {(const uint8_t *)command->picture, PICTURE_SIDE * sizeof(uint32_t),
                              PICTURE_SIDE, PICTURE_SIDE, command->format};
        struct image_placement placement = command->placement;
        placement.matrix = command->state.style.matrix;
        image_draw(&pen, &image, &placement);
    }
}

static void remove_covered_tags(struct model_layer *layer, struct pen pen,
                                const struct command *command)
{
    static uint32_t covered[MODEL_PIXELS];
    pen.pixels = memset(covered, 0, sizeof covered);
    pen.paint = (struct paint){.color = 1, .replace = true};
    draw(pen, command);
    bool survives[MODEL_TAGS] = {0};
    for (int i = 0; i < MODEL_PIXELS; i++)
        survives[layer->tags[i]] |= !covered[i];
    for (int i = 0; i < MODEL_PIXELS; i++)
        if (!survives[layer->tags[i]])
            layer->tags[i] = 0;
}

static void copy(uint32_t *plane, struct box bounds, struct box clip, const struct command *command)
{
    static uint32_t before[MODEL_PIXELS];
    memcpy(before, plane, sizeof before);
    struct box source = box_intersect(command->box, bounds);
    for (int32_t y = source.y0; y < source.y1; y++) {
        for (int32_t x = source.x0; x < source.x1; x++) {
            int32_t to_x = x - command->box.x0 + command->points[0].x;
            int32_t to_y = y - command->box.y0 + command->points[0].y;
            if (box_holds(clip, to_x, to_y))
                plane[to_y * MODEL_WIDTH + to_x] = before[y * MODEL_WIDTH + x];
        }
    }
}

static void flood(const struct pen *pen, const struct pen *also, const struct command *command)
{
    struct flood moved = command->flood;
    struct vec seed = matrix_apply(&command->state.style.matrix,
                                   (struct vec){moved.seed.x + 0.5, moved.seed.y + 0.5});
    moved.seed = (struct point){(int32_t)floor(seed.x), (int32_t)floor(seed.y)};
    struct fault fault;
    assert_true(workspace_reserve(pen->workspace, flood_scratch(pen->clip), &fault));
    if (box_holds(pen->clip, moved.seed.x, moved.seed.y))
        flood_draw(pen, &moved, also);
}

static void paint(struct model_layer *layer, const struct command *command,
                  struct workspace *workspace)
{
    const struct state *state = &command->state;
    struct box clip = box_intersect(state->clip, bounds_of(layer));
    if (box_is_empty(clip))
        return;
    struct pen pen = {layer->pixels, MODEL_WIDTH,
                      clip,          {.color = color_premultiply(state->color)},
                      SIMD_NONE,     .workspace = workspace};
    struct pen tag_pen = pen;
    tag_pen.pixels = layer->tags;
    tag_pen.paint = (struct paint){.color = state->tag, .replace = true};
    struct gradient_spec spec = state_gradient(state);
    void *gradient = test_malloc(gradient_size(&spec));
    if (state->shaded)
        pen.paint.shader = gradient_init(gradient, &spec, SIMD_NONE);
    bool opaque = pen.paint.shader ? pen.paint.shader->opaque : state->color >> 24 == 255;

    if (command->verb == DO_CLEAR) {
        for (int i = 0; i < MODEL_PIXELS; i++) {
            if (holds(clip, i)) {
                layer->pixels[i] = pen.paint.color | (state->layer == 0 ? 0xff000000 : 0);
                layer->tags[i] = 0;
            }
        }
    } else if (command->verb == DO_COPY) {
        copy(layer->pixels, bounds_of(layer), clip, command);
        copy(layer->tags, bounds_of(layer), clip, command);
    } else if (command->verb == DO_FLOOD) {
        flood(&pen, state->tag ? &tag_pen : NULL, command);
    } else {
        draw(pen, command);
        if (state->tag)
            draw(tag_pen, command);
        else if (command->verb == DO_IMAGE
                     ? command->format == IMAGE_XRGB && command->placement.opacity == 255
                     : command->verb == DO_SHAPE && command->shape.kind == SHAPE_RECT &&
                           command->shape.fill && opaque)
            remove_covered_tags(layer, pen, command);
    }
    test_free(gradient);
}

static void create(struct model *model, struct model_layer *layer, struct box box, int painter,
                   uid_t user)
{
    if (!layer->exists) {
        *layer = (struct model_layer){.exists = true, .visible = true, .z = 1, .opacity = 255};
        layer->box = model->layers[0].box;
        layer->age = ++model->last_age;
        layer->owner = user;
    }
    layer->creators |= 1U << painter;
    if (!box_is_empty(box))
        layer->box = box;
    for (int i = 0; i < MODEL_PIXELS; i++)
        if (!holds(bounds_of(layer), i))
            layer->pixels[i] = layer->tags[i] = 0;
}

static bool run(struct model *model, const struct command *command, int painter, uid_t user,
                struct workspace *workspace)
{
    int index = command->verb == DO_CHANGE ? command->changed : command->state.layer;
    struct model_layer *layer = &model->layers[index];
    const struct layer_change *change = &command->change;
    if (index > 0 && layer->exists && layer->owner != user)
        return false;
    if (!layer->exists && (command->verb != DO_CHANGE || change->kind != LAYER_CREATE))
        return false;
    if (command->verb != DO_CHANGE)
        paint(layer, command, workspace);
    else if (change->kind == LAYER_CREATE)
        create(model, layer, change->box, painter, user);
    else if (change->kind == LAYER_MOVE)
        layer->box = box_shift(bounds_of(layer), change->box.x0, change->box.y0);
    else if (change->kind == LAYER_Z)
        layer->z = change->value;
    else if (change->kind == LAYER_OPACITY)
        layer->opacity = change->value;
    else if (change->kind == LAYER_VISIBLE)
        layer->visible = change->value;
    else if (change->kind == LAYER_REMOVE)
        layer->exists = false;
    else if (layer->kept != change->value) {
        layer->kept = change->value;
        if (!layer->kept)
            layer->creators |= 1U << painter;
    }
    return true;
}

int model_commit(struct model *model, const struct command *commands, int count, int painter,
                 uid_t user, struct workspace *workspace)
{
    static struct model next;
    next = *model;
    for (int i = 0; i < count; i++)
        if (!run(&next, &commands[i], painter, user, workspace))
            return i;
    *model = next;
    return -1;
}

void model_leave(struct model *model, int painter)
{
    for (struct model_layer *layer = model->layers + 1; layer < model->layers + MODEL_LAYERS;
         layer++) {
        layer->creators &= ~(1U << painter);
        layer->exists &= layer->kept || layer->creators;
    }
}

int model_order(const struct model *model, int order[MODEL_LAYERS])
{
    int count = 1;
    order[0] = 0;
    for (int i = 1; i < MODEL_LAYERS; i++) {
        const struct model_layer *layer = &model->layers[i], *other = &model->layers[1];
        int place = 1;
        for (; other < model->layers + MODEL_LAYERS; other++)
            place += other->exists &&
                     (other->z < layer->z || (other->z == layer->z && other->age < layer->age));
        if (layer->exists) {
            order[place] = i;
            count++;
        }
    }
    return count;
}

static int index_of(const struct model_layer *layer, int32_t x, int32_t y)
{
    return (y - layer->box.y0) * MODEL_WIDTH + x - layer->box.x0;
}

void model_compose(const struct model *model, uint32_t *screen)
{
    int order[MODEL_LAYERS], count = model_order(model, order);
    struct box whole = model->layers[0].box;
    memset(screen, 0, box_area(whole) * sizeof *screen);
    for (int i = 0; i < count; i++) {
        const struct model_layer *layer = &model->layers[order[i]];
        struct box box = box_intersect(whole, layer->box);
        for (int32_t y = box.y0; y < box.y1 && layer->visible; y++) {
            for (int32_t x = box.x0; x < box.x1; x++) {
                uint32_t pixel = color_scale(layer->pixels[index_of(layer, x, y)], layer->opacity);
                screen[y * whole.x1 + x] = color_over(pixel, screen[y * whole.x1 + x]);
            }
        }
    }
}

int model_hit(const struct model *model, int32_t x, int32_t y, uint32_t *tag)
{
    int order[MODEL_LAYERS];
    for (int i = model_order(model, order) - 1;; i--) {
        const struct model_layer *layer = &model->layers[order[i]];
        if (!layer->visible || !box_holds(layer->box, x, y))
            continue;
        *tag = layer->tags[index_of(layer, x, y)];
        if (*tag || (layer->opacity && layer->pixels[index_of(layer, x, y)]))
            return order[i];
    }
}

uint64_t model_count_tags(const struct model *model)
{
    uint64_t count = 0;
    for (int i = 0; i < MODEL_LAYERS; i++) {
        bool seen[MODEL_TAGS] = {true};
        for (int p = 0; p < MODEL_PIXELS && model->layers[i].exists; p++) {
            count += !seen[model->layers[i].tags[p]];
            seen[model->layers[i].tags[p]] = true;
        }
    }
    return count;
}
