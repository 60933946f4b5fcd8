"""Clients of a daemon that is slow to start. The test holds the socket, as systemd would."""
import os
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager

import pytest

from binding import PACKAGE, rasterd
from ctl_support import read_line, running
from harness import RASTERCTL, RASTERD

# Longer than the 5 s that a running daemon gets, even twice over.
SLOW_START_SECONDS = 11


class Service:
    def __init__(self, listener):
        self.listener = listener
        self.env = {**os.environ, "RASTERD_SOCKET": listener.getsockname(),
                    "PYTHONPATH": str(PACKAGE)}

    @contextmanager
    def started(self):
        fd = self.listener.fileno()
        with subprocess.Popen([RASTERD, "--backend", "virtual", "--size", "64x48", "--unpaced",
                               "--listen-fd", str(fd)], pass_fds=[fd]) as process:
            try:
                yield
            finally:
                process.kill()

    def python(self, script):
        return running(self, sys.executable, "-uc", "import rasterd\n" + script)


@pytest.fixture
def service():
    with tempfile.TemporaryDirectory(prefix="rasterd") as folder, \
            socket.socket(socket.AF_UNIX) as listener:
        listener.bind(folder + "/socket")
        listener.listen()
        yield Service(listener)


def outcome(process):
    output, errors = process.communicate(timeout=60)
    return process.returncode, (output + errors).decode()


RECONNECTING = """
screen = rasterd.connect()
print("connected")
input()
try:
    screen.commit()
except rasterd.DisconnectedError:
    print("lost")
"""
ALARM = """
import signal
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.alarm(6)
"""


def test_clients_wait_for_a_daemon_that_is_being_started(service):
    """The cases share one slow start, to keep the test short."""
    with ExitStack() as stack:
        def python(script):
            return stack.enter_context(service.python(script))

        with service.started():
            old = [python(RECONNECTING + then) for then in [
                "screen.pixel(0, 0); screen.commit(); print(screen.screenshot()[0, 0])",
                "print(screen.info().width)",
                ALARM + "screen.commit()",
                "screen.wait(0.1)"]]
            assert [read_line(client.stdout) for client in old] == ["connected"] * len(old)
        for client in old:
            client.stdin.write(b"\n")
        assert [read_line(client.stdout) for client in old] == ["lost"] * len(old)
        frame, query, interrupted_frame, limited_wait = old

        ctl = stack.enter_context(running(service, RASTERCTL, "fill-rect", 9, 9, 5, 5))
        connect = python("print(rasterd.connect().size)")
        interrupted_connect = python(ALARM + "rasterd.connect()")
        limited_connect = python("rasterd.connect(wait=0.1)")
        time.sleep(SLOW_START_SECONDS)

        # These end although no daemon has come.
        for client in interrupted_frame, interrupted_connect:
            assert outcome(client)[1].endswith("\nKeyboardInterrupt\n")
        for client in limited_wait, limited_connect:
            assert outcome(client)[1].endswith("does not answer\n")

        with service.started():
            assert outcome(ctl) == (0, "")
            assert outcome(connect) == (0, "(64, 48)\n")
            assert outcome(frame) == (0, "(255, 255, 255)\n")
            assert outcome(query) == (0, "64\n")
            with rasterd.connect(service.env["RASTERD_SOCKET"]) as screen:
                assert screen.screenshot()[9, 9] == (255, 255, 255)


def test_a_hung_daemon_that_made_its_own_socket_is_not_taken_to_be_starting(daemon):
    daemon.process.send_signal(signal.SIGSTOP)
    try:
        with running(daemon, RASTERCTL, "clear") as ctl:
            status, message = outcome(ctl)  # which allows less than an activation's 90 s
        assert status != 0 and "does not answer" in message
    finally:
        daemon.process.send_signal(signal.SIGCONT)
