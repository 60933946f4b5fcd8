"""Every message of the rasterd protocol. The codec, its checks, the trace, the daemon's dispatch
table and the reference page are all made from this file.

A released message never changes. New needs get new messages, with a higher `since`.
"""
from __future__ import annotations

from schema import Choice, Effect, Message, Request, Type, integer, real, text

VERSION = 2
MIB = 1 << 20
CONSTANTS = {
    "VERSION": VERSION,
    "MAGIC": int.from_bytes(b"RSTD", "little"),
    "MESSAGE_MAX": 32 * MIB,
    "FRAME_MAX": 64 * MIB,
    "COORD_MAX": 8_388_607,
    "RADIUS_MAX": 32_767,
    "VERTICES_MAX": 1_000_000,
    "SIDE_MAX": 16_384,
    "NAME_MAX": 63,
    "PATTERN_MAX": 127,
    "DASHES_MAX": 64,
    "STOPS_MAX": 256,
    "CLIPS_MAX": 64,
    "SIGMA_MAX": 256,
    "SECONDS_MAX": 1_000_000,
    "SPEED_MAX": 100_000,
}
FAR, VERTICES = CONSTANTS["COORD_MAX"], CONSTANTS["VERTICES_MAX"]

U32 = Type("u32", "uint32_t", "I", 4, "u32")
U64 = Type("u64", "uint64_t", "Q", 8, "u64")
I32 = Type("i32", "int32_t", "i", 4, "i32")
F64 = Type("f64", "double", "d", 8, "f64")
BOOL = Type("bool", "uint32_t", "I", 4, "u32", 0, 1)
COLOR = Type("color", "uint32_t", "I", 4, "u32, 0xAARRGGBB, not premultiplied")
COORD = integer("coord", -FAR, FAR)
EXTENT = integer("extent", 0, FAR)
RADIUS = integer("radius", 0, CONSTANTS["RADIUS_MAX"])
SIDE = integer("side", 1, CONSTANTS["SIDE_MAX"])
ALPHA = integer("alpha", 0, 255)
PERCENT = integer("percent", 0, 100)
FINGER = integer("finger", 0, 15)
REAL = real("real", -FAR, FAR)
WIDTH = real("width", 0, 65_535)
SECONDS = real("seconds", 0, CONSTANTS["SECONDS_MAX"])
SPEED = real("speed", -CONSTANTS["SPEED_MAX"], CONSTANTS["SPEED_MAX"])
WINDOW_SIDE = integer("window_side", 0, CONSTANTS["SIDE_MAX"])
OFFSET = integer("offset", -CONSTANTS["SIDE_MAX"], CONSTANTS["SIDE_MAX"])
SIGMA = real("sigma", 0, CONSTANTS["SIGMA_MAX"])
MITER = real("miter", 1, 1000)
NAME = text("name", CONSTANTS["NAME_MAX"])
TEXT = text("text", 4095)
BYTES = Type("bytes", "uint8_t", "B", 1, "bytes", most=CONSTANTS["MESSAGE_MAX"])
POINTS = Type("points", "struct wire_point", "ii", 8, "i32 x, i32 y", -FAR, FAR, VERTICES)
VECTORS = Type("vectors", "struct wire_vector", "dd", 16, "f64 x, f64 y", -FAR, FAR, VERTICES)
VERBS = Type("verbs", "uint8_t", "B", 1, "u8: 0 move, 1 line, 2 cubic, 3 close", 0, 3,
             2 * VERTICES)
DASHES = Type("dashes", "double", "d", 8, "f64", 0, FAR, CONSTANTS["DASHES_MAX"])
STOPS = Type("stops", "struct wire_stop", "fI", 8, "f32 offset, color", most=CONSTANTS["STOPS_MAX"])
STAMPS = Type("stamps", "struct wire_stamp", "Iii", 12, "u32 mask id, i32 x, i32 y", most=VERTICES)

FEATURES = Choice("feature", {"fds": 1, "control": 2, "restored": 4, "manual_clock": 8},
                  flags=True)
FILL_RULE = Choice("rule", {"even_odd": 0, "non_zero": 1})
CAP = Choice("cap", {"butt": 0, "round": 1, "square": 2})
JOIN = Choice("join", {"miter": 0, "round": 1, "bevel": 2})
FORMAT = Choice("format", {"argb": 0, "xrgb": 1, "rgba": 2, "rgb": 3, "bgr": 4, "bgra": 5,
                           "grey": 6, "rgb565": 7})
