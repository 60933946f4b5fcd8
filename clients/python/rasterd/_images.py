"""The script commands for images, as methods."""
from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Any, Literal

from . import _values
from ._argument_errors import blame, name_bad_arguments_of_methods
from ._connection import Commands
from ._errors import InvalidError
from ._native import function
from ._pictures import Colorspace, Format, Picture
from ._values import choice, wholes


@dataclass(frozen=True)
class ImageInfo:
    """What an image file holds. `plays` is how many times an animation asks to be played, or 0 for
    without end. `delays` has the seconds for which to show each frame."""
    width: int
    height: int
    format: str
    frames: int
    plays: int
    delays: tuple[float, ...]


def _info_from(pointer: Any) -> ImageInfo:
    info = pointer.contents
    return ImageInfo(info.width, info.height, info.format.decode(), info.frames, info.plays,
                     tuple(info.delays[:info.frames]))


class Animation(Picture):
    """A Picture that holds one frame of a file at a time. Screen.animation makes one."""

    @property
    def info(self) -> ImageInfo:
        with self._connection.lock:
            return _info_from(function("rd_picture_info(p) -> M")(self._own_handle()))

    def seek(self, frame: int) -> None:
        """Makes it hold that frame, counted from 0. What has been drawn keeps the old one."""
        with self._connection.lock:
            function("rd_picture_seek(pi) -> i")(self._own_handle(), _values.whole(frame))
            self._connection.check()

    def __enter__(self) -> Animation:
        return self

    def _own_handle(self) -> int:
        return self._handle_for(self._connection)


@name_bad_arguments_of_methods
class Images(Commands):
    def picture(self, source: Any, size: tuple[int, int] | None = None,
                format: Format | None = None, colorspace: Colorspace | None = None) -> Picture:
        """Hands pixels to the daemon, for `image` to draw many times. `source` is an image
        file or its bytes, a Pillow image, a pygame surface, an array of (height, width, channels),
        or with `size` a flat buffer of that `format`.

        "nv12", "i420" and "yuyv" need a `size` and a `colorspace`. Their source is one buffer with
        no padding, or a list of planes, each a buffer or (buffer, stride)."""
        return Picture(self._connection, source, size, format, colorspace)

    def animation(self, source: _values.FilePath | bytes) -> Animation:
        """Loads an image file, or its bytes, to draw its frames in turn. A still image has one."""
        return Animation(self._connection, source, None, None)

    def image(self, x: float, y: float, source: Any, width: float = 0, height: float = 0,
              fit: Literal["contain", "cover"] | None = None, *,
              crop: tuple[int, int, int, int] | None = None) -> None:
        """Draws a Picture, or anything that `picture` takes. A width or height of 0 keeps the
        proportions. So does `fit`, which centres it in the box: "contain" shows all of it, and
        "cover" fills the box. `crop` is (x, y, width, height) in the source."""
        (x, y, width, height), part = wholes(x, y, width, height), [*wholes(*crop or ())]
        if len(part) not in (0, 4):
            raise blame(TypeError("expected (x, y, width, height)"), crop)
        if part and fit is not None:
            raise blame(InvalidError("cannot be combined with crop"), fit, "Literal")
        if fit is not None:
            calls = "rd_image_fit(piisiii)", "rd_draw_picture_fit(piipiii)"
            rest = [choice(fit, "contain", "cover")]
        elif part:
            calls, rest = ("rd_image_part(piisiiiiii)", "rd_draw_picture_part(piipiiiiii)"), part
        else:
            calls, rest = ("rd_image(piisii)", "rd_draw_picture(piipii)"), []
        if isinstance(source, (str, os.PathLike)):
            self._draw(calls[0], x, y, _values.file_name(source), width, height, *rest)
        elif isinstance(source, Picture):
            with self._connection.lock:
                self._draw(calls[1], x, y, source._handle_for(self._connection), width, height,
                           *rest)
        else:
            with self.picture(source) as picture:
                self.image(x, y, picture, width, height, fit, crop=crop)

    def measure_image(self, file: _values.FilePath) -> ImageInfo:
        """Describes an image file without decoding it."""
        with self._connection.lock:
            return _info_from(self._connection.call("rd_measure_image(ps) -> M",
                                                    _values.file_name(file)))

    def image_filter(self, filter: Literal["smooth", "nearest"]) -> None:
        self._set("rd_image_filter(pi)", choice(filter, "smooth", "nearest"))

    def image_opacity(self, opacity: float) -> None:
        """From 0 to 1."""
        self._set("rd_image_opacity(pd)", _values.opacity(opacity))

    def qr(self, x: float, y: float, size: float, text: str) -> None:
        """A QR code, black on white, in a square of `size` pixels that includes its quiet zone."""
        self._draw("rd_qr(piiis)", *wholes(x, y, size), _values.text(text))
