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

/* The virtual display needs only flip and close. */
struct output_ops {
    const char *name;
    /* May be NULL. Called before a buffer is written. */
    void (*prepare)(struct output *output);
    /* `damage`, in panel pixels and never empty, is what changed since the buffer was last shown.
     */
    enum flip_result (*flip)(struct output *output, int buffer, const struct region *damage);
    /* The buffers' contents may be lost. On failure errno says why. */
    bool (*set_power)(struct output *output, bool on);
    /* After a hotplug event, whether opening anew would give the same. */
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
    bool may_fault;     /* writing can raise SIGBUS, which only the loop's thread survives */
    bool shows_console; /* text consoles appear on this panel too */
    const char *method; /* how frames get to it, for the log */
    char device[OUTPUT_PATH_MAX];
    char connector[32]; /* empty but for DRM */

    /* Set by the owner. `at_vblank` says that the hardware paces flips by itself. */
    void (*flipped)(void *data, uint64_t time, bool at_vblank);
    void (*gone)(void *data);
    void *data;
};

/* Why there is no output, from the least telling reason to the most. */
enum obstacle {
    OBSTACLE_ABSENT,
    OBSTACLE_NO_MONITOR,
    OBSTACLE_DENIED,
    OBSTACLE_FAILED,
    OBSTACLE_BUSY, /* another process is DRM master */
};

/* One attempt to light a panel, over all the devices that it tries. */
struct search {
    struct loop *loop;
    const struct display_config *config;
    enum obstacle obstacle; /* the most telling so far */
    struct fault reason;    /* the same in words, with what to do; empty if nothing was found */
    struct fault caveat;    /* what the output that was opened does otherwise than asked */
};

/* Returns NULL, so that an open function can end with it. */
__attribute__((format(printf, 3, 4))) struct output *
search_fail(struct search *search, enum obstacle obstacle, const char *format, ...);

/* The same for a device node that would not open, with the cause in errno. */
struct output *search_fail_to_open(struct search *search, const char *path);

struct output *drm_open(struct search *search, const char *path);
/* A card's emulated framebuffer is passed over unless `emulated_too`. */
struct output *fbdev_open(struct search *search, const char *path, bool emulated_too);
struct output *virtual_open(const struct display_config *config, struct fault *fault);

/* Each prints one device for display_list. */
void drm_describe(FILE *out, const char *path);
void fbdev_describe(FILE *out, const char *path);

/* Appends to a list with commas. One that does not fit ends in dots. */
__attribute__((format(printf, 3, 4))) void words_append(char *list, size_t size, const char *format,
                                                        ...);
