"""Motion on the real clock, and beside slow, old and absent clients. Nothing here is timed: a test
waits for what must happen, or checks that something has not."""
import json
import re
import signal
import subprocess
import time
from pathlib import Path

import pytest

from harness import RASTERCTL, RASTERD, eventually
from test_notify import systemd  # noqa: F401
from wire import RED, Peer

LINEAR = 1


def wake_ups(process):
    return sum(int(count) for status in Path(f"/proc/{process.pid}/task").glob("*/status")
               for count in re.findall(r"ctxt_switches:\s*(\d+)", status.read_text()))


def assert_falls_asleep(process):
    def is_asleep():
        before = wake_ups(process)
        time.sleep(0.3)
        return wake_ups(process) == before

    eventually(is_asleep, 5)


def assert_keeps_flipping(peer):
    flips = peer.stats()["flips"]
    eventually(lambda: peer.stats()["flips"] > flips + 5)


def state_of(peer, name):
    answers = peer.ask("info")
    at = next(i for i, answer in enumerate(answers) if getattr(answer, "name", "") == name)
    return answers[at], answers[at + 1]


@pytest.mark.parametrize("flags", [(), ("--unpaced",)])
def test_a_motion_takes_its_time_at_the_refresh_rate_and_leaves_no_wake_up(start_daemon, flags):
    daemon = start_daemon(*flags)
    start = time.monotonic()
    daemon.ctl("layer a 0 0 9 9; clear red; layer-slide a 300 0 0.4; layer-fade a 0.2 0.2; settle")
    elapsed = time.monotonic() - start
    assert elapsed >= 0.4 and daemon.stats()["flips"] <= 60 * elapsed + 4
    assert daemon.screenshot().getpixel((300, 0)) == (51, 0, 0)
    assert_falls_asleep(daemon.process)


def test_motion_follows_the_clock_and_not_the_frames(daemon):
    peer = Peer(daemon, version=2)
    peer.layer("a", RED, 0, 0, 9, 9)
    peer.send("layer_slide", 1000, LINEAR, 1_000_000, 0, "a")
    earliest = time.monotonic()
    peer.commit()
    latest = time.monotonic()
    daemon.process.send_signal(signal.SIGSTOP)
    time.sleep(0.5)
    before = time.monotonic()
    daemon.process.send_signal(signal.SIGCONT)
    peer.commit()
    x = state_of(peer, "a")[0].x
    assert 1000 * (before - latest) - 1 <= x <= 1000 * (time.monotonic() - earliest) + 1


@pytest.mark.parametrize("hide, show", [
    ("power off", "power on"), ("layer-hide a", "layer-show a"),
    ("layer-opacity a 0", "layer-opacity a 1"), ("layer-move a 0 900", "layer-move a 0 0")])
def test_what_cannot_be_seen_costs_nothing_and_keeps_time(daemon, hide, show):
    peer = Peer(daemon, version=2)
    daemon.ctl("layer a 0 0 16000 9; clear red; layer-window a 99 9; layer-marquee a 100 0")
    assert_keeps_flipping(peer)
    daemon.ctl(*hide.split())
    first = state_of(peer, "a")[1].scroll_x
    assert_falls_asleep(daemon.process)
    assert state_of(peer, "a")[1].scroll_x >= first + 29
    daemon.ctl(*show.split())
    assert_keeps_flipping(peer)


def test_a_motion_ends_while_the_display_is_off(daemon):
    daemon.ctl("power", "off")
    daemon.ctl("layer a 0 0 9 9; layer-slide a 50 0 0.2; settle; layer-fade a 0 1000")
    assert daemon.info()["layers"][1]["x"] == 50
    assert_falls_asleep(daemon.process)


def test_a_ticker_does_not_wake_its_client(daemon):
    with subprocess.Popen([RASTERCTL, "run", "-"], env=daemon.env, stdin=subprocess.PIPE,
                          text=True) as client:
        print("layer a 0 0 99 9; clear red; layer-marquee a 30 0; commit", file=client.stdin,
              flush=True)
        assert_keeps_flipping(Peer(daemon))
        assert_falls_asleep(client)
        assert_keeps_flipping(Peer(daemon))
    assert client.returncode == 0


def test_motion_goes_on_beside_a_heavy_frame_which_does_not_undo_it(start_daemon):
    daemon = start_daemon("--unpaced", "--manual-clock", size="1000x1000")
    mover, painter = Peer(daemon, version=2), Peer(daemon)
    mover.layer("a", RED, 0, 0, 1000, 1000)
    mover.send("layer_slide", 1, LINEAR, 100, 0, "a")
    mover.commit()
    painter.send("layer", "a")
    painter.send("color", 0x80ff0000)
    for _ in range(4000):
        painter.send("fill_circle", 500, 500, 490)
    painter.ask("sync")
    painter.begin("commit")
    mover.ask("sync")
    mover.ask("advance_clock", seconds=0.5)
    assert mover.screenshot().getbbox() == (50, 0, 1000, 1000)
    assert mover.stats()["frames_in_background"] == 0
    assert painter.answers()[-1].type == "shown" and mover.stats()["frames_in_background"] == 1
    assert state_of(mover, "a")[0].x == 50
    mover.ask("settle")
    assert state_of(mover, "a")[0].x == 100


