"""Several outputs on a real kernel, each judged by its own emulated monitor."""
import json
import re
import shlex

import pytest
from PIL import Image, ImageChops

from display.screens import (TOP_BITS_565, Drawing, console_modes, grab_fbdev, set_connector,
                             wait_for_black)
from gadgets import SINGLE, Gadget, Listener, choose_pointer
from kmsvm import MOUSE, eventually

FIRST, SECOND = "Virtual-1 mode=640x480", "Virtual-2 mode=800x600"


@pytest.fixture
def vm(boot):
    """A card with two heads, and a second card whose connector is Virtual-3."""
    guest = boot("virtio2", "6.12", devices=(MOUSE, "bochs-display,id=second"), modules=["bochs"])
    guest.install("gadget")
    for name in ("Virtual-1", "Virtual-2"):
        set_connector(guest, "on", name)
    return guest


def start(vm, *outputs, flags=""):
    options = " ".join(f"--output {shlex.quote(output)}" for output in outputs)
    return vm.daemon(f"{options} {flags}")


def monitor(vm, name):
    if name.startswith("fb"):
        return grab_fbdev(vm, f"/dev/{name}")
    if name == "Virtual-3":
        vm.qmp("screendump", filename=str(vm.work / "screen.ppm"), device="second")
        with Image.open(vm.work / "screen.ppm") as picture:
            return picture.convert("RGB")
    return vm.screenshot(head=int(name[-1]) - 1)


def outputs(vm):
    return json.loads(vm.ctl("info", "--json"))["outputs"]


def expected_on(output, whole):
    x, y = output["x"], output["y"]
    view = whole.crop((x, y, x + output["width"], y + output["height"])).resize(
        (output["view_width"], output["view_height"]), Image.Resampling.BILINEAR)
    panel = Image.new("RGB", (output["panel_width"], output["panel_height"]))
    panel.paste(view, (output["view_x"], output["view_y"]))
    return panel.rotate(-output["rotation"], expand=True)


def check(vm, drawing):
    whole = drawing.expected()
    for output in outputs(vm):
        expected, name = expected_on(output, whole), output["name"]
        tolerance = 0 if output["width"] == output["view_width"] else 3
        levels = TOP_BITS_565 if "565" in output["format"] else list(range(256)) * 3

        def matches():
            shown = monitor(vm, name)
            difference = ImageChops.difference(shown.point(levels), expected.point(levels))
            return shown.size == expected.size and all(
                most <= tolerance for _, most in difference.getextrema())

        assert output["connected"], name
        eventually(matches, f"the picture on {name}", 10)


def draw_across(drawing):
    width, height = drawing.size
    drawing.run("".join(f"color #{30 * i:02x}ff{255 - 30 * i:02x}\n"
                        f"fill-circle {width * i // 8} {drawing.random.randrange(height)} 40\n"
                        "commit\n" for i in range(9)))


@pytest.mark.parametrize("flags", ["", "--legacy"])
def test_two_heads_of_one_card_and_a_second_card(vm, flags):
    daemon = start(vm, FIRST, SECOND, "Virtual-3 mode=640x480 at=300,400 rotate=180", flags=flags)
    drawing = Drawing(vm)
    assert drawing.size == (1440, 880)
    draw_across(drawing)
    check(vm, drawing)
    vm.ctl("power", "off", "--output", "Virtual-3")
    draw_across(drawing)
    wait_for_black(lambda: monitor(vm, "Virtual-3"))
    vm.ctl("power", "on")
    check(vm, drawing)
    eventually(lambda: daemon.wake_ups(1) == 0, "the daemon to sleep")
    assert daemon.stop() == 0 and "warning" not in daemon.log()


def test_a_mirror_at_another_size_and_rotation(vm):
    start(vm, SECOND, "Virtual-3 mode=640x480 rotate=90 at=0,0 area=800x600 margin=10")
    drawing = Drawing(vm)
    draw_across(drawing)
    assert (drawing.size, outputs(vm)[1]["view_width"]) == ((800, 600), 460)
    check(vm, drawing)


def test_a_card_with_a_framebuffer_that_comes_later(vm):
    name = f"fb{len(vm.check('cat /proc/fb').splitlines())}"
    daemon = start(vm, FIRST, f"{name} area=800x600")
    daemon.wait_for_log(
        f"there is no framebuffer {name}; waiting for it. The framebuffers are /dev")
    drawing = Drawing(vm)
    vm.check("modprobe vfb vfb_enable=1 videomemorysize=8000000 mode_option=800x600-16")
    eventually(lambda: outputs(vm)[1]["connected"], "the framebuffer")
    draw_across(drawing)
    check(vm, drawing)
    assert [output["paces"] for output in outputs(vm)] == [False, True]  # virtio-gpu uploads


