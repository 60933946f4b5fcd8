"""The script commands that make layers move and scroll, as methods."""
from __future__ import annotations

from typing import Literal, get_args

from . import _values
from ._argument_errors import name_bad_arguments_of_methods
from ._connection import Commands
from ._values import choice, real, wholes

# In the order of rd_easing.
Easing = Literal["ease", "linear", "ease-in", "ease-out", "ease-in-out"]


def _timing(seconds: float, easing: Easing) -> tuple[float, int]:
    return real(seconds), choice(easing, *get_args(Easing))


@name_bad_arguments_of_methods
class Motion(Commands):
    """A motion starts when its frame is shown, from the present value, and runs in the daemon.
    Setting a value ends its motion. The easings are those of CSS."""

    def layer_slide(self, name: str, x: float, y: float, seconds: float,
                    easing: Easing = "ease") -> None:
        self._draw("rd_layer_slide(psiidi)", _values.text(name), *wholes(x, y),
                   *_timing(seconds, easing))

    def layer_fade(self, name: str, opacity: float, seconds: float,
                   easing: Easing = "ease") -> None:
        self._draw("rd_layer_fade(psddi)", _values.text(name), _values.opacity(opacity),
                   *_timing(seconds, easing))

    def layer_window(self, name: str, width: float | None, height: float | None = None) -> None:
        """Shows only that much of the layer; `layer_window(name, None)` shows all of it."""
        if width is not None and height is not None:
            self._draw("rd_layer_window(psii)", _values.text(name), *wholes(width, height))
        elif width is None and height is None:
            self._draw("rd_layer_window_off(ps)", _values.text(name))
        else:
            raise TypeError("layer_window() takes a name and then width and height, or None")

    def layer_scroll(self, name: str, x: float, y: float, seconds: float = 0,
                     easing: Easing = "ease") -> None:
        """Brings that point to the window's top left, or as near as the layer's edges allow."""
        self._draw("rd_layer_scroll(psiidi)", _values.text(name), *wholes(x, y),
                   *_timing(seconds, easing))

    def layer_marquee(self, name: str, dx: float | None, dy: float = 0) -> None:
        """Adds that many pixels a second to the scroll, and wraps at the layer's edges.
        `layer_marquee(name, None)` stops it."""
        if dx is None:
            self._draw("rd_layer_marquee_off(ps)", _values.text(name))
        else:
            self._draw("rd_layer_marquee(psdd)", _values.text(name), real(dx), real(dy))

    def layer_drag(self, name: str, axes: Literal["x", "y", "both", "off"] | None) -> None:
        """Lets a finger scroll the layer. A press that becomes a drag ends with "cancel"."""
        self._draw("rd_layer_drag(psi)", _values.text(name),
                   0 if axes is None else choice(axes, "off", "x", "y", "both"))

    def settle(self) -> None:
        """Commits the frame so far, if there is one, and waits until the slides, fades and scrolls
        that this screen started have ended. A manual clock is advanced to their end."""
        self._connection.drawn = False
        self._connection.call("rd_settle(p) -> i", late=True)
