"""A text, a list of spans and a QR code each cast one shadow, which lies under all of them."""
import numpy
import pytest

from binding import drawn, screen_fixture  # noqa: F401


def spans(screen, x, y):
    screen.spans_begin()
    for text, size, color in [("WW", 30, "#ff0"), ("WW", 40, "#0f0"), ("W" * 9, 24, "#0ff")]:
        screen.font(size)
        screen.color(color)
        screen.span(text)
    screen.spans_box(x, y, 200, 90)


def outlines(screen, x, y):
    screen.font(260)
    screen.text(x, y + 200, "ll")


# All are fully green where they are opaque.
DRAWINGS = [spans, outlines, lambda screen, x, y: screen.text_box(x, y, 90, 60, "MMMM MMMM MM")]


def with_shadow(screen, draw, x, y, dx, dy):
    return drawn(screen, lambda: (screen.shadow(dx, dy, 0, "red"), draw(screen, x, y)))


@pytest.mark.parametrize("draw", DRAWINGS)
@pytest.mark.parametrize("dx", [-70, -25, 25])
def test_the_shadow_is_the_whole_text_moved_and_under_it(screen, draw, dx):
    screen.color("lime")
    plain = drawn(screen, lambda: draw(screen, 90, 10))
    moved = drawn(screen, lambda: draw(screen, 90 + dx, 25))
    expected = plain.astype(float)
    expected[:, :, 0] += moved[:, :, 1] * (1 - plain[:, :, 1] / 255)
    assert abs(with_shadow(screen, draw, 90, 10, dx, 15) - expected).max() <= 2


@pytest.mark.parametrize("draw", DRAWINGS)
def test_text_off_the_layer_casts_its_shadow_on_it(screen, draw):
    screen.color("lime")
    plain = drawn(screen, lambda: draw(screen, 20, 10))
    cast = with_shadow(screen, draw, -2980, -1990, 3000, 2000)
    assert plain.any() and abs(cast[:, :, 0] - plain[:, :, 1]).max() <= 1


def test_a_qr_code_casts_the_shadow_of_its_square(screen):
    def code(screen, x, y):
        screen.qr(x, y, 100, "Hello")

    expected = numpy.zeros((240, 320, 3), int)
    expected[30:130, 40:140, 0] = 255
    expected[10:110, 10:110] = drawn(screen, lambda: code(screen, 10, 10))[10:110, 10:110]
    assert (with_shadow(screen, code, 10, 10, 30, 20) == expected).all()
