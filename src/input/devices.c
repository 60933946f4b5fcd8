/* Hotplug is by inotify, which sees the same nodes under udev, mdev and bare devtmpfs. */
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
#include "input/device.h"
#include "input/node.h"

struct entry {
    struct devices *owner;
    struct entry *next;
    struct node node;
    struct device *device; /* NULL unless in use */
    struct watch watch;
    bool present; /* the current scan has seen its node */
    bool retired; /* it is of no use or unplugged, and is not opened again */
    bool logged, warned;
};

struct devices {
    struct seat *seat;
    const char *directory;
    struct entry *entries;
    struct watch notify;
    struct timer rescan; /* udev sets a node's group and links some time after it appears */
    bool active;
    bool busy; /* the listener may be running, so closing a device must wait */
};

static void close_entry(struct entry *entry)
{
    if (!entry->device)
        return;
    loop_unwatch(entry->owner->seat->loop, &entry->watch);
    device_close(entry->device);
    entry->device = NULL;
}

static void retire_entry(struct entry *entry)
{
    if (entry->device)
        log_info("input: %s (\"%s\") is gone", entry->node.path, entry->node.name);
    entry->retired = true;
    close_entry(entry);
}

static void on_events(void *data, uint32_t events)
{
    (void)events;
    struct entry *entry = data;
    entry->owner->busy = true;
    if (!device_read(entry->device))
        retire_entry(entry);
    entry->owner->busy = false;
}

/* On failure, sets errno as device_open does. */
static bool open_entry(struct entry *entry)
{
    struct seat *seat = entry->owner->seat;
    entry->device = device_open(seat, entry->node.path, entry->node.name);
    if (!entry->device)
        return false;
    entry->watch = (struct watch){entry->device->pump.fd, on_events, entry};
    if (loop_watch(seat->loop, &entry->watch, EPOLLIN))
        return true;
    int cause = errno;
    close_entry(entry);
    errno = cause;
    return false;
}

static void update_entry(struct entry *entry)
{
    struct devices *devices = entry->owner;
    if (!devices->active || !node_is_wanted(&entry->node, &devices->seat->config)) {
        close_entry(entry);
    } else if (entry->device || entry->retired) {
        return;
    } else if (open_entry(entry)) {
        if (!entry->logged)
            log_info("input: using %s (\"%s\"): %s", entry->node.path, entry->node.name,
                     role_name(entry->device->decoder.role));
        entry->logged = true;
    } else if (errno == 0) {
        entry->retired = true;
    } else if (!entry->warned && !devices->rescan.armed) {
        struct fault fault;
        node_explain(&entry->node, errno, &fault);
        log_warning("input: %s", fault.text);
        entry->warned = true;
    }
}

/* A new device can reuse an old path, so entries are matched by inode. */
static void note_node(struct devices *devices, const char *file)
{
    struct node node = {0};
    int length = snprintf(node.path, sizeof node.path, "%s/%s", devices->directory, file);
    if (length >= (int)sizeof node.path || stat(node.path, &node.status) < 0)
        return;
    struct entry **link = &devices->entries;
    while (*link && (*link)->node.status.st_ino != node.status.st_ino)
        link = &(*link)->next;
    if (!*link) {
        *link = malloc(sizeof **link);
        if (!*link) {
            log_error("input: out of memory for %s", node.path);
            return;
        }
        **link = (struct entry){.owner = devices, .node = node};
    }
    struct entry *entry = *link;
    entry->node.status = node.status;
    entry->present = true;
    if (!entry->node.name[0])
        node_read_name(&entry->node);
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

static void scan(void *data)
{
    struct devices *devices = data;
    bool listed = list_nodes(devices);
    devices->busy = true;
    for (struct entry **link = &devices->entries, *entry; (entry = *link);) {
        /* A device that is still open may have events left to read. It is retired when its pipe
         * ends. */
        if (entry->present || !listed || (entry->device && devices->active)) {
            update_entry(entry);
            entry->present = false;
            link = &entry->next;
        } else {
            retire_entry(entry);
            *link = entry->next;
            free(entry);
        }
    }
    devices->busy = false;
}

static void on_notify(void *data, uint32_t events)
{
    (void)events;
    struct devices *devices = data;
    char changes[4096]; /* the contents are ignored, since a scan follows */
    if (read(devices->notify.fd, changes, sizeof changes) <= 0)
        return;
    loop_arm(devices->seat->loop, &devices->rescan, clock_now() + SECOND);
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
           loop_watch(devices->seat->loop, &devices->notify, EPOLLIN);
}

bool devices_create(struct devices **result, struct seat *seat, const char *directory,
                    struct fault *fault)
{
    struct devices *devices = malloc(sizeof *devices);
    if (!devices)
        return fault_set(fault, FAULT_MEMORY, "out of memory for input devices");
    *devices = (struct devices){
        .seat = seat,
        .directory = directory,
        .notify = {-1, on_notify, devices},
        .rescan = {.fire = scan, .data = devices},
        .active = true,
    };
    if (!watch_parent(devices))
        log_warning("input: devices plugged in later will not be noticed: inotify: %s",
                    strerror(errno));
    scan(devices);
    *result = devices;
    return true;
}

void devices_destroy(struct devices *devices)
{
    for (struct entry *entry; (entry = devices->entries); free(entry)) {
        devices->entries = entry->next;
        close_entry(entry);
    }
    loop_disarm(devices->seat->loop, &devices->rescan);
    if (devices->notify.fd >= 0) {
        loop_unwatch(devices->seat->loop, &devices->notify);
        close(devices->notify.fd);
    }
    free(devices);
}

void devices_set_active(struct devices *devices, bool active)
{
    devices->active = active;
    if (devices->busy)
        loop_arm(devices->seat->loop, &devices->rescan, 0);
    else
        scan(devices);
}
