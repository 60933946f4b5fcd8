/* Round joins and small curves are made of edges under a pixel long, for which branches would take
 * longer than the arithmetic. So each is cut in two at the next row, though the second piece may be
 * empty, and four are worked out at a time. Every product is exact in a float. */
#include "raster/smooth/cells.h"

#define FLOAT_LANES 4
#include "raster/smooth/sweep_lanes.h"

/* What pieces of edges add to three neighbouring cells each. */
struct pieces {
    int_lanes rows, columns, amounts[3];
};

static inline float_lanes to_floats(int_lanes values)
{
    return __builtin_convertvector(values, float_lanes);
}

static inline int_lanes to_ints(float_lanes values)
{
    return __builtin_convertvector(values, int_lanes);
}

static inline int_lanes ints_min(int_lanes a, int_lanes b)
{
    return a + ((b - a) & (b - a) >> 31);
}

/* As for a steep edge in cells.c, a piece is taken to lie in its first pixel, and is corrected by
 * the triangle that reaches into the second. `heights` have the edges' signs. */
static inline struct pieces pieces_of(int_lanes y, int_lanes from, int_lanes to, int_lanes heights)
{
    int_lanes left = ints_min(from, to), run = from + to - 2 * left;
    float_lanes height = to_floats(heights), start = to_floats(left & (SUBPIXEL - 1));
    float_lanes over = lanes_at_least_0(start + to_floats(run) - SUBPIXEL);
    int_lanes tip = to_ints(height * over * over / to_floats(2 * run - (run == 0)));
    int_lanes missed = to_ints(height * (start + to_floats(run) / 2));
    return (struct pieces){
        y >> 8, left >> 8, {heights * SUBPIXEL - missed + tip, missed - 2 * tip, tip}};
}

static inline void cut_in_two(struct pieces out[2], const struct edge *e, struct point corner)
{
    int_lanes x0 = (int_lanes){e[0].x0, e[1].x0, e[2].x0, e[3].x0} - corner.x;
    int_lanes y0 = (int_lanes){e[0].y0, e[1].y0, e[2].y0, e[3].y0} - corner.y;
    int_lanes x1 = (int_lanes){e[0].x1, e[1].x1, e[2].x1, e[3].x1} - corner.x;
    int_lanes y1 = (int_lanes){e[0].y1, e[1].y1, e[2].y1, e[3].y1} - corner.y;
    int_lanes top = ints_min(y0, y1), bottom = y0 + y1 - top, upwards = (y1 - y0) >> 31;
    int_lanes cut_y = ints_min((top | (SUBPIXEL - 1)) + 1, bottom);
    float_lanes along = to_floats(x1 - x0) * to_floats(cut_y - y0) / to_floats(y1 - y0);
    int_lanes cut_x = x0 + to_ints(along + (SUBPIXEL + 0.5F)) - SUBPIXEL;
    out[0] = pieces_of(top + ((bottom - 1 - top) & upwards), x0, cut_x, cut_y - y0);
    out[1] = pieces_of(bottom - 1 - ((bottom - 1 - top) & upwards), cut_x, x1, y1 - cut_y);
}

static inline void add_piece(const struct strip *strip, const struct pieces *pieces, int lane)
{
    int32_t row = pieces->rows[lane], column = pieces->columns[lane];
    int32_t start = row * strip->stride, width = strip->box.x1 - strip->box.x0;
    if ((uint32_t)row >= (uint32_t)(strip->box.y1 - strip->box.y0))
        return;
    if (__builtin_expect((uint32_t)column <= (uint32_t)width, 1)) {
        cells_add(strip->cells, start + column, pieces->amounts[0][lane]);
        cells_add(strip->cells, start + column + 1, pieces->amounts[1][lane]);
        cells_add(strip->cells, start + column + 2, pieces->amounts[2][lane]);
        cells_mark(strip->marks, start + column);
        cells_mark(strip->marks, start + column + 2);
        return;
    }
    for (int i = 0; i < 3; i++) {
        int32_t index = start + min32(max32(column + i, 0), width);
        cells_add(strip->cells, index, pieces->amounts[i][lane]);
        cells_mark(strip->marks, index);
    }
}

void cells_add_short_edges(const struct strip *strip, struct edge *edges, uint32_t count)
{
    const struct strip copy = *strip; /* a local copy, which stores to the marks cannot alias */
    struct point corner = {copy.box.x0 * SUBPIXEL, copy.box.y0 * SUBPIXEL};
    struct pieces pieces[CELLS_BATCH / FLOAT_LANES][2];
    for (int i = 0; i < FLOAT_LANES - 1; i++)
        edges[count + i] = edges[0];
    for (uint32_t i = 0; i < count; i += FLOAT_LANES)
        cut_in_two(pieces[i / FLOAT_LANES], edges + i, corner);
    for (uint32_t i = 0; i < count; i++) {
        add_piece(&copy, &pieces[i / FLOAT_LANES][0], (int)(i % FLOAT_LANES));
        add_piece(&copy, &pieces[i / FLOAT_LANES][1], (int)(i % FLOAT_LANES));
    }
}
