"""Finding, losing and finding again a real daemon; and starting a private one."""
import os
import select
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, nullcontext
from pathlib import Path

import numpy
import pytest
from PIL import Image

from binding import PACKAGE, rasterd, shown
from ctl_support import running
from harness import RASTERCTL, RASTERD, eventually, is_listening

RED = (255, 0, 0)


def restart(daemon):
    daemon.kill()
    daemon.start()


def next_of(screen, *types):
    return next(event for event in screen.events(20) if event.type in types)


def noise(side, seed=0):
    return numpy.random.default_rng(seed).integers(0, 256, (side, side, 3), numpy.uint8)


def test_state_pictures_paths_glyphs_and_subscriptions_come_back(daemon):
    with rasterd.connect(daemon.socket) as screen:
        def draw():
            screen.image(0, 0, large)
            screen.image(200, 0, small)
            screen.text(20, 100, "Again 😀")
            screen.polyline(10, 200, 100, 130, 200, 200)
            screen.fill_path(path)
            for _ in range(2):
                screen.path("M210 150h40")
            return shown(screen)

        path = rasterd.Path().arc(230, 80, 20, 0, 270)
        large, small = screen.picture(noise(200)), screen.picture(noise(20))
        screen.scale(2)
        screen.gradient_linear(0, 0, 100, 0, "red", "blue")
        screen.scale(0.5)
        screen.translate(5, 5)
        screen.clip(10, 10, 250, 180)
        screen.antialias()
        screen.width(9)
        screen.cap("round")
        screen.dash(20, 15)
        screen.tag("all")
        screen.subscribe()
        before, fd = draw(), screen.fileno()

        restart(daemon)
        assert isinstance(next_of(screen, "disconnected").error, rasterd.DisconnectedError)
        assert not next_of(screen, "reconnected").restored
        assert (draw() == before).all() and screen.fileno() == fd
        screen.inject_tap(50, 50)
        assert next_of(screen, "down").tag == "all"


@pytest.mark.parametrize("notice", [
    lambda screen: None, lambda screen: screen.wait(20),
], ids=["at commit", "by waiting"])
def test_a_frame_that_spans_a_restart_is_not_shown_in_part(daemon, notice):
    with rasterd.connect(daemon.socket) as screen:
        screen.fill_rect(0, 0, 10, 10)
        screen.stats()  # sends it
        restart(daemon)
        notice(screen)
        screen.fill_rect(20, 0, 10, 10)
        with pytest.raises(rasterd.DisconnectedError):
            screen.commit()
        assert not shown(screen).any()


@pytest.mark.parametrize("begun", [False, True])
def test_the_redraw_at_reconnected_starts_afresh(daemon, begun):
    with rasterd.connect(daemon.socket) as screen:
        if begun:
            screen.fill_rect(0, 0, 10, 10)
        restart(daemon)
        assert bool(next_of(screen, "reconnected").frame) == begun
        screen.pixel(20, 0)
        assert numpy.argwhere(shown(screen)[:, :, 0]).tolist() == [[0, 20]]


def test_a_lost_connection_ends_what_is_held(daemon):
    with rasterd.connect(daemon.socket) as screen:
        screen.subscribe()
        screen.tag("ok")
        screen.fill_rect(0, 0, 20, 20)
        screen.commit()
        for finger, steps in enumerate(["down", "down up", "down cancel", "down move"]):
            for y, step in enumerate(steps.split()):
                screen.inject_touch(step, finger, 50 * y, finger)
        screen.inject_key("a")
        screen.inject_key("Shift_L", down=True)
        ids = [event.id for event in screen.events(0) if event.type == "down"]
        daemon.kill()
        events = [screen.next_event(20) for _ in range(5)]
        assert [(e.type, e.key, e.id, e.y, e.tag, e.down_tag) for e in events] == [
            ("key-up", "Shift_L", 0, 0, "", ""), ("cancel", "", ids[3], 50, "", "ok"),
            ("cancel", "", ids[0], 0, "ok", "ok"), ("unfocus", "", 0, 0, "", ""),
            ("disconnected", "", 0, 0, "", "")]


