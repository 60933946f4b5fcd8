#include "draw/path.h"

#include <stdlib.h>

typedef struct wire_vector vector;

static bool path_grow(struct path *path, uint32_t least)
{
    uint32_t capacity = path->capacity ? 2 * path->capacity : 64;
    capacity = capacity > least ? capacity : least;
    uint8_t *verbs = realloc(path->verbs, capacity);
    if (!verbs)
        return false;
    path->verbs = verbs;
    vector *points = realloc(path->points, capacity * sizeof *points);
    if (!points)
        return false;
    path->points = points;
    path->capacity = capacity;
    return true;
}

/* Adds the verb `repeats` times, with the points for all of them. */
static int path_append(struct path *path, enum path_verb verb, uint32_t repeats,
                       const vector *points, uint32_t count)
{
    uint32_t verb_count = path->verb_count + repeats, point_count = path->point_count + count;
    uint32_t most = verb_count > point_count ? verb_count : point_count;
    if (point_count > WIRE_VERTICES_MAX)
        return RD_ERROR_LIMIT;
    if (most > path->capacity && !path_grow(path, most))
        return RD_ERROR_MEMORY;
    vector *to = path->points + path->point_count;
    for (uint32_t i = 0; i < count; i++) {
        if (!path_holds(points[i]))
            return RD_ERROR_INVALID;
        to[i] = points[i];
    }
    memset(path->verbs + path->verb_count, verb, repeats);
    path->verb_count = verb_count;
    path->point_count = point_count;
    if (count > 0)
        path->at = points[count - 1];
    return RD_OK;
}

static bool path_is_closed(const struct path *path)
{
    return path->verb_count > 0 && path->verbs[path->verb_count - 1] == PATH_CLOSE;
}

static void path_add(struct path *path, enum path_verb verb, const vector *points, uint32_t count)
{
    /* After a close, the next subpath starts where that one did. */
    bool closed = path_is_closed(path);
    if (closed && verb == PATH_CLOSE)
        return;
    if (path->status == RD_OK && closed && verb != PATH_MOVE)
        path->status = path_append(path, PATH_MOVE, 1, &path->start, 1);
    if (path->status == RD_OK)
        path->status = path_append(path, verb, verb == PATH_LINE ? count : 1, points, count);
}

void path_move(struct path *path, vector to)
{
    path_add(path, PATH_MOVE, &to, 1);
    path->start = to;
}

void path_line(struct path *path, vector to)
{
    path_add(path, PATH_LINE, &to, 1);
}

void path_lines(struct path *path, const vector *points, uint32_t count)
{
    if (count > 0)
        path_add(path, PATH_LINE, points, count);
}

void path_cubic(struct path *path, vector control0, vector control1, vector to)
{
    path_add(path, PATH_CUBIC, (vector[]){control0, control1, to}, 3);
}

static vector two_thirds(vector from, vector to)
{
    return (vector){(from.x + 2 * to.x) / 3, (from.y + 2 * to.y) / 3};
}

void path_quadratic(struct path *path, vector control, vector to)
{
    path_cubic(path, two_thirds(path->at, control), two_thirds(to, control), to);
}

void path_close(struct path *path)
{
    path_add(path, PATH_CLOSE, NULL, 0);
    path->at = path->start;
}

/* An ellipse as a transformed unit circle. `u` and `v` lead from the centre to where the circle's
 * points (1, 0) and (0, 1) land. */
struct ellipse {
    vector center, u, v;
};

/* A point at that angle, moved along the tangent. */
static vector ellipse_at(const struct ellipse *e, double angle, double along)
{
    double x = cos(angle) - along * sin(angle), y = sin(angle) + along * cos(angle);
    return (vector){e->center.x + x * e->u.x + y * e->v.x, e->center.y + x * e->u.y + y * e->v.y};
}

