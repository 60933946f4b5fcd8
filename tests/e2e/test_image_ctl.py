"""Images in rasterctl: fitting, measuring, standard input, and the libraries that it loads."""
import json
import socket
from pathlib import Path

import pytest
from PIL import Image

from ctl_support import RED, alone, assert_same, boxes, running
from harness import RASTERCTL, eventually
from image_support import encoded, heif, photo, svg, turned


@pytest.fixture
def red(tmp_path):
    Image.new("RGB", (40, 20), RED).save(tmp_path / "red.png")
    return tmp_path / "red.png"


def test_contain_and_cover(daemon, red):
    daemon.ctl("image", 10, 10, red, 100, 100, "contain;", "image", 150, 10, red, 70, 90, "cover")
    assert_same(daemon.screenshot(), boxes((RED, 10, 35, 100, 50), (RED, 150, 10, 70, 90)))
    assert 'did you mean "cover"' in alone("image", 0, 0, red, 9, 9, "covr", status=2).stderr


def test_measure_image_needs_no_daemon(tmp_path):
    file = tmp_path / "a"
    photo().save(file, "JPEG", exif=turned(8))
    assert alone("measure-image", file).stdout == (
        "width 48\nheight 64\nformat jpeg\nframes 1\nplays 1\ndelays 0\n")
    photo().save(file, "GIF", save_all=True, append_images=[photo().rotate(9)], duration=[20, 500],
                 loop=0)
    with file.open("rb") as input:
        assert json.loads(alone("measure-image", "-", "--json", stdin=input).stdout) == dict(
            width=64, height=48, format="gif", frames=2, plays=0, delays=[0.02, 0.5])
    assert "gone.png: No such file" in alone("measure-image", "gone.png", status=1).stderr


def test_an_image_from_standard_input_can_be_drawn_twice(daemon, tmp_path, red):
    (tmp_path / "a.draw").write_text("image 0 0 -; commit; image 0 50 - 80 0")
    for arguments in (["run", tmp_path / "a.draw"], ["image", 0, 0, "-", ";image 0 50 - 80 0"]):
        daemon.ctl("clear")
        near, far = socket.socketpair()
        with near, far:
            near.sendall(red.read_bytes())
            near.close()
            daemon.ctl(*arguments, stdin=far)
        assert_same(daemon.screenshot(), boxes((RED, 0, 0, 40, 20), (RED, 0, 50, 80, 40)))
    assert "it is empty" in daemon.ctl("image", 0, 0, "-", input="", status=1).stderr


@pytest.mark.parametrize("name", ["-", "/dev/stdin"])
def test_not_while_the_script_comes_from_there(daemon, name):
    result = daemon.ctl("run", name, input="image 0 0 -\n", status=1)
    assert ":1:1: the file - is standard input, but the script is being read" in result.stderr


def test_the_heavy_libraries_are_loaded_on_first_use(daemon, tmp_path, red):
    (tmp_path / "a.svg").write_bytes(svg(""))
    avif = heif(tmp_path, encoded(photo(), "PNG"), "avif")
    heavy = ["libheif", "librsvg", "libcairo", "libgio", "libgobject", "libpango", "libstdc++"]
    with running(daemon, RASTERCTL, "run", "-") as process:
        def mapped_after(command, layer):
            process.stdin.write(f"{command}; layer {layer} 0 0 1 1; commit\n".encode())
            eventually(lambda: layer in [each["name"] for each in daemon.info()["layers"]])
            maps = Path(f"/proc/{process.pid}/maps").read_text()
            return {name for name in heavy if name in maps}

        assert mapped_after(f"fill-circle 9 9 9; image 0 0 {red}", "one") == set()
        assert mapped_after(f"image 0 0 {avif}", "two") == {"libheif", "libstdc++"}
        assert mapped_after(f"image 0 0 {tmp_path}/a.svg", "three") == set(heavy)


@pytest.mark.parametrize("data, soname, words", [
    (svg(""), "librsvg-2.so.2", "SVG files need the package librsvg2-2"),
    (b"\0\0\0\x10ftypheic\0\0\0\0", "libheif.so.1", "HEIC files need the package libheif1"),
], ids=["svg", "heic"])
def test_a_missing_library_is_named_by_its_package(tmp_path, red, data, soname, words):
    """An empty file of the library's name hides the installed one."""
    (tmp_path / soname).touch()
    (tmp_path / "a").write_bytes(data)
    env = {"LD_LIBRARY_PATH": str(tmp_path)}
    assert f"/a: {words}" in alone("measure-image", tmp_path / "a", env=env, status=1).stderr
    assert "width 40" in alone("measure-image", red, env=env).stdout


@pytest.mark.parametrize("format, plugin", [("heic", "libde265"), ("avif", "dav1d")])
def test_so_is_a_missing_plugin_of_libheif(daemon, tmp_path, format, plugin):
    """Debian 13 keeps the decoders in plugins, and Debian 12 has them built in."""
    file = heif(tmp_path, encoded(photo(), "PNG"), format)
    has_plugins = any(Path("/usr/lib").glob("*/libheif/plugins/*.so"))
    daemon.env["LIBHEIF_PLUGIN_PATH"] = str(tmp_path)
    result = daemon.ctl("image", 0, 0, file, status=int(has_plugins))
    assert (f"need the package libheif-plugin-{plugin}" in result.stderr) == has_plugins
