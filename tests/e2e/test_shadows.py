"""Shadows and blur, against a true Gaussian."""
import numpy
import pytest

from binding import drawn, rasterd, screen_fixture, shown  # noqa: F401
from effects_support import (HEIGHT, WIDTH, assert_near, assert_same_on_every_tier_and_thread_count,
                             mixed, tiles, true_blur)

PAPER, SHADE = (250, 240, 230), (10, 0, 60)

DRAWINGS = {
    "box": lambda s: s.fill_rect(90, 70, 120, 80),
    "card": lambda s: (s.antialias(), s.fill_rect(90, 70, 120, 80, 18)),
    "scaled card": lambda s: (s.antialias(), s.scale(1.5), s.fill_rect(61, 45, 81, 53, 12)),
    "turned card": lambda s: (s.antialias(), s.rotate(12), s.fill_rect(110, 40, 120, 80, 18)),
    "translucent card": lambda s: (s.antialias(), s.color("#ff000090"),
                                   s.fill_rect(90, 70, 120, 80, 18)),
    "circle": lambda s: (s.antialias(), s.fill_circle(160, 120, 55)),
    "outline": lambda s: (s.antialias(), s.width(6), s.rect(90, 70, 120, 80, 18)),
    "line": lambda s: s.line(60, 60, 250, 170),
    "shaded": lambda s: s.fill_triangle(60, 60, 250, 80, 120, 180, "red", "#00ff0000", "blue"),
    "path": lambda s: (s.antialias(), s.fill_path("M80 60C300 40 240 220 100 170L160 110Z")),
    "gradient": lambda s: (s.gradient_linear(90, 0, 210, 0, "red", "#0000ff00"),
                           s.fill_rect(90, 70, 120, 80)),
    "text": lambda s: (s.font("DejaVu Sans", 56), s.text(50, 140, "Shadow")),
    "image": lambda s: s.image(100, 80, "tiles.png"),
    "dim image": lambda s: (s.image_opacity(0.6), s.rotate(8),
                            s.image(110, 50, "tiles.png", 130, 90)),
}


@pytest.fixture(autouse=True)
def picture_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tiles("tiles.png", 96, 64, "RGBA")


def on(screen, background, draw):
    return drawn(screen, lambda: (screen.clear(background), screen.color("orange"), draw(screen)))


def cutout(screen, draw):
    """A drawing's colour and opacity, found by drawing it on black and on white."""
    color = on(screen, "black", draw)
    return color, 1 - (on(screen, "white", draw) - color).mean(axis=2) / 255


def shadow_of(opacity, dx, dy, blur, alpha=255):
    moved = numpy.roll(opacity, (dy, dx), (0, 1))
    return mixed(numpy.array(PAPER), SHADE, true_blur(moved, blur / 2) * alpha / 255)


def assert_shadows(screen, draw, *shadows, caster=None):
    """Each shadow is dx, dy, blur and alpha. `caster` is the shape that they should have."""
    color, opacity = cutout(screen, draw)
    cast = cutout(screen, caster)[1] if caster else opacity
    for dx, dy, blur, alpha in shadows:
        seen = on(screen, PAPER, lambda s: (s.shadow(dx, dy, blur, (*SHADE, alpha)), draw(s)))
        under = shadow_of(cast, dx, dy, blur, alpha)
        assert_near(seen, color + under * (1 - opacity[..., None]), 3)


@pytest.mark.parametrize("name", DRAWINGS)
def test_every_drawing_casts_its_blurred_opacity(screen, name):
    assert_shadows(screen, DRAWINGS[name], (7, 11, 0, 255), (-3, 2, 1.5, 255), (0, 0, 7, 255),
                   (5, -9, 24, 160))


def test_a_soft_shadow_of_a_jagged_card_is_that_of_a_smooth_one(screen):
    def jagged(s):
        s.fill_rect(90, 70, 120, 80, 18)

    assert_shadows(screen, jagged, (7, 11, 0, 255), (7, 11, 3.9, 255))
    assert_shadows(screen, jagged, (7, 11, 4, 255), caster=DRAWINGS["card"])


