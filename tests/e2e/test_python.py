"""The Python package: its methods against scripts, its conversions, and its ways to wait."""
import ast
import asyncio
import ctypes
import gc
import inspect
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
import time

import cairo
import numpy
import pygame
import pytest
from PIL import Image, ImageColor

from binding import PACKAGE, drawn, rasterd, screen_fixture, shown  # noqa: F401
from ctl_support import script_forms
from harness import ROOT, eventually
from rasterd import _native

RED, BLACK, WHITE = (255, 0, 0), (0, 0, 0), (255, 255, 255)

# Each is a line of a script, and a call with the same words as arguments.
COMMANDS = """
    clear navy; color orange; pixel 1 1 3 3; line 5 5 60 20; line 5 9 60 24 red lime
    polyline 5 30 30 50 60 30; triangle 70 5 100 5 85 30; triangle 70 35 100 35 85 60 red lime blue
    fill-triangle 105 5 135 5 120 30; fill-triangle 105 35 135 35 120 60 red lime blue
    rect 140 5 30 20; fill-rect 140 30 30 20 6; circle 190 20 12; fill-circle 190 50 12
    ellipse 230 20 20 8; fill-ellipse 230 50 20 8; polygon 260 5 310 10 280 40; flood 280 15
    color teal; boundary-fill 190 20 orange 4; fill-rule non-zero
    fill-polygon 10 70 60 70 20 100 35 60 50 100; copy 0 0 60 30 250 50; antialias on; width 6
    cap round; join bevel; miter-limit 2; dash 12 9; arc 90 90 20 0 250; fill-arc 140 90 20 30 200
    save; translate 200 90; rotate 20; scale 1.5; transform 1 0 0.2 1 0 0; path M0,0h30v15; restore
    gradient linear 0 0 320 0 red yellow blue; fill-path M10,120h300v15h-300z
    gradient radial 40 170 30 white black; clip 15 145 50 40; tag dial; fill-circle 40 170 30
    clip 0 0 320 240; color white; font DejaVuSerif 18; align right top; text 150.5 140 Hello
    font-features -kern; font-axes wght=700; text-language sr; text-rendering hinted
    text-box 160 140 60 50 Wrapping-words; image-filter nearest; image-opacity 0.5
    image 200 190 FILE 40 20 cover
    image 230 140 FILE 40 30; layer top 0 0 40 40; clear red; layer-move top 100 190
    layer-opacity top 0.5; layer under 90 180 40 40; clear lime; layer-z under -1; layer-z top 3
    layer-hide top; layer-show top; layer-keep top on; layer gone; clear red; layer-remove gone
    layer-window top 30 20; layer-marquee top 9 0; layer-scroll top 5 5; layer-drag top both
    layer-slide top 102 192 0.01 linear; layer-fade top 0.7 0.01; settle
    layer base; save; clip-rect 4 190 90 46 12; clip-path M0,180h99l-30,70h-69z; shadow 2 3 4 black
    gradient conic 40 210 30 red blue; fill-circle 40 210 30; restore; blur 0 0 40 40 2
    qr 255 170 60 Hi; spans-begin; span Gate; font 12; color gold; span B; spans-box 0 200 80 30
    pixel 319 239; sleep 0; commit; clear red; discard; layer-use under; clear
    layer-use base; font DejaVuSans; text 310 200 Same; commit
"""


def test_every_script_command_is_a_method_that_draws_the_same(screen, daemon, tmp_path):
    Image.effect_mandelbrot((8, 8), (-2, -1, 1, 1), 20).save(tmp_path / "a.png")
    script = COMMANDS.replace("FILE", str(tmp_path / "a.png"))
    lines = [line.split() for line in re.split("[;\n]", script) if line.strip()]
    for name, *words in lines:
        arguments = [float(word) if re.fullmatch(r"[-.\d]+", word) else word for word in words]
        getattr(screen, name.replace("-", "_"))(*arguments)
    daemon.ctl("run", "-", input=re.sub(r"(M\d\S*?)(;|\n)", r'"\1"\2', script))
    assert screen.screenshot().to_pillow().tobytes() == daemon.screenshot().tobytes()
    assert (screen.tag_at(40, 170), screen.layer_at(120, 210)) == ("dial", "top")

    assert {name for name, *_ in script_forms()} == {name for name, *_ in lines}


