#include "server/machine.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/sysfs.h"

/* A missing file, or the word "max", is no limit. */
static void apply_limit(uint64_t *least, const char *directory, const char *name)
{
    char text[32], *end;
    if (!sysfs_read(directory, name, text, sizeof text))
        return;
    uint64_t limit = strtoull(text, &end, 10);
    if (end != text && limit < *least)
        *least = limit;
}

static void apply_cgroup(uint64_t *least, const char *root, const char *mount, const char *group)
{
    char directory[PATH_MAX];
    int top = snprintf(directory, sizeof directory, "%s%s", root, mount);
    if (snprintf(directory, sizeof directory, "%s%s%s", root, mount, group) >= PATH_MAX)
        return;
    for (char *end = strchr(directory, '\0'); end && end >= directory + top;
         end = strrchr(directory, '/')) {
        *end = '\0';
        apply_limit(least, directory, "memory.max");
        apply_limit(least, directory, "memory.high");
        apply_limit(least, directory, "memory.limit_in_bytes"); /* cgroup version 1 */
    }
}

uint64_t machine_memory(const char *root)
{
    long pages = sysconf(_SC_PHYS_PAGES), page_size = sysconf(_SC_PAGESIZE);
    uint64_t least = pages > 0 && page_size > 0 ? (uint64_t)pages * page_size : UINT64_MAX;
    char line[PATH_MAX];
    (void)snprintf(line, sizeof line, "%s/proc/self/cgroup", root);
    FILE *groups = fopen(line, "re");
    if (!groups)
        return least;
    /* Each line is ID:CONTROLLERS:PATH. Version 2 has the ID 0 and names no controller. */
    while (fgets(line, sizeof line, groups)) {
        line[strcspn(line, "\n")] = '\0';
        const char *version_1 = strstr(line, ":memory:");
        if (strncmp(line, "0::", 3) == 0)
            apply_cgroup(&least, root, "/sys/fs/cgroup", line + 3);
        else if (version_1)
            apply_cgroup(&least, root, "/sys/fs/cgroup/memory", version_1 + strlen(":memory:"));
    }
    (void)fclose(groups); /* only read */
    return least;
}
