/* Every script command: the call that it makes, and at the end the table. */
#include <string.h>
#include <unistd.h>

#include "script.h"

/* Frames */

static void do_commit(const struct call *c)
{
    script_commit(c->script);
}

static void do_discard(const struct call *c)
{
    script_discard(c->script);
}

static void do_sleep(const struct call *c)
{
    if (c->v[0].real < 0)
        script_fail(c->script, "sleep: SECONDS must not be negative");
    else if (!c->script->skip_sleep && rd_sleep(c->screen, c->v[0].real) < 0)
        script_fail(c->script, rd_error(c->screen));
}

/* Shapes */

static void do_clear(const struct call *c)
{
    rd_clear(c->screen, c->count ? c->v[0].color : rd_rgb_alpha(0, 0));
}

static void with_points(const struct call *c, void (*draw)(rd_screen *, const rd_point *, size_t))
{
    size_t count = c->count / 2;
    rd_point *points = script_scratch(c->script, count * sizeof *points);
    if (!points)
        return;
    for (size_t i = 0; i < count; i++)
        points[i] = (rd_point){c->v[2 * i].whole, c->v[2 * i + 1].whole};
    draw(c->screen, points, count);
}

static void do_pixel(const struct call *c)
{
    with_points(c, rd_pixels);
}

static void do_polyline(const struct call *c)
{
    with_points(c, rd_polyline);
}

static void do_polygon(const struct call *c)
{
    with_points(c, rd_polygon);
}

static void do_fill_polygon(const struct call *c)
{
    with_points(c, rd_fill_polygon);
}

static void do_line(const struct call *c)
{
    if (c->count == 4)
        rd_line(c->screen, c->v[0].whole, c->v[1].whole, c->v[2].whole, c->v[3].whole);
    else
        rd_shaded_line(c->screen, c->v[0].whole, c->v[1].whole, c->v[2].whole, c->v[3].whole,
                       c->v[4].color, c->v[5].color);
}

static void with_corners(const struct call *c,
                         void (*plain)(rd_screen *, int, int, int, int, int, int),
                         void (*shaded)(rd_screen *, const rd_point *, const rd_rgba *))
{
    const union value *v = c->v;
    rd_point at[] = {{v[0].whole, v[1].whole}, {v[2].whole, v[3].whole}, {v[4].whole, v[5].whole}};
    if (c->count == 6)
        plain(c->screen, at[0].x, at[0].y, at[1].x, at[1].y, at[2].x, at[2].y);
    else
        shaded(c->screen, at, (rd_rgba[]){v[6].color, v[7].color, v[8].color});
}

static void do_triangle(const struct call *c)
{
    with_corners(c, rd_triangle, rd_shaded_triangle);
}

static void do_fill_triangle(const struct call *c)
{
    with_corners(c, rd_fill_triangle, rd_fill_shaded_triangle);
}

static void do_rect(const struct call *c)
{
    rd_rounded_rect(c->screen, c->v[0].whole, c->v[1].whole, c->v[2].whole, c->v[3].whole,
                    c->count > 4 ? c->v[4].whole : 0);
}

static void do_fill_rect(const struct call *c)
{
    rd_fill_rounded_rect(c->screen, c->v[0].whole, c->v[1].whole, c->v[2].whole, c->v[3].whole,
                         c->count > 4 ? c->v[4].whole : 0);
}

static void do_circle(const struct call *c)
{
    rd_circle(c->screen, c->v[0].whole, c->v[1].whole, c->v[2].whole);
}

static void do_fill_circle(const struct call *c)
{
    rd_fill_circle(c->screen, c->v[0].whole, c->v[1].whole, c->v[2].whole);
}

static void do_ellipse(const struct call *c)
{
    rd_ellipse(c->screen, c->v[0].whole, c->v[1].whole, c->v[2].whole, c->v[3].whole);
}

static void do_fill_ellipse(const struct call *c)
{
    rd_fill_ellipse(c->screen, c->v[0].whole, c->v[1].whole, c->v[2].whole, c->v[3].whole);
}

static void do_arc(const struct call *c)
{
    rd_arc(c->screen, c->v[0].whole, c->v[1].whole, c->v[2].whole, c->v[3].real, c->v[4].real);
}

