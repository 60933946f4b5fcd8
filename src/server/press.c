#include "server/press.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* In pixels. A finger wobbles during a tap, and a button may shift a little to look pressed. */
enum {
    FINGER_SLOP = 16,
    TAG_SLOP = 8,
};

struct press *press_find(struct press presses[PRESSES_MAX], uint32_t id)
{
    for (int i = 0; i < PRESSES_MAX; i++)
        if (presses[i].buttons > 0 && presses[i].id == id)
            return &presses[i];
    return NULL;
}

bool press_any(const struct press presses[PRESSES_MAX])
{
    for (int i = 0; i < PRESSES_MAX; i++)
        if (presses[i].buttons > 0)
            return true;
    return false;
}

struct press *press_begin(struct press presses[PRESSES_MAX], const struct scene *scene,
                          const struct input_pointer *event, const char *layer, const char *tag)
{
    struct press *press = presses;
    while (press->buttons > 0)
        if (++press == presses + PRESSES_MAX)
            return NULL;
    *press = (struct press){.id = event->id, .start = {event->x, event->y}};
    (void)snprintf(press->layer, sizeof press->layer, "%s", layer);
    (void)snprintf(press->tag, sizeof press->tag, "%s", tag);
    press->tag_span = scene_tag_span(scene, layer, tag, press->start);
    return press;
}

/* Compares centres and not edges: a row that scrolls out of its layer keeps one edge in place, and
 * a button that swells when pressed moves all four. */
static bool tag_has_moved(const struct press *press, const struct scene *scene)
{
    struct box then = press->tag_span;
    struct box now = scene_tag_span(scene, press->layer, press->tag, press->start);
    return box_is_empty(now) || abs(now.x0 + now.x1 - then.x0 - then.x1) > 2 * TAG_SLOP ||
           abs(now.y0 + now.y1 - then.y0 - then.y1) > 2 * TAG_SLOP;
}

void press_update(struct press *press, const struct scene *scene, const struct input_pointer *event)
{
    struct box layer = scene_tag_span(scene, press->layer, "", (struct point){event->x, event->y});
    if (!box_is_empty(layer))
        press->layer_origin = (struct point){layer.x0, layer.y0};
    press->x = event->x;
    press->y = event->y;

    uint32_t distance =
        (uint32_t)lround(hypot(event->x - press->start.x, event->y - press->start.y));
    if (distance > press->distance)
        press->distance = distance;
    if (press->distance > FINGER_SLOP && !press->dragged)
        press->dragged = tag_has_moved(press, scene);

    if (event->action == INPUT_DOWN)
        press->buttons++;
    else if (event->action == INPUT_UP || event->action == INPUT_CANCEL)
        press->buttons--;
}
