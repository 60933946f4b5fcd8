/* Finding the daemon, connecting to it, and connecting again after a loss. */
#pragma once

#include "link/link.h"

/* Brings the link up with one attempt, or says why not in its `failure`. A handshake that is not
 * answered by the deadline stays open, and the next call goes on waiting for it. */
bool link_connect_by(struct link *link, int64_t deadline);

/* The same with the default timeout: 5 s, or up to 90 s for a daemon that is being started. */
bool link_connect(struct link *link);

/* Tries again and again until the link is up, or says why not in its `failure`. */
bool link_wait_until_up(struct link *link, int64_t deadline);

/* Waits for messages and hands them on. While the link is down, it reconnects at intervals. */
enum link_result link_poll(struct link *link, int64_t deadline);
