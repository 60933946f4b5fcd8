/* Seeded random shapes, in random paints, clips and tiers, against the reference. A third of them
 * also mark their damage. */
#include "reference.h"
#include "sheet.h"

#include <math.h>
#include <string.h>

enum {
    WIDTH = 56,
    HEIGHT = 44,
    MOST_POINTS = 300,
    LIMIT = 8388607
};

struct trial {
    struct shape shape;
    enum fill_rule rule;
    struct point points[MOST_POINTS];
    struct shaded_points shaded;
    struct arc arc;
};

static struct point near_point(uint64_t *seed)
{
    int32_t x = random_between(seed, -8, WIDTH + 8);
    return (struct point){x, random_between(seed, -8, HEIGHT + 8)};
}

/* A far point often lies opposite the one before it, so that their line crosses the sheet. */
static void random_points(uint64_t *seed, struct point *points, uint32_t count)
{
    static const int32_t reaches[] = {0, 0, 0, 100, 17000, LIMIT - 100};
    int32_t reach = reaches[random_between(seed, 0, 5)];
    for (uint32_t i = 0; i < count; i++) {
        struct point p = near_point(seed);
        int32_t choice = random_between(seed, 0, 9);
        if (choice < 4 && reach && i % 2) {
            p = (struct point){p.x - points[i - 1].x, p.y - points[i - 1].y};
        } else if (choice < 7) {
            p.x += random_between(seed, -reach, reach);
            p.y += random_between(seed, -reach, reach);
        } else if (choice == 7 && i > 0) {
            p.x = points[random_between(seed, 0, i - 1)].x;
            p.y = random_next(seed) % 2 ? p.y : points[i - 1].y;
        }
        points[i] = p;
    }
}

static int32_t random_radius(uint64_t *seed)
{
    static const int32_t limits[] = {3, 12, 12, 27, 27, 200, 32767};
    int32_t choice = random_between(seed, 0, 7);
    return choice == 7 ? 32767 : random_between(seed, 0, limits[choice]);
}

/* Such that the curve passes near the sheet, however large it is. */
static struct point random_centre(uint64_t *seed, int32_t rx, int32_t ry)
{
    struct point p = near_point(seed);
    double angle =
        random_next(seed) % 2 ? random_between(seed, 0, 7) * M_PI / 4 : random_next(seed);
    return (struct point){rx < 28 ? p.x : p.x + (int32_t)(rx * cos(angle)),
                          ry < 28 ? p.y : p.y + (int32_t)(ry * sin(angle))};
}

static double random_angle(uint64_t *seed)
{
    return random_next(seed) % 2 ? random_between(seed, -8, 8) * 45
                                 : random_between(seed, -400, 400);
}

static void random_round_shape(uint64_t *seed, struct trial *trial)
{
    struct shape *shape = &trial->shape;
    int32_t rx = random_radius(seed);
    int32_t ry =
        shape->kind != SHAPE_ELLIPSE || random_next(seed) % 3 == 0 ? rx : random_radius(seed);
    struct point centre = random_centre(seed, rx, ry);
    if (shape->kind == SHAPE_ELLIPSE) {
        shape->ellipse.cx = centre.x;
        shape->ellipse.cy = centre.y;
        shape->ellipse.rx = rx;
        shape->ellipse.ry = ry;
    } else if (shape->kind == SHAPE_RECT) {
        shape->rect.x = centre.x - rx;
        shape->rect.y = centre.y - rx;
        shape->rect.width = max32(0, 2 * rx + random_between(seed, -6, 20));
        shape->rect.height = max32(0, 2 * rx + random_between(seed, -6, 20));
        shape->rect.radius = random_next(seed) % 4 ? rx : 0;
    } else {
        trial->arc = (struct arc){centre.x, centre.y, rx, random_angle(seed), 0};
        trial->arc.to = random_angle(seed);
        shape->arc = &trial->arc;
    }
}

