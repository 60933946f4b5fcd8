/* Fake hardware for the unit tests. It is linked in place of the files that talk to the kernel: the
 * libdrm wrapper, device nodes, hotplug, the console, the backlight, fbdev and the log. */
#pragma once

#include <pthread.h>

#include "display/console.h"
#include "display/drm/kms.h"
#include "display/hotplug.h"

enum {
    FAKE_CARDS = 3,
    FAKE_POISON = 0xa5 /* new buffers are filled with this byte */
};

struct fake_card {
    /* The card's properties. */
    bool present, denied, other_master, legacy_only;
    bool uploads; /* it has no vblank, and copies only what it is told is damaged */
    const char *driver, *bus_address;
    int connector_count;
    struct kms_connector connectors[3];
    struct kms_plane plane;

    /* Limits and faults to inject. */
    int widest_mode;       /* of the first CRTC */
    int second_crtc_width; /* 0 if there is only one CRTC */
    size_t memory;
    int flips_to_refuse, flip_error;
    int flips_to_drop;   /* accepted, but never shown, and no event is sent */
    int events_to_lose;  /* shown, but no event is sent */
    bool holding_events; /* until fake_release_event */
    int active_error;
    bool tinted;     /* by an earlier master */
    bool no_dirtyfb; /* it takes damage only as atomic clips */

    /* What the code under test has done to the card. */
    int opens, probes, modesets, flips;
    struct kms *open;
    uint32_t crtc; /* 1 or 2 */
    bool active;
    int64_t uploaded; /* pixels */
    drmModeModeInfo mode;
    size_t pitch;
    uint8_t *scanout; /* what the monitor shows */
};

struct fake {
    struct fake_card cards[FAKE_CARDS];
    struct {
        bool present, emulated, from_firmware;
    } framebuffers[2];
    bool no_hotplug;
    struct {
        bool present, denied, on;
        int percent;
    } backlight;
    struct hotplug *hotplug;
    struct console *console;
    int console_takes;
    char log[8192];
};

extern struct fake fake;

/* While a test holds this, DIRTYFB does not return. */
extern pthread_mutex_t fake_upload_lock;

/* Adds a card with one connector, HDMI-A-1. Its monitor prefers the given size, and also has a
 * 32x24 mode. */
struct fake_card *fake_add_card(int number, int32_t width, int32_t height);
void fake_plug(struct kms_connector *connector, int32_t width, int32_t height);
drmModeModeInfo fake_mode(int32_t width, int32_t height, int hertz);

/* Returns the pixels on the monitor. Unlike `scanout`, they follow writes to the front buffer of a
 * card that does not upload. */
const uint8_t *fake_monitor(const struct fake_card *card);
/* Returns whether a picture in the card's mode is all opaque black. */
bool fake_is_black(const struct fake_card *card, const uint8_t *pixels);

void fake_release_event(struct fake_card *card);

/* Returns how many times the text occurs in the log. */
int fake_logged(const char *words);
