"""An exception for each of the library's statuses."""
from __future__ import annotations


class Error(Exception):
    """Anything that rasterd or its library refused. `status` is the C library's number."""
    __module__ = "rasterd"
    status = 0

    def __init_subclass__(cls) -> None:
        # A traceback then shows the name that a program can catch it by.
        if cls.__module__ == __name__:
            cls.__module__ = "rasterd"


class InvalidError(Error, ValueError):
    """An argument, or a file, makes no sense."""
    status = -1


class LimitError(Error, ValueError):
    """Over a documented limit."""
    status = -2


class OutOfMemoryError(Error, MemoryError):
    """An allocation failed, here or in the daemon."""
    status = -3


class NotFoundError(Error, LookupError):
    """No such layer, file or font."""
    status = -4


class DeniedError(Error, PermissionError):
    """Not for this user."""
    status = -5


class UnsupportedError(Error):
    """Not in this build, or not on this display."""
    status = -6


class SystemCallError(Error, OSError):
    """A system call failed."""
    status = -7


class ProtocolError(Error):
    """The other end is not a rasterd that this library understands."""
    status = -8


class DisconnectedError(Error, ConnectionError):
    """No daemon, or it went away. Later calls try again; draw everything anew."""
    status = -9


def error_for(status: int, text: str) -> Error:
    kind = next((kind for kind in Error.__subclasses__() if kind.status == status), Error)
    error = kind(text)
    error.status = status
    return error
