"""The script commands for layers, and for saving the state, which includes the current layer."""
from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, Generic, TypeVar

from . import _values
from ._argument_errors import name_bad_arguments_of_methods
from ._connection import Commands, Connection
from ._drawing import Switch
from ._values import switch, whole, wholes

_Screen = TypeVar("_Screen", bound="Layers")


class _Restorer:
    def __init__(self, restore: Callable[[], None]) -> None:
        self._restore = restore

    def __enter__(self) -> None:
        pass

    def __exit__(self, *_: object) -> None:
        self._restore()


class _LayerBlock(Generic[_Screen]):
    """Returns to the layer `before` at the end of a `with` block. `as` gives the screen."""

    def __init__(self, layers: _Screen, before: str) -> None:
        self._layers = layers
        self.before = before
        self.removed = False  # that layer has been removed in the block, and not made again

    def __enter__(self) -> _Screen:
        self._layers._blocks.append(self)
        return self._layers

    def __exit__(self, *_: object) -> None:
        self._layers._blocks.remove(self)
        if not self._layers._connection.closed:
            self._layers.layer_use("base" if self.removed else self.before)


@name_bad_arguments_of_methods
class Layers(Commands):
    """The library does not tell which layer is current, so each call that changes it is noted."""

    def __init__(self, connection: Connection) -> None:
        super().__init__(connection)
        self._layer = "base"
        self._saved_layers: list[str] = []
        self._blocks: list[_LayerBlock[Any]] = []

    def _note_current(self: _Screen, name: str) -> _LayerBlock[_Screen]:
        before, self._layer = self._layer, name
        return _LayerBlock(self, before)

    def _note_removed(self, name: str, removed: bool) -> None:
        for block in self._blocks:
            if block.before == name:
                block.removed = removed

    def save(self) -> AbstractContextManager[None]:
        """Pushes all of the state. `with screen.save():` restores it at the end of the block."""
        with self._connection.lock:
            self._set("rd_save(p)")
            self._saved_layers.append(self._layer)
        return _Restorer(self.restore)

    def restore(self) -> None:
        with self._connection.lock:
            self._set("rd_restore(p)")
            if self._saved_layers:  # an interrupt may have come between a save and its note
                self._layer = self._saved_layers.pop()

    def layer(self: _Screen, name: str, x: float = 0, y: float = 0, width: float = 0,
              height: float = 0) -> AbstractContextManager[_Screen]:
        """Draws on that layer from here on, or to the end of a `with` block. A new one is clear,
        and with no box covers the screen. It goes with this connection, unless `layer_keep` keeps
        it."""
        with self._connection.lock:
            self._draw("rd_layer(psiiii)", _values.text(name), *wholes(x, y, width, height))
            self._note_removed(name, False)
            return self._note_current(name)

    def layer_use(self: _Screen, name: str) -> AbstractContextManager[_Screen]:
        """The same for a layer that is there. If it is not, a frame that draws on it is refused."""
        with self._connection.lock:
            self._set("rd_layer_use(ps)", _values.text(name))
            return self._note_current(name)

    def layer_move(self, name: str, x: float, y: float) -> None:
        self._draw("rd_layer_move(psii)", _values.text(name), *wholes(x, y))

    def layer_z(self, name: str, z: int) -> None:
        self._draw("rd_layer_z(psi)", _values.text(name), whole(z))

    def layer_opacity(self, name: str, opacity: float) -> None:
        """From 0 to 1."""
        self._draw("rd_layer_opacity(psd)", _values.text(name), _values.opacity(opacity))

    def layer_show(self, name: str) -> None:
        self._draw("rd_layer_show(ps)", _values.text(name))

    def layer_hide(self, name: str) -> None:
        self._draw("rd_layer_hide(ps)", _values.text(name))

    def layer_keep(self, name: str, keep: Switch = True) -> None:
        """A kept layer outlives this program, and under systemd also a crash of the daemon."""
        self._draw("rd_layer_keep(psb)", _values.text(name), switch(keep))

    def layer_remove(self, name: str) -> None:
        with self._connection.lock:
            self._draw("rd_layer_remove(ps)", _values.text(name))
            self._note_removed(name, True)
            if self._layer == name:
                self._layer = "base"
