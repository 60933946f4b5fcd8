/* Finding the daemon, greeting it, losing it and finding it again. */
#include <errno.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

#include "draw/frame.h"

enum {
    RETRY_MS = 100
};

/* Gives a socket, or -1 with errno set. */
static int connection_dial(const char *path, int64_t deadline)
{
    struct sockaddr_un address;
    if (!wire_address(path, &address))
        return -1;
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return -1;
    int result;
    do {
        /* connect blocks while the daemon's backlog is full, for as long as a send would. */
        int left = deadline_left_ms(deadline);
        left = left < 0 || left > CONNECTION_PATIENCE_MS ? CONNECTION_PATIENCE_MS : left;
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

static int connection_find(rd_screen *screen, int64_t deadline)
{
    if (screen->chosen_path)
        return connection_dial(screen->chosen_path, deadline);
    if (wire_own_socket(screen->default_path, false)) {
        int fd = connection_dial(screen->default_path, deadline);
        if (fd >= 0)
            return fd;
    }
    memcpy(screen->default_path, WIRE_SYSTEM_SOCKET, sizeof WIRE_SYSTEM_SOCKET);
    return connection_dial(screen->default_path, deadline);
}

static void connection_explain(rd_screen *screen)
{
    struct failure *failure = &screen->link_failure;
    failure_from_errno(failure, "cannot connect to rasterd at %s", rd_socket_path(screen));
    if (failure->status == RD_ERROR_DENIED)
        failure_set(failure, RD_ERROR_DENIED,
                    "%s (join the socket's group, which for the system service is rasterd)",
                    failure->text);
    else if (failure->status == RD_ERROR_INVALID)
        screen->hopeless = true;
    else
        failure_set(failure, RD_ERROR_CONNECTION, "%s (is it running?)", failure->text);
}

static void connection_greet(rd_screen *screen, int64_t deadline)
{
    screen->socket = screen->hopeless ? -1 : connection_find(screen, deadline);
    if (screen->socket < 0) {
        if (!screen->hopeless)
            connection_explain(screen);
        connection_drop(screen);
        return;
    }
    screen->link = LINK_GREETING;
    screen->out.start = screen->out.end = screen->in.start = screen->in.end = 0;
    struct wire_hello hello = {WIRE_MAGIC, WIRE_VERSION, WIRE_FEATURE_FDS};
    if (!events_watch_socket(screen, true) || wire_put_hello(&screen->out, &hello) != WIRE_PUT_OK) {
        failure_no_memory(&screen->link_failure);
        connection_drop(screen);
        return;
    }
    /* Without a spare descriptor to test the way with, pixels simply go inline. */
    int spare = memfd_create("rasterd-hello", MFD_CLOEXEC);
    transport_send(screen, spare);
    if (spare >= 0)
        close(spare);
    events_set_timer(screen);
}

static void connection_resume(rd_screen *screen)
{
    if (!events_resubscribe(screen)) {
        failure_no_memory(&screen->link_failure);
        connection_drop(screen);
        return;
    }
    transport_send(screen, -1);
}

/* Reads, and takes up a link that the reading has brought up. */
static enum waited connection_listen(rd_screen *screen, int64_t deadline)
{
    bool was_up = screen->link == LINK_UP;
    enum waited waited = transport_receive(screen, deadline);
    if (!was_up && screen->link == LINK_UP)
        connection_resume(screen);
    return waited;
}

static bool connection_unanswered(rd_screen *screen)
{
    return failure_set(&screen->link_failure, RD_ERROR_CONNECTION, "rasterd at %s does not answer",
                       rd_socket_path(screen));
}

bool connection_open(rd_screen *screen, int64_t deadline)
{
    if (screen->link == LINK_DOWN)
        connection_greet(screen, deadline);
    while (screen->link != LINK_DOWN && screen->link != LINK_UP) {
        enum waited waited = connection_listen(screen, deadline);
        if (waited == WAITED_TIMEOUT)
            return connection_unanswered(screen);
        if (waited == WAITED_SIGNAL && connection_should_stop(screen))
            return failure_set(&screen->link_failure, RD_ERROR_INTERRUPTED, "interrupted");
    }
    return screen->link == LINK_UP;
}

enum waited connection_tend(rd_screen *screen, int64_t deadline)
{
    while (screen->link == LINK_DOWN) {
        int64_t now = deadline_now();
        if (now >= screen->retry_time)
            connection_greet(screen, DEADLINE_PAST);
        else if (now >= deadline)
            return WAITED_TIMEOUT;
        else if (poll(NULL, 0,
                      deadline_left_ms(deadline < screen->retry_time ? deadline
                                                                     : screen->retry_time)) < 0)
            return WAITED_SIGNAL;
    }
    return connection_listen(screen, deadline);
}

void connection_drop(rd_screen *screen)
{
    bool was_up = screen->link == LINK_UP;
    if (screen->socket >= 0) {
        events_watch_socket(screen, false);
        close(screen->socket);
    }
    screen->socket = -1;
    screen->link = LINK_DOWN;
    screen->retry_time = deadline_after(RETRY_MS);
    if (was_up) {
        screen->last_async = 0;
        screen->announce = screen->loss_untold = true;
        if (!(screen->pending & FRAME_EMPTY))
            screen->pending |= FRAME_TORN;
        frame_doubt(screen, 0);
        held_release(screen);
        events_push(screen, (rd_event){.type = RD_EVENT_DISCONNECTED,
                                       .status = screen->link_failure.status,
                                       .text = screen->link_failure.text});
    }
    events_set_timer(screen);
}

int rd_wait(rd_screen *screen, int timeout_ms)
{
    if (!screen)
        return RD_ERROR_MEMORY;
    int64_t deadline = deadline_after(timeout_ms);
    /* A link that looks up may lead to a daemon that has gone since. */
    while (screen->link == LINK_UP && transport_receive(screen, DEADLINE_PAST) == WAITED_DATA)
        ;
    if (screen->hopeless)
        return screen_report(screen, &screen->link_failure);
    screen->retry_time = DEADLINE_PAST;
    while (screen->link != LINK_UP) {
        enum waited waited = connection_tend(screen, deadline);
        if (waited == WAITED_SIGNAL && connection_should_stop(screen))
            return screen_fail(screen, RD_ERROR_INTERRUPTED, "interrupted");
        if (waited != WAITED_TIMEOUT)
            continue;
        if (screen->link != LINK_DOWN)
            connection_unanswered(screen);
        return screen_report(screen, &screen->link_failure);
    }
    return screen_succeed(screen);
}

int rd_sleep(rd_screen *screen, double seconds)
{
    if (!screen)
        return RD_ERROR_MEMORY;
    if (!(seconds >= 0))
        return screen_fail(screen, RD_ERROR_INVALID, "sleep: the time must be 0 or more seconds");
    int64_t deadline = seconds > 1e9 ? DEADLINE_NEVER : deadline_now() + (int64_t)(seconds * 1e9);
    while (deadline_now() < deadline)
        if (connection_tend(screen, deadline) == WAITED_SIGNAL && connection_should_stop(screen))
            return screen_fail(screen, RD_ERROR_INTERRUPTED, "interrupted");
    return screen_succeed(screen);
}
