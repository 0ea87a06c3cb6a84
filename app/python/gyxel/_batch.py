"""A macro on many files. gyxel-cli runs it, so that either can resume the other's batch."""

from __future__ import annotations

import functools
import json
import os
import subprocess
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from gyxel._calls import argument_text
from gyxel._diagnostics import Argument, Error, UsageError, warn
from gyxel._files import FileName, read
from gyxel._installation import PROGRAMS
from gyxel._operators import Operator
from gyxel._operators import macro as find_macro
from gyxel._table import Table

MOST_WARNINGS = 20


class Batch:
    """The results of `run`, which lie in `folder`."""

    def __init__(self, folder: Path, outputs: Iterable[str]) -> None:
        self.folder = folder
        self._outputs = list(outputs)

    @functools.cached_property
    def tables(self) -> dict[str, Table]:
        """For each output that is a table, the rows of all files."""
        return {name: read(file) for name in self._outputs if (file := self.folder / f"{name}.csv").is_file()}

    @functools.cached_property
    def manifest(self) -> dict[str, Any]:
        """The settings, and under "files" the outcome, warnings and notices of each file."""
        return dict(json.loads((self.folder / "manifest.json").read_bytes()))

    def __repr__(self) -> str:
        return f"<gyxel.Batch: {self.folder}>"


def file_word(path: FileName) -> str:
    """A name that the command line cannot take for an option or a setting."""
    name = os.fspath(path)
    return os.path.join(".", name) if name.startswith("-") or "=" in name.partition("#")[0] else name


def setting_word(operator: Operator, name: str, value: Any) -> str:
    declaration = operator._declaration
    if port := declaration.inputs.get(name):
        if not isinstance(value, (str, os.PathLike)):
            raise UsageError(f"a batch reads '{name}' from files; save it with gyxel.write, and name the file")
        return f"{port.name}={os.fspath(value)}"
    parameter = declaration.parameters.get(name)
    return f"{parameter.name if parameter else name}={argument_text(name, value)}"


def run_command(words: list[str]) -> None:
    with subprocess.Popen([PROGRAMS / "gyxel-cli", *words], stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                          stderr=subprocess.PIPE, encoding="utf-8", errors="replace") as process:
        try:
            lines = process.communicate()[1].splitlines()
        except BaseException:
            process.terminate()  # It stops in a state that can be resumed.
            process.communicate()
            raise
    warnings = [line.removeprefix("warning: ") for line in lines if line.startswith("warning: ")]
    for text in warnings[:MOST_WARNINGS]:
        warn(text)
    if len(warnings) > MOST_WARNINGS:
        warn(f"There are {len(warnings) - MOST_WARNINGS} more warnings, which the manifest lists.")
    if process.returncode != 0:
        faults = [line.removeprefix("gyxel-cli: ") for line in lines if not line.startswith(("warning: ", "note: "))]
        cause = faults[0] if faults else f"gyxel-cli ended with status {process.returncode}; go on with resume=True"
        raise (UsageError if process.returncode == 2 else Error)(cause, "\n".join(faults[1:]))


def run(macro: Operator | FileName, files: FileName | Iterable[FileName], output: FileName, *, jobs: int | None = None,
        resume: bool = False, sweep: Mapping[str, Iterable[Argument]] | None = None, open: str | None = None,
        shard: str | None = None, tiles: int | None = None, overlap: int | None = None,
        leave_out: str | Iterable[str] = (), geojson: bool = False, report: bool = False,
        settings: Mapping[str, Argument | FileName] | None = None, **more: Argument | FileName) -> Batch:
    """Runs a macro or an operator on many files, as `gyxel-cli run` does.

    If files fail, the others are finished before `Error` is raised.

    Parameters
    ----------
    macro
        A function of this module, its name, or the path of a macro.
    files
        Files, folders or patterns.
    output
        The folder for the results.
    jobs
        How many files or tiles to work on at once; by default one for each core.
    resume
        Redo only what is missing or out of date.
    sweep
        For each parameter, values to try on every file.
    open
        Options for reading every image, such as "level=1,volume".
    shard
        Do only one part, such as "2/10".
    tiles, overlap
        Work on tiles of this size, which overlap by so many pixels.
    leave_out
        With tiles, the outputs that are not computed.
    geojson
        With tiles, also save labels as outlines for QuPath.
    report
        Also write a report for a browser.
    settings, **more
        The parameters of the macro, and the files of its further inputs. Use `settings` for a name in this list.
    """
    operator = macro if isinstance(macro, Operator) else find_macro(macro)
    if operator._text is not None:
        raise UsageError("a batch reads its macro from a file; save the text as a .gxm file, and give its path")
    sources = [files] if isinstance(files, (str, os.PathLike)) else list(files)
    if not all(isinstance(source, (str, os.PathLike)) for source in sources):
        raise UsageError("a batch runs on files; give their names, or call the macro on each image in a loop")
    words = ["run", operator._subject(), *map(file_word, sources), f"--output={os.fspath(output)}"]
    words += [setting_word(operator, name, value) for name, value in {**(settings or {}), **more}.items()]
    for name, values in (sweep or {}).items():
        texts = [argument_text(name, value) for value in values]
        words.append("--sweep=" + setting_word(operator, name, ",".join(texts)))
    options = {"jobs": jobs, "open": open, "shard": shard, "tiles": tiles, "overlap": overlap}
    words += [f"--{name}={value}" for name, value in options.items() if value is not None]
    words += [f"--leave-out={name}" for name in ([leave_out] if isinstance(leave_out, str) else leave_out)]
    words += ["--resume"] * resume + ["--geojson"] * geojson + ["--report"] * report
    run_command(words)
    return Batch(Path(output).absolute(), (port.name for port in operator._declaration.outputs.values()))
