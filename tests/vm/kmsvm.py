#!/usr/bin/python3
"""Boot the distribution's kernel under QEMU, for real DRM, fbdev and evdev devices.

    apt-get install qemu-system-x86 busybox-static cpio kmod
    tests/vm/kmsvm.py --gpu virtio --shot out.png 'ls /dev/dri'

The guest has no network and no disk. It sees the host's /usr and the shared folders read-only, at
the same paths, so host programs run unchanged. Screenshots come from the emulated monitor.
"""
from __future__ import annotations

import argparse
import fcntl
import json
import os
import platform
import re
import shlex
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, TypeVar

from PIL import Image

T = TypeVar("T")

CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "kmsvm"
# Without what is slow to emulate: copying byte by byte, and a fifth level of page tables.
CPU = "max,-erms,-fsrm,-la57"
BASE_MODULES = ["virtio_pci", "9pnet_virtio", "9p", "virtio_input", "evdev", "uinput"]
# The names are Debian 12's two kernels. Elsewhere the first package that apt knows stands in.
KERNELS = {
    "6.1": ["linux-image-amd64", "linux-image-generic"],
    "6.12": ["linux-image-6.12-amd64", "linux-image-generic-hwe-24.04",
             "linux-image-generic-hwe-22.04", "linux-image-amd64", "linux-image-generic"],
}
# name: (QEMU device, kernel module)
GPUS = {
    "virtio": ("virtio-gpu-pci", "virtio_gpu"),
    "virtio2": ("virtio-gpu-pci,max_outputs=2", "virtio_gpu"),
    "bochs": ("bochs-display", "bochs"),
    "cirrus": ("cirrus-vga", "cirrus"),  # offers RGB565 and RGB888
    "none": (None, None),  # modprobe vfb vfb_enable=1 gives a plain fbdev
}
RENAMED_MODULES = {"cirrus": "cirrus_qemu"}
UNPACKERS = {".xz": "xz", ".zst": "zstd", ".gz": "gzip"}
TABLET, KEYBOARD, MOUSE = "virtio-tablet-pci", "virtio-keyboard-pci", "virtio-mouse-pci"

# Whatever takes its place must likewise print the marker, then run commands from the console.
SHELL = "stty -echo; echo '@@0@@'; exec /usr/bin/setsid -c /usr/bin/dash +m"
INIT = """#!/busybox sh
/busybox mkdir -p /bb /proc /sys /dev /tmp /run /etc /root /var
/busybox --install -s /bb
export PATH=/bb
mount -t proc proc /proc; mount -t sysfs sys /sys; mount -t devtmpfs dev /dev
mkdir /dev/shm; chmod 755 /; chmod 1777 /tmp /dev/shm; ln -s /proc/self/fd /dev/fd
for m in $(cat /order); do insmod /mods/$m; done
share() {{ mkdir -p "$2"; mount -t 9p -o trans=virtio,version=9p2000.L,msize=512000,$3 $1 "$2"; }}
{mounts}
for d in lib lib64 bin sbin; do ln -s usr/$d /$d; done
export PATH=/own:/usr/bin:/usr/sbin:/bb HOME=/root PS1= PS2=
cd {folder}
{last}
"""
GUEST_FILES = {
    "etc/passwd": "root:x:0:0::/root:/bin/sh\nnobody:x:65534:65534::/:/bin/false\n",
    "etc/group": "root:x:0:\ntty:x:5:\nvideo:x:44:\ninput:x:101:\nnogroup:x:65534:\n",
    "own/modprobe": '#!/bb/sh\nexec /usr/sbin/modprobe -d /kernel "$@"\n',
}


class Unavailable(Exception):
    """This machine lacks something that the guest needs."""


def host(*command: str | Path, cwd: str | Path | None = None) -> str:
    environment = {**os.environ, "LC_ALL": "C", "PATH": os.environ["PATH"] + ":/usr/sbin:/sbin"}
    try:
        done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    except FileNotFoundError:
        raise Unavailable(f"{command[0]} is not installed") from None
    if done.returncode != 0:
        raise Unavailable(f"{shlex.join(map(str, command))} failed: {done.stderr.strip()}")
    return done.stdout


def libraries_of(*programs: str | Path) -> list[str]:
    return sorted(set(re.findall(r"(/\S+) \(0x", host("ldd", *programs))))


