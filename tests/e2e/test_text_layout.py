"""Line breaks, line heights and the box, against Pango."""
import ctypes

import numpy
import pytest

from binding import LIBRARY, drawn, ink_box, screen_fixture, shown  # noqa: F401
from text_support import Pango, pango_layout, pango_lines, pango_size

ARABIC = "مرحبا بكم في محطة القطار المركزية نتمنى لكم رحلة سعيدة"
BURMESE = "မြန်မာနိုင်ငံသို့ ကြိုဆိုပါသည် ကျေးဇူးတင်ပါသည်"
THAI = "ยินดีต้อนรับสู่สถานีรถไฟกรุงเทพมหานครขอให้เดินทางโดยสวัสดิภาพ"


def is_inside(pixels, x, y, width, height):
    left, top, right, bottom = ink_box(pixels)
    return left >= x and top >= y and right <= x + width and bottom <= y + height


@pytest.mark.parametrize("font, text", [
    ("DejaVu Sans", "Trains to Hill-on-Sea (via Bay/Port) leave at 10:45; fare $4.50, or 20%."),
    ("DejaVu Sans", ARABIC),
    ("DejaVu Sans", "ברוכים הבאים לתחנת הרכבת Central 12 המרכזית"),
    ("Noto Sans Thai", THAI),
    ("Noto Sans Thai", "ตั้งแต่ปีพ.ศ. ๒๕๖๗ รถไฟออกจากชานชาลาที่สามทุกวัน"),
    ("WenQuanYi Micro Hei", "欢迎来到中央车站，请注意（二号）站台。祝您旅途愉快！"),
    ("Noto Sans Devanagari", "केंद्रीय स्टेशन में आपका स्वागत है शुभ यात्रा"),
    ("DejaVu Sans", "Berlin🇩🇪🇫🇷🇮🇹🇪🇸🇵🇱🇳🇱🇧🇪🇨🇭🇦🇹🇸🇪🇳🇴Oslo"),
    ("DejaVu Sans", "go👨‍👩‍👧👩🏽‍🚀🏳️‍🌈👍🏿🥳🥳🥳🦊🦊🦊🧀🧀now"),
])
def test_lines_break_where_pango_breaks_them(screen, font, text):
    screen.font(font, 18)
    screen.align("center", "middle")
    for width in range(110, 300, 23):
        lines = pango_lines(pango_layout(font, 18, text, width))
        expected = drawn(screen, lambda: screen.text(10 + width / 2, 120, "\n".join(lines)))
        boxed = drawn(screen, lambda: screen.text_box(10, 0, width, 240, text))
        # The ink in each row tells which words a line has, in whatever order they are.
        assert boxed.sum(axis=1) == pytest.approx(expected.sum(axis=1), rel=0.03, abs=100), lines
        assert screen.measure_text(text, width).lines == len(lines)


@pytest.mark.parametrize("text", [BURMESE, "Gate 4\nជើងហោះហើរ\nGate 5", "Gate 4\nGate 5 ᬅᬓ᭄ᬱᬭ"])
def test_lines_are_as_tall_as_pangos(screen, text):
    screen.font(28)
    layout = pango_layout("DejaVu Sans", 28, text, 260)
    size = screen.measure_text(text, 260)
    assert size.lines == layout.get_line_count()
    # The distance between two lines is rounded to a pixel.
    assert size.height == pytest.approx(pango_size(layout)[1], abs=(size.lines - 1) / 2)
    assert size.ascent == pytest.approx(layout.get_baseline() / Pango.SCALE, abs=0.1)


def test_lines_in_a_tall_fallback_font_are_clear_of_each_other(screen):
    screen.font(28)
    screen.text_box(10, 10, 260, 220, BURMESE)
    inked = "".join("#" if row.any() else " " for row in shown(screen)).strip()
    assert len([band for band in inked.split(" " * 8) if band]) == 3


