/* A span fill whose work list cannot overflow. Each pixel has two bits:
 *
 *     open  reached
 *      0      0      stops the fill
 *      1      0      could be filled
 *      1      1      touches the area, and waits for its span to be taken
 *      0      1      is in the area
 *
 * The stack holds rows that have waiting pixels, each row at most once. Painting comes last, top to
 * bottom, so the paint cannot affect the search. */
#include "raster/paint/flood.h"

#include "raster/span/span.h"

struct bits {
    uint64_t open, reached;
};

struct row {
    int32_t first, last; /* the words that may hold waiting pixels */
    int32_t below;       /* the next row on the stack, or -1 */
    bool read, stacked;
};

/* Coordinates count from the clip's corner. */
struct search {
    const struct pen *pen;
    uint32_t color;
    bool bounded;
    int32_t width, height, words;
    struct bits *bits;
    struct row *rows;
    int32_t top; /* of the stack, or -1 */
};

/* A row ends with at least one closed bit, which stops every scan to the right. */
static int32_t words_for(int32_t width)
{
    return width / 64 + 1;
}

size_t flood_scratch(struct box clip)
{
    if (box_is_empty(clip))
        return 0;
    size_t row = words_for(clip.x1 - clip.x0) * sizeof(struct bits) + sizeof(struct row);
    return row * (clip.y1 - clip.y0);
}

static struct bits *row_bits(const struct search *search, int32_t y)
{
    return search->bits + (size_t)y * search->words;
}

/* The bits of that word that stand for columns x0 to x1 - 1. */
static uint64_t columns_in_word(int32_t word, int32_t x0, int32_t x1)
{
    return UINT64_MAX << max32(x0 - word * 64, 0) & UINT64_MAX >> max32(word * 64 + 64 - x1, 0);
}

static uint64_t pixels_equal(const uint32_t *pixels, int32_t count, uint32_t color)
{
    if (count == 64) { /* a fast, vectorised test for a stretch of one colour */
        uint32_t difference = 0;
        for (int i = 0; i < 64; i++)
            difference |= pixels[i] ^ color;
        if (!difference)
            return UINT64_MAX;
    }
    uint64_t equal = 0;
    for (int32_t i = count - 1; i >= 0; i--)
        equal = equal * 2 + (pixels[i] == color);
    return equal;
}

/* Rows are read when the area first touches them, so a small fill stays cheap. */
static void row_read(struct search *search, int32_t y)
{
    const struct pen *pen = search->pen;
    const uint32_t *pixels = pen->pixels + (pen->clip.y0 + y) * pen->stride + pen->clip.x0;
    struct bits *bits = row_bits(search, y);
    for (int32_t word = 0; word < search->words; word++) {
        int32_t count = min32(search->width - word * 64, 64);
        uint64_t open = pixels_equal(pixels + word * 64, count, search->color);
        if (search->bounded && count > 0)
            open ^= columns_in_word(0, 0, count);
        bits[word] = (struct bits){.open = open};
    }
    search->rows[y].read = true;
}

/* Marks the open pixels among columns x0 to x1 - 1 as reached, and puts their row on the stack. */
static void row_reach(struct search *search, int32_t y, int32_t x0, int32_t x1)
{
    if (y < 0 || y >= search->height)
        return;
    struct row *row = &search->rows[y];
    if (!row->read)
        row_read(search, y);
    struct bits *bits = row_bits(search, y);
    for (int32_t word = x0 >> 6; word <= (x1 - 1) >> 6; word++) {
        uint64_t touched = bits[word].open & columns_in_word(word, x0, x1);
        if (!touched)
            continue;
        bits[word].reached |= touched;
        if (!row->stacked) {
            *row = (struct row){word, word, search->top, .read = true, .stacked = true};
            search->top = y;
        }
        row->first = min32(row->first, word);
        row->last = max32(row->last, word);
    }
}

static int32_t span_start(const struct bits *bits, int32_t x)
{
    int32_t word = x >> 6;
    uint64_t closed = ~bits[word].open & UINT64_MAX >> (63 - (x & 63));
    while (!closed && word > 0)
        closed = ~bits[--word].open;
    return closed ? word * 64 + 64 - __builtin_clzll(closed) : 0;
}

