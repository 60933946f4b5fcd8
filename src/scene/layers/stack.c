#include "scene/layers/stack.h"

#include "base/hash.h"

#include <string.h>

struct layer *layer_create(const struct stack *stack, const char *name, uid_t owner,
                           struct fault *fault)
{
    /* The number of layers is capped, so these few bytes need no budget. */
    struct layer *layer = budget_alloc(NULL, sizeof *layer, fault);
    if (!layer)
        return NULL;
    *layer = (struct layer){.owner = owner, .tags.key = stack->key};
    memcpy(layer->name, name, strlen(name) + 1);
    return layer;
}

struct creator **layer_find_creator(struct layer *layer, const struct account *account)
{
    struct creator **link = &layer->creators;
    while (*link && (*link)->account != account)
        link = &(*link)->next;
    return link;
}

bool layer_remove_creator(struct layer *layer, const struct account *account)
{
    struct creator **link = layer_find_creator(layer, account), *creator = *link;
    if (!creator)
        return false;
    *link = creator->next;
    budget_free(NULL, creator, sizeof *creator);
    return true;
}

void layer_destroy(struct layer *layer)
{
    if (!layer)
        return;
    while (layer->creators)
        layer_remove_creator(layer, layer->creators->account);
    tags_finish(&layer->tags);
    layer_buffer_destroy(layer->buffer);
    budget_free(NULL, layer, sizeof *layer);
}

struct layer_info layer_describe(const struct layer *layer)
{
    const struct layer_settings *settings = &layer->settings;
    struct box box = settings->box, window = settings_window(settings);
    unsigned room =
        (window.x1 < box.x1 ? SCENE_AXIS_X : 0) | (window.y1 < box.y1 ? SCENE_AXIS_Y : 0);
    return (struct layer_info){
        .name = layer->name,
        .box = box,
        .window = window,
        .scroll = settings_scroll(settings),
        .z = settings->z,
        .opacity = settings->opacity,
        .visible = settings->visible,
        .kept = settings->kept,
        .drag = settings->drag & room,
        .owner = layer->owner,
    };
}

struct layer_settings layer_final_settings(const struct layer *layer)
{
    struct layer_settings settings = layer->settings;
    for (int kind = 0; kind < LAYER_MOTIONS; kind++)
        if (layer->motions[kind].running)
            settings_set_value(&settings, kind, layer->motions[kind].to);
    return settings;
}

static size_t bucket_of(const struct stack *stack, const char *name)
{
    return hash_name(name, stack->key) % STACK_BUCKETS;
}

struct layer *stack_find(const struct stack *stack, const char *name, bool splash)
{
    struct layer *layer = stack->buckets[bucket_of(stack, name)];
    while (layer && (strcmp(layer->name, name) != 0 ||
                     (layer->splash != splash && layer != stack->layers[0])))
        layer = layer->next;
    return layer;
}

struct layer *stack_find_any(const struct stack *stack, const char *name)
{
    struct layer *layer = stack_find(stack, name, false);
    return layer ? layer : stack_find(stack, name, true);
}

bool stack_has_room(const struct stack *stack, uid_t user, int more, struct fault *fault)
{
    if (more <= 0 || stack->count + more <= SCENE_USER_LAYERS_MAX)
        return true;
    int owned = 0;
    for (size_t i = 1; i < stack->count; i++)
        owned += stack->layers[i]->owner == user;
    if (owned + more > SCENE_USER_LAYERS_MAX)
        return fault_set(fault, FAULT_LIMIT, "a user may have at most %d layers",
                         SCENE_USER_LAYERS_MAX);
    return stack->count + more <= SCENE_LAYERS_MAX ||
           fault_set(fault, FAULT_LIMIT, "the screen holds at most %d layers", SCENE_LAYERS_MAX);
}

void stack_add(struct stack *stack, struct layer *layer)
{
    struct layer **bucket = &stack->buckets[bucket_of(stack, layer->name)];
    layer->next = *bucket;
    *bucket = layer;
    stack->layers[stack->count++] = layer;
}

void stack_remove(struct stack *stack, struct layer *layer)
{
    struct layer **link = &stack->buckets[bucket_of(stack, layer->name)];
    while (*link != layer)
        link = &(*link)->next;
    *link = layer->next;

    size_t index = --stack->count;
    while (stack->layers[index] != layer)
        index--;
    for (; index < stack->count; index++)
        stack->layers[index] = stack->layers[index + 1];
}

static bool is_above(const struct layer *a, const struct layer *b)
{
    return a->settings.z != b->settings.z ? a->settings.z > b->settings.z : a->age > b->age;
}

/* An insertion sort, since nearly all layers are in order already. Base stays at the bottom. */
void stack_sort(struct stack *stack)
{
    for (size_t i = 2; i < stack->count; i++) {
        struct layer *layer = stack->layers[i];
        size_t place = i;
        for (; place > 1 && is_above(stack->layers[place - 1], layer); place--)
            stack->layers[place] = stack->layers[place - 1];
        stack->layers[place] = layer;
    }
}
