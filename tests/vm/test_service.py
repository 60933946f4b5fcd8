"""The installed units, with systemd as PID 1."""
import json
import re
import shlex
import subprocess

import pytest
from PIL import ImageChops

from conftest import BUILD
from kmsvm import eventually

TEAL, RED, BLUE = (0, 128, 128), (255, 0, 0), (0, 0, 255)

SHELL_UNIT = """[Unit]
After=basic.target
[Service]
ExecStart=/usr/bin/dash -c "stty -echo; echo @@0@@; exec /usr/bin/dash +m"
Environment=PATH=/usr/local/bin:/usr/bin:/usr/sbin:/bb PS1= PS2= SYSTEMD_PAGER= SYSTEMD_COLORS=0
StandardInput=tty
TTYPath=/dev/ttyS0
[Install]
WantedBy=multi-user.target
"""
# Slow in an emulator, or in the way of the test's shell.
MASKED = ("serial-getty@ttyS0.service ldconfig.service systemd-hwdb-update.service "
          "systemd-journal-catalog-update.service systemd-logind.service dbus.service dbus.socket "
          "systemd-tmpfiles-setup.service")
INIT = """mkdir /tmp/root; cp -r {stage}/. /tmp/root
/usr/sbin/ldconfig -X -r /tmp/root; cp /tmp/root/etc/ld.so.cache /etc
cp -r {stage}/etc/. /etc/; mount --bind {stage}/usr/local /usr/local; : >/etc/machine-id
systemd-sysusers; ln -s /run /var/run
systemctl enable rasterd shell getty@tty1; systemctl mask {masked}
exec /usr/lib/systemd/systemd --unit=multi-user.target --show-status=no --log-level=warning"""


@pytest.fixture(scope="module")
def stage(tmp_path_factory):
    """What `meson install` puts on a machine, and an administrator's few changes."""
    root = tmp_path_factory.mktemp("stage")
    root.chmod(0o755)
    subprocess.run(["meson", "install", "-C", BUILD, "--no-rebuild", "--quiet", "--destdir", root],
                   check=True)
    units = root / "etc/systemd/system"
    units.mkdir(parents=True)
    (units / "shell.service").write_text(SHELL_UNIT)
    (root / "etc/splash.draw").write_text('clear teal\nfont sans-serif 90\ntext 400 400 "Hello"\n')
    with open(root / "usr/local/etc/rasterd/rasterd.conf", "a") as config:
        config.write("splash = /etc/splash.draw\n")
    library = next(root.glob("usr/local/**/librasterd.so")).parent
    (root / "etc/ld.so.conf").write_text(f"/{library.relative_to(root)}\n")
    return root


def has_its_devices(vm):
    """At boot the daemon answers clients before udev has given it access to any device."""
    log = vm.check("journalctl -u rasterd -o cat")
    return all(words in log for words in ("showing on", "): absolute pointer", "): keyboard"))


@pytest.fixture
def vm(boot, stage):
    guest = boot("virtio", "6.12", shares=(stage,), init=INIT.format(stage=stage, masked=MASKED))
    guest.check("unset RASTERD_SOCKET")
    try:
        eventually(lambda: has_its_devices(guest), "the daemon to open its devices", 120)
        yield guest
    finally:
        print(guest.check("journalctl -u rasterd -u kiosk -o short-monotonic"))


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
    vm.check("printf '\\033[2J\\033[H\\033[47m  ' >/dev/tty1")
    assert vm.screenshot().getcolors() == [(1280 * 800, BLUE)]
    for status, connected in [("off", False), ("detect", True)]:
        vm.check(f"echo {status} >/sys/class/drm/card0-Virtual-1/status; "
                 "echo change >/sys/class/drm/card0/uevent")
        eventually(lambda: json.loads(vm.ctl("info", "--json"))["connected"] == connected, status)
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
    vm.check("systemctl stop rasterd; printf '\\033[2J\\033[H\\033[47m  ' >/dev/tty1")
    shows(vm, (2, 2), (170, 170, 170))
    vm.ctl("fill-rect", 0, 0, 9, 9)
    shows(vm, (2, 2), (255, 255, 255))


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