@pytest.mark.parametrize("name", ["card", "path"])
def test_the_least_and_greatest_blurs(screen, name):
    assert_shadows(screen, DRAWINGS[name], *[(4, 4, blur, 255) for blur in (0.3, 100, 512)])


@pytest.mark.parametrize("name", ["card", "path", "gradient", "text", "image"])
@pytest.mark.parametrize("dx, dy", [(1000, 0), (-700, 900)])
def test_what_is_off_the_screen_casts_a_shadow_onto_it(screen, name, dx, dy):
    draw = DRAWINGS[name]
    seen = on(screen, PAPER,
              lambda s: (s.shadow(dx, dy, 10, SHADE), s.translate(-dx, -dy), draw(s)))
    assert_near(seen, shadow_of(cutout(screen, draw)[1], 0, 0, 10), 3)


@pytest.mark.parametrize("name", ["card", "translucent card", "path", "text"])
def test_a_clip_cuts_the_shadow_after_it_is_blurred(screen, name):
    def draw(s):
        s.shadow(6, 9, 14, SHADE)
        DRAWINGS[name](s)

    whole = on(screen, PAPER, draw)
    for clip in (lambda s: s.clip(130, 100, 150, 61), lambda s: s.clip_path("M0 0H320L150 200Z")):
        inside = on(screen, "black", lambda s: (clip(s), s.clear("white")))[..., 0] / 255
        seen = on(screen, PAPER, lambda s: (clip(s), draw(s)))
        plain = (inside == 0) | (inside == 1)
        assert (seen == mixed(numpy.array(PAPER), whole, inside))[plain].all()


def test_each_call_casts_its_shadow_on_the_ones_before(screen):
    screen.shadow(-5, 0, 0, "blue")
    screen.fill_rect(10, 0, 10, 1)
    screen.fill_rect(20, 0, 10, 1)
    assert list(shown(screen)[0, 2:32:5, 0]) == [0, 0, 255, 0, 255, 255]


def test_a_shadow_is_state_and_takes_no_touches(screen):
    screen.tag("card")
    with screen.save():
        screen.shadow(0, 20, 0, "red")
        screen.commit()
        screen.fill_rect(0, 0, 5, 5)
        with screen.save():
            screen.shadow(None)
            screen.fill_rect(10, 0, 5, 5)
        screen.fill_rect(20, 0, 5, 5)
    screen.fill_rect(30, 0, 5, 5)
    assert list(shown(screen)[22, 2:40:10, 0]) == [255, 0, 255, 0]
    assert (screen.tag_at(2, 2), screen.tag_at(2, 22)) == ("card", "")


def test_clear_copy_flood_and_blur_cast_none(screen):
    def draw(s):
        with s.save():
            s.clip(20, 20, 30, 30)
            s.clear("teal")
        s.copy(20, 20, 30, 30, 100, 20)
        s.flood(25, 25)
        s.blur(90, 10, 50, 50, 2)

    assert (on(screen, PAPER, lambda s: (s.shadow(9, 9, 4, SHADE), draw(s)))
            == on(screen, PAPER, draw)).all()


@pytest.mark.parametrize("radius", [0, 0.4, 1, 2.2, 3.5, 9, 40, 256])
def test_a_blur_is_a_gaussian_of_its_box_alone(screen, radius):
    expected = tiles("screen.png", WIDTH, HEIGHT).astype(float)
    screen.image(0, 0, "screen.png")
    screen.translate(50, 50)
    screen.blur(21, 13, 150, 101, radius)
    seen, box = shown(screen), numpy.s_[13:114, 21:171]
    assert_near(seen[box], true_blur(expected[box], radius, "edge"), 3)
    expected[box] = seen[box]
    assert (seen == expected).all()


