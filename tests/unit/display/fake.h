/* A machine made of plain data. It is linked in place of the files that talk to the kernel: the
 * libdrm seam, device nodes, hotplug, the console, the backlight, fbdev and the log. */
#pragma once

#include "display/console.h"
#include "display/drm/kms.h"
#include "display/hotplug.h"

enum {
    FAKE_JUNK = 0xa5 /* what new buffers are full of */
};

struct fake_card {
    /* What it is. */
    bool present, denied, other_master, legacy_only;
    bool uploads; /* it has no vblank, and copies only what it is told is damaged */
    int connector_count;
    struct kms_connector connectors[2];
    struct kms_plane plane;

    /* How it misbehaves. */
    int widest_mode;
    size_t memory;
    int flips_to_refuse, flip_error;
    int flips_to_drop;   /* accepted, never shown and never announced */
    int events_to_lose;  /* shown, but never announced */
    bool holding_events; /* until fake_release_event */
    int active_error;

    /* What happened to it. */
    int opens, probes, modesets, flips;
    struct kms *open;
    bool active;
    int64_t uploaded; /* pixels */
    drmModeModeInfo mode;
    size_t pitch;
    uint8_t *glass; /* what the monitor shows */
};

struct fake {
    struct fake_card cards[2];
    bool has_framebuffer, framebuffer_is_emulated;
    bool deaf, backlight_on;
    struct hotplug *hotplug;
    struct console *console;
    int console_takes;
    char log[8192];
};

extern struct fake fake;

/* A card whose one connector, HDMI-A-1, has a monitor of that size, which also does 32x24. */
struct fake_card *fake_add_card(int number, int32_t width, int32_t height);
void fake_plug(struct kms_connector *connector, int32_t width, int32_t height);
drmModeModeInfo fake_mode(int32_t width, int32_t height, int hertz);

void fake_release_event(struct fake_card *card);

/* How often the words are in the log. */
int fake_logged(const char *words);
