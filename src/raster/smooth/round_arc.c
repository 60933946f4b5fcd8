/* Two lines through the centre, one for each end, divide the pixels among three parts: a piece of
 * a ring, and two half circles. The outline is smooth where they meet, so a pixel can take all of
 * its coverage from the part that its middle lies in. */
#include "raster/smooth/round_arc.h"

#include "raster/smooth/trace.h"

enum {
    LEAST_GAP = 2, /* pixels between the caps, so that none touches both */
    FAR = 1 << 14, /* columns from the centre: beyond any ring */
};

/* Columns, counted from the centre's. */
struct range {
    int32_t from, to;
};

/* The pixels that are clockwise of a direction from the centre, by up to half a turn. */
struct half_plane {
    int64_t slope; /* the columns that its edge moves in a row, in 32.32 */
    bool left;     /* it lies left of that edge */
};

static struct half_plane half_plane_after(struct vec direction)
{
    /* A level edge is turned clockwise, by too little to pass another pixel's middle. */
    double y = fabs(direction.y) < 1.0 / FAR ? direction.x / FAR : direction.y;
    return (struct half_plane){(int64_t)(direction.x / y * 0x1p32), y > 0};
}

/* The columns of a row that are in the half plane, or with `inside` false all the others. */
static inline struct range half_plane_row(struct half_plane plane, int32_t row, bool inside)
{
    int32_t edge = (int32_t)(plane.slope * row >> 32) + 1;
    return plane.left == inside ? (struct range){-FAR, edge} : (struct range){edge, FAR};
}

/* The pixels of a ring that are on the chosen sides of two half planes. */
struct part {
    struct ring ring;
    struct half_plane planes[2];
    bool inside[2];
};

static inline void box_include(struct box *box, int32_t y, int32_t from, int32_t to)
{
    if (from < to)
        *box = (struct box){min32(box->x0, from), min32(box->y0, y), max32(box->x1, to), y + 1};
}

/* Marks what lies left of the hole as one box, and what lies right of it as another. */
static void mark_spans(const struct pen *pen, int32_t y, const struct ring_span *spans,
                       int32_t count)
{
    struct box left = {INT32_MAX, INT32_MAX, 0, 0}, right = left;
    for (const struct ring_span *span = spans; span < spans + count; span++, y++) {
        box_include(&left, y, span->from, min32(span->to, span->hole_from));
        box_include(&right, y, max32(span->from, span->hole_to), span->to);
    }
    pen_mark(pen, left);
    pen_mark(pen, right);
}

static void draw_part(const struct pen *pen, const struct sweep_kernels *kernels,
                      struct point centre, const struct part *part)
{
    int32_t reach = (int32_t)part->ring.radius + 1;
    struct point middle = part->ring.pixel;
    struct box box =
        box_intersect(pen->clip, (struct box){middle.x - reach, middle.y - reach,
                                              middle.x + reach + 1, middle.y + reach + 1});
    if (box_is_empty(box))
        return;
    for (int32_t y = box.y0, count; y < box.y1; y += count) {
        struct ring_span spans[RING_ROWS];
        bool any = false;
        count = min32(RING_ROWS - y % RING_ROWS, box.y1 - y);
        for (int32_t i = 0; i < count; i++) {
            struct range a = half_plane_row(part->planes[0], y + i - centre.y, part->inside[0]);
            struct range b = half_plane_row(part->planes[1], y + i - centre.y, part->inside[1]);
            spans[i].from = max32(centre.x + max32(a.from, b.from), box.x0);
            spans[i].to = min32(centre.x + min32(a.to, b.to), box.x1);
            any |= spans[i].from < spans[i].to;
        }
        if (!any)
            continue;
        kernels->ring(pen, &part->ring, y, spans, count);
        if (pen->damage)
            mark_spans(pen, y, spans, count);
    }
}

static struct ring cap_at(const struct round_arc *arc, struct vec direction)
{
    struct vec at = vec_scale(direction, arc->radius);
    struct vec whole = {floor(at.x + 0.5), floor(at.y + 0.5)};
    return (struct ring){{arc->centre.x + (int32_t)whole.x, arc->centre.y + (int32_t)whole.y},
                         vec_sub(at, whole),
                         arc->half_width,
                         0};
}

bool round_arc_fits(const struct round_arc *arc)
{
    double half = arc->half_width;
    if (half < RING_LEAST_RADIUS || arc->radius - half < RING_LEAST_RADIUS ||
        arc->radius + half >= RING_MOST_RADIUS)
        return false;
    double gap = 2 * arc->radius * direction_of(fabs(arc->sweep) / 2).y;
    return fabs(arc->sweep) < 180 || gap > 2 * half + LEAST_GAP;
}

void round_arc_draw(const struct pen *pen, const struct sweep_kernels *kernels,
                    const struct round_arc *arc)
{
    struct vec first = direction_of(arc->from + lesser(arc->sweep, 0));
    struct vec last = direction_of(arc->from + greater(arc->sweep, 0));
    struct half_plane start = half_plane_after(first), end = half_plane_after(last);
    struct ring ring = {
        arc->centre, {0, 0}, arc->radius + arc->half_width, arc->radius - arc->half_width};
    /* Over half a turn, the ring is all that follows the start, and more before the end. */
    bool major = fabs(arc->sweep) > 180;
    const struct part parts[] = {
        {cap_at(arc, first), {start, start}, {false, false}},
        {cap_at(arc, last), {end, end}, {true, true}},
        {ring, {start, major ? start : end}, {true, major}},
        {ring, {start, end}, {false, false}},
    };
    for (int i = 0; i < 3 + major; i++)
        draw_part(pen, kernels, arc->centre, &parts[i]);
}
