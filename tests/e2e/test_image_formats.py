"""GIF, WebP, BMP, HEIC and AVIF files, against Pillow and against files put together here; and what
happens when a file of any format is bad."""
import io
import os
import random
import struct
import subprocess
import threading

import numpy
import pytest
from PIL import Image, ImageOps

from binding import rasterd, screen_fixture, shown  # noqa: F401
from image_support import (averaged, bytes_read, encoded, error, faded, heif, on_black, photo, png,
                           svg, turned, with_jpeg_size)

ODD = photo(37, 21)


@pytest.mark.parametrize("image, format, options", [
    (ODD, "GIF", {"interlace": False}), (ODD, "GIF", {"interlace": True}),
    (ODD.quantize(7), "GIF", {"transparency": 3}), (ODD.convert("L"), "GIF", {}),
    (ODD, "WEBP", {}), (ODD, "WEBP", {"lossless": True}),
    (faded(ODD), "WEBP", {}), (faded(ODD), "WEBP", {"lossless": True}),
    *((ODD.convert(mode), "BMP", {}) for mode in ("1", "L", "P", "RGB", "RGBA")),
])
def test_a_file_is_told_by_its_content_and_equals_pillow(screen, tmp_path, image, format, options):
    data, file = encoded(image, format, **options), tmp_path / "misnamed.png"
    file.write_bytes(data)
    for source in (file, data):
        assert error(screen, on_black(data), source).max() <= 0.5
    assert screen.measure_image(file) == rasterd.ImageInfo(37, 21, format.lower(), 1, 1, (0,))


def test_webp_orientation(screen):
    data = encoded(ODD, "WEBP", lossless=True, exif=turned(6))
    assert error(screen, on_black(ODD.rotate(-90, expand=True)), data).max() == 0


def bmp(width, height, bits, rows, compression=0, table=b"", header_size=40, masks=b""):
    """`table` is what follows the header, and `masks` what a long header has inside."""
    if header_size == 12:
        header = struct.pack("<IHHHH", 12, width, height, 1, bits)
    else:
        header = struct.pack("<IiiHHI20x", header_size, width, height, 1, bits, compression) + masks
    header = header.ljust(header_size, b"\0") + table
    return b"BM" + struct.pack("<III", 14 + len(header + rows), 0, 14 + len(header)) + header + rows


def padded(rows):
    return b"".join(row.tobytes() + bytes(-row.nbytes % 4) for row in rows)


@pytest.mark.parametrize("header_size", [12, 40, 108, 124])
@pytest.mark.parametrize("bits", [1, 2, 4, 8])
def test_bmp_with_a_palette(screen, header_size, bits):
    choose = numpy.random.default_rng(bits)
    palette = choose.integers(0, 256, (1 << bits, 3 if header_size == 12 else 4), numpy.uint8)
    indices = choose.integers(0, 1 << bits, (5, 13))
    packed = numpy.packbits((indices[:, :, None] >> numpy.arange(bits)[::-1] & 1).reshape(5, -1), 1)
    data = bmp(13, 5, bits, padded(packed[::-1]), 0, palette.tobytes(), header_size)
    assert error(screen, palette[indices][:, :, 2::-1], data).max() == 0


@pytest.mark.parametrize("bits, compression, header_size, masks", [
    (16, 0, 40, (0x7C00, 0x3E0, 0x1F)), (16, 3, 40, (0xF800, 0x7E0, 0x1F)),
    (16, 6, 40, (0xF00, 0xF0, 0xF, 0xF000)), (32, 0, 108, (0xFF0000, 0xFF00, 0xFF)),
    (32, 3, 56, (0xFF00, 0xFF0000, 0xFF000000, 0xFF)), (32, 3, 52, (0x3FF00000, 0xFFC00, 0x3FF)),
    (32, 3, 124, (0xFF0000, 0xFF00, 0xFF, 0xFF000000)),
])
def test_bmp_with_masks_from_the_top_down(screen, bits, compression, header_size, masks):
    words = numpy.random.default_rng(1).integers(0, 1 << bits, (5, 13))
    fields = numpy.dstack([(words & mask) / mask for mask in masks])
    expected = 255 * fields[:, :, :3] * (fields[:, :, 3:] if len(masks) == 4 else 1)
    packed = struct.pack(f"<{len(masks)}I", *masks) if compression else b""
    data = bmp(13, -5, bits, padded(words.astype(f"<u{bits // 8}")), compression,
               header_size=header_size, **{"table" if header_size == 40 else "masks": packed})
    assert error(screen, expected, data).max() <= (1.5 if len(masks) == 4 else 0.5)


@pytest.mark.parametrize("bits, runs, bottom_up", [
    (8, "0201 0003 02030400 0000  0002 0201 0905 0000  0106 0001",
     ["112340", "000000", "005555", "600000", "000000"]),
    (4, "0312 0003 3450 0000  0005 12345000 0000  0002 0101 0267 0001",
     ["121345", "123450", "000000", "067000", "000000"]),
])
def test_bmp_with_runs(screen, bits, runs, bottom_up):
    palette = b"".join(bytes([9 + 15 * i] * 4) for i in range(16))
    data = bmp(6, 5, bits, bytes.fromhex(runs), 1 if bits == 8 else 2, palette)
    expected = [[[9 + 15 * int(digit)] * 3 for digit in row] for row in bottom_up[::-1]]
    assert error(screen, numpy.array(expected), data).max() == 0