def prototypes():
    """The name, arguments and result of every C function that the package's source mentions."""
    nodes = [node for file in PACKAGE.glob("rasterd/*.py")
             for node in ast.walk(ast.parse(file.read_text()))]
    assert [node.attr for node in nodes
            if isinstance(node, ast.Attribute) and node.attr.startswith("rd_")] == []
    texts = {node.value for node in nodes
             if isinstance(node, ast.Constant) and str(node.value).startswith("rd_")}
    assert len(texts) > 100
    assert [text for text in texts if not _native.PROTOTYPE.fullmatch(text)] == []
    assert all(_native.function(text) for text in texts)
    return [_native.PROTOTYPE.fullmatch(text).groups("-") for text in texts]


def test_the_signatures_and_structs_equal_the_headers(tmp_path):
    """A C++ compiler checks each, by the kind and size of every argument."""
    kinds = {"b": "b", "c": "c", "d": "d", "i": "i", "u": "i", "z": "z", "-": "-"}
    checks = [f'static_assert(signature({name}) == "%s");'
              % "".join(kinds.get(letter, "p") for letter in result + arguments)
              for name, arguments, result in prototypes()]
    for struct in (_native.Rgba, _native.Stop, _native.TextSize, _native.LayerInfo,
                   _native.DisplayInfo, _native.Stat, _native.Event, _native.ImageInfo,
                   _native.OutputInfo, _native.Plane):
        c_name = "rd" + re.sub("[A-Z]", r"_\g<0>", struct.__name__).lower()
        checks += [f"static_assert(offsetof({c_name}, {name}) == {getattr(struct, name).offset} && "
                   f"sizeof({c_name}::{name}) == {ctypes.sizeof(kind)});"
                   for name, kind in struct._fields_]
    source = """
        #include <string>
        #include "rasterd.h"
        using namespace std;
        template <class T> constexpr char kind = is_void_v<T> ? '-' : is_pointer_v<T> ? 'p'
            : is_same_v<T, bool> ? 'b' : is_same_v<T, double> ? 'd' : is_same_v<T, rd_rgba> ? 'c'
            : is_same_v<T, size_t> ? 'z' : 'i';
        template <class... T> constexpr char kinds[] = {kind<T>..., 0};
        template <class R, class... A> constexpr string_view signature(R (*)(A...))
        { return kinds<R, A...>; }
    """ + "\n".join(checks)
    subprocess.run(["c++", "-std=c++17", "-x", "c++", "-fsyntax-only", f"-I{ROOT}/clients/lib",
                    "-"], input=source, text=True, check=True)


def test_colours(screen):
    forms = ["red", "RED", "#f00", "ff0000", "#ff0000ff", 0xFF0000, RED, [255, 0, 0, 255],
             pygame.Color("red"), numpy.array(RED), numpy.uint32(0xFF0000)]
    names = sorted(ImageColor.colormap)
    for x, color in enumerate(forms + names + [(255, 255, 255, 128), "transparent"]):
        screen.color(color)
        screen.pixel(x, 0)
    expected = [RED] * len(forms) + [ImageColor.getrgb(name) for name in names]
    expected += [(128, 128, 128), BLACK]
    assert [tuple(pixel) for pixel in shown(screen)[0, :len(expected)]] == expected


def test_points_in_any_form(screen):
    pairs = [(10, 10), (90, 20), (40, 70)]
    expected = drawn(screen, lambda: screen.fill_triangle(10, 10, 90, 20, 40, 70))
    for arguments in [pairs, [pairs], [[10, 10, 90, 20, 40, 70]], [numpy.array(pairs)],
                      [iter(pairs)], [map(pygame.Vector2, pairs)], [9.5, 10.49, *pairs[1:]]]:
        assert (drawn(screen, lambda: screen.fill_polygon(*arguments)) == expected).all()


