"""Shrinking while decoding, the cache of files, and fitting an image to a box."""
import os
import random
import shutil
from pathlib import Path

import numpy
import pytest
from PIL import Image, ImageOps

from binding import drawn, ink_box, rasterd, screen_fixture, shown  # noqa: F401
from ctl_support import running
from harness import RASTERCTL, eventually
from image_support import (averaged, bytes_read, encoded, error, faded, on_black, photo, svg,
                           turned)


def noise(width, height, channels=3):
    choose = numpy.random.default_rng(1)
    return Image.fromarray(choose.integers(0, 256, (height, width, channels), numpy.uint8))


def saved(folder, image, format="PNG", **options):
    (folder / "image").write_bytes(encoded(image, format, compress_level=0, **options))
    return folder / "image"


@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_shrunk_crop_is_the_average_of_the_upright_pixels(screen, tmp_path, orientation):
    """The noise in the alpha channel shows colours that are averaged before they are multiplied."""
    file = saved(tmp_path, noise(450, 350, 4), exif=turned(orientation))
    upright = on_black(ImageOps.exif_transpose(Image.open(file)))
    expected = averaged(upright[11:322, 30:307], 61, 83)
    assert error(screen, expected, file, 61, 83, crop=(30, 11, 277, 311)).max() <= 1


@pytest.mark.parametrize("format, options, tolerance", [
    ("JPEG", {}, 5), ("JPEG", {"progressive": True, "exif": turned(7)}, 5), ("GIF", {}, 1),
    ("BMP", {}, 1), ("WEBP", {"lossless": True, "method": 0}, 3), ("WEBP", {"method": 0}, 8),
])
def test_each_format_shrinks_to_its_averages(screen, tmp_path, format, options, tolerance):
    image = photo(51, 37).resize((503, 373), Image.Resampling.BILINEAR)
    file = saved(tmp_path, faded(image) if format == "WEBP" else image, format, **options)
    upright = on_black(ImageOps.exif_transpose(Image.open(file)))
    for width, height in [(100, 75), (45, 35), (15, 11), (1, 1)]:
        fresh = shutil.copy(file, tmp_path / str(width))
        expected = averaged(upright, width, height)
        assert error(screen, expected, fresh, width, height).max() <= tolerance


def same_as_at_full_size(screen, file, prepare, *size, **options):
    """The difference between drawing the file, and a picture that is loaded from it."""
    def draw(source):
        prepare()
        screen.image(3, 2, source, *size, **options)

    with screen.picture(file) as picture:
        expected = drawn(screen, lambda: draw(picture))
    assert expected.any()
    os.utime(file)
    return abs(drawn(screen, lambda: draw(file)) - expected)


@pytest.mark.parametrize("orientation", [1, 3, 6])
def test_own_size_and_nearest_give_the_files_own_pixels(screen, tmp_path, orientation):
    file = saved(tmp_path, noise(240, 200).resize((2400, 2000), Image.Resampling.NEAREST), "JPEG",
                 exif=turned(orientation))
    assert same_as_at_full_size(screen, file, lambda: None, crop=(901, 77, 300, 200)).max() == 0
    screen.image_filter("nearest")
    for size in [(300, 200), (120, 100), (77, 231)]:
        assert same_as_at_full_size(screen, file, lambda: None, *size).max() == 0
    assert same_as_at_full_size(screen, file, lambda: screen.rotate(10), 200).max() == 0


def test_the_size_on_screen_includes_the_transform(screen, tmp_path):
    file = saved(tmp_path, noise(640, 480))
    assert same_as_at_full_size(screen, file, lambda: screen.scale(8, 4), 32, 24).max() <= 2

    def turn():
        screen.translate(200, 0)
        screen.rotate(90)
        screen.scale(4)

    assert same_as_at_full_size(screen, file, turn, 40, 30).max() <= 2
    file = saved(tmp_path, photo(640, 480))
    slanted = same_as_at_full_size(screen, file, lambda: (screen.rotate(20), screen.scale(5)), 32)
    assert slanted.mean() < 1


