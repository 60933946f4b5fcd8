#include "reference.h"

#include <math.h>
#include <stdlib.h>

static uint32_t times(uint32_t channel, uint32_t factor)
{
    return (2 * channel * factor + 255) / 510;
}

uint32_t reference_over(uint32_t source, uint32_t factor, uint32_t under)
{
    uint32_t clearness = 255 - times(source >> 24, factor), result = 0;
    for (int shift = 0; shift < 32; shift += 8) {
        uint32_t sum =
            times(source >> shift & 255, factor) + times(under >> shift & 255, clearness);
        result |= (sum < 255 ? sum : 255) << shift;
    }
    return result;
}

uint32_t reference_premultiply(uint32_t straight)
{
    return reference_over(straight | 0xff000000, straight >> 24, 0);
}

static struct point transpose(struct point p)
{
    return (struct point){p.y, p.x};
}

static bool is_steep(struct point a, struct point b)
{
    return abs(b.y - a.y) > abs(b.x - a.x);
}

/* Within half a pixel of the true line; a tie goes to the side where the walk began. */
static bool line_has(struct point a, struct point b, struct point p)
{
    if (is_steep(a, b)) {
        a = transpose(a);
        b = transpose(b);
        p = transpose(p);
    }
    struct point start = a.x <= b.x ? a : b, end = a.x <= b.x ? b : a;
    int64_t dx = end.x - start.x, dy = end.y - start.y;
    if (p.x < start.x || p.x > end.x)
        return false;
    if (dx == 0)
        return p.y == start.y;
    int64_t ahead = 2 * (dy * (p.x - start.x) - dx * (p.y - start.y)) * (dy < 0 ? -1 : 1);
    return -dx < ahead && ahead <= dx;
}

static bool lines_have(const struct point *points, uint32_t count, bool closed, struct point p)
{
    for (uint32_t i = 0; i < count; i++) {
        if (line_has(points[i], points[i + 1 < count ? i + 1 : closed ? 0 : i], p))
            return true;
    }
    return false;
}

static bool polygon_has(const struct point *points, uint32_t count, enum fill_rule rule,
                        struct point p)
{
    int32_t winding = 0;
    for (uint32_t i = 0; i < count; i++) {
        struct point a = points[i], b = points[(i + 1) % count];
        struct point top = a.y < b.y ? a : b, low = a.y < b.y ? b : a;
        if (top.y <= p.y && p.y < low.y &&
            (int64_t)(p.x - top.x) * (low.y - top.y) >= (int64_t)(p.y - top.y) * (low.x - top.x))
            winding += a.y < b.y ? 1 : -1;
    }
    return rule == FILL_EVEN_ODD ? winding % 2 != 0 : winding != 0;
}

/* Whether, in column x, the curve passes above half a pixel short of y. */
static bool curve_reaches(int64_t rx, int64_t ry, int64_t x, int64_t y)
{
    if (x > rx || y > ry)
        return false;
    return y == 0 || rx * rx * (2 * y - 1) * (2 * y - 1) < 4 * ry * ry * (rx * rx - x * x);
}

static bool ellipse_has(int32_t rx, int32_t ry, bool fill, int32_t x, int32_t y)
{
    x = abs(x);
    y = abs(y);
    if (rx == 0 || ry == 0)
        return x <= rx && y <= ry;
    bool in_column = curve_reaches(rx, ry, x, y), in_row = curve_reaches(ry, rx, y, x);
    if (fill)
        return in_column || in_row;
    return (in_column && !curve_reaches(rx, ry, x, y + 1)) ||
           (in_row && !curve_reaches(ry, rx, y, x + 1));
}

static bool rect_has(const struct shape *shape, struct point p)
{
    int32_t width = shape->rect.width, height = shape->rect.height;
    int32_t radius = min32(shape->rect.radius, (min32(width, height) - 1) / 2);
    int32_t x = min32(p.x - shape->rect.x, shape->rect.x + width - 1 - p.x);
    int32_t y = min32(p.y - shape->rect.y, shape->rect.y + height - 1 - p.y);
    if (x < 0 || y < 0)
        return false;
    if (x < radius && y < radius)
        return ellipse_has(radius, radius, shape->fill, radius - x, radius - y);
    return shape->fill || x == 0 || y == 0;
}

