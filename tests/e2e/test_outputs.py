"""Several outputs on the virtual display. Scaled pictures are judged by Pillow's resampling."""
import random
import re
import subprocess
from contextlib import contextmanager

import numpy
import pytest
from PIL import Image

from binding import rasterd
from harness import RASTERCTL, RASTERD, eventually
from wire import RED, Peer


def flags(*outputs):
    return [word for output in outputs for word in ("--output", output)]


@contextmanager
def screen_with(*outputs, options=(), **more):
    with rasterd.virtual_display(program=RASTERD, options=[*flags(*outputs), *options],
                                 **more) as screen:
        yield screen


def boxes(screen):
    return {output.name: (output.x, output.y, output.width, output.height)
            for output in screen.info().outputs}


def expected_panel(whole, output):
    crop = whole.crop((output.x, output.y, output.x + output.width, output.y + output.height))
    panel = Image.new("RGB", (output.panel_width, output.panel_height))
    panel.paste(crop.resize((output.view_width, output.view_height), Image.Resampling.BILINEAR),
                (output.view_x, output.view_y))
    return numpy.asarray(panel).astype(int)


def draw_at_random(rng, screens, width, height):
    x, y, size = rng.randrange(width), rng.randrange(height), rng.choice([1, 3, 20, 150])
    color = (*(rng.randrange(256) for _ in range(3)), rng.choice([255, 128]))
    layer, smooth, opacity = rng.choice(["base", "a"]), rng.random() < 0.5, rng.choice([0.3, 1])
    name, *arguments = rng.choice([
        ("line", x, y, rng.randrange(width), rng.randrange(height)), ("circle", x, y, size),
        ("fill_rect", x, y, size, size), ("pixel", x, y), ("layer_move", "a", x - 99, y - 99),
        ("layer_opacity", "a", opacity)])
    for screen in screens:
        screen.layer_use(layer)
        screen.color(color)
        screen.antialias(smooth)
        getattr(screen, name)(*arguments)


def test_outputs_are_placed_as_given_or_to_the_right_of_the_one_before():
    with screen_with("a size=100x50", "b size=30x70 rotate=90", "c size=9x9 at=20,60",
                     "d size=64x48 area=200x100", "e") as screen:
        assert boxes(screen) == {"a": (0, 0, 100, 50), "b": (100, 0, 70, 30), "c": (20, 60, 9, 9),
                                 "d": (29, 60, 200, 100), "e": (229, 60, 1280, 720)}
        assert screen.size == (1509, 780)


@pytest.mark.parametrize("output, box, view", [
    ("size=400x400 area=1920x1080", (1920, 1080), (0, 87, 400, 225)),
    ("size=400x200 rotate=270 area=100x100", (100, 100), (0, 100, 200, 200)),
    ("size=320x180 margin=18", (320, 180), (32, 18, 256, 144)),
    ("size=320x180 margin=500", (320, 180), (159, 89, 1, 1))])
def test_an_area_is_fitted_inside_the_margin_and_centred(output, box, view):
    with screen_with(f"tv {output}") as screen:
        [tv] = screen.info().outputs
        assert (screen.size, (tv.view_x, tv.view_y, tv.view_width, tv.view_height)) == (box, view)
        screen.clear("white")
        screen.commit()
        panel = screen.screenshot(output="tv").to_pillow()
        assert panel.getbbox() == (*view[:2], view[0] + view[2], view[1] + view[3])
        assert {color for _, color in panel.getcolors()} == {(0, 0, 0), (255, 255, 255)}


@pytest.mark.parametrize("options", [("--threads", "1"), ("--skip-unchanged", "on")])
def test_after_random_frames_each_output_equals_its_crop_of_a_full_redraw(options):
    outputs = ["left size=211x160", "right size=160x203 rotate=90 format=rgb888 mode=160x203@30",
               "over size=150x90 at=133,71 rotate=180 format=xbgr8888",
               "small size=97x131 rotate=270 at=0,0 area=414x161",
               "large size=700x500 at=150,7 area=170x150 margin=9"]
    rng = random.Random(16)
    with screen_with(*outputs, options=options) as screen, \
            rasterd.virtual_display(*screen.size, program=RASTERD) as plain:
        for target in (screen, plain):
            target.layer("a", 150, 20, 200, 130)
            target.clear("teal")
        for frame in range(1, 401):
            draw_at_random(rng, (screen, plain), *screen.size)
            screen.commit()
            if frame % 40:
                continue
            plain.commit()
            whole = plain.screenshot().to_pillow()
            assert screen.screenshot().to_pillow() == whole
            for output in screen.info().outputs:
                shown = numpy.asarray(screen.screenshot(output=output.name))
                error = abs(shown - expected_panel(whole, output)).max()
                assert error <= (0 if output.width == output.view_width else 3), output.name

        # Repainting all of a scaled output changes nothing, so its damage has missed nothing.
        before = [screen.screenshot(output=name) for name in ("small", "large")]
        screen.power(False)
        screen.power(True)
        screen.commit()
        assert [screen.screenshot(output=name) for name in ("small", "large")] == before


