"""Each script command reaches the right call with its arguments in the right order. The pixels are
worked out by hand, from the pixel rules."""
import pytest

from ctl_support import BLACK, BLUE, LIME, RED, WHITE, assert_same, boxes, lit

SIZE = (40, 30)


@pytest.fixture
def draw(start_daemon, tmp_path):
    daemon = start_daemon("--unpaced", size="40x30")
    boxes((RED, 0, 0, 2, 2), (BLUE, 2, 0, 2, 2), size=(4, 2)).save(tmp_path / "flag.png")

    def run(*scripts):
        for script in scripts:
            daemon.ctl("run", "-", input=script, cwd=tmp_path)
        return daemon.screenshot()

    return run


def white(*areas):
    return [(WHITE, *area) for area in areas]


SQUARE_TWICE = "2 2 8 2 8 8 2 8 2 2 8 2 8 8 2 8"
DIAGONAL = "color red; pixel 1 0 0 1; color white"
AS_BOXES = {
    "clear red; clip 1 2 3 4; clear": [(RED, 0, 0, *SIZE), (BLACK, 1, 2, 3, 4)],
    "clip 0 0 1 1; clip off; pixel 3 4 5 6": white((3, 4, 1, 1), (5, 6, 1, 1)),
    "polyline 1 1 5 1 5 3": white((1, 1, 5, 1), (5, 1, 1, 3)),
    "polygon 1 2 5 2 5 8 1 8": [(WHITE, 1, 2, 5, 7), (BLACK, 2, 3, 3, 5)],
    "rect 1 2 5 7": [(WHITE, 1, 2, 5, 7), (BLACK, 2, 3, 3, 5)],
    f"fill-polygon {SQUARE_TWICE}": [],
    f"fill-rule non-zero; fill-polygon {SQUARE_TWICE}": white((2, 2, 6, 6)),
    "fill-triangle 0 0 3 0 0 3": white((0, 0, 3, 1), (0, 1, 2, 1), (0, 2, 1, 1)),
    "triangle 0 0 2 0 0 2": white((0, 0, 3, 1), (0, 1, 2, 1), (0, 2, 1, 1)),
    "line 1 1 4 1 red blue": [(RED, 1, 1, 1, 1), ((170, 0, 85), 2, 1, 1, 1),
                              ((85, 0, 170), 3, 1, 1, 1), (BLUE, 4, 1, 1, 1)],
    "color #ffffff80; fill-rect 1 2 3 4": [((128, 128, 128), 1, 2, 3, 4)],
    'antialias on; fill-path "M2 3h4v5h-4z"': white((2, 3, 4, 5)),
    'antialias on; width 2; path "M4 4h6"': white((4, 3, 6, 2)),
    'antialias on; width 2; cap square; path "M4 4h6"': white((3, 3, 8, 2)),
    'antialias on; width 2; dash 3 2; path "M0 4h9"': white((0, 3, 3, 2), (5, 3, 3, 2)),
    'antialias on; width 2; dash offset 1 3 2; path "M0 4h9"': white((0, 3, 2, 2), (4, 3, 3, 2)),
    'antialias on; width 2; dash 3; dash off; path "M0 4h9"': white((0, 3, 9, 2)),
    'translate 3 4; scale 2 3; fill-path "M0 0h2v2h-2z"': white((3, 4, 4, 6)),
    'scale 3; fill-path "M1 1h2v1h-2z"': white((3, 3, 6, 3)),
    'translate 9 0; rotate 90; fill-path "M0 0h5v2h-5z"': white((7, 0, 2, 5)),
    'transform 0 1 2 0 3 4; fill-path "M0 0h5v1h-5z"': white((3, 4, 2, 5)),
    "save; color red; translate 5 5; restore; pixel 1 1": white((1, 1, 1, 1)),
    "fill-rect 1 2 3 4; copy 1 2 2 3 10 20": white((1, 2, 3, 4), (10, 20, 2, 3)),
    f"{DIAGONAL}; flood 0 0": [(RED, 0, 0, 2, 2), (BLACK, 1, 1, 1, 1), (WHITE, 0, 0, 1, 1)],
    f"{DIAGONAL}; flood 0 0 8": [(WHITE, 0, 0, *SIZE), (RED, 1, 0, 1, 1), (RED, 0, 1, 1, 1)],
    f"{DIAGONAL}; boundary-fill 0 0 red 4": [(RED, 0, 0, 2, 2), (BLACK, 1, 1, 1, 1),
                                             (WHITE, 0, 0, 1, 1)],
    f"{DIAGONAL}; boundary-fill 0 0 red 8": [(WHITE, 0, 0, *SIZE), (RED, 1, 0, 1, 1),
                                             (RED, 0, 1, 1, 1)],
    "image 1 2 flag.png": [(RED, 1, 2, 2, 2), (BLUE, 3, 2, 2, 2)],
    "image-filter nearest; image 1 2 flag.png 12 0": [(RED, 1, 2, 6, 6), (BLUE, 7, 2, 6, 6)],
    "image 1 2 flag.png crop 2 0 2 1": [(BLUE, 1, 2, 2, 1)],
    "image 1 2 flag.png 5 7 crop 2 0 2 2": [(BLUE, 1, 2, 5, 7)],
    "image-opacity 0.2; image 0 0 flag.png": [((51, 0, 0), 0, 0, 2, 2), ((0, 0, 51), 2, 0, 2, 2)],
    "layer a 1 2 3 4; clear red; layer base; pixel 0 0 1 2": [(RED, 1, 2, 3, 4),
                                                              (WHITE, 0, 0, 1, 1)],
    "layer a; clear red; layer-move a 1 2": [(RED, 1, 2, 39, 28)],
    "layer a 1 2 3 4; layer base; layer a; clear red": [(RED, 1, 2, 3, 4)],
    "layer a 1 2 3 4; commit; layer-remove a; layer a; clear red": [(RED, 0, 0, *SIZE)],
    "layer a 0 0 2 2; clear red; layer b 0 0 3 3; clear blue; layer-z a 9": [(BLUE, 0, 0, 3, 3),
                                                                             (RED, 0, 0, 2, 2)],
    "layer a 0 0 2 2; clear red; layer-opacity a 0.2": [((51, 0, 0), 0, 0, 2, 2)],
    "layer a; clear red; layer-hide a": [],
    "layer a; clear red; layer-hide a; layer-show a": [(RED, 0, 0, *SIZE)],
    "layer a; clear red; layer-keep a off": [],
    "layer a; clear red; layer-keep a off; layer-keep a": [(RED, 0, 0, *SIZE)],
    "clear red; layer a; clear blue; clear": [(RED, 0, 0, *SIZE)],
    "layer a 1 2 3 4; layer-use base; layer-use a; clear red": [(RED, 1, 2, 3, 4)],
    "clear blue; color red; discard; pixel 1 2": [(RED, 1, 2, 1, 1)],
}


