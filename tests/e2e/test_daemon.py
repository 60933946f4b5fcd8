"""Starting and stopping: flags, the socket file, the config file and the splash script."""
import os
import re
import signal
import stat
import subprocess

import pytest

from harness import RASTERD, ROOT, eventually
from wire import BLUE, GREEN, HELLO, RED, Peer, argb, encode


def rasterd(*flags, status, **options):
    """Never on a real display: a later --backend in `flags` is one that must be refused."""
    result = subprocess.run([RASTERD, "--backend", "virtual", *flags], capture_output=True,
                            text=True, errors="replace", timeout=60, **options)
    assert result.returncode == status, result.stderr
    return result.stdout + result.stderr


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_ends_it_cleanly(daemon, number):
    peer = Peer(daemon)
    peer.layer("a", RED, 0, 0, 9, 9)
    peer.fill(RED, 0, 0, 5, 5)
    daemon.process.send_signal(number)
    assert daemon.process.wait(timeout=30) == 0
    assert not daemon.socket.exists()
    assert peer.read() is None


def test_a_stale_socket_is_reclaimed(daemon):
    daemon.kill()
    assert daemon.socket.exists()
    daemon.start()
    Peer(daemon).commit()
    assert stat.S_IMODE(daemon.socket.stat().st_mode) == 0o660


def test_a_live_socket_is_never_taken(daemon):
    daemon.process.send_signal(signal.SIGSTOP)
    message = rasterd("--socket", daemon.socket, status=1)
    daemon.process.send_signal(signal.SIGCONT)
    assert f"another daemon is listening on {daemon.socket}" in message
    Peer(daemon).commit()


def test_a_file_in_the_sockets_place_is_left_alone(daemon):
    notes = daemon.folder / "notes"
    notes.write_text("keep")
    assert "not a socket" in rasterd("--socket", notes, status=1)
    assert notes.read_text() == "keep"


def test_a_private_daemon_ends_with_its_parent(daemon):
    ours, theirs = os.pipe()
    os.close(theirs)
    rasterd("--socket", daemon.folder / "private", "--exit-with-fd", str(ours), pass_fds=[ours],
            status=0)
    assert not (daemon.folder / "private").exists()


