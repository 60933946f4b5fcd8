"""The script commands for images, as methods."""
from __future__ import annotations

import os
from typing import Any, Literal

from . import _values
from ._argument_errors import blame, name_bad_arguments_of_methods
from ._connection import Commands
from ._pictures import Format, Picture
from ._values import choice, wholes


@name_bad_arguments_of_methods
class Images(Commands):
    def picture(self, source: Any, size: tuple[int, int] | None = None,
                format: Format | None = None) -> Picture:
        """Hands pixels to the daemon, for `image` to draw many times. `source` is a PNG or JPEG
        file or its bytes, a Pillow image, a pygame surface, an array of (height, width, channels),
        or with `size` a flat buffer of that `format`."""
        return Picture(self._connection, source, size, format)

    def image(self, x: float, y: float, source: Any, width: float = 0, height: float = 0, *,
              crop: tuple[int, int, int, int] | None = None) -> None:
        """Draws a Picture, or anything that `picture` takes. A width or height of 0 keeps the
        proportions. `crop` is (x, y, width, height) in the source."""
        (x, y, width, height), part = wholes(x, y, width, height), [*wholes(*crop or ())]
        if len(part) not in (0, 4):
            raise blame(TypeError("expected (x, y, width, height)"), crop)
        if isinstance(source, (str, os.PathLike)):
            self._draw("rd_image_part(piisiiiiii)" if part else "rd_image(piisii)", x, y,
                       _values.file_name(source), width, height, *part)
        elif isinstance(source, Picture):
            with self._connection.lock:
                self._draw("rd_draw_picture_part(piipiiiiii)", x, y,
                           source._handle_for(self._connection), width, height,
                           *(part or (0, 0, *source.size)))
        else:
            with self.picture(source) as picture:
                self.image(x, y, picture, width, height, crop=crop)

    def image_filter(self, filter: Literal["smooth", "nearest"]) -> None:
        self._set("rd_image_filter(pi)", choice(filter, "smooth", "nearest"))

    def image_opacity(self, opacity: float) -> None:
        """From 0 to 1."""
        self._set("rd_image_opacity(pd)", _values.opacity(opacity))
