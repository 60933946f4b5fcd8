"""SVG path data, against the same figures built from Cairo's own calls."""
import math

import cairo
import numpy
import pytest

from binding import screen_fixture, shown  # noqa: F401


def arc(context, cx, cy, rx, ry, tilt, start, end):
    context.save()
    context.translate(cx, cy)
    context.rotate(math.radians(tilt))
    context.scale(rx, ry)
    sweep = context.arc if end > start else context.arc_negative
    sweep(0, 0, 1, math.radians(start), math.radians(end))
    context.restore()


def lines(context, *points):
    context.new_sub_path()
    for point in points:
        context.line_to(*point)


def curves(context, start, *segments):
    context.move_to(*start)
    for segment in segments:
        context.curve_to(*segment)


FIGURES = {
    "m20 20h100v50H60V200L20 100z l30-10-30-5": lambda c: (
        lines(c, (20, 20), (120, 20), (120, 70), (60, 70), (60, 200), (20, 100)),
        lines(c, (20, 20), (50, 10), (20, 5))),
    "M20 120c20-90 80-90 100 0s80 90 100 0S280 20 300 120": lambda c: curves(
        c, (20, 120), (40, 30, 100, 30, 120, 120), (140, 210, 200, 210, 220, 120),
        (240, 30, 280, 20, 300, 120)),
    "M30 120q45-90 90 0t90 0T300 120": lambda c: curves(
        c, (30, 120), (60, 60, 90, 60, 120, 120), (150, 180, 180, 180, 210, 120),
        (240, 60, 270, 60, 300, 120)),
    "M100 100A60 40 0 0 0 160 140": lambda c: arc(c, 160, 100, 60, 40, 0, 180, 90),
    "M100 100A60 40 0 0 1 160 140": lambda c: arc(c, 100, 140, 60, 40, 0, -90, 0),
    "M100 100A60 40 0 1 0 160 140": lambda c: arc(c, 100, 140, 60, 40, 0, 270, 0),
    "M100 100a60 40 0 1160 40": lambda c: arc(c, 160, 100, 60, 40, 0, 180, 450),
    "M80 60A100 50 36.8698976 1 1 130 160": lambda c: arc(c, 160, 120, 100, 50, 36.87, 180, 450),
    "M60 120A2 1 0 0 1 260 120": lambda c: arc(c, 160, 120, 100, 50, 0, 180, 360),
}


@pytest.mark.parametrize("data", FIGURES)
def test_a_filled_path_equals_cairo(screen, data):
    # Four times the size, as Cairo's own coverage is coarse.
    surface = cairo.ImageSurface(cairo.FORMAT_A8, 4 * 320, 4 * 240)
    context = cairo.Context(surface)
    context.scale(4, 4)
    context.set_tolerance(0.01)
    FIGURES[data](context)
    context.fill()
    expected = numpy.ndarray((240, 4, 320, 4), numpy.uint8, surface.get_data()).mean(axis=(1, 3))

    screen.antialias()
    screen.fill_path(data)
    error = abs(shown(screen)[:, :, 0] - expected)
    # Where a figure crosses itself, areas of opposite sign cancel within a pixel.
    assert expected.sum() > 255 * 500 and (error > 16).sum() <= 2