def test_a_fingers_move_is_in_the_next_frame_while_the_client_is_stopped(start_daemon):
    daemon = start_daemon()
    daemon.ctl("layer a 0 0 9 900; color red; pixel 0 200; layer-window a 9 240; layer-drag a y")
    finger = Peer(daemon)
    with subprocess.Popen([RASTERCTL, "events", "--ready", "--no-keys"], env=daemon.env,
                          stdout=subprocess.PIPE, text=True) as client:
        try:
            assert client.stdout.readline().startswith("ready")
            client.send_signal(signal.SIGSTOP)
            finger.touch("down", 5, 200)
            for y in (180, 150, 149, 20):
                flips = finger.stats()["flips"]
                finger.touch("move", 5, y)
                assert finger.screenshot().getbbox() == (0, y, 1, y + 1)
                assert finger.stats()["flips"] == flips + 1
            finger.touch("cancel", 5, 20)
            client.send_signal(signal.SIGCONT)
            lines = list(iter(client.stdout.readline, "motion-end 0 180 a\n"))
            assert (lines[0], lines[-1]) == ("down 5 200\n", "scroll 0 180 a\n")
            assert "cancel 5 180\n" in lines
        finally:
            client.kill()


def test_scrolls_are_merged_for_a_client_that_does_not_read(daemon):
    stalled, driver = Peer(daemon, version=2), Peer(daemon)
    stalled.ask("subscribe", interest=1, layer="")
    daemon.ctl("layer a 0 0 9 900; layer-window a 9 9")
    daemon.ctl("run", "-", input="".join(f"layer-scroll a 0 {i % 800}; commit\n"
                                         for i in range(5001)))
    driver.ask("sync")
    scrolls = stalled.take("scroll", "lost") + stalled.take("scroll", "lost")
    assert len(scrolls) < 2500 and {event.type for event in scrolls} == {"scroll"}
    assert scrolls[-1].scroll_y == 5000 % 800


def test_a_client_of_the_first_release_gets_no_new_message(start_daemon):
    daemon = start_daemon("--unpaced", "--manual-clock")
    old = Peer(daemon)
    old.ask("subscribe", interest=1, layer="")
    daemon.ctl("layer a 0 0 9 900; layer-window a 9 9; layer-scroll a 0 99 1; settle")
    assert [answer.type for answer in old.ask("info")] == ["layer_info"] * 2
    assert {event.type for event in old.unasked} == {"output"} and old.welcome.features < 8


def test_settle_holds_up_no_request_and_ends_when_another_client_removes_the_layer(daemon):
    peer = Peer(daemon, version=2)
    peer.layer("a", RED, 0, 0, 9, 9)
    peer.send("layer_fade", 1000, LINEAR, 0, "a")
    peer.commit()
    peer.begin("settle")
    peer.begin("settle")
    serial = peer.serial
    [replaced] = peer.take("error", "done")
    assert (replaced.type, replaced.serial) == ("error", serial - 1)
    daemon.ctl("layer-remove", "a")
    end, done = peer.read(), peer.read()
    assert (end.type, end.completed, done.type, done.serial) == ("motion_end", 0, "done", serial)


def test_events_prints_the_fields_as_json(daemon):
    with subprocess.Popen([RASTERCTL, "events", "--ready", "--json"], env=daemon.env,
                          stdout=subprocess.PIPE, text=True) as client:
        client.stdout.readline()
        daemon.ctl("layer a 0 0 99 9; layer-window a 9 9; layer-scroll a 7 0; layer-fade a 0 0")
        scroll, end = (json.loads(client.stdout.readline()) for _ in range(2))
        client.kill()
    assert (scroll["type"], scroll["layer"], scroll["scroll_x"]) == ("scroll", "a", 7)
    assert (end["type"], end["motion"], end["completed"]) == ("motion-end", "fade", True)


def test_only_a_virtual_display_with_the_flag_has_a_manual_clock(daemon):
    assert "--manual-clock" in Peer(daemon, version=2).refusal("advance_clock", seconds=1).reason
    result = subprocess.run([RASTERD, "--backend", "drm", "--manual-clock", "--check-config"],
                            text=True,
                            capture_output=True)
    assert result.returncode == 1 and "needs --backend virtual" in result.stderr


def test_after_a_crash_the_marquee_runs_and_finite_motions_are_at_their_ends(systemd):  # noqa: F811
    systemd.start("--manual-clock")
    daemon = systemd.daemon
    daemon.ctl("layer ticker 0 0 400 9; color red; pixel 50 0; layer-window ticker 99 9; "
               "layer-marquee ticker 10 0; layer-slide ticker 20 30 9; layer-fade ticker 0.2 9; "
               "layer list 200 0 9 900; layer-window list 9 99; layer-drag list y; "
               "layer-scroll list 0 300 9; commit; sleep 1")
    for scroll in (300, 350):
        peer = systemd.restart()
        assert daemon.info()["layers"][2]["scroll_y"] == scroll
        peer.touch("down", 205, 80)
        peer.touch("move", 205, 30)
        peer.touch("up", 205, 30)
    daemon.ctl("sleep 2")
    picture = daemon.screenshot()
    assert picture.getbbox() == (50, 30, 51, 31) and picture.getpixel((50, 30)) == (51, 0, 0)
