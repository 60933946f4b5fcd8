#include "display/nodes.h"

#include <glob.h>
#include <limits.h>
#include <linux/major.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

enum {
    CARD_MAJOR = 226,
    CARD_MINORS = 64 /* render nodes come after them */
};

/* Expands the short names "card1" and "fb1" to their paths under /dev. */
static void expand(char *path, const char *device)
{
    const char *folder = strncmp(device, "card", 4) == 0 ? "/dev/dri/"
                         : strncmp(device, "fb", 2) == 0 ? "/dev/"
                                                         : "";
    (void)snprintf(path, OUTPUT_PATH_MAX, "%s%s", folder, device);
}

/* Returns the back end for a node: DISPLAY_AUTO if the path does not exist yet, and DISPLAY_VIRTUAL
 * if it is not a display device. */
static enum display_backend kind_of(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return DISPLAY_AUTO;
    if (!S_ISCHR(status.st_mode))
        return DISPLAY_VIRTUAL;
    if (major(status.st_rdev) == CARD_MAJOR && minor(status.st_rdev) < CARD_MINORS)
        return DISPLAY_DRM;
    return major(status.st_rdev) == FB_MAJOR ? DISPLAY_FBDEV : DISPLAY_VIRTUAL;
}

void nodes_find(struct nodes *nodes, enum display_backend kind, const char *device)
{
    nodes->count = 0;
    if (device) {
        expand(nodes->paths[0], device);
        enum display_backend actual = kind_of(nodes->paths[0]);
        nodes->count = actual == kind || actual == DISPLAY_AUTO;
        return;
    }
    for (int number = 0; number < CARD_MINORS && nodes->count < NODES_MAX; number++) {
        char *path = nodes->paths[nodes->count];
        (void)snprintf(path, OUTPUT_PATH_MAX, "/dev/%s%d", kind == DISPLAY_DRM ? "dri/card" : "fb",
                       number);
        nodes->count += access(path, F_OK) == 0;
    }
}

void nodes_bus_address(const char *path, char address[OUTPUT_PATH_MAX])
{
    address[0] = '\0';
    struct stat status;
    if (stat(path, &status) != 0)
        return;
    char link[64], target[PATH_MAX] = "";
    (void)snprintf(link, sizeof link, "/sys/dev/char/%u:%u/device", major(status.st_rdev),
                   minor(status.st_rdev));
    const char *slash = readlink(link, target, sizeof target - 1) > 0 ? strrchr(target, '/') : NULL;
    if (slash)
        (void)snprintf(address, OUTPUT_PATH_MAX, "%s", slash + 1);
}

void nodes_describe_links(FILE *out, const char *path)
{
    struct stat card, linked;
    glob_t links = {0};
    if (stat(path, &card) == 0 && glob("/dev/dri/by-path/*", 0, NULL, &links) == 0)
        for (size_t i = 0; i < links.gl_pathc; i++)
            if (stat(links.gl_pathv[i], &linked) == 0 && linked.st_rdev == card.st_rdev)
                (void)fprintf(out, "  also %s\n", links.gl_pathv[i]);
    globfree(&links);
}

bool nodes_check(enum display_backend backend, const char *device, struct fault *fault)
{
    char path[OUTPUT_PATH_MAX];
    if (!*device || strlen(device) >= sizeof path - sizeof "/dev/dri/")
        return fault_set(fault, FAULT_INVALID, "the device's path is empty or too long");
    expand(path, device);
    enum display_backend kind = kind_of(path);
    if (kind == DISPLAY_VIRTUAL)
        return fault_set(fault, FAULT_INVALID,
                         "%s is neither a DRM card nor a framebuffer; rasterd --list shows those",
                         path);
    if (kind == DISPLAY_DRM && !HAVE_DRM)
        return fault_set(fault, FAULT_UNSUPPORTED, "%s is a DRM card, and this build has no DRM",
                         path);
    if (kind != DISPLAY_AUTO && backend != DISPLAY_AUTO && kind != backend)
        return fault_set(fault, FAULT_INVALID, "%s needs --backend %s", path,
                         kind == DISPLAY_DRM ? "drm" : "fbdev");
    return true;
}
