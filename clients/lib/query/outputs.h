/* The daemon's outputs, by name. */
#pragma once

#include "rasterd.h"

/* Asks for the id of an output. For NULL that is 0, the whole screen. Returns false after a
 * failure, which is in the screen's status. */
bool outputs_find(rd_screen *screen, const char *name, uint32_t *id);