def test_the_descriptor_with_hello_is_a_memfd(daemon):
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(daemon.folder / "mock"))
        listener.listen()
        with running(daemon, RASTERCTL, "--socket", daemon.folder / "mock", "info"), \
                listener.accept()[0] as peer:
            [fd] = socket.recv_fds(peer, 100, 1)[1]
    with open(fd, "rb"):
        assert os.readlink(f"/proc/self/fd/{fd}").startswith("/memfd:")


@pytest.mark.parametrize("meanwhile", [lambda screen: None, lambda screen: screen.wait(20)])
def test_a_program_that_reads_no_events_is_told_once_and_recovers(daemon, meanwhile):
    with rasterd.connect(daemon.socket) as screen:
        restart(daemon)
        meanwhile(screen)
        screen.clear(RED)
        with pytest.raises(rasterd.DisconnectedError):
            screen.commit()
        screen.clear(RED)
        assert tuple(shown(screen)[0, 0]) == RED


def test_commits_keep_a_pace_while_the_daemon_is_away(daemon):
    with rasterd.connect(daemon.socket) as screen:
        daemon.kill()
        commits, end = 0, time.monotonic() + 0.2
        while time.monotonic() < end:
            commits += 1
            with pytest.raises(rasterd.DisconnectedError):
                screen.commit()
        assert commits <= 12


def test_the_descriptor_alone_drives_a_reconnection(daemon):
    with rasterd.connect(daemon.socket) as screen:
        def turn():
            assert select.select([screen], [], [], 20)[0]
            return [event.type for event in screen.events(0)]

        screen.subscribe(keys=False)
        assert not select.select([screen], [], [], 0.05)[0]
        daemon.kill()
        assert turn() == ["disconnected"]
        assert turn() == []
        daemon.start()
        eventually(lambda: "reconnected" in turn())
        screen.commit()
        assert not select.select([screen], [], [], 0.25)[0]


def test_events_that_came_during_a_call_make_the_descriptor_readable(daemon):
    with rasterd.connect(daemon.socket) as screen:
        screen.subscribe(keys=False)
        screen.fileno()
        screen.inject_tap(1, 1)
        screen.commit()
        assert select.select([screen], [], [], 0)[0]
        assert [event.type for event in screen.events(0)] == ["down", "up"]
        assert not select.select([screen], [], [], 0)[0]


def test_a_new_size_comes_as_an_event(daemon):
    with rasterd.connect(daemon.socket) as screen:
        daemon.command += ["--size", "100x50"]
        restart(daemon)
        event = next_of(screen, "resize")
        assert (event.width, event.height) == screen.size == (100, 50)


def test_a_client_can_start_first(daemon):
    daemon.kill()
    for wait in (0, 0.1):
        with pytest.raises(rasterd.DisconnectedError, match=f"{daemon.socket}: .*is it running"):
            rasterd.connect(daemon.socket, wait=wait)
    with pytest.raises(rasterd.InvalidError, match="too long"):
        rasterd.connect(daemon.folder / ("x" * 200), wait=float("inf"))
    starter = threading.Timer(0.2, daemon.start)
    starter.start()
    with rasterd.connect(daemon.socket, wait=20) as screen:
        starter.join()
        screen.subscribe(keys=False)
        screen.commit()
        assert screen.size == (320, 240) and screen.next_event(0) is None


def test_the_socket_is_found_by_variable_and_in_the_users_folder(daemon, monkeypatch):
    monkeypatch.setenv("RASTERD_SOCKET", str(daemon.socket))
    with rasterd.connect() as screen:
        assert screen.socket_path == str(daemon.socket)
    (daemon.folder / "rasterd").mkdir(0o700)
    (daemon.folder / "rasterd/socket").symlink_to(daemon.socket)
    monkeypatch.delenv("RASTERD_SOCKET")
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(daemon.folder))
    with rasterd.connect() as screen:
        assert screen.socket_path == str(daemon.folder / "rasterd/socket")


