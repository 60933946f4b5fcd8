"""From Python's values to C's. ctypes would wrap a large number around and cut a text at a NUL
silently, so nothing reaches it unchecked."""
from __future__ import annotations

import array
import ctypes
import functools
import itertools
import math
import operator
import os
from collections.abc import Iterable, Sequence
from typing import Any, Union

from . import _native
from ._argument_errors import blame
from ._errors import InvalidError, LimitError

Color = Union[str, int, Sequence[int]]
"""A CSS name, "#rgb", "#rgba", "#rrggbb", "#rrggbbaa", "rgb(r, g, b)", "rgba(r, g, b, a)",
0xRRGGBB, (r, g, b) or (r, g, b, a)."""

Coordinates = Union[float, Iterable[float], Iterable[Iterable[float]]]
FilePath = Union[str, "os.PathLike[str]"]


def real(value: float) -> float:
    if not hasattr(value, "__float__"):
        raise blame(TypeError(f"expected a number, not {value!r}"), value, "float")
    return float(value)


def whole(value: float) -> int:
    """Rounds to the nearest whole number that fits a C int."""
    if type(value) is int and -2**31 <= value < 2**31:
        return value
    if not isinstance(value, int) and math.isnan(real(value)):
        raise blame(InvalidError("expected a number, not nan"), value)
    if not -2**31 <= value <= 2**31 - 1:
        raise blame(LimitError(f"{value} is out of range"), value)
    return math.floor(float(value) + 0.5)


def wholes(*values: float) -> Iterable[int]:
    return map(whole, values)


def opacity(value: float) -> float:
    if not 0 <= real(value) <= 1:
        raise blame(InvalidError(f"expected 0 to 1, not {value!r}"), value)
    return float(value)


def _without_nul(encoded: bytes, value: object) -> bytes:
    if b"\0" in encoded:
        raise blame(InvalidError("a text or name cannot hold a NUL character"), value)
    return encoded


def text(value: str) -> bytes:
    if not isinstance(value, str):
        raise blame(TypeError(f"expected a str, not {value!r}"), value, "str")
    try:
        return _without_nul(value.encode(), value)
    except UnicodeEncodeError as error:
        raise blame(InvalidError(f"not valid Unicode at character {error.start + 1}"),
                    value) from None


def file_name(value: FilePath) -> bytes:
    if not isinstance(value, (str, bytes, os.PathLike)):
        raise blame(TypeError(f"expected a str or a path, not {value!r}"), value, "FilePath")
    return _without_nul(os.fsencode(value), value)


def choice(value: str, *choices: str) -> int:
    """The C enum's value, which is the place among the choices."""
    if value not in choices:
        raise blame(InvalidError(f"expected {' or '.join(map(repr, choices))}, not {value!r}"),
                    value, "Literal")
    return choices.index(value)


def switch(value: bool | str) -> bool:
    """Scripts say "off", which Python would take as true."""
    return bool(choice(value, "off", "on") if isinstance(value, str) else value)


@functools.lru_cache(maxsize=256)
def _named_color(name: str) -> _native.Rgba:
    parsed = _native.Rgba()
    if not _native.function("rd_parse_color(sp) -> b")(text(name), ctypes.byref(parsed)):
        raise blame(InvalidError(
            f"{name!r} is not a CSS colour name, #rgb, #rgba, #rrggbb, #rrggbbaa, rgb() or rgba()"),
            name, "Color")
    return parsed


def color(value: Any) -> _native.Rgba:
    if isinstance(value, str):
        return _named_color(value)
    # pygame's Color is both a sequence and a number.
    if hasattr(value, "__len__"):
        # (1.0, 0.5, 0.0) is meant as orange, and rounding would make it black.
        if len(value) not in (3, 4) or not all(
                hasattr(channel, "__index__") and 0 <= channel <= 255 for channel in value):
            raise blame(InvalidError("a colour has 3 or 4 channels, each an int from 0 to 255, "
                                     f"not {value!r}"), value, "Color")
        return _native.Rgba(*[*map(operator.index, value), 255][:4])
    if not hasattr(value, "__index__"):
        raise blame(TypeError(f"expected a colour, not {value!r}"), value, "Color")
    number = operator.index(value)
    if not 0 <= number <= 0xFFFFFF:
        raise blame(InvalidError(f"a colour as a number is 0xRRGGBB, not {number:#x}"),
                    value, "Color")
    return _native.Rgba(number >> 16, number >> 8 & 255, number & 255, 255)


