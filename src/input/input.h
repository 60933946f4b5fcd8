/* Finds evdev devices, follows hotplug, and reports their events in screen coordinates. */
#pragma once

#include <stddef.h>
#include <stdio.h>

#include "base/box.h"
#include "base/fault.h"
#include "base/loop.h"

enum input_action {
    INPUT_DOWN,
    INPUT_MOVE,
    INPUT_UP,
    INPUT_CANCEL,
    INPUT_WHEEL
};

enum input_source {
    INPUT_TOUCH,
    INPUT_MOUSE,  /* relative; wants a cursor */
    INPUT_TABLET, /* an absolute pointer */
};

/* Each INPUT_DOWN is followed by exactly one INPUT_UP or INPUT_CANCEL with its id and button. */
struct input_pointer {
    enum input_action action;
    enum input_source source;
    uint32_t id;     /* 0 for the pointer; for touches, the least number from 1 not in use */
    uint32_t button; /* 1 left or a touch, 2 middle, 3 right, and up; 0 for motion and the wheel */
    int32_t x, y;    /* on the screen */
    int32_t wheel_x, wheel_y; /* notches, rightwards and downwards */
    double raw_x, raw_y;      /* 0 to 1 along the device's axes, before calibration and rotation */
    uint64_t time;
    bool knob; /* an INPUT_MOUSE that only turns a wheel, and so wants no cursor */
    /* A pattern that names the device, valid during the listener's call. NULL if injected. */
    const char *device;
};

enum input_key_action {
    INPUT_KEY_DOWN,
    INPUT_KEY_REPEAT,
    INPUT_KEY_UP
};

enum {
    INPUT_SHIFT = 1 << 0,
    INPUT_CTRL = 1 << 1,
    INPUT_ALT = 1 << 2,
    INPUT_SUPER = 1 << 3,
    INPUT_CAPS_LOCK = 1 << 4,
    INPUT_NUM_LOCK = 1 << 5,
};

/* Each INPUT_KEY_DOWN is followed by exactly one INPUT_KEY_UP with its code. */
struct input_key {
    enum input_key_action action;
    uint32_t code; /* KEY_A and so on; 0 for an injected key that the layout lacks */
    uint32_t modifiers;
    char name[64]; /* the xkb keysym: "a", "Return" */
    char text[32]; /* UTF-8; empty for a release, a control key, or with Ctrl, Alt or Super */
    uint64_t time;
};

struct input_listener {
    void (*pointer)(void *data, const struct input_pointer *event);
    void (*key)(void *data, const struct input_key *event);
    void (*switch_console)(void *data, int number); /* Ctrl+Alt+Fn */
    void *data;
};

enum input_filter_mode {
    INPUT_FILTER_AUTO, /* for the screens that seem to be resistive */
    INPUT_FILTER_ON,
    INPUT_FILTER_OFF,
};

/* filter.h explains the three filters. A value of 0 turns one off. */
struct input_filter {
    enum input_filter_mode mode;
    int debounce_ms;
    int max_jump;     /* in percent of the axes' range */
    int min_pressure; /* in the device's units */
};

enum {
    INPUT_CALIBRATIONS = 32,
    INPUT_OUTPUTS = 8,
};

struct input_calibration {
    const char *pattern;
    double matrix[6];
};

/* Strings may be NULL, and outlive the input. A pattern is a glob on a device's name or path. */
struct input_config {
    bool devices;            /* false: open none, and serve injection alone */
    bool grab;               /* keep events from the console and from other readers */
    const char *const *only; /* if there are any, the devices to use */
    size_t only_count;
    const char *const *ignore;
    size_t ignore_count;
    /* For touch screens and absolute pointers, before rotation: x' = a x + b y + c and
     * y' = d x + e y + f, where 0 and 1 are the first and last pixels of the panel. */
    double calibration[6];
    bool has_calibration; /* it was given, and so takes the place of udev's */
    struct input_calibration device_calibrations[INPUT_CALIBRATIONS]; /* these come before both */
    size_t device_calibration_count;
    /* For each output that was configured, the pattern of its touch screen, or NULL. */
    const char *output_touch[INPUT_OUTPUTS];
    int output_count;
    struct input_filter filter;
    const char *layout, *variant, *options; /* xkb's */
    int repeat_delay_ms, repeat_rate;       /* a rate of 0 turns repeat off */
};

struct input;

/* Starts active. A build without the input feature opens no devices, and still serves injection. */
struct input *input_create(struct loop *loop, const struct input_config *config,
                           const struct input_listener *listener, struct fault *fault);
void input_destroy(struct input *input); /* does not call the listener */

/* Checks what can be checked without a device, such as the layout. */
bool input_check_config(const struct input_config *config, struct fault *fault);

/* Prints each device, with what this config would use it as or why it would be passed over. */
bool input_list(FILE *out, const struct input_config *config, struct fault *fault);

/* A panel, and the part of the screen on it. */
struct input_output {
    int32_t width, height; /* after the picture was turned clockwise by `rotate` degrees */
    int rotate;
    struct box view; /* the part of that which shows `box` */
    struct box box;  /* on the screen */
};

/* There is one output for each that was configured, or else just one. Call this before the
 * loop next runs. */
void input_set_screen(struct input *input, int32_t width, int32_t height,
                      const struct input_output *outputs);

/* How many touch screens are in use. */
int input_count_touch_screens(const struct input *input);

/* While inactive, all devices are closed. Going inactive ends every touch and key that is down. */
void input_set_active(struct input *input, bool active);

/* Presses or releases a key given as "a", "Return" or "ctrl+c". The listener hears of it before
 * this returns. */
bool input_inject_key(struct input *input, const char *name, bool down, struct fault *fault);

/* Presses and releases a key for each character of the UTF-8 text. If any character is refused,
 * nothing is typed. */
bool input_inject_text(struct input *input, const char *text, struct fault *fault);
