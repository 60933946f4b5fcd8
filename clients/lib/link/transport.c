/* The socket is a blocking one, so that waiting for an event takes a single system call. Every
 * other call on it passes MSG_DONTWAIT. */
#include "link/transport.h"

#include <errno.h>
#include <poll.h>
#include <sys/socket.h>

#include "link/handshake.h"

enum {
    GRACE_MS = 250,
    READ_SIZE = 16 * 1024,
    KEPT_CAPACITY = 1024 * 1024 /* an empty buffer that is larger is freed */
};

static enum link_result transport_lose(struct link *link, int status, const char *why)
{
    failure_set(&link->failure, status, "lost rasterd at %s: %s", link_path(link), why);
    link_drop(link);
    return LINK_LOST;
}

static void transport_trim(struct wire_buffer *buffer)
{
    if (buffer->capacity > KEPT_CAPACITY && wire_buffer_size(buffer) == 0)
        wire_buffer_finish(buffer);
}

static enum link_result transport_dispatch(struct link *link)
{
    struct wire_buffer *in = &link->in;
    while (wire_buffer_size(in) >= sizeof(struct wire_header)) {
        const uint8_t *bytes = in->data + in->start;
        struct wire_header header = wire_header_at(bytes);
        struct wire_problem problem;
        if (!wire_header_check(header, &problem))
            return transport_lose(link, RD_ERROR_PROTOCOL, "it does not speak the protocol");
        if (wire_buffer_size(in) < header.size)
            break;
        struct wire_event event;
        enum wire_read read = wire_read_event(bytes, &event, &problem);
        if (read == WIRE_READ_BROKEN || read == WIRE_READ_REFUSED)
            return transport_lose(link, RD_ERROR_PROTOCOL, problem.text);
        wire_buffer_consume(in, header.size);
        if (read == WIRE_READ_OK)
            handshake_receive(link, &event);
        if (link->state == LINK_DOWN)
            return LINK_LOST;
    }
    transport_trim(in);
    return LINK_RECEIVED;
}

static enum link_result transport_read(struct link *link, int flags)
{
    struct wire_buffer *in = &link->in;
    if (!wire_buffer_reserve(in, READ_SIZE))
        return transport_lose(link, RD_ERROR_MEMORY, "out of memory");
    ssize_t got = recv(link->socket, in->data + in->end, in->capacity - in->end, flags);
    if (got > 0) {
        in->end += (size_t)got;
        return transport_dispatch(link);
    }
    if (got == 0 || errno == ECONNRESET)
        return transport_lose(link, RD_ERROR_CONNECTION, "it closed the connection");
    if (errno == EINTR)
        return LINK_SIGNALLED;
    if (errno == EAGAIN)
        return LINK_TIMED_OUT;
    return transport_lose(link, RD_ERROR_CONNECTION, strerror(errno));
}

enum link_result transport_receive(struct link *link, int64_t deadline)
{
    if (deadline == DEADLINE_NEVER)
        return transport_read(link, 0);
    int left = deadline_left_ms(deadline);
    if (left > 0 && poll(&(struct pollfd){link->socket, POLLIN, 0}, 1, left) < 0)
        return LINK_SIGNALLED;
    return transport_read(link, MSG_DONTWAIT);
}

static ssize_t transport_write(struct link *link, int fd)
{
    struct iovec bytes = {link->out.data + link->out.start, wire_buffer_size(&link->out)};
    if (fd < 0)
        return send(link->socket, bytes.iov_base, bytes.iov_len, MSG_DONTWAIT | MSG_NOSIGNAL);
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof fd)] = {0};
    struct msghdr message = {.msg_iov = &bytes,
                             .msg_iovlen = 1,
                             .msg_control = control,
                             .msg_controllen = sizeof control};
    struct cmsghdr *rights = CMSG_FIRSTHDR(&message);
    rights->cmsg_level = SOL_SOCKET;
    rights->cmsg_type = SCM_RIGHTS;
    rights->cmsg_len = CMSG_LEN(sizeof fd);
    memcpy(CMSG_DATA(rights), &fd, sizeof fd);
    return sendmsg(link->socket, &message, MSG_DONTWAIT | MSG_NOSIGNAL);
}

/* Whether to give up a wait that a signal interrupted. The daemon first gets a grace period, so
 * that Ctrl-C costs the program its frame or its connection only if the daemon is stuck. */
static bool transport_should_stop(struct link *link, short events)
{
    return link->stop && !deadline_poll(link->socket, events, deadline_after(GRACE_MS)) &&
           link_should_stop(link);
}

/* The daemon stops reading from a client that has much unread output, so read while waiting. */
static void transport_wait_for_room(struct link *link)
{
    struct pollfd watch = {link->socket, POLLIN | POLLOUT, 0};
    if (poll(&watch, 1, -1) < 0) {
        if (errno == EINTR && transport_should_stop(link, watch.events))
            transport_lose(link, RD_ERROR_INTERRUPTED, "interrupted while sending");
    } else if (watch.revents & POLLIN) {
        transport_read(link, MSG_DONTWAIT);
    }
}

/* After a failed send. What is still unread may be a `fatal` message with a better reason. */
static void transport_drain_and_lose(struct link *link, int error)
{
    while (transport_read(link, MSG_DONTWAIT) == LINK_RECEIVED)
        ;
    if (link->state != LINK_DOWN)
        transport_lose(link, RD_ERROR_CONNECTION, strerror(error));
}

bool transport_send(struct link *link, int fd)
{
    while (link->state != LINK_DOWN && wire_buffer_size(&link->out) > 0) {
        ssize_t sent = transport_write(link, fd);
        if (sent >= 0) {
            wire_buffer_consume(&link->out, (size_t)sent);
            fd = -1;
        } else if (errno == EAGAIN) {
            transport_wait_for_room(link);
        } else if (errno != EINTR) {
            transport_drain_and_lose(link, errno);
        }
    }
    link->out.start = link->out.end = 0;
    transport_trim(&link->out);
    return link->state != LINK_DOWN;
}

/* It waits in poll, and not in recv. Linux also wakes a blocked recv when the daemon reads the
 * request, and that needless wake-up costs both processes more than the extra call. */
bool transport_receive_until(struct link *link, const bool *done)
{
    while (!*done && link_is_up(link)) {
        if (poll(&(struct pollfd){link->socket, POLLIN, 0}, 1, -1) >= 0)
            transport_read(link, MSG_DONTWAIT);
        else if (errno != EINTR)
            transport_lose(link, RD_ERROR_CONNECTION, strerror(errno));
        else if (transport_should_stop(link, POLLIN))
            return false;
    }
    return true;
}
