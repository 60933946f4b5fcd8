/* The link is the connection to the daemon: its socket and buffers, the handshake, and
 * reconnection. It knows nothing of screens, and reports to its owner through a listener.
 *
 * This header has the link's state. connect.h brings a link up, and transport.h moves its bytes. */
#pragma once

#include "address.h"
#include "util/deadline.h"
#include "util/failure.h"
#include "wire.h"

enum link_state {
    LINK_DOWN,
    LINK_AWAITING_WELCOME, /* `hello` has been sent */
    LINK_AWAITING_OUTPUT,  /* the first `output` message ends the handshake */
    LINK_UP
};

/* How a wait on the link ended. */
enum link_result {
    LINK_RECEIVED,
    LINK_TIMED_OUT,
    LINK_SIGNALLED,
    LINK_LOST
};

/* These can be called in the middle of a send, so they must not send or receive. */
struct link_listener {
    /* Takes every message but `welcome` and `fatal`. The `output` that ends the handshake comes
     * just before the state changes to LINK_UP. */
    void (*message)(void *owner, const struct wire_event *message);

    /* The link has come up. Queues what a new daemon must be told; false when out of memory. */
    bool (*connected)(void *owner);

    /* A link that was up has gone down, for the reason in `failure`. */
    void (*disconnected)(void *owner);
};

/* What the daemon said about itself in `welcome`. */
struct link_peer {
    uint32_t version; /* of the protocol: the highest that both ends speak */
    uint32_t features;
    uint64_t memory_limit;
    char release[WIRE_NAME_MAX + 1], simd[WIRE_NAME_MAX + 1];
};

/* A format for refusing a command that the peer's version lacks, given the command and the release.
 */
#define LINK_TOO_OLD "%s: the running rasterd %s is too old for it (upgrade and restart it)"

struct link {
    struct wire_buffer out, in;
    enum link_state state;
    int socket;
    struct link_peer peer;

    const struct link_listener *listener;
    void *owner;
    bool (*stop)(void *data); /* from rd_on_signal */
    void *stop_data;

    char *chosen_path; /* allocated; NULL to try the default places */
    char default_path[WIRE_PATH_SIZE];
    int64_t handshake_start; /* when the socket was connected */
    int64_t retry_time;      /* when to try again, while the link is down */
    bool unrecoverable;      /* no attempt can succeed, so none is made */
    struct failure failure;  /* why the link is not up */

    int poll_fd, timer_fd; /* -1 until link_poll_fd makes them */
    int64_t timer_time;    /* what timer_fd is set to */
    bool owner_has_events;
};

void link_init(struct link *link, const struct link_listener *listener, void *owner);

/* Closes the link without telling the listener. */
void link_finish(struct link *link);

/* Takes over a newly connected socket, for the handshake. False if it cannot be polled. */
bool link_attach(struct link *link, int socket);

/* Ends the connection, for the reason that the caller has put in `failure`. */
void link_drop(struct link *link);

/* A descriptor that is readable when the socket is, when a reconnection is due, or while the owner
 * has events. It stays the same across reconnections. On failure it is -1, with errno set. */
int link_poll_fd(struct link *link);
void link_set_owner_has_events(struct link *link, bool has_events);

static inline bool link_is_up(const struct link *link)
{
    return link->state == LINK_UP;
}

static inline const char *link_path(const struct link *link)
{
    return link->chosen_path ? link->chosen_path : link->default_path;
}

/* Whether the program wants a wait to end after a signal. */
static inline bool link_should_stop(const struct link *link)
{
    return link->stop && link->stop(link->stop_data);
}
