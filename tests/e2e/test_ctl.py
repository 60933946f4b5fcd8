"""rasterctl's command line, and the tools that ask or compare."""
import json
import subprocess

import pytest

from ctl_support import BLUE, RED, WHITE, alone, assert_same, boxes, load, running
from harness import RASTERCTL, ROOT


@pytest.mark.parametrize("arguments", [
    ["color red; fill-rect -5 -5 25 15"],
    ["color", "red", ";", "fill-rect", "-5", "-5", "25", "15"],
    ["color", "#f00;", "FILL-RECT", "-5,-5", "25,15"],
    ["color f00 # red\nfill-rect -5 -5", "25", "15"],
])
def test_commands_as_arguments(daemon, arguments):
    daemon.ctl(*arguments)
    assert_same(daemon.screenshot(), boxes((RED, 0, 0, 20, 10)))


@pytest.mark.parametrize("text", ["Hello; it's # 5", ";", "--help", '"a" \\n', "1,5", "a\nb", ""])
def test_an_argument_stays_text(daemon, text):
    daemon.ctl("color", "red", ";", "text", 5, 40, text, ";", "pixel", 0, 0)
    as_argument = daemon.screenshot()
    assert (as_argument.getbbox() == (0, 0, 1, 1)) == (text == "")
    daemon.ctl("run", "-", input=f"clear; color red; text 5 40 {json.dumps(text)}; pixel 0 0")
    assert_same(daemon.screenshot(), as_argument)


@pytest.mark.parametrize("arguments, message", [
    ([], "no command"),
    (["screnshot", "a.png"], 'did you mean "screenshot"?'),
    (["circle", 1, 2], "<command line>:1:11: circle: R is missing"),
    (["rect", 1, 2, "", 4, 5], 'W must be a whole number, not ""'),
    (["info", "--jsn"], 'did you mean "--json"?'),
    (["info", "--size", "1x1"], "--size is not an option of info"),
    (["clear", "--json"], "--json is not an option of clear"),
    (["clear; screenshot a.png"], "only by itself"),
    (["render", "a.draw"], "-o OUT.png"),
    (["render", "a.draw", "-o", "a.png", "--size", "9"], "like 800x480"),
    (["expect", "a.png", "--tolerance", "256"], "from 0 to 255"),
    (["events", "--count"], "needs a value"),
    (["inject", "tpa", 1, 2], 'did you mean "tap"?'),
    (["power"], "on|off is missing"),
    (["brightness", 101], "from 0 to 100"),
    (["help", "polygn"], 'did you mean "polygon"?'),
])
def test_bad_usage_needs_no_daemon_to_be_told(arguments, message):
    assert message in alone(*arguments, status=2).stderr


def test_bad_usage_draws_nothing(daemon):
    daemon.ctl("clear red; commit; circle 1", status=2)
    assert_same(daemon.screenshot(), boxes())


@pytest.mark.parametrize("arguments", [["clear"], ["info"], ["stats"], ["events"], ["wait", 0.1],
                                       ["run", "/dev/null"], ["calibrate"], ["tag-at", 1, 1]])
def test_no_daemon_is_a_failure_that_names_the_socket(arguments):
    assert "/nonexistent/socket" in alone(*arguments, status=1).stderr


def test_socket_option_wins_wherever_it_stands(start_daemon):
    first, second = start_daemon(), start_daemon()
    first.ctl("fill-rect", 0, 0, 2, 2, "--socket", second.socket)
    first.ctl(f"--socket={second.socket}", "pixel", 5, 5)
    assert_same(first.screenshot(), boxes())
    assert_same(second.screenshot(), boxes((WHITE, 0, 0, 2, 2), (WHITE, 5, 5, 1, 1)))


def test_help_and_version(daemon):
    assert alone("--version").stdout == f"rasterctl {daemon.info()['version']}\n"
    assert "circle CX CY R" in alone("help", "circle").stdout
    assert alone("circle", "--help").stdout == alone("help", "circle").stdout
    assert "--tolerance N" in alone("expect", "--help").stdout


def test_output_that_cannot_be_written_is_a_failure():
    with open("/dev/full", "w") as full:
        result = subprocess.run([RASTERCTL, "--help"], stdout=full, stderr=subprocess.PIPE)
    assert result.returncode == 1 and b"No space left" in result.stderr


@pytest.mark.parametrize("typed, offered", [
    ("fill-r", {"fill-rect", "fill-rule"}),
    ("color red \\\\\\; cap ''", {"butt", "round", "square"}),
    ("gradient ''", {"linear", "radial", "conic"}),
    ("--socket s inject key a ''", {"down", "up"}),
    ("expect --t", {"--tolerance", "--timeout"}),
    ("run s", {"sign.draw"}),
    ("help cal", {"calibrate"}),
])
def test_bash_completion(tmp_path, typed, offered):
    (tmp_path / "sign.draw").touch()
    program = (f'source "$0"; COMP_WORDS=("$1" {typed}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1));'
               '_rasterctl "$1"; echo "${COMPREPLY[@]}"')
    output = subprocess.check_output(
        ["bash", "-c", program, ROOT / "clients/rasterctl/rasterctl.bash", RASTERCTL], cwd=tmp_path)
    assert set(output.decode().split()) == offered