@pytest.mark.parametrize("error, call", [
    (rasterd.LimitError, lambda s: s.fill_circle(2**32 + 50, 50, 20)),
    (rasterd.LimitError, lambda s: s.fill_circle(10**400, 50, 20)),
    (rasterd.LimitError, lambda s: s.pixel(numpy.array([2**32, 0]))),
    (rasterd.LimitError, lambda s: s.line(0, 0, float("inf"), 0)),
    (rasterd.InvalidError, lambda s: s.line(0, 0, float("nan"), 0)),
    (rasterd.InvalidError, lambda s: s.translate(float("nan"), 0)),
    (rasterd.InvalidError, lambda s: s.color((256, 0, 0))),
    (rasterd.InvalidError, lambda s: s.color(0xFF000000)),
    (rasterd.InvalidError, lambda s: s.color("redd")),
    (rasterd.InvalidError, lambda s: s.line(0, 0, 9, 9, "red")),
    (rasterd.InvalidError, lambda s: s.polygon(1, 2, 3)),
    (rasterd.InvalidError, lambda s: s.polygon([(1, 2, 3), (4, 5, 6)])),
    (rasterd.InvalidError, lambda s: s.tag("a\0b")),
    (rasterd.InvalidError, lambda s: s.tag("\udc80")),
    (rasterd.InvalidError, lambda s: s.cap("flat")),
    (rasterd.InvalidError, lambda s: s.antialias("no")),
    (rasterd.InvalidError, lambda s: s.restore()),
    (rasterd.InvalidError, lambda s: s.fill_path("M0 0 h50 v50 X")),
    (rasterd.InvalidError, lambda s: s.image(0, 0, numpy.zeros((4, 4, 3)))),
    (rasterd.InvalidError, lambda s: s.picture(bytes(11), (2, 2))),
    (rasterd.InvalidError, lambda s: s.picture(b"", (0, 0))),
    (rasterd.NotFoundError, lambda s: s.image(0, 0, "no-such.png")),
    (TypeError, lambda s: s.circle("1", 2, 3)),
    (TypeError, lambda s: s.polygon("123456")),
    (TypeError, lambda s: s.text(9, 30, 5)),
    (TypeError, lambda s: s.font(20, "DejaVu Sans")),
    (rasterd.InvalidError, lambda s: s.font("DejaVu Sans", 0)),
    (TypeError, lambda s: s.image(0, 0, None)),
])
def test_a_bad_call_raises_at_once_and_the_frame_goes_on(screen, error, call):
    screen.pixel(0, 0)
    with pytest.raises(error):
        call(screen)
    screen.pixel(1, 1)
    assert numpy.argwhere(shown(screen)[:, :, 0]).tolist() == [[0, 0], [1, 1]]


@pytest.mark.parametrize("error, message, call", [
    (TypeError, "fill_rect(): width: expected a number", lambda s: s.fill_rect(0, 0, "9", 9)),
    (TypeError, "text(): text: expected a str", lambda s: s.text(5, 5, 5)),
    (TypeError, "polygon(): points: ", lambda s: s.polygon([(1, 2), (3, None)])),
    (TypeError, "virtual_display(): options: ", lambda s: rasterd.virtual_display(options="--x")),
    (rasterd.InvalidError, "color(): color: a colour has 3 or 4 channels, each an int",
     lambda s: s.color((1.0, 0.5, 0.0))),
    (rasterd.InvalidError, "clear(): color: ", lambda s: s.clear((255, 0, 0, 0.5))),
    (rasterd.InvalidError, "align(): down: ", lambda s: s.align("left", down="center")),
    (rasterd.InvalidError, "layer_opacity(): opacity: ", lambda s: s.layer_opacity("a", 128)),
    (rasterd.InvalidError, "image_opacity(): opacity: ", lambda s: s.image_opacity(128)),
])
def test_an_error_names_the_call_and_the_argument(screen, error, message, call):
    with pytest.raises(error) as raised:
        call(screen)
    assert str(raised.value).startswith(message)


def test_a_forgotten_commit_is_warned_of(daemon, recwarn):
    for commit in True, False:
        screen = rasterd.connect(daemon.socket)
        screen.pixel(0, 0)
        if commit:
            screen.commit()
        del screen
        assert sum("never committed" in str(each.message) for each in recwarn) == (not commit)


def test_layer_use_makes_no_layer(screen):
    screen.layer_use("typo")
    screen.pixel(0, 0)
    with pytest.raises(rasterd.NotFoundError, match="typo"):
        screen.commit()


def test_defaults(screen):
    screen.clear(RED)
    screen.layer("cover")
    screen.clear(WHITE)
    screen.clear()
    assert (shown(screen) == RED).all()
    screen.font("DejaVu Serif", 40)
    expected = screen.measure_text("Same")
    screen.font("DejaVu Sans")
    assert screen.measure_text("Same") != expected
    screen.font("DejaVu Serif")
    assert screen.measure_text("Same") == expected
    with rasterd.virtual_display() as other:
        assert other.size == (1280, 720)


