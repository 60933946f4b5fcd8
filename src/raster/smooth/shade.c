#include "raster/smooth/shade.h"

#include "raster/color.h"
#include "raster/smooth/outline.h"

/* The weights are those of `b` and `c`. Straight colours are mixed, as in the exact shapes. */
static inline uint32_t mix(uint32_t a, uint32_t b, uint32_t c, struct vec weights)
{
    uint32_t of_b = (uint32_t)(weights.x * 0x10000), of_c = (uint32_t)(weights.y * 0x10000);
    uint32_t of_a = 0x10000 - of_b - of_c, mixed = 0;
    for (int shift = 0; shift < 32; shift += 8) {
        uint32_t sum =
            (a >> shift & 255) * of_a + (b >> shift & 255) * of_b + (c >> shift & 255) * of_c;
        mixed |= (sum + 0x8000) >> 16 << shift;
    }
    return color_premultiply(mixed);
}

static uint32_t color_of_nearest_side(const struct shade *shade, struct vec point)
{
    double nearest = INFINITY, weight = 0;
    int side = 0;
    for (int i = 0; i < (shade->count == 2 ? 1 : 3); i++) {
        struct vec from = shade->points[i], along = vec_sub(shade->points[(i + 1) % 3], from);
        double part =
            clamp(vec_dot(vec_sub(point, from), along) * shade->per_square_length[i], 0, 1);
        struct vec miss = vec_sub(point, vec_step(from, along, part));
        if (vec_dot(miss, miss) < nearest) {
            nearest = vec_dot(miss, miss);
            weight = part;
            side = i;
        }
    }
    return mix(shade->colors[side], shade->colors[(side + 1) % 3], 0, (struct vec){weight, 0});
}

static void fetch(const struct shader *shader, int32_t x, int32_t y, int32_t count, uint32_t *out)
{
    const struct shade *shade = (const struct shade *)shader;
    for (int32_t i = 0; i < count; i++) {
        struct vec point = matrix_apply(&shade->to_shape, pixel_centre((struct point){x + i, y}));
        struct vec weights = matrix_apply(&shade->to_weights, point);
        if (shade->has_inside && weights.x >= 0 && weights.y >= 0 && weights.x + weights.y <= 1)
            out[i] = mix(shade->colors[0], shade->colors[1], shade->colors[2], weights);
        else
            out[i] = color_of_nearest_side(shade, point);
    }
}

bool shade_init(struct shade *shade, const struct shape *shape, const struct matrix *matrix)
{
    *shade = (struct shade){
        .shader = {.fetch = fetch, .opaque = true},
        .count = shape_type_of(shape)->vertex_colors,
    };
    struct vec *p = shade->points;
    for (int i = 0; i < shade->count; i++) {
        p[i] = pixel_centre(shape->shaded->points[i]);
        shade->colors[i] = shape->shaded->colors[i];
        shade->shader.opaque &= shade->colors[i] >= 0xff000000;
    }
    for (int i = 0; i < 3; i++) {
        struct vec along = vec_sub(p[(i + 1) % 3], p[i]);
        shade->per_square_length[i] = 1 / greater(vec_dot(along, along), 1);
    }
    struct matrix from_weights = {p[1].x - p[0].x, p[1].y - p[0].y, p[2].x - p[0].x,
                                  p[2].y - p[0].y, p[0].x,          p[0].y};
    shade->has_inside =
        shade->count == 3 && shape->fill && matrix_invert(&from_weights, &shade->to_weights);
    return matrix_invert(matrix, &shade->to_shape);
}
