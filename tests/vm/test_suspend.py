"""Suspend to RAM, for which the kernel may switch consoles.

The guest's shared folders do not survive a suspend. So these guests run from copies of the programs
in their own memory, and the tests use no files that the host can see.
"""
import json
import time

import pytest

from conftest import BUILD
from kmsvm import SHELL, eventually, libraries_of, under_load

PROGRAMS = [BUILD / "src/server/rasterd", BUILD / "clients/rasterctl/rasterctl",
            BUILD / "tests/vm/display/display-probe", "/usr/bin/dash", "/usr/bin/setsid"]
PICTURE = "clear navy; color gold; fill-circle 200 200 90"


def boot_into_memory(boot, gpu, kernel, before=""):
    libraries = libraries_of(*PROGRAMS)
    return boot(gpu, kernel, init=f"""{before}
mkdir -p /ram/bin /ram/lib /ram/lib64 /ram/share/X11; cp -rL /usr/share/X11/xkb /ram/share/X11
cp {" ".join(map(str, PROGRAMS))} /ram/bin; cp {" ".join(libraries)} /ram/lib
mv /ram/lib/ld-linux* /ram/lib64; mount --bind /ram /usr
export PATH=/usr/bin:/bb LD_LIBRARY_PATH=/usr/lib; cd /
{SHELL}""")


@pytest.fixture
def start():
    """start(vm, flags) runs a daemon with PICTURE on its screen, until the test ends."""
    guests = []

    def start(vm, flags):
        vm.check(f"rasterd {flags} >/tmp/log 2>&1 & daemon=$!")
        guests.append(vm)
        vm.ctl("wait", under_load(30))
        vm.ctl(PICTURE)

    yield start
    for vm in guests:
        print(vm.check("kill $daemon; wait $daemon; cat /tmp/log"))


def suspend_and_wake(vm):
    # The serial port sleeps too, so the shell is left alone until the result has come.
    vm.check("{ sleep 0.5; echo mem >/sys/power/state; echo @@$?@@; } & suspending=$!")
    try:
        eventually(lambda: vm.qmp("query-status")["status"] == "suspended", "a suspend")
    except TimeoutError:
        vm.qemu.kill()  # it is of no use to the next test
        raise
    time.sleep(2)  # the guest's real-time clock counts whole seconds
    vm.qmp("system_wakeup")
    assert vm.read_result(60)[0] == 0


def assert_switching(vm, flags):
    vm.run("timeout 2 chvt 2")
    active = vm.check("cat /sys/class/tty/tty0/active; chvt 1").strip()
    assert active == ("tty1" if "--lock-vt" in flags else "tty2")


def checksum_of_visible_page(vm):
    facts = json.loads(vm.check("display-probe fbdev /dev/fb0"))
    return vm.check(f"dd if=/dev/fb0 bs={facts['pitch']} skip={facts['top']} "
                    f"count={facts['size'][1]} 2>/dev/null | md5sum")


@pytest.mark.parametrize("flags", ["", "--lock-vt"])
def test_a_plain_framebuffer_is_painted_again(boot, start, flags):
    vm = boot_into_memory(boot, "none", "6.1",
                          before="/own/modprobe vfb vfb_enable=1 videomemorysize=4000000")
    start(vm, flags)
    picture = checksum_of_visible_page(vm)
    # Video memory may lose its contents in a suspend.
    vm.check("dd if=/dev/zero of=/dev/fb0 bs=1000000 count=4")
    assert checksum_of_visible_page(vm) != picture
    suspend_and_wake(vm)
    eventually(lambda: checksum_of_visible_page(vm) == picture, "the picture")
    assert_switching(vm, flags)


# Without console_suspend, the kernel switches consoles for a card as it does for a framebuffer.
@pytest.mark.parametrize("flags, console_suspend", [("", "Y"), ("", "N"), ("--lock-vt", "N")])
def test_a_card_shows_the_picture_again(boot, start, flags, console_suspend):
    vm = boot_into_memory(boot, "bochs", "6.12")
    vm.check(f"echo {console_suspend} >/sys/module/printk/parameters/console_suspend")
    start(vm, flags)
    picture = vm.screenshot()
    assert picture.getpixel((200, 200)) == (255, 215, 0)
    suspend_and_wake(vm)
    eventually(lambda: vm.screenshot() == picture, "the picture")
    vm.ctl("clear", "red")
    eventually(lambda: vm.screenshot().getpixel((200, 200)) == (255, 0, 0), "a new frame")
    assert_switching(vm, flags)


def test_setting_the_clock_is_not_taken_for_a_resume(boot, start):
    vm = boot_into_memory(boot, "bochs", "6.12")
    start(vm, "--lock-vt")
    flips = json.loads(vm.ctl("stats", "--json"))["flips"]
    vm.check("date -s @$(($(date +%s) + 3600)); sleep 0.5")
    assert json.loads(vm.ctl("stats", "--json"))["flips"] == flips


def test_a_switch_back_and_away_before_the_daemon_has_run(boot, start):
    """Two suspends in a row make these switches."""
    vm = boot_into_memory(boot, "bochs", "6.12")
    start(vm, "")
    picture = vm.screenshot()
    vm.check("chvt 2; kill -STOP $daemon; chvt 1; timeout 1 chvt 2; kill -CONT $daemon; chvt 2")
    away = json.loads(vm.ctl("info", "--json"))
    vm.check("chvt 1")
    assert not away["foreground"]
    eventually(lambda: vm.screenshot() == picture, "the picture")
