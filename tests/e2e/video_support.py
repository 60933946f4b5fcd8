"""Frames of YUV, and the colours that BT.601 and BT.709 give them."""
import signal
from contextlib import contextmanager

import numpy

COLORSPACES = ["bt601-limited", "bt601-full", "bt709-limited", "bt709-full"]


def _encoder(colorspace):
    """The matrix and the offsets that take R, G and B from 0 to 1 to the levels of Y, U and V."""
    luma = numpy.array([0.299, 0.587, 0.114] if "601" in colorspace else [0.2126, 0.7152, 0.0722])
    rows = [luma, ([0, 0, 1] - luma) / (2 - 2 * luma[2]), ([1, 0, 0] - luma) / (2 - 2 * luma[0])]
    gains, black = ([255, 255, 255], 0) if "full" in colorspace else ([219, 224, 224], 16)
    return numpy.diag(gains) @ rows, numpy.array([black, 128, 128])


def to_yuv(rgb, colorspace):
    matrix, offsets = _encoder(colorspace)
    return (rgb / 255 @ matrix.T + offsets).round().clip(0, 255).astype(numpy.uint8)


def to_rgb(yuv, colorspace):
    matrix, offsets = _encoder(colorspace)
    return (255 * (yuv - offsets) @ numpy.linalg.inv(matrix).T).clip(0, 255)


def enlarge(pixels, factor):
    return pixels.repeat(factor, axis=0).repeat(factor, axis=1)


def planes_of(yuv, format):
    """The planes as arrays of rows. U and V come from the first pixel that shares them."""
    y, uv = yuv[:, :, 0], yuv[::1 if format == "yuyv" else 2, ::2, 1:]
    if format == "i420":
        return [y, uv[:, :, 0], uv[:, :, 1]]
    pairs = uv.reshape(len(uv), -1)
    if format == "nv12":
        return [y, pairs]
    return [numpy.dstack([numpy.pad(y, [(0, 0), (0, y.shape[1] % 2)]), pairs]).reshape(len(y), -1)]


def packed(yuv, format):
    return b"".join(plane.tobytes() for plane in planes_of(yuv, format))


@contextmanager
def stopped(daemon):
    daemon.process.send_signal(signal.SIGSTOP)
    try:
        yield
    finally:
        daemon.process.send_signal(signal.SIGCONT)
