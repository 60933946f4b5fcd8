"""Calls between source files go one way. The graph of calls is read from the built objects."""
import graphlib
import json
import re
import subprocess
from pathlib import Path

import pytest

from harness import BUILD, ROOT

# No two files under one of these directories may call each other, directly or through others.
ACYCLIC = ["clients/lib", "src/scene", "src/server"]

# The subdirectories of a tree from the bottom up. A file uses only its own and those before it.
LAYERS = {"clients/lib": ["util", "link", "query", "input", "draw", "image", "text", "."]}


def symbols(option, objects):
    """The symbols of one kind for each source file. `objects` maps object files to sources."""
    listing = subprocess.run(["nm", "--extern-only", "--portability", "--print-file-name", option,
                              *objects], cwd=BUILD, capture_output=True, text=True, check=True)
    found = {source: set() for source in objects.values()}
    for file, name in re.findall(r"^(.*): (\S+)", listing.stdout, re.M):
        found[objects[file]].add(name)
    return found


def uses(tree):
    """For each source file under `tree`, the symbols that it takes from each of the others."""
    objects = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        source = (BUILD / entry["file"]).resolve()
        # A test may compile a source file again, with other flags.
        if source.is_relative_to(ROOT / tree) and entry["output"].startswith(tree):
            objects[entry["output"]] = str(source.relative_to(ROOT / tree))
    defined, needed = symbols("--defined-only", objects), symbols("--undefined-only", objects)
    graph = {user: {owner: sorted(names & needed[user]) for owner, names in defined.items()
                    if names & needed[user]} for user in needed}
    assert any(graph.values()), f"no calls were found under {tree}"
    return graph


@pytest.mark.parametrize("tree", ACYCLIC)
def test_no_files_call_each_other_in_a_circle(tree):
    graph = uses(tree)
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        cycle = error.args[1][::-1]
        pytest.fail("\n".join(f"{user} uses {', '.join(graph[user][owner])} from {owner}"
                              for user, owner in zip(cycle, cycle[1:])), pytrace=False)


@pytest.mark.parametrize("tree", LAYERS)
def test_no_file_uses_a_symbol_from_a_layer_above(tree):
    def level(file):
        return LAYERS[tree].index(str(Path(file).parent))

    assert [(user, owner, names) for user, owners in uses(tree).items()
            for owner, names in owners.items() if level(owner) > level(user)] == []


def test_the_link_includes_no_header_from_above():
    library = ROOT / "clients/lib"
    included = {name for file in [*library.glob("link/*"), *library.glob("util/*")]
                for name in re.findall(r'#include "(.*)"', file.read_text())}
    own = {name for name in included if (library / name).exists() or ".." in name}
    # The public header has the status codes.
    assert {name for name in own if not re.match(r"(link|util)/\w", name)} == {"rasterd.h"}
