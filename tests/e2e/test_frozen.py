"""What version 1 accepted, every later version must. The files in tests/frozen never change."""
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


def test_the_recorded_conversation(daemon):
    peer = Peer(daemon, greet=False)
    peer.write((FROZEN / "conversation-1.requests").read_bytes())
    peer.socket.shutdown(socket.SHUT_WR)
    answers = iter(essence(iter(peer.read, None)))
    recorded = essence(split((FROZEN / "conversation-1.events").read_bytes()))
    assert len(recorded) > 40
    for event in recorded:
        assert event in answers  # in order, with room for new events between them

    with Image.open(FROZEN / "conversation-1.png") as picture:
        difference = ImageChops.difference(picture.convert("RGB"), Peer(daemon).screenshot())
    assert difference.crop((0, 0, 320, 68)).getbbox() is None, "an exact shape has changed"
    assert max(most for _, most in difference.getextrema()) <= 6


def test_the_config_file(start_daemon):
    daemon = start_daemon("--config", FROZEN / "config-1.conf")
    peer = Peer(daemon)
    assert (peer.output.width, peer.output.height, peer.output.format) == (240, 320, "rgb565")
    assert (peer.welcome.memory_limit, peer.stats()["memory_limit"]) == (64 << 20, 2 << 30)
    assert peer.stats()["threads"] == 3
    assert daemon.socket.stat().st_mode & 0o777 == 0o600
