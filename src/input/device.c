#include "input/device.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"

/* The kernel passes a written event to the device's readers as if the hardware had sent it. */
static bool write_event(struct device *device, unsigned type, unsigned code, bool on)
{
    struct input_event events[] = {{.type = type, .code = code, .value = on},
                                   {.type = EV_SYN, .code = SYN_REPORT}};
    return write(device->fd, events, sizeof events) == sizeof events;
}

static bool write_key(struct device *device, unsigned code, bool down)
{
    return write_event(device, EV_KEY, code, down);
}

/* A device that was opened read-only refuses the write, and its lights stay as they are. */
static void set_lights(struct device *device, unsigned wanted)
{
    unsigned changed = (wanted ^ device->lights_on) & device->lights;
    for (unsigned code = 0; code <= LED_SCROLLL; code++)
        if (changed >> code & 1)
            write_event(device, EV_LED, code, wanted >> code & 1);
    device->lights_on = wanted;
}

/* The console cannot set the lights of a grabbed keyboard, so they are ours until we close it. */
static void take_lights(struct device *device)
{
    for (unsigned code = 0; code <= LED_SCROLLL; code++) {
        device->lights |= (unsigned)libevdev_has_event_code(device->evdev, EV_LED, code) << code;
        device->lights_before |= (libevdev_get_event_value(device->evdev, EV_LED, code) != 0)
                                 << code;
    }
    device->lights_on = device->lights_before;
    set_lights(device, 0);
}

static void grab(struct device *device)
{
    device->grabbed = ioctl(device->fd, EVIOCGRAB, 1) == 0;
    if (!device->grabbed && errno == EBUSY)
        log_warning("input: another program has grabbed \"%s\", and gets all its events",
                    device->name);
}

/* The console saw the presses of the keys that switched to us, such as Ctrl and Alt. Once we grab
 * the device it would never see their releases, so send those first. */
static void release_keys_for_console(struct device *device)
{
    for (unsigned code = 0; code < BTN_MISC; code++)
        if (role_is_client_key(code) && libevdev_get_event_value(device->evdev, EV_KEY, code))
            write_key(device, code, false);
}

/* Lets logind or acpid see a power key on a grabbed device. Nearly every keyboard claims to have
 * such a key, so leaving those devices ungrabbed is no solution. Instead the grab is dropped for an
 * instant, and the key is pressed again. */
static void pass_to_system(struct device *device, unsigned code)
{
    if (device->echoes > 0) {
        device->echoes--;
        return;
    }
    if (!write_key(device, code, false) || ioctl(device->fd, EVIOCGRAB, 0) < 0)
        return;
    device->echoes += write_key(device, code, true);
    write_key(device, code, false);
    grab(device);
    /* The console may have set the lights in that instant, so write all of them again. */
    device->lights_on = ~keyboard_lights(&device->decoder.keyboard);
}

/* Scan codes are of no use to us, and would take a third of the kernel's queue. */
static void mask_scan_codes(int fd)
{
    struct input_mask nothing = {.type = EV_MSC};
    (void)ioctl(fd, EVIOCSMASK, &nothing);
}

/* On failure, sets errno as device_open does. */
static bool start(struct device *device, struct seat *seat, char remark[ROLE_REMARK_SIZE])
{
    int status = libevdev_new_from_fd(device->fd, &device->evdev);
    if (status == 0)
        status = libevdev_set_clock_id(device->evdev, CLOCK_MONOTONIC);
    if (status < 0) {
        errno = -status;
        return false;
    }
    role_remark(device->evdev, remark);
    if (!decoder_init(&device->decoder, seat, device->evdev)) {
        errno = role_name(device->decoder.role) ? ENOMEM : 0;
        return false;
    }
    mask_scan_codes(device->fd);
    if (seat->config.grab && !device->decoder.role.shared) {
        release_keys_for_console(device);
        grab(device);
    }
    if (device->grabbed && device->decoder.role.keys)
        take_lights(device);
    if (pump_start(&device->pump, device->evdev))
        return true;
    int cause = errno;
    decoder_finish(&device->decoder);
    errno = cause;
    return false;
}

static void discard(struct device *device)
{
    int cause = errno;
    set_lights(device, device->lights_before);
    libevdev_free(device->evdev);
    if (device->fd >= 0)
        close(device->fd);
    free(device);
    errno = cause;
}

struct device *device_open(struct seat *seat, const char *path, const char *name,
                           char remark[ROLE_REMARK_SIZE])
{
    struct device *device = calloc(1, sizeof *device);
    if (!device)
        return NULL;
    device->name = name;
    device->fd = open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC);
    if (device->fd < 0)
        device->fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (device->fd >= 0 && start(device, seat, remark))
        return device;
    discard(device);
    return NULL;
}

void device_close(struct device *device)
{
    pump_stop(&device->pump);
    decoder_finish(&device->decoder);
    discard(device);
}

static void note_loss(struct device *device)
{
    device->echoes = 0;
    if (!device->warned)
        log_warning("input: \"%s\" sent events faster than they could be read; some were lost",
                    device->name);
    device->warned = true;
}

bool device_read(struct device *device)
{
    struct input_event events[128];
    ssize_t bytes = read(device->pump.fd, events, sizeof events);
    if (bytes <= 0)
        return bytes < 0 && (errno == EAGAIN || errno == EINTR);
    for (const struct input_event *event = events; event < events + bytes / sizeof *event;
         event++) {
        if (event->type == EV_SYN && event->code == SYN_DROPPED)
            note_loss(device);
        if (event->type == EV_KEY && event->value == 1 && role_is_system_key(event->code) &&
            device->grabbed && !device->decoder.role.remote)
            pass_to_system(device, event->code);
        decoder_feed(&device->decoder, event);
    }
    if (device->lights)
        set_lights(device, keyboard_lights(&device->decoder.keyboard));
    return true;
}

bool device_expire(struct device *device)
{
    uint64_t now = clock_now();
    struct pollfd queues[] = {{device->fd, POLLIN, 0}, {device->pump.fd, POLLIN, 0}};
    if (poll(queues, 2, 0) > 0)
        return false;
    decoder_advance(&device->decoder, now);
    return true;
}
