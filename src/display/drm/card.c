/* The DRM back end. A card that scans out directly from our buffers gets two of them, and page
 * flips. A card that uploads the damaged areas (over SPI or USB, or to a hypervisor) gets one
 * buffer, because a change of framebuffer would make it upload the whole picture. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "display/drm/choose.h"

struct card {
    struct output output;
    struct loop *loop;
    struct card **cards, *next; /* the session's list, which it is in once it is enabled */
    const struct display_config *config;
    struct kms *kms;
    struct kms_card info;
    struct kms_connector connector; /* with its modes best first */
    int connector_index;
    struct kms_plane plane;
    const drmModeModeInfo *mode;
    struct kms_buffer buffers[2];
    struct watch events;
    bool use_dirtyfb; /* frames are presented with the DIRTYFB ioctl */
    uint32_t serial, sequence;
};

/* The outputs of a card read each other's events, so the serial also tells whose flip it is. */
static uint32_t last_serial;

static void on_event(void *data, uint32_t events)
{
    (void)events;
    struct card *card = data;
    struct kms_event event;
    if (!kms_read_event(card->kms, &event)) {
        if (errno != EAGAIN && errno != EINTR)
            card->output.device_lost(card->output.data);
        return;
    }
    card = *card->cards;
    while (card && card->serial != event.serial)
        card = card->next;
    if (!card)
        return; /* it is late, and its flip has timed out */
    bool at_vblank = event.sequence != card->sequence;
    card->sequence = event.sequence;
    uint64_t now = clock_now();
    card->output.flipped(card->output.data, event.time && event.time < now ? event.time : now,
                         at_vblank);
}

static enum flip_result card_flip(struct output *output, int index, const struct clips *damage)
{
    struct card *card = (struct card *)output;
    const struct kms_buffer *buffer = &card->buffers[index];
    if (card->use_dirtyfb) {
        if (kms_mark_dirty(card->kms, buffer, damage))
            return FLIP_DONE;
    } else if (kms_flip(card->kms, buffer, damage, card->serial = ++last_serial)) {
        return FLIP_PENDING;
    } else if (errno == EINVAL && !card->info.atomic) {
        /* The oldest drivers have no page flip, but a modeset can switch their buffer. */
        if (kms_set_mode(card->kms, card->mode, buffer))
            return FLIP_DONE;
    }
    return errno == ENODEV || errno == EACCES ? FLIP_DEVICE_LOST : FLIP_FAILED;
}

/* A card that scans out shows the change by itself. For the others, DIRTYFB or a blocking commit
 * sends it, after any flip that is still pending. */
static void card_show_black(struct output *output)
{
    struct card *card = (struct card *)output;
    output_fill_black(output);
    struct clips all = {1, {box_at(0, 0, output->width, output->height)}};
    bool sent = false;
    for (int i = 0; i < output->buffer_count; i++)
        sent |= kms_mark_dirty(card->kms, &card->buffers[i], &all);
    if (!sent && output->buffer_count == 1 && card->plane.has_clips)
        (void)kms_set_mode(card->kms, card->mode, &card->buffers[0]);
}

static bool card_set_power(struct output *output, bool on)
{
    return kms_set_active(((struct card *)output)->kms, on);
}

static bool same_timing(const drmModeModeInfo *a, const drmModeModeInfo *b)
{
    return a->hdisplay == b->hdisplay && a->vdisplay == b->vdisplay && a->clock == b->clock &&
           a->htotal == b->htotal && a->vtotal == b->vtotal && a->flags == b->flags;
}

/* The output stays on its connector for as long as that reports "connected", even if a second
 * monitor is plugged in. With any other status, the connectors are ranked again. */
static bool card_is_current(struct output *output)
{
    struct card *card = (struct card *)output;
    struct search search = {.config = card->config};
    struct kms_connector now;
    if (!kms_read_connector(card->kms, card->connector_index, true, &now) || now.link_bad)
        return false;
    if (choose_rank(&now, card->config) < 2 &&
        choose_connector(card->kms, &card->info, output->device, &search, &now) !=
            card->connector_index)
        return false;
    choose_modes(&now, &search);
    return now.mode_count == card->connector.mode_count &&
           same_timing(&now.modes[0], &card->connector.modes[0]);
}

