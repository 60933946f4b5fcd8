"""Slides, fades, windows and marquees, on a manual clock."""
import math
import random

import numpy
import pytest
from PIL import Image

from binding import rasterd
from harness import RASTERD
from motion_support import (CURVES, css_progress, ends, heard, layer_of, pixels_of,  # noqa: F401
                            screen_fixture, seen_through)


def noise(width, height, seed=1, channels=3):
    return numpy.random.default_rng(seed).integers(0, 256, (height, width, channels), numpy.uint8)


def picture_layer(screen, name, x, y, picture):
    screen.layer(name, x, y, picture.shape[1], picture.shape[0])
    screen.image(0, 0, Image.fromarray(picture))


@pytest.mark.parametrize("easing", CURVES)
def test_values_follow_the_css_timing_functions(screen, easing):
    screen.layer("a", -500_000, 70, 4, 3000)
    screen.layer_window("a", 4, 4)
    screen.layer_slide("a", 500_000, -30, 2, easing)
    screen.layer_fade("a", 0.2, 2, easing)
    screen.layer_scroll("a", 0, 2500, 2, easing)
    screen.commit()
    for step in range(43):
        progress, layer = css_progress(easing, step / 40), layer_of(screen, "a")
        for found, start, end in [(layer.x, -500_000, 500_000), (layer.y, 70, -30),
                                  (layer.opacity * 255, 255, 51), (layer.scroll_y, 0, 2500)]:
            assert abs(found - (start + (end - start) * progress)) <= 0.5001, (step, start)
        screen.sleep(0.05)


def test_the_reference_gives_the_published_midpoints():
    assert [round(css_progress(easing, 0.5), 4) for easing in CURVES] == [
        0.5, 0.8024, 0.3154, 0.6846, 0.5]


def test_every_frame_equals_the_same_scene_set_by_hand(screen):
    rng = random.Random(15)
    with rasterd.virtual_display(320, 240, program=RASTERD) as by_hand:
        for target in (screen, by_hand):
            target.clear("teal")
            for i, name in enumerate("abc"):
                picture_layer(target, name, 60 * i, 40 * i, noise(200, 150, i, 3 + i % 2))
                target.layer_window(name, 120 + 40 * i, 90)
        for _ in range(100):
            name, timing = rng.choice("abc"), (rng.uniform(0, 1), rng.choice(list(CURVES)))
            rng.choice([
                lambda: screen.layer_slide(name, rng.randint(-90, 300), rng.randint(-60, 220),
                                           *timing),
                lambda: screen.layer_fade(name, rng.choice([0, 0.4, 1, 1]), *timing),
                lambda: screen.layer_scroll(name, rng.randint(0, 90), rng.randint(0, 70), *timing),
                lambda: None,
            ])()
            box = rng.randint(0, 190), rng.randint(0, 140), 12, 9
            for target in (screen, by_hand):
                target.layer_use("abc"[box[0] % 3])
                target.color(box[0] * 0x010305 & 0xffffff)
                target.fill_rect(*box)
            screen.commit()
            screen.sleep(rng.choice([0, 0.03, 0.2]))
            for layer in screen.info().layers[1:]:
                by_hand.layer_move(layer.name, layer.x, layer.y)
                by_hand.layer_opacity(layer.name, layer.opacity)
                by_hand.layer_scroll(layer.name, layer.scroll_x, layer.scroll_y)
            by_hand.layer("all")  # makes it compose the whole screen again
            by_hand.layer_z("all", -1)
            by_hand.commit()
            by_hand.layer_remove("all")
            by_hand.commit()
            assert (pixels_of(screen) == pixels_of(by_hand)).all()


def test_a_window_shows_that_part_of_the_layer_and_stops_at_its_edges(screen):
    picture = noise(200, 300)
    picture_layer(screen, "a", 30, 20, picture)
    screen.layer_window("a", 50, 60)
    for asked, (x, y) in [((0, 0), (0, 0)), ((17, 101), (17, 101)), ((9999, -5), (150, 0))]:
        screen.layer_scroll("a", *asked)
        screen.commit()
        expected = numpy.zeros((240, 320, 3))
        expected[20:80, 30:80] = picture[y:y + 60, x:x + 50]
        assert (pixels_of(screen) == expected).all()
    screen.layer_window("a", None)
    screen.commit()
    assert (pixels_of(screen)[20:, 30:230] == picture[:220]).all()


