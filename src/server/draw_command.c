#include "server/draw.h"

#include "raster/color.h"

_Static_assert(sizeof(struct wire_point) == sizeof(struct point) &&
                   sizeof(struct wire_vector) == sizeof(struct vec) &&
                   sizeof(struct wire_stamp) == sizeof(struct mask_use),
               "the wire's arrays are used where they lie");

static bool draw_list(struct painter *painter, enum shape_kind kind, bool fill,
                      const struct wire_point *points, uint32_t count, struct fault *fault)
{
    struct shape shape = {kind, fill, .list = {(const struct point *)points, count}};
    return count == 0 || painter_shape(painter, &shape, fault);
}

static bool draw_shaded(struct painter *painter, enum shape_kind kind, bool fill,
                        struct shaded_points points, struct fault *fault)
{
    return painter_shape(painter, &(struct shape){kind, fill, .shaded = &points}, fault);
}

static bool draw_path(struct painter *painter, bool fill, const uint8_t *verbs, uint32_t verb_count,
                      const struct wire_vector *points, uint32_t point_count, struct fault *fault)
{
    static const uint8_t takes[] = {
        [PATH_MOVE] = 1, [PATH_LINE] = 1, [PATH_CUBIC] = 3, [PATH_CLOSE] = 0};
    uint32_t taken = 0;
    for (uint32_t i = 0; i < verb_count; i++)
        taken += takes[verbs[i]];
    if (taken != point_count)
        return fault_set(fault, FAULT_INVALID, "the verbs take %u points, but there are %u", taken,
                         point_count);
    if (verb_count == 0)
        return true;
    if (verbs[0] != PATH_MOVE)
        return fault_set(fault, FAULT_INVALID, "a path must start with a move");
    struct path path = {verbs, (const struct vec *)points, verb_count, point_count};
    return painter_shape(painter, &(struct shape){SHAPE_PATH, fill, .path = &path}, fault);
}

static bool draw_image(struct painter *painter, const struct wire_image *m, struct fault *fault)
{
    struct image_placement placement = {
        .source = box_at(m->crop_x, m->crop_y, m->crop_width, m->crop_height),
        .target = box_at(m->x, m->y, m->width, m->height),
        .opacity = (uint8_t)m->opacity,
        .smooth = m->smooth,
    };
    return painter_image(painter, m->id, &placement, fault);
}

static bool draw_masks(struct painter *painter, const struct wire_masks *m, struct fault *fault)
{
    for (uint32_t i = 0; i < m->stamps_count; i++) {
        struct wire_stamp stamp = m->stamps[i];
        if (min32(stamp.x, stamp.y) < -WIRE_COORD_MAX || max32(stamp.x, stamp.y) > WIRE_COORD_MAX)
            return fault_set(fault, FAULT_LIMIT, "the place %d, %d is outside %d to %d", stamp.x,
                             stamp.y, -WIRE_COORD_MAX, WIRE_COORD_MAX);
    }
    return m->stamps_count == 0 ||
           painter_masks(painter, (const struct mask_use *)m->stamps, m->stamps_count, fault);
}

static struct layer_change layer_change_of(const struct wire_request *request)
{
    const struct wire_layer_create *create = &request->layer_create;
    const struct wire_layer_move *move = &request->layer_move;
    switch (request->opcode) {
    case WIRE_LAYER_CREATE:
        return (struct layer_change){
            LAYER_CREATE, create->name,
            .box = box_at(create->x, create->y, create->width, create->height)};
    case WIRE_LAYER_ENSURE:
        return (struct layer_change){.kind = LAYER_CREATE, .name = request->layer_ensure.name};
    case WIRE_LAYER_MOVE:
        return (struct layer_change){LAYER_MOVE, move->name, .box = box_at(move->x, move->y, 0, 0)};
    case WIRE_LAYER_Z:
        return (struct layer_change){LAYER_Z, request->layer_z.name, .value = request->layer_z.z};
    case WIRE_LAYER_OPACITY:
        return (struct layer_change){LAYER_OPACITY, request->layer_opacity.name,
                                     .value = request->layer_opacity.opacity};
    case WIRE_LAYER_VISIBLE:
        return (struct layer_change){LAYER_VISIBLE, request->layer_visible.name,
                                     .value = (int32_t)request->layer_visible.visible};
    case WIRE_LAYER_KEEP:
        return (struct layer_change){LAYER_KEEP, request->layer_keep.name,
                                     .value = (int32_t)request->layer_keep.keep};
    default:
        return (struct layer_change){.kind = LAYER_REMOVE, .name = request->layer_remove.name};
    }
}

static bool change_layer(struct painter *painter, const struct wire_request *request,
                         struct fault *fault)
{
    struct layer_change change = layer_change_of(request);
    if (!*change.name)
        return fault_set(fault, FAULT_INVALID, "a layer needs a name");
    return painter_change_layer(painter, &change, fault);
}