static void path_sweep(struct path *path, const struct ellipse *ellipse, double start, double sweep,
                       vector to)
{
    /* A cubic strays from an eighth of a circle by four millionths of the radius. */
    int pieces = (int)fmax(1, ceil(fabs(sweep) / M_PI_4 - 1e-9));
    double step = sweep / pieces, handle = 4.0 / 3 * tan(step / 4);
    for (int i = 0; i < pieces; i++) {
        double from = start + i * step, end = from + step;
        path_cubic(path, ellipse_at(ellipse, from, handle), ellipse_at(ellipse, end, -handle),
                   i + 1 == pieces ? to : ellipse_at(ellipse, end, 0));
    }
}

void path_circular_arc(struct path *path, vector center, double radius, double start, double end)
{
    struct ellipse circle = {center, {radius, 0}, {0, radius}};
    double from = fmod(start, 360) * (M_PI / 180);
    double sweep = fmax(-360, fmin(end - start, 360)) * (M_PI / 180);
    bool joined = path->verb_count > 0 && !path_is_closed(path);
    (joined ? path_line : path_move)(path, ellipse_at(&circle, from, 0));
    if (sweep != 0)
        path_sweep(path, &circle, from, sweep, ellipse_at(&circle, from + sweep, 0));
}

/* Works in the space where the ellipse is the unit circle, with the chord's middle as origin. */
void path_arc(struct path *path, vector radii, double degrees, bool large, bool clockwise,
              vector to)
{
    vector from = path->at, half = {(from.x - to.x) / 2, (from.y - to.y) / 2};
    if (half.x == 0 && half.y == 0)
        return;
    double tilt = fmod(degrees, 360) * (M_PI / 180), c = cos(tilt), s = sin(tilt);
    double rx = fabs(radii.x), ry = fabs(radii.y);
    vector p = {(c * half.x + s * half.y) / rx, (c * half.y - s * half.x) / ry};
    double reach = hypot(p.x, p.y);
    if (!isfinite(reach) || reach < 1e-9 * !large) {
        path_line(path, to);
        return;
    }
    /* Radii that are too small grow until the ellipse just spans the chord. */
    if (reach > 1) {
        rx *= reach;
        ry *= reach;
        p = (vector){p.x / reach, p.y / reach};
        reach = 1;
    }
    double aside = sqrt(1 - reach * reach) / reach * (large == clockwise ? -1 : 1);
    vector center = {aside * p.y, -aside * p.x};
    struct ellipse ellipse = {.u = {c * rx, s * rx}, .v = {-s * ry, c * ry}};
    ellipse.center = (vector){to.x + half.x + center.x * ellipse.u.x + center.y * ellipse.v.x,
                              to.y + half.y + center.x * ellipse.u.y + center.y * ellipse.v.y};
    double sweep = large ? 2 * M_PI - 2 * asin(reach) : 2 * asin(reach);
    path_sweep(path, &ellipse, atan2(p.y - center.y, p.x - center.x), clockwise ? sweep : -sweep,
               to);
}

bool path_check(const struct path *path, struct failure *failure)
{
    if (path->status == RD_ERROR_LIMIT)
        return failure_set(failure, RD_ERROR_LIMIT, "more than %d points", WIRE_VERTICES_MAX);
    if (path->status == RD_ERROR_INVALID)
        return failure_set(failure, RD_ERROR_LIMIT, "a point is outside -%d to %d", WIRE_COORD_MAX,
                           WIRE_COORD_MAX);
    return path->status == RD_OK || failure_no_memory(failure);
}

bool path_copy(struct path *to, const struct path *from)
{
    uint32_t most = from->verb_count > from->point_count ? from->verb_count : from->point_count;
    path_clear(to);
    if (most == 0)
        return true;
    if (most > to->capacity && !path_grow(to, most))
        return false;
    memcpy(to->verbs, from->verbs, from->verb_count);
    memcpy(to->points, from->points, from->point_count * sizeof *from->points);
    to->verb_count = from->verb_count;
    to->point_count = from->point_count;
    return true;
}

void path_clear(struct path *path)
{
    *path = (struct path){.verbs = path->verbs, .points = path->points, .capacity = path->capacity};
}

void path_finish(struct path *path)
{
    free(path->verbs);
    free(path->points);
    *path = (struct path){0};
}