@pytest.mark.parametrize("flags, words", [
    (["--rotat", "90"], "did you mean 'rotate'"), (["--rotate", "45"], "0, 90, 180, 270"),
    (["--size", "16385x10"], "16384"), (["--size"], "expected WxH"), (["stray"], "not a flag"),
    (["--format=yuv"], "rgb565"), (["--mode", "800x600@"], "1920x1080@59.94"),
    (["--threads", "-1"], "0 to 16"), (["--client-memory", "256"], "M or G"),
    (["--control-group", "no-such"], "no group 'no-such'"), (["--backend", "x11"], "fbdev"),
    (["--calibration", "1,0 0 0 0 1 0"], "decimal points"),
    (["--calibration", "1 0 0 0 1 0 0 0 1"], "six numbers"),
    (["--calibration", "1 0 0 0 1 0 for "], "'for' and a device"),
    (["--calibration", "1 0 0 0 1 0 for 'Panel'"], "without quotes"),
    (["--calibration", "1 1 0 1 1 0 for Panel"], "on one line"),
    (["--calibration", "1 0 0 0 1 0 for Panel"] * 33, "more than 32"),
    (["--touch-filter", "resistive"], "auto, on or off"), (["--touch-max-jump", "101"], "0 to 100"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_bad_usage_names_the_cause(flags, words):
    assert words in rasterd("--check-config", *flags, status=2)


def test_the_simd_tier_can_be_forced(start_daemon):
    assert Peer(start_daemon(env={"RASTERD_SIMD": "none"})).welcome.simd == "none"
    daemon = start_daemon()
    assert "RASTERD_SIMD: 'mmx'" in rasterd(env={**daemon.env, "RASTERD_SIMD": "mmx"}, status=1)


CLEAN = "rotate = 90\nformat = rgb565\nthreads = 3\n"


@pytest.mark.parametrize("text", [
    CLEAN, "\ufeff" + CLEAN, CLEAN.replace("\n", "\r\n"), CLEAN.replace("\n", "\r"), CLEAN.strip(),
    "[display]\n  Rotate=90 # turned\n\tformat: \"rgb565\" ; small\n  THREADS = 3\n",
    CLEAN.replace(" ", "\u00a0"), "#" * 5000 + "\nrotate = 180\n" + CLEAN,
], ids=["clean", "bom", "crlf", "cr", "no last newline", "loose", "no-break spaces",
        "later lines win"])
def test_config_files_as_people_write_them(start_daemon, tmp_path, text):
    (tmp_path / "conf").write_bytes(text.encode())
    peer = Peer(start_daemon("--config", tmp_path / "conf"))
    assert (peer.output.width, peer.output.format, peer.stats()["threads"]) == (240, "rgb565", 3)


def test_flags_overrule_the_file(start_daemon, tmp_path):
    (tmp_path / "conf").write_text(CLEAN)
    daemon = start_daemon("--rotate", "180", "--config", tmp_path / "conf")
    assert Peer(daemon).output.rotation == 180


@pytest.mark.parametrize("data, words", [
    (b"# one\n\nrotate = 45\n", "conf:3: rotate: expected 0, 90"),
    (b"dither = yes\nblank_afer = 5\n",
     "conf:2: blank_afer: no such setting; did you mean 'blank-after'"),
    (b"rotate 90\nthreads = x\n", "conf:1: expected 'name = value'"),
    (b"threads = x\nrotate 90\n", "conf:1: threads"),
    (b"\nsplash = " + b"x" * 5000, "conf:2: the line is too long"),
    (CLEAN.encode("utf-16"), "conf:1: a zero byte; if the file is UTF-16"),
    (b"\nkeyboard-layout = klingon\n", "conf:2: keyboard-layout"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_config_errors_give_the_line(tmp_path, data, words):
    (tmp_path / "conf").write_bytes(data)
    assert words in rasterd("--check-config", "--config", tmp_path / "conf", status=1)


def test_the_shipped_config_and_the_manual_have_every_setting(tmp_path):
    settings = re.findall(r"^  --(\S+)", rasterd("--help", status=0).split("Starting:")[0], re.M)
    shipped = re.findall(r"^#?(\S+) = (.*)", (ROOT / "systemd/rasterd.conf").read_text(), re.M)
    assert len(settings) > 30 and sorted(settings) == sorted({name for name, _ in shipped})
    manual = (ROOT / "docs/man/rasterd.1.scd").read_text()
    assert [name for name in settings if f"*--{name}*" not in manual] == []
    here = {"splash": ROOT / "LICENSE", "socket-group": "root", "control-group": "root"}
    for rival in ("connector", "output"):  # these two do not go together
        (tmp_path / "conf").write_text("".join(f"{name} = {here.get(name, value)}\n"
                                               for name, value in shipped if name != rival))
        assert "ok" in rasterd("--check-config", "--config", tmp_path / "conf", status=0)


def test_the_splash_comes_first_and_ends_at_the_first_frame(start_daemon, tmp_path):
    (tmp_path / "splash.draw").write_text("sleep 0.3\n" + "clear lime\ncommit\n" * 10_000)
    peer = Peer(start_daemon("--splash", tmp_path / "splash.draw"))
    assert set(peer.colors()) == {GREEN}
    peer.fill(BLUE, 0, 0, 320, 240)
    peer.commit()
    eventually(lambda: peer.stats()["clients"] == 1)
    assert set(peer.colors()) == {BLUE}


@pytest.mark.parametrize("ending, clients", [("", 1), ("commit; sleep 100", 2)])
def test_the_splashs_layers_last_until_the_first_frame(start_daemon, tmp_path, ending, clients):
    (tmp_path / "splash.draw").write_text("layer logo; clear lime\n" + ending)
    peer = Peer(start_daemon("--splash", tmp_path / "splash.draw"))
    eventually(lambda: peer.stats()["clients"] == clients)
    assert set(peer.colors()) == {GREEN}
    peer.fill(BLUE, 0, 0, 320, 240)
    peer.commit()
    assert set(peer.colors()) == {BLUE}


SLOW = encode("color", 0x01FF0000) + encode("fill_rect", 0, 0, 320, 240) * 2000


@pytest.mark.parametrize("frame", [
    encode("circle", 0, 0, -1), encode("layer_move", 0, 0, "missing"),
    encode("layer_move", 0, 0, "logo"), encode("layer_create", 0, 0, 16384, 16384, "huge"),
    SLOW + encode("dash", 0, [0.001]) + encode("stroke", 50, 4, 1, 1)
    + encode("polyline", [(0, 0), (320, 240)] * 50),
], ids=["bad value", "no layer", "the splash's layer", "no memory", "refused by a worker"])
def test_a_refused_first_frame_leaves_the_splash(start_daemon, tmp_path, frame):
    (tmp_path / "splash.draw").write_text(
        "layer logo 0 0 9 9; clear lime; commit\n" + "sleep 0.01; commit\n" * 10_000)
    peer = Peer(start_daemon("--splash", tmp_path / "splash.draw", "--client-memory", "8M"))
    peer.write(frame)
    peer.refusal()
    frames = peer.stats()["frames"]
    eventually(lambda: peer.stats()["frames"] > frames + 2)
    assert peer.colors()[GREEN] == 81


@pytest.mark.parametrize("before", [b"", SLOW], ids=["light", "heavy"])
def test_the_first_frame_replaces_a_splash_layer_of_the_same_name(start_daemon, tmp_path, before):
    (tmp_path / "splash.draw").write_text(
        "layer logo; clear lime; layer base\n" + "clear lime; commit\n" * 10_000)
    peer = Peer(start_daemon("--splash", tmp_path / "splash.draw", "--unpaced"))
    peer.write(before + encode("clear", argb(RED)))
    peer.send("layer_create", 0, 0, 20, 20, "logo")
    peer.send("layer", "logo")
    peer.fill(BLUE, 0, 0, 10, 10)
    peer.commit()
    eventually(lambda: peer.stats()["clients"] == 1)
    assert peer.colors() == {BLUE: 100, RED: 320 * 240 - 100}


def test_a_client_is_greeted_while_it_waits_for_the_splash(start_daemon, tmp_path):
    os.mkfifo(tmp_path / "splash.draw")
    daemon = start_daemon("--splash", tmp_path / "splash.draw")
    peer = Peer(daemon, greet=False)
    peer.write(HELLO + encode("stats", 1))
    assert peer.read().type == "welcome"
    (tmp_path / "splash.draw").write_text("clear lime\n")
    peer.serial = 1
    assert {stat.name: stat.value for stat in peer.answers()[:-1]}["frames"] == 1


def test_a_broken_splash_does_not_stop_the_screen(start_daemon, tmp_path):
    (tmp_path / "splash.draw").write_text("cirle 1 2 3\n")
    daemon = start_daemon("--splash", tmp_path / "splash.draw")
    Peer(daemon).commit()
    assert "splash.draw:1:1" in daemon.log()
