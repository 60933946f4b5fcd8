#include "display/hotplug.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include <linux/netlink.h>
#if HAVE_UDEV
#include <libudev.h>
#endif

enum {
    KERNEL_GROUP = 1
};

/* A uevent is a sequence of NUL-terminated strings. */
static bool has_field(const char *message, size_t length, const char *wanted)
{
    for (const char *field = message; field < message + length; field += strlen(field) + 1)
        if (strcmp(field, wanted) == 0)
            return true;
    return false;
}

/* Only a new backlight counts, because each change of brightness sends an event too. */
static bool is_about_display(const char *message, size_t length)
{
    if (has_field(message, length, "SUBSYSTEM=backlight"))
        return has_field(message, length, "ACTION=add");
    return has_field(message, length, "SUBSYSTEM=drm") ||
           has_field(message, length, "SUBSYSTEM=graphics");
}

static void on_kernel_message(void *data, uint32_t events)
{
    (void)events;
    struct hotplug *hotplug = data;
    char message[4096];
    ssize_t length = recv(hotplug->from_kernel.fd, message, sizeof message - 1, 0);
    if (length > 0)
        message[length] = '\0';
    /* ENOBUFS means that uevents were dropped, and any of them may have been about a display. */
    if (length > 0 ? is_about_display(message, length) : length < 0 && errno == ENOBUFS)
        hotplug->changed(hotplug->data);
}

static bool listen_to_kernel(struct hotplug *hotplug)
{
    int fd = socket(AF_NETLINK, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, NETLINK_KOBJECT_UEVENT);
    hotplug->from_kernel = (struct watch){fd, on_kernel_message, hotplug};
    struct sockaddr_nl address = {.nl_family = AF_NETLINK, .nl_groups = KERNEL_GROUP};
    return fd >= 0 && bind(fd, (struct sockaddr *)&address, sizeof address) == 0 &&
           loop_watch(hotplug->loop, &hotplug->from_kernel, EPOLLIN);
}

#if HAVE_UDEV
static void on_udevd_message(void *data, uint32_t events)
{
    (void)events;
    struct hotplug *hotplug = data;
    struct udev_device *device = udev_monitor_receive_device(hotplug->monitor);
    if (!device)
        return;
    const char *subsystem = udev_device_get_subsystem(device);
    const char *action = udev_device_get_action(device);
    bool ignored =
        subsystem && action && strcmp(subsystem, "backlight") == 0 && strcmp(action, "add") != 0;
    udev_device_unref(device);
    if (!ignored)
        hotplug->changed(hotplug->data);
}

static void listen_to_udevd(struct hotplug *hotplug)
{
    hotplug->udev = udev_new();
    struct udev_monitor *monitor =
        hotplug->udev ? udev_monitor_new_from_netlink(hotplug->udev, "udev") : NULL;
    if (!monitor)
        return;
    hotplug->from_udevd = (struct watch){udev_monitor_get_fd(monitor), on_udevd_message, hotplug};
    if (udev_monitor_filter_add_match_subsystem_devtype(monitor, "drm", NULL) >= 0 &&
        udev_monitor_filter_add_match_subsystem_devtype(monitor, "graphics", NULL) >= 0 &&
        udev_monitor_filter_add_match_subsystem_devtype(monitor, "backlight", NULL) >= 0 &&
        udev_monitor_enable_receiving(monitor) >= 0 &&
        loop_watch(hotplug->loop, &hotplug->from_udevd, EPOLLIN))
        hotplug->monitor = monitor;
    else
        udev_monitor_unref(monitor);
}
#endif

bool hotplug_init(struct hotplug *hotplug)
{
#if HAVE_UDEV
    listen_to_udevd(hotplug);
#endif
    return listen_to_kernel(hotplug);
}

void hotplug_finish(struct hotplug *hotplug)
{
#if HAVE_UDEV
    if (hotplug->monitor) {
        loop_unwatch(hotplug->loop, &hotplug->from_udevd);
        udev_monitor_unref(hotplug->monitor);
    }
    if (hotplug->udev)
        udev_unref(hotplug->udev);
#endif
    if (hotplug->from_kernel.fd >= 0) {
        loop_unwatch(hotplug->loop, &hotplug->from_kernel);
        close(hotplug->from_kernel.fd);
    }
}
