"""From the socket to the front buffer: partial updates add up to a full redraw."""
import random

import pytest

from wire import Peer, encode

WIDTH, HEIGHT = 150, 110
LAYERS = ["a", "b"]


def random_request(rng):
    def point():
        return rng.randrange(-20, WIDTH + 10), rng.randrange(-20, HEIGHT + 10)

    def near(count):
        x, y = point()
        return [(x + rng.randrange(25), y + rng.randrange(25)) for _ in range(count)]

    def flat(count):
        return [number for pair in near(count) for number in pair]

    def color():
        return rng.getrandbits(24) | rng.choice([0xFF, 0xFF, 0x60]) << 24

    fill, layer = rng.choice(["", "fill_"]), rng.choice(LAYERS)
    a, b = rng.randrange(1, 30), rng.randrange(1, 30)
    return rng.choice([
        ("color", color()), ("linear_gradient", *flat(2), [(0, color()), (1, color())]),
        ("radial_gradient", *point(), a, [(0, color()), (1, color())]),
        ("antialias", a % 2), ("stroke", rng.choice([1, 1, a / 3]), 4, a % 3, b % 3),
        ("dash", 0, [a, b] if a < 9 else []), ("fill_rule", a % 2),
        ("transform", *rng.choice([(1, 0, 0, 1), (0.8, 0.5, -0.5, 0.9)]), a - 15, b - 15),
        ("clip", *point(), 4 * a, 4 * b), ("clip_off",), ("clip_off",),
        ("layer", rng.choice(["base", layer])), ("clear", color()) if a < 4 else ("mark", 0),
        ("pixel", near(3)), ("line", *flat(2)), ("shaded_line", *flat(2), color(), color()),
        ("polyline", near(4)), (fill + "polygon", near(5)),
        (fill + "shaded_triangle", *flat(3), color(), color(), color()),
        (fill + "rect", *point(), a, b, a % 7), (fill + "circle", *point(), a),
        (fill + "ellipse", *point(), a, b), (fill + "arc", 12 * a, 12 * b, *point(), b),
        (fill + "path", [0, 2, 1, 3], near(5)), ("flood", *point(), a % 2),
        ("boundary_fill", *point(), a % 2, color()) if a < 4 else ("mark", 0),
        ("copy", *point(), 2 * a, 2 * b, *point()),
        ("image", 1, 1, 1, 7, 6, *point(), a, b, rng.choice([255, 90]), a % 2),
        ("masks", [(1, *at) for at in near(3)]),
        ("layer_create", *point(), 3 * a, 3 * b, layer), ("layer_move", *point(), layer),
        ("layer_z", a, layer), ("layer_opacity", rng.choice([255, 8 * a]), layer),
        ("layer_visible", a > 5, layer),
    ])


@pytest.mark.parametrize("degrees", [0, 90, 180, 270])
def test_the_front_buffer_equals_a_full_redraw(start_daemon, degrees):
    panel = f"{HEIGHT}x{WIDTH}" if degrees % 180 else f"{WIDTH}x{HEIGHT}"
    flipping = Peer(start_daemon("--unpaced", "--rotate", str(degrees), size=panel))
    # With its display off, a daemon composes each screenshot anew from the layers.
    redrawing = Peer(start_daemon("--unpaced", size=f"{WIDTH}x{HEIGHT}"))
    redrawing.ask("power", on=0)

    rng = random.Random(degrees)
    frame = (encode("image_create", 1, 9, 9, 2) + encode("image_write", 1, 0, rng.randbytes(324))
             + encode("mask_create", 1, 5, 8, rng.randbytes(40))
             + b"".join(encode("layer_create", 9, 9, 60, 40, name) for name in LAYERS))
    pictures = set()
    for number in range(1000):
        frame += b"".join(encode(*random_request(rng)) for _ in range(rng.randrange(2, 9)))
        for peer in (flipping, redrawing):
            peer.write(frame)
            peer.commit()
        frame, picture = b"", flipping.screenshot().tobytes()
        assert picture == redrawing.screenshot().tobytes(), f"after frame {number}"
        pictures.add(hash(picture))
    assert len(pictures) > 300
    assert flipping.stats()["pixels_copied"] < 1000 * WIDTH * HEIGHT / 2
    assert redrawing.stats()["flips"] <= 1
