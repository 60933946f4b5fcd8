"""A client that speaks the wire protocol itself, so that it can also speak it badly."""
import socket
import struct
import sys
from types import SimpleNamespace

from PIL import Image

from harness import ROOT

sys.path.insert(0, str(ROOT / "protocol"))
import messages  # noqa: E402

REQUESTS = {message.name: message for message in messages.REQUESTS}
EVENTS = {message.opcode: message for message in messages.EVENTS}
CAUSE = SimpleNamespace(**messages.CAUSE.values)
ACTION = SimpleNamespace(**messages.ACTION.values)
INTEREST = SimpleNamespace(**messages.INTEREST.values)
FEATURE = SimpleNamespace(**messages.FEATURES.values)
RED, GREEN, BLUE, BLACK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)


def argb(color, alpha=255):
    return int.from_bytes(bytes([alpha, *color]), "big")


def pack_run(kind, value):
    """An array's count and bytes. It may be given as bytes, already packed."""
    if kind.is_text:
        value = value.encode() if isinstance(value, str) else value
        return len(value), value + b"\0"
    if not isinstance(value, bytes):
        value = b"".join(struct.pack("<" + kind.code, *(item if len(kind.code) > 1 else [item]))
                         for item in value)
    return len(value) // kind.size, value


def encode(request, /, *values, **named):
    """Fields that are not given are zero or empty."""
    message = REQUESTS[request]
    given = {**dict(zip(message.fields, values)), **named}
    assert len(values) <= len(message.fields) and set(given) <= set(message.fields)
    offsets, size = message.layout()
    data = bytearray(size)
    for name, kind in message.fields.items():
        if kind.counted:
            count, run = pack_run(kind, given.get(name, b""))
            struct.pack_into("<I", data, offsets[name], count)
            data += run + bytes(-len(run) % 8)
        else:
            struct.pack_into("<" + kind.code, data, offsets[name], given.get(name, 0))
    struct.pack_into("<IH", data, 0, len(data), message.opcode)
    return bytes(data)


def decode(data):
    message = EVENTS[struct.unpack_from("<H", data, 4)[0]]
    offsets, end = message.layout()
    event = SimpleNamespace(type=message.name)
    for name, kind in message.fields.items():
        [value] = struct.unpack_from("<I" if kind.counted else "<" + kind.code, data, offsets[name])
        if kind.counted:
            run = data[end:end + value * kind.size]
            end += (len(run) + kind.is_text + 7) // 8 * 8
            value = run.decode() if kind.is_text else run
        setattr(event, name, value)
    assert end == len(data)
    return event


HELLO = encode("hello", messages.CONSTANTS["MAGIC"], 1)


class Peer:
    def __init__(self, daemon, greet=True, sock=None, version=1):
        self.socket = sock or socket.socket(socket.AF_UNIX)
        self.socket.settimeout(60)
        if not sock:
            self.socket.connect(str(daemon.socket))
        self.reader = self.socket.makefile("rb")
        self.serial = 0
        self.unasked = []
        if greet:
            self.send("hello", messages.CONSTANTS["MAGIC"], version)
            self.welcome, self.output = self.read(), self.read()
            assert (self.welcome.type, self.output.type) == ("welcome", "output")

    def close(self):
        self.reader.close()
        self.socket.close()

    def write(self, data):
        self.socket.sendall(data)

    def send(self, request, /, *values, **named):
        self.write(encode(request, *values, **named))

    def read(self):
        """The next event, or None at the end."""
        try:
            header = self.reader.read(8)
        except ConnectionResetError:
            return None
        if not header:
            return None
        return decode(header + self.reader.read(struct.unpack_from("<I", header)[0] - 8))

    def begin(self, query, /, **named):
        self.serial += 1
        self.send(query, serial=self.serial, **named)

    def answers(self):
        """The events that answer the latest query. Others go to `unasked`."""
        answers = []
        while not answers or answers[-1].type not in ("done", "shown", "error"):
            event = self.read()
            assert event and event.type != "fatal", event
            mine = getattr(event, "serial", None) == self.serial
            (answers if mine else self.unasked).append(event)
        return answers

    def ask(self, query, /, **named):
        self.begin(query, **named)
        *answers, last = self.answers()
        assert last.type != "error", last
        return answers

    def refusal(self, query="commit", /, **named):
        self.begin(query, **named)
        last = self.answers()[-1]
        assert last.type == "error", last
        return last

    def commit(self):
        self.ask("commit")

    def fill(self, color, *box):
        self.write(encode("color", argb(color)) + encode("fill_rect", *box))

    def layer(self, name, color, *box):
        """Commits a layer of one colour, and stays on it."""
        self.send("layer_create", *box, name)
        self.send("layer", name)
        self.send("clear", argb(color))
        self.commit()

    def take(self, *types):
        """The events of those types that have come unasked up to now."""
        self.ask("sync")
        events, self.unasked = self.unasked, []
        return [event for event in events if event.type in types]

    def stats(self):
        return {stat.name: stat.value for stat in self.ask("stats")}

    def screenshot(self):
        strips = self.ask("screenshot")
        return Image.frombytes("RGB", (strips[0].width, strips[0].height),
                               b"".join(strip.pixels for strip in strips), "raw", "BGRX")

    def colors(self):
        picture = self.screenshot()
        # Pillow allocates a table for as many colours as it is told to expect.
        return {color: count for count, color in picture.getcolors(picture.width * picture.height)}

    def touch(self, action, x, y, finger=0):
        self.ask("inject_touch", action=getattr(ACTION, action), finger=finger, x=x, y=y)

    def tap(self, x, y):
        self.touch("down", x, y)
        self.touch("up", x, y)
