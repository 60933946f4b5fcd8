#include "sample.h"

#include <stdlib.h>

/* Random numbers are drawn one to a statement: compilers order the calls within one differently. */

double random_real(uint64_t *seed, double low, double high)
{
    return low + (high - low) * (random_next(seed) / 0x1p32);
}

void sample_init(struct sample *sample, enum shape_kind kind, bool fill, double width)
{
    *sample = (struct sample){.shape = {.kind = kind, .fill = fill}};
    style_init(&sample->style);
    sample->style.antialias = true;
    sample->style.width = width;
    sample->path = (struct path){.verbs = sample->verbs, .points = sample->path_points};
    if (kind == SHAPE_PATH)
        sample->shape.path = &sample->path;
    else if (kind == SHAPE_ARC)
        sample->shape.arc = &sample->arc;
    else if (kind == SHAPE_SHADED_LINE || kind == SHAPE_SHADED_TRIANGLE)
        sample->shape.shaded = &sample->shaded;
    else if (kind == SHAPE_PIXELS || kind == SHAPE_POLYLINE || kind == SHAPE_POLYGON)
        sample->shape.list.points = sample->points;
}

void sample_add_point(struct sample *sample, int32_t x, int32_t y)
{
    sample->points[sample->shape.list.count++] = (struct point){x, y};
}

void sample_add_verb(struct sample *sample, enum path_verb verb, const double *numbers)
{
    sample->verbs[sample->path.verb_count++] = verb;
    for (int i = 0; i < (verb == PATH_CUBIC ? 3 : verb != PATH_CLOSE); i++, numbers += 2)
        sample->path_points[sample->path.point_count++] = (struct vec){numbers[0], numbers[1]};
}

void sample_set_dashes(struct sample *sample, double on, double off)
{
    sample->dashes[0] = on;
    sample->dashes[1] = off;
    sample->style.dashes = sample->dashes;
    sample->style.dash_count = 2;
}

static void add_random_verbs(struct sample *sample, uint64_t *seed, int verbs, double low,
                             double high)
{
    static const enum path_verb choices[] = {PATH_LINE,  PATH_LINE,  PATH_LINE, PATH_CUBIC,
                                             PATH_CUBIC, PATH_CLOSE, PATH_MOVE};
    for (int i = 0; i <= verbs; i++) {
        double numbers[6];
        for (int n = 0; n < 6; n++)
            numbers[n] = random_real(seed, low, high);
        sample_add_verb(sample, i ? choices[random_between(seed, 0, i < 3 ? 4 : 6)] : PATH_MOVE,
                        numbers);
    }
}

void sample_random_path(struct sample *sample, uint64_t *seed, int verbs, double side)
{
    add_random_verbs(sample, seed, verbs, 0, side);
}

void sample_random_matrix(struct sample *sample, uint64_t *seed, double side)
{
    struct matrix *m = &sample->style.matrix;
    do {
        m->xx = random_real(seed, -1.2, 1.2);
        m->yx = random_real(seed, -1.2, 1.2);
        m->xy = random_real(seed, -1.2, 1.2);
        m->yy = random_real(seed, -1.2, 1.2);
    } while (abs((int)(4 * (m->xx * m->yy - m->xy * m->yx))) == 0);
    m->x0 = side / 2 * (1 - m->xx - m->xy);
    m->y0 = side / 2 * (1 - m->yx - m->yy);
}

void sample_random_dashes(struct sample *sample, uint64_t *seed)
{
    sample->style.dashes = sample->dashes;
    sample->style.dash_count = random_between(seed, 1, 4);
    sample->style.dash_offset = random_real(seed, -30, 30);
    for (int i = 0; i < 4; i++)
        sample->dashes[i] = random_real(seed, 2, 14);
}

