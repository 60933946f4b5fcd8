"""rasterlab as its users run it, and the classic examples."""
import math
import os
import random
import subprocess

import pytest
from PIL import Image, ImageChops

from harness import BUILD, RASTERD

RASTERLAB = BUILD / "clients/rasterlab/rasterlab"
CLASSIC = BUILD / "clients/examples/classic"
PLOTTED, REPEATED, MISSED = (0x6A, 0xA5, 0xF0), (0x24, 0x50, 0x9E), (0xFF, 0xD9, 0xA0)
EMPTY, CURVE, NIGHT = (0xF4, 0xF6, 0xFA), (0xE0, 0x26, 0x3C), (0x0D, 0x11, 0x20)


def lab(command, *more, status=0, env=None, stdout=subprocess.PIPE):
    """Runs rasterlab; unless `env` says otherwise, with no daemon to be found."""
    env = env or {**os.environ, "RASTERD_SOCKET": str(BUILD / "no-daemon"),
                  "RASTERD_PROGRAM": str(RASTERD)}
    result = subprocess.run([RASTERLAB, *command.split(), *more], env=env, text=True,
                            stdout=stdout, stderr=subprocess.PIPE, timeout=120)
    assert result.returncode == status, result.stderr
    assert bool(result.stderr) == bool(status), result.stderr
    return result.stderr if status else result.stdout


def points(command):
    return [tuple(map(int, line.split(" "))) for line in lab(command, "--points").splitlines()]


def table(command):
    return [line.split() for line in lab(command).splitlines()]


def column(command, name):
    heading, *rows = table(command)
    return [row[heading.index(name)] for row in rows if len(row) > heading.index(name)]


