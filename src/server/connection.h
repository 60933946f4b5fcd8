/* A client's socket: when it is read, written and closed. */
#pragma once

#include "server/client.h"

/* Takes over the socket, which must not block. A client that cannot be served is told why. */
void connection_accept(struct server *server, int fd);

/* Frees the client at once, which is safe only from the top of the loop. Code that runs on behalf
 * of a client calls client_end instead. */
void connection_destroy(struct client *client);

/* The callback of the server's `update_woken` timer, with the server as data. */
void connection_update_woken(void *data);
