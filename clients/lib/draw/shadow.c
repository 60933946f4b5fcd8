/* Shadows and blurs. */
#include "draw/shadow.h"

#include <stdlib.h>
#include <sys/param.h>

#include "draw/frame.h"

enum {
    REACH_SIGMAS = 4 /* no blur reaches further */
};

void rd_shadow(rd_screen *screen, int dx, int dy, double blur, rd_rgba color)
{
    if (!frame_check_range(screen, "shadow", "dx", dx, -WIRE_SIDE_MAX, WIRE_SIDE_MAX) ||
        !frame_check_range(screen, "shadow", "dy", dy, -WIRE_SIDE_MAX, WIRE_SIDE_MAX) ||
        !frame_check_range(screen, "shadow", "blur", blur, 0, 2 * WIRE_SIGMA_MAX))
        return;
    screen->state.shadow = color.a ? (struct wire_shadow){blur / 2, dx, dy, state_pack_color(color)}
                                   : (struct wire_shadow){0};
    screen->pending |= STATE_SHADOW;
}

void rd_shadow_off(rd_screen *screen)
{
    rd_shadow(screen, 0, 0, 0, (rd_rgba){0});
}

void rd_blur(rd_screen *screen, int x, int y, int width, int height, double radius)
{
    if (frame_check_range(screen, "blur", "radius", radius, 0, WIRE_SIGMA_MAX) &&
        frame_ready(screen) && frame_daemon_can(screen, "blur"))
        FRAME_COMMAND(screen, blur, radius, x, y, width, height);
}

bool shadow_group_begin_within(rd_screen *screen, struct wire_clip box)
{
    if (!screen->state.shadow.color || screen->group_depth > 0)
        return false;
    screen->group_depth = 1;
    FRAME_COMMAND(screen, group_begin, box.x, box.y, box.width, box.height);
    return true;
}

void shadow_group_begin(rd_screen *screen)
{
    const int32_t far = WIRE_COORD_MAX / 2;
    if (screen->group_depth > 0)
        screen->group_depth++;
    else
        shadow_group_begin_within(screen, (struct wire_clip){-far, -far, 2 * far, 2 * far});
}

void shadow_group_end(rd_screen *screen)
{
    if (screen->group_depth > 0 && --screen->group_depth == 0 && frame_ready(screen))
        frame_add(screen, wire_put_group_end(&screen->link.out));
}

int shadow_margin(const rd_screen *screen)
{
    const struct wire_shadow *shadow = &screen->state.shadow;
    return MAX(abs(shadow->dx), abs(shadow->dy)) + (int)ceil(REACH_SIGMAS * shadow->sigma);
}
