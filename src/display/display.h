/* The screen, as the rest of the daemon sees it. Each of its outputs shows a rectangle of it on a
 * DRM connector, an fbdev framebuffer, plain memory, or nothing while no monitor is connected.
 *
 * The caller reports damage with display_show and gets a ticket, which is a frame sequence number.
 * When the device is ready for a frame, the display fetches the damaged pixels from its listener,
 * presents them, and reports the last ticket that has reached the screen. With several outputs,
 * each goes at its own pace, and the tickets are those of the fastest.
 *
 * All coordinates are those that clients use. The display applies the rotation itself. */
#pragma once

#include <stddef.h>
#include <stdio.h>

#include "base/damage.h"
#include "base/loop.h"
#include "base/plane.h"
#include "base/region.h"
#include "base/simd.h"

enum display_backend {
    DISPLAY_AUTO,
    DISPLAY_DRM,
    DISPLAY_FBDEV,
    DISPLAY_VIRTUAL
};

/* How the screen goes dark when it is turned off. */
enum display_blank_mode {
    DISPLAY_BLANK_POWER,     /* the output and the backlight are turned off */
    DISPLAY_BLANK_BACKLIGHT, /* only the backlight is, and the picture is black */
    DISPLAY_BLANK_BLACK      /* both stay on, and the picture is black */
};

/* Whether damaged pixels that came out as they were are left out of a frame. */
enum display_skip_mode {
    DISPLAY_SKIP_AUTO, /* if the device uploads its damage */
    DISPLAY_SKIP_ON,
    DISPLAY_SKIP_OFF
};

enum {
    DISPLAY_ROTATE_AUTO = -1,
    DISPLAY_OUTPUTS_MAX = 8,
    DISPLAY_NAME_MAX = 31, /* bytes in an output's name */
    DISPLAY_ALL = -1,      /* in place of an output's index */
};

/* One output's settings. Those that are NULL or 0 are the display's. */
struct output_config {
    const char *name; /* a connector, or a framebuffer such as "fb1" */
    bool has_place;   /* without `at`, it is to the right of the output before it */
    struct point at;
    struct point area; /* the size of its rectangle, or zeros for the panel's */
    int32_t margin;
    const char *device, *format, *backlight;
    int32_t mode_width, mode_height, mode_millihertz;
    int32_t width, height;
    bool has_rotate;
    int rotate;
};

/* The strings must outlive the display. A string that was not given is NULL, and a number is 0. */
struct display_config {
    enum display_backend backend;
    const char *device, *connector;
    const char *format;    /* "xrgb8888" and so on */
    const char *backlight; /* a name under /sys/class/backlight */
    const char *tty;       /* the console to take, "none", or NULL for the active one */
    int32_t mode_width, mode_height;
    int32_t mode_millihertz;
    int32_t width, height; /* the size of the virtual panel, before rotation */
    int rotate;            /* 0, 90, 180, 270 or DISPLAY_ROTATE_AUTO */
    bool dither;
    bool legacy;  /* no atomic mode setting */
    bool lock_vt; /* refuse to switch consoles */
    bool unpaced; /* show each frame at once, with no regard to the refresh rate */
    enum display_blank_mode blank_mode;
    enum display_skip_mode skip_unchanged;
    enum simd_tier simd;
    int output_count; /* with 0, the best output is found, and shows all of the screen */
    struct output_config outputs[DISPLAY_OUTPUTS_MAX];
};

enum {
    DISPLAY_SCRATCH = 32768,
    DISPLAY_LARGE_AREA = 1 << 18, /* in pixels: exceeds the L2 cache, and is worth using threads */
};

/* One item of work that may run on any thread. `scratch` is that thread's own buffer, with room
 * for DISPLAY_SCRATCH pixels. */
typedef void display_task(void *context, uint32_t item, uint32_t *scratch);

/* The display calls these from the event loop. Only `fetch` is also called from inside a display_
 * function, display_read, and from the threads of `parallel_for`. */
