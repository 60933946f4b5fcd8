#include "input/entry.h"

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

void entry_close(struct entry *entry)
{
    struct loop *loop = entry->owner->seat->loop;
    loop_disarm(loop, &entry->denial_timer);
    loop_disarm(loop, &entry->filter_timer);
    if (entry->watched)
        loop_unwatch(loop, &entry->watch);
    entry->watched = false;
    if (entry->device)
        device_close(entry->device);
    entry->device = NULL;
}

void entry_retire(struct entry *entry)
{
    if (entry->device)
        log_info("input: %s (\"%s\") is gone", entry->node.path, entry->node.name);
    entry->retired = true;
    entry_close(entry);
}

static void set_filter_timer(struct entry *entry, uint64_t due)
{
    if (due)
        loop_arm(entry->owner->seat->loop, &entry->filter_timer, due);
    else
        loop_disarm(entry->owner->seat->loop, &entry->filter_timer);
}

static void on_events(void *data, uint32_t events)
{
    (void)events;
    struct entry *entry = data;
    entry->owner->busy = true;
    if (device_read(entry->device))
        set_filter_timer(entry, decoder_deadline(&entry->device->decoder));
    else
        entry_retire(entry);
    entry->owner->busy = false;
}

static void on_filter_timer(void *data)
{
    struct entry *entry = data;
    entry->owner->busy = true;
    set_filter_timer(entry, device_expire(entry->device) ? decoder_deadline(&entry->device->decoder)
                                                         : clock_now() + MILLISECOND);
    entry->owner->busy = false;
}

void entry_init(struct entry *entry, struct entry_owner *owner, const struct node *node)
{
    *entry = (struct entry){
        .owner = owner,
        .node = *node,
        .filter_timer = {.fire = on_filter_timer, .data = entry},
        .denial_timer = {.fire = owner->rescan, .data = owner->data},
    };
}

static void log_passed_over(const struct entry *entry, const char *reason)
{
    log_info("input: passing over %s (\"%s\"): %s", entry->node.path, entry->node.name, reason);
}

static void log_failure(struct entry *entry, int error)
{
    if (entry->logged_failure)
        return;
    struct fault fault;
    node_explain(&entry->node, error, &fault);
    log_warning("input: %s", fault.text);
    entry->logged_failure = true;
}

static void note_denial(struct entry *entry)
{
    uint64_t now = clock_now();
    if (!entry->denied_since) {
        log_info("input: waiting for permission to open %s (\"%s\")", entry->node.path,
                 entry->node.name);
        entry->denied_since = now;
    }
    uint64_t due = entry->denied_since + DENIAL_WAIT;
    if (now >= due && !entry->logged_failure && udev_is_pending(&entry->node))
        due = entry->denied_since + DENIAL_WAIT_FOR_UDEV;
    if (now < due)
        loop_arm(entry->owner->seat->loop, &entry->denial_timer, due);
    else
        log_failure(entry, EACCES);
}

static void log_use(struct entry *entry, const char *remark)
{
    if (entry->logged_use)
        return;
    struct role role = entry->device->decoder.role;
    log_info("input: using %s (\"%s\"): %s%s%s%s", entry->node.path, entry->node.name,
             role_name(role),
             role_filter(role, &entry->owner->seat->config.filter) ? ", filtered" : "",
             *remark ? "; " : "", remark);
    entry->logged_use = true;
}

static void open_device(struct entry *entry, bool settled)
{
    char remark[ROLE_REMARK_SIZE];
    loop_disarm(entry->owner->seat->loop, &entry->denial_timer);
    entry->device = device_open(entry->owner->seat, entry->node.path, entry->node.name, remark);
    if (entry->device) {
        entry->denied_since = 0;
        log_use(entry, remark);
    } else if (errno == 0) {
        log_passed_over(entry, remark);
        entry->retired = true;
    } else if (errno == EACCES) {
        note_denial(entry);
    } else if (settled) {
        log_failure(entry, errno);
    }
}

static void update_calibration(struct entry *entry)
{
    struct calibration chosen;
    calibration_choose(&chosen, &entry->node, &entry->owner->seat->config);
    if (strcmp(chosen.description, entry->calibration.description) != 0)
        log_line(chosen.faulty ? LOG_WARNING : LOG_INFO, "input: calibration of %s (\"%s\"): %s",
                 entry->node.path, entry->node.name,
                 *chosen.description ? chosen.description : "none");
    entry->calibration = chosen;
    memcpy(entry->device->decoder.placement.matrix, chosen.matrix, sizeof chosen.matrix);
}

/* While the layout is loading, a keyboard's events wait in its pipe. */
static void start_reading(struct entry *entry)
{
    struct seat *seat = entry->owner->seat;
    struct role role = entry->device->decoder.role;
    if (role.keys && keymap_is_loading(seat->keymap))
        return;
    if (!role.pointing && !keymap_layout(seat->keymap)) {
        log_passed_over(entry, "there is no keyboard layout");
        entry_close(entry);
        entry->retired = true;
        return;
    }
    entry->watch = (struct watch){entry->device->pump.fd, on_events, entry};
    entry->watched = loop_watch(seat->loop, &entry->watch, EPOLLIN);
    if (!entry->watched) {
        log_failure(entry, errno);
        entry_close(entry);
    }
}

void entry_update(struct entry *entry, bool settled)
{
    const char *exclusion = node_exclusion(&entry->node, &entry->owner->seat->config);
    if (exclusion) {
        entry_close(entry);
        if (settled && !entry->logged_exclusion)
            log_passed_over(entry, exclusion);
        entry->logged_exclusion |= settled;
        return;
    }
    if (!entry->device && !entry->retired)
        open_device(entry, settled);
    if (entry->device && role_is_absolute(entry->device->decoder.role))
        update_calibration(entry);
    if (entry->device && !entry->watched)
        start_reading(entry);
}
