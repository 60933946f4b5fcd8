"""The daemon on real kernels. Each class is one guest, so that its tests share a boot."""
import json
import shutil

import pytest

from display.screens import (Drawing, check_blank_mode, console_modes, grab_fbdev, probe_fbdev,
                             set_connector, wake_ups_in_ten_seconds)
from kmsvm import eventually, under_load

TAKEN, USABLE = "graphics keyboard-off vt-process", "text keyboard-on vt-auto"
NOBODY = "setpriv --reuid nobody --regid nogroup"
UDEVD = "/usr/lib/systemd/systemd-udevd"


def wait_for_console(vm):
    """Text has two colours, and no drawing here has so few."""
    eventually(lambda: len(vm.screenshot().getcolors() or ()) == 2, "the console's text")


class OnGuest:
    gpu = kernel = cmdline = ""

    @pytest.fixture
    def vm(self, boot):
        return boot(self.gpu, self.kernel, cmdline=self.cmdline)


class OnCard(OnGuest):
    """What must hold on every card and kernel."""

    methods = {}  # flags: how the log says that frames go out

    @pytest.mark.parametrize("flags", ["", "--legacy", "--backend fbdev"])
    def test_partial_updates_equal_render(self, vm, flags):
        daemon = vm.daemon(flags)
        drawing = Drawing(vm)
        for _ in range(2):
            drawing.update_and_check()
        drawing.sparse()
        drawing.check()
        assert self.methods[flags] in daemon.log()
        assert "warning" not in daemon.log()
        assert daemon.stop() == 0

    @pytest.mark.parametrize("flags", ["", "--backend fbdev"])
    def test_a_redraw_sends_only_its_change_if_the_device_uploads(self, vm, flags):
        vm.daemon(flags)
        drawing = Drawing(vm)
        for step in range(3):
            before = drawing.stat("pixels_sent")
            # A solid fill would damage only the tiles that lack its colour.
            drawing.run("gradient linear 0 0 0 500 navy blue\nfill-rect 0 0 9999 9999\n"
                        f"color white\nfill-rect 100 100 {10 + step} 20\ncommit\n")
        sent = drawing.stat("pixels_sent") - before
        width, height = drawing.size
        assert sent == (width * height if "flips" in self.methods[flags] else 20)
        drawing.check()

    def test_random_frames_equal_render(self, vm):
        daemon = vm.daemon("--unpaced --rotate 270 --skip-unchanged on --threads 2")
        drawing = Drawing(vm, rotate=270)
        drawing.random_frames(1000)
        drawing.check()
        assert drawing.stat("flips") > 500 and "warning" not in daemon.log()

    def test_connector_off_and_on(self, vm):
        daemon = vm.daemon("--rotate 90")
        drawing = Drawing(vm, rotate=90)
        set_connector(vm, "off")
        drawing.wait_for(connected=False)
        drawing.update()
        set_connector(vm, "detect")
        drawing.wait_for(connected=True)
        drawing.check()
        drawing.update_and_check()
        assert daemon.log().count("no monitor") == 1

    def test_console_switch_and_back(self, vm):
        vm.daemon()
        drawing = Drawing(vm)
        vm.check("chvt 2; echo another console >/dev/tty2")
        drawing.wait_for(foreground=False)
        drawing.update()
        wait_for_console(vm)
        vm.check("chvt 1")
        drawing.check()
        drawing.update_and_check()


