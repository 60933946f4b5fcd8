"""The first program, the departure boards and the dashboard."""
import subprocess

import pytest

from ctl_support import alone, assert_same, load, running
from harness import BUILD, ROOT, eventually

SOURCES, PROGRAMS = ROOT / "clients/examples", BUILD / "clients/examples"
AMBER, CARD = (0xff, 0xc9, 0x33), (0x13, 0x1c, 0x2e)


def run(daemon, *command):
    subprocess.run(command, env=daemon.env, check=True, timeout=120)


def test_hello_draws_a_circle_or_says_why_not(daemon):
    run(daemon, PROGRAMS / "hello")
    picture = daemon.screenshot()
    assert picture.getbbox() == (80, 40, 241, 201) and picture.getpixel((160, 120)) == (255, 99, 71)
    daemon.stop()
    result = subprocess.run([PROGRAMS / "hello"], env=daemon.env, capture_output=True, text=True)
    assert result.returncode == 1 and str(daemon.socket) in result.stderr


def test_the_departure_board_looks_as_in_the_manual(tmp_path):
    alone("render", SOURCES / "departures.draw", "-o", tmp_path / "board.png")
    board = load(tmp_path / "board.png")
    assert board.getpixel((640, 109)) == AMBER
    assert_same(board.reduce(16), load(ROOT / "docs/images/departures.png").reduce(16), 12)


def test_the_live_board_fits_the_screen(start_daemon):
    daemon = start_daemon(size="640x480")
    run(daemon, SOURCES / "departures.sh", "1")
    picture = daemon.screenshot()
    # At half its size the board leaves 60 rows above and below.
    assert picture.getpixel((320, 60 + 54)) == AMBER
    for row in range(6):
        assert picture.getpixel((400, 60 + 70 + 48 * row)) == (0x11, 0x1d, 0x3c)


@pytest.mark.parametrize("size", ["16x16", "320x240", "480x800", "1920x480", "1920x1080"])
def test_the_dashboard_fits_any_screen(start_daemon, size):
    daemon = start_daemon("--unpaced", size=size)
    run(daemon, PROGRAMS / "dashboard", "3")
    picture = daemon.screenshot()
    assert picture.getbbox() == (0, 0, *picture.size)
    if picture.width > 16:
        assert max(picture.getcolors(1 << 20))[1] == CARD


def test_the_dashboard_redraws_only_what_changed(start_daemon):
    daemon = start_daemon("--unpaced", size="1280x720")
    run(daemon, PROGRAMS / "dashboard", "1")
    first, before = daemon.screenshot(), daemon.stats()
    run(daemon, PROGRAMS / "dashboard", "100")
    after = daemon.stats()
    frames = after["frames"] - before["frames"]
    assert frames > 20 and daemon.screenshot().tobytes() != first.tobytes()
    assert after["pixels_copied"] - before["pixels_copied"] < 0.3 * frames * 1280 * 720


def test_the_dashboard_comes_back_after_a_restart(daemon):
    with running(daemon, PROGRAMS / "dashboard"):
        eventually(lambda: daemon.screenshot().getbbox())
        daemon.kill()
        daemon.start()
        eventually(lambda: daemon.screenshot().getbbox() == (0, 0, 320, 240))
