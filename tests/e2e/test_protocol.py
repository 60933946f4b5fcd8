"""The handshake, frames, errors, and clients that misbehave."""
import fcntl
import os
import random
import re
import shutil
import signal
import socket
import struct
import subprocess
import sys

import pytest
from PIL import Image

from harness import ROOT, eventually
from wire import BLACK, BLUE, CAUSE, FEATURE, GREEN, HELLO, RED, REQUESTS, Peer, encode, messages

SCREEN = 320 * 240


@pytest.fixture
def bystander(daemon):
    """A client with a picture on the screen. Afterwards both must be unharmed."""
    peer = Peer(daemon)
    peer.fill(GREEN, 0, 0, 10, 10)
    peer.commit()
    yield peer
    peer.fill(BLUE, 20, 0, 10, 20)
    peer.commit()
    assert peer.colors() == {GREEN: 100, BLUE: 200, BLACK: SCREEN - 300}


def test_reference_page_is_current(tmp_path):
    subprocess.run([sys.executable, ROOT / "protocol/generate.py", tmp_path / "m.md"], check=True)
    assert (tmp_path / "m.md").read_text() == (ROOT / "docs/messages.md").read_text()


def carried_out(daemon, seed):
    """The opcodes of the seed's requests that the daemon neither refuses nor drops."""
    peer = Peer(daemon, version=messages.VERSION)
    done, frame = set(), set()
    while seed:
        size, opcode = struct.unpack_from("<IH", seed)
        peer.write(seed[:size])
        if opcode < REQUESTS["commit"].opcode:
            frame = set() if opcode == REQUESTS["discard"].opcode else frame | {opcode}
        else:
            [peer.serial] = struct.unpack_from("<I", seed, 8)
            ends_frame = opcode == REQUESTS["commit"].opcode
            if peer.answers()[-1].type != "error":
                done |= {opcode} | (frame if ends_frame else set())
            frame = set() if ends_frame else frame
        seed = seed[size:]
    peer.close()
    return done


def test_the_fuzzers_seeds_reach_every_request_since_the_first_version(start_daemon):
    daemon = start_daemon("--unpaced", "--manual-clock")
    reached = set()
    for seed in sorted((ROOT / "tests/fuzz/cases/wire").iterdir()):
        reached |= carried_out(daemon, seed.read_bytes())
    assert [name for name, request in REQUESTS.items()
            if request.since > 1 and request.opcode not in reached] == []


def test_a_later_client_is_told_our_version(daemon):
    peer = Peer(daemon, greet=False)
    peer.send("hello", messages.CONSTANTS["MAGIC"], 9, 0xFFFFFFFF)
    welcome, output = peer.read(), peer.read()
    assert (welcome.version, welcome.features) == (2, FEATURE.control)
    assert (output.width, output.height, output.backend) == (320, 240, "virtual")


def test_an_earlier_client_is_told_its_own_version(daemon):
    assert Peer(daemon, version=1).welcome.version == 1


@pytest.mark.parametrize("addition, missing", [
    ("", None), ('REQUESTS.append(draw(0x4F, "star", "A star.", x=COORD))', "handle_star"),
    ('REQUESTS.append(query(0x1FF, "ping", "An echo."))', "handle_ping")])
def test_a_request_with_no_handler_does_not_build(tmp_path, addition, missing):
    shutil.copytree(ROOT / "protocol", tmp_path, dirs_exist_ok=True)
    with open(tmp_path / "messages.py", "a") as description:
        description.write(addition)
    subprocess.run([sys.executable, "generate.py", "wire.h", "handlers.h", "handlers.c"],
                   cwd=tmp_path, check=True)
    # What the handlers call is left unresolved here; only their own names matter.
    result = subprocess.run(
        ["cc", "-D_GNU_SOURCE", '-DRASTERD_VERSION=""', "-I.", "-I", ROOT / "src", "-shared",
         "-fPIC", "-Wl,--no-undefined", "handlers.c", *ROOT.glob("src/server/handlers/*.c")],
        cwd=tmp_path, capture_output=True, text=True, env={**os.environ, "LC_ALL": "C"})
    undefined = set(re.findall(r"undefined reference to `(\w+)", result.stderr))
    assert "painter_shape" in undefined, result.stderr
    assert {name for name in undefined if name.startswith("handle_")} == {missing} - {None}


def test_nothing_shows_before_commit(daemon):
    painter, watcher = Peer(daemon), Peer(daemon)
    painter.fill(RED, 5, 5, 4, 3)
    painter.ask("sync")
    assert watcher.colors() == {BLACK: SCREEN}
    painter.commit()
    assert watcher.screenshot().getbbox() == (5, 5, 9, 8)


