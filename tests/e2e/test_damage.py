"""From the socket to the front buffer: partial updates are small, and add up to a full redraw."""
import random

import pytest
from PIL import Image, ImageChops

from wire import Peer, encode

LAYERS = ["a", "b"]
ON_PLAIN_BASE = [("layer", "base"), ("clip_off",), ("transform", 1, 0, 0, 1, 0, 0)]
SEED = encode("color", 0xFF010203) + encode("fill_rect", 1, 1, 1, 1)


def random_request(rng, width, height):
    reach = rng.choice([30, 30, height])  # large shapes mark their damage in another way

    def point():
        return rng.randrange(-20, width + 10), rng.randrange(-20, height + 10)

    def near(count):
        x, y = point()
        return [(x + rng.randrange(-reach, reach), y + rng.randrange(-reach, reach))
                for _ in range(count)]

    def flat(count):
        return [number for pair in near(count) for number in pair]

    def color():
        return rng.getrandbits(24) | rng.choice([0xFF, 0xFF, 0x60]) << 24

    fill, layer = rng.choice(["", "fill_"]), rng.choice(LAYERS)
    a, b = rng.randrange(1, 30), rng.randrange(1, 30)
    w, h = rng.randrange(1, reach), rng.randrange(1, reach)
    return rng.choice([
        ("color", color()), ("linear_gradient", *flat(2), [(0, color()), (1, color())]),
        ("radial_gradient", *point(), a, [(0, color()), (1, color())]),
        ("antialias", a % 2), ("stroke", rng.choice([1, 1, a / 3]), 4, a % 3, b % 3),
        ("dash", 0, [a, b] if a < 9 else []), ("fill_rule", a % 2),
        ("transform", *rng.choice([(1, 0, 0, 1), (0.8, 0.5, -0.5, 0.9)]), a - 15, b - 15),
        ("clip", *point(), 4 * w, 4 * h), ("clip_off",), ("clip_off",),
        ("layer", rng.choice(["base", layer])), ("clear", color()) if a < 4 else ("mark", 0),
        ("pixel", near(3)), ("line", *flat(2)), ("shaded_line", *flat(2), color(), color()),
        ("polyline", near(4)), (fill + "polygon", near(5)),
        (fill + "shaded_triangle", *flat(3), color(), color(), color()),
        (fill + "rect", *point(), w, h, a % 7), (fill + "circle", *point(), w),
        (fill + "ellipse", *point(), w, h), (fill + "arc", 12 * a, 12 * b, *point(), w),
        (fill + "path", [0, 2, 1, 3], near(5)), ("flood", *point(), a % 2),
        ("boundary_fill", *point(), a % 2, color()) if a < 4 else ("mark", 0),
        ("copy", *point(), 2 * a, 2 * b, *point()),
        ("image", 1, 1, 1, 7, 6, *point(), a, b, rng.choice([255, 90]), a % 2),
        ("masks", [(1, *at) for at in near(3)]),
        ("layer_create", *point(), 3 * w, 3 * h, layer), ("layer_move", *point(), layer),
        ("layer_z", a, layer), ("layer_opacity", rng.choice([255, 8 * a]), layer),
        ("layer_visible", a > 5, layer),
    ])


