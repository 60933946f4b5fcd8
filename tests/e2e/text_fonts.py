"""Small fonts for the text tests. Their glyphs are rectangles and dots, so the right pixels can be
worked out from the numbers here. The outline fonts have 1000 units to the em."""
import io
import struct

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTCollection, TTFont
from fontTools.ttLib.tables.DefaultTable import DefaultTable
from fontTools.ttLib.tables.TupleVariation import TupleVariation


def rectangle(box):
    pen = TTGlyphPen(None)
    if box:
        left, bottom, right, top = box
        pen.moveTo((left, bottom))
        for corner in (left, top), (right, top), (right, bottom):
            pen.lineTo(corner)
        pen.closePath()
    return pen.glyph()


def builder(family, characters, glyphs, style="Regular"):
    """`glyphs` gives each name an advance and a rectangle, which may be None."""
    glyphs = {".notdef": (1000, None), **glyphs}
    font = FontBuilder(1000)
    font.setupGlyphOrder(list(glyphs))
    font.setupCharacterMap({ord(character): name for character, name in characters.items()})
    font.setupGlyf({name: rectangle(box) for name, (_, box) in glyphs.items()})
    font.setupHorizontalMetrics({name: (advance, box[0] if box else 0)
                                 for name, (advance, box) in glyphs.items()})
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": family, "styleName": style})
    font.setupOS2()
    font.setupPost()
    return font


def saved(font):
    file = io.BytesIO()
    font.save(file)
    return file.getvalue()


def raw_table(font, tag, data):
    font[tag] = DefaultTable(tag)
    font[tag].data = data


def block_font(width, family="Blocks", character="A"):
    """Its one letter is a block that is `width` units wide and 800 high."""
    return saved(builder(family, {character: "A"}, {"A": (width, (0, 0, width, 800))}))


def padded(font_bytes, size):
    """The font, made larger by a table that nothing reads."""
    font = TTFont(io.BytesIO(font_bytes))
    raw_table(font, "zpad", bytes(size))
    return saved(font)


def collection(*fonts):
    together = TTCollection()
    together.fonts = [TTFont(io.BytesIO(font)) for font in fonts]
    return saved(together)


def variable_font():
    """Its "I" is a stem that is as many units wide as its weight, with 100 more in the advance. The
    axis YTUC is the stem's height. The default instance is the thinnest."""
    font = builder("Stems", {"I": "I"}, {"I": (200, (0, 0, 100, 400))}, "Thin")
    font.font["OS/2"].usWeightClass = 100
    instances = {"Thin": (100, 400), "Regular": (400, 400), "Bold": (700, 400),
                 "Poster Tall": (900, 800)}
    font.setupFvar([("wght", 100, 100, 900, "Weight"), ("YTUC", 400, 400, 800, "Height")],
                   [{"stylename": name, "location": {"wght": weight, "YTUC": height}}
                    for name, (weight, height) in instances.items()])
    # Four corners, and then four points for the side bearings and advances.
    still, wider, taller = (0, 0), (800, 0), (0, 400)
    font.setupGvar({"I": [
        TupleVariation({"wght": (0, 1, 1)}, [still, still, wider, wider, still, wider, still,
                                             still]),
        TupleVariation({"YTUC": (0, 1, 1)}, [still, taller, taller, *[still] * 5])]})
    return saved(font)


def color_font(version=0):
    """In version 0, its train is a red square under a half-clear blue one and a bar in the text's
    colour. In version 1, the train has no plain outline and "A" has one."""
    font = builder("Layers", {"🚆": "train", "A": "A"}, {
        "train": (1000, None), "A": (1000, (0, 0, 500, 500)), "red": (1000, (0, 0, 600, 600)),
        "blue": (1000, (400, 400, 800, 800)), "bar": (1000, (0, -200, 1000, -100))})
    font.setupCPAL([[(1, 0, 0, 1), (0, 0, 1, 0.5)]])
    if version == 0:
        font.setupCOLR({"train": [("red", 0), ("blue", 1), ("bar", 0xFFFF)]})
    else:
        solid = {"Format": 2, "PaletteIndex": 0, "Alpha": 1}
        paint = {"Format": 10, "Glyph": "red", "Paint": solid}
        font.setupCOLR({"train": paint, "A": paint}, version=1)
    return saved(font)


# The bitmap fonts have these glyphs at two sizes. A glyph is 6 pixels wide with its spacing, and
# its last row lies below the baseline.
STRIKES = {
    5: {"F": ["####.", "#....", "###..", "#....", "....."],
        "é": ["..#..", ".###.", "##.##", ".#...", "..###"]},
    8: {"F": ["#####", "#....", "#....", "####.", "#....", "#....", "#....", "....."],
        "é": ["...#.", "..#..", ".###.", "#...#", "#####", "#....", ".###.", "#.#.#"]},
}


