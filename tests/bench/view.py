#!/usr/bin/python3
"""Usage: view.py [--json]

rasterview's costs, and a fade beside x11vnc on Xvfb. docs/viewer.md has the method."""
import contextlib
import json
import os
import re
import socket
import statistics
import struct
import subprocess
import sys
import time
from pathlib import Path

import numpy
from PIL import Image, ImageFilter

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "e2e"))
from binding import rasterd  # noqa: E402
from browser import Chromium, Page, Socket, viewer  # noqa: E402
from harness import Daemon  # noqa: E402

SIZE, STEPS, ROUNDS = (1920, 1080), 20, 3


def cpu_ms(*processes):
    return sum(int(file.read_text().split()[0]) for process in processes
               for file in Path(f"/proc/{process.pid}/task").glob("*/schedstat")) / 1e6


def wake_ups(process):
    return sum(map(int, re.findall(r"ctxt_switches:\s*(\d+)",
                                   Path(f"/proc/{process.pid}/status").read_text())))


def photo(seed):
    """Soft shapes with a little grain, which compress about as a photograph does."""
    rng = numpy.random.default_rng(seed)
    shapes = Image.fromarray(rng.integers(0, 256, (27, 48, 3), numpy.uint8)).resize(SIZE)
    grain = Image.fromarray(rng.integers(0, 256, (*SIZE[::-1], 3), numpy.uint8))
    return Image.blend(shapes, grain.filter(ImageFilter.BoxBlur(1)), 0.08)


def quiet_costs(screen, server):
    def tick(second):
        screen.clear("navy")
        screen.font("DejaVu Sans", 120)
        screen.text(600, 500, f"12:00:{second:02}")
        screen.commit()

    tick(0)
    page, sizes = Socket(server.url), []
    page.read()
    for second in range(1, 60):
        tick(second)
        sizes.append(page.next()["length"])
    page.send("ready")
    time.sleep(0.5)
    before = wake_ups(server)
    time.sleep(10)
    woken = wake_ups(server) - before
    page.link.close()
    return {"tick, median bytes": statistics.median(sizes), "tick, most bytes": max(sizes),
            "wake-ups in 10 s of a still screen": woken}


def latency(screen, server):
    with contextlib.closing(Chromium()) as chromium:
        page, times = Page(chromium, server.url), []
        page.run("const usual = CanvasRenderingContext2D.prototype.putImageData;"
                 "CanvasRenderingContext2D.prototype.putImageData = function (...all) {"
                 "usual.apply(this, all); window.painted = Date.now(); }")
        for level in range(1, 41):
            time.sleep(0.11)
            screen.color((level, 0, 0))
            screen.fill_rect(100, 100, 200, 64)
            start = time.time()
            screen.commit()
            time.sleep(0.1)
            times.append(page.run("painted") + 0.5 - 1000 * start)
            assert times[-1] > -1, "the canvas was not painted"
    return {"commit to canvas, median ms": statistics.median(times),
            "commit to canvas, most ms": max(times)}


def cost_of_steps(processes, show, fetch):
    """CPU time and bytes for a step, less the CPU time of showing it to nobody."""
    def run(watch):
        start, size = cpu_ms(*processes), 0
        for step in range(1, STEPS + 1):
            show(step)
            size += fetch() if watch else 0
        return (cpu_ms(*processes) - start) / STEPS, size / STEPS

    alone, _ = run(False)
    fetch()
    watched, size = run(True)
    return watched - alone, size


def fade_in_rasterview(screen, daemon, server):
    def show(step):
        screen.layer_opacity("next", step / (STEPS + 1))
        screen.commit()

    def fetch():
        page.send("ready")
        return len(page.link.recv())

    screen.layer_use("base")
    screen.image(0, 0, photo(1))
    screen.layer("next")
    screen.image(0, 0, photo(2))
    show(0)
    page = Socket(server.url)
    page.read()
    with contextlib.closing(page.link):
        return cost_of_steps((daemon.process, server), show, fetch)


class Vnc:
    """A client that asks for ZRLE, which is lossless as rasterview is, and counts the bytes."""

    def __init__(self, port):
        self.socket = socket.create_connection(("127.0.0.1", port), timeout=60)
        self.read = self.socket.makefile("rb").read
        self.read(12)
        self.socket.sendall(b"RFB 003.003\n")
        self.read(4)
        self.socket.sendall(b"\1")
        self.read(struct.unpack(">20xI", self.read(24))[0])
        self.socket.sendall(struct.pack(">BxHi", 2, 1, 16))

    def fetch(self, incremental=True):
        size = area = 0
        while area < 0.99 * SIZE[0] * SIZE[1]:
            self.socket.sendall(struct.pack(">BB4H", 3, incremental, 0, 0, *SIZE))
            kind, count = struct.unpack(">BxH", self.read(4))
            assert kind == 0
            for _ in range(count):
                width, height, encoding, length = struct.unpack(">4xHHiI", self.read(16))
                assert encoding == 16
                size, area = size + 16 + len(self.read(length)), area + width * height
        return size


@contextlib.contextmanager
def started(*command):
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                          text=True) as process:
        try:
            yield process, int(re.search(r"\d+", process.stdout.readline())[0])
        finally:
            process.terminate()
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(2)
            process.kill()  # x11vnc can deadlock in its signal handler


def fade_in_x11vnc():
    import pygame

    def show(step):
        window.blit(frames[step], (0, 0))
        pygame.display.flip()

    under, over = photo(1), photo(2)
    frames = [pygame.image.frombuffer(Image.blend(under, over, step / (STEPS + 1)).tobytes(), SIZE,
                                      "RGB") for step in range(STEPS + 1)]
    with started("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0",
                 "{}x{}x24".format(*SIZE)) as (xvfb, number):
        os.environ.update(DISPLAY=f":{number}", SDL_VIDEODRIVER="x11",
                          SDL_FRAMEBUFFER_ACCELERATION="0")
        window = pygame.display.set_mode(SIZE, pygame.NOFRAME)
        with started("x11vnc", "-localhost", "-nopw", "-quiet", "-nocursor", "-nosel",
                     "-autoport", "5900") as (x11vnc, port):
            vnc = Vnc(port)
            vnc.fetch(incremental=False)
            cost = cost_of_steps((xvfb, x11vnc), show, vnc.fetch)
        pygame.display.quit()
    return cost


def main():
    os.environ["PYGAME_HIDE_SUPPORT_PROMPT"] = "1"
    daemon = Daemon(size="{}x{}".format(*SIZE))
    try:
        with rasterd.connect(daemon.socket) as screen, viewer(daemon) as server:
            figures = {**quiet_costs(screen, server), **latency(screen, server)}
            rounds = [(*fade_in_rasterview(screen, daemon, server), *fade_in_x11vnc())
                      for _ in range(ROUNDS)]
    finally:
        daemon.stop()
    ours_ms, ours_bytes, peer_ms, peer_bytes = map(statistics.median, zip(*rounds))
    figures.update({"fade, rasterview, CPU ms a frame": ours_ms,
                    "fade, x11vnc, CPU ms a frame": peer_ms,
                    "fade, CPU, x11vnc over rasterview": peer_ms / ours_ms,
                    "fade, rasterview, MB a frame": ours_bytes / 1e6,
                    "fade, x11vnc, MB a frame": peer_bytes / 1e6,
                    "fade, bytes, x11vnc over rasterview": peer_bytes / ours_bytes})
    print(json.dumps(figures) if "--json" in sys.argv else
          "\n".join(f"{name:40}{value:10.2f}" for name, value in figures.items()))


if __name__ == "__main__":
    main()
