/* The part of the libdrm wrapper that queries a card's resources and creates buffers. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "display/drm/kms_private.h"

/* Takes over the descriptor, which may be -1 with errno set. */
static struct kms *create(int fd, bool legacy, struct kms_card *info)
{
    if (fd < 0)
        return NULL;
    struct kms *kms = calloc(1, sizeof *kms);
    if (!kms) {
        close(fd);
        errno = ENOMEM;
        return NULL;
    }
    kms->fd = fd;
    kms->sibling = kms;
    (void)drmSetClientCap(fd, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1);
    kms->atomic = !legacy && drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1) == 0;
    kms->resources = drmModeGetResources(fd);
    kms->planes = drmModeGetPlaneResources(fd);
    *info = (struct kms_card){
        .fd = fd,
        .master = drmIsMaster(fd) || drmSetMaster(fd) == 0,
        .atomic = kms->atomic,
        .connector_count = kms->resources ? kms->resources->count_connectors : 0,
    };
    drmVersion *version = drmGetVersion(fd);
    (void)snprintf(info->driver, sizeof info->driver, "%s", version ? version->name : "unknown");
    drmFreeVersion(version);
    return kms;
}

struct kms *kms_open(const char *path, bool legacy, struct kms_card *info)
{
    return create(open(path, O_RDWR | O_CLOEXEC | O_NONBLOCK | O_NOCTTY), legacy, info);
}

bool kms_is_card(const struct kms *kms, const char *path)
{
    struct stat ours, other;
    return fstat(kms->fd, &ours) == 0 && stat(path, &other) == 0 && ours.st_rdev == other.st_rdev;
}

struct kms *kms_share(struct kms *other, struct kms_card *info)
{
    struct kms *kms = create(fcntl(other->fd, F_DUPFD_CLOEXEC, 0), !other->atomic, info);
    if (kms) {
        kms->sibling = other->sibling;
        other->sibling = kms;
    }
    return kms;
}

/* All of a card's objects have their ids from one series. */
bool kms_is_siblings(const struct kms *kms, uint32_t object)
{
    for (const struct kms *other = kms->sibling; other != kms; other = other->sibling)
        if (object == other->connector || object == other->crtc || object == other->plane)
            return true;
    return false;
}

void kms_close(struct kms *kms)
{
    struct kms *before = kms;
    while (before->sibling != kms)
        before = before->sibling;
    before->sibling = kms->sibling;
    drmModeFreeResources(kms->resources);
    drmModeFreePlaneResources(kms->planes);
    close(kms->fd);
    free(kms);
}

struct kms_property kms_find_property(const struct kms *kms, uint32_t object, const char *name)
{
    struct kms_property found = {0};
    drmModeObjectProperties *all = drmModeObjectGetProperties(kms->fd, object, DRM_MODE_OBJECT_ANY);
    for (uint32_t i = 0; all && i < all->count_props && !found.id; i++) {
        drmModePropertyRes *property = drmModeGetProperty(kms->fd, all->props[i]);
        if (property && strcmp(property->name, name) == 0)
            found = (struct kms_property){all->props[i], all->prop_values[i]};
        drmModeFreeProperty(property);
    }
    drmModeFreeObjectProperties(all);
    return found;
}

/* The kernel's names, as in /sys/class/drm. Only recent versions of libdrm know them. */
static const char *type_name(uint32_t type)
{
    static const char *const names[] = {
        "Unknown", "VGA",       "DVI-I", "DVI-D", "DVI-A",     "Composite", "SVIDEO",
        "LVDS",    "Component", "DIN",   "DP",    "HDMI-A",    "HDMI-B",    "TV",
        "eDP",     "Virtual",   "DSI",   "DPI",   "Writeback", "SPI",       "USB",
    };
    return names[type < sizeof names / sizeof *names ? type : 0];
}

/* The property says which side of the panel is up: the top, the bottom, the left or the right. */
static int upright_rotation(uint64_t orientation)
{
    static const int rotations[] = {0, 180, 270, 90};
    return orientation < 4 ? rotations[orientation] : 0;
}

bool kms_read_connector(struct kms *kms, int index, bool probe, struct kms_connector *connector)
{
    uint32_t id = kms->resources->connectors[index];
    drmModeConnector *found =
        probe ? drmModeGetConnector(kms->fd, id) : drmModeGetConnectorCurrent(kms->fd, id);
    if (!found)
        return false;
    *connector = (struct kms_connector){
        .id = id,
        .type = found->connector_type,
        .connection = found->connection,
        .non_desktop = kms_find_property(kms, id, "non-desktop").value != 0,
        .link_bad = kms_find_property(kms, id, "link-status").value == DRM_MODE_LINK_STATUS_BAD,
        .rotate = upright_rotation(kms_find_property(kms, id, "panel orientation").value),
        .mode_count = min32(found->count_modes, KMS_MODES_MAX),
    };
    (void)snprintf(connector->name, sizeof connector->name, "%s-%u", type_name(connector->type),
                   found->connector_type_id);
    for (int i = 0; i < connector->mode_count; i++)
        connector->modes[i] = found->modes[i];
    drmModeFreeConnector(found);
    return true;
}