@pytest.mark.parametrize("script", AS_BOXES)
def test_whole_pictures(draw, script):
    assert_same(draw(script), boxes(*AS_BOXES[script], size=SIZE))


def test_a_layer_is_there_for_the_next_rasterctl(draw):
    assert_same(draw("layer a 5 6 7 8", "layer a; clear red"), boxes((RED, 5, 6, 7, 8), size=SIZE))


OCTANT = [(0, 10), (1, 10), (2, 10), (3, 10), (4, 9), (5, 9), (6, 8), (7, 7)]
QUADRANT = [(0, 6), (1, 6), (2, 6), (3, 6), (4, 5), (5, 5), (6, 4), (7, 3), (8, 2), (8, 1), (8, 0)]


@pytest.mark.parametrize("shape, quadrant", [
    ("circle 20 15 10", OCTANT + [(y, x) for x, y in OCTANT]), ("ellipse 20 15 8 6", QUADRANT)])
def test_the_worked_examples_of_round_shapes(draw, shape, quadrant):
    half = [(x, 15 + sign * y) for x, y in quadrant for sign in (-1, 1)]
    assert lit(draw(shape)) == {(20 + sign * x, y) for x, y in half for sign in (-1, 1)}
    assert lit(draw(f"fill-{shape}")) == {(20 + i, y) for x, y in half for i in range(-x, x + 1)}


def test_the_worked_example_of_a_line(draw):
    columns = [0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4]
    assert lit(draw("line 0 0 4 12")) == {(x, y) for y, x in enumerate(columns)}


