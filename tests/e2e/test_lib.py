"""The library as it is shipped: its symbols, its header, and programs linked both ways."""
import re
import subprocess

import pytest

from binding import LIBRARY
from harness import ROOT

HEADER = ROOT / "clients/lib/rasterd.h"
ARCHIVE = LIBRARY.with_name("librasterd.a")
FROZEN = [name for file in ROOT.glob("tests/frozen/symbols*.txt")
          for name in file.read_text().split()]

# It defines names that the library also has inside.
PROGRAM = r"""
#include <rasterd.h>
int path_parse = 1, wire_buffer_reserve = 2;
int main(void)
{
    rd_screen *screen = rd_connect(NULL);
    rd_clear(screen, rd_rgb(0x102030));
    rd_path(screen, "M20 20h50");
    rd_text(screen, 20, 100, "Hello");
    int status = rd_commit(screen);
    rd_close(screen);
    return status != RD_OK;
}
"""


def output(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stderr
    return result.stdout


def symbols(*arguments):
    lines = output("nm", "--defined-only", *arguments).splitlines()
    return {words[2] for words in map(str.split, lines) if len(words) == 3 and words[1] != "A"}


def test_frozen_symbols_are_all_there():
    assert len(FROZEN) > 100 and set(FROZEN) <= symbols("--dynamic", LIBRARY)
    assert "[librasterd.so.1]" in output("readelf", "--dynamic", LIBRARY)


def test_a_released_version_node_has_its_frozen_symbols_and_no_others():
    """A program that needs a newer function then fails to load with an older library, by name."""
    released_nodes = {name.split("@@")[1] for name in FROZEN}
    assert {name for name in symbols("--dynamic", LIBRARY)
            if name.split("@@")[1] in released_nodes} == set(FROZEN)


def test_both_libraries_export_the_header_and_no_more():
    code = re.sub(r"/\*.*?\*/|static inline.*?\n}", "", HEADER.read_text(), flags=re.S)
    declared = set(re.findall(r"\b(rd_\w+)\(", code))
    assert {name.split("@")[0] for name in symbols("--dynamic", LIBRARY)} == declared
    assert symbols("--extern-only", ARCHIVE) == declared


def test_the_library_cannot_print_exit_or_raise():
    used = {line.split()[-1].split("@")[0]
            for line in output("nm", "--dynamic", "--undefined-only", LIBRARY).splitlines()}
    assert "recv" in used or "__recv_chk" in used
    assert not used & {"stdout", "stderr", "printf", "puts", "perror", "exit", "_exit", "abort",
                       "raise", "__assert_fail", "signal", "sigaction"}


@pytest.mark.parametrize("compiler, language, standard", [
    ("cc", "c", "c99"), ("cc", "c", "c17"), ("c++", "c++", "c++11"), ("c++", "c++", "c++20"),
])
def test_the_header_compiles_strictly(compiler, language, standard):
    output(compiler, "-x", language, f"-std={standard}", "-pedantic", "-Wall", "-Wextra",
           "-Wconversion", "-Werror", "-fsyntax-only", f"-I{HEADER.parent}", "-", input=PROGRAM)


@pytest.mark.parametrize("static", [False, True])
def test_a_program_links_and_draws(daemon, tmp_path, static):
    linking = [LIBRARY, f"-Wl,-rpath,{LIBRARY.parent}"]
    if static:
        pc = (LIBRARY.parents[2] / "meson-private/rasterd.pc").read_text()
        needs = re.search("Requires.private: (.*)", pc)[1]
        linking = [ARCHIVE, "-lm", *output("pkg-config", "--libs", needs).split()]
    if b"__asan_init" in LIBRARY.read_bytes():
        linking.append("-fsanitize=address,undefined")
    (tmp_path / "program.c").write_text(PROGRAM)
    output("cc", tmp_path / "program.c", f"-I{HEADER.parent}", *linking, "-o", tmp_path / "program")
    output(tmp_path / "program", env=daemon.env)
    assert daemon.screenshot().getpixel((0, 0)) == (0x10, 0x20, 0x30)