def test_wait_outlasts_a_daemon_that_is_not_there_yet(daemon):
    daemon.stop()
    with running(daemon, RASTERCTL, "wait", 30) as waiting:
        with pytest.raises(subprocess.TimeoutExpired):
            waiting.wait(0.2)
        daemon.start()
        assert waiting.wait(30) == 0


def test_info_holds_any_name(daemon):
    name = 'a "b" \\ é\n;'
    daemon.ctl("layer", name, 1, 2, 30, 40, ";", "layer-hide", name)
    info = daemon.info()
    assert (info["width"], info["height"], info["backend"]) == (320, 240, "virtual")
    layer = info["layers"][1]
    assert [layer[key] for key in ("name", "x", "y", "width", "height", "visible", "kept")] == [
        name, 1, 2, 30, 40, False, True]
    plain = daemon.ctl("info").stdout.splitlines()
    assert "width 320" in plain and plain[-1].startswith('layer a "b" \\ é\\u000a;: 30x40 at 1 2')


def test_stats_are_one_flat_object(daemon):
    before = daemon.stats()
    daemon.ctl("pixel 1 1")
    after = daemon.stats()
    assert all(type(value) is int for value in after.values())
    assert after["frames"] == before["frames"] + 1
    assert [line.split()[0] for line in daemon.ctl("stats").stdout.splitlines()] == list(after)


def test_power_and_brightness(daemon):
    for word, powered in ("off", False), ("on", True):
        daemon.ctl("power", word)
        assert daemon.info()["powered"] is powered
    daemon.ctl("brightness", 40)
    assert daemon.info()["brightness"] == 40


def test_measured_text_fits_what_is_drawn(daemon):
    def measure(*options):
        return json.loads(daemon.ctl("measure-text", "HHH HHH", "--font", "DejaVu Sans Mono",
                                     "--font-size", 40, "--json", *options).stdout)

    # Every glyph of this font advances by 1233/2048 of an em.
    assert measure()["width"] == pytest.approx(7 * 40 * 1233 / 2048, abs=1)
    assert (measure()["lines"], measure("--width", 100)["lines"]) == (1, 2)
    assert "Nonesuch" in daemon.ctl("measure-text", "x", "--font", "Nonesuch", status=1).stderr


def test_expect_says_how_many_pixels_differ_and_where(daemon, tmp_path):
    golden, diff = tmp_path / "golden.png", tmp_path / "diff.png"
    boxes((BLUE, 10, 20, 30, 40)).save(golden)
    daemon.ctl("color blue; fill-rect 10 20 30 40")
    daemon.ctl("expect", golden, "--diff", diff)
    assert not diff.exists()

    daemon.ctl("color 0300ff; pixel 15 25 12 30 20 31")
    message = daemon.ctl("expect", golden, "--tolerance", 2, "--diff", diff, status=1).stderr
    assert "3 pixels differ" in message and "by up to 3, within the box 12 25 9 7" in message
    assert "at 15 25, is #0300ff and should be #0000ff" in message
    marked = load(diff)
    assert marked.getpixel((12, 30)) == RED and (3, RED) in marked.getcolors()
    daemon.ctl("expect", golden, "--tolerance", 3)


def test_expect_refuses_what_it_cannot_compare(daemon, tmp_path):
    boxes(size=(32, 24)).save(tmp_path / "small.png")
    assert "320x240, but" in daemon.ctl("expect", tmp_path / "small.png", status=1).stderr
    assert "none.png" in daemon.ctl("expect", tmp_path / "none.png", status=1).stderr
    assert "none/a.png" in daemon.ctl("screenshot", tmp_path / "none/a.png", status=1).stderr


def test_expect_can_wait_for_the_picture(daemon, tmp_path):
    golden = tmp_path / "golden.png"
    boxes((WHITE, 0, 0, 5, 5)).convert("P").save(golden)
    assert daemon.ctl("expect", golden, "--wait", 0.1, status=1).stderr.count("\n") == 1
    with running(daemon, RASTERCTL, "sleep 0.3; fill-rect 0 0 5 5"):
        daemon.ctl("expect", golden, "--wait", 30)


def test_render_needs_no_daemon_and_does_not_sleep(tmp_path):
    script, output = tmp_path / "a.draw", tmp_path / "a.png"
    script.write_text("fill-rect 1 2 3 4\ncommit\nsleep 3600\ncolor red; pixel 9 9")
    expected = (WHITE, 1, 2, 3, 4), (RED, 9, 9, 1, 1)
    alone("render", script, "-o", output)
    assert_same(load(output), boxes(*expected, size=(1280, 720)))
    alone("render", "-", "--size", "16x12", "-o", output, input=script.read_text())
    assert_same(load(output), boxes(*expected, size=(16, 12)))


def test_a_failed_render_loses_nothing(tmp_path):
    script, output = tmp_path / "a.draw", tmp_path / "a.png"
    script.write_text("circle 1")
    output.write_text("older")
    alone("render", script, "-o", output, status=1)
    alone("render", script, "-o", script, status=2)
    assert (output.read_text(), script.read_text()) == ("older", "circle 1")
