"""Conic gradients, against their formula."""
import numpy
import pytest

from binding import rasterd, screen_fixture, shown  # noqa: F401
from effects_support import HEIGHT, WIDTH, assert_near

STOPS = [(0.1, (255, 0, 0, 255)), (0.4, (0, 255, 40, 90)), (0.4, (255, 255, 255, 255)),
         (0.9, (0, 0, 255, 255))]
EVERYWHERE = "M-999 -999H999V999H-999Z"


def formula(cx, cy, degrees, stops, matrix=(1, 0, 0, 1, 0, 0)):
    """The gradient on black."""
    y, x = numpy.mgrid[:HEIGHT, :WIDTH] + 0.5
    inverse = numpy.linalg.inv(numpy.reshape(matrix[:4], (2, 2)))
    u, v = (numpy.dstack([x - matrix[4], y - matrix[5]]) @ inverse).transpose(2, 0, 1)
    offset = (numpy.degrees(numpy.arctan2(v - cy, u - cx)) - degrees) / 360 % 1
    offsets, colors = zip(*stops)
    straight = numpy.dstack([numpy.interp(offset, offsets, channel) for channel in zip(*colors)])
    return straight[..., :3] * straight[..., 3:] / 255


@pytest.mark.parametrize("degrees", [0, -90, 33.3, 1000])
@pytest.mark.parametrize("matrix", [(1, 0, 0, 1, 0, 0), (1.5, 0.5, -0.25, 0.75, 20, -30),
                                    (-1, 0, 0, 1, 300, 0)])
def test_colours_follow_the_formula(screen, degrees, matrix):
    screen.transform(*matrix)
    screen.gradient_conic(140.27, 100.01, degrees, *STOPS)
    screen.fill_path(EVERYWHERE)
    assert_near(shown(screen), formula(140.27, 100.01, degrees, STOPS, matrix), 2)


@pytest.mark.parametrize("stops", ["red #0f0 blue", "0 red 50% #0f0 1 blue"])
def test_both_forms_of_the_script_command(daemon, stops):
    daemon.ctl(f'gradient conic 99.25 80 -70 {stops}; fill-path "{EVERYWHERE}"')
    even = [(0, (255, 0, 0, 255)), (0.5, (0, 255, 0, 255)), (1, (0, 0, 255, 255))]
    assert_near(numpy.asarray(daemon.screenshot()), formula(99.25, 80, -70, even), 2)


def test_a_gradient_starts_where_an_arc_of_that_angle_does(screen):
    screen.gradient("conic", 160.5, 120.5, 150, (0, "red"), (2 / 3, "red"), (2 / 3, "blue"))
    screen.fill_arc(160, 120, 100, 152, 388)
    seen = shown(screen)
    assert seen[..., 0].sum() > 255 * 20000 and seen[..., 2].sum() <= 255


def test_bad_gradients_are_named(screen):
    with pytest.raises(rasterd.Error, match="angle is not a number"):
        screen.gradient_conic(0, 0, float("nan"), "red", "blue")
    with pytest.raises(rasterd.Error, match="offset"):
        screen.gradient_conic(0, 0, 0, (0.5, "red"), (0.2, "blue"))
    with pytest.raises(rasterd.Error, match="one stop"):
        screen.gradient_conic(0, 0, 0)
