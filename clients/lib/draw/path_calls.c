/* The calls that build an rd_path_t. The first that fails is recorded in the path, so a program
 * need not check each one: drawing the path refuses the frame. */
#include <math.h>
#include <stdio.h>

#include "checks.h"
#include "screen.h"

typedef struct wire_vector vector;

_Static_assert(sizeof(rd_vector) == sizeof(vector), "points are copied as they are");

/* Records the failure in the path and on its screen. Returns false. */
static bool call_fail(rd_path_t *path, const char *call, struct failure *failure)
{
    failure_prefix(failure, call);
    failure->mark = path->screen->mark;
    path->status = screen_report(path->screen, failure);
    (void)snprintf(path->problem, sizeof path->problem, "%.*s", (int)sizeof path->problem - 1,
                   failure->text);
    return false;
}

/* Whether the path can be added to. If so, it counts as changed. */
static bool call_begin(rd_path_t *path)
{
    if (!path || path->status != RD_OK)
        return false;
    path->sent_in = 0;
    return true;
}

static void call_end(rd_path_t *path, const char *call)
{
    struct failure failure;
    if (!path_check(&path->outline, &failure))
        call_fail(path, call, &failure);
}

static bool call_check(rd_path_t *path, const char *call, const char *what, double value,
                       double low)
{
    struct wire_problem problem;
    if (wire_check_real(value, low, WIRE_COORD_MAX, what, &problem))
        return true;
    struct failure failure;
    failure_set(&failure, problem.over_limit ? RD_ERROR_LIMIT : RD_ERROR_INVALID, "%s",
                problem.text);
    return call_fail(path, call, &failure);
}

static bool call_check_point(rd_path_t *path, const char *call, double x, double y)
{
    return call_check(path, call, "x", x, -WIRE_COORD_MAX) &&
           call_check(path, call, "y", y, -WIRE_COORD_MAX);
}

/* A line or a curve that comes first starts at its own first point, as in Cairo. */
static void start_if_empty(struct path *outline, vector first)
{
    if (outline->verb_count == 0)
        path_move(outline, first);
}

void rd_path_clear(rd_path_t *path)
{
    if (!path)
        return;
    path_clear(&path->outline);
    path->status = RD_OK;
    path->sent_in = 0;
}

void rd_path_move_to(rd_path_t *path, double x, double y)
{
    if (!call_begin(path) || !call_check_point(path, "move_to", x, y))
        return;
    path_move(&path->outline, (vector){x, y});
    call_end(path, "move_to");
}

void rd_path_line_to(rd_path_t *path, double x, double y)
{
    if (!call_begin(path) || !call_check_point(path, "line_to", x, y))
        return;
    (path->outline.verb_count ? path_line : path_move)(&path->outline, (vector){x, y});
    call_end(path, "line_to");
}

static bool call_check_points(rd_path_t *path, const rd_vector *points, size_t count)
{
    struct failure failure;
    if (count > WIRE_VERTICES_MAX || !points) {
        if (points)
            failure_set(&failure, RD_ERROR_LIMIT, "more than %d points", WIRE_VERTICES_MAX);
        else
            failure_set(&failure, RD_ERROR_INVALID, "the points are NULL");
        return call_fail(path, "lines_to", &failure);
    }
    for (size_t i = 0; i < count; i++) {
        if (path_holds((vector){points[i].x, points[i].y}))
            continue;
        char call[48];
        (void)snprintf(call, sizeof call, "lines_to: points[%zu]", i);
        return call_check_point(path, call, points[i].x, points[i].y);
    }
    return true;
}

void rd_path_lines_to(rd_path_t *path, const rd_vector *points, size_t count)
{
    if (count == 0 || !call_begin(path) || !call_check_points(path, points, count))
        return;
    uint32_t first = path->outline.verb_count == 0;
    start_if_empty(&path->outline, (vector){points->x, points->y});
    path_lines(&path->outline, (const vector *)points + first, (uint32_t)count - first);
    call_end(path, "lines_to");
}

void rd_path_quad_to(rd_path_t *path, double x1, double y1, double x, double y)
{
    if (!call_begin(path) || !call_check_point(path, "quad_to", x1, y1) ||
        !call_check_point(path, "quad_to", x, y))
        return;
    start_if_empty(&path->outline, (vector){x1, y1});
    path_quadratic(&path->outline, (vector){x1, y1}, (vector){x, y});
    call_end(path, "quad_to");
}

void rd_path_cubic_to(rd_path_t *path, double x1, double y1, double x2, double y2, double x,
                      double y)
{
    if (!call_begin(path) || !call_check_point(path, "cubic_to", x1, y1) ||
        !call_check_point(path, "cubic_to", x2, y2) || !call_check_point(path, "cubic_to", x, y))
        return;
    start_if_empty(&path->outline, (vector){x1, y1});
    path_cubic(&path->outline, (vector){x1, y1}, (vector){x2, y2}, (vector){x, y});
    call_end(path, "cubic_to");
}

void rd_path_arc(rd_path_t *path, double cx, double cy, double radius, double start, double end)
{
    if (!call_begin(path) || !call_check_point(path, "arc", cx, cy) ||
        !call_check(path, "arc", "radius", radius, 0) ||
        !call_check(path, "arc", "start", start, -WIRE_COORD_MAX) ||
        !call_check(path, "arc", "end", end, -WIRE_COORD_MAX))
        return;
    path_circular_arc(&path->outline, (vector){cx, cy}, radius, start, end);
    call_end(path, "arc");
}

void rd_path_close(rd_path_t *path)
{
    if (!call_begin(path) || path->outline.verb_count == 0)
        return;
    path_close(&path->outline);
    call_end(path, "close");
}

void rd_path_add_svg(rd_path_t *path, const char *data)
{
    struct failure failure;
    if (call_begin(path) && !path_parse(&path->outline, data ? data : "", &failure))
        call_fail(path, "add_svg", &failure);
}
