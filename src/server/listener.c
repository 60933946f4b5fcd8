#include "server/listener.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <unistd.h>

#include "address.h"
#include "base/clock.h"
#include "base/log.h"
#include "server/connection.h"

static bool path_fault(struct fault *fault, const char *action, const char *path)
{
    return fault_set(fault, FAULT_SYSTEM, "cannot %s %s: %s; --socket names another place", action,
                     path, strerror(errno));
}

static bool choose_address(struct sockaddr_un *address, const char *path, struct fault *fault)
{
    char own[WIRE_PATH_SIZE];
    if (!path)
        path = getenv("RASTERD_SOCKET");
    if ((!path || !*path) && geteuid() == 0) {
        path = WIRE_SYSTEM_SOCKET;
    } else if (!path || !*path) {
        path = own;
        if (!wire_own_socket(own, true))
            return path_fault(fault, "make a private directory for", own);
    }
    return wire_address(path, address) || path_fault(fault, "listen on", path);
}

/* Two daemons that start together must not both find the socket file stale. Locking its directory
 * leaves no lock file behind. Anyone can hold such a lock, so the wait is limited to a second. */
static int lock_directory(struct sockaddr_un address)
{
    const char *directory = dirname(address.sun_path);
    (void)mkdir(directory, 0755); /* if it is still missing, bind says so */
    int fd = open(directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    for (int tries = 0; fd >= 0 && tries < 100; tries++) {
        if (flock(fd, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
            break;
        usleep(10000);
    }
    return fd;
}

static bool reclaim(const struct sockaddr_un *address, struct fault *fault)
{
    const char *path = address->sun_path;
    struct stat status;
    if (lstat(path, &status) < 0)
        return errno == ENOENT || path_fault(fault, "listen on", path);
    if (!S_ISSOCK(status.st_mode))
        return fault_set(fault, FAULT_INVALID, "%s is there already, and is not a socket", path);
    int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (probe < 0)
        return path_fault(fault, "try", path);
    int result = connect(probe, (const struct sockaddr *)address, sizeof *address) < 0 ? errno : 0;
    close(probe);
    errno = result;
    if (result == 0 || result == EAGAIN)
        return fault_set(fault, FAULT_DENIED, "another daemon is listening on %s", path);
    return (result == ECONNREFUSED && unlink(path) == 0) || path_fault(fault, "take over", path);
}

static bool bind_socket(struct listener *listener, const struct settings *settings,
                        struct fault *fault)
{
    const char *path = listener->address.sun_path;
    int fd = listener->watch.fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (fd < 0)
        return path_fault(fault, "listen on", path);
    mode_t mask = umask(~(mode_t)settings->socket_mode & 0777);
    int bound = bind(fd, (struct sockaddr *)&listener->address, sizeof listener->address);
    umask(mask);
    if (bound < 0)
        return path_fault(fault, "listen on", path);
    listener_own_file(listener);

    const struct group *group = settings->socket_group ? getgrnam(settings->socket_group) : NULL;
    if (settings->socket_group && (!group || lchown(path, (uid_t)-1, group->gr_gid) < 0))
        return fault_set(fault, FAULT_SYSTEM, "cannot give %s to the group %s: %s", path,
                         settings->socket_group, strerror(errno));
    return listen(fd, SOMAXCONN) == 0 || path_fault(fault, "listen on", path);
}

static bool adopt(struct listener *listener, int fd, struct fault *fault)
{
    int listening = 0;
    socklen_t flag_size = sizeof listening, size = sizeof listener->address - 1;
    if (getsockopt(fd, SOL_SOCKET, SO_ACCEPTCONN, &listening, &flag_size) < 0 || !listening ||
        getsockname(fd, (struct sockaddr *)&listener->address, &size) < 0 ||
        listener->address.sun_family != AF_UNIX)
        return fault_set(fault, FAULT_INVALID, "descriptor %d is not a listening Unix socket", fd);
    listener->watch.fd = fd;
    if (fcntl(fd, F_SETFL, O_NONBLOCK) < 0 || fcntl(fd, F_SETFD, FD_CLOEXEC) < 0)
        return fault_set(fault, FAULT_SYSTEM, "descriptor %d: %s", fd, strerror(errno));
    return true;
}

/* When descriptors or memory run out the socket stays readable, so the loop would spin. */
static void back_off(struct listener *listener)
{
    if (!listener->failing)
        log_warning("cannot accept clients for now: %s", strerror(errno));
    listener->failing = true;
    loop_unwatch(&listener->server->loop, &listener->watch);
    loop_arm(&listener->server->loop, &listener->retry, clock_now() + 100 * MILLISECOND);
}

static void on_retry(void *data)
{
    struct listener *listener = data;
    if (!loop_watch(&listener->server->loop, &listener->watch, EPOLLIN))
        back_off(listener);
}

static void on_connection(void *data, uint32_t events)
{
    (void)events;
    struct listener *listener = data;
    int fd = accept4(listener->watch.fd, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);
    if (fd >= 0) {
        listener->failing = false;
        connection_accept(listener->server, fd);
    } else if (errno != EAGAIN && errno != EINTR && errno != ECONNABORTED) {
        back_off(listener);
    }
}

bool listener_open(struct listener *listener, const struct settings *settings, int inherited,
                   struct fault *fault)
{
    *listener = (struct listener){
        .watch = {-1, on_connection, listener},
        .retry = {.fire = on_retry, .data = listener},
    };
    if (inherited >= 0)
        return adopt(listener, inherited, fault);
    if (!choose_address(&listener->address, settings->socket, fault))
        return false;
    int lock = lock_directory(listener->address);
    bool opened = reclaim(&listener->address, fault) && bind_socket(listener, settings, fault);
    if (lock >= 0)
        close(lock);
    return opened;
}

void listener_own_file(struct listener *listener)
{
    struct stat status;
    if (lstat(listener->address.sun_path, &status) == 0 && S_ISSOCK(status.st_mode))
        listener->inode = status.st_ino;
}

bool listener_start(struct listener *listener, struct server *server, struct fault *fault)
{
    listener->server = server;
    if (!loop_watch(&server->loop, &listener->watch, EPOLLIN))
        return fault_set(fault, FAULT_SYSTEM, "cannot watch the socket: %s", strerror(errno));
    log_info("listening on %s", listener->address.sun_path);
    return true;
}

void listener_close(struct listener *listener)
{
    const char *path = listener->address.sun_path;
    struct stat status;
    if (listener->inode && lstat(path, &status) == 0 && status.st_ino == listener->inode &&
        unlink(path) < 0)
        log_warning("cannot remove %s: %s", path, strerror(errno));
    if (listener->watch.fd >= 0)
        close(listener->watch.fd);
}
