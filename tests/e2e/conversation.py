"""A conversation that uses every request but `image_share`, which needs a descriptor."""
import struct

from wire import encode

RED, GREEN, BLUE = 0xFFFF0000, 0xFF00FF00, 0xFF0000FF
ZIGZAG = [(2, 2), (30, 8), (6, 30), (28, 28)]
CURVE = dict(verbs=[0, 1, 2, 3], points=[(3.5, 3), (30, 5), (40, 20), (20, 40), (5, 25)])
SHADED = (2, 2, 30, 6, 10, 30, RED, GREEN, BLUE)

SHAPES = [
    ("pixel", ZIGZAG), ("line", 0, 0, 4, 12), ("shaded_line", 0, 30, 30, 0, RED, BLUE),
    ("polyline", ZIGZAG), ("polygon", ZIGZAG), ("fill_polygon", ZIGZAG),
    ("shaded_triangle", *SHADED), ("fill_shaded_triangle", *SHADED),
    ("rect", 2, 2, 28, 20, 0), ("fill_rect", 2, 2, 28, 20, 6),
    ("circle", 16, 16, 10), ("fill_circle", 16, 16, 10),
    ("ellipse", 16, 16, 8, 6), ("fill_ellipse", 16, 16, 14, 6),
    ("arc", 10, 200, 16, 16, 12), ("fill_arc", 200, 10, 16, 16, 12),
    ("path", *CURVE.values()), ("fill_path", *CURVE.values()),
]


def grid(top):
    for index, shape in enumerate(SHAPES):
        yield ("transform", 1, 0, 0, 1, index % 9 * 34, top + index // 9 * 34)
        yield shape
    yield ("transform", 1, 0, 0, 1, 0, 0)


PARTS = {
    "exact": [("clear", 0xFF102030), ("mark", 1), ("color", 0xC0FFA000), *grid(0), ("commit", 1)],
    "smooth": [
        ("antialias", 1), ("fill_rule", 1), ("stroke", 3, 4, 1, 1), ("dash", 1, [9, 5]),
        ("linear_gradient", 0, 0, 300, 0, [(0, GREEN), (1, BLUE)]), *grid(70),
        ("radial_gradient", 20, 160, 20, [(0, RED), (1, 0)]), ("fill_rect", 0, 140, 40, 40),
        ("antialias", 0), ("stroke", 1, 4), ("dash",), ("commit", 2)],
    "fills": [
        ("color", GREEN), ("rect", 50, 145, 30, 30), ("rect", 5, 5, 20, 20),
        ("clip", 0, 0, 90, 180),
        ("color", RED), ("flood", 60, 150, 0), ("color", BLUE), ("boundary_fill", 9, 9, 1, GREEN),
        ("clip_off",), ("copy", 0, 0, 40, 30, 90, 145), ("commit", 3)],
    "pictures": [
        ("image_create", 1, 2, 2, 0),
        ("image_write", 1, 0, struct.pack("<4I", RED, GREEN, BLUE, 0)),
        ("image", 1, 0, 0, 2, 2, 140, 145, 30, 30, 200, 1), ("image_destroy", 1),
        ("mask_create", 1, 2, 2, b"\xff\x80\x40\xff"), ("masks", [(1, 180, 150), (1, 3, 3)]),
        ("mask_destroy", 1), ("commit", 4)],
    "layers": [
        ("layer_create", 0, 0, 40, 30, "a"), ("layer", "a"), ("tag", "ok"),
        ("fill_rect", 0, 0, 30, 20),
        ("tag", ""), ("layer_move", 20, 10, "a"), ("layer_z", 5, "a"), ("layer_opacity", 128, "a"),
        ("layer_keep", 1, "a"), ("layer_ensure", "b"), ("layer_visible", 0, "b"), ("commit", 5),
        ("clear", RED), ("discard",), ("layer_remove", "b"), ("commit", 6)],
    "refusal": [("mark", 7), ("circle", 0, 0, 40000), ("commit", 7)],
    "input": [
        ("subscribe", 8, 3, ""), ("focus", 9), ("tag_at", 10, 0, 25, 15),
        ("inject_touch", 11, 0, 0, 0, 25, 15), ("inject_touch", 12, 0, 2, 0, 60, 40),
        ("inject_wheel", 13, 0, 5, 5, 0, 1)],
    "keys": [("inject_key", 14, 1, "ctrl+c"), ("inject_key", 15, 0, "ctrl+c"),
             ("inject_text", 16, "A")],
    "queries": [("sync", 17), ("brightness", 18, 0, 50), ("power", 19, 0, 1), ("info", 20),
                ("stats", 21), ("screenshot", 22)],
}


def encoded(*parts):
    return b"".join(encode(*request) for part in parts for request in PARTS[part])
