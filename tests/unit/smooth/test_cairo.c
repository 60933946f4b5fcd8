/* Paths and strokes against Cairo. It draws at four times the size and is averaged down, since it
 * samples rows instead of taking areas. */
#include "sample.h"

#include <cairo.h>
#include <stdlib.h>
#include <string.h>

enum {
    SIDE = 96,
    ZOOM = 4,
    ROUNDS = 150,
    CLOSE = 12 /* levels */
};

struct errors {
    int most_weaker, most_stronger;
    int64_t sum, rim, far; /* rim: pixels that either covers in part, or where the two differ */
};

static void follow_path(cairo_t *cairo, const struct path *path)
{
    const struct vec *p = path->points;
    for (uint32_t i = 0; i < path->verb_count; i++) {
        if (path->verbs[i] == PATH_CLOSE) {
            cairo_close_path(cairo);
        } else if (path->verbs[i] == PATH_CUBIC) {
            cairo_curve_to(cairo, p[0].x, p[0].y, p[1].x, p[1].y, p[2].x, p[2].y);
            p += 3;
        } else {
            (path->verbs[i] == PATH_MOVE ? cairo_move_to : cairo_line_to)(cairo, p->x, p->y);
            p++;
        }
    }
}

/* Caps and joins have the same numbers in both. */
static cairo_surface_t *draw_with_cairo(const struct sample *sample)
{
    const struct style *style = &sample->style;
    const struct matrix *m = &style->matrix;
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_A8, SIDE * ZOOM, SIDE * ZOOM);
    cairo_t *cairo = cairo_create(surface);
    cairo_scale(cairo, ZOOM, ZOOM);
    cairo_transform(cairo, &(cairo_matrix_t){m->xx, m->yx, m->xy, m->yy, m->x0, m->y0});
    cairo_set_tolerance(cairo, 0.01);
    cairo_set_fill_rule(cairo, style->fill_rule == FILL_EVEN_ODD ? CAIRO_FILL_RULE_EVEN_ODD
                                                                 : CAIRO_FILL_RULE_WINDING);
    cairo_set_line_width(cairo, style->width);
    cairo_set_line_cap(cairo, (cairo_line_cap_t)style->cap);
    cairo_set_line_join(cairo, (cairo_line_join_t)style->join);
    cairo_set_miter_limit(cairo, style->miter_limit);
    cairo_set_dash(cairo, style->dashes, (int)style->dash_count, style->dash_offset);
    follow_path(cairo, &sample->path);
    (sample->shape.fill ? cairo_fill : cairo_stroke)(cairo);
    assert_int_equal(cairo_status(cairo), CAIRO_STATUS_SUCCESS);
    cairo_destroy(cairo);
    cairo_surface_flush(surface);
    return surface;
}

static void compare(const struct pen *pen, struct sample *sample, struct errors *errors)
{
    cairo_surface_t *surface = draw_with_cairo(sample);
    const uint8_t *levels = cairo_image_surface_get_data(surface);
    int stride = cairo_image_surface_get_stride(surface);
    sample_show(pen, sample);
    for (int at = 0; at < SIDE * SIDE; at++) {
        int x = at % SIDE, y = at / SIDE, sum = ZOOM * ZOOM / 2;
        for (int i = 0; i < ZOOM * ZOOM; i++)
            sum += levels[(y * ZOOM + i / ZOOM) * stride + x * ZOOM + i % ZOOM];
        int expected = sum / (ZOOM * ZOOM), error = abs(level_at(pen, x, y) - expected);
        errors->most_weaker = max32(errors->most_weaker, expected - level_at(pen, x, y));
        errors->most_stronger = max32(errors->most_stronger, level_at(pen, x, y) - expected);
        errors->sum += error;
        errors->rim += error || expected % 255;
        errors->far += error > CLOSE;
    }
    cairo_surface_destroy(surface);
}

/* The limits are in hundredths: of a level for the mean, of the rim for pixels that are not close.
 */
static void check(const struct errors *errors, int mean, int far)
{
    print_message(
        "%lld rim pixels: mean error %.2f, %.2f%% over %d, from %d weaker to %d stronger\n",
        (long long)errors->rim, (double)errors->sum / errors->rim,
        100.0 * errors->far / errors->rim, CLOSE, errors->most_weaker, errors->most_stronger);
    assert_true(errors->rim > 50 * ROUNDS);
    assert_true(100 * errors->sum <= mean * errors->rim);
    assert_true(100 * errors->far <= far * errors->rim);
}