int kms_list_crtcs(struct kms *kms, uint32_t connector, uint32_t crtcs[KMS_CRTCS_MAX])
{
    uint32_t possible = 0, current = 0;
    drmModeConnector *found = drmModeGetConnectorCurrent(kms->fd, connector);
    for (int i = 0; found && i < found->count_encoders; i++) {
        drmModeEncoder *encoder = drmModeGetEncoder(kms->fd, found->encoders[i]);
        if (encoder)
            possible |= encoder->possible_crtcs;
        if (encoder && encoder->encoder_id == found->encoder_id)
            current = encoder->crtc_id;
        drmModeFreeEncoder(encoder);
    }
    drmModeFreeConnector(found);
    int count = 0;
    if (current && !kms_is_siblings(kms, current))
        crtcs[count++] = current;
    for (int i = 0; i < kms->resources->count_crtcs && i < KMS_CRTCS_MAX; i++)
        if ((possible >> i & 1) && kms->resources->crtcs[i] != current && count < KMS_CRTCS_MAX &&
            !kms_is_siblings(kms, kms->resources->crtcs[i]))
            crtcs[count++] = kms->resources->crtcs[i];
    return count;
}

/* Finds a primary plane for the CRTC. One that is bound to another CRTC is skipped, because the
 * kernel does not let a plane move between CRTCs in a single commit. */
static void find_plane(struct kms *kms, int crtc_index, struct kms_plane *info)
{
    for (uint32_t i = 0; kms->planes && i < kms->planes->count_planes && !kms->plane; i++) {
        drmModePlane *plane = drmModeGetPlane(kms->fd, kms->planes->planes[i]);
        if (plane && (plane->possible_crtcs >> crtc_index & 1) &&
            (!plane->crtc_id || plane->crtc_id == kms->crtc) &&
            kms_find_property(kms, plane->plane_id, "type").value == DRM_PLANE_TYPE_PRIMARY) {
            kms->plane = plane->plane_id;
            info->format_count = min32((int32_t)plane->count_formats, KMS_FORMATS_MAX);
            for (int j = 0; j < info->format_count; j++)
                info->formats[j] = plane->formats[j];
        }
        drmModeFreePlane(plane);
    }
}

bool kms_route(struct kms *kms, uint32_t connector, uint32_t crtc, struct kms_plane *plane)
{
    *plane = (struct kms_plane){0};
    kms->connector = connector;
    kms->crtc = crtc;
    kms->plane = 0;
    for (int i = 0; i < kms->resources->count_crtcs && i < KMS_CRTCS_MAX; i++)
        if (kms->resources->crtcs[i] == crtc)
            find_plane(kms, i, plane);
    if (kms->atomic && !kms->plane) {
        errno = ENXIO;
        return false;
    }
    if (kms->atomic) {
        kms->framebuffer_property = kms_find_property(kms, kms->plane, "FB_ID").id;
        kms->clips_property = kms_find_property(kms, kms->plane, "FB_DAMAGE_CLIPS").id;
        plane->has_clips = kms->clips_property != 0;
    }
    return true;
}

static bool register_and_map(struct kms *kms, const struct drm_mode_create_dumb *dumb,
                             uint32_t fourcc, struct kms_buffer *buffer)
{
    uint32_t handles[4] = {dumb->handle}, pitches[4] = {dumb->pitch}, offsets[4] = {0};
    struct drm_mode_map_dumb map = {.handle = dumb->handle};
    if (drmModeAddFB2(kms->fd, dumb->width, dumb->height, fourcc, handles, pitches, offsets,
                      &buffer->framebuffer, 0) != 0 ||
        drmIoctl(kms->fd, DRM_IOCTL_MODE_MAP_DUMB, &map) != 0)
        return false;
    void *pixels =
        mmap(NULL, buffer->size, PROT_READ | PROT_WRITE, MAP_SHARED, kms->fd, (off_t)map.offset);
    if (pixels == MAP_FAILED)
        return false;
    /* Video memory is not cleared by every driver. */
    buffer->pixels = memset(pixels, 0, buffer->pitch * dumb->height);
    return true;
}

bool kms_create_buffer(struct kms *kms, int32_t width, int32_t height, uint32_t fourcc, int bytes,
                       struct kms_buffer *buffer)
{
    struct drm_mode_create_dumb dumb = {.width = width, .height = height, .bpp = 8 * bytes};
    if (drmIoctl(kms->fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb) != 0)
        return false;
    *buffer = (struct kms_buffer){.handle = dumb.handle, .pitch = dumb.pitch, .size = dumb.size};
    if (register_and_map(kms, &dumb, fourcc, buffer))
        return true;
    int cause = errno;
    kms_destroy_buffer(kms, buffer);
    errno = cause;
    return false;
}

void kms_destroy_buffer(struct kms *kms, struct kms_buffer *buffer)
{
    if (buffer->pixels)
        munmap(buffer->pixels, buffer->size);
    if (buffer->framebuffer)
        (void)drmModeRmFB(kms->fd, buffer->framebuffer);
    struct drm_mode_destroy_dumb dumb = {.handle = buffer->handle};
    if (buffer->handle)
        (void)drmIoctl(kms->fd, DRM_IOCTL_MODE_DESTROY_DUMB, &dumb);
    *buffer = (struct kms_buffer){0};
}
