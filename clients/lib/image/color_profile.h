/* Converting a file's colours to sRGB, with LittleCMS. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum color_model {
    COLOR_RGB,
    COLOR_GREY, /* in pixels whose red, green and blue are equal */
    COLOR_CMYK, /* 0 is no ink */
};

/* Zeros mean sRGB. A usable ICC profile overrides the gamma and the chromaticities. */
struct color_profile {
    enum color_model model;
    const void *icc;
    size_t icc_size;
    double gamma; /* light is the sample to this power; 0 for the curve of sRGB */
    struct chromaticity {
        double x, y;
    } white, red, green, blue;
};

/* Returns NULL if there is nothing to convert: the colours are sRGB already, the profile is broken
 * or is for another colour model, or the build has no LittleCMS. */
struct color_transform *color_transform_create(const struct color_profile *profile);

/* Converts B, G, R, A or C, M, Y, K to B, G, R in place. The fourth byte stays as it is. */
void color_transform_apply(const struct color_transform *transform, uint8_t *pixels, size_t count);

void color_transform_destroy(struct color_transform *transform);