def unbind_and_bind(vm, pattern, backend):
    vm.daemon("--backend fbdev" if backend == "fbdev" else "")
    drawing = Drawing(vm)
    # One client stays connected throughout, and draws at the end.
    vm.check("rm -f /tmp/pipe; mkfifo /tmp/pipe; exec 7<>/tmp/pipe")
    client = vm.spawn("rasterctl run - </tmp/pipe 7>&-")
    eventually(lambda: json.loads(vm.ctl("stats", "--json"))["clients"] == 2, "the client")
    folder, name = vm.check(f"echo /sys/bus/{pattern}").strip().rsplit("/", 1)
    # In the background, so that a kernel that gets stuck can still say where.
    unbind = vm.spawn(f"sh -c 'echo {name} >{folder}/unbind && echo unbound'")
    try:
        unbind.wait_for_log("unbound")
    except TimeoutError:
        pytest.fail(vm.run(f"cat /proc/{unbind.pid}/stack; dmesg | tail -60", timeout=10)[1])
    drawing.wait_for(connected=False)
    drawing.update()
    vm.check(f"echo {name} >{folder}/bind")
    drawing.wait_for(connected=True, backend=backend)
    drawing.check()
    vm.check("echo fill-rect 5 5 9 9 >&7; exec 7>&-")
    assert client.wait() == 0
    drawing.script += "color white\nfill-rect 5 5 9 9\n"
    drawing.update_and_check()


FLIPS = {"": "atomic flips", "--legacy": "legacy flips", "--backend fbdev": "one page"}


class OnVirtio(OnCard):
    @pytest.fixture(autouse=True)
    def choose_methods(self, vm):
        """They follow the kernel that runs, which may stand in for the one that was asked for."""
        atomic = "atomic clips" if vm.is_at_least(6, 4) else "DIRTYFB"
        self.methods = {**FLIPS, "": atomic, "--legacy": "DIRTYFB"}


class TestVirtio61(OnVirtio):
    gpu, kernel = "virtio", "6.1"

    def test_list(self, vm):
        listing = vm.check("rasterd --list")
        # Newer kernels forget the EDID, which has the rate, once the connector has been forced off.
        edid = int(vm.check("wc -c </sys/class/drm/card0-Virtual-1/edid"))
        rate = 60 if vm.is_at_least(6, 2) and not edid else 75
        for words in ("/dev/dri/card0: DRM, virtio_gpu, atomic", "Virtual-1: connected",
                      f"1280x800@{rate}", "xrgb8888", "/dev/fb0: framebuffer", "emulated"):
            assert words in listing

    def test_mode_is_set_or_the_modes_are_listed(self, vm):
        with vm.daemon("--device card0 --connector Virtual-1 --mode 800x600@60"):
            drawing = Drawing(vm)
            assert drawing.size == (800, 600)
            drawing.update_and_check()
        daemon = vm.daemon("--mode 123x456")
        Drawing(vm).check()
        assert "no mode 123x456" in daemon.log() and "800x600@60" in daemon.log()

    @pytest.mark.parametrize("flags, words", [
        ("--device /dev/null", "neither a DRM card nor a framebuffer"),
        ("--device /dev/dri/renderD128", "neither a DRM card nor a framebuffer"),
        ("--device /dev/fb0 --backend drm", "needs --backend fbdev"),
        ("--tty ttyS0", "is not tty1 to tty63"),
    ])
    def test_what_waiting_cannot_mend_is_refused(self, vm, flags, words):
        status, output = vm.run(f"timeout {under_load(20)} rasterd {flags}")
        assert status in (1, 2) and words in output

    def test_other_master_first_and_not_root(self, vm):
        vm.check("chgrp video /dev/dri/card0 /dev/fb0; chmod 660 /dev/dri/card0 /dev/fb0")
        # Whoever opens a card first is its master.
        splash = vm.spawn("sh -c 'exec 3<>/dev/dri/card0; echo holding; exec sleep 999'")
        splash.wait_for_log("holding")
        daemon = vm.daemon("--no-input", prefix=f"{NOBODY} --groups video")
        drawing = Drawing(vm)
        vm.check("sleep 3")
        assert not drawing.info()["connected"]
        splash.stop()
        drawing.wait_for(connected=True, backend="drm")
        drawing.update_and_check()
        assert daemon.log().count("another process is DRM master") == 1
        assert daemon.log().count("no permission to control the console") == 1

    def test_no_permission_names_the_group(self, vm):
        daemon = vm.daemon("--no-input", prefix=f"{NOBODY} --clear-groups")
        Drawing(vm).update()
        daemon.wait_for_log("usermod")
        assert "waiting for udev" in daemon.log().split("usermod")[0]
        assert daemon.log().count("usermod -aG video") == 1

    @pytest.mark.parametrize("prefix", [
        f"{NOBODY} --groups video,tty --inh-caps +sys_tty_config --ambient-caps +sys_tty_config",
        f"""sh -c 'exec setsid -c "$@" <>/dev/tty1' - {NOBODY} --groups video""",
    ], ids=["capability", "controlling terminal"])
    def test_console_without_root(self, vm, prefix):
        vm.check("chgrp video /dev/dri/card0; chgrp tty /dev/tty1; "
                 "chmod 660 /dev/dri/card0; chmod 620 /dev/tty1")
        with vm.daemon("--no-input", prefix=prefix):
            drawing = Drawing(vm)
            assert console_modes(vm) == TAKEN
            vm.check("chvt 2; chvt 1")
            drawing.update_and_check()
        assert console_modes(vm) == USABLE

    def test_idle_with_the_monitor_on_off_and_unplugged(self, vm):
        daemon = vm.daemon()
        drawing = Drawing(vm)
        flips = json.loads(vm.ctl("stats", "--json"))["flips"]
        assert wake_ups_in_ten_seconds(daemon) == 0
        assert json.loads(vm.ctl("stats", "--json"))["flips"] == flips
        vm.ctl("power", "off")
        assert wake_ups_in_ten_seconds(daemon) == 0
        vm.ctl("power", "on")
        set_connector(vm, "off")
        drawing.wait_for(connected=False)
        unplugged = wake_ups_in_ten_seconds(daemon)
        set_connector(vm, "detect")
        assert unplugged == 0

    def test_device_link_that_udevd_makes_later(self, vm):
        if not shutil.which(UDEVD):
            pytest.skip("the package udev is not installed")
        vm.daemon("--device /dev/panel --no-input")
        drawing = Drawing(vm)
        # The pause keeps the kernel's own event from finding the link.
        (vm.out / "panel.rules").write_text(
            'KERNEL=="card0", PROGRAM="/usr/bin/sleep 2", SYMLINK+="panel"\n')
        vm.check(f"mkdir -p /etc/udev/rules.d; cp {vm.out}/panel.rules /etc/udev/rules.d/")
        vm.spawn(UDEVD)
        eventually(lambda: vm.run("udevadm control --ping")[0] == 0, "udevd", 60)
        vm.check("echo add >/sys/class/drm/card0/uevent")
        drawing.wait_for(connected=True)
        drawing.check()


