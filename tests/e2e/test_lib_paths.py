"""SVG path data and paths built by calls, against the same figures from Cairo's own calls."""
import copy
import gc
import math
import random

import cairo
import numpy
import pytest

from binding import drawn, rasterd, screen_fixture, shown  # noqa: F401
from rasterd import Path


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


def coverage_by_cairo(draw):
    # Four times the size, as Cairo's own coverage is coarse.
    surface = cairo.ImageSurface(cairo.FORMAT_A8, 4 * 320, 4 * 240)
    context = cairo.Context(surface)
    context.scale(4, 4)
    context.set_tolerance(0.01)
    draw(context)
    return numpy.ndarray((240, 4, 320, 4), numpy.uint8, surface.get_data()).mean(axis=(1, 3))


def assert_like_cairo(screen, draw, crossings=2):
    expected = coverage_by_cairo(draw)
    error = abs(shown(screen)[:, :, 0] - expected)
    # Where a figure crosses itself, areas of opposite sign cancel within a pixel.
    assert expected.sum() > 255 * 500 and (error > 16).sum() <= crossings


@pytest.mark.parametrize("data", FIGURES)
def test_a_filled_path_equals_cairo(screen, data):
    screen.antialias()
    screen.fill_path(data)
    assert_like_cairo(screen, lambda c: (FIGURES[data](c), c.fill()))


def circle(context, cx, cy, radius, start, end):
    arc(context, cx, cy, radius, radius, 0, start, end)


WAVE = [(10 + 2.37 * i, 120 + 70 * math.sin(i / 9)) for i in range(125)]

BUILT = {
    "lines": (Path().line_to(20.3, 30.6).line_to(290.8, 50.1).lines_to(200.5, 200.25, 60, 180.9)
              .close(), lambda c: (lines(c, (20.3, 30.6), (290.8, 50.1), (200.5, 200.25),
                                         (60, 180.9)), c.close_path())),
    "chart": (Path().lines_to(WAVE), lambda c: lines(c, *WAVE)),
    "curves": (Path().move_to(30.5, 120).quad_to(75.5, 30, 120.5, 120)
               .cubic_to(150, 200.7, 240.2, 230, 290, 130), lambda c: curves(
                   c, (30.5, 120), (60.5, 60, 90.5, 60, 120.5, 120),
                   (150, 200.7, 240.2, 230, 290, 130))),
    "a curve first": (Path().cubic_to(40, 40, 300, 60, 200, 200),
                      lambda c: c.curve_to(40, 40, 300, 60, 200, 200)),
    "pie": (Path().move_to(160.5, 120.25).arc(160.5, 120.25, 90.7, -30, 200).close(), lambda c: (
        c.move_to(160.5, 120.25), circle(c, 160.5, 120.25, 90.7, -30, 200), c.close_path())),
    "band": (Path().arc(160, 130, 100, 495, 765).arc(160, 130, 70.5, 45, -225).close(), lambda c: (
        circle(c, 160, 130, 100, 135, 405), circle(c, 160, 130, 70.5, 405, 135), c.close_path())),
    "ring": (Path().arc(160, 120, 100, 0, 1000).close().arc(170, 120, 50, 90, -900).close(),
             lambda c: (circle(c, 160, 120, 100, 0, 360), c.close_path(), c.new_sub_path(),
                        circle(c, 170, 120, 50, 360, 0), c.close_path())),
    "a rounded corner of no radius": (
        Path().move_to(20, 20).arc(200, 40, 0, 0, 90).arc(100, 100, 100, 90, 90),
        lambda c: lines(c, (20, 20), (200, 40), (100, 200))),
    "svg after calls": (
        Path().lines_to(10, 10, 90, 20, 40, 90).add_svg("m150 50h100v90").line_to(160, 200),
        lambda c: (lines(c, (10, 10), (90, 20), (40, 90)),
                   lines(c, (150, 50), (250, 50), (250, 140), (160, 200)))),
}


@pytest.mark.parametrize("name", BUILT)
def test_a_built_path_equals_cairo(screen, name):
    path, trace = BUILT[name]
    screen.antialias()
    screen.fill_path(path)
    assert_like_cairo(screen, lambda c: (trace(c), c.fill()), crossings=4)
    screen.clear()
    screen.width(4.5)
    screen.join("round")
    screen.path(path)
    # The sides of a stroke cross on the inside of each corner.
    assert_like_cairo(screen, lambda c: (
        trace(c), c.set_line_width(4.5), c.set_line_join(cairo.LINE_JOIN_ROUND), c.stroke()), 8)


