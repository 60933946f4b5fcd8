/* Bytes to and from the socket. It is a blocking one, so that waiting for a reply is a single
 * system call; every other call on it says MSG_DONTWAIT. */
#include <errno.h>
#include <poll.h>
#include <sys/socket.h>

#include "screen.h"

enum {
    GRACE_MS = 250,
    READ_SIZE = 16 * 1024,
    KEPT_CAPACITY = 1024 * 1024 /* one huge message does not hold its memory for good */
};

static enum waited transport_lose(rd_screen *screen, int status, const char *why)
{
    failure_set(&screen->link_failure, status, "lost rasterd at %s: %s", rd_socket_path(screen),
                why);
    connection_drop(screen);
    return WAITED_LOST;
}

static void transport_trim(struct wire_buffer *buffer)
{
    if (buffer->capacity > KEPT_CAPACITY && wire_buffer_size(buffer) == 0)
        wire_buffer_finish(buffer);
}

static enum waited transport_dispatch(rd_screen *screen)
{
    struct wire_buffer *in = &screen->in;
    while (wire_buffer_size(in) >= sizeof(struct wire_header)) {
        const uint8_t *bytes = in->data + in->start;
        struct wire_header header = wire_header_at(bytes);
        struct wire_problem problem;
        if (!wire_header_check(header, &problem))
            return transport_lose(screen, RD_ERROR_PROTOCOL, "it does not speak the protocol");
        if (wire_buffer_size(in) < header.size)
            break;
        struct wire_event event;
        enum wire_read read = wire_read_event(bytes, &event, &problem);
        if (read == WIRE_READ_BROKEN || read == WIRE_READ_REFUSED)
            return transport_lose(screen, RD_ERROR_PROTOCOL, problem.text);
        wire_buffer_consume(in, header.size);
        if (read == WIRE_READ_OK)
            dispatch_event(screen, &event);
        if (screen->link == LINK_DOWN)
            return WAITED_LOST;
    }
    transport_trim(in);
    return WAITED_DATA;
}

static enum waited transport_read(rd_screen *screen, int flags)
{
    struct wire_buffer *in = &screen->in;
    if (!wire_buffer_reserve(in, READ_SIZE))
        return transport_lose(screen, RD_ERROR_MEMORY, "out of memory");
    ssize_t got = recv(screen->socket, in->data + in->end, in->capacity - in->end, flags);
    if (got > 0) {
        in->end += (size_t)got;
        return transport_dispatch(screen);
    }
    if (got == 0 || errno == ECONNRESET)
        return transport_lose(screen, RD_ERROR_CONNECTION, "it closed the connection");
    if (errno == EINTR)
        return WAITED_SIGNAL;
    if (errno == EAGAIN)
        return WAITED_TIMEOUT;
    return transport_lose(screen, RD_ERROR_CONNECTION, strerror(errno));
}

enum waited transport_receive(rd_screen *screen, int64_t deadline)
{
    if (deadline == DEADLINE_NEVER)
        return transport_read(screen, 0);
    int left = deadline_left_ms(deadline);
    if (left > 0 && poll(&(struct pollfd){screen->socket, POLLIN, 0}, 1, left) < 0)
        return WAITED_SIGNAL;
    return transport_read(screen, MSG_DONTWAIT);
}

static ssize_t transport_write(rd_screen *screen, int fd)
{
    struct iovec bytes = {screen->out.data + screen->out.start, wire_buffer_size(&screen->out)};
    if (fd < 0)
        return send(screen->socket, bytes.iov_base, bytes.iov_len, MSG_DONTWAIT | MSG_NOSIGNAL);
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
    return sendmsg(screen->socket, &message, MSG_DONTWAIT | MSG_NOSIGNAL);
}

/* After a signal. A call is only given up if the daemon is stuck, so that Ctrl-C does not cost a
 * healthy program its frame or its connection. */
static bool transport_should_stop(rd_screen *screen, short events)
{
    return screen->stop && !deadline_poll(screen->socket, events, deadline_after(GRACE_MS)) &&
           connection_should_stop(screen);
}

/* The daemon stops reading from a client that has much unread output, so read while waiting. */
static void transport_wait_for_room(rd_screen *screen)
{
    struct pollfd watch = {screen->socket, POLLIN | POLLOUT, 0};
    if (poll(&watch, 1, -1) < 0) {
        if (errno == EINTR && transport_should_stop(screen, watch.events))
            transport_lose(screen, RD_ERROR_INTERRUPTED, "interrupted while sending");
    } else if (watch.revents & POLLIN) {
        transport_read(screen, MSG_DONTWAIT);
    }
}

/* The daemon may have said why it hung up. */
static void transport_read_last_words(rd_screen *screen, int error)
{
    while (transport_read(screen, MSG_DONTWAIT) == WAITED_DATA)
        ;
    if (screen->link != LINK_DOWN)
        transport_lose(screen, RD_ERROR_CONNECTION, strerror(error));
}

bool transport_send(rd_screen *screen, int fd)
{
    while (screen->link != LINK_DOWN && wire_buffer_size(&screen->out) > 0) {
        ssize_t sent = transport_write(screen, fd);
        if (sent >= 0) {
            wire_buffer_consume(&screen->out, (size_t)sent);
            fd = -1;
        } else if (errno == EAGAIN) {
            transport_wait_for_room(screen);
        } else if (errno != EINTR) {
            transport_read_last_words(screen, errno);
        }
    }
    screen->out.start = screen->out.end = 0;
    transport_trim(&screen->out);
    return screen->link != LINK_DOWN;
}

int transport_await(rd_screen *screen)
{
    struct awaited *awaited = &screen->awaited;
    bool stopped = false;
    transport_send(screen, -1);
    while (!awaited->ended && !stopped && screen->link == LINK_UP)
        stopped =
            transport_read(screen, 0) == WAITED_SIGNAL && transport_should_stop(screen, POLLIN);
    awaited->serial = 0;
    if (stopped)
        return screen_fail(screen, RD_ERROR_INTERRUPTED, "interrupted");
    if (!awaited->ended)
        return screen_report(screen, &screen->link_failure);
    return awaited->status < 0 ? awaited->status : screen_succeed(screen);
}