static void random_shape(uint64_t *seed, struct trial *trial, enum shape_kind kind)
{
    struct shape *shape = &trial->shape;
    *shape = (struct shape){.kind = kind, .fill = random_next(seed) % 2};
    trial->rule = random_next(seed) % 2 ? FILL_EVEN_ODD : FILL_NON_ZERO;
    if (kind == SHAPE_LINE) {
        random_points(seed, trial->points, 2);
        shape->line.from = trial->points[0];
        shape->line.to = trial->points[1];
    } else if (kind == SHAPE_SHADED_LINE || kind == SHAPE_SHADED_TRIANGLE) {
        random_points(seed, trial->shaded.points, 3);
        uint32_t opaque = random_next(seed) % 2 ? 0xff000000 : 0;
        for (int i = 0; i < 3; i++)
            trial->shaded.colors[i] = random_next(seed) | opaque;
        shape->shaded = &trial->shaded;
    } else if (kind == SHAPE_RECT || kind == SHAPE_ELLIPSE || kind == SHAPE_ARC) {
        random_round_shape(seed, trial);
    } else {
        shape->list.points = trial->points;
        shape->list.count = random_between(seed, 0, random_next(seed) % 40 ? 9 : MOST_POINTS);
        random_points(seed, trial->points, shape->list.count);
    }
}

static uint32_t pattern_at(const struct shader *shader, int32_t x, int32_t y)
{
    return (shader->opaque ? 0xff000000 : 0x80000000) | x << 8 | y;
}

static void fetch_pattern(const struct shader *shader, int32_t x, int32_t y, int32_t count,
                          uint32_t *out)
{
    for (int32_t i = 0; i < count; i++)
        out[i] = pattern_at(shader, x + i, y);
}

static void random_pen(uint64_t *seed, struct pen *pen)
{
    static const struct shader shaders[] = {{.fetch = fetch_pattern, .opaque = false},
                                            {.fetch = fetch_pattern, .opaque = true}};
    int32_t choice = random_between(seed, 0, 7);
    pen->paint = (struct paint){
        .color = reference_premultiply(random_next(seed) | (choice < 3 ? 0xff000000 : 0)),
        .replace = choice == 3,
        .shader = choice >= 6 ? &shaders[choice - 6] : NULL,
    };
    do
        pen->simd = random_between(seed, 0, SIMD_TIER_COUNT - 1);
    while (!simd_is_usable(pen->simd));
    pen->clip = (struct box){0, 0, WIDTH, HEIGHT};
    if (random_next(seed) % 2) {
        pen->clip.x0 = random_between(seed, 0, WIDTH / 2);
        pen->clip.y0 = random_between(seed, 0, HEIGHT / 2);
        pen->clip.x1 = random_between(seed, pen->clip.x0, WIDTH);
        pen->clip.y1 = random_between(seed, pen->clip.y0, HEIGHT);
    }
}

#define GROUND 0xc0405060

static uint32_t expected_at(const struct pen *pen, const struct trial *trial, struct point shift,
                            int32_t x, int32_t y)
{
    const struct shape *shape = &trial->shape;
    if (!box_holds(pen->clip, x, y) || !reference_has(shape, trial->rule, x - shift.x, y - shift.y))
        return GROUND;
    if (pen->paint.replace)
        return pen->paint.color;
    uint32_t color = pen->paint.shader ? pattern_at(pen->paint.shader, x, y) : pen->paint.color;
    if (shape->kind == SHAPE_SHADED_LINE || shape->kind == SHAPE_SHADED_TRIANGLE)
        color = reference_premultiply(reference_shade(shape, x - shift.x, y - shift.y));
    return reference_over(color, 255, GROUND);
}

