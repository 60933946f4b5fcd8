/* Requests that draw a shape, clip to one, or keep a path for drawing. */
#include "handlers.h"

#include "server/client.h"

_Static_assert(sizeof(struct wire_point) == sizeof(struct point) &&
                   sizeof(struct wire_vector) == sizeof(struct vec),
               "the wire's arrays are used without conversion");

bool handle_line(struct client *client, const struct wire_line *m, struct fault *fault)
{
    struct shape shape = {SHAPE_LINE, false, .line = {{m->x0, m->y0}, {m->x1, m->y1}}};
    return painter_shape(client->painter, &shape, fault);
}

bool handle_rect(struct client *client, const struct wire_rect *m, struct fault *fault)
{
    struct shape shape = {SHAPE_RECT, false, .rect = {m->x, m->y, m->width, m->height, m->radius}};
    return painter_shape(client->painter, &shape, fault);
}

bool handle_fill_rect(struct client *client, const struct wire_fill_rect *m, struct fault *fault)
{
    struct shape shape = {SHAPE_RECT, true, .rect = {m->x, m->y, m->width, m->height, m->radius}};
    return painter_shape(client->painter, &shape, fault);
}

bool handle_circle(struct client *client, const struct wire_circle *m, struct fault *fault)
{
    struct shape shape = {SHAPE_ELLIPSE, false, .ellipse = {m->cx, m->cy, m->radius, m->radius}};
    return painter_shape(client->painter, &shape, fault);
}

bool handle_fill_circle(struct client *client, const struct wire_fill_circle *m,
                        struct fault *fault)
{
    struct shape shape = {SHAPE_ELLIPSE, true, .ellipse = {m->cx, m->cy, m->radius, m->radius}};
    return painter_shape(client->painter, &shape, fault);
}

bool handle_ellipse(struct client *client, const struct wire_ellipse *m, struct fault *fault)
{
    struct shape shape = {SHAPE_ELLIPSE, false, .ellipse = {m->cx, m->cy, m->rx, m->ry}};
    return painter_shape(client->painter, &shape, fault);
}

bool handle_fill_ellipse(struct client *client, const struct wire_fill_ellipse *m,
                         struct fault *fault)
{
    struct shape shape = {SHAPE_ELLIPSE, true, .ellipse = {m->cx, m->cy, m->rx, m->ry}};
    return painter_shape(client->painter, &shape, fault);
}

bool handle_arc(struct client *client, const struct wire_arc *m, struct fault *fault)
{
    struct arc arc = {m->cx, m->cy, m->radius, m->start, m->end};
    struct shape shape = {SHAPE_ARC, false, .arc = &arc};
    return painter_shape(client->painter, &shape, fault);
}

bool handle_fill_arc(struct client *client, const struct wire_fill_arc *m, struct fault *fault)
{
    struct arc arc = {m->cx, m->cy, m->radius, m->start, m->end};
    struct shape shape = {SHAPE_ARC, true, .arc = &arc};
    return painter_shape(client->painter, &shape, fault);
}

bool handle_shaded_line(struct client *client, const struct wire_shaded_line *m,
                        struct fault *fault)
{
    struct shaded_points ends = {{{m->x0, m->y0}, {m->x1, m->y1}}, {m->color0, m->color1}};
    struct shape shape = {SHAPE_SHADED_LINE, false, .shaded = &ends};
    return painter_shape(client->painter, &shape, fault);
}

bool handle_shaded_triangle(struct client *client, const struct wire_shaded_triangle *m,
                            struct fault *fault)
{
    struct shaded_points corners = {{{m->x0, m->y0}, {m->x1, m->y1}, {m->x2, m->y2}},
                                    {m->color0, m->color1, m->color2}};
    struct shape shape = {SHAPE_SHADED_TRIANGLE, false, .shaded = &corners};
    return painter_shape(client->painter, &shape, fault);
}

bool handle_fill_shaded_triangle(struct client *client, const struct wire_fill_shaded_triangle *m,
                                 struct fault *fault)
{
    struct shaded_points corners = {{{m->x0, m->y0}, {m->x1, m->y1}, {m->x2, m->y2}},
                                    {m->color0, m->color1, m->color2}};
    struct shape shape = {SHAPE_SHADED_TRIANGLE, true, .shaded = &corners};
    return painter_shape(client->painter, &shape, fault);
}