class TestVirtio612(OnVirtio):
    gpu, kernel = "virtio2", "6.12"

    @pytest.mark.parametrize("rotate", [90, 180, 270])
    def test_rotated_clips(self, vm, rotate):
        vm.daemon(f"--rotate {rotate}")
        Drawing(vm, rotate).update_and_check()

    def test_black_is_uploaded(self, vm):
        check_blank_mode(vm, "black")

    def test_cursor_of_another_master_is_hidden(self, vm):
        def planes_in_use():
            return vm.check("/bb/cat /sys/kernel/debug/dri/0/state").count("allocated by")

        vm.install("display-cursor")
        vm.run("mount -t debugfs debugfs /sys/kernel/debug")
        vm.spawn("display-cursor /dev/dri/card0").wait_for_log("cursor shown")
        assert planes_in_use() == 2
        vm.daemon()
        assert planes_in_use() == 1

    def test_monitor_of_another_size(self, vm):
        vm.daemon("--rotate 270")
        drawing = Drawing(vm, rotate=270)
        assert drawing.size == (800, 1280)
        drawing.update()
        events = vm.spawn("rasterctl events --ready")
        events.wait_for_log("ready")
        vm.install("display-watch")
        watcher = vm.spawn("display-watch")
        watcher.wait_for_log("equal at 800 1280")
        set_connector(vm, "on", "Virtual-2")
        set_connector(vm, "off")
        drawing.wait_for(connector="Virtual-2", rotation=270)
        assert drawing.current_size() != drawing.size
        events.wait_for_log("resize {} {}".format(*drawing.current_size()))
        watcher.wait_for_log("equal at {} {}".format(*drawing.current_size()))
        drawing.grab = lambda: vm.screenshot(head=1)
        drawing.update_and_check()

        set_connector(vm, "detect")
        set_connector(vm, "off", "Virtual-2")
        drawing.wait_for(connector="Virtual-1", width=800, height=1280)
        drawing.grab = vm.screenshot
        drawing.check()

    def test_unbind_and_bind(self, boot):
        # Once /dev/fb0 has been mapped, Linux 6.12 hangs in freeing it when this driver goes.
        vm = boot("virtio", self.kernel, fresh=True)
        unbind_and_bind(vm, "virtio/drivers/virtio_gpu/virtio*", "drm")


