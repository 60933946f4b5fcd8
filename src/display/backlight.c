#include "display/backlight.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <linux/fb.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "base/sysfs.h"

struct device {
    char path[PATH_MAX];
    long max;
    int rank;
};

/* When several interfaces control one backlight, the kernel's documentation says to prefer the type
 * firmware, then platform, then raw. */
static int rank_of(const char *path)
{
    char type[16];
    if (!sysfs_read(path, "type", type, sizeof type))
        return 1;
    return strcmp(type, "firmware") == 0 ? 3 : strcmp(type, "platform") == 0 ? 2 : 1;
}

static bool find(const struct backlight *backlight, struct device *best)
{
    *best = (struct device){0};
    DIR *folder = opendir(backlight->folder);
    if (!folder)
        return false;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        if (backlight->name && strcmp(entry->d_name, backlight->name) != 0)
            continue;
        struct device device;
        (void)snprintf(device.path, sizeof device.path, "%s/%s", backlight->folder, entry->d_name);
        device.max = sysfs_read_number(device.path, "max_brightness");
        device.rank = rank_of(device.path);
        bool better = device.rank == best->rank ? strcmp(device.path, best->path) < 0
                                                : device.rank > best->rank;
        if (device.max > 0 && better)
            *best = device;
    }
    closedir(folder);
    return best->rank > 0;
}

int backlight_get(const struct backlight *backlight)
{
    struct device device;
    int64_t level = find(backlight, &device) ? sysfs_read_number(device.path, "brightness") : -1;
    return level < 0 ? -1 : (int)((level * 100 + device.max / 2) / device.max);
}

bool backlight_set(const struct backlight *backlight, int percent, struct fault *fault)
{
    struct device device;
    if (!find(backlight, &device))
        return backlight->name
                   ? fault_set(fault, FAULT_NOT_FOUND, "there is no backlight '%s' in %s",
                               backlight->name, backlight->folder)
                   : fault_set(fault, FAULT_UNSUPPORTED,
                               "this display has no backlight to control: %s is empty",
                               backlight->folder);
    /* A backlight with few steps could round a low percentage to 0. Only 0 percent turns it off. */
    long level = (long)(((int64_t)device.max * percent + 50) / 100);
    if (sysfs_write_number(device.path, "brightness", level == 0 && percent > 0 ? 1 : level))
        return true;
    if (errno == EACCES || errno == EPERM || errno == EROFS)
        return fault_set(fault, FAULT_DENIED,
                         "rasterd may not write %s/brightness; a udev rule can give that file to "
                         "the group video",
                         device.path);
    return fault_set(fault, FAULT_SYSTEM, "cannot write %s/brightness: %s", device.path,
                     strerror(errno));
}

void backlight_set_power(const struct backlight *backlight, bool on)
{
    struct device device;
    if (find(backlight, &device))
        (void)sysfs_write_number(device.path, "bl_power",
                                 on ? FB_BLANK_UNBLANK : FB_BLANK_POWERDOWN);
}