def peak_mib(daemon, script, cwd):
    """The most memory that rasterctl has used for a script, shared memory included."""
    with running(daemon, "env", "-C", cwd, RASTERCTL, "run", "-") as process:
        process.stdin.write(f"{script}\nlayer done 0 0 1 1\ncommit\n".encode())
        eventually(lambda: len(daemon.info()["layers"]) == 2 or process.poll() is not None, 60)
        assert process.poll() is None, process.stderr.read()
        status = Path(f"/proc/{process.pid}/status").read_text()
        return int(status.partition("VmHWM:")[2].split()[0]) / 1024


def test_a_wall_of_twelve_large_photos(start_daemon, tmp_path):
    daemon = start_daemon("--unpaced", size="800x480")
    data = encoded(Image.new("RGB", (6000, 4000), (0, 128, 255)), "JPEG")
    for i in range(12):
        (tmp_path / f"{i}.jpg").write_bytes(data)
    script = "\n".join(f"image {i % 4 * 200} {i // 4 * 160} {i}.jpg 200 160 cover"
                       for i in range(12))
    assert peak_mib(daemon, script, tmp_path) < 32
    assert abs(numpy.asarray(daemon.screenshot()) - numpy.array([0, 128, 255])).max() <= 1


@pytest.mark.parametrize("size, orientation, arguments, box", [
    ((12000, 9000), 1, "0 480", (640, 480)), ((17000, 1000), 1, "800 0", (800, 47)),
    ((8160, 6120), 6, "0 480", (360, 480)), ((17000, 1000), 1, "crop 16200 0 800 400", (800, 400)),
    ((17000, 1000), 1, "0 999", (800, 480)),
], ids=["108-megapixels", "panorama", "portrait", "crop", "longer-than-a-picture"])
def test_a_vast_photo(start_daemon, tmp_path, size, orientation, arguments, box):
    daemon = start_daemon("--unpaced", size="800x480")
    Image.new("L", size, 128).save(tmp_path / "a.jpg", exif=turned(orientation))
    peak = peak_mib(daemon, f"image 0 0 a.jpg {arguments}", tmp_path)
    assert peak < (96 if arguments == "0 999" else 32)
    shot = daemon.screenshot()
    assert shot.getbbox() == (0, 0, *box) and shot.getpixel((9, 9)) == (128, 128, 128)


def decodes(screen, file, frames):
    """How many times the file is read while each function of `frames` draws a frame."""
    before = bytes_read()
    for draw in frames:
        draw()
        screen.commit()
    return round((bytes_read() - before) / file.stat().st_size)


MOTIONS = {
    "zoom-in": lambda screen, file, i: screen.image(0, 0, file, 80 + 3 * i),
    "zoom-out": lambda screen, file, i: screen.image(0, 0, file, 260 - 3 * i),
    "scale": lambda screen, file, i: (screen.scale(1.02), screen.image(0, 0, file, 80)),
    "pan": lambda screen, file, i: screen.image(0, 0, file, 160, crop=(9 * i, i, 400, 300)),
    "pan-and-zoom": lambda screen, file, i: screen.image(0, 0, file, 200, 150,
                                                         crop=(i, i, 1000 - 8 * i, 750 - 6 * i)),
}


@pytest.mark.parametrize("motion", MOTIONS)
@pytest.mark.parametrize("vector", [False, True])
def test_a_moving_image_is_decoded_only_now_and_then(screen, tmp_path, motion, vector):
    file = saved(tmp_path, photo(60, 45).resize((1200, 900), Image.Resampling.BILINEAR), "BMP")
    if vector:
        file.write_bytes(svg('<circle r="500" fill="red"/>', 'width="1200" height="900"')
                         + b" " * 500000)
    frames = [lambda i=i: MOTIONS[motion](screen, file, i) for i in range(60)]
    assert 1 <= decodes(screen, file, frames) <= (5 if vector else 3)
    # The last frame again: an SVG that has come to rest is as sharp as if it had never moved.
    last = drawn(screen, lambda: MOTIONS[motion](screen, file, 59))
    os.utime(file)
    fresh = drawn(screen, lambda: MOTIONS[motion](screen, file, 59))
    assert abs(last - fresh).max() <= (6 if not vector else 255 if motion == "scale" else 0)


