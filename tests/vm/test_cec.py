"""HDMI-CEC against the kernel's vivid driver, which emulates an HDMI output wired to an input.

/dev/cec1 is the output's adapter, and so the daemon's. /dev/cec0 is the input's, on which cec-ctl
and cec-follower from v4l-utils play the TV.
"""
import json
import re

import pytest

from display.screens import wake_ups_in_ten_seconds
from gadgets import Listener
from kmsvm import eventually
from television import LOAD_VIVID, WAKE, Television, has_cable, set_hotplug_line

# The daemon needs no real display to drive a TV.
CEC = "--backend virtual --cec auto"


@pytest.fixture
def vm(boot):
    guest = boot("none", "6.1", devices=())
    guest.check(LOAD_VIVID)
    if has_cable(guest):
        set_hotplug_line(guest, True)
    return guest


@pytest.fixture
def tv(vm):
    return Television(vm)


@pytest.fixture
def daemon(vm, tv):
    """A daemon that has woken the TV, as it does when it starts."""
    process = vm.daemon(f"{CEC} --input 'vivid*'")
    tv.expect(*WAKE)
    return process


def is_powered(vm):
    return json.loads(vm.ctl("info", "--json"))["powered"]


def test_it_is_off_unless_asked_for_and_listed(vm, tv):
    vm.daemon("--backend virtual")
    vm.ctl("power", "off")
    vm.ctl("power", "on")
    listing = vm.check("rasterd --list")
    assert listing.startswith(f"{vm.check('rasterd --version').strip()} on Linux {vm.version}, ")
    assert '"vivid-000-vid-out0"\n  role: remote control\n' in listing
    assert ("/dev/cec0: CEC adapter, vivid, vivid-000-vid-cap0\n"
            "  physical address 0.0.0.0 (an HDMI input), logical address 0\n"
            "/dev/cec1: CEC adapter, vivid, vivid-000-vid-out0\n"
            "  physical address 1.0.0.0\n") in listing
    assert tv.heard() == []


def test_the_tv_follows_the_power(vm, tv, daemon):
    tv.follower.wait_for_log("New active source: 1.0.0.0")
    for off in ("off", "sleep"):
        vm.ctl("power", off)
        tv.expect("STANDBY")
        vm.ctl("power", "on")
        tv.expect(*WAKE)
    # The TV may have been turned off by hand.
    vm.ctl("power", "on")
    tv.expect(*WAKE)
    assert re.findall(r"Changing state to (\w+)", tv.follower.log()) == [
        "on", "standby", "on", "standby", "on"]
    assert daemon.stop() == 0
    assert "warning" not in daemon.log()
    assert "Logical Address Mask       : 0x0000" in vm.check("cec-ctl -d1")
    assert tv.heard() == []


def test_blanking_and_a_key_of_the_remote(vm, tv):
    vm.daemon(f"{CEC} --input 'vivid*' --blank-after 3")
    tv.expect(*WAKE, "STANDBY")
    tv.press("up")
    tv.expect(*WAKE)


def test_keys_arrive_once_and_the_power_key_reaches_nobody(vm, tv, daemon):
    listener = Listener(vm)
    node = re.search(r'using (\S+) \("vivid-000-vid-out0"\)', daemon.log())[1]
    logind = vm.start_reader(node)
    tv.press("up", "power", "select", "select", "back", "number-1", "f2-red", "power-off-function",
             "down")
    names = ["Up", "Return", "Return", "XF86Close", "XF86Numeric1", "XF86Red", "Down"]
    assert listener.keys(2 * len(names)) == [
        (kind, name) for name in names for kind in ("key-down", "key-up")]
    assert logind.log() == ""
    assert tv.heard() == []


def test_it_answers_the_tv(vm, tv, daemon):
    assert "name: rasterd" in tv.ask("--give-osd-name")
    assert "menu-state: activated" in tv.ask("--menu-request menu-req=query")
    assert "reason: unrecognized-op" in tv.ask("--give-deck-status status-req=once")
    assert "phys-addr: 1.0.0.0" in tv.ask("--request-active-source")
    assert "pwr-state: on" in tv.ask("--give-device-power-status")
    vm.ctl("power", "off")
    assert "pwr-state: standby" in tv.ask("--give-device-power-status")
    assert "Timeout" in tv.ask("--request-active-source")


