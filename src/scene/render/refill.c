#include "scene/render/refill.h"

enum {
    LEAST_READ_ROWS = 2 * DAMAGE_TILE, /* before the share of changed tiles is trusted */
};

static int32_t next_tile(int32_t position, int32_t end)
{
    return min32((position | (DAMAGE_TILE - 1)) + 1, end);
}

/* The first run of tiles that differ from the colour, in a box one tile high. It may be empty. */
static struct box find_change(const struct span_kernels *kernels, struct plane pixels,
                              struct box row, uint32_t color)
{
    struct box run = {row.x0, row.y0, row.x0, row.y1};
    for (int32_t x = row.x0, end; x < row.x1; x = end) {
        end = next_tile(x, row.x1);
        if (!kernels->box_is_color(plane_at(pixels, x, row.y0), pixels.stride, end - x,
                                   row.y1 - row.y0, color))
            run.x1 = end;
        else if (run.x0 == run.x1)
            run.x0 = run.x1 = end;
        else
            break;
    }
    return run;
}

struct box refill(const struct span_kernels *kernels, struct plane pixels, struct box box,
                  uint32_t color, struct damage *damage)
{
    int64_t changed = 0;
    struct box done = {box.x0, box.y0, box.x1, box.y0};
    while (done.y1 < box.y1 &&
           (done.y1 - done.y0 < LEAST_READ_ROWS || 3 * changed < 2 * box_area(done))) {
        struct box row = {box.x0, done.y1, box.x1, next_tile(done.y1, box.y1)};
        for (struct box run; !box_is_empty(run = find_change(kernels, pixels, row, color));) {
            kernels->fill_box(plane_at(pixels, run.x0, run.y0), pixels.stride, run.x1 - run.x0,
                              run.y1 - run.y0, color);
            damage_add(damage, run);
            changed += box_area(run);
            row.x0 = next_tile(run.x1, row.x1); /* the tile that ended the run has the colour */
        }
        done.y1 = row.y1;
    }
    return (struct box){box.x0, done.y1, box.x1, box.y1};
}
