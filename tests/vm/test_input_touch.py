"""Touch screens and pointers, through a real kernel's evdev."""
import pytest
from PIL import ImageChops

from gadgets import (HEIGHT, MULTI_A, MULTI_B, RESISTIVE, SINGLE, WIDTH, Gadget, Listener,
                     choose_pointer, tapped)
from kmsvm import eventually

CORNERS = [(0, 0), (1, 0), (1, 1), (0, 1)]


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_a_touch_reports_the_pixel_that_the_monitor_shows_there(vm, rotation):
    screens = [Gadget(vm, kind) for kind in (SINGLE, MULTI_A, MULTI_B)]
    vm.daemon(f"--rotate {rotation}")
    listener = Listener(vm)
    width, height = (HEIGHT, WIDTH) if rotation % 180 else (WIDTH, HEIGHT)
    marks = {(60 * i + 60, 0, 0): (x * (width - 1), y * (height - 1))
             for i, (x, y) in enumerate(CORNERS)}
    vm.ctl("; ".join(f"color {red:02x}0000; tag t{red}; pixel {x} {y}"
                     for (red, _, _), (x, y) in marks.items()))
    monitor = vm.screenshot()
    colors = [monitor.getpixel((x * (WIDTH - 1), y * (HEIGHT - 1))) for x, y in CORNERS]
    expected = [(kind, *marks[color], f"t{color[0]}") for color in colors
                for kind in ("down", "up")]

    def heard():
        return [(event["type"], event["x"], event["y"], event["tag"])
                for event in listener.take(8, "down", "up", "cancel")]

    for screen in screens:
        screen.send("".join(screen.tap_events(x * 2047, y * 2047) for x, y in CORNERS))
        assert heard() == expected, screen.abilities
    choose_pointer(vm, "Tablet")
    for corner in CORNERS:
        vm.tap(*corner)
    assert heard() == expected


def test_two_fingers_and_only_what_changed(vm):
    screen = Gadget(vm, MULTI_B, vm.daemon())
    listener = Listener(vm)
    screen.send("slot=0 id=45 x=0 y=0 slot=1 id=46 x=2047 y=0 BTN_TOUCH=1 . slot=0 y=2047 . "
                "id=-1 . id=47 . BTN_TOUCH=0 .")
    assert [(event["type"], event["id"], event["x"], event["y"])
            for event in listener.take(7, "down", "move", "up", "cancel")] == [
        ("down", 1, 0, 0), ("down", 2, 1279, 0), ("move", 1, 0, 799), ("up", 1, 0, 799),
        ("down", 1, 0, 799), ("up", 1, 0, 799), ("up", 2, 1279, 0)]


def test_unplugged_mid_touch_and_back_under_another_number(vm):
    daemon = vm.daemon()
    listener = Listener(vm)
    screen = Gadget(vm, MULTI_B, daemon)
    screen.send("id=1 x=2047 y=0 BTN_TOUCH=1 .")
    assert listener.touches(1) == [("down", 1279, 0)]
    screen.unplug()
    assert listener.touches(1) == [("cancel", 1279, 0)]

    Gadget(vm, "ABS_X=0:9 ABS_Y=0:9 ABS_Z=0:9 INPUT_PROP_ACCELEROMETER")
    again = Gadget(vm, MULTI_B, daemon)
    assert again.node != screen.node
    again.tap(0, 2047)
    assert listener.touches(2) == tapped(0, 799)


