"""The script commands for fonts and text, as methods."""
from __future__ import annotations

import ctypes
import os
import re
from dataclasses import dataclass
from typing import Literal

from . import _native, _values
from ._argument_errors import blame, name_bad_arguments_of_methods
from ._connection import Commands
from ._errors import InvalidError
from ._values import choice, real, wholes


@dataclass(frozen=True)
class TextSize:
    width: float
    height: float
    ascent: float  # above a baseline
    descent: float  # and below it
    line_height: float
    lines: int


def _encode(text: str) -> bytes:
    """A text to show comes from feeds and files, so what C cannot be given is drawn as U+FFFD: a
    NUL, or half of a surrogate pair."""
    if isinstance(text, str) and not text.isprintable():
        text = re.sub("[\0\ud800-\udfff]", "\ufffd", text)
    return _values.text(text)


def _encode_list(*items: str | None) -> bytes:
    return b",".join(_values.text(item) for item in items if item is not None)


@name_bad_arguments_of_methods
class Text(Commands):
    def font(self, name: _values.FilePath | float | None = None, size: float | None = None) -> None:
        """`font("DejaVu Sans Bold", 32)` or a file; `font(32)` or `font("serif")` changes only
        the size or only the font."""
        if size is None and not isinstance(name, (str, os.PathLike)):
            name, size = None, name
        if (name is None and size is None) or isinstance(name, (int, float)):
            raise TypeError("font() takes a name, a size in pixels, or both in that order")
        if size == 0:
            raise blame(InvalidError("expected more than 0"), size)
        self._set("rd_font(psd)", None if name is None else _values.file_name(name),
                  0 if size is None else real(size))

    def font_features(self, *features: str | None) -> None:
        """OpenType features: `font_features("tnum", "-liga")`. With none, the font's own."""
        self._set("rd_font_features(ps)", _encode_list(*features))

    def font_axes(self, *axes: str | None, **values: float) -> None:
        """Axes of a variable font: `font_axes(wght=650)` or `font_axes("wght=650")`. With none, the
        font's own."""
        named = [f"{tag}={real(value):f}" for tag, value in values.items()]
        self._set("rd_font_axes(ps)", _encode_list(*axes, *named))

    def text_language(self, language: str | None = None) -> None:
        """A tag such as "sr", for letter forms and fallback fonts. With none, the locale's."""
        self._set("rd_text_language(ps)", None if language is None else _values.text(language))

    def text_rendering(self, rendering: Literal["smooth", "hinted", "crisp"]) -> None:
        """Whether text is fitted to the pixel grid. Crisp text also has no greys."""
        self._set("rd_text_rendering(pi)", choice(rendering, "smooth", "hinted", "crisp"))

    def align(self, across: Literal["left", "center", "right", "start", "end"],
              down: Literal["baseline", "top", "middle", "bottom"] = "baseline") -> None:
        """Where text goes from its point, or in its box."""
        self._set("rd_align(pii)", choice(across, "left", "center", "right", "start", "end"),
                  choice(down, "baseline", "top", "middle", "bottom"))

    def text(self, x: float, y: float, text: str) -> None:
        self._draw("rd_text(pdds)", real(x), real(y), _encode(text))

    def text_box(self, x: float, y: float, width: float, height: float, text: str) -> None:
        """Wraps the text to the box, and ends with an ellipsis if it does not all fit."""
        self._draw("rd_text_box(piiiis)", *wholes(x, y, width, height), _encode(text))

    def measure_text(self, text: str, width: float = 0) -> TextSize:
        """Wraps at `width`, unless that is 0."""
        size = _native.TextSize()
        self._connection.call("rd_measure_text(psdp) -> i", _encode(text), real(width),
                              ctypes.byref(size))
        return TextSize(**_native.values_of(size))

    def spans_begin(self) -> None:
        """Starts a text in several fonts and colours, with an empty list of spans."""
        self._set("rd_spans_begin(p)")

    def span(self, text: str) -> None:
        """Adds text to the list, in the current font and colour."""
        self._set("rd_span(ps)", _encode(text))

    def spans_box(self, x: float, y: float, width: float, height: float) -> None:
        """Draws the list as `text_box` draws one text, and leaves it as it is."""
        self._draw("rd_spans_box(piiii)", *wholes(x, y, width, height))

    def measure_spans(self, width: float = 0) -> TextSize:
        """Wraps at `width`, unless that is 0."""
        size = _native.TextSize()
        self._connection.call("rd_measure_spans(pdp) -> i", real(width), ctypes.byref(size))
        return TextSize(**_native.values_of(size))
