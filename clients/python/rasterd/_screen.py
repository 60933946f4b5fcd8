"""Connecting, frames, input and questions to the daemon."""
from __future__ import annotations

import contextlib
import ctypes
import math
import os
import time
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

from . import _native, _values
from ._argument_errors import blame, name_bad_arguments, name_bad_arguments_of_methods
from ._connection import Connection
from ._drawing import Drawing, Switch
from ._errors import DisconnectedError, Error, InvalidError
from ._events import AwaitedFrame, Event, Events, EventReader
from ._images import Images
from ._layers import Layers
from ._motion import Motion
from ._pictures import Screenshot, take_screenshot
from ._text import Text
from ._values import FilePath, choice, switch, whole, wholes

_FIRST_WAIT_SECONDS = 5


@dataclass(frozen=True)
class LayerInfo:
    name: str
    x: int
    y: int
    width: int
    height: int
    z: int
    opacity: float
    visible: bool
    kept: bool
    owner: int  # a user id
    # These are left out of comparisons, so that one with a LayerInfo of the fields above holds.
    window_width: int = field(default=0, compare=False)  # with no window, the whole size
    window_height: int = field(default=0, compare=False)
    scroll_x: int = field(default=0, compare=False)  # the point at the window's top left
    scroll_y: int = field(default=0, compare=False)


@dataclass(frozen=True)
class OutputInfo:
    """A display, and the rectangle of the screen that it shows."""
    name: str
    x: int
    y: int
    width: int
    height: int
    panel_width: int  # after rotation
    panel_height: int
    view_x: int  # where the rectangle is on the panel
    view_y: int
    view_width: int
    view_height: int
    rotation: int
    refresh: float  # hertz
    connected: bool
    powered: bool
    paces: bool  # commits and motion follow this output
    brightness: int | None  # percent; None with no backlight
    backend: str
    device: str
    format: str


@dataclass(frozen=True)
class DisplayInfo:
    width: int  # after rotation
    height: int
    rotation: int
    refresh: float  # hertz
    connected: bool  # to a monitor
    foreground: bool  # no other console is in front
    powered: bool
    control: bool  # this client may inject, watch all input and take screenshots
    brightness: int | None  # percent; None with no backlight
    backend: str
    device: str
    connector: str
    format: str
    simd: str
    version: str
    layers: tuple[LayerInfo, ...]  # bottom first
    outputs: tuple[OutputInfo, ...] = field(default=(), compare=False)


def _with_brightness(struct: ctypes.Structure) -> dict[str, Any]:
    values = _native.values_of(struct)
    return {**values, "brightness": None if values["brightness"] < 0 else values["brightness"]}


def _optional_text(text: str | None) -> bytes | None:
    return None if text is None else _values.text(text)


