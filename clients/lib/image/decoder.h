/* What a decoder for one file format provides, and the helpers that they share. A decoder checks
 * the size before it allocates, refuses a file that is damaged or cut short, and never prints. */
#pragma once

#include "image/resampler.h"
#include "image/source.h"

enum {
    /* The limits on an image's pixels, by how much of it the decoder holds at once. */
    PIXELS_MAX_BY_ROW = 1 << 28,
    PIXELS_MAX_PHOTO = 1 << 27, /* all of it, in a form that is usually smaller than ARGB */
    PIXELS_MAX_WHOLE = 1 << 26, /* all of it, as ARGB */
};

/* One open image. */
struct decoding {
    struct source source;
    const char *path;      /* the name that it was opened by, or NULL */
    const char *title;     /* of the format, for errors: "WebP" */
    uint64_t memory_limit; /* the client's */
    struct image_header header;
    double *delays; /* in seconds, for each frame of an animation */
    size_t delay_capacity;
    void *state;             /* the decoder's own, which starts as zeros */
    struct failure *failure; /* for the call in progress */
};

struct decoder {
    size_t state_size;
    bool loads_source; /* it needs source_load */

    /* Fills in the header. It must call decoding_set_size. */
    bool (*open)(struct decoding *decoding);

    /* Decodes the next frame. `resampler` is NULL for a frame
     * of an animation that is only passed over. */
    bool (*decode)(struct decoding *decoding, struct resampler *resampler);

    /* Goes back to the first frame. It is NULL for a format that has no animations. */
    void (*rewind)(struct decoding *decoding);

    /* It is also called after `open` has failed, and may be NULL. */
    void (*close)(struct decoding *decoding);
};

/* Checks the size that the file claims against the limits. */
bool decoding_check_size(struct decoding *decoding, int64_t width, int64_t height,
                         int64_t most_pixels);

/* Checks it, and puts it in the header. The orientation must have been set first. */
bool decoding_set_size(struct decoding *decoding, int64_t width, int64_t height,
                       int64_t most_pixels);

/* Checks the memory that a decoder is about to take against the machine's. Allocating it would
 * succeed, and the kernel would kill the program when it was used. */
bool decoding_check_memory(struct decoding *decoding, uint64_t bytes);

/* Takes the orientation from EXIF data, if it has one. */
void decoding_read_exif(struct decoding *decoding, const uint8_t *exif, size_t size);

/* Counts a frame of an animation, and fails past the limit. */
bool decoding_add_frame(struct decoding *decoding, int delay_ms);

/* These return false. */
bool decoding_fail(struct decoding *decoding, const char *damage);
bool decoding_fail_cut_short(struct decoding *decoding);
