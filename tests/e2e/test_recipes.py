"""The lobby sign and the check-in kiosk, used as their visitors would use them."""
import os
import re
import signal
import subprocess
import sys
from contextlib import contextmanager

import numpy
from PIL import Image

from binding import LIBRARY, PACKAGE
from harness import ROOT, eventually
from wire import Peer

SIGN = ROOT / "clients/examples/lobby-sign.sh"
KIOSK = PACKAGE / "examples/check_in.py"
RED, BLUE, YELLOW, CHOSEN = (255, 0, 0), (0, 0, 255), (255, 255, 0), (0x25, 0x63, 0xeb)


@contextmanager
def running(daemon, *command):
    """Gives the file that has the program's output."""
    output = daemon.folder / "output"
    env = {**daemon.env, "PYTHONPATH": str(PACKAGE), "RASTERD_LIBRARY": str(LIBRARY)}
    with open(output, "w") as file:
        process = subprocess.Popen(command, env=env, stdout=file, start_new_session=True)
    try:
        yield output
        assert process.poll() is None
    finally:
        os.killpg(process.pid, signal.SIGTERM)
        process.wait()


def restart(daemon):
    daemon.kill()
    daemon.start()
    return Peer(daemon)


def test_they_are_short_enough_to_copy():
    assert len(SIGN.read_text().splitlines()) < 40 and len(KIOSK.read_text().splitlines()) < 120


def test_the_scripts_on_the_recipes_page_run(daemon, tmp_path):
    Image.new("RGB", (16, 9), BLUE).save(tmp_path / "b.jpg")
    page = (ROOT / "docs/recipes.md").read_text()
    scripts = re.findall(r"\n\n(    layer .*?)\n\n", page, re.DOTALL)
    colors = []
    for script in scripts:
        (tmp_path / "a.draw").write_text(script)
        daemon.ctl("render", tmp_path / "a.draw", "-o", tmp_path / "a.png")
        colors.append(Image.open(tmp_path / "a.png").convert("RGB").getpixel((390, 715)))
    assert abs(numpy.array(colors) - [BLUE, (0, 0, 128), (0, 0, 0), (165, 42, 42)]).max() <= 1


def test_the_lobby_sign(start_daemon, tmp_path):
    daemon = start_daemon(size="400x240")
    (tmp_path / "photos").mkdir()
    Image.new("RGB", (30, 90), RED).save(tmp_path / "photos/a; clear white.png")
    (tmp_path / "photos/b.jpg").write_text("not a photo")
    Image.new("RGB", (90, 30), BLUE).save(tmp_path / "photos/c.png")
    Image.new("RGB", (20, 10), YELLOW).save(tmp_path / "logo.png")
    (tmp_path / "feed").write_bytes(b'--5 "degrees"; layer-remove logo \\\r\n\n\xffLunch at noon\n')

    def photo():
        return peer.screenshot().getpixel((300, 150))

    def white(left, right):
        return numpy.asarray(peer.screenshot())[176:, left:right, 1] > 200

    with running(daemon, SIGN, tmp_path / "photos", tmp_path / "logo.png", tmp_path / "feed",
                 "0.3"):
        peer = Peer(daemon)
        eventually(lambda: photo() == RED)
        red, green, blue = eventually(lambda: (color := photo()) not in (RED, BLUE) and color)
        assert (red + blue, green) == (255, 0)
        for restarts in (True, False):
            eventually(lambda: peer.screenshot().getpixel((100, 70)) == YELLOW)
            ticker = white(0, 240)
            assert white(240, 400).any()
            eventually(lambda: (white(0, 240) != ticker).any())
            eventually(lambda: photo() in (RED, BLUE))
            peer = restart(daemon) if restarts else peer


def test_the_check_in_kiosk(start_daemon, tmp_path):
    daemon = start_daemon("--unpaced", "--manual-clock", size="600x400")
    (tmp_path / "names").write_text("".join(f"Guest {i}\n" for i in range(40)))

    def layer(name):
        return next((each for each in daemon.info()["layers"] if each["name"] == name), None)

    def press(*keys):
        for key in keys:
            row, column = divmod([*"123456789", "Clear", "0", "OK"].index(key), 3)
            peer.tap(350 + 100 * column, 120 + 80 * row)

    with running(daemon, sys.executable, KIOSK, tmp_path / "names") as output:
        peer = Peer(daemon, version=2)
        eventually(lambda: layer("keypad"))
        press(*"1234", "OK")  # nobody is chosen
        peer.touch("down", 100, 300)
        peer.ask("advance_clock", seconds=0.1)
        peer.touch("move", 100, 172)
        peer.touch("up", 100, 172)
        peer.ask("advance_clock", seconds=2)
        assert layer("list")["scroll_y"] == 128 + 512
        peer.tap(20, 100)
        eventually(lambda: peer.screenshot().getpixel((20, 100)) == CHOSEN)
        before = peer.screenshot()

        peer = restart(daemon)
        eventually(lambda: peer.screenshot() == before)
        press("9", "Clear", *"40", "OK", *"715", "OK")
        assert eventually(output.read_text) == "4071 Guest 11\n"
        eventually(lambda: layer("welcome"))
        daemon.ctl("sleep 1")
        assert (layer("welcome")["y"], layer("list")["scroll_y"]) == (0, 0)
        daemon.ctl("sleep 3")
        assert layer("welcome")["opacity"] == 0
