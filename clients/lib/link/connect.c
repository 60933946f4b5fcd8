#include "link/connect.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

#include "link/handshake.h"
#include "link/transport.h"

enum {
    HANDSHAKE_TIMEOUT_MS = 5000,
    ACTIVATION_TIMEOUT_MS = 90000 /* what systemd allows a service to start in, by default */
};

/* Returns a socket, or -1 with errno set. */
static int connect_to_path(const char *path, int64_t deadline)
{
    struct sockaddr_un address;
    if (!wire_address(path, &address))
        return -1;
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return -1;
    int result;
    do {
        /* connect() blocks while the daemon's backlog is full, and obeys the send timeout. */
        int left = deadline_left_ms(deadline);
        left = left < 0 || left > HANDSHAKE_TIMEOUT_MS ? HANDSHAKE_TIMEOUT_MS : left;
        struct timeval limit = {left / 1000, left % 1000 * 1000 + 1};
        result = setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit);
        if (result == 0)
            result = connect(fd, (struct sockaddr *)&address, sizeof address);
    } while (result < 0 && errno == EINTR);
    if (result == 0)
        return fd;
    int error = errno;
    close(fd);
    errno = error;
    return -1;
}

static int connect_to_daemon(struct link *link, int64_t deadline)
{
    if (link->chosen_path)
        return connect_to_path(link->chosen_path, deadline);
    if (wire_own_socket(link->default_path, false)) {
        int fd = connect_to_path(link->default_path, deadline);
        if (fd >= 0)
            return fd;
    }
    memcpy(link->default_path, WIRE_SYSTEM_SOCKET, sizeof WIRE_SYSTEM_SOCKET);
    return connect_to_path(link->default_path, deadline);
}

static void connect_explain_errno(struct link *link)
{
    struct failure *failure = &link->failure;
    failure_from_errno(failure, "cannot connect to rasterd at %s", link_path(link));
    if (failure->status == RD_ERROR_DENIED)
        failure_set(failure, RD_ERROR_DENIED,
                    "%s (join the socket's group, which for the system service is rasterd)",
                    failure->text);
    else if (failure->status == RD_ERROR_INVALID)
        link->unrecoverable = true;
    else
        failure_set(failure, RD_ERROR_CONNECTION, "%s (is it running?)", failure->text);
}

/* Connects a socket and sends `hello`. */
static void connect_start(struct link *link, int64_t deadline)
{
    int fd = link->unrecoverable ? -1 : connect_to_daemon(link, deadline);
    if (fd < 0) {
        if (!link->unrecoverable)
            connect_explain_errno(link);
        link_drop(link);
        return;
    }
    if (!link_attach(link, fd) || !handshake_queue_hello(link)) {
        failure_no_memory(&link->failure);
        link_drop(link);
        return;
    }
    /* A descriptor goes with `hello` to find out whether the socket passes descriptors. If none can
     * be made, the daemon takes the answer to be no, and pixels are copied instead of shared. */
    int probe = memfd_create("rasterd-hello", MFD_CLOEXEC);
    transport_send(link, probe);
    if (probe >= 0)
        close(probe);
}

/* Reads once. If that ends the handshake, sends what the listener has for a new daemon. */
static enum link_result connect_receive(struct link *link, int64_t deadline)
{
    bool was_up = link_is_up(link);
    enum link_result result = transport_receive(link, deadline);
    if (was_up || !link_is_up(link))
        return result;
    if (link->listener->connected(link->owner)) {
        transport_send(link, -1);
    } else {
        failure_no_memory(&link->failure);
        link_drop(link);
    }
    return result;
}

/* Whether that result ends a wait for the link to come up. If so, `failure` says why. */
static bool connect_gives_up(struct link *link, enum link_result result)
{
    if (result == LINK_SIGNALLED && link_should_stop(link)) {
        failure_set(&link->failure, RD_ERROR_INTERRUPTED, "interrupted");
        return true;
    }
    if (result == LINK_TIMED_OUT && link->state != LINK_DOWN)
        failure_set(&link->failure, RD_ERROR_CONNECTION, "rasterd at %s does not answer",
                    link_path(link));
    return result == LINK_TIMED_OUT;
}

bool link_connect_by(struct link *link, int64_t deadline)
{
    if (link->state == LINK_DOWN)
        connect_start(link, deadline);
    while (link->state != LINK_DOWN && !link_is_up(link))
        if (connect_gives_up(link, connect_receive(link, deadline)))
            return false;
    return link_is_up(link);
}

/* Whether a daemon made the socket itself, and so is already running. SO_PEERCRED names the process
 * that called listen(). Under socket activation that is the service manager, which holds the socket
 * while it starts or restarts the daemon. */
static bool connect_daemon_made_socket(const struct link *link)
{
    struct ucred listener;
    socklen_t size = sizeof listener;
    if (getsockopt(link->socket, SOL_SOCKET, SO_PEERCRED, &listener, &size) < 0)
        return false;
    char path[32], name[32] = "";
    (void)snprintf(path, sizeof path, "/proc/%d/comm", (int)listener.pid);
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return false;
    bool is_daemon = read(fd, name, sizeof name - 1) > 0 && strcmp(name, "rasterd\n") == 0;
    close(fd);
    return is_daemon;
}

bool link_connect(struct link *link)
{
    if (link_connect_by(link, deadline_after(HANDSHAKE_TIMEOUT_MS)))
        return true;
    bool unanswered = link->state != LINK_DOWN && link->failure.status == RD_ERROR_CONNECTION;
    /* The longer timeout counts from the connection, so a hung daemon costs it only once. */
    int64_t deadline = link->handshake_start + ACTIVATION_TIMEOUT_MS * INT64_C(1000000);
    return unanswered && !connect_daemon_made_socket(link) && link_connect_by(link, deadline);
}

enum link_result link_poll(struct link *link, int64_t deadline)
{
    while (link->state == LINK_DOWN) {
        int64_t now = deadline_now();
        int64_t wake_time = deadline < link->retry_time ? deadline : link->retry_time;
        if (now >= link->retry_time)
            connect_start(link, DEADLINE_PAST);
        else if (now >= deadline)
            return LINK_TIMED_OUT;
        else if (poll(NULL, 0, deadline_left_ms(wake_time)) < 0)
            return LINK_SIGNALLED;
    }
    return connect_receive(link, deadline);
}

bool link_wait_until_up(struct link *link, int64_t deadline)
{
    /* A daemon may have gone since the last read, which only another read reveals. */
    while (link_is_up(link) && transport_receive(link, DEADLINE_PAST) == LINK_RECEIVED)
        ;
    if (link->unrecoverable)
        return false;
    link->retry_time = DEADLINE_PAST;
    while (!link_is_up(link))
        if (connect_gives_up(link, link_poll(link, deadline)))
            return false;
    return true;
}
