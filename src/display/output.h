/* An output is an enabled display with its buffers. This is the interface that the DRM, fbdev and
 * virtual back ends implement. An output never changes size or format: when the hardware changes,
 * the output is closed and a new one is opened. */
#pragma once

#include "display/clips.h"
#include "display/display.h"

enum {
    OUTPUT_SIDE_MAX = 16384,
    OUTPUT_PATH_MAX = 256
};

enum flip_result {
    FLIP_DONE,
    FLIP_PENDING,     /* output.flipped will be called, unless the driver loses the event */
    FLIP_FAILED,      /* a retry may succeed; errno has the cause */
    FLIP_DEVICE_LOST, /* the device was removed, or we are no longer DRM master */
};

/* The order in which outputs are chosen, best first. It rests on what a device is, and not on its
 * number, which depends on the order in which the drivers happened to load. */
enum output_rank {
    RANK_MONITOR,        /* a connected HDMI, DisplayPort, VGA or LVDS connector, and the like */
    RANK_DSI_OR_DPI,     /* after HDMI, as on cards that have both */
    RANK_SPI_USB_OR_TV,  /* small panels, adapters and analogue TV */
    RANK_UNKNOWN_STATUS, /* a connector that cannot tell whether anything is connected */
    RANK_FRAMEBUFFER,
    /* These show the memory that the boot firmware set up. Drivers such as tidss, lcdif, imx and
     * tilcdc take the hardware over and leave them in place, accepting frames that nobody sees. */
    RANK_FIRMWARE_CARD,
    RANK_FIRMWARE_FRAMEBUFFER,
};

struct card;
struct output;
struct search;

/* The virtual display needs only flip and close. */
struct output_ops {
    const char *name;
    /* Sets a mode and makes the buffers of a probed output. On failure, records why in `search`. */
    bool (*enable)(struct output *output, struct search *search);
    /* Waits for the moment to write a buffer. Called only while `needs_prepare` is set. */
    void (*prepare)(struct output *output);
    /* Presents a buffer. `damage` is what has changed since that buffer was last presented. It is
     * never empty. */
    enum flip_result (*flip)(struct output *output, int buffer, const struct clips *damage);
    /* Makes every buffer black, and returns when the panel has been sent that. */
    void (*show_black)(struct output *output);
    /* Turns the display on or off, which may lose the buffers' contents. Sets errno on failure. */
    bool (*set_power)(struct output *output, bool on);
    /* Called after a hotplug event. Returns false if the output must be reopened, because its
     * connector, mode or link status has changed. */
    bool (*is_current)(struct output *output);
    void (*close)(struct output *output);
};

/* A probe sets ops, rank, emulated, device and connector. `enable` sets the rest. */
struct output {
    const struct output_ops *ops;
    enum output_rank rank;
    bool emulated; /* this is the fbdev emulation of a DRM card */
    int32_t width, height;
    int32_t millihertz; /* the refresh rate that the device reports, or 0 */
    int rotate;         /* from the connector's "panel orientation" property */
    const struct format *format;
    size_t pitch;
    int buffer_count; /* 1 or 2; with 2, the second is on screen at first */
    uint8_t *buffers[2];
    bool readable;      /* the buffers are ordinary memory */
    bool uploads;       /* the device copies what changes, so unchanged pixels are worth finding */
    bool blocks;        /* `flip` and `prepare` can take long, and are called from a thread */
    bool needs_prepare; /* only with `blocks` */
    bool may_fault;     /* a write can raise SIGBUS, so only the main thread may write */
    bool shows_console; /* text consoles appear on this panel too */
    bool shared_with_console; /* and they write to these same buffers */
    const char *method;       /* how frames are presented, for the log */
    char device[OUTPUT_PATH_MAX];
    char connector[32]; /* empty unless the back end is DRM */
    uint32_t connector_id;

    /* The presenter sets these callbacks. `at_vblank` is true if the flip waited for a vertical
     * blank, in which case the hardware paces the frames. */
    void (*flipped)(void *data, uint64_t time, bool at_vblank);
    void (*device_lost)(void *data);
    void *data;
};

/* Fills every buffer with opaque black. */
void output_fill_black(struct output *output);

/* Why no output could be opened. When devices fail for different reasons, the one that comes last
 * in this list is reported, as the most useful to the user. */
enum search_failure {
    SEARCH_NO_DEVICE,
    SEARCH_NO_CONNECTOR,
    SEARCH_NO_MONITOR,
    SEARCH_NO_CRTC,
    SEARCH_DENIED,
    SEARCH_ERROR,
    SEARCH_BUSY, /* another process is DRM master */
};

/* The state of one attempt to open an output, which may try several devices. */
struct search {
    struct loop *loop;
    const struct display_config *config;
    struct card **cards;         /* the list of those that are enabled; see drm_probe */
    char connectors[200];        /* the names of all that were seen */
    bool expects_udev;           /* a denial may be brief, so its message gives no advice */
    enum search_failure failure; /* the highest so far */
    struct fault reason;         /* its log message; empty if no device has failed */
    struct fault warning;        /* set if the output that was opened differs from the config */
};

/* Records why a device cannot be used, unless an equal or higher failure is already recorded.
 * Returns false, so that a function can end with `return search_fail(...)`. */
__attribute__((format(printf, 3, 4))) bool
search_fail(struct search *search, enum search_failure failure, const char *format, ...);

/* Calls search_fail for a device node that could not be opened. The cause is in errno. */
void search_fail_to_open(struct search *search, const char *path);

/* Each opens a device that has a display attached, and changes nothing on it. The result must be
 * enabled or closed. A card has only one master, so outputs on one card share its open file. */
struct output *drm_probe(struct search *search, const char *path);
struct output *fbdev_probe(struct search *search, const char *path);

/* Returns an output that is already enabled. */
struct output *virtual_open(const struct display_config *config, struct fault *fault);

/* Each prints one device for display_list. */
void drm_describe(FILE *out, const char *path);
void fbdev_describe(FILE *out, const char *path);

/* Appends an item to a comma-separated list. A list that runs out of room ends in "...". */
__attribute__((format(printf, 3, 4))) void comma_list_append(char *list, size_t size,
                                                             const char *format, ...);
