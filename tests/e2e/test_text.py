"""Text, against FreeType and Raqm as Pillow drives them, and against Cairo."""
import math
import random
import subprocess

import cairo
import numpy
import pytest
from PIL import Image, ImageDraw, ImageFont

from binding import DEJAVU, drawn, ink_box, rasterd, screen_fixture, shown  # noqa: F401
from harness import RASTERCTL
from text_support import mismatch

SANS = DEJAVU / "DejaVuSans.ttf"
DEVANAGARI = "/usr/share/fonts/truetype/noto/NotoSansDevanagari-Regular.ttf"
LONG = "The quick brown fox jumps over the lazy dog and runs far away"

# Pillow hints glyphs and puts them on whole pixels; at this many times the size that vanishes.
MAGNIFY = 16


def pillow_font(file, size):
    return ImageFont.truetype(str(file), size * MAGNIFY, layout_engine=ImageFont.Layout.RAQM)


def pillow_text(file, size, x, y, text):
    image = Image.new("L", (320 * MAGNIFY, 120 * MAGNIFY))
    ImageDraw.Draw(image).text((x * MAGNIFY, y * MAGNIFY), text, 255, pillow_font(file, size), "ls")
    return numpy.asarray(image.reduce(MAGNIFY)).astype(int)


@pytest.mark.parametrize("file, text", [
    (SANS, "AVATAR To Wa office"),
    (SANS, "e\u0301 n\u0303 Ω Ж"),
    (SANS, "مرحبا بالعالم لا"),
    (SANS, "שלום עולם"),
    (SANS, "Gate (שער 12) now"),
    (SANS, "رقم 2024 (abc) نعم"),
    (DEVANAGARI, "हिन्दी क्षत्रिय बोर्डिंग"),
])
def test_shaping_equals_raqm(screen, file, text):
    screen.font(file, 28)
    screen.text(10, 60, text)
    assert mismatch(shown(screen)[:120, :, 0], pillow_text(file, 28, 10, 60, text)) < 0.09
    width = pillow_font(file, 28).getlength(text) / MAGNIFY
    assert screen.measure_text(text).width == pytest.approx(width, abs=0.1)


def test_pairs_are_kerned(screen):
    apart = screen.measure_text("A").width + screen.measure_text("V").width
    assert screen.measure_text("AV").width < apart - 1


def test_text_moves_by_quarters_of_a_pixel(screen):
    def centre(x):
        columns = drawn(screen, lambda: screen.text(x, 50, "O"))[:, :, 0].sum(axis=0)
        return (columns * numpy.arange(320)).sum() / columns.sum()

    steps = numpy.diff([centre(20 + quarter / 4) for quarter in range(6)])
    assert steps == pytest.approx([0.25] * 5, abs=0.03)


@pytest.mark.parametrize("size, matrix", [
    (30, (math.cos(0.5), math.sin(0.5), -math.sin(0.5), math.cos(0.5), 60, 50)),
    (30, (0, 1, -1, 0, 100, 20)),
    (20, (-2, 0, 0.5, 3, 280, 120)),
    (0.5, (80, 0, 0, 80, 20, 120)),
    (300, (1, 0, 0, 1, -40, 225)),  # drawn as paths
    (5000, (1, 0, 0, 1, -900, 1800)),
])
def test_transformed_text_equals_cairo(screen, size, matrix):
    surface = cairo.ImageSurface(cairo.FORMAT_A8, 320, 240)
    context = cairo.Context(surface)
    options = cairo.FontOptions()
    options.set_hint_style(cairo.HINT_STYLE_NONE)
    options.set_hint_metrics(cairo.HINT_METRICS_OFF)
    context.set_font_options(options)
    context.select_font_face("DejaVu Sans")
    context.set_font_size(size)
    context.set_matrix(cairo.Matrix(*matrix))
    context.text_path("Hmg8")
    context.fill()
    reference = numpy.ndarray((240, 320), numpy.uint8, surface.get_data()).astype(int)

    screen.font(size)
    screen.transform(*matrix)
    screen.text(0, 0, "Hmg8")
    assert mismatch(shown(screen)[:, :, 0], reference) < 0.08


def test_large_text_leaves_the_state_alone(screen):
    def circle():
        screen.clear()
        screen.fill_circle(50, 50, 30)
        return shown(screen)

    screen.translate(7, 9)
    before = circle()
    screen.font(400)
    screen.text(0, 200, "A😀")
    assert (circle() == before).all()


