"""Limits, fairness and lasting. The daemon here runs under a cap on its address space, so these
tests need a build without sanitizers."""
import contextlib
import os
import re
import signal
import socket
import subprocess
from pathlib import Path

import pytest

import conversation
from harness import BUILD, RASTERD, eventually, is_listening
from wire import BLACK, BLUE, CAUSE, GREEN, HELLO, INTEREST, Peer, encode

MIB = 1 << 20
FAILING = BUILD / "tests/unit/server/failing_allocation.so"


@pytest.fixture
def capped(start_daemon):
    return start_daemon("--unpaced", "--threads", "2", wrapper=["prlimit", f"--as={1536 * MIB}"])


def assert_refused(peer, words):
    error = peer.refusal()
    assert error.cause == CAUSE.limit and words in error.reason, error
    peer.send("layer", "base")
    peer.fill(GREEN, 0, 0, 2, 2)
    peer.commit()
    assert peer.colors()[GREEN] == 4


def test_the_largest_legal_values_are_drawn(capped):
    peer = Peer(capped)
    peer.send("line", -8388607, -8388607, 8388607, 8388607)
    peer.send("fill_polygon", bytes(8 * 1_000_000))
    peer.send("circle", 300 - 32767, 0, 32767)
    peer.send("layer_create", 0, 0, 16384, 1, "wide")
    peer.commit()
    screen = peer.screenshot()
    assert screen.getpixel((200, 200)) == screen.getpixel((300, 0)) == (255, 255, 255)


@pytest.mark.parametrize("data, words", [
    (encode("pixel", [(8388608, 0)]), "8388607"),
    (encode("fill_ellipse", 0, 0, 1, 32768), "32767"),
    (encode("polyline", bytes(8 * 1_000_001)), "limit of 1000000"),
    (encode("image_create", 1, 1, 16385), "16384"),
    (encode("polyline", bytes(8 * 1_000_000)) * 9, "64 MiB"),
    (encode("image_create", 1, 16384, 16384), "256 MiB"),
    (encode("layer_create", 0, 0, 16384, 16384, "huge"), "256 MiB"),
], ids=["coordinate", "radius", "vertices", "side", "frame", "image", "layer"])
def test_a_limit_is_refused_by_name(capped, data, words):
    peer = Peer(capped)
    peer.write(data)
    assert_refused(peer, words)


def test_memory_in_all(capped):
    hoarders = [Peer(capped) for _ in range(5)]
    for peer in hoarders:
        peer.send("image_create", 1, 8192, 7680)
        peer.ask("sync")
    assert_refused(hoarders[-1], "the daemon's memory limit of 1024 MiB")
    hoarders[0].close()
    eventually(lambda: hoarders[-1].stats()["clients"] == 4)
    hoarders[-1].send("image_create", 1, 8192, 7680)
    hoarders[-1].commit()


def test_a_message_too_large_for_the_clients_memory_is_passed_over(start_daemon):
    peer = Peer(start_daemon("--client-memory", "2M"))
    peer.send("polyline", bytes(8 * 500_000))
    assert_refused(peer, "2 MiB")


def test_clients(capped):
    peers = [Peer(capped) for _ in range(256)]
    assert "limit of 256 clients" in Peer(capped, greet=False).read().reason
    peers.pop().close()
    eventually(lambda: peers[0].stats()["clients"] == 255)
    Peer(capped).commit()


def test_running_out_of_descriptors_only_delays_a_client(start_daemon):
    daemon = start_daemon(wrapper=["prlimit", "--nofile=24"])
    peers = [Peer(daemon, greet=False) for _ in range(24)]
    eventually(lambda: "cannot accept clients" in daemon.log())
    for peer in peers[:-1]:
        peer.close()
    peers[-1].write(HELLO)
    assert peers[-1].read().type == "welcome"


HOURS_OF_WORK = encode("color", 0x02FF0000) + encode("fill_rect", 0, 0, 1920, 900) * 1_000_000


@pytest.fixture
def hog(start_daemon):
    """A client whose frame is being drawn over the top of the screen, and another client."""
    daemon = start_daemon("--unpaced", size="1920x1080")
    heavy, other = Peer(daemon), Peer(daemon)
    threads = len(os.listdir(f"/proc/{daemon.process.pid}/task"))
    heavy.write(HOURS_OF_WORK)
    heavy.begin("commit")
    eventually(lambda: len(os.listdir(f"/proc/{daemon.process.pid}/task")) > threads)
    return heavy, other


def test_others_are_served_while_a_heavy_frame_runs(hog):
    _, other = hog
    other.ask("subscribe", interest=INTEREST.pointer)
    for x in range(100):
        other.fill(BLUE, x, 1000, 1, 1)
        other.commit()
        other.tap(x, 5)
    assert len(other.take("pointer")) == 200
    assert other.colors() == {BLUE: 100, BLACK: 1920 * 1080 - 100}


def test_a_heavy_frame_cannot_keep_its_pixels_for_ever(hog):
    heavy, other = hog
    other.fill(BLUE, 0, 0, 10, 10)
    other.commit()
    assert "abandoned" in heavy.answers()[-1].reason
    assert other.colors() == {BLUE: 100, BLACK: 1920 * 1080 - 100}


