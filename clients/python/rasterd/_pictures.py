"""Pictures that the daemon holds, and screenshots that come back from it."""
from __future__ import annotations

import ctypes
import importlib
import os
import struct
import weakref
import zlib
from dataclasses import dataclass, field
from typing import Any

from . import _values
from ._argument_errors import blame
from ._connection import Connection
from ._errors import InvalidError
from ._native import function
from ._pixels import (COLORSPACES, FORMATS, YUV_FORMATS, Colorspace as Colorspace,
                      Format as Format, Pixels, pixels_of)
from ._planes import borrow, borrow_planes


def _size_of(handle: int) -> tuple[int, int]:
    return (function("rd_picture_width(p) -> i")(handle),
            function("rd_picture_height(p) -> i")(handle))


def _address_of(handle: int) -> int:
    return int(function("rd_picture_pixels(pp) -> p")(handle, None))


class Picture:
    """Pixels that the daemon holds for drawing many times. Screen.picture makes one."""

    def __init__(self, connection: Connection, source: Any, size: tuple[int, int] | None,
                 format: Format | None, colorspace: Colorspace | None = None) -> None:
        self._connection = connection
        self._finalizer: weakref.finalize | None = None
        self._raw_size, self._raw_format = size, format
        self._size, self._format = (0, 0), ""
        if size is not None and not (hasattr(size, "__len__") and len(size) >= 2):
            raise blame(TypeError(f"expected (width, height), not {size!r}"), size, "tuple")
        if format is not None:
            _values.choice(format, *FORMATS, *YUV_FORMATS)
        if format is not None and format in YUV_FORMATS:
            self._create_yuv(size, format, colorspace)
        elif colorspace is not None:
            raise InvalidError("a colorspace is only for the formats 'nv12', 'i420' and 'yuyv'")
        self._load(source)

    @property
    def size(self) -> tuple[int, int]:
        return self._size

    def update(self, source: Any) -> None:
        """Replaces the pixels, from anything that Screen.picture takes. What has been drawn keeps
        the old ones. If two committed frames still need it, this waits until the older is shown."""
        with self._connection.lock:
            self._handle_for(self._connection)
            self._load(source)

    def close(self) -> None:
        """Frees it, as the garbage collector would. A frame that has drawn it still shows it."""
        with self._connection.lock:
            if self._finalizer:
                self._finalizer()
            if not self._connection.closed:
                self._connection.handle()

    def __enter__(self) -> Picture:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _handle_for(self, connection: Connection) -> int:
        connection.handle()
        if connection is not self._connection:
            raise InvalidError("the picture is another screen's")
        if not self._finalizer or not self._finalizer.alive:
            raise InvalidError("the picture is closed")
        return self._handle

    def _adopt(self, handle: int) -> None:
        self.close()
        self._handle = handle
        self._finalizer = weakref.finalize(self, self._connection.unused.append,
                                           ("rd_picture_free(p)", handle))
        self._size = _size_of(handle)
        self._format = list(FORMATS)[function("rd_picture_format(p) -> i")(handle)]

    def _create_yuv(self, size: tuple[int, int] | None, format: str,
                    colorspace: str | None) -> None:
        if size is None:
            raise InvalidError(f"the format {format!r} needs a size")
        if colorspace is None:
            raise InvalidError(f"the format {format!r} needs a colorspace: usually 'bt709-limited' "
                               "for HD video, 'bt601-limited' for SD video and webcams, and "
                               "'bt601-full' for JPEG")
        _values.choice(colorspace, *COLORSPACES)
        width, height = _values.wholes(*size)
        with self._connection.lock:
            self._adopt(self._connection.call("rd_picture_create_yuv(piiii) -> p", width, height,
                                              YUV_FORMATS[format], COLORSPACES[colorspace]))

    def _load(self, source: Any) -> None:
        connection = self._connection
        with connection.lock:
            if self._raw_format in YUV_FORMATS:
                self._copy_from(source)
            elif isinstance(source, (str, os.PathLike)):
                self._adopt(connection.call("rd_picture_load(ps) -> p", _values.file_name(source)))
            elif isinstance(source, (bytes, bytearray)) and self._raw_size is None:
                self._adopt(connection.call("rd_picture_decode(psz) -> p",
                                            bytes(source), len(source)))
            elif isinstance(source, Screenshot):
                self._write(Pixels(source.size, "rgb", source.rgb))
            else:
                self._write(pixels_of(source, self._raw_size, self._raw_format))

    def _write(self, pixels: Pixels) -> None:
        (width, height), format = pixels.size, _values.choice(pixels.format, *FORMATS)
        view = memoryview(pixels.data)
        needed = width * height * FORMATS[pixels.format]
        if view.nbytes != needed:
            raise InvalidError(f"{width}x{height} pixels of {pixels.format} take {needed} bytes, "
                               f"not {view.nbytes}")
        if (pixels.size, pixels.format) != (self._size, self._format) or needed == 0:
            self._adopt(self._connection.call("rd_picture_create(piii) -> p",
                                              width, height, format))
        self._copy_from(view)

    def _copy_from(self, source: Any) -> None:
        """Takes one buffer with no padding, or a list of planes."""
        if isinstance(source, (list, tuple)):
            with borrow_planes(source) as planes:
                function("rd_picture_write_planes(ppz) -> i")(self._handle, planes, len(planes))
        else:
            with borrow(source) as whole:
                function("rd_picture_write(ppz) -> i")(self._handle, whole.data, whole.size)
        self._connection.check()


