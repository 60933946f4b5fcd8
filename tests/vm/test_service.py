"""The installed units, with systemd as PID 1."""
import contextlib
import json
import re
import shlex

import pytest
from PIL import ImageChops

from conftest import BUILD
from display.screens import set_connector
from gadgets import Listener
from installed import ON_DEBIAN_13, boot_installed, install, wait_for_devices
from kmsvm import eventually
from television import LOAD_VIVID, WAKE, Television, set_hotplug_line

TEAL, RED, BLUE, BLACK = (0, 128, 128), (255, 0, 0), (0, 0, 255), (0, 0, 0)
# The console's grey, and a command that puts a block of it in the top left corner.
GREY, WRITE_ON_CONSOLE = (170, 170, 170), "printf '\\033[2J\\033[H\\033[47m  \\033[m' >/dev/tty1"


@pytest.fixture(scope="module")
def stage(tmp_path_factory):
    root = tmp_path_factory.mktemp("stage")
    install(BUILD, root)
    return root


@pytest.fixture
def vm(boot, stage):
    guest = boot_installed(boot, stage)
    try:
        wait_for_devices(guest)
        yield guest
    finally:
        print(guest.check("journalctl -u 'raster*' -u kiosk -o short-monotonic"))


def main_pid(vm):
    return int(vm.check("systemctl show -P MainPID rasterd"))


def restart_by(vm, command):
    """Run a command that ends the daemon, and wait until systemd has another one ready."""
    pid = main_pid(vm)
    vm.check(command.format(pid=pid))
    eventually(lambda: main_pid(vm) not in (0, pid), "a new daemon", 90)
    vm.check("systemctl start rasterd")


def shows(vm, point, color):
    eventually(lambda: vm.screenshot().getpixel(point) == color, f"{color} at {point}", 90)


if ON_DEBIAN_13:
    def test_plymouth_has_the_screen_first(boot, stage):
        vm = boot_installed(boot, stage)
        assert vm.check("systemctl --version").startswith("systemd 257")
        eventually(lambda: not vm.screenshot().getcolors(1000), "Plymouth's picture", 120)
        vm.screenshot().save(BUILD / "plymouth.png")
        assert vm.check("plymouth --ping && systemctl show -P MainPID rasterd").strip() == "0"
        wait_for_devices(vm)
        shows(vm, (5, 5), TEAL)
        assert vm.run("plymouth --ping")[0] != 0


def test_it_boots_to_a_picture_as_a_user_of_its_own(vm):
    shows(vm, (5, 5), TEAL)
    assert (255, 255, 255) in {color for _, color in vm.screenshot().getcolors()}
    assert vm.check(f"stat -c %U /proc/{main_pid(vm)}").strip() == "rasterd"
    assert vm.check("stat -c %a:%G /run/rasterd/socket").strip() == "660:rasterd"
    assert vm.run("systemctl is-active getty@tty1")[1].strip() == "inactive"
    assert "Fontconfig" not in vm.check("journalctl -u rasterd -o cat")


def test_the_sandbox_is_tight_and_the_units_are_sound(vm):
    report = vm.check("systemd-analyze security --offline=true --no-pager "
                      "/usr/local/lib/systemd/system/rasterd.service | tail -n 1")
    assert float(re.search(r"rasterd.service: ([\d.]+)", report)[1]) <= 2.5, report
    assert "Seccomp:\t2" in vm.check(f"cat /proc/{main_pid(vm)}/status")


def test_the_console_stays_hidden_and_hotplug_is_heard_inside_the_sandbox(vm):
    vm.ctl("clear", "blue")
    vm.check(WRITE_ON_CONSOLE)
    assert vm.screenshot().getcolors() == [(1280 * 800, BLUE)]
    for status, connected in [("off", False), ("detect", True)]:
        vm.check(f"echo {status} >/sys/class/drm/card0-Virtual-1/status; "
                 "echo change >/sys/class/drm/card0/uevent")
        eventually(lambda: json.loads(vm.ctl("info", "--json"))["connected"] == connected, status)
    shows(vm, (5, 5), BLUE)


def test_it_takes_a_console_that_only_root_may_open(vm):
    assert vm.check("stat -c %a:%U /dev/tty1").strip() == "600:root"
    assert "no permission to control" not in vm.check("journalctl -u rasterd -o cat")
    vm.ctl("clear", "blue")
    vm.check("chvt 2")
    assert not json.loads(vm.ctl("info", "--json"))["foreground"]
    vm.check("chvt 1")
    shows(vm, (5, 5), BLUE)