INTEREST = Choice("interest", {"pointer": 1, "keys": 2, "all": 4}, flags=True)
ACTION = Choice("action", {"down": 0, "move": 1, "up": 2, "cancel": 3, "wheel": 4})
SOURCE = Choice("source", {"touch": 0, "mouse": 1, "tablet": 2})
STROKE = Choice("keystroke", {"down": 0, "repeat": 1, "up": 2})
MODIFIERS = Choice(
    "modifier", {"shift": 1, "ctrl": 2, "alt": 4, "super": 8, "caps_lock": 16, "num_lock": 32},
    flags=True)
CAUSE = Choice("cause", {"invalid": 1, "limit": 2, "memory": 3, "not_found": 4, "denied": 5,
                         "unsupported": 6, "system": 7, "protocol": 8})
EASING = Choice("easing", {"ease": 0, "linear": 1, "ease_in": 2, "ease_out": 3, "ease_in_out": 4})
AXES = Choice("axis", {"x": 1, "y": 2}, flags=True)
MOTION = Choice("motion", {"slide": 0, "fade": 1, "scroll": 2, "drag": 3})
CHOICES = [FEATURES, FILL_RULE, CAP, JOIN, FORMAT, INTEREST, ACTION, SOURCE, STROKE, MODIFIERS,
           CAUSE, EASING, AXES, MOTION]


def state(opcode: int, name: str, doc: str, /, since: int = 1, **fields: Type) -> Request:
    return Request(opcode, name, doc, fields, since, Effect.STATE)


def draw(opcode: int, name: str, doc: str, /, since: int = 1, **fields: Type) -> Request:
    return Request(opcode, name, doc, fields, since, Effect.DRAW)


def outline_and_fill(opcode: int, name: str, doc: str, /, since: int = 1,
                     **fields: Type) -> list[Request]:
    return [draw(opcode, name, doc, since, **fields),
            draw(opcode + 1, f"fill_{name}", "The same, filled.", since, **fields)]


def immediate(opcode: int, name: str, doc: str, /, since: int = 1, takes_fd: bool = False,
              **fields: Type) -> Request:
    return Request(opcode, name, doc, fields, since, Effect.IMMEDIATE, takes_fd=takes_fd)


def query(opcode: int, name: str, doc: str, /, since: int = 1, control: str = "",
          deferred: bool = False, **fields: Type) -> Request:
    return Request(opcode, name, doc + (" Needs control." if control else ""),
                   {"serial": U32, **fields}, since,
                   Effect.DEFERRED if deferred else Effect.QUERY, control)


def event(opcode: int, name: str, doc: str, /, since: int = 1, **fields: Type) -> Message:
    return Message(opcode, name, doc, fields, since)


def answer(opcode: int, name: str, doc: str, /, since: int = 1, **fields: Type) -> Message:
    return Message(opcode, name, doc, {"serial": U32, **fields}, since)


INJECTING = "injecting input"

