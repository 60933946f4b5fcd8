#include <cairo.h>

#include "sheet.h"

enum {
    SIDE = 64
};

/* Replaces the sheet's pixels with the pattern, seen through the matrix. */
static void cairo_render(struct sheet *sheet, cairo_pattern_t *pattern, const struct matrix *m)
{
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        (uint8_t *)sheet->pen.pixels, CAIRO_FORMAT_ARGB32, SIDE, SIDE, SIDE * 4);
    cairo_t *cairo = cairo_create(surface);
    cairo_set_matrix(cairo, &(cairo_matrix_t){m->xx, m->yx, m->xy, m->yy, m->x0, m->y0});
    cairo_set_operator(cairo, CAIRO_OPERATOR_SOURCE);
    cairo_pattern_set_extend(pattern, CAIRO_EXTEND_PAD);
    cairo_set_source(cairo, pattern);
    cairo_paint(cairo);
    assert_int_equal(cairo_status(cairo), CAIRO_STATUS_SUCCESS);
    cairo_destroy(cairo);
    cairo_surface_destroy(surface);
    cairo_pattern_destroy(pattern);
}

static cairo_pattern_t *cairo_gradient(const struct gradient_spec *spec)
{
    struct vec from = spec->from;
    cairo_pattern_t *pattern =
        spec->radial ? cairo_pattern_create_radial(from.x, from.y, 0, from.x, from.y, spec->radius)
                     : cairo_pattern_create_linear(from.x, from.y, spec->to.x, spec->to.y);
    for (uint32_t i = 0; i < spec->stop_count; i++) {
        uint32_t color = spec->stops[i].color;
        cairo_pattern_add_color_stop_rgba(pattern, spec->stops[i].offset,
                                          (color >> 16 & 255) / 255.0, (color >> 8 & 255) / 255.0,
                                          (color & 255) / 255.0, (color >> 24) / 255.0);
    }
    return pattern;
}

/* Cairo places stops in 16.16 fixed point, so a centre on a hard stop can go either way. */
static void gradients_are_within_two_levels_of_cairo(void **state)
{
    (void)state;
    uint64_t seed = 3;
    struct sheet ours, theirs;
    sheet_init(&ours, SIDE, SIDE, 0);
    sheet_init(&theirs, SIDE, SIDE, 0);
    int outliers = 0;
    const int rounds = 300;
    for (int round = 0; round < rounds; round++) {
        struct gradient_stop stops[8];
        struct gradient_spec spec = random_gradient(&seed, stops);
        sheet_clear(&ours, 0);
        sheet_paint_gradient(&ours, &spec);
        cairo_render(&theirs, cairo_gradient(&spec), &spec.matrix);
        for (int i = 0; i < SIDE * SIDE; i++)
            outliers += color_distance(ours.pen.pixels[i], theirs.pen.pixels[i]) > 2;
    }
    assert_in_range(outliers, 0, rounds * SIDE * SIDE / 100000);
    sheet_finish(&ours);
    sheet_finish(&theirs);
}

/* Cairo's weights have 7 bits and are rounded down, which on noise is worth two levels an axis. */
static void enlarged_images_are_within_five_levels_of_cairo(void **state)
{
    (void)state;
    uint64_t seed = 4;
    struct sheet ours, theirs;
    sheet_init(&ours, SIDE, SIDE, 0);
    sheet_init(&theirs, SIDE, SIDE, 0);
    struct image image = noise_create(&seed, 200, 200, IMAGE_ARGB);
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        (uint8_t *)image.pixels, CAIRO_FORMAT_ARGB32, 200, 200, (int)image.stride);
    for (int round = 0; round < 100; round++) {
        double angle = round & 1 ? random_real(&seed, 0, 7) : 0, scale = random_real(&seed, 1, 6);
        struct matrix m = matrix_of(scale, random_real(&seed, 1, 6), angle, 30.3, 33.7);
        struct image_placement placement = {{0, 0, 200, 200}, {-100, -100, 100, 100}, m, 255, true};
        sheet_clear(&ours, 0);
        image_draw(&ours.pen, &image, &placement);
        cairo_pattern_t *pattern = cairo_pattern_create_for_surface(surface);
        cairo_pattern_set_filter(pattern, CAIRO_FILTER_BILINEAR);
        cairo_pattern_set_matrix(pattern, &(cairo_matrix_t){1, 0, 0, 1, 100, 100});
        cairo_render(&theirs, pattern, &m);
        for (int i = 0; i < SIDE * SIDE; i++)
            assert_in_range(color_distance(ours.pen.pixels[i], theirs.pen.pixels[i]), 0, 5);
    }
    cairo_surface_destroy(surface);
    noise_destroy(&image);
    sheet_finish(&ours);
    sheet_finish(&theirs);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gradients_are_within_two_levels_of_cairo),
        cmocka_unit_test(enlarged_images_are_within_five_levels_of_cairo),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    cairo_debug_reset_static_data();
    return failed;
}
