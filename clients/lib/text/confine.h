/* Moving the ink of a text into its box. Lines are fitted by their advances, but the tail of a "j",
 * a lone mark or a pile of accents reaches beyond those. */
#pragma once

#include "text/layout.h"

/* Moves lines inwards where their ink would leave the box, as far as there is room. What is still
 * outside must be clipped. The box and the size of a pixel are in ems, like the glyphs. */
void confine_to_box(struct layout *layout, const struct extents *box, double pixel);