def test_a_window_is_cut_to_its_layer_and_outlasts_a_resize(screen):
    def state():
        screen.commit()
        layer = layer_of(screen, "a")
        return layer.window_width, layer.window_height, layer.scroll_y

    screen.layer("a", 0, 0, 40, 50)
    screen.clear("red")
    screen.layer_window("a", 100, 100)
    screen.layer_scroll("a", 0, 30)
    assert state() == (40, 50, 0) and pixels_of(screen).any(axis=2).sum() == 40 * 50
    screen.layer("a", 0, 0, 40, 500)
    screen.layer_scroll("a", 0, 400, 1, "linear")
    assert state() == (40, 100, 0)
    screen.sleep(0.5)
    screen.layer("a", 0, 0, 40, 160)
    assert state()[2] <= 60
    screen.settle()
    assert state() == (40, 100, 60)


@pytest.mark.parametrize("size, window, speed", [
    ((701, 9), (290, 9), (37, 0)), ((33, 50), (33, 20), (-12.5, 7.3)), ((1, 1), (1, 1), (5, 5)),
    ((10, 90), (7, 60), (0, -41))])
def test_a_marquee_wraps_and_moves_by_fractions_of_a_pixel(screen, size, window, speed):
    picture = noise(*size)
    picture_layer(screen, "a", 11, 5, picture)
    screen.layer_window("a", *window)
    screen.layer_marquee("a", *speed)
    screen.commit()
    time = 0
    for step in [0, 1 / 64, 0.4, 1, 2.3, 11, 86400.1, 0.77]:
        screen.sleep(step)
        time += step
        expected = numpy.zeros((240, 320, 3))
        expected[5:5 + window[1], 11:11 + window[0]] = seen_through(
            picture, speed[0] * time, speed[1] * time, *window)
        # Each axis rounds its weight to 1/256 and its result to a level.
        assert abs(pixels_of(screen) - expected).max() <= 2, time


def test_a_translucent_marquee_is_blended_as_a_still_layer_is(screen):
    picture = noise(900, 8, channels=4)
    screen.clear("#4080c0")
    picture_layer(screen, "a", -600, 0, picture)
    screen.layer_marquee("a", 10, 0)
    screen.commit()
    screen.sleep(10.025)
    alpha = picture[..., 3:] / 255
    over = picture[..., :3] * alpha + numpy.array([0x40, 0x80, 0xc0]) * (1 - alpha)
    assert abs(pixels_of(screen)[:8, :300] - seen_through(over, 700.25, 0, 300, 8)).max() <= 3


def test_a_slow_ticker_moves_the_same_distance_in_every_frame(screen):
    screen.layer("a", 0, 0, 300, 1)
    screen.fill_rect(100, 0, 3, 1)
    screen.layer_marquee("a", 13, 0)
    screen.commit()
    centres = []
    for _ in range(60):
        centres.append(numpy.average(range(320), weights=pixels_of(screen)[0, :, 0]))
        screen.sleep(1 / 60)
    assert abs(numpy.diff(centres) + 13 / 60).max() < 0.01


def test_a_marquee_runs_on_through_redrawing_and_stops_on_a_whole_pixel(screen):
    picture = noise(100, 4)
    for _ in range(3):
        picture_layer(screen, "a", 0, 0, picture)
        screen.layer_window("a", 60, 4)
        screen.layer_marquee("a", 23.4, 0)
        screen.commit()
        screen.sleep(1)
    screen.layer_marquee("a", None)
    screen.commit()
    screen.sleep(5)
    assert (pixels_of(screen)[:4, :60] == seen_through(picture, 70, 0, 60, 4)).all()
    screen.color("red")
    screen.pixel(5, 2)
    screen.commit()
    assert tuple(pixels_of(screen)[2, 35]) == (255, 0, 0)
    assert heard(screen, "scroll", "motion-end") == []


def test_a_ticker_copies_only_its_window(screen):
    screen.layer("a", 32, 208, 5000, 32)
    screen.clear("red")
    screen.layer_window("a", 160, 32)
    screen.layer_marquee("a", 50, 0)
    screen.commit()
    copied = []
    for _ in range(6):
        screen.sleep(0.1)
        screen.screenshot()
        copied.append(screen.stats()["pixels_copied"])
    assert list(numpy.diff(copied[1:])) == [160 * 32] * 4


