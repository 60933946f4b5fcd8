"""Colour emoji, against Unicode's data, and COLR fonts."""
import re
import subprocess
from pathlib import Path

import numpy
import pytest

import text_fonts
from binding import DEJAVU, drawn, screen_fixture, shown  # noqa: F401
from text_support import blank_fixture  # noqa: F401

UNICODE = Path("/usr/share/unicode/emoji")


def records(file):
    """The characters in the first field of each line, with the second field."""
    for line in (UNICODE / file).read_text().splitlines():
        if match := re.match(r"([0-9A-F. ]+); *([\w-]+)", line):
            first, _, last = match[1].strip().partition("..")
            if last:
                for code in range(int(first, 16), int(last, 16) + 1):
                    yield chr(code), match[2]
            else:
                yield "".join(chr(int(code, 16)) for code in first.split()), match[2]


def in_color(screen, texts):
    """Those of the texts that are drawn as something other than the text's own colour, blue."""
    screen.color("blue")
    screen.font(10)
    found = []
    for start in range(0, len(texts), 16 * 12):
        page = texts[start:start + 16 * 12]
        screen.clear()
        for i, text in enumerate(page):
            screen.text(i % 16 * 20 + 2, i // 16 * 20 + 14, text)
        cells = shown(screen)[:, :, :2].reshape(12, 20, 16, 20, 2).any(axis=(1, 3, 4)).ravel()
        found += [text for text, colored in zip(page, cells) if colored]
    return found


def has_plain_font(text):
    return subprocess.call(["fc-list", "-q", f":color=false:charset={ord(text[0]):x}"]) == 0


def test_emoji_presentation_decides_the_color(screen):
    emoji = {text for text, name in records("emoji-data.txt") if name == "Emoji_Presentation"}
    assert len(emoji) > 1200
    assert in_color(screen, sorted(emoji)) == sorted(emoji)
    plain = {text for text, name in records("emoji-data.txt") if name == "Emoji"} - emoji
    assert len(plain) > 200 and not any(map(has_plain_font, in_color(screen, sorted(plain))))


def test_a_selector_overrides_the_presentation(screen):
    sequences = list(records("emoji-variation-sequences.txt"))
    plain = [text for text, style in sequences if style == "text"]
    emoji = [text for text, style in sequences if style == "emoji"]
    assert len(plain) > 300 and not any(map(has_plain_font, in_color(screen, plain)))
    assert len(emoji) > 300 and in_color(screen, emoji) == emoji


def test_every_sequence_is_one_emoji_that_no_line_splits(screen):
    """These are the flags, keycaps, skin tones and joined emoji, with and without selectors."""
    sequences = [text for text, _ in records("emoji-test.txt") if len(text) > 1]
    assert len(sequences) > 3000
    width = screen.measure_text("😀").width
    assert [text for text in sequences
            if (size := screen.measure_text(text * 2, 1.9 * width)).lines != 2
            or size.width != width] == []
    assert in_color(screen, sequences[::7]) == sequences[::7]


def test_a_flag_in_a_box_is_as_on_a_line(screen):
    screen.align("left", "top")
    boxed = drawn(screen, lambda: screen.text_box(5, 5, 300, 60, "Berlin 🇩🇪"))
    assert (boxed == drawn(screen, lambda: screen.text(5, 5, "Berlin 🇩🇪"))).all()
    assert (boxed[:, :, 0] - boxed[:, :, 2] > 200).any()


def test_a_font_named_by_its_file_keeps_its_own_symbols(screen):
    screen.font(DEJAVU / "DejaVuSans.ttf")
    assert in_color(screen, ["⚡", "🚆"]) == ["🚆"]


def train(size, x, y, foreground):
    """The train of text_fonts.color_font, with its origin at x, y."""
    pixels = numpy.zeros((240, 320, 3))
    for (left, bottom, right, top), color, alpha in [
            ((0, 0, 6, 6), (255, 0, 0), 1), ((4, 4, 8, 8), (0, 0, 255), 0.5),
            ((0, -2, 10, -1), foreground, 1)]:
        part = pixels[max(y - top * size // 10, 0):y - bottom * size // 10,
                      x + left * size // 10:x + right * size // 10]
        part += (numpy.array(color) - part) * alpha
    return pixels


@pytest.mark.parametrize("size", [50, 300])  # as masks, and as paths
@pytest.mark.parametrize("rendering", ["smooth", "crisp"])
def test_colr_layers(screen, tmp_path, size, rendering):
    (tmp_path / "layers.ttf").write_bytes(text_fonts.color_font())
    screen.font(tmp_path / "layers.ttf", size)
    screen.text_rendering(rendering)
    screen.color("lime")
    screen.text(10, 170, "🚆")
    screen.fill_rect(0, 0, 5, 5)
    expected = train(size, 10, 170, (0, 255, 0))
    expected[:5, :5] = (0, 255, 0)
    assert abs(shown(screen) - expected).max() <= 1


def test_colr_layers_keep_a_gradient_and_take_the_opacity(screen, tmp_path):
    (tmp_path / "layers.ttf").write_bytes(text_fonts.color_font())
    screen.font(tmp_path / "layers.ttf", 50)
    screen.gradient("linear", 0, 0, 320, 0, "lime", "lime")
    screen.text(10, 100, "🚆A")
    screen.color((0, 0, 0, 51))
    screen.text(10, 200, "🚆")
    pixels = shown(screen)
    assert [list(pixels[y, x]) for x, y in [(15, 95), (15, 107), (65, 95), (15, 195)]] == [
        [255, 0, 0], [0, 255, 0], [0, 255, 0], [51, 0, 0]]


def test_an_installed_colr_font_serves_for_emoji(blank, tmp_path, monkeypatch):
    text_fonts.install(tmp_path, monkeypatch, {
        "blocks.ttf": text_fonts.block_font(500, character="🚆"),
        "layers.ttf": text_fonts.color_font()})
    blank.font("Blocks", 50)
    blank.text(10, 100, "🚆")
    assert abs(shown(blank) - train(50, 10, 100, (255, 255, 255))).max() <= 1


def test_colr_version_1_gives_way_to_outlines_and_other_fonts(screen, tmp_path):
    expected = drawn(screen, lambda: screen.text(10, 100, "🚆"))
    (tmp_path / "paints.ttf").write_bytes(text_fonts.color_font(version=1))
    screen.font(tmp_path / "paints.ttf")
    assert (drawn(screen, lambda: screen.text(10, 100, "🚆")) == expected).all()
    assert drawn(screen, lambda: screen.text(10, 100, "A")).sum() == 12 * 12 * 3 * 255
