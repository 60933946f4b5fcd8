/* A whole daemon on a small virtual display, for the length of one conversation. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Says hello, sends the bytes and leaves. Afterwards every byte of the budget must be back. */
void serve_conversation(const uint8_t *data, size_t size);
