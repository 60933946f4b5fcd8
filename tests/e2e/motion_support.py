"""References for the motion tests, which share no code with the daemon, and a manual clock."""
import math

import numpy
import pytest

from binding import rasterd
from harness import RASTERD

# The control points from CSS Easing Functions Level 1.
CURVES = {"linear": (1 / 3, 1 / 3, 2 / 3, 2 / 3), "ease": (0.25, 0.1, 0.25, 1),
          "ease-in": (0.42, 0, 1, 1), "ease-out": (0, 0, 0.58, 1),
          "ease-in-out": (0.42, 0, 0.58, 1)}


def css_progress(easing, time):
    """Solves the curve's cubic by its roots."""
    if not 0 < time < 1:
        return float(time >= 1)
    x1, y1, x2, y2 = CURVES[easing]
    roots = numpy.roots(numpy.round([3 * x1 - 3 * x2 + 1, 3 * x2 - 6 * x1, 3 * x1, -time], 14))
    [t] = [root.real for root in roots if abs(root.imag) < 1e-9 and 0 <= root.real <= 1]
    return numpy.polyval([3 * y1 - 3 * y2 + 1, 3 * y2 - 6 * y1, 3 * y1, 0], t)


def seen_through(picture, x, y, width, height):
    """A window on a repeating picture at a scroll with fractions, by bilinear interpolation."""
    def at(dx, dy):
        moved = numpy.roll(picture, (-math.floor(y) - dy, -math.floor(x) - dx), axis=(0, 1))
        return moved[:height, :width].astype(float)

    fx, fy = x % 1, y % 1
    return ((at(0, 0) * (1 - fx) + at(1, 0) * fx) * (1 - fy)
            + (at(0, 1) * (1 - fx) + at(1, 1) * fx) * fy)


@pytest.fixture(name="screen")
def screen_fixture():
    """A black screen of 320x240 with a manual clock."""
    with rasterd.virtual_display(320, 240, program=RASTERD, manual_clock=True) as screen:
        yield screen


def layer_of(screen, name):
    return next(layer for layer in screen.info().layers if layer.name == name)


def pixels_of(screen):
    return numpy.asarray(screen.screenshot()).astype(int)


def heard(screen, *types):
    """The events of those types that the daemon has sent by now."""
    screen.stats()
    return [event for event in screen.events(0) if event.type in types]


def ends(screen):
    return [(event.layer, event.motion, event.completed) for event in heard(screen, "motion-end")]
