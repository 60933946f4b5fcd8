"""The touch examples, used as a visitor would use them."""
import subprocess
from contextlib import contextmanager

import pytest
from PIL import Image

from harness import BUILD, ROOT, eventually

SOURCES = ROOT / "clients/examples/touch"
PROGRAMS = BUILD / "clients/examples/touch"
LATTE, CROISSANT, FIRST_MINUS, ORDER = (270, 150), (270, 340), (574, 92), (670, 430)
PAPER, RED, INK = (0xfd, 0xfa, 0xf3), (0xe8, 0x50, 0x5b), (0x27, 0x30, 0x3f)


@pytest.fixture
def panel(start_daemon):
    return start_daemon("--unpaced", size="800x480")


@contextmanager
def running(daemon, program):
    """Runs the program until it has drawn, and gives a function for the lines it has printed."""
    output = daemon.folder / "output"
    with open(output, "w") as file:
        process = subprocess.Popen([program], env=daemon.env, stdout=file, start_new_session=True)
    try:
        eventually(lambda: daemon.screenshot().getbbox())
        yield lambda: output.read_text().splitlines()
        assert process.poll() is None
    finally:
        subprocess.run(["sh", "-c", f"kill -TERM -{process.pid}"])
        process.wait()


def tag_at(daemon, x, y):
    return daemon.ctl("tag-at", x, y).stdout.strip()


def tap(daemon, place, tag):
    eventually(lambda: tag_at(daemon, *place) == tag)
    daemon.ctl("inject", "tap", *place)


def drag(daemon, start, end):
    for step, place in (("down", start), ("move", end), ("up", end)):
        daemon.ctl("inject", step, *place)


def test_an_order_is_added_up_and_the_menu_returns(panel):
    menu = panel.folder / "menu.png"
    with running(panel, PROGRAMS / "kiosk") as printed:
        panel.ctl("screenshot", menu)
        tap(panel, ORDER, "")
        for _ in range(3):
            tap(panel, LATTE, "latte")
        tap(panel, CROISSANT, "croissant")
        tap(panel, FIRST_MINUS, "less-latte")
        panel.ctl("expect", menu, status=1)
        tap(panel, ORDER, "order")
        assert eventually(printed) == ["order 1: 2 latte, 1 croissant, total 10.20"]
        tap(panel, LATTE, "done")
        panel.ctl("expect", menu, "--wait", 20)


def test_a_finger_that_slides_off_or_is_cancelled_orders_nothing(panel):
    with running(panel, PROGRAMS / "kiosk") as printed:
        drag(panel, LATTE, CROISSANT)
        panel.ctl("inject", "down", *LATTE)
        panel.ctl("inject", "cancel")
        tap(panel, CROISSANT, "croissant")
        tap(panel, ORDER, "order")
        assert eventually(printed) == ["order 1: 1 croissant, total 2.60"]


def test_the_kiosk_fits_another_screen_and_outlasts_the_daemon(start_daemon):
    big = start_daemon("--unpaced", size="1600x1200")

    def scaled(place):
        return place[0] * 2, place[1] * 2 + 120

    with running(big, PROGRAMS / "kiosk") as printed:
        tap(big, scaled(LATTE), "latte")
        eventually(lambda: tag_at(big, *scaled(ORDER)) == "order")
        big.kill()
        big.start()
        tap(big, scaled(ORDER), "order")
        assert eventually(printed) == ["order 1: 1 latte, total 3.80"]


def test_two_fingers_paint_two_strokes_under_the_palette(panel):
    with running(panel, PROGRAMS / "finger-paint"):
        drag(panel, (50, 50), (150, 50))
        tap(panel, (260, 436), "red")
        for step, finger, x, y in (("down", 0, 300, 100), ("down", 1, 500, 100),
                                   ("move", 0, 300, 300), ("move", 1, 500, 479)):
            panel.ctl("inject", step, x, y, "--finger", finger)
        eventually(lambda: panel.screenshot().getpixel((500, 476)) == RED)
        picture = panel.screenshot()
        assert [picture.getpixel(place) for place in ((100, 50), (300, 200), (400, 200))] == [
            INK, RED, PAPER]
        assert picture.getpixel((500, 408)) != RED
        panel.ctl("inject", "tap", 596, 436, "--finger", 2)
        eventually(lambda: panel.screenshot().crop((0, 0, 800, 400)).getcolors()
                   == [(800 * 400, PAPER)])


def test_the_shell_kiosk_counts_taps(panel):
    yes, no = (225, 270), (575, 270)
    with running(panel, SOURCES / "two-buttons.sh") as printed:
        tap(panel, yes, "yes")
        drag(panel, yes, no)
        tap(panel, (400, 270), "")
        tap(panel, no, "no")
        tap(panel, yes, "yes")
        eventually(lambda: len(printed()) >= 3)
        assert printed() == ["yes", "no", "yes"]


def test_the_documented_test_passes_and_can_fail(panel, tmp_path):
    script = SOURCES / "test-kiosk.sh"
    body = script.read_text().split("set -eu\n")[1]
    assert body in (ROOT / "docs/testing.md").read_text()

    def run(**settings):
        return subprocess.run([script, PROGRAMS / "kiosk", tmp_path], cwd=tmp_path, timeout=120,
                              env={**panel.env, **settings}).returncode

    assert run(RECORD="1") == 0
    assert run() == 0
    with Image.open(tmp_path / "menu.png") as golden:
        golden.rotate(180).save(tmp_path / "menu.png")
    assert run(PATIENCE="1") == 1
    assert (tmp_path / "menu-diff.png").exists()
