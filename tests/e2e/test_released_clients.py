"""Programs from release 1.0 with today's daemon and library, and today's with its library and
daemon. The release comes from git's history, and is built once under the build directory."""
import json
import os
import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest

from binding import LIBRARY, PACKAGE, rasterd
from ctl_support import assert_same, load, read_line, running
from harness import BUILD, ROOT

COMMIT = "05cac0f"
RELEASE = BUILD / f"release-{COMMIT}"
OLD_RASTERD = RELEASE / "build/src/server/rasterd"
OLD_RASTERCTL = RELEASE / "build/clients/rasterctl/rasterctl"
OLD_LIBRARY = RELEASE / "build/clients/lib/librasterd.so.1"
FROZEN = ROOT / "tests/frozen"

# Both programs draw these parts of the frozen script: shapes, a tag, an image and two layers.
EXACT_PARTS = [(176, 0, 320, 22), (248, 24, 280, 48), (0, 60, 22, 120), (116, 60, 190, 120)]
TEXT_PART = (0, 200, 136, 240)
REPORT = "320x240 virtual base over under\n1 255 30 corner 0\n3 255 30 corner 1\n6 a\n"

C_PROGRAM = r"""
#include <rasterd.h>
#include <stdio.h>
int main(void)
{
    rd_screen *s = rd_connect(NULL);
    rd_subscribe(s, NULL, RD_POINTER | RD_KEYS);
    rd_clear(s, rd_rgb(0x102030));
    rd_font(s, "DejaVu Sans Bold", 20);
    rd_text(s, 4, 228, "Aé; \"#\" \\");
    rd_color(s, rd_rgb(0xffa500));
    rd_rect(s, 178, 2, 20, 17), rd_fill_rect(s, 202, 2, 20, 17);
    rd_circle(s, 236, 10, 8), rd_fill_circle(s, 256, 10, 8);
    rd_ellipse(s, 280, 10, 11, 6), rd_fill_ellipse(s, 306, 10, 11, 6);
    rd_save(s), rd_color(s, rd_rgb(0xffd700)), rd_clip(s, 250, 26, 20, 20), rd_tag(s, "corner");
    rd_fill_circle(s, 250, 26, 22), rd_restore(s);
    rd_image(s, 4, 64, "script-image.png", 0, 0);
    rd_layer(s, "under", 120, 64, 40, 40), rd_clear(s, rd_rgb(0xdc143c));
    rd_layer(s, "over", 140, 74, 40, 40), rd_clear(s, rd_rgb_alpha(0x00ff00, 0x80));
    rd_layer_z(s, "under", 2), rd_layer_opacity(s, "under", 0.6);
    rd_layer_keep(s, "under", true), rd_layer_keep(s, "over", true);
    const rd_display_info *info;
    if (rd_commit(s) || rd_inject_tap(s, 255, 30) || rd_inject_key(s, "a") || !(info = rd_info(s)))
        return fputs(rd_error(s), stderr), 1;
    printf("%dx%d %s", info->width, info->height, info->backend);
    for (size_t i = 0; i < info->layer_count; i++)
        printf(" %s", info->layers[i]->name);
    puts("");
    for (const rd_event *e; (e = rd_next_event(s, 0));)
        if (e->type == RD_EVENT_DOWN || e->type == RD_EVENT_UP)
            printf("%d %d %d %s %d\n", e->type, e->x, e->y, e->tag, e->tapped);
        else if (e->type == RD_EVENT_KEY_DOWN)
            printf("%d %s\n", e->type, e->key);
    rd_close(s);
}
"""

PYTHON_PROGRAM = r"""
import os, rasterd
assert rasterd.__file__.startswith(os.environ["PYTHONPATH"])
with rasterd.connect() as s:
    assert os.path.realpath(os.environ["RASTERD_LIBRARY"]) in open("/proc/self/maps").read()
    s.subscribe()
    s.clear("#102030"); s.font("DejaVu Sans Bold", 20); s.text(4, 228, 'Aé; "#" \\')
    s.color("orange"); s.rect(178, 2, 20, 17); s.fill_rect(202, 2, 20, 17)
    s.circle(236, 10, 8); s.fill_circle(256, 10, 8)
    s.ellipse(280, 10, 11, 6); s.fill_ellipse(306, 10, 11, 6)
    with s.save():
        s.color("gold"); s.clip(250, 26, 20, 20); s.tag("corner"); s.fill_circle(250, 26, 22)
    s.image(4, 64, "script-image.png")
    s.layer("under", 120, 64, 40, 40); s.clear("crimson")
    s.layer("over", 140, 74, 40, 40); s.clear("#00ff0080")
    s.layer_z("under", 2); s.layer_opacity("under", 0.6)
    s.layer_keep("under"); s.layer_keep("over")
    s.commit(); s.inject_tap(255, 30); s.inject_key("a")
    info = s.info()
    print(f"{info.width}x{info.height}", info.backend, *(layer.name for layer in info.layers))
    for e in s.events(0):
        if e.type in ("down", "up"):
            print({"down": 1, "up": 3}[e.type], e.x, e.y, e.tag, int(e.tapped))
        elif e.type == "key-down":
            print(6, e.key)
"""


