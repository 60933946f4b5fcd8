#include "raster/smooth/edges.h"

#include <string.h>

enum {
    CHUNK_GAP = 32 * SUBPIXEL /* an edge this far above or below a chunk starts another */
};

struct edge_chunk {
    struct edge_chunk *next;
    int16_t first, last; /* its rows, counted from the set's `top` */
    uint32_t count;
    struct edge edges[];
};

static int32_t level_shift(int level)
{
    return 4 + 2 * level;
}

void edges_init(struct edge_builder *builder, struct box visible, struct arena *arena,
                struct fault *fault)
{
    builder->set = (struct edge_set){.loose = builder->loose, .top = visible.y0};
    builder->visible = (struct box){visible.x0 * SUBPIXEL, visible.y0 * SUBPIXEL,
                                    visible.x1 * SUBPIXEL, visible.y1 * SUBPIXEL};
    builder->reach = (struct box){builder->visible.x1, builder->visible.y1, builder->visible.x0,
                                  builder->visible.y0};
    memset(builder->beside, 0, sizeof builder->beside);
    builder->arena = arena;
    builder->fault = fault;
    builder->failed = false;
    builder->next_count = 0;
}

static void *allocate(struct edge_builder *builder, size_t bytes)
{
    void *memory = builder->failed ? NULL : arena_alloc(builder->arena, bytes, builder->fault);
    builder->failed = !memory;
    return memory;
}

static void file_chunk(struct edge_builder *builder)
{
    struct box visible = builder->visible;
    uint32_t edge_count = builder->next_count;
    builder->next_count = 0;
    int32_t first = (max32(builder->next_top, visible.y0) - visible.y0) / SUBPIXEL;
    int32_t last = (min32(builder->next_bottom, visible.y1) - 1 - visible.y0) / SUBPIXEL;
    int level = 0;
    while (level < EDGE_LEVELS - 1 && (last - first) >> level_shift(level))
        level++;

    struct edge_chunk **bins = builder->set.bins[level];
    if (!bins) {
        size_t count = ((visible.y1 - visible.y0) / SUBPIXEL >> level_shift(level)) + 1;
        bins = builder->set.bins[level] = allocate(builder, count * sizeof(struct edge_chunk *));
        if (!bins)
            return;
        memset(bins, 0, count * sizeof(struct edge_chunk *));
    }
    struct edge_chunk **bin = &bins[first >> level_shift(level)];
    struct edge_chunk *chunk = allocate(builder, sizeof *chunk + edge_count * sizeof(struct edge));
    if (!chunk)
        return;
    *chunk = (struct edge_chunk){*bin, (int16_t)first, (int16_t)last, edge_count};
    memcpy(chunk->edges, builder->next_chunk, edge_count * sizeof(struct edge));
    *bin = chunk;
}

static inline void store_edge(struct edge_builder *builder, struct edge edge)
{
    if (builder->set.loose_count < EDGES_LOOSE) {
        builder->loose[builder->set.loose_count++] = edge;
        return;
    }
    int32_t top = min32(edge.y0, edge.y1), bottom = max32(edge.y0, edge.y1);
    if (builder->next_count > 0 &&
        (builder->next_count == EDGES_CHUNK || top > builder->next_bottom + CHUNK_GAP ||
         bottom < builder->next_top - CHUNK_GAP))
        file_chunk(builder);
    bool first = builder->next_count == 0;
    builder->next_top = first ? top : min32(builder->next_top, top);
    builder->next_bottom = first ? bottom : max32(builder->next_bottom, bottom);
    builder->next_chunk[builder->next_count++] = edge;
}

static void store_beside(struct edge_builder *builder, struct edge edge)
{
    if (edge.y0 != edge.y1)
        store_edge(builder, edge);
}

/* Left or right of the visible box, only the rows that an edge spans matter, so a chain of edges is
 * merged into one. Two chains are tracked, one for each side of a stroke. */
static void add_beside(struct edge_builder *builder, bool right, int32_t y0, int32_t y1)
{
    struct edge *beside = builder->beside[right];
    for (int i = 0; i < 2; i++) {
        if (beside[i].y0 == beside[i].y1 || (beside[i].y1 != y0 && beside[i].y0 != y1))
            continue;
        if (beside[i].y1 == y0)
            beside[i].y1 = y1;
        else
            beside[i].y0 = y0;
        return;
    }
    if (beside[0].y0 != beside[0].y1) {
        store_beside(builder, beside[1]);
        beside[1] = beside[0];
    }
    int32_t x = right ? builder->visible.x1 : builder->visible.x0;
    beside[0] = (struct edge){x, y0, x, y1};
}

