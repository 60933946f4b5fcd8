"""PNG and JPEG files, against Pillow and against PNGs that are put together here byte by byte."""
import io
import os
import random
import struct

import numpy
import pytest
from PIL import Image, ImageOps

from binding import drawn, ink_box, rasterd, screen_fixture, shown  # noqa: F401
from image_support import bytes_read, chunk, encoded, photo, png, with_jpeg_size

WIDTH, HEIGHT = 37, 21
BACKGROUND = (40, 90, 200)
CHANNELS = {0: 1, 2: 3, 3: 1, 4: 2, 6: 4}
ADAM7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2),
         (0, 1, 1, 2)]


def packed_rows(samples, depth, interlaced):
    rows = b""
    for x, y, x_step, y_step in ADAM7 if interlaced else [(0, 0, 1, 1)]:
        for row in samples[y::y_step, x::x_step]:
            bits = (row.reshape(-1, 1) >> numpy.arange(depth - 1, -1, -1)) & 1
            rows += b"\0" + numpy.packbits(bits.reshape(-1)).tobytes()
    return rows


@pytest.mark.parametrize("color_type, depth", [
    *((0, depth) for depth in (1, 2, 4, 8, 16)), *((3, depth) for depth in (1, 2, 4, 8)),
    *((color_type, depth) for color_type in (2, 4, 6) for depth in (8, 16)),
])
def test_png_of_every_kind(screen, color_type, depth):
    choose = numpy.random.default_rng(depth)
    samples = choose.integers(0, 1 << depth, (HEIGHT, WIDTH, CHANNELS[color_type]))
    values = numpy.round(samples * 255 / ((1 << depth) - 1))
    color = values[:, :, :3] if color_type in (2, 6) else values[:, :, :1].repeat(3, axis=2)
    alpha = values[:, :, -1:] if color_type in (4, 6) else numpy.full((HEIGHT, WIDTH, 1), 255)
    variants = [(b"", alpha)]
    if color_type == 3:
        table = choose.integers(0, 256, (1 << depth, 4), numpy.uint8)
        color, palette = table[samples[:, :, 0], :3], chunk(b"PLTE", table[:, :3].tobytes())
        variants = [(palette, alpha),
                    (palette + chunk(b"tRNS", table[:, 3].tobytes()), table[samples, 3])]
    elif color_type in (0, 2):
        keyed = 255 * (samples != samples[0, 0]).any(axis=2, keepdims=True)
        variants.append((chunk(b"tRNS", samples[0, 0].astype(">u2").tobytes()), keyed))

    for extra, alpha in variants:
        expected = color * (alpha / 255) + numpy.array(BACKGROUND) * (1 - alpha / 255)
        for interlaced in (False, True):
            screen.clear(BACKGROUND)
            screen.image(5, 3, png(WIDTH, HEIGHT, depth, color_type,
                                   packed_rows(samples, depth, interlaced), interlaced, extra))
            error = abs(shown(screen)[3:3 + HEIGHT, 5:5 + WIDTH] - expected)
            assert (error <= numpy.where(alpha == 255, 0, 1)).all()


@pytest.mark.parametrize("mode, options", [
    ("RGB", {}), ("RGB", {"progressive": True}), ("RGB", {"subsampling": 0}), ("L", {}),
    ("L", {"progressive": True}), ("CMYK", {}),
])
def test_jpeg_equals_pillow(screen, mode, options):
    image = photo().convert(mode)
    if mode == "CMYK":
        image = Image.merge(mode, [*image.split()[:3], photo().getchannel(1)])
    data = encoded(image, "JPEG", **options)
    screen.image(0, 0, data)
    expected = numpy.asarray(Image.open(io.BytesIO(data)).convert("RGB"))
    assert abs(shown(screen)[:48, :64] - expected).max() <= (mode == "CMYK")


@pytest.mark.parametrize("format, order", [("JPEG", "<"), ("JPEG", ">"), ("PNG", ">")])
def test_exif_orientation(screen, format, order):
    for orientation in range(1, 10):
        exif = (b"Exif\0\0" + (b"II" if order == "<" else b"MM")
                + struct.pack(order + "HIH HHII HHIHH I", 42, 8, 2, 0x100, 4, 1, 64,
                              0x112, 3, 1, orientation, 0, 0))
        data = encoded(photo(), format, exif=exif)
        expected = numpy.asarray(ImageOps.exif_transpose(Image.open(io.BytesIO(data))))
        assert expected.shape[:2] == ((64, 48) if 5 <= orientation <= 8 else (48, 64))
        pixels = drawn(screen, lambda: screen.image(0, 0, data))
        assert (pixels[:expected.shape[0], :expected.shape[1]] == expected).all()


def test_sizes_crops_and_opacity(screen, tmp_path):
    file = tmp_path / "photo.png"
    photo().save(file)
    for size, box in [((0, 0), (64, 48)), ((128, 0), (128, 96)), ((0, 24), (32, 24)),
                      ((20, 90), (20, 90))]:
        pixels = drawn(screen, lambda: screen.image(10, 10, file, *size))
        assert ink_box(pixels) == (10, 10, 10 + box[0], 10 + box[1])

    screen.image_filter("nearest")
    screen.image_opacity(0.5)
    pixels = drawn(screen, lambda: screen.image(0, 0, file, 60, 0, crop=(8, 4, 20, 10)))
    expected = numpy.asarray(photo())[4:14, 8:28].repeat(3, axis=0).repeat(3, axis=1) / 2
    assert abs(pixels[:30, :60] - expected).max() <= 1
    with pytest.raises(rasterd.InvalidError, match="20x10 at 50,0 is not inside .* 64x48"):
        screen.image(0, 0, file, crop=(50, 0, 20, 10))