@name_bad_arguments_of_methods
class Screen(Drawing, Layers, Motion, Text, Images):
    """A connection to rasterd, from `connect` or `virtual_display`. Drawing calls gather into a
    frame, and `commit` shows it whole. The end of a `with` block commits what is left, unless an
    exception ended it, and closes."""

    def __init__(self, connection: Connection) -> None:
        super().__init__(connection)
        self._reader = EventReader(connection)
        self._subscribed = False

    def __enter__(self) -> Screen:
        return self

    def __exit__(self, raised: type[BaseException] | None, *_: object) -> None:
        try:
            if raised is None and self._connection.drawn and not self._connection.closed:
                self.commit()
        finally:
            self.close()

    def __del__(self) -> None:
        if self._connection.drawn and not self._connection.closed:
            warnings.warn("a rasterd screen was dropped with a frame that was never committed",
                          ResourceWarning, stacklevel=2)

    def close(self) -> None:
        """Drops what was not committed. Layers go too, unless they are kept."""
        self._reader.wake()
        self._connection.close()

    @property
    def size(self) -> tuple[int, int]:
        """Width and height, after rotation."""
        return (self._connection.get("rd_screen_width(p) -> i"),
                self._connection.get("rd_screen_height(p) -> i"))

    @property
    def socket_path(self) -> str:
        """For `connect`, or for RASTERD_SOCKET in another program's environment."""
        return os.fsdecode(self._connection.get("rd_socket_path(p) -> s"))

    def wait(self, timeout: float | None = None) -> None:
        """Waits until a daemon answers, and after that many seconds raises why none does."""
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        while True:
            try:
                self._connection.call("rd_wait(pi) -> i", 20)
                return
            except Error as error:
                if time.monotonic() >= deadline or isinstance(error, InvalidError):
                    raise
            time.sleep(0.08)

    # Frames

    def commit(self) -> None:
        """Shows the frame, and returns when it is on the screen."""
        self._connection.drawn = False
        self._connection.call("rd_commit(p) -> i", late=True)

    def commit_nowait(self) -> int:
        """Sends the frame and returns its number, which a "shown" or "refused" event will name."""
        number = ctypes.c_uint32()
        self._connection.drawn = False
        self._connection.call("rd_commit_nowait(pp) -> i", ctypes.byref(number))
        return number.value

    async def commit_async(self) -> None:
        """`commit` for asyncio: other tasks run until the frame is on the screen."""
        frame = AwaitedFrame(0)
        frame.number = self.commit_nowait()
        await self._reader.wait_for_frame(frame)

    def discard(self) -> None:
        """Drops the frame so far. The drawing state stays as it is."""
        self._connection.drawn = False
        self._connection.get("rd_discard(p)")

    def sleep(self, seconds: float) -> None:
        """Waits, or advances a manual clock. It does not commit."""
        if not self._connection.closed and self._connection.get("rd_has_manual_clock(p) -> b"):
            self._connection.call("rd_sleep(pd) -> i", _values.real(seconds))
        else:
            time.sleep(seconds)

    # Input

    def subscribe(self, layer: str | None = None, *, pointer: bool = True, keys: bool = True,
                  all: bool = False) -> None:
        """Asks for input on a layer, or on every layer. `all` is a copy of every client's."""
        self._subscribed = True
        self._connection.call("rd_subscribe(psu) -> i", _optional_text(layer),
                              bool(pointer) | bool(keys) << 1 | bool(all) << 2)

    def focus(self) -> None:
        """Takes the keys from whoever has them."""
        self._connection.call("rd_focus(p) -> i")

    def events(self, timeout: float | None = None) -> Events:
        """The events of the next `timeout` seconds, for `for` or `async for`: with 0 those that
        are waiting, and with None all until the screen is closed. A program that has not called
        `subscribe` is subscribed to touches and keys here."""
        if not self._subscribed:
            # The library subscribes when the daemon is back.
            with contextlib.suppress(DisconnectedError):
                self.subscribe()
        return Events(self._reader, timeout)

    def next_event(self, timeout: float | None = None) -> Event | None:
        """The first of `events(timeout)`, or None."""
        return next(self.events(timeout), None)

    def fileno(self) -> int:
        """For a loop of your own: when it is readable, go through `events(0)`."""
        return self._reader.fileno()

    def _hit(self, x: float, y: float) -> tuple[str, str]:
        layer = ctypes.c_char_p()
        with self._connection.lock:
            tag = self._connection.call("rd_tag_at(piip) -> s", *wholes(x, y), ctypes.byref(layer))
            return (layer.value or b"").decode(), tag.decode()

    def layer_at(self, x: float, y: float) -> str:
        """The layer that a touch there would go to."""
        return self._hit(x, y)[0]

    def tag_at(self, x: float, y: float) -> str:
        """The tag that a touch there would report, or ""."""
        return self._hit(x, y)[1]

    # The display and the daemon

    def info(self) -> DisplayInfo:
        with self._connection.lock:
            values = _with_brightness(self._connection.call("rd_info(p) -> I").contents)
            layers = values["layers"][:values.pop("layer_count")]
            values["layers"] = tuple(LayerInfo(**_native.values_of(layer.contents))
                                     for layer in layers)
            outputs = values["outputs"][:values.pop("output_count")]
            values["outputs"] = tuple(OutputInfo(**_with_brightness(output.contents))
                                      for output in outputs)
        return DisplayInfo(**values)

    def stats(self) -> dict[str, int]:
        count = ctypes.c_size_t()
        with self._connection.lock:
            stats = self._connection.call("rd_stats(pp) -> S", ctypes.byref(count))
            return {stat.name.decode(): stat.value for stat in stats[:count.value]}

    def power(self, on: Switch, *, output: str | None = None) -> None:
        """Turns the display, or one output, on or off, at once. Input does not wake a display that
        is off, and its touches are still delivered; see `power_sleep`."""
        self._connection.call("rd_output_power(psb) -> i", _optional_text(output), switch(on))

    def power_sleep(self) -> None:
        """Turns the display off until the next input. The touch that wakes it is not delivered."""
        self._connection.call("rd_power_sleep(p) -> i")

    def brightness(self, percent: float, *, output: str | None = None) -> None:
        self._connection.call("rd_output_brightness(psi) -> i", _optional_text(output),
                              whole(percent))

    # For tests. These need control, which a virtual display always gives.

    def screenshot(self, *, output: str | None = None) -> Screenshot:
        """What has been committed so far: on the screen, or on one output's upright panel."""
        return take_screenshot(self._connection, _optional_text(output))

    def inject_tap(self, x: float, y: float) -> None:
        self._connection.call("rd_inject_tap(pii) -> i", *wholes(x, y))

    def inject_touch(self, type: Literal["down", "move", "up", "cancel"], x: float, y: float,
                     finger: int = 0) -> None:
        self._connection.call("rd_inject_touch(piiii) -> i",
                              1 + choice(type, "down", "move", "up", "cancel"),
                              *wholes(x, y, finger))

    def inject_wheel(self, x: float, y: float, wheel_x: int, wheel_y: int) -> None:
        self._connection.call("rd_inject_wheel(piiii) -> i", *wholes(x, y, wheel_x, wheel_y))

    def inject_key(self, name: str, down: bool | None = None) -> None:
        """Presses and releases "a", "Return" or "ctrl+c"; with `down`, does one of the two."""
        if down is None:
            self._connection.call("rd_inject_key(ps) -> i", _values.text(name))
        else:
            self._connection.call("rd_inject_key_state(psb) -> i", _values.text(name), bool(down))

    def inject_text(self, text: str) -> None:
        self._connection.call("rd_inject_text(ps) -> i", _values.text(text))


