/* The calls that make and change layers. */
#include <math.h>

#include "draw/frame.h"

static void layers_select(rd_screen *screen, const char *name)
{
    memcpy(screen->state.layer, name, strlen(name) + 1);
    screen->pending |= STATE_LAYER;
}

void rd_layer(rd_screen *screen, const char *name, int x, int y, int width, int height)
{
    if (!frame_check_name(screen, "layer", name))
        return;
    if (x == 0 && y == 0 && width == 0 && height == 0)
        FRAME_COMMAND(screen, layer_ensure, name);
    else if (frame_check_range(screen, "layer", "width", width, 1, WIRE_SIDE_MAX) &&
             frame_check_range(screen, "layer", "height", height, 1, WIRE_SIDE_MAX))
        FRAME_COMMAND(screen, layer_create, x, y, width, height, name);
    else
        return;
    layers_select(screen, name);
}

void rd_layer_use(rd_screen *screen, const char *name)
{
    if (frame_check_name(screen, "layer", name))
        layers_select(screen, name);
}

void rd_layer_move(rd_screen *screen, const char *name, int x, int y)
{
    if (frame_check_name(screen, "layer-move", name))
        FRAME_COMMAND(screen, layer_move, x, y, name);
}

void rd_layer_z(rd_screen *screen, const char *name, int z)
{
    if (frame_check_name(screen, "layer-z", name))
        FRAME_COMMAND(screen, layer_z, z, name);
}

void rd_layer_opacity(rd_screen *screen, const char *name, double opacity)
{
    if (frame_check_name(screen, "layer-opacity", name) &&
        frame_check_range(screen, "layer-opacity", "opacity", opacity, 0, 1))
        FRAME_COMMAND(screen, layer_opacity, (int32_t)lround(opacity * 255), name);
}

void rd_layer_show(rd_screen *screen, const char *name)
{
    if (frame_check_name(screen, "layer-show", name))
        FRAME_COMMAND(screen, layer_visible, true, name);
}

void rd_layer_hide(rd_screen *screen, const char *name)
{
    if (frame_check_name(screen, "layer-hide", name))
        FRAME_COMMAND(screen, layer_visible, false, name);
}

void rd_layer_keep(rd_screen *screen, const char *name, bool keep)
{
    if (frame_check_name(screen, "layer-keep", name))
        FRAME_COMMAND(screen, layer_keep, keep, name);
}

void rd_layer_remove(rd_screen *screen, const char *name)
{
    if (!frame_check_name(screen, "layer-remove", name))
        return;
    FRAME_COMMAND(screen, layer_remove, name);
    if (strcmp(screen->state.layer, name) == 0)
        layers_select(screen, "base");
}
