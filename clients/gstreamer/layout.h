/* Where the video goes on the screen. */
#pragma once

#include <stdbool.h>

struct box {
    int x, y, width, height;
};

enum fit {
    FIT_CONTAIN,
    FIT_COVER,
    FIT_STRETCH
};

struct layout {
    struct box box; /* the layer's; zeros for the whole screen */
    enum fit fit;
    int z;
};

/* Reads "X,Y,W,H", with commas or spaces between the numbers. NULL or "" gives zeros. Returns NULL,
 * or what is wrong with the text. */
const char *layout_parse_box(const char *text, struct box *box);

/* The picture's place on a layer of that size. `aspect` is its width over its height. */
struct box layout_place(enum fit fit, double aspect, int width, int height);