static void pick_stroke(struct sample *sample, uint64_t *seed, int round)
{
    sample_init(sample, SHAPE_PATH, false, random_real(seed, 0.5, 10));
    sample->style.cap = round % 3;
    sample->style.join = round / 3 % 3;
    sample->style.miter_limit = random_real(seed, 1, 8);
    if (round % 2) {
        sample_random_matrix(sample, seed, SIDE);
        /* Cairo judges a miter after the transform; SVG and we do so before it. */
        sample->style.miter_limit = round % 4 == 1 ? 1 : 1000;
    }
}

/* A wave from left to right, which crosses neither itself nor its own stroke. */
static void add_wave(struct sample *sample, uint64_t *seed, bool curved)
{
    double y = random_real(seed, 20, 60);
    sample_add_verb(sample, PATH_MOVE, (double[]){8, y});
    for (int x = 8; x < 88; x += 40) {
        double next = random_real(seed, 30, 55);
        if (curved)
            sample_add_verb(sample, PATH_CUBIC, (double[]){x + 20, y, x + 20, next, x + 40, next});
        else
            sample_add_verb(sample, PATH_LINE, (double[]){x + 40, next});
        y = next;
    }
}

static void shapes_that_do_not_overlap_agree_in_every_pixel(void **state)
{
    struct errors errors = {0};
    uint64_t seed = 1;
    for (int round = 0; round < 2 * ROUNDS; round++) {
        struct sample sample;
        pick_stroke(&sample, &seed, round);
        add_wave(&sample, &seed, round % 4 < 2);
        if (round % 5 == 0) {
            sample.shape.fill = true;
            sample_add_verb(&sample, PATH_CUBIC, (double[]){95, 99, 0, 99, 4, 70});
        }
        compare(*state, &sample, &errors);
    }
    check(&errors, 100, 0);
    assert_in_range(max32(errors.most_weaker, errors.most_stronger), 0, 6);
}

static void compare_tangles(const struct pen *pen, bool fill, bool dashed, struct errors *errors)
{
    uint64_t seed = 2;
    for (int round = 0; round < ROUNDS; round++) {
        struct sample sample;
        pick_stroke(&sample, &seed, round);
        sample_random_path(&sample, &seed, random_between(&seed, 1, 6), SIDE);
        /* Cairo leaves out the square caps of a subpath with no length; SVG and we draw them. */
        if (sample.style.cap == CAP_SQUARE &&
            memmem(sample.verbs, sample.path.verb_count, (uint8_t[]){PATH_MOVE, PATH_CLOSE}, 2))
            sample.style.cap = CAP_ROUND;
        sample.shape.fill = fill;
        sample.style.fill_rule = round / 2 % 2;
        if (dashed)
            sample_random_dashes(&sample, &seed);
        compare(pen, &sample, errors);
    }
}

static void random_fills_agree_but_where_edges_cross(void **state)
{
    struct errors errors = {0};
    compare_tangles(*state, true, false, &errors);
    check(&errors, 200, 2);
}

static void random_strokes_agree_but_where_edges_cross(void **state)
{
    struct errors errors = {0};
    compare_tangles(*state, false, false, &errors);
    check(&errors, 250, 4);
    /* Overlaps only ever add. */
    assert_in_range(errors.most_weaker, 0, 8);
}

static void random_dashes_agree_but_where_edges_cross(void **state)
{
    struct errors errors = {0};
    compare_tangles(*state, false, true, &errors);
    check(&errors, 350, 6);
}

int main(void)
{
    struct pen pen = sheet_create(SIDE, SIDE);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(shapes_that_do_not_overlap_agree_in_every_pixel, &pen),
        cmocka_unit_test_prestate(random_fills_agree_but_where_edges_cross, &pen),
        cmocka_unit_test_prestate(random_strokes_agree_but_where_edges_cross, &pen),
        cmocka_unit_test_prestate(random_dashes_agree_but_where_edges_cross, &pen),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    sheet_destroy(&pen);
    cairo_debug_reset_static_data();
    return failed;
}