def test_another_source_is_left_alone_until_we_are_chosen(vm, tv, daemon):
    tv.ask("--routing-change orig-phys-addr=1.0.0.0,new-phys-addr=2.0.0.0")
    assert "Timeout" in tv.ask("--request-active-source")
    vm.ctl("power", "sleep")
    tv.ask("--set-stream-path phys-addr=1.0.0.0")
    tv.expect(*WAKE)
    assert is_powered(vm)

    tv.ask("--active-source phys-addr=0.0.0.0")
    vm.ctl("power", "off")
    tv.expect("STANDBY")
    tv.ask("--set-stream-path phys-addr=1.0.0.0")
    assert not is_powered(vm)


def test_a_tv_that_drops_its_hotplug_line_in_standby(vm, tv, daemon):
    if has_cable(vm):
        pytest.skip("this kernel's vivid cannot drop the hotplug line without cutting the bus")
    vm.ctl("power", "off")
    tv.expect("STANDBY")
    set_hotplug_line(vm, False)
    vm.ctl("power", "on")
    tv.expect("IMAGE_VIEW_ON")
    assert "(15 to 0): IMAGE_VIEW_ON" in tv.follower.log()
    set_hotplug_line(vm, True)
    tv.expect(*WAKE)


def test_a_tv_that_is_plugged_in_again_is_woken_unless_its_user_turned_it_off(vm, tv, daemon):
    for high in (False, True):
        set_hotplug_line(vm, high)
    tv.expect(*WAKE)
    vm.check("cec-ctl -d0 -s --to 15 --standby")
    for high in (False, True):
        set_hotplug_line(vm, high)
    eventually(lambda: "name: rasterd" in tv.ask("--give-osd-name"), "the address to be claimed")
    vm.ctl("power", "off")
    tv.expect("STANDBY")


def test_a_tv_that_does_not_answer_is_left_in_peace_and_woken_later(vm, tv):
    vm.check("cec-ctl -d0 -s --clear")
    daemon = vm.daemon(CEC)
    vm.ctl("power", "off")
    vm.ctl("power", "on")
    daemon.wait_for_log("no TV answers on /dev/cec1")
    assert wake_ups_in_ten_seconds(daemon) == 0
    vm.check("cec-ctl -d0 -s --tv")
    tv.expect(*WAKE)
    assert daemon.log().count("warning") == 1


def test_a_daemon_that_follows_a_crash_and_one_that_follows_another_program(vm, tv, daemon):
    daemon.stop("KILL")
    with vm.daemon(CEC):
        tv.expect(*WAKE)
    vm.check("cec-ctl -d1 -s --tuner")
    vm.daemon(CEC)
    tv.expect(*WAKE)
    vm.check("cec-ctl -d1 -s --clear")
    vm.ctl("power", "off")
    tv.expect("STANDBY")


def test_a_path_that_is_no_adapter(vm):
    daemon = vm.daemon("--backend virtual --cec /dev/null")
    daemon.wait_for_log("cec: /dev/null is not a CEC adapter")
    vm.ctl("power", "off")


def test_an_adapter_that_goes_and_comes_late(vm):
    daemon = vm.daemon("--backend virtual --cec /dev/cec1")
    daemon.wait_for_log("cec: using /dev/cec1")
    vm.check("echo vivid.0 >/sys/bus/platform/drivers/vivid/unbind")
    daemon.wait_for_log("cec: cannot open /dev/cec1: No such file")
    assert "No CEC adapter" in vm.check("rasterd --list")
    eventually(lambda: daemon.wake_ups(1) == 0, "the daemon to go idle", 10)
    vm.check(f"modprobe -r vivid; {LOAD_VIVID}")
    eventually(lambda: daemon.log().count("cec: using /dev/cec1") == 2, "the new adapter")
    if has_cable(vm):
        set_hotplug_line(vm, True)
    tv = Television(vm)
    vm.ctl("power", "off")
    eventually(lambda: "STANDBY" in tv.heard(), "a standby")
