"""Paths that are built by calls. A Path belongs to no screen: it records its calls, and each screen
that draws it replays those that it has not seen into an rd_path_t of its own."""
from __future__ import annotations

import weakref
from typing import Any

from . import _values
from ._argument_errors import name_bad_arguments_of_methods
from ._connection import Connection
from ._native import function
from ._values import Coordinates, real

_Calls = list[tuple[str, tuple[Any, ...]]]


class _NativePath:
    def __init__(self, connection: Connection) -> None:
        self.handle: int = connection.call("rd_path_create(p) -> p")
        self._calls: _Calls | None = None
        self._replayed = 0
        weakref.finalize(self, connection.unused.append, ("rd_path_free(p)", self.handle))

    def catch_up(self, calls: _Calls) -> None:
        if calls is not self._calls:
            function("rd_path_clear(p)")(self.handle)
            self._replayed = 0
        self._calls = None  # so that it starts again if Ctrl-C ends the loop
        for prototype, arguments in calls[self._replayed:]:
            function(prototype)(self.handle, *arguments)
            self._replayed += 1
        self._calls = calls


@name_bad_arguments_of_methods
class Path:
    """Lines and curves for Screen.path and Screen.fill_path. The daemon keeps one that is drawn
    again unchanged.

    Coordinates keep their fractions. Each method returns the path. In an empty path, a line or a
    curve starts at its own first point. A bad value, such as nan, raises when the path is drawn."""

    def __init__(self, data: str = "") -> None:
        """An empty path, or one of SVG path data."""
        self._calls: _Calls = []
        self._natives: weakref.WeakKeyDictionary[Connection, _NativePath] = (
            weakref.WeakKeyDictionary())
        if data != "":
            self.add_svg(data)

    def move_to(self, x: float, y: float) -> Path:
        """Starts a subpath."""
        return self._add("rd_path_move_to(pdd)", real(x), real(y))

    def line_to(self, x: float, y: float) -> Path:
        return self._add("rd_path_line_to(pdd)", real(x), real(y))

    def lines_to(self, *points: Coordinates) -> Path:
        """A line to each point in turn. Points are `x, y, x, y`, or pairs, or one list or array of
        either. They are copied."""
        return self._add("rd_path_lines_to(ppz)", *_values.vectors(points))

    def quad_to(self, x1: float, y1: float, x: float, y: float) -> Path:
        """A quadratic curve to (x, y), with one control point."""
        return self._add("rd_path_quad_to(pdddd)", *map(real, (x1, y1, x, y)))

    def cubic_to(self, x1: float, y1: float, x2: float, y2: float, x: float, y: float) -> Path:
        """A cubic curve to (x, y), with two control points."""
        return self._add("rd_path_cubic_to(pdddddd)", *map(real, (x1, y1, x2, y2, x, y)))

    def arc(self, cx: float, cy: float, radius: float, start: float, end: float) -> Path:
        """Degrees run clockwise from 3 o'clock. A line leads to the arc's start, unless the path is
        empty or was just closed."""
        return self._add("rd_path_arc(pddddd)", *map(real, (cx, cy, radius, start, end)))

    def close(self) -> Path:
        """Ends the subpath with a line back to its start."""
        return self._add("rd_path_close(p)")

    def add_svg(self, data: str) -> Path:
        """Adds the subpaths of SVG path data, such as "M10 10 h80 a40 40 0 0 1 -80 0 z"."""
        return self._add("rd_path_add_svg(ps)", _values.text(data))

    def clear(self) -> Path:
        """Empties the path. What has been drawn does not change."""
        self._calls = []
        return self

    def __copy__(self) -> Path:
        twin = Path()
        twin._calls += self._calls
        return twin

    def __deepcopy__(self, _: object) -> Path:
        return self.__copy__()

    def _add(self, prototype: str, *arguments: Any) -> Path:
        self._calls.append((prototype, arguments))
        return self

    def _draw(self, connection: Connection, prototype: str) -> None:
        with connection.lock:
            connection.handle()  # raises if the screen is closed, which has freed its paths
            native = self._natives.get(connection)
            if not native:
                native = self._natives[connection] = _NativePath(connection)
            native.catch_up(self._calls)
            connection.draw(prototype, native.handle)
