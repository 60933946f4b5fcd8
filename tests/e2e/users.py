"""Connections that belong to other users than the one who runs the tests."""
import os
import socket
import subprocess
import sys

import pytest

from wire import Peer

needs_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can act as other users")

CONNECT = "import socket, sys; socket.socket(fileno=int(sys.argv[1])).connect(sys.argv[2])"


def peer_of(daemon, user, groups=()):
    """The kernel notes the credentials of whoever calls connect."""
    sock = socket.socket(socket.AF_UNIX)
    subprocess.run([sys.executable, "-S", "-c", CONNECT, str(sock.fileno()), daemon.socket],
                   pass_fds=[sock.fileno()], user=user, group=user, extra_groups=groups, cwd="/",
                   check=True)
    return Peer(daemon, sock=sock)
