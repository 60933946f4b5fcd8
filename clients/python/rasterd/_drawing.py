"""The script commands for shapes and drawing state, as methods."""
from __future__ import annotations

import ctypes
from collections.abc import Sequence
from typing import Any, Literal, Union

from . import _native, _values
from ._argument_errors import blame, name_bad_arguments_of_methods
from ._connection import Commands
from ._errors import InvalidError
from ._paths import Path
from ._values import Color, Coordinates, choice, real, switch, whole, wholes

Stop = Union[Color, tuple[float, Color]]
Stops = Union[Stop, float, Sequence[Stop]]
Switch = Union[bool, Literal["on", "off"]]


def _colors(*colors: Color | None) -> list[_native.Rgba]:
    """All of them or none."""
    given = [_values.color(color) for color in colors if color is not None]
    if len(given) not in (0, len(colors)):
        raise blame(InvalidError(f"give {len(colors)} colours or none, not {len(given)}"),
                    next(color for color in colors if color is not None), "Color")
    return given


@name_bad_arguments_of_methods
class Drawing(Commands):
    """A shape's coordinates name pixels, and a fraction goes to the nearest."""

    # Shapes

    def clear(self, color: Color = "transparent") -> None:
        """Replaces every pixel inside the clip, and removes the tags there. On "base",
        transparent is black."""
        self._draw("rd_clear(pc)", _values.color(color))

    def pixel(self, *points: Coordinates) -> None:
        """Points are `x, y, x, y`, or pairs, or one list or array of either."""
        self._draw("rd_pixels(ppz)", *_values.points(points))

    def line(self, x0: float, y0: float, x1: float, y1: float, color0: Color | None = None,
             color1: Color | None = None) -> None:
        """A line with both its ends, perhaps from one colour to another."""
        colors = _colors(color0, color1)
        self._draw("rd_shaded_line(piiiicc)" if colors else "rd_line(piiii)",
                   *wholes(x0, y0, x1, y1), *colors)

    def polyline(self, *points: Coordinates) -> None:
        self._draw("rd_polyline(ppz)", *_values.points(points))

    def polygon(self, *points: Coordinates) -> None:
        self._draw("rd_polygon(ppz)", *_values.points(points))

    def fill_polygon(self, *points: Coordinates) -> None:
        self._draw("rd_fill_polygon(ppz)", *_values.points(points))

    def _triangle(self, plain: str, shaded: str, corners: list[int],
                  colors: list[_native.Rgba]) -> None:
        if colors:
            self._draw(shaded, (ctypes.c_int32 * 6)(*corners), (_native.Rgba * 3)(*colors))
        else:
            self._draw(plain, *corners)

    def triangle(self, x0: float, y0: float, x1: float, y1: float, x2: float, y2: float,
                 color0: Color | None = None, color1: Color | None = None,
                 color2: Color | None = None) -> None:
        """A triangle, perhaps with a colour at each corner."""
        self._triangle("rd_triangle(piiiiii)", "rd_shaded_triangle(ppp)",
                       [*wholes(x0, y0, x1, y1, x2, y2)], _colors(color0, color1, color2))

    def fill_triangle(self, x0: float, y0: float, x1: float, y1: float, x2: float, y2: float,
                      color0: Color | None = None, color1: Color | None = None,
                      color2: Color | None = None) -> None:
        self._triangle("rd_fill_triangle(piiiiii)", "rd_fill_shaded_triangle(ppp)",
                       [*wholes(x0, y0, x1, y1, x2, y2)], _colors(color0, color1, color2))

    def rect(self, x: float, y: float, width: float, height: float, radius: float = 0) -> None:
        self._draw("rd_rounded_rect(piiiii)", *wholes(x, y, width, height, radius))

    def fill_rect(self, x: float, y: float, width: float, height: float, radius: float = 0) -> None:
        self._draw("rd_fill_rounded_rect(piiiii)", *wholes(x, y, width, height, radius))

    def circle(self, cx: float, cy: float, radius: float) -> None:
        self._draw("rd_circle(piii)", *wholes(cx, cy, radius))

    def fill_circle(self, cx: float, cy: float, radius: float) -> None:
        self._draw("rd_fill_circle(piii)", *wholes(cx, cy, radius))

    def ellipse(self, cx: float, cy: float, rx: float, ry: float) -> None:
        self._draw("rd_ellipse(piiii)", *wholes(cx, cy, rx, ry))

    def fill_ellipse(self, cx: float, cy: float, rx: float, ry: float) -> None:
        self._draw("rd_fill_ellipse(piiii)", *wholes(cx, cy, rx, ry))

    def arc(self, cx: float, cy: float, radius: float, start: float, end: float) -> None:
        """Degrees run clockwise from 3 o'clock."""
        self._draw("rd_arc(piiidd)", *wholes(cx, cy, radius), real(start), real(end))

    def fill_arc(self, cx: float, cy: float, radius: float, start: float, end: float) -> None:
        """A slice of pie."""
        self._draw("rd_fill_arc(piiidd)", *wholes(cx, cy, radius), real(start), real(end))

    def _path(self, data: str | Path, for_text: str, for_path: str) -> None:
        if isinstance(data, Path):
            data._draw(self._connection, for_path)
        elif isinstance(data, str):
            self._draw(for_text, _values.text(data))
        else:
            raise blame(TypeError(f"expected a str or a rasterd.Path, not {data!r}"), data)

    def path(self, data: str | Path) -> None:
        """Strokes a Path, or SVG path data such as "M10 10 h80 a40 40 0 0 1 -80 0 z"."""
        self._path(data, "rd_path(ps)", "rd_stroke_kept_path(pp)")

    def fill_path(self, data: str | Path) -> None:
        self._path(data, "rd_fill_path(ps)", "rd_fill_kept_path(pp)")

    def flood(self, x: float, y: float, neighbors: Literal[4, 8] = 4) -> None:
        """Paints the connected area of that pixel's colour."""
        self._draw("rd_flood(piii)", *wholes(x, y, neighbors))

    def boundary_fill(self, x: float, y: float, boundary: Color,
                      neighbors: Literal[4, 8] = 4) -> None:
        """Paints outwards from a pixel, up to that colour."""
        self._draw("rd_boundary_fill(piici)", *wholes(x, y), _values.color(boundary),
                   whole(neighbors))

    def copy(self, x: float, y: float, width: float, height: float, to_x: float,
             to_y: float) -> None:
        """Copies a box of the layer; the two places may overlap."""
        self._draw("rd_copy(piiiiii)", *wholes(x, y, width, height, to_x, to_y))

    def blur(self, x: float, y: float, width: float, height: float, radius: float) -> None:
        """Blurs a box of the layer. The radius is that of CSS's blur()."""
        self._draw("rd_blur(piiiid)", *wholes(x, y, width, height), real(radius))

    # State

    def color(self, color: Color) -> None:
        self._set("rd_color(pc)", _values.color(color))

    def gradient(self, kind: Literal["linear", "radial", "conic"], *arguments: Any) -> None:
        """gradient_linear, gradient_radial or gradient_conic, as a script spells them."""
        methods = (self.gradient_linear, self.gradient_radial, self.gradient_conic)
        methods[choice(kind, "linear", "radial", "conic")](*arguments)

    def gradient_linear(self, x0: float, y0: float, x1: float, y1: float, *stops: Stops) -> None:
        """Stops are colours, spread evenly, or pairs of an offset from 0 to 1 and a colour. They
        may come in one list."""
        self._set("rd_gradient_linear(pddddpz)", *map(real, (x0, y0, x1, y1)),
                  *_values.stops(stops))

    def gradient_radial(self, cx: float, cy: float, radius: float, *stops: Stops) -> None:
        self._set("rd_gradient_radial(pdddpz)", *map(real, (cx, cy, radius)), *_values.stops(stops))

    def gradient_conic(self, cx: float, cy: float, degrees: float, *stops: Stops) -> None:
        """The stops go clockwise round the centre, from that many degrees past 3 o'clock."""
        self._set("rd_gradient_conic(pdddpz)", *map(real, (cx, cy, degrees)), *_values.stops(stops))

    def shadow(self, dx: float | None, dy: float | None = None, blur: float | None = None,
               color: Color | None = None) -> None:
        """Shapes, text and images cast a shadow, with the numbers of CSS's box-shadow;
        `shadow(None)` ends it."""
        if dx is None and dy is None and blur is None and color is None:
            self._set("rd_shadow_off(p)")
        elif dx is None or dy is None or blur is None or color is None:
            raise TypeError("shadow() takes dx, dy, blur and color, or None")
        else:
            self._set("rd_shadow(piidc)", *wholes(dx, dy), real(blur), _values.color(color))

    def clip(self, x: float | None, y: float | None = None, width: float | None = None,
             height: float | None = None) -> None:
        """Draws only inside that box of the layer; `clip(None)` lifts every clip."""
        box = [value for value in (x, y, width, height) if value is not None]
        if len(box) not in (0, 4):
            raise TypeError("clip() takes x, y, width and height, or None")
        self._set("rd_clip(piiii)" if box else "rd_clip_off(p)", *wholes(*box))

    def clip_rect(self, x: float, y: float, width: float, height: float, radius: float = 0) -> None:
        """Narrows the clip to a box under the transform, perhaps with round corners. Call it
        inside `with screen.save():`, whose end lifts it."""
        self._draw("rd_clip_rect(piiiii)", *wholes(x, y, width, height, radius))

    def clip_path(self, data: str | Path) -> None:
        """The same for what `fill_path` would fill."""
        self._path(data, "rd_clip_path(ps)", "rd_clip_kept_path(pp)")

    def fill_rule(self, rule: Literal["even-odd", "non-zero"]) -> None:
        self._set("rd_fill_rule(pi)", choice(rule, "even-odd", "non-zero"))

    def antialias(self, on: Switch = True) -> None:
        self._set("rd_antialias(pb)", switch(on))

    def width(self, width: float) -> None:
        """The width of outlines. The screen's is in `size`."""
        self._set("rd_width(pd)", real(width))

    def cap(self, cap: Literal["butt", "round", "square"]) -> None:
        self._set("rd_cap(pi)", choice(cap, "butt", "round", "square"))

    def join(self, join: Literal["miter", "round", "bevel"]) -> None:
        self._set("rd_join(pi)", choice(join, "miter", "round", "bevel"))

    def miter_limit(self, limit: float) -> None:
        self._set("rd_miter_limit(pd)", real(limit))

    def dash(self, *lengths: float | None, offset: float = 0) -> None:
        """Lengths on and off, in turn; `dash(None)` makes outlines solid."""
        given = [real(length) for length in lengths if length is not None]
        self._set("rd_dash(ppzd)", (ctypes.c_double * len(given))(*given), len(given), real(offset))

    def translate(self, dx: float, dy: float) -> None:
        self._set("rd_translate(pdd)", real(dx), real(dy))

    def scale(self, sx: float, sy: float | None = None) -> None:
        self._set("rd_scale(pdd)", real(sx), real(sx if sy is None else sy))

    def rotate(self, degrees: float) -> None:
        """Clockwise, about the origin."""
        self._set("rd_rotate(pd)", real(degrees))

    def transform(self, xx: float, yx: float, xy: float, yy: float, x0: float, y0: float) -> None:
        self._set("rd_transform(pdddddd)", *map(real, (xx, yx, xy, yy, x0, y0)))

    def tag(self, name: str | None) -> None:
        """Touches on what is drawn next report this name; `tag(None)` ends it."""
        self._set("rd_tag(ps)", None if name is None else _values.text(name))
