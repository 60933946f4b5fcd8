"""Guests that run this build. RASTERD_BUILD names the build directory (default: build)."""
from __future__ import annotations

import itertools
import os
import shlex
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pytest

from kmsvm import (KEYBOARD, MOUSE, SHELL, TABLET, Unavailable, Vm, eventually, libraries_of,
                   under_load)

CHECKOUT = Path(__file__).resolve().parents[2]
BUILD = (CHECKOUT / os.environ.get("RASTERD_BUILD", "build")).resolve()
PROGRAMS = [BUILD / "src/server/rasterd", BUILD / "clients/rasterctl/rasterctl"]
SOCKET = "/tmp/rasterd.sock"
# The guest has no fontconfig cache, so the first text would scan every font that the host has.
# That takes minutes in an emulator on a busy host.
ONE_FONT = ("mkdir /fonts; cp /usr/share/fonts/truetype/dejavu/DejaVuSans.ttf /fonts\n"
            "mount --bind /fonts /usr/share/fonts\n")


def shell_with_libraries_in_memory() -> str:
    """A program starts twice as fast if its libraries need not be opened on a shared folder."""
    return (f"mkdir /libraries; cp {shlex.join(libraries_of(*PROGRAMS))} /libraries\n"
            f"export LD_LIBRARY_PATH=/libraries\n{SHELL}")


class Process:
    """A command in the guest's background. Its output, of both kinds, is in log()."""

    numbers = itertools.count()

    def __init__(self, vm: Vm, command: str) -> None:
        self.vm = vm
        self.file = vm.out / f"process{next(self.numbers)}.log"
        self.file.touch()
        self.status: int | None = None
        self.pid = int(vm.check(f"{command} >>{self.file} 2>&1 & echo $!").split()[-1])

    def log(self) -> str:
        return self.file.read_text(errors="replace")

    def wait_for_log(self, text: str, timeout: float = 30) -> None:
        eventually(lambda: text in self.log(), f"{text!r} in the log", timeout)

    def wake_ups(self, seconds: int) -> int:
        """Count the context switches of all its threads over that long."""
        # A thread may exit before its file is read, which awk would not forgive.
        count = (f"cat /proc/{self.pid}/task/*/status 2>/dev/null | "
                 "awk '/ctxt_switches/ {n += $2} END {print n}'")
        before, after = map(int, self.vm.check(f"{count}; sleep {seconds}; {count}").split())
        assert before > 0
        return after - before

    def wait(self) -> int:
        if self.status is None:
            self.status = self.vm.run(f"wait {self.pid}")[0]
        return self.status

    def stop(self, signal: str = "TERM") -> int:
        """Send the signal and return the exit status."""
        if self.status is None:
            self.vm.run(f"kill -{signal} {self.pid}")
        return self.wait()

    def __enter__(self) -> Process:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        print(self.log())  # pytest shows it if the test failed


class Guest(Vm):
    """A guest in the checkout's directory, with rasterd and rasterctl on its PATH."""

    def __init__(self, gpu: str, kernel: str, shares: tuple[Path, ...] = (), init: str = "",
                 **more: Any) -> None:
        super().__init__(gpu, CHECKOUT, kernel, shares=(BUILD, *shares),
                         init=ONE_FONT + (init or shell_with_libraries_in_memory()), **more)
        self.processes: list[Process] = []

    def install(self, name: str) -> None:
        """Put the build's program of that name on the PATH. The build directory also holds an
        earlier release, for the end-to-end tests, so only its own folders are searched."""
        [path] = [path for folder in ("src", "clients", "tests")
                  for path in (BUILD / folder).rglob(name)
                  if path.is_file() and os.access(path, os.X_OK)]
        self.check(f"mkdir -p /own; ln -sf {shlex.quote(str(path))} /own/")

    def spawn(self, command: str) -> Process:
        self.processes.append(Process(self, command))
        return self.processes[-1]

    def start_reader(self, path: str) -> Process:
        """Copy what a device gives to the log of a process. The device is open on return."""
        reader = self.spawn(f"/bb/cat {path}")
        self.check(f"until /bb/ls -l /proc/{reader.pid}/fd | /bb/grep -q {path}; do :; done")
        return reader

    def daemon(self, flags: str = "", prefix: str = "", wait: bool = True) -> Process:
        """Start rasterd, after a prefix such as setpriv's, and wait until it answers."""
        process = self.spawn(f"{prefix} rasterd {flags}")
        if wait:
            status, output = self.run(f"rasterctl wait {under_load(30)}")
            assert status == 0, output + process.log()
        return process

    def ctl(self, *args: object) -> str:
        """Run rasterctl, which must succeed, and return its output."""
        return self.check(shlex.join(["rasterctl", *map(str, args)]))

    def stop_all(self) -> None:
        while self.processes:
            self.processes.pop().__exit__()


class Guests:
    """Keeps the latest guest running, since a boot takes far longer than a test."""

    def __init__(self) -> None:
        self.guest: Guest | None = None
        self.recipe: object = None

    def boot(self, gpu: str = "virtio", kernel: str = "6.1", fresh: bool = False,
             **more: Any) -> Guest:
        alive = self.guest and self.guest.qemu.poll() is None
        if self.guest and alive and not fresh and self.recipe == (gpu, kernel, more):
            return self.guest
        assert BUILD.is_dir(), f"{BUILD} is missing: build there, or set RASTERD_BUILD"
        self.close()
        try:
            self.guest = Guest(gpu, kernel, **more)
        except Unavailable as cause:
            give_up = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
            give_up(f"no guest with kernel {kernel}: {cause}")
        self.recipe = None if fresh else (gpu, kernel, more)
        self.guest.check(f"export RASTERD_SOCKET={SOCKET}")
        for name in ("rasterd", "rasterctl"):
            self.guest.install(name)
        return self.guest

    def tidy(self) -> None:
        try:
            if self.guest:
                self.guest.stop_all()
        except (OSError, RuntimeError):
            self.close()  # its shell is stuck or gone, and must not fail the next test too
            raise

    def close(self) -> None:
        if self.guest:
            self.guest.close()
        self.guest = None


@pytest.fixture(scope="session")
def guests() -> Iterator[Guests]:
    pool = Guests()
    yield pool
    pool.close()


@pytest.fixture
def boot(guests: Guests) -> Iterator[Callable[..., Guest]]:
    """boot(gpu, kernel, ...) gives a guest; what a test spawned there is stopped afterwards.

    Tests in a row that ask for the same guest share it. One with fresh=True is never shared.
    """
    yield guests.boot
    guests.tidy()


@pytest.fixture
def vm(boot: Callable[..., Guest]) -> Guest:
    """The guest that the input tests share."""
    guest = boot("virtio", "6.1", devices=(TABLET, KEYBOARD, MOUSE))
    guest.install("gadget")
    return guest