def make_heavy(width, height):
    """A flood of the whole layer is expected to take long, so a few of them make a frame heavy.
    These change nothing, because SEED has given their first pixel the boundary's colour."""
    return encode("boundary_fill", 1, 1, 0, 0xFF010203) * (1_100_000 // (width * height) + 1)


def start_rotated(start_daemon, width, height, degrees, *flags):
    panel = f"{height}x{width}" if degrees % 180 else f"{width}x{height}"
    return Peer(start_daemon("--unpaced", "--rotate", str(degrees), *flags, size=panel))


def scatter(rng, width, height):
    return b"".join(
        encode("color", rng.getrandbits(32))
        + encode("fill_rect", rng.randrange(width), rng.randrange(height), 3, 5)
        for _ in range(rng.choice([30, 300, 1500])))


@pytest.mark.parametrize("width, height, frames, degrees, name, skip, threads", [
    (150, 110, 800, 0, "xrgb8888", "off", 1), (150, 110, 800, 90, "rgb888", "on", 2),
    (150, 110, 800, 180, "rgb565", "on", 4), (150, 110, 800, 270, "bgr565", "off", 3),
    (803, 645, 60, 0, "rgb565", "off", 4), (803, 645, 60, 90, "xbgr8888", "on", 4),
])
def test_the_front_buffer_equals_a_full_redraw(start_daemon, width, height, frames, degrees, name,
                                               skip, threads):
    flipping = start_rotated(start_daemon, width, height, degrees, "--format", name,
                             "--skip-unchanged", skip, "--threads", str(threads))
    # With its display off, a daemon composes each screenshot anew from the layers. This one is sent
    # nothing that makes a frame heavy, so it draws straight on them.
    redrawing = start_rotated(start_daemon, width, height, 0, "--threads", "1")
    redrawing.ask("power", on=0)
    masks = (0xF8, 0xFC, 0xF8) if "565" in name else (0xFF,) * 3
    shown_bits = [value & mask for mask in masks for value in range(256)]

    rng = random.Random(degrees + width)
    frame = (encode("image_create", 1, 9, 9, 2) + encode("image_write", 1, 0, rng.randbytes(324))
             + encode("mask_create", 1, 5, 8, rng.randbytes(40))
             + b"".join(encode("layer_create", 9, 9, 60, 40, layer) for layer in LAYERS))
    pictures = set()
    for number in range(frames):
        frame += b"".join(encode(*random_request(rng, width, height))
                          for _ in range(rng.randrange(2, 9)))
        if number % 20 == 7:
            frame += scatter(rng, width, height)
        if number % 60 in (1, 2, 3):  # a clear that finds most of its colour there already
            frame = encode("clear", 0xFF204060) + frame
        if number % 5 == 0:
            frame += b"".join(encode(*request) for request in ON_PLAIN_BASE) + SEED
        flipping.write(frame + (make_heavy(width, height) if number % 5 == 0 else b""))
        redrawing.write(frame)
        for peer in (flipping, redrawing):
            peer.commit()
        frame, picture = b"", flipping.screenshot().point(shown_bits)
        difference = ImageChops.difference(picture, redrawing.screenshot().point(shown_bits))
        assert difference.getbbox() is None, f"after frame {number}"
        pictures.add(hash(picture.tobytes()))
    assert len(pictures) > frames * 0.3
    stats = flipping.stats()
    assert stats["frames_in_background"] >= frames // 5
    assert stats["pixels_copied"] < frames * width * height / 2
    assert redrawing.stats()["flips"] <= 1


def cost_of(peer, stat, draw):
    """The stat's share of the screen in one frame, once both buffers have had such a frame."""
    for color in (0xFFFF0000, 0xFF00FF00, 0xFF0000FF):
        before = peer.stats()[stat]
        peer.write(draw(color))
        peer.commit()
    return (peer.stats()[stat] - before) / (peer.output.width * peer.output.height)


def spanning_shapes(width, height):
    x, y = width // 2, height // 2
    return {
        "diagonal": ("line", 0, 0, width - 1, height - 1),
        "polyline": ("polyline", [(0, height - 1), (x, y + 9), (width - 1, 0)]),
        "sliver": ("fill_polygon", [(0, 0), (5, 0), (width, height), (width - 5, height)]),
        "border": ("rect", 0, 0, width, height, 0),
        "rounded border": ("rect", 13, 13, width - 26, height - 26, 40),
        "ring": ("circle", x, y, y - 4),
        "oval": ("ellipse", x, y, x - 4, y - 4),
        "arc": ("arc", 10, 350, x, y, y - 4),
    }


SCREENS = [(1024, 600, 0, "xrgb8888"), (1920, 1080, 0, "xrgb8888"), (800, 480, 90, "rgb565")]


@pytest.mark.parametrize("place", ["base", "moved layer", "heavy frame"])
@pytest.mark.parametrize("width, height, degrees, name", SCREENS)
def test_a_shape_that_spans_the_screen_copies_a_tenth_at_most(start_daemon, width, height, degrees,
                                                              name, place):
    peer = start_rotated(start_daemon, width, height, degrees, "--format", name, "--threads", "4")
    if place == "moved layer":
        peer.send("layer_create", 0, 0, width, height, "a")
        peer.send("layer_move", 3, -5, "a")
        peer.send("layer", "a")
    weight = SEED + make_heavy(width, height) if place == "heavy frame" else b""
    shares = {}
    for smooth, stroke in [(0, 1), (0, 4), (1, 1), (1, 4)]:
        style = encode("antialias", smooth) + encode("stroke", stroke, 4, 0, 0)
        for shape, request in spanning_shapes(width, height).items():
            shares[shape, smooth, stroke] = cost_of(
                peer, "pixels_copied",
                lambda color: style + encode("color", color) + encode(*request) + weight)
    assert {case: share for case, share in shares.items() if not 0.0005 < share <= 0.1} == {}
    if weight:
        assert peer.stats()["frames_in_background"] == 3 * len(shares)


def test_clearing_and_redrawing_a_gauge_copies_little_more_than_its_arc(start_daemon):
    peer = start_rotated(start_daemon, 1024, 600, 0, "--threads", "2")
    start = encode("clear", 0xFF102030) + encode("antialias", 1) + encode("stroke", 30, 4, 1, 1)
    arc = encode("arc", 150, 390, 512, 300, 250)  # it covers 5% of the screen
    cost_of(peer, "pixels_copied", lambda color: start)
    assert 0.05 < cost_of(peer, "pixels_copied", lambda c: start + encode("color", c) + arc) < 0.12


def test_overdraw_and_short_lines_do_not_count_as_a_full_screen(start_daemon):
    peer = start_rotated(start_daemon, 1024, 600, 0, "--threads", "16")
    repeated = encode("line", 0, 0, 1023, 599) * 4000 + encode("rect", 0, 0, 1024, 600, 0) * 99
    chart = b"".join(encode("line", x, x * 7 // 12, x + 1, x * 7 // 12 + 1) for x in range(1024))
    for frame in (repeated, chart * 3):
        assert 0.001 < cost_of(peer, "pixels_copied", lambda c: encode("color", c) + frame) <= 0.1


@pytest.mark.parametrize("skip, least, most", [("off", 0.9, 1), ("on", 0.05, 0.5)])
def test_many_large_outlines_are_copied_as_one_box_unless_pixels_are_dear(start_daemon, skip, least,
                                                                          most):
    peer = start_rotated(start_daemon, 1920, 1080, 0, "--threads", "1", "--skip-unchanged", skip)
    rings = b"".join(encode("circle", 240 + 288 * x, 240 + 200 * y, 238)
                     for x in range(6) for y in range(4))
    assert least < cost_of(peer, "pixels_copied", lambda c: encode("color", c) + rings) <= most


def clock_face(width, height, digit):
    """A whole screen, drawn afresh, with one digit of seven segments in 24x40 pixels."""
    segments = [(0, 0, 24, 4), (0, 0, 4, 20), (20, 0, 4, 20), (0, 18, 24, 4), (0, 20, 4, 20),
                (20, 20, 4, 20), (0, 36, 24, 4)]
    return (encode("linear_gradient", 0, 0, 0, height, [(0, 0xFF102030), (1, 0xFF304050)])
            + encode("fill_rect", 0, 0, width, height, 0)
            + encode("antialias", 1) + encode("color", 0xC0FF8000)
            + encode("fill_circle", width // 2, height // 2, height // 2)
            + encode("color", 0xFFFFFFFF)
            + b"".join(encode("fill_rect", 207 + x, 109 + y, w, h, 0)
                       for bit, (x, y, w, h) in enumerate(segments) if digit >> bit & 1))


@pytest.mark.parametrize("width, height, degrees, name", [*SCREENS, (480, 320, 270, "rgb565")])
def test_a_redraw_that_changes_one_digit_sends_a_hundredth(start_daemon, width, height, degrees,
                                                           name):
    for mode in ("on", "off", "auto"):
        peer = start_rotated(start_daemon, width, height, degrees, "--format", name, "--dither",
                             "--skip-unchanged", mode)
        digits = iter([0x77, 0x24, 0x5D])
        share = cost_of(peer, "pixels_sent", lambda _: clock_face(width, height, next(digits)))
        assert 0 < share <= 0.01 if mode == "on" else share == 1  # the virtual display scans out


def test_an_unchanged_frame_completes_without_a_flip(start_daemon):
    peer = start_rotated(start_daemon, 320, 240, 0, "--skip-unchanged", "on")
    assert cost_of(peer, "flips", lambda _: clock_face(320, 240, 0x7F)) == 0
    assert peer.stats()["frames"] == 3
    assert peer.screenshot().getpixel((207, 109)) == (255, 255, 255)


@pytest.mark.parametrize("degrees, name", [(0, "xrgb8888"), (0, "xbgr8888"), (180, "xrgb8888")])
def test_a_cross_fade_is_one_layer_blended_over_the_other(start_daemon, degrees, name):
    """On the first of these panels it is composed straight into the buffer, away from the dot."""
    peer = start_rotated(start_daemon, 803, 645, degrees, "--format", name, "--threads", "2")
    under, over = (200, 13, 77), (9, 250, 130)
    for layer, color in (("a", under), ("b", over)):
        peer.write(encode("layer_create", 5, 7, 790, 600, layer) + encode("layer", layer)
                   + encode("clear", 0xFF000000 | int.from_bytes(color, "big")))
    peer.write(encode("layer_create", 400, 300, 2, 2, "dot") + encode("layer", "dot")
               + encode("clear", 0xFFFFFFFF))
    for opacity in (1, 100, 254):
        peer.send("layer_opacity", opacity, "b")
        peer.commit()
        mixed = tuple(round(top * opacity / 255) + round(bottom * (255 - opacity) / 255)
                      for top, bottom in zip(over, under))
        expected = Image.new("RGB", (803, 645))
        expected.paste(mixed, (5, 7, 795, 607))
        expected.paste("white", (400, 300, 402, 302))
        assert ImageChops.difference(peer.screenshot(), expected).getbbox() is None
