/* Shadows of drawings that take several commands, such as a text. */
#pragma once

#include "rasterd.h"
#include "wire.h"

/* What is drawn between these two casts one shadow, which lies under all of it. They nest, and do
 * nothing while no shadow is set. The clip, the shadow and the layer must not change meanwhile. */
void shadow_group_begin(rd_screen *screen);
void shadow_group_end(rd_screen *screen);

/* Begins a group that is cut to a box of the layer, though its shadow is not. Returns false, and
 * begins none, if no shadow is set or a group is open. */
bool shadow_group_begin_within(rd_screen *screen, struct wire_clip box);

/* How far from the layer a drawing can lie and still cast its shadow on it, in pixels. */
int shadow_margin(const rd_screen *screen);
