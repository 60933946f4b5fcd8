#include "address.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_private_directory(const char *path)
{
    struct stat status;
    if (lstat(path, &status) < 0)
        return false;
    errno = EACCES;
    return S_ISDIR(status.st_mode) && status.st_uid == geteuid() && !(status.st_mode & 0022);
}

bool wire_own_socket(char path[WIRE_PATH_SIZE], bool create)
{
    const char *runtime = secure_getenv("XDG_RUNTIME_DIR");
    int length = runtime && runtime[0] == '/'
                     ? snprintf(path, WIRE_PATH_SIZE, "%s/rasterd/socket", runtime)
                     : snprintf(path, WIRE_PATH_SIZE, "/tmp/rasterd-%u/socket", geteuid());
    if (length < 0 || length >= WIRE_PATH_SIZE) {
        errno = ENAMETOOLONG;
        return false;
    }
    char *slash = strrchr(path, '/');
    *slash = '\0';
    bool usable =
        (!create || mkdir(path, 0700) == 0 || errno == EEXIST) && is_private_directory(path);
    *slash = '/';
    return usable;
}

bool wire_address(const char *path, struct sockaddr_un *address)
{
    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    size_t length = strlen(path);
    if (length >= sizeof address->sun_path) {
        errno = ENAMETOOLONG;
        return false;
    }
    memcpy(address->sun_path, path, length + 1);
    return true;
}