def test_only_the_group_may_draw(vm):
    nobody = "setpriv --reuid nobody --regid nogroup"
    status, output = vm.run(f"{nobody} --clear-groups rasterctl clear red")
    assert status == 1 and "group" in output, output
    vm.check(f"{nobody} --groups rasterd rasterctl clear blue")
    shows(vm, (5, 5), BLUE)


def draw_kiosk(vm):
    vm.ctl("clear navy; antialias on; color gold; fill-circle 900 500 200; "
           "layer button 100 100 300 200; tag pay; color red; fill-rect 0 0 300 200 30; "
           "layer-opacity button 0.5")
    return vm.screenshot()


def assert_tap_is_heard(vm):
    with vm.spawn("rasterctl events --json --ready") as events:
        events.wait_for_log("ready")
        vm.tap(0.2, 0.25)
        events.wait_for_log('"up"')
        heard = [json.loads(line) for line in events.log().splitlines()]
    assert [event["tag"] for event in heard if event["type"] in ("down", "up")] == ["pay", "pay"]


def test_touch_works_inside_the_sandbox(vm):
    draw_kiosk(vm)
    assert_tap_is_heard(vm)


@pytest.mark.parametrize("command",
                         ["kill -KILL {pid}", "systemctl restart rasterd", "kill -STOP {pid}"],
                         ids=["killed", "upgraded", "hung"])
def test_the_picture_comes_back_by_itself(vm, command):
    before = draw_kiosk(vm)
    restart_by(vm, command)
    eventually(lambda: not ImageChops.difference(before, vm.screenshot()).getbbox(), "the picture")
    assert_tap_is_heard(vm)
    assert vm.check("systemctl show -P NFileDescriptorStore rasterd").strip() == "2"


def test_stopping_restores_the_console_and_a_client_starts_it_again(vm):
    vm.ctl("clear", "red")
    vm.check(f"systemctl stop rasterd; {WRITE_ON_CONSOLE}")
    shows(vm, (2, 2), GREY)
    vm.ctl("fill-rect", 0, 0, 9, 9)
    shows(vm, (2, 2), (255, 255, 255))


@contextlib.contextmanager
def settings(vm, *lines):
    """Add lines to the config file. Afterwards the service is started as it was."""
    vm.check("cp /etc/rasterd.conf /etc/rasterd.usual")
    try:
        vm.check(f"printf '%s\\n' {shlex.join(lines)} >>/etc/rasterd.conf")
        yield
    finally:
        vm.check("mv /etc/rasterd.usual /etc/rasterd.conf; systemctl restart rasterd")


def test_both_heads_get_their_pictures_back_after_a_kill(vm):
    def both_show(left, right):
        eventually(lambda: [vm.screenshot(head).getpixel((5, 5)) for head in (0, 1)]
                   == [left, right], "both pictures", 90)

    set_connector(vm, "on", "Virtual-2")
    try:
        with settings(vm, "output = Virtual-1", "output = Virtual-2 mode=640x480 rotate=180"):
            vm.check("systemctl restart rasterd")
            vm.ctl("clear red; layer right 1280 0 640 480; clear blue")
            both_show(RED, BLUE)
            restart_by(vm, "kill -KILL {pid}")
            both_show(RED, BLUE)
            assert vm.screenshot(1).size == (640, 480)
            vm.ctl("layer-remove", "right")
            both_show(RED, RED)
    finally:
        set_connector(vm, "detect", "Virtual-2")


def start_over_console_text(vm):
    vm.check(f"systemctl stop rasterd; {WRITE_ON_CONSOLE}")
    shows(vm, (2, 2), GREY)
    vm.ctl("clear", "red")
    shows(vm, (2, 2), RED)


@contextlib.contextmanager
def between_daemons(vm, command):
    """End the daemon, and keep the next one from starting."""
    pid = main_pid(vm)
    vm.check("touch /run/hold-rasterd")
    try:
        vm.check(command.format(pid=pid))
        eventually(lambda: vm.check("systemctl show -P SubState rasterd").strip() == "start-pre",
                   "systemd to start the next daemon")
        yield
    finally:
        vm.check("rm /run/hold-rasterd; systemctl start rasterd")


