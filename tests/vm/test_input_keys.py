"""Keyboards and scanners, and what the console and the system get of them."""
import struct
import time

import pytest

from gadgets import KEYS, MULTI_B, Gadget, Listener, tapped
from kmsvm import eventually

# This display leaves the console alone, so that only the grab stands between it and the keys.
BESIDE_CONSOLE = "--backend virtual --input '*'"
KEY_POWER, SW_LID = (1, 116), (5, 0)


def events_read(reader):
    return [((kind, code), value) for _, _, kind, code, value
            in struct.iter_unpack("qqHHi", reader.file.read_bytes()) if kind != 0]


def test_a_layout_with_a_dead_key_and_repeat(vm):
    vm.daemon("--keyboard-layout de --repeat-delay 1500 --repeat-rate 20")
    listener = Listener(vm)
    for keys in (["y"], ["shift", "semicolon"], ["equal"], ["e"], ["ret"]):
        vm.press(*keys)
    assert [(event["key"], event["text"]) for event in listener.take(6, "key-down")] == [
        ("z", "z"), ("Shift_L", ""), ("Odiaeresis", "Ö"), ("dead_acute", ""), ("eacute", "é"),
        ("Return", "")]
    vm.key("x", True)
    assert [event["text"] for event in listener.take(3, "key-repeat")] == ["x"] * 3
    vm.key("x", False)
    assert listener.keys(1) == [("key-up", "x")]


def test_a_scanners_burst_is_whole_though_the_loop_is_held_up(vm):
    daemon = vm.daemon()
    scanner = Gadget(vm, KEYS, daemon)
    listener = Listener(vm)
    code = "4006381333931ABC00XYZ" * 6
    strokes = "".join(
        f"KEY_LEFTSHIFT={int(key.isalpha())} KEY_{key}=1 . KEY_{key}=0 KEY_LEFTSHIFT=0 . "
        "pause=4000 " for key in code)

    # The old freezer takes a single thread, so the loop stands as it would in a slow display call.
    vm.check("mkdir -p /tmp/freezer && mount -t cgroup -o freezer none /tmp/freezer && "
             f"mkdir /tmp/freezer/loop && echo {daemon.pid} >/tmp/freezer/loop/tasks && "
             "echo FROZEN >/tmp/freezer/loop/freezer.state")
    try:
        scanner.send(strokes + "KEY_ENTER=1 . KEY_ENTER=0 .")
        assert not [event for event in listener.waiting() if event["type"] == "key-down"]
    finally:
        vm.check("echo THAWED >/tmp/freezer/loop/freezer.state")
    events = listener.take(len(code) + sum(map(str.isalpha, code)) + 1, "key-down")
    assert "".join(event["text"] for event in events) == code
    assert events[-1]["key"] == "Return"


@pytest.mark.parametrize("flags, leaked", [("", ""), (BESIDE_CONSOLE, ""),
                                           (BESIDE_CONSOLE + " --no-grab", "a\n")],
                         ids=["drm", "grab", "no-grab"])
def test_the_shell_behind_gets_nothing(vm, flags, leaked):
    shell = vm.start_reader("/dev/tty1")
    with vm.daemon(flags):
        listener = Listener(vm)
        vm.press("a")
        vm.press("ret")
        assert listener.keys(4)[-1] == ("key-up", "Return")
    vm.press("z")
    vm.press("ret")
    shell.wait_for_log("z\n")
    assert shell.log() == leaked + "z\n"


def test_the_lights_follow_the_locks_and_are_given_back(vm):
    keyboard = Gadget(vm, KEYS + " KEY_CAPSLOCK KEY_NUMLOCK LED_CAPSL LED_NUML LED_SCROLLL")

    def press(key, lights):
        keyboard.send(f"KEY_{key}=1 . KEY_{key}=0 .")
        eventually(lambda: keyboard.lights() == lights, f"the lights {lights}")

    keyboard.send("LED_CAPSL=1 .")
    with vm.daemon():
        listener = Listener(vm)
        assert keyboard.lights() == set()
        press("NUMLOCK", {"num"})
        press("CAPSLOCK", {"num", "caps"})
        press("POWER", {"num", "caps"})  # the grab is dropped for an instant
        press("A", {"num", "caps"})
        assert listener.take(3, "key-down")[-1]["text"] == "A"
        press("CAPSLOCK", {"num"})
    eventually(lambda: "num" not in keyboard.lights(), "the Num Lock light to go out")


