/* A painter's drawing state. A change drops the copy that record.c has made for earlier ops. */
#include "raster/color.h"
#include "scene/record/painter_private.h"

#include <string.h>

void painter_set_mark(struct painter *painter, uint32_t mark)
{
    painter->mark = mark;
}

void painter_set_color(struct painter *painter, uint32_t straight)
{
    painter->color = straight >> 24 == 255 ? straight : color_premultiply(straight);
    if (painter->gradient.stop_count) {
        painter->gradient.stop_count = 0;
        painter->state = NULL;
        painter->recorded.shader = NULL;
    }
}

bool painter_set_gradient(struct painter *painter, const struct gradient_spec *spec,
                          struct fault *fault)
{
    if (spec->stop_count < 1 || spec->stop_count > PAINTER_STOPS_MAX)
        return fault_set(fault, FAULT_INVALID, "a gradient has 1 to %d stops, not %u",
                         PAINTER_STOPS_MAX, spec->stop_count);
    painter->gradient = *spec;
    painter->gradient.stops =
        memcpy(painter->stops, spec->stops, spec->stop_count * sizeof *spec->stops);
    painter->state = NULL;
    painter->recorded.shader = NULL;
    return true;
}

const struct style *painter_style(const struct painter *painter)
{
    return &painter->style;
}

bool painter_set_style(struct painter *painter, const struct style *style, struct fault *fault)
{
    if (style->dash_count > PAINTER_DASHES_MAX)
        return fault_set(fault, FAULT_LIMIT, "a dash pattern has at most %d lengths",
                         PAINTER_DASHES_MAX);
    if (style->dash_count)
        memmove(painter->dashes, style->dashes, style->dash_count * sizeof(double));
    painter->style = *style;
    painter->style.dashes = painter->dashes;
    style_update(&painter->style);
    painter->recorded.style = NULL;
    return true;
}

void painter_set_transform(struct painter *painter, const struct matrix *matrix)
{
    painter->style.matrix = *matrix;
    style_update(&painter->style);
    painter->recorded.style = NULL;
}

void painter_set_clip(struct painter *painter, const struct box *clip)
{
    struct box largest = box_at(0, 0, LAYER_SIDE_MAX, LAYER_SIDE_MAX);
    painter->clip_box = clip ? box_intersect(*clip, largest) : largest;
    painter->clip = clip_stack_cut(&painter->clips, painter->clip_box);
    painter->group.shadow = NULL;
}

/* A group's shadow lies under one clip and has one style, so after a change another begins. */
static void note_effects_changed(struct painter *painter)
{
    painter->has_effects =
        clip_stack_shape(&painter->clips) || painter->shadow.color || painter->group.open;
    painter->group.shadow = NULL;
}

void painter_set_shadow(struct painter *painter, struct point offset, double sigma,
                        uint32_t straight)
{
    struct shadow_style *shadow = &painter->shadow;
    shadow->color = offset.x || offset.y || sigma > 0 ? color_premultiply(straight) : 0;
    shadow->offset = offset;
    if (shadow->color && sigma != shadow->sigma) {
        shadow->sigma = sigma;
        shadow->blur = blur_plan(sigma);
    }
    note_effects_changed(painter);
}

void painter_set_group(struct painter *painter, const struct box *box)
{
    painter->group.open = box != NULL;
    if (box)
        painter->group.box = *box;
    note_effects_changed(painter);
}

static void note_clips_changed(struct painter *painter)
{
    painter->clip = clip_stack_cut(&painter->clips, painter->clip_box);
    note_effects_changed(painter);
    if (clip_stack_shape(&painter->clips) || painter->recorded.clip) {
        painter->state = NULL;
        painter->recorded.clip = NULL;
    }
}

bool painter_add_clip(struct painter *painter, const struct shape *shape, struct fault *fault)
{
    if (!clip_stack_push(&painter->clips, shape, &painter->style, painter->mark, fault))
        return false;
    note_clips_changed(painter);
    return true;
}

bool painter_keep_clips(struct painter *painter, uint32_t count, struct fault *fault)
{
    if (count > painter->clips.depth)
        return fault_set(fault, FAULT_INVALID, "only %u clips are in force, not %u",
                         painter->clips.depth, count);
    clip_stack_keep(&painter->clips, count);
    note_clips_changed(painter);
    return true;
}

/* Returns whether the name changed. */
static bool set_name(char to[SCENE_NAME_MAX + 1], const char *name)
{
    size_t length = strnlen(name, SCENE_NAME_MAX);
    if (to[length] == '\0' && memcmp(to, name, length) == 0)
        return false;
    memcpy(to, name, length);
    to[length] = '\0';
    return true;
}

void painter_set_tag(struct painter *painter, const char *name)
{
    if (set_name(painter->tag, name)) {
        painter->state = NULL;
        painter->recorded.tag = NULL;
    }
}

void painter_set_layer(struct painter *painter, const char *name)
{
    if (set_name(painter->layer, name)) {
        painter->state = NULL;
        painter->segment = NULL;
    }
}
