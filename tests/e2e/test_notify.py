"""The daemon under a stand-in for systemd, which reads notifications only when a test says so. The
VM tests run it under the real one."""
import os
import socket
import sys

import pytest

from harness import eventually
from wire import BLUE, FEATURE, GREEN, RED, Peer

# Runs the daemon with the descriptors that a file lists, as systemd passes them.
LAUNCH = """import os, sys
stored = [line.split() for line in open(sys.argv[1])]
for place, (name, path) in enumerate(stored, 3):
    fd = os.open(path, os.O_RDWR)
    assert fd == place
    os.set_inheritable(fd, True)
if stored:
    os.environ.update(LISTEN_PID=str(os.getpid()), LISTEN_FDS=str(len(stored)),
                      LISTEN_FDNAMES=":".join(name for name, _ in stored))
os.execv(sys.argv[2], sys.argv[2:])"""


class Systemd:
    def __init__(self, start_daemon, folder):
        self.socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.socket.bind("")
        self.socket.setblocking(False)
        self.store, self.messages = {}, []
        self.start_daemon, self.listing = start_daemon, folder / "store"
        self.listing.touch()

    def start(self, *flags, **env):
        env["NOTIFY_SOCKET"] = "@" + self.socket.getsockname()[1:].decode()
        launcher = [sys.executable, "-S", "-c", LAUNCH, self.listing]
        self.daemon = self.start_daemon("--unpaced", *flags, env=env, wrapper=launcher)
        return Peer(self.daemon)

    def clog(self):
        with pytest.raises(BlockingIOError):
            for _ in range(100_000):
                with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as other:
                    other.sendto(b"STATUS=busy", socket.MSG_DONTWAIT, self.socket.getsockname())

    def read(self):
        while True:
            try:
                text, fds, _, _ = socket.recv_fds(self.socket, 4096, 1)
            except BlockingIOError:
                return self.store
            fields = dict(line.split("=") for line in text.decode().splitlines())
            self.messages.append(fields)
            if "FDSTORE" in fields:
                assert fields["FDNAME"] not in self.store
                [self.store[fields["FDNAME"]]] = fds
            elif "FDSTOREREMOVE" in fields:
                os.close(self.store.pop(fields["FDNAME"]))

    def restart(self):
        self.daemon.kill()
        self.listing.write_text("".join(f"{name} /proc/{os.getpid()}/fd/{fd}\n"
                                        for name, fd in self.read().items()))
        self.daemon.start()
        return Peer(self.daemon)


@pytest.fixture
def systemd(start_daemon, tmp_path):
    manager = Systemd(start_daemon, tmp_path)
    yield manager
    manager.socket.close()


def keep_panel(peer, color, width):
    peer.layer("panel", color, 0, 0, width, 10)
    peer.send("layer_keep", True, "panel")
    peer.commit()


def holds_panel(store, width):
    return [int.from_bytes(os.pread(fd, 4, 40), "little") for fd in store.values()] == [width]


def test_a_full_notification_socket_holds_nothing_up_and_loses_nothing(systemd):
    peer = systemd.start(WATCHDOG_USEC="2000")
    keep_panel(peer, RED, 1)
    eventually(lambda: holds_panel(systemd.read(), 1))
    systemd.clog()
    descriptors = len(os.listdir(f"/proc/{systemd.daemon.process.pid}/fd"))
    for width in range(2, 301):
        keep_panel(peer, GREEN, width)
    assert len(os.listdir(f"/proc/{systemd.daemon.process.pid}/fd")) <= descriptors + 2
    eventually(lambda: holds_panel(systemd.read(), 300))
    assert sum("FDSTORE" in message for message in systemd.messages) < 10
    assert {"READY": "1"} in systemd.messages and {"WATCHDOG": "1"} in systemd.messages
    assert systemd.restart().colors()[GREEN] == 3000


def test_waiting_notifications_are_sent_before_a_clean_exit(systemd):
    peer = systemd.start()
    systemd.clog()
    keep_panel(peer, GREEN, 7)
    systemd.daemon.process.terminate()
    assert peer.read() is None
    eventually(lambda: holds_panel(systemd.read(), 7))
    assert systemd.daemon.process.wait(timeout=30) == 0


def test_the_splash_runs_again_until_a_client_has_drawn(systemd, tmp_path):
    (tmp_path / "splash.draw").write_text("clear red; layer logo 0 0 10 10; clear lime\n")
    splash = {GREEN: 100, RED: 320 * 240 - 100}
    assert systemd.start("--splash", tmp_path / "splash.draw").colors() == splash
    for _ in range(2):
        peer = systemd.restart()
        assert peer.colors() == splash and not peer.welcome.features & FEATURE.restored
    peer.fill(BLUE, 0, 0, 320, 240)
    peer.commit()
    peer = systemd.restart()
    assert set(peer.colors()) == {BLUE} and peer.welcome.features & FEATURE.restored
    assert len(systemd.read()) == 1