def test_one_is_unplugged_and_replugged_while_the_other_animates(vm):
    def ticker():
        return monitor(vm, "Virtual-2").crop((0, 100, 300, 120)).tobytes()

    daemon = start(vm, FIRST, SECOND, "DP-7 area=10x10")
    daemon.wait_for_log("output DP-7: no card has that connector")
    assert re.search(r"The connectors are .*Virtual-2", daemon.log())
    assert "Virtual-3" in daemon.log()
    daemon.stop()
    start(vm, FIRST, SECOND)
    drawing = Drawing(vm)
    vm.ctl("layer ticker 640 100 300 20; color red; fill-rect 0 0 50 20; layer-marquee ticker 40 0")
    events = vm.spawn("rasterctl events --ready --verbose --no-input")
    events.wait_for_log("ready")
    for status in ("off", "on"):
        set_connector(vm, status, "Virtual-1")
        eventually(lambda: outputs(vm)[0]["connected"] == (status == "on"), f"it to be {status}")
        assert [(output["x"], output["width"]) for output in outputs(vm)] == [(0, 640), (640, 800)]
        before = ticker()
        eventually(lambda: ticker() != before, "the ticker to move")
        if status == "off":
            draw_across(drawing)
    vm.ctl("layer-remove", "ticker")
    check(vm, drawing)
    assert events.log().count("display") >= 2 and "resize" not in events.log()


def test_all_leave_and_come_back_with_the_console(vm):
    daemon = start(vm, FIRST, SECOND, "Virtual-3 mode=640x480")
    drawing = Drawing(vm)
    vm.check("chvt 2")
    assert not any(output["connected"] for output in outputs(vm))
    draw_across(drawing)
    vm.check("chvt 1")
    eventually(lambda: all(output["connected"] for output in outputs(vm)), "the outputs")
    check(vm, drawing)
    assert daemon.stop() == 0 and "text" in console_modes(vm).lower()


def test_a_touch_screen_on_each_and_a_mouse_across_both(vm):
    screens = {name: Gadget(vm, SINGLE, name=name) for name in ("Left", "ACME Right")}
    start(vm, FIRST, f"{SECOND} rotate=90 area=300x300 touch=ACME R*")
    listener = Listener(vm)
    vm.ctl("tag left; color red; fill-rect 100 400 20 20; "
           "tag right; color lime; fill-rect 700 250 20 20")
    for device, name, tag, channel in [("Left", "Virtual-1", "left", 0),
                                       ("ACME Right", "Virtual-2", "right", 1)]:
        x0, y0, x1, y1 = eventually(lambda: monitor(vm, name).split()[channel].getbbox(), "a mark")
        width, height = monitor(vm, name).size
        screens[device].tap((x0 + x1) * 1024 // width, (y0 + y1) * 1024 // height)
        down, _ = listener.take(2, "down", "up")
        centre = (110, 410) if tag == "left" else (710, 260)
        assert down["tag"] == tag and abs(down["x"] - centre[0]) + abs(down["y"] - centre[1]) <= 2

    choose_pointer(vm, "Mouse")
    for axis, distance, place in [("x", 500, (820, 240)), ("y", 400, (820, 299))]:
        vm.send("rel", axis=axis, value=distance)
        assert listener.touches(1) == [("move", *place)]


def test_calibrate_corrects_a_screen_on_a_turned_and_scaled_output(vm):
    def touch_red():
        def find():
            red, green, _ = monitor(vm, "Virtual-2").split()
            return ImageChops.subtract(red, green).point(lambda level: level > 100).getbbox()

        x0, y0, x1, y1 = eventually(lambda: (box := find()) not in (None, *seen) and box,
                                    "a target")
        seen.append((x0, y0, x1, y1))
        x, y = (x0 + x1 - 1) / 2 / 799, (y0 + y1 - 1) / 2 / 599
        screen.tap(round(200 + 1600 * y), round(1900 - 1700 * x))  # swapped, mirrored and inset

    seen, screen = [], Gadget(vm, SINGLE, name="Skewed")
    layout = FIRST, f"{SECOND} rotate=270 area=400x300 touch=Skewed"
    with start(vm, *layout):
        tool = vm.spawn("rasterctl calibrate --output Virtual-2")
        for number in range(1, 6):
            tool.wait_for_log(f"target {number} of 5", 90)
            touch_red()
        assert tool.wait() == 0
    matrix = re.search(r"^calibration = (.*)\n", tool.log(), re.M)[1]
    start(vm, *layout, flags=f"--calibration {shlex.quote(matrix)}")
    listener = Listener(vm)
    vm.ctl("color red; fill-circle 990 70 2")
    touch_red()
    _, x, y = listener.touches(1)[0]
    assert abs(x - 990) <= 1 and abs(y - 70) <= 1