def test_only_a_press_that_ends_where_it_began_is_tapped(screen):
    screen.subscribe(keys=False)
    screen.tag("ok")
    screen.fill_rect(0, 0, 20, 20)
    screen.commit()
    for start, end in (5, 6), (5, 50), (50, 5), (50, 60):
        screen.inject_touch("down", start, 5, finger=1)
        screen.inject_touch("up", end, 5, finger=1)
    assert [(event.type, event.x) for event in screen.events(0) if event.tapped] == [
        ("up", 6), ("up", 60)]


def draw_row(screen, top, height):
    screen.clear()
    with screen.save():
        screen.tag("row")
        screen.fill_rect(0, top, 320, height)
    screen.commit()


@pytest.mark.parametrize("path, row_follows, tapped", [
    ([200, 150, 100, 20], True, False),
    ([200, 100, 200], True, False),
    ([200, 184], True, True),
    ([200, 183], True, False),
    ([200, 150, 100, 20], False, True),
    ([200, 100, 200], False, True),
])
def test_a_press_that_drags_its_tag_is_not_tapped(screen, path, row_follows, tapped):
    """The row either follows the finger, as in a list, or is still and fills the screen."""
    def redraw(y):
        draw_row(screen, *((y - 15, 30) if row_follows else (0, 240)))

    screen.subscribe(keys=False)
    redraw(path[0])
    screen.inject_touch("down", 100, path[0])
    for y in path[1:]:
        screen.inject_touch("move", 100, y)
        redraw(y)
    screen.inject_touch("up", 100, path[-1])
    screen.inject_tap(100, path[-1])
    *press, _, next_up = screen.events(0)
    farthest = [path[0] - min(path[:count + 1]) for count in range(len(path) + 1)]
    assert [event.distance for event in press] == farthest
    assert (press[-1].type, press[-1].tag, press[-1].tapped) == ("up", "row", tapped)
    assert (next_up.tapped, next_up.distance) == (True, 0)


def test_a_touch_wakes_a_sleeping_display_but_not_one_that_is_off(screen):
    def tap():
        screen.inject_tap(5, 5)
        return sum(event.tapped for event in screen.events(0)), screen.info().powered

    screen.subscribe(keys=False)
    screen.power_sleep()
    assert not screen.info().powered
    assert [tap(), tap()] == [(0, True), (1, True)]
    screen.power(False)
    assert tap() == (1, False)


def test_a_refused_frame_names_the_line_to_blame(screen):
    screen.clear(RED)
    screen.circle(10, 10, 40000)
    line = inspect.currentframe().f_lineno - 1
    screen.circle(10, 10, 4)
    with pytest.raises(ValueError, match=rf"^circle: .*40000.*test_python.py:{line}\)") as raised:
        screen.commit()
    assert isinstance(raised.value, rasterd.LimitError) and raised.value.status == -2
    assert not shown(screen).any()


def test_with_commits_unless_there_was_an_exception(daemon):
    with rasterd.connect(daemon.socket) as screen:
        screen.clear(RED)
    with pytest.raises(KeyError), rasterd.connect(daemon.socket) as screen:
        picture = screen.picture(bytes(3), (1, 1))
        screen.clear(WHITE)
        raise KeyError
    assert daemon.screenshot().getpixel((0, 0)) == RED
    for use in (screen.commit, screen.clear, lambda: picture.update(bytes(3))):
        with pytest.raises(rasterd.InvalidError, match="the screen is closed"):
            use()
    picture.close()
    screen.close()


def test_a_virtual_display_can_be_paced():
    with rasterd.virtual_display(8, 8, paced=True) as paced:
        start = time.monotonic()
        for x in range(13):
            paced.pixel(x % 8, 0)
            paced.commit()
        assert time.monotonic() - start >= 11 / 60  # a slow machine cannot fail this


def surface_of(rgba, flags, depth):
    surface = pygame.Surface(rgba.shape[1::-1], flags, depth)
    for y, x in numpy.ndindex(rgba.shape[:2]):
        surface.set_at((x, y), rgba[y, x].tolist())
    return surface


