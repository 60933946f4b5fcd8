"""Colour profiles, gamma and CMYK, against LittleCMS, as Pillow calls it, and the formulas."""
import io
import itertools
import struct
import zlib

import numpy
import pytest
from PIL import Image, ImageCms

from binding import screen_fixture  # noqa: F401
from image_support import averaged, chunk, encoded, error, faded, heif, on_black, photo, png

D50 = (0.9642, 1, 0.8249)
SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()


def fixed(*numbers):
    return b"".join(struct.pack(">i", round(number * 65536)) for number in numbers)


def profile(kind, space, connection, **tags):
    """An ICC profile of version 2: a header, a table of tags, and their data."""
    tags["wtpt"] = b"XYZ \0\0\0\0" + fixed(*D50)
    table, data = struct.pack(">I", len(tags)), b""
    for name, value in tags.items():
        table += name.encode() + struct.pack(">II", 132 + 12 * len(tags) + len(data), len(value))
        data += value + bytes(-len(value) % 4)
    header = struct.pack(">I4xI4s4s4s12x4s28x", 128 + len(table + data), 0x02100000, kind, space,
                         connection, b"acsp") + fixed(*D50)
    return header.ljust(128, b"\0") + table + data


def curve(gamma):
    return b"curv" + struct.pack(">4xIH", 1, round(gamma * 256))


def rgb_profile(gamma, *primaries):
    tags = {f"{name}XYZ": b"XYZ \0\0\0\0" + fixed(*xyz) for name, xyz in zip("rgb", primaries)}
    return profile(b"mntr", b"RGB ", b"XYZ ", **tags, **{f"{c}TRC": curve(gamma) for c in "rgb"})


def press_profile():
    """A table that gives a Lab colour for each mix of full inks."""
    corners = bytes(value for c, m, y, k in itertools.product((0, 1), repeat=4) for value in (
        20 if k else 255 - 90 * c - 110 * m - 25 * y,
        128 if k else 128 - 37 * c + 70 * m - 5 * y, 128 if k else 128 - 50 * c - 4 * m + 85 * y))
    ramp = bytes(range(256))
    head = b"mft1\0\0\0\0\4\3\2\0" + fixed(1, 0, 0, 0, 1, 0, 0, 0, 1)
    return profile(b"scnr", b"CMYK", b"Lab ", A2B0=head + ramp * 4 + corners + ramp * 3)


WIDE = rgb_profile(1.8, (.5151, .2412, -.0011), (.2920, .6922, .0419), (.1571, .0666, .7841))
GREY = profile(b"mntr", b"GRAY", b"XYZ ", kTRC=curve(1.4))


def converted(data, icc):
    """LittleCMS's result for a file's pixels. It must differ clearly from the plain ones."""
    image = Image.open(io.BytesIO(data))
    result = on_black(ImageCms.profileToProfile(image, io.BytesIO(icc), io.BytesIO(SRGB),
                                                outputMode="RGBA" if "A" in image.mode else "RGB"))
    assert abs(result - on_black(image)).mean() > 6
    return result


@pytest.mark.parametrize("format, image, icc", [
    *((format, photo(), WIDE) for format in ("JPEG", "PNG", "WEBP")),
    ("PNG", faded(photo()), WIDE), ("JPEG", photo().convert("L"), GREY),
    ("PNG", photo().convert("L"), GREY), ("JPEG", photo().convert("CMYK"), press_profile()),
], ids=["jpeg", "png", "webp", "alpha", "grey-jpeg", "grey-png", "cmyk"])
def test_a_profile_is_converted_to_srgb(screen, format, image, icc):
    data = encoded(image, format, icc_profile=icc)
    assert error(screen, converted(data, icc), data).max() <= (1.5 if "A" in image.mode else 1)


def test_colours_are_converted_before_they_are_averaged(screen, tmp_path):
    noise = numpy.random.default_rng(1).integers(0, 256, (400, 400, 3), numpy.uint8)
    Image.fromarray(noise).save(tmp_path / "a.png", icc_profile=WIDE, compress_level=0)
    expected = averaged(converted((tmp_path / "a.png").read_bytes(), WIDE), 90, 90)
    assert error(screen, expected, tmp_path / "a.png", 90).max() <= 1


def test_a_profile_in_a_bmp_file(screen):
    plain = encoded(photo(), "BMP")
    pixels = plain[54:]
    header = (struct.pack("<I", 124) + plain[18:54] + bytes(16) + b"DEBM").ljust(112, b"\0")
    header += struct.pack("<III", 124 + len(pixels), len(WIDE), 0)
    data = plain[:10] + struct.pack("<I", 138) + header + pixels + WIDE
    assert error(screen, converted(plain, WIDE), data).max() <= 1


