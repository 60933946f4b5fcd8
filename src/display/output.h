/* A lit panel: the one interface that DRM, fbdev and the virtual display stand behind. An output
 * never changes size or format. When the hardware does, it is closed and another is opened. */
#pragma once

#include "display/convert/format.h"
#include "display/display.h"

enum {
    OUTPUT_SIDE_MAX = 16384,
    OUTPUT_PATH_MAX = 256
};

enum flip_result {
    FLIP_DONE,
    FLIP_PENDING, /* output.flipped follows, unless the event gets lost */
    FLIP_FAILED,  /* worth another try; errno says why */
    FLIP_GONE,    /* the device is, or is no longer ours */
};

struct output;

/* Those marked optional may be NULL. */
struct output_ops {
    const char *name;
    /* Optional: called before a buffer is written. */
    void (*prepare)(struct output *output);
    /* `damage`, in panel pixels and never empty, is what changed since the buffer was last shown.
     */
    enum flip_result (*flip)(struct output *output, int buffer, const struct region *damage);
    /* Optional. The buffers' contents may be lost. On failure errno says why. */
    bool (*set_power)(struct output *output, bool on);
    /* Optional: after a hotplug event, whether opening anew would give the same. */
    bool (*is_current)(struct output *output);
    void (*close)(struct output *output);
};

struct output {
    const struct output_ops *ops;
    int32_t width, height;
    int32_t millihertz; /* as the device claims, or 0 */
    int rotate;         /* the panel's advice */
    const struct format *format;
    size_t pitch;
    int buffer_count; /* 1 or 2; with 2, the second is on screen at first */
    uint8_t *buffers[2];
    bool readable;      /* the buffers are ordinary memory */
    bool shows_console; /* text consoles appear on this panel too */
    char device[OUTPUT_PATH_MAX], connector[32];

    /* Set by the owner. `at_vblank` says that the hardware paces flips by itself. */
    void (*flipped)(void *data, uint64_t time, bool at_vblank);
    void (*gone)(void *data);
    void *data;
};

struct output *virtual_open(const struct display_config *config, struct fault *fault);
