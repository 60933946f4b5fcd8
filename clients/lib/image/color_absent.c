/* Stands in for color_profile.c in a build without LittleCMS, where profiles are ignored. */
#include "image/color_profile.h"

struct color_transform *color_transform_create(const struct color_profile *profile)
{
    (void)profile;
    return NULL;
}

void color_transform_apply(const struct color_transform *transform, uint8_t *pixels, size_t count)
{
    (void)transform;
    (void)pixels;
    (void)count;
}

void color_transform_destroy(struct color_transform *transform)
{
    (void)transform;
}
