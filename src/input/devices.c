/* Hotplug is by inotify, which sees the same nodes under udev, mdev and bare devtmpfs. Where udevd
 * runs it is listened to as well, since it stores a device's properties after its last change to
 * the node. */
#include "input/devices.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "input/tracked.h"
#include "input/udev.h"

struct devices {
    struct tracked_owner owner;
    const char *directory;
    struct tracked_device *list;
    struct watch notify;
    struct udev_watcher udev;
    struct timer rescan; /* udev sets a node's group and links some time after it appears */
    bool active;
};

/* A new device can reuse an old path, so devices are matched by inode. */
static void note_node(struct devices *devices, const char *file)
{
    struct node node;
    if (!node_init(&node, devices->directory, file))
        return;
    struct tracked_device **link = &devices->list;
    while (*link && (*link)->node.status.st_ino != node.status.st_ino)
        link = &(*link)->next;
    if (!*link) {
        *link = malloc(sizeof **link);
        if (!*link) {
            log_error("input: out of memory for %s", node.path);
            return;
        }
        tracked_init(*link, &devices->owner, &node);
    }
    struct tracked_device *tracked = *link;
    tracked->node.status = node.status;
    tracked->present = true;
    if (!tracked->node.name[0])
        node_read_name(&tracked->node);
}

static bool list_nodes(struct devices *devices)
{
    /* Watch first, so that nothing is missed in between. devtmpfs removes the directory with its
     * last node, and then the watch on its parent tells when it is back. */
    (void)inotify_add_watch(devices->notify.fd, devices->directory,
                            IN_CREATE | IN_DELETE | IN_MOVE | IN_ATTRIB);
    DIR *directory = opendir(devices->directory);
    if (!directory && errno == ENOENT)
        return true;
    if (!directory) {
        log_warning("input: cannot list %s: %s", devices->directory, strerror(errno));
        return false;
    }
    for (const struct dirent *file; (file = readdir(directory));)
        if (strncmp(file->d_name, "event", 5) == 0)
            note_node(devices, file->d_name);
    closedir(directory);
    return true;
}

static struct role role_in_use(const struct tracked_device *tracked)
{
    return tracked->device ? tracked->device->decoder.role : (struct role){0};
}

/* Only devices of its own sort count. Many touch screens come with a mouse or a keyboard of the
 * same name, and those take no calibration. */
static bool matches_another(const struct devices *devices, const struct tracked_device *tracked,
                            const char *pattern)
{
    bool absolute = role_is_absolute(role_in_use(tracked));
    for (const struct tracked_device *other = devices->list; other; other = other->next) {
        struct role role = role_in_use(other);
        if (other != tracked && role.pointing && role_is_absolute(role) == absolute &&
            node_matches(&other->node, pattern))
            return true;
    }
    return false;
}

/* Two devices of one model have the same name, and are told apart by where they are plugged in. */
static void choose_pattern(const struct devices *devices, struct tracked_device *tracked)
{
    struct placement *placement = &tracked->device->decoder.placement;
    char *pattern = placement->pattern;
    node_name_pattern(&tracked->node, pattern, sizeof placement->pattern);
    if ((!*pattern || matches_another(devices, tracked, pattern)) &&
        !node_find_link(&tracked->node, "by-path", pattern, sizeof placement->pattern))
        (void)snprintf(pattern, sizeof placement->pattern, "%.100s", tracked->node.path);
}

static void scan(void *data)
{
    struct devices *devices = data;
    bool listed = list_nodes(devices);
    devices->owner.busy = true;
    for (struct tracked_device **link = &devices->list, *tracked; (tracked = *link);) {
        /* A device that is still open may have events left to read. It is retired when its pipe
         * ends. */
        if (tracked->present || !listed || (tracked->device && devices->active)) {
            if (devices->active)
                tracked_update(tracked, !devices->rescan.armed);
            else
                tracked_close(tracked);
            tracked->present = false;
            link = &tracked->next;
        } else {
            tracked_retire(tracked);
            *link = tracked->next;
            free(tracked);
        }
    }
    devices->owner.busy = false;
    for (struct tracked_device *tracked = devices->list; tracked; tracked = tracked->next)
        if (role_in_use(tracked).pointing)
            choose_pattern(devices, tracked);
}

static void on_notify(void *data, uint32_t events)
{
    (void)events;
    struct devices *devices = data;
    char changes[4096]; /* the contents are ignored, since a scan follows */
    if (read(devices->notify.fd, changes, sizeof changes) <= 0)
        return;
    loop_arm(devices->owner.seat->loop, &devices->rescan, clock_now() + SECOND);
    scan(devices);
}

static bool watch_parent(struct devices *devices)
{
    char parent[PATH_MAX];
    (void)snprintf(parent, sizeof parent, "%.*s",
                   (int)(strrchr(devices->directory, '/') - devices->directory),
                   devices->directory);
    devices->notify.fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    return devices->notify.fd >= 0 &&
           inotify_add_watch(devices->notify.fd, parent, IN_CREATE | IN_MOVED_TO) >= 0 &&
           loop_watch(devices->owner.seat->loop, &devices->notify, EPOLLIN);
}

bool devices_create(struct devices **result, struct seat *seat, const char *directory,
                    struct fault *fault)
{
    struct devices *devices = malloc(sizeof *devices);
    if (!devices)
        return fault_set(fault, FAULT_MEMORY, "out of memory for input devices");
    *devices = (struct devices){
        .owner = {.seat = seat, .rescan = scan, .data = devices},
        .directory = directory,
        .notify = {-1, on_notify, devices},
        .udev = {.changed = scan, .data = devices},
        .rescan = {.fire = scan, .data = devices},
        .active = true,
    };
    if (!watch_parent(devices))
        log_warning("input: devices plugged in later will not be noticed: inotify: %s",
                    strerror(errno));
    udev_watcher_start(&devices->udev, seat->loop);
    scan(devices);
    *result = devices;
    return true;
}

void devices_destroy(struct devices *devices)
{
    struct loop *loop = devices->owner.seat->loop;
    for (struct tracked_device *tracked; (tracked = devices->list); free(tracked)) {
        devices->list = tracked->next;
        tracked_close(tracked);
    }
    udev_watcher_stop(&devices->udev, loop);
    loop_disarm(loop, &devices->rescan);
    if (devices->notify.fd >= 0) {
        loop_unwatch(loop, &devices->notify);
        close(devices->notify.fd);
    }
    free(devices);
}

int devices_count_touch_screens(const struct devices *devices)
{
    int count = 0;
    for (const struct tracked_device *tracked = devices->list; tracked; tracked = tracked->next)
        count += role_is_touch(role_in_use(tracked));
    return count;
}

void devices_update(struct devices *devices)
{
    if (devices->owner.busy)
        loop_arm(devices->owner.seat->loop, &devices->rescan, 0);
    else
        scan(devices);
}

void devices_set_active(struct devices *devices, bool active)
{
    devices->active = active;
    devices_update(devices);
}
