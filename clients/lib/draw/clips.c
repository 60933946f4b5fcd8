#include "draw/clips.h"

#include <stdlib.h>
#include <sys/param.h>

#include "draw/frame.h"
#include "util/array.h"

/* Returns the place for the next clip, which clips_accept then adds to the state. */
static struct shape_clip *clips_next(rd_screen *screen, const char *command)
{
    struct shape_clips *clips = &screen->clips;
    const struct state *state = &screen->state;
    uint32_t index = state->clips.end;
    if (index - state->clips.first == WIRE_CLIPS_MAX) {
        frame_fail(screen, RD_ERROR_LIMIT,
                   "%s: clips nest at most %d deep (each lasts until restore or clip off)", command,
                   WIRE_CLIPS_MAX);
        return NULL;
    }
    if (index == clips->count) {
        if (!array_reserve(&clips->items, &clips->capacity, index + 1, sizeof *clips->items)) {
            frame_overflow(screen, WIRE_PUT_NO_MEMORY);
            return NULL;
        }
        clips->items[clips->count++] = (struct shape_clip){0};
    }
    clips->sent.end = MIN(clips->sent.end, index);
    path_clear(&clips->items[index].path);
    return &clips->items[index];
}

static void clips_accept(rd_screen *screen, bool is_path)
{
    struct state *state = &screen->state;
    struct shape_clip *clip = &screen->clips.items[state->clips.end++];
    clip->transform = state->transform;
    clip->fill_rule = state->fill_rule;
    clip->mark = screen->mark;
    clip->is_path = is_path;
    screen->pending |= STATE_SHAPE_CLIPS;
}

void rd_clip_rect(rd_screen *screen, int x, int y, int width, int height, int radius)
{
    if (!state_check_box(screen, "clip-rect", x, y, width, height) ||
        !frame_check_range(screen, "clip-rect", "radius", radius, 0, WIRE_RADIUS_MAX))
        return;
    struct shape_clip *clip = clips_next(screen, "clip-rect");
    if (!clip)
        return;
    clip->rect = (struct wire_clip_rect){x, y, width, height, radius};
    clips_accept(screen, false);
}

void rd_clip_path(rd_screen *screen, const char *data)
{
    if (screen && !data)
        frame_fail(screen, RD_ERROR_INVALID, "clip-path: the path is NULL");
    struct shape_clip *clip = screen && data ? clips_next(screen, "clip-path") : NULL;
    struct failure failure;
    if (clip &&
        (path_parse(&clip->path, data, &failure) || frame_fail_with(screen, "clip-path", &failure)))
        clips_accept(screen, true);
}

void clips_add_path(rd_screen *screen, const struct path *outline)
{
    struct shape_clip *clip = clips_next(screen, "clip-path");
    if (clip && (path_copy(&clip->path, outline) || frame_overflow(screen, WIRE_PUT_NO_MEMORY)))
        clips_accept(screen, true);
}

void rd_clip_off(rd_screen *screen)
{
    if (!screen)
        return;
    struct state *state = &screen->state;
    uint32_t end = screen->saved_count ? screen->saved[screen->saved_count - 1].clips.end : 0;
    screen->pending |= STATE_CLIP | (state->clips.end > state->clips.first ? STATE_SHAPE_CLIPS : 0);
    state->clipped = false;
    state->clips = (struct clip_range){end, end};
}

void clips_finish(struct shape_clips *clips)
{
    for (size_t i = 0; i < clips->count; i++)
        path_finish(&clips->items[i].path);
    free(clips->items);
}