static inline __attribute__((always_inline)) void add_fixed(struct edge_builder *builder,
                                                            struct point from, struct point to)
{
    struct box visible = builder->visible, *reach = &builder->reach;
    struct box box = {min32(from.x, to.x), min32(from.y, to.y), max32(from.x, to.x),
                      max32(from.y, to.y)};
    if (box.y0 == box.y1 || box.y1 <= visible.y0 || box.y0 >= visible.y1)
        return;
    *reach = (struct box){min32(reach->x0, box.x0), min32(reach->y0, box.y0),
                          max32(reach->x1, box.x1), max32(reach->y1, box.y1)};
    if (box.x1 < visible.x0 || box.x0 > visible.x1)
        add_beside(builder, box.x0 > visible.x1, min32(max32(from.y, visible.y0), visible.y1),
                   min32(max32(to.y, visible.y0), visible.y1));
    else
        store_edge(builder, (struct edge){from.x, from.y, to.x, to.y});
}

static inline int32_t to_subpixels(double pixels)
{
    /* The bias makes the conversion round the same way on both sides of zero. */
    return (int32_t)(pixels * SUBPIXEL + (0x1p22 + 0.5)) - (1 << 22);
}

static inline struct point to_fixed(struct vec point)
{
    return (struct point){to_subpixels(point.x), to_subpixels(point.y)};
}

static inline bool in_world(struct vec point)
{
    return extent_touches(EDGES_WORLD, (struct extent){point, point});
}

static struct point to_world(struct vec point)
{
    struct extent world = EDGES_WORLD;
    return to_fixed((struct vec){clamp(point.x, world.low.x, world.high.x),
                                 clamp(point.y, world.low.y, world.high.y)});
}

/* Moves `end` along the line towards `other` until it lies between the top and bottom of
 * EDGES_WORLD. Measuring from the nearer end keeps the precision that a huge coordinate would
 * lose. */
static struct vec cut_vertically(struct vec end, struct vec other)
{
    double y = clamp(end.y, EDGES_WORLD.low.y, EDGES_WORLD.high.y);
    if (y == end.y)
        return end;
    struct vec near = fabs(end.y - y) < fabs(other.y - y) ? end : other;
    return (struct vec){near.x + (other.x - end.x) * ((y - near.y) / (other.y - end.y)), y};
}

static struct vec transposed(struct vec point)
{
    return (struct vec){point.y, point.x};
}

/* Any part of the edge that lies left or right of EDGES_WORLD is projected onto that side. */
static void add_far_edge(struct edge_builder *builder, struct vec from, struct vec to)
{
    struct extent world = EDGES_WORLD;
    if (!(greater(from.y, to.y) > world.low.y && lesser(from.y, to.y) < world.high.y))
        return;
    struct vec start = cut_vertically(from, to), end = cut_vertically(to, from);
    struct point enter = to_world(start), leave = enter;
    if (greater(start.x, end.x) > world.low.x && lesser(start.x, end.x) < world.high.x) {
        enter = to_world(transposed(cut_vertically(transposed(start), transposed(end))));
        leave = to_world(transposed(cut_vertically(transposed(end), transposed(start))));
    }
    add_fixed(builder, to_world(start), enter);
    add_fixed(builder, enter, leave);
    add_fixed(builder, leave, to_world(end));
}

void edges_add(struct edge_builder *builder, struct vec from, struct vec to)
{
    if (in_world(from) && in_world(to))
        add_fixed(builder, to_fixed(from), to_fixed(to));
    else
        add_far_edge(builder, from, to);
}

/* Makes a chunk of a chain that lies wholly in view, with no test for each edge. Returns false if
 * it does not. */