class TestBochs61(OnCard):
    gpu, kernel, methods = "bochs", "6.1", FLIPS

    @pytest.mark.parametrize("flags", ["", "--backend fbdev"])
    def test_console_is_silent_then_usable(self, vm, flags):
        typed = vm.start_reader("/dev/tty1")
        with vm.daemon(f"{flags} --no-input"):
            drawing = Drawing(vm)
            vm.check("seq 100 >/dev/tty1; sleep 0.5")
            vm.press("a")
            vm.press("ret")
            drawing.update_and_check()
        assert console_modes(vm) == USABLE
        wait_for_console(vm)
        vm.press("b")
        vm.press("ret")
        typed.wait_for_log("b")
        assert typed.log() == "b\n"

    def test_console_after_sigkill(self, vm):
        vm.daemon().stop("KILL")
        assert console_modes(vm) == TAKEN
        vm.check("rasterd --restore-console")
        assert console_modes(vm) == USABLE

        vm.daemon().stop("KILL")
        with vm.daemon():
            Drawing(vm).check()
        assert console_modes(vm) == USABLE
        wait_for_console(vm)

    @pytest.mark.parametrize("flags", ["", "--backend fbdev"])
    def test_keys_switch_consoles(self, vm, flags):
        vm.daemon(flags)
        drawing = Drawing(vm)
        vm.press("ctrl", "alt", "f2")
        drawing.wait_for(foreground=False)
        drawing.update()
        wait_for_console(vm)
        vm.check("chvt 1")
        drawing.check()

    def test_locked_console_stays(self, vm):
        with vm.daemon("--lock-vt --tty tty3"):
            drawing = Drawing(vm)
            assert console_modes(vm, 3) == "graphics keyboard-off vt-auto"
            vm.press("ctrl", "alt", "f2")
            assert vm.run("timeout 1 chvt 2")[0] != 0
            assert vm.check("cat /sys/class/tty/tty0/active").strip() == "tty3"
            drawing.update_and_check()
        vm.check("chvt 1")

    def test_no_console_is_no_error(self, vm):
        vm.check("mv /dev/tty1 /dev/tty1.hidden")
        daemon = vm.daemon()
        vm.check("mv /dev/tty1.hidden /dev/tty1")
        Drawing(vm).check()
        assert "warning" not in daemon.log()

    @pytest.mark.parametrize("flags", ["", "--legacy", "--backend fbdev"])
    def test_power_off_and_on(self, vm, flags):
        vm.daemon(flags)
        drawing = Drawing(vm)
        vm.ctl("power", "off")
        drawing.update()
        assert vm.check("cat /sys/class/drm/card0-*/dpms").strip() == "Off"
        vm.ctl("power", "on")
        drawing.check()
        assert vm.check("cat /sys/class/drm/card0-*/dpms").strip() == "On"
        status, output = vm.run("rasterctl brightness 50")
        assert status == 1 and "no backlight" in output

    @pytest.mark.parametrize("flags", ["", "--backend fbdev"])
    def test_black_keeps_the_signal(self, vm, flags):
        check_blank_mode(vm, "black", flags)


