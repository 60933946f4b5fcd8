"""Features, language, variable fonts, hinting, bitmap fonts and the names of fonts."""
import gzip
import json

import numpy
import pytest
from PIL import Image, ImageDraw, ImageFont

import text_fonts
from binding import DEJAVU, drawn, ink_box, rasterd, screen_fixture, shown  # noqa: F401
from text_support import blank_fixture, mismatch, pango_layout, pango_pixels  # noqa: F401

SERBIAN = "бгдпт"


@pytest.mark.parametrize("font, features, text", [
    ("Noto Sans", "pnum", "11:11 00:00"), ("Noto Sans", "smcp, zero", "Gate 10"),
    ("DejaVu Sans", "-liga,kern=0", "office AVATAR"), ("DejaVu Sans", "aalt=1", "Illegal Jam")])
def test_features_equal_pangos(screen, font, features, text):
    screen.font(font, 36)
    reference = pango_pixels(pango_layout(font, 36, text, features=features), 10, 60)
    assert mismatch(drawn(screen, lambda: screen.text(10, 60, text))[:, :, 0], reference) > 0.3
    screen.font_features(features)
    assert mismatch(drawn(screen, lambda: screen.text(10, 60, text))[:, :, 0], reference) < 0.08


def test_tabular_digits_keep_a_clock_still(screen, tmp_path):
    font = text_fonts.builder("Clock", {"0": "zero", "1": "one"}, {
        "zero": (600, None), "one": (300, None), "one.tab": (600, None)})
    font.addOpenTypeFeatures("feature tnum { sub one by one.tab; } tnum;")
    font.save(tmp_path / "clock.ttf")
    screen.font_features("tnum")
    screen.font(tmp_path / "clock.ttf", 100)
    assert screen.measure_text("11").width == screen.measure_text("00").width == 120
    screen.font_features(None)
    assert screen.measure_text("11").width == 60


@pytest.mark.parametrize("language", ["sr", "SR-Cyrl-RS", "sr_RS.UTF-8", "mk"])
def test_a_language_chooses_letter_forms_as_in_pango(screen, language):
    screen.font("Noto Serif Italic", 40)
    layout = pango_layout("Noto Serif Italic", 40, SERBIAN, language=language[:2])
    serbian = pango_pixels(layout, 5, 44)
    screen.text_language("ru")
    assert mismatch(drawn(screen, lambda: screen.text(5, 44, SERBIAN))[:, :, 0], serbian) > 0.3
    screen.text_language(language)
    assert mismatch(drawn(screen, lambda: screen.text(5, 44, SERBIAN))[:, :, 0], serbian) < 0.08


def test_the_language_starts_as_the_locales(daemon):
    def sample(locale, commands):
        daemon.env.update(FC_LANG="", LC_ALL="", LC_CTYPE="", LANG=locale)
        daemon.ctl(f'clear black; font "Noto Serif Italic" 40; {commands}; text 5 44 {SERBIAN}')
        return daemon.screenshot().tobytes()

    serbian = sample("C", "text-language sr")
    assert sample("sr_RS.UTF-8", "text-language ru; text-language off") == serbian
    assert sample("sr_RS.UTF-8", "text-language ru") == sample("C", "") != serbian


def test_a_language_chooses_the_fallback_font(blank, tmp_path, monkeypatch):
    text_fonts.install(tmp_path, monkeypatch, {
        "own.ttf": text_fonts.block_font(100),
        "japanese.ttf": text_fonts.block_font(300, "Japanese", "直"),
        "taiwanese.ttf": text_fonts.block_font(700, "Taiwanese", "直")})
    rules = "".join(
        f'<match><test name="lang" compare="contains"><string>{language}</string></test>'
        f'<edit name="family" mode="append" binding="strong"><string>{family}</string></edit>'
        '</match>'
        for language, family in [("ja", "Japanese"), ("zh-tw", "Taiwanese")])
    config = tmp_path / "fonts.conf"
    config.write_text(config.read_text().replace("</fontconfig>", rules + "</fontconfig>"))
    blank.font("Blocks", 100)
    for others in range(20):
        blank.text_language("x" + chr(ord("a") + others))
        blank.measure_text("直")
        for language, width in [("ja", 30), ("zh-Hant", 70)][:1 + (others % 19 == 0)]:
            blank.text_language(language)
            assert blank.measure_text("直").width == pytest.approx(width)