@pytest.mark.parametrize("as_text", [False, True])
def test_repeated_icons_equal_cairo(screen, as_text):
    drop = "M12 2c3 4 7 8 7 13c0 9-14 9-14 0c0-5 4-9 7-13z"
    icon = drop if as_text else Path(drop)
    rng = random.Random(1)
    places = [(40 * (i % 9) - 15 + rng.choice([0, 0.5]), 40 * (i // 9) - 15, rng.choice([1, 1.5]))
              for i in range(63)]

    def by_cairo(context):
        for x, y, scale in places:
            context.save()
            context.transform(cairo.Matrix(scale, 0, 0, scale, x, y))
            curves(context, (12, 2), (15, 6, 19, 10, 19, 15), (19, 24, 5, 24, 5, 15),
                   (5, 10, 9, 6, 12, 2))
            context.fill()
            context.restore()

    screen.antialias()
    for x, y, scale in places:
        with screen.save():
            screen.translate(x, y)
            screen.scale(scale)
            screen.fill_path(icon)
    assert_like_cairo(screen, by_cairo, crossings=0)


def test_points_in_any_form(screen):
    pairs = [(10.5, 10), (90, 20.25), (40, 70.75)]
    array = numpy.array(pairs)
    screen.antialias()
    expected = drawn(screen, lambda: screen.fill_path("M10.5 10L90 20.25L40 70.75"))
    for arguments in [pairs, [pairs], array.ravel().tolist(), [array.ravel()], [array],
                      [array.astype(">f4")], [numpy.asfortranarray(array)], [list(array)],
                      [array.repeat(2, axis=0)[::2]], [zip(*array.T)]]:
        path = Path().lines_to().lines_to([]).lines_to(*arguments)
        assert (drawn(screen, lambda: screen.fill_path(path)) == expected).all()
    path = Path().lines_to(array)
    array[:] = 0
    assert (drawn(screen, lambda: screen.fill_path(path)) == expected).all()


@pytest.mark.parametrize("error, words, build", [
    (TypeError, r"move_to\(\): y: expected a number", lambda: Path().move_to(1, "2")),
    (TypeError, r"lines_to\(\): points: expected numbers", lambda: Path().lines_to([(1, "2")])),
    (TypeError, "expected numbers or pairs", lambda: Path().lines_to([(1, 2), 3])),
    (TypeError, "expected a str", lambda: Path(5)),
    (TypeError, r"path\(\): data: expected a str or a rasterd.Path", lambda: [(1, 2)]),
    (rasterd.InvalidError, "3 numbers are not pairs", lambda: Path().lines_to(1, 2, 3)),
    (rasterd.InvalidError, "a point is", lambda: Path().lines_to([1, 2, 3], [4, 5, 6])),
    (rasterd.InvalidError, r"not \(2, 4\)", lambda: Path().lines_to(numpy.zeros((2, 4)))),
    (rasterd.InvalidError, r"path: lines_to: points\[1\]: y is not a number",
     lambda: Path().lines_to(numpy.array([[0, 0], [1, numpy.nan]]))),
    (rasterd.LimitError, "path: line_to: x inf is outside", lambda: Path().line_to(math.inf, 0)),
    (rasterd.InvalidError, "path: add_svg: expected a number", lambda: Path("M1")),
    (rasterd.LimitError, "more than 1000000", lambda: Path().lines_to(numpy.zeros((1000001, 2)))),
])
def test_a_bad_path_raises_and_the_frame_goes_on(screen, error, words, build):
    screen.pixel(5, 5)
    with pytest.raises(error, match=words):
        screen.path(build())
    assert shown(screen).sum() == 3 * 255


def test_a_path_can_grow_be_cleared_be_copied_and_serve_two_screens(daemon, screen):
    def lit(on):
        return numpy.flatnonzero(shown(on)[0, :, 0]).tolist()

    path = Path("M0 0h1v1h-1z")
    with rasterd.connect(daemon.socket) as other:
        other.fill_path(path)
        twin = copy.copy(path)
        screen.fill_path(path.add_svg("M2 0h1v1h-1z"))
        with pytest.raises(rasterd.InvalidError):
            other.fill_path(path.line_to(math.nan, 0))
        other.fill_path(path.clear().add_svg("M4 0h1v1h-1z"))
        assert (lit(screen), lit(other)) == ([0, 2], [0, 4])
    with pytest.raises(rasterd.InvalidError, match="closed"):
        other.fill_path(path.close())
    screen.clear()
    screen.fill_path(path)
    screen.fill_path(twin)
    assert lit(screen) == [0, 4]


def test_the_garbage_collector_frees_paths_in_the_daemon(screen):
    def memory_with(paths):
        for path in paths:
            screen.path(path)
        screen.commit()
        return screen.stats()["memory"]

    paths = [Path().lines_to(numpy.zeros((1000, 2))) for _ in range(100)]
    held = memory_with(paths)
    paths.clear()
    gc.collect()
    assert held - memory_with([]) > 100 * 16000


def test_importing_everything_leaves_the_path_of_pathlib_alone():
    names = {}
    exec("from pathlib import Path; from rasterd import *", names)
    assert names["Path"].__module__.startswith("pathlib") and names["Screen"] is rasterd.Screen
