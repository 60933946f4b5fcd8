#include "server/draw.h"

_Static_assert(sizeof(struct wire_stop) == sizeof(struct gradient_stop) &&
                   (int)FILL_NON_ZERO == WIRE_RULE_NON_ZERO && (int)CAP_SQUARE == WIRE_CAP_SQUARE &&
                   (int)JOIN_BEVEL == WIRE_JOIN_BEVEL && (int)IMAGE_RGB == WIRE_FORMAT_RGB &&
                   (int)SCENE_NAME_MAX == WIRE_NAME_MAX,
               "the wire's values are used as they are");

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

static bool has_length(const struct wire_dash *dash)
{
    for (uint32_t i = 0; i < dash->lengths_count; i++)
        if (dash->lengths[i] > 0)
            return true;
    return false;
}

static bool set_style(struct painter *painter, const struct wire_request *request,
                      struct fault *fault)
{
    struct style style = *painter_style(painter);
    const struct wire_transform *m = &request->transform;
    switch (request->opcode) {
    case WIRE_FILL_RULE:
        style.fill_rule = request->fill_rule.rule;
        break;
    case WIRE_ANTIALIAS:
        style.antialias = request->antialias.on;
        break;
    case WIRE_STROKE:
        style.width = request->stroke.width;
        style.miter_limit = request->stroke.miter_limit;
        style.cap = request->stroke.cap;
        style.join = request->stroke.join;
        break;
    case WIRE_DASH:
        /* As in SVG, lengths that are all zero mean a solid line. */
        style.dash_count = has_length(&request->dash) ? request->dash.lengths_count : 0;
        style.dashes = style.dash_count ? request->dash.lengths : NULL;
        style.dash_offset = request->dash.offset;
        break;
    default:
        style.matrix = (struct matrix){m->xx, m->yx, m->xy, m->yy, m->x0, m->y0};
    }
    style_update(&style);
    return painter_set_style(painter, &style, fault);
}

bool draw_state(struct painter *painter, const struct wire_request *request, struct fault *fault)
{
    const struct wire_linear_gradient *linear = &request->linear_gradient;
    const struct wire_radial_gradient *radial = &request->radial_gradient;
    const struct wire_clip *clip = &request->clip;
    struct box box;
    switch (request->opcode) {
    case WIRE_COLOR:
        painter_set_color(painter, request->color.color);
        return true;
    case WIRE_LINEAR_GRADIENT:
        return set_gradient(painter,
                            (struct gradient_spec){.from = {linear->x0, linear->y0},
                                                   .to = {linear->x1, linear->y1}},
                            linear->stops, linear->stops_count, fault);
    case WIRE_RADIAL_GRADIENT:
        return set_gradient(painter,
                            (struct gradient_spec){.radial = true,
                                                   .from = {radial->cx, radial->cy},
                                                   .radius = radial->radius},
                            radial->stops, radial->stops_count, fault);
    case WIRE_CLIP:
        box = box_at(clip->x, clip->y, clip->width, clip->height);
        painter_set_clip(painter, &box);
        return true;
    case WIRE_CLIP_OFF:
        painter_set_clip(painter, NULL);
        return true;
    case WIRE_TAG:
        painter_set_tag(painter, request->tag.name);
        return true;
    case WIRE_LAYER:
        if (!*request->layer.name)
            return fault_set(fault, FAULT_INVALID, "a layer needs a name");
        painter_set_layer(painter, request->layer.name);
        return true;
    default:
        return set_style(painter, request, fault);
    }
}

bool draw_resource(struct painter *painter, const struct wire_request *request, int fd,
                   struct fault *fault)
{
    const struct wire_image_create *create = &request->image_create;
    const struct wire_image_write *write = &request->image_write;
    const struct wire_image_share *share = &request->image_share;
    const struct wire_mask_create *mask = &request->mask_create;
    switch (request->opcode) {
    case WIRE_IMAGE_CREATE:
        return painter_create_image(painter, create->id, create->width, create->height,
                                    create->format, fault);
    case WIRE_IMAGE_WRITE:
        return painter_write_image(painter, write->id, write->y, write->rows, write->rows_count,
                                   fault);
    case WIRE_IMAGE_SHARE:
        if (fd < 0)
            return fault_set(fault, FAULT_INVALID, "no memfd came with it");
        return painter_share_image(
            painter, share->id,
            &(struct image){NULL, share->stride, share->width, share->height, share->format}, fd,
            fault);
    case WIRE_MASK_CREATE:
        if (mask->coverage_count != (uint32_t)(mask->width * mask->height))
            return fault_set(fault, FAULT_INVALID, "%u bytes do not make a mask of %dx%d",
                             mask->coverage_count, mask->width, mask->height);
        return painter_create_mask(
            painter, mask->id, &(struct mask){mask->coverage, mask->width, mask->height}, fault);
    case WIRE_IMAGE_DESTROY:
        painter_destroy_image(painter, request->image_destroy.id);
        return true;
    default:
        painter_destroy_mask(painter, request->mask_destroy.id);
        return true;
    }
}
