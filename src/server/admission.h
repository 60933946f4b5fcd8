/* Decides whether there is room for a new connection, so that a program that leaks connections
 * cannot lock others out. docs/protocol.md gives the rules. */
#pragma once

#include "server/client.h"

/* `client` has its credentials, and is not in the server's list yet. */
bool admission_check(struct client *client, struct fault *fault);