def test_a_profile_in_a_heic_file(screen, tmp_path):
    source = encoded(photo(64, 64), "PNG", icc_profile=WIDE)
    data = heif(tmp_path, source, "heic").read_bytes()
    plain = error(screen, numpy.zeros((64, 64, 3)), data.replace(b"acsp", b"none"))
    expected = converted(encoded(Image.fromarray(plain.astype(numpy.uint8)), "PNG"), WIDE)
    assert error(screen, expected, data).max() <= 1


def to_light(levels):
    return numpy.where(levels < 10.31, levels / 255 / 12.92, ((levels / 255 + .055) / 1.055) ** 2.4)


def to_levels(light):
    light = light.clip(0, 1)
    return 255 * numpy.where(light < .0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - .055)


# From the light of Display P3's primaries to that of sRGB's.
P3_TO_SRGB = numpy.array([[1.2249, -.2249, 0], [-.0421, 1.0421, 0], [-.0196, -.0786, 1.0983]])


def test_primaries_by_number_in_an_avif_file(screen, tmp_path):
    data = bytearray(heif(tmp_path, encoded(photo(64, 64), "PNG"), "avif").read_bytes())
    at = data.index(b"nclx") + 4
    struct.pack_into(">HH", data, at, 1, 13)
    plain = error(screen, numpy.zeros((64, 64, 3)), bytes(data))
    struct.pack_into(">HH", data, at, 12, 13)
    expected = to_levels(to_light(plain) @ P3_TO_SRGB.T)
    assert abs(expected - plain).max() > 20 and error(screen, expected, bytes(data)).max() <= 2


def png_with(pixels, *chunks):
    rows = b"".join(b"\0" + row.tobytes() for row in pixels)
    return png(*pixels.shape[1::-1], 8, 2 if pixels.ndim == 3 else 0, rows, extra=b"".join(chunks))


def gamma_chunk(gamma):
    return chunk(b"gAMA", struct.pack(">I", round(100000 / gamma)))


def primaries_chunk(*red_green_blue):
    return chunk(b"cHRM", struct.pack(">8I", 31270, 32900, *red_green_blue))


@pytest.mark.parametrize("gamma", [1, 1.8, 2.8])
def test_png_gamma(screen, gamma):
    ramp = numpy.arange(256, dtype=numpy.uint8)[None, :]
    expected = to_levels((ramp / 255) ** gamma)[:, :, None]
    for pixels in (ramp, numpy.dstack([ramp] * 3)):
        assert error(screen, expected, png_with(pixels, gamma_chunk(gamma))).max() <= 1


def test_png_chromaticities(screen):
    pixels = numpy.asarray(photo())
    points = primaries_chunk(68000, 32000, 26500, 69000, 15000, 6000)
    expected = to_levels(to_light(pixels) @ P3_TO_SRGB.T)
    assert error(screen, expected, png_with(pixels, points)).max() <= 2


def test_what_stands_for_srgb_changes_no_pixel(screen):
    pixels = numpy.asarray(photo())
    points = primaries_chunk(64000, 33000, 30000, 60000, 15000, 6000)
    for data in (png_with(pixels, gamma_chunk(2.2)), png_with(pixels, gamma_chunk(2.2), points),
                 png_with(pixels, chunk(b"sRGB", b"\0"), gamma_chunk(1)),
                 encoded(photo(), "JPEG", icc_profile=SRGB)):
        assert error(screen, on_black(data), data).max() == 0


@pytest.mark.parametrize("format", ["JPEG", "PNG", "WEBP"])
def test_a_broken_or_unsuitable_profile_is_ignored_quietly(screen, capfd, format):
    for icc in (b"junk" * 99, WIDE[:140], WIDE.replace(b"gTRC", b"zzzz"), GREY, press_profile()):
        data = encoded(photo(), format, icc_profile=icc)
        assert error(screen, on_black(data), data).max() == 0
    assert capfd.readouterr() == ("", "")


def test_a_profile_that_unpacks_without_end_is_ignored(screen):
    pixels = numpy.asarray(photo())
    vast = zlib.compress(struct.pack(">I", 1 << 31) + WIDE[4:] + bytes(9 << 20))
    assert error(screen, pixels, png_with(pixels, chunk(b"iCCP", b"a\0\0" + vast))).max() == 0
