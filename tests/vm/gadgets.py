"""Input devices made through uinput in the guest, and a client that listens to what comes."""
import itertools
import json
import shlex

from kmsvm import eventually

WIDTH, HEIGHT = 1280, 800
SINGLE = "ABS_X=0:2047 ABS_Y=0:2047 BTN_TOUCH"
RESISTIVE = "ABS_X=0:1279 ABS_Y=0:799 ABS_PRESSURE=0:255 BTN_TOUCH"
MULTI_A = "ABS_MT_POSITION_X=0:2047 ABS_MT_POSITION_Y=0:2047 BTN_TOUCH INPUT_PROP_DIRECT"
MULTI_B = MULTI_A + " ABS_MT_SLOT=0:9 ABS_MT_TRACKING_ID=0:65535"
KEYS = " ".join(f"KEY_{key}" for key in [*"0123456789ABCXYZ", "ENTER", "LEFTSHIFT", "POWER"])
POINTER_TYPES = ("down", "move", "up", "cancel", "wheel")

numbers = itertools.count(1)


def choose_pointer(vm, kind):
    """QEMU sends buttons to only one of its pointing devices."""
    index = next(mouse["index"] for mouse in vm.qmp("query-mice")
                 if mouse["name"] == f"QEMU Virtio {kind}")
    vm.qmp("human-monitor-command", **{"command-line": f"mouse_set {index}"})


class Gadget:
    """See input/gadget.c. Given a daemon, it waits until that is using the device."""

    def __init__(self, vm, abilities, daemon=None, name=None):
        self.vm, self.abilities = vm, abilities
        self.name = name or f"gadget-{next(numbers)}"
        self.fifo = f"/tmp/fifo-{next(numbers)}"
        vm.check(f"mkfifo {self.fifo}")
        self.process = vm.spawn(f"gadget {shlex.quote(self.name)} '{abilities}' {self.fifo}")
        self.process.wait_for_log("\n")
        self.node = self.process.log().strip()
        assert self.node.startswith("/dev/input/event")
        if daemon:
            self.wait_until_used(daemon)

    def wait_until_used(self, daemon):
        daemon.wait_for_log(f'using {self.node} ("{self.name}")')

    def send(self, events, wait=True):
        before = self.process.log().count("sent")
        script = self.vm.out / f"events{next(numbers)}"
        script.write_text(f"{events} echo\n")
        self.vm.check(f"/bb/cat {script} >{self.fifo}")
        if wait:
            eventually(lambda: self.process.log().count("sent") > before, "the events to be sent")

    def tap_events(self, x, y):
        if self.abilities == SINGLE:
            return f"ABS_X={x} ABS_Y={y} BTN_TOUCH=1 . BTN_TOUCH=0 . "
        if self.abilities == MULTI_A:
            return f"x={x} y={y} / BTN_TOUCH=1 . / BTN_TOUCH=0 . "
        return f"id={next(numbers)} x={x} y={y} BTN_TOUCH=1 . id=-1 BTN_TOUCH=0 . "

    def tap(self, x, y):
        self.send(self.tap_events(x, y))

    def lights(self):
        """The keyboard lights that the kernel has on."""
        self.send("lights")
        bits = int(self.process.log().split("lights")[-1].split()[0])
        return {name for i, name in enumerate(("num", "caps", "scroll")) if bits >> i & 1}

    def unplug(self):
        self.process.stop()


class Udev:
    """The real udevd in the guest, with no rules but the given ones. Use it in a `with` block."""

    def __init__(self, vm, rules):
        self.vm, self.folder = vm, vm.out / f"rules{next(numbers)}"
        self.folder.mkdir()
        (self.folder / "99-test.rules").write_text(rules)
        self.process = vm.spawn(f"unshare -m sh -c 'mount --bind {self.folder} "
                                "/usr/lib/udev/rules.d && exec /usr/lib/systemd/systemd-udevd'")
        eventually(lambda: vm.run("udevadm control --ping")[0] == 0, "udevd to start", 60)

    def replace_rules(self, rules):
        (self.folder / "99-test.rules").write_text(rules)
        self.vm.check("udevadm control --reload && udevadm trigger -s input --settle")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.stop()
        self.vm.check("rm -rf /run/udev /dev/input/by-path /dev/char")


class Listener:
    """rasterctl events, running in the guest."""

    def __init__(self, vm):
        self.process = vm.spawn("rasterctl events --json --ready")
        self.taken = 0
        self.take(1, "ready")

    def waiting(self):
        return [json.loads(line) for line in self.process.log().split("\n")[self.taken:-1]]

    def take(self, count, *types):
        """Waits for the next events of those types, and passes over the others."""
        def places():
            found = [i for i, event in enumerate(self.waiting()) if event["type"] in types]
            return found[:count] if len(found) >= count else None

        found = eventually(places, f"{count} events of {types}", 60)
        events = self.waiting()
        self.taken += found[-1] + 1
        return [events[i] for i in found]

    def touches(self, count, types=POINTER_TYPES):
        return [(event["type"], event["x"], event["y"]) for event in self.take(count, *types)]

    def keys(self, count):
        return [(event["type"], event["key"]) for event in self.take(count, "key-down", "key-up")]


def tapped(x, y):
    return [("down", x, y), ("up", x, y)]
