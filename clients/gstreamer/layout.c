#include "layout.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The daemon's limits. */
enum {
    SIDE_MAX = 16384,
    COORD_MAX = 8388607
};

const char *layout_parse_box(const char *text, struct box *box)
{
    static const char form[] = "it must be four whole numbers, X,Y,W,H, such as 0,0,640,360";
    if (!text || !text[0]) {
        *box = (struct box){0};
        return NULL;
    }
    long numbers[4];
    for (int i = 0; i < 4; i++) {
        char *end;
        numbers[i] = strtol(text, &end, 10);
        const char *next = end + strspn(end, " ");
        next += i < 3 && *next == ',';
        if (end == text || (i < 3 ? next == end : *next != '\0'))
            return form;
        text = next;
    }
    for (int i = 0; i < 2; i++) {
        if (numbers[i] < -COORD_MAX || numbers[i] > COORD_MAX)
            return "X and Y must be from -8388607 to 8388607";
        if (numbers[i + 2] < 1 || numbers[i + 2] > SIDE_MAX)
            return "W and H must be from 1 to 16384";
    }
    *box = (struct box){(int)numbers[0], (int)numbers[1], (int)numbers[2], (int)numbers[3]};
    return NULL;
}

static int layout_side(double length)
{
    return (int)fmin(fmax(round(length), 1), COORD_MAX);
}

struct box layout_place(enum fit fit, double aspect, int width, int height)
{
    struct box place = {0, 0, width, height};
    if (fit == FIT_STRETCH)
        return place;
    if ((width > height * aspect) == (fit == FIT_CONTAIN))
        place.width = layout_side(height * aspect);
    else
        place.height = layout_side(width / aspect);
    place.x = (width - place.width) / 2;
    place.y = (height - place.height) / 2;
    return place;
}
