#include "base/damage.h"

#include <string.h>

enum {
    JOIN_WASTE = 32, /* pixels */
    SAMPLE_STEP = 7, /* an estimate looks at one tile in this many */
};

#define WHOLE_TILE UINT32_MAX

static const struct damage_row unmarked_row = {INT16_MAX, 0};

static struct box align_corner(struct box area)
{
    return (struct box){area.x0 & -DAMAGE_TILE, area.y0 & -DAMAGE_TILE, area.x1, area.y1};
}

size_t damage_bytes(struct box area)
{
    area = align_corner(area);
    return damage_tiles_in(area.y1 - area.y0) *
           (sizeof(struct damage_row) + damage_tiles_in(area.x1 - area.x0) * sizeof(uint32_t));
}

void damage_init(struct damage *damage, struct box area, void *memory)
{
    area = align_corner(area);
    int32_t columns = damage_tiles_in(area.x1 - area.x0), rows = damage_tiles_in(area.y1 - area.y0);
    *damage = (struct damage){area, columns, rows, 0, memory, (uint32_t *)memory + rows};
    for (int32_t y = 0; y < rows; y++)
        damage->rows[y] = unmarked_row;
    memset(damage->tiles, 0, (size_t)rows * columns * sizeof *damage->tiles);
}

void damage_clear(struct damage *damage)
{
    for (int32_t y = damage->top; y < damage->bottom; y++) {
        struct damage_row row = damage->rows[y];
        if (row.first < row.end)
            memset(damage->tiles + y * damage->columns + row.first, 0,
                   (row.end - row.first) * sizeof *damage->tiles);
        damage->rows[y] = unmarked_row;
    }
    damage->top = INT16_MAX;
    damage->bottom = 0;
}

bool damage_is_empty(const struct damage *damage)
{
    for (int32_t y = damage->top; y < damage->bottom; y++)
        if (damage->rows[y].end > 0)
            return false;
    return true;
}

/* It writes nothing if the rows are in range already, which is what lets threads share the map. */
static inline void include_rows(struct damage *damage, int32_t top, int32_t bottom)
{
    if (top < damage->top)
        damage->top = top;
    if (bottom > damage->bottom)
        damage->bottom = bottom;
}

void damage_share_rows(struct damage *damage, int32_t top, int32_t bottom)
{
    include_rows(damage, top, bottom);
}

/* Returns the row's tiles. */
static inline uint32_t *include_columns(const struct damage *damage, int32_t y, int32_t first,
                                        int32_t end)
{
    struct damage_row *row = &damage->rows[y];
    *row = (struct damage_row){min32(row->first, first), max32(row->end, end)};
    return damage->tiles + y * damage->columns;
}

/* A tile's bits for the pixels from `start` onwards, and for those before `end`. */
static inline uint32_t bits_from(int32_t start)
{
    return 0xffffu << (start & (DAMAGE_TILE - 1)) & 0xffff;
}

static inline uint32_t bits_before(int32_t end)
{
    return 0xffffu >> (-end & (DAMAGE_TILE - 1));
}

typedef uint32_t four_tiles __attribute__((vector_size(16), aligned(4), may_alias));

/* The columns of a box: the bits for its first and last tiles, which may be the same tile. */
struct columns {
    int32_t first, last;
    uint32_t first_bits, last_bits;
};

static inline void mark_row(const struct damage *damage, int32_t y, struct columns columns,
                            uint32_t row_bits)
{
    uint32_t *tiles = include_columns(damage, y, columns.first, columns.last + 1);
    uint32_t bits = row_bits << 16;
    tiles[columns.first] |= bits | columns.first_bits;
    tiles[columns.last] |= bits | columns.last_bits;
    int32_t x = columns.first + 1;
    for (; x + 4 <= columns.last; x += 4)
        *(four_tiles *)(tiles + x) |= bits | 0xffff;
    for (; x < columns.last; x++)
        tiles[x] |= bits | 0xffff;
}

/* A small box lies in one or two tiles each way, at random. Marking the first and the last in both
 * cases is faster than a branch that cannot be predicted. */
void damage_add(struct damage *damage, struct box box)
{
    if (box_is_empty(box))
        return;
    box = box_shift(box, -damage->area.x0, -damage->area.y0);
    int32_t first = box.x0 / DAMAGE_TILE, last = damage_tiles_in(box.x1) - 1;
    int32_t top = box.y0 / DAMAGE_TILE, bottom = damage_tiles_in(box.y1) - 1;
    uint32_t left = bits_from(box.x0), right = bits_before(box.x1), wide = -(first < last);
    uint32_t upper = bits_from(box.y0), lower = bits_before(box.y1), high = -(top < bottom);
    struct columns columns = {first, last, left & (right | wide), right & (left | wide)};
    include_rows(damage, top, bottom + 1);
    mark_row(damage, top, columns, upper & (lower | high));
    mark_row(damage, bottom, columns, lower & (upper | high));
    for (int32_t y = top + 1; y < bottom; y++)
        mark_row(damage, y, columns, 0xffff);
}

/* For grids that coincide. `by` counts tiles. */
static void merge_tiles(struct damage *damage, const struct damage *other, struct point by)
{
    for (int32_t y = other->top; y < other->bottom; y++) {
        int32_t x = other->rows[y].first, end = other->rows[y].end;
        if (x >= end)
            continue;
        include_rows(damage, y + by.y, y + by.y + 1);
        uint32_t *to = include_columns(damage, y + by.y, x + by.x, end + by.x) + by.x;
        const uint32_t *from = other->tiles + y * other->columns;
        for (; x + 4 <= end; x += 4)
            *(four_tiles *)(to + x) |= *(const four_tiles *)(from + x);
        for (; x < end; x++)
            to[x] |= from[x];
    }
}

