"""Texts of several spans, against Pango and against plain text."""
import random

import cairo
import numpy
import pytest

import text_fonts
from binding import drawn, ink_box, rasterd, screen_fixture, shown  # noqa: F401
from text_support import (Pango, PangoCairo, blank_fixture, mismatch,  # noqa: F401
                          pango_layout, pango_lines, pango_size)

SANS, BOLD, SERIF, ARABIC = "DejaVu Sans", "DejaVu Sans Bold", "DejaVu Serif", "Noto Naskh Arabic"
WHITE, RED, GREEN, BLUE = "#ffffff", "#ff0000", "#00ff00", "#0000ff"
MIXED = ("Trains to Hill-on-Sea leave at 10:45 مرحبا بكم 🚆 ברוכים (12)\r\n\n"
         "plat\u00adform e\u0301 हिन्दी")

# A span is (text, font, size, colour).
SAMPLES = {
    "bold word": [("Flight 117 is now ", SANS, 20, RED), ("boarding", BOLD, 20, GREEN),
                  (" at the far gate", SANS, 20, BLUE)],
    "sizes": [("Only ", SANS, 14, RED), ("$", SERIF, 22, GREEN), ("49", BOLD, 48, BLUE),
              (".95 each while the stocks last, in all shops", SANS, 14, RED)],
    "inside words": [("An un", SANS, 22, RED), ("believ", BOLD, 22, GREEN),
                     ("ably long pas", SERIF, 22, BLUE), ("sage home", SANS, 30, RED)],
    "kerning": [(c, SANS, 40, (RED, GREEN, BLUE)[i % 3]) for i, c in enumerate("AVATAR To")],
    "joining": [("مرح", ARABIC, 30, RED), ("با بك", ARABIC + " Bold", 30, GREEN),
                ("م في المح", ARABIC, 30, BLUE), ("طة اليوم", ARABIC, 30, RED)],
    "bidi": [("ברוכים הב", SANS, 20, RED), ("אים Central ", BOLD, 24, GREEN),
             ("Park (12) לתחנת ", SANS, 20, BLUE), ("הרכבת", SANS, 28, RED)],
    "newlines": [("One\n", SANS, 14, RED), ("\nTwo", SERIF, 36, GREEN),
                 (" 2\n\n3", SANS, 18, BLUE)],
}


def add(screen, spans):
    screen.spans_begin()
    with screen.save():
        for text, font, size, color in spans:
            screen.font(font, size)
            screen.color(color)
            screen.span(text)


def boxed(screen, spans, *box):
    add(screen, spans)
    return drawn(screen, lambda: screen.spans_box(*box))


def pango_spans(spans, width):
    layout = pango_layout(SANS, 1, "".join(span[0] for span in spans), width)
    attributes, start = layout.get_attributes(), 0
    for text, font, size, color in spans:
        description = Pango.FontDescription.from_string(font)
        description.set_absolute_size(size * Pango.SCALE)
        for attribute in (Pango.attr_font_desc_new(description),
                          Pango.attr_foreground_new(*(257 * c for c in bytes.fromhex(color[1:])))):
            attribute.start_index, attribute.end_index = start, start + len(text.encode())
            attributes.change(attribute)
        start += len(text.encode())
    layout.set_attributes(attributes.copy())
    return layout


def pango_colors(spans, layout, x, y):
    """The glyphs as outlines in their colours. As here, lines are whole pixels apart."""
    colors = [color for text, _, _, color in spans for _ in text.encode()]
    surface = cairo.ImageSurface(cairo.FORMAT_RGB24, 320, 240)
    context = cairo.Context(surface)
    runs, above = layout.get_iter(), layout.get_baseline()
    baseline = round(y + above / Pango.SCALE)
    while True:
        baseline += round((runs.get_baseline() - above) / Pango.SCALE)
        above = runs.get_baseline()
        if run := runs.get_run_readonly():
            item = run.item  # a copy, which must outlive the use of its font
            context.set_source_rgb(*(c / 255 for c in bytes.fromhex(colors[item.offset][1:])))
            context.move_to(x + runs.get_run_extents()[1].x / Pango.SCALE, baseline)
            PangoCairo.glyph_string_path(context, item.analysis.font, run.glyphs)
            context.fill()
        if not runs.next_run():
            pixels = numpy.ndarray((240, 320, 4), numpy.uint8, surface.get_data())
            return pixels[:, :, 2::-1].astype(int)


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("width", [150, 215, 300])
def test_spans_look_and_measure_as_in_pango(screen, name, width):
    layout = pango_spans(SAMPLES[name], width)
    screen.align("start", "top")
    pixels = boxed(screen, SAMPLES[name], 10, 10, width, 230)
    size = screen.measure_spans(width)
    assert size.lines == layout.get_line_count(), pango_lines(layout)
    assert size.ascent == pytest.approx(layout.get_baseline() / Pango.SCALE, abs=0.1)
    assert size.height == pytest.approx(pango_size(layout)[1], abs=size.lines / 2)
    expected = pango_colors(SAMPLES[name], layout, 10, 10)
    for channel in range(3):
        assert mismatch(pixels[:, :, channel], expected[:, :, channel]) < 0.15