def kernel_parts(package: str) -> list[str]:
    """The versioned packages that hold the image and the modules behind a package."""
    parts = re.findall(r"Depends: (linux-(?:image|binary|modules)\S*-\d+\.\d+\.\d\S*)",
                       host("apt-cache", "depends", package))
    return list(dict.fromkeys(parts + [inner for part in parts for inner in kernel_parts(part)]))


def unpack_kernel(kernel: str, root: Path) -> None:
    known = host("apt-cache", "pkgnames", "linux-image-").split()
    package = next((name for name in KERNELS[kernel] if name in known), None)
    if not package:
        raise Unavailable(f"apt knows none of {', '.join(KERNELS[kernel])}: run apt-get update")
    with tempfile.TemporaryDirectory(dir=CACHE) as scratch:
        tree = Path(scratch) / "tree"
        host("apt-get", "download", *kernel_parts(package), cwd=scratch)
        for deb in Path(scratch).glob("*.deb"):
            host("dpkg-deb", "-x", deb, tree)
        # Releases differ in which of the two their packages fill and their kmod reads.
        for link, target in (("lib", "usr/lib"), ("usr/lib/modules", "../../lib/modules")):
            if not (tree / link).exists():
                (tree / link).parent.mkdir(parents=True, exist_ok=True)
                (tree / link).symlink_to(target)
        host("depmod", "-b", tree, next((tree / "lib/modules").iterdir()).name)
        tree.rename(root)


