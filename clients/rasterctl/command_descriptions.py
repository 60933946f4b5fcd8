"""Reads the SCRIPT_COMMAND and TOOL descriptions from rasterctl's C sources.

command.h explains how to write one. A mistake in a description ends the program with its file, its
line and the cause, and so fails the build.
"""
from __future__ import annotations

import json
import re
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).resolve().parent

# The headings of the help and the manuals, in order, and the files whose commands go under each.
# A new file is also listed in meson.build.
SCRIPT_GROUPS = {
    "Frames": ["frames.c"],
    "Shapes": ["shapes.c"],
    "State": ["state.c"],
    "Text and images": ["text.c", "images.c"],
    "Layers": ["layers.c"],
    "Motion": ["motion.c"],
}
TOOL_GROUPS = {
    "Scripts and pictures": ["run.c", "preview.c", "screenshot.c", "measure_text.c",
                             "measure_image.c"],
    "The daemon and the display": ["daemon.c"],
    "Input": ["events.c", "input.c", "calibrate.c"],
    "Help": ["help.c"],
}

# The type that a parameter has by its name, less any digits at the end. Other names are "whole".
DEFAULT_TYPES = {
    "color": "COLOR",
    "text": "COMMAND DATA FILE FONT KEY NAME TEXT",
    "real": "DEG LENGTH OFFSET OPACITY SECONDS SIZE",
}
TYPES = ["whole", "real", "color", "text"]
FLAGS = ["outside_frame", "offline"]
FIELDS_OF = {"SCRIPT_COMMAND": ["outside_frame"], "TOOL": ["options", "offline"]}

STRING = r'"(?:[^"\\\n]|\\.)*"'
ARGUMENT = re.compile(rf"\s*(?:\.(\w+)\s*=\s*)?((?:{STRING}\s*)+|\w+)\s*([,)}}])")
WORD = r"(?:[A-Z][A-Z0-9_]*|[a-z0-9-]+(?:\|[a-z0-9-]+)*)"
WORDS = rf"{WORD}(?: {WORD})*"
USAGE = re.compile(rf"[a-z][a-z0-9-]*(?: {WORD})*(?: \[{WORDS}\])*(?: \[({WORDS}) \.\.\.\])?")


@dataclass
class Option:
    constant: str  # its name in `enum option`, less OPTION_
    name: str
    short_name: str
    value: str
    help: str


@dataclass
class Parameter:
    name: str
    type: str
    optional: bool  # the command may end just before it


@dataclass
class Form:
    function: str
    name: str
    usage: str  # what follows the name
    help: str
    details: str
    parameters: list[Parameter]
    repeated: int  # how many of the last parameters repeat
    options: list[Option]
    option_usage: str  # such as "-o OUT.png [--size WxH]"
    flags: list[str]


Groups = dict[str, list[Form]]


def read_arguments(source: str, at: int, positional: list[str]) -> dict[str, str]:
    """Reads the C arguments or initialisers that start at `at`, up to their closing bracket."""
    names, arguments = iter(positional), {}
    while match := ARGUMENT.match(source, at):
        field, value, separator = match.groups()
        if value.startswith('"'):
            value = "".join(map(json.loads, re.findall(STRING, value)))
        if not (field := field or next(names, None)):
            break
        arguments[field] = "" if value in ("NULL", "false") else value
        if separator != ",":
            return arguments
        at = match.end()
    raise ValueError(f'expected {", ".join(positional)}, and then fields such as .name = "text"')


def read_options() -> dict[str, Option]:
    """The table in options.c, by long and by short name."""
    source, options = (FOLDER / "options.c").read_text(encoding="utf-8"), {}
    for row in re.finditer(r"^ +\[OPTION_(\w+)\] =\s*\{", source, re.M):
        fields = read_arguments(source, row.end(), ["name", "value", "help"])
        option = Option(row[1], fields["name"], fields.get("short_name", ""),
                        fields.get("value", ""), fields["help"])
        options[option.name] = options[option.short_name or option.name] = option
    return options


def read_parameters(usage: str, fields: dict[str, str]) -> list[Parameter]:
    words = re.findall(rf"(\[?)({WORD})", usage)
    defaults = {name: type for type, names in DEFAULT_TYPES.items() for name in names.split()}
    stated = {name: type for type in TYPES for name in fields.get(type, "").split()}
    if unknown := stated.keys() - {name for _, name in words}:
        raise ValueError(f"{min(unknown)} is given a type, but is not in the usage")

    def type_of(name: str) -> str:
        if not name[0].isupper():
            return "keyword"
        return stated.get(name, defaults.get(name.rstrip("0123456789"), "whole"))

    return [Parameter(name, type_of(name), bool(bracket)) for bracket, name in words]


def read_form(source: str, at: int, macro: str, options: dict[str, Option]) -> Form:
    required = ["function", "usage", "help"]
    fields = read_arguments(source, at, required)
    if unknown := fields.keys() - {*required, "details", *TYPES, *FIELDS_OF[macro]}:
        raise ValueError(f"there is no field .{min(unknown)}")
    if missing := [name for name in required if not fields.get(name)]:
        raise ValueError(f"the {missing[0]} is missing")
    if not (grammar := USAGE.fullmatch(fields["usage"])):
        raise ValueError('the usage must be like "name keyword|other X Y [W H] [COLOR ...]"')
    name, _, usage = fields["usage"].partition(" ")

    taken, option_usage = [], []
    for word in fields.get("options", "").split():
        spelling = word.strip("[]")
        if spelling not in options:
            raise ValueError(f"options.c has no option {spelling}")
        taken.append(options[spelling])
        option_usage.append(word.replace(spelling, f"{spelling} {taken[-1].value}".strip()))

    return Form(fields["function"], name, usage, fields["help"], fields.get("details", ""),
                read_parameters(usage, fields), len((grammar[1] or "").split()), taken,
                " ".join(option_usage), [flag for flag in FLAGS if fields.get(flag)])


def read_groups(folder: str, macro: str, files: dict[str, list[str]], names: list[str]) -> Groups:
    """Also appends to `names`, which holds the name of each form that has been read so far."""
    for path in (FOLDER / folder).glob("*.c"):
        if not any(path.name in listed for listed in files.values()):
            raise SystemExit(f"{path}: add this file to a group in {Path(__file__).name}")
    options = read_options()
    groups: Groups = {title: [] for title in files}
    for title in files:
        for path in (FOLDER / folder / name for name in files[title]):
            source = path.read_text(encoding="utf-8")
            for start in re.finditer(r"^[ \t]*(SCRIPT_COMMAND|TOOL)\s*\(", source, re.M):
                try:
                    if start[1] != macro:
                        raise ValueError(f"a file in {folder}/ holds only {macro} descriptions")
                    form = read_form(source, start.end(), macro, options)
                    if form.name in names and form.name != names[-1]:
                        raise ValueError(f"the forms of {form.name} must follow one another")
                except ValueError as error:
                    line = source.count("\n", 0, start.start()) + 1
                    raise SystemExit(f"{path}:{line}: {error}")
                names.append(form.name)
                groups[title].append(form)
    return groups


def read_all() -> tuple[Groups, Groups]:
    """The script commands and the tools."""
    names: list[str] = []
    return (read_groups("commands", "SCRIPT_COMMAND", SCRIPT_GROUPS, names),
            read_groups("tools", "TOOL", TOOL_GROUPS, names))
