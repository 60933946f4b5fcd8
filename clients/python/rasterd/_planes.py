"""Lends the memory of Python's buffers to the library, as the planes of a frame, with no copy."""
from __future__ import annotations

import ctypes
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any

from . import _values
from ._errors import InvalidError
from ._native import Plane


class _View(ctypes.Structure):
    """Py_buffer. ctypes by itself gives the address of a buffer only if that is writable."""
    _fields_ = [("buf", ctypes.c_void_p), ("obj", ctypes.c_void_p), ("len", ctypes.c_ssize_t),
                ("rest", ctypes.c_void_p * 8)]


@contextmanager
def borrow(source: Any) -> Iterator[Plane]:
    """A plane with no stride, which is good until the end of the block."""
    try:
        memory = memoryview(source)
    except TypeError:
        raise TypeError(f"expected bytes or another buffer, not {type(source).__name__}") from None
    view = _View()
    with memory:
        whole = ctypes.py_object(memory if memory.c_contiguous else memory.tobytes())
        ctypes.pythonapi.PyObject_GetBuffer(whole, ctypes.byref(view), 0)
        try:
            yield Plane(view.buf, view.len, 0)
        finally:
            ctypes.pythonapi.PyBuffer_Release(ctypes.byref(view))


@contextmanager
def borrow_planes(sources: Sequence[Any]) -> Iterator[ctypes.Array[Plane]]:
    """Each source is a buffer, or a pair of a buffer and its stride."""
    planes = (Plane * len(sources))()
    with ExitStack() as borrowed:
        for i, source in enumerate(sources):
            paired = isinstance(source, (tuple, list)) and len(source) == 2
            data, stride = (source[0], _values.whole(source[1])) if paired else (source, 0)
            if stride < 0:
                raise InvalidError(f"a stride cannot be negative, as {stride} is")
            planes[i] = borrowed.enter_context(borrow(data))
            planes[i].stride = stride
        yield planes
