/* The picture of a card's shadow that the peers draw. It shares no code with rasterd's shadows. */
#pragma once

#include "canvas.h"

/* For a card of that size. The caller frees the pixels. */
struct bitmap shadow_picture(int32_t width, int32_t height, int32_t radius,
                             const struct card_shadow *shadow);
