"""Finding, choosing and opening devices."""
from gadgets import SINGLE, Gadget, Listener, tapped

AS_NOBODY = "setpriv --reuid 65534 --regid 65534"


def test_devices_are_picked_and_ignored_by_name_and_path(vm):
    by_name, by_link, ignored, other = [Gadget(vm, SINGLE) for _ in range(4)]
    vm.check(f"ln -sf {by_link.node} /tmp/panel")
    daemon = vm.daemon(f"--input {by_name.name} --input '/tmp/pan*' --input {ignored.name} "
                       f"--ignore-input {ignored.node}")
    listener = Listener(vm)
    ignored.tap(5, 5)
    other.tap(5, 5)
    for screen in (by_name, by_link):
        screen.tap(0, 0)
        assert listener.touches(2) == tapped(0, 0)
    assert daemon.log().count("input: using") == 2


def test_a_device_we_may_not_open_names_its_group_and_is_taken_once_we_may(vm):
    screen = Gadget(vm, SINGLE)
    vm.check(f"chgrp input {screen.node} && chmod 660 {screen.node}")
    daemon = vm.daemon("--backend virtual --size 800x480 --input 'gadget*'",
                       prefix=f"{AS_NOBODY} --groups video")
    daemon.wait_for_log(f'cannot open {screen.node} ("{screen.name}")')
    assert 'to the group "input"' in daemon.log()

    vm.check(f"chgrp video {screen.node}")
    screen.wait_until_used(daemon)
    listener = Listener(vm)
    screen.tap(2047, 2047)
    assert listener.touches(2) == tapped(799, 479)


def test_the_first_device_may_come_after_the_daemon(vm):
    vm.check("mv /dev/input /dev/input.away")
    try:
        daemon = vm.daemon()
        listener = Listener(vm)
        screen = Gadget(vm, SINGLE, daemon)
        screen.tap(0, 2047)
        assert listener.touches(2) == tapped(0, 799)
        screen.unplug()
        vm.check("test ! -e /dev/input")
        Gadget(vm, SINGLE, daemon).tap(0, 0)
        assert listener.touches(2) == tapped(0, 0)
    finally:
        vm.stop_all()
        vm.check("mv -T /dev/input.away /dev/input")