@contextmanager
def relay(daemon):
    """Passes on bytes and no descriptors, as ssh does."""
    def forward():
        with listener.accept()[0] as near, socket.socket(socket.AF_UNIX) as far:
            far.connect(str(daemon.socket))
            while data := (source := select.select([near, far], [], [])[0][0]).recv(50001):
                (far if source is near else near).sendall(data)

    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(daemon.folder / "relay"))
        listener.listen()
        thread = threading.Thread(target=forward, daemon=True)
        thread.start()
        yield daemon.folder / "relay"
        thread.join()


@pytest.mark.parametrize("relayed", [False, True])
def test_pixels_are_shared_where_they_can_be_and_copied_where_not(daemon, relayed):
    with relay(daemon) if relayed else nullcontext(daemon.socket) as path:
        with rasterd.connect(path) as screen:
            picture = screen.picture(noise(501))
            for seed in range(3):
                picture.update(noise(501, seed))
                screen.image(-181, -261, picture)
                assert (shown(screen) == noise(501, seed)[261:, 181:]).all()
            maps = Path(f"/proc/{daemon.process.pid}/maps").read_text()
            assert ("rasterd-picture" in maps) != relayed


def test_many_large_pictures_leave_the_program_its_descriptors(daemon):
    script = """if True:
        import os, resource, rasterd
        resource.setrlimit(resource.RLIMIT_NOFILE, (64, 64))
        with rasterd.connect() as screen:
            pictures = [screen.picture(bytes([i]) * 270_000, (300, 300)) for i in range(100)]
            files = [open(os.devnull) for _ in range(25)]
            for picture in pictures:
                screen.image(0, 0, picture)"""
    subprocess.run([sys.executable, "-c", script], env=daemon.env, cwd=PACKAGE, check=True)
    assert daemon.screenshot().getpixel((0, 0)) == (99, 99, 99)


def test_unread_events_stay_bounded(daemon):
    with rasterd.connect(daemon.socket) as screen:
        screen.subscribe(keys=False)
        for _ in range(9000):
            screen.inject_tap(5, 5)
        events = list(screen.events(0))
        assert events[0].type == "lost" and events[0].count + len(events) - 1 == 18000

        for _ in range(5000):
            last = screen.commit_nowait()
        screen.commit()
        [event] = screen.events(0)
        assert event.type == "shown" and event.frame in (last, last + 1)


def test_a_virtual_display_serves_other_programs_and_then_is_gone(daemon):
    fds = os.listdir("/proc/self/fd")
    with rasterd.virtual_display(60, 40, program=RASTERD, options=["--rotate", "90"]) as screen:
        path = daemon.env["RASTERD_SOCKET"] = screen.socket_path
        daemon.ctl("clear", "red")
        assert screen.screenshot().to_pillow() == Image.new("RGB", (40, 60), RED)
    assert not os.path.exists(path) and os.listdir("/proc/self/fd") == fds


def test_a_virtual_display_ends_with_a_killed_program():
    script = "import rasterd; s = rasterd.virtual_display(); print(s.socket_path); input()"
    with subprocess.Popen([sys.executable, "-uc", script], cwd=PACKAGE, text=True,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as program:
        path = program.stdout.readline().strip()
        assert is_listening(path)
        program.kill()
    eventually(lambda: not os.path.exists(path))


def test_a_virtual_display_that_cannot_start_says_why():
    with pytest.raises(rasterd.InvalidError, match="did not start: .*--no-such-flag"):
        rasterd.virtual_display(program=RASTERD, options=["--no-such-flag"])
    with pytest.raises(rasterd.NotFoundError, match="cannot run /no/rasterd: No such file"):
        rasterd.virtual_display(program="/no/rasterd")
