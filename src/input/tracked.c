#include "input/tracked.h"

#include <errno.h>
#include <string.h>

#include "base/clock.h"
#include "base/log.h"
#include "input/keymap.h"
#include "input/udev.h"

/* A new node belongs to root until udev or mdev has set its group, which at boot takes a while. So
 * advice waits this long, and longer if udevd is known to be behind. */
#define DENIAL_WAIT (6 * SECOND)
#define DENIAL_WAIT_FOR_UDEV (60 * SECOND)

void tracked_close(struct tracked_device *tracked)
{
    struct loop *loop = tracked->owner->seat->loop;
    loop_disarm(loop, &tracked->denial_timer);
    loop_disarm(loop, &tracked->filter_timer);
    if (tracked->watched)
        loop_unwatch(loop, &tracked->watch);
    tracked->watched = false;
    if (tracked->device)
        device_close(tracked->device);
    tracked->device = NULL;
}

void tracked_retire(struct tracked_device *tracked)
{
    if (tracked->device)
        log_info("input: %s (\"%s\") is gone", tracked->node.path, tracked->node.name);
    tracked->retired = true;
    tracked_close(tracked);
}

static void set_filter_timer(struct tracked_device *tracked, uint64_t due)
{
    if (due)
        loop_arm(tracked->owner->seat->loop, &tracked->filter_timer, due);
    else
        loop_disarm(tracked->owner->seat->loop, &tracked->filter_timer);
}

static void on_events(void *data, uint32_t events)
{
    (void)events;
    struct tracked_device *tracked = data;
    tracked->owner->busy = true;
    if (device_read(tracked->device))
        set_filter_timer(tracked, decoder_deadline(&tracked->device->decoder));
    else
        tracked_retire(tracked);
    tracked->owner->busy = false;
}

static void on_filter_timer(void *data)
{
    struct tracked_device *tracked = data;
    tracked->owner->busy = true;
    set_filter_timer(tracked, device_expire(tracked->device)
                                  ? decoder_deadline(&tracked->device->decoder)
                                  : clock_now() + MILLISECOND);
    tracked->owner->busy = false;
}

void tracked_init(struct tracked_device *tracked, struct tracked_owner *owner,
                  const struct node *node)
{
    *tracked = (struct tracked_device){
        .owner = owner,
        .node = *node,
        .filter_timer = {.fire = on_filter_timer, .data = tracked},
        .denial_timer = {.fire = owner->rescan, .data = owner->data},
    };
}

static void log_passed_over(const struct tracked_device *tracked, const char *reason)
{
    log_info("input: passing over %s (\"%s\"): %s", tracked->node.path, tracked->node.name, reason);
}

static void log_failure(struct tracked_device *tracked, int error)
{
    if (tracked->logged_failure)
        return;
    struct fault fault;
    node_explain(&tracked->node, error, &fault);
    log_warning("input: %s", fault.text);
    tracked->logged_failure = true;
}

static void note_denial(struct tracked_device *tracked, bool udev_was_pending)
{
    uint64_t now = clock_now();
    if (!tracked->denied_since) {
        log_info("input: waiting for permission to open %s (\"%s\")", tracked->node.path,
                 tracked->node.name);
        tracked->denied_since = now;
    }
    uint64_t due = tracked->denied_since + DENIAL_WAIT;
    if (now >= due && udev_was_pending)
        due = tracked->denied_since + DENIAL_WAIT_FOR_UDEV;
    if (now < due)
        loop_arm(tracked->owner->seat->loop, &tracked->denial_timer, due);
    else
        log_failure(tracked, EACCES);
}

static void log_use(struct tracked_device *tracked, const char *remark)
{
    if (tracked->logged_use)
        return;
    struct role role = tracked->device->decoder.role;
    log_info("input: using %s (\"%s\"): %s%s%s%s", tracked->node.path, tracked->node.name,
             role_name(role),
             role_filter(role, &tracked->owner->seat->config.filter) ? ", filtered" : "",
             *remark ? "; " : "", remark);
    tracked->logged_use = true;
}

