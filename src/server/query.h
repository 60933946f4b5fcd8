/* Requests that are answered. */
#pragma once

#include "base/fault.h"
#include "wire.h"

struct client;

/* On failure the caller sends the error. */
bool query_answer(struct client *client, const struct wire_request *request, struct fault *fault);

void query_send_error(struct client *client, uint32_t serial, uint16_t opcode, uint32_t mark,
                      const struct fault *fault);

/* A client that is not reading gets only the latest description, when it reads again. */
void query_send_output(struct client *client);

void query_send_screenshot(struct client *client, uint32_t serial);
