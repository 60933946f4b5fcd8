/* The seam over libdrm: a card as plain facts and single requests. It decides nothing, so tests can
 * put a fake in its place. A call that fails leaves the cause in errno. */
#pragma once

#include <xf86drmMode.h>

#include "base/region.h"

enum {
    KMS_MODES_MAX = 96,
    KMS_FORMATS_MAX = 128
};

struct kms;

struct kms_card {
    int fd; /* readable when a flip has completed */
    char driver[32];
    bool master;
    bool atomic;
    int connector_count; /* 0 if it only renders */
};

struct kms_connector {
    uint32_t id, type;
    char name[32];
    drmModeConnection connection;
    bool non_desktop; /* a headset */
    bool link_bad;
    int rotate; /* clockwise, to make a picture upright */
    int mode_count;
    drmModeModeInfo modes[KMS_MODES_MAX];
};

/* The plane that feeds a connector. */
struct kms_plane {
    bool has_clips;
    int format_count; /* 0 if the driver does not tell */
    uint32_t formats[KMS_FORMATS_MAX];
};

struct kms_buffer {
    uint32_t handle, framebuffer; /* 0 until made */
    uint8_t *pixels;
    size_t pitch, size;
};

struct kms_event {
    uint32_t serial;   /* as given to kms_flip */
    uint32_t sequence; /* the count of vertical blanks */
    uint64_t time;
};

/* Takes master if it can. Closing frees all that was made on the card. */
struct kms *kms_open(const char *path, bool legacy, struct kms_card *facts);
void kms_close(struct kms *kms);

/* A probe asks the monitor itself. It blocks, and the picture may flicker. */
bool kms_read_connector(struct kms *kms, int index, bool probe, struct kms_connector *connector);

/* Picks the CRTC and plane for a connector. The calls below act on those. */
bool kms_route(struct kms *kms, uint32_t connector, struct kms_plane *plane);

/* The pixels start black. */
bool kms_create_buffer(struct kms *kms, int32_t width, int32_t height, uint32_t fourcc, int bytes,
                       struct kms_buffer *buffer);
void kms_destroy_buffer(struct kms *kms, struct kms_buffer *buffer);

/* These block. Setting a mode turns off every other CRTC and plane. */
bool kms_set_mode(struct kms *kms, const drmModeModeInfo *mode, const struct kms_buffer *buffer);
bool kms_set_active(struct kms *kms, bool active);
bool kms_mark_dirty(struct kms *kms, const struct kms_buffer *buffer, const struct region *damage);

/* Needs a mode to be set. */
bool kms_has_vblank(struct kms *kms);

/* Does not block. An event follows. */
bool kms_flip(struct kms *kms, const struct kms_buffer *buffer, const struct region *damage,
              uint32_t serial);

/* The last event that is waiting. With none, errno is EAGAIN. */
bool kms_read_event(struct kms *kms, struct kms_event *event);