static void do_fill_arc(const struct call *c)
{
    rd_fill_arc(c->screen, c->v[0].whole, c->v[1].whole, c->v[2].whole, c->v[3].real, c->v[4].real);
}

static void do_path(const struct call *c)
{
    rd_path(c->screen, c->v[0].text);
}

static void do_fill_path(const struct call *c)
{
    rd_fill_path(c->screen, c->v[0].text);
}

static void do_flood(const struct call *c)
{
    rd_flood(c->screen, c->v[0].whole, c->v[1].whole, c->count > 2 && c->v[2].whole ? 8 : 4);
}

static void do_boundary_fill(const struct call *c)
{
    rd_boundary_fill(c->screen, c->v[0].whole, c->v[1].whole, c->v[2].color,
                     c->count > 3 && c->v[3].whole ? 8 : 4);
}

static void do_copy(const struct call *c)
{
    rd_copy(c->screen, c->v[0].whole, c->v[1].whole, c->v[2].whole, c->v[3].whole, c->v[4].whole,
            c->v[5].whole);
}

/* State. The table lists keywords in the order of their enums. */

static void do_color(const struct call *c)
{
    rd_color(c->screen, c->v[0].color);
}

/* The values from `first` on are colours, each after its offset if `placed`. */
static void with_stops(const struct call *c, size_t first, bool placed)
{
    const union value *v = c->v;
    size_t count = (c->count - first) / (placed ? 2 : 1);
    rd_stop *stops = script_scratch(c->script, count * sizeof *stops);
    if (!stops)
        return;
    for (size_t i = 0; i < count; i++)
        stops[i] = placed ? (rd_stop){v[first + 2 * i].real, v[first + 2 * i + 1].color}
                          : (rd_stop){(double)i / (double)(count - 1), v[first + i].color};
    if (first == 5)
        rd_gradient_linear(c->screen, v[1].real, v[2].real, v[3].real, v[4].real, stops, count);
    else
        rd_gradient_radial(c->screen, v[1].real, v[2].real, v[3].real, stops, count);
}

static void do_linear(const struct call *c)
{
    with_stops(c, 5, false);
}

static void do_linear_stops(const struct call *c)
{
    with_stops(c, 5, true);
}

static void do_radial(const struct call *c)
{
    with_stops(c, 4, false);
}

static void do_radial_stops(const struct call *c)
{
    with_stops(c, 4, true);
}

static void do_clip(const struct call *c)
{
    rd_clip(c->screen, c->v[0].whole, c->v[1].whole, c->v[2].whole, c->v[3].whole);
}

static void do_clip_off(const struct call *c)
{
    rd_clip_off(c->screen);
}

static void do_fill_rule(const struct call *c)
{
    rd_fill_rule(c->screen, c->v[0].whole);
}

static void do_antialias(const struct call *c)
{
    rd_antialias(c->screen, c->v[0].whole == 0);
}

static void do_width(const struct call *c)
{
    rd_width(c->screen, c->v[0].real);
}

static void do_cap(const struct call *c)
{
    rd_cap(c->screen, c->v[0].whole);
}

static void do_join(const struct call *c)
{
    rd_join(c->screen, c->v[0].whole);
}

static void do_miter_limit(const struct call *c)
{
    rd_miter_limit(c->screen, c->v[0].real);
}

static void with_lengths(const struct call *c, size_t first, double offset)
{
    double *lengths = script_scratch(c->script, c->count * sizeof *lengths);
    if (!lengths)
        return;
    for (size_t i = first; i < c->count; i++)
        lengths[i - first] = c->v[i].real;
    rd_dash(c->screen, lengths, c->count - first, offset);
}

static void do_dash(const struct call *c)
{
    with_lengths(c, 0, 0);
}

static void do_dash_offset(const struct call *c)
{
    with_lengths(c, 2, c->v[1].real);
}

static void do_dash_off(const struct call *c)
{
    rd_dash(c->screen, NULL, 0, 0);
}

static void do_translate(const struct call *c)
{
    rd_translate(c->screen, c->v[0].real, c->v[1].real);
}

static void do_scale(const struct call *c)
{
    rd_scale(c->screen, c->v[0].real, c->v[c->count - 1].real);
}

static void do_rotate(const struct call *c)
{
    rd_rotate(c->screen, c->v[0].real);
}