@pytest.mark.parametrize("height", [70, 125, 170, 190])
def test_a_box_takes_the_tall_lines_that_fit_it_in_pango(screen, height):
    layout = pango_layout("DejaVu Sans", 28, BURMESE, 260)
    lines = pango_lines(layout)
    count = int(height // (pango_size(layout)[1] / len(lines)))
    screen.font(28)
    screen.align("left", "top")
    kept = "\n".join(lines[:count]) + "…" * (count < len(lines))
    expected = ink_box(drawn(screen, lambda: screen.text(10, 10, kept)))
    boxed = drawn(screen, lambda: screen.text_box(10, 10, 260, height, BURMESE))
    assert is_inside(boxed, 10, 10, 260, height)
    assert ink_box(boxed)[3] == pytest.approx(expected[3], abs=6)


def test_an_emoji_pushes_no_line_out_of_a_box(screen):
    plain = screen.measure_text("one\ntwo")
    assert screen.measure_text("one 😀\ntwo 😀").height == plain.height


@pytest.mark.parametrize("text", [ARABIC, ARABIC.replace(" ", "")])
@pytest.mark.parametrize("height", [40, 70])
def test_arabic_fits_although_a_cut_changes_its_letters(screen, text, height):
    screen.font(28)
    screen.align("center")
    for width in range(60, 210, 3):
        assert screen.measure_text(text, width).width <= width
        pixels = drawn(screen, lambda: screen.text_box(100, 10, width, height, text))
        assert is_inside(pixels, 100, 10, width, height)
        left, _, right, _ = ink_box(pixels)
        if height == 40:
            layout = pango_layout("DejaVu Sans", 28, text, width)
            layout.set_ellipsize(Pango.EllipsizeMode.END)
            # Pango cuts without shaping again, so it can keep up to two more letters.
            assert right - left > pango_size(layout)[0] - 2 * 28


def test_the_arabic_ellipsis_is_at_the_left_and_inside(screen):
    screen.font(28)
    screen.align("left", "top")
    boxed = drawn(screen, lambda: screen.text_box(100, 0, 168, 40, ARABIC))
    assert is_inside(boxed, 100, 0, 168, 40)
    assert (boxed == drawn(screen, lambda: screen.text(100, 0, "مرحبا بكم…"))).all()


@pytest.mark.parametrize("text, align", [
    ("\u0301", "left"), ("\u0e34", "left"), ("\u20dd", "left"), ("\u0489", "left"),
    ("jeff", "left"), ("jeff", "right"), ("Ẩ", "left")])
def test_an_overhang_moves_into_the_box_whole(screen, text, align):
    screen.font("DejaVu Serif Italic", 40)
    screen.align(align)
    free = drawn(screen, lambda: screen.text(100, 100, text))
    boxed = drawn(screen, lambda: screen.text_box(100, 50, 150, 100, text))
    assert is_inside(boxed, 100, 50, 150, 100)
    assert boxed.sum() == pytest.approx(free.sum(), rel=0.02)


@pytest.mark.parametrize("text", ["Z" + "\u0301\u0316\u0308\u0324" * 30, "ก" + "\u0e49" * 60, "﷽"])
@pytest.mark.parametrize("matrix, box", [
    ((1, 0, 0, 1, 100, 100), (100, 100, 50, 40)), ((0, 2, -2, 0, 200, 60), (120, 60, 80, 100))])
def test_what_cannot_fit_is_cut_at_the_box(screen, text, matrix, box):
    screen.font("Noto Sans", 24)
    screen.transform(*matrix)
    screen.text_box(0, 0, 50, 40, text)
    assert is_inside(shown(screen), *box)


@pytest.mark.parametrize("font, text", [("DejaVu Sans", "بِ"), ("Noto Sans Thai", "กรุงนี้")])
def test_a_word_that_is_shaped_in_parts_is_as_wide_as_in_pango(screen, font, text):
    screen.font(font, 24)
    width, _ = pango_size(pango_layout(font, 24, text * 700))
    assert screen.measure_text(text * 700).width == pytest.approx(width, abs=2)


def test_cutting_at_the_box_keeps_the_programs_clip(screen):
    screen.clip(0, 0, 120, 240)
    screen.text_box(100, 100, 50, 40, "﷽")
    assert is_inside(shown(screen), 100, 100, 20, 40)
    screen.fill_rect(0, 0, 320, 240)
    assert ink_box(shown(screen)) == (0, 0, 120, 240)


@pytest.mark.parametrize("broken", [
    b"caf\xe9 au", b"a\xe2\x82", b"\xf0\x9f\x98b", b"\x80\xbf", b"\xc0\xaf", b"\xed\xa0\x80",
    b"\xf4\x90\x80\x80", b"\xe2\x82\n\xf0\x9f\xe2\x82\xac\xff"])
def test_broken_utf8_is_replaced_as_python_replaces_it(screen, broken):
    handle = ctypes.c_void_p(screen._connection.handle())
    x = y = ctypes.c_double(40)
    pixels = drawn(screen, lambda: ctypes.CDLL(str(LIBRARY)).rd_text(handle, x, y, broken))
    expected = drawn(screen, lambda: screen.text(40, 40, broken.decode(errors="replace")))
    assert pixels.any() and numpy.array_equal(pixels, expected)


def test_python_replaces_what_c_cannot_be_given(screen):
    odd, replaced = "a\ud83d b\0c\udce9", "a\ufffd b\ufffdc\ufffd"
    assert screen.measure_text(odd) == screen.measure_text(replaced)
    for draw in (lambda text: screen.text(9, 40, text),
                 lambda text: screen.text_box(9, 9, 200, 99, text)):
        assert (drawn(screen, lambda: draw(odd)) == drawn(screen, lambda: draw(replaced))).all()
