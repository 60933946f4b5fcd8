"""How scripts are read and run: encodings, errors, frames, pipes and files."""
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from ctl_support import (BLUE, RED, WHITE, alone, assert_same, boxes, load, running, script_forms)
from harness import RASTERCTL, ROOT, eventually

CLEAN = ('# Café\ncolor red\nfill-rect -2 -3 12 23 # note\n\n'
         'tag "é 😀"\ncolor #00f\nfill-rect 20 5 6 7\n')
VARIANTS = {
    "clean": CLEAN.encode(),
    "bom": CLEAN.encode("utf-8-sig"),
    **{f"{name} {len(mark)}": (mark + CLEAN).replace("\n", "\r\n").encode(name)
       for name in ("utf-16-le", "utf-16-be") for mark in ("", "\ufeff")},
    "bare cr": CLEAN.replace("\n", "\r").encode(),
    "no last newline": CLEAN.rstrip().encode(),
    "tabs": re.sub(r" (?!😀)", "\t", CLEAN).encode(),
    "no-break spaces": re.sub(r" (?!😀)", "\u00a0", CLEAN).encode(),
    "commas": re.sub(r"(?<=\d) (?=[-\d])", ",", CLEAN).encode(),
    "commas and spaces": re.sub(r"(?<=\d) (?=[-\d])", ", ", CLEAN).encode(),
    "upper case": CLEAN.upper().replace("É ", "é ").encode(),
    "word processor": CLEAN.replace(' "', " “").replace('"', "”").replace(" -", " −").encode(),
    "code page in a comment": CLEAN.encode().replace("Café".encode(), b"Caf\xe9"),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_a_script_as_people_save_it(daemon, tmp_path, name):
    (tmp_path / "a.draw").write_bytes(VARIANTS[name])
    daemon.ctl("run", tmp_path / "a.draw")
    assert_same(daemon.screenshot(), boxes((RED, 0, 0, 10, 20), (BLUE, 20, 5, 6, 7)))
    assert daemon.ctl("tag-at", 21, 6).stdout == "é 😀\n"


@pytest.mark.parametrize("bad, column, cause", [
    ("cirlce 1 2 3", 1, 'did you mean "circle"'),
    ("width 1,5", 7, "decimal comma"),
    ("pixel 1 1;  circle 1 2 40000", 13, "32767"),
    ("  layer-move nowhere 1 1", 3, "nowhere"),
    ("image 0 0 none.png", 1, "none.png"),
    ("image 0 0 none.png crop 0 0 1 1", 1, "none.png"),
    ("font Nonesuch 12; text 0 9 a", 1, "Nonesuch"),
    ('path "M 1 1 X"', 1, "X"),
    ("restore; layer later", 1, "save"),
    ("sleep -1", 1, "negative"),
])
def test_a_bad_command_is_located_and_its_frame_changes_nothing(daemon, tmp_path, bad, column,
                                                                cause):
    script = tmp_path / "a.draw"
    script.write_text(f"pixel 1 1\ncommit\nclear red\n{bad}\npixel 2 2\ncommit\nclear blue\n")
    message = daemon.ctl("run", script, status=1).stderr
    assert message.startswith(f"{script}:4:{column}: ") and cause in message.replace(",", "")
    assert_same(daemon.screenshot(), boxes((WHITE, 1, 1, 1, 1)))


def test_what_is_no_script_is_named(daemon, tmp_path):
    (tmp_path / "wide.draw").write_bytes("clear".encode("utf-32"))
    assert "UTF-32" in daemon.ctl("run", tmp_path / "wide.draw", status=1).stderr
    assert "No such file" in daemon.ctl("run", tmp_path / "none.draw", status=1).stderr
    assert "Is a directory" in daemon.ctl("run", tmp_path, status=1).stderr


@pytest.mark.parametrize("script, frames", [("", 0), ("pixel 1 1", 1),
                                            ("pixel 1 1\ncommit\n# end\nsleep 0\n", 1)])
def test_the_end_commits_only_what_is_left(daemon, script, frames):
    before = daemon.stats()["frames"]
    daemon.ctl("run", "-", input=script)
    assert daemon.stats()["frames"] - before == frames


def test_a_pipe_shows_each_commit_as_it_arrives(daemon):
    with running(daemon, RASTERCTL, "run", "-") as pipe:
        pipe.stdin.write(b"pixel 1 1\ncommit\npixel 2 2\npix")
        eventually(lambda: daemon.screenshot().getbbox())
        assert_same(daemon.screenshot(), boxes((WHITE, 1, 1, 1, 1)))
        pipe.stdin.write(b"el 3 3")
        pipe.stdin.close()
        assert pipe.wait(30) == 0
    assert daemon.screenshot().getbbox() == (1, 1, 4, 4)


def test_a_quiet_pipe_outlasts_a_restart(daemon):
    with running(daemon, RASTERCTL, "run", "-") as pipe:
        pipe.stdin.write(b"color red; pixel 1 1; commit\n")
        eventually(lambda: daemon.screenshot().getbbox())
        daemon.stop()
        daemon.start()
        eventually(lambda: daemon.stats()["clients"] == 2)
        _, errors = pipe.communicate(b"pixel 2 2", timeout=30)
        assert pipe.returncode == 0, errors
    assert_same(daemon.screenshot(), boxes((RED, 2, 2, 1, 1)))


def test_a_pipe_runs_in_bounded_memory(daemon):
    # A sanitizer would otherwise hold on to what has been freed.
    daemon.env["ASAN_OPTIONS"] = "quarantine_size_mb=0:thread_local_quarantine_size_kb=0"
    with running(daemon, RASTERCTL, "run", "-") as pipe:
        def memory_after(frames):
            done = daemon.stats()["frames"] + frames
            for _ in range(frames):
                pipe.stdin.write(b"layer a 0 0 9 9\n" + b"pixel 1 1\n" * 100 + b"commit\n")
            eventually(lambda: daemon.stats()["frames"] >= done)
            status = Path(f"/proc/{pipe.pid}/status").read_text()
            return int(re.search(r"RssAnon:\s*(\d+)", status)[1])

        early = memory_after(300)
        assert memory_after(3000) - early < 512


def test_files_are_found_beside_the_script(daemon, tmp_path):
    font = subprocess.check_output(["fc-match", "-f", "%{file}", "DejaVu Serif:bold"], text=True)
    shutil.copy(font, tmp_path / "own.ttf")
    boxes((RED, 0, 0, 4, 4), size=(4, 4)).save(tmp_path / "a b.png")
    (tmp_path / "a.draw").write_text('image 1 1 "a b.png"; font own.ttf 30; text 9 50 Hi')
    daemon.ctl("run", tmp_path / "a.draw", cwd="/")
    seen = daemon.screenshot()
    daemon.ctl('clear; font "DejaVu Serif Bold" 30; text 9 50 Hi; color red; fill-rect 1 1 4 4')
    assert_same(seen, daemon.screenshot())


def test_a_million_vertices_fit_on_a_line(daemon):
    script = "pixel" + " 5,5" * 1_000_000
    daemon.ctl("run", "-", input=script)
    assert daemon.screenshot().getbbox() == (5, 5, 6, 6)
    assert "1000000" in daemon.ctl("run", "-", input=script + " 6,6", status=1).stderr


def test_every_command_is_a_c_function():
    functions = set(re.findall(r"\brd_(\w+)\(rd_screen \*screen",
                               (ROOT / "clients/lib/rasterd.h").read_text()))
    forms = script_forms()
    assert len(forms) > 50
    for form in forms:
        assert form[0].replace("-", "_") in functions, form


def test_every_form_is_in_the_manual():
    manual = (ROOT / "docs/scripts.md").read_text().replace("\\|", "|")
    assert [form for form in script_forms() if f"`{' '.join(form)}`" not in manual] == []


def test_the_frozen_script_still_draws_its_picture(tmp_path):
    frozen = ROOT / "tests/frozen"
    alone("render", frozen / "script.draw", "--size", "320x240", "-o", tmp_path / "a.png")
    seen, expected = load(tmp_path / "a.png"), load(frozen / "script.png")
    exact, smooth, text = (0, 0, 320, 120), (0, 120, 320, 200), (0, 200, 320, 240)
    assert_same(seen.crop(exact), expected.crop(exact))
    assert_same(seen.crop(smooth), expected.crop(smooth), tolerance=6)
    # The edges of glyphs depend on the version of FreeType.
    assert_same(seen.crop(text).reduce(8), expected.crop(text).reduce(8), tolerance=16)


def test_the_frozen_script_of_1_1_still_draws_its_picture(tmp_path):
    frozen = ROOT / "tests/frozen"
    alone("render", frozen / "script-1.1.draw", "--size", "320x240", "-o", tmp_path / "a.png")
    seen, expected = load(tmp_path / "a.png"), load(frozen / "script-1.1.png")
    exact, smooth, text = (0, 0, 320, 66), (0, 66, 320, 196), (0, 196, 320, 240)
    assert_same(seen.crop(exact), expected.crop(exact))
    assert_same(seen.crop(smooth), expected.crop(smooth), tolerance=6)
    assert_same(seen.crop(text).reduce(8), expected.crop(text).reduce(8), tolerance=16)
