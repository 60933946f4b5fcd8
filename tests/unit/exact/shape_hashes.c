/* Draws a seeded set of shapes in every style, and prints a hash of the picture after each. The
 * lines must be the same on every processor and tier; the tier goes to standard error. */
#include "raster/color.h"
#include "sheet.h"

#include <stdio.h>

enum {
    SIDE = 96,
    POINTS = 7
};

struct sample {
    struct shape shape;
    struct style style;
    struct point points[POINTS];
    struct vec path_points[POINTS];
    struct shaded_points shaded;
    struct arc arc;
    struct path path;
};

/* C leaves the order of a list's initialisers open, so the numbers are drawn beforehand. */
static void roll(uint64_t *seed, int32_t *dice, int count, int32_t low, int32_t high)
{
    for (int i = 0; i < count; i++)
        dice[i] = random_between(seed, low, high);
}

static void sample_style(struct style *style, uint64_t *seed)
{
    static const double dashes[] = {7.5, 3, 0, 4};
    int32_t dice[12];
    roll(seed, dice, 12, 0, 59);
    style_init(style);
    style->antialias = dice[0] % 2;
    style->fill_rule = dice[1] % 2;
    style->cap = dice[2] % 3;
    style->join = dice[3] % 3;
    style->width = dice[4] % 2 ? 1 : (dice[5] + 1) / 7.0;
    style->dashes = dashes;
    style->dash_count = dice[6] % 5 ? 0 : 4;
    if (dice[7] % 4 == 0)
        style->matrix =
            (struct matrix){0.9, dice[8] / 99.0, -dice[9] / 99.0, 1.1, dice[10] / 3.0, 0};
    style_update(style);
}

static void sample_shape(struct sample *sample, int index, uint64_t *seed)
{
    static const uint8_t verbs[] = {PATH_MOVE, PATH_CUBIC, PATH_LINE, PATH_LINE, PATH_CLOSE};
    int32_t at[2 * POINTS], size[3];
    roll(seed, at, 2 * POINTS, -20, SIDE + 20);
    roll(seed, size, 3, 0, 60);
    struct point *p = sample->points;
    for (int i = 0; i < POINTS; i++) {
        p[i] = (struct point){at[2 * i], at[2 * i + 1]};
        sample->path_points[i] = (struct vec){p[i].x * 0.93, p[i].y * 0.87};
    }
    sample->shaded = (struct shaded_points){{p[0], p[1], p[2]}, {WHITE, 0x80ff2000, 0xe00040ff}};
    sample->arc = (struct arc){p[0].x, p[0].y, size[0], at[2] * 3.1, at[3] * 3.1};
    sample->path = (struct path){verbs, sample->path_points, sizeof verbs, 6};

    const struct shape shapes[] = {
        {.kind = SHAPE_PIXELS, .list = {p, POINTS}},
        {.kind = SHAPE_LINE, .line = {p[0], p[1]}},
        {.kind = SHAPE_SHADED_LINE, .shaded = &sample->shaded},
        {.kind = SHAPE_POLYLINE, .list = {p, POINTS}},
        {.kind = SHAPE_POLYGON, .list = {p, POINTS}},
        {.kind = SHAPE_SHADED_TRIANGLE, .shaded = &sample->shaded},
        {.kind = SHAPE_RECT, .rect = {p[0].x, p[0].y, size[0], size[1], size[2] / 4}},
        {.kind = SHAPE_ELLIPSE, .ellipse = {p[0].x, p[0].y, size[0], size[size[2] % 2]}},
        {.kind = SHAPE_ARC, .arc = &sample->arc},
        {.kind = SHAPE_PATH, .path = &sample->path},
    };
    sample->shape = shapes[index % (sizeof shapes / sizeof *shapes)];
    sample->shape.fill =
        shape_type_of(&sample->shape)->filling == FILLED_ON_REQUEST && random_next(seed) % 2;
}

static bool sample_draw(const struct sample *sample, const struct pen *pen, struct fault *fault)
{
    struct box visible = box_intersect(shape_bounds(&sample->shape, &sample->style), pen->clip);
    if (box_is_empty(visible))
        return true;
    struct arena arena = {0};
    struct prepared prepared;
    struct pen clipped = *pen;
    clipped.clip = visible;
    bool ready = shape_prepare(&sample->shape, &sample->style, visible, &arena, &prepared, fault) &&
                 workspace_reserve(pen->workspace, prepared.scratch, fault);
    if (ready)
        shape_draw(&clipped, &sample->shape, &sample->style, prepared.data);
    arena_finish(&arena);
    return ready;
}

int main(void)
{
    struct pen pen = sheet_create(SIDE, SIDE);
    (void)fprintf(stderr, "drawing with %s\n", simd_name(pen.simd));
    uint64_t seed = 7;
    for (int i = 0; i < 3000; i++) {
        struct sample sample;
        struct fault fault;
        sample_style(&sample.style, &seed);
        sample_shape(&sample, i, &seed);
        pen.paint.color = color_premultiply(random_next(&seed) | (i % 3 ? 0 : 0xff000000));
        sheet_clear(&pen, 0xff306090);
        if (!sample_draw(&sample, &pen, &fault)) {
            (void)fprintf(stderr, "shape %d: %s\n", i, fault.text);
            return 1;
        }
        uint32_t hash = 0;
        for (int k = 0; k < SIDE * SIDE; k++)
            hash = ((hash << 5 | hash >> 27) ^ pen.pixels[k]) * 0x9e3779b1;
        printf("shape %d of kind %d: %08x\n", i, sample.shape.kind, hash);
    }
    sheet_destroy(&pen);
    return 0;
}
