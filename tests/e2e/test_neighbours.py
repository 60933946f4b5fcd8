"""One program's greed or exit must not harm another program."""
import contextlib
import os
import re
import signal
import socket
import subprocess

import pytest

from harness import RASTERCTL, eventually
from users import needs_root, peer_of, sockets_of
from wire import BLACK, BLUE, CAUSE, GREEN, HELLO, RED, Peer, argb, encode

MIB = 1 << 20
ME = os.geteuid()
OTHER = pytest.param(1001, marks=needs_root)


def test_a_restarted_program_keeps_its_layer_when_its_predecessor_exits(daemon):
    old, new, watcher = Peer(daemon), Peer(daemon), Peer(daemon)
    old.layer("ui", RED, 0, 0, 10, 10)
    new.layer("ui", GREEN, 0, 0, 10, 10)
    old.close()
    eventually(lambda: watcher.stats()["clients"] == 2)
    new.fill(BLUE, 0, 0, 5, 10)
    new.commit()
    assert watcher.colors() == {GREEN: 50, BLUE: 50, BLACK: 320 * 240 - 100}
    new.close()
    eventually(lambda: set(watcher.colors()) == {BLACK})


def test_a_script_takes_over_a_layer_without_naming_its_box(daemon):
    old, watcher = Peer(daemon), Peer(daemon)
    old.layer("ui", RED, 0, 0, 10, 10)
    with subprocess.Popen([RASTERCTL, "run", "-"], env=daemon.env, stdin=subprocess.PIPE) as new:
        new.stdin.write(b"layer ui; clear lime; commit\n")
        new.stdin.flush()
        eventually(lambda: GREEN in watcher.colors())
        old.close()
        eventually(lambda: watcher.stats()["clients"] == 2)
        assert watcher.colors()[GREEN] == 100
    assert new.returncode == 0


def leak(daemon, user, count):
    """One process connects that often. Gives the admitted peers, and the first refusal."""
    peers, reasons = [], []
    for sock in sockets_of(daemon, user, count):
        peer = Peer(daemon, greet=False, sock=sock)
        with contextlib.suppress(BrokenPipeError):
            peer.write(HELLO)
        event = peer.read()
        peers += [peer] if event.type == "welcome" else []
        reasons += [event.reason] if event.type == "fatal" else []
    return peers, reasons[0] if reasons else None


@pytest.fixture
def shared(start_daemon):
    return start_daemon("--unpaced", "--socket-mode", "666", "--total-memory", "256M",
                        "--client-memory", "64M", size="1920x1080")


@needs_root
def test_a_process_and_a_user_get_only_a_share_of_the_connections(shared):
    first, reason = leak(shared, 1001, 256)
    assert len(first) == 192 and "this process has 192 connections" in reason
    second, reason = leak(shared, 1001, 256)
    assert len(second) == 32 and "this user has 224 connections" in reason
    third, reason = leak(shared, 1002, 256)
    assert len(third) == 32 and "limit of 256 clients" in reason
    fourth, reason = leak(shared, 1003, 2)
    assert len(fourth) == 1
    assert shared.info()["width"] == 1920
    for peer in first + second + third + fourth:
        peer.ask("sync")


def test_a_control_client_always_gets_in(shared):
    leaked, reason = leak(shared, ME, 300)
    assert len(leaked) == 256 and "limit of 256 clients" in reason
    stuck = [leak(shared, ME, 1)[0][0] for _ in range(16)]
    assert shared.info()["width"] == 1920
    *_, last = iter(stuck[0].read, None)
    assert (last.type, last.cause) == ("fatal", CAUSE.limit)
    for peer in leaked + stuck[1:]:
        peer.ask("sync")


def hoard(peer):
    """Takes memory until not even 64 bytes are left. Gives the last refusal."""
    number = 0
    for side in (2048, 512, 128, 32, 4):
        while True:
            number += 1
            peer.send("image_create", number, side, side)
            peer.begin("commit")
            last = peer.answers()[-1]
            if last.type == "error":
                break
    assert last.cause == CAUSE.limit
    return last.reason


def draw_heavy_frame(peer):
    before = peer.stats()["frames_in_background"]
    peer.write(encode("clear", argb(BLACK)) + encode("color", argb(GREEN, 128))
               + encode("fill_rect", 0, 0, 1920, 1080) * 100)
    peer.commit()
    assert peer.stats()["frames_in_background"] == before + 1


@pytest.mark.parametrize("bystander", [ME, OTHER, pytest.param(1002, marks=needs_root)])
@pytest.mark.parametrize("hog", [ME, OTHER])
def test_others_can_work_when_five_connections_take_all_they_can(shared, hog, bystander):
    hogs = [peer_of(shared, hog) for _ in range(5)]
    reasons = [hoard(peer) for peer in hogs]
    assert ("the daemon's memory limit" if hog == ME else "share for one user") in reasons[-1]
    draw_heavy_frame(peer_of(shared, bystander))
    assert shared.screenshot().getcolors() == [(1920 * 1080, GREEN)]
    stats = shared.stats()
    assert 150 * MIB < stats["memory"] <= stats["memory_limit"] == 256 * MIB


@needs_root
def test_root_can_draw_when_two_users_have_taken_their_part_of_the_reserve(shared):
    hogs = [peer_of(shared, user) for user in (1001, 1002) for _ in range(8)]
    assert "the daemon's memory limit" in [hoard(peer) for peer in hogs][-1]
    draw_heavy_frame(Peer(shared))
    assert shared.screenshot().getcolors() == [(1920 * 1080, GREEN)]


def address_space(daemon):
    with open(f"/proc/{daemon.process.pid}/status") as status:
        return int(re.search(r"VmSize:\s*(\d+)", status.read())[1]) * 1024


@pytest.mark.parametrize("kept", [False, True])
def test_tiny_layers_take_little_address_space(start_daemon, kept):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind("")
        name = "@" + systemd.getsockname()[1:].decode()
        daemon = start_daemon("--unpaced", "--threads", "1", env={"NOTIFY_SOCKET": name})
        peer = Peer(daemon)
        peer.commit()
        before = address_space(daemon)
        for number in range(512):
            peer.send("layer_create", number, 0, 1, 1, str(number))
            peer.write(encode("layer_keep", kept, str(number)) + encode("layer", str(number))
                       + encode("tag", "dot") + encode("pixel", [(0, 0)]))
            peer.commit()
        assert peer.stats()["tags"] == 512
        assert address_space(daemon) - before < 512 * 6 * os.sysconf("SC_PAGESIZE")


def test_slow_recording_ends_with_the_clients_turn(start_daemon):
    """Both clients have written before the daemon runs again, and the trace gives the order."""
    daemon = start_daemon("--unpaced", env={"RASTERD_DEBUG": "1"})
    other, slow = Peer(daemon), Peer(daemon)  # epoll may list the last one that was served first
    stops = [(0, argb(RED)), (1, argb(BLUE))]
    daemon.process.send_signal(signal.SIGSTOP)
    os.waitid(os.P_PID, daemon.process.pid, os.WSTOPPED)
    slow.write(b"".join(encode("linear_gradient", 0, 0, 9, 9, stops)
                        + encode("fill_rect", x, 0, 4, 4) for x in range(1200)))
    other.begin("sync")
    daemon.process.send_signal(signal.SIGCONT)
    other.answers()
    slow.commit()
    before, after = daemon.log().split("-> sync")
    assert before.count("-> fill-rect") > 0 and after.count("-> fill-rect") > 0
