#include "base/damage.h"

#include <string.h>

static const struct damage_row unmarked_row = {INT16_MAX, 0};

static int32_t tiles_in(int32_t pixels)
{
    return (int32_t)((uint32_t)(pixels + DAMAGE_TILE - 1) / DAMAGE_TILE);
}

static struct box align_corner(struct box area)
{
    return (struct box){area.x0 & -DAMAGE_TILE, area.y0 & -DAMAGE_TILE, area.x1, area.y1};
}

size_t damage_bytes(struct box area)
{
    area = align_corner(area);
    return tiles_in(area.y1 - area.y0) *
           (sizeof(struct damage_row) + tiles_in(area.x1 - area.x0) * sizeof(uint32_t));
}

void damage_init(struct damage *damage, struct box area, void *memory)
{
    area = align_corner(area);
    int32_t columns = tiles_in(area.x1 - area.x0), rows = tiles_in(area.y1 - area.y0);
    *damage = (struct damage){area, columns, rows, 0, memory, (uint32_t *)memory + rows};
    for (int32_t y = 0; y < rows; y++)
        damage->rows[y] = unmarked_row;
    memset(damage->tiles, 0, (size_t)rows * columns * sizeof *damage->tiles);
}

/* A tile's bits for the pixels from `start` onwards, and for those before `end`. */
static uint32_t bits_from(int32_t start)
{
    return 0xffffu << (start & (DAMAGE_TILE - 1)) & 0xffff;
}

static uint32_t bits_before(int32_t end)
{
    return 0xffffu >> (-end & (DAMAGE_TILE - 1));
}

void damage_add(struct damage *damage, struct box box)
{
    if (box_is_empty(box))
        return;
    box = box_shift(box, -damage->area.x0, -damage->area.y0);
    int32_t first = box.x0 / DAMAGE_TILE, last = tiles_in(box.x1) - 1;
    int32_t top = box.y0 / DAMAGE_TILE, bottom = tiles_in(box.y1);
    damage->top = min32(damage->top, top);
    damage->bottom = max32(damage->bottom, bottom);
    uint32_t rows = bits_from(box.y0);
    for (int32_t y = top; y < bottom; y++, rows = 0xffff) {
        if (y == bottom - 1)
            rows &= bits_before(box.y1);
        struct damage_row *row = &damage->rows[y];
        *row = (struct damage_row){min32(row->first, first), max32(row->end, last + 1)};
        uint32_t *tiles = damage->tiles + y * damage->columns, columns = bits_from(box.x0);
        for (int32_t x = first; x < last; x++, columns = 0xffff)
            tiles[x] |= rows << 16 | columns;
        tiles[last] |= rows << 16 | (columns & bits_before(box.x1));
    }
}