def test_several_sizes_in_each_frame_are_decoded_once(screen, tmp_path):
    file = saved(tmp_path, photo(1200, 900), "BMP")

    def draw():
        for width in (20, 300, 150):
            screen.image(0, 0, file, width)

    assert decodes(screen, file, [draw]) == 2
    assert decodes(screen, file, [draw] * 5) == 0


def test_sprites_come_from_one_copy_of_their_sheet_and_do_not_bleed(screen, tmp_path):
    colors = noise(10, 10)
    file = saved(tmp_path, colors.resize((1000, 1000), Image.Resampling.NEAREST), "BMP")

    def draw():
        for y, x in numpy.ndindex(10, 10):
            screen.image(13 * x, 13 * y, file, 13, 13, crop=(100 * x, 100 * y, 100, 100))

    assert decodes(screen, file, [draw] * 3) == 2
    assert (shown(screen)[:130, :130] == on_black(colors).repeat(13, 0).repeat(13, 1)).all()


def shared_mib():
    status = Path("/proc/self/status").read_text()
    return int(status.partition("RssShmem:")[2].split()[0]) / 1024


@pytest.mark.parametrize("end", ["commit", "discard"])
def test_a_long_slideshow_stays_flat(screen, tmp_path, end):
    """Together the slides would take 90 MB."""
    data, before, used = encoded(photo(320, 240), "JPEG"), shared_mib(), []
    for i in range(300):
        (tmp_path / f"{i}.jpg").write_bytes(data)
        screen.image(0, 0, tmp_path / f"{i}.jpg", 320, 240)
        getattr(screen, end)()
        used.append((round(shared_mib() - before), len(os.listdir("/proc/self/fd"))))
    assert used[-1] == used[150] and used[-1][0] <= 34


def test_the_last_slide_makes_room_for_the_next(start_daemon, tmp_path):
    daemon = start_daemon("--unpaced", "--client-memory", "8M")
    with rasterd.connect(daemon.socket) as screen:
        for level in (50, 100, 150):
            Image.new("L", (1200, 1200), level).save(tmp_path / f"{level}.bmp")
            screen.image(0, 0, tmp_path / f"{level}.bmp")
            assert (shown(screen) == level).all()


def test_a_large_slide_is_drawn_again_after_a_refused_frame(start_daemon, tmp_path):
    daemon = start_daemon("--unpaced", "--client-memory", "8M")
    file = saved(tmp_path, Image.new("L", (1200, 1200), 90), "BMP")
    with rasterd.connect(daemon.socket) as screen:
        screen.image(0, 0, file)
        screen.layer_move("missing", 0, 0)
        with pytest.raises(rasterd.NotFoundError):
            screen.commit()
        screen.image(0, 0, file)
        assert (shown(screen) == 90).all()


@pytest.mark.parametrize("box", [(200, 60), (60, 200), (120, 90), (33, 31)])
@pytest.mark.parametrize("size", [(8, 6), (900, 675)], ids=["enlarged", "shrunk"])
def test_contain_and_cover_equal_pillow(screen, tmp_path, size, box):
    image = photo(8, 6).resize(size, Image.Resampling.BILINEAR)
    file = saved(tmp_path, image)
    for fit, reference in (("contain", ImageOps.contain), ("cover", ImageOps.fit)):
        expected = reference(image, box, Image.Resampling.BILINEAR)
        left, top = 10 + (box[0] - expected.width) // 2, 20 + (box[1] - expected.height) // 2
        for source in (file, image):
            os.utime(file)
            pixels = drawn(screen, lambda: screen.image(10, 20, source, *box, fit))
            assert ink_box(pixels) == (left, top, left + expected.width, top + expected.height)
            seen = pixels[top:top + expected.height, left:left + expected.width]
            assert abs(seen - on_black(expected)).max() <= 4