@pytest.mark.parametrize("name", SAMPLES)
def test_the_unwrapped_width_is_pangos(screen, name):
    add(screen, SAMPLES[name])
    expected = pango_size(pango_spans(SAMPLES[name], None))[0]
    assert screen.measure_spans().width == pytest.approx(expected, abs=0.2)


@pytest.mark.parametrize("seed", range(12))
def test_spans_of_one_style_are_plain_text_wherever_they_are_split(screen, seed):
    rng = random.Random(seed)
    screen.font(rng.choice([SANS, "Noto Serif Italic"]), rng.choice([11, 17.3, 26]))
    screen.text_rendering(["smooth", "hinted", "crisp"][seed % 3])
    screen.align(rng.choice(["left", "center", "end"]), rng.choice(["top", "middle", "bottom"]))
    screen.rotate(rng.choice([0, 0, 7]))
    screen.scale(rng.choice([1, 1.2]))
    box = 20, 5, rng.randrange(8, 250), rng.randrange(200)
    expected = drawn(screen, lambda: screen.text_box(*box, MIXED))
    assert expected.any()
    for cuts in [], sorted(rng.choices(range(len(MIXED)), k=9)), list(range(len(MIXED))):
        screen.spans_begin()
        for start, end in zip([0, *cuts], [*cuts, None]):
            screen.span(MIXED[start:end])
        assert (drawn(screen, lambda: screen.spans_box(*box)) == expected).all()
        assert screen.measure_spans(box[2]) == screen.measure_text(MIXED, box[2])


@pytest.mark.parametrize("change", [
    lambda screen: screen.font(300),
    lambda screen: screen.font_features("-liga", "-kern"),
    lambda screen: screen.text_language("sr"),
    lambda screen: screen.text_rendering("crisp"),
    lambda screen: screen.color("#f808"),
    lambda screen: (screen.translate(30, 0), screen.gradient("linear", 0, 0, 99, 0, "red", "blue"),
                    screen.translate(-30, 0)),
])
def test_a_span_keeps_the_settings_of_its_call(screen, change):
    text, box = "бгд fi AV 🚆", (5, 0, 3000, 400)
    screen.font("Noto Serif Italic", 32)
    plain = drawn(screen, lambda: screen.text_box(*box, text))
    expected = drawn(screen, lambda: (change(screen), screen.text_box(*box, text)))
    assert (expected != plain).any()
    screen.spans_begin()
    screen.span("")
    with screen.save():
        change(screen)
        screen.span(text)
    screen.clear()
    screen.spans_box(*box)
    assert (shown(screen) == expected).all()
    screen.clear()
    screen.text_box(*box, text)
    assert (shown(screen) == plain).all()


def test_each_span_has_its_own_axes(screen, tmp_path):
    (tmp_path / "stems.ttf").write_bytes(text_fonts.variable_font())
    screen.font(tmp_path / "stems.ttf", 100)
    screen.spans_begin()
    for weight in 200, 700, 200, 400:
        screen.font_axes(wght=weight)
        screen.span("I")
    screen.spans_box(0, 0, 320, 240)
    row = "".join("#" if lit else " " for lit in shown(screen).any(axis=(0, 2)))
    assert [len(stem) for stem in row.split()] == [20, 70, 20, 40]


def test_a_bitmap_font_in_two_sizes_takes_two_files(blank, tmp_path, monkeypatch):
    text_fonts.install(tmp_path, monkeypatch, {f"{n}.pcf": text_fonts.pcf_font(n) for n in (5, 8)})
    pixels = boxed(blank, [("F", "Dots", 5, RED), ("F", "Dots", 8, GREEN)], 0, 0, 99, 99)
    for channel, strike in enumerate((5, 8)):
        dots = "".join(text_fonts.STRIKES[strike]["F"]).count("#")
        assert pixels[:, :, channel].sum() == 255 * dots


def test_a_cluster_takes_the_span_of_its_first_character(screen):
    whole = boxed(screen, [("e\u0301🇩🇪fi", SANS, 30, RED)], 0, 0, 300, 99)
    split = [("e", SANS, 30, RED), ("\u0301", BOLD, 60, GREEN), ("🇩", SANS, 30, RED),
             ("🇪", SERIF, 9, GREEN), ("f", SANS, 30, RED), ("i", SANS, 30, GREEN)]
    assert (boxed(screen, split, 0, 0, 300, 99) == whole).all()


@pytest.mark.parametrize("sizes", [(40, 12), (12, 40)])
def test_the_ellipsis_follows_the_most_that_fits_in_its_style(screen, sizes):
    letters = [(c, SANS, sizes[0], RED) for c in "1234"] + [("5", BOLD, sizes[1], GREEN)] * 40
    # The second size starts inside a word that is wider than the box, so it is on the first line.
    for width in range(60, 300, 17):
        for count in range(len(letters), 0, -1):
            kept = [*letters[:count], ("…", *letters[count - 1][1:])]
            if pango_size(pango_spans(kept, None))[0] <= width:
                break
        expected = boxed(screen, kept, 0, 0, width, 50)
        cut = boxed(screen, [*letters, ("\nmore", SANS, 60, BLUE)], 0, 0, width, 50)
        assert (cut == expected).all(), width