def test_pixels_from_other_packages(screen):
    rgba = numpy.random.default_rng(1).integers(0, 256, (5, 7, 4), numpy.uint8)
    rgb, grey = rgba[:, :, :3], rgba[:, :, 0]
    blended = rgb * (rgba[:, :, 3:] / 255)
    words = (rgb.astype(numpy.uint32) << numpy.uint32([16, 8, 0])).sum(axis=2, dtype=numpy.uint32)
    keyed = surface_of(rgba, 0, 32)
    keyed.set_colorkey(rgb[0, 0].tolist())
    paletted = Image.fromarray(rgb).quantize(8)
    painted = cairo.ImageSurface(cairo.FORMAT_ARGB32, 7, 5)
    context = cairo.Context(painted)
    context.set_source_rgba(1, 0, 0, 0.6)
    context.paint()
    for source, expected in [
        (rgb, rgb), (rgba, blended), (grey, grey[:, :, None]), (words, rgb), (rgb[::-1], rgb[::-1]),
        (Image.fromarray(rgb), rgb), (Image.fromarray(rgba), blended),
        (Image.fromarray(grey), grey[:, :, None]),
        (paletted, numpy.asarray(paletted.convert("RGB"))),
        (surface_of(rgba, 0, 32), rgb), (surface_of(rgba, 0, 24), rgb),
        (surface_of(rgba, pygame.SRCALPHA, 32), blended),
        (surface_of(numpy.tile(rgba, (2, 2, 1)), 0, 32).subsurface(7, 5, 7, 5), rgb),
        (surface_of(numpy.tile(rgba, (2, 1, 1)), 0, 32).subsurface(0, 5, 7, 5), rgb),
        (keyed, rgb * (rgb != rgb[0, 0]).any(axis=2, keepdims=True)),
        (screen.picture(rgb.tobytes(), (7, 5)), rgb),
        (screen.picture(painted.get_data(), (7, 5), "argb"), numpy.array([153, 0, 0])),
        (rgb.copy()[:, :, ::-1], rgb[:, :, ::-1]), (rgb[:, ::-1, ::-1], rgb[:, ::-1, ::-1]),
        (rgba[:, :, :1], grey[:, :, None]), (numpy.asfortranarray(rgb), rgb),
        (screen.picture(rgb[:, :, ::-1].copy(), format="bgr"), rgb),
        (screen.picture(rgb.copy()[:, :, ::-1], format="bgr"), rgb),
        (screen.picture(rgba[:, :, [2, 1, 0, 3]], format="bgra"), blended),
        (screen.picture(grey.tobytes(), (7, 5), "grey"), grey[:, :, None]),
        (Image.fromarray(grey > 99), 255 * (grey[:, :, None] > 99)),
    ]:
        pixels = drawn(screen, lambda: screen.image(0, 0, source))
        assert abs(pixels[:5, :7] - expected).max() <= (expected is blended), source


def test_every_rgb565_word_is_within_a_level_of_pillows(screen):
    words = numpy.arange(65536, dtype=numpy.uint16).reshape(-1, 256)[:, :, None]
    for part in numpy.split(words, 2):
        expected = Image.frombytes("RGB", (256, 128), part.tobytes(), "raw", "BGR;16")
        for array in part[:, :, 0], part.view(numpy.uint8):
            picture = screen.picture(array, format="rgb565")
            pixels = drawn(screen, lambda: screen.image(0, 0, picture))
            assert abs(pixels[:128, :256].astype(int) - numpy.asarray(expected)).max() <= 1
    assert tuple(pixels[127, 255]) == (255, 255, 255)


def test_a_reversed_bgr_frame_is_not_gathered_in_python():
    frame = numpy.zeros((4, 6, 3), numpy.uint8)
    pixels = rasterd._pixels.pixels_of(frame[:, :, ::-1], None, None)
    assert pixels.format == "bgr" and numpy.shares_memory(numpy.asarray(pixels.data), frame)


def test_sixteen_bit_grey_from_pillow_is_scaled(screen, tmp_path):
    deep = numpy.array([[0, 0x0101, 0x8080, 0xC000, 0xFFFF]], "<u2")
    image = Image.frombytes("I;16", (5, 1), deep.tobytes())
    image.save(tmp_path / "deep.png")
    Image.fromarray(deep.astype(numpy.int32)).save(tmp_path / "keyed.png", transparency=0x8080)
    for source, expected in [
        (image, [0, 1, 128, 192, 255]),
        (Image.frombytes("I;16B", (5, 1), deep.astype(">u2").tobytes()), [0, 1, 128, 192, 255]),
        (Image.open(tmp_path / "deep.png"), [0, 1, 128, 192, 255]),
        (Image.open(tmp_path / "keyed.png"), [0, 1, 0, 192, 255]),
        (Image.fromarray(deep.astype(numpy.int32)), [0, 1, 128, 192, 255]),
        (Image.fromarray(deep.astype(numpy.int32) >> 8), [0, 1, 128, 192, 255]),
    ]:
        assert drawn(screen, lambda: screen.image(0, 0, source))[0, :5, 1].tolist() == expected