def test_a_heavy_frame_ends_after_its_client(hog):
    heavy, other = hog
    heavy.close()
    eventually(lambda: other.stats()["clients"] == 1)
    eventually(lambda: other.stats()["memory"] < 12 * MIB)
    assert set(other.colors()) == {BLACK}


def footprint(daemon):
    """Open descriptors, and KiB of memory that are the process's own."""
    folder = Path(f"/proc/{daemon.process.pid}")
    memory = re.findall(r"Rss(?:Anon|Shmem):\s*(\d+)", (folder / "status").read_text())
    return len(os.listdir(folder / "fd")), sum(map(int, memory))


def test_an_idle_daemon_is_small(start_daemon):
    daemon = start_daemon(size="1920x1080")
    peer = Peer(daemon)
    peer.write(conversation.encoded("exact", "smooth", "fills", "pictures"))
    peer.serial = 100
    peer.commit()
    stats = peer.stats()
    peer.close()
    pixels = (stats["layer_memory"] + stats["display_memory"]) // 1024
    eventually(lambda: footprint(daemon)[1] - pixels < 2048)


def crowd(daemon, generation):
    """A hundred clients draw a hundred frames each, and are killed in the middle of the next."""
    peers = [Peer(daemon) for _ in range(100)]
    for number, peer in enumerate(peers):
        name = f"{generation}.{number}"
        frame = encode("color", 0x80000000 + number) + encode("fill_circle", 9, 9, 8)
        peer.write(encode("layer_create", number, number, 20, 20, name) + encode("layer", name)
                   + encode("tag", name) + encode("image_create", number, 30, 30)
                   + encode("subscribe", 1000, INTEREST.pointer | INTEREST.keys)
                   + (frame + encode("commit", 1000)) * 99 + frame)
        peer.begin("commit")
    for peer in peers:
        assert peer.answers()[-1].type == "shown"
        peer.write(encode("clear", 0xFFFF0000) + encode("polygon", bytes(800))[:100])
    holder = subprocess.Popen(["sleep", "100"], pass_fds=[peer.socket.fileno() for peer in peers])
    for peer in peers:
        peer.close()
    holder.kill()
    holder.wait()


def test_a_million_frames_from_clients_that_get_killed_leave_nothing(daemon):
    watcher, footprints = Peer(daemon), []
    for generation in range(100):
        crowd(daemon, generation)
        eventually(lambda: watcher.stats()["clients"] == 1)
        footprints.append((*footprint(daemon), watcher.stats()["memory"]))
    assert watcher.stats()["frames"] == 1_000_000
    assert set(watcher.colors()) == {BLACK}
    descriptors, resident, charged = zip(*footprints)
    assert len(set(descriptors)) == len(set(charged)) == 1
    assert max(resident[50:]) <= max(resident[:50]) + 256


def test_frames_like_earlier_ones_allocate_nothing(start_daemon):
    daemon = start_daemon("--unpaced", "--threads", "1", env={"LD_PRELOAD": FAILING})
    peer = Peer(daemon)
    frame = b"".join(encode(*request) for part in ("exact", "smooth", "fills")
                     for request in conversation.PARTS[part] if request[0] != "commit")
    for number in range(100):
        if number == 5:
            daemon.process.send_signal(signal.SIGUSR2)
        peer.write(frame)
        peer.commit()
    assert "an allocation was failed" not in daemon.log()
    peer.send("image_create", 1, 9, 9)
    assert peer.refusal().cause == CAUSE.memory


def converse(path, data):
    """The types of the events that come back before the connection ends."""
    sock = socket.socket(socket.AF_UNIX)
    with contextlib.suppress(ConnectionError):
        sock.connect(str(path))
        peer = Peer(None, greet=False, sock=sock)
        peer.write(HELLO + data)
        sock.shutdown(socket.SHUT_WR)
        return {event.type for event in iter(peer.read, None)}
    return set()


def test_failing_each_allocation_in_turn_crashes_nothing(daemon):
    path, log = daemon.folder / "failing", daemon.folder / "failing.log"
    heavy = (encode("color", 0x01FF0000) + encode("fill_rect", 0, 0, 320, 240) * 1000
             + encode("polyline", bytes(400_000)) + encode("commit", 99))
    # Keys are left out: compiling a keymap is thousands of allocations inside xkbcommon.
    data = heavy + conversation.encoded(*[part for part in conversation.PARTS if part != "keys"])
    redraw = encode("clear", 0xFFFF0000) + encode("commit", 1)
    for number in range(1, 2000):
        with open(log, "w") as errors:
            process = subprocess.Popen(
                [RASTERD, "--backend", "virtual", "--size", "320x240", "--unpaced",
                 "--socket", path],
                stderr=errors, env={"FAIL_ALLOCATION": str(number),
                                    "LD_PRELOAD": FAILING})
        try:
            eventually(lambda: process.poll() is not None or "listening" in log.read_text())
            if process.poll() is not None:
                assert process.returncode == 1 and "memory" in log.read_text(), log.read_text()
                continue
            converse(path, data)
            failed = "an allocation was failed" in log.read_text()
            assert is_listening(path), f"allocation {number}: {log.read_text()}"
            if failed:
                assert "shown" in converse(path, redraw), f"allocation {number}"
        finally:
            process.terminate()
        assert process.wait(timeout=30) == 0, f"allocation {number}: {log.read_text()}"
        if not failed:
            break
    assert 30 < number < 1999
