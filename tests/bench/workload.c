#include "../unit/random.h"
#include "bench.h"

#include <math.h>

const char *row_name(enum row row)
{
    static const char *const names[ROW_COUNT] = {
        "line",         "circle",     "ellipse",   "fill-rect",  "fill-circle",
        "fill-polygon", "blend-rect", "aa-circle", "aa-polygon", "aa-stroke",
    };
    return names[row];
}

/* From one side of the box to the opposite one. */
static void generate_line(int32_t *points, struct item box, int32_t side, bool steep,
                          uint64_t *seed)
{
    for (int end = 0; end < 2; end++) {
        int32_t along = end * (side - 1), across = random_between(seed, 0, side - 1);
        *points++ = box.x + (steep ? across : along);
        *points++ = box.y + (steep ? along : across);
    }
}

static void generate_path(struct workload *workload)
{
    int count = ITEM_COUNT * workload->point_count * 2;
    for (int i = 0; i < count; i++)
        workload->path[i] = workload->points[i] + 0.5;
    for (double *p = workload->path; workload->point_count == 2 && p < workload->path + count;
         p += 4) {
        double dx = p[2] - p[0], dy = p[3] - p[1], scale = 0.5 / hypot(dx, dy);
        p[0] -= dx * scale;
        p[1] -= dy * scale;
        p[2] += dx * scale;
        p[3] += dy * scale;
    }
}

void workload_generate(struct workload *workload, enum row row, int32_t side)
{
    bool line = row == ROW_LINE || row == ROW_AA_STROKE;
    bool polygon = row == ROW_FILL_POLYGON || row == ROW_AA_POLYGON;
    bool box = row == ROW_FILL_RECT || row == ROW_BLEND_RECT;
    workload->row = row;
    workload->side = side;
    workload->rx = side / 2 - 1;
    workload->ry = row == ROW_ELLIPSE ? workload->rx / 2 : workload->rx;
    workload->point_count = line ? 2 : polygon ? ITEM_POINTS : 0;

    uint64_t seed = side;
    for (int i = 0; i < ITEM_COUNT; i++) {
        struct item *item = &workload->items[i];
        int32_t *points = workload->points + i * workload->point_count * 2;
        item->color = random_next(&seed) >> 8 | (row == ROW_BLEND_RECT ? 0x80000000 : 0xff000000);
        item->x = random_between(&seed, 0, TARGET_WIDTH - side);
        item->y = random_between(&seed, 0, TARGET_HEIGHT - side);
        if (line) {
            generate_line(points, *item, side, random_next(&seed) % 2, &seed);
        } else if (polygon) {
            for (int k = 0; k < 2 * ITEM_POINTS; k++)
                points[k] = (k % 2 ? item->y : item->x) + random_between(&seed, 0, side - 1);
        } else if (!box) {
            item->x += side / 2;
            item->y += side / 2;
        }
    }
    generate_path(workload);
}