def test_pictures_change_size_and_are_freed_when_dropped(screen):
    screen.commit()
    before = screen.stats()["memory"]
    picture = screen.picture(Image.new("RGB", (2, 2)))
    picture.update(Image.new("RGBA", (900, 800), RED))
    screen.image(0, 0, picture)
    assert picture.size == (900, 800) and tuple(shown(screen)[200, 200]) == RED
    assert screen.stats()["memory"] > before + 2_000_000
    del picture
    gc.collect()
    assert screen.stats()["memory"] < before + 500_000


def test_a_screenshot_outlives_its_screen(screen, tmp_path):
    screen.color((1, 2, 3))
    screen.pixel(319, 7)
    screen.commit()
    shot, again = screen.screenshot(), screen.screenshot()
    screen.close()
    assert shot == again and (shot[319, 7], shot[0, 8]) == ((1, 2, 3), BLACK)
    with pytest.raises(IndexError):
        shot[320, 7]
    shot.save(tmp_path / "shot.png")
    assert Image.open(tmp_path / "shot.png").tobytes() == shot.rgb


def test_info(screen):
    screen.layer("panel", 1, 2, 30, 40)
    screen.layer_keep("panel")
    screen.power("off")
    screen.commit()
    info = screen.info()
    assert (info.width, info.backend, info.powered, info.control) == (320, "virtual", False, True)
    assert info.version == rasterd.__version__
    assert info.layers[1:] == (
        rasterd.LayerInfo("panel", 1, 2, 30, 40, info.layers[1].z, 1, True, True, os.geteuid()),)


def test_events(screen):
    screen.layer("panel", 100, 100, 50, 50)
    screen.tag("ok")
    screen.fill_rect(0, 0, 20, 20)
    screen.commit()
    assert [event.type for event in screen.events(0.05)] == ["focus"]
    screen.inject_touch("down", 105, 106, finger=2)
    screen.inject_touch("up", 130, 106, finger=2)
    screen.inject_wheel(1, 1, 0, -2)
    screen.inject_key("ctrl+c")
    screen.inject_text("é")
    down, *events = screen.events(0)
    assert (down.type, down.source, down.layer, down.tag) == ("down", "touch", "panel", "ok")
    assert (down.x, down.y, down.layer_x, down.layer_y) == (105, 106, 5, 6)
    assert 0 <= time.monotonic() - down.time < 20 and "tag='ok'" in repr(down)
    by_kind = {(event.type, event.key): event for event in events}
    assert (by_kind["up", ""].tag, by_kind["up", ""].down_tag) == ("", "ok")
    assert by_kind["wheel", ""].wheel_y == -2
    assert by_kind["key-down", "c"].modifiers == {"ctrl"}
    assert by_kind["key-down", "eacute"].text == "é"


def test_frames_that_are_not_waited_for(screen):
    screen.subscribe(keys=False)
    screen.layer_move("nothing", 1, 1)
    bad, good = screen.commit_nowait(), screen.commit_nowait()
    refused, done = screen.next_event(20), screen.next_event(20)
    assert (refused.type, refused.frame, done.type, done.frame) == ("refused", bad, "shown", good)
    assert isinstance(refused.error, rasterd.NotFoundError) and "nothing" in str(refused.error)


def test_one_thread_draws_while_another_waits(screen):
    screen.subscribe(keys=False)
    seen = []
    thread = threading.Thread(target=lambda: seen.extend(event.x for event in screen.events()))
    thread.start()
    for x in range(200):
        screen.pixel(x, 0)
        screen.commit()
        screen.inject_tap(x, 0)
    eventually(lambda: len(seen) == 400)
    screen.close()
    thread.join()
    assert seen == sorted([*range(200)] * 2)