static void card_close(struct output *output)
{
    struct card *card = (struct card *)output;
    for (struct card **link = card->cards; *link; link = &(*link)->next) {
        if (*link == card) {
            *link = card->next;
            break;
        }
    }
    if (card->events.ready)
        loop_unwatch(card->loop, &card->events);
    kms_destroy_buffer(card->kms, &card->buffers[0]);
    kms_destroy_buffer(card->kms, &card->buffers[1]);
    kms_close(card->kms);
    free(card);
}

static bool create_buffer(struct card *card, struct kms_buffer *buffer)
{
    const struct output *output = &card->output;
    return kms_create_buffer(card->kms, output->width, output->height,
                             format_fourcc(output->format), output->format->bytes, buffer);
}

static bool try_mode(struct card *card, const drmModeModeInfo *mode, const struct format *format)
{
    card->mode = mode;
    card->output.width = mode->hdisplay;
    card->output.height = mode->vdisplay;
    card->output.millihertz = choose_millihertz(mode);
    card->output.format = format;
    if (max32(mode->hdisplay, mode->vdisplay) > OUTPUT_SIDE_MAX) {
        errno = ERANGE;
        return false;
    }
    if (!create_buffer(card, &card->buffers[0]))
        return false;
    if (kms_set_mode(card->kms, mode, &card->buffers[0]))
        return true;
    int cause = errno;
    kms_destroy_buffer(card->kms, &card->buffers[0]);
    errno = cause;
    return false;
}

struct refusal {
    const struct format *format;
    int cause;
};

/* Tries one mode on the CRTC that is routed, in each format. `first` keeps the first refusal. */
static bool try_formats(struct card *card, struct search *search, const drmModeModeInfo *mode,
                        struct refusal *first)
{
    const struct format *order[FORMAT_COUNT];
    int count = choose_formats(&card->plane, &card->connector, search, order);
    for (int f = 0; f < count; f++) {
        if (mode != card->connector.modes && f > 0 && order[f]->bytes == order[f - 1]->bytes)
            continue;
        if (try_mode(card, mode, order[f]))
            return true;
        if (!first->format)
            *first = (struct refusal){order[f], errno};
    }
    return false;
}

/* Tries every CRTC and format for one mode before the next mode, because a panel's native
 * resolution with fewer colours looks better than a scaled picture. A card's CRTCs can differ: the
 * first one of the RK3399 stops at a width of 2560, and the second at 4096. */
static bool set_any_mode(struct card *card, struct search *search, const uint32_t *crtcs,
                         int crtc_count)
{
    choose_modes(&card->connector, search);
    const drmModeModeInfo *best = card->connector.modes;
    struct refusal first = {NULL, ENOTSUP};
    for (const drmModeModeInfo *mode = best; mode < best + card->connector.mode_count; mode++) {
        for (int c = 0; c < crtc_count; c++) {
            if (!kms_route(card->kms, card->connector.id, crtcs[c], &card->plane) ||
                !try_formats(card, search, mode, &first))
                continue;
            if (first.format && (mode != best || card->output.format != first.format))
                fault_set(&search->warning, FAULT_SYSTEM,
                          "%s refused %ux%u in %s (%s); using %ux%u in %s", card->connector.name,
                          best->hdisplay, best->vdisplay, first.format->name, strerror(first.cause),
                          mode->hdisplay, mode->vdisplay, card->output.format->name);
            return true;
        }
    }
    errno = first.cause;
    return false;
}

/* Returns whether the card copies damaged areas to the display instead of scanning out. Support for
 * DIRTYFB does not prove that: GPUs with panel self-refresh accept it too. Those have a vblank, and
 * an ordinary connector type. */
static bool uploads_damage(struct card *card)
{
    uint32_t type = card->connector.type;
    bool remote =
        type == CONNECTOR_SPI || type == CONNECTOR_USB || type == DRM_MODE_CONNECTOR_VIRTUAL;
    struct clips corner = {1, {{0, 0, 1, 1}}};
    return (remote || !kms_has_vblank(card->kms)) &&
           (kms_mark_dirty(card->kms, &card->buffers[0], &corner) || card->plane.has_clips);
}