def output(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout[-3000:] + result.stderr[-3000:]
    return result.stdout


@pytest.fixture(scope="module", autouse=True)
def release():
    if not (RELEASE / "build/build.ninja").exists():
        if not shutil.which("git") or subprocess.run(["git", "cat-file", "-e", COMMIT], cwd=ROOT,
                                                     capture_output=True).returncode:
            pytest.skip(f"this is not a git checkout whose history has the release, {COMMIT}")
        RELEASE.mkdir(exist_ok=True)
        output("git", "archive", "-o", RELEASE / "source.tar", COMMIT, cwd=ROOT)
        output("tar", "xf", "source.tar", cwd=RELEASE)
        output("meson", "setup", "build", "-Dauto_features=disabled", "-Dtext=enabled",
               "-Dimages=enabled", "-Doptimization=0", "-Ddebug=false", cwd=RELEASE)
    output("ninja", "clients/rasterctl/rasterctl", "src/server/rasterd", cwd=RELEASE / "build")


@pytest.fixture(name="client", params=[LIBRARY, OLD_LIBRARY], ids=["new library", "old library"])
def client_fixture(request, daemon):
    """The environment for a client of the daemon that loads one library or the other."""
    return SimpleNamespace(library=request.param, env={
        **daemon.env, "LD_LIBRARY_PATH": str(request.param.parent),
        "RASTERD_LIBRARY": str(request.param), "PYTHONPATH": str(RELEASE / "clients/python")})


def assert_loads_library(program, client):
    assert f"librasterd.so.1 => {client.library} " in output("ldd", program, env=client.env)


def assert_frozen(seen, exact_parts, text_part):
    expected = load(FROZEN / "script.png")
    for part in exact_parts:
        assert_same(seen.crop(part), expected.crop(part))
    # The edges of glyphs depend on the version of FreeType.
    assert_same(seen.crop(text_part).reduce(8), expected.crop(text_part).reduce(8), tolerance=16)


def test_the_released_rasterctl(daemon, client):
    def ctl(*arguments):
        return output(OLD_RASTERCTL, *arguments, env=client.env)

    assert_loads_library(OLD_RASTERCTL, client)
    ctl("run", FROZEN / "script.draw")
    info = json.loads(ctl("info", "--json"))
    assert (info["width"], info["height"], info["backend"]) == (320, 240, "virtual")
    layers = sorted(layer["name"] for layer in info["layers"])
    assert layers == ["base", "hidden", "over", "shown", "under"]
    with running(client, OLD_RASTERCTL, "events", "--ready", "--count", 3) as events:
        assert read_line(events.stdout).startswith("ready")
        for step in "down 255 30", "move 256 31", "up 256 31":
            ctl("inject", *step.split())
            assert read_line(events.stdout) == step + " corner"
    ctl("screenshot", daemon.folder / "old.png")
    seen = load(daemon.folder / "old.png")
    assert_frozen(seen, [(0, 0, 320, 120)], (0, 200, 320, 240))
    smooth = (0, 120, 320, 200)
    assert_same(seen.crop(smooth), load(FROZEN / "script.png").crop(smooth), tolerance=6)


def test_a_c_program_built_against_the_release(daemon, client, tmp_path):
    program = tmp_path / "program"
    output("cc", f"-I{RELEASE}/clients/lib", "-x", "c", "-", "-x", "none", OLD_LIBRARY,
           "-o", program, input=C_PROGRAM)
    assert_loads_library(program, client)
    assert output(program, env=client.env, cwd=FROZEN) == REPORT
    assert_frozen(daemon.screenshot(), EXACT_PARTS, TEXT_PART)


def test_the_released_python_package(daemon, client):
    assert output(sys.executable, "-c", PYTHON_PROGRAM, env=client.env, cwd=FROZEN) == REPORT
    assert_frozen(daemon.screenshot(), EXACT_PARTS, TEXT_PART)


def test_the_new_library_with_the_released_daemon():
    with rasterd.virtual_display(32, 24, program=OLD_RASTERD) as screen:
        with pytest.raises(rasterd.UnsupportedError, match="power sleep: .* too old"):
            screen.power_sleep()
        screen.subscribe(keys=False)
        screen.clear("red")
        screen.commit()
        assert screen.info().powered and screen.screenshot()[5, 5] == (255, 0, 0)
        screen.inject_touch("down", 1, 1)
        screen.inject_touch("up", 30, 1)
        *_, up = screen.events(0)
        assert (up.tapped, up.distance) == (True, 0)


def test_paths_go_whole_to_the_released_daemon():
    with rasterd.virtual_display(32, 24, program=OLD_RASTERD) as screen:
        square = rasterd.Path().lines_to(0, 0, 4, 0, 4, 4, 0, 4)
        for _ in range(3):
            screen.fill_path(square)
            screen.fill_path("M0 10h4v2h-4z")
            screen.translate(5, 0)
        del square
        screen.commit()
        assert screen.screenshot().rgb.count(255) == 3 * 3 * (16 + 8)


def test_the_new_python_package_refuses_the_released_library():
    result = subprocess.run([sys.executable, "-c", "import rasterd; rasterd.virtual_display()"],
                            env={**os.environ, "RASTERD_LIBRARY": str(OLD_LIBRARY)}, cwd=PACKAGE,
                            capture_output=True, text=True)
    assert f"UnsupportedError: {OLD_LIBRARY} is older than this Python package" in result.stderr