static void set_random_geometry(struct sample *sample, uint64_t *seed, int32_t low, int32_t high)
{
    struct shape *shape = &sample->shape;
    struct point *p = sample->points;
    for (int i = 0; i < SAMPLE_POINTS; i++) {
        p[i].x = random_between(seed, low, high);
        p[i].y = random_between(seed, low, high);
        if (i > 0 && random_between(seed, 0, 15) == 0)
            p[i] = p[random_between(seed, 0, i - 1)];
    }
    for (int i = 0; i < 3; i++) {
        sample->shaded.points[i] = p[i];
        sample->shaded.colors[i] = random_next(seed);
    }
    int32_t largest = min32((high - low) / 2, 32767);
    int32_t rx = random_between(seed, 0, largest);
    int32_t ry = random_between(seed, 0, 1) ? rx : random_between(seed, 0, largest);
    sample->arc = (struct arc){p[0].x, p[0].y, rx, random_real(seed, -400, 400), 0};
    sample->arc.to = random_real(seed, -400, 400);

    if (shape->kind == SHAPE_LINE) {
        shape->line.from = p[0];
        shape->line.to = p[1];
    } else if (shape->kind == SHAPE_RECT) {
        shape->rect = (typeof(shape->rect)){min32(p[0].x, p[1].x), min32(p[0].y, p[1].y),
                                            abs(p[0].x - p[1].x), abs(p[0].y - p[1].y),
                                            rx == ry ? 0 : rx / 2};
    } else if (shape->kind == SHAPE_ELLIPSE) {
        shape->ellipse = (typeof(shape->ellipse)){p[0].x, p[0].y, rx, ry};
    } else if (shape->kind == SHAPE_PATH) {
        add_random_verbs(sample, seed, random_between(seed, 0, 8), low, high);
    } else if (shape->list.points == sample->points) {
        shape->list.count = random_between(seed, 1, rx == ry ? 6 : SAMPLE_POINTS);
    }
}

void sample_random(struct sample *sample, uint64_t *seed, int32_t low, int32_t high)
{
    static const enum shape_kind kinds[] = {
        SHAPE_PIXELS,          SHAPE_LINE, SHAPE_SHADED_LINE, SHAPE_POLYLINE, SHAPE_POLYGON,
        SHAPE_SHADED_TRIANGLE, SHAPE_RECT, SHAPE_ELLIPSE,     SHAPE_ARC,      SHAPE_PATH,
    };
    enum shape_kind kind = kinds[random_next(seed) % (sizeof kinds / sizeof *kinds)];
    bool has_choice = shape_types[kind]->filling == FILLED_ON_REQUEST;
    sample_init(sample, kind, has_choice && random_between(seed, 0, 1), 1);
    set_random_geometry(sample, seed, low, high);
    struct style *style = &sample->style;
    style->antialias = random_between(seed, 0, 3);
    style->fill_rule = random_between(seed, 0, 1);
    style->cap = random_between(seed, 0, 2);
    style->join = random_between(seed, 0, 2);
    style->miter_limit = random_real(seed, 1, 10);
    if (random_between(seed, 0, 3))
        style->width = random_between(seed, 0, 48) / 3.0;
    if (random_between(seed, 0, 2) == 0)
        sample_random_dashes(sample, seed);
}

bool sample_try(const struct pen *pen, struct sample *sample, int32_t band, struct fault *fault)
{
    style_update(&sample->style);
    struct box visible = box_intersect(shape_bounds(&sample->shape, &sample->style), pen->clip);
    if (box_is_empty(visible))
        return true;
    struct budget budget = {.limit = 256 << 20, .name = "the test's memory limit"};
    struct arena arena = {.budget = &budget};
    struct prepared prepared;
    bool ready = shape_prepare(&sample->shape, &sample->style, visible, &arena, &prepared, fault) &&
                 workspace_reserve(pen->workspace, prepared.scratch, fault);
    struct pen part = *pen;
    for (int32_t y = visible.y0; ready && y < visible.y1; y += band) {
        part.clip = (struct box){visible.x0, y, visible.x1, min32(y + band, visible.y1)};
        shape_draw(&part, &sample->shape, &sample->style, prepared.data);
    }
    arena_finish(&arena);
    return ready;
}

void sample_show(const struct pen *pen, struct sample *sample)
{
    struct fault fault;
    sheet_clear(pen, 0);
    if (!sample_try(pen, sample, 16384, &fault))
        fail_msg("refused: %s", fault.text);
}

int sheets_differ_by(const struct pen *a, const struct pen *b)
{
    int most = 0;
    for (int32_t y = a->clip.y0; y < a->clip.y1; y++) {
        for (int32_t x = a->clip.x0; x < a->clip.x1; x++) {
            uint32_t first = sheet_at(a, x, y), second = sheet_at(b, x, y);
            for (; first != second; first >>= 8, second >>= 8)
                most = max32(most, abs((int)(first & 255) - (int)(second & 255)));
        }
    }
    return most;
}