def test_a_blur_ends_at_the_layer_and_leaves_no_dark_fringe(screen):
    screen.clear("white")
    with screen.layer("glass", 40, 40, 100, 100):
        screen.color("red")
        screen.fill_rect(0, 0, 50, 50)
        screen.blur(-500, -500, 2000, 2000, 8)
    opacity = numpy.zeros((100, 100))
    opacity[:50, :50] = 1
    seen = shown(screen)
    assert_near(seen[40:140, 40:140],
                mixed(numpy.array([255] * 3), (255, 0, 0), true_blur(opacity, 8, "edge")), 2)
    assert (seen[..., 0] == 255).all()


def test_a_blur_obeys_the_clip_and_keeps_tags(screen):
    under = tiles("screen.png", WIDTH, HEIGHT)
    inside = drawn(screen, lambda: (screen.clip_rect(60, 50, 180, 120, 40), screen.clear("white")))
    screen.image(0, 0, "screen.png")
    screen.tag("spot")
    screen.color("transparent")
    screen.fill_rect(100, 100, 10, 10)
    screen.tag("other")
    screen.clip_rect(60, 50, 180, 120, 40)
    screen.blur(0, 0, WIDTH, HEIGHT, 6)
    assert_near(shown(screen), mixed(under, true_blur(under, 6, "edge"), inside[..., 0] / 255), 3)
    assert (screen.tag_at(100, 100), screen.tag_at(99, 100)) == ("spot", "")


def test_the_pixels_are_the_same_everywhere(monkeypatch):
    def draw(screen):
        screen.gradient_conic(600, 400, 20, "white", "yellow", (0, 255, 255))
        screen.fill_rect(0, 0, 1280, 960)
        screen.color("orange")
        for i, drawing in enumerate(DRAWINGS.values()):
            with screen.save():
                screen.shadow(i - 5, 8, i * 3.3, "#000020c0")
                screen.translate(i % 4 * 300 - 90, i // 4 * 220 - 90)
                screen.scale(1 + i % 2)
                drawing(screen)
        screen.blur(100, 300, 1100, 333, 4.5)
        screen.clip_rect(500, 20, 600, 900, 200)
        screen.blur(400, 0, 880, 960, 30)

    assert_same_on_every_tier_and_thread_count(monkeypatch, draw)


def test_a_script_draws_as_python_does(screen, daemon):
    daemon.ctl("shadow 9 -4 7.5 #ff000080; fill-rect 50 50 90 60 8; shadow off;"
               "fill-rect 200 50 9 9; blur 40 70 60 90 2.5")
    screen.shadow(9, -4, 7.5, "#ff000080")
    screen.fill_rect(50, 50, 90, 60, 8)
    screen.shadow(None)
    screen.fill_rect(200, 50, 9, 9)
    screen.blur(40, 70, 60, 90, 2.5)
    assert (numpy.asarray(daemon.screenshot()) == shown(screen)).all()


@pytest.mark.parametrize("bad, cause", [
    ("shadow 1 2 -3 red", "0 to 512"), ("shadow 1 2 513 red", "0 to 512"),
    ("shadow 20000 2 3 red", "16384"), ("shadow 1 2 red", "DX DY BLUR COLOR"),
    ("shadow 1 2 3 rde", "rde"), ("blur 0 0 9 9 -1", "0 to 256"), ("blur 0 0 9 9 257", "0 to 256"),
    ("blur 4", "X Y W H RADIUS"),
])
def test_a_bad_command_is_located_and_named(daemon, bad, cause):
    message = daemon.ctl("run", "-", input=f"clear red\n{bad}\npixel 1 1\n", status=1).stderr
    assert ":2:" in message and cause in message
    assert daemon.screenshot().getbbox() is None


def test_bad_arguments_in_python_leave_the_shadow_as_it_was(screen):
    screen.shadow(5, 0, 0, "red")
    with pytest.raises(TypeError, match="dx, dy, blur and color"):
        screen.shadow(1, 2, 3)
    with pytest.raises(rasterd.Error, match="blur"):
        screen.shadow(1, 2, float("nan"), "blue")
    with pytest.raises(rasterd.Error, match="radius"):
        screen.blur(0, 0, 9, 9, float("inf"))
    screen.pixel(0, 0)
    assert list(shown(screen)[0, 5]) == [255, 0, 0]
