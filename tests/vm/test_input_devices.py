"""Finding, choosing and opening devices."""
import time

from gadgets import KEYS, MULTI_B, RESISTIVE, SINGLE, Gadget, Listener, Udev, tapped

AS_NOBODY = "setpriv --reuid 65534 --regid 65534"


def test_devices_are_picked_and_ignored_by_name_and_path(vm):
    by_name, by_link, ignored, other = [Gadget(vm, SINGLE) for _ in range(4)]
    vm.check(f"ln -sf {by_link.node} /tmp/panel")
    daemon = vm.daemon(f"--input {by_name.name} --input '/tmp/pan*' --input {ignored.name} "
                       f"--ignore-input {ignored.node}")
    listener = Listener(vm)
    ignored.tap(5, 5)
    other.tap(5, 5)
    for screen in (by_name, by_link):
        screen.tap(0, 0)
        assert listener.touches(2) == tapped(0, 0)
    assert daemon.log().count("input: using") == 2
    assert f'("{ignored.name}"): it matches an --ignore-input pattern' in daemon.log()
    assert f'("{other.name}"): it matches no --input pattern' in daemon.log()


def test_the_log_says_once_why_a_device_is_passed_over(vm):
    daemon = vm.daemon()
    broken = Gadget(vm, "ABS_X=0:4095 ABS_Y=0:0 BTN_TOUCH")
    line = f'passing over {broken.node} ("{broken.name}"): its axis ABS_Y has no range'
    daemon.wait_for_log(line)
    Gadget(vm, SINGLE, daemon)
    assert daemon.log().count(line) == 1


def test_the_list_has_what_a_bug_report_needs(vm):
    kinds = (RESISTIVE, MULTI_B, KEYS + " LED_CAPSL", "ABS_X=0:0 ABS_Y=0:9 BTN_TOUCH", "REL_DIAL")
    resistive, capacitive, keyboard, broken, ignored = [Gadget(vm, kind) for kind in kinds]
    forger = Gadget(vm, "REL_X", name="knob\033[2J")
    config = vm.out / "list.conf"
    config.write_text(f"calibration = 0 1 0 1 0 0 for {resistive.name}\ntouch-debounce = 20\n"
                      f"ignore-input = {ignored.node}\n")
    vm.daemon()  # its grabs do not stand in the way
    text = vm.check(f"rasterd --list --config {config}")

    def entry(gadget):
        return text.split(f"{gadget.node}: ")[1].split("\n/dev/")[0].splitlines()

    assert entry(resistive) == [
        f'"{resistive.name}"', "  role: single-touch screen",
        "  filter: debounce 20 ms, max jump 5%, min pressure 1",
        f"  calibration: 0 1 0 1 0 0, from the setting for {resistive.name}",
        "  id: bus 0000, vendor 0000, product 0000, version 0000",
        "  absolute axes: ABS_X=0..1279 ABS_Y=0..799 ABS_PRESSURE=0..255", "  keys: BTN_TOUCH"]
    assert entry(capacitive)[1:4] == ["  role: multi-touch screen", "  filter: off",
                                      "  calibration: none"]
    assert {"  role: keyboard", "  keys: KEY_POWER and 18 more",
            "  lights: LED_CAPSL"} < set(entry(keyboard))
    assert entry(broken)[1].startswith("  passed over: its axis ABS_X has no range")
    assert entry(ignored)[1] == "  passed over: it matches an --ignore-input pattern"
    assert entry(forger)[:2] == ['"knob\\x1b[2J"', "  role: knob"]
    denied = vm.check(f"{AS_NOBODY} --clear-groups rasterd --list")
    assert f'error: cannot open {broken.node} ("{broken.name}"): Permission denied' in denied


def test_a_device_we_may_not_open_names_its_group_and_is_taken_once_we_may(vm):
    screen = Gadget(vm, SINGLE)
    vm.check(f"chgrp input {screen.node} && chmod 660 {screen.node}")
    daemon = vm.daemon("--backend virtual --size 800x480 --input 'gadget*'",
                       prefix=f"{AS_NOBODY} --groups video")
    daemon.wait_for_log(f'cannot open {screen.node} ("{screen.name}")')
    assert 'to the group "input"' in daemon.log() and "usermod -aG input" in daemon.log()

    vm.check(f"chgrp video {screen.node}")
    screen.wait_until_used(daemon)
    listener = Listener(vm)
    screen.tap(2047, 2047)
    assert listener.touches(2) == tapped(799, 479)


def tell_udev(vm, option):
    """On a busy host udevd now and then drops a message, and logs "Invalid sender uid"."""
    vm.check("; ".join([f"udevadm control {option}"] * 3))


def test_a_denial_that_udev_ends_brings_no_advice(vm):
    with Udev(vm, 'KERNEL=="event*", GROUP="input", MODE="0660"\n'):
        daemon = vm.daemon("--backend virtual --input 'gadget*'",
                           prefix=f"{AS_NOBODY} --groups input")
        tell_udev(vm, "--stop-exec-queue")
        screen = Gadget(vm, SINGLE)
        daemon.wait_for_log(f"waiting for permission to open {screen.node}")
        time.sleep(7)  # longer than it would wait without udev
        tell_udev(vm, "--start-exec-queue")
        screen.wait_until_used(daemon)
    assert "warning" not in daemon.log() and "group" not in daemon.log()


def test_the_first_device_may_come_after_the_daemon(vm):
    vm.check("mv /dev/input /dev/input.away")
    try:
        daemon = vm.daemon()
        listener = Listener(vm)
        screen = Gadget(vm, SINGLE, daemon)
        screen.tap(0, 2047)
        assert listener.touches(2) == tapped(0, 799)
        screen.unplug()
        vm.check("test ! -e /dev/input")
        Gadget(vm, SINGLE, daemon).tap(0, 0)
        assert listener.touches(2) == tapped(0, 0)
    finally:
        vm.stop_all()
        vm.check("mv -T /dev/input.away /dev/input")
