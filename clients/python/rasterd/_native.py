"""rasterd.h for ctypes, and finding the library."""
from __future__ import annotations

import ctypes
import functools
import os
from ctypes import (POINTER, c_bool, c_char_p, c_double, c_int, c_size_t, c_uint8, c_uint32,
                    c_uint64, c_void_p)
from pathlib import Path
from typing import Any

from ._errors import NotFoundError

SONAME = "librasterd.so.1"


def _fields(*groups: tuple[Any, str]) -> list[tuple[str, Any]]:
    return [(name, kind) for kind, names in groups for name in names.split()]


class Rgba(ctypes.Structure):
    _fields_ = _fields((c_uint8, "r g b a"))


class Stop(ctypes.Structure):
    _fields_ = _fields((c_double, "offset"), (Rgba, "color"))


class TextSize(ctypes.Structure):
    _fields_ = _fields((c_double, "width height ascent descent line_height"), (c_int, "lines"))


class LayerInfo(ctypes.Structure):
    _fields_ = _fields((c_char_p, "name"), (c_int, "x y width height z"), (c_double, "opacity"),
                       (c_bool, "visible kept"), (c_uint32, "owner"))


class DisplayInfo(ctypes.Structure):
    _fields_ = _fields((c_int, "width height rotation"), (c_double, "refresh"),
                       (c_bool, "connected foreground powered control"), (c_int, "brightness"),
                       (c_char_p, "backend device connector format simd version"),
                       (POINTER(POINTER(LayerInfo)), "layers"), (c_size_t, "layer_count"))


class Stat(ctypes.Structure):
    _fields_ = _fields((c_char_p, "name"), (c_uint64, "value"))


class Event(ctypes.Structure):
    _fields_ = _fields((c_int, "type"), (c_uint64, "time"), (c_int, "source"),
                       (c_uint32, "id button"), (c_int, "x y layer_x layer_y wheel_x wheel_y"),
                       (c_double, "raw_x raw_y"), (c_char_p, "layer tag down_tag key text"),
                       (c_uint32, "code modifiers count frame mark"),
                       (c_int, "status width height"), (c_bool, "restored tapped"))


StopCallback = ctypes.CFUNCTYPE(c_bool, c_void_p)

_TYPES: dict[str, Any] = {
    "-": None, "b": c_bool, "c": Rgba, "d": c_double, "f": StopCallback, "i": c_int, "p": c_void_p,
    "s": c_char_p, "u": c_uint32, "z": c_size_t,
    "E": POINTER(Event), "I": POINTER(DisplayInfo), "S": POINTER(Stat),
}

# The result, then the arguments, in the letters above; and the functions that have them.
SIGNATURES = {
    "- p": "close discard clip_off save restore picture_changed picture_free",
    "- pb": "antialias",
    "- pc": "color clear",
    "- pd": "width miter_limit rotate image_opacity",
    "- pdd": "translate scale",
    "- pdddddd": "transform",
    "- pddddpz": "gradient_linear",
    "- pdddpz": "gradient_radial",
    "- pdds": "text",
    "- pfp": "on_signal",
    "- pi": "fill_rule cap join image_filter",
    "- pii": "align",
    "- piici": "boundary_fill",
    "- piii": "circle fill_circle flood",
    "- piiidd": "arc fill_arc",
    "- piiii": "clip line ellipse fill_ellipse",
    "- piiiicc": "shaded_line",
    "- piiiii": "rounded_rect fill_rounded_rect",
    "- piiiiii": "triangle fill_triangle copy",
    "- piiiis": "text_box",
    "- piisii": "image",
    "- piisiiiiii": "image_part",
    "- piipiiiiii": "draw_picture_part",
    "- ppp": "shaded_triangle fill_shaded_triangle",
    "- ppz": "pixels polyline polygon fill_polygon",
    "- ppzd": "dash",
    "- ps": "tag path fill_path layer_use layer_show layer_hide layer_remove",
    "- psb": "layer_keep",
    "- psd": "font layer_opacity",
    "- psi": "layer_z",
    "- psii": "layer_move",
    "- psiiii": "layer",
    "- pu": "mark",
    "E pi": "next_event",
    "I p": "info",
    "S pp": "stats",
    "b sp": "parse_color",
    "i p": "status commit take_error screen_width screen_height picture_width picture_height "
           "picture_format focus fd",
    "i pb": "power",
    "i pi": "wait brightness",
    "i pii": "inject_tap",
    "i piiii": "inject_touch inject_wheel",
    "i pp": "commit_nowait",
    "i ps": "inject_key inject_text",
    "i psb": "inject_key_state",
    "i psdp": "measure_text",
    "i psu": "subscribe",
    "p iisp": "connect_virtual",
    "p p": "screenshot",
    "p piii": "picture_create",
    "p pp": "picture_pixels",
    "p ps": "picture_load",
    "p psz": "picture_decode",
    "p s": "connect",
    "s i": "event_name",
    "s p": "error socket_path",
    "s piip": "tag_at",
    "u p": "error_mark",
}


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


@functools.lru_cache(maxsize=None)
def library() -> ctypes.CDLL:
    try:
        loaded = ctypes.CDLL(_library_path())
    except OSError as error:
        raise NotFoundError(f"{error} (install librasterd, or set RASTERD_LIBRARY)") from None
    for signature, names in SIGNATURES.items():
        for name in names.split():
            function = getattr(loaded, "rd_" + name)
            function.restype = _TYPES[signature[0]]
            function.argtypes = [_TYPES[letter] for letter in signature[2:]]
    return loaded


def values_of(struct: ctypes.Structure) -> dict[str, Any]:
    """A struct's fields, with its texts decoded."""
    values = {name: getattr(struct, name) for name, *_ in struct._fields_}
    return {name: value.decode(errors="replace") if isinstance(value, bytes) else value
            for name, value in values.items()}