REQUESTS = [
    immediate(0x01, "hello", "The first message. `magic` is the bytes `RSTD`, `version` the "
              "highest that the client speaks. Any file descriptor sent with it tests whether they "
              "pass.", magic=U32, version=U32, features=U32),
    state(0x02, "discard", "Drops the frame so far, and any refusal in it."),
    state(0x03, "mark", "A number of the client's own, such as a line number. An error carries "
          "the mark that was set when the refused command came.", mark=U32),

    state(0x10, "color", "Paints with one colour.", color=COLOR),
    state(0x11, "linear_gradient", "Paints with a gradient, fixed under the current transform. "
          "Offsets run from 0 to 1 and never fall.",
          x0=REAL, y0=REAL, x1=REAL, y1=REAL, stops=STOPS),
    state(0x12, "radial_gradient", "The same, from a centre out to a radius.",
          cx=REAL, cy=REAL, radius=REAL, stops=STOPS),
    state(0x13, "clip", "Limits drawing to a box of the layer. The transform does not apply.",
          x=COORD, y=COORD, width=EXTENT, height=EXTENT),
    state(0x14, "clip_off", "Lifts the clip box."),
    state(0x15, "fill_rule", "How polygons and paths are filled.", rule=FILL_RULE.type),
    state(0x16, "antialias", "Turns smooth edges on or off.", on=BOOL),
    state(0x17, "stroke", "How outlines are drawn. They start as 1, 4, butt, miter.",
          width=WIDTH, miter_limit=MITER, cap=CAP.type, join=JOIN.type),
    state(0x18, "dash", "Lengths on and off, in turn. None means a solid line.",
          offset=REAL, lengths=DASHES),
    state(0x19, "transform", "Replaces the transform: (x, y) goes to "
          "(xx x + xy y + x0, yx x + yy y + y0).",
          xx=REAL, yx=REAL, xy=REAL, yy=REAL, x0=REAL, y0=REAL),
    state(0x1A, "tag", "Names what is drawn next, for touches. An empty name ends it.",
          name=NAME),
    state(0x1B, "layer", "Draws on that layer from here on.", name=NAME),
    state(0x1C, "clip_rect", "Adds a shape clip: what an anti-aliased `fill_rect` would cover "
          "under the current transform. Drawing is limited to the clip box and to every shape "
          "clip.", since=2, x=COORD, y=COORD, width=EXTENT, height=EXTENT, radius=RADIUS),
    state(0x1D, "clip_path", "The same for `fill_path`, with the current fill rule.", since=2,
          verbs=VERBS, points=VECTORS),
    state(0x1E, "clip_keep", "Lifts all but the first `count` shape clips. It is refused if there "
          "are fewer.", since=2, count=integer("clips", 0, CONSTANTS["CLIPS_MAX"])),
    state(0x1F, "shadow", "Shapes, images and masks cast a shadow, blurred by a Gaussian of that "
          "standard deviation. The transform does not apply. There is none if the colour is clear, "
          "or if the other fields are all 0.", since=2,
          sigma=SIGMA, dx=OFFSET, dy=OFFSET, color=COLOR),

    draw(0x20, "clear", "Replaces every pixel inside the clip.", color=COLOR),
    draw(0x21, "pixel", "Single pixels.", points=POINTS),
    draw(0x22, "line", "A line, with both ends.", x0=COORD, y0=COORD, x1=COORD, y1=COORD),
    draw(0x23, "shaded_line", "A line from one colour to another.",
         x0=COORD, y0=COORD, x1=COORD, y1=COORD, color0=COLOR, color1=COLOR),
    draw(0x24, "polyline", "Lines from point to point.", points=POINTS),
    *outline_and_fill(0x25, "polygon", "A closed outline.", points=POINTS),
    *outline_and_fill(0x27, "shaded_triangle", "A triangle with a colour at each corner.",
                      x0=COORD, y0=COORD, x1=COORD, y1=COORD, x2=COORD, y2=COORD,
                      color0=COLOR, color1=COLOR, color2=COLOR),
    *outline_and_fill(0x29, "rect", "A rectangle, with round corners if `radius` is not 0.",
                      x=COORD, y=COORD, width=EXTENT, height=EXTENT, radius=RADIUS),
    *outline_and_fill(0x2B, "circle", "A circle.", cx=COORD, cy=COORD, radius=RADIUS),
    *outline_and_fill(0x2D, "ellipse", "An ellipse.", cx=COORD, cy=COORD, rx=RADIUS, ry=RADIUS),
    *outline_and_fill(0x2F, "arc", "Part of a circle. Degrees run clockwise from 3 o'clock.",
                      start=REAL, end=REAL, cx=COORD, cy=COORD, radius=RADIUS),
    *outline_and_fill(0x31, "path", "A path, which starts with a move. A move or a line takes one "
                      "point, a cubic three and a close none.", verbs=VERBS, points=VECTORS),
    draw(0x33, "flood", "Paints the connected area of the seed's colour.",
         x=COORD, y=COORD, diagonal=BOOL),
    draw(0x34, "boundary_fill", "Paints outwards from the seed, up to a colour.",
         x=COORD, y=COORD, diagonal=BOOL, boundary=COLOR),
    draw(0x35, "copy", "Copies a box of the layer to another place, which may overlap it.",
         x=COORD, y=COORD, width=EXTENT, height=EXTENT, to_x=COORD, to_y=COORD),
    draw(0x36, "image", "Draws a part of an image, scaled to a box.",
         id=U32, crop_x=EXTENT, crop_y=EXTENT, crop_width=SIDE, crop_height=SIDE,
         x=COORD, y=COORD, width=EXTENT, height=EXTENT, opacity=ALPHA, smooth=BOOL),
    draw(0x37, "masks", "Paints through masks, such as glyphs, each with its top left pixel at "
         "a coordinate of the layer. The transform does not apply.", stamps=STAMPS),
    *outline_and_fill(0x39, "kept_path", "A path from `path_create`.", since=2, id=U32),
    draw(0x3B, "blur", "Blurs a box of the layer by a Gaussian of that standard deviation. The "
         "transform does not apply.", since=2,
         sigma=SIGMA, x=COORD, y=COORD, width=EXTENT, height=EXTENT),
    draw(0x3C, "group_begin", "The shapes, images and masks that follow are cut to a box of the "
         "layer, and cast one shadow, which lies under them all and which the box does not cut. "
         "After a request that sets the clip or the shadow, or a change of layer, they cast "
         "another.", since=2, x=COORD, y=COORD, width=EXTENT, height=EXTENT),
    draw(0x3D, "group_end", "Ends the group, as do the next `group_begin` and the end of the "
         "frame.", since=2),

    draw(0x40, "layer_create", "Makes a layer, or moves and resizes one that is there.",
         x=COORD, y=COORD, width=SIDE, height=SIDE, name=NAME),
    draw(0x41, "layer_move", "Puts a layer's top left corner there.",
         x=COORD, y=COORD, name=NAME),
    draw(0x42, "layer_z", "Higher layers cover lower ones.", z=I32, name=NAME),
    draw(0x43, "layer_opacity", "Fades a whole layer.", opacity=ALPHA, name=NAME),
    draw(0x44, "layer_visible", "Shows or hides a layer.", visible=BOOL, name=NAME),
    draw(0x45, "layer_keep", "Whether a layer outlives its client.", keep=BOOL, name=NAME),
    draw(0x46, "layer_remove", "Removes a layer.", name=NAME),
    draw(0x47, "layer_ensure", "Makes a layer that covers the screen, unless there is one of "
         "that name.", name=NAME),
    draw(0x48, "layer_slide", "Moves a layer there over a time.", since=2,
         seconds=SECONDS, easing=EASING.type, x=COORD, y=COORD, name=NAME),
    draw(0x49, "layer_fade", "Brings a layer to that opacity over a time.", since=2,
         seconds=SECONDS, easing=EASING.type, opacity=ALPHA, name=NAME),
    draw(0x4A, "layer_window", "Shows only that much of a layer. A side of 0 is the layer's own.",
         since=2, width=WINDOW_SIDE, height=WINDOW_SIDE, name=NAME),
    draw(0x4B, "layer_scroll", "Brings that point of a layer to the top left of its window, over a "
         "time or with 0 at once.", since=2,
         seconds=SECONDS, easing=EASING.type, x=COORD, y=COORD, name=NAME),
    draw(0x4C, "layer_marquee", "Adds that many pixels a second to a layer's scroll. Zeros end it.",
         since=2, dx=SPEED, dy=SPEED, name=NAME),
    draw(0x4D, "layer_drag", "Lets a finger scroll a layer along those axes.", since=2,
         axes=AXES.type, name=NAME),

    immediate(0x50, "image_create", "Makes an image of zero bytes under an id of the client's "
              "choice, in place of any that has it. Formats from 4 up are since version 2.",
              id=U32, width=SIDE, height=SIDE, format=FORMAT.type),
    immediate(0x51, "image_write", "Writes whole rows with no padding, from row `y`. An image over "
              "8 MiB that this frame has drawn must be written whole, or created again first.",
              id=U32, y=EXTENT, rows=BYTES),
    immediate(0x52, "image_share", "Makes an image of the memfd that is sent with this message, "
              "which must be sealed against shrinking and growing. A frame reads it between its "
              "`commit` and its `shown`.", takes_fd=True,
              id=U32, width=SIDE, height=SIDE, stride=U32, format=FORMAT.type),
    immediate(0x53, "image_destroy", "Frees an image once no frame uses it.", id=U32),
    immediate(0x54, "mask_create", "Makes a mask of one coverage byte a pixel, with no padding.",
              id=U32, width=SIDE, height=SIDE, coverage=BYTES),
    immediate(0x55, "mask_destroy", "Frees a mask once no frame uses it.", id=U32),
    immediate(0x56, "path_create", "Keeps a path, given as for `path`, under an id of the client's "
              "choice, in place of any that has it.", since=2, id=U32, verbs=VERBS, points=VECTORS),
    immediate(0x57, "path_destroy", "Frees a path once no frame uses it.", since=2, id=U32),

    state(0x60, "conic_gradient", "As `linear_gradient`, but clockwise round a centre. Offset 0 is "
          "at `degrees` from 3 o'clock.", since=2, cx=REAL, cy=REAL, degrees=REAL, stops=STOPS),

    query(0x100, "commit", "Applies the frame, whole or not at all. Ends with `shown` or `error`.",
          deferred=True),
    query(0x101, "sync", "Does nothing: its `done` says that all before it was read."),
    query(0x102, "info", "Answered by `output`, an `output_info` for each output, and a "
          "`layer_info` for each layer, bottom first."),
    query(0x103, "stats", "Answered by a `stat` for each counter."),
    query(0x104, "screenshot", "Answered by `rows`, once every applied frame is shown.",
          control="taking a screenshot", deferred=True, output=U32),
    query(0x105, "power", "Turns the display on or off. Input does not wake it, and is still "
          "delivered.", output=U32, on=BOOL),
    query(0x106, "brightness", "Sets the backlight.", output=U32, percent=PERCENT),
    query(0x107, "tag_at", "Answered by `hit`.", output=U32, x=COORD, y=COORD),
    query(0x108, "subscribe", "Replaces the client's interest in a layer, or with no name in every "
          "layer that its user may use. `keys` puts it in line for the focus. `all` is a copy of "
          "all input, and needs control.", interest=INTEREST.type, layer=NAME),
    query(0x109, "focus", "Takes the keys. Taking them from another user needs control."),
    query(0x10A, "inject_touch", "Acts as a finger, which stays down until any client lifts it.",
          control=INJECTING, output=U32, action=ACTION.type, finger=FINGER, x=COORD, y=COORD),
    query(0x10B, "inject_wheel", "Turns a wheel at a point.",
          control=INJECTING, output=U32, x=COORD, y=COORD, wheel_x=COORD, wheel_y=COORD),
    query(0x10C, "inject_key", "Presses or releases a key such as `Return` or `ctrl+c`.",
          control=INJECTING, down=BOOL, name=NAME),
    query(0x10D, "inject_text", "Types the text.", control=INJECTING, text=TEXT),
    query(0x10E, "power_sleep", "Turns the display off until the next input. The touch that wakes "
          "it is not delivered.", since=2, output=U32),
    query(0x10F, "settle", "Ends when the slides, fades and scrolls that this client has started "
          "have ended, and that is shown. Later requests are served meanwhile, and a later "
          "`settle` ends this one with an `error`. It advances a manual clock to that time.",
          since=2, deferred=True),
    query(0x110, "advance_clock", "Moves the manual clock on, and the layers with it.", since=2,
          seconds=SECONDS),
    query(0x111, "watch", "Starts or stops watching the screen. At the start all of it counts as "
          "changed.", since=2, control="watching the screen", on=BOOL),
    query(0x112, "changes", "Answered by a `patch` for each of the next changed boxes, and by "
          "`more` if this pass over the screen has others. The client then asks again.", since=2),
]

