/* Keeping the ink of a text inside its box. Lines are fitted by their advances, but a lone mark, a
 * pile of accents or a swash can reach well beyond those. */
#pragma once

#include "text/layout.h"

/* Moves lines inwards where their ink would leave the box and there is room, and then marks the
 * glyphs that need a clip. The box is in ems, like the glyphs. */
void confine_to_box(struct layout *layout, const struct font_choice *font,
                    const struct extents *box);