void damage_merge(struct damage *damage, const struct damage *other, struct point shift)
{
    struct box moved = box_shift(other->area, shift.x, shift.y);
    if ((shift.x | shift.y) % DAMAGE_TILE == 0 && box_covers(damage->area, moved)) {
        merge_tiles(damage, other,
                    (struct point){(moved.x0 - damage->area.x0) / DAMAGE_TILE,
                                   (moved.y0 - damage->area.y0) / DAMAGE_TILE});
        return;
    }
    for (int32_t y = other->top; y < other->bottom; y++) {
        struct damage_walk walk = damage_walk_row(other, y);
        walk.waste = 0; /* the boxes grow anyway, where they share a tile of the new grid */
        for (struct box box; damage_next_box(&walk, &box);)
            damage_add(damage, box_intersect(box_shift(box, shift.x, shift.y), damage->area));
    }
}

/* The box around the marks of a tile that has some. */
static inline struct box tile_box(uint32_t tile, struct point corner)
{
    struct box box = {__builtin_ctz(tile), __builtin_ctz(tile >> 16),
                      DAMAGE_TILE - __builtin_clz(tile << 16), DAMAGE_TILE - __builtin_clz(tile)};
    return box_shift(box, corner.x, corner.y);
}

bool damage_covers(const struct damage *damage, struct box box)
{
    box = box_shift(box, -damage->area.x0, -damage->area.y0);
    for (int32_t y = box.y0 & -DAMAGE_TILE; y < box.y1; y += DAMAGE_TILE) {
        const uint32_t *tiles = damage->tiles + y / DAMAGE_TILE * damage->columns;
        for (int32_t x = box.x0 & -DAMAGE_TILE; x < box.x1; x += DAMAGE_TILE) {
            uint32_t tile = tiles[x / DAMAGE_TILE];
            if (tile == WHOLE_TILE)
                continue;
            struct box part = box_intersect(box, box_at(x, y, DAMAGE_TILE, DAMAGE_TILE));
            if (tile == 0 || !box_covers(tile_box(tile, (struct point){x, y}), part))
                return false;
        }
    }
    return true;
}

static inline int32_t area_of(struct box box)
{
    return (box.x1 - box.x0) * (box.y1 - box.y0);
}

static int64_t estimate(const struct damage *damage, int32_t top, int32_t bottom)
{
    int64_t area = 0;
    for (int32_t y = top; y < bottom; y++) {
        const uint32_t *tiles = damage->tiles + y * damage->columns;
        /* Each row starts elsewhere, so that a vertical line is neither missed nor favoured. */
        for (int32_t x = damage->rows[y].first + 3 * y % SAMPLE_STEP; x < damage->rows[y].end;
             x += SAMPLE_STEP)
            area += tiles[x] ? area_of(tile_box(tiles[x], (struct point){0})) : 0;
    }
    return area * SAMPLE_STEP;
}

int64_t damage_estimate_area(const struct damage *damage)
{
    return estimate(damage, damage->top, damage->bottom);
}

int64_t damage_estimate_rows(const struct damage *damage, struct box box)
{
    return estimate(damage, (box.y0 - damage->area.y0) / DAMAGE_TILE,
                    damage_tiles_in(box.y1 - damage->area.y0));
}

struct damage_walk damage_walk_row(const struct damage *damage, int32_t row)
{
    int32_t end = damage->rows[row].end, first = min32(damage->rows[row].first, end);
    const uint32_t *tiles = damage->tiles + row * damage->columns;
    return (struct damage_walk){
        tiles + first,
        tiles + end,
        {damage->area.x0 + first * DAMAGE_TILE, damage->area.y0 + row * DAMAGE_TILE},
        JOIN_WASTE,
    };
}

static inline void step(struct damage_walk *walk, int32_t tiles)
{
    walk->tile += tiles;
    walk->corner.x += tiles * DAMAGE_TILE;
}

/* The number of whole tiles in a row from this one. Most of a large box is read here. */
static inline int32_t count_whole(const uint32_t *tile, const uint32_t *end)
{
    const uint32_t *at = tile;
    while (end - at >= 4 && (at[0] & at[1] & at[2] & at[3]) == WHOLE_TILE)
        at += 4;
    while (at < end && *at == WHOLE_TILE)
        at++;
    return (int32_t)(at - tile);
}

bool damage_next_box(struct damage_walk *walk, struct box *box)
{
    struct damage_walk at = *walk;
    while (at.tile < at.end && *at.tile == 0)
        step(&at, 1);
    if (at.tile == at.end)
        return false;
    struct box run = tile_box(*at.tile, at.corner);
    for (step(&at, 1); at.tile < at.end && *at.tile != 0;) {
        if (*at.tile == WHOLE_TILE && at.tile[-1] == WHOLE_TILE) {
            step(&at, count_whole(at.tile, at.end));
            run.x1 = at.corner.x;
            continue;
        }
        struct box next = tile_box(*at.tile, at.corner);
        struct box joined = {run.x0, min32(run.y0, next.y0), next.x1, max32(run.y1, next.y1)};
        if (area_of(joined) > area_of(run) + area_of(next) + at.waste)
            break;
        run = joined;
        step(&at, 1);
    }
    *walk = at;
    *box = run;
    return true;
}
