/* Input that a client makes up. It takes the same route as a device's. */
#pragma once

#include "base/fault.h"
#include "wire.h"

struct server;

/* `inject_touch` to `inject_text`. */
bool inject_input(struct server *server, const struct wire_request *request, struct fault *fault);
