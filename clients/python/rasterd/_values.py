"""From Python's values to C's. ctypes would wrap a large number around and cut a text at a NUL
without a word, so nothing reaches it unchecked."""
from __future__ import annotations

import ctypes
import functools
import math
import operator
import os
from collections.abc import Iterable, Sequence
from typing import Any, Union

from . import _native
from ._errors import InvalidError, LimitError

Color = Union[str, int, Sequence[int]]
"""A CSS name, "#rgb", "#rrggbb", "#rrggbbaa", 0xRRGGBB, (r, g, b) or (r, g, b, a)."""

Coordinates = Union[float, Iterable[float], Iterable[Iterable[float]]]
FilePath = Union[str, "os.PathLike[str]"]


def real(value: float) -> float:
    if not hasattr(value, "__float__"):
        raise TypeError(f"expected a number, not {value!r}")
    return float(value)


def whole(value: float) -> int:
    """The nearest pixel."""
    if type(value) is int and -2**31 <= value < 2**31:
        return value
    if not isinstance(value, int) and math.isnan(real(value)):
        raise InvalidError("expected a number, not nan")
    if not -2**31 <= value <= 2**31 - 1:
        raise LimitError(f"{value} is out of range")
    return math.floor(float(value) + 0.5)


def wholes(*values: float) -> Iterable[int]:
    return map(whole, values)


def _without_nul(encoded: bytes) -> bytes:
    if b"\0" in encoded:
        raise InvalidError("a text or name cannot hold a NUL character")
    return encoded


def text(value: str) -> bytes:
    if not isinstance(value, str):
        raise TypeError(f"expected a str, not {value!r}")
    try:
        return _without_nul(value.encode())
    except UnicodeEncodeError as error:
        raise InvalidError(f"not valid Unicode at character {error.start + 1}") from None


def file_name(value: FilePath) -> bytes:
    return _without_nul(os.fsencode(value))


def choice(value: str, *choices: str) -> int:
    """The C enum's value, which is the place among the choices."""
    if value not in choices:
        raise InvalidError(f"expected {' or '.join(map(repr, choices))}, not {value!r}")
    return choices.index(value)


def switch(value: bool | str) -> bool:
    """Scripts say "off", which Python would take as true."""
    return bool(choice(value, "off", "on") if isinstance(value, str) else value)


@functools.lru_cache(maxsize=256)
def _named_color(name: str) -> _native.Rgba:
    parsed = _native.Rgba()
    if not _native.library().rd_parse_color(text(name), ctypes.byref(parsed)):
        raise InvalidError(f"{name!r} is not a CSS colour name, #rgb, #rrggbb or #rrggbbaa")
    return parsed


def color(value: Any) -> _native.Rgba:
    if isinstance(value, str):
        return _named_color(value)
    # pygame's Color is both a sequence and a number.
    if hasattr(value, "__len__"):
        channels = [whole(channel) for channel in value]
        if len(channels) not in (3, 4) or not all(0 <= channel <= 255 for channel in channels):
            raise InvalidError(f"a colour has 3 or 4 channels from 0 to 255, not {value!r}")
        return _native.Rgba(*(channels + [255])[:4])
    number = operator.index(value)
    if not 0 <= number <= 0xFFFFFF:
        raise InvalidError(f"a colour as a number is 0xRRGGBB, not {number:#x}")
    return _native.Rgba(number >> 16, number >> 8 & 255, number & 255, 255)


def _flatten(values: Iterable[Any], depth: int) -> list[int]:
    flat: list[int] = []
    for value in values:
        if depth == 0 or not hasattr(value, "__iter__") and not hasattr(value, "__len__"):
            flat.append(whole(value))
            continue
        inner = _flatten(value, depth - 1)
        if depth == 1 and len(inner) != 2:
            raise InvalidError(f"a point is (x, y), not {value!r}")
        flat += inner
    return flat


def points(values: Iterable[Coordinates]) -> tuple[Any, int]:
    """An array of rd_point and its length, from x, y, x, y or pairs or a list of either."""
    flat = _flatten(values, 2)
    if len(flat) % 2:
        raise InvalidError(f"{len(flat)} numbers are not pairs of x and y")
    return (ctypes.c_int32 * len(flat))(*flat), len(flat) // 2


def stops(values: Sequence[Any]) -> tuple[Any, int]:
    """An array of rd_stop and its length. No colour has two channels, so a pair is a stop."""
    array = (_native.Stop * len(values))()
    for i, value in enumerate(values):
        placed = isinstance(value, (tuple, list)) and len(value) == 2
        offset, paint = value if placed else (i / max(1, len(values) - 1), value)
        array[i] = _native.Stop(real(offset), color(paint))
    return array, len(values)
