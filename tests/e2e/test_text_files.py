"""Font files that are cut short, replaced or deleted while in use. A signal here ends pytest."""
import gzip
import os
import struct
import subprocess
import sys
from pathlib import Path

import pytest

import text_fonts
from binding import DEJAVU, PACKAGE, drawn, rasterd, screen_fixture  # noqa: F401
from harness import RASTERD

OLD, NEW = ((DEJAVU / name).read_bytes() for name in ("DejaVuSans.ttf", "DejaVuSerif.ttf"))
CJK = Path("/usr/share/fonts/truetype/wqy/wqy-microhei.ttc")
LARGE = 5_000_000


def sample(screen, text, font=None):
    if font:
        screen.font(font)
    return drawn(screen, lambda: screen.text_box(5, 5, 300, 200, text)).tobytes()


def copy_over(file, content):
    file.write_bytes(content)


def rename_over(file, content):
    file.with_suffix(".new").write_bytes(content)
    file.with_suffix(".new").rename(file)


@pytest.mark.parametrize("replace", [copy_over, rename_over])
@pytest.mark.parametrize("padding", [0, LARGE])
def test_a_replaced_font_is_used_from_the_next_call(screen, tmp_path, replace, padding):
    expected = sample(screen, "Open, then closed", "DejaVu Serif")
    brand = tmp_path / "brand.ttf"
    brand.write_bytes(text_fonts.padded(OLD, padding))
    assert sample(screen, "Open, then closed", brand) != expected
    replace(brand, text_fonts.padded(NEW, padding))
    assert sample(screen, "Open, then closed") == expected


def test_a_copy_that_keeps_the_size_and_the_date_is_noticed(screen, tmp_path):
    brand = tmp_path / "brand.ttf"
    for width in 300, 700:
        brand.write_bytes(text_fonts.block_font(width))
        os.utime(brand, (1, 1))
        screen.font(brand, 100)
        assert screen.measure_text("A").width == pytest.approx(width / 10)
        screen.commit()


