/* Script commands that draw shapes. */
#include "script.h"

SCRIPT_COMMAND(do_clear, "clear [COLOR]",
               "Replace every pixel inside the clip, by default with transparency",
               .details = "On `base`, transparency is black.")
{
    rd_clear(call->screen, call->count ? call->args[0].color : rd_rgb_alpha(0, 0));
}

static void draw_points(const struct call *call,
                        void (*draw)(rd_screen *, const rd_point *, size_t))
{
    size_t count = call->count / 2;
    rd_point *points = script_scratch(call->script, count * sizeof *points);
    if (!points)
        return;
    for (size_t i = 0; i < count; i++)
        points[i] = (rd_point){call->args[2 * i].whole, call->args[2 * i + 1].whole};
    draw(call->screen, points, count);
}

SCRIPT_COMMAND(do_pixel, "pixel X Y [X Y ...]", "Single pixels")
{
    draw_points(call, rd_pixels);
}

SCRIPT_COMMAND(do_line, "line X0 Y0 X1 Y1 [COLOR0 COLOR1]",
               "A line with both its ends, perhaps from one colour to another")
{
    if (call->count == 4)
        rd_line(call->screen, call->args[0].whole, call->args[1].whole, call->args[2].whole,
                call->args[3].whole);
    else
        rd_shaded_line(call->screen, call->args[0].whole, call->args[1].whole, call->args[2].whole,
                       call->args[3].whole, call->args[4].color, call->args[5].color);
}

SCRIPT_COMMAND(do_polyline, "polyline X Y X Y [X Y ...]", "Lines from point to point")
{
    draw_points(call, rd_polyline);
}

static void draw_triangle(const struct call *call,
                          void (*plain)(rd_screen *, int, int, int, int, int, int),
                          void (*shaded)(rd_screen *, const rd_point *, const rd_rgba *))
{
    const union value *args = call->args;
    rd_point at[] = {{args[0].whole, args[1].whole},
                     {args[2].whole, args[3].whole},
                     {args[4].whole, args[5].whole}};
    if (call->count == 6)
        plain(call->screen, at[0].x, at[0].y, at[1].x, at[1].y, at[2].x, at[2].y);
    else
        shaded(call->screen, at, (rd_rgba[]){args[6].color, args[7].color, args[8].color});
}

SCRIPT_COMMAND(do_triangle, "triangle X0 Y0 X1 Y1 X2 Y2 [COLOR0 COLOR1 COLOR2]",
               "A triangle, perhaps with a colour at each corner")
{
    draw_triangle(call, rd_triangle, rd_shaded_triangle);
}

SCRIPT_COMMAND(do_fill_triangle, "fill-triangle X0 Y0 X1 Y1 X2 Y2 [COLOR0 COLOR1 COLOR2]",
               "The same, filled")
{
    draw_triangle(call, rd_fill_triangle, rd_fill_shaded_triangle);
}

SCRIPT_COMMAND(do_rect, "rect X Y W H [RADIUS]", "A rectangle, perhaps with round corners")
{
    rd_rounded_rect(call->screen, call->args[0].whole, call->args[1].whole, call->args[2].whole,
                    call->args[3].whole, call->count > 4 ? call->args[4].whole : 0);
}

SCRIPT_COMMAND(do_fill_rect, "fill-rect X Y W H [RADIUS]", "The same, filled")
{
    rd_fill_rounded_rect(call->screen, call->args[0].whole, call->args[1].whole,
                         call->args[2].whole, call->args[3].whole,
                         call->count > 4 ? call->args[4].whole : 0);
}

SCRIPT_COMMAND(do_circle, "circle CX CY R", "A circle")
{
    rd_circle(call->screen, call->args[0].whole, call->args[1].whole, call->args[2].whole);
}

SCRIPT_COMMAND(do_fill_circle, "fill-circle CX CY R", "The same, filled")
{
    rd_fill_circle(call->screen, call->args[0].whole, call->args[1].whole, call->args[2].whole);
}

SCRIPT_COMMAND(do_ellipse, "ellipse CX CY RX RY", "An ellipse")
{
    rd_ellipse(call->screen, call->args[0].whole, call->args[1].whole, call->args[2].whole,
               call->args[3].whole);
}

SCRIPT_COMMAND(do_fill_ellipse, "fill-ellipse CX CY RX RY", "The same, filled")
{
    rd_fill_ellipse(call->screen, call->args[0].whole, call->args[1].whole, call->args[2].whole,
                    call->args[3].whole);
}

SCRIPT_COMMAND(do_polygon, "polygon X Y X Y X Y [X Y ...]", "A closed outline")
{
    draw_points(call, rd_polygon);
}

SCRIPT_COMMAND(do_fill_polygon, "fill-polygon X Y X Y X Y [X Y ...]", "The same, filled")
{
    draw_points(call, rd_fill_polygon);
}

SCRIPT_COMMAND(do_arc, "arc CX CY R DEG0 DEG1",
               "Part of a circle. Degrees run clockwise from 3 o'clock")
{
    rd_arc(call->screen, call->args[0].whole, call->args[1].whole, call->args[2].whole,
           call->args[3].real, call->args[4].real);
}

SCRIPT_COMMAND(do_fill_arc, "fill-arc CX CY R DEG0 DEG1", "A slice of pie")
{
    rd_fill_arc(call->screen, call->args[0].whole, call->args[1].whole, call->args[2].whole,
                call->args[3].real, call->args[4].real);
}

SCRIPT_COMMAND(do_path, "path DATA", "The outline of SVG path data, in quotes")
{
    rd_path(call->screen, call->args[0].text);
}

SCRIPT_COMMAND(do_fill_path, "fill-path DATA", "The inside of SVG path data, in quotes")
{
    rd_fill_path(call->screen, call->args[0].text);
}

SCRIPT_COMMAND(do_flood, "flood X Y [4|8]",
               "Paint the connected area of that pixel's colour; 8 also goes diagonally")
{
    rd_flood(call->screen, call->args[0].whole, call->args[1].whole,
             call->count > 2 && call->args[2].whole ? 8 : 4);
}

SCRIPT_COMMAND(do_boundary_fill, "boundary-fill X Y COLOR [4|8]",
               "Paint outwards from a pixel, up to that colour")
{
    rd_boundary_fill(call->screen, call->args[0].whole, call->args[1].whole, call->args[2].color,
                     call->count > 3 && call->args[3].whole ? 8 : 4);
}

SCRIPT_COMMAND(do_copy, "copy X Y W H TO_X TO_Y",
               "Copy a box of the layer; the two places may overlap")
{
    rd_copy(call->screen, call->args[0].whole, call->args[1].whole, call->args[2].whole,
            call->args[3].whole, call->args[4].whole, call->args[5].whole);
}

SCRIPT_COMMAND(do_blur, "blur X Y W H RADIUS", "Blur a box of the layer, as CSS's blur() does",
               .real = "RADIUS")
{
    rd_blur(call->screen, call->args[0].whole, call->args[1].whole, call->args[2].whole,
            call->args[3].whole, call->args[4].real);
}
