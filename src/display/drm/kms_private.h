/* Declarations that the files of the libdrm wrapper share. */
#pragma once

#include <xf86drm.h>

#include "display/drm/kms.h"

struct kms {
    int fd;
    struct kms *sibling; /* a ring of all that share the open file */
    bool atomic;
    drmModeRes *resources;
    drmModePlaneRes *planes; /* may be NULL */
    uint32_t connector, crtc, plane;
    uint32_t framebuffer_property, clips_property; /* cached ids of the plane's properties */
};

struct kms_property {
    uint32_t id; /* 0 if the object has no such property */
    uint64_t value;
};

struct kms_property kms_find_property(const struct kms *kms, uint32_t object, const char *name);

/* Whether a connector, CRTC or plane is in use by another of our outputs. */
bool kms_is_siblings(const struct kms *kms, uint32_t object);
