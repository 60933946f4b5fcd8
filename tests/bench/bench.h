/* The shape benchmark: every contender draws the same seeded shapes on a target of its own. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
    TARGET_WIDTH = 1920,
    TARGET_HEIGHT = 1080,
    TARGET_PIXELS = TARGET_WIDTH * TARGET_HEIGHT,
    ITEM_COUNT = 2000,
    ITEM_POINTS = 10,
    STROKE_WIDTH = 3,
};

enum row {
    ROW_LINE,
    ROW_CIRCLE,
    ROW_ELLIPSE,
    ROW_FILL_RECT,
    ROW_FILL_CIRCLE,
    ROW_FILL_POLYGON,
    ROW_BLEND_RECT, /* the first smooth row */
    ROW_AA_CIRCLE,
    ROW_AA_POLYGON,
    ROW_AA_STROKE,
    ROW_COUNT
};

#define ROW_BIT(name) (1U << ROW_##name)
#define EXACT_ROWS (ROW_BIT(BLEND_RECT) - 1)
#define ALL_ROWS (ROW_BIT(COUNT) - 1)
#define SMOOTH_ROWS (ALL_ROWS & ~EXACT_ROWS)

/* One shape, in rasterd's coordinates: a number names a pixel, so its centre is half a unit on,
 * and a filled circle reaches half a unit beyond its radius. */
struct item {
    uint32_t color; /* straight 0xAARRGGBB */
    int32_t x, y;   /* the box's corner, or the centre of a circle or an ellipse */
};

struct workload {
    enum row row;
    int32_t side, rx, ry;
    struct item items[ITEM_COUNT];
    int32_t points[ITEM_COUNT * ITEM_POINTS * 2]; /* see workload_points */
    double path[ITEM_COUNT * ITEM_POINTS * 2];    /* see workload_path */
    int32_t point_count;                          /* of each item */
};

const char *row_name(enum row row);
void workload_generate(struct workload *workload, enum row row, int32_t side);

/* x, y, x, y and so on: the ends of a line, or the vertices of a polygon. */
static inline const int32_t *workload_points(const struct workload *workload, int item)
{
    return workload->points + item * workload->point_count * 2;
}

/* The same for a library that takes fractions: the pixels' centres. A stroke goes half a unit
 * further at each end, as ours does to cover its end pixels. */
static inline const double *workload_path(const struct workload *workload, int item)
{
    return workload->path + item * workload->point_count * 2;
}

/* A library, or one way of running ours. A call that fails ends the run through bench_fail. */
struct contender {
    const char *name;
    bool peer;
    unsigned rows;      /* those that it can draw */
    unsigned same_rows; /* those in which its pixels must be exactly ours */
    void (*start)(void);
    void (*stop)(void);
    void (*clear)(void); /* to opaque black */
    /* The timed call. It returns once every shape is in the target. */
    void (*draw)(const struct workload *workload);
    /* Copies out the target with no padding. The top byte of a pixel is ignored. */
    void (*read)(uint32_t *pixels);
};

extern const struct contender contender_direct, contender_one_thread, contender_all_threads;
extern const struct contender contender_daemon, contender_daemon_one_thread;
extern const struct contender contender_x11, contender_x11_copy, contender_pixman, contender_cairo,
    contender_agg;
extern const struct contender contender_gd, contender_sdl, contender_blend2d;

__attribute__((noreturn, format(printf, 1, 2))) void bench_fail(const char *format, ...);

/* A target for a library that draws on memory it is given. Like our layers, it is aligned and has
 * its rows padded so that a column spreads over the cache. */
enum {
    TARGET_STRIDE = TARGET_WIDTH + 16
};

uint32_t *target_create(void);
void target_clear(uint32_t *target);
void target_read(const uint32_t *target, uint32_t *pixels);

/* 0 for equal pictures. Otherwise compares the sums of 8x8 blocks, so that a pixel that another
 * rule puts next door counts for little; a picture with nothing drawn differs by 1. */
double picture_difference(const uint32_t *ours, const uint32_t *theirs);

#ifdef __cplusplus
}
#endif
