"""A daemon on a virtual display and a socket of its own, and rasterctl pointed at it."""
import json
import os
import socket
import subprocess
import tempfile
import time
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
BUILD = (ROOT / os.environ.get("RASTERD_BUILD", "build")).resolve()
RASTERD = BUILD / "src/server/rasterd"
RASTERCTL = BUILD / "clients/rasterctl/rasterctl"


def eventually(condition, seconds=20):
    """Polls until `condition` gives something true, and returns that."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"still false after {seconds} s"
        time.sleep(0.005)
    return result


def is_listening(path):
    with socket.socket(socket.AF_UNIX) as probe:
        return probe.connect_ex(str(path)) == 0


class Daemon:
    def __init__(self, *flags, size="320x240", env=None, wrapper=()):
        # pytest's own folders can be too long for a socket address, and closed to other users.
        self.temporary = tempfile.TemporaryDirectory(prefix="rasterd")
        self.folder = Path(self.temporary.name)
        self.folder.chmod(0o755)
        self.socket = self.folder / "socket"
        self.env = {**os.environ, "RASTERD_SOCKET": str(self.socket),
                    "PATH": f"{RASTERCTL.parent}:{RASTERD.parent}:{os.environ['PATH']}"}
        self.extra_env = env or {}
        self.command = [*wrapper, RASTERD, "--backend", "virtual", "--size", size, *flags]
        self.start()

    def start(self):
        with open(self.folder / "log", "a") as log:
            self.process = subprocess.Popen(self.command, env={**self.env, **self.extra_env},
                                            stderr=log)
        eventually(lambda: is_listening(self.socket) or self.process.poll() is not None)
        assert self.process.poll() is None, self.log()

    def kill(self):
        self.process.kill()
        self.process.wait()

    def stop(self):
        """Ends the daemon, which must have lived until now and must leave cleanly."""
        if self.process.returncode is None:
            self.process.terminate()
            assert self.process.wait(timeout=30) == 0, self.log()

    def log(self):
        return (self.folder / "log").read_text(errors="replace")

    def ctl(self, *arguments, status=0, **options):
        """Runs rasterctl, which must end with that status."""
        result = subprocess.run([RASTERCTL, *map(str, arguments)], env=self.env, text=True,
                                capture_output=True, timeout=120, **options)
        assert result.returncode == status, result.stderr
        return result

    def info(self):
        return json.loads(self.ctl("info", "--json").stdout)

    def stats(self):
        return json.loads(self.ctl("stats", "--json").stdout)

    def screenshot(self):
        self.ctl("screenshot", self.folder / "screen.png")
        with Image.open(self.folder / "screen.png") as picture:
            return picture.convert("RGB")
