/* What the rest of the library needs of text. The typesetter holds a screen's fonts, layout buffers
 * and glyph cache. It is made when it is first needed, so both calls take NULL. */
#pragma once

#include <stdint.h>

struct typesetter;

/* See commit_invalidate. */
void typesetter_invalidate(struct typesetter *typesetter, uint32_t frame);

void typesetter_destroy(struct typesetter *typesetter);