def test_a_span_too_tall_for_the_box_costs_no_line_before_it(screen):
    small = "One\nTwo and three"
    expected = boxed(screen, [(small + "…", SANS, 16, RED)], 0, 0, 300, 45)
    spans = [(small, SANS, 16, RED), (" enormous", BOLD, 60, GREEN)]
    assert (boxed(screen, spans, 0, 0, 300, 45) == expected).all()


def test_small_lines_after_a_large_one_fill_the_box(screen):
    def spans(rest):
        return [("Menu\n", BOLD, 60, RED), (rest, SANS, 10, GREEN)]

    # DejaVu's lines are 1.164 ems, which is 69.8 pixels and then 12 for each.
    expected = boxed(screen, spans("soup\n" * 9 + "soup…"), 0, 0, 300, 240)
    assert (boxed(screen, spans("soup\n" * 50), 0, 0, 300, 195) == expected).all()


def test_ink_stays_in_the_box(screen):
    rng = random.Random(5)
    for _ in range(60):
        spans = [(text, rng.choice([SANS, "Noto Serif Italic"]), rng.uniform(6, 40), WHITE)
                 for text in rng.choices(["jf", "Åj ", "مرحبا ", "\n", "ff\u00ad"], k=12)]
        width, height = rng.randrange(40, 200), rng.randrange(60, 150)
        screen.align(rng.choice(["left", "right"]), rng.choice(["top", "bottom"]))
        left, top, right, bottom = ink_box(boxed(screen, spans, 50, 50, width, height))
        assert left >= 50 and top >= 50 and right <= 50 + width and bottom <= 50 + height


def test_only_spans_begin_empties_the_list(screen):
    expected = boxed(screen, SAMPLES["sizes"], 0, 0, 200, 200)
    add(screen, SAMPLES["sizes"])
    screen.discard()
    screen.text(0, 0, "other")
    screen.commit()
    assert (drawn(screen, lambda: screen.spans_box(0, 0, 200, 200)) == expected).all()
    screen.spans_begin()
    assert not drawn(screen, lambda: screen.spans_box(0, 0, 200, 200)).any()
    assert screen.measure_spans() == screen.measure_text("")


def test_misuse_is_refused(blank):
    for name, call in [("span", lambda: blank.span("a")), ("measure-spans", blank.measure_spans),
                       ("spans-box", lambda: blank.spans_box(0, 0, 9, 9))]:
        with pytest.raises(rasterd.InvalidError, match=f"{name}: .* start one with spans-begin"):
            call()
    blank.spans_begin()
    with pytest.raises(rasterd.InvalidError, match="spans-box: width"):
        blank.spans_box(0, 0, -1, 9)
    with pytest.raises(rasterd.InvalidError, match="measure-spans: the width"):
        blank.measure_spans(-1)


@pytest.mark.parametrize("count, text, sizes, message", [
    (10_000, "a\n", 2, "10000 spans"), (2, " " * 500_000, 1, "1000000 bytes"),
    (256, "a\n", 257, "256 different fonts"),
], ids=["spans", "bytes", "fonts"])
def test_a_span_over_a_limit_is_left_out(screen, count, text, sizes, message):
    screen.spans_begin()
    for i in range(count):
        screen.font(10 + i % sizes)
        screen.span(text)
    screen.font(10 + count % sizes)
    with pytest.raises(rasterd.LimitError, match=f"span: .*{message}"):
        screen.span("\n")
    assert screen.measure_spans().lines == count * text.count("\n") + 1


def test_very_many_isolates_keep_their_order(screen):
    unit = "\u2068abc\u2069 אב "
    screen.align("start", "top")
    expected = drawn(screen, lambda: screen.text_box(0, 0, 300, 240, unit * 400))
    assert (drawn(screen, lambda: screen.text_box(0, 0, 300, 240, unit * 20_000)) == expected).all()
    # The end of the text, in which the last part starts.
    screen.align("left")
    ends = [drawn(screen, lambda: screen.text(0, 50, unit * count)) for count in (9, 501)]
    assert ends[0].any() and (ends[0] == ends[1]).all()


def test_a_script_keeps_the_spaces_and_the_marks_in_a_span(daemon, screen):
    daemon.ctl("""font "DejaVu Sans" 20; spans-begin; color red; span "  <b>a  "; color lime
                  span ' &amp; \\n '; font 30; span b; spans-box 0 0 320 99""")
    spans = [("  <b>a  ", SANS, 20, RED), (" &amp; \\n ", SANS, 20, GREEN), ("b", SANS, 30, GREEN)]
    assert (numpy.asarray(daemon.screenshot()) == boxed(screen, spans, 0, 0, 320, 99)).all()
    width = pango_size(pango_spans(spans, None))[0]
    assert screen.measure_spans().width == pytest.approx(width, abs=0.2)
