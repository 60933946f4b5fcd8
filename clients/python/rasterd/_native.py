"""Finding the C library, and describing its structs and functions to ctypes."""
from __future__ import annotations

import ctypes
import functools
import os
import re
from ctypes import (POINTER, c_bool, c_char_p, c_double, c_int, c_size_t, c_uint8, c_uint32,
                    c_uint64, c_void_p)
from pathlib import Path
from typing import Any

from ._errors import NotFoundError, UnsupportedError

SONAME = "librasterd.so.1"


def _fields(*groups: tuple[Any, str]) -> list[tuple[str, Any]]:
    return [(name, kind) for kind, names in groups for name in names.split()]


class Rgba(ctypes.Structure):
    _fields_ = _fields((c_uint8, "r g b a"))


class Stop(ctypes.Structure):
    _fields_ = _fields((c_double, "offset"), (Rgba, "color"))


class TextSize(ctypes.Structure):
    _fields_ = _fields((c_double, "width height ascent descent line_height"), (c_int, "lines"))


class ImageInfo(ctypes.Structure):
    _fields_ = _fields((c_int, "width height"), (c_char_p, "format"), (c_int, "frames plays"),
                       (POINTER(c_double), "delays"))


class Plane(ctypes.Structure):
    _fields_ = _fields((c_void_p, "data"), (c_size_t, "size stride"))


class LayerInfo(ctypes.Structure):
    _fields_ = _fields((c_char_p, "name"), (c_int, "x y width height z"), (c_double, "opacity"),
                       (c_bool, "visible kept"), (c_uint32, "owner"),
                       (c_int, "window_width window_height scroll_x scroll_y"))


class OutputInfo(ctypes.Structure):
    _fields_ = _fields((c_char_p, "name"), (c_int, "x y width height panel_width panel_height"),
                       (c_int, "view_x view_y view_width view_height rotation"),
                       (c_double, "refresh"), (c_bool, "connected powered paces"),
                       (c_int, "brightness"), (c_char_p, "backend device format"))


class DisplayInfo(ctypes.Structure):
    _fields_ = _fields((c_int, "width height rotation"), (c_double, "refresh"),
                       (c_bool, "connected foreground powered control"), (c_int, "brightness"),
                       (c_char_p, "backend device connector format simd version"),
                       (POINTER(POINTER(LayerInfo)), "layers"), (c_size_t, "layer_count"),
                       (POINTER(POINTER(OutputInfo)), "outputs"), (c_size_t, "output_count"))


class Stat(ctypes.Structure):
    _fields_ = _fields((c_char_p, "name"), (c_uint64, "value"))


class Event(ctypes.Structure):
    _fields_ = _fields((c_int, "type"), (c_uint64, "time"), (c_int, "source"),
                       (c_uint32, "id button"), (c_int, "x y layer_x layer_y wheel_x wheel_y"),
                       (c_double, "raw_x raw_y"), (c_char_p, "layer tag down_tag key text"),
                       (c_uint32, "code modifiers count frame mark"),
                       (c_int, "status width height"), (c_bool, "restored tapped"),
                       (c_int, "distance"), (c_char_p, "device"), (c_int, "scroll_x scroll_y"),
                       (c_char_p, "motion"), (c_bool, "completed"))


StopCallback = ctypes.CFUNCTYPE(c_bool, c_void_p)

# The letters of a prototype. See `function`.
_TYPES: dict[str, Any] = {
    "b": c_bool, "c": Rgba, "d": c_double, "f": StopCallback, "i": c_int, "p": c_void_p,
    "s": c_char_p, "u": c_uint32, "z": c_size_t,
    "E": POINTER(Event), "I": POINTER(DisplayInfo), "M": POINTER(ImageInfo), "S": POINTER(Stat),
}
PROTOTYPE = re.compile(r"(rd_\w+)\((\w*)\)(?: -> (\w))?")


def _library_path() -> str:
    if chosen := os.environ.get("RASTERD_LIBRARY"):
        return chosen
    clients = Path(__file__).resolve().parent.parent.parent
    built = clients.parent / "build/clients/lib" / SONAME
    return str(built) if (clients / "lib/rasterd.h").exists() and built.exists() else SONAME


def built_daemon() -> Path | None:
    """The daemon of the build tree that the library is from, if it is from one."""
    directory = Path(_library_path()).parent
    daemon = directory.parent.parent / "src/server/rasterd"
    return daemon if directory.match("clients/lib") and daemon.is_file() else None


def _bind(loaded: ctypes.CDLL, prototype: str) -> Any:
    parts = PROTOTYPE.fullmatch(prototype)
    assert parts, prototype
    name, arguments, result = parts.groups()
    try:
        found = loaded[name]
    except AttributeError:
        raise UnsupportedError(f"{_library_path()} is older than this Python package: it has no "
                               f"{name} (upgrade librasterd, or set RASTERD_LIBRARY)") from None
    found.argtypes = [_TYPES[letter] for letter in arguments]
    found.restype = _TYPES[result] if result else None
    return found


@functools.lru_cache(maxsize=None)
def library() -> ctypes.CDLL:
    try:
        loaded = ctypes.CDLL(_library_path())
    except OSError as error:
        raise NotFoundError(f"{error} (install librasterd, or set RASTERD_LIBRARY)") from None
    # The structs have fields that came with this function, and that an older library lacks.
    _bind(loaded, "rd_output_power(psb) -> i")
    return loaded


@functools.lru_cache(maxsize=None)
def function(prototype: str) -> Any:
    """The library's function for a prototype: its name, a letter for the type of each argument,
    and one for the result unless that is void. For example, "rd_brightness(pi) -> i".

    Write each prototype as one string literal. A test finds them all in the source, and checks
    them against rasterd.h."""
    return _bind(library(), prototype)


def values_of(struct: ctypes.Structure) -> dict[str, Any]:
    """A struct's fields, with its texts decoded."""
    values = {name: getattr(struct, name) for name, *_ in struct._fields_}
    return {name: value.decode(errors="replace") if isinstance(value, bytes) else value
            for name, value in values.items()}