CORNER = 'path "M0 10h20v20"'
AT_POINTS = {
    "triangle 1 1 30 1 1 20 red lime blue": {(1, 1): RED, (30, 1): LIME, (1, 20): BLUE,
                                             (5, 5): BLACK},
    "fill-triangle 0 0 30 0 0 30 red lime blue": {(0, 0): RED, (10, 10): (85, 85, 85)},
    "rect 0 0 30 20 8": {(0, 0): BLACK, (15, 0): WHITE, (15, 9): BLACK},
    "fill-rect 0 0 30 20 8": {(0, 0): BLACK, (15, 9): WHITE},
    "width 3; arc 20 15 10 0 90": {(27, 22): WHITE, (23, 18): BLACK, (27, 8): BLACK},
    "fill-arc 20 15 10 90 180": {(17, 18): WHITE, (23, 18): BLACK, (17, 12): BLACK},
    'width 12; cap round; path "M10 10h9"': {(5, 10): WHITE, (4, 4): BLACK},
    f"width 16; {CORNER}": {(27, 2): WHITE},
    f"width 16; join round; {CORNER}": {(27, 2): BLACK, (24, 4): WHITE},
    f"width 16; join bevel; {CORNER}": {(24, 4): BLACK},
    f"width 16; miter-limit 1.2; {CORNER}": {(24, 4): BLACK},
    'gradient linear .5 0 20.5 0 red lime blue; fill-path "M0 0h40v9H0z"': {
        (0, 1): RED, (10, 1): LIME, (30, 1): BLUE},
    'gradient linear 0 0 0 20 .25 red .25 blue; fill-path "M0 0h40v30H0z"': {
        (1, 3): RED, (1, 7): BLUE},
    "gradient radial 20 15 10 red red blue; fill-rect 0 0 40 30": {(22, 15): RED, (5, 15): BLUE},
    "gradient radial 20 15 10 .8 red .8 blue; fill-rect 0 0 40 30": {(26, 15): RED, (30, 15): BLUE},
}


@pytest.mark.parametrize("script", AT_POINTS)
def test_telling_pixels(draw, script):
    picture = draw(script)
    for point, color in AT_POINTS[script].items():
        assert picture.getpixel(point) == pytest.approx(color, abs=2), point


def test_text_is_placed_by_its_alignment(draw):
    def ink(script):
        return draw(f'clear; font "DejaVu Sans" 8; font 12; {script}').getbbox()

    # An H of this font is 0.729 of an em high, and stands on the baseline.
    left, top, _, bottom = ink("text 20 15 H")
    assert (top, bottom) == (6, 15) and 20 <= left <= 22
    _, top, right, _ = ink("align right top; text 20 15 H")
    assert top > 15 and 18 <= right <= 20
    left, top, right, bottom = ink('text-box 5 0 22 30 "HH HH"')
    assert left >= 5 and right <= 27 and bottom - top > 18


@pytest.mark.parametrize("written, plain", [
    ("rgb(255,99,71)", "#ff6347"), ("RGB( 255 , 99 , 71 )", "#ff6347"),
    ("rgb(100% 20% 0%)", "#ff3300"), ("rgb(254.6 0.4 7)", "#ff0007"),
    ("rgba(0, 0, 255, 0.2)", "#0000ff33"), ("rgb(0 0 255 / 40%)", "#0000ff66"),
])
def test_css_colour_functions(daemon, written, plain):
    daemon.ctl(f"color {written}; pixel 0 0; color {plain}; pixel 1 0")
    seen = daemon.screenshot()
    assert seen.getpixel((0, 0)) == seen.getpixel((1, 0)) != (0, 0, 0)


@pytest.mark.parametrize("written", [
    "rgb(1,2)", "rgb(1,2,3,4)", "rgb(1,2,3,1,1)", "rgb(1 2 3 / 0,5)", "rgb(1 2 3 1)", "rgb(-1,2,3)",
    "rgb(101%,0,0)", "rgb(1,2,3)x", "rgb()", "'rgb(1,2,3'", "'rgb(1,2'",
])
def test_a_colour_function_that_is_unclear_is_refused(daemon, written):
    assert "rgb(R, G, B)" in daemon.ctl(f"color {written}", status=2).stderr


def test_percentages_are_fractions(daemon):
    daemon.ctl("gradient linear 0 0 100 0 50% red 50% blue; fill-rect 0 0 100 1;"
               "layer a 0 1 1 1; clear white; layer-opacity a 20%")
    seen = daemon.screenshot()
    assert [seen.getpixel(at) for at in [(48, 0), (51, 0), (0, 1)]] == [
        (255, 0, 0), (0, 0, 255), (51, 51, 51)]


@pytest.mark.parametrize("rule", ["non-zero", "even-odd"])
@pytest.mark.parametrize("data", [
    "M5 5H20.5V25H5Z M20.5 5H35V25H20.5Z",
    "M5 5V25H20.25V5Z M20.25 5V25H35V5Z",
    "M5 5H35V25Z M5 5L35 25H5Z",
    "M5 5H20V25H5Z M20 5V25H35V5Z",
])
def test_subpaths_that_follow_the_manuals_advice_have_no_seam(daemon, rule, data):
    daemon.ctl(f"antialias on; fill-rule {rule}; fill-path", data)
    assert daemon.screenshot().crop((5, 5, 35, 25)).getcolors() == [(600, (255, 255, 255))]
