/* Requests about a client's images and masks. */
#include "handlers.h"

#include "server/client.h"

_Static_assert((int)IMAGE_RGB565 == WIRE_FORMAT_RGB565, "the wire's formats are used as they are");

bool handle_image_create(struct client *client, const struct wire_image_create *m,
                         struct fault *fault)
{
    return resources_create_image(painter_resources(client->painter), m->id, m->width, m->height,
                                  m->format, fault);
}

bool handle_image_write(struct client *client, const struct wire_image_write *m,
                        struct fault *fault)
{
    return resources_write_image(painter_resources(client->painter), m->id, m->y, m->rows,
                                 m->rows_count, fault);
}

bool handle_image_share(struct client *client, const struct wire_image_share *m,
                        struct fault *fault)
{
    int fd = inbox_first_fd(&client->inbox);
    if (fd < 0)
        return fault_set(fault, FAULT_INVALID, "no memfd came with it");
    struct image layout = {NULL, m->stride, m->width, m->height, m->format};
    return resources_share_image(painter_resources(client->painter), m->id, &layout, fd, fault);
}

bool handle_image_destroy(struct client *client, const struct wire_image_destroy *m,
                          struct fault *fault)
{
    (void)fault;
    resources_remove(painter_resources(client->painter), RESOURCE_IMAGE, m->id);
    return true;
}

bool handle_mask_create(struct client *client, const struct wire_mask_create *m,
                        struct fault *fault)
{
    if (m->coverage_count != (uint32_t)(m->width * m->height))
        return fault_set(fault, FAULT_INVALID, "%u bytes do not make a mask of %dx%d",
                         m->coverage_count, m->width, m->height);
    struct mask mask = {m->coverage, m->width, m->height};
    return resources_create_mask(painter_resources(client->painter), m->id, &mask, fault);
}

bool handle_mask_destroy(struct client *client, const struct wire_mask_destroy *m,
                         struct fault *fault)
{
    (void)fault;
    resources_remove(painter_resources(client->painter), RESOURCE_MASK, m->id);
    return true;
}
