"""Headless Chromium through its debugging pipe, and rasterview with a plain WebSocket client."""
import base64
import io
import json
import os
import select
import signal
import subprocess
import tempfile
import zlib
from contextlib import contextmanager
from urllib.parse import urlsplit

import numpy
import websocket
from PIL import Image

from harness import BUILD, eventually

RASTERVIEW = BUILD / "clients/rasterview/rasterview"
# No name resolves, so Chromium reaches nothing but the test's own servers.
FLAGS = ["--headless", "--no-sandbox", "--disable-gpu", "--no-first-run", "--no-proxy-server",
         "--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage",
         "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--remote-debugging-pipe"]


class Chromium:
    def __init__(self):
        self.profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec chromium "$@" 3<&0 4>&1 >/dev/null 2>&1', "-", *FLAGS,
             f"--user-data-dir={self.profile.name}"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0, start_new_session=True)
        self.unread, self.serial, self.errors = b"", 0, []

    def call(self, method, session=None, **params):
        self.serial += 1
        message = {"id": self.serial, "method": method, "params": params}
        self.process.stdin.write(
            json.dumps({**message, "sessionId": session} if session else message).encode() + b"\0")
        while True:
            while b"\0" not in self.unread:
                assert select.select([self.process.stdout], [], [], 120)[0], "Chromium is stuck"
                assert (more := self.process.stdout.read(1 << 20)), "Chromium has ended"
                self.unread += more
            text, self.unread = self.unread.split(b"\0", 1)
            answer = json.loads(text)
            if answer.get("method") in ("Runtime.exceptionThrown", "Log.entryAdded"):
                self.errors.append(answer["params"])
            if answer.get("id") == self.serial:
                assert "error" not in answer, answer
                return answer["result"]

    def close(self):
        os.killpg(self.process.pid, signal.SIGKILL)
        self.process.communicate()
        self.profile.cleanup()


class Page:
    def __init__(self, chromium, url, size=(1280, 720), scale=1, touch=False):
        self.chromium = chromium
        self.target = chromium.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = chromium.call("Target.attachToTarget", targetId=self.target,
                                     flatten=True)["sessionId"]
        self.call("Runtime.enable")
        self.call("Log.enable")
        self.call("Emulation.setDeviceMetricsOverride", width=size[0], height=size[1],
                  deviceScaleFactor=scale, mobile=touch)
        self.call("Emulation.setTouchEmulationEnabled", enabled=touch)
        self.call("Page.navigate", url=url)
        eventually(lambda: self.run("document.querySelector('#layers li') !== null"), 60)

    def call(self, method, **params):
        return self.chromium.call(method, self.session, **params)

    def run(self, script):
        answer = self.call("Runtime.evaluate", expression=script, returnByValue=True,
                           awaitPromise=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def text(self, name):
        return self.run(f"document.getElementById('{name}').innerText")

    def canvas(self):
        url = self.run("document.getElementById('screen').toDataURL()")
        return Image.open(io.BytesIO(base64.b64decode(url.split(",")[1]))).convert("RGB")

    def screenshot(self):
        data = self.call("Page.captureScreenshot")["data"]
        return Image.open(io.BytesIO(base64.b64decode(data))).convert("RGB")

    def zoom(self, factor):
        self.run(f"zoom.value = {factor}; zoom.dispatchEvent(new Event('change'))")

    def place_of(self, x, y):
        """Scrolls a pixel of the screen into view, and gives its middle in the window."""
        return self.run(f"""(() => {{
            const canvas = document.getElementById("screen");
            const scale = canvas.getBoundingClientRect().width / canvas.width;
            room.scrollTo({x} * scale - room.clientWidth / 2, {y} * scale - room.clientHeight / 2);
            const box = canvas.getBoundingClientRect();
            return {{x: box.left + ({x} + 0.5) * scale,
                     y: box.top + ({y} + 0.5) * box.height / canvas.height}};
        }})()""")

    def mouse(self, kind, x, y, **more):
        self.call("Input.dispatchMouseEvent", type=f"mouse{kind}", **self.place_of(x, y), **more)

    def click(self, x, y):
        for kind in ("Pressed", "Released"):
            self.mouse(kind, x, y, button="left", clickCount=1)

    def close(self):
        if self.target:
            self.chromium.call("Target.closeTarget", targetId=self.target)
        self.target = None


@contextmanager
def serving(*command, **options):
    """Runs a program whose first line is a page's address, which becomes its `url`."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options) as process:
        try:
            process.url = process.stdout.readline().strip()
            yield process
        finally:
            process.terminate()
        assert process.wait(timeout=30) == 0


def viewer(daemon, *flags):
    return serving(RASTERVIEW, "--port", "0", *flags, env=daemon.env)


class Socket:
    """Speaks to rasterview as its page does, and keeps the picture."""

    def __init__(self, url, **options):
        parts = urlsplit(url)
        self.link = websocket.create_connection(f"ws://{parts.netloc}/socket?{parts.query}",
                                                timeout=60, http_no_proxy=["127.0.0.1"], **options)
        self.send, self.picture = self.link.send, None

    def read(self):
        """The next update, with its size in bytes as "length"."""
        data = self.link.recv()
        end = 4 + int.from_bytes(data[:4], "little")
        update = {**json.loads(data[4:end].decode(errors="replace")), "length": len(data)}
        if "boxes" in update:
            self.paint(update, numpy.frombuffer(zlib.decompress(data[end:]), numpy.uint8))
        return update

    def paint(self, update, rest):
        if self.picture is None or list(self.picture.shape[1::-1]) != update["size"]:
            self.picture = numpy.zeros((*update["size"][::-1], 3), numpy.uint8)
        for x, y, width, height in update["boxes"]:
            box, rest = rest[:3 * width * height], rest[3 * width * height:]
            self.picture[y:y + height, x:x + width] = (
                box.reshape(height, width, 3).cumsum(0).cumsum(1) % 256)

    def next(self):
        self.send("ready")
        return self.read()

    def refusal(self):
        """The code and the reason with which the connection is closed."""
        while (frame := self.link.recv_frame()).opcode != websocket.ABNF.OPCODE_CLOSE:
            pass
        return int.from_bytes(frame.data[:2], "big"), frame.data[2:].decode()
