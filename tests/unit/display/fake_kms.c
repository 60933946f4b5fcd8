/* A fake of the libdrm wrapper. It fails the test when the caller breaks one of the kernel's
 * rules. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "fake.h"
#include "unit.h"

struct kms {
    struct fake_card *card;
    int fd;
    bool master, atomic;
    int buffer_count, bytes;
    const uint8_t *front;
    bool pending;
    struct kms_event event;
};

pthread_mutex_t fake_upload_lock = PTHREAD_MUTEX_INITIALIZER;

drmModeModeInfo fake_mode(int32_t width, int32_t height, int hertz)
{
    return (drmModeModeInfo){.hdisplay = width,
                             .vdisplay = height,
                             .htotal = 2000,
                             .vtotal = 1000,
                             .clock = 2000 * hertz};
}

void fake_plug(struct kms_connector *connector, int32_t width, int32_t height)
{
    connector->connection = DRM_MODE_CONNECTED;
    connector->mode_count = 2;
    connector->modes[0] = fake_mode(32, 24, 500);
    connector->modes[1] = fake_mode(width, height, 500);
    connector->modes[1].type = DRM_MODE_TYPE_PREFERRED;
}

struct fake_card *fake_add_card(int number, int32_t width, int32_t height)
{
    struct fake_card *card = &fake.cards[number];
    *card = (struct fake_card){
        .present = true,
        .driver = "fake",
        .bus_address = "",
        .connector_count = 1,
        .connectors = {{.id = 1, .type = DRM_MODE_CONNECTOR_HDMIA, .name = "HDMI-A-1"},
                       {.id = 2, .type = DRM_MODE_CONNECTOR_HDMIA, .name = "HDMI-A-2"}},
        .widest_mode = 4096,
        .memory = 1 << 28,
    };
    fake_plug(&card->connectors[0], width, height);
    return card;
}

bool fake_is_black(const struct fake_card *card, const uint8_t *pixels)
{
    int bytes = card->open->bytes;
    for (int32_t y = 0; y < card->mode.vdisplay; y++)
        for (int32_t i = 0; i < card->mode.hdisplay * bytes; i++)
            if (pixels[y * card->pitch + i] != (bytes == 4 && i % 4 == 3 ? 0xff : 0))
                return false;
    return true;
}

const uint8_t *fake_monitor(const struct fake_card *card)
{
    return card->uploads ? card->scanout : card->open->front;
}

static bool refuse(int cause)
{
    errno = cause;
    return false;
}

static bool may_change(struct kms *kms)
{
    assert_true(kms->master);
    return kms->card->present || refuse(ENODEV);
}

struct kms *kms_open(const char *path, bool legacy, struct kms_card *info)
{
    struct fake_card *card = &fake.cards[path[strlen(path) - 1] - '0'];
    errno = card->present ? EACCES : ENOENT;
    if (!card->present || card->denied)
        return NULL;
    assert_null(card->open);
    struct kms *kms = card->open = malloc(sizeof *kms);
    assert_non_null(kms);
    /* A process without root becomes DRM master only when it opens the card. */
    *kms = (struct kms){.card = card,
                        .fd = eventfd(0, EFD_NONBLOCK),
                        .master = !card->other_master,
                        .atomic = !legacy && !card->legacy_only};
    card->opens++;
    *info = (struct kms_card){kms->fd, "", kms->master, kms->atomic, card->connector_count};
    (void)snprintf(info->driver, sizeof info->driver, "%s", card->driver);
    return kms;
}

bool kms_is_card(const struct kms *kms, const char *path)
{
    return kms->card == &fake.cards[path[strlen(path) - 1] - '0'];
}

/* The first output of a fake card takes all its CRTCs. Two on one card run on a real kernel. */
struct kms *kms_share(struct kms *other, struct kms_card *info)
{
    struct fake_card *card = other->card;
    struct kms *kms = malloc(sizeof *kms);
    assert_non_null(kms);
    *kms = (struct kms){.card = card, .fd = dup(other->fd), .master = other->master};
    *info = (struct kms_card){kms->fd, "fake", kms->master, other->atomic, card->connector_count};
    return kms;
}

void kms_close(struct kms *kms)
{
    assert_int_equal(kms->buffer_count, 0);
    if (kms == kms->card->open) {
        free(kms->card->scanout);
        kms->card->scanout = NULL;
        kms->card->open = NULL;
    }
    close(kms->fd);
    free(kms);
}

bool kms_read_connector(struct kms *kms, int index, bool probe, struct kms_connector *connector)
{
    kms->card->probes += probe;
    *connector = kms->card->connectors[index];
    return kms->card->present || refuse(ENODEV);
}

int kms_list_crtcs(struct kms *kms, uint32_t connector, uint32_t crtcs[KMS_CRTCS_MAX])
{
    (void)connector;
    crtcs[0] = 1;
    crtcs[1] = 2;
    return kms != kms->card->open ? 0 : kms->card->second_crtc_width ? 2 : 1;
}

bool kms_route(struct kms *kms, uint32_t connector, uint32_t crtc, struct kms_plane *plane)
{
    (void)connector;
    kms->card->crtc = crtc;
    *plane = kms->card->plane;
    plane->has_clips = plane->has_clips && kms->atomic;
    return true;
}

