/* A shape with its style and all that they point to, made by hand or at random. */
#pragma once

#include "exact/sheet.h"

enum {
    SAMPLE_POINTS = 48
};

/* It points into itself, so it cannot be copied. */
struct sample {
    struct shape shape;
    struct style style;
    struct point points[SAMPLE_POINTS];
    struct shaded_points shaded;
    struct arc arc;
    struct path path;
    uint8_t verbs[SAMPLE_POINTS];
    struct vec path_points[3 * SAMPLE_POINTS];
    double dashes[4];
};

double random_real(uint64_t *seed, double low, double high);

/* An empty shape of that kind, anti-aliased. */
void sample_init(struct sample *sample, enum shape_kind kind, bool fill, double width);
void sample_add_point(struct sample *sample, int32_t x, int32_t y);

/* `numbers` are the x and y of as many points as the verb takes. */
void sample_add_verb(struct sample *sample, enum path_verb verb, const double *numbers);
void sample_set_dashes(struct sample *sample, double on, double off);

/* Each of these keeps most of the shape within 0 to `side`, given coordinates in that range. */
void sample_random_path(struct sample *sample, uint64_t *seed, int verbs, double side);
void sample_random_matrix(struct sample *sample, uint64_t *seed, double side);
void sample_random_dashes(struct sample *sample, uint64_t *seed);

/* Any kind in any style, with coordinates from `low` to `high` and no transform. */
void sample_random(struct sample *sample, uint64_t *seed, int32_t low, int32_t high);

/* Draws as the scene does, in bands of that many rows. False, with the fault set, if refused. */
bool sample_try(const struct pen *pen, struct sample *sample, int32_t band, struct fault *fault);

/* Clears the sheet to 0 and draws. With white paint, level_at then gives a pixel's coverage. */
void sample_show(const struct pen *pen, struct sample *sample);

static inline int level_at(const struct pen *pen, int32_t x, int32_t y)
{
    return (int)(sheet_at(pen, x, y) >> 24);
}

/* Where two sheets of one size differ most inside the first's clip, by how much. */
int sheets_differ_by(const struct pen *a, const struct pen *b);
