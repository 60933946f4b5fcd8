/* A thin wrapper around libdrm, with plain structs and one function for each request. The policy is
 * in card.c and choose.c, so the unit tests can replace this layer with a fake. A function that
 * fails sets errno. */
#pragma once

#include <xf86drmMode.h>

#include "display/clips.h"

enum {
    KMS_CRTCS_MAX = 32,
    KMS_MODES_MAX = 96,
    KMS_FORMATS_MAX = 128
};

struct kms;

struct kms_card {
    int fd; /* readable when a flip has completed */
    char driver[32];
    bool master;
    bool atomic;
    int connector_count; /* 0 for a render-only device */
};

struct kms_connector {
    uint32_t id, type;
    char name[32];
    drmModeConnection connection;
    bool non_desktop; /* such as a VR headset */
    bool link_bad;
    int rotate; /* clockwise, to make a picture upright */
    int mode_count;
    drmModeModeInfo modes[KMS_MODES_MAX];
};

/* The primary plane of the CRTC that drives a connector. */
struct kms_plane {
    bool has_clips;
    int format_count; /* 0 if the driver does not list its formats */
    uint32_t formats[KMS_FORMATS_MAX];
};

struct kms_buffer {
    uint32_t handle, framebuffer; /* 0 until the buffer is created */
    uint8_t *pixels;
    size_t pitch, size;
};

struct kms_event {
    uint32_t serial;   /* as given to kms_flip */
    uint32_t sequence; /* the count of vertical blanks */
    uint64_t time;
};

/* Opens a card, and becomes its DRM master if possible. kms_close frees every kernel object that
 * was created on it. */
struct kms *kms_open(const char *path, bool legacy, struct kms_card *info);
void kms_close(struct kms *kms);

/* Whether the path leads to the card that `kms` has open. */
bool kms_is_card(const struct kms *kms, const char *path);

/* Like kms_open, for another output of an open card. The two share the open file, with its master
 * and its queue of events. Each keeps away from the connector, CRTC and plane of the other. */
struct kms *kms_share(struct kms *other, struct kms_card *info);

/* With `probe`, the kernel queries the monitor instead of using its cached state. That blocks, and
 * the picture may flicker. */
bool kms_read_connector(struct kms *kms, int index, bool probe, struct kms_connector *connector);

/* Lists the CRTCs that can drive a connector, starting with the one that drives it now, and returns
 * their number. Those of our other outputs are left out. */
int kms_list_crtcs(struct kms *kms, uint32_t connector, uint32_t crtcs[KMS_CRTCS_MAX]);

/* Picks a primary plane for the CRTC. The calls below act on that connector, CRTC and plane. */
bool kms_route(struct kms *kms, uint32_t connector, uint32_t crtc, struct kms_plane *plane);

/* Creates and maps a dumb buffer, cleared to black. */
bool kms_create_buffer(struct kms *kms, int32_t width, int32_t height, uint32_t fourcc, int bytes,
                       struct kms_buffer *buffer);
void kms_destroy_buffer(struct kms *kms, struct kms_buffer *buffer);

/* These block. Setting a mode turns off every CRTC and plane that is not one of our outputs'. */
bool kms_set_mode(struct kms *kms, const drmModeModeInfo *mode, const struct kms_buffer *buffer);
bool kms_set_active(struct kms *kms, bool active);
bool kms_mark_dirty(struct kms *kms, const struct kms_buffer *buffer, const struct clips *damage);

/* Undoes the colour correction and translucency that an earlier DRM master left, as far as the
 * driver allows. Call it after a mode has been set. */
void kms_reset_colors(struct kms *kms);

/* Valid only after a mode has been set. */
bool kms_has_vblank(struct kms *kms);

/* Queues a page flip without blocking. kms_read_event reports its completion. */
bool kms_flip(struct kms *kms, const struct kms_buffer *buffer, const struct clips *damage,
              uint32_t serial);

/* Reads one flip event, which may be for another output of the card. Fails with EAGAIN if there is
 * none. */
bool kms_read_event(struct kms *kms, struct kms_event *event);