@pytest.mark.parametrize("kind, down, wiggle, lift", [
    (SINGLE, "ABS_X=0 ABS_Y=0 BTN_TOUCH=1 .", "ABS_X=9 . ABS_X=0 . ", "BTN_TOUCH=0 ."),
    (MULTI_A, "x=0 y=0 / BTN_TOUCH=1 .", "x=9 y=0 / . x=0 y=0 / . ", "/ BTN_TOUCH=0 ."),
    (MULTI_B, "id=1 x=0 y=0 BTN_TOUCH=1 .", "x=9 . x=0 . ", "id=-1 BTN_TOUCH=0 ."),
], ids=["single", "A", "B"])
def test_a_lift_during_an_overflow_ends_the_touch_once(vm, kind, down, wiggle, lift):
    daemon = vm.daemon()
    screen = Gadget(vm, kind, daemon)
    listener = Listener(vm)
    screen.send(down)
    assert listener.touches(1) == [("down", 0, 0)]
    vm.check(f"kill -STOP {daemon.pid}")
    screen.send(wiggle * 600 + lift)
    vm.check(f"kill -CONT {daemon.pid}")
    daemon.wait_for_log("some were lost")
    screen.tap(2047, 2047)
    assert listener.touches(3, ("down", "up", "cancel")) == [("cancel", 0, 0), *tapped(1279, 799)]


def test_a_flooding_device_holds_up_neither_clients_nor_other_devices(vm):
    daemon = vm.daemon()
    flooder, screen = Gadget(vm, SINGLE, daemon), Gadget(vm, MULTI_B, daemon)
    listener = Listener(vm)
    flooder.send("ABS_X=1 . ABS_X=2 . again", wait=False)
    screen.tap(0, 0)
    assert listener.touches(2) == tapped(0, 0)
    vm.ctl("clear", "blue")
    assert vm.screenshot().getpixel((5, 5)) == (0, 0, 255)


def test_a_mouse_has_a_cursor_until_a_finger_takes_over(vm):
    screen = Gadget(vm, SINGLE, vm.daemon())
    listener = Listener(vm)
    vm.ctl("clear", "teal")
    plain = vm.screenshot()
    assert plain.getcolors() == [(WIDTH * HEIGHT, (0, 128, 128))]

    def cursor():
        return ImageChops.difference(vm.screenshot(), plain).getbbox()

    choose_pointer(vm, "Mouse")
    vm.send("rel", axis="x", value=-40)
    assert listener.touches(1) == [("move", 600, 400)]
    left, top, right, bottom = eventually(cursor, "the cursor")
    assert 597 <= left <= 600 < right < 650 and 397 <= top <= 400 < bottom < 450

    for button in ("right", "wheel-down"):
        for down in (True, False):
            vm.send("btn", button=button, down=down)
    down, up, wheel = listener.take(3, "down", "up", "wheel")
    assert (down["button"], up["button"], down["source"], wheel["wheel_y"]) == (3, 3, "mouse", 1)
    screen.tap(0, 0)
    assert listener.touches(2) == tapped(0, 0)
    # Waiting for the cursor to go would prove nothing, since it also hides after five seconds.
    vm.ctl("commit")
    assert not cursor()


@pytest.mark.parametrize("cause", ["blank-after", "power-sleep"])
def test_the_touch_that_wakes_the_screen_is_swallowed(vm, cause):
    screen = Gadget(vm, MULTI_B, vm.daemon("--blank-after 2" if cause == "blank-after" else ""))
    listener = Listener(vm)
    vm.ctl("clear", "red")
    if cause == "power-sleep":
        vm.ctl("power", "sleep")

    def monitor():
        """The connector's power state, and whether the picture is visible."""
        return (vm.check("/bb/cat /sys/class/drm/card0-*/dpms").strip(),
                vm.screenshot().getpixel((5, 5)) == (255, 0, 0))

    eventually(lambda: monitor() == ("Off", False), "the screen to go dark")
    screen.send("id=1 x=0 y=0 BTN_TOUCH=1 .")
    eventually(lambda: monitor() == ("On", True), "the picture")
    screen.send("x=90 . id=-1 BTN_TOUCH=0 . " + screen.tap_events(2047, 2047))
    assert listener.touches(2) == tapped(1279, 799)


