/* The part of the libdrm wrapper that changes what is shown, by atomic commits or legacy calls. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "display/drm/kms_private.h"

/* An atomic request that remembers its first failure, so that only the commit needs a check. */
struct request {
    struct kms *kms;
    drmModeAtomicReq *atomic;
    uint32_t blob;
    int error;
};

static struct request request_begin(struct kms *kms)
{
    drmModeAtomicReq *atomic = drmModeAtomicAlloc();
    return (struct request){.kms = kms, .atomic = atomic, .error = atomic ? 0 : ENOMEM};
}

static void request_add(struct request *request, uint32_t object, uint32_t property, uint64_t value)
{
    if (!request->error && drmModeAtomicAddProperty(request->atomic, object, property, value) < 0)
        request->error = ENOMEM;
}

/* Skips a property that the object lacks. If it was a required one, the commit fails. */
static void request_set(struct request *request, uint32_t object, const char *name, uint64_t value)
{
    uint32_t property = kms_find_property(request->kms, object, name).id;
    if (property)
        request_add(request, object, property, value);
}

static uint32_t request_blob(struct request *request, const void *data, size_t size)
{
    if (!request->error && drmModeCreatePropertyBlob(request->kms->fd, data, size, &request->blob))
        request->error = errno;
    return request->blob;
}

/* The kernel returns this pointer in the flip event, and never dereferences it. */
static void *as_user_data(uint32_t serial)
{
    return (void *)(uintptr_t)serial; // NOLINT(performance-no-int-to-ptr): libdrm's interface
}

static bool request_commit(struct request *request, uint32_t flags, uint32_t serial)
{
    int fd = request->kms->fd;
    if (!request->error && drmModeAtomicCommit(fd, request->atomic, flags, as_user_data(serial)))
        request->error = errno;
    if (request->blob)
        (void)drmModeDestroyPropertyBlob(fd, request->blob);
    drmModeAtomicFree(request->atomic);
    errno = request->error;
    return !request->error;
}

/* Whether a connector, CRTC or plane belongs to none of our outputs. */
static bool is_unused(const struct kms *kms, uint32_t object)
{
    return object != kms->connector && object != kms->crtc && object != kms->plane &&
           !kms_is_siblings(kms, object);
}

/* The previous DRM master may have left a cursor, an overlay or a second monitor enabled. */
static void request_others_off(struct request *request)
{
    const struct kms *kms = request->kms;
    for (int i = 0; i < kms->resources->count_connectors; i++)
        if (is_unused(kms, kms->resources->connectors[i]))
            request_set(request, kms->resources->connectors[i], "CRTC_ID", 0);
    for (int i = 0; i < kms->resources->count_crtcs; i++) {
        uint32_t crtc = kms->resources->crtcs[i];
        if (is_unused(kms, crtc)) {
            request_set(request, crtc, "ACTIVE", 0);
            request_set(request, crtc, "MODE_ID", 0);
        }
    }
    for (uint32_t i = 0; i < kms->planes->count_planes; i++) {
        uint32_t plane = kms->planes->planes[i];
        if (is_unused(kms, plane)) {
            request_set(request, plane, "FB_ID", 0);
            request_set(request, plane, "CRTC_ID", 0);
        }
    }
}

static bool set_mode_atomic(struct kms *kms, const drmModeModeInfo *mode, uint32_t framebuffer)
{
    struct request request = request_begin(kms);
    request_others_off(&request);
    const struct {
        uint32_t object;
        const char *name;
        uint64_t value;
    } settings[] = {
        {kms->connector, "CRTC_ID", kms->crtc},
        {kms->connector, "link-status", DRM_MODE_LINK_STATUS_GOOD},
        {kms->crtc, "MODE_ID", request_blob(&request, mode, sizeof *mode)},
        {kms->crtc, "ACTIVE", 1},
        {kms->crtc, "VRR_ENABLED", 0},
        {kms->plane, "FB_ID", framebuffer},
        {kms->plane, "CRTC_ID", kms->crtc},
        {kms->plane, "SRC_X", 0},
        {kms->plane, "SRC_Y", 0},
        {kms->plane, "SRC_W", (uint64_t)mode->hdisplay << 16},
        {kms->plane, "SRC_H", (uint64_t)mode->vdisplay << 16},
        {kms->plane, "CRTC_X", 0},
        {kms->plane, "CRTC_Y", 0},
        {kms->plane, "CRTC_W", mode->hdisplay},
        {kms->plane, "CRTC_H", mode->vdisplay},
        {kms->plane, "rotation", DRM_MODE_ROTATE_0}, /* fbcon may have rotated the plane */
    };
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++)
        request_set(&request, settings[i].object, settings[i].name, settings[i].value);
    return request_commit(&request, DRM_MODE_ATOMIC_ALLOW_MODESET, 0);
}

