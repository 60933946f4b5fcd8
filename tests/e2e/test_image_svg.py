"""SVG files, against rsvg-convert; what they may load; and what a bad one can do to its program."""
import base64
import gzip
import itertools
import os
import select
import socket
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy
import pytest
from PIL import Image

from binding import drawn, rasterd, screen_fixture, shown  # noqa: F401
from harness import RASTERD
from image_support import encoded, error, on_black, svg

DRAWING = """
    <linearGradient id="g"><stop stop-color="red"/><stop offset="1" stop-color="#08f8"/>
    </linearGradient><rect x="2" y="2" width="30" height="12" rx="3" fill="url(#g)"/>
    <circle cx="28" cy="20" r="8" fill="none" stroke="gold" stroke-width="0.5"/>
    <text x="3" y="26" font-family="DejaVu Sans" font-size="9" fill="white">Sale</text>"""


def reference(file, *size):
    options = ["-w", str(size[0]), "-h", str(size[1])] if size else []
    return on_black(subprocess.run(["rsvg-convert", *options, file], check=True,
                                   capture_output=True).stdout)


@pytest.fixture
def file(tmp_path):
    (tmp_path / "drawing").write_bytes(svg(DRAWING))
    return tmp_path / "drawing"


def test_it_is_rendered_at_the_size_at_which_it_is_drawn(screen, file):
    assert error(screen, reference(file), file).max() <= 1
    assert error(screen, reference(file), file.read_bytes()).max() <= 1
    for size in [(320, 240), (280, 210), (24, 18), (100, 200)]:
        assert error(screen, reference(file, *size), file, *size).max() <= 1
    large = reference(file, 400, 300)
    assert error(screen, large[50:250, 100:], file, 300, 200, crop=(10, 5, 30, 20)).mean() < 0.1
    middle = reference(file, 320, 240)[:, 110:210]
    assert error(screen, middle, file, 100, 240, "cover").mean() < 0.1


def test_so_is_a_picture_until_its_pixels_are_replaced(screen, file):
    expected = reference(file, 280, 210)
    assert error(screen, expected, file.read_bytes(), 280).max() <= 1
    with screen.picture(file, format="argb") as picture:
        file.unlink()
        assert error(screen, expected, picture, 280).max() <= 1
        picture.update(numpy.full((30, 40), 0xFFFFFFFF, numpy.uint32))
        assert error(screen, numpy.full((210, 280, 3), 255), picture, 280).max() == 0


def test_that_size_includes_the_transform(screen, file):
    def turn():
        screen.translate(180, 0)
        screen.rotate(90)
        screen.scale(6)
        screen.image(0, 0, file)

    expected = numpy.rot90(reference(file, 240, 180), -1)
    assert abs(drawn(screen, turn)[:240, :180] - expected).max() <= 1


@pytest.mark.parametrize("attributes, size", [
    ('width="1in" height="12.7mm"', (96, 48)), ('viewBox="5 5 60 20"', (60, 20)),
    ('width="100%" height="100%" viewBox="0 0 60 20"', (60, 20)), ("", (25, 15)),
    ('width="10.5" height="3.2"', (11, 4)),
])
def test_its_own_size(screen, file, attributes, size):
    file.write_bytes(svg('<rect x="5" y="5" width="20" height="10"/>', attributes))
    assert screen.measure_image(file) == rasterd.ImageInfo(*size, "svg", 1, 1, (0,))


def test_the_ways_that_a_file_begins(screen, file):
    expected, data = reference(file), file.read_bytes()
    prolog = b'\xef\xbb\xbf<?xml version="1.0"?>\n<!--' + b" licence" * 999 + b" -->\n"
    for variant in (prolog + data, b"\n  " + data, gzip.compress(data)):
        assert error(screen, expected, variant).max() <= 1
    with pytest.raises(rasterd.InvalidError, match="not a PNG or JPEG image, nor .* SVG"):
        screen.picture(b"<!DOCTYPE html><html><body>" + data + b"Not found</body></html>")


WHITE = encoded(Image.new("RGB", (4, 3), "white"), "PNG")
REFERENCES = {
    "a.png": (WHITE, '<image xlink:href="{}" width="40" height="30"/>'),
    "b.svg": (svg('<rect id="r" width="40" height="30" fill="white"/>'),
              '<use xlink:href="{}#r"/>'),
    "c.css": (b"rect {fill: white}",
              '<style>@import url("{}");</style><rect width="9" height="9"/>'),
    "d.xml": (svg('<rect width="40" height="30" fill="white"/>'),
              '<include xmlns="http://www.w3.org/2001/XInclude" href="{}"/>'),
}


def lights(screen, source):
    """Whether the file draws anything. librsvg refuses some references, and leaves out others."""
    try:
        return drawn(screen, lambda: screen.image(0, 0, source)).any()
    except rasterd.InvalidError:
        return False