@pytest.mark.parametrize("backend, between", [("drm", BLACK), ("fbdev", RED)])
def test_no_text_shows_while_it_restarts(vm, backend, between):
    with settings(vm, f"backend = {backend}"):
        start_over_console_text(vm)
        # Another console leaves its text in the kernel's framebuffer too.
        vm.check("echo secret >/dev/tty2; chvt 2; chvt 1")
        for command in ("systemctl restart --no-block rasterd", "kill -KILL {pid}"):
            shows(vm, (2, 2), RED)
            with between_daemons(vm, command):
                vm.check(f"{WRITE_ON_CONSOLE}; sleep 0.5")
                assert vm.screenshot().getcolors() == [(1280 * 800, between)], command


def test_stopping_after_a_crash_restores_the_console(vm):
    start_over_console_text(vm)
    with between_daemons(vm, "kill -KILL {pid}"):
        vm.check("systemctl stop rasterd")
        shows(vm, (2, 2), GREY)


@pytest.mark.parametrize("line, command", [
    ("backend = virtual", "systemctl restart rasterd"),
    ("no such setting", "kill -KILL {pid}"),
], ids=["no display", "bad config"])
def test_the_console_returns_if_the_next_daemon_will_not_take_it(vm, line, command):
    vm.check(WRITE_ON_CONSOLE)
    with settings(vm, line):
        vm.check(command.format(pid=main_pid(vm)))
        shows(vm, (2, 2), GREY)


def test_the_viewers_unit_is_off_until_started_and_works_in_its_sandbox(vm):
    assert vm.run("systemctl is-active rasterview")[1].strip() == "inactive"
    report = vm.check("systemd-analyze security --offline=true --no-pager "
                      "/usr/local/lib/systemd/system/rasterview.service | tail -n 1")
    assert float(re.search(r"rasterview.service: ([\d.]+)", report)[1]) <= 2.5, report
    vm.check("/bb/ip link set lo up; systemctl start rasterview")
    url = eventually(lambda: re.search(r"http://127.0.0.1:5980/\S+", vm.check(
        "journalctl -u rasterview -o cat")), "the address", 90)[0]
    assert "<canvas" in vm.check(f"/bb/wget -qO- '{url}'")
    vm.check("systemctl stop rasterview")
    assert vm.check("systemctl show -P Result rasterview").strip() == "success"


def test_the_example_unit_runs_a_program(vm):
    script = shlex.quote("/usr/bin/dash -c 'rasterctl clear red; exec sleep 1000'")
    vm.check(f"echo ExecStart={script} >/tmp/start; sed -e '/^ExecStart/{{r /tmp/start' -e 'd}}' "
             "/usr/local/share/rasterd/kiosk.service >/etc/systemd/system/kiosk.service; "
             "systemctl start kiosk")
    shows(vm, (1200, 700), RED)


@pytest.fixture
def stopped(vm):
    """The guest with its service stopped, and so with no saved picture. The test may replace
    /etc/splash.draw."""
    vm.check("systemctl stop rasterd; mv /etc/splash.draw /etc/splash.usual")
    yield vm
    vm.check("mv /etc/splash.usual /etc/splash.draw")


def test_the_splash_shows_if_the_daemon_is_killed_before_it_has_drawn(stopped):
    # The first splash process blocks in opening a FIFO that nobody writes to.
    stopped.check("mkfifo -m 644 /etc/splash.draw; systemctl start rasterd")
    eventually(lambda: "wait_for_partner" in stopped.run("cat /proc/[0-9]*/wchan")[1],
               "the splash process to open the FIFO")
    stopped.check("rm /etc/splash.draw; echo clear teal >/etc/splash.draw")
    assert stopped.screenshot().getpixel((5, 5)) != TEAL
    restart_by(stopped, "kill -KILL {pid}")
    shows(stopped, (5, 5), TEAL)


def test_the_splash_and_its_layer_show_again_if_the_daemon_is_killed(stopped):
    stopped.check("echo 'clear teal; layer logo 100 100 200 200; clear red' >/etc/splash.draw; "
                  "systemctl start rasterd")
    shows(stopped, (150, 150), RED)
    restart_by(stopped, "kill -KILL {pid}")
    shows(stopped, (5, 5), TEAL)
    shows(stopped, (150, 150), RED)


def test_cec_works_inside_the_sandbox_with_a_driver_that_loads_later(vm):
    with settings(vm, "cec = auto"):
        vm.check(f"systemctl restart rasterd; {LOAD_VIVID}")
        tv = Television(vm)
        for high in (False, True):
            set_hotplug_line(vm, high)
        tv.expect(*WAKE)
        listener = Listener(vm)
        tv.press("select")
        assert listener.keys(2) == [("key-down", "Return"), ("key-up", "Return")]
        vm.ctl("power", "off")
        eventually(lambda: "STANDBY" in tv.heard(), "a standby")