def heif_reference(file):
    subprocess.run(["heif-convert", file, f"{file}.png"], check=True, capture_output=True)
    return on_black(Image.open(f"{file}.png"))


@pytest.mark.parametrize("format", ["heic", "avif"])
def test_heic_and_avif(screen, tmp_path, format):
    for image in (photo(128, 96), faded(photo(128, 96))):
        file = heif(tmp_path, encoded(image, "PNG"), format)
        assert screen.measure_image(file) == rasterd.ImageInfo(128, 96, format, 1, 1, (0,))
        assert error(screen, on_black(image), file).mean() < 3
        expected = heif_reference(file)
        assert error(screen, expected, file.read_bytes()).max() <= 1
        assert error(screen, averaged(expected, 40, 30), file, 40).max() <= 2


def test_heic_of_ten_bits(screen, tmp_path):
    pixels = (numpy.asarray(photo(64, 64)).astype(int) * 257).astype(">u2")
    data = png(64, 64, 16, 2, b"".join(b"\0" + row.tobytes() for row in pixels))
    file = heif(tmp_path, data, "heic", "-b", "10")
    assert b"pixi\0\0\0\0\3\x0a" in file.read_bytes()
    assert error(screen, on_black(photo(64, 64)), file).mean() < 3


def test_a_heic_file_from_a_phone_held_upright_is_turned_once(screen, tmp_path):
    """A phone records the turn twice, in an `irot` box and in the EXIF data. An older heif-enc
    writes only the second, and then an optional box is made into the first."""
    data = encoded(photo(128, 64), "JPEG", quality=95, exif=turned(6))
    file = heif(tmp_path, data, "heic")
    if b"irot" not in file.read_bytes():
        file.write_bytes(file.read_bytes().replace(b"pixi\0", b"irot\3"))
    assert b"irot" in file.read_bytes() and b"Exif" in file.read_bytes()
    assert screen.measure_image(file).height == 128
    expected = on_black(ImageOps.exif_transpose(Image.open(io.BytesIO(data))))
    assert error(screen, expected, file).mean() < 5


@pytest.mark.parametrize("options", [{}, {"progressive": True}], ids=["baseline", "progressive"])
def test_a_jpeg_needs_all_its_pixels_but_no_end_marker(screen, options):
    data = encoded(photo(), "JPEG", **options)
    for trailer in (b"", b"maker data" * 20, bytes(99), b"\xff", b"\xff\xd8\xff\x01\xff\x05more"):
        assert error(screen, on_black(data), data[:-2] + trailer).max() == 0
    for length in range(2, len(data) - 2):
        with pytest.raises(rasterd.InvalidError, match="cut short"):
            screen.picture(data[:length])


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    frames = {"save_all": True, "append_images": [ODD.rotate(30), ODD.rotate(60)]}
    source = encoded(photo(64, 64), "PNG")
    return {"png": source, "jpeg": encoded(ODD, "JPEG"), "gif": encoded(ODD, "GIF"),
            "webp": encoded(faded(ODD), "WEBP"), "bmp": encoded(ODD, "BMP"),
            "animated-gif": encoded(ODD, "GIF", **frames),
            "animated-webp": encoded(ODD, "WEBP", **frames),
            "heic": heif(folder, source, "heic").read_bytes(),
            "avif": heif(folder, source, "avif").read_bytes(),
            "svg": svg('<circle cx="20" cy="15" r="12" fill="tomato" stroke="#08f"/>')}


KINDS = ["png", "jpeg", "gif", "webp", "bmp", "animated-gif", "animated-webp", "heic", "avif",
         "svg"]