static bool draw_other(struct painter *painter, const struct wire_request *request,
                       struct fault *fault)
{
    const struct wire_flood *flood = &request->flood;
    const struct wire_boundary_fill *bounded = &request->boundary_fill;
    const struct wire_copy *copy = &request->copy;
    switch (request->opcode) {
    case WIRE_CLEAR:
        return painter_clear(painter, request->clear.color, fault);
    case WIRE_FLOOD:
        return painter_flood(
            painter, &(struct flood){{flood->x, flood->y}, flood->diagonal, false, 0}, fault);
    case WIRE_BOUNDARY_FILL:
        return painter_flood(painter,
                             &(struct flood){{bounded->x, bounded->y},
                                             bounded->diagonal,
                                             true,
                                             color_premultiply(bounded->boundary)},
                             fault);
    case WIRE_COPY:
        return painter_copy(painter, box_at(copy->x, copy->y, copy->width, copy->height),
                            (struct point){copy->to_x, copy->to_y}, fault);
    case WIRE_IMAGE:
        return draw_image(painter, &request->image, fault);
    case WIRE_MASKS:
        return draw_masks(painter, &request->masks, fault);
    default:
        return change_layer(painter, request, fault);
    }
}

/* An outline and its filled twin have the same fields, so one member of the union reads both. */
bool draw_command(struct painter *painter, const struct wire_request *request, struct fault *fault)
{
    const uint16_t opcode = request->opcode;
    const struct wire_request *r = request;
    const struct wire_shaded_line *line = &r->shaded_line;
    const struct wire_shaded_triangle *corners = &r->shaded_triangle;
    struct shape shape;
    struct arc arc;
    switch (opcode) {
    case WIRE_LINE:
        shape = (struct shape){SHAPE_LINE, false,
                               .line = {{r->line.x0, r->line.y0}, {r->line.x1, r->line.y1}}};
        break;
    case WIRE_RECT:
    case WIRE_FILL_RECT:
        shape = (struct shape){
            SHAPE_RECT, opcode == WIRE_FILL_RECT,
            .rect = {r->rect.x, r->rect.y, r->rect.width, r->rect.height, r->rect.radius}};
        break;
    case WIRE_CIRCLE:
    case WIRE_FILL_CIRCLE:
        shape = (struct shape){
            SHAPE_ELLIPSE, opcode == WIRE_FILL_CIRCLE,
            .ellipse = {r->circle.cx, r->circle.cy, r->circle.radius, r->circle.radius}};
        break;
    case WIRE_ELLIPSE:
    case WIRE_FILL_ELLIPSE:
        shape =
            (struct shape){SHAPE_ELLIPSE, opcode == WIRE_FILL_ELLIPSE,
                           .ellipse = {r->ellipse.cx, r->ellipse.cy, r->ellipse.rx, r->ellipse.ry}};
        break;
    case WIRE_ARC:
    case WIRE_FILL_ARC:
        arc = (struct arc){r->arc.cx, r->arc.cy, r->arc.radius, r->arc.start, r->arc.end};
        shape = (struct shape){SHAPE_ARC, opcode == WIRE_FILL_ARC, .arc = &arc};
        break;
    case WIRE_PIXEL:
        return draw_list(painter, SHAPE_PIXELS, false, r->pixel.points, r->pixel.points_count,
                         fault);
    case WIRE_POLYLINE:
        return draw_list(painter, SHAPE_POLYLINE, false, r->polyline.points,
                         r->polyline.points_count, fault);
    case WIRE_POLYGON:
    case WIRE_FILL_POLYGON:
        return draw_list(painter, SHAPE_POLYGON, opcode == WIRE_FILL_POLYGON, r->polygon.points,
                         r->polygon.points_count, fault);
    case WIRE_SHADED_LINE:
        return draw_shaded(painter, SHAPE_SHADED_LINE, false,
                           (struct shaded_points){{{line->x0, line->y0}, {line->x1, line->y1}},
                                                  {line->color0, line->color1}},
                           fault);
    case WIRE_SHADED_TRIANGLE:
    case WIRE_FILL_SHADED_TRIANGLE:
        return draw_shaded(
            painter, SHAPE_SHADED_TRIANGLE, opcode == WIRE_FILL_SHADED_TRIANGLE,
            (struct shaded_points){{{corners->x0, corners->y0},
                                    {corners->x1, corners->y1},
                                    {corners->x2, corners->y2}},
                                   {corners->color0, corners->color1, corners->color2}},
            fault);
    case WIRE_PATH:
    case WIRE_FILL_PATH:
        return draw_path(painter, opcode == WIRE_FILL_PATH, r->path.verbs, r->path.verbs_count,
                         r->path.points, r->path.points_count, fault);
    default:
        return draw_other(painter, request, fault);
    }
    return painter_shape(painter, &shape, fault);
}
