"""What the tests of rasterctl, scripts and examples share."""
import select
import subprocess
from contextlib import contextmanager

from PIL import Image, ImageChops

from harness import RASTERCTL

BLACK, WHITE = (0, 0, 0), (255, 255, 255)
RED, LIME, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)


def alone(*arguments, status=0, **options):
    """Runs rasterctl with no daemon to find."""
    result = subprocess.run([RASTERCTL, "--socket", "/nonexistent/socket", *map(str, arguments)],
                            text=True, capture_output=True, timeout=60, **options)
    assert result.returncode == status, result.stderr
    return result


@contextmanager
def running(daemon, *command):
    """A program in the background, with unbuffered pipes."""
    with subprocess.Popen(list(map(str, command)), env=daemon.env, bufsize=0, stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            yield process
        finally:
            process.kill()


def read_line(pipe):
    assert select.select([pipe], [], [], 20)[0], "no line came"
    return pipe.readline().decode().rstrip("\n")


def load(path):
    with Image.open(path) as picture:
        return picture.convert("RGB")


def boxes(*painted, size=(320, 240)):
    """A black picture with (colour, x, y, width, height) boxes on it."""
    picture = Image.new("RGB", size)
    for color, x, y, width, height in painted:
        picture.paste(color, (x, y, x + width, y + height))
    return picture


def assert_same(seen, expected, tolerance=0):
    assert seen.size == expected.size
    difference = ImageChops.difference(seen, expected)
    worst = max(high for _, high in difference.getextrema())
    assert worst <= tolerance, f"off by {worst} within {difference.getbbox()}"


def lit(picture):
    """The pixels that are not black."""
    return {(x, y) for x in range(picture.width) for y in range(picture.height)
            if picture.getpixel((x, y)) != BLACK}


def script_forms():
    """The words of each form of each script command, from --help."""
    listing = alone("--help").stdout.partition("The rest are script commands")[2]
    return [line[2:].split("  ")[0].split() for line in listing.splitlines()
            if line.startswith("  ") and line[2] != " "]
