#include "server/notify.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"

/* Well within the unit's TimeoutStopSec. */
#define DRAIN_TIME (3 * SECOND)

struct notice {
    struct notice *next;
    int fd; /* or -1 */
    char text[];
};

/* Only a connected datagram socket can be polled for room at its peer. Returns -1 with errno set.
 */
static int connect_to_systemd(void)
{
    const char *path = getenv("NOTIFY_SOCKET");
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    size_t length = path ? strlen(path) : 0;
    if (length == 0 || length >= sizeof address.sun_path) {
        errno = EINVAL;
        return -1;
    }
    memcpy(address.sun_path, path, length);
    if (path[0] == '@')
        address.sun_path[0] = '\0'; /* an abstract address */
    int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (fd < 0 || connect(fd, (struct sockaddr *)&address,
                          offsetof(struct sockaddr_un, sun_path) + length) == 0)
        return fd;
    int error = errno;
    close(fd);
    errno = error;
    return -1;
}

static bool send_notice(int socket, struct notice *notice)
{
    union {
        struct cmsghdr header;
        char bytes[CMSG_SPACE(sizeof(int))];
    } control = {0};
    struct msghdr message = {
        .msg_iov = &(struct iovec){notice->text, strlen(notice->text)},
        .msg_iovlen = 1,
    };
    if (notice->fd >= 0) {
        control.header.cmsg_len = CMSG_LEN(sizeof(int));
        control.header.cmsg_level = SOL_SOCKET;
        control.header.cmsg_type = SCM_RIGHTS;
        memcpy(CMSG_DATA(&control.header), &notice->fd, sizeof(int));
        message.msg_control = &control;
        message.msg_controllen = sizeof control;
    }
    return sendmsg(socket, &message, MSG_NOSIGNAL) >= 0;
}

static void warn(const char *text, const char *cause)
{
    log_warning("cannot tell systemd %s: %s", text, cause);
}

static void remove_notice(struct notice **link)
{
    struct notice *notice = *link;
    *link = notice->next;
    if (notice->fd >= 0)
        close(notice->fd);
    free(notice);
}

static void stop_waiting(struct notifier *notifier)
{
    if (!notifier->waiting)
        return;
    loop_unwatch(notifier->loop, &notifier->watch);
    close(notifier->watch.fd);
    notifier->waiting = false;
}

/* Each message gets a new socket, so none is sent to a systemd that has been replaced since. */
static void flush(void *data, uint32_t events)
{
    (void)events;
    struct notifier *notifier = data;
    stop_waiting(notifier);
    for (; notifier->queue; remove_notice(&notifier->queue)) {
        int socket = connect_to_systemd();
        if (socket < 0 || !send_notice(socket, notifier->queue)) {
            notifier->watch = (struct watch){socket, flush, notifier};
            notifier->waiting =
                errno == EAGAIN && loop_watch(notifier->loop, &notifier->watch, EPOLLOUT);
            if (notifier->waiting)
                return;
            warn(notifier->queue->text, strerror(errno));
        }
        if (socket >= 0)
            close(socket);
    }
}

void notifier_send(struct notifier *notifier, const char *text, int fd)
{
    size_t size = strlen(text) + 1;
    struct notice *notice = malloc(sizeof *notice + size);
    int copy = notice && fd >= 0 ? fcntl(fd, F_DUPFD_CLOEXEC, 0) : -1;
    if (!notice || (fd >= 0 && copy < 0)) {
        warn(text, strerror(errno));
        free(notice);
        return;
    }
    *notice = (struct notice){.fd = copy};
    memcpy(notice->text, text, size);
    struct notice **link = &notifier->queue;
    while (*link)
        link = &(*link)->next;
    *link = notice;
    if (!notifier->waiting)
        flush(notifier, 0);
}

bool notifier_cancel(struct notifier *notifier, const char *text)
{
    for (struct notice **link = &notifier->queue; *link; link = &(*link)->next) {
        if (strcmp((*link)->text, text) == 0) {
            remove_notice(link);
            return true;
        }
    }
    return false;
}

void notifier_finish(struct notifier *notifier)
{
    uint64_t deadline = clock_now() + DRAIN_TIME;
    for (uint64_t now; notifier->waiting && (now = clock_now()) < deadline;) {
        struct pollfd room = {.fd = notifier->watch.fd, .events = POLLOUT};
        if (poll(&room, 1, (int)((deadline - now) / MILLISECOND) + 1) > 0)
            flush(notifier, 0);
    }
    stop_waiting(notifier);
    if (notifier->queue)
        warn(notifier->queue->text, "it is not reading");
    while (notifier->queue)
        remove_notice(&notifier->queue);
}
