/* Where an image goes: from what a call asks for to a part of the image and a box to draw it in. */
#pragma once

#include "image/header.h"
#include "screen.h"

/* The arguments of a drawing call. A width or height of 0 keeps the proportions. */
struct image_request {
    struct area box;
    const struct area *crop; /* NULL for all of the image */
    const enum rd_fit *fit;  /* NULL stretches it over the box */
};

struct placement {
    struct area crop; /* in the image's pixels */
    struct area box;  /* before the transform */
    bool clipped;     /* the box sticks out of `clip`, which is in the layer's pixels */
    struct wire_clip clip;
};

/* A box after the transform. */
struct screen_box {
    double x, y; /* the top left corner, if `aligned` */
    double width, height;
    bool aligned; /* its edges are on the borders of pixels */
};

/* `aspect` is the image's width over its height. Fails the frame if the request makes no sense. */
bool placement_resolve(rd_screen *screen, const struct image_request *request, int width,
                       int height, double aspect, struct placement *placement);

/* Whether each pixel of the image takes up one of the screen. */
bool placement_is_own_size(const struct placement *placement,
                           const struct wire_transform *transform);

struct screen_box placement_on_screen(const struct wire_transform *transform, struct area box);
