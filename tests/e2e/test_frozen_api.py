"""The C header and the Python package keep all that they had in release 1.1."""
import dataclasses
import inspect
import re
import subprocess

from binding import rasterd
from harness import ROOT

FROZEN = ROOT / "tests/frozen"


def values_under(header, expressions, declarations, folder):
    prints = "".join(f'printf("{each} %lld\\n", (long long){each});\n' for each in expressions)
    source = f'#include <stdio.h>\n#include "{header}"\n{declarations}\nint main() {{ {prints} }}'
    subprocess.run(["cc", "-Werror", "-x", "c", "-", "-o", folder / "values"], input=source,
                   check=True, text=True)
    return subprocess.check_output([folder / "values"], text=True).splitlines()


def test_constants_fields_and_prototypes_are_as_released(tmp_path):
    released = FROZEN / "header-1.1.txt"
    code = re.sub(r"/\*.*?\*/|static inline.*?\n}", "", released.read_text(), flags=re.S)
    expressions = sorted(set(re.findall(r"\bRD_\w+", code)))
    for body, name in re.findall(r"typedef struct \w+ {(.*?)} (\w+);", code, re.S):
        for field in re.findall(r"(\w+)(?:\[\w*\])?[,;]", body):
            expressions += [f"offsetof({name}, {field})", f"sizeof((({name} *)0)->{field})"]
    # Programs allocate these, or pass arrays of them, so they cannot grow.
    expressions += [f"sizeof(rd_{name})"
                    for name in "rgba stop point vector plane text_size stat".split()]
    prototypes = re.findall(r"^\w[^;{}]*\brd_\w+\([^;{}]*\);", code, re.M)
    assert len(expressions) > 300 and len(prototypes) > 150
    # A prototype that has changed conflicts with the released one, and does not compile.
    now = values_under(ROOT / "clients/lib/rasterd.h", expressions, "\n".join(prototypes), tmp_path)
    assert now == values_under(released, expressions, "", tmp_path)


def parameters_of(function):
    kinds = inspect.Parameter
    marks = {kinds.VAR_POSITIONAL: "*", kinds.KEYWORD_ONLY: "keyword:",
             kinds.VAR_KEYWORD: "keyword:**"}
    return [marks.get(each.kind, "") + each.name
            + ("" if each.default is each.empty else "=" + repr(each.default).replace(" ", ""))
            for each in inspect.signature(function).parameters.values()]


def python_api():
    """Each public name, with its parameters if it is a function."""
    api = {}
    for name in rasterd.__all__:
        value = getattr(rasterd, name)
        members = {}
        if inspect.isclass(value) and not issubclass(value, Exception):
            fields = dataclasses.fields(value) if dataclasses.is_dataclass(value) else []
            members = {f"{name}.{each}": getattr(value, each, None)
                       for each in [*dir(value), *(field.name for field in fields)]
                       if each[0] != "_"}
        for path, member in {name: value, **members}.items():
            api[path] = parameters_of(member) if inspect.isfunction(member) else []
    return api


def test_python_takes_every_call_that_it_took():
    api = python_api()
    released = [line.split() for line in (FROZEN / "python-1.1.txt").read_text().splitlines()]
    assert len(released) > 200
    for name, *parameters in released:
        positional = [each for each in parameters if not each.startswith("keyword:")]
        assert api[name][:len(positional)] == positional and set(parameters) <= set(api[name]), name
        assert all("=" in each for each in set(api[name]) - set(parameters)), name