def _png_chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


@dataclass(frozen=True)
class Screenshot:
    """A copy of the screen, which outlives it. `shot[x, y]` is (r, g, b), equal pictures compare
    equal, and `numpy.asarray(shot)` has the shape (height, width, 3)."""
    size: tuple[int, int]
    rgb: bytes = field(repr=False)

    def __getitem__(self, point: tuple[int, int]) -> tuple[int, int, int]:
        (x, y), (width, height) = point, self.size
        if not (0 <= x < width and 0 <= y < height):
            raise IndexError(f"({x}, {y}) is outside the screen of {width}x{height}")
        at = 3 * (y * width + x)
        return self.rgb[at], self.rgb[at + 1], self.rgb[at + 2]

    @property
    def __array_interface__(self) -> dict[str, Any]:
        return {"version": 3, "shape": (*self.size[::-1], 3), "typestr": "|u1", "data": self.rgb}

    def to_pillow(self) -> Any:
        return importlib.import_module("PIL.Image").frombytes("RGB", self.size, self.rgb)

    def save(self, file: _values.FilePath) -> None:
        """Writes a PNG file."""
        stride = 3 * self.size[0]
        rows = b"".join(b"\0" + self.rgb[at:at + stride] for at in range(0, len(self.rgb), stride))
        header = struct.pack(">IIBBBBB", *self.size, 8, 2, 0, 0, 0)
        png = (b"\x89PNG\r\n\x1a\n" + _png_chunk(b"IHDR", header)
               + _png_chunk(b"IDAT", zlib.compress(rows)) + _png_chunk(b"IEND", b""))
        with open(file, "wb") as output:
            output.write(png)


def take_screenshot(connection: Connection, output: bytes | None) -> Screenshot:
    with connection.lock:
        handle = connection.call("rd_output_screenshot(ps) -> p", output)
        try:
            width, height = _size_of(handle)
            words = ctypes.string_at(_address_of(handle), 4 * width * height)
        finally:
            function("rd_picture_free(p)")(handle)
    rgb = bytearray(3 * width * height)
    rgb[0::3], rgb[1::3], rgb[2::3] = words[2::4], words[1::4], words[0::4]
    return Screenshot((width, height), bytes(rgb))