def test_a_motion_starts_with_its_frame_and_from_the_present_value(screen):
    screen.layer("a", 0, 0, 9, 9)
    screen.commit()
    screen.layer_slide("a", 100, 0, 1, "linear")
    screen.sleep(5)
    screen.commit()
    screen.sleep(0.4)
    screen.layer_slide("a", 40, 200, 1, "linear")
    screen.commit()
    screen.sleep(0.25)
    assert (layer_of(screen, "a").x, layer_of(screen, "a").y) == (40, 50)
    screen.layer_move("a", 200, 0)
    screen.layer_slide("a", 100, 0, 1, "linear")
    screen.layer_fade("a", 0, 0)
    screen.layer_fade("a", 1, 1, "linear")
    screen.commit()
    screen.sleep(0.2)
    assert (layer_of(screen, "a").x, layer_of(screen, "a").opacity) == (180, 0.2)


@pytest.mark.parametrize("in_same_frame", [False, True])
@pytest.mark.parametrize("start, setter, motion", [
    (("layer_slide", 99, 99, 1), ("layer_move", 0, 0), "slide"),
    (("layer_slide", 99, 99, 1), ("layer", 0, 0, 9, 900), "slide"),
    (("layer_fade", 0, 1), ("layer_opacity", 1), "fade"),
    (("layer_scroll", 0, 99, 1), ("layer_scroll", 0, 0), "scroll"),
    (("layer_marquee", 0, 99), ("layer_scroll", 0, 0), None)])
def test_setting_a_value_ends_its_motion_even_if_it_is_the_present_one(
        screen, start, setter, motion, in_same_frame):
    screen.layer("a", 0, 0, 9, 900)
    screen.layer_window("a", 9, 9)
    getattr(screen, start[0])("a", *start[1:])
    if not in_same_frame:
        screen.commit()
    getattr(screen, setter[0])("a", *setter[1:])
    screen.commit()
    screen.sleep(2)
    layer = layer_of(screen, "a")
    assert (layer.x, layer.y, layer.opacity, layer.scroll_y) == (0, 0, 1, 0)
    assert ends(screen) == ([("a", motion, False)] if motion and not in_same_frame else [])


def test_a_refused_or_discarded_frame_starts_and_stops_nothing(screen):
    screen.layer("a", 0, 0, 9, 9)
    screen.layer_slide("a", 100, 0, 1, "linear")
    screen.commit()
    screen.layer_fade("a", 0, 1)
    screen.discard()
    screen.layer_move("a", 5, 5)
    screen.layer_fade("a", 0, 1)
    screen.layer_slide("missing", 0, 0, 1)
    with pytest.raises(rasterd.NotFoundError, match='no layer "missing"'):
        screen.commit()
    screen.sleep(0.5)
    assert (layer_of(screen, "a").x, layer_of(screen, "a").opacity) == (50, 1)


def test_settle_commits_and_waits_for_this_clients_finite_motions(screen):
    with rasterd.connect(screen.socket_path) as other:
        other.layer("theirs", 0, 0, 9, 9)
        other.layer_slide("theirs", 1000, 0, 10, "linear")
        other.commit()
        screen.layer("a", 0, 0, 9, 9)
        screen.layer_marquee("a", 1, 0)
        screen.layer_slide("a", 7, 0, 3)
        screen.layer_fade("a", 0, 2)
        screen.settle()
        assert (layer_of(screen, "a").x, layer_of(screen, "theirs").x) == (7, 300)
        assert sorted(ends(screen)) == [("a", "fade", True), ("a", "slide", True)]
        screen.settle()
        assert layer_of(screen, "theirs").x == 300


def test_events_go_to_the_starter_and_to_subscribers_of_the_layer(screen):
    screen.subscribe(pointer=False, keys=False)
    with rasterd.connect(screen.socket_path) as fan, rasterd.connect(screen.socket_path) as other:
        fan.subscribe("a")
        other.subscribe("b")
        screen.layer("a", 0, 0, 9, 900)
        screen.layer_window("a", 9, 9)
        screen.layer_scroll("a", 0, 100, 1, "linear")
        screen.commit()
        for seconds, expected in [(0.25, [("scroll", 25)]), (0, []),
                                  (1, [("scroll", 100), ("motion-end", 100)])]:
            screen.sleep(seconds)
            for client in (screen, fan):
                assert [(event.type, event.scroll_y)
                        for event in heard(client, "scroll", "motion-end")] == expected
        assert heard(other, "scroll", "motion-end") == []