def stem(screen):
    """The width and height of the ink of "I" at 100 pixels, and its advance."""
    screen.font(100)
    left, top, right, bottom = ink_box(drawn(screen, lambda: screen.text(10, 100, "I")))
    return right - left, bottom - top, round(screen.measure_text("I").width, 1)


@pytest.mark.parametrize("padding", [0, 5_000_000])  # read whole, and piece by piece
def test_axes(screen, tmp_path, padding):
    (tmp_path / "stems.ttf").write_bytes(text_fonts.padded(text_fonts.variable_font(), padding))
    screen.font(tmp_path / "stems.ttf")
    for axes, expected in [("", (10, 40, 20)), ("wght=650", (65, 40, 75)),
                           ("YTUC=700", (10, 70, 20)), ("wght=3e2, YTUC=500 wdth=5", (30, 50, 40)),
                           ("wght=99999", (90, 40, 100)), ("", (10, 40, 20))]:
        screen.font_axes(axes)
        assert stem(screen) == expected
    for weight in range(100, 900, 10):
        screen.font_axes(wght=weight)
        assert stem(screen) == (weight // 10, 40, weight // 10 + 10)
    screen.text_rendering("crisp")
    screen.font_axes(wght=500)
    assert stem(screen) == pytest.approx((50, 40, 60), abs=1)


@pytest.mark.parametrize("name, expected", [
    ("Stems", (40, 40, 50)), ("Stems Bold", (70, 40, 80)), ("Stems Poster Tall", (90, 80, 100)),
    ("FILE:bold", (70, 40, 80)), ("FILE:Stems Poster Tall", (90, 80, 100))])
def test_named_instances(blank, tmp_path, monkeypatch, name, expected):
    text_fonts.install(tmp_path, monkeypatch, {"stems.ttf": text_fonts.variable_font()})
    blank.font(name.replace("FILE", str(tmp_path / "fonts/stems.ttf")))
    assert stem(blank) == expected
    blank.font_axes(YTUC=600)
    assert stem(blank) == (expected[0], 60, expected[2])


def test_a_script_names_a_member_of_a_collection_beside_it(daemon, tmp_path):
    (tmp_path / "both.ttc").write_bytes(text_fonts.collection(
        text_fonts.block_font(200, "Narrow"), text_fonts.block_font(600, "Wide")))
    (tmp_path / "a.draw").write_text('font "both.ttc:Wide Regular" 100; text 0 80 A')
    daemon.ctl("run", tmp_path / "a.draw")
    assert daemon.screenshot().getbbox() == (0, 0, 60, 80)
    refused = daemon.ctl("font", f"{tmp_path}/both.ttc:Wider", status=1)
    assert 'has no style "Wider"' in refused.stderr


@pytest.mark.parametrize("method, value, words", [
    ("font_features", "tabular", '"tabular" is not a four-letter feature'),
    ("font_features", "liga, ss1", '"ss1" is not'), ("font_features", "salt=x", '"salt=x" is not'),
    ("font_features", "kern[1:2]", "is not"), ("font_features", "-", "is not"),
    ("font_features", "kern " * 33, "over the limit of 32"),
    ("font_axes", "wght", '"wght" is not a four-letter axis and its value'),
    ("font_axes", "weight=700", "is not"), ("font_axes", "wght=bold", "is not"),
    ("font_axes", "wght=1e999", "is not"), ("text_language", "Serbian", "not a language tag"),
    ("text_language", "sr-", "is not"), ("text_language", "sr RS", "not a language tag"),
    ("text_rendering", "sharp", "smooth")])
def test_a_bad_setting_is_an_error_and_changes_nothing(screen, method, value, words):
    screen.font_features("-kern")
    before = screen.measure_text("AV")
    with pytest.raises((rasterd.InvalidError, rasterd.LimitError), match=words):
        getattr(screen, method)(value)
    assert screen.measure_text("AV") == before


@pytest.mark.parametrize("command, value, font, text", [
    ("font-features", "-kern", "DejaVu Sans", "AVAV"), ("font-axes", "wght=800", "stems.ttf", "II"),
    ("text-language", "sr", "Noto Serif Italic", SERBIAN),
    ("text-rendering", "crisp", "DejaVu Sans", "Hill")])
def test_each_setting_is_drawing_state(daemon, tmp_path, monkeypatch, command, value, font, text):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "stems.ttf").write_bytes(text_fonts.variable_font())
    with rasterd.connect(daemon.socket) as screen:
        def sample():
            pixels = drawn(screen, lambda: screen.text(10, 50, text))
            return screen.measure_text(text).width, pixels.astype(numpy.uint8).tobytes()

        screen.font(font, 24)
        usual = sample()
        with screen.save():
            getattr(screen, command.replace("-", "_"))(value)
            width, pixels = changed = sample()
            assert width != usual[0] and pixels != usual[1]
            daemon.kill()
            daemon.start()
            while screen.next_event(20).type != "reconnected":
                pass
            assert sample() == changed
        assert sample() == usual

    daemon.ctl("clear black; font", font, 24, ";", command, value, "; text 10 50", text)
    assert daemon.screenshot().tobytes() == pixels
    measured = daemon.ctl("measure-text", text, "--font", font, f"--{command}", value, "--json")
    assert json.loads(measured.stdout)["width"] == pytest.approx(width, abs=0.01)


