"""The ways to write a gradient's stops in Python."""
import pytest

from binding import screen_fixture, shown  # noqa: F401

RED, BLUE, BLACK = [255, 0, 0], [0, 0, 255], [0, 0, 0]


@pytest.mark.parametrize("stops, colors", [
    (["red", "red", "blue", "blue"], [RED, RED, BLUE, BLUE]),
    ([["red", "red", "blue", "blue"]], [RED, RED, BLUE, BLUE]),
    ([[(0.4, "red"), (0.6, (0, 0, 255))]], [RED, RED, BLUE, BLUE]),
    ([0.4, "red", 0.6, "blue"], [RED, RED, BLUE, BLUE]),
    ([0, "red", 1, 0xff0000], [RED] * 4),
    ([0, "red", 0, "blue"], [BLACK, RED, BLACK, BLUE]),  # 0 alone is a colour
    ([[255, 0, 0]], [RED] * 4)])  # and so is a list of channels
def test_each_form_gives_its_colours(screen, stops, colors):
    screen.gradient("linear", 0.5, 0, 30.5, 0, *stops)
    screen.fill_rect(0, 0, 31, 1)
    assert abs(shown(screen)[0, 0:31:10].astype(int) - colors).max() <= 2
