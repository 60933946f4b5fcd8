"""Draw on the screen that rasterd owns.

    import rasterd

    with rasterd.connect() as screen:
        screen.color("tomato")
        screen.fill_circle(200, 150, 80)
        screen.commit()
"""
from ._errors import (DeniedError, DisconnectedError, Error, InvalidError, LimitError,
                      NotFoundError, OutOfMemoryError, ProtocolError, SystemCallError,
                      UnsupportedError)
from ._events import Event, Events
from ._images import Animation, ImageInfo
from ._paths import Path as Path  # noqa: F401
from ._pictures import Picture, Screenshot
from ._screen import DisplayInfo, LayerInfo, OutputInfo, Screen, connect, virtual_display
from ._text import TextSize
from ._values import Color

__version__ = "1.1.0"

# Path is public too. It is left out so that `from rasterd import *` does not hide pathlib's.
__all__ = [
    "Animation", "Color", "DeniedError", "DisconnectedError", "DisplayInfo", "Error", "Event",
    "Events", "ImageInfo", "InvalidError", "LayerInfo", "LimitError", "NotFoundError",
    "OutOfMemoryError", "OutputInfo", "Picture", "ProtocolError", "Screen", "Screenshot",
    "SystemCallError", "TextSize", "UnsupportedError", "connect", "virtual_display",
]
