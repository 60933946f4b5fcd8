/* Script commands that create, select and change layers. */
#include "script.h"

SCRIPT_COMMAND(do_layer, "layer NAME [X Y W H]",
               "Draw on a layer. A new one is clear, and with no box it covers the screen")
{
    const char *name = call->args[0].text;
    bool existed = script_has_layer(call->script, name);
    if (call->count > 1)
        rd_layer(call->screen, name, call->args[1].whole, call->args[2].whole, call->args[3].whole,
                 call->args[4].whole);
    else if (existed) /* unlike layer-use, this keeps the layer alive if its creator exits */
        rd_layer(call->screen, name, 0, 0, 0, 0);
    else
        rd_layer(call->screen, name, 0, 0, rd_screen_width(call->screen),
                 rd_screen_height(call->screen));
    if (!existed) {
        rd_layer_keep(call->screen, name, true);
        script_remember_layer(call->script, name, true);
    }
}

SCRIPT_COMMAND(do_layer_use, "layer-use NAME", "Draw on a layer that must be there already")
{
    if (script_has_layer(call->script, call->args[0].text)) {
        rd_layer_use(call->screen, call->args[0].text);
    } else if (!call->script->failed) {
        script_fail(call->script, "layer-use: there is no layer ");
        problem_append_word(&call->script->problem, call->args[0].text);
    }
}

SCRIPT_COMMAND(do_layer_move, "layer-move NAME X Y", "Move a layer, with no redrawing")
{
    rd_layer_move(call->screen, call->args[0].text, call->args[1].whole, call->args[2].whole);
}

SCRIPT_COMMAND(do_layer_z, "layer-z NAME Z", "Higher layers cover lower ones")
{
    rd_layer_z(call->screen, call->args[0].text, call->args[1].whole);
}

SCRIPT_COMMAND(do_layer_opacity, "layer-opacity NAME OPACITY", "Fade a layer, from 0 to 1")
{
    rd_layer_opacity(call->screen, call->args[0].text, call->args[1].real);
}

SCRIPT_COMMAND(do_layer_show, "layer-show NAME", "Show a hidden layer")
{
    rd_layer_show(call->screen, call->args[0].text);
}

SCRIPT_COMMAND(do_layer_hide, "layer-hide NAME", "Hide a layer, and keep its pixels")
{
    rd_layer_hide(call->screen, call->args[0].text);
}

SCRIPT_COMMAND(do_layer_keep, "layer-keep NAME [on|off]",
               "Whether a layer outlives rasterctl, as it does by default")
{
    rd_layer_keep(call->screen, call->args[0].text, call->count == 1 || call->args[1].whole == 0);
}

SCRIPT_COMMAND(do_layer_remove, "layer-remove NAME", "Remove a layer")
{
    rd_layer_remove(call->screen, call->args[0].text);
    script_remember_layer(call->script, call->args[0].text, false);
}