def test_a_slow_keymap_holds_up_neither_clients_nor_touches_and_loses_no_key(vm):
    """xkbcommon blocks in opening this FIFO, and later goes on to the real file of that name."""
    fifo = "/tmp/xkb/symbols/us"
    vm.check(f"mkdir -p /tmp/xkb/symbols && mkfifo {fifo}")
    screen, keyboard = Gadget(vm, MULTI_B), Gadget(vm, KEYS)
    try:
        vm.daemon(prefix="XKB_CONFIG_EXTRA_PATH=/tmp/xkb")
        listener = Listener(vm)
        keyboard.send("KEY_A=1 . KEY_A=0 .")
        screen.tap(0, 0)
        assert listener.touches(2, ("down", "up", "key-down")) == tapped(0, 0)
    finally:
        vm.check(f"rm {fifo} 3<>{fifo}")
    assert listener.keys(2) == [("key-down", "a"), ("key-up", "a")]


def wait_for_console(vm, number):
    eventually(lambda: vm.check("/bb/cat /sys/class/tty/tty0/active") == f"tty{number}\n",
               f"console {number}")


def wait_for_keys(vm, listener):
    """The devices are taken again a moment after the console is."""
    def heard():
        vm.press("f9")
        time.sleep(0.2)
        return any(event.get("key") == "F9" for event in listener.waiting())

    eventually(heard, "keys to be read again")
    vm.press("f10")
    while listener.keys(1) != [("key-up", "F10")]:
        pass


def test_no_key_sticks_across_a_console_switch(vm):
    vm.daemon()
    listener = Listener(vm)
    vm.key("shift", True)
    assert listener.keys(1) == [("key-down", "Shift_L")]
    vm.check("/bb/chvt 2")
    assert listener.keys(1) == [("key-up", "Shift_L")]
    vm.key("shift", False)
    vm.check("/bb/chvt 1")
    wait_for_keys(vm, listener)
    vm.press("a")
    assert listener.keys(2) == [("key-down", "a"), ("key-up", "a")]


def test_ctrl_alt_fn_leaves_and_returns(vm):
    shell = vm.start_reader("/dev/tty2")
    vm.daemon()
    listener = Listener(vm)
    vm.press("ctrl", "alt", "f2")
    wait_for_console(vm, 2)
    assert sorted(listener.keys(4)) == [("key-down", "Alt_L"), ("key-down", "Control_L"),
                                        ("key-up", "Alt_L"), ("key-up", "Control_L")]

    # Ctrl and Alt stay down until the daemon has the keyboard again, as under a real hand.
    vm.key("ctrl", True)
    vm.key("alt", True)
    vm.press("f1")
    wait_for_console(vm, 1)
    vm.ctl("info")
    vm.key("alt", False)
    vm.key("ctrl", False)
    wait_for_keys(vm, listener)

    vm.check("/bb/chvt 2")
    vm.ctl("info")
    vm.press("b")
    vm.press("ret")
    try:
        shell.wait_for_log("\n")
    finally:
        vm.check("/bb/chvt 1")
    assert shell.log() == "b\n"


def test_power_and_lid_reach_the_system(vm):
    gadgets = button, lid, keyboard = [Gadget(vm, kind) for kind in ("KEY_POWER", "SW_LID", KEYS)]
    readers = [vm.start_reader(gadget.node) for gadget in gadgets]
    daemon = vm.daemon()
    listener = Listener(vm)
    click = "KEY_POWER=1 . KEY_POWER=0 . "
    button.send(click)
    lid.send("SW_LID=1 .")
    for _ in range(2):
        keyboard.send(click + "pause=500000 KEY_A=1 . KEY_A=0 .")
        assert listener.keys(2) == [("key-down", "a"), ("key-up", "a")]

    clicked = [(KEY_POWER, 1), (KEY_POWER, 0)]
    eventually(lambda: sum(len(events_read(reader)) for reader in readers) >= 7, "seven events")
    assert list(map(events_read, readers)) == [clicked, [(SW_LID, 1)], clicked * 2]
    for gadget, reason in ((button, "its power and sleep keys are"), (lid, "its switches are")):
        assert [line for line in daemon.log().splitlines() if f'"{gadget.name}"' in line] == [
            f'rasterd: input: passing over {gadget.node} ("{gadget.name}"): '
            f"{reason} left to the system"]
