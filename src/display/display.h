/* One screen, whatever is behind it: DRM, fbdev, memory, or for a while nothing. The display asks
 * for the pixels of damaged areas when it is ready for them, and says when they are on the glass.
 * Coordinates are the clients': rotation happens inside. */
#pragma once

#include <stddef.h>
#include <stdio.h>

#include "base/loop.h"
#include "base/region.h"
#include "base/simd.h"

enum display_backend {
    DISPLAY_AUTO,
    DISPLAY_DRM,
    DISPLAY_FBDEV,
    DISPLAY_VIRTUAL
};

enum {
    DISPLAY_ROTATE_AUTO = -1
};

/* Strings may be NULL, and outlive the display. Numbers are 0 where not given. */
struct display_config {
    enum display_backend backend;
    const char *device, *connector;
    const char *format;    /* "xrgb8888" and so on */
    const char *backlight; /* a name under /sys/class/backlight */
    const char *tty;       /* the console to take, "none", or NULL for the active one */
    int32_t mode_width, mode_height;
    int32_t mode_millihertz;
    int32_t width, height; /* the virtual panel's, before rotation */
    int rotate;            /* 0, 90, 180, 270 or DISPLAY_ROTATE_AUTO */
    bool dither;
    bool legacy;  /* no atomic mode setting */
    bool lock_vt; /* refuse to switch consoles */
    bool unpaced; /* show each frame at once, with no regard to the refresh rate */
    enum simd_tier simd;
};

enum {
    DISPLAY_SPARE = 32768
};

/* `spare` has room for DISPLAY_SPARE pixels. */
typedef void display_task(void *context, uint32_t item, uint32_t *spare);

/* Called from the event loop, never from inside a display_ call. */
struct display_listener {
    /* The opaque 0x..RRGGBB pixels of `box`. Returns its top left pixel and sets `stride` (in
     * pixels): either memory of the listener's own, or `spare`, which has room for the box. */
    const uint32_t *(*fetch)(void *data, struct box box, uint32_t *spare, ptrdiff_t *stride);
    /* Everything up to that ticket has been on the screen since `time`, or there is no screen. */
    void (*shown)(void *data, uint64_t ticket, uint64_t time);
    /* Something in display_info changed. The next fetch may already use the new size. */
    void (*changed)(void *data);
    /* May be NULL. Does the items from 0 to count - 1 on as many threads as it likes, and returns
     * when all are done. The task calls `fetch`. */
    void (*share)(void *data, display_task *task, void *context, uint32_t count);
    void *data;
};

struct display_info {
    int32_t width, height; /* after rotation; with no monitor, the last size or a stand-in */
    int rotate;
    int32_t millihertz;
    bool connected;  /* there is a monitor, and it is ours */
    bool foreground; /* false while another console is in front */
    bool powered;
    int brightness;                                    /* percent, or -1 with no backlight */
    const char *backend, *device, *connector, *format; /* never NULL */
};

struct display_stats {
    uint64_t flips;
    uint64_t pixels_copied;
    uint64_t present_time; /* nanoseconds in fetching, converting and writing */
    uint64_t buffer_bytes;
};

struct display;

/* Fails only for what waiting cannot mend, such as an unknown format. The whole screen starts as
 * damaged, so the first picture needs no display_show. */
struct display *display_create(struct loop *loop, const struct display_config *config,
                               const struct display_listener *listener, struct fault *fault);
void display_destroy(struct display *display);

const struct display_info *display_info(const struct display *display);
const struct display_stats *display_stats(const struct display *display);

/* Adds damage, which may be empty, and returns a ticket greater than all before it. */
uint64_t display_show(struct display *display, const struct region *damage);

/* Rows y to y + rows - 1 of the screen as 0xffRRGGBB, not rotated. The virtual display reads its
 * front buffer; the others fetch, since scan-out memory is never read. */
void display_read(struct display *display, int32_t y, int32_t rows, uint32_t *out);

bool display_set_power(struct display *display, bool on, struct fault *fault);
bool display_set_brightness(struct display *display, int percent, struct fault *fault);

/* Brings that console to the front, as Ctrl+Alt+Fn does, unless switching is locked. */
void display_switch_console(struct display *display, int number);

/* Checks what can be checked without a device. */
bool display_check_config(const struct display_config *config, struct fault *fault);

/* Prints the cards, connectors, modes and framebuffers that are there. */
bool display_list(FILE *out, struct fault *fault);

/* Puts a console back to text mode after a daemon that could not. */
bool display_restore_console(const char *tty, struct fault *fault);