static bool draw_list(struct painter *painter, enum shape_kind kind, bool fill,
                      const struct wire_point *points, uint32_t count, struct fault *fault)
{
    struct shape shape = {kind, fill, .list = {(const struct point *)points, count}};
    return count == 0 || painter_shape(painter, &shape, fault);
}

bool handle_pixel(struct client *client, const struct wire_pixel *m, struct fault *fault)
{
    return draw_list(client->painter, SHAPE_PIXELS, false, m->points, m->points_count, fault);
}

bool handle_polyline(struct client *client, const struct wire_polyline *m, struct fault *fault)
{
    return draw_list(client->painter, SHAPE_POLYLINE, false, m->points, m->points_count, fault);
}

bool handle_polygon(struct client *client, const struct wire_polygon *m, struct fault *fault)
{
    return draw_list(client->painter, SHAPE_POLYGON, false, m->points, m->points_count, fault);
}

bool handle_fill_polygon(struct client *client, const struct wire_fill_polygon *m,
                         struct fault *fault)
{
    return draw_list(client->painter, SHAPE_POLYGON, true, m->points, m->points_count, fault);
}

static bool check_path(const struct path *path, struct fault *fault)
{
    static const uint8_t takes[] = {
        [PATH_MOVE] = 1, [PATH_LINE] = 1, [PATH_CUBIC] = 3, [PATH_CLOSE] = 0};
    uint32_t taken = 0;
    for (uint32_t i = 0; i < path->verb_count; i++)
        taken += takes[path->verbs[i]];
    if (taken != path->point_count)
        return fault_set(fault, FAULT_INVALID, "the verbs take %u points, but there are %u", taken,
                         path->point_count);
    return path->verb_count == 0 || path->verbs[0] == PATH_MOVE ||
           fault_set(fault, FAULT_INVALID, "a path must start with a move");
}

static bool draw_path(struct painter *painter, const struct path *path, bool fill,
                      struct fault *fault)
{
    struct shape shape = {SHAPE_PATH, fill, .path = path};
    return check_path(path, fault) &&
           (path->verb_count == 0 || painter_shape(painter, &shape, fault));
}

bool handle_path(struct client *client, const struct wire_path *m, struct fault *fault)
{
    struct path path = {m->verbs, (const struct vec *)m->points, m->verbs_count, m->points_count};
    return draw_path(client->painter, &path, false, fault);
}

bool handle_fill_path(struct client *client, const struct wire_fill_path *m, struct fault *fault)
{
    struct path path = {m->verbs, (const struct vec *)m->points, m->verbs_count, m->points_count};
    return draw_path(client->painter, &path, true, fault);
}

bool handle_clip_rect(struct client *client, const struct wire_clip_rect *m, struct fault *fault)
{
    struct shape shape = {SHAPE_RECT, true, .rect = {m->x, m->y, m->width, m->height, m->radius}};
    return painter_add_clip(client->painter, &shape, fault);
}

bool handle_clip_path(struct client *client, const struct wire_clip_path *m, struct fault *fault)
{
    struct path path = {m->verbs, (const struct vec *)m->points, m->verbs_count, m->points_count};
    return check_path(&path, fault) &&
           painter_add_clip(client->painter, &(struct shape){SHAPE_PATH, true, .path = &path},
                            fault);
}

bool handle_path_create(struct client *client, const struct wire_path_create *m,
                        struct fault *fault)
{
    struct path path = {m->verbs, (const struct vec *)m->points, m->verbs_count, m->points_count};
    return check_path(&path, fault) &&
           resources_create_path(painter_resources(client->painter), m->id, &path, fault);
}

bool handle_path_destroy(struct client *client, const struct wire_path_destroy *m,
                         struct fault *fault)
{
    (void)fault;
    resources_remove(painter_resources(client->painter), RESOURCE_PATH, m->id);
    return true;
}

bool handle_kept_path(struct client *client, const struct wire_kept_path *m, struct fault *fault)
{
    return painter_path(client->painter, m->id, false, fault);
}

bool handle_fill_kept_path(struct client *client, const struct wire_fill_kept_path *m,
                           struct fault *fault)
{
    return painter_path(client->painter, m->id, true, fault);
}
