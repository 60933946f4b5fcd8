"""rasterctl in long pipes and in test scripts, and what it says to a newcomer's slips."""
import os
import re
import signal
import subprocess
import time
from contextlib import ExitStack

import pytest

from ctl_support import BLUE, RED, alone, assert_same, boxes, load, read_line, running
from harness import RASTERCTL, ROOT, eventually
from test_lib_activation import SLOW_START_SECONDS, outcome, service  # noqa: F401
from users import needs_root, peer_of


def test_keep_going_drops_whole_frames(daemon):
    script = """pixel 0 0; circle 1 1 40000; commit
                pixel 1 1; save; layer-use typo; color red; restore; color blue; pixel 2 2; commit
                pixel 3 3"""
    messages = daemon.ctl("run", "--keep-going", "-", input=script, status=1).stderr.splitlines()
    assert [message.split(":")[1] for message in messages] == ["1", "2"]
    assert 'no layer "typo"' in messages[1]
    assert_same(daemon.screenshot(), boxes((BLUE, 3, 3, 1, 1)))
    daemon.ctl("run", "--keep-going", "-", input="pixel 1 1")
    daemon.ctl("run", "--keep-going", "-", input="pixle; clear red", status=1)
    assert daemon.screenshot().getpixel((0, 0)) != RED


def test_keep_going_paces_failures_and_sums_them_up(daemon):
    start = time.monotonic()
    messages = daemon.ctl("run", "--keep-going", "-", input="layer-use typo; commit\n" * 30,
                          status=1).stderr.splitlines()
    assert time.monotonic() - start >= 30 / 60  # a slow machine cannot fail this
    assert messages == ['<stdin>:1:1: layer-use: there is no layer "typo"',
                        "<stdin>:30:1: 29 more frames were dropped, the last for this: "
                        'layer-use: there is no layer "typo"']


@pytest.mark.parametrize("broken", [b"\xc3", b"\xe2\x82", b"\xf0\x9f\x9a", b"\xac", b"\0"])
def test_a_broken_character_in_a_feed_is_replaced(daemon, broken):
    def shown_by(*arguments, input=None):
        daemon.ctl("clear")
        result = subprocess.run([RASTERCTL, *arguments], input=input, env=daemon.env,
                                capture_output=True, timeout=60)
        return result.returncode, result.stderr.decode().splitlines(), daemon.screenshot()

    _, _, expected = shown_by("text 9 40", "a\ufffdb\ufffd")
    text = b"a" + broken + b"b" + broken
    script = b'clear; text 9 40 "%s"; commit\n' % text * 3
    status, [warning], seen = shown_by("run", "--keep-going", "-", input=script)
    assert status == 0 and warning.startswith("<stdin>:1:") and "U+FFFD" in warning
    assert seen == expected != boxes()
    assert shown_by("run", "-", input=script)[::2] == (1, boxes())
    if broken != b"\0":
        status, [warning], seen = shown_by("text 9 40", text)
        assert status == 0 and "U+FFFD" in warning and seen == expected


def test_the_manuals_producer_redraws_after_a_restart(daemon):
    recipe = re.search(r"```bash\n(.*?)```", (ROOT / "docs/scripts.md").read_text(), re.S)[1]
    env = {**daemon.env, "PATH": f"{os.path.dirname(RASTERCTL)}:{os.environ['PATH']}"}

    def is_drawn():
        return ([layer["name"] for layer in daemon.info()["layers"]] == ["base", "clock"]
                and daemon.screenshot().getpixel((0, 0)) == (0, 0, 128))

    with subprocess.Popen(["bash", "-c", recipe], env=env, start_new_session=True) as sign:
        try:
            for _ in range(2):
                eventually(is_drawn)
                daemon.kill()
                daemon.start()
            eventually(is_drawn)
        finally:
            os.killpg(sign.pid, signal.SIGKILL)


def test_events_with_no_input_leaves_the_keys_to_others(daemon):
    with running(daemon, RASTERCTL, "events", "--no-input", "--ready") as watcher:
        assert read_line(watcher.stdout) == "ready 320 240"
        with running(daemon, RASTERCTL, "events", "--keys", "--ready") as typist:
            assert read_line(typist.stdout) == "ready 320 240"
            daemon.ctl("inject", "tap", 1, 1)
            daemon.ctl("inject", "key", "a")
            assert read_line(typist.stdout) == "key-down 0 0 a"
        daemon.kill()
        assert read_line(watcher.stdout) == "disconnected 0 0"


def test_keep_going_outlasts_the_daemon(daemon):
    frame = b"layer a 1 2 3 4; clear red; commit\n"
    daemon.kill()
    with running(daemon, RASTERCTL, "run", "--keep-going", "-") as run:
        for _ in range(2):
            run.stdin.write(frame)
            assert read_line(run.stderr).startswith("<stdin>:")
            daemon.start()
            eventually(lambda: run.stdin.write(frame)
                       and daemon.screenshot() == boxes((RED, 1, 2, 3, 4)))
            daemon.kill()
        assert run.poll() is None


