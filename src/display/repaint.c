#include "display/repaint.h"

enum {
    SIDEWAYS_WIDTH = 2 * CONVERT_GRID,
    STREAMED_WIDTH = 2 * CONVERT_GRID, /* a narrower box has few whole cache lines */
    GROUPS = 64,                       /* that threads share the small boxes in */
};

bool repaint_prefers_bounds(const struct box_list *list, const struct conversion *conversion)
{
    bool sideways = convert_is_sideways(conversion->rotate);
    int64_t cost = list->area;
    for (const struct box *box = list->boxes; box < list->boxes + list->count; box++)
        cost += damage_box_cost(sideways ? box->x1 - box->x0 : box->y1 - box->y0);
    /* Small frames are left as they are, since a device may have to send every pixel. */
    return cost >= box_area(list->bounds) && cost >= DISPLAY_LARGE_AREA;
}

/* A part of the panel, cut into blocks that are fetched and converted one at a time. */
struct blocks {
    const struct repaint *repaint;
    struct conversion conversion;
    struct box dest;
    int32_t left, width, height, rows;
    uint32_t count;
    bool direct;
};

static void paint(const struct repaint *repaint, const struct conversion *conversion,
                  struct box box, uint32_t *scratch)
{
    ptrdiff_t stride;
    const uint32_t *from;
    if (repaint->shadow) {
        from = plane_at(repaint->shadow->pixels, box.x0, box.y0);
        stride = repaint->shadow->pixels.stride;
    } else {
        from = repaint->listener->fetch(repaint->listener->data, box, scratch, &stride);
    }
    convert_box(conversion, repaint->buffer, box, from, stride);
}

/* Composing straight into the panel saves a pass, if its pixels need no conversion. */
static bool may_paint_directly(const struct repaint *repaint)
{
    const struct conversion *conversion = repaint->conversion;
    return !repaint->shadow && repaint->listener->fetch_into && conversion->rotate == 0 &&
           conversion->format->bytes == 4 && !conversion->format->swapped &&
           ((uintptr_t)repaint->buffer | conversion->pitch) % sizeof(uint32_t) == 0;
}

static bool paint_directly(const struct repaint *repaint, struct box box)
{
    struct plane panel = {(void *)repaint->buffer,
                          (ptrdiff_t)(repaint->conversion->pitch / sizeof(uint32_t))};
    return repaint->listener->fetch_into(repaint->listener->data, box, panel);
}

static void paint_block(void *context, uint32_t item, uint32_t *scratch)
{
    const struct blocks *blocks = context;
    struct box block = box_at(blocks->left + (int32_t)item / blocks->rows * blocks->width,
                              blocks->dest.y0 + (int32_t)item % blocks->rows * blocks->height,
                              blocks->width, blocks->height);
    struct box box = convert_from_panel(&blocks->conversion, box_intersect(block, blocks->dest));
    if (!blocks->direct || !paint_directly(blocks->repaint, box))
        paint(blocks->repaint, &blocks->conversion, box, scratch);
}

/* Cuts a box into blocks that fit the scratch buffer. The blocks are normally bands of whole rows.
 * At 90 and 270 degrees they are narrow columns, aligned so that each row of a block starts on a
 * cache line. */
static struct blocks cut_into_blocks(const struct repaint *repaint, struct box box, bool streamed)
{
    struct box dest = convert_to_panel(repaint->conversion, box);
    struct blocks blocks = {
        repaint, *repaint->conversion,       dest,
        dest.x0, .width = dest.x1 - dest.x0, .direct = may_paint_directly(repaint)};
    blocks.conversion.streamed = streamed && blocks.width >= STREAMED_WIDTH;
    if (convert_is_sideways(blocks.conversion.rotate) && blocks.width > SIDEWAYS_WIDTH) {
        blocks.left -= blocks.left % CONVERT_GRID;
        blocks.width = SIDEWAYS_WIDTH;
    }
    blocks.height = DISPLAY_SCRATCH / blocks.width;
    blocks.rows = (dest.y1 - dest.y0 + blocks.height - 1) / blocks.height;
    blocks.count = blocks.rows * ((dest.x1 - blocks.left + blocks.width - 1) / blocks.width);
    return blocks;
}

static void run(const struct repaint *repaint, bool large, display_task *task, void *context,
                uint32_t count)
{
    const struct display_listener *listener = repaint->listener;
    if (large && repaint->parallel && listener->parallel_for) {
        listener->parallel_for(listener->data, task, context, count);
        return;
    }
    for (uint32_t item = 0; item < count; item++)
        task(context, item, repaint->scratch);
}

/* A small box takes one or two cache lines from each row, which the hardware does not predict. A
 * prefetch never faults, and does nothing to write-combined memory. */
static void prefetch_box(const struct repaint *repaint, struct box box)
{
    const struct conversion *conversion = repaint->conversion;
    struct box dest = convert_to_panel(conversion, box);
    size_t bytes = conversion->format->bytes;
    for (int32_t y = dest.y0; y < min32(dest.y1, dest.y0 + 2 * DAMAGE_TILE); y++) {
        const uint8_t *row = repaint->buffer + y * conversion->pitch;
        __builtin_prefetch(row + dest.x0 * bytes, 1);
        __builtin_prefetch(row + dest.x1 * bytes - 1, 1);
    }
}

/* The boxes that are not large, in groups of neighbours. */
struct groups {
    const struct repaint *repaint;
    const struct box_list *list;
    int32_t size;
};

static void paint_group(void *context, uint32_t item, uint32_t *scratch)
{
    const struct groups *groups = context;
    const struct box_list *list = groups->list;
    int32_t first = (int32_t)item * groups->size, end = min32(first + groups->size, list->count);
    for (const struct box *box = list->boxes + first; box < list->boxes + end; box++) {
        if (box_area(*box) < STREAMED_WIDTH * DAMAGE_TILE) {
            if (box + 1 < list->boxes + end)
                prefetch_box(groups->repaint, box[1]);
            paint(groups->repaint, groups->repaint->conversion, *box, scratch);
        } else if (box_area(*box) < DISPLAY_LARGE_AREA) {
            struct blocks blocks =
                cut_into_blocks(groups->repaint, *box, list->area >= DISPLAY_LARGE_AREA);
            for (uint32_t block = 0; block < blocks.count; block++)
                paint_block(&blocks, block, scratch);
        }
    }
}

/* Threads share the blocks of each large box, and then the list of the other boxes. */
void repaint_boxes(const struct repaint *repaint, const struct box_list *list)
{
    int64_t area_left = list->area;
    for (const struct box *box = list->boxes; box < list->boxes + list->count; box++) {
        if (box_area(*box) >= DISPLAY_LARGE_AREA) {
            struct blocks blocks = cut_into_blocks(repaint, *box, true);
            run(repaint, true, paint_block, &blocks, blocks.count);
            area_left -= box_area(*box);
        }
    }
    bool large = area_left >= DISPLAY_LARGE_AREA;
    struct groups groups = {repaint, list, large ? list->count / GROUPS + 1 : list->count};
    run(repaint, large, paint_group, &groups, (list->count + groups.size - 1) / groups.size);
}
