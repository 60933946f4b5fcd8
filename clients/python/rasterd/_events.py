"""Events, and waiting for them. The waiting is done here and not in C, so that it holds no lock
and signals act at once."""
from __future__ import annotations

import collections
import select
import threading
import time
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING

from . import _native
from ._connection import Connection
from ._errors import Error

if TYPE_CHECKING:
    import asyncio

_SOURCES = ("touch", "mouse", "tablet")
_MODIFIERS = ("shift", "ctrl", "alt", "super", "caps-lock", "num-lock")
_POINTER_TYPES = ("down", "move", "up", "cancel", "wheel")
_BACKLOG_LIMIT = 16384


@dataclass(frozen=True, repr=False)
class Event:
    """Fields that do not apply are 0 or empty."""
    type: str  # "down", "move", "up", "key-down", "reconnected" and so on
    time: float = 0.0  # as time.monotonic() gives it
    source: str = ""  # "touch", "mouse" or "tablet"
    id: int = 0  # tells fingers apart; 0 for the pointer
    button: int = 0  # 1 left or a finger, 2 middle, 3 right
    x: int = 0
    y: int = 0
    layer_x: int = 0
    layer_y: int = 0
    wheel_x: int = 0
    wheel_y: int = 0
    raw_x: float = 0.0
    raw_y: float = 0.0
    layer: str = ""
    tag: str = ""  # under the point now
    down_tag: str = ""  # where the press began
    key: str = ""  # its xkb name: "a", "Return"
    text: str = ""  # what a key types
    code: int = 0
    modifiers: frozenset[str] = frozenset()
    count: int = 0
    frame: int = 0
    error: Error | None = None  # why a frame was refused, or the connection lost
    width: int = 0
    height: int = 0
    restored: bool = False
    # An "up" that ends on the tag where it began, or on none at both ends, and was not a drag.
    tapped: bool = False
    distance: int = 0  # the farthest that the press has been from where it began, in pixels
    device: str = ""  # for "down" and "wheel": its device, as the daemon's settings name it
    scroll_x: int = 0  # for "scroll" and "motion-end": the point at the window's top left
    scroll_y: int = 0
    motion: str = ""  # what has ended: "slide", "fade", "scroll", or a "drag" and its fling
    completed: bool = False  # it reached its goal

    def __repr__(self) -> str:
        shown = (f"{f.name}={getattr(self, f.name)!r}" for f in fields(self)
                 if getattr(self, f.name))
        return f"Event({', '.join(shown)})"


def _read_event(connection: Connection) -> Event | None:
    pointer = connection.get("rd_next_event(pi) -> E", 0)
    if not pointer:
        return None
    values = _native.values_of(pointer.contents)
    kind = _native.function("rd_event_name(i) -> s")(values["type"]).decode()
    status, mark, source = values.pop("status"), values.pop("mark"), values["source"]
    values.update(
        type=kind,
        time=values["time"] / 1e9,
        source=_SOURCES[source] if kind in _POINTER_TYPES and source < len(_SOURCES) else "",
        modifiers=frozenset(name for bit, name in enumerate(_MODIFIERS)
                            if values["modifiers"] >> bit & 1),
        error=connection.error(status, values["text"], mark) if status else None,
        text="" if status else values["text"])
    return Event(**values)


class AwaitedFrame:
    """A frame that a coroutine waits for. The events about it are not passed on."""

    def __init__(self, number: int) -> None:
        self.number = number
        self.since = time.monotonic()
        self.ended = False
        self.error: Error | None = None

    def update(self, event: Event) -> bool:
        """Notes whether the event ends the wait, and returns whether it is about this frame."""
        mine = event.type in ("shown", "refused") and event.frame == self.number
        later = event.type == "shown" and (event.frame - self.number) % 2**31 < 2**30
        if not self.ended and (mine or later
                               or event.type == "disconnected" and event.time >= self.since):
            self.ended, self.error = True, event.error
        return mine


