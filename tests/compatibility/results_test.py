"""Holds today's operators to the results of release 1.0: results_test.py GYXEL_CLI [OPERATOR...]

The files in release_1 are frozen. When this fails, mend the product, or add an entry to corrections.toml.
"""

import gzip
import json
import platform
import shutil
import sys
import tempfile
import tomllib
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from fnmatch import fnmatchcase
from pathlib import Path

from calls import command_of, run_calls
from fingerprints import differing_fields

HERE = Path(__file__).resolve().parent
RELEASE = HERE / "release_1"
SHOWN_FOR_EACH_OPERATOR = 8


def differences(program, calls, variables):
    """For each call, what differs: a text for each OUTPUT.FIELD."""
    found = {}
    for call, today in zip(calls, run_calls(program, RELEASE / "inputs", calls, variables)):
        if isinstance(today, str):
            found[command_of(call)] = {"(refused)": today}
            continue
        found[command_of(call)] = {
            f"{port}.{field}": "differs" if isinstance(old.get(field, []), list) or field in ("pixels", "branches")
            else f"was {old[field]!r}, is {today[port].get(field)!r}"
            for port, old in call["results"].items() for field in differing_fields(old, today[port])}
    return found


def matches(text, patterns):
    return any(fnmatchcase(text, pattern) for pattern in ([patterns] if isinstance(patterns, str) else patterns))


def unexplained(found, corrections, operators):
    """The lines of a report. `operators` are those that ran, if not all did."""
    lines, explained = [], set()
    for entry in corrections:
        hits = {(command, field) for command, fields in found.items() if matches(command, entry["calls"])
                for field in fields if matches(field, entry["fields"])}
        explained |= hits
        count = len({command for command, _ in hits})
        if count > entry["count"] or not operators and (count < entry["count"] or count == 0):
            lines.append(f"corrections.toml: {count} calls differ under {entry['calls']}, not {entry['count']}")
        if not entry["reason"].strip() or not (HERE.parents[1] / entry["test"]).is_file():
            lines.append(f"corrections.toml: {entry['calls']} needs a reason, and the path of the right value's test")
    by_operator = defaultdict(list)
    for command, fields in found.items():
        if left := [f"{field} {text}" for field, text in fields.items() if (command, field) not in explained]:
            by_operator[command.split()[0]].append(f"{command}: {'; '.join(left)}")
    for id, faults in by_operator.items():
        shown = faults if operators else faults[:SHOWN_FOR_EACH_OPERATOR]
        lines += shown + [f"{id}: and {len(faults) - len(shown)} more; name it to see all"] * (shown != faults)
    return lines


def main(program, operators, data_home):
    recorded = defaultdict(list)
    for line in gzip.decompress((RELEASE / "results.jsonl.gz").read_bytes()).splitlines():
        call = json.loads(line)
        recorded[call["id"]].append(call)
    if unknown := set(operators) - set(recorded):
        sys.exit(f"Release 1.0 has no {', '.join(unknown)}.")
    if platform.machine() != "x86_64":
        print("SKIP   : plugins() this machine cannot run the compiled plugins of release 1.0, which are for x86-64")
        for library in RELEASE.glob("plugins/*/*.so"):
            del recorded[library.parent.name]

    # A user may have copied a stock macro, so those of the release run too, in the place of today's.
    shutil.copytree(RELEASE / "macros", data_home / "gyxel/macros")
    copied = {file.stem for file in RELEASE.glob("macros/*.gxm")}
    plugins = {folder.name for folder in RELEASE.glob("plugins/*")}
    with ProcessPoolExecutor() as pool:
        jobs = {}
        for id in operators or recorded:
            variables = {"GYXEL_PLUGIN_PATH": RELEASE / "plugins"} if id in plugins else {}
            jobs[pool.submit(differences, program, recorded[id], variables)] = ""
            if id in copied:
                jobs[pool.submit(differences, program, recorded[id], {"XDG_DATA_HOME": data_home})] = " (text of 1.0)"
    found = {command + mark: fields for job, mark in jobs.items() for command, fields in job.result().items()}
    corrections = tomllib.loads((HERE / "corrections.toml").read_text("utf-8")).get("correction", [])
    report = unexplained(found, corrections, operators)
    print(*report, f"{len(found)} calls, {sum(map(bool, found.values()))} differ from release 1.0", sep="\n")
    print("FAILED; the inputs are in tests/compatibility/release_1/inputs" if report else "passed")
    return 1 if report else 0


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as temporary:
        sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2:], Path(temporary)))
