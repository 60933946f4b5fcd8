/* Decodes a request and calls its handler, through the table that is generated from
 * protocol/messages.py. The handlers are in the handlers/ folder. */
#pragma once

#include "base/fault.h"
#include "wire.h"

struct client;

/* Returns true if the request was only drawing state or a drawing command, which have no answer. */
bool dispatch_request(struct client *client, const uint8_t *bytes, uint32_t size);

/* For a message that could not be read: it is being skipped, or else the stream is broken. */
void dispatch_unread(struct client *client, uint16_t opcode, bool skipped,
                     const struct fault *fault);
