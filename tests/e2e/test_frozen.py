"""What a release accepted, every later one must. The files in tests/frozen never change."""
import socket
import struct

from PIL import Image, ImageChops

from harness import ROOT
from wire import Peer, decode

FROZEN = ROOT / "tests/frozen"
# These differ from run to run, or are wording.
UNSTABLE = {"time", "release", "simd", "value", "owner", "reason"}


def split(data):
    while data:
        [size] = struct.unpack_from("<I", data)
        yield decode(data[:size])
        data = data[size:]


def essence(events):
    """`shown` and `output` come when the display is ready, so each kind is listed apart."""
    events = [{name: value for name, value in vars(event).items() if name not in UNSTABLE}
              for event in events]
    shown = [event for event in events if event["type"] == "shown"]
    outputs = [event for event in events if event["type"] == "output"]
    rest = [event for event in events if event not in shown + outputs]
    return rest + [shown[-1], outputs[0], outputs[-1]]


def replay(daemon, name, least_events):
    """Returns how far the screen then is from the recorded picture."""
    peer = Peer(daemon, greet=False)
    peer.write((FROZEN / f"{name}.requests").read_bytes())
    peer.socket.shutdown(socket.SHUT_WR)
    answers = iter(essence(iter(peer.read, None)))
    recorded = essence(split((FROZEN / f"{name}.events").read_bytes()))
    assert len(recorded) > least_events
    for event in recorded:
        assert event in answers  # in order, with room for new events between them

    with Image.open(FROZEN / f"{name}.png") as picture:
        return ImageChops.difference(picture.convert("RGB"), Peer(daemon).screenshot())


def test_the_recorded_conversation(daemon):
    difference = replay(daemon, "conversation-1", 40)
    assert difference.crop((0, 0, 320, 68)).getbbox() is None, "an exact shape has changed"
    assert max(most for _, most in difference.getextrema()) <= 6


def test_the_recorded_conversation_of_version_2(start_daemon):
    daemon = start_daemon("--unpaced", "--manual-clock", size="96x64")
    assert max(most for _, most in replay(daemon, "conversation-2", 30).getextrema()) <= 6


def test_the_config_file(start_daemon):
    daemon = start_daemon("--config", FROZEN / "config-1.conf")
    peer = Peer(daemon)
    assert (peer.output.width, peer.output.height, peer.output.format) == (240, 320, "rgb565")
    assert (peer.welcome.memory_limit, peer.stats()["memory_limit"]) == (64 << 20, 2 << 30)
    assert peer.stats()["threads"] == 3
    assert daemon.socket.stat().st_mode & 0o777 == 0o600


def test_the_config_file_of_1_1(start_daemon):
    daemon = start_daemon("--config", FROZEN / "config-1.1.conf")
    assert [(each["name"], each["x"], each["y"], each["width"], each["height"], each["format"])
            for each in daemon.info()["outputs"]] == [("main", 0, 0, 640, 360, "rgb565"),
                                                      ("side", 700, 20, 200, 100, "xrgb8888")]
    daemon.ctl("layer a 0 0 9 9; layer-slide a 100 0 1000 linear; commit; sleep 250")
    assert daemon.info()["layers"][1]["x"] == 25
