"""The frames and delays of GIF and WebP files, against Pillow."""
import io
import os
import struct

import numpy
import pytest
from PIL import Image

from binding import rasterd, screen_fixture, shown  # noqa: F401
from image_support import encoded, error, on_black, photo

DELAYS = [40, 100, 250, 30, 1500]


def animated(format, **options):
    """A box that moves and changes colour, on a clear background."""
    frames = [Image.new("RGBA", (40, 30)) for _ in DELAYS]
    for i, frame in enumerate(frames):
        frame.paste((255, 60 * i, 0, 255), (5 * i, 3 * i, 5 * i + 13, 3 * i + 10))
    return encoded(frames[0], format, save_all=True, append_images=frames[1:], duration=DELAYS,
                   **options)


def frame_of(data, index):
    image = Image.open(io.BytesIO(data))
    image.seek(index)
    return on_black(image)


@pytest.mark.parametrize("format, options, plays", [
    ("GIF", {"disposal": 1}, 1), ("GIF", {"disposal": 2, "loop": 0}, 0),
    ("GIF", {"disposal": [1, 3, 1, 2, 1], "loop": 2}, 3),
    ("WEBP", {"lossless": True, "loop": 0}, 0), ("WEBP", {"loop": 3}, 3),
])
def test_frames_in_any_order_and_their_delays(screen, tmp_path, format, options, plays):
    data, file = animated(format, **options), tmp_path / "animation"
    file.write_bytes(data)
    info = rasterd.ImageInfo(40, 30, format.lower(), 5, plays, tuple(ms / 1000 for ms in DELAYS))
    assert error(screen, frame_of(data, 0), file).max() <= 0.5
    assert screen.measure_image(file) == screen.measure_image(file) == info
    with screen.animation(file) as from_file, screen.animation(data) as from_bytes:
        os.truncate(file, 0)
        for animation in (from_file, from_bytes):
            assert animation.info == info
            for index in (0, 1, 2, 3, 4, 0, 3, 3, 1, 4):
                animation.seek(index)
                assert error(screen, frame_of(data, index), animation).max() <= 0.5


def test_each_drawing_keeps_its_own_frame(screen):
    frames = [Image.new("RGB", (300, 300), color) for color in ("red", "lime", "blue")]
    data = encoded(frames[0], "GIF", save_all=True, append_images=frames[1:])
    with screen.animation(data) as gif:
        assert gif.info.delays == (0.1, 0.1, 0.1)
        for index in range(3):
            gif.seek(index)
            screen.image(index, 0, gif)
        for index in (-1, 3):
            with pytest.raises(rasterd.InvalidError, match=f"from 0 to 2, not {index}"):
                gif.seek(index)
    assert (shown(screen)[0, :3] == 255 * numpy.eye(3)).all()


def test_a_still_image_has_one_frame(screen):
    with screen.animation(encoded(photo(), "PNG")) as still:
        still.seek(0)
        assert still.info == rasterd.ImageInfo(64, 48, "png", 1, 1, (0,))


def gif_frame(x, y, disposal):
    """A white box of 8x8."""
    data = encoded(Image.new("P", (8, 8), 0), "GIF")
    pixels = data[data.index(b",\0\0\0\0\x08\0\x08\0\0") + 10:-1]
    return struct.pack("<3sB4xc4HB", b"!\xf9\4", disposal << 2, b",", x, y, 8, 8, 0x80) \
        + b"\xff" * 6 + pixels


def test_gif_frames_that_are_put_back_cleared_or_off_the_canvas(screen):
    """The file also has stray bytes, and no trailer."""
    data = b"GIF89a\x14\0\x0a\0\0\0\0" + b"\0".join(
        gif_frame(*frame) for frame in [(0, 0, 1), (4, 2, 3), (6, 0, 2), (16, 6, 1), (99, 0, 3)])
    with screen.animation(data) as gif:
        for index, boxes in enumerate([[(0, 0, 8, 8)], [(0, 0, 8, 8), (4, 2, 12, 10)],
                                       [(0, 0, 14, 8)], *[[(0, 0, 6, 8), (16, 6, 20, 10)]] * 2]):
            expected = Image.new("RGB", (20, 10))
            for box in boxes:
                expected.paste("white", box)
            gif.seek(index)
            assert error(screen, on_black(expected), gif).max() == 0


def resident_mib():
    with open("/proc/self/statm") as pages:
        return int(pages.read().split()[1]) * os.sysconf("SC_PAGESIZE") / 2**20


def test_playing_holds_one_frame_at_a_time(screen):
    """All the frames together would take 200 MB."""
    data = b"GIF89a\xf4\1\xf4\1\0\0\0" + b"".join(gif_frame(i, i, 2) for i in range(200)) + b";"
    before, used = resident_mib(), []
    with screen.animation(data) as gif:
        for index in range(200):
            gif.seek(index)
            screen.image(0, 0, gif)
            screen.commit()
            used.append((screen.stats()["memory"], len(os.listdir("/proc/self/fd"))))
        assert resident_mib() - before < 16 and used[-1] == used[5]