def test_asyncio(start_daemon):
    daemon = start_daemon()

    async def listen(screen):
        return [(event.type, event.x) async for event in screen.events()]

    async def main():
        with rasterd.connect(daemon.socket) as screen:
            screen.subscribe(keys=False)
            listener = asyncio.create_task(listen(screen))
            for x in range(5):
                screen.inject_tap(x, 0)
                screen.clear(RED)
                await screen.commit_async()
            assert daemon.screenshot().getpixel((0, 0)) == RED
            screen.circle(0, 0, -1)
            with pytest.raises(rasterd.InvalidError, match="circle"):
                await screen.commit_async()
            await asyncio.sleep(0.01)
        assert await listener == [(kind, x) for x in range(5) for kind in ("down", "up")]

        with rasterd.connect(daemon.socket) as screen:
            screen.subscribe(keys=False)
            assert [event async for event in screen.events(0.02)] == []
            daemon.process.send_signal(signal.SIGSTOP)
            asyncio.get_running_loop().call_later(0.05, daemon.kill)
            with pytest.raises(rasterd.DisconnectedError):
                await screen.commit_async()
            daemon.start()
            await screen.commit_async()

    asyncio.run(asyncio.wait_for(main(), 60))


@pytest.mark.parametrize("waiting", [
    "screen.next_event()", "screen.commit()", "screen.info()", "screen.pixel(*range(400_000))",
    "rasterd.connect(screen.socket_path + '-absent', wait=100)",
])
def test_ctrl_c_ends_a_wait(daemon, waiting):
    script = f"""if True:
        import os, signal, rasterd
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        with rasterd.connect() as screen:
            screen.subscribe(keys=False)
            os.kill({daemon.process.pid}, signal.SIGSTOP)
            signal.setitimer(signal.ITIMER_REAL, 0.5)
            {waiting}"""
    try:
        result = subprocess.run([sys.executable, "-c", script], env=daemon.env, cwd=PACKAGE,
                                capture_output=True, text=True, timeout=60)
    finally:
        daemon.process.send_signal(signal.SIGCONT)
    assert result.stderr.endswith("\nKeyboardInterrupt\n") and "ignored" not in result.stderr


def test_a_signal_handler_can_draw_and_other_signals_break_nothing(start_daemon):
    daemon = start_daemon()
    script = """if True:
        import itertools, signal, sys, rasterd
        def on_alarm(*_, calls=itertools.count()):
            if next(calls) == 30:
                screen.clear("red")
                screen.commit()
                sys.exit()
        screen = rasterd.connect()
        signal.signal(signal.SIGALRM, on_alarm)
        signal.setitimer(signal.ITIMER_REAL, 0.003, 0.003)
        try:
            while True:
                screen.commit()
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)"""
    subprocess.run([sys.executable, "-c", script], env=daemon.env, cwd=PACKAGE, check=True)
    assert daemon.screenshot().getpixel((0, 0)) == RED


def test_pip_installs_it_offline(daemon, tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "source")
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", "--no-build-isolation",
                    "--no-index", "--target", tmp_path / "site", tmp_path / "source"], check=True)
    assert (tmp_path / "site/rasterd/py.typed").exists()
    script = "import rasterd\nwith rasterd.connect() as screen: screen.clear('red')"
    subprocess.run([sys.executable, "-c", script], env=daemon.env, cwd=tmp_path / "site",
                   check=True)
    assert daemon.screenshot().getpixel((0, 0)) == RED

    missing = subprocess.run([sys.executable, "-c", script], cwd=tmp_path / "site", text=True,
                             env={**daemon.env, "RASTERD_LIBRARY": "/no/lib.so"},
                             capture_output=True)
    assert "rasterd.NotFoundError: /no/lib.so" in missing.stderr


def test_the_pygame_example(screen):
    environment = {**os.environ, "RASTERD_SOCKET": screen.socket_path, "PYTHONPATH": str(PACKAGE)}

    def ball():
        return numpy.argwhere((shown(screen) == (255, 99, 71)).all(axis=2))

    def ball_follows(x, y):
        screen.inject_tap(x, y)
        return abs(ball().mean(axis=0) - (y, x)).max() < 8

    with subprocess.Popen([sys.executable, PACKAGE / "examples/pygame_panel.py"],
                          env=environment) as example:
        try:
            eventually(lambda: len(ball()))
            for x, y in [(40, 200), (280, 40), (40, 40)]:
                eventually(lambda: ball_follows(x, y))
            assert numpy.ptp(ball(), axis=0).max() <= 36  # and no trail
            screen.inject_key("Escape")
            assert example.wait(20) == 0
        finally:
            example.kill()
