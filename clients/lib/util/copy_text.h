#pragma once

#include <stdio.h>

/* Copies a text into an array, and cuts it short if it does not fit. */
#define COPY_TEXT(array, text) (void)snprintf(array, sizeof(array), "%s", text)
