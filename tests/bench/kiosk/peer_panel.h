/* The memory that a peer draws on, and the panel that its frames are then copied to. */
#pragma once

#include "canvas.h"

#ifdef __cplusplus
extern "C" {
#endif

struct peer_panel {
    struct panel panel;
    uint32_t *pixels;
    ptrdiff_t stride; /* in pixels */
    uint8_t *front;
};

void peer_panel_init(struct peer_panel *peer, const struct panel *panel);
void peer_panel_finish(struct peer_panel *peer);
void peer_panel_show(const struct peer_panel *peer, struct box changed);
void peer_panel_read(const struct peer_panel *peer, uint32_t *pixels);

#ifdef __cplusplus
}
#endif
