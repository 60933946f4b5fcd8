/* Screenshots. One is taken once every frame that was applied before the request is on the screen,
 * and the client's later requests wait for it. */
#pragma once

#include <stdint.h>

struct client;

void screenshot_request(struct client *client, uint32_t serial, int output);

/* Call after the server's shown_ticket has advanced. */
void screenshot_send_if_ready(struct client *client);