@pytest.mark.parametrize("rendering, mode", [("hinted", "L"), ("crisp", "1")])
@pytest.mark.parametrize("file", ["DejaVuSans.ttf", "DejaVuSerif-Bold.ttf"])
@pytest.mark.parametrize("size", [9, 12, 17])
def test_hinted_text_equals_pillows(screen, rendering, mode, file, size):
    text = "Platform 3 Hill 10:45"
    font = ImageFont.truetype(str(DEJAVU / file), size, layout_engine=ImageFont.Layout.BASIC)
    image = Image.new(mode, (320, 240))
    ImageDraw.Draw(image).text((2, 20), text, 255, font, "ls")
    screen.font(DEJAVU / file, size)
    screen.font_features("-kern")  # as in Pillow's basic layout
    screen.text_rendering(rendering)
    screen.text(2.3, 20.4, text)
    assert mismatch(shown(screen)[:, :, 0], numpy.asarray(image.convert("L")).astype(int)) < 0.01
    assert screen.measure_text(text).width == pytest.approx(font.getlength(text, mode), abs=0.2)


def test_hinting_follows_the_size_on_the_layer(screen):
    screen.text_rendering("crisp")
    screen.font(12)
    upright = drawn(screen, lambda: screen.text(10, 20, "AVATAR 45"))[:240, :240]
    screen.font(6)
    screen.transform(0, 2, -2, 0, 240, 0)
    turned = drawn(screen, lambda: screen.text(5, 10, "AVATAR 45"))[:240, :240]
    assert mismatch(numpy.rot90(turned), upright) < 0.1


@pytest.mark.parametrize("size, degrees", [(9, 0), (20, 30), (300, 0)])
def test_only_crisp_text_has_no_greys(screen, size, degrees):
    screen.font(size)
    screen.rotate(degrees)
    smooth = drawn(screen, lambda: screen.text(100, 150, "Os กข"))
    screen.antialias(False)
    assert (drawn(screen, lambda: screen.text(100, 150, "Os กข")) == smooth).all()
    assert len(numpy.unique(smooth)) > 20
    screen.text_rendering("crisp")
    assert list(numpy.unique(drawn(screen, lambda: screen.text(100, 150, "Os กข")))) == [0, 255]


def dots(strike, text, x, y, factor=1):
    """A text in a strike of text_fonts.STRIKES, with its baseline starting at x, y."""
    rows = ["".join(text_fonts.STRIKES[strike][letter][row] + "." for letter in text)
            for row in range(strike)]
    small = numpy.array([[255 * (dot == "#") for dot in row] for row in rows])
    large = small.repeat(factor, axis=0).repeat(factor, axis=1)
    top = y - (strike - 1) * factor
    return numpy.pad(large, ((top, 240), (x, 320)))[:240, :320]


