/* Where the socket is when nobody says. Root's daemon and the system service listen on
 * WIRE_SYSTEM_SOCKET, and any other user's daemon on that user's own socket. A client tries its
 * user's own socket first. */
#pragma once

#include <stdbool.h>
#include <sys/un.h>

#define WIRE_SYSTEM_SOCKET "/run/rasterd/socket"

enum {
    WIRE_PATH_SIZE = sizeof(((struct sockaddr_un *)0)->sun_path)
};

/* $XDG_RUNTIME_DIR/rasterd/socket, or without that variable /tmp/rasterd-UID/socket. With `create`
 * the directory is made. False, with errno set, unless the directory is this user's and nobody
 * else can write to it; `path` is set all the same. */
bool wire_own_socket(char path[WIRE_PATH_SIZE], bool create);

/* False, with ENAMETOOLONG, if the path does not fit. */
bool wire_address(const char *path, struct sockaddr_un *address);