def test_a_layer_that_is_removed_ends_its_motions(screen):
    for again in (False, True):
        screen.layer("a", 0, 0, 9, 9)
        screen.clear("red")
        screen.layer_slide("a", 100, 0, 1)
        screen.layer_marquee("a", 3, 0)
        screen.commit()
        screen.sleep(0.5)
        screen.layer_fade("a", 0, 1)
        screen.layer_remove("a")
        if again:
            screen.layer("a", 0, 0, 9, 9)
        screen.settle()
        screen.sleep(1)
        assert ends(screen) == [("a", "slide", False)] and not pixels_of(screen).any()
    layer = layer_of(screen, "a")
    assert (layer.x, layer.opacity, layer.scroll_x) == (0, 1, 0)


def test_motion_goes_on_after_its_client_has_left_a_kept_layer(start_daemon):
    daemon = start_daemon("--unpaced", "--manual-clock")
    daemon.ctl("layer a 0 0 90 9; layer-window a 9 9; layer-marquee a 10 0; "
               "layer-slide a 100 0 4 linear")
    daemon.ctl("settle; sleep 3")
    layer = daemon.info()["layers"][1]
    assert (layer["x"], layer["scroll_x"], layer["window_width"]) == (75, 30, 9)
    assert "at 75 0, z 1" in (plain := daemon.ctl("info").stdout)
    assert "window 9x9 from 30 0" in plain


@pytest.mark.parametrize("ending, x", [
    ("", 0), ("sleep 0.5", 0), ("commit; sleep 0.5", 25), ("commit; sleep 1000000000", 100),
    ("settle", 100), ("settle; layer-slide a 0 0 1 linear; commit; sleep 0.1", 90)])
def test_render_has_a_manual_clock(daemon, tmp_path, ending, x):
    daemon.ctl("render", "-", "-o", tmp_path / "a.png", "--size", "200x9",
               input="layer a 0 0 1 9; clear red; layer-slide a 100 0 2 linear\n"
               + ending)
    assert Image.open(tmp_path / "a.png").convert("RGB").getbbox() == (x, 0, x + 1, 9)


@pytest.mark.parametrize("command, status, words", [
    ("layer-fade a 0 -1", 1, "layer-fade: seconds"), ("layer-slide a 0 0 9999999", 1, "seconds"),
    ("layer-scroll a 0 0 -0.5", 1, "seconds"), ("layer-fade a 0 2s", 2, "SECONDS"),
    ("layer-fade a 2 1", 1, "opacity"), ("layer-slide a 1 1 1 bounce", 2, "ease-in-out"),
    ("layer-window a 0 5", 1, "layer-window: width"), ("layer-marquee a 999999 0", 1, "dx"),
    ("layer-drag a z", 2, "both"), ("layer-scroll a 0 5", 1, "has no window"),
    ("layer-fade base 0 1", 1, "base layer cannot be faded"),
    ("layer-slide base 0 0 1", 1, "base layer cannot be moved"),
    ("layer-window base 9 9", 1, "base layer cannot be given a window"),
    ("layer-marquee base 1 0", 1, "base layer cannot be scrolled"),
    ("layer-drag a y", 1, "has no window"),
    ("layer-drag base y", 1, "base layer cannot be dragged")])
def test_bad_commands_say_why_and_change_nothing(daemon, command, status, words):
    assert words in daemon.ctl(f"layer a 0 0 9 9; {command}; settle", status=status).stderr
    assert len(daemon.info()["layers"]) == 1


def test_python_refuses_a_bad_time_at_the_call(screen):
    screen.layer("a")
    for seconds in (math.nan, math.inf, -1):
        with pytest.raises(rasterd.Error, match="layer-fade: seconds"):
            screen.layer_fade("a", 0, seconds)
    with pytest.raises(rasterd.InvalidError, match="ease-in-out"):
        screen.layer_slide("a", 0, 0, 1, "ease_in")