struct display_listener {
    /* Supplies the opaque 0x..RRGGBB pixels of `box`. Returns a pointer to the top left one and
     * sets `stride`, in pixels. The listener may point into its own memory, or compose the pixels
     * into `scratch`, which has room for the box. */
    const uint32_t *(*fetch)(void *data, struct box box, uint32_t *scratch, ptrdiff_t *stride);
    /* All frames up to `ticket` have been on the screen since `time`. Frames also complete while
     * there is no monitor or the power is off. */
    void (*shown)(void *data, uint64_t ticket, uint64_t time);
    /* Something in display_info changed. The next fetch may already use the new size. */
    void (*changed)(void *data);
    /* A parallel for loop, which may be NULL. Runs `task` for the items 0 to count - 1 on any
     * number of threads, and returns when all are done. The task calls `fetch`. */
    void (*parallel_for)(void *data, display_task *task, void *context, uint32_t count);
    void *data;
    /* A shortcut for `fetch`, which may be NULL. Writes the pixels of `box`, as 0xffRRGGBB,
     * straight into a panel's memory, which it must not read. Returns false, with nothing written,
     * if it cannot. It is called from the same threads. */
    bool (*fetch_into)(void *data, struct box box, struct plane to);
    /* A frame is about to be painted, and is expected on the screen at `time`. Damage that is shown
     * from this call is part of it. It may be NULL. */
    void (*frame_starts)(void *data, uint64_t time);
    /* An output has shown more tickets, and `shown` has nothing new. It may be NULL. */
    void (*output_shown)(void *data);
};

/* Describes one panel, or the whole screen. The screen is connected or powered if any panel is, has
 * the rate of the one that paces it, and otherwise is like the first. With several it is upright.
 */
struct display_info {
    int32_t width, height; /* after rotation; with no monitor, the last size or a default */
    int rotate;
    int32_t millihertz;
    bool connected;  /* a monitor is connected, and we control it */
    bool foreground; /* false while another virtual terminal is active */
    bool powered;
    struct damage_policy damage;
    int brightness;                                    /* percent, or -1 with no backlight */
    const char *backend, *device, *connector, *format; /* never NULL */
    uint32_t connector_id;                             /* the DRM object id of `connector`, or 0 */
};

struct display_stats {
    uint64_t flips;
    uint64_t pixels_copied; /* into the device's buffers */
    uint64_t pixels_sent;   /* in the clips of the flips that the device accepted */
    uint64_t present_time;  /* nanoseconds in fetching, comparing, converting and writing */
    uint64_t buffer_bytes;  /* the device's buffers, and the shadow for skip_unchanged */
};

struct output_info {
    const char *name;
    struct box box;  /* the rectangle of the screen that it shows */
    struct box view; /* where that is on the upright panel */
    const struct display_info *panel;
    const struct display_stats *stats;
    bool paces; /* the listener's `shown` and `frame_starts` are this output's */
    uint64_t shown_ticket;
};

struct display;

/* Fails only for errors that waiting cannot fix, such as an unknown format. A missing device is
 * waited for. The whole screen starts as damaged, so the first picture needs no display_show. */
struct display *display_create(struct loop *loop, const struct display_config *config,
                               const struct display_listener *listener, struct fault *fault);
void display_destroy(struct display *display);

const struct display_info *display_info(const struct display *display);

/* There is at least one, and the number never changes. */
int display_count_outputs(const struct display *display);
struct output_info display_output(const struct display *display, int index);

/* Adds damage, which may be empty, and schedules a frame. Returns a ticket that is greater than all
 * earlier ones. */
uint64_t display_show(struct display *display, const struct region *damage);

/* The same for a map of tiles whose pixel (0, 0) is at `origin` on the screen. */
uint64_t display_show_tiles(struct display *display, const struct damage *damage,
                            struct point origin);

/* Reads rows y to y + rows - 1 of the screen as 0xffRRGGBB, not rotated. A lone virtual display
 * reads its front buffer. The others fetch from the listener, because scan-out memory is slow to
 * read. */
void display_read(struct display *display, int32_t y, int32_t rows, uint32_t *out);

/* The same for the whole of an output's panel. */
void display_read_output(struct display *display, int index, int32_t y, int32_t rows,
                         uint32_t *out);

/* Darkens the screen as config.blank_mode says, or shows the picture again. */
bool display_set_power(struct display *display, bool on, struct fault *fault);

/* An output is lit only while both it and the screen are on. */
bool display_set_output_power(struct display *display, int index, bool on, struct fault *fault);

/* DISPLAY_ALL stands for every output that has a backlight. */
bool display_set_brightness(struct display *display, int index, int percent, struct fault *fault);

/* Switches to that virtual terminal, as Ctrl+Alt+Fn does, unless switching is locked. */
void display_switch_console(struct display *display, int number);

/* Makes display_destroy leave the console in graphics mode, for a daemon that is about to start. */
void display_keep_console(struct display *display);

/* Validates the settings that do not depend on a device. */
bool display_check_config(const struct display_config *config, struct fault *fault);

/* Prints the cards, connectors, modes, framebuffers and backlights that are there. */
bool display_list(FILE *out, struct fault *fault);

/* Turns on the backlight that a daemon left off when it crashed or was killed. */
void display_restore_backlight(const struct display_config *config);

/* Puts a console back into text mode after a daemon has crashed or been killed. */
bool display_restore_console(const char *tty, struct fault *fault);
