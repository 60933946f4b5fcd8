#include "model.h"

#include "raster/color.h"
#include "unit.h"

#include <string.h>

const char *const model_names[MODEL_LAYERS] = {SCENE_BASE, "one", "two", "three", "four"};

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
        if (!model_holds(model_bounds(layer), i))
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
        model_paint(layer, command, workspace);
    else if (change->kind == LAYER_CREATE)
        create(model, layer, change->box, painter, user);
    else if (change->kind == LAYER_MOVE)
        layer->box = box_shift(model_bounds(layer), change->box.x0, change->box.y0);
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
