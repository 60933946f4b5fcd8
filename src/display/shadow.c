#include "display/shadow.h"

#include <stdlib.h>
#include <string.h>

enum {
    FETCH_WIDTH = DISPLAY_SCRATCH / DAMAGE_TILE
};

bool shadow_init(struct shadow *shadow, struct box screen, const struct conversion *conversion)
{
    int32_t stride = plane_stride(screen.x1);
    size_t words = (size_t)stride * screen.y1;
    size_t bytes = words * sizeof(uint32_t) + damage_bytes(screen);
    uint32_t *memory = calloc(1, bytes);
    if (!memory)
        return false;
    bool truncated = conversion->format->bytes == 2 && !conversion->dither;
    *shadow =
        (struct shadow){{memory, stride}, bytes, .shown_bits = truncated ? 0xf8fcf8 : 0xffffff};
    damage_init(&shadow->changed, screen, memory + words);
    return true;
}

void shadow_finish(struct shadow *shadow)
{
    free(shadow->pixels.words);
    *shadow = (struct shadow){0};
}

static bool differs(const struct shadow *shadow, struct plane fresh, struct box box)
{
    for (int32_t y = box.y0; y < box.y1; y++) {
        const uint32_t *old = plane_at(shadow->pixels, 0, y), *new = plane_at(fresh, 0, y);
        for (int32_t x = box.x0; x < box.x1; x++)
            if ((old[x] ^ new[x]) & shadow->shown_bits)
                return true;
    }
    return false;
}

static bool row_is_identical(const struct shadow *shadow, struct plane fresh, struct box box,
                             int32_t y)
{
    return memcmp(plane_at(shadow->pixels, box.x0, y), plane_at(fresh, box.x0, y),
                  (box.x1 - box.x0) * sizeof(uint32_t)) == 0;
}

/* A quick first step, which removes the identical rows at the top and the bottom. */
static struct box trim_rows(const struct shadow *shadow, struct plane fresh, struct box box)
{
    while (box.y0 < box.y1 && row_is_identical(shadow, fresh, box, box.y0))
        box.y0++;
    while (box.y0 < box.y1 && row_is_identical(shadow, fresh, box, box.y1 - 1))
        box.y1--;
    return box;
}

/* The box around the pixels that differ. It shrinks from each side, so a tile that has changed
 * everywhere takes few comparisons. */
static struct box find_change(const struct shadow *shadow, struct plane fresh, struct box box)
{
    box = trim_rows(shadow, fresh, box);
    while (box.y0 < box.y1 &&
           !differs(shadow, fresh, (struct box){box.x0, box.y0, box.x1, box.y0 + 1}))
        box.y0++;
    if (box_is_empty(box))
        return box;
    while (!differs(shadow, fresh, (struct box){box.x0, box.y1 - 1, box.x1, box.y1}))
        box.y1--;
    while (!differs(shadow, fresh, (struct box){box.x0, box.y0, box.x0 + 1, box.y1}))
        box.x0++;
    while (!differs(shadow, fresh, (struct box){box.x1 - 1, box.y0, box.x1, box.y1}))
        box.x1--;
    return box;
}

/* The box lies in one row of tiles. All of it is copied once anything differs, and not only the
 * changes, so that bits which the panel does not show are not compared again in every frame. */
static void update_box(struct shadow *shadow, struct plane fresh, struct box box)
{
    box = trim_rows(shadow, fresh, box);
    if (box_is_empty(box))
        return;
    for (int32_t x = box.x0 & -DAMAGE_TILE; x < box.x1; x += DAMAGE_TILE) {
        struct box tile = box_intersect(box, (struct box){x, box.y0, x + DAMAGE_TILE, box.y1});
        damage_add(&shadow->changed, find_change(shadow, fresh, tile));
    }
    plane_copy(shadow->pixels, fresh, box);
}

struct update {
    struct shadow *shadow;
    const struct damage *damage;
    const struct display_listener *listener;
};

static void update_row(void *context, uint32_t item, uint32_t *scratch)
{
    const struct update *update = context;
    struct damage_walk walk = damage_walk_row(update->damage, update->damage->top + item);
    for (struct box run; damage_next_box(&walk, &run);) {
        for (int32_t x = run.x0; x < run.x1; x += FETCH_WIDTH) {
            struct box box = {x, run.y0, min32(x + FETCH_WIDTH, run.x1), run.y1};
            ptrdiff_t stride;
            const uint32_t *from =
                update->listener->fetch(update->listener->data, box, scratch, &stride);
            update_box(update->shadow, plane_over((uint32_t *)from, stride, box), box);
        }
    }
}

void shadow_update(struct shadow *shadow, const struct damage *damage,
                   const struct display_listener *listener, uint32_t *scratch)
{
    if (damage_is_empty(damage))
        return;
    struct update update = {shadow, damage, listener};
    uint32_t rows = damage->bottom - damage->top;
    if (listener->parallel_for && damage_estimate_area(damage) >= DISPLAY_LARGE_AREA) {
        damage_share_rows(&shadow->changed, damage->top, damage->bottom);
        listener->parallel_for(listener->data, update_row, &update, rows);
        return;
    }
    for (uint32_t item = 0; item < rows; item++)
        update_row(&update, item, scratch);
}