static void do_transform(const struct call *c)
{
    rd_transform(c->screen, c->v[0].real, c->v[1].real, c->v[2].real, c->v[3].real, c->v[4].real,
                 c->v[5].real);
}

static void do_save(const struct call *c)
{
    rd_save(c->screen);
}

static void do_restore(const struct call *c)
{
    rd_restore(c->screen);
}

static void do_tag(const struct call *c)
{
    rd_tag(c->screen, c->v[0].text);
}

static void do_tag_off(const struct call *c)
{
    rd_tag(c->screen, NULL);
}

/* Text and images */

static void do_font(const struct call *c)
{
    const char *name = c->v[0].text, *path = script_path(c->script, name);
    double size = c->count > 1 ? c->v[1].real : 0;
    /* With a name, a size of 0 would keep the old one. Without, it is refused as it should be. */
    if (c->count > 1 && size == 0)
        rd_font(c->screen, NULL, 0);
    else if (path)
        rd_font(c->screen, strchr(name, '/') || access(path, F_OK) == 0 ? path : name, size);
}

static void do_font_size(const struct call *c)
{
    rd_font(c->screen, NULL, c->v[0].real);
}

static void do_align(const struct call *c)
{
    rd_align(c->screen, c->v[0].whole, c->count > 1 ? c->v[1].whole : RD_VALIGN_BASELINE);
}

static void do_text(const struct call *c)
{
    rd_text(c->screen, c->v[0].real, c->v[1].real, c->v[2].text);
}

static void do_text_box(const struct call *c)
{
    rd_text_box(c->screen, c->v[0].whole, c->v[1].whole, c->v[2].whole, c->v[3].whole,
                c->v[4].text);
}

static void do_image(const struct call *c)
{
    const char *path = script_path(c->script, c->v[2].text);
    bool sized = c->count > 3;
    if (path)
        rd_image(c->screen, c->v[0].whole, c->v[1].whole, path, sized ? c->v[3].whole : 0,
                 sized ? c->v[4].whole : 0);
}

static void do_image_crop(const struct call *c)
{
    const char *path = script_path(c->script, c->v[2].text);
    if (!path)
        return;
    const union value *crop = &c->v[c->count - 4];
    bool sized = c->count > 8;
    rd_image_part(c->screen, c->v[0].whole, c->v[1].whole, path, sized ? c->v[3].whole : 0,
                  sized ? c->v[4].whole : 0, crop[0].whole, crop[1].whole, crop[2].whole,
                  crop[3].whole);
}

static void do_image_filter(const struct call *c)
{
    rd_image_filter(c->screen, c->v[0].whole);
}

static void do_image_opacity(const struct call *c)
{
    rd_image_opacity(c->screen, c->v[0].real);
}

/* Layers */

static void do_layer(const struct call *c)
{
    const char *name = c->v[0].text;
    bool existed = script_has_layer(c->script, name);
    if (c->count > 1)
        rd_layer(c->screen, name, c->v[1].whole, c->v[2].whole, c->v[3].whole, c->v[4].whole);
    else if (existed)
        rd_layer_use(c->screen, name);
    else
        rd_layer(c->screen, name, 0, 0, rd_screen_width(c->screen), rd_screen_height(c->screen));
    if (!existed) {
        rd_layer_keep(c->screen, name, true);
        script_note_layer(c->script, name, true);
    }
}

static void do_layer_use(const struct call *c)
{
    if (script_has_layer(c->script, c->v[0].text)) {
        rd_layer_use(c->screen, c->v[0].text);
    } else if (!c->script->failed) {
        script_fail(c->script, "layer-use: there is no layer ");
        problem_append_word(&c->script->problem, c->v[0].text);
    }
}

static void do_layer_move(const struct call *c)
{
    rd_layer_move(c->screen, c->v[0].text, c->v[1].whole, c->v[2].whole);
}

static void do_layer_z(const struct call *c)
{
    rd_layer_z(c->screen, c->v[0].text, c->v[1].whole);
}

static void do_layer_opacity(const struct call *c)
{
    rd_layer_opacity(c->screen, c->v[0].text, c->v[1].real);
}

static void do_layer_show(const struct call *c)
{
    rd_layer_show(c->screen, c->v[0].text);
}

