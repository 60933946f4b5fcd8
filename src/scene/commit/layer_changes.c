/* Part of transaction_check: works out what one change does to a layer's settings and motions. */
#include "scene/commit/transaction.h"

#include "base/clock.h"
#include "scene/layers/motion.h"

#include <string.h>

static const struct {
    enum layer_field field;
    const char *action; /* that base refuses */
} kinds[] = {
    [LAYER_CREATE] = {LAYER_FIELD_BOX, "moved or resized"},
    [LAYER_MOVE] = {LAYER_FIELD_BOX, "moved"},
    [LAYER_Z] = {LAYER_FIELD_Z, "raised or lowered"},
    [LAYER_OPACITY] = {LAYER_FIELD_OPACITY, "made translucent"},
    [LAYER_VISIBLE] = {LAYER_FIELD_VISIBLE, "hidden"},
    [LAYER_KEEP] = {LAYER_FIELD_KEPT, "tied to a client"},
    [LAYER_REMOVE] = {LAYER_FIELD_ALL, "removed"},
    [LAYER_SLIDE] = {LAYER_FIELD_BOX, "moved"},
    [LAYER_FADE] = {LAYER_FIELD_OPACITY, "faded"},
    [LAYER_WINDOW] = {LAYER_FIELD_WINDOW, "given a window"},
    [LAYER_SCROLL] = {LAYER_FIELD_SCROLL, "scrolled"},
    [LAYER_MARQUEE] = {LAYER_FIELD_MARQUEE, "scrolled"},
    [LAYER_DRAG] = {LAYER_FIELD_DRAG, "dragged"},
};

/* Whether a motion is changing the field, or will be after the frame so far. */
static bool is_moving(const struct layer_update *update, enum motion_kind kind)
{
    return update->motions[kind].running || (update->old && update->old->motions[kind].running);
}

bool layer_change_is_idle(const struct layer_update *update, const struct layer_change *change)
{
    const struct layer_settings *now = &update->settings;
    bool same_place = change->box.x0 == now->box.x0 && change->box.y0 == now->box.y0 &&
                      !is_moving(update, MOTION_SLIDE);
    switch (change->kind) {
    case LAYER_CREATE:
        return box_is_empty(change->box) ||
               (same_place && memcmp(&change->box, &now->box, sizeof now->box) == 0);
    case LAYER_MOVE:
        return same_place;
    case LAYER_Z:
        return change->value == now->z;
    case LAYER_OPACITY:
        return change->value == now->opacity && !is_moving(update, MOTION_FADE);
    case LAYER_VISIBLE:
        return (change->value != 0) == now->visible;
    case LAYER_KEEP:
        return (change->value != 0) == now->kept;
    case LAYER_WINDOW:
        return change->box.x1 == now->window.x && change->box.y1 == now->window.y;
    case LAYER_MARQUEE:
        return change->speed.x == now->marquee.x && change->speed.y == now->marquee.y;
    case LAYER_DRAG:
        return (unsigned)change->value == now->drag;
    default:
        return false;
    }
}

bool layer_change_check(const struct layer_update *update, const struct layer_change *change,
                        struct fault *fault)
{
    if (update->base)
        return fault_set(fault, FAULT_INVALID, "the base layer cannot be %s",
                         kinds[change->kind].action);
    struct point window = update->settings.window;
    bool scrolls = (change->kind == LAYER_SCROLL && (change->box.x0 || change->box.y0)) ||
                   (change->kind == LAYER_DRAG && change->value);
    if (scrolls && !window.x && !window.y)
        return fault_set(fault, FAULT_INVALID,
                         "layer \"%s\" has no window to scroll in: use layer-window first",
                         update->name);
    return true;
}

/* Setting a field drops the motion that the frame has asked for on it so far. */
static void set_fields(struct layer_update *update, unsigned fields)
{
    update->changed |= fields;
    for (int kind = 0; kind < LAYER_MOTIONS; kind++)
        if (fields & motion_field(kind))
            update->motions[kind].running = false;
}

/* With no time, the value is set as well, so that a later motion in the frame starts from it. */
static void ask_for_motion(struct layer_update *update, enum motion_kind kind, struct point to,
                           const struct layer_change *change)
{
    uint64_t duration = clock_duration(change->seconds);
    if (duration == 0) {
        set_fields(update, motion_field(kind));
        settings_set_value(&update->settings, kind, to);
    }
    if (duration == 0 && kind == MOTION_SCROLL)
        return;
    update->animated |= motion_field(kind);
    update->motions[kind] =
        (struct motion){.running = true, .to = to, .duration = duration, .easing = change->easing};
}

void layer_change_follow(struct layer_update *update, const struct layer_change *change)
{
    struct layer_settings *settings = &update->settings;
    struct point point = {change->box.x0, change->box.y0};
    switch (change->kind) {
    case LAYER_SLIDE:
        ask_for_motion(update, MOTION_SLIDE, point, change);
        return;
    case LAYER_FADE:
        ask_for_motion(update, MOTION_FADE, (struct point){change->value, 0}, change);
        return;
    case LAYER_SCROLL:
        settings->marquee = (struct scene_vector){0};
        update->changed |= LAYER_FIELD_MARQUEE;
        ask_for_motion(update, MOTION_SCROLL, point, change);
        return;
    case LAYER_MOVE:
        settings_set_value(settings, MOTION_SLIDE, point);
        break;
    case LAYER_Z:
        settings->z = change->value;
        break;
    case LAYER_OPACITY:
        settings->opacity = (uint8_t)change->value;
        break;
    case LAYER_VISIBLE:
        settings->visible = change->value != 0;
        break;
    case LAYER_KEEP:
        settings->kept = change->value != 0;
        break;
    case LAYER_WINDOW:
        settings->window = (struct point){change->box.x1, change->box.y1};
        break;
    case LAYER_MARQUEE:
        settings->marquee = change->speed;
        update->motions[MOTION_SCROLL].running = false;
        break;
    case LAYER_DRAG:
        settings->drag = (unsigned)change->value;
        break;
    case LAYER_CREATE:
    case LAYER_REMOVE:
        break;
    }
    set_fields(update, update->exists ? kinds[change->kind].field : LAYER_FIELD_ALL);
}
