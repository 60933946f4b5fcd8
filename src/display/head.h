/* A head is one output's place in the display. It lasts while devices come and go, and has the
 * output's settings, viewport, presenter and backlight. */
#pragma once

#include "display/backlight.h"
#include "display/output_manager.h"
#include "display/viewport.h"

struct head;

/* How a head reaches the display. */
struct head_owner {
    struct loop *loop;
    struct session *session;
    const struct display_listener *screen;
    /* The head's `panel` has changed. With `urgent`, the screen's size may have to follow. */
    void (*changed)(void *data, bool urgent);
    void (*frame_starts)(void *data, const struct head *head, uint64_t time);
    void (*shown)(void *data, uint64_t time);
    void *data;
};

struct head {
    const struct head_owner *owner;
    struct display_config config;
    struct viewport viewport;
    struct display_info panel;
    char device[OUTPUT_PATH_MAX], connector[32]; /* copies for `panel`, which outlives outputs */
    bool has_backlight;                          /* false if that is another head's */
    struct backlight backlight;
    int wanted_brightness; /* the last percentage that a client set, or 100 */
    bool backlight_stale;  /* it has not been brought up to date since the output changed */
    bool backlight_warned;
    struct display_listener listener; /* the presenter's, in the panel's coordinates */
    struct output_manager manager;    /* unused with the virtual display */
    struct presenter presenter;
};

/* The head starts as zeros. `name` is NULL if no output was configured. This opens nothing. */
void head_init(struct head *head, const struct head_owner *owner,
               const struct display_config *config, const char *name, bool has_backlight);

/* Fails only for the virtual display, for lack of memory. A real device is waited for. */
bool head_start(struct head *head, struct fault *fault);

/* Call after session_finish. */
void head_finish(struct head *head);

/* Repaints the panel if the viewport is another. */
void head_set_viewport(struct head *head, const struct viewport *viewport);

/* These take the screen's coordinates. */
void head_add_damage(struct head *head, struct box box);
void head_add_tiles(struct head *head, const struct damage *damage, struct point origin);

bool head_set_power(struct head *head, bool on, struct fault *fault);
bool head_set_brightness(struct head *head, int percent, struct fault *fault);
