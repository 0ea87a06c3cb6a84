"""Lists what a build offers to other programs: python3 interface.py BUILD_FOLDER

Each line is one name, with what a caller relies on. A later release may add lines, but must keep them all.
"""

import inspect
import re
import subprocess
import sys
from pathlib import Path

COMMANDS = ["gyxel", *(f"gyxel-cli {command}".strip() for command in (
    "", "list", "help", "info", "apply", "run", "plugin new", "plugin build", "plugin list", "plugin remove"))]
# Only Gyxel makes objects of the other classes.
CONSTRUCTORS = [("Image", "__init__"), ("Table", "__init__")]
INTERNAL = ["Call.finish"]


def flags(build):
    for command in COMMANDS:
        program, *words = command.split()
        if (build / "bin" / program).exists():
            text = subprocess.check_output([build / "bin" / program, *words, "--help"], text=True)
            listed = re.findall(r"^  (-[\w, -]+?)(?: {2}| [^-]|$)", text, re.MULTILINE)
            yield from (f"{command}: {flag}" for line in listed for flag in re.split(", ?", line))


def header(build):
    """The whole declarations, since compiled plugins depend on the types, the values and the order of the fields."""
    text = re.sub(r"/\*.*?\*/", "", (build / "include/gyxel/plugin.h").read_text(), flags=re.DOTALL)
    fields = re.search(r"struct GyxelImage \{(.*?)\}", text, re.DOTALL)[1].split(";")[:-1]
    declarations = [*re.findall(r"^GYXEL_API ([^;]+)", text, re.MULTILINE), *re.findall(r"GYXEL_\w+ = \d+", text),
                    *re.findall(r"^#define GYXEL_\w+\(.*?\)", text, re.MULTILINE),
                    *(f"field {place} of GyxelImage, {field}" for place, field in enumerate(fields))]
    return (f"plugin.h: {' '.join(declaration.split())}" for declaration in declarations)


def wrappers(build):
    text = (build / "include/gyxel/plugin.hpp").read_text()
    for name, members in re.findall(r"^class (\w+) \{(.*?)^private:", text, re.MULTILINE | re.DOTALL):
        functions = re.findall(r"^    \w[\w:*& ]* (\w+)\(", members, re.MULTILINE)
        yield from (f"plugin.hpp: {name}::{function}" for function in functions)
    for language in ("fortran", "pascal"):
        text = "".join(file.read_text() for file in (build / "share/gyxel" / language).iterdir())
        names = re.findall(r"(?:function|subroutine|procedure|interface) (gyxel_\w+)", text)
        yield from (f"{language}: {name}" for name in names)


def python_names(name, thing):
    """A parameter that can be given by position must keep its place."""
    if name in INTERNAL:
        return
    yield name
    if inspect.isfunction(thing):
        for place, parameter in enumerate(inspect.signature(thing).parameters.values()):
            if parameter.kind == parameter.KEYWORD_ONLY:
                yield f"{name}({parameter.name})"
            elif parameter.kind == parameter.POSITIONAL_OR_KEYWORD and parameter.name != "self":
                yield f"{name}({parameter.name}) at {place}"
    elif inspect.isclass(thing):
        for owner in thing.__mro__:
            for member, value in vars(owner).items() if owner.__module__.startswith("gyxel") else []:
                if not member.startswith("_") or (name, member) in CONSTRUCTORS:
                    yield from python_names(f"{name}.{member}", value)


def python_package(title, folder):
    """The module and the plugin kit are both called gyxel, so each is forgotten again."""
    if not (folder / "gyxel").exists():
        return []
    sys.path.insert(0, str(folder))
    members = vars(__import__("gyxel"))
    lines = [f"{title}: {line}" for name, thing in members.items() if name[0] != "_" and not inspect.ismodule(thing)
             for line in python_names(name, thing)]
    sys.path.pop(0)
    for name in [name for name in sys.modules if name.partition(".")[0] == "gyxel"]:
        del sys.modules[name]
    return lines


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    top = Path(sys.argv[1])
    offered = {*flags(top), *header(top), *wrappers(top), *python_package("plugin kit", top / "share/gyxel/python"),
               *python_package("module", top / "python")}
    print(*sorted(offered), sep="\n")