def test_messages_may_arrive_a_byte_at_a_time(daemon):
    slow, other = Peer(daemon), Peer(daemon)
    for byte in encode("fill_polygon", [(0, 0), (4, 0), (4, 4), (0, 4)]):
        slow.write(bytes([byte]))
        other.ask("sync")
    slow.commit()
    assert other.screenshot().getbbox() == (0, 0, 4, 4)


@pytest.mark.parametrize("request_name, fields, cause, words", [
    ("circle", dict(radius=32768), "limit", "radius 32768 is outside 0 to 32767"),
    ("circle", dict(radius=-1), "invalid", "radius -1"),
    ("line", dict(x1=8388608), "limit", "x1 8388608"),
    ("polygon", dict(points=[(0, -8388608)]), "limit", "points -8388608"),
    ("polygon", dict(points=bytes(8 * 1000001)), "limit", "1000001 points"),
    ("transform", dict(xx=float("nan")), "invalid", "xx is not a number"),
    ("layer_create", dict(width=16385, height=1, name="a"), "limit", "width 16385"),
    ("layer_create", dict(width=1, height=1), "invalid", "needs a name"),
    ("tag", dict(name="x" * 64), "limit", "64 bytes"),
    ("tag", dict(name=b"caf\xe9"), "invalid", "not UTF-8 at byte 4"),
    ("tag", dict(name=b"a\0b"), "invalid", "NUL"),
    ("path", dict(verbs=[0, 2], points=[(0, 0)]), "invalid", "take 4 points"),
    ("path", dict(verbs=[1], points=[(0, 0)]), "invalid", "start with a move"),
    ("path_create", dict(verbs=[0, 2], points=[(0, 0)]), "invalid", "take 4 points"),
    ("path_create", dict(verbs=[3]), "invalid", "start with a move"),
    ("fill_kept_path", dict(id=7), "not_found", "no path 7"),
    ("clip_path", dict(verbs=[0, 2], points=[(0, 0)]), "invalid", "take 4 points"),
    ("clip_keep", dict(count=1), "invalid", "only 0 clips"),
    ("shadow", dict(sigma=257), "limit", "sigma 257"),
    ("shadow", dict(dy=16385), "limit", "dy 16385"),
    ("blur", dict(sigma=float("nan")), "invalid", "sigma is not a number"),
    ("conic_gradient", dict(), "invalid", "needs a colour"),
    ("linear_gradient", dict(stops=[(1, 0), (0, 0)]), "invalid", "stop 2"),
    ("mask_create", dict(width=2, height=2, coverage=b"abc"), "invalid", "3 bytes"),
    ("masks", dict(stamps=[(1, 2 ** 31 - 1, 0)]), "limit", "2147483647"),
    ("image", dict(id=7, crop_width=1, crop_height=1), "not_found", "7"),
    ("image_share", dict(width=1, height=1, stride=4), "invalid", "no memfd"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_refused_command_spoils_its_frame_alone(bystander, request_name, fields, cause, words):
    bystander.fill(RED, 0, 0, 100, 100)
    bystander.send("mark", 41)
    bystander.send(request_name, **fields)
    bystander.send("mark", 42)
    bystander.send("circle", radius=-7)
    bystander.fill(RED, 100, 100, 100, 100)
    error = bystander.refusal()
    assert (error.cause, error.mark) == (getattr(CAUSE, cause), 41)
    assert error.opcode == REQUESTS[request_name].opcode
    assert words in error.reason


def test_discard_drops_the_frame_and_its_refusal(bystander):
    bystander.fill(RED, 0, 0, 100, 100)
    bystander.send("circle", radius=-1)
    bystander.send("discard")
    bystander.commit()


def test_requests_from_a_later_version_are_refused_politely(bystander):
    bystander.write(struct.pack("<IHHQ", 16, 0xEE, 0, 0))
    assert bystander.refusal().cause == CAUSE.unsupported
    bystander.write(struct.pack("<IHHQ", 16, 0x1EE, 0, 77))
    error = bystander.read()
    assert (error.type, error.serial, error.cause) == ("error", 77, CAUSE.unsupported)
    assert bystander.refusal("power", output=1).cause == CAUSE.not_found


@pytest.mark.parametrize("data, words", [
    (b"GET / HTTP/1.1\r\n\r\n", "hello"),
    (encode("hello", 1, 1), "hello"),
    (encode("clear"), "hello"),
    (HELLO + bytes(8), "header"),
    (HELLO + struct.pack("<IHH", 12, 0x22, 0), "header"),
    (HELLO + struct.pack("<IHH", 2 ** 31, 0x22, 0), "header"),
    (HELLO + struct.pack("<IHH8x", 16, 0x22, 0), "line: the message has 16 bytes"),
    (HELLO + struct.pack("<IHHI4x", 16, 0x25, 0, 2 ** 32 - 1), "polygon"),
    (HELLO + struct.pack("<IHH", 8, 0x1EE, 0), "serial"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_broken_framing_ends_the_connection_with_a_reason(daemon, bystander, data, words):
    peer = Peer(daemon, greet=False)
    peer.write(data)
    *_, last = iter(peer.read, None)
    assert (last.type, last.cause) == ("fatal", CAUSE.protocol)
    assert words in last.reason


def test_random_garbage(daemon, bystander):
    rng = random.Random(1)
    for _ in range(200):
        peer = Peer(daemon)
        peer.fill(RED, 0, 0, 320, 240)
        peer.write(rng.randbytes(rng.randrange(8, 2000)))
        assert peer.read().type == "fatal"
        peer.close()


def test_a_message_cut_off_at_any_byte(daemon, bystander):
    frame = encode("clear", 0xFFFF0000) + encode("commit", 1)
    for length in range(len(frame)):
        peer = Peer(daemon)
        peer.write(frame[:length])
        peer.close()
    eventually(lambda: bystander.stats()["clients"] == 1)


def test_a_client_killed_in_the_middle_of_a_frame(daemon, bystander):
    victim = Peer(daemon)
    victim.layer("doomed", RED, 0, 0, 50, 50)
    victim.send("layer", "base")
    victim.fill(RED, 0, 0, 320, 240)
    victim.ask("sync")
    holder = subprocess.Popen(["sleep", "100"], pass_fds=[victim.socket.fileno()])
    victim.close()
    assert bystander.stats()["clients"] == 2
    holder.kill()
    holder.wait()
    eventually(lambda: bystander.stats()["clients"] == 1)


@pytest.mark.parametrize("query", ["stats", "screenshot", "commit"])
def test_a_client_that_never_reads_is_no_longer_read(daemon, bystander, query):
    deaf = Peer(daemon)
    deaf.socket.setblocking(False)
    before = bystander.stats()["memory"]
    burst, stalls = encode(query, 1) * 64, 0
    for _ in range(100_000):
        try:
            deaf.socket.send(burst)
            stalls = 0
        except BlockingIOError:
            stalls += 1
        bystander.commit()
        if stalls == 200:
            break
    assert stalls == 200
    assert bystander.stats()["memory"] < before + 1_000_000


def test_a_frame_committed_just_before_leaving_is_shown(daemon):
    peer, watcher = Peer(daemon), Peer(daemon)
    peer.write(encode("clear", 0xFFFF0000) + encode("commit", 1))
    peer.close()
    eventually(lambda: watcher.colors() == {RED: SCREEN})


def test_a_client_that_has_finished_writing_gets_its_answers(start_daemon):
    peer = Peer(start_daemon(), greet=False)
    peer.write(HELLO + encode("clear") + encode("commit", 5))
    peer.socket.shutdown(socket.SHUT_WR)
    assert [event.type for event in iter(peer.read, None)] == ["welcome", "output", "shown"]


def test_commits_faster_than_the_display_are_all_applied(start_daemon):
    peer = Peer(start_daemon())
    flips = peer.stats()["flips"]
    peer.write(b"".join(encode("pixel", [(x, 0)]) + encode("commit", 1000 + x) for x in range(300)))
    shown = [peer.read()]
    while shown[-1].serial != 1299:
        shown.append(peer.read())
    assert [event.time for event in shown] == sorted(event.time for event in shown)
    assert peer.colors()[255, 255, 255] == 300
    assert peer.stats()["flips"] - flips < 150


def test_opposite_corners_copy_under_a_hundredth_of_the_screen(start_daemon):
    peer = Peer(start_daemon("--unpaced", size="1920x1080"))

    def change_corners(frames):
        for frame in range(frames):
            peer.fill((frame, 0, 255), 0, 0, 10, 10)
            peer.fill((frame, 255, 0), 1910, 1070, 10, 10)
            peer.commit()
        return peer.stats()["pixels_copied"]

    filled_both_buffers = change_corners(2)
    assert 200 <= (change_corners(100) - filled_both_buffers) / 100 < 1920 * 1080 / 100
    assert peer.colors() == {(99, 0, 255): 100, (99, 255, 0): 100, BLACK: 1920 * 1080 - 200}


def share(peer, sealed):
    fd = os.memfd_create("picture", os.MFD_ALLOW_SEALING)
    os.write(fd, struct.pack("<I", 0xFFFF0000) * 64 * 64)
    if sealed:
        fcntl.fcntl(fd, fcntl.F_ADD_SEALS, fcntl.F_SEAL_SHRINK | fcntl.F_SEAL_GROW)
    socket.send_fds(peer.socket, [encode("image_share", 1, 64, 64, 256)], [fd])
    peer.send("image", 1, 0, 0, 64, 64, 0, 0, 64, 64, 255)
    return fd


def test_a_file_that_could_shrink_is_refused(bystander):
    os.ftruncate(share(bystander, sealed=False), 0)
    assert "seal" in bystander.refusal().reason.lower()


def test_a_sealed_file_is_drawn(daemon):
    peer = Peer(daemon)
    share(peer, sealed=True)
    peer.commit()
    assert peer.colors()[RED] == 64 * 64


def test_descriptors_that_no_request_takes_do_not_pile_up(daemon, bystander):
    before = len(os.listdir(f"/proc/{daemon.process.pid}/fd"))
    peer = Peer(daemon)
    with open(os.devnull) as null:
        socket.send_fds(peer.socket, [encode("discard")], [null.fileno()] * 100)
    assert "descriptors" in peer.read().reason
    assert peer.read() is None
    eventually(lambda: len(os.listdir(f"/proc/{daemon.process.pid}/fd")) == before)


def test_a_client_cannot_leave_its_own_socket_behind(daemon, bystander):
    peer = Peer(daemon)
    peer.layer("ghost", RED, 0, 0, 50, 50)
    socket.send_fds(peer.socket, [encode("discard")], [peer.socket.fileno()])
    peer.close()
    eventually(lambda: bystander.stats()["clients"] == 1)


@pytest.mark.parametrize("before", [b"", bytes(256 * 1024)], ids=["read", "left unread"])
def test_a_descriptor_whose_close_blocks_holds_nobody_up(daemon, bystander, before):
    with socket.create_server(("127.0.0.1", 0)) as never_reads, open(os.devnull) as null:
        lingering = socket.create_connection(never_reads.getsockname())
        lingering.setblocking(False)
        with pytest.raises(BlockingIOError):
            for _ in range(1000):
                lingering.send(bytes(65536))
        lingering.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 600))
        peer = Peer(daemon)
        peer.socket.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 1 << 20)
        daemon.process.send_signal(signal.SIGSTOP)
        peer.write(before)
        socket.send_fds(peer.socket, [encode("discard")],
                        [null.fileno()] * 40 + [lingering.fileno()])
        lingering.close()
        daemon.process.send_signal(signal.SIGCONT)
        eventually(lambda: bystander.stats()["clients"] == 1)


def test_trace_keeps_a_name_on_its_line(start_daemon):
    daemon = start_daemon(env={"RASTERD_DEBUG": "1"})
    peer = Peer(daemon)
    peer.send("fill_circle", 1, 2, 3)
    peer.send("tag", 'a"\nrasterd: b')
    peer.commit()
    assert "-> fill-circle cx=1 cy=2 radius=3\n" in daemon.log()
    assert '-> tag name="a\\x22\\x0arasterd: b"\n' in daemon.log()
    assert "<- shown serial=1" in daemon.log()


@pytest.mark.parametrize("panel", ["xrgb8888 0", "rgb888 90", "bgr888 180", "xbgr8888 270"])
def test_threads_share_a_large_present(start_daemon, panel):
    name, degrees = panel.split()
    peer = Peer(start_daemon("--threads", "4", "--format", name, "--rotate", degrees,
                             size="1366x1366"))
    noise = Image.frombytes("RGB", (1100, 900), random.Random(3).randbytes(1100 * 900 * 3))
    peer.send("image_create", 1, *noise.size, messages.FORMAT.values["rgb"])
    peer.send("image_write", 1, 0, noise.tobytes())
    peer.send("layer_create", 0, 0, *noise.size, "noise")
    peer.send("layer", "noise")
    peer.send("image", 1, 0, 0, *noise.size, 0, 0, *noise.size, 255)
    for corner in [(3, 5), (201, 377), (90, 31)]:
        peer.send("layer_move", *corner, "noise")
        peer.commit()
        expected = Image.new("RGB", (1366, 1366))
        expected.paste(noise, corner)
        assert peer.screenshot().tobytes() == expected.tobytes()