def pixels_of(picture, color):
    return {(i % picture.width, i // picture.width)
            for i, pixel in enumerate(picture.getdata()) if pixel == color}


def picture_of(command, tmp_path):
    lab(command, "-o", tmp_path / "out.png")
    with Image.open(tmp_path / "out.png") as picture:
        return picture.convert("RGB")


def test_bresenham_line_trace():
    command = "line 0 0 4 12 --trace"
    assert column(command, "decision") == "-1 1 -3".split() * 4
    assert column(command, "increment") == "2 -4 2".split() * 4
    assert column(command, "move") == "y+1 x+1,y+1 y+1".split() * 4
    assert points("line 4 12 0 0") == list(zip([0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4], range(13)))


def test_circle_traces():
    command = "circle 15 7 10 --trace"
    assert column(command, "decision") == "-9 -6 -1 6 -3 8 5".split()
    octant = "(15,17) (16,17) (17,17) (18,17) (19,16) (20,16) (21,15) (22,14)".split()
    assert column(command, "point") == octant
    assert column(command + " --method bresenham", "point") == octant
    assert column(command + " --method bresenham", "decision") == "-17 -11 -1 13 -5 17 11".split()


@pytest.mark.parametrize("method", ["textbook", "exact"])
def test_ellipse_decisions_are_the_curve_at_the_midpoint(method):
    rows = table(f"ellipse 0 0 8 6 --trace --method {method}")[1:]
    assert {row[0] for row in rows} == set(
        "(0,6) (1,6) (2,6) (3,6) (4,5) (5,5) (6,4) (7,3) (8,2) (8,1) (8,0)".split())
    assert rows[0] == ["(0,6)", str(round(4 * (36 + 64 * 5.5 ** 2 - 36 * 64))), "x+1", "432"]


@pytest.mark.parametrize("method, crossings", [
    ("scanline", ["0.25", "4.5"]), ("active-edge", ["0.25", "4.5"]), ("parity", ["1", "5"])])
def test_polygon_trace_lists_each_rows_crossings(method, crossings):
    rows = table(f"polygon 0 0 5 0 3 4 1 4 --trace --method {method}")
    assert [row[0] for row in rows] == ["row", "0", "1", "2", "3"]
    assert rows[2][1:] == crossings


@pytest.mark.parametrize("method", ["analytic", "dda", "bresenham"])
def test_degenerate_lines(method):
    assert points(f"line -3 4 -3 4 --method={method}") == [(-3, 4)]
    assert sorted(points(f"line 1 2 1 -1 -m {method}")) == [(1, -1), (1, 0), (1, 1), (1, 2)]


def test_comparing_a_steep_line():
    heading, *rows = table("line 10 2 12 18 --compare")
    assert heading == "method pixels gaps repeats distance time differs".split()
    assert [row[:4] for row in rows] == [
        ["analytic", "3", "2", "0"], ["dda", "17", "0", "0"], ["bresenham", "17", "0", "0"]]
    assert [float(row[4]) for row in rows] == [0, *[round(8 / math.hypot(2, 16), 3)] * 2]
    assert all(float(row[5].removesuffix("us")) > 0 for row in rows)
    assert [row[6] for row in rows] == ["14", "4", "0"]


def test_step_sets_the_angle():
    assert points("circle 0 0 9 -m parametric --step 90") == [(9, 0), (0, 9), (-9, 0), (0, -9)]
    assert len(table("circle 0 0 9 -m parametric --trace")) == 1 + 360


def random_figure(generator, kind):
    """rasterlab's arguments, and the script that draws the same. Some run off the screen."""
    count = {"line": 4, "polygon": 2 * generator.randint(3, 9)}.get(kind, 2)
    numbers = [generator.randint(-10, 105) for _ in range(count)]
    numbers += [generator.randint(0, generator.choice([4, 50]))
                for _ in range({"circle": 1, "ellipse": 2}.get(kind, 0))]
    command = " ".join(map(str, [kind, *numbers]))
    if kind != "polygon":
        return command, command
    rule = generator.choice(["even-odd", "non-zero"])
    return f"{command} --fill-rule {rule}", f"fill-rule {rule}; fill-{command}"


@pytest.mark.parametrize("kind", ["line", "circle", "ellipse", "polygon"])
def test_default_methods_give_the_daemons_pixels(start_daemon, kind):
    side, tiles = 96, 6
    daemon = start_daemon(size=f"{side * tiles}x{side * tiles}")
    generator = random.Random(kind)
    script, expected = [], set()
    for tile in range(tiles * tiles):
        left, top = tile % tiles * side, tile // tiles * side
        command, drawing = random_figure(generator, kind)
        script.append(f"save; clip {left} {top} {side} {side}; translate {left} {top}; {drawing}; "
                      "restore")
        expected |= {(left + x, top + y) for x, y in points(command)
                     if 0 <= x < side and 0 <= y < side}
    daemon.ctl("run", "-", input="\n".join(script))
    assert len(expected) > 1000
    assert pixels_of(daemon.screenshot(), (255, 255, 255)) == expected


@pytest.mark.parametrize("options, cell", [("", 20), ("--cell 31", 31), ("--size 400x400", 14)])
def test_picture_is_a_grid_of_the_pixels(tmp_path, options, cell):
    picture = picture_of(f"line 10 2 12 18 -m analytic {options}", tmp_path)
    left, top = min(pixels_of(picture, EMPTY))

    def main_color(x, y):
        return max(picture.crop((x, y, x + cell, y + cell)).getcolors(cell * cell))[1]

    grid = {(x, y): main_color(left + (x - 9) * cell, top + (y - 1) * cell)
            for x in range(9, 14) for y in range(1, 20)}
    plotted = {(10, 2), (11, 10), (12, 18)}
    missed = set(points("line 10 2 12 18")) - plotted
    assert grid == {at: PLOTTED if at in plotted else MISSED if at in missed else EMPTY
                    for at in grid}
    curve = pixels_of(picture, CURVE)
    assert len(curve) > 4 * cell
    for x, y in curve:
        assert abs((x - left) / cell - 1.5 - ((y - top) / cell - 1.5) / 8) < 0.15


def test_compared_circles_lie_side_by_side(tmp_path):
    one = picture_of("circle 0 0 5", tmp_path)
    six = picture_of("circle 0 0 5 --compare", tmp_path)
    assert six.width == 3 * one.width
    assert len(pixels_of(six, REPEATED)) > 5000 > len(pixels_of(one, REPEATED))


@pytest.mark.parametrize("command", [
    "circle 8388607 -8388607 32767", "line 0 0 300000 1", "ellipse 0 0 0 9000 --compare",
    "polygon 0 0 1 200000 2 0", "circle 0 0 10 --compare"])
@pytest.mark.parametrize("side", [100, 500])
def test_pictures_shrink_to_fit(tmp_path, command, side):
    picture = picture_of(f"{command} --size {side}x{side}", tmp_path)
    assert max(picture.size) <= side
    assert len(picture.getcolors(side * side)) > 1


def test_show_draws_the_same_on_the_daemon(start_daemon, tmp_path):
    expected = picture_of("ellipse 0 0 8 6", tmp_path)
    daemon = start_daemon(size=f"{expected.width}x{expected.height}")
    lab("ellipse 0 0 8 6 --show --socket", daemon.socket)
    assert ImageChops.difference(daemon.screenshot(), expected).getbbox() is None


@pytest.mark.parametrize("command, cause", [
    ("", "name a figure"),
    ("square 1 2", "unknown figure 'square'"),
    ("line 1 2 3", "line takes X0 Y0 X1 Y1, but got 3"),
    ("circle", "circle takes CX CY R"),
    ("polygon 1 2 3 4", "polygon takes"),
    pytest.param("polygon" + " 1" * 2002, "at most 1000 points", id="vertices"),
    ("line 0 0 1.5 2", "not '1.5'"),
    ("line 0 0 99999999999999999999 2", "to 8388607"),
    ("line -8388607 0 8388607 0", "longer than"),
    ("polygon 0 0 8388607 0 0 8388607", "more than 4,194,304 pixels"),
    ("circle 0 0 -1", "from 0 to 32767"),
    ("circle 0 0 5 --step 0", "--step must be"),
    ("circle 0 0 5 --step nan", "--step must be"),
    ("line 0 0 1 1 --step 5", "for circles"),
    ("polygon 0 0 5 0 0 5 --fill-rule odd", "even-odd or non-zero"),
    ("line 0 0 1 1 --method wu", "has analytic, dda, bresenham"),
    ("line 0 0 1 1 --method dda --compare", "takes no --method"),
    ("line 0 0 1 1 --cell 0", "--cell must be"),
    ("line 0 0 1 1 --size 800", "--size takes WxH"),
    ("line 0 0 1 1 -o", "-o needs a value"),
    ("line 0 0 1 1 --colour", "unknown option '--colour'"),
])
def test_bad_usage(command, cause):
    assert cause in lab(command, status=2)


def test_failures(tmp_path):
    assert "no-daemon" in lab("line 0 0 1 1 --show", status=1)
    assert "out.png" in lab("line 0 0 1 1 -o", tmp_path / "missing/out.png", status=1)
    with open("/dev/full", "w") as full:
        assert "No space left" in lab("line 0 0 1 1", status=1, stdout=full)


def test_help_names_every_method():
    text = lab("--help")
    for figure in ["line 0 0 1 1", "circle 0 0 1", "ellipse 0 0 1 1", "polygon 0 0 2 0 0 2"]:
        assert all(f" {method} " in text for method in column(f"{figure} --compare", "method"))


def example(start_daemon, size, name, *arguments):
    daemon = start_daemon("--unpaced", size=size)
    subprocess.run([CLASSIC / name, *arguments], env=daemon.env, check=True, timeout=120)
    return daemon.screenshot()


def test_fan_has_rays_in_every_octant_and_a_shaded_wheel(start_daemon):
    picture = example(start_daemon, "800x400", "fan")
    for octant in range(8):
        degrees = 45 * octant + 15
        x, y = (200 + round(180 * f(math.radians(degrees))) for f in (math.cos, math.sin))
        hue, saturation, value = picture.convert("HSV").getpixel((x, y))
        assert abs(hue * 360 / 255 - degrees) < 3 and saturation == value == 255
    wheel = picture.crop((520, 120, 680, 280))
    assert not pixels_of(wheel, NIGHT)
    assert len(wheel.getcolors(160 * 160)) > 10000


def test_surfaces_turn(start_daemon):
    first, later = (example(start_daemon, "800x400", "surfaces", frames) for frames in ("1", "12"))
    for half in [(0, 0, 400, 400), (400, 0, 800, 400)]:
        assert len(pixels_of(first.crop(half), NIGHT)) < 400 * 400 - 20000
        assert ImageChops.difference(first.crop(half), later.crop(half)).getbbox()


def test_conics_follow_their_equations(start_daemon):
    picture = example(start_daemon, "720x280", "conics")
    c, s = math.cos(math.radians(30)), math.sin(math.radians(30))
    for t in [i / 5 for i in range(-8, 9)]:
        u, v = 95 * math.cos(2 * t), 50 * math.sin(2 * t)
        for centre, x, y, color in [
                (120, 50 * t, -(50 * t) ** 2 / 80, (0xFF, 0xC8, 0x57)),
                (360, -30 * math.cosh(t), 24 * math.sinh(t), (0xFF, 0x7A, 0x90)),
                (600, u * c + v * s, v * c - u * s, (0x5E, 0xC8, 0xFF))]:
            pixel = picture.getpixel((round(centre + x), round(124 + y)))
            assert math.dist(pixel, color) < 12