def test_cover_follows_the_transform_and_leaves_the_clip_as_it_was(screen):
    white = Image.new("RGB", (3, 2), "white")
    screen.clip(0, 0, 300, 70)
    screen.translate(100, 10)
    screen.rotate(90)
    screen.image(0, 0, white, 80, 20, "cover")
    assert ink_box(shown(screen)) == (80, 10, 100, 70)
    screen.clear("white")
    assert ink_box(shown(screen)) == (0, 0, 300, 70)

    screen.clip(None)
    screen.rotate(-70)
    assert (drawn(screen, lambda: screen.image(0, 0, white, 50, 50, "cover"))
            == drawn(screen, lambda: screen.image(0, 0, white, 50, 50))).all()


def test_fit_with_no_box_or_with_a_crop(screen):
    data = encoded(photo(), "PNG")
    screen.image(0, 0, data, 128, 0, "cover")
    assert ink_box(shown(screen)) == (0, 0, 128, 96)
    with pytest.raises(rasterd.InvalidError, match="fit: cannot be combined with crop"):
        screen.image(0, 0, data, 9, 9, "cover", crop=(0, 0, 1, 1))


def test_any_series_of_drawings_looks_like_the_whole_picture(screen, tmp_path):
    """Whichever views the cache has gathered, the right part of the file lands in the right box."""
    file = saved(tmp_path, photo(40, 30).resize((2400, 1800), Image.Resampling.BILINEAR), "BMP")
    choose = random.Random(5)
    with screen.picture(file) as picture:
        for _ in range(40):
            width, height = choose.randint(1, 2400), choose.randint(1, 1800)
            crop = choose.randint(0, 2400 - width), choose.randint(0, 1800 - height), width, height
            options = choose.choice([{}, {"crop": crop}, {"crop": crop}, {"fit": "cover"}])
            size = choose.randint(60, 200), choose.randint(60, 200)
            scale, angle = choose.choice([1, 1, 2, 0.7]), choose.choice([0, 0, 90, 17])
            screen.image_filter(choose.choice(["smooth", "smooth", "nearest"]))

            def draw(source):
                screen.translate(120, 20)
                screen.rotate(angle)
                screen.scale(scale)
                screen.image(0, 0, source, *size, **options)

            seen, expected = (drawn(screen, lambda: draw(source)) for source in (file, picture))
            assert expected.any() and abs(seen - expected).max() <= 8


@pytest.mark.parametrize("vector", [False, True])
def test_absurd_sizes_are_drawn_or_refused(start_daemon, tmp_path, vector):
    file = saved(tmp_path, photo(500, 400), "BMP")
    if vector:
        file.write_bytes(svg('<rect width="40" height="30" fill="red"/>'))
    daemon = start_daemon("--unpaced", "--client-memory", "8M")
    with rasterd.connect(daemon.socket) as screen:
        for size in [(8000000, 8000000), (1, 8000000), (8000000, 0)]:
            for fit in (None, "contain", "cover"):
                assert drawn(screen, lambda: (screen.translate(-size[0] // 2, -size[1] // 2 + 9),
                                              screen.translate(9, 0),
                                              screen.image(0, 0, file, *size, fit))).any()
        for size in [(-5, 9), (0, -2**31), (2**31 - 1, 0), (2**31 - 1, 1)]:
            for fit in (None, "cover"):
                with pytest.raises(rasterd.Error, match="image: .*(width|height)"):
                    drawn(screen, lambda: screen.image(0, 0, file, *size, fit))
        assert not drawn(screen, lambda: (screen.scale(0), screen.image(0, 0, file))).any()
