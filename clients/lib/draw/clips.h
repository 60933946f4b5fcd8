/* Shape clips. They lie in one array, in which the state and each saved state have a range. Since
 * states are restored in order, none of them needs what lies past the current one's range. */
#pragma once

#include "draw/path.h"
#include "rasterd.h"

struct clip_range {
    uint32_t first, end;
};

struct shape_clip {
    struct wire_transform transform;
    enum rd_fill_rule fill_rule;
    uint32_t mark;
    bool is_path;
    struct wire_clip_rect rect;
    struct path path; /* its memory stays for the next clip in this place */
};

/* Starts as zeros. */
struct shape_clips {
    struct shape_clip *items;
    size_t count, capacity; /* `count` of them are initialised */
    struct clip_range sent; /* those that the daemon is known to have */
};

/* Narrows the clip to a copy of the outline. */
void clips_add_path(rd_screen *screen, const struct path *outline);

void clips_finish(struct shape_clips *clips);
