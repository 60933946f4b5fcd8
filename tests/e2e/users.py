"""Connections that belong to other processes and users than the one that runs the tests."""
import os
import socket
import subprocess
import sys

import pytest

from wire import Peer

needs_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can act as other users")

CONNECT = """import socket, sys
for fd in sys.argv[2:]: socket.socket(fileno=int(fd)).connect(sys.argv[1])"""


def sockets_of(daemon, user, count, groups=()):
    """The kernel notes the credentials of whoever calls connect, here one new process."""
    sockets = [socket.socket(socket.AF_UNIX) for _ in range(count)]
    fds = [sock.fileno() for sock in sockets]
    identity = {} if user == os.geteuid() else dict(user=user, group=user, extra_groups=groups)
    subprocess.run([sys.executable, "-S", "-c", CONNECT, daemon.socket, *map(str, fds)],
                   pass_fds=fds, cwd="/", check=True, **identity)
    return sockets


def peer_of(daemon, user, groups=()):
    return Peer(daemon, sock=sockets_of(daemon, user, 1, groups)[0])