@pytest.mark.parametrize("name", REFERENCES)
def test_it_loads_only_from_its_own_folder(screen, tmp_path, monkeypatch, name):
    data, element = REFERENCES[name]
    folder = tmp_path / "sign"
    for place in (tmp_path, folder, folder / "below", tmp_path / "sign-other"):
        place.mkdir(exist_ok=True)
        (place / name).write_bytes(data)
    (folder / "up").symlink_to(tmp_path)
    (folder / f"link-{name}").symlink_to(tmp_path / name)
    monkeypatch.chdir(folder)
    inside = [name, f"below/{name}", f"{folder}/{name}"]
    outside = [f"../{name}", f"{tmp_path}/{name}", f"file://{tmp_path}/{name}", f"up/{name}",
               f"link-{name}", f"../sign-other/{name}", f"%2e%2e/{name}", f".?../../{name}"]
    for i, target in enumerate(inside + outside):
        (folder / f"{i}.svg").write_bytes(svg(element.format(target)))
        assert lights(screen, f"{i}.svg") == (target in inside), target
    for target in (name, f"file://{folder}/{name}"):
        assert not lights(screen, svg(element.format(target))), "data has no folder"


def test_it_loads_data_urls_and_nothing_from_a_server(screen, file):
    element = REFERENCES["a.png"][1]
    assert lights(screen, svg(element.format("data:image/png;base64,"
                                             + base64.b64encode(WHITE).decode())))
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"http://127.0.0.1:{server.getsockname()[1]}/"
        for name, (_, element) in REFERENCES.items():
            file.write_bytes(f'<!DOCTYPE svg SYSTEM "{url}svg.dtd">'.encode()
                             + svg(element.format(url + name)))
            assert not lights(screen, file)
        assert not select.select([server], [], [], 0)[0]


NASTY = {
    "includes-itself": svg('<include xmlns="http://www.w3.org/2001/XInclude" href="nasty"/>'),
    "deep": svg("<g>" * 50000 + "</g>" * 50000),
    "entities": b'<!DOCTYPE svg [<!ENTITY e0 "aaaaaaaa">' + b"".join(
        b'<!ENTITY e%d "%s">' % (i + 1, b"&e%d;" % i * 10) for i in range(9)) + b"]>"
    + svg("<text>&e9;</text>"),
    "no-size": svg("", 'width="0" height="0"'),
    "not-svg": gzip.compress(b"an archive"),
}


@pytest.mark.parametrize("name", NASTY)
def test_a_nasty_file_is_refused_by_name_and_quietly(screen, tmp_path, capfd, name):
    (tmp_path / "nasty").write_bytes(NASTY[name])
    with pytest.raises(rasterd.InvalidError, match=f"^image: {tmp_path}/nasty: [^\n]*$"):
        screen.image(0, 0, tmp_path / "nasty")
    assert not shown(screen).any() and capfd.readouterr() == ("", "")


def test_a_file_that_crashes_some_versions_of_librsvg(screen, file, capfd):
    file.write_bytes(svg('<filter id="f"><feGaussianBlur stdDeviation="1"/></filter>'
                         '<text filter="url(#f)" font-size="1e9">A</text>'))
    try:
        screen.image(0, 0, file)
    except rasterd.InvalidError as failure:
        assert str(failure).startswith(f"image: {file}: ")
    assert capfd.readouterr() == ("", "")


def test_it_leaves_no_threads_children_or_descriptors(screen, file, capfd):
    """Filters and text make librsvg start threads, which must end with the drawing."""
    def held():
        with open("/proc/thread-self/children") as children:
            return set(os.listdir("/proc/self/task")), os.listdir("/proc/self/fd"), children.read()

    file.write_bytes(svg('<filter id="f"><feGaussianBlur stdDeviation="1"/></filter>'
                         f'<g filter="url(#f)">{DRAWING}</g>'))
    threads, *others = held()
    screen.image(0, 0, file)
    assert held()[0] <= threads and [*held()[1:]] == others
    assert capfd.readouterr() == ("", "")


def test_another_thread_may_draw_text_meanwhile(screen, file):
    """Both use fontconfig, whose locks the child process inherits."""
    expected, done = reference(file), threading.Event()

    def measure():
        with rasterd.virtual_display(8, 8, program=RASTERD) as other:
            for family in itertools.cycle(["serif", "monospace", "sans-serif"]):
                other.font(family)
                other.measure_text("Hi שלום हि 😀 中")
                if done.is_set():
                    return

    with ThreadPoolExecutor() as pool:
        measuring = pool.submit(measure)
        try:
            for _ in range(10):
                assert error(screen, expected, file.read_bytes()).max() <= 1
        finally:
            done.set()
        measuring.result()