def test_a_resistive_screen_is_filtered(vm):
    # The long debounce keeps the bounces within it on a busy host.
    daemon = vm.daemon("--touch-debounce 500")
    screen = Gadget(vm, RESISTIVE, daemon)
    listener = Listener(vm)
    lift = "BTN_TOUCH=0 P=0 . "
    screen.send("BTN_TOUCH=1 X=159 Y=187 P=140 . pause=10000 X=158 Y=194 P=135 . pause=10000 "
                f"X=591 Y=297 P=30 . pause=10000 {lift}")
    assert listener.touches(3) == [("down", 159, 187), ("move", 158, 194), ("up", 158, 194)]
    bouncing = f"BTN_TOUCH=1 X=700 Y=500 P=140 . pause=5000 {lift} pause=5000 " * 3
    screen.send(f"{bouncing} pause=500000 {bouncing} pause=500000 BTN_TOUCH=1 X=9 P=140 .")
    assert listener.touches(5) == tapped(700, 500) * 2 + [("down", 9, 500)]


def test_two_quick_taps_stay_two_and_the_filter_can_be_turned_off(vm):
    resistive, capacitive = Gadget(vm, SINGLE), Gadget(vm, MULTI_B)
    with vm.daemon():
        listener = Listener(vm)
        resistive.send(f"{resistive.tap_events(0, 0)} pause=35000 {resistive.tap_events(0, 0)}")
        assert listener.touches(4) == tapped(0, 0) * 2
        capacitive.send(capacitive.tap_events(0, 0) + capacitive.tap_events(0, 0))
        assert listener.touches(4) == tapped(0, 0) * 2
    vm.daemon("--touch-filter off")
    listener = Listener(vm)
    resistive.send(resistive.tap_events(0, 0) * 3)
    assert listener.touches(6) == tapped(0, 0) * 3


def test_a_lift_by_distance_alone_also_after_a_restart(vm):
    screen = Gadget(vm, MULTI_B + " ABS_MT_DISTANCE=0:1")
    for press in ("id=0 BTN_TOUCH=1 .", "ABS_MT_DISTANCE=0 ."):
        with vm.daemon():
            listener = Listener(vm)
            screen.send(f"{press} ABS_MT_DISTANCE=1 .")
            assert listener.touches(2) == tapped(0, 0)


def test_a_hovering_finger_and_a_shrinking_palm_do_not_tap(vm):
    screen = Gadget(vm, MULTI_B + " ABS_MT_DISTANCE=0:1 ABS_MT_TOOL_TYPE=0:2", vm.daemon())
    listener = Listener(vm)
    screen.send("id=1 BTN_TOUCH=1 . slot=1 id=2 x=900 ABS_MT_DISTANCE=1 . id=-1 . "
                "slot=0 ABS_MT_TOOL_TYPE=2 . ABS_MT_TOOL_TYPE=0 . id=-1 BTN_TOUCH=0 . "
                + screen.tap_events(2047, 2047))
    assert listener.touches(4) == [("down", 0, 0), ("cancel", 0, 0), *tapped(1279, 799)]


def test_knobs_turn_the_wheel_and_show_no_cursor(vm):
    turns = {"REL_X": ("REL_X=1 . REL_X=-1 .", [1, -1]), "REL_DIAL": ("REL_DIAL=2 .", [2]),
             "REL_HWHEEL": ("REL_HWHEEL=-1 .", [-1]), "ABS_X=0:24": ("X=23 . X=0 .", [-1, 1])}
    knobs = [Gadget(vm, abilities) for abilities in turns]
    vm.daemon()
    listener = Listener(vm)
    for knob in knobs:
        events, steps = turns[knob.abilities]
        knob.send(events)
        assert [(event["wheel_x"], event["device"]) for event in listener.take(len(steps), "wheel")
                ] == [(step, knob.name) for step in steps]
    vm.ctl("clear", "teal")
    assert vm.screenshot().getcolors() == [(WIDTH * HEIGHT, (0, 128, 128))]


def test_idle_devices_wake_no_thread(vm):
    screens = [Gadget(vm, MULTI_B), Gadget(vm, SINGLE)]
    daemon = vm.daemon()
    for screen in screens:
        screen.tap(5, 5)
    listener = Listener(vm)
    vm.press("a")
    assert listener.keys(2)[-1] == ("key-up", "a")  # so the thread that loads the keymap has ended
    eventually(lambda: daemon.wake_ups(3) == 0, "three seconds with no wake-up", 10)
