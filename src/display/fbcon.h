/* The kernel's text console on a DRM card draws into a framebuffer of its own. The kernel shows
 * that framebuffer whenever no program has the card open, even while the console is in graphics
 * mode. */
#pragma once

#include <stdbool.h>

/* Fills that framebuffer with black. The kernel draws the text again when the console returns to
 * text mode. Returns false if there was no permission to open a framebuffer. */
bool fbcon_erase(int console_number);
