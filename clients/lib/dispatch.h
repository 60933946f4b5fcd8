/* Turns what the link reports into replies to requests, events, and changes to the screen. */
#pragma once

#include "link/link.h"

/* Its owner is the rd_screen. */
extern const struct link_listener dispatch_listener;
