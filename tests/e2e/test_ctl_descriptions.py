"""The one description of each rasterctl command, and what is generated from it."""
import os
import shutil
import subprocess
import sys

import pytest

from harness import BUILD, ROOT

MANUALS = ["docs/scripts.md", "docs/man/rasterctl.1.scd"]


@pytest.fixture
def tree(tmp_path):
    """A copy of rasterctl's sources and manuals."""
    shutil.copytree(ROOT / "clients/rasterctl", tmp_path / "clients/rasterctl")
    (tmp_path / "docs/man").mkdir(parents=True)
    for name in MANUALS:
        shutil.copy(ROOT / name, tmp_path / name)
    return tmp_path


def generate(tree, *files, status=0):
    result = subprocess.run([sys.executable, "generate_commands.py", *files], text=True,
                            cwd=tree / "clients/rasterctl", capture_output=True)
    assert result.returncode == status, result.stderr
    return result.stderr


def append(tree, file, text):
    """Adds to a source file, and returns the number of the first new line."""
    path = tree / "clients/rasterctl" / file
    before = path.read_text()
    path.write_text(before + text)
    return before.count("\n") + 1


@pytest.mark.parametrize("manual", MANUALS)
def test_the_manuals_are_current(tree, manual):
    generate(tree)
    assert (ROOT / manual).read_text() == (tree / manual).read_text(), \
        "run clients/rasterctl/generate_commands.py"


def test_a_new_command_needs_one_file(tree, daemon):
    append(tree, "commands/shapes.c", r'''
        #include <stdio.h>
        SCRIPT_COMMAND(do_stamp, "stamp big|small MOTTO SIZE TO_X [INK ...]", "Print a "
                       "\"stamp\"", .text = "MOTTO", .whole = "SIZE", .real = "TO_X",
                       .color = "INK", .details = "It is *not* on `base`.")
        {
            const union value *args = call->args;
            printf("%d %s %d %g\n", args[0].whole, args[1].text, args[2].whole, args[3].real);
            rd_clear(call->screen, args[call->count - 1].color);
        }''')
    generate(tree)
    assert ('| `stamp big\\|small MOTTO SIZE TO_X [INK ...]` | Print a "stamp". It is *not* on '
            '`base` |\n') in (tree / MANUALS[0]).read_text()
    assert ('*stamp* big|small MOTTO SIZE TO\\_X [INK ...]\n\tPrint a "stamp". It is \\*not\\* on '
            '*base*.\n') in (tree / MANUALS[1]).read_text()

    generate(tree, "script_table.c", "tool_table.c")
    source, library = tree / "clients/rasterctl", BUILD / "clients/lib"
    sanitizers = ["-fsanitize=address,undefined"] * (b"__asan_init" in (
        library / "librasterd.so").read_bytes())
    subprocess.run([os.environ.get("CC", "cc"), "-D_GNU_SOURCE", '-DRASTERD_VERSION="0"',
                    *sanitizers, f"-I{source}", f"-I{ROOT}/protocol",
                    f"-I{ROOT}/clients/lib/include", ROOT / "protocol/sibling.c",
                    *source.rglob("*.c"), f"-L{library}", f"-Wl,-rpath,{library}", "-lrasterd",
                    "-lm", "-o", tree / "rasterctl"], check=True)

    def output(*arguments):
        return subprocess.run([tree / "rasterctl", *arguments], env=daemon.env, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout

    assert output("stamp small", "a; b", "3 1.5 red lime blue") == "1 a; b 3 1.5\n"
    assert daemon.screenshot().getpixel((0, 0)) == (0, 0, 255)
    assert "SIZE must be a whole number" in output("stamp big a 3.5 1 red")
    assert output("help", "stamp").endswith('Print a "stamp"\n      It is *not* on base.\n')
    assert "stamp" in output("--complete").split()
    assert output("--complete", "stamp").startswith("big\nsmall\n")


@pytest.mark.parametrize("description, cause", [
    ('SCRIPT_COMMAND(f, "blot X")', "the help is missing"),
    ('SCRIPT_COMMAND(f, "blot X", "Help", "more")', "expected function, usage, help"),
    ('SCRIPT_COMMAND(f, "blot [X] Y", "Help")', "the usage must be like"),
    ('SCRIPT_COMMAND(f, "blot [X [Y]]", "Help")', "the usage must be like"),
    ('SCRIPT_COMMAND(f, "blot X ...", "Help")', "the usage must be like"),
    ('SCRIPT_COMMAND(f, "blot NAME|off", "Help")', "the usage must be like"),
    ('SCRIPT_COMMAND(f, "blot X", "Help", .real = "Y")', "Y is given a type, but is not in"),
    ('SCRIPT_COMMAND(f, "blot X", "Help", .reel = "X")', "there is no field .reel"),
    ('SCRIPT_COMMAND(f, "blot", "Help", .options = "--json")', "there is no field .options"),
    ('SCRIPT_COMMAND(f, "circle R", "Help")', "the forms of circle must follow one another"),
    ('TOOL(f, "blot", "Help")', "a file in commands/ holds only SCRIPT_COMMAND"),
])
def test_a_bad_description_is_refused_with_its_place(tree, description, cause):
    line = append(tree, "commands/shapes.c", description + "\n{\n}\n")
    assert f"commands/shapes.c:{line}: {cause}" in generate(tree, "script_table.c", status=1)


def test_an_unknown_option_is_refused(tree):
    append(tree, "tools/daemon.c", 'TOOL(f, "blot", "Help", .options = "[--jsn]")\n{\n}\n')
    assert "options.c has no option --jsn" in generate(tree, status=1)


def test_a_file_that_is_in_no_group_is_refused(tree):
    (tree / "clients/rasterctl/commands/new.c").touch()
    assert "new.c: add this file to a group" in generate(tree, status=1)


@pytest.mark.parametrize("marker", ["generate_commands.py: Frames", "end of generated text"])
def test_a_lost_marker_costs_no_text(tree, marker):
    manual = tree / MANUALS[0]
    damaged = manual.read_text().replace(marker, "", 1)
    manual.write_text(damaged)
    assert "must mark where Frames goes" in generate(tree, status=1)
    assert manual.read_text() == damaged