/* The marks lie inside the clip, and hold every pixel of the shape. */
static void check_marks(const struct pen *pen, const struct trial *trial, struct point shift)
{
    bool marked[HEIGHT][WIDTH] = {0};
    for (int32_t row = pen->damage->top; row < pen->damage->bottom; row++) {
        struct damage_walk walk = damage_walk_row(pen->damage, row);
        for (struct box box; damage_next_box(&walk, &box);) {
            assert_true(box_covers(pen->clip, box));
            for (int32_t y = box.y0; y < box.y1; y++)
                memset(&marked[y][box.x0], true, box.x1 - box.x0);
        }
    }
    for (int32_t y = pen->clip.y0; y < pen->clip.y1; y++)
        for (int32_t x = pen->clip.x0; x < pen->clip.x1; x++)
            if (!marked[y][x] &&
                reference_has(&trial->shape, trial->rule, x - shift.x, y - shift.y))
                fail_msg("(%d, %d) is not marked", x, y);
    damage_clear(pen->damage);
}

static void check_kind(enum shape_kind kind, int trials)
{
    struct pen whole = sheet_create(WIDTH, HEIGHT), pen = whole;
    uint64_t seed = kind;
    int seen = 0;
    struct damage damage;
    void *tiles = test_malloc(damage_bytes(whole.clip));
    damage_init(&damage, whole.clip, tiles);
    for (int i = 0; i < trials; i++) {
        struct trial trial;
        random_shape(&seed, &trial, kind);
        random_pen(&seed, &pen);
        struct point shift = {i % 7 - 3, i % 5 - 2};
        sheet_clear(&whole, GROUND);

        /* In bands, as the scene draws. */
        struct pen band = pen;
        band.damage = i % 3 ? NULL : &damage;
        int32_t rows = i % 2 ? HEIGHT : random_between(&seed, 1, 20);
        for (; band.clip.y0 < pen.clip.y1; band.clip.y0 += rows) {
            band.clip.y1 = min32(band.clip.y0 + rows, pen.clip.y1);
            sheet_draw(&band, &trial.shape, trial.rule, shift);
            if (band.damage)
                check_marks(&band, &trial, shift);
        }
        for (int32_t y = 0; y < HEIGHT; y++) {
            for (int32_t x = 0; x < WIDTH; x++) {
                uint32_t expected = expected_at(&pen, &trial, shift, x, y);
                if (sheet_at(&pen, x, y) != expected)
                    fail_msg("trial %d: (%d, %d) is %08x, not %08x", i, x, y, sheet_at(&pen, x, y),
                             expected);
            }
        }
        seen += sheet_count(&whole, GROUND) < WIDTH * HEIGHT;
    }
    test_free(tiles);
    sheet_destroy(&whole);
    assert_true(seen > trials / 4);
}

#define KIND_TEST(name, kind, trials) \
    static void name(void **state)    \
    {                                 \
        (void)state;                  \
        check_kind(kind, trials);     \
    }

KIND_TEST(pixels_match_the_reference, SHAPE_PIXELS, 300)
KIND_TEST(lines_match_the_reference, SHAPE_LINE, 2000)
KIND_TEST(shaded_lines_match_the_reference, SHAPE_SHADED_LINE, 600)
KIND_TEST(polylines_match_the_reference, SHAPE_POLYLINE, 400)
KIND_TEST(polygons_match_the_reference, SHAPE_POLYGON, 1500)
KIND_TEST(shaded_triangles_match_the_reference, SHAPE_SHADED_TRIANGLE, 600)
KIND_TEST(rects_match_the_reference, SHAPE_RECT, 1000)
KIND_TEST(circles_and_ellipses_match_the_reference, SHAPE_ELLIPSE, 4000)
KIND_TEST(arcs_and_pies_match_the_reference, SHAPE_ARC, 1500)

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pixels_match_the_reference),
        cmocka_unit_test(lines_match_the_reference),
        cmocka_unit_test(shaded_lines_match_the_reference),
        cmocka_unit_test(polylines_match_the_reference),
        cmocka_unit_test(polygons_match_the_reference),
        cmocka_unit_test(shaded_triangles_match_the_reference),
        cmocka_unit_test(rects_match_the_reference),
        cmocka_unit_test(circles_and_ellipses_match_the_reference),
        cmocka_unit_test(arcs_and_pies_match_the_reference),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
