"""What the text tests share: a screen with no font yet, and Pango as a reference."""
import cairo
import gi
import numpy
import pytest

from binding import rasterd
from harness import RASTERD

gi.require_version("Pango", "1.0")
gi.require_version("PangoCairo", "1.0")
from gi.repository import Pango, PangoCairo  # noqa: E402


@pytest.fixture(name="blank")
def blank_fixture():
    """A black screen of 320x240 that has not started fontconfig."""
    with rasterd.virtual_display(320, 240, program=RASTERD) as screen:
        yield screen


def mismatch(ours, reference):
    """The difference as a share of the ink. Moving a text by half a pixel gives about 0.3."""
    return abs(ours - reference).sum() / reference.sum()


def pango_layout(font, size, text, width=None, language="en", features=None):
    """With no hinting and no rounding."""
    context = PangoCairo.FontMap.get_default().create_context()
    options = cairo.FontOptions()
    options.set_hint_style(cairo.HINT_STYLE_NONE)
    options.set_hint_metrics(cairo.HINT_METRICS_OFF)
    PangoCairo.context_set_font_options(context, options)
    context.set_round_glyph_positions(False)
    context.set_language(Pango.Language.from_string(language))
    description = Pango.FontDescription.from_string(font)
    description.set_absolute_size(size * Pango.SCALE)
    layout = Pango.Layout(context)
    layout.set_font_description(description)
    layout.set_text(text)
    attributes = Pango.AttrList()
    attributes.insert(Pango.attr_insert_hyphens_new(False))
    if features:
        attributes.insert(Pango.attr_font_features_new(features))
    layout.set_attributes(attributes)
    if width:
        layout.set_width(width * Pango.SCALE)
        layout.set_wrap(Pango.WrapMode.WORD_CHAR)
    return layout


def pango_lines(layout):
    text = layout.get_text().encode()
    return [text[line.start_index:line.start_index + line.length].decode().rstrip(" ")
            for line in layout.get_lines()]


def pango_size(layout):
    return tuple(side / Pango.SCALE for side in layout.get_size())


def pango_pixels(layout, x, y):
    """The coverage of the first line on a screen of 320x240, with its baseline starting at x, y."""
    surface = cairo.ImageSurface(cairo.FORMAT_A8, 320, 240)
    context = cairo.Context(surface)
    context.move_to(x, y)
    PangoCairo.layout_line_path(context, layout.get_line(0))
    context.fill()
    return numpy.ndarray((240, 320), numpy.uint8, surface.get_data()).astype(int)
