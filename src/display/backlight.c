#include "display/backlight.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <linux/fb.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/log.h"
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

static bool find_or_explain(const struct backlight *backlight, struct device *device,
                            struct fault *fault)
{
    if (find(backlight, device))
        return true;
    if (backlight->name)
        return fault_set(fault, FAULT_NOT_FOUND, "there is no backlight '%s' in %s",
                         backlight->name, backlight->folder);
    return fault_set(fault, FAULT_UNSUPPORTED,
                     "this display has no backlight to control: %s is empty", backlight->folder);
}

static bool write_attribute(const struct device *device, const char *name, long value,
                            struct fault *fault)
{
    if (sysfs_write_number(device->path, name, value))
        return true;
    if (errno == EACCES || errno == EPERM || errno == EROFS)
        return fault_set(fault, FAULT_DENIED,
                         "rasterd may not write %s/%s; a udev rule can give that file to the group "
                         "video",
                         device->path, name);
    return fault_set(fault, FAULT_SYSTEM, "cannot write %s/%s: %s", device->path, name,
                     strerror(errno));
}

int backlight_get(const struct backlight *backlight)
{
    struct device device;
    int64_t level = find(backlight, &device) ? sysfs_read_number(device.path, "brightness") : -1;
    if (level < 0)
        return -1;
    int percent = (int)((level * 100 + device.max / 2) / device.max);
    return percent == 0 && level > 0 ? 1 : percent;
}

bool backlight_set(const struct backlight *backlight, int percent, struct fault *fault)
{
    struct device device;
    if (!find_or_explain(backlight, &device, fault))
        return false;
    /* A backlight with few steps could round a low percentage to 0. Only 0 percent turns it off. */
    long level = (long)(((int64_t)device.max * percent + 50) / 100);
    return write_attribute(&device, "brightness", level == 0 && percent > 0 ? 1 : level, fault);
}

bool backlight_set_power(const struct backlight *backlight, bool on, struct fault *fault)
{
    struct device device;
    long power = on ? FB_BLANK_UNBLANK : FB_BLANK_POWERDOWN;
    /* Reading needs no permission, so a backlight that is already right causes no error. */
    return find_or_explain(backlight, &device, fault) &&
           (sysfs_read_number(device.path, "bl_power") == power ||
            write_attribute(&device, "bl_power", power, fault));
}

static bool may_write(const struct device *device, const char *name)
{
    char path[PATH_MAX + 16];
    (void)snprintf(path, sizeof path, "%s/%s", device->path, name);
    return access(path, W_OK) == 0;
}

static void describe_device(FILE *out, const struct device *device, bool is_used)
{
    char type[16];
    log_print_escaped(out, device->path);
    (void)fprintf(out, ": backlight, %s, %s\n",
                  sysfs_read(device->path, "type", type, sizeof type) ? type : "unknown type",
                  is_used ? "used by default" : "used only if --backlight names it");
    (void)fprintf(out, "  brightness %ld of %ld, %s%s%s\n",
                  sysfs_read_number(device->path, "brightness"), device->max,
                  sysfs_read_number(device->path, "bl_power") > 0 ? "off" : "on",
                  may_write(device, "brightness") ? "" : ", this user may not write brightness",
                  may_write(device, "bl_power") ? "" : ", this user may not write bl_power");
}

void backlight_describe(FILE *out, const struct backlight *backlight)
{
    struct device used;
    if (!find(backlight, &used)) {
        (void)fputs("No backlight.\n", out);
        return;
    }
    struct dirent **entries = NULL;
    int count = scandir(backlight->folder, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        struct device device;
        if (find(&(struct backlight){backlight->folder, entries[i]->d_name}, &device))
            describe_device(out, &device, strcmp(device.path, used.path) == 0);
        free(entries[i]);
    }
    free(entries);
}