static void do_layer_hide(const struct call *c)
{
    rd_layer_hide(c->screen, c->v[0].text);
}

static void do_layer_keep(const struct call *c)
{
    rd_layer_keep(c->screen, c->v[0].text, c->count == 1 || c->v[1].whole == 0);
}

static void do_layer_remove(const struct call *c)
{
    rd_layer_remove(c->screen, c->v[0].text);
    script_note_layer(c->script, c->v[0].text, false);
}

const struct command script_commands[] = {
    {"", .help = "Frames"},
    {"commit", "", "Show the frame so far, whole. The end of a script does so too",
     .draw = do_commit},
    {"discard", "", "Drop the frame so far. The state stays as it is", .draw = do_discard},
    {"sleep", "SECONDS", "Wait. It does not commit", .draw = do_sleep},
    {"", .help = "Shapes"},
    {"clear", "[COLOR]", "Replace every pixel inside the clip, by default with transparency",
     .draw = do_clear},
    {"pixel", "X Y [X Y ...]", "Single pixels", .draw = do_pixel},
    {"line", "X0 Y0 X1 Y1 [COLOR0 COLOR1]",
     "A line with both its ends, perhaps from one colour to another", .draw = do_line},
    {"polyline", "X Y X Y [X Y ...]", "Lines from point to point", .draw = do_polyline},
    {"triangle", "X0 Y0 X1 Y1 X2 Y2 [COLOR0 COLOR1 COLOR2]",
     "A triangle, perhaps with a colour at each corner", .draw = do_triangle},
    {"fill-triangle", "X0 Y0 X1 Y1 X2 Y2 [COLOR0 COLOR1 COLOR2]", "The same, filled",
     .draw = do_fill_triangle},
    {"rect", "X Y W H [RADIUS]", "A rectangle, perhaps with round corners", .draw = do_rect},
    {"fill-rect", "X Y W H [RADIUS]", "The same, filled", .draw = do_fill_rect},
    {"circle", "CX CY R", "A circle", .draw = do_circle},
    {"fill-circle", "CX CY R", "The same, filled", .draw = do_fill_circle},
    {"ellipse", "CX CY RX RY", "An ellipse", .draw = do_ellipse},
    {"fill-ellipse", "CX CY RX RY", "The same, filled", .draw = do_fill_ellipse},
    {"polygon", "X Y X Y X Y [X Y ...]", "A closed outline", .draw = do_polygon},
    {"fill-polygon", "X Y X Y X Y [X Y ...]", "The same, filled", .draw = do_fill_polygon},
    {"arc", "CX CY R DEG0 DEG1", "Part of a circle. Degrees run clockwise from 3 o'clock",
     .draw = do_arc},
    {"fill-arc", "CX CY R DEG0 DEG1", "A slice of pie", .draw = do_fill_arc},
    {"path", "DATA", "The outline of SVG path data, in quotes", .draw = do_path},
    {"fill-path", "DATA", "The inside of SVG path data, in quotes", .draw = do_fill_path},
    {"flood", "X Y [4|8]",
     "Paint the connected area of that pixel's colour; 8 also goes diagonally", .draw = do_flood},
    {"boundary-fill", "X Y COLOR [4|8]", "Paint outwards from a pixel, up to that colour",
     .draw = do_boundary_fill},
    {"copy", "X Y W H TO_X TO_Y", "Copy a box of the layer; the two places may overlap",
     .draw = do_copy},
    {"", .help = "State"},
    {"color", "COLOR", "Paint with one colour", .draw = do_color},
    {"gradient", "linear X0 Y0 X1 Y1 COLOR COLOR [COLOR ...]",
     "Paint with colours spread evenly along a line", .draw = do_linear, .fractions = true},
    {"gradient", "linear X0 Y0 X1 Y1 OFFSET COLOR [OFFSET COLOR ...]",
     "The same, with each colour at an offset from 0 to 1", .draw = do_linear_stops,
     .fractions = true},
    {"gradient", "radial CX CY R COLOR COLOR [COLOR ...]",
     "Paint with colours spread evenly from a centre", .draw = do_radial, .fractions = true},
    {"gradient", "radial CX CY R OFFSET COLOR [OFFSET COLOR ...]",
     "The same, with each colour at an offset from 0 to 1", .draw = do_radial_stops,
     .fractions = true},
    {"clip", "X Y W H", "Draw only inside that box of the layer", .draw = do_clip},
    {"clip", "off", "Draw anywhere", .draw = do_clip_off},
    {"fill-rule", "even-odd|non-zero", "What is inside a polygon or path that crosses itself",
     .draw = do_fill_rule},
    {"antialias", "on|off", "Smooth edges", .draw = do_antialias},
    {"width", "N", "The width of outlines", .draw = do_width, .fractions = true},
    {"cap", "butt|round|square", "The ends of wide lines", .draw = do_cap},
    {"join", "miter|round|bevel", "The corners of wide lines", .draw = do_join},
    {"miter-limit", "N", "Bevel a corner that would be longer than N widths",
     .draw = do_miter_limit, .fractions = true},
    {"dash", "LENGTH [LENGTH ...]", "Dash outlines: lengths on and off, in turn", .draw = do_dash},
    {"dash", "offset OFFSET LENGTH [LENGTH ...]", "The same, starting that far into the pattern",
     .draw = do_dash_offset},
    {"dash", "off", "Solid outlines", .draw = do_dash_off},
    {"translate", "DX DY", "Move what is drawn next", .draw = do_translate, .fractions = true},
    {"scale", "SX [SY]", "Scale it about the origin", .draw = do_scale, .fractions = true},
    {"rotate", "DEG", "Turn it clockwise about the origin", .draw = do_rotate},
    {"transform", "XX YX XY YY X0 Y0", "Apply a matrix, as SVG's matrix() does",
     .draw = do_transform, .fractions = true},
    {"save", "", "Push all of the state", .draw = do_save},
    {"restore", "", "Pop it", .draw = do_restore},
    {"tag", "off", "Draw with no tag", .draw = do_tag_off},
    {"tag", "NAME", "Touches on what is drawn next report this name", .draw = do_tag},
    {"", .help = "Text and images"},
    {"font", "FONT SIZE", "A family, perhaps with a style, or a file; the size is in pixels",
     .draw = do_font},
    {"font", "SIZE", "Keep the font and change its size", .draw = do_font_size},
    {"font", "FONT", "Change the font and keep the size", .draw = do_font},
    {"align", "left|center|right|start|end [baseline|top|middle|bottom]",
     "Where text goes from its point, or in its box", .draw = do_align},
    {"text", "X Y TEXT", "Text, by default with its baseline starting at the point",
     .draw = do_text, .fractions = true},
    {"text-box", "X Y W H TEXT", "Text wrapped to a box, with an ellipsis if it does not fit",
     .draw = do_text_box},
    {"image", "X Y FILE [W H]", "A PNG or JPEG file. A W or H of 0 keeps the proportions",
     .draw = do_image},
    {"image", "X Y FILE crop LEFT TOP WIDTH HEIGHT", "A part of it", .draw = do_image_crop},
    {"image", "X Y FILE W H crop LEFT TOP WIDTH HEIGHT", "A part of it, scaled",
     .draw = do_image_crop},
    {"image-filter", "smooth|nearest", "How images are scaled", .draw = do_image_filter},
    {"image-opacity", "OPACITY", "Fade images, from 0 to 1", .draw = do_image_opacity},
    {"", .help = "Layers"},
    {"layer", "NAME [X Y W H]",
     "Draw on a layer. A new one is clear, and with no box it covers the screen", .draw = do_layer},
    {"layer-use", "NAME", "Draw on a layer that must be there already", .draw = do_layer_use},
    {"layer-move", "NAME X Y", "Move a layer, with no redrawing", .draw = do_layer_move},
    {"layer-z", "NAME Z", "Higher layers cover lower ones", .draw = do_layer_z},
    {"layer-opacity", "NAME OPACITY", "Fade a layer, from 0 to 1", .draw = do_layer_opacity},
    {"layer-show", "NAME", "Show a hidden layer", .draw = do_layer_show},
    {"layer-hide", "NAME", "Hide a layer, and keep its pixels", .draw = do_layer_hide},
    {"layer-keep", "NAME [on|off]", "Whether a layer outlives rasterctl, as it does by default",
     .draw = do_layer_keep},
    {"layer-remove", "NAME", "Remove a layer", .draw = do_layer_remove},
    {0},
};
