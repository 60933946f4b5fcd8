"""A TV for the guest: v4l-utils' CEC tools on the HDMI input that the vivid driver emulates."""
import re

from kmsvm import eventually

# One video capture and one video output device, each with one HDMI port.
LOAD_VIVID = ("modprobe vivid node_types=0x101 num_inputs=1 input_types=3 "
              "num_outputs=1 output_types=1")
WAKE = ("IMAGE_VIEW_ON", "ACTIVE_SOURCE")


def has_cable(vm):
    """From Linux 6.11 on, vivid has a control for the cable, which starts unplugged."""
    return vm.is_at_least(6, 11)


def set_hotplug_line(vm, high):
    if has_cable(vm):
        vm.check(f"v4l2-ctl -d /dev/video0 -c hdmi_000_0_is_connected_to={2 if high else 1}")
        return
    vm.check(f"v4l2-ctl -d /dev/video1 -c display_present={int(high)}")
    if high:  # vivid gives the output its address back only with a new EDID
        vm.check("v4l2-ctl -d /dev/video0 --set-edid type=hdmi")


class Television:
    """It starts in standby."""

    def __init__(self, vm):
        self.vm = vm
        self.taken = 0
        vm.check("cec-ctl -d0 -s --tv --cec-version-1.4")
        self.follower = vm.spawn("stdbuf -oL cec-follower -d0 --standby --show-msgs --show-state")
        self.follower.wait_for_log("Initial Event")

    def heard(self):
        """The messages about power and source that no call of expect() has taken."""
        pattern = r"\(\d+ to \d+\): (STANDBY|IMAGE_VIEW_ON|ACTIVE_SOURCE)"
        return re.findall(pattern, self.follower.log())[self.taken:]

    def expect(self, *messages):
        eventually(lambda: len(self.heard()) >= len(messages), f"the TV to hear {messages}")
        assert tuple(self.heard()[:len(messages)]) == messages
        self.taken += len(messages)

    def ask(self, options):
        """Send a message to the first playback device, and return the reply as cec-ctl shows it."""
        return self.vm.run(f"cec-ctl -d0 -s --to 4 {options}")[1]

    def press(self, *keys):
        self.ask(" ".join(f"--user-control-pressed ui-cmd={key} --user-control-released"
                          for key in keys))