static bool add_chain_as_chunk(struct edge_builder *builder, const struct vec *points,
                               uint32_t count, bool reversed)
{
    struct extent extent = {points[0], points[0]};
    for (uint32_t i = 1; i < count; i++)
        extent = extent_with(extent, points[i]);
    if (!in_world(extent.low) || !in_world(extent.high))
        return false;
    struct point low = to_fixed(extent.low), high = to_fixed(extent.high);
    struct box box = {low.x, low.y, high.x, high.y};
    if (box_is_empty(box) || !box_covers(builder->visible, box))
        return false;
    if (builder->next_count > 0)
        file_chunk(builder);
    ptrdiff_t way = reversed ? -1 : 1;
    const struct vec *next = reversed ? points + count - 1 : points;
    struct edge *edge = builder->next_chunk;
    struct point from = to_fixed(*next);
    for (uint32_t i = 1; i < count; i++) {
        struct point to = to_fixed(*(next += way));
        *edge = (struct edge){from.x, from.y, to.x, to.y};
        edge += from.y != to.y;
        from = to;
    }
    struct box *reach = &builder->reach;
    *reach = (struct box){min32(reach->x0, box.x0), min32(reach->y0, box.y0),
                          max32(reach->x1, box.x1), max32(reach->y1, box.y1)};
    builder->next_count = (uint32_t)(edge - builder->next_chunk);
    builder->next_top = box.y0;
    builder->next_bottom = box.y1;
    return true;
}

void edges_add_chain(struct edge_builder *builder, const struct vec *points, uint32_t count,
                     bool reversed)
{
    if (count > EDGES_CHUNK && builder->set.loose_count == EDGES_LOOSE &&
        add_chain_as_chunk(builder, points, count, reversed))
        return;
    for (uint32_t i = 1; i < count; i++)
        edges_add(builder, points[i - !reversed], points[i - reversed]);
}

static struct box pixels_under(struct box box)
{
    return (struct box){box.x0 >> 8, box.y0 >> 8, -(-box.x1 >> 8), -(-box.y1 >> 8)};
}

static const struct edge_set *edges_end(struct edge_builder *builder)
{
    for (int i = 0; i < 4; i++)
        store_beside(builder, builder->beside[i / 2][i % 2]);
    if (builder->next_count > 0)
        file_chunk(builder);
    builder->set.box = pixels_under(box_intersect(builder->reach, builder->visible));
    return &builder->set;
}

const struct edge_set *edges_of_polygon(struct edge_builder *builder, const struct vec *corners,
                                        uint32_t count, struct box visible)
{
    struct extent extent = {corners[0], corners[0]};
    for (uint32_t i = 1; i < count; i++)
        extent = extent_with(extent, corners[i]);
    if (!in_world(extent.low) || !in_world(extent.high)) {
        edges_init(builder, visible, NULL, NULL);
        for (uint32_t i = 0, before = count - 1; i < count; before = i++)
            edges_add(builder, corners[before], corners[i]);
        return edges_end(builder);
    }
    /* No edge needs cutting, and with so few it does not pay to drop the hidden ones. */
    struct point from = to_fixed(corners[count - 1]);
    for (uint32_t i = 0; i < count; i++) {
        struct point to = to_fixed(corners[i]);
        builder->loose[i] = (struct edge){from.x, from.y, to.x, to.y};
        from = to;
    }
    struct point low = to_fixed(extent.low), high = to_fixed(extent.high);
    builder->set.box = pixels_under((struct box){low.x, low.y, high.x, high.y});
    builder->set.loose = builder->loose;
    builder->set.loose_count = count;
    return &builder->set;
}

const struct edge_set *edges_keep(struct edge_builder *builder)
{
    size_t loose_bytes = edges_end(builder)->loose_count * sizeof(struct edge);
    struct edge_set *set = allocate(builder, sizeof *set + loose_bytes);
    if (!set)
        return NULL;
    *set = builder->set;
    set->loose = memcpy(set + 1, builder->loose, loose_bytes);
    return set;
}

void edges_to_cells(const struct edge_set *set, const struct strip *strip, bool antialias)
{
    void (*add)(const struct strip *, const struct edge *, uint32_t) =
        antialias ? cells_add_edges : cells_sample_edges;
    add(strip, set->loose, set->loose_count);
    if (set->loose_count < EDGES_LOOSE)
        return;
    for (int level = 0; level < EDGE_LEVELS; level++) {
        int32_t first = max32(((strip->box.y0 - set->top) >> level_shift(level)) - 1, 0);
        int32_t last = (strip->box.y1 - 1 - set->top) >> level_shift(level);
        for (int32_t i = first; set->bins[level] && i <= last; i++) {
            for (const struct edge_chunk *chunk = set->bins[level][i]; chunk; chunk = chunk->next)
                if (set->top + chunk->last >= strip->box.y0 &&
                    set->top + chunk->first < strip->box.y1)
                    add(strip, chunk->edges, chunk->count);
        }
    }
}
