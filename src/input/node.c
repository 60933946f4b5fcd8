#include "input/node.h"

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

/* A path may be the node's own or a link to it, such as those in /dev/input/by-id. */
static bool leads_to(const char *pattern, const struct node *node)
{
    glob_t found = {0};
    bool leads = false;
    if (glob(pattern, GLOB_NOSORT, NULL, &found) == 0) {
        struct stat status;
        for (size_t i = 0; i < found.gl_pathc && !leads; i++)
            leads = stat(found.gl_pathv[i], &status) == 0 && status.st_dev == node->status.st_dev &&
                    status.st_ino == node->status.st_ino;
    }
    globfree(&found);
    return leads;
}

static bool matches(const struct node *node, const char *const *patterns, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (strcmp(patterns[i], node->name) == 0 || fnmatch(patterns[i], node->name, 0) == 0 ||
            (patterns[i][0] == '/' && leads_to(patterns[i], node)))
            return true;
    return false;
}

bool node_is_wanted(const struct node *node, const struct input_config *config)
{
    return (config->only_count == 0 || matches(node, config->only, config->only_count)) &&
           !matches(node, config->ignore, config->ignore_count);
}

void node_explain(const struct node *node, int error, struct fault *fault)
{
    char advice[160] = "";
    if (error == EACCES && node->status.st_gid != 0 && (node->status.st_mode & S_IRGRP)) {
        const struct group *group = getgrgid(node->status.st_gid);
        char number[16];
        (void)snprintf(number, sizeof number, "%u", (unsigned)node->status.st_gid);
        (void)snprintf(advice, sizeof advice, "; add rasterd's user to the group \"%s\"",
                       group ? group->gr_name : number);
    } else if (error == EACCES) {
        (void)snprintf(advice, sizeof advice,
                       "; give the device to the group \"input\" with mode 0660, and add "
                       "rasterd's user to that group");
    }
    fault_set(fault, error == EACCES ? FAULT_DENIED : FAULT_SYSTEM, "cannot open %s (\"%s\"): %s%s",
              node->path, node->name, strerror(error), advice);
}
