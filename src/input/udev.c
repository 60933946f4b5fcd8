#include "input/udev.h"

#include <libudev.h>
#include <stdio.h>
#include <unistd.h>

static struct udev_device *find_device(struct udev *udev, const struct node *node)
{
    return udev && S_ISCHR(node->status.st_mode)
               ? udev_device_new_from_devnum(udev, 'c', node->status.st_rdev)
               : NULL;
}

bool udev_read_property(const struct node *node, const char *name, char *value, size_t size)
{
    struct udev *udev = udev_new();
    struct udev_device *device = find_device(udev, node);
    const char *found = device ? udev_device_get_property_value(device, name) : NULL;
    bool is_set = found && *found;
    if (is_set)
        (void)snprintf(value, size, "%s", found);
    udev_device_unref(device);
    udev_unref(udev);
    return is_set;
}

bool udev_is_pending(const struct node *node)
{
    if (access("/run/udev/control", F_OK) < 0)
        return false;
    struct udev *udev = udev_new();
    struct udev_device *device = find_device(udev, node);
    bool pending = device && udev_device_get_is_initialized(device) == 0;
    udev_device_unref(device);
    udev_unref(udev);
    return pending;
}

static void on_message(void *data, uint32_t events)
{
    (void)events;
    struct udev_watcher *watcher = data;
    /* Nothing is received if messages were lost, and then anything may have changed. */
    udev_device_unref(udev_monitor_receive_device(watcher->monitor));
    watcher->changed(watcher->data);
}

void udev_watcher_start(struct udev_watcher *watcher, struct loop *loop)
{
    watcher->udev = udev_new();
    struct udev_monitor *monitor =
        watcher->udev ? udev_monitor_new_from_netlink(watcher->udev, "udev") : NULL;
    if (!monitor)
        return;
    watcher->watch = (struct watch){udev_monitor_get_fd(monitor), on_message, watcher};
    if (udev_monitor_filter_add_match_subsystem_devtype(monitor, "input", NULL) >= 0 &&
        udev_monitor_enable_receiving(monitor) >= 0 && loop_watch(loop, &watcher->watch, EPOLLIN))
        watcher->monitor = monitor;
    else
        udev_monitor_unref(monitor);
}

void udev_watcher_stop(struct udev_watcher *watcher, struct loop *loop)
{
    if (watcher->monitor)
        loop_unwatch(loop, &watcher->watch);
    udev_monitor_unref(watcher->monitor);
    udev_unref(watcher->udev);
}
