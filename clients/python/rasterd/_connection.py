"""An rd_screen, and what makes it safe to call from Python: a lock, a check that it is open,
exceptions for its statuses, and Ctrl-C."""
from __future__ import annotations

import ctypes
import sys
import threading
import weakref
from collections.abc import Generator
from types import FrameType
from typing import Any

from ._errors import Error, InvalidError, OutOfMemoryError, error_for
from ._native import StopCallback, function

_LINE_BITS = 20


class _Signals:
    """Runs Python's signal handlers while the library waits for a daemon that is stuck."""

    def __init__(self) -> None:
        self.raised: BaseException | None = None
        self._watcher = self._watch()
        next(self._watcher)
        self.callback = StopCallback(self._watcher.send)

    def _watch(self) -> Generator[bool, object, None]:
        # Pending signal handlers run as soon as any Python code does. In a plain callback they
        # would raise before its `try` began, and ctypes would swallow the exception. A generator
        # resumes inside its `try`, so it can catch the exception and keep it for the caller.
        while True:
            try:
                yield self.raised is not None
                ctypes.pythonapi.PyErr_CheckSignals()
            except GeneratorExit:
                return
            except BaseException as error:
                self.raised = error

    def in_handler(self) -> bool:
        """Whether the running code is one of those handlers."""
        return self._watcher.gi_running


class Connection:
    def __init__(self, handle: int | None) -> None:
        if not handle:
            raise OutOfMemoryError("out of memory")
        self.lock = threading.RLock()
        self.drawn = False
        self.unused: list[tuple[str, int]] = []  # the prototype that frees each, and its handle
        self._handle = handle
        self._files: dict[str, int] = {}
        self._signals = _Signals()
        self._finalizer = weakref.finalize(self, function("rd_close(p)"), handle)
        # At exit another thread may still be inside the library, and the kernel tidies up anyway.
        self._finalizer.atexit = False
        function("rd_on_signal(pfp)")(handle, self._signals.callback, None)

    @property
    def closed(self) -> bool:
        return not self._finalizer.alive

    def close(self) -> None:
        with self.lock:
            if not self.closed:
                self.handle()
                self._finalizer()

    def handle(self) -> int:
        """The rd_screen pointer. The caller must hold the lock."""
        if self.closed:
            raise InvalidError("the screen is closed")
        if self._signals.in_handler():
            raise InvalidError("a signal handler cannot use a screen that waits for the daemon")
        # The finalizer of a picture or a path can run on any thread and in the middle of any call.
        # So it only lists the object, which is freed here, under the lock.
        while self.unused:
            prototype, handle = self.unused.pop()
            function(prototype)(handle)
        return self._handle

    def error(self, status: int, text: str, mark: int) -> Error:
        """The exception for a status. A mark from `_callers_mark` adds the file and the line."""
        names = [name for name, number in self._files.items() if number == mark >> _LINE_BITS]
        place = f" (drawn at {names[0]}:{mark % (1 << _LINE_BITS)})" if names else ""
        return error_for(status, text + place)

    def check(self, *, late: bool = False) -> None:
        """Raises a signal handler's exception or the latest failure, if there is one. `late` is
        for a commit, whose failure may be the fault of an earlier drawing call."""
        raised, self._signals.raised = self._signals.raised, None
        if raised:
            raise raised
        if status := function("rd_status(p) -> i")(self._handle):
            text = function("rd_error(p) -> s")(self._handle).decode(errors="replace")
            mark = function("rd_error_mark(p) -> u")(self._handle) if late else 0
            raise self.error(status, text, mark)

    def call(self, prototype: str, *arguments: Any, late: bool = False) -> Any:
        """Makes a call that sets the status. Hold the lock to use a result that is a pointer."""
        with self.lock:
            result = function(prototype)(self.handle(), *arguments)
            self.check(late=late)
            return result

    def get(self, prototype: str, *arguments: Any) -> Any:
        """Makes a call that leaves the status alone."""
        with self.lock:
            return function(prototype)(self.handle(), *arguments)

    def set(self, prototype: str, *arguments: Any) -> None:
        """Makes a call that is part of the frame. If it fails, the frame goes on without it."""
        with self.lock:
            handle = self.handle()
            function(prototype)(handle, *arguments)
            if function("rd_take_error(p) -> i")(handle) or self._signals.raised:
                self.check()

    def draw(self, prototype: str, *arguments: Any) -> None:
        """The same, for a call that changes the picture."""
        with self.lock:
            function("rd_mark(pu)")(self.handle(), self._callers_mark())
            self.set(prototype, *arguments)
            self.drawn = True

    def _callers_mark(self) -> int:
        """Packs the file and the line of the program's call into a number for rd_mark."""
        frame: FrameType | None = sys._getframe(2)
        while frame and frame.f_globals.get("__package__") == __package__:
            frame = frame.f_back
        if not frame or len(self._files) >= 1 << (31 - _LINE_BITS):
            return 0
        number = self._files.setdefault(frame.f_code.co_filename, len(self._files) + 1)
        return number << _LINE_BITS | (frame.f_lineno or 0) % (1 << _LINE_BITS)


class Commands:
    """The base of each group of Screen's methods."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._set = connection.set
        self._draw = connection.draw
