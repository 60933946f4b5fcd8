/* The event loop: browsers' connections, the daemon's events, notices and signals. */
#pragma once

#include "viewer.h"

struct server;

/* Listens on the loopback address; port 0 picks one. Returns NULL after printing why it cannot.
 * With `notices`, it shows the lines of standard input, and stops at their end. */
struct server *server_create(struct viewer *viewer, int port, bool notices);

void server_print_address(const struct server *server);

/* Runs until SIGINT, SIGTERM or SIGHUP. Returns false if it has failed. */
bool server_run(struct server *server);

/* Closes the connections, which ends their presses. */
void server_destroy(struct server *server);