static bool arc_has(const struct arc *arc, bool fill, struct point p)
{
    int32_t x = p.x - arc->cx, y = p.y - arc->cy;
    if (arc->from == arc->to || !ellipse_has(arc->radius, arc->radius, fill, x, y))
        return false;
    double past = atan2(y, x) * 180 / M_PI - fmin(arc->from, arc->to) + 1e-9;
    return (x == 0 && y == 0) || past - 360 * floor(past / 360) <= fabs(arc->to - arc->from) + 2e-9;
}

bool reference_has(const struct shape *shape, enum fill_rule rule, int32_t x, int32_t y)
{
    struct point p = {x, y};
    switch (shape->kind) {
    case SHAPE_PIXELS:
        for (uint32_t i = 0; i < shape->list.count; i++) {
            if (shape->list.points[i].x == x && shape->list.points[i].y == y)
                return true;
        }
        return false;
    case SHAPE_LINE:
        return line_has(shape->line.from, shape->line.to, p);
    case SHAPE_SHADED_LINE:
        return lines_have(shape->shaded->points, 2, false, p);
    case SHAPE_POLYLINE:
        return lines_have(shape->list.points, shape->list.count, false, p);
    case SHAPE_POLYGON:
        return shape->fill ? polygon_has(shape->list.points, shape->list.count, rule, p)
                           : lines_have(shape->list.points, shape->list.count, true, p);
    case SHAPE_SHADED_TRIANGLE:
        return shape->fill ? polygon_has(shape->shaded->points, 3, rule, p)
                           : lines_have(shape->shaded->points, 3, true, p);
    case SHAPE_RECT:
        return rect_has(shape, p);
    case SHAPE_ELLIPSE:
        return ellipse_has(shape->ellipse.rx, shape->ellipse.ry, shape->fill, x - shape->ellipse.cx,
                           y - shape->ellipse.cy);
    default:
        return arc_has(shape->arc, shape->fill, p);
    }
}

static uint32_t weighted_mean(const uint32_t *colors, const int64_t *weights)
{
    int64_t total = weights[0] + weights[1] + weights[2];
    uint32_t mean = 0;
    for (int shift = 0; shift < 32; shift += 8) {
        int64_t sum = 0;
        for (int i = 0; i < 3; i++)
            sum += weights[i] * (colors[i] >> shift & 255);
        mean |= (uint32_t)((2 * sum + total) / (2 * total)) << shift;
    }
    return mean;
}

uint32_t reference_shade(const struct shape *shape, int32_t x, int32_t y)
{
    const struct point *corners = shape->shaded->points;
    int count = shape->kind == SHAPE_SHADED_LINE ? 2 : 3;
    int64_t weights[3] = {0};
    if (count == 3 && shape->fill) {
        for (int i = 0; i < 3; i++) {
            struct point a = corners[(i + 1) % 3], b = corners[(i + 2) % 3];
            weights[i] = llabs((int64_t)(a.x - x) * (b.y - y) - (int64_t)(b.x - x) * (a.y - y));
        }
        return weighted_mean(shape->shaded->colors, weights);
    }
    for (int i = 0; i < count; i++) {
        if (corners[i].x == x && corners[i].y == y)
            return shape->shaded->colors[i];
    }
    int side = 0;
    while (!line_has(corners[side], corners[(side + 1) % 3], (struct point){x, y}))
        side++;
    struct point a = corners[side], b = corners[(side + 1) % 3];
    weights[side] = is_steep(a, b) ? abs(b.y - y) : abs(b.x - x);
    weights[(side + 1) % 3] = is_steep(a, b) ? abs(a.y - y) : abs(a.x - x);
    return weighted_mean(shape->shaded->colors, weights);
}
