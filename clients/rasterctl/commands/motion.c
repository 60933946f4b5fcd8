/* Script commands that make layers move and scroll. Their keywords are in the order of the enums.
 */
#include "script.h"

static enum rd_easing easing_at(const struct call *call, size_t index)
{
    return call->count > index ? (enum rd_easing)call->args[index].whole : RD_EASE;
}

SCRIPT_COMMAND(do_layer_slide,
               "layer-slide NAME X Y SECONDS [ease|linear|ease-in|ease-out|ease-in-out]",
               "Move a layer there over a time",
               .details = "The easings are those of CSS, and the default is `ease`. Like every "
                          "motion, it starts when the frame is shown and then runs in the daemon.")
{
    const union value *args = call->args;
    rd_layer_slide(call->screen, args[0].text, args[1].whole, args[2].whole, args[3].real,
                   easing_at(call, 4));
}

SCRIPT_COMMAND(do_layer_fade,
               "layer-fade NAME OPACITY SECONDS [ease|linear|ease-in|ease-out|ease-in-out]",
               "Bring a layer to that opacity over a time")
{
    const union value *args = call->args;
    rd_layer_fade(call->screen, args[0].text, args[1].real, args[2].real, easing_at(call, 3));
}

SCRIPT_COMMAND(do_layer_window, "layer-window NAME W H",
               "Show only that much of a layer, at the layer's place")
{
    rd_layer_window(call->screen, call->args[0].text, call->args[1].whole, call->args[2].whole);
}

SCRIPT_COMMAND(do_layer_window_off, "layer-window NAME off", "Show all of a layer")
{
    rd_layer_window_off(call->screen, call->args[0].text);
}

SCRIPT_COMMAND(do_layer_scroll,
               "layer-scroll NAME X Y [SECONDS] [ease|linear|ease-in|ease-out|ease-in-out]",
               "Bring that point of a layer to its window's top left",
               .details = "It stops at the layer's edges. With no time it is there at once.")
{
    const union value *args = call->args;
    rd_layer_scroll(call->screen, args[0].text, args[1].whole, args[2].whole,
                    call->count > 3 ? args[3].real : 0, easing_at(call, 4));
}

SCRIPT_COMMAND(do_layer_marquee, "layer-marquee NAME DX DY",
               "Scroll by that many pixels a second, wrapping at the layer's edges",
               .real = "DX DY")
{
    rd_layer_marquee(call->screen, call->args[0].text, call->args[1].real, call->args[2].real);
}

SCRIPT_COMMAND(do_layer_marquee_off, "layer-marquee NAME off", "Stop a marquee where it is")
{
    rd_layer_marquee_off(call->screen, call->args[0].text);
}

SCRIPT_COMMAND(do_layer_drag, "layer-drag NAME off|x|y|both",
               "Let a finger scroll a layer in its window, with a fling")
{
    rd_layer_drag(call->screen, call->args[0].text, (enum rd_drag)call->args[1].whole);
}

SCRIPT_COMMAND(do_settle, "settle",
               "Commit, and wait until this script's slides, fades and scrolls have ended",
               .outside_frame = true)
{
    struct script *script = call->script;
    if (script->needs_commit)
        script_commit(script);
    if (!script->failed && !script->skip_sleep && rd_settle(call->screen) < 0)
        script_fail(script, rd_error(call->screen));
}