static void turn_crtc_off(const struct kms *kms, uint32_t crtc)
{
    (void)drmModeSetCrtc(kms->fd, crtc, 0, 0, 0, NULL, 0, NULL);
}

static bool set_mode_legacy(struct kms *kms, drmModeModeInfo mode, uint32_t framebuffer)
{
    for (uint32_t i = 0; kms->planes && i < kms->planes->count_planes; i++) {
        uint32_t plane = kms->planes->planes[i];
        struct kms_property type = kms_find_property(kms, plane, "type");
        if (type.id && type.value == DRM_PLANE_TYPE_OVERLAY)
            (void)drmModeSetPlane(kms->fd, plane, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    }
    for (int i = 0; i < kms->resources->count_crtcs; i++)
        if (is_unused(kms, kms->resources->crtcs[i]))
            turn_crtc_off(kms, kms->resources->crtcs[i]);
    struct kms_property rotation = kms_find_property(kms, kms->plane, "rotation");
    if (rotation.id && rotation.value != DRM_MODE_ROTATE_0) {
        /* The framebuffer on the plane may fit the mode only while it is rotated. */
        turn_crtc_off(kms, kms->crtc);
        (void)drmModeObjectSetProperty(kms->fd, kms->plane, DRM_MODE_OBJECT_PLANE, rotation.id,
                                       DRM_MODE_ROTATE_0);
    }
    return drmModeSetCrtc(kms->fd, kms->crtc, framebuffer, 0, 0, &kms->connector, 1, &mode) == 0;
}

bool kms_set_mode(struct kms *kms, const drmModeModeInfo *mode, const struct kms_buffer *buffer)
{
    /* Atomic clients need this call too: the drivers of virtual machines hide their cursor planes
     * from them. */
    for (int i = 0; i < kms->resources->count_crtcs; i++)
        (void)drmModeSetCursor(kms->fd, kms->resources->crtcs[i], 0, 0, 0);
    return kms->atomic ? set_mode_atomic(kms, mode, buffer->framebuffer)
                       : set_mode_legacy(kms, *mode, buffer->framebuffer);
}

bool kms_set_active(struct kms *kms, bool active)
{
    if (!kms->atomic)
        return drmModeConnectorSetProperty(kms->fd, kms->connector,
                                           kms_find_property(kms, kms->connector, "DPMS").id,
                                           active ? DRM_MODE_DPMS_ON : DRM_MODE_DPMS_OFF) == 0;
    struct request request = request_begin(kms);
    request_add(&request, kms->crtc, kms_find_property(kms, kms->crtc, "ACTIVE").id, active);
    return request_commit(&request, DRM_MODE_ATOMIC_ALLOW_MODESET, 0);
}

bool kms_mark_dirty(struct kms *kms, const struct kms_buffer *buffer, const struct clips *damage)
{
    drmModeClip clips[CLIPS_MAX];
    for (int i = 0; i < damage->count; i++) {
        struct box box = damage->boxes[i];
        clips[i] = (drmModeClip){box.x0, box.y0, box.x1, box.y1};
    }
    return drmModeDirtyFB(kms->fd, buffer->framebuffer, clips, damage->count) == 0;
}

bool kms_has_vblank(struct kms *kms)
{
    uint64_t sequence, time;
    return drmCrtcGetSequence(kms->fd, kms->crtc, &sequence, &time) == 0 || errno != EOPNOTSUPP;
}

bool kms_flip(struct kms *kms, const struct kms_buffer *buffer, const struct clips *damage,
              uint32_t serial)
{
    if (!kms->atomic)
        return drmModePageFlip(kms->fd, kms->crtc, buffer->framebuffer, DRM_MODE_PAGE_FLIP_EVENT,
                               as_user_data(serial)) == 0;
    struct request request = request_begin(kms);
    request_add(&request, kms->plane, kms->framebuffer_property, buffer->framebuffer);
    if (kms->clips_property) {
        _Static_assert(sizeof(struct box) == sizeof(struct drm_mode_rect), "a box is a clip");
        request_add(&request, kms->plane, kms->clips_property,
                    request_blob(&request, damage->boxes, damage->count * sizeof(struct box)));
    }
    return request_commit(&request, DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT, serial);
}

/* drmHandleEvent would need a pointer in user_data, where we keep the serial. */
bool kms_read_event(struct kms *kms, struct kms_event *event)
{
    struct drm_event_vblank flip; /* we request no other kind of event */
    ssize_t length = read(kms->fd, &flip, sizeof flip);
    if (length < 0)
        return false;
    if (length != sizeof flip || flip.base.type != DRM_EVENT_FLIP_COMPLETE) {
        errno = EAGAIN;
        return false;
    }
    *event = (struct kms_event){(uint32_t)flip.user_data, flip.sequence,
                                flip.tv_sec * SECOND + flip.tv_usec * UINT64_C(1000)};
    return true;
}
