/* Script commands that set the drawing state. A choice of keywords, such as butt|round|square, is
 * in the order of the library's enum, so the index of the keyword is passed on as it is. */
#include "script.h"

SCRIPT_COMMAND(do_color, "color COLOR", "Paint with one colour")
{
    rd_color(call->screen, call->args[0].color);
}

/* Reads the arguments from `first` on as the stops of a gradient. Each is an offset and a colour if
 * `with_offsets`; otherwise each is a colour, and they are spread evenly. Returns the count of
 * stops, or 0 if memory runs out. */
static size_t read_stops(const struct call *call, size_t first, bool with_offsets, rd_stop **stops)
{
    const union value *args = call->args + first;
    size_t count = (call->count - first) / (with_offsets ? 2 : 1);
    *stops = script_scratch(call->script, count * sizeof **stops);
    if (!*stops)
        return 0;
    for (size_t i = 0; i < count; i++)
        (*stops)[i] = with_offsets ? (rd_stop){args[2 * i].real, args[2 * i + 1].color}
                                   : (rd_stop){(double)i / (double)(count - 1), args[i].color};
    return count;
}

static void set_linear(const struct call *call, bool with_offsets)
{
    const union value *args = call->args;
    rd_stop *stops;
    size_t count = read_stops(call, 5, with_offsets, &stops);
    if (count > 0)
        rd_gradient_linear(call->screen, args[1].real, args[2].real, args[3].real, args[4].real,
                           stops, count);
}

/* rd_gradient_radial or rd_gradient_conic. Each takes a centre and one more number. */
typedef void centred_gradient(rd_screen *, double, double, double, const rd_stop *, size_t);

static void set_centred(const struct call *call, centred_gradient *set, bool with_offsets)
{
    const union value *args = call->args;
    rd_stop *stops;
    size_t count = read_stops(call, 4, with_offsets, &stops);
    if (count > 0)
        set(call->screen, args[1].real, args[2].real, args[3].real, stops, count);
}

SCRIPT_COMMAND(do_linear, "gradient linear X0 Y0 X1 Y1 COLOR COLOR [COLOR ...]",
               "Paint with colours spread evenly along a line", .real = "X0 Y0 X1 Y1")
{
    set_linear(call, false);
}

SCRIPT_COMMAND(do_linear_stops, "gradient linear X0 Y0 X1 Y1 OFFSET COLOR [OFFSET COLOR ...]",
               "The same, with each colour at an offset from 0 to 1", .real = "X0 Y0 X1 Y1")
{
    set_linear(call, true);
}

SCRIPT_COMMAND(do_radial, "gradient radial CX CY R COLOR COLOR [COLOR ...]",
               "Paint with colours spread evenly from a centre", .real = "CX CY R")
{
    set_centred(call, rd_gradient_radial, false);
}

SCRIPT_COMMAND(do_radial_stops, "gradient radial CX CY R OFFSET COLOR [OFFSET COLOR ...]",
               "The same, with each colour at an offset from 0 to 1", .real = "CX CY R")
{
    set_centred(call, rd_gradient_radial, true);
}

SCRIPT_COMMAND(do_conic, "gradient conic CX CY DEG COLOR COLOR [COLOR ...]",
               "Paint with colours spread clockwise round a centre; DEG 0 is 3 o'clock",
               .real = "CX CY")
{
    set_centred(call, rd_gradient_conic, false);
}

SCRIPT_COMMAND(do_conic_stops, "gradient conic CX CY DEG OFFSET COLOR [OFFSET COLOR ...]",
               "The same, with each colour at an offset from 0 to 1", .real = "CX CY")
{
    set_centred(call, rd_gradient_conic, true);
}

SCRIPT_COMMAND(
    do_shadow, "shadow DX DY BLUR COLOR", "Put a shadow under shapes, text and images",
    .real = "BLUR",
    .details =
        "The numbers are those of CSS's `box-shadow` with no spread, in pixels of the layer.")
{
    rd_shadow(call->screen, call->args[0].whole, call->args[1].whole, call->args[2].real,
              call->args[3].color);
}

SCRIPT_COMMAND(do_shadow_off, "shadow off", "Draw with no shadow")
{
    rd_shadow_off(call->screen);
}

SCRIPT_COMMAND(
    do_clip, "clip X Y W H",
    "Draw only inside that box of the layer, in place of the last clip. To nest, use clip-rect")
{
    rd_clip(call->screen, call->args[0].whole, call->args[1].whole, call->args[2].whole,
            call->args[3].whole);
}