BITMAP_FONTS = {
    "dots.bdf": lambda: text_fonts.bdf_font(8), "dots.pcf": lambda: text_fonts.pcf_font(8),
    "dots.pcf.gz": lambda: gzip.compress(text_fonts.pcf_font(8)), "dots.otb": text_fonts.otb_font}


@pytest.mark.parametrize("name", BITMAP_FONTS)
@pytest.mark.parametrize("size, factor", [(8, 1), (8.6, 1), (24, 3), (264, 33)])
def test_a_bitmap_font_has_its_own_pixels(screen, tmp_path, monkeypatch, name, size, factor):
    monkeypatch.chdir(tmp_path)
    (tmp_path / name).write_bytes(BITMAP_FONTS[name]())
    screen.font(name, size)
    screen.text(3.4, 232.6, "FéF")
    assert (shown(screen)[:, :, 0] == dots(8, "FéF", 3, 233, factor)).all()
    measured = screen.measure_text("FéF\nF")
    assert (measured.width, measured.ascent, measured.descent, measured.line_height) == (
        pytest.approx((18 * factor, 7 * factor, factor, 8 * factor)))


@pytest.mark.parametrize("files", [
    lambda: {"dots.otb": text_fonts.otb_font()},
    lambda: {f"dots{size}.pcf.gz": gzip.compress(text_fonts.pcf_font(size)) for size in (5, 8)}],
    ids=["one file", "a file for each size"])
def test_an_installed_bitmap_font_gives_its_nearest_size(blank, tmp_path, monkeypatch, files):
    text_fonts.install(tmp_path, monkeypatch, files())
    for size, strike, factor in [(8, 8, 1), (2, 5, 1), (7, 8, 1), (10, 5, 2), (40, 8, 5)]:
        blank.font("Dots", size)
        pixels = drawn(blank, lambda: blank.text(3, 50, "éF"))
        assert (pixels[:, :, 0] == dots(strike, "éF", 3, 50, factor)).all(), size


def test_a_bitmap_font_wraps_turns_and_falls_back(screen, tmp_path):
    (tmp_path / "dots.bdf").write_bytes(text_fonts.bdf_font(8))
    (tmp_path / "koi.bdf").write_bytes(text_fonts.bdf_font(8, "KOI8"))
    fallback = drawn(screen, lambda: (screen.font("sans-serif", 8), screen.text(9, 20, "é")))
    screen.font(tmp_path / "koi.bdf", 8)
    assert (drawn(screen, lambda: screen.text(9, 20, "é")) == fallback).all()
    assert (drawn(screen, lambda: screen.text(9, 20, "F"))[:, :, 0] == dots(8, "F", 9, 20)).all()
    screen.font(tmp_path / "dots.bdf")
    screen.clear()
    screen.align("center")
    screen.transform(0, 1, -1, 0, 240, 0)
    screen.text_box(10, 10, 19, 16, "FFFéé")
    upright = numpy.rot90(shown(screen)[:, :240, 0])
    assert (upright == (dots(8, "FFF", 11, 17) + dots(8, "éé", 14, 25))[:, :240]).all()


@pytest.mark.parametrize("name", [
    "DejaVu\u00a0Sans\u00a0Bold", "DejaVu\u202fSans\u2009Bold", "DejaVu\u3000Sans\tBold",
    "DejaVuSans\u2011Bold", "DejaVu Sans \u2013 Bold", "\ufeffDeja\u00adVu Sans\u200b Bold\u200e",
    " DejaVu  Sans Bold\u00a0"])
def test_odd_spaces_and_hyphens_in_a_name(screen, name):
    screen.font(DEJAVU / "DejaVuSans-Bold.ttf")
    expected = screen.measure_text("Sample")
    screen.font(name)
    assert screen.measure_text("Sample") == expected


def test_odd_spaces_in_a_generic_name_and_in_the_fonts_own(screen, blank, tmp_path, monkeypatch):
    screen.font("\u00a0mono\u2010space")
    assert screen.measure_text("iii").width == screen.measure_text("WWW").width
    text_fonts.install(tmp_path, monkeypatch, {"a.ttf": text_fonts.block_font(500, "My\u00a0Own")})
    blank.font("My Own", 10)
    assert blank.measure_text("A").width == 5