def test_a_fallback_font_draws_what_the_font_lacks(screen):
    screen.font(DEJAVU / "DejaVuSerif.ttf", 28)
    mixed = drawn(screen, lambda: screen.text(10, 60, "abc हिन्दी"))
    boxes = drawn(screen, lambda: screen.text(10, 60, "abc " + "\U0010fffd" * 6))
    latin = round(10 + screen.measure_text("abc").width)
    assert (mixed[:, :latin] == boxes[:, :latin]).all()
    # Devanagari hangs from one unbroken line, which a row of boxes does not have.
    left, _, right, _ = ink_box(mixed[:, latin:])
    assert (mixed[:, latin + left + 1:latin + right - 1, 0] > 100).all(axis=1).any()
    assert not (boxes[:, latin + left + 1:latin + right - 1, 0] > 100).all(axis=1).any()


def test_emoji_have_their_colours(screen):
    screen.font(48)
    screen.text(20, 80, "😀")
    pixels = shown(screen)
    left, top, right, bottom = ink_box(pixels)
    assert 45 < right - left < 65 and top < 45 and 80 < bottom < 100
    red, green, blue = pixels[top + 8, (left + right) // 2]
    assert red > 230 and green > 180 and blue < 100
    assert screen.measure_text("👨‍👩‍👧").width == screen.measure_text("😀").width


def test_metrics_equal_freetypes(screen):
    ascent, descent = (value / MAGNIFY for value in pillow_font(SANS, 24).getmetrics())
    size = screen.measure_text("one\r\ntwo two\nthree")
    assert (size.ascent, size.descent) == pytest.approx((ascent, descent), abs=0.1)
    assert (size.lines, size.line_height) == (3, round(ascent + descent))
    assert size.height == pytest.approx(2 * size.line_height + size.ascent + size.descent)
    assert size.width == screen.measure_text("two two").width
    assert screen.measure_text("").width == 0


@pytest.mark.parametrize("across, down, text, x_share, y_share", [
    ("center", "top", "Hello", 0.5, 0), ("right", "middle", "Hello", 1, 0.5),
    ("start", "bottom", "Hello", 0, 1), ("end", "top", "Hello", 1, 0),
    ("start", "top", "שלום", 1, 0), ("end", "top", "שלום", 0, 0),
])
def test_alignment(screen, across, down, text, x_share, y_share):
    size = screen.measure_text(text)

    def by_hand(x, y, width, height):
        return drawn(screen, lambda: screen.text(
            x + (width - size.width) * x_share,
            y + (height - size.height) * y_share + size.ascent, text))

    at_point, in_box = by_hand(160, 100, 0, 0), by_hand(20, 30, 200, 100)
    screen.align(across, down)
    assert (drawn(screen, lambda: screen.text(160, 100, text)) == at_point).all()
    assert (drawn(screen, lambda: screen.text_box(20, 30, 200, 100, text)) == in_box).all()


@pytest.mark.parametrize("text, width, height, lines", [
    (LONG, 210, 200, "The quick brown\nfox jumps over\nthe lazy dog and\nruns far away"),
    (LONG, 210, 60, "The quick brown\nfox jumps over…"),
    (LONG, 210, 5, "The quick brow…"),
    ("one\ntwo\nthree", 200, 60, "one\ntwo…"),
    ("one\ntwo\n\n", 200, 60, "one\ntwo"),
    ("0000000000", 65, 200, "0000\n0000\n00"),
    ("000", 3, 200, "0\n0\n0"),
    ("well-known", 100, 200, "well-\nknown"),
    ("a 10\u00a0km", 80, 200, "a\n10\u00a0km"),
    ("dampf\u00adschiff", 110, 200, "dampf-\nschiff"),
    ("猫である。名前はまだ無い", 100, 200, "猫であ\nる。名前\nはまだ無\nい"),  # 。 starts no line
    ("אחת שתיים שלוש", 130, 200, "אחת שתיים\nשלוש"),
])
def test_wrapping_and_the_ellipsis(screen, text, width, height, lines):
    screen.align("left", "top")
    expected = drawn(screen, lambda: screen.text(10, 10, lines))
    if height >= screen.measure_text("").height:
        expected[:, :10] = 0  # the box cuts off the fourteenth of a pixel by which a "T" overhangs
    assert (drawn(screen, lambda: screen.text_box(10, 10, width, height, text)) == expected).all()


def test_text_fits_the_width_that_was_measured(screen):
    for size in range(9, 40):
        screen.font(size)
        assert screen.measure_text(LONG, screen.measure_text(LONG).width).lines == 1
        assert screen.measure_text(LONG, 150).width <= 150


def test_random_text_stays_in_its_box(screen):
    choose = random.Random(1)
    pieces = [*"ab W.-\n\t\u00ad\u200d\u0301\u202e\u2067אבمرحक्ि猫。😀🏽\x01", "word ", "كلمة "]
    for _ in range(150):
        text = "".join(choose.choices(pieces, k=choose.randrange(80)))
        screen.text_box(60, 60, choose.randrange(40, 180), choose.randrange(30, 100), text)
    left, top, right, bottom = ink_box(shown(screen))
    assert left >= 60 and top >= 60 and right < 240 and bottom < 160


def test_moving_text_leaves_no_trail(screen):
    screen.font("DejaVu Serif Italic", 40)
    screen.layer("words", 0, 0, 320, 240)
    for x in range(20, 30):
        screen.clear("transparent")
        screen.text(x, 80, "fjord ƒ")
        last = shown(screen)
    screen.layer_remove("words")
    assert (drawn(screen, lambda: screen.text(29, 80, "fjord ƒ")) == last).all()


@pytest.mark.parametrize("name, file", [
    ("dejavu sans", "DejaVuSans.ttf"), ("DejaVu Sans Bold", "DejaVuSans-Bold.ttf"),
    ("DejaVuSerif-Bold", "DejaVuSerif-Bold.ttf"), ("DejaVu Sans Mono Book", "DejaVuSansMono.ttf"),
])
def test_a_name_finds_its_file(screen, name, file):
    def sample(font):
        screen.font(font, 24)
        return drawn(screen, lambda: screen.text(10, 50, "Sample"))

    assert (sample(name) == sample(DEJAVU / file)).all()


@pytest.mark.parametrize("name, error, words", [
    ("No Such Sans", rasterd.NotFoundError, '"No Such Sans" is not installed'),
    ("DejaVu Serif Thin", rasterd.NotFoundError, "other styles of DejaVu Serif are"),
    ("missing.ttf", rasterd.NotFoundError, "missing.ttf: No such file"),
    (__file__, rasterd.InvalidError, "test_text.py: not a scalable TrueType or OpenType font"),
])
def test_a_missing_font_is_an_error(screen, name, error, words):
    before = screen.measure_text("Sample")
    with pytest.raises(error, match=words):
        screen.font(name, 50)
    assert screen.measure_text("Sample") == before


def test_damaged_fonts_crash_nothing(screen, tmp_path):
    choose = random.Random(2)
    whole = open(DEVANAGARI, "rb").read()
    loaded = 0
    for i in range(30):
        data = bytearray(whole)
        for _ in range(2000):
            data[choose.randrange(len(data))] = choose.randrange(256)
        (tmp_path / f"{i}.ttf").write_bytes(data)
        try:
            screen.font(tmp_path / f"{i}.ttf", 30)
        except rasterd.InvalidError:
            continue
        loaded += 1
        screen.text_box(0, 0, 300, 200, "हिन्दी क्षत्रिय बोर्डिंग 123")
        screen.commit()
    assert loaded > 5


def test_the_command_line(daemon):
    daemon.ctl("text", 20, 40, "Hello")
    left, _, _, bottom = daemon.screenshot().getbbox()
    assert 20 <= left < 25 and 40 <= bottom <= 41
    daemon.ctl("clear black; text 20 40 caf\ufffd")
    replaced = daemon.screenshot()
    bad = subprocess.run([RASTERCTL, "clear black; text 20 40", b"caf\xe9"], env=daemon.env,
                         capture_output=True, check=True)
    assert b"UTF-8" in bad.stderr and daemon.screenshot() == replaced


def test_with_no_fonts_installed(daemon, tmp_path):
    (tmp_path / "fonts.conf").write_text("<fontconfig></fontconfig>")
    daemon.env["FONTCONFIG_FILE"] = str(tmp_path / "fonts.conf")
    refused = daemon.ctl("text", 20, 40, "Hello", status=1).stderr
    assert "no font is installed" in refused and refused.count("\n") == 1
    assert daemon.ctl(f"font {SANS} 20; text 20 40 Hello猫").stderr == ""


def test_fontconfig_starts_only_for_a_font_by_name(daemon, tmp_path):
    def starts_fontconfig(script):
        # fontconfig then tells of each file that it loads.
        daemon.env["FC_DEBUG"] = "1024"
        return "config file" in daemon.ctl(script).stdout

    assert not starts_fontconfig("circle 9 9 9")
    assert not starts_fontconfig(f"font {SANS} 20; text 20 40 Hello")
    assert starts_fontconfig("text 20 40 Hello")


def test_ever_new_text_keeps_memory_flat(start_daemon):
    daemon = start_daemon("--unpaced", "--client-memory", "8M")
    with rasterd.connect(daemon.socket) as screen:
        def sample():
            return drawn(screen, lambda: (screen.font(30), screen.text(10, 50, "Sample 😀")))

        screen.font("DejaVu Sans", 24)
        first, used = sample(), []
        for frame in range(1500):
            screen.font(20 + frame / 25)
            screen.text(0, 100, "abcdefghijklmnopqrstuvwxyz" + chr(0x1f600 + frame % 64))
            screen.commit()
            used.append(screen.stats()["memory"])
        assert max(used[750:]) <= max(used[:750]) + 256 * 1024
        assert (sample() == first).all()
