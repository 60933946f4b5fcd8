"""rasterctl events, inject, tag-at and calibrate."""
import json
from contextlib import contextmanager

import pytest

from ctl_support import assert_same, boxes, read_line, running
from harness import RASTERCTL

BUTTONS = 'tag "buy now"; fill-rect 0 0 50 50; tag "off"; fill-rect 50 0 50 50; tag off; pixel 0 99'


@contextmanager
def listening(daemon, *options):
    with running(daemon, RASTERCTL, "events", "--ready", *options) as events:
        assert "ready" in read_line(events.stdout)
        yield events


def rest_of(events):
    assert events.wait(30) == 0
    return events.stdout.read().decode().splitlines()


def test_tag_at(daemon):
    daemon.ctl(BUTTONS)
    assert [daemon.ctl("tag-at", *point).stdout for point in ((9, 9), (59, 9), (0, 99))] == [
        "buy now\n", "off\n", "\n"]
    assert json.loads(daemon.ctl("tag-at", 9, 9, "--json").stdout) == {
        "tag": "buy now", "layer": "base"}


def test_plain_events_fit_one_read(daemon):
    daemon.ctl(BUTTONS)
    with listening(daemon, "--count", 8) as events:
        for step in "tap 5 6", "down 200 7", "move 60 8", "cancel", "wheel 1 1 0 -2", "key Return":
            daemon.ctl("inject", *step.split())
        lines = rest_of(events)
    assert lines.pop(4).startswith("cancel ")
    assert lines == ["down 5 6 buy now", "up 5 6 buy now", "down 200 7", "move 60 8 off",
                     "wheel 0 -2 buy now", "key-down 0 0 Return", "key-up 0 0 Return"]


def test_json_events(daemon):
    tag = 'a"\\\né'
    daemon.ctl("layer panel 10 20 50 50; tag", tag, "; fill-rect 0 0 50 50")
    with listening(daemon, "--json", "--timeout", 30) as events:
        daemon.ctl("inject", "down", 15, 27, "--finger", 3)
        down = json.loads(read_line(events.stdout))
        assert down.items() >= {"type": "down", "x": 15, "y": 27, "tag": tag, "layer": "panel",
                                "layer_x": 5, "layer_y": 7, "source": "touch"}.items()
        daemon.ctl("inject", "text", '--"A')
        typed = []
        while len(typed) < 4:
            key = json.loads(read_line(events.stdout))
            typed += [key] if key["type"] == "key-down" and key["text"] else []
    assert [key["text"] for key in typed] == list('--"A')
    assert typed[3]["modifiers"] == ["shift"]


def test_a_press_that_slides_off_is_no_tap(daemon):
    daemon.ctl(BUTTONS)
    with listening(daemon, "--taps", "--count", 1) as events:
        for step in "down 5 5", "move 60 5", "up 60 5", "tap 7 8":
            daemon.ctl("inject", *step.split())
        assert rest_of(events) == ["tap 7 8 buy now"]


def inject(daemon, *steps):
    for step in steps:
        daemon.ctl("inject", *step.split())


def test_selectors_combine(daemon):
    with listening(daemon, "--taps", "--lines", "--count", 3) as events:
        inject(daemon, "text A1é", "key BackSpace", "tap 3 4", "text 2", "key Return",
               "key BackSpace", "key KP_Enter")
        assert rest_of(events) == ["tap 3 4", "line 0 0 A12", "line 0 0"]
    with listening(daemon, "--keys", "--lines", "--json", "--count", 4) as events:
        inject(daemon, "tap 3 4", "key a", "key Return")
        assert [(event["type"], event["text"]) for event in map(json.loads, rest_of(events))][::3] \
            == [("key-down", "a"), ("line", "a")]


def test_a_line_is_bounded(daemon):
    with listening(daemon, "--lines", "--count", 2) as events:
        inject(daemon, *["text " + "7" * 500] * 17, "key BackSpace", "key Return", "key a",
               "key Return")
        assert rest_of(events) == ["line 0 0 " + "7" * 8192, "line 0 0 a"]


def test_backspace_erases_a_whole_character(daemon):
    with listening(daemon, "--lines", "--count", 2) as events:
        inject(daemon, "text é€😀é€😀", *["key BackSpace"] * 3, "key Return")
        # Three characters do not fit, so only the fourth BackSpace erases one that was kept.
        inject(daemon, *["text " + "€" * 130] * 21, "text €é😀", *["key BackSpace"] * 4,
               "key Return")
        assert rest_of(events) == ["line 0 0 é€😀", "line 0 0 " + "€" * 2729]


def test_who_gets_the_keys(daemon):
    with listening(daemon, "--taps"), listening(daemon, "--no-keys", "--json") as pointer, \
            listening(daemon, "--keys") as first:
        inject(daemon, "key a", "tap 1 1")
        assert read_line(first.stdout) == "key-down 0 0 a"
        assert [json.loads(read_line(pointer.stdout))["tapped"] for _ in "12"] == [False, True]
        with listening(daemon, "--keys", "--focus") as second:
            inject(daemon, "key b")
            assert read_line(second.stdout) == "key-down 0 0 b"
    daemon.ctl("events", "--no-keys", "--lines", status=2)
    daemon.ctl("events", "--taps", "--focus", status=2)