@pytest.mark.parametrize("flags", [(), ("--keep-going",)])
def test_no_half_of_a_frame_is_shown_after_a_restart(daemon, flags):
    with running(daemon, RASTERCTL, "run", *flags, "-") as run:
        run.stdin.write(b"clear red; commit; pixel 0 0\n")
        eventually(lambda: daemon.screenshot().getpixel((0, 0)) == RED)
        daemon.kill()
        daemon.start()
        assert "in the middle of a frame" in read_line(run.stderr)
        if flags:
            run.stdin.write(b"pixel 1 1; commit; color blue; pixel 2 2\n")
            run.stdin.close()
        assert run.wait(30) == 1
    assert_same(daemon.screenshot(), boxes((BLUE, 2, 2, 1, 1)) if flags else boxes())


def test_reset(daemon):
    daemon.ctl("tag old; clear red; pixel 0 0; layer a; clear blue; layer b; layer-hide b")
    daemon.ctl("reset")
    assert [layer["name"] for layer in daemon.info()["layers"]] == ["base"]
    assert daemon.screenshot() == boxes() and daemon.ctl("tag-at", 0, 0).stdout == "\n"


@needs_root
def test_reset_leaves_other_users_layers(start_daemon):
    daemon = start_daemon("--socket-mode", "666")
    peer = peer_of(daemon, 1234)
    peer.layer("theirs", RED, 0, 0, 5, 5)
    daemon.ctl("reset")
    assert [layer["name"] for layer in daemon.info()["layers"]] == ["base", "theirs"]


def test_where_a_screenshot_goes(daemon, tmp_path):
    daemon.ctl("color red; fill-rect 1 2 3 4")
    daemon.ctl("screenshot", "-o", tmp_path / "a.png")
    assert_same(load(tmp_path / "a.png"), boxes((RED, 1, 2, 3, 4)))
    piped = subprocess.check_output([RASTERCTL, "screenshot", "-"], env=daemon.env, cwd=tmp_path)
    assert piped == (tmp_path / "a.png").read_bytes()
    assert "PNG" in daemon.ctl("screenshot", tmp_path / "a.JPG", status=2).stderr
    assert [file.name for file in tmp_path.iterdir()] == ["a.png"]


def test_timeout_is_an_option_of_wait_and_expect(daemon, tmp_path):
    alone("wait", "--timeout", 0.05, status=1)
    boxes((RED, 0, 0, 320, 240)).save(tmp_path / "red.png")
    with running(daemon, RASTERCTL, "expect", tmp_path / "red.png", "--timeout", 30) as expect:
        with pytest.raises(subprocess.TimeoutExpired):
            expect.wait(0.2)
        daemon.ctl("clear red")
        assert expect.wait(30) == 0


def test_tools_wait_for_a_daemon_that_is_being_started(service, tmp_path):  # noqa: F811
    """The cases share one slow start, to keep the test short."""
    boxes(size=(64, 48)).save(tmp_path / "black.png")
    (tmp_path / "a.draw").write_text("clear")
    patient = [["clear"], ["info"], ["wait"], ["wait", 60], ["wait", "--timeout", 60],
               ["run", tmp_path / "a.draw"], ["run", "--keep-going", tmp_path / "a.draw"],
               ["events", "--timeout", 0.1], ["expect", tmp_path / "black.png"],
               ["expect", tmp_path / "black.png", "--wait", 0.1],
               ["expect", tmp_path / "black.png", "--timeout", 0.1]]
    limited = [["wait", 0.1], ["wait", "--timeout", 0.1]]
    with ExitStack() as stack:
        waiting, giving_up = ([stack.enter_context(running(service, RASTERCTL, *arguments))
                               for arguments in commands] for commands in (patient, limited))
        time.sleep(SLOW_START_SECONDS)
        for process in giving_up:
            status, output = outcome(process)
            assert status == 1 and "does not answer" in output
        with service.started():
            for process in waiting:
                status, output = outcome(process)
                assert status == 0, (process.args, output)


def test_a_wait_of_no_time_finds_a_running_daemon(daemon):
    daemon.ctl("wait", 0)


@pytest.mark.parametrize("arguments, message", [
    (["render", "a.draw", "out.png"], "needs -o"),
    (["render", "a.draw", "-o", "out.jpg"], "written as PNG"),
    (["font", "24", "DejaVu Sans"], "the font comes first"),
    (['font 24 "DejaVu Sans"'], "the font comes first"),
    (["a.draw"], "rasterctl run FILE"),
    (["color", "gren"], "#rgba"),
    (["screenshot"], "FILE is missing"),
])
def test_a_slip_is_explained(arguments, message):
    assert message in alone(*arguments, status=2).stderr