def test_a_large_photo_shrinks_to_its_averages(screen, tmp_path):
    noise = numpy.random.default_rng(1).integers(0, 256, (1200, 1600, 3), numpy.uint8)
    Image.fromarray(noise).save(tmp_path / "noise.png", compress_level=0)
    screen.image(0, 0, tmp_path / "noise.png", 320, 240)
    assert abs(shown(screen) - numpy.asarray(Image.fromarray(noise).reduce(5))).max() <= 2


def test_a_file_is_loaded_again_only_when_it_changes(screen, tmp_path):
    file = tmp_path / "status.png"
    used = []
    for i, color in enumerate([(255, 0, 0), (0, 255, 0), (0, 0, 255)]):
        Image.new("RGB", (100, 100), color).save(file, compress_level=0)
        os.utime(file, (i, i))
        for _ in range(3):
            screen.image(0, 0, file)
            assert tuple(shown(screen)[0, 0]) == color
        used.append(screen.stats()["memory"])
    assert used[1] == used[2]

    before = bytes_read()
    screen.image(0, 0, file)
    assert bytes_read() - before < file.stat().st_size


PNG, JPEG = encoded(photo(), "PNG"), encoded(photo(), "JPEG")
BAD_FILES = {
    "empty": (b"", rasterd.InvalidError, "not a PNG or JPEG image"),
    "tiff": (encoded(photo(), "TIFF"), rasterd.InvalidError, "not a PNG or JPEG image"),
    "short-png": (PNG[:len(PNG) // 2], rasterd.InvalidError, "damaged PNG: it is cut short"),
    "short-jpeg": (JPEG[:-100], rasterd.InvalidError, "damaged JPEG: it is cut short"),
    "bad-checksum": (PNG[:-14] + b"??" + PNG[-12:], rasterd.InvalidError, "damaged PNG: .*CRC"),
    "few-rows": (png(9, 9, 8, 0, bytes(20)), rasterd.InvalidError, "damaged PNG"),
    "early-end": (JPEG[:-100] + JPEG[-2:], rasterd.InvalidError, "damaged JPEG"),
    "wide-png": (png(2_000_000_000, 1, 8, 6, b""), rasterd.LimitError, "the size is 2000000000x1"),
    "vast-png": (png(16000, 16000, 1, 0, b""), rasterd.LimitError, "16000x16000 .* memory limit"),
    "tall-jpeg": (with_jpeg_size(JPEG, 9, 60000), rasterd.LimitError, "the size is 9x60000"),
    "vast-jpeg": (with_jpeg_size(JPEG, 16000, 16000), rasterd.LimitError, "16000x16000"),
}


@pytest.mark.parametrize("name", BAD_FILES)
def test_a_bad_file_is_refused_by_name_and_quietly(screen, tmp_path, capfd, name):
    data, error, words = BAD_FILES[name]
    (tmp_path / name).write_bytes(data)
    with pytest.raises(error, match=f"^image: {tmp_path / name}: {words}"):
        screen.image(0, 0, tmp_path / name)
    assert not shown(screen).any()
    assert capfd.readouterr() == ("", "")


def test_missing_files_and_folders(screen, tmp_path):
    with pytest.raises(rasterd.NotFoundError, match="gone.png: No such file"):
        screen.image(0, 0, tmp_path / "gone.png")
    with pytest.raises(rasterd.InvalidError, match="Is a directory"):
        screen.picture(tmp_path)


@pytest.mark.parametrize("data", [
    PNG, JPEG, encoded(photo(), "JPEG", progressive=True, exif=b"Exif\0\0II*\0\x08\0\0\0\x01\0"),
], ids=["png", "jpeg", "progressive"])
def test_random_damage_is_decoded_or_refused(screen, capfd, data):
    choose, refused = random.Random(3), 0
    for _ in range(300):
        damaged = bytearray(data)
        damaged[choose.randrange(len(data))] ^= 1 << choose.randrange(8)
        try:
            screen.picture(damaged).close()
        except (rasterd.InvalidError, rasterd.LimitError):
            refused += 1
    assert refused > 20 and capfd.readouterr() == ("", "")


def test_ever_new_files_keep_memory_and_descriptors_flat(start_daemon, tmp_path):
    daemon = start_daemon("--unpaced", "--client-memory", "8M")
    with rasterd.connect(daemon.socket) as screen:
        used = []
        for i in range(200):
            side = 300 if i % 2 else 100  # shared and copied
            Image.new("RGB", (side, side), (i, 0, 0)).save(tmp_path / f"{i}.png")
            screen.image(0, 0, tmp_path / f"{i}.png")
            screen.commit()
            used.append((screen.stats()["memory"], len(os.listdir("/proc/self/fd"))))
        assert used[-2:] == used[98:100]
        screen.image(0, 0, tmp_path / "1.png")
        assert tuple(shown(screen)[0, 0]) == (1, 0, 0)


def test_a_picture_that_the_daemon_refused_is_sent_again(start_daemon):
    daemon = start_daemon("--unpaced", "--client-memory", "8M")
    with rasterd.connect(daemon.socket) as screen:
        red, green = (screen.picture(Image.new("RGB", (1300, 1300), color))
                      for color in ("red", "lime"))
        screen.image(0, 0, red)
        screen.commit()
        screen.image(0, 0, green)
        with pytest.raises((rasterd.LimitError, rasterd.OutOfMemoryError), match="memory"):
            screen.commit()
        red.close()
        screen.image(0, 0, green)
        assert tuple(shown(screen)[0, 0]) == (0, 255, 0)