def test_the_old_font_serves_until_a_copy_is_complete(screen, tmp_path):
    letters = "abcdefghijklmnopqrstuvwxyz"
    old = [sample(screen, letter + "AV") for letter in letters]
    new = sample(screen, "Closed", "DejaVu Serif")
    brand = tmp_path / "brand.ttf"
    brand.write_bytes(OLD)
    screen.font(brand)
    for step, letter in enumerate(letters):
        brand.write_bytes(NEW[:(len(NEW) - 8) * step ** 2 // 25 ** 2])
        assert sample(screen, letter + "AV") == old[step]
    brand.write_bytes(NEW)
    assert sample(screen, "Closed") == new


@pytest.mark.parametrize("name, content, text", [
    ("a.bdf", text_fonts.bdf_font(8), "Fé"), ("a.pcf", text_fonts.pcf_font(8), "Fé"),
    ("a.pcf.gz", gzip.compress(text_fonts.pcf_font(8)), "Fé"),
    ("a.otb", text_fonts.otb_font(), "Fé"), ("a.ttf", text_fonts.color_font(), "🚆"),
], ids=["bdf", "pcf", "pcf.gz", "otb", "colr"])
def test_each_kind_of_font_outlasts_being_cut_short(screen, tmp_path, name, content, text):
    (tmp_path / name).write_bytes(content)
    expected = sample(screen, text, tmp_path / name)
    for size in range(len(content) - 1, -1, -len(content) // 40):
        os.truncate(tmp_path / name, size)
        assert sample(screen, text) == expected, size


def test_a_collection_that_is_cut_in_another_faces_table_is_refused(screen, tmp_path):
    whole = text_fonts.collection(OLD, NEW)
    # Move the first face's kerning to the end, after the second face's tables.
    record = whole.index(b"GPOS") + 8
    start, length = struct.unpack_from(">II", whole, record)
    moved = whole[:record] + struct.pack(">I", len(whole)) + whole[record + 4:]
    (tmp_path / "cut.ttc").write_bytes(moved[:-1000])
    (tmp_path / "whole.ttc").write_bytes(moved + whole[start:start + length])
    assert sample(screen, "AV") == sample(screen, "AV", tmp_path / "whole.ttc")
    with pytest.raises(rasterd.InvalidError, match="cut.ttc: the font file is cut short"):
        screen.font(tmp_path / "cut.ttc")


@pytest.mark.parametrize("padding", [0, LARGE])
def test_a_deleted_font_stays_in_use(screen, tmp_path, padding):
    expected = sample(screen, "Closed")
    (tmp_path / "brand.ttf").write_bytes(text_fonts.padded(OLD, padding))
    screen.font(tmp_path / "brand.ttf")
    (tmp_path / "brand.ttf").unlink()
    assert sample(screen, "Closed") == expected


@pytest.mark.parametrize("kept", [0, 0.5])
def test_a_large_font_that_is_cut_short_is_an_error_until_it_is_whole(screen, tmp_path, kept):
    expected = sample(screen, "欢迎光临", CJK)
    file = tmp_path / "large.ttc"
    file.write_bytes(CJK.read_bytes())
    first = sample(screen, "车站", file)
    os.truncate(file, int(CJK.stat().st_size * kept))
    assert sample(screen, "车站") == first
    with pytest.raises(rasterd.InvalidError, match="large.ttc: the file changed while"):
        screen.text(5, 40, "欢迎光临")
    with pytest.raises(rasterd.InvalidError, match="large.ttc: (not a|the font file is cut short)"):
        screen.measure_text("欢迎光临")
    file.write_bytes(CJK.read_bytes())
    assert sample(screen, "欢迎光临") == expected


def run_program(steps):
    """Runs Python in a new process, where `screen` has drawn with a font file. Gives its output."""
    program = f"""if True:
        import glob, os, re, rasterd
        screen = rasterd.virtual_display(320, 240, program={str(RASTERD)!r})
        screen.font({str(DEJAVU / "DejaVuSans.ttf")!r})
        screen.text(0, 20, "warm")
        {steps}"""
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True,
                            env={**os.environ, "PYTHONPATH": str(PACKAGE)})
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


def test_installed_fonts_and_fontconfigs_caches_can_be_cut_short(tmp_path, monkeypatch):
    text_fonts.install(tmp_path, monkeypatch, {
        "old.ttf": OLD, "new.ttf": NEW, "han.ttf": text_fonts.block_font(300, "Han", "直"),
        "kana.ttf": text_fonts.block_font(700, "Kana", "の")})
    subprocess.run(["fc-cache"], check=True)
    assert list((tmp_path / "cache").glob("*cache-*"))
    monkeypatch.chdir(tmp_path)
    assert run_program("""screen.font("DejaVu Sans", 100)
        print(round(screen.measure_text("直").width), os.getcwd() in open("/proc/self/maps").read())
        for file in [*glob.glob("cache/*"), "fonts/old.ttf", "fonts/han.ttf"]:
            os.truncate(file, 0)
        print(round(screen.measure_text("直の").width))
        screen.font("DejaVu Serif")
        print(round(screen.measure_text("直の").width))""").split() == ["30", "False", "100", "100"]


def test_fonts_are_found_in_silence_with_no_config_file(tmp_path, monkeypatch):
    monkeypatch.setenv("FONTCONFIG_FILE", str(tmp_path / "missing.conf"))
    assert run_program("screen.font('DejaVu Serif'); print('found')") == "found\n"


def memory_growth(steps):
    """The MiB by which the peak grows in `steps`."""
    return float(run_program(f"""def peak():
            return int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024
        before = peak()
        {steps}
        screen.commit()
        print(peak() - before)"""))


def test_a_large_font_is_not_loaded_whole():
    assert CJK.stat().st_size > 4 << 20
    # The font has no table to place the accent, so the shaper asks for the glyphs' extents.
    assert memory_growth(
        f"screen.font({str(CJK)!r}); screen.text_box(0, 0, 300, 200, '欢迎光临 z\u0300' * 9)") < 2


def test_many_fonts_keep_memory_flat_and_a_deleted_one_is_kept(tmp_path):
    (tmp_path / "0.ttf").write_bytes(text_fonts.padded(text_fonts.block_font(500), 3_000_000))
    for i in range(1, 40):
        (tmp_path / f"{i}.ttf").symlink_to("0.ttf")
    (tmp_path / "gone.ttf").write_bytes(OLD)
    assert memory_growth(f"""os.chdir({str(tmp_path)!r})
        screen.font("gone.ttf")
        os.remove("gone.ttf")
        for name in [*range(40), "gone", 0]:
            screen.font(f"{{name}}.ttf")
            screen.text(0, 50, "A")""") < 45
