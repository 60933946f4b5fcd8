"""The checkout's Python package, on the library of the build under test."""
import os
import sys
from pathlib import Path

import numpy
import pytest

from harness import BUILD, RASTERD, ROOT

PACKAGE = ROOT / "clients/python"
DEJAVU = Path("/usr/share/fonts/truetype/dejavu")

# A sanitized one loads only with its runtime in LD_PRELOAD.
LIBRARY = BUILD / "clients/lib/librasterd.so.1"
os.environ["RASTERD_LIBRARY"] = str(LIBRARY)
sys.path.insert(0, str(PACKAGE))
import rasterd  # noqa: E402


@pytest.fixture(name="screen")
def screen_fixture():
    """A black screen of 320x240, with a font that is the same everywhere."""
    with rasterd.virtual_display(320, 240, program=RASTERD) as screen:
        screen.font("DejaVu Sans", 24)
        yield screen


def shown(screen):
    """Commits, and gives the screen as integers by row, column and channel."""
    screen.commit()
    return numpy.asarray(screen.screenshot()).astype(int)


def drawn(screen, draw):
    """What `draw` puts on a black screen. It leaves the state as it was."""
    screen.clear()
    with screen.save():
        draw()
    return shown(screen)


def ink_box(pixels):
    """Left, top, right and bottom of what is not black, the last two exclusive."""
    rows, columns = numpy.nonzero(pixels.reshape(*pixels.shape[:2], -1).any(axis=2))
    return columns.min(), rows.min(), columns.max() + 1, rows.max() + 1
