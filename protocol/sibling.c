#include "sibling.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MAX_TREE_DEPTH = 6
};

static bool has_program(const char *directory, const char *program, char path[PATH_MAX])
{
    struct stat status;
    int length = snprintf(path, PATH_MAX, "%s/%s", directory, program);
    return length > 0 && length < PATH_MAX && stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
           access(path, X_OK) == 0;
}

const char *sibling_find(const char *program, char path[PATH_MAX])
{
    const char *name = strrchr(program, '/') + 1;
    char directory[PATH_MAX];
    ssize_t length = readlink("/proc/self/exe", directory, sizeof directory - 1);
    directory[length > 0 ? length : 0] = '\0';

    char *slash;
    for (int depth = 0; depth < MAX_TREE_DEPTH && (slash = strrchr(directory, '/')); depth++) {
        *slash = '\0';
        if (depth == 0 && has_program(directory, name, path))
            return path;
        /* Stop at a shared directory such as /tmp, where anybody could have put a program. */
        struct stat status;
        if (stat(directory, &status) < 0 || status.st_mode & S_ISVTX)
            break;
        if (has_program(directory, program, path))
            return path;
    }
    return name;
}
