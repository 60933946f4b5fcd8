/* A daemon with a virtual display that serves one screen: see rd_connect_virtual. */
#pragma once

#include "link/link.h"

struct private_daemon;

/* Starts the daemon and connects the link to it. Returns NULL only when out of memory. Any other
 * failure leaves the link down for good, with the reason in its `failure`. */
struct private_daemon *private_daemon_start(struct link *link, int width, int height,
                                            const char *program, const char *const *options);

/* Waits for the daemon to end, and frees it. Takes NULL. */
void private_daemon_stop(struct private_daemon *daemon);
