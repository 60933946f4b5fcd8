/* Closes descriptors that came from a client. close() can block for as long as the client likes:
 * the descriptor may be a lingering socket, a file on a stalled mount, or a socket with one of
 * those still unread in it. */
#pragma once

#include <stdbool.h>

/* A memfd is the one kind that the protocol has a use for, and its close never blocks. */
bool foreign_is_memory(int fd);

/* Closes any descriptor without waiting. */
void foreign_close(int fd);