class EventReader:
    """Reads a connection's events, for the program and for coroutines that wait for frames."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self._frames: list[AwaitedFrame] = []
        # What was read while looking for the end of a frame.
        self._backlog: collections.deque[Event] = collections.deque()
        self._lost = 0
        self._waiters: list[asyncio.Future[None]] = []
        self._fd = -1

    def fileno(self) -> int:
        with self.connection.lock:
            self._fd = self.connection.get("rd_fd(p) -> i")
            if self._fd < 0:
                self.connection.check()
            return self._fd

    def _fetch(self) -> bool:
        event = _read_event(self.connection)
        if not event:
            return False
        if not any([frame.update(event) for frame in self._frames]):
            self._backlog.append(event)
        if len(self._backlog) > _BACKLOG_LIMIT:
            self._lost += self._backlog.popleft().type not in ("move", "scroll")
        self.wake()
        return True

    def take(self) -> Event | None:
        with self.connection.lock:
            while not self._backlog and self._fetch():
                pass
            lost, self._lost = self._lost, 0
            if lost:
                return Event("lost", time.monotonic(), count=lost)
            return self._backlog.popleft() if self._backlog else None

    def wait(self, deadline: float | None) -> Event | None:
        """None when the time is up, or once the screen is closed."""
        watch = select.poll()
        # Closing the screen does not wake a poll, so other threads look again twice a second. The
        # main thread does not: it is expected to be the one that closes, as in a signal handler.
        longest = 86400 if threading.current_thread() is threading.main_thread() else 0.5
        while True:
            with self.connection.lock:
                if self.connection.closed:
                    return None
                watch.register(self.fileno(), select.POLLIN)
                event = self.take()
            left = longest if deadline is None else min(longest, deadline - time.monotonic())
            if event or left <= 0:
                return event
            watch.poll(1000 * left)

    def wake(self) -> None:
        waiters, self._waiters = self._waiters, []
        if waiters:
            waiters[0].get_loop().remove_reader(self._fd)
        for waiter in waiters:
            if not waiter.done():
                waiter.set_result(None)

    async def _wait_readable(self, timeout: float | None) -> None:
        """Waits until there may be an event. An asyncio loop allows one callback for each
        descriptor, so all the waiting coroutines share one."""
        import asyncio  # slow to load, and a program that gets here has done so
        loop = asyncio.get_running_loop()
        waiter = loop.create_future()
        if not self._waiters:
            loop.add_reader(self.fileno(), self.wake)
        self._waiters.append(waiter)
        try:
            await asyncio.wait([waiter], timeout=timeout)
        finally:
            if not waiter.done():
                self.wake()

    async def wait_async(self, deadline: float | None) -> Event | None:
        while not self.connection.closed:
            event = self.take()
            left = None if deadline is None else deadline - time.monotonic()
            if event or (left is not None and left <= 0):
                return event
            await self._wait_readable(left)
        return None

    async def wait_for_frame(self, frame: AwaitedFrame) -> None:
        self._frames.append(frame)
        try:
            while not frame.ended:
                with self.connection.lock:
                    fetched = self._fetch()
                if not fetched:
                    await self._wait_readable(None)
        finally:
            self._frames.remove(frame)
        if frame.error:
            raise frame.error


class Events:
    """What Screen.events gives, for `for` and for `async for`."""

    def __init__(self, reader: EventReader, timeout: float | None) -> None:
        self._reader = reader
        self._deadline = None if timeout is None else time.monotonic() + timeout

    def __iter__(self) -> Events:
        return self

    def __next__(self) -> Event:
        if event := self._reader.wait(self._deadline):
            return event
        raise StopIteration

    def __aiter__(self) -> Events:
        return self

    async def __anext__(self) -> Event:
        if event := await self._reader.wait_async(self._deadline):
            return event
        raise StopAsyncIteration
