"""A guest like a board: a firmware framebuffer, drivers that load late, and a backlight.

The firmware's framebuffer is vesafb on a Cirrus card whose own driver is never loaded, so it stays
when the other two cards get theirs. Each device has a monitor of its own.
"""
import pytest
from PIL import Image

from display.backlight import Backlight
from display.screens import Drawing, grab_fbdev, wait_for_black
from kmsvm import KEYBOARD, eventually

DEVICES = (KEYBOARD, "cirrus-vga,id=firmware", "bochs-display,id=gpu,addr=0x10",
           "virtio-gpu-pci,id=second,addr=0x11")
VESA_800X600_16_BITS = "vga=0x314"


@pytest.fixture
def board(boot):
    return boot("none", "6.12", devices=DEVICES, cmdline=VESA_800X600_16_BITS)


@pytest.fixture
def vm(board):
    board.check("modprobe bochs")
    return board


def monitor(vm, name):
    def grab():
        vm.qmp("screendump", filename=str(vm.work / "screen.ppm"), device=name)
        with Image.open(vm.work / "screen.ppm") as picture:
            return picture.convert("RGB")
    return grab


def test_picture_moves_to_each_better_device_that_comes(board):
    daemon = board.daemon("--no-input")
    drawing = Drawing(board, sixteen_bits=True, grab=monitor(board, "firmware"))
    drawing.check()
    board.ctl("power", "off")
    wait_for_black(drawing.grab)  # vesafb cannot blank
    board.ctl("power", "on")
    drawing.check()
    assert "VESA VGA, from the firmware" in board.check("rasterd --list")

    board.check("modprobe vfb vfb_enable=1 videomemorysize=8000000 mode_option=800x600-16")
    drawing.wait_for(device="/dev/fb1")
    drawing.grab = lambda: grab_fbdev(board, "/dev/fb1")
    drawing.check()

    # The card with the lower bus address wins, though it comes later and gets the higher number.
    drawing.sixteen_bits = False
    for module, card, name in ("virtio_gpu", "card0", "second"), ("bochs", "card1", "gpu"):
        board.check(f"modprobe {module}")
        drawing.wait_for(device=f"/dev/dri/{card}")
        drawing.grab = monitor(board, name)
        drawing.clear()
        drawing.update_and_check()
    assert daemon.stop() == 0 and "warning" not in daemon.log()
    board.daemon("--no-input")
    assert drawing.info()["device"] == "/dev/dri/card1"


def test_link_by_path_that_no_event_announces(vm):
    link = "/dev/dri/by-path/pci-0000:00:10.0-card"
    card = vm.check("/bb/ls /sys/bus/pci/devices/0000:00:10.0/drm").split()[0]
    vm.daemon(f"--no-input --device {link}")
    vm.check(f"echo add >/sys/class/drm/{card}/uevent; /bb/sleep 0.5; "
             f"/bb/mkdir /dev/dri/by-path; /bb/ln -s ../{card} {link}")
    drawing = Drawing(vm)
    drawing.wait_for(connected=True, device=link)
    drawing.clear()
    drawing.check()
    assert f"bochs-drm, atomic, in use by another process\n  also {link}\n" in vm.check(
        "rasterd --list")


@pytest.mark.parametrize("mode, signal, lamp", [
    ("power", "Off", 0), ("backlight", "On", 0), ("black", "On", 102)])
def test_blank_mode_with_a_backlight(vm, mode, signal, lamp):
    with Backlight(vm) as backlight, vm.daemon(f"--blank-mode {mode}") as daemon:
        drawing = Drawing(vm)
        vm.ctl("brightness", 40)
        backlight.wait_for_lamp(102)
        vm.ctl("power", "sleep")
        wait_for_black(vm.screenshot)
        assert backlight.read("bl_power") == (0 if lamp else 4)
        backlight.wait_for_lamp(lamp)
        dpms = vm.check("/bb/cat /sys/bus/pci/devices/0000:00:10.0/drm/card*/card*/dpms")
        assert dpms.strip() == signal
        vm.press("a")
        drawing.check()
        backlight.wait_for_lamp(102)
        assert "warning" not in daemon.log()


def test_backlight_that_was_left_dark_is_lit_at_start(vm):
    with Backlight(vm) as backlight:
        daemon = vm.daemon("--no-input")
        vm.ctl("brightness", 40)
        vm.ctl("power", "off")
        daemon.stop("KILL")
        backlight.wait_for_lamp(0)
        with vm.daemon("--no-input"):
            backlight.wait_for_lamp(102)
            Drawing(vm).check()

        backlight.write("brightness", 0)
        backlight.wait_for_lamp(0)
        with vm.daemon("--no-input"):
            backlight.wait_for_lamp(255)
        assert (f"{backlight.folder}: backlight, raw, used by default\n"
                "  brightness 255 of 255, on\n") in vm.check("rasterd --list")


def test_backlight_that_comes_while_the_screen_is_dark(vm):
    daemon = vm.daemon("--no-input --blank-mode backlight --blank-after 1")
    daemon.wait_for_log("only shows black: this display has no backlight")
    with Backlight(vm) as backlight:
        eventually(lambda: backlight.read("bl_power") == 4, "the backlight to be turned off")
        backlight.wait_for_lamp(0)