static void open_device(struct tracked_device *tracked, bool settled)
{
    char remark[ROLE_REMARK_SIZE];
    loop_disarm(tracked->owner->seat->loop, &tracked->denial_timer);
    /* Asked before opening, since udev may grant access and finish just after a denial. */
    bool udev_was_pending =
        tracked->denied_since && !tracked->logged_failure && udev_is_pending(&tracked->node);
    tracked->device =
        device_open(tracked->owner->seat, tracked->node.path, tracked->node.name, remark);
    if (tracked->device) {
        tracked->denied_since = 0;
        log_use(tracked, remark);
    } else if (errno == 0) {
        log_passed_over(tracked, remark);
        tracked->retired = true;
    } else if (errno == EACCES) {
        note_denial(tracked, udev_was_pending);
    } else if (settled) {
        log_failure(tracked, errno);
    }
}

/* A touch screen that no output names is on the first output that names none. An absolute pointer,
 * such as a virtual machine's, then reaches all of the screen. */
static int choose_output(const struct tracked_device *tracked)
{
    const struct input_config *config = &tracked->owner->seat->config;
    int unnamed = -1;
    for (int i = 0; i < config->output_count; i++) {
        const char *pattern = config->output_touch[i];
        if (pattern && node_matches(&tracked->node, pattern))
            return i;
        unnamed = unnamed < 0 && !pattern ? i : unnamed;
    }
    bool is_touch = role_is_touch(tracked->device->decoder.role);
    return is_touch || config->output_count <= 1 ? max32(unnamed, 0) : SEAT_WHOLE_SCREEN;
}

static void update_calibration(struct tracked_device *tracked)
{
    struct calibration chosen;
    calibration_choose(&chosen, &tracked->node, &tracked->owner->seat->config);
    if (strcmp(chosen.description, tracked->calibration.description) != 0)
        log_line(chosen.faulty ? LOG_WARNING : LOG_INFO, "input: calibration of %s (\"%s\"): %s",
                 tracked->node.path, tracked->node.name,
                 *chosen.description ? chosen.description : "none");
    tracked->calibration = chosen;
    memcpy(tracked->device->decoder.placement.matrix, chosen.matrix, sizeof chosen.matrix);
    tracked->device->decoder.placement.output = choose_output(tracked);
}

/* While the layout is loading, a keyboard's events wait in its pipe. */
static void start_reading(struct tracked_device *tracked)
{
    struct seat *seat = tracked->owner->seat;
    struct role role = tracked->device->decoder.role;
    if (role.keys && keymap_is_loading(seat->keymap))
        return;
    if (!role.pointing && !keymap_layout(seat->keymap)) {
        log_passed_over(tracked, "there is no keyboard layout");
        tracked_close(tracked);
        tracked->retired = true;
        return;
    }
    tracked->watch = (struct watch){tracked->device->pump.fd, on_events, tracked};
    tracked->watched = loop_watch(seat->loop, &tracked->watch, EPOLLIN);
    if (!tracked->watched) {
        log_failure(tracked, errno);
        tracked_close(tracked);
    }
}

void tracked_update(struct tracked_device *tracked, bool settled)
{
    const char *exclusion = node_exclusion(&tracked->node, &tracked->owner->seat->config);
    if (exclusion) {
        tracked_close(tracked);
        if (settled && !tracked->logged_exclusion)
            log_passed_over(tracked, exclusion);
        tracked->logged_exclusion |= settled;
        return;
    }
    if (!tracked->device && !tracked->retired)
        open_device(tracked, settled);
    if (tracked->device && role_is_absolute(tracked->device->decoder.role))
        update_calibration(tracked);
    if (tracked->device && !tracked->watched)
        start_reading(tracked);
}