class TestBochs612(OnCard):
    gpu, kernel, methods = "bochs", "6.12", FLIPS

    @pytest.mark.parametrize("rotate", [90, 180, 270])
    def test_rotated_flips(self, vm, rotate):
        vm.daemon(f"--rotate {rotate}")
        Drawing(vm, rotate).update_and_check()

    def test_panel_is_fb1(self, vm):
        vm.check("modprobe vfb vfb_enable=1 videomemorysize=8000000")
        with vm.daemon("--device fb1"):
            Drawing(vm, grab=lambda: grab_fbdev(vm, "/dev/fb1")).update_and_check()
            assert console_modes(vm) == USABLE, "the consoles are on another screen"
        vm.check("modprobe -r vfb")

    def test_no_monitor_at_start(self, vm):
        set_connector(vm, "off")
        vm.daemon()
        drawing = Drawing(vm)
        drawing.update()
        assert drawing.size == (1920, 1080)
        set_connector(vm, "detect")
        drawing.wait_for(connected=True, backend="drm")
        drawing.check()

    @pytest.mark.parametrize("backend", ["drm", "fbdev"])
    def test_unbind_and_bind(self, vm, backend):
        unbind_and_bind(vm, "pci/drivers/bochs-drm/0000:*", backend)


class OnCirrus(OnGuest):
    gpu = "cirrus"

    @pytest.mark.parametrize("flags", ["--format rgb565", "--format rgb565 --legacy",
                                       "--format rgb888"])
    def test_formats(self, vm, flags):
        daemon = vm.daemon(f"{flags} --rotate 90")
        Drawing(vm, 90, sixteen_bits="565" in flags).update_and_check()
        assert flags.split()[1] in daemon.log() and "warning" not in daemon.log()

    @pytest.mark.parametrize("flags", ["", "--legacy"])
    def test_power_off_is_black_though_the_card_stays_on(self, vm, flags):
        check_blank_mode(vm, "power", f"--format rgb888 --rotate 0 {flags}")


class TestCirrus61(OnCirrus):
    kernel = "6.1"

    def test_emulated_fbdev_in_sixteen_bits(self, vm):
        daemon = vm.daemon("--device /dev/fb0 --format xrgb8888")
        Drawing(vm, sixteen_bits=True).update_and_check()
        assert "has no format xrgb8888; using rgb565" in daemon.log()


class TestCirrus612(OnCirrus):
    kernel = "6.12"
    cmdline = "video=VGA-1:panel_orientation=right_side_up"

    def test_panel_orientation_is_the_default(self, vm):
        vm.daemon("--format rgb888")
        Drawing(vm, rotate=90).update_and_check()


class TestPlainFbdev(OnGuest):
    gpu, kernel = "none", "6.1"

    def test_no_device_at_start(self, vm):
        daemon = vm.daemon()
        drawing = Drawing(vm, grab=lambda: grab_fbdev(vm, "/dev/fb0"))
        assert "found no display" in daemon.log()
        vm.check("modprobe vfb vfb_enable=1 videomemorysize=8000000")
        drawing.wait_for(connected=True, backend="fbdev")
        drawing.update_and_check()

    @pytest.mark.parametrize("name, bits, mode, method", [
        ("rgb565", 16, "800x600", "panning"),
        ("rgb888", 24, "642x480", "panning"),
        ("xrgb8888", 32, "800x600", "panning"),
        ("xrgb8888", 32, "1366x768", "one page"),
    ])
    def test_depths(self, vm, name, bits, mode, method):
        vm.check("modprobe vfb vfb_enable=1 videomemorysize=8000000")
        before = probe_fbdev(vm, "/dev/fb0")
        with vm.daemon(f"--format {name} --mode {mode}") as daemon:
            drawing = Drawing(vm, sixteen_bits=bits == 16, grab=lambda: grab_fbdev(vm, "/dev/fb0"))
            tops = set()
            for _ in range(2):
                drawing.update_and_check()
                tops.add(probe_fbdev(vm, "/dev/fb0")["top"])
            assert probe_fbdev(vm, "/dev/fb0")["bits"] == bits
            assert len(tops) == (2 if method == "panning" else 1)
            assert f": {mode}, " in daemon.log() and method in daemon.log()
        assert probe_fbdev(vm, "/dev/fb0") == before

    def test_layouts_and_vanishing_memory(self, vm):
        vm.install("display-fbdev-tests")
        vm.check("display-fbdev-tests")
