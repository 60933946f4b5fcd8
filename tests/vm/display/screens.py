"""Drawing in a guest, and judging its monitor against `rasterctl render` on the host."""
import json
import os
import random
import subprocess
from pathlib import Path

from PIL import Image, ImageChops

from kmsvm import eventually

BUILD = Path(__file__).resolve().parents[3] / os.environ.get("RASTERD_BUILD", "build")
TOP_BITS_565 = [value & mask for mask in (0xf8, 0xfc, 0xf8) for value in range(256)]


class Drawing:
    """All that has been drawn on one daemon, within the 480x480 corner that every mode has."""

    def __init__(self, vm, rotate=0, sixteen_bits=False, grab=None):
        self.vm = vm
        self.rotate = rotate
        self.sixteen_bits = sixteen_bits
        self.grab = grab or vm.screenshot
        self.random = random.Random(rotate)
        self.clear()

    def clear(self):
        """Start again with a picture that fills the screen at its present size."""
        self.script = ""
        self.size = self.current_size()
        width, height = self.size
        self.run(f"clear #123456\nline 0 0 {width - 1} {height - 1} red yellow\n"
                 f"color lime\nrect 0 0 {width} {height}\ncommit\n")

    def info(self):
        return json.loads(self.vm.ctl("info", "--json"))

    def current_size(self):
        info = self.info()
        return info["width"], info["height"]

    def run(self, script):
        (self.vm.out / "step.draw").write_text(script)
        self.vm.ctl("run", self.vm.out / "step.draw")
        self.script += script

    def update(self, frames=3):
        """Small frames, each shown before the next, so that the two buffers' damage differs."""
        for _ in range(frames):
            x, y, u, v = (self.random.randrange(20, 440) for _ in range(4))
            self.run(f"color #{self.random.getrandbits(24):06x}c0\nfill-circle {x} {y} 19\n"
                     f"fill-rect {u} {v} 3 5\ncommit\n")

    def sparse(self):
        """Lines and rings that cross the corner, and dots that need more than 256 clips."""
        pick = self.random.randrange
        for smooth in ("on", "off"):
            self.run(f"antialias {smooth}\ncolor #{self.random.getrandbits(24):06x}\n"
                     f"line {pick(99)} 0 479 {pick(380, 480)}\ncircle 240 240 {pick(150, 240)}\n"
                     "commit\n")
            self.run(f"color #{self.random.getrandbits(24):06x}\n"
                     + "".join(f"fill-rect {pick(478)} {pick(478)} 2 2\n" for _ in range(600))
                     + "commit\n")

    def random_frames(self, count):
        """Thin shapes of any size and a layer that moves. Little of it is drawn over later, so a
        change that never reached the monitor still shows at the end."""
        pick, script = self.random.randrange, "layer panel 50 50 150 120\nlayer base\n"
        for _ in range(count):
            x, y, w, h = pick(480), pick(480), pick(1, self.random.choice([20, 200])), pick(1, 99)
            script += f"antialias {'on' if x % 2 else 'off'}\n"
            script += f"color #{self.random.getrandbits(24):06x}{pick(64, 256):02x}\n"
            script += self.random.choice([
                f"line {x} {y} {x + w} {y - h}", f"circle {x} {y} {w}", f"rect {x} {y} {w} {h}",
                f"ellipse {x} {y} {w} {h}", f"fill-circle {x} {y} 4", f"fill-rect {x} {y} 7 3",
                f"layer-move panel {x} {y}",
                f"layer panel\nline 0 {h} 149 {w}\nlayer base"]) + "\ncommit\n"
        self.run(script + "layer-remove panel\ncommit\n")

    def stat(self, name):
        return json.loads(self.vm.ctl("stats", "--json"))[name]

    def expected(self):
        script, picture = self.vm.out / "all.draw", self.vm.out / "all.png"
        script.write_text(self.script)
        subprocess.run([BUILD / "clients/rasterctl/rasterctl", "render", script, "-o", picture,
                        "--size", "{}x{}".format(*self.size)], check=True)
        with Image.open(picture) as drawn:
            screen = drawn.convert("RGB").crop((0, 0, *self.current_size()))
        return self.reduce(screen.rotate(-self.rotate, expand=True))

    def reduce(self, picture):
        return picture.point(TOP_BITS_565) if self.sixteen_bits else picture

    def difference(self, expected):
        actual = self.reduce(self.grab())
        if actual.size != expected.size:
            return f"size {actual.size} for {expected.size}"
        return ImageChops.difference(actual, expected).getbbox()

    def check(self):
        """The emulator copies some screens on a timer, so the picture gets time to arrive."""
        expected = self.expected()
        try:
            eventually(lambda: not self.difference(expected), "the picture", timeout=10)
        except TimeoutError:
            self.grab().save(BUILD / "display-actual.png")
            expected.save(BUILD / "display-expected.png")
            raise AssertionError(f"the monitor differs in {self.difference(expected)}; "
                                 f"see {BUILD}/display-*.png") from None

    def update_and_check(self):
        self.update()
        self.check()

    def wait_for(self, **facts):
        eventually(lambda: facts.items() <= self.info().items(), f"info to say {facts}")


def wait_for_black(grab):
    eventually(lambda: grab().getbbox() is None, "the monitor to go black", timeout=10)


def check_blank_mode(vm, mode, flags="", **drawing_options):
    """The monitor goes black, stays so while clients draw, and then shows what they drew."""
    with vm.daemon(f"--blank-mode {mode} {flags}"):
        drawing = Drawing(vm, **drawing_options)
        drawing.check()
        vm.ctl("power", "off")
        drawing.update(1)
        wait_for_black(drawing.grab)
        signal = vm.check("/bb/cat /sys/class/drm/card0-*/dpms").split()[0]
        assert signal == ("Off" if mode == "power" else "On")
        vm.ctl("power", "on")
        drawing.check()


def probe_fbdev(vm, device):
    vm.install("display-probe")
    return json.loads(vm.check(f"display-probe fbdev {device}"))


def grab_fbdev(vm, device):
    """The page that a framebuffer is panned to, decoded by its own bit fields."""
    facts = probe_fbdev(vm, device)
    dump = vm.out / "page.raw"
    page = facts["pitch"] * facts["size"][1]
    vm.check(f"dd if={device} of={dump} bs={page} count=1 iflag=skip_bytes "
             f"skip={facts['top'] * facts['pitch']}")
    # Pillow names channels from the low bits up.
    order = "".join(name for _, name in sorted(zip(facts["offsets"], "RGB")))
    layout = order + {16: ";16", 24: "", 32: "X"}[facts["bits"]]
    return Image.frombytes("RGB", facts["size"], dump.read_bytes(), "raw", layout, facts["pitch"])


def console_modes(vm, number=1):
    vm.install("display-probe")
    return vm.check(f"display-probe console /dev/tty{number}").strip()


def set_connector(vm, status, name="Virtual-1"):
    vm.check(f"echo {status} >$(echo /sys/class/drm/card*-{name}/status)")
    vm.check(f"echo change >$(echo /sys/class/drm/card*-{name}/../uevent)")


def wake_ups_in_ten_seconds(daemon):
    """The count starts once the daemon has finished with whatever the test did before."""
    eventually(lambda: daemon.wake_ups(1) == 0, "the daemon to go idle", 10)
    return daemon.wake_ups(10)
