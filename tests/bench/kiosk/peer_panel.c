#include "peer_panel.h"

#include <stdlib.h>
#include <string.h>

#include "base/plane.h"
#include "display/convert/convert.h"
#include "trial.h"

static struct conversion conversion_for(const struct panel *panel)
{
    bool sideways = convert_is_sideways(panel->rotate);
    struct conversion conversion = {
        .format = format_named(panel->format),
        .width = sideways ? panel->height : panel->width,
        .height = sideways ? panel->width : panel->height,
        .rotate = panel->rotate,
    };
    conversion.pitch = (size_t)plane_stride(conversion.width) * conversion.format->bytes;
    struct fault fault;
    trial_require(simd_choose(NULL, &conversion.simd, &fault), "no SIMD tier");
    return conversion;
}

static void *allocate(size_t bytes)
{
    void *memory = aligned_alloc(64, (bytes + 63) / 64 * 64);
    trial_require(memory != NULL, "out of memory");
    return memset(memory, 0, bytes);
}

void peer_panel_init(struct peer_panel *peer, const struct panel *panel)
{
    struct conversion conversion = conversion_for(panel);
    peer->panel = *panel;
    peer->stride = plane_stride(panel->width);
    peer->pixels = allocate(peer->stride * panel->height * sizeof *peer->pixels);
    peer->front = allocate(conversion.pitch * conversion.height);
}

void peer_panel_finish(struct peer_panel *peer)
{
    free(peer->pixels);
    free(peer->front);
}

/* Neither peer can rotate and pack pixels as quickly as rasterd, so they get its code for that. */
void peer_panel_show(const struct peer_panel *peer, struct box changed)
{
    struct conversion conversion = conversion_for(&peer->panel);
    const uint32_t *from = peer->pixels + changed.y0 * peer->stride + changed.x0;
    if (conversion.rotate || conversion.format->bytes != 4) {
        convert_box(&conversion, peer->front, changed, from, peer->stride);
        return;
    }
    for (int32_t y = changed.y0; y < changed.y1; y++, from += peer->stride)
        memcpy(peer->front + y * conversion.pitch + changed.x0 * sizeof *from, from,
               (changed.x1 - changed.x0) * sizeof *from);
}

void peer_panel_read(const struct peer_panel *peer, uint32_t *pixels)
{
    struct conversion conversion = conversion_for(&peer->panel);
    convert_read(&conversion, peer->front, box_at(0, 0, peer->panel.width, peer->panel.height),
                 pixels);
}