def test_one_layer_or_all(daemon):
    daemon.ctl("layer panel 0 0 50 50; clear red")
    with listening(daemon, "--layer", "panel", "--count", 1) as one, \
            listening(daemon, "--all", "--count", 3) as everything:
        daemon.ctl("inject", "tap", 100, 100)
        daemon.ctl("inject", "tap", 10, 10)
        assert rest_of(one) == ["down 10 10"]
        assert rest_of(everything) == ["down 100 100", "up 100 100", "down 10 10"]


def test_a_timeout_fails_only_if_events_were_counted_on(daemon):
    assert daemon.ctl("events", "--timeout", 0.05).stdout == ""
    assert "only 0 of 1" in daemon.ctl("events", "--timeout", 0.05, "--count", 1, status=1).stderr


def test_events_go_on_across_a_restart(daemon):
    with listening(daemon) as events:
        daemon.kill()
        assert read_line(events.stdout) == "disconnected 0 0"
        daemon.start()
        assert read_line(events.stdout).startswith("reconnected ")
        daemon.ctl("inject", "tap", 3, 4)
        assert read_line(events.stdout) == "down 3 4"


def test_events_end_with_their_reader(daemon):
    with listening(daemon) as events:
        events.stdout.close()
        assert events.wait(30) == 0 and events.stderr.read() == b""


def calibrate(daemon, miss):
    """Touches where `miss` puts each target, and gives the status, output and messages."""
    with running(daemon, RASTERCTL, "calibrate") as tool:
        for index in range(5):
            x, y = map(int, read_line(tool.stderr).split()[-2:])
            assert daemon.screenshot().getpixel((x, y)) == (255, 48, 48)
            daemon.ctl("inject", "tap", *miss(index, x, y))
        return tool.wait(30), tool.stdout.read().decode(), tool.stderr.read().decode()


def test_calibration_undoes_a_mirrored_and_shrunken_touch_screen(daemon):
    status, line, _ = calibrate(daemon, lambda _, x, y: (319 - x, y // 2 + 60))
    assert status == 0 and line.startswith("calibration = ")
    assert [float(word) for word in line.split()[2:]] == pytest.approx(
        [-1, 0, 1, 0, 2, -120 / 239], abs=0.015)
    assert_same(daemon.screenshot(), boxes())


@pytest.mark.parametrize("miss, message", [
    (lambda index, x, y: (x + 60 * (index == 0), y), "do not agree"),
    (lambda index, x, y: (x, 100), "on one line"),
])
def test_a_bad_calibration_is_rejected(daemon, miss, message):
    status, line, messages = calibrate(daemon, miss)
    assert (status, line) == (1, "") and message in messages


def test_calibration_gives_up(daemon):
    assert "no touch came" in daemon.ctl("calibrate", "--timeout", 0.05, status=1).stderr


def test_the_touch_that_ends_power_sleep_is_swallowed(daemon):
    daemon.ctl(BUTTONS)
    with listening(daemon, "--count", 2) as events:
        daemon.ctl("power", "sleep")
        assert not daemon.info()["powered"]
        inject(daemon, "down 5 5", "move 6 6", "up 6 6")
        assert daemon.info()["powered"]
        inject(daemon, "tap 7 8")
        assert rest_of(events) == ["down 7 8 buy now", "up 7 8 buy now"]


@pytest.mark.parametrize("command", ["inject key a", "inject wheel 1 1 0 1", "power on"])
def test_what_else_ends_power_sleep(daemon, command):
    daemon.ctl("power", "sleep")
    daemon.ctl("clear red")
    assert not daemon.info()["powered"]
    daemon.ctl(*command.split())
    assert daemon.info()["powered"]


@pytest.mark.parametrize("before", ["on", "sleep"])
def test_power_off_stays_dark_and_delivers_touches(daemon, before):
    daemon.ctl(BUTTONS)
    with listening(daemon, "--taps", "--count", 1) as events:
        daemon.ctl("power", before)
        daemon.ctl("power", "off")
        inject(daemon, "tap 7 8")
        assert rest_of(events) == ["tap 7 8 buy now"]
    assert not daemon.info()["powered"]


@pytest.mark.parametrize("row_follows", [True, False])
def test_a_press_that_drags_its_row_is_no_tap(daemon, row_follows):
    def draw_row(y):
        daemon.ctl("clear; tag row; fill-rect",
                   *((0, y - 15, 320, 30) if row_follows else (0, 0, 320, 240)))

    draw_row(200)
    with listening(daemon, "--json", "--count", 5) as events, \
            listening(daemon, "--taps", "--all", "--count", 1) as taps:
        inject(daemon, "down 100 200")
        for x, y in (130, 160), (100, 20), (100, 120):
            inject(daemon, f"move {x} {y}")
            draw_row(y)
        inject(daemon, "up 100 120", "tap 7 120")
        press = list(map(json.loads, rest_of(events)))
        assert [event["distance"] for event in press] == [0, 50, 180, 180, 180]
        assert (press[-1]["tag"], press[-1]["tapped"]) == ("row", not row_follows)
        assert rest_of(taps) == ["tap 7 120 row" if row_follows else "tap 100 120 row"]
