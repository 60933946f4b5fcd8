"""Motion on the emulated monitor, paced by a real kernel's flips and driven by its evdev."""
import json

from gadgets import MULTI_B, Gadget, Listener
from kmsvm import eventually

RED, BLUE, GREEN = (255, 0, 0), (0, 0, 255), (0, 255, 0)


def flips(vm):
    return json.loads(vm.ctl("stats", "--json"))["flips"]


def test_a_fade_passes_through_mixtures_and_leaves_no_wake_up(vm):
    daemon = vm.daemon()
    vm.ctl("clear red; layer a 0 0 300 200; clear blue; layer-opacity a 0; "
           "layer-fade a 1 20 linear")
    seen = set()

    def has_three_mixtures():
        red, green, blue = vm.screenshot().getpixel((150, 100))
        assert (red + blue, green) == (255, 0)
        seen.add(blue)
        return len(seen - {0, 255}) >= 3

    eventually(has_three_mixtures, "three steps of the fade")
    vm.ctl("layer-fade a 1 0.3; layer-slide a 500 0 0.3; settle")
    assert [vm.screenshot().getpixel((x, 100)) for x in (499, 500, 799, 800)] == [
        RED, BLUE, BLUE, RED]
    eventually(lambda: daemon.wake_ups(1) == 0, "the daemon to sleep")


def test_a_ticker_stops_flipping_while_the_display_is_off(vm):
    daemon = vm.daemon()
    vm.ctl("layer a 0 0 2000 40; color red; fill-rect 600 0 20 40; layer-window a 640 40; "
           "layer-marquee a 5 0")
    vm.ctl("power", "off")
    eventually(lambda: daemon.wake_ups(1) == 0, "the daemon to sleep")
    vm.ctl("power", "on")
    start = flips(vm)
    left = eventually(lambda: vm.screenshot().getbbox(), "the picture")[0]
    eventually(lambda: vm.screenshot().getbbox()[0] < left < 600, "the ticker to move")
    assert flips(vm) > start


def test_a_finger_drags_and_flings_a_list_whose_client_is_stopped(vm):
    screen = Gadget(vm, MULTI_B, vm.daemon())
    vm.ctl("layer list 0 0 200 1400; tag row; color lime; fill-rect 0 799 200 10; "
           "layer-window list 200 800; layer-drag list y")
    listener = Listener(vm)
    vm.check(f"kill -STOP {listener.process.pid}")
    try:
        # These raw values are the rows 799, 400 and 300.
        screen.send("id=1 x=100 y=2047 BTN_TOUCH=1 . y=1025 .")
        eventually(lambda: vm.screenshot().getbbox() == (0, 400, 200, 410), "the dragged row")
        screen.send("y=900 . y=769 . id=-1 BTN_TOUCH=0 .")
        eventually(lambda: vm.screenshot().getbbox() == (0, 199, 200, 209), "the end of the list")
        assert vm.screenshot().getpixel((5, 200)) == GREEN
    finally:
        vm.check(f"kill -CONT {listener.process.pid}")
    down, cancel, end = listener.take(3, "down", "move", "up", "cancel", "motion-end")
    assert (down["type"], down["tag"], cancel["type"]) == ("down", "row", "cancel")
    assert (end["motion"], end["completed"], end["scroll_y"]) == ("drag", True, 600)
