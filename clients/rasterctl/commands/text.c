/* Script commands for fonts and text. */
#include <string.h>
#include <unistd.h>

#include "script.h"

/* The name is taken for a file if it has a slash or such a file exists, and otherwise for a font
 * family. A size of 0 keeps the current size. */
static void set_font(const struct call *call, double size)
{
    const char *name = call->args[0].text, *path = script_path(call->script, name);
    if (path)
        rd_font(call->screen, strchr(name, '/') || access(path, F_OK) == 0 ? path : name, size);
}

SCRIPT_COMMAND(do_font_and_size, "font FONT SIZE",
               "A family, perhaps with a style, or a file; the size is in pixels")
{
    /* A size of 0 is a mistake here, but rd_font refuses it only when it is given no name. */
    if (call->args[1].real == 0)
        rd_font(call->screen, NULL, 0);
    else
        set_font(call, call->args[1].real);
}

SCRIPT_COMMAND(do_font_size, "font SIZE", "Keep the font and change its size")
{
    rd_font(call->screen, NULL, call->args[0].real);
}

SCRIPT_COMMAND(do_font, "font FONT", "Change the font and keep the size")
{
    set_font(call, 0);
}

SCRIPT_COMMAND(do_align, "align left|center|right|start|end [baseline|top|middle|bottom]",
               "Where text goes from its point, or in its box")
{
    rd_align(call->screen, call->args[0].whole,
             call->count > 1 ? call->args[1].whole : RD_VALIGN_BASELINE);
}

SCRIPT_COMMAND(do_text, "text X Y TEXT", "Text, by default with its baseline starting at the point",
               .real = "X Y")
{
    rd_text(call->screen, call->args[0].real, call->args[1].real, call->args[2].text);
}

SCRIPT_COMMAND(do_text_box, "text-box X Y W H TEXT",
               "Text wrapped to a box, with an ellipsis if it does not fit")
{
    rd_text_box(call->screen, call->args[0].whole, call->args[1].whole, call->args[2].whole,
                call->args[3].whole, call->args[4].text);
}
