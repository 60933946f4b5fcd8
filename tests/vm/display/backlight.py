"""A real kernel backlight in the guest, which QEMU cannot provide by itself.

The guest plays a USB picoLCD to itself, through dummy_hcd and the HID gadget. The kernel's driver
for it registers a backlight, and sends the device each level that the lamp should have.
"""
from kmsvm import eventually

GADGET = "/sys/kernel/config/usb_gadget/lcd"
KEYS, INFRARED, LEDS, BRIGHTNESS, CONTRAST = 0x11, 0x21, 0x81, 0x91, 0x92
RESET, LCD_COMMAND = 0x93, 0x94
INPUT, OUTPUT = 0x81, 0x91
# The reports that the driver needs: id, direction and length.
REPORTS = [(KEYS, INPUT, 2), (INFRARED, INPUT, 63), (LEDS, OUTPUT, 1), (BRIGHTNESS, OUTPUT, 1),
           (CONTRAST, OUTPUT, 1), (RESET, OUTPUT, 2), (LCD_COMMAND, OUTPUT, 63)]


def report_descriptor():
    """One vendor collection, in which every report is an array of bytes."""
    head = bytes.fromhex("06 00ff 09 01 a1 01 15 00 26 ff00 75 08")
    reports = b"".join(bytes([0x85, number, 0x09, 1, 0x95, length, direction, 2])
                       for number, direction, length in REPORTS)
    return head + reports + b"\xc0"


class Backlight:
    """Plugged in for the length of a `with` block."""

    def __init__(self, vm):
        self.vm = vm

    def __enter__(self):
        if self.vm.run(f"test -d {GADGET}")[0] != 0:
            self.create_gadget()
        self.vm.check(f"echo dummy_udc.0 >{GADGET}/UDC")
        self.folder = "/sys/class/backlight/" + eventually(
            lambda: self.vm.check("/bb/ls -1 --color=never /sys/class/backlight").strip(),
            "the driver to register a backlight")
        # A read gives one report, and dd pads each to 64 bytes.
        self.reports = self.vm.spawn("/bb/dd if=/dev/hidg0 bs=64 conv=sync")
        return self

    def __exit__(self, *_):
        self.reports.stop()
        self.reports.file.write_bytes(b"")  # binary, and of no use in a failed test's output
        self.vm.check(f"echo >{GADGET}/UDC; while test -e {self.folder}; do sleep 0.1; done")

    def create_gadget(self):
        (self.vm.out / "descriptor").write_bytes(report_descriptor())
        self.vm.check("modprobe -a dummy_hcd usb_f_hid usbhid hid_picolcd")
        self.vm.check("mount -t configfs configfs /sys/kernel/config")
        self.vm.check(f"(set -e; /bb/mkdir {GADGET}; cd {GADGET}\n"
                      "echo 0x04d8 >idVendor; echo 0xc002 >idProduct\n"
                      "/bb/mkdir configs/c.1 functions/hid.0\n"
                      "echo 64 >functions/hid.0/report_length\n"
                      f"/bb/dd if={self.vm.out}/descriptor of=functions/hid.0/report_desc\n"
                      "/bb/ln -s functions/hid.0 configs/c.1)")

    def lamp(self):
        """The last level that the device was sent, from 0 to 255."""
        data = self.reports.file.read_bytes()
        levels = [data[at + 1] for at in range(0, len(data) - 1, 64) if data[at] == BRIGHTNESS]
        return levels[-1] if levels else None

    def wait_for_lamp(self, level):
        eventually(lambda: self.lamp() == level, f"the lamp to be at {level}")

    def read(self, attribute):
        return int(self.vm.check(f"/bb/cat {self.folder}/{attribute}"))

    def write(self, attribute, value):
        self.vm.check(f"echo {value} >{self.folder}/{attribute}")
