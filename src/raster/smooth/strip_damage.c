#include "raster/smooth/strip_damage.h"

#include <string.h>

enum {
    GROUP_ROWS = 4, /* that are marked together */
};

/* Sets `painted` for each block of the row that has an edge in it, or lies inside the shape. */
static void find_painted(uint8_t *painted, const int32_t *cells, const uint8_t *marks,
                         int32_t blocks, int fold)
{
    uint32_t sum = 0;
    for (const uint8_t *next = marks, *end = marks + blocks, *mark;
         (mark = memchr(next, 0xff, end - next)); next = mark + 1) {
        if (sweep_coverage(sum, fold) != 0)
            memset(painted + (next - marks), 0xff, mark - next);
        painted[mark - marks] = 0xff;
        for (int i = 0; i < CELLS_BLOCK; i++)
            sum += (uint32_t)cells[(mark - marks) * CELLS_BLOCK + i];
    }
}

void strip_mark_damage(const struct pen *pen, const struct strip *strip, bool even_odd)
{
    struct box box = strip->box;
    int32_t blocks = strip->stride / CELLS_BLOCK;
    uint8_t *painted = pen->workspace->scratch;
    for (int32_t top = box.y0; top < box.y1; top += GROUP_ROWS) {
        int32_t bottom = min32(top + GROUP_ROWS, box.y1);
        memset(painted, 0, blocks + 1);
        for (int32_t row = top - box.y0; row < bottom - box.y0; row++)
            find_painted(painted, strip->cells + row * strip->stride, strip->marks + row * blocks,
                         blocks, sweep_fold(even_odd));
        for (const uint8_t *end = painted, *run;
             (run = memchr(end, 0xff, painted + blocks - end));) {
            end = memchr(run, 0, painted + blocks + 1 - run);
            pen_mark(pen,
                     (struct box){box.x0 + (int32_t)(run - painted) * CELLS_BLOCK, top,
                                  min32(box.x0 + (int32_t)(end - painted) * CELLS_BLOCK, box.x1),
                                  bottom});
        }
    }
}