static void choose_buffering(struct card *card, struct search *search)
{
    struct output *output = &card->output;
    output->buffer_count = 1;
    struct kms_buffer second;
    output->uploads = uploads_damage(card);
    if (output->uploads) {
        output->blocks = card->use_dirtyfb = !card->plane.has_clips;
        output->method = card->use_dirtyfb ? "damage by DIRTYFB" : "damage by atomic clips";
    } else if (create_buffer(card, &second)) {
        card->buffers[1] = card->buffers[0];
        card->buffers[0] = second;
        output->buffer_count = 2;
        output->method = card->info.atomic ? "atomic flips" : "legacy flips";
    } else {
        fault_set(&search->warning, FAULT_MEMORY,
                  "%s has no memory for a second buffer, so changes may tear; a smaller --mode, "
                  "--format rgb565 or a larger cma= would make room",
                  output->device);
        output->method = "one buffer";
    }
    output->pitch = card->buffers[0].pitch;
    for (int i = 0; i < output->buffer_count; i++)
        output->buffers[i] = card->buffers[i].pixels;
}

static bool fail_for_want_of_crtc(const struct card *card, struct search *search)
{
    char users[200] = "";
    for (const struct card *other = *card->cards; other; other = other->next)
        if (kms_is_card(other->kms, card->output.device))
            comma_list_append(users, sizeof users, "%s", other->connector.name);
    if (!*users)
        return search_fail(search, SEARCH_ERROR, "%s has no CRTC for %s; trying again",
                           card->output.device, card->connector.name);
    return search_fail(search, SEARCH_NO_CRTC,
                       "%s has too few CRTCs: those that can drive %s are in use by %s; waiting "
                       "for one to come free",
                       card->output.device, card->connector.name, users);
}

static bool card_enable(struct output *output, struct search *search)
{
    struct card *card = (struct card *)output;
    if (!card->info.master)
        return search_fail(search, SEARCH_BUSY,
                           "another process is DRM master of %s; waiting for it to let go. A boot "
                           "splash soon will; a desktop or another rasterd must be stopped",
                           output->device);
    uint32_t crtcs[KMS_CRTCS_MAX];
    int crtc_count = kms_list_crtcs(card->kms, card->connector.id, crtcs);
    if (crtc_count == 0)
        return fail_for_want_of_crtc(card, search);
    output->connector_id = card->connector.id;
    output->rotate = card->connector.rotate;
    output->shows_console = true;
    card->events = (struct watch){card->info.fd, on_event, card};
    if (!loop_watch(card->loop, &card->events, EPOLLIN) ||
        !set_any_mode(card, search, crtcs, crtc_count))
        return search_fail(search, SEARCH_ERROR,
                           "cannot set any mode on %s %s: %s; trying again. %sdmesg may say more",
                           output->device, output->connector, strerror(errno),
                           errno == ENOMEM ? "Smaller modes or rgb565 on its other outputs, or a "
                                             "larger cma=, would make room, and "
                           : card->info.atomic ? "--legacy may help, and "
                                               : "");
    kms_reset_colors(card->kms);
    choose_buffering(card, search);
    card->next = *card->cards;
    *card->cards = card;
    return true;
}

static const struct output_ops card_ops = {
    .name = "drm",
    .enable = card_enable,
    .flip = card_flip,
    .show_black = card_show_black,
    .set_power = card_set_power,
    .is_current = card_is_current,
    .close = card_close,
};

struct output *drm_probe(struct search *search, const char *path)
{
    struct card *card = calloc(1, sizeof *card);
    if (!card) {
        search_fail(search, SEARCH_ERROR, "no memory for %s; trying again", path);
        return NULL;
    }
    card->loop = search->loop;
    card->config = search->config;
    card->cards = search->cards;
    const struct card *sibling = *card->cards;
    while (sibling && !kms_is_card(sibling->kms, path))
        sibling = sibling->next;
    card->kms = sibling ? kms_share(sibling->kms, &card->info)
                        : kms_open(path, search->config->legacy, &card->info);
    if (!card->kms) {
        search_fail_to_open(search, path);
        free(card);
        return NULL;
    }
    struct output *output = &card->output;
    card->connector_index =
        choose_connector(card->kms, &card->info, path, search, &card->connector);
    if (card->connector_index < 0) {
        card_close(output);
        return NULL;
    }
    output->ops = &card_ops;
    output->rank = choose_output_rank(&card->info, &card->connector);
    (void)snprintf(output->device, sizeof output->device, "%s", path);
    memcpy(output->connector, card->connector.name, sizeof output->connector);
    return output;
}