def kernel_tree(kernel: str) -> tuple[Path, str]:
    """Unpack a kernel into the cache, installing nothing. Returns its folder and its version."""
    root = CACHE / kernel
    CACHE.mkdir(parents=True, exist_ok=True)
    with open(CACHE / f"{kernel}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not root.exists():
            unpack_kernel(kernel, root)
    return root, next((root / "lib/modules").iterdir()).name


def module_files(kernel: str, module: str) -> list[str]:
    root, version = kernel_tree(kernel)
    try:
        listing = host("modprobe", "-d", root, "-S", version, "--show-depends", module)
    except Unavailable:
        if module not in RENAMED_MODULES:
            raise
        return module_files(kernel, RENAMED_MODULES[module])
    return re.findall(r"^insmod (\S+)", listing, re.M)


def add_modules(tree: Path, kernel: str, modules: Iterable[str]) -> None:
    (tree / "mods").mkdir()
    order = []
    for path in dict.fromkeys(file for name in modules for file in module_files(kernel, name)):
        copy = Path(shutil.copy(path, tree / "mods"))
        if copy.suffix in UNPACKERS:  # busybox's insmod may not know the format
            host(UNPACKERS[copy.suffix], "-d", copy)
            copy = copy.with_suffix("")
        order.append(copy.name)
    (tree / "order").write_text("\n".join(order))


def make_initrd(tree: Path, kernel: str, modules: Iterable[str], init: str) -> Path:
    for name, text in {**GUEST_FILES, "init": init}.items():
        (tree / name).parent.mkdir(parents=True, exist_ok=True)
        (tree / name).write_text(text)
        (tree / name).chmod(0o755 if text.startswith("#!") else 0o644)
    add_modules(tree, kernel, modules)
    shutil.copy("/bin/busybox", tree / "busybox")
    host("sh", "-c", "find . | cpio --quiet -o -H newc -R 0:0 >../initrd.cpio", cwd=tree)
    return tree.parent / "initrd.cpio"


def check_host() -> None:
    if platform.machine() != "x86_64":
        raise Unavailable("the guest runs the host's programs, so the host must be x86-64")
    for tool in ("qemu-system-x86_64", "cpio", "/bin/busybox"):
        if not shutil.which(tool):
            raise Unavailable(f"{tool} is missing: install qemu-system-x86 busybox-static cpio")
    if subprocess.run(["ldd", "/bin/busybox"], capture_output=True).returncode == 0:
        raise Unavailable("/bin/busybox is not static: install busybox-static")


def under_load(seconds: float) -> int:
    """Stretch a time limit that suits an idle host by the number of processes that share a core."""
    return round(seconds * max(1, os.getloadavg()[0] / len(os.sched_getaffinity(0))))


def eventually(probe: Callable[[], T], what: str, timeout: float = 30) -> T:
    """Poll until the probe gives something true, and return that."""
    start = time.monotonic()
    while not (result := probe()):
        waited = time.monotonic() - start
        if waited > under_load(timeout):
            raise TimeoutError(f"waited {waited:.0f} s for {what}")
        # A probe takes processor time from the guest, so a long wait polls less often.
        time.sleep(max(0.05, waited / 10))
    return result


class Vm:
    """A booted guest with a root shell. Use it in a `with` block.

    `out` is a folder that host and guest can both write, at the same path, until the guest closes.
    `share` is the shell's first directory; `shares` are further read-only folders.
    `devices` are QEMU's. `modules` are loaded at boot, and the guest can modprobe any other.
    `userland` is the root whose /usr the guest runs.
    """

    def __init__(self, gpu: str = "virtio", share: str | Path = ".", kernel: str = "6.1",
                 cmdline: str = "", devices: Sequence[str] = (TABLET, KEYBOARD),
                 modules: Sequence[str] = (), shares: Sequence[str | Path] = (),
                 init: str = SHELL, userland: Path = Path("/")) -> None:
        check_host()
        root, self.version = kernel_tree(kernel)
        self._scratch = tempfile.TemporaryDirectory(prefix="kmsvm")
        self.work = Path(self._scratch.name)
        self.out = self.work / "out"
        self.out.mkdir()
        self.out.chmod(0o777)
        folders = [Path(folder).resolve() for folder in (share, *shares)]
        share_args, mounts = self._plan_shares(root, userland, folders)
        device, module = GPUS[gpu]
        script = INIT.format(mounts=mounts, folder=shlex.quote(str(folders[0])), last=init)
        wanted = [*BASE_MODULES, *([module] if module else []), *modules]
        args = [
            "qemu-system-x86_64", "-accel", "tcg", "-cpu", CPU, "-m", "1024", "-nodefaults",
            "-nic", "none", "-display", "none", "-no-reboot",
            "-kernel", str(next(root.glob("**/vmlinuz*"))),
            "-initrd", str(make_initrd(self.work / "initrd", kernel, wanted, script)),
            # A busy host can stall the guest for long enough to fail the kernel's timer check.
            # At random addresses, QEMU would translate a program's code anew at each start.
            "-append", "console=ttyS0 loglevel=1 panic=-1 mitigations=off no_timer_check "
                       f"cryptomgr.notests norandmaps {cmdline}",
            "-serial", f"unix:{self.work}/serial,server=on,wait=on",
            "-qmp", f"unix:{self.work}/qmp,server=on,wait=off", *share_args,
        ]
        for each in [*devices, *([f"{device},id=gpu"] if device else [])]:
            args += ["-device", each]
        self._start(args)

    def _plan_shares(self, kernel_root: Path, userland: Path,
                     folders: list[Path]) -> tuple[list[str], str]:
        """QEMU's arguments and the guest's commands for the shared folders."""
        system = {Path("/", path): userland / path
                  for path in ("usr", "etc/fonts", "etc/alternatives")}
        places = {Path("/kernel"): kernel_root}
        for place, folder in (system | {folder: folder for folder in folders}).items():
            if folder.is_dir() and not any(place.is_relative_to(other) for other in places):
                places[place] = folder
        places[self.out] = self.out
        args, mounts = [], []
        for number, (place, folder) in enumerate(places.items()):
            access, options = ("off", "rw") if folder == self.out else ("on", "ro,cache=loose")
            args += ["-virtfs", f"local,path={str(folder).replace(',', ',,')},mount_tag=s{number},"
                                f"security_model=none,readonly={access},multidevs=remap"]
            mounts.append(f"share s{number} {shlex.quote(str(place))} {options}")
        return args, "\n".join(mounts)

    def _start(self, args: list[str]) -> None:
        self._sockets: list[socket.socket] = []
        with open(self.work / "qemu.log", "w") as log:
            self.qemu = subprocess.Popen(args, stdin=subprocess.DEVNULL, stderr=log)
        try:
            self.monitor = self._connect("qmp").makefile("rw")
            self.serial = self._connect("serial")
            self.monitor.readline()
            self.qmp("qmp_capabilities")
            self.read_result(300)
        except BaseException:
            self.close()
            raise

    def _connect(self, name: str) -> socket.socket:
        sock = socket.socket(socket.AF_UNIX)
        self._sockets.append(sock)

        def connected() -> bool:
            if self.qemu.poll() is not None:
                raise RuntimeError("QEMU did not start: " + (self.work / "qemu.log").read_text())
            return sock.connect_ex(str(self.work / name)) == 0

        eventually(connected, "QEMU to start", 60)
        return sock

    def is_at_least(self, *version: int) -> bool:
        """Whether the kernel is that version or a later one."""
        return tuple(map(int, re.findall(r"\d+", self.version)[:2])) >= version

    def read_result(self, timeout: float) -> tuple[int, str]:
        """Wait for the guest to print @@STATUS@@; return the status and what came before it."""
        self.serial.settimeout(under_load(timeout))
        data = b""
        while not (end := re.search(rb"@@(\d+)@@\r?\n", data)):
            try:
                chunk = self.serial.recv(65536)
            except TimeoutError:
                raise TimeoutError(f"the guest went quiet after {data[-2000:]!r}") from None
            if not chunk:
                raise RuntimeError("the guest stopped:\n" + data.decode(errors="replace"))
            data += chunk
        return int(end[1]), data[: end.start()].decode(errors="replace").replace("\r", "")

    def run(self, command: str, timeout: float = 120) -> tuple[int, str]:
        """Run a command in the guest's one shell; return its exit status and output."""
        self.serial.sendall(f'{{ {command}\n}} </dev/null; echo "@@$?@@"\n'.encode())
        return self.read_result(timeout)

    def check(self, command: str, timeout: float = 120) -> str:
        """Run a command that must succeed; return its output."""
        status, output = self.run(command, timeout)
        assert status == 0, f"{command} gave status {status}:\n{output}"
        return output

    def qmp(self, command: str, **arguments: Any) -> Any:
        self.monitor.write(json.dumps({"execute": command, "arguments": arguments}) + "\n")
        self.monitor.flush()
        while "event" in (reply := json.loads(self.monitor.readline())):
            pass
        if "error" in reply:
            raise RuntimeError(reply["error"]["desc"])
        return reply["return"]

    def screenshot(self, head: int = 0) -> Image.Image:
        """What the emulated monitor shows, in RGB."""
        self.qmp("screendump", filename=str(self.work / "screen.ppm"), device="gpu", head=head)
        with Image.open(self.work / "screen.ppm") as picture:
            return picture.convert("RGB")

    def send(self, kind: str, **data: Any) -> None:
        """One report from QEMU's input devices, such as send("rel", axis="x", value=5)."""
        self.qmp("input-send-event", events=[{"type": kind, "data": data}])

    def tap(self, x: float, y: float) -> None:
        """Press and release the tablet at a fraction (0 to 1) of the screen."""
        self.qmp("input-send-event", events=[
            {"type": "abs", "data": {"axis": axis, "value": round(value * 32767)}}
            for axis, value in (("x", x), ("y", y))])
        for down in (True, False):
            self.send("btn", button="left", down=down)

    def key(self, name: str, down: bool) -> None:
        self.send("key", key={"type": "qcode", "data": name}, down=down)

    def press(self, *names: str) -> None:
        """Press keys together, by QEMU's names, and let go: press("ctrl", "alt", "f2")."""
        for name in names:
            self.key(name, True)
        for name in reversed(names):
            self.key(name, False)

    def close(self) -> None:
        self.qemu.kill()
        self.qemu.wait()
        for sock in self._sockets:
            sock.close()
        self._scratch.cleanup()

    def __enter__(self) -> Vm:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--gpu", choices=GPUS, default="virtio")
    parser.add_argument("--kernel", choices=KERNELS, default="6.1")
    parser.add_argument("--share", default=".", help="folder that the guest sees (default: .)")
    parser.add_argument("--shot", help="save the screen here after the command")
    parser.add_argument("command")
    options = parser.parse_args()
    try:
        with Vm(options.gpu, options.share, options.kernel) as vm:
            status, output = vm.run(options.command)
            print(output, end="")
            if options.shot:
                vm.screenshot().save(options.shot)
    except Unavailable as cause:
        sys.exit(f"kmsvm: {cause}")
    return status


if __name__ == "__main__":
    sys.exit(main())