@pytest.mark.parametrize("kind", KINDS)
def test_a_file_that_is_cut_short_replaced_or_deleted_in_use(screen, tmp_path, capfd, samples,
                                                             kind):
    file, data = tmp_path / "in-use", samples[kind]
    file.write_bytes(data)
    screen.image(0, 0, file)
    loaded = screen.picture(file)
    for tenths in (9, 6, 3, 1, 0):
        os.truncate(file, len(data) * tenths // 10)
        with pytest.raises(rasterd.InvalidError, match=f"^image: {file}: "):
            screen.image(0, 0, file)
    file.unlink()
    with pytest.raises(rasterd.NotFoundError):
        screen.image(0, 0, file)
    screen.image(100, 0, loaded)
    pixels = shown(screen)
    assert pixels.any() and (pixels[:, :100] == pixels[:, 100:200]).all()
    Image.new("RGB", (9, 9), "lime").save(file, "BMP")
    screen.image(0, 0, file)
    assert tuple(shown(screen)[0, 0]) == (0, 255, 0)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("kind", KINDS[2:])
def test_random_damage_is_decoded_or_refused_quietly(screen, capfd, samples, kind):
    choose, refused, data = random.Random(3), 0, samples[kind]
    for _ in range(25 if kind in ("heic", "avif", "svg") else 200):
        damaged = bytearray(data)
        for _ in range(3):
            damaged[int(len(data) * choose.random() ** 2)] ^= 1 << choose.randrange(8)
        try:
            with screen.animation(bytes(damaged)) as animation:
                animation.seek(animation.info.frames - 1)
        except rasterd.Error as failure:
            assert str(failure).startswith("the data: ")
            refused += 1
    assert refused > 3 and capfd.readouterr() == ("", "")


def gif_of(width, height, frames):
    frame = b",\0\0\0\0\1\0\1\0\0\2\2\x44\1\0"
    return b"GIF89a" + struct.pack("<HHBH6x", width, height, 0x80, 0) + frame * frames + b";"


def webp_of(width, height):
    data = encoded(ODD, "WEBP", save_all=True, append_images=[ODD.rotate(9)])
    return (data[:24] + (width - 1).to_bytes(3, "little") + (height - 1).to_bytes(3, "little")
            + data[30:])


PROGRESSIVE = encoded(ODD, "JPEG", progressive=True)
OVER_THE_LIMITS = {
    "png": (png(20000, 20000, 1, 0, b""), "20000x20000, over the limit of 268435456 pixels"),
    "long-png": (png(1000001, 1, 1, 0, b""), "over the limit of 1000000 pixels a side"),
    "interlaced": (png(9000, 9000, 1, 0, b"", True), "over the limit of 67108864 pixels"),
    "jpeg": (with_jpeg_size(encoded(ODD, "JPEG"), 60000, 60000), "268435456 pixels"),
    "progressive": (with_jpeg_size(PROGRESSIVE, 12000, 12000, b"\xff\xc2"), "134217728 pixels"),
    "bmp": (bmp(30000, -30000, 8, b"\0\1", 1, bytes(4)), "268435456 pixels"),
    "gif": (gif_of(65535, 65535, 1), "67108864 pixels"),
    "frames": (gif_of(1, 1, 10001), "over the limit of 10000 frames"),
    "webp": (webp_of(16000, 16000), "67108864 pixels"),
    "svg": (svg("", 'width="1e9" height="5"'), "1000000 pixels a side"),
}


@pytest.mark.parametrize("name", OVER_THE_LIMITS)
def test_a_file_over_a_limit_is_refused_by_name_however_small_it_is_drawn(screen, tmp_path, name):
    data, words = OVER_THE_LIMITS[name]
    (tmp_path / name).write_bytes(data)
    with pytest.raises(rasterd.LimitError, match=f"^image: {tmp_path / name}: .*{words}"):
        screen.image(0, 0, tmp_path / name, 10, 10)


def test_a_heic_file_over_the_limit(screen, samples):
    data = bytearray(samples["heic"])
    struct.pack_into(">II", data, data.index(b"ispe") + 8, 12000, 12000)
    with pytest.raises(rasterd.LimitError, match="12000x12000, over the limit of 134217728"):
        screen.picture(data)


def test_a_huge_file_is_refused_before_it_is_read(screen, tmp_path):
    file = tmp_path / "huge.gif"
    file.write_bytes(gif_of(1, 1, 1))
    os.truncate(file, 5 << 30)
    with pytest.raises(rasterd.LimitError, match="huge.gif: it is over the limit of 256 MiB"):
        screen.image(0, 0, file)


@pytest.mark.parametrize("format", ["JPEG", "GIF"], ids=["in-the-pixels", "in-the-header"])
def test_a_bad_file_is_not_read_again_until_it_changes(screen, tmp_path, format):
    noise = numpy.random.default_rng(1).integers(0, 256, (200, 200), numpy.uint8)
    data, file = encoded(Image.fromarray(noise), format), tmp_path / "arriving"
    file.write_bytes(data[:-500])
    for again in (False, True, True):
        before = bytes_read()
        with pytest.raises(rasterd.InvalidError, match="arriving: damaged .*: it is cut short"):
            screen.image(0, 0, file)
        assert (bytes_read() - before < 1000) == again
    file.write_bytes(data)
    assert error(screen, on_black(data), file).max() == 0


def test_a_file_that_is_too_large_at_its_own_size_can_still_be_shrunk(screen, tmp_path):
    file = tmp_path / "long.png"
    Image.new("L", (20000, 100), 255).save(file)
    with pytest.raises(rasterd.LimitError, match="16384 pixels a side; draw the file smaller"):
        screen.image(0, 0, file)
    assert error(screen, numpy.full((1, 200, 3), 255), file, 200).max() == 0


def test_pipes_and_devices(screen, tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    for image in (ODD, ODD.rotate(180)):
        writer = threading.Thread(target=pipe.write_bytes, args=[encoded(image, "BMP")])
        writer.start()
        assert error(screen, on_black(image), pipe).max() == 0
        writer.join()
    with pytest.raises(rasterd.InvalidError, match="pipe: it is a pipe that nothing writes to"):
        screen.image(0, 0, pipe)
    with pytest.raises(rasterd.InvalidError, match="/dev/zero: it is a device"):
        screen.image(0, 0, "/dev/zero")
