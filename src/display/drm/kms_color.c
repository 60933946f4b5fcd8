/* The part of the libdrm wrapper that resets colour settings. The kernel keeps them when a DRM
 * master exits, so a desktop's night light or a splash's fade would stay on our picture. */
#include <stdlib.h>

#include "display/drm/kms_private.h"

enum {
    ALPHA_OPAQUE = 0xffff,
    BLEND_PREMULTIPLIED = 0,
    COLORSPACE_DEFAULT = 0
};

/* Each property is set by itself, and not in the modeset, so that a driver that refuses one still
 * shows a picture. Returns whether the object has the property. */
static bool reset(const struct kms *kms, uint32_t object, uint32_t type, const char *name,
                  uint64_t value)
{
    struct kms_property property = kms_find_property(kms, object, name);
    if (property.id && property.value != value)
        (void)drmModeObjectSetProperty(kms->fd, object, type, property.id, value);
    return property.id != 0;
}

static void set_linear_gamma(const struct kms *kms)
{
    drmModeCrtc *crtc = drmModeGetCrtc(kms->fd, kms->crtc);
    uint32_t size = crtc && crtc->gamma_size > 1 ? (uint32_t)crtc->gamma_size : 0;
    drmModeFreeCrtc(crtc);
    uint16_t *ramp = size ? calloc(size, sizeof *ramp) : NULL;
    if (!ramp)
        return;
    for (uint64_t i = 0; i < size; i++)
        ramp[i] = (uint16_t)(i * UINT16_MAX / (size - 1));
    (void)drmModeCrtcSetGamma(kms->fd, kms->crtc, size, ramp, ramp, ramp);
    free(ramp);
}

/* Settings that suit the monitor, such as its margins, TV norm and "Broadcast RGB", are left alone.
 * An administrator may have chosen them, and we have no setting that could replace them. */
void kms_reset_colors(struct kms *kms)
{
    bool has_lut = reset(kms, kms->crtc, DRM_MODE_OBJECT_CRTC, "GAMMA_LUT", 0);
    has_lut |= reset(kms, kms->crtc, DRM_MODE_OBJECT_CRTC, "DEGAMMA_LUT", 0);
    if (!has_lut)
        set_linear_gamma(kms); /* older drivers have only the legacy table */
    reset(kms, kms->crtc, DRM_MODE_OBJECT_CRTC, "CTM", 0);
    reset(kms, kms->plane, DRM_MODE_OBJECT_PLANE, "alpha", ALPHA_OPAQUE);
    reset(kms, kms->plane, DRM_MODE_OBJECT_PLANE, "pixel blend mode", BLEND_PREMULTIPLIED);
    reset(kms, kms->connector, DRM_MODE_OBJECT_CONNECTOR, "HDR_OUTPUT_METADATA", 0);
    reset(kms, kms->connector, DRM_MODE_OBJECT_CONNECTOR, "Colorspace", COLORSPACE_DEFAULT);
}
