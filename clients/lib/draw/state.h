/* The drawing state. The library holds all of it, and sends a change to the daemon just before the
 * next command. So it can be saved, restored, and sent again to a new daemon. */
#pragma once

#include "draw/clips.h"
#include "rasterd.h"
#include "wire.h"

/* The parts that the daemon holds a copy of, as bits of rd_screen.pending. */
enum state_part {
    STATE_MARK = 1 << 0,
    STATE_PAINT = 1 << 1,
    STATE_SHAPE_CLIPS = 1 << 2,
    STATE_TRANSFORM = 1 << 3,
    STATE_CLIP = 1 << 4,
    STATE_FILL_RULE = 1 << 5,
    STATE_ANTIALIAS = 1 << 6,
    STATE_STROKE = 1 << 7,
    STATE_DASH = 1 << 8,
    STATE_TAG = 1 << 9,
    STATE_LAYER = 1 << 10,
    STATE_SHADOW = 1 << 11,
    STATE_ALL = (1 << 12) - 1,
};

enum paint_kind {
    PAINT_COLOR,
    PAINT_LINEAR,
    PAINT_RADIAL,
    PAINT_CONIC
};

struct paint {
    enum paint_kind kind;
    uint32_t color;
    struct wire_vector from, to; /* to.x is a radial gradient's radius, or a conic one's degrees */
    struct wire_transform transform;
    uint32_t stop_count;
    struct wire_stop stops[WIRE_STOPS_MAX];
};

struct dashes {
    double offset;
    uint32_t count;
    double lengths[WIRE_DASHES_MAX];
};

enum {
    FONT_SETTINGS_MAX = 32,
    LANGUAGE_SIZE = 36
};

/* OpenType features, or the axes of a variable font. */
struct font_settings {
    uint32_t count;
    struct font_setting {
        uint32_t tag;
        float value;
    } items[FONT_SETTINGS_MAX];
};

struct text_style {
    struct font_settings features, axes;
    char language[LANGUAGE_SIZE]; /* a BCP 47 tag in lower case, or "" for the locale's */
    enum rd_text_rendering rendering;
};

struct state {
    struct wire_transform transform;
    struct wire_stroke stroke;
    struct wire_clip clip;
    struct clip_range clips;
    struct wire_shadow shadow; /* zeros for none */
    bool clipped, antialias, image_smooth;
    uint8_t image_opacity;
    enum rd_fill_rule fill_rule;
    struct font *font; /* NULL for the default */
    double font_size;
    struct text_style text;
    enum rd_align align;
    enum rd_valign valign;
    char tag[WIRE_NAME_MAX + 1], layer[WIRE_NAME_MAX + 1];
    /* These two come last, because rd_save copies only their used parts. */
    struct dashes dashes;
    struct paint paint;
};

void state_init(struct state *state);

/* Checks an argument that is an enum. If it is bad, the frame is refused. */
bool state_check_choice(rd_screen *screen, const char *command, unsigned value, unsigned last);

/* The same for the numbers of a box. */
bool state_check_box(rd_screen *screen, const char *command, int x, int y, int width, int height);

struct saved_clip {
    struct wire_clip clip;
    bool clipped;
    bool grouped; /* the box is a shadow group's, and the clip has not changed */
};

/* Narrows the clip to a box of the layer for a few commands. Give the result to state_restore_clip
 * after them. The box does not cut their shadow. */
struct saved_clip state_narrow_clip(rd_screen *screen, struct wire_clip box);
void state_restore_clip(rd_screen *screen, struct saved_clip saved);

/* Queues the pending parts. False when out of memory. */
bool state_queue_changes(rd_screen *screen);

static inline uint32_t state_pack_color(rd_rgba color)
{
    return (uint32_t)color.a << 24 | (uint32_t)color.r << 16 | (uint32_t)color.g << 8 | color.b;
}