SCRIPT_COMMAND(do_clip_off, "clip off", "Lift every clip, and draw anywhere")
{
    rd_clip_off(call->screen);
}

SCRIPT_COMMAND(do_clip_rect, "clip-rect X Y W H [RADIUS]",
               "Narrow the clip to a box, perhaps with round corners",
               .details = "Unlike `clip`, it follows the transform, has smooth edges, and stays "
                          "inside the clips before it. `restore` or `clip off` lifts it.")
{
    rd_clip_rect(call->screen, call->args[0].whole, call->args[1].whole, call->args[2].whole,
                 call->args[3].whole, call->count > 4 ? call->args[4].whole : 0);
}

SCRIPT_COMMAND(do_clip_path, "clip-path DATA",
               "Narrow the clip to the inside of SVG path data, in quotes")
{
    rd_clip_path(call->screen, call->args[0].text);
}

SCRIPT_COMMAND(do_fill_rule, "fill-rule even-odd|non-zero",
               "What is inside a polygon or path that crosses itself")
{
    rd_fill_rule(call->screen, call->args[0].whole);
}

SCRIPT_COMMAND(do_antialias, "antialias on|off", "Smooth edges")
{
    rd_antialias(call->screen, call->args[0].whole == 0);
}

SCRIPT_COMMAND(do_width, "width N", "The width of outlines", .real = "N")
{
    rd_width(call->screen, call->args[0].real);
}

SCRIPT_COMMAND(do_cap, "cap butt|round|square", "The ends of wide lines")
{
    rd_cap(call->screen, call->args[0].whole);
}

SCRIPT_COMMAND(do_join, "join miter|round|bevel", "The corners of wide lines")
{
    rd_join(call->screen, call->args[0].whole);
}

SCRIPT_COMMAND(do_miter_limit, "miter-limit N", "Bevel a corner that would be longer than N widths",
               .real = "N")
{
    rd_miter_limit(call->screen, call->args[0].real);
}

static void set_dash(const struct call *call, size_t first, double offset)
{
    double *lengths = script_scratch(call->script, call->count * sizeof *lengths);
    if (!lengths)
        return;
    for (size_t i = first; i < call->count; i++)
        lengths[i - first] = call->args[i].real;
    rd_dash(call->screen, lengths, call->count - first, offset);
}

SCRIPT_COMMAND(do_dash, "dash LENGTH [LENGTH ...]", "Dash outlines: lengths on and off, in turn")
{
    set_dash(call, 0, 0);
}

SCRIPT_COMMAND(do_dash_offset, "dash offset DISTANCE LENGTH [LENGTH ...]",
               "The same, starting that far into the pattern", .real = "DISTANCE")
{
    set_dash(call, 2, call->args[1].real);
}

SCRIPT_COMMAND(do_dash_off, "dash off", "Solid outlines")
{
    rd_dash(call->screen, NULL, 0, 0);
}

SCRIPT_COMMAND(do_translate, "translate DX DY", "Move what is drawn next", .real = "DX DY")
{
    rd_translate(call->screen, call->args[0].real, call->args[1].real);
}

SCRIPT_COMMAND(do_scale, "scale SX [SY]", "Scale it about the origin", .real = "SX SY")
{
    rd_scale(call->screen, call->args[0].real, call->args[call->count - 1].real);
}

SCRIPT_COMMAND(do_rotate, "rotate DEG", "Turn it clockwise about the origin")
{
    rd_rotate(call->screen, call->args[0].real);
}

SCRIPT_COMMAND(do_transform, "transform XX YX XY YY X0 Y0",
               "Apply a matrix, as SVG's matrix() does", .real = "XX YX XY YY X0 Y0")
{
    rd_transform(call->screen, call->args[0].real, call->args[1].real, call->args[2].real,
                 call->args[3].real, call->args[4].real, call->args[5].real);
}

SCRIPT_COMMAND(do_save, "save", "Push all of the state")
{
    rd_save(call->screen);
}

SCRIPT_COMMAND(do_restore, "restore", "Pop it")
{
    rd_restore(call->screen);
}

SCRIPT_COMMAND(do_tag_off, "tag off", "Draw with no tag")
{
    rd_tag(call->screen, NULL);
}

SCRIPT_COMMAND(do_tag, "tag NAME", "Touches on what is drawn next report this name")
{
    rd_tag(call->screen, call->args[0].text);
}
