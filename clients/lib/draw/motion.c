/* The calls that make layers move and scroll. */
#include <math.h>

#include "draw/frame.h"

_Static_assert((int)RD_LINEAR == WIRE_EASING_LINEAR &&
                   (int)RD_EASE_IN_OUT == WIRE_EASING_EASE_IN_OUT &&
                   RD_DRAG_BOTH == (WIRE_AXIS_X | WIRE_AXIS_Y) && (int)RD_DRAG_Y == WIRE_AXIS_Y,
               "these go on the wire as they are");

static bool motion_check_layer(rd_screen *screen, const char *command, const char *name)
{
    return frame_check_name(screen, command, name) && frame_ready(screen) &&
           frame_daemon_can(screen, command);
}

static bool motion_check_timing(rd_screen *screen, const char *command, double seconds,
                                enum rd_easing easing)
{
    return frame_check_range(screen, command, "seconds", seconds, 0, WIRE_SECONDS_MAX) &&
           frame_check_range(screen, command, "easing", easing, RD_EASE, RD_EASE_IN_OUT);
}

void rd_layer_slide(rd_screen *screen, const char *name, int x, int y, double seconds,
                    enum rd_easing easing)
{
    if (motion_check_timing(screen, "layer-slide", seconds, easing) &&
        motion_check_layer(screen, "layer-slide", name))
        FRAME_COMMAND(screen, layer_slide, seconds, easing, x, y, name);
}

void rd_layer_fade(rd_screen *screen, const char *name, double opacity, double seconds,
                   enum rd_easing easing)
{
    if (frame_check_range(screen, "layer-fade", "opacity", opacity, 0, 1) &&
        motion_check_timing(screen, "layer-fade", seconds, easing) &&
        motion_check_layer(screen, "layer-fade", name))
        FRAME_COMMAND(screen, layer_fade, seconds, easing, (int32_t)lround(opacity * 255), name);
}

void rd_layer_window(rd_screen *screen, const char *name, int width, int height)
{
    if (frame_check_range(screen, "layer-window", "width", width, 1, WIRE_SIDE_MAX) &&
        frame_check_range(screen, "layer-window", "height", height, 1, WIRE_SIDE_MAX) &&
        motion_check_layer(screen, "layer-window", name))
        FRAME_COMMAND(screen, layer_window, width, height, name);
}

void rd_layer_window_off(rd_screen *screen, const char *name)
{
    if (motion_check_layer(screen, "layer-window", name))
        FRAME_COMMAND(screen, layer_window, 0, 0, name);
}

void rd_layer_scroll(rd_screen *screen, const char *name, int x, int y, double seconds,
                     enum rd_easing easing)
{
    if (motion_check_timing(screen, "layer-scroll", seconds, easing) &&
        motion_check_layer(screen, "layer-scroll", name))
        FRAME_COMMAND(screen, layer_scroll, seconds, easing, x, y, name);
}

void rd_layer_marquee(rd_screen *screen, const char *name, double dx, double dy)
{
    if (frame_check_range(screen, "layer-marquee", "dx", dx, -WIRE_SPEED_MAX, WIRE_SPEED_MAX) &&
        frame_check_range(screen, "layer-marquee", "dy", dy, -WIRE_SPEED_MAX, WIRE_SPEED_MAX) &&
        motion_check_layer(screen, "layer-marquee", name))
        FRAME_COMMAND(screen, layer_marquee, dx, dy, name);
}

void rd_layer_marquee_off(rd_screen *screen, const char *name)
{
    rd_layer_marquee(screen, name, 0, 0);
}

void rd_layer_drag(rd_screen *screen, const char *name, enum rd_drag axes)
{
    if (frame_check_range(screen, "layer-drag", "axes", axes, RD_DRAG_OFF, RD_DRAG_BOTH) &&
        motion_check_layer(screen, "layer-drag", name))
        FRAME_COMMAND(screen, layer_drag, axes, name);
}
