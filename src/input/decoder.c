#include "input/decoder.h"

#include <string.h>

#include "base/clock.h"

bool decoder_init(struct decoder *decoder, struct seat *seat, const struct libevdev *evdev)
{
    *decoder = (struct decoder){.role = role_of(evdev)};
    memcpy(decoder->placement.matrix, seat->config.calibration, sizeof decoder->placement.matrix);
    if (role_is_touch(decoder->role)) {
        if (!touch_init(&decoder->touch, seat, &decoder->placement, evdev, decoder->role))
            return false;
    } else if (decoder->role.pointing) {
        mouse_init(&decoder->mouse, seat, &decoder->placement, evdev, decoder->role.pointing);
    }
    if (decoder->role.keys)
        keyboard_init(&decoder->keyboard, seat);
    return decoder->role.keys || decoder->role.pointing;
}

void decoder_finish(struct decoder *decoder)
{
    if (role_is_touch(decoder->role))
        touch_finish(&decoder->touch);
    else if (decoder->role.pointing)
        mouse_finish(&decoder->mouse);
    if (decoder->role.keys)
        keyboard_finish(&decoder->keyboard);
}

static void report(struct decoder *decoder, bool after_loss, uint64_t time)
{
    if (role_is_touch(decoder->role))
        touch_report(&decoder->touch, after_loss, time);
    else if (decoder->role.pointing)
        mouse_report(&decoder->mouse, after_loss, time);
    decoder->released = false;
}

/* A SYN_REPORT with a non-zero value was made by the kernel, not the driver. That happens in two
 * cases. The kernel releases the buttons of a device that is going away, which must not count as a
 * click. It also splits a report that is too long, and half a list of protocol A contacts must not
 * count as the whole list. */
static void end_report(struct decoder *decoder, bool by_kernel, uint64_t time)
{
    bool split = by_kernel && !decoder->released;
    if (!split || decoder->role.pointing != ROLE_TOUCH_A)
        report(decoder, by_kernel && decoder->released, time);
}

void decoder_feed(struct decoder *decoder, const struct input_event *event)
{
    enum {
        KERNEL_REPEAT = 2 /* we make our own, at the configured rate */
    };
    uint64_t time =
        (uint64_t)event->input_event_sec * SECOND + (uint64_t)event->input_event_usec * 1000;
    decoder->released |= event->type == EV_KEY && event->value == 0;
    if (event->type == EV_SYN && event->code == SYN_DROPPED) {
        decoder->syncing = !decoder->syncing;
        if (!decoder->syncing)
            report(decoder, true, time);
    } else if (event->type == EV_SYN && event->code == SYN_REPORT) {
        if (!decoder->syncing)
            end_report(decoder, event->value != 0, time);
    } else if (event->type == EV_KEY && role_is_client_key(event->code)) {
        if (decoder->role.keys && event->value != KERNEL_REPEAT)
            keyboard_key(&decoder->keyboard, event->code, event->value != 0, time);
    } else if (role_is_touch(decoder->role)) {
        touch_event(&decoder->touch, event);
    } else if (decoder->role.pointing) {
        mouse_event(&decoder->mouse, event);
    }
}

uint64_t decoder_deadline(const struct decoder *decoder)
{
    return role_is_touch(decoder->role) ? touch_deadline(&decoder->touch) : 0;
}

void decoder_advance(struct decoder *decoder, uint64_t time)
{
    if (role_is_touch(decoder->role))
        touch_advance(&decoder->touch, time);
}
