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

from . import _native
from ._errors import Error, InvalidError, OutOfMemoryError, error_for

_LINE_BITS = 20


class _Signals:
    """Runs Python's signal handlers while the library waits for a daemon that is stuck."""

    def __init__(self) -> None:
        self.raised: BaseException | None = None
        self._watcher = self._watch()
        next(self._watcher)
        self.callback = _native.StopCallback(self._watcher.send)

    def _watch(self) -> Generator[bool, object, None]:
        # Handlers run as soon as any Python code does. A function would meet their exceptions
        # before its `try`, and ctypes would swallow them; a generator resumes inside it.
        while True:
            try:
                yield self.raised is not None
                ctypes.pythonapi.PyErr_CheckSignals()
            except GeneratorExit:
                return
            except BaseException as error:
                self.raised = error

    def called_us(self) -> bool:
        """Whether the running code is one of those handlers."""
        return self._watcher.gi_running


class Connection:
    def __init__(self, handle: int | None) -> None:
        if not handle:
            raise OutOfMemoryError("out of memory")
        self.lib = _native.library()
        self.lock = threading.RLock()
        self.drawn = False
        self.unused_pictures: list[int] = []
        self._handle = handle
        self._files: dict[str, int] = {}
        self._signals = _Signals()
        self._finalizer = weakref.finalize(self, self.lib.rd_close, handle)
        # At exit another thread may still be inside the library, and the kernel tidies up anyway.
        self._finalizer.atexit = False
        self.lib.rd_on_signal(handle, self._signals.callback, None)

    @property
    def closed(self) -> bool:
        return not self._finalizer.alive

    def close(self) -> None:
        with self.lock:
            if not self.closed:
                self.handle()
                self._finalizer()

    def handle(self) -> int:
        """For a caller that holds the lock."""
        if self.closed:
            raise InvalidError("the screen is closed")
        if self._signals.called_us():
            raise InvalidError("a signal handler cannot use a screen that waits for the daemon")
        # The garbage collector can strike anywhere, so pictures are freed from here.
        while self.unused_pictures:
            self.lib.rd_picture_free(self.unused_pictures.pop())
        return self._handle

    def error(self, status: int, text: str, mark: int) -> Error:
        """Says where a command was given that the daemon refused later."""
        names = [name for name, number in self._files.items() if number == mark >> _LINE_BITS]
        place = f" (drawn at {names[0]}:{mark % (1 << _LINE_BITS)})" if names else ""
        return error_for(status, text + place)

    def check(self, *, late: bool = False) -> None:
        """Raises the latest failure, if there is one."""
        raised, self._signals.raised = self._signals.raised, None
        if raised:
            raise raised
        if status := self.lib.rd_status(self._handle):
            raise self.error(status, self.lib.rd_error(self._handle).decode(errors="replace"),
                             self.lib.rd_error_mark(self._handle) if late else 0)

    def ask(self, function: str, *arguments: Any, late: bool = False) -> Any:
        """Makes a call that sets the status. Hold the lock to use a result that is a pointer."""
        with self.lock:
            result = getattr(self.lib, function)(self.handle(), *arguments)
            self.check(late=late)
            return result

    def get(self, function: str, *arguments: Any) -> Any:
        """Makes a call that leaves the status alone."""
        with self.lock:
            return getattr(self.lib, function)(self.handle(), *arguments)

    def set(self, function: str, *arguments: Any) -> None:
        """Makes a call that is part of the frame. If it fails, the frame goes on without it."""
        with self.lock:
            handle = self.handle()
            getattr(self.lib, function)(handle, *arguments)
            if self.lib.rd_take_error(handle) or self._signals.raised:
                self.check()

    def draw(self, function: str, *arguments: Any) -> None:
        """The same, for a call that changes the picture."""
        with self.lock:
            self.lib.rd_mark(self.handle(), self._callers_mark())
            self.set(function, *arguments)
            self.drawn = True

    def _callers_mark(self) -> int:
        frame: FrameType | None = sys._getframe(2)
        while frame and frame.f_globals.get("__package__") == __package__:
            frame = frame.f_back
        if not frame or len(self._files) >= 1 << (31 - _LINE_BITS):
            return 0
        number = self._files.setdefault(frame.f_code.co_filename, len(self._files) + 1)
        return number << _LINE_BITS | (frame.f_lineno or 0) % (1 << _LINE_BITS)
