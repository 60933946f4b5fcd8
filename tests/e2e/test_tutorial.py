"""The tutorial's files and commands, taken from the page and run in its order."""
import os
import re
import signal
import subprocess
import sys

from PIL import Image

from binding import LIBRARY, PACKAGE
from harness import BUILD, ROOT, eventually

PROGRAMS = ["src/server", "clients/rasterctl", "clients/rasterview"]


def test_the_tutorial_ends_with_a_kiosk_that_answers(tmp_path):
    page = (ROOT / "docs/tutorial.md").read_text()
    script, start, ticker, program, tap = re.findall(r"^```\w*\n(.*?)^```$", page, re.S | re.M)
    (tmp_path / "desk.draw").write_text(script)
    (tmp_path / "desk.py").write_text(program)
    assert all(f"$PWD/build/{folder}:" in page for folder in PROGRAMS)
    env = {**os.environ, "PYTHONPATH": str(PACKAGE), "RASTERD_LIBRARY": str(LIBRARY),
           "PATH": ":".join([*(str(BUILD / folder) for folder in PROGRAMS), os.environ["PATH"]]),
           "RASTERD_SOCKET": str(tmp_path / "socket")}
    # Any free port, since the usual one may be taken on this machine.
    commands = (start.replace("--control", "--control --port 0") + ticker
                + f"{sys.executable} desk.py &\necho started; wait")
    shell = subprocess.Popen(["sh", "-ec", commands], cwd=tmp_path, env=env, text=True,
                             stdout=subprocess.PIPE, start_new_session=True)

    def answered():
        subprocess.run(["sh", "-ec", tap], cwd=tmp_path, env=env, check=True)
        shot = Image.open(tmp_path / "desk.png").convert("RGB")
        return shot.getpixel((205, 1)) == (0x16, 0xa3, 0x4a) and shot

    try:
        lines = sorted(shell.stdout.readline() for _ in range(2))
        assert "http://127.0.0.1:" in lines[0] and lines[1] == "started\n"
        shot = eventually(answered)
    finally:
        os.killpg(shell.pid, signal.SIGTERM)
        shell.communicate()
    assert [shot.getpixel(at) for at in [(400, 240), (115, 295), (400, 422)]] == [
        (255, 255, 255), (0x25, 0x63, 0xeb), (0x0f, 0x17, 0x2a)]
    assert sum(shot.getpixel((400, 374))) < sum(shot.getpixel((5, 374))) - 60, "the shadow"
    assert subprocess.check_output(["zbarimg", "-q", "--raw", "--nodbus", tmp_path / "desk.png"],
                                   text=True) == "https://example.org/check-in\n"
