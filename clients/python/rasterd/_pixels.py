"""Reads the pixels of Pillow images, pygame surfaces, arrays and plain buffers. None of those
packages is needed unless a program hands over one of their objects."""
from __future__ import annotations

import importlib
from typing import Any, Literal, NamedTuple

from . import _values
from ._errors import InvalidError

Format = Literal["argb", "xrgb", "rgba", "rgb", "bgr", "bgra", "grey", "rgb565",
                 "nv12", "i420", "yuyv"]
Colorspace = Literal["bt601-limited", "bt601-full", "bt709-limited", "bt709-full"]

# The bytes in a pixel of each format, in the order of enum rd_format.
FORMATS = {"argb": 4, "xrgb": 4, "rgba": 4, "rgb": 3, "bgr": 3, "bgra": 4, "grey": 1, "rgb565": 2}

# The values of enum rd_yuv_format and of enum rd_colorspace.
YUV_FORMATS = {"nv12": 0x100, "i420": 0x101, "yuyv": 0x102}
COLORSPACES = {"bt601-limited": 0x200, "bt601-full": 0x201,
               "bt709-limited": 0x202, "bt709-full": 0x203}


class Pixels(NamedTuple):
    size: tuple[int, int]
    format: str
    data: Any  # a buffer of rows with no padding


def _from_pygame(surface: Any) -> Pixels:
    masks = tuple(mask & 0xFFFFFFFF for mask in surface.get_masks())
    clear = masks[3] != 0 or surface.get_colorkey() is not None
    size = surface.get_size()
    if not clear and masks[:3] == (0xFF0000, 0xFF00, 0xFF) and surface.get_pitch() == 4 * size[0] \
            and surface.get_bytesize() == 4:
        return Pixels(size, "xrgb", surface.get_buffer())
    images = importlib.import_module("pygame.image")
    convert = getattr(images, "tobytes", None) or images.tostring
    return Pixels(size, "rgba" if clear else "rgb", convert(surface, "RGBA" if clear else "RGB"))


def _is_deep_grey(image: Any) -> bool:
    """Whether a Pillow image holds 16-bit grey. Pillow before 10 opens such a PNG file in the mode
    "I", which programs also use for values up to 255."""
    if image.mode == "I":
        return bool(image.format == "PNG" or (image.getextrema() or (0, 0))[1] > 255)
    return str(image.mode).startswith("I;16")


def _reduce_deep_grey(image: Any) -> Any:
    """Keeps the upper byte of each value, where Pillow's own conversion would clip it to 255."""
    frombytes = importlib.import_module("PIL.Image").frombytes
    words = image.convert("I;16") if image.mode == "I" else image
    grey = frombytes("L", image.size, words.tobytes()[words.mode != "I;16B"::2])
    if "transparency" in image.info:
        key = image.info["transparency"]
        grey.putalpha(frombytes("L", image.size, bytes(255 * (v != key) for v in image.getdata())))
    return grey


def _from_pillow(image: Any) -> Pixels:
    if _is_deep_grey(image):
        image = _reduce_deep_grey(image)
    clear = "A" in image.mode.upper().replace("LAB", "") or "transparency" in image.info
    mode = "RGBA" if clear else "L" if image.mode in ("1", "L") else "RGB"
    return Pixels(image.size, "grey" if mode == "L" else mode.lower(),
                  (image if image.mode == mode else image.convert(mode)).tobytes())


def _format_of_array(view: memoryview, format: str | None) -> str:
    shape = view.shape or ()
    kind = (view.format.lstrip("<=@"), view.itemsize, shape[2:]) if len(shape) >= 2 else None
    if kind == ("B", 1, ()):
        return "grey"
    if kind in (("H", 2, ()), ("B", 1, (2,))) and format == "rgb565":
        return format
    defaults = {("B", 1, (1,)): "grey", ("B", 1, (3,)): "rgb", ("B", 1, (4,)): "rgba",
                ("I", 4, ()): "xrgb", ("L", 4, ()): "xrgb"}
    if kind is None or kind not in defaults:
        raise InvalidError("an array of pixels is uint8 with the shape (height, width), "
                           "(height, width, 3) or (height, width, 4), uint32 0xRRGGBB, or uint16 "
                           f"with format='rgb565'; not {view.format!r} with the shape {shape}")
    return format or defaults[kind]


def _from_array(array: Any, view: memoryview, format: str | None) -> Pixels:
    format = _format_of_array(view, format)
    height, width = (view.shape or ())[:2]
    if not view.c_contiguous and hasattr(array, "__array_interface__") and hasattr(array, "copy"):
        # frame[:, :, ::-1] is the frame's own memory in the opposite format.
        opposite = {"rgb": "bgr", "bgr": "rgb"}
        if (view.strides or ())[2:] == (-1,) and format in opposite:
            array, format = array[:, :, ::-1], opposite[format]
        view = memoryview(array)
        if not view.c_contiguous:  # NumPy gathers many times faster than memoryview does
            view = memoryview(array.copy())
    return Pixels((width, height), format, view)


def pixels_of(source: Any, size: tuple[int, int] | None, format: str | None) -> Pixels:
    if hasattr(source, "get_masks"):
        return _from_pygame(source)
    if hasattr(source, "getbands"):
        return _from_pillow(source)
    try:
        view = memoryview(source)
    except TypeError:
        raise TypeError("expected a file name, a Pillow image, a pygame surface, an array or "
                        f"bytes, not {type(source).__name__}") from None
    if view.ndim > 1 or size is None:
        return _from_array(source, view, format)
    return Pixels((_values.whole(size[0]), _values.whole(size[1])), format or "rgb", view)
