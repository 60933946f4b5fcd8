/* Script commands for fonts and text. */
#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "script.h"

/* Whether a file has that path, or has it up to the colon in "FILE:STYLE". */
static bool font_file_exists(const char *path, const char *name)
{
    const char *colon = strchr(name, '.') && strchr(name, ':') ? strrchr(path, ':') : NULL;
    if (access(path, F_OK) == 0)
        return true;
    char file[PATH_MAX];
    if (!colon || (size_t)(colon - path) >= sizeof file)
        return false;
    *(char *)mempcpy(file, path, (size_t)(colon - path)) = '\0';
    return access(file, F_OK) == 0;
}

/* The name is taken for a file if it has a slash or such a file exists, and otherwise for a font
 * family. A size of 0 keeps the current size. */
static void set_font(const struct call *call, double size)
{
    const char *name = call->args[0].text, *path = script_path(call->script, name);
    if (path)
        rd_font(call->screen, strchr(name, '/') || font_file_exists(path, name) ? path : name,
                size);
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

SCRIPT_COMMAND(do_font_features_off, "font-features off", "Go back to the font's usual features")
{
    rd_font_features(call->screen, NULL);
}

SCRIPT_COMMAND(do_font_features, "font-features LIST",
               "OpenType features, such as tnum or \"smcp, -liga, salt=2\"", .text = "LIST")
{
    rd_font_features(call->screen, call->args[0].text);
}

SCRIPT_COMMAND(do_font_axes_off, "font-axes off", "Go back to the axes of the style that was named")
{
    rd_font_axes(call->screen, NULL);
}

SCRIPT_COMMAND(do_font_axes, "font-axes LIST",
               "The axes of a variable font, such as wght=650 or \"wght=300, wdth=80\"",
               .text = "LIST")
{
    rd_font_axes(call->screen, call->args[0].text);
}

SCRIPT_COMMAND(do_text_language_off, "text-language off", "Go back to the locale's language")
{
    rd_text_language(call->screen, NULL);
}

SCRIPT_COMMAND(do_text_language, "text-language LANGUAGE",
               "A tag such as sr or zh-Hant, which chooses letter forms and fallback fonts",
               .text = "LANGUAGE")
{
    rd_text_language(call->screen, call->args[0].text);
}

SCRIPT_COMMAND(do_text_rendering, "text-rendering smooth|hinted|crisp",
               "Whether text is fitted to the pixel grid; crisp text also has no greys")
{
    rd_text_rendering(call->screen, call->args[0].whole);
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

SCRIPT_COMMAND(do_spans_begin, "spans-begin",
               "Start a text in several fonts and colours, with an empty list of spans")
{
    rd_spans_begin(call->screen);
}

SCRIPT_COMMAND(do_span, "span TEXT", "Add text to the list, in the current font and colour",
               .details = "Nothing is put between spans, so quote a space: `span \"Gate \"`.")
{
    rd_span(call->screen, call->args[0].text);
}

SCRIPT_COMMAND(do_spans_box, "spans-box X Y W H", "Draw the list as one text, as text-box does")
{
    rd_spans_box(call->screen, call->args[0].whole, call->args[1].whole, call->args[2].whole,
                 call->args[3].whole);
}
