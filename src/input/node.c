#include "input/node.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <glob.h>
#include <grp.h>
#include <linux/input.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/sysmacros.h>
#include <unistd.h>

bool node_init(struct node *node, const char *directory, const char *file)
{
    *node = (struct node){0};
    int length = snprintf(node->path, sizeof node->path, "%s/%s", directory, file);
    return length < (int)sizeof node->path && stat(node->path, &node->status) == 0;
}

/* sysfs comes first, since it also names the devices that we may not open. */
void node_read_name(struct node *node)
{
    char path[64];
    (void)snprintf(path, sizeof path, "/sys/dev/char/%u:%u/device/name",
                   major(node->status.st_rdev), minor(node->status.st_rdev));
    ssize_t length = -1;
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd >= 0) {
        length = read(fd, node->name, sizeof node->name - 1);
    } else {
        fd = open(node->path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
        if (fd >= 0)
            length = ioctl(fd, EVIOCGNAME(sizeof node->name - 1), node->name);
    }
    if (fd >= 0)
        close(fd);
    node->name[length > 0 ? length : 0] = '\0';
    node->name[strcspn(node->name, "\n")] = '\0';
}

/* Finds a path that matches the glob and is the node's own or a link to it. Copies it to `path`,
 * unless `size` is 0. A path that would not fit is skipped. */
static bool find_path(const struct node *node, const char *pattern, char *path, size_t size)
{
    glob_t found = {0};
    bool leads = false;
    if (glob(pattern, 0, NULL, &found) == 0) {
        struct stat status;
        for (size_t i = 0; i < found.gl_pathc && !leads; i++)
            leads = stat(found.gl_pathv[i], &status) == 0 && status.st_dev == node->status.st_dev &&
                    status.st_ino == node->status.st_ino &&
                    (size == 0 || snprintf(path, size, "%s", found.gl_pathv[i]) < (int)size);
    }
    globfree(&found);
    return leads;
}

bool node_matches(const struct node *node, const char *pattern)
{
    return strcmp(pattern, node->name) == 0 || fnmatch(pattern, node->name, 0) == 0 ||
           (pattern[0] == '/' && find_path(node, pattern, NULL, 0));
}

static bool matches_any(const struct node *node, const char *const *patterns, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (node_matches(node, patterns[i]))
            return true;
    return false;
}

const char *node_exclusion(const struct node *node, const struct input_config *config)
{
    if (config->only_count > 0 && !matches_any(node, config->only, config->only_count))
        return "it matches no --input pattern";
    if (matches_any(node, config->ignore, config->ignore_count))
        return "it matches an --ignore-input pattern";
    return NULL;
}

bool node_find_link(const struct node *node, const char *folder, char *link, size_t size)
{
    char pattern[sizeof node->path + 32];
    (void)snprintf(pattern, sizeof pattern, "%.*s/%s/*",
                   (int)(strrchr(node->path, '/') - node->path), node->path, folder);
    return find_path(node, pattern, link, size);
}

/* Any byte that a glob, the config file or a shell's quotes would read otherwise becomes "?". */
void node_name_pattern(const struct node *node, char *pattern, size_t size)
{
    bool cut = snprintf(pattern, size, "%s", node->name) >= (int)size;
    size_t length = strlen(pattern);
    for (size_t i = 0; i < length; i++) {
        unsigned char c = (unsigned char)pattern[i];
        bool inside = i > 0 && i < length - 1;
        if (!(c < 0x80 && isalnum(c)) && !strchr(inside ? "-_.,:+()/ " : "-_.,:+()", c))
            pattern[i] = '?';
    }
    if (cut)
        pattern[length - 1] = '*';
}

void node_explain(const struct node *node, int error, struct fault *fault)
{
    char advice[192] = "";
    if (error == EACCES && node->status.st_gid != 0 && (node->status.st_mode & S_IRGRP)) {
        const struct group *group = getgrgid(node->status.st_gid);
        char number[16];
        (void)snprintf(number, sizeof number, "%u", (unsigned)node->status.st_gid);
        const char *name = group ? group->gr_name : number;
        (void)snprintf(advice, sizeof advice,
                       "; add rasterd's user to the group \"%.32s\", usually with "
                       "`usermod -aG %.32s USER`, and start rasterd again",
                       name, name);
    } else if (error == EACCES) {
        (void)snprintf(advice, sizeof advice,
                       "; give the device to the group \"input\" with mode 0660, and add "
                       "rasterd's user to that group");
    }
    fault_set(fault, error == EACCES ? FAULT_DENIED : FAULT_SYSTEM, "cannot open %s (\"%s\"): %s%s",
              node->path, node->name, strerror(error), advice);
}
