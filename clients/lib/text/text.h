/* What the rest of the library needs of text. A screen gets its typesetter with its first text, and
 * both calls take NULL. */
#pragma once

#include <stdint.h>

struct typesetter;

/* See frame_doubt. */
void typesetter_doubt(struct typesetter *typesetter, uint32_t frame);

void typesetter_destroy(struct typesetter *typesetter);
