"""QR codes, read back by zbar."""
import random
import re
import string
import subprocess

import numpy
import pytest
from PIL import Image

from binding import drawn, ink_box, rasterd, screen_fixture, shown  # noqa: F401
from harness import RASTERD

URL = "https://example.org/check-in?desk=4&guest=Ann%20Lee"
URL_MODULES = 29  # ISO 18004's version 3 holds 53 bytes, and version 2 only 32


def random_text(alphabet, count):
    return "".join(random.Random(count).choices(alphabet, k=count))


LONGEST = [random_text(string.digits, 7089),
           random_text(string.ascii_uppercase + " $%*+-./:", 4296),
           random_text(string.ascii_letters, 2953), random_text("äöüßéñ", 1476)]
TEXTS = [URL, "0", "0123456789", "GATE 4/B", "Grüße", "é", "ようこそ 🚆 שלום", 'a "b";\n\\c ', *LONGEST]


def scan(pixels, folder):
    Image.fromarray(pixels.astype(numpy.uint8)).save(folder / "code.ppm")
    zbar = ["zbarimg", "--quiet", "--nodbus", "--raw", "-Sdisable", "-Sqrcode.enable"]
    result = subprocess.run([*zbar, folder / "code.ppm"], capture_output=True, timeout=60)
    return result.stdout.decode().removesuffix("\n")


def least_size(screen, text):
    """The size that the error asks for, which must be the first that is taken."""
    with pytest.raises(rasterd.InvalidError, match="qr: a size of 1 is too small to scan") as error:
        screen.qr(0, 0, 1, text)
    size = int(re.search(r"needs (\d+) or more", str(error.value))[1])
    with pytest.raises(rasterd.InvalidError, match=f"needs {size} or more"):
        screen.qr(0, 0, size - 1, text)
    return size


def assert_whole_modules(square, modules):
    """The square is white, with a code in its centre that is as large as its quiet zone allows."""
    size = len(square)
    module = size // (modules + 8)
    start = (size - modules * module) // 2
    end = start + modules * module
    assert ink_box(255 - square) == (start, start, end, end)
    code = square[start:end, start:end]
    assert set(numpy.unique(code)) == {0, 255}
    assert (code == code[::module, ::module].repeat(module, 0).repeat(module, 1)).all()


@pytest.mark.parametrize("options", [[], ["--format", "rgb565", "--dither", "--rotate", "90"]])
def test_zbar_reads_each_text_at_the_least_size(options, tmp_path):
    with rasterd.virtual_display(400, 420, program=RASTERD, options=options) as screen:
        for text in TEXTS:
            screen.clear("#345")
            screen.qr(7, 10, least_size(screen, text), text)
            assert scan(shown(screen), tmp_path) == text


@pytest.mark.parametrize("length, size", [(17, 58), (18, 66), (53, 74), (106, 90), (271, 130),
                                          (2953, 370)])
def test_the_code_is_the_smallest_that_the_standard_allows(screen, length, size):
    assert least_size(screen, "a" * length) == size


@pytest.mark.parametrize("size", [74, 110, 111, 112, 200])
def test_modules_are_whole_pixels_in_the_centre_of_a_white_square(screen, size):
    pixels = drawn(screen, lambda: screen.qr(21, 10, size, URL))
    assert ink_box(pixels) == (21, 10, 21 + size, 10 + size)
    assert_whole_modules(pixels[10:10 + size, 21:21 + size], URL_MODULES)


@pytest.mark.parametrize("scale, size", [(1.5, 100), (0.3, 500), (10, 15), (1.37, 120)])
def test_modules_are_whole_pixels_under_a_scale(screen, scale, size, tmp_path):
    screen.translate(10.5, 10.25)
    screen.scale(scale)
    pixels = drawn(screen, lambda: screen.qr(1, 2, size, URL))
    left, top, right, bottom = ink_box(pixels)
    assert (left, top) == pytest.approx((10.5 + scale, 10.25 + 2 * scale), abs=0.5)
    assert right - left == bottom - top == round(size * scale)
    assert_whole_modules(pixels[top:bottom, left:right], URL_MODULES)
    assert scan(pixels, tmp_path) == URL