@pytest.mark.parametrize("area", [(1, 1), (2, 300), (96, 64), (97, 65), (1400, 900), (5, 3)])
def test_noise_is_scaled_as_pillow_scales_it(area):
    picture = Image.fromarray(
        numpy.random.default_rng(1).integers(0, 256, (area[1], area[0], 3), numpy.uint8))
    with screen_with("a size=96x70 area={}x{}".format(*area)) as screen:
        screen.image(0, 0, picture)
        screen.commit()
        expected = expected_panel(picture, screen.info().outputs[0])
        assert abs(numpy.asarray(screen.screenshot(output="a")) - expected).max() <= 3


def test_the_largest_area_fits_the_smallest_panel():
    with screen_with("a size=3x1 area=16384x16") as screen:
        screen.clear("#336699")
        screen.commit()
        assert screen.screenshot(output="a").to_pillow().getcolors() == [(3, (0x33, 0x66, 0x99))]


def test_damage_on_one_output_copies_nothing_on_the_others():
    with screen_with("a size=100x100", "b size=100x100", "c size=50x50 area=100x100") as screen:
        def counts():
            for name in "abc":
                screen.screenshot(output=name)
            stats = screen.stats()
            assert stats["flips"] == sum(stats[f"{name}.flips"] for name in "abc")
            return numpy.array([[stats[f"{name}.flips"], stats[f"{name}.pixels_copied"]]
                                for name in "abc"])

        for index in range(3):
            before = counts()
            screen.fill_rect(100 * index, 0, 100, 100)
            screen.commit()
            assert [bool(row.any()) for row in counts() - before] == [i == index for i in range(3)]


def test_the_fastest_output_that_is_on_sets_the_pace():
    with screen_with("slow size=9x9 mode=9x9@1", "fast size=9x9 mode=9x9@500",
                     paced=True) as screen:
        assert [output.paces for output in screen.info().outputs] == [False, True]
        assert screen.info().refresh == 500
        for level in range(100):
            screen.clear((level, 0, 0))
            screen.commit()
        stats = screen.stats()
        assert stats["fast.flips"] >= 100 and stats["slow.flips"] <= stats["uptime_seconds"] + 2
        assert screen.screenshot(output="slow").to_pillow().getpixel((0, 0)) == (99, 0, 0)
        screen.power(False, output="fast")
        assert [output.paces for output in screen.info().outputs] == [True, False]
        screen.commit()


def test_each_output_has_its_own_power_and_brightness():
    with screen_with("a size=9x9", "b size=9x9") as screen:
        def state():
            info = screen.info()
            return info.powered, *(output.powered for output in info.outputs)

        screen.subscribe()
        screen.power(False, output="b")
        assert state() == (True, True, False)
        eventually(lambda: "display" in [event.type for event in screen.events(0)])
        screen.power_sleep()
        assert state() == (False, False, False)
        screen.inject_tap(1, 1)
        assert state() == (True, True, False)
        screen.power(False)
        screen.power(True, output="B")
        assert state() == (True, False, True)
        screen.power(True)
        assert state() == (True, True, True)
        screen.brightness(70)
        screen.brightness(20, output="b")
        assert [output.brightness for output in screen.info().outputs] == [70, 20]
        with pytest.raises(rasterd.NotFoundError, match='no output "c"; the outputs are a, b'):
            screen.power(True, output="c")


def test_rasterctl_takes_an_outputs_name_and_still_its_old_long_option(start_daemon, tmp_path):
    daemon = start_daemon("--unpaced", *flags("a size=20x10", "b size=30x40"))
    assert "output b: 30x40 at 20 0, panel 30x40, rotation 0, 60 Hz, connected, on\n" in (
        daemon.ctl("info").stdout)
    for arguments, size in [("FILE --output b", (30, 40)), ("--output=a -o FILE", (20, 10)),
                            ("--output FILE", (50, 40)), ("-o FILE", (50, 40))]:
        daemon.ctl("screenshot", *arguments.replace("FILE", "x.png").split(), cwd=tmp_path)
        assert Image.open(tmp_path / "x.png").size == size
    daemon.ctl("render", "-", "--output", tmp_path / "y.png", "--size", "7x7", input="clear red")
    assert Image.open(tmp_path / "y.png").size == (7, 7)
    daemon.ctl("power", "off", "--output", "a")
    daemon.ctl("brightness", "5", "--output", "b")
    assert [(output["powered"], output["brightness"]) for output in daemon.info()["outputs"]] == [
        (False, 100), (True, 5)]
    assert "outputs are a, b" in daemon.ctl("power", "on", "--output", "c", status=1).stderr
    assert "--output" in daemon.ctl("calibrate", status=2).stderr