EVENTS = [
    event(0x01, "welcome", "Answers `hello`, with the version that both speak; an `output` "
          "follows. `fds`: descriptors pass. `control`: this client may inject, watch and take "
          "screenshots. `restored`: the daemon started with the picture of the one before it. "
          "`manual_clock`, since version 2: time passes only by `advance_clock` and `settle`.",
          version=U32, features=U32, memory_limit=U64, release=NAME, simd=NAME),
    event(0x02, "fatal", "Says why the daemon closes the connection.",
          cause=CAUSE.type, reason=TEXT),
    answer(0x03, "error", "Ends a refused query or frame. `opcode` is the request's, or `commit`'s "
           "if the fault came to light only then.",
           cause=CAUSE.type, opcode=U32, mark=U32, reason=TEXT),
    answer(0x04, "done", "Ends a query that was carried out."),
    answer(0x05, "shown", "Every frame up to this one that was not refused has been on the screen "
           "since `time`, in nanoseconds of CLOCK_MONOTONIC.", output=U32, time=U64),
    event(0x06, "output", "Describes the screen; also sent whenever it changes. `brightness` is "
          "-1 with no backlight.",
          output=U32, width=I32, height=I32, rotation=I32, millihertz=I32, connected=BOOL,
          foreground=BOOL, powered=BOOL, brightness=I32, backend=NAME, device=TEXT,
          connector=NAME, format=NAME),
    answer(0x07, "layer_info", "Describes a layer.", x=I32, y=I32, width=I32, height=I32, z=I32,
           opacity=ALPHA, visible=BOOL, kept=BOOL, owner=U32, name=NAME),
    answer(0x08, "stat", "One counter.", value=U64, name=NAME),
    answer(0x09, "rows", "Rows of a screenshot from row `y`, as 0xffRRGGBB words.",
           width=I32, height=I32, y=I32, pixels=BYTES),
    answer(0x0A, "hit", "What a touch there would find. Both names are empty on another user's "
           "layer, but for a client with control.", layer=NAME, tag=NAME),
    event(0x0B, "pointer", "A touch or a pointer. `id` is 0 for the pointer and tells fingers "
          "apart. `tag` is the one under the point now, and `down_tag` the one where the press "
          "began. `raw_x` and `raw_y` run from 0 to 1 along the device's own axes.",
          time=U64, raw_x=F64, raw_y=F64, output=U32, action=ACTION.type, source=SOURCE.type,
          id=U32, button=U32, x=I32, y=I32, layer_x=I32, layer_y=I32, wheel_x=I32, wheel_y=I32,
          layer=NAME, tag=NAME, down_tag=NAME),
    event(0x0C, "key", "A key: its evdev code, its xkb name and the UTF-8 that it types.",
          time=U64, action=STROKE.type, code=U32, modifiers=U32, name=NAME, text=NAME),
    event(0x0D, "focus_change", "Keys now come to this client, or no longer do.", focused=BOOL),
    event(0x0E, "lost", "The client read too slowly, and that many presses, releases and keys "
          "were dropped here. It should take every touch and key as released.", count=U32),
    event(0x0F, "travel", "Comes just before each `pointer` whose press has moved. `distance` is "
          "the farthest that it has been from where it began, in pixels. `dragged` says that what "
          "was pressed has moved too, so that the press is not a tap.",
          since=2, distance=U32, dragged=BOOL),
    event(0x10, "origin", "Comes just before each `pointer` that is a `down` or a `wheel` of a "
          "real device. `device` is a pattern that names it in the daemon's settings.",
          since=2, device=text("pattern", CONSTANTS["PATTERN_MAX"])),
    answer(0x11, "window_info", "Follows each `layer_info`, with the size that shows and the "
           "scroll.", since=2, width=I32, height=I32, scroll_x=I32, scroll_y=I32),
    event(0x12, "scroll", "A layer has scrolled, other than by a marquee. It goes to the client "
          "that caused it, and to those that would get a `pointer` on the layer.",
          since=2, scroll_x=I32, scroll_y=I32, layer=NAME),
    event(0x13, "motion_end", "A motion has ended; `completed` is 0 if it did not reach its goal. "
          "It goes to the same clients.", since=2,
          motion=MOTION.type, completed=BOOL, scroll_x=I32, scroll_y=I32, layer=NAME),
    answer(0x14, "output_info", "Describes an output. It shows the box of the screen at `x` and "
           "`y` in the `view` of its upright panel. `paces`: `shown` and motion follow this one.",
           since=2, output=U32, x=I32, y=I32, width=I32, height=I32, panel_width=I32,
           panel_height=I32, view_x=I32, view_y=I32, view_width=I32, view_height=I32, rotation=I32,
           millihertz=I32, connected=BOOL, powered=BOOL, paces=BOOL, brightness=I32, name=NAME,
           backend=NAME, device=TEXT, format=NAME),
    event(0x15, "outputs_changed", "Comes just before an `output` if any `output_info` may have "
          "changed, where the daemon has `--output`.", since=2),
    event(0x16, "changed", "A frame has been shown since a watcher's last pass began. No other "
          "comes until the next pass has ended.", since=2),
    answer(0x17, "patch", "A box of the screen as it is now, in rows of 0xffRRGGBB words. When the "
           "screen's size is new, the pass starts again and has all of it.", since=2,
           screen_width=SIDE, screen_height=SIDE, x=EXTENT, y=EXTENT, width=SIDE, height=SIDE,
           pixels=BYTES),
    answer(0x18, "more", "The pass has not ended.", since=2),
]
