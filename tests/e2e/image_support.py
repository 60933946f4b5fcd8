"""What the tests of image files share: ways to make files, and to compare pictures."""
import io
import struct
import subprocess
import zlib

import numpy
from PIL import Image

from binding import drawn


def chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def png(width, height, depth, color_type, rows, interlaced=False, extra=b""):
    header = struct.pack(">IIBBBBB", width, height, depth, color_type, 0, 0, interlaced)
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + extra
            + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b""))


def photo(width=64, height=48):
    """Smooth, and different in every corner."""
    y, x = numpy.mgrid[:height, :width]
    planes = [x * 255 // width, y * 255 // height, 128 + 100 * numpy.sin(x / 9 + y / 5)]
    return Image.fromarray(numpy.dstack(planes).astype(numpy.uint8))


def encoded(image, format, **options):
    file = io.BytesIO()
    image.save(file, format, **options)
    return file.getvalue()


def with_jpeg_size(data, width, height, marker=b"\xff\xc0"):
    at = data.index(marker) + 5
    return data[:at] + struct.pack(">HH", height, width) + data[at + 4:]


def faded(image):
    """The image with an alpha channel that runs from clear to opaque."""
    image = image.convert("RGBA")
    image.putalpha(Image.linear_gradient("L").resize(image.size))
    return image


def turned(orientation):
    """EXIF data with that orientation."""
    exif = Image.Exif()
    exif[0x112] = orientation
    return exif.tobytes()


def svg(content, attributes='width="40" height="30"'):
    return (f'<svg xmlns="http://www.w3.org/2000/svg" {attributes} '
            f'xmlns:xlink="http://www.w3.org/1999/xlink">{content}</svg>').encode()


def heif(folder, data, format, *options):
    """Encodes a PNG or JPEG file's bytes as "heic" or "avif", and gives the new file."""
    source = folder / ("source.png" if data.startswith(b"\x89") else "source.jpg")
    source.write_bytes(data)
    codec = ["--avif", "-p", "speed=9"] if format == "avif" else ["-p", "preset=ultrafast"]
    subprocess.run(["heif-enc", "-q", "95", *codec, *options, source, "-o", folder / f"a.{format}"],
                   check=True, capture_output=True)
    return folder / f"a.{format}"


def on_black(image):
    """The pixels that an image, or a file's bytes, should give on a black screen."""
    if isinstance(image, bytes):
        image = Image.open(io.BytesIO(image))
    pixels = numpy.asarray(image.convert("RGBA")).astype(float)
    return pixels[:, :, :3] * pixels[:, :, 3:] / 255


def error(screen, expected, *arguments, **options):
    """Draws with screen.image at the top left, and gives each channel's distance from `expected`.
    The rest of the screen must stay black."""
    pixels = drawn(screen, lambda: screen.image(0, 0, *arguments, **options))
    height, width = expected.shape[:2]
    assert not pixels[height:].any() and not pixels[:, width:].any()
    return abs(pixels[:height, :width] - expected)


def averaged(pixels, width, height):
    """Each new pixel is the average of the area that it covers."""
    def weights(old, new):
        edges = numpy.arange(new + 1) * old / new
        return numpy.diff(numpy.clip(edges[:, None] - numpy.arange(old), 0, 1), axis=0) * new / old

    rows = numpy.tensordot(weights(pixels.shape[0], height), pixels, 1)
    return weights(pixels.shape[1], width) @ rows


def bytes_read():
    """By this process so far, which shows whether a file was read again."""
    with open("/proc/thread-self/io") as counters:
        return int(counters.readline().split()[1])
