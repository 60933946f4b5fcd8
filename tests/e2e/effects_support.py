"""What the tests of clips, shadows, blur and conic gradients share. The references use no code of
the daemon's."""
import math

import numpy
from PIL import Image

from binding import rasterd
from harness import RASTERD

WIDTH, HEIGHT = 320, 240


def true_blur(values, sigma, edges="constant"):
    """The Gaussian blur by its definition. `edges` is numpy.pad's mode."""
    reach = math.ceil(5 * sigma)
    weights = numpy.exp(-numpy.arange(-reach, reach + 1) ** 2 / (2 * sigma ** 2 or 1))
    for axis in (0, 1):
        values = numpy.apply_along_axis(
            lambda line: numpy.convolve(numpy.pad(line, reach, edges), weights / weights.sum(),
                                        "valid"), axis, values.astype(float))
    return values


def mixed(under, over, coverage):
    """`over` where the coverage is 1, and `under` where it is 0."""
    return under + (numpy.asarray(over, float) - under) * coverage[..., None]


def assert_near(seen, expected, tolerance):
    error = abs(seen - expected)
    y, x, *_ = numpy.unravel_index(error.argmax(), error.shape)
    assert error.max() <= tolerance, f"({x}, {y}) is {seen[y, x]}, not {expected[y, x]}"


def tiles(path, width, height, mode="RGB"):
    """Saves a picture of seeded squares, 8 pixels each way, and returns its pixels."""
    squares = numpy.random.default_rng(1).integers(0, 256, (height // 8, width // 8, len(mode)))
    pixels = squares.repeat(8, 0).repeat(8, 1)
    Image.fromarray(pixels.astype(numpy.uint8), mode).save(path)
    return pixels


def assert_same_on_every_tier_and_thread_count(monkeypatch, draw):
    """The screen is large enough for a frame to be shared among the threads."""
    def picture(tier, threads):
        monkeypatch.setenv("RASTERD_SIMD", tier)
        with rasterd.virtual_display(1280, 960, program=RASTERD,
                                     options=["--threads", str(threads)]) as screen:
            screen.font("DejaVu Sans", 24)
            draw(screen)
            screen.commit()
            return screen.info().simd, numpy.asarray(screen.screenshot()).copy()

    best, expected = picture("", 1)
    assert len(numpy.unique(expected[::7])) > 100
    for tier, threads in [(best, 8), ("none", 3), *[("sse2", 2)] * (best == "avx2")]:
        used, seen = picture(tier, threads)
        assert used == tier and (seen == expected).all(), f"{tier} on {threads} threads"