def test_a_client_of_the_first_release_sees_one_large_screen(start_daemon):
    daemon = start_daemon("--unpaced", *flags("a size=20x10", "b size=40x30 rotate=90"))
    old = Peer(daemon)
    assert (old.output.width, old.output.height, old.output.rotation) == (50, 40, 0)
    old.fill(RED, 15, 0, 10, 10)
    old.commit()
    assert old.colors()[RED] == 100
    daemon.ctl("power", "off", "--output", "a")
    assert [answer.type for answer in old.ask("info")] == ["layer_info"]
    assert {event.type for event in old.unasked} == {"output"}
    assert "no output 1" in old.refusal("screenshot", output=1).reason
    assert "no output 3" in Peer(daemon, version=2).refusal("screenshot", output=3).reason


def test_with_no_flag_there_is_one_output(daemon):
    [output] = daemon.info()["outputs"]
    assert (output["name"], output["width"], output["paces"]) == ("virtual", 320, True)
    assert not [name for name in daemon.stats() if "." in name]


def test_the_config_file_repeats_the_setting(start_daemon, tmp_path):
    (tmp_path / "conf").write_text('output = a size=20x10 touch=ACME Touch 2 at=0,5\n'
                                   'Output = "b  size=30 x 40\ttouch=\'x=y z\' rotate=90"\n')
    daemon = start_daemon("--config", tmp_path / "conf", "--output", "c size=1x1")
    assert [(output["name"], output["x"], output["y"], output["width"])
            for output in daemon.info()["outputs"]] == [
        ("a", 0, 5, 20), ("b", 20, 5, 40), ("c", 60, 5, 1)]


@pytest.mark.parametrize("arguments, words", [
    (flags(""), "expected a name first"), (flags("at=0,0"), "expected a name first"),
    (flags("x" * 32), "up to 31"), (flags("a big"), "expected key=value, not 'big'"),
    (flags("a place=1,1"), "a: place: no such key; they are at, area"),
    (flags("a at=5"), "such as 1920,0"), (flags("a at=-5,0"), "from 0 to 16383"),
    (flags("a area=0x5"), "area: expected a size"), (flags("a margin=1%"), "margin: expected"),
    (flags("a rotate=45"), "0, 90, 180, 270"), (flags("a format=yuv"), "rgb565"),
    (flags("a touch="), "touch: expected a value"),
    (flags("a", "A"), "output A: it is given twice"),
    (flags("a at=16000,0 area=500x5"), "past 16384"), (flags(*"abcdefghi"), "more than 8"),
    (flags("HDMI-A-1 size=9x9"), "size= is for the virtual display"),
    (["--connector", "DP-1", *flags("a")], "--connector does not go with --output"),
    (["--backend", "drm", *flags("fb1")], "output fb1: it is a framebuffer")])
def test_a_bad_output_is_refused_with_its_cause(arguments, words):
    result = subprocess.run([RASTERD, "--check-config", "--config", "/dev/null", *arguments],
                            text=True, capture_output=True)
    assert result.returncode in (1, 2) and words in result.stderr, result.stderr


def test_a_screen_that_would_be_too_large_is_cut_with_a_warning(start_daemon):
    daemon = start_daemon(*flags("a size=16000x2", "b size=500x2"))
    daemon.ctl("clear", "red")
    assert daemon.info()["width"] == 16384 and "reach to 16500x2" in daemon.log()
    daemon.ctl("screenshot", daemon.folder / "b.png", "--output", "b")
    assert Image.open(daemon.folder / "b.png").convert("RGB").getbbox() == (0, 0, 384, 2)


def test_likely_mistakes_get_a_warning(start_daemon):
    daemon = start_daemon(*flags("a size=80x48 margin=24", "b size=80x48 margin=23"))
    assert re.findall(r"(\w+): margin=.* leaves nothing of .* 80x48", daemon.log()) == ["a"]
    for name, warned in ("b", True), ("b.png", False):
        done = subprocess.run([RASTERCTL, "screenshot", "--output", name], env=daemon.env,
                              cwd=daemon.folder, text=True, capture_output=True, check=True)
        assert ("use screenshot FILE --output b" in done.stderr) == warned
        assert Image.open(daemon.folder / name).size == (160, 48)


def test_calibrate_puts_its_targets_on_the_named_output(start_daemon):
    daemon = start_daemon("--unpaced", *flags("a size=100x100", "b size=201x101"))
    with subprocess.Popen([RASTERCTL, "calibrate", "--output", "b"], env=daemon.env, text=True,
                          stderr=subprocess.PIPE) as tool:
        assert re.search(r"at (\d+) (\d+)", tool.stderr.readline()).groups() == ("120", "10")
        assert daemon.screenshot().getpixel((120, 10)) == (255, 0x30, 0x30)
        tool.kill()