bool kms_create_buffer(struct kms *kms, int32_t width, int32_t height, uint32_t fourcc, int bytes,
                       struct kms_buffer *buffer)
{
    (void)fourcc;
    size_t pitch = (size_t)(width * bytes + 63) / 64 * 64, size = pitch * height;
    if (size > kms->card->memory)
        return refuse(ENOMEM);
    kms->card->memory -= size;
    kms->buffer_count++;
    kms->bytes = bytes;
    *buffer = (struct kms_buffer){1, 1, malloc(size), pitch, size};
    assert_non_null(buffer->pixels);
    memset(buffer->pixels, FAKE_POISON, size);
    return true;
}

void kms_destroy_buffer(struct kms *kms, struct kms_buffer *buffer)
{
    if (!buffer->handle)
        return;
    kms->card->memory += buffer->size;
    kms->buffer_count--;
    free(buffer->pixels);
    *buffer = (struct kms_buffer){0};
}

bool kms_set_mode(struct kms *kms, const drmModeModeInfo *mode, const struct kms_buffer *buffer)
{
    struct fake_card *card = kms->card;
    if (!may_change(kms))
        return false;
    if (mode->hdisplay > (card->crtc == 1 ? card->widest_mode : card->second_crtc_width))
        return refuse(EINVAL);
    free(card->scanout);
    card->scanout = malloc(buffer->size);
    assert_non_null(card->scanout);
    memcpy(card->scanout, kms->front = buffer->pixels, buffer->size);
    card->mode = *mode;
    card->pitch = buffer->pitch;
    card->active = true;
    card->modesets++;
    card->connectors[0].link_bad = false;
    return true;
}

void kms_reset_colors(struct kms *kms)
{
    assert_true(kms->master && kms->card->active);
    kms->card->tinted = false;
}

bool kms_set_active(struct kms *kms, bool active)
{
    if (!may_change(kms))
        return false;
    if (kms->card->active_error)
        return refuse(kms->card->active_error);
    kms->card->active = active;
    return true;
}

static void show(struct kms *kms, const struct kms_buffer *buffer, const struct clips *damage)
{
    struct fake_card *card = kms->card;
    assert_true(card->active);
    assert_in_range(damage->count, 1, 256);
    int64_t area = 0;
    for (const struct box *box = damage->boxes; box < damage->boxes + damage->count; box++) {
        assert_false(box_is_empty(*box));
        area += box_area(*box);
        assert_true(box_covers(box_at(0, 0, card->mode.hdisplay, card->mode.vdisplay), *box));
        for (int32_t y = box->y0; card->uploads && y < box->y1; y++) {
            size_t start = y * buffer->pitch + (size_t)box->x0 * kms->bytes;
            memcpy(card->scanout + start, buffer->pixels + start,
                   (size_t)(box->x1 - box->x0) * kms->bytes);
        }
    }
    bool same = buffer->pixels == kms->front;
    /* The buffer that is leaving the screen must not have been drawn into meanwhile. */
    if (!same && !fake_is_black(card, kms->front))
        assert_true(memcmp(card->scanout, kms->front, buffer->size) == 0);
    if (!card->uploads || !same)
        memcpy(card->scanout, buffer->pixels, buffer->size);
    card->uploaded += same ? area : card->mode.hdisplay * card->mode.vdisplay;
    kms->front = buffer->pixels;
}

bool kms_mark_dirty(struct kms *kms, const struct kms_buffer *buffer, const struct clips *damage)
{
    if (!may_change(kms))
        return false;
    if (!kms->card->uploads || kms->card->no_dirtyfb)
        return refuse(ENOSYS);
    pthread_mutex_lock(&fake_upload_lock);
    show(kms, buffer, damage);
    pthread_mutex_unlock(&fake_upload_lock);
    return true;
}

bool kms_has_vblank(struct kms *kms)
{
    return !kms->card->uploads;
}

void fake_release_event(struct fake_card *card)
{
    card->holding_events = false;
    assert_int_equal(eventfd_write(card->open->fd, 1), 0);
}

bool kms_flip(struct kms *kms, const struct kms_buffer *buffer, const struct clips *damage,
              uint32_t serial)
{
    struct fake_card *card = kms->card;
    if (!may_change(kms))
        return false;
    if (card->flips_to_refuse > 0) {
        card->flips_to_refuse--;
        return refuse(card->flip_error);
    }
    if (kms->pending)
        return refuse(EBUSY);
    card->flips++;
    if (card->flips_to_drop > 0) {
        card->flips_to_drop--;
        kms->front = card->scanout;
        return true;
    }
    show(kms, buffer, damage);
    if (card->events_to_lose > 0) {
        card->events_to_lose--;
        return true;
    }
    kms->pending = true;
    kms->event = (struct kms_event){serial, card->uploads ? 0 : card->flips, card->flips};
    if (!card->holding_events)
        fake_release_event(card);
    return true;
}

bool kms_read_event(struct kms *kms, struct kms_event *event)
{
    eventfd_t count;
    if (eventfd_read(kms->fd, &count) != 0)
        return false;
    kms->pending = false;
    *event = kms->event;
    return true;
}
