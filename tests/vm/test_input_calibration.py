"""Calibration from the settings and from udev, and rasterctl calibrate."""
import re
import shlex

from PIL import ImageChops

from gadgets import HEIGHT, SINGLE, WIDTH, Gadget, Listener, Udev, tapped

MIRRORED, FLIPPED, SWAPPED = "-1 0 1 0 1 0", "1 0 0 0 -1 1", "0 1 0 1 0 0"


def skew(x, y):
    """What a badly fitted screen, with its axes swapped, reports for a pixel of the panel."""
    u, v = x / (WIDTH - 1), y / (HEIGHT - 1)
    return round(1850 - 1600 * v + 90 * u), round(150 + 1700 * u + 60 * v)


def shrink(x, y):
    return round(200 + x * 1.25), round(300 + y * 2)


def find_target(vm):
    """The middle of what is red on the monitor."""
    red, green, _ = vm.screenshot().split()
    box = ImageChops.subtract(red, green).point(lambda level: 255 * (level > 100)).getbbox()
    return (box[0] + box[2] - 1) / 2, (box[1] + box[3] - 1) / 2


def calibrate(vm, screen, distort, intruder=None):
    """The value that rasterctl calibrate prints. The intruder is touched halfway through."""
    tool = vm.spawn("rasterctl calibrate")
    for number in range(1, 6):
        tool.wait_for_log(f"target {number} of 5", 90)  # printed once it is shown
        if intruder and number == 3:
            intruder.tap(0, 0)
            tool.wait_for_log("another device")
        screen.tap(*distort(*find_target(vm)))
    assert tool.wait() == 0
    return re.search(r"^calibration = (.*)\n", tool.log(), re.M)[1]


def assert_true_to_the_pixel(listener, screen, distort):
    for x, y in [(0, 0), (1279, 799), (900, 123)]:
        screen.tap(*distort(x, y))
        _, got_x, got_y = listener.touches(2)[0]
        assert abs(got_x - x) <= 1 and abs(got_y - y) <= 1


def matrix_rule(name, matrix):
    return f'ATTRS{{name}}=="{name}", ENV{{LIBINPUT_CALIBRATION_MATRIX}}="{matrix}"\n'


def test_calibrate_gives_a_line_that_corrects_a_skewed_screen(vm):
    screen = Gadget(vm, SINGLE)
    with vm.daemon("--rotate 90"):
        matrix = calibrate(vm, screen, skew)
    assert len(matrix.split()) == 6
    vm.daemon(f"--calibration {shlex.quote(matrix)}")
    assert_true_to_the_pixel(Listener(vm), screen, skew)


def test_udevs_matrix_applies_unless_a_setting_does(vm):
    def assert_top_right_lands_at(screen, x, y):
        screen.tap(2047, 0)
        assert listener.touches(2) == tapped(x, y)

    with Udev(vm, matrix_rule("one", MIRRORED) + matrix_rule("two", "1,0 0 0 0 1,0 0")) as udev:
        with vm.daemon() as daemon:
            listener = Listener(vm)
            one, two = (Gadget(vm, SINGLE, daemon, name) for name in ("one", "two"))
            daemon.wait_for_log(f'("one"): {MIRRORED}, from udev')
            daemon.wait_for_log('"1,0 0 0 0 1,0 0" is not six numbers')
            assert_top_right_lands_at(one, 0, 0)
            assert_top_right_lands_at(two, 1279, 0)

            udev.replace_rules(matrix_rule("one|two", FLIPPED + " 0 0 1"))
            daemon.wait_for_log(f'("two"): {FLIPPED}, from udev')
            assert_top_right_lands_at(two, 1279, 799)

        vm.daemon(f"--calibration '{SWAPPED} for tw?' --calibration '1 0 0 0 1 0'")
        listener = Listener(vm)
        assert_top_right_lands_at(one, 1279, 0)
        assert_top_right_lands_at(two, 0, 799)


def test_two_screens_are_calibrated_in_turn_under_a_udev_matrix(vm):
    """A twin shares the second one's name, so that only its port tells it apart."""
    rules = (matrix_rule("*Panel*", MIRRORED)
             + 'KERNEL=="event*", ATTRS{name}=="Panel", SYMLINK+="input/by-path/port-%n"\n')
    with Udev(vm, rules):
        first, second, twin = (Gadget(vm, SINGLE, name=name)
                               for name in ("ACME  Panel #1; [v2] ", "Panel", "Panel"))
        vm.check("udevadm settle")
        with vm.daemon():
            lines = calibrate(vm, first, skew, intruder=second), calibrate(vm, second, shrink)
        assert lines[0].endswith(" for ACME  Panel ?1? ?v2??")
        assert " for /dev/input/by-path/port-" in lines[1]

        config = vm.out / "two-screens.conf"
        config.write_text("".join(f"calibration = {line}\n" for line in lines))
        vm.daemon(f"--config {config}")
        listener = Listener(vm)
        assert_true_to_the_pixel(listener, first, skew)
        assert_true_to_the_pixel(listener, second, shrink)
        twin.tap(0, 0)
        assert listener.touches(2) == tapped(1279, 0)
