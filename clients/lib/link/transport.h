/* Bytes to and from the socket. A failure in any of these drops the link. */
#pragma once

#include "link/link.h"

/* Sends all that is queued in `out`, with the descriptor `fd` unless that is -1. */
bool transport_send(struct link *link, int fd);

/* Reads once, and hands on each whole message. */
enum link_result transport_receive(struct link *link, int64_t deadline);

/* Receives until the listener sets `*done` or the link goes down. False if the program stopped the
 * wait after a signal. */
bool transport_receive_until(struct link *link, const bool *done);