def row_bytes(rows):
    return bytes(int(row.translate({ord("#"): "1", ord("."): "0"}), 2) << 3 for row in rows)


def x11_properties(size, registry="ISO10646"):
    return {"FAMILY_NAME": "Dots", "WEIGHT_NAME": "Medium", "SLANT": "R", "PIXEL_SIZE": size,
            "FONT_ASCENT": size - 1, "FONT_DESCENT": 1, "CHARSET_REGISTRY": registry,
            "CHARSET_ENCODING": "1"}


def bdf_font(size, registry="ISO10646"):
    properties = [f'{name} "{value}"' if isinstance(value, str) else f"{name} {value}"
                  for name, value in x11_properties(size, registry).items()]
    lines = ["STARTFONT 2.1", "FONT Dots", f"SIZE {size} 72 72", f"FONTBOUNDINGBOX 5 {size} 0 -1",
             f"STARTPROPERTIES {len(properties)}", *properties, "ENDPROPERTIES", "CHARS 2"]
    for character, rows in STRIKES[size].items():
        lines += [f"STARTCHAR c{ord(character)}", f"ENCODING {ord(character)}", "SWIDTH 750 0",
                  "DWIDTH 6 0", f"BBX 5 {size} 0 -1", "BITMAP",
                  *row_bytes(rows).hex(" ").upper().split(), "ENDCHAR"]
    return "\n".join([*lines, "ENDFONT", ""]).encode()


def pcf_font(size):
    glyphs, properties, strings, records = STRIKES[size], x11_properties(size), b"", b""
    for name, value in properties.items():
        name_at, is_text = len(strings), isinstance(value, str)
        strings += name.encode() + b"\0"
        records += struct.pack(">ibi", name_at, is_text, len(strings) if is_text else value)
        strings += value.encode() + b"\0" if is_text else b""
    metrics = struct.pack(">5hH", 0, 5, 6, size - 1, 1, 0)
    codes = [list(glyphs).index(chr(code)) if chr(code) in glyphs else 0xFFFF
             for code in range(256)]
    tables = {
        1: struct.pack(">i", len(properties)) + records + struct.pack(">i", len(strings)) + strings,
        2: bytes(8) + struct.pack(">3i", size - 1, 1, 0) + 2 * metrics,
        4: struct.pack(">i", 2) + 2 * metrics,
        8: struct.pack(">7i", 2, 0, size, *[2 * size * pad for pad in (1, 2, 4, 8)])
        + b"".join(map(row_bytes, glyphs.values())),
        32: struct.pack(">5H256H", 0, 255, 0, 0, ord("F"), *codes),
    }
    big_endian = 0b1100  # for bytes and for bits
    contents, body = b"", b""
    for kind, table in tables.items():
        table = struct.pack("<i", big_endian) + table + bytes(-len(table) % 4)
        offset = 8 + 16 * len(tables) + len(body)
        contents += struct.pack("<4i", kind, big_endian, len(table), offset)
        body += table
    return b"\1fcp" + struct.pack("<i", len(tables)) + contents + body


def otb_font():
    """Both strikes in one OpenType file, which has no outlines."""
    font = builder("Dots", {"F": "F", "é": "e"}, {"F": (750, None), "e": (750, None)}).font
    font = TTFont(io.BytesIO(saved(font)), recalcBBoxes=False)
    del font["glyf"], font["loca"]
    version = struct.pack(">I", 0x20000)
    data, sizes, indexes = version, b"", b""
    for size, glyphs in STRIKES.items():
        index = struct.pack(">HHIHHI3I", 1, 2, 8, 1, 1, len(data), 0, 5 + size, 10 + 2 * size)
        line = struct.pack(">bbB9x", size - 1, -1, 6)
        sizes += struct.pack(">4I", 8 + 48 * len(STRIKES) + len(indexes), len(index), 1, 0)
        sizes += 2 * line + struct.pack(">HH4B", 1, 2, size, size, 1, 1)
        indexes += index
        for rows in glyphs.values():
            data += bytes([size, 5, 0, size - 1, 6]) + row_bytes(rows)
    raw_table(font, "EBDT", data)
    raw_table(font, "EBLC", version + struct.pack(">I", len(STRIKES)) + sizes + indexes)
    return saved(font)


def install(folder, monkeypatch, files):
    """Makes these the only installed fonts, for screens that have not used a font yet."""
    (folder / "fonts").mkdir()
    for name, content in files.items():
        (folder / "fonts" / name).write_bytes(content)
    (folder / "fonts.conf").write_text(
        f"<fontconfig><dir>{folder}/fonts</dir><cachedir>{folder}/cache</cachedir></fontconfig>")
    monkeypatch.setenv("FONTCONFIG_FILE", str(folder / "fonts.conf"))