def test_a_quarter_turn_keeps_the_pixels(screen):
    upright = drawn(screen, lambda: screen.qr(0, 0, 100, URL))
    screen.translate(100, 0)
    screen.rotate(90)
    turned = drawn(screen, lambda: screen.qr(0, 0, 100, URL))
    assert (turned[:100, :100] == numpy.rot90(upright[:100, :100], -1)).all()


@pytest.mark.parametrize("degrees, scale", [(0, 0.4), (180, 1), (17, 1), (45, 0.7), (200, 2)])
def test_the_least_size_follows_the_transform(screen, degrees, scale, tmp_path):
    screen.translate(160, 120)
    screen.rotate(degrees)
    screen.scale(scale)
    size = least_size(screen, URL)
    screen.qr(-size // 2, -size // 2, size, URL)
    assert scan(shown(screen), tmp_path) == URL


def test_the_paint_and_the_filters_neither_apply_nor_change(screen):
    expected = drawn(screen, lambda: screen.qr(0, 0, 100, URL))[:, :100]
    screen.color("#f008")
    screen.antialias(True)
    screen.image_opacity(0.5)
    screen.translate(-20, 0)

    def others():
        screen.fill_circle(200, 50, 30)
        screen.image(150, 100, numpy.eye(3, dtype=numpy.uint8) * 255, 60, 60)

    expected = numpy.hstack([expected, drawn(screen, others)[:, 100:]])
    assert (drawn(screen, lambda: (screen.qr(20, 0, 100, URL), others())) == expected).all()


def test_the_clip_and_the_tag_apply(screen):
    expected = drawn(screen, lambda: screen.qr(0, 0, 100, URL))
    expected[:, 60:] = 0
    screen.clear()
    screen.clip(0, 0, 60, 240)
    screen.tag("code")
    screen.qr(0, 0, 100, URL)
    assert (shown(screen) == expected).all()
    assert [screen.tag_at(x, 22) for x in (0, 22, 59, 60)] == ["code", "code", "code", ""]


def test_codes_leave_no_memory_in_the_daemon(screen):
    used = []
    for size in [100, 400] * 6:
        screen.qr(0, 0, size, URL)
        screen.commit()
        used.append(screen.stats()["memory"])
    assert used[-1] <= used[3]


def test_a_huge_code_and_one_far_away_are_no_errors(screen):
    screen.qr(0, 0, 8_000_000, URL)
    assert shown(screen).min() == 255
    screen.clear()
    screen.scale(1000)
    screen.qr(8_000_000, 0, 1, URL)
    screen.scale(0)
    screen.qr(0, 0, 100, URL)
    assert shown(screen).max() == 0


@pytest.mark.parametrize("text, message", [
    (LONGEST[0] + "0", "7090 digits, but a QR code holds at most 7089"),
    (LONGEST[1] + "A", "4297 characters, but a QR code holds at most 4296"),
    (LONGEST[2] + "a", "2954 bytes, but a QR code holds at most 2953"),
    (LONGEST[3] + "a", "2953 bytes, but a QR code holds at most 2952"),
    ("é" * 500_000, "1000000 bytes"),
], ids=range(5))
def test_a_text_that_does_not_fit_is_refused(screen, text, message):
    with pytest.raises(rasterd.LimitError, match="qr: the text has " + message):
        screen.qr(0, 0, 400, text)


def test_bad_arguments_are_refused(screen):
    with pytest.raises(rasterd.InvalidError, match="qr: the text is empty"):
        screen.qr(0, 0, 100, "")
    with pytest.raises(rasterd.InvalidError, match="qr: size"):
        screen.qr(0, 0, -100, URL)
    with pytest.raises(rasterd.InvalidError, match="qr: the text is not UTF-8 at byte 3"):
        screen._draw("rd_qr(piiis)", 0, 0, 100, b"Gr\xfc\xdfe")
    assert shown(screen).max() == 0


def test_the_script_command(daemon, tmp_path):
    daemon.ctl(f'qr 10 10 200 "{URL}"')
    assert scan(numpy.asarray(daemon.screenshot()), tmp_path) == URL
    assert "this text needs 74 or more" in daemon.ctl(f'qr 0 0 50 "{URL}"', status=1).stderr