def _flatten(values: Iterable[Any], depth: int) -> list[int]:
    flat: list[int] = []
    for value in values:
        if depth == 0 or not hasattr(value, "__iter__") and not hasattr(value, "__len__"):
            flat.append(whole(value))
            continue
        inner = _flatten(value, depth - 1)
        if depth == 1 and len(inner) != 2:
            raise blame(InvalidError(f"a point is (x, y), not {value!r}"), value)
        flat += inner
    return flat


def points(values: Iterable[Coordinates]) -> tuple[Any, int]:
    """An array of rd_point and its length, from x, y, x, y or pairs or a list of either."""
    flat = _flatten(values, 2)
    if len(flat) % 2:
        raise blame(InvalidError(f"{len(flat)} numbers are not pairs of x and y"),
                    next(iter(values), None))
    return (ctypes.c_int32 * len(flat))(*flat), len(flat) // 2


def _doubles_of_array(value: Any) -> bytes:
    doubles = value.__array__().astype("float64", copy=False)
    if doubles.ndim != 1 and doubles.shape[1:] != (2,):
        raise blame(InvalidError(f"an array of points has the shape (n, 2), not {doubles.shape}"),
                    value)
    return bytes(doubles.tobytes())


def _doubles_of_items(items: Sequence[Any], given: object) -> bytes:
    try:
        if not items or not hasattr(items[0], "__len__"):
            return array.array("d", items).tobytes()
        if set(map(len, items)) == {2}:
            return array.array("d", itertools.chain.from_iterable(items)).tobytes()
    except TypeError as error:
        raise blame(TypeError(f"expected numbers or pairs of them: {error}"), given) from None
    odd = next(item for item in items if len(item) != 2)
    raise blame(InvalidError(f"a point is (x, y), not {len(odd)} numbers"), given)


def vectors(values: Sequence[Any]) -> tuple[bytes, int]:
    """Like `points`, but for an array of rd_vector. No Python code runs for each point."""
    first = values[0] if values else None
    if len(values) != 1 or not hasattr(first, "__iter__"):
        data = _doubles_of_items(values, first)
    elif hasattr(first, "__array__"):
        data = _doubles_of_array(first)
    else:
        data = _doubles_of_items(list(values[0]), first)
    if len(data) % 16:
        raise blame(InvalidError(f"{len(data) // 8} numbers are not pairs of x and y"), first)
    return data, len(data) // 16


def _are_offsets(values: Sequence[Any]) -> bool:
    """0 is also black, so it takes two numbers, of which one is above 0, to be sure."""
    return (len(values) > 1 and all(isinstance(v, (int, float)) and 0 <= v <= 1 for v in values)
            and any(values))


def stops(values: Sequence[Any]) -> tuple[Any, int]:
    """An array of rd_stop and its length. A pair is (offset, colour), as no colour is a pair. The
    stops may also come as one list, or as in a script: offset, colour, offset, colour."""
    if len(values) == 1 and isinstance(values[0], list) and not any(
            hasattr(item, "__index__") or isinstance(item, float) for item in values[0]):
        values = values[0]
    if len(values) % 2 == 0 and _are_offsets(values[::2]):
        values = list(zip(values[::2], values[1::2]))
    filled = (_native.Stop * len(values))()
    for i, value in enumerate(values):
        placed = isinstance(value, (tuple, list)) and len(value) == 2
        offset, paint = value if placed else (i / max(1, len(values) - 1), value)
        filled[i] = _native.Stop(real(offset), color(paint))
    return filled, len(values)
