/* Requests that draw something other than a shape. */
#include "handlers.h"

#include "raster/color.h"
#include "raster/paint/gaussian.h"
#include "server/client.h"

_Static_assert(sizeof(struct wire_stamp) == sizeof(struct mask_use),
               "the wire's arrays are used without conversion");
_Static_assert((int)WIRE_SIGMA_MAX <= GAUSSIAN_SIGMA_MOST, "every blur on the wire can be drawn");

bool handle_clear(struct client *client, const struct wire_clear *m, struct fault *fault)
{
    return painter_clear(client->painter, m->color, fault);
}

bool handle_flood(struct client *client, const struct wire_flood *m, struct fault *fault)
{
    struct flood flood = {{m->x, m->y}, m->diagonal, false, 0};
    return painter_flood(client->painter, &flood, fault);
}

bool handle_boundary_fill(struct client *client, const struct wire_boundary_fill *m,
                          struct fault *fault)
{
    struct flood flood = {{m->x, m->y}, m->diagonal, true, color_premultiply(m->boundary)};
    return painter_flood(client->painter, &flood, fault);
}

bool handle_copy(struct client *client, const struct wire_copy *m, struct fault *fault)
{
    return painter_copy(client->painter, box_at(m->x, m->y, m->width, m->height),
                        (struct point){m->to_x, m->to_y}, fault);
}

bool handle_blur(struct client *client, const struct wire_blur *m, struct fault *fault)
{
    return painter_blur(client->painter, box_at(m->x, m->y, m->width, m->height), m->sigma, fault);
}

bool handle_group_begin(struct client *client, const struct wire_group_begin *m,
                        struct fault *fault)
{
    (void)fault;
    struct box box = box_at(m->x, m->y, m->width, m->height);
    painter_set_group(client->painter, &box);
    return true;
}

bool handle_group_end(struct client *client, struct fault *fault)
{
    (void)fault;
    painter_set_group(client->painter, NULL);
    return true;
}

bool handle_image(struct client *client, const struct wire_image *m, struct fault *fault)
{
    struct image_placement placement = {
        .source = box_at(m->crop_x, m->crop_y, m->crop_width, m->crop_height),
        .target = box_at(m->x, m->y, m->width, m->height),
        .opacity = (uint8_t)m->opacity,
        .smooth = m->smooth,
    };
    return painter_image(client->painter, m->id, &placement, fault);
}

bool handle_masks(struct client *client, const struct wire_masks *m, struct fault *fault)
{
    for (uint32_t i = 0; i < m->stamps_count; i++) {
        struct wire_stamp stamp = m->stamps[i];
        if (min32(stamp.x, stamp.y) < -WIRE_COORD_MAX || max32(stamp.x, stamp.y) > WIRE_COORD_MAX)
            return fault_set(fault, FAULT_LIMIT, "the place %d, %d is outside %d to %d", stamp.x,
                             stamp.y, -WIRE_COORD_MAX, WIRE_COORD_MAX);
    }
    return m->stamps_count == 0 ||
           painter_masks(client->painter, (const struct mask_use *)m->stamps, m->stamps_count,
                         fault);
}
