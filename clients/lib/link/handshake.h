/* The messages that open and close a connection: the library sends `hello`, and the daemon answers
 * with `welcome` and `output`. The daemon can send `fatal` at any time. */
#pragma once

#include "link/link.h"

/* False when out of memory. */
bool handshake_queue_hello(struct link *link);

/* Acts on a message if it is one of these, and passes the others to the listener. */
void handshake_receive(struct link *link, const struct wire_event *message);