def _open(handle: int | None, wait: float = 0, unanswered: bool = False) -> Screen:
    connection = Connection(handle)
    screen = Screen(connection)
    try:
        if wait > 0:
            screen.wait(wait)
        elif unanswered:
            screen.info()  # any query waits for a daemon that is being started
        connection.check()
    except BaseException:
        screen.close()
        raise
    return screen


@name_bad_arguments
def connect(socket_path: FilePath | None = None, *, wait: float = 0) -> Screen:
    """Connects to that socket, or to $RASTERD_SOCKET, the user's own daemon or the system's. Gives
    a daemon that is not there yet `wait` seconds to appear, which may be math.inf. With no
    `wait`, a daemon that a service manager is starting gets 90 seconds."""
    path, wait = None if socket_path is None else _values.file_name(socket_path), _values.real(wait)
    # rd_connect could block for 90 s, and neither Ctrl-C nor `wait` would end that. So only the
    # first few seconds are spent here, and the rest in calls on the screen.
    start = time.monotonic()
    handle = _native.function("rd_connect_timeout(si) -> p")(path, 1000 * _FIRST_WAIT_SECONDS)
    return _open(handle, wait, unanswered=time.monotonic() - start >= _FIRST_WAIT_SECONDS)


@name_bad_arguments
def virtual_display(width: int = 1280, height: int = 720, *, options: Iterable[str] = (),
                    program: FilePath | None = None, paced: bool = False,
                    manual_clock: bool = False) -> Screen:
    """Starts a private daemon with a virtual display, which ends with the screen. `options` are
    more of its flags, such as ["--rotate", "90"]. A commit returns at once, unless `paced` makes
    it wait for the next refresh, at 60 Hz, as on a real display. With `manual_clock`, layers
    move on only by `sleep` and `settle`, which then take no time."""
    if isinstance(options, (str, bytes)):
        raise blame(TypeError(f"expected a list of words, not the one text {options!r}"), options)
    if program is None and not os.environ.get("RASTERD_PROGRAM"):
        program = _native.built_daemon()
    flags = [b"--unpaced=no"] if paced else []
    flags += [b"--manual-clock"] if manual_clock else []
    flags += map(_values.file_name, options)
    return _open(_native.function("rd_connect_virtual(iisp) -> p")(
        *wholes(width, height), None if program is None else _values.file_name(program),
        (ctypes.c_char_p * (len(flags) + 1))(*flags)))
