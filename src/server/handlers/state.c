/* Requests that set the drawing state. */
#include "handlers.h"

#include "server/client.h"

_Static_assert(sizeof(struct wire_stop) == sizeof(struct gradient_stop) &&
                   (int)FILL_NON_ZERO == WIRE_RULE_NON_ZERO && (int)CAP_SQUARE == WIRE_CAP_SQUARE &&
                   (int)JOIN_BEVEL == WIRE_JOIN_BEVEL && (int)SCENE_NAME_MAX == WIRE_NAME_MAX,
               "the wire's values are used as they are");

bool handle_color(struct client *client, const struct wire_color *m, struct fault *fault)
{
    (void)fault;
    painter_set_color(client->painter, m->color);
    return true;
}

static bool set_gradient(struct painter *painter, struct gradient_spec spec,
                         const struct wire_stop *stops, uint32_t count, struct fault *fault)
{
    if (count == 0)
        return fault_set(fault, FAULT_INVALID, "a gradient needs a colour");
    if (spec.radial && spec.radius <= 0)
        return fault_set(fault, FAULT_INVALID, "the radius must be more than 0");
    for (uint32_t i = 0; i < count; i++)
        if (!(stops[i].offset >= (i ? stops[i - 1].offset : 0) && stops[i].offset <= 1))
            return fault_set(fault, FAULT_INVALID,
                             "stop %u has the offset %g; offsets must rise from 0 to 1", i + 1,
                             stops[i].offset);
    spec.matrix = painter_style(painter)->matrix;
    spec.stops = (const struct gradient_stop *)stops;
    spec.stop_count = count;
    return painter_set_gradient(painter, &spec, fault);
}

bool handle_linear_gradient(struct client *client, const struct wire_linear_gradient *m,
                            struct fault *fault)
{
    struct gradient_spec spec = {.from = {m->x0, m->y0}, .to = {m->x1, m->y1}};
    return set_gradient(client->painter, spec, m->stops, m->stops_count, fault);
}

bool handle_radial_gradient(struct client *client, const struct wire_radial_gradient *m,
                            struct fault *fault)
{
    struct gradient_spec spec = {.radial = true, .from = {m->cx, m->cy}, .radius = m->radius};
    return set_gradient(client->painter, spec, m->stops, m->stops_count, fault);
}

bool handle_conic_gradient(struct client *client, const struct wire_conic_gradient *m,
                           struct fault *fault)
{
    struct gradient_spec spec = {.conic = true, .from = {m->cx, m->cy}, .degrees = m->degrees};
    return set_gradient(client->painter, spec, m->stops, m->stops_count, fault);
}

bool handle_shadow(struct client *client, const struct wire_shadow *m, struct fault *fault)
{
    (void)fault;
    painter_set_shadow(client->painter, (struct point){m->dx, m->dy}, m->sigma, m->color);
    return true;
}

bool handle_clip(struct client *client, const struct wire_clip *m, struct fault *fault)
{
    (void)fault;
    struct box box = box_at(m->x, m->y, m->width, m->height);
    painter_set_clip(client->painter, &box);
    return true;
}

bool handle_clip_off(struct client *client, struct fault *fault)
{
    (void)fault;
    painter_set_clip(client->painter, NULL);
    return true;
}

bool handle_clip_keep(struct client *client, const struct wire_clip_keep *m, struct fault *fault)
{
    return painter_keep_clips(client->painter, m->count, fault);
}

bool handle_fill_rule(struct client *client, const struct wire_fill_rule *m, struct fault *fault)
{
    struct style style = *painter_style(client->painter);
    style.fill_rule = m->rule;
    return painter_set_style(client->painter, &style, fault);
}

bool handle_antialias(struct client *client, const struct wire_antialias *m, struct fault *fault)
{
    struct style style = *painter_style(client->painter);
    style.antialias = m->on;
    return painter_set_style(client->painter, &style, fault);
}

bool handle_stroke(struct client *client, const struct wire_stroke *m, struct fault *fault)
{
    struct style style = *painter_style(client->painter);
    style.width = m->width;
    style.miter_limit = m->miter_limit;
    style.cap = m->cap;
    style.join = m->join;
    return painter_set_style(client->painter, &style, fault);
}

static bool has_length(const struct wire_dash *dash)
{
    for (uint32_t i = 0; i < dash->lengths_count; i++)
        if (dash->lengths[i] > 0)
            return true;
    return false;
}

bool handle_dash(struct client *client, const struct wire_dash *m, struct fault *fault)
{
    struct style style = *painter_style(client->painter);
    /* As in SVG, lengths that are all zero mean a solid line. */
    style.dash_count = has_length(m) ? m->lengths_count : 0;
    style.dashes = m->lengths;
    style.dash_offset = m->offset;
    return painter_set_style(client->painter, &style, fault);
}

bool handle_transform(struct client *client, const struct wire_transform *m, struct fault *fault)
{
    (void)fault;
    painter_set_transform(client->painter,
                          &(struct matrix){m->xx, m->yx, m->xy, m->yy, m->x0, m->y0});
    return true;
}

bool handle_tag(struct client *client, const struct wire_tag *m, struct fault *fault)
{
    (void)fault;
    painter_set_tag(client->painter, m->name);
    return true;
}
