/* From a message's bytes to whoever handles it. */
#pragma once

#include "base/fault.h"
#include "wire.h"

struct client;

void dispatch_request(struct client *client, const uint8_t *bytes, uint32_t size);

/* For a message that could not be read: it is being skipped, or else the stream is broken. */
void dispatch_unread(struct client *client, uint16_t opcode, bool skipped,
                     const struct fault *fault);