static int32_t span_end(const struct bits *bits, int32_t x)
{
    int32_t word = x >> 6;
    uint64_t closed = ~bits[word].open & UINT64_MAX << (x & 63);
    while (!closed)
        closed = ~bits[++word].open;
    return word * 64 + __builtin_ctzll(closed);
}

/* Moves the open span around (x, y) into the area, and marks its neighbours above and below as
 * reached. */
static void span_take(struct search *search, int32_t x, int32_t y, bool diagonal)
{
    struct bits *bits = row_bits(search, y);
    int32_t x0 = span_start(bits, x), x1 = span_end(bits, x);
    for (int32_t word = x0 >> 6; word <= (x1 - 1) >> 6; word++) {
        uint64_t span = columns_in_word(word, x0, x1);
        bits[word].open &= ~span;
        bits[word].reached |= span;
    }
    x0 = max32(x0 - diagonal, 0);
    x1 += diagonal;
    row_reach(search, y - 1, x0, x1);
    row_reach(search, y + 1, x0, x1);
}

static void search_run(struct search *search, bool diagonal)
{
    while (search->top >= 0) {
        int32_t y = search->top;
        struct row *row = &search->rows[y];
        search->top = row->below;
        row->stacked = false;
        const struct bits *bits = row_bits(search, y);
        for (int32_t word = row->first; word <= row->last; word++)
            for (uint64_t waiting; (waiting = bits[word].open & bits[word].reached);)
                span_take(search, word * 64 + __builtin_ctzll(waiting), y, diagonal);
    }
}

static void span_paint_clipped(const struct pen *pen, struct box span)
{
    span = box_intersect(span, pen->clip);
    if (!box_is_empty(span))
        span_paint(pen, span.y0, span.x0, span.x1);
}

static struct box row_paint(const struct search *search, int32_t y, const struct pen *also)
{
    const struct pen *pen = search->pen;
    const struct bits *bits = row_bits(search, y);
    struct box painted = {0}, span = {.y0 = pen->clip.y0 + y, .y1 = pen->clip.y0 + y + 1};
    uint64_t carry = 0;
    for (int32_t word = 0; word < search->words; word++) {
        uint64_t inside = bits[word].reached;
        for (uint64_t edges = inside ^ (inside << 1 | carry); edges; edges &= edges - 1) {
            int bit = __builtin_ctzll(edges);
            span.x1 = pen->clip.x0 + word * 64 + bit;
            if (inside >> bit & 1) {
                span.x0 = span.x1;
                continue;
            }
            span_paint(pen, span.y0, span.x0, span.x1);
            if (also)
                span_paint_clipped(also, span);
            painted = box_union(painted, span);
        }
        carry = inside >> 63;
    }
    return painted;
}

struct box flood_draw(const struct pen *pen, const struct flood *flood, const struct pen *also)
{
    struct box clip = pen->clip, painted = {0};
    struct point seed = flood->seed;
    if (!box_holds(clip, seed.x, seed.y))
        return painted;

    struct search search = {
        .pen = pen,
        .color = flood->bounded ? flood->boundary : pen->pixels[seed.y * pen->stride + seed.x],
        .bounded = flood->bounded,
        .width = clip.x1 - clip.x0,
        .height = clip.y1 - clip.y0,
        .words = words_for(clip.x1 - clip.x0),
        .bits = pen->workspace->scratch,
        .top = -1,
    };
    search.rows = (struct row *)row_bits(&search, search.height);
    for (int32_t y = 0; y < search.height; y++)
        search.rows[y] = (struct row){0};

    row_reach(&search, seed.y - clip.y0, seed.x - clip.x0, seed.x - clip.x0 + 1);
    search_run(&search, flood->diagonal);
    for (int32_t y = 0; y < search.height; y++)
        if (search.rows[y].read)
            painted = box_union(painted, row_paint(&search, y, also));
    return painted;
}
