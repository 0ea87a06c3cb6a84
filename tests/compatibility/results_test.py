"""Holds today's operators to the recorded results of each release: results_test.py GYXEL_CLI [OPERATOR...]

The files in release_*/ are frozen. When this fails, mend the product, or add an entry to corrections.toml.
"""

import platform
import shutil
import sys
import tempfile
import tomllib
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from fnmatch import fnmatchcase
from pathlib import Path

from calls import command_of, read_results, run_calls
from fingerprints import differing_fields

HERE = Path(__file__).resolve().parent
RELEASES = sorted(HERE.glob("release_*"))
SHOWN_FOR_EACH_OPERATOR = 8


def differences(program, release, calls, variables):
    """For each call, what differs: a text for each OUTPUT.FIELD."""
    found = {}
    for call, today in zip(calls, run_calls(program, release / "inputs", calls, variables)):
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


def keeps_results(program, release, operators, data_home):
    """Prints what differs. `operators` are those to run, if not all."""
    recorded = defaultdict(list)
    for call in read_results(release):
        if not operators or call["id"] in operators:
            recorded[call["id"]].append(call)
    for library in release.glob("plugins/*/*.so") if platform.machine() != "x86_64" else []:
        print(f"SKIP   : {library.parent.name}() this machine cannot run plugins that were compiled for x86-64")
        recorded.pop(library.parent.name, None)

    # A user may have copied a stock macro, so those of the release run too, in the place of today's.
    shutil.copytree(release / "macros", data_home / "gyxel/macros")
    with ProcessPoolExecutor() as pool:
        jobs = {}
        for id, calls in recorded.items():
            variables = {"GYXEL_PLUGIN_PATH": release / "plugins"} if (release / "plugins" / id).exists() else {}
            jobs[pool.submit(differences, program, release, calls, variables)] = ""
            if (release / f"macros/{id}.gxm").exists():
                jobs[pool.submit(differences, program, release, calls, {"XDG_DATA_HOME": data_home})] = " (old text)"
    found = {command + mark: fields for job, mark in jobs.items() for command, fields in job.result().items()}
    corrections = tomllib.loads((HERE / "corrections.toml").read_text("utf-8"))["correction"]
    own = [entry for entry in corrections if entry.get("of", "release_1") == release.name]
    report = unexplained(found, own, operators)
    print(*report, f"{release.name}: {len(found)} calls, {sum(map(bool, found.values()))} differ", sep="\n")
    print(f"FAILED; the inputs are in tests/compatibility/{release.name}/inputs" if report else "passed")
    return not report


def main(program, operators, scratch):
    if unknown := set(operators) - {call["id"] for release in RELEASES for call in read_results(release)}:
        sys.exit(f"No result of {', '.join(unknown)} is recorded.")
    passed = [keeps_results(program, release, operators, scratch / release.name) for release in RELEASES]
    return 0 if all(passed) else 1


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as temporary:
        sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2:], Path(temporary)))
