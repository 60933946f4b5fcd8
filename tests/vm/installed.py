"""A guest with this build installed, and systemd as PID 1.

With RASTERD_GUEST=debian13 its userland is Debian 13's, and it boots through Plymouth. Otherwise it
is the host's.
"""
import os
import subprocess

import debian13
from kmsvm import eventually

ON_DEBIAN_13 = os.environ.get("RASTERD_GUEST") == "debian13"

FILES = {
    "etc/systemd/system/shell.service": """[Unit]
After=basic.target
[Service]
ExecStart=/usr/bin/dash -c "stty -echo; echo @@0@@; exec /usr/bin/dash +m"
Environment=PATH=/usr/local/bin:/usr/bin:/usr/sbin:/bb PS1= PS2= SYSTEMD_PAGER= SYSTEMD_COLORS=0
Environment="MODPROBE_OPTIONS=-d /kernel"
StandardInput=tty
TTYPath=/dev/ttyS0
[Install]
WantedBy=multi-user.target
""",
    "etc/systemd/system/modprobe@cec.service.d/guest.conf":
        '[Service]\nEnvironment="MODPROBE_OPTIONS=-d /kernel"\n',
    # While /run/hold-rasterd exists, no daemon starts.
    "etc/systemd/system/rasterd.service.d/hold.conf":
        "[Service]\n"
        "ExecStartPre=+/bin/sh -c 'while [ -e /run/hold-rasterd ]; do sleep 0.2; done'\n",
    "etc/splash.draw": 'clear teal\nfont sans-serif 90\ntext 400 400 "Hello"\n',
}
# Debian 12 lets the group tty write to the consoles. This gives them Debian 13's mode.
STRICT_CONSOLES = {"etc/udev/rules.d/99-consoles.rules": 'KERNEL=="tty[0-9]*", MODE="0600"\n'}
# Plymouth stays until a test has seen it.
PLYMOUTH = {
    "etc/plymouth/plymouthd.conf": "[Daemon]\nTheme=solar\nShowDelay=0\nDeviceTimeout=600\n",
    "etc/systemd/system/plymouth-quit.service.d/hold.conf":
        "[Service]\nTimeoutSec=infinity\n"
        "ExecStartPre=/bin/sh -c 'until [ -e /run/plymouth-seen ]; do sleep 1; done'\n",
}
# Slow in an emulator, or in the way of the test's shell.
MASKED = ("serial-getty@ttyS0.service ldconfig.service systemd-hwdb-update.service "
          "systemd-journal-catalog-update.service systemd-logind.service dbus.service dbus.socket "
          "systemd-tmpfiles-setup.service systemd-firstboot.service tmp.mount")
INIT = """mkdir /tmp/root; cp -r {stage}/. /tmp/root
/usr/sbin/ldconfig -X -r /tmp/root; cp /tmp/root/etc/ld.so.cache /etc
cp -r {stage}/etc/. /etc/; mount --bind {stage}/usr/local /usr/local; : >/etc/machine-id
systemd-sysusers; ln -s /run /var/run
systemctl enable rasterd shell getty@tty1; systemctl mask {masked}
exec /usr/lib/systemd/systemd --unit=multi-user.target --show-status=no --log-level=warning"""
CONFIG = "/usr/local/etc/rasterd/rasterd.conf"


def install(build, root):
    """Put in `root` what `meson install` puts on a machine, and an administrator's few changes."""
    root.chmod(0o755)
    subprocess.run(["meson", "install", "-C", build, "--no-rebuild", "--quiet", "--destdir", root],
                   check=True)
    library = next(root.glob("usr/local/**/librasterd.so")).parent
    # /usr/local is read-only in the guest, and tests edit the config file.
    config = root / CONFIG.lstrip("/")
    files = {**FILES, **(PLYMOUTH if ON_DEBIAN_13 else STRICT_CONSOLES),
             "etc/rasterd.conf": config.read_text() + "splash = /etc/splash.draw\n",
             "etc/ld.so.conf": f"/{library.relative_to(root)}\n"}
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    config.unlink()
    config.symlink_to("/etc/rasterd.conf")
    if ON_DEBIAN_13:
        for program in [*root.glob("usr/local/bin/*"), library / "librasterd.so"]:
            debian13.add_missing_libraries(program, library)


def boot_installed(boot, stage):
    """Returns as soon as the guest has a shell. On Debian 13, Plymouth is then still to quit."""
    more = {"userland": debian13.userland(),
            "cmdline": "splash plymouth.ignore-serial-consoles"} if ON_DEBIAN_13 else {}
    guest = boot("virtio2", "6.12", shares=(stage,), init=INIT.format(stage=stage, masked=MASKED),
                 **more)
    guest.check("unset RASTERD_SOCKET")
    return guest


def wait_for_devices(vm):
    """At boot the daemon answers clients before udev has given it access to any device."""
    def has_its_devices():
        log = vm.check("journalctl -u rasterd -o cat")
        return all(words in log for words in ("showing on", "): absolute pointer", "): keyboard"))

    vm.check("touch /run/plymouth-seen")
    eventually(has_its_devices, "the daemon to open its devices", 120)
