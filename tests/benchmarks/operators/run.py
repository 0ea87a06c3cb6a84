"""Times every operator of the registry at its defaults, on each sample type, at one size and at ten times the pixels.

It prints the table of docs/figures.md. Each result is added to FOLDER/times.json, so the benchmark can be run in
pieces. The table is that of all pieces.
"""

import argparse
import ctypes
import json
import re
import statistics
import subprocess
import time
from itertools import zip_longest
from pathlib import Path
from typing import Any

from inputs import TYPES, Inputs, varies_in_type, words_of
from peers import PEERS

# The sides of the small, the usual and the large picture. Each has ten times the pixels of the one before.
SIDES = (410, 1295, 4096)

# These three are milliseconds. What takes longer on the small picture is slow, and is timed one size down.
SLOW = 6
# A quick job is repeated for about so long.
TIME_FOR_REPEATS = 40
# An operator that is quicker touches no pixel.
SHORTEST_LISTED = 0.02

# With fewer, a quick job would be over before its second thread has started.
MOST_REPEATS = 101
# Limits beyond which the table shows a figure in bold.
LEAST_RATIO = 0.8
MOST_GROWTH = 13

# "ms", "growth", "is_slow", and where there is a peer, "ratio" and "peer_is_slow".
Figures = dict[str, float]


def repeats_for(milliseconds: float) -> int:
    """An odd number, so that the median of several leaves out the first run, which finds no memory to use again."""
    return min(int(TIME_FOR_REPEATS / max(milliseconds, 0.01)) | 1, MOST_REPEATS)


def our_time(operator: str, words: list[str], inputs: Inputs, sample_type: str, repeats: int) -> float:
    """In milliseconds, without reading and writing files."""
    given = [word if "=" in word else str(inputs.path(word, sample_type)) for word in words]
    command = [inputs.program, "apply", operator, *given, "--time", str(repeats)]
    told = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True).stderr
    if found := re.search(r"compute_ms (\S+)", told):
        return float(found[1])
    raise ValueError(told.strip())


def peer_time(operator: str, words: list[str], inputs: Inputs, sample_type: str) -> float:
    arrays = [inputs.array(word, sample_type) for word in words if "=" not in word]
    times: list[float] = []
    while len(times) < 2 or len(times) <= repeats_for(min(times)):
        start = time.perf_counter()
        PEERS[operator](*arrays)
        times.append(1000 * (time.perf_counter() - start))
        # A first run that is not very long may have been spent on imports and page faults.
        if times[0] > 5 * TIME_FOR_REPEATS:
            return times[0]
    return statistics.median(times[1:])


def measured(operator: str, words: list[str], sizes: list[Inputs]) -> dict[str, Figures]:
    types = TYPES if varies_in_type(words) else TYPES[:1]
    on_small = our_time(operator, words, sizes[0], types[0], 3)
    is_slow = on_small > SLOW
    small, usual, large = sizes[0], sizes[0 if is_slow else 1], sizes[1 if is_slow else 2]
    expected = on_small * (1 if is_slow else 10)
    results: dict[str, Figures] = {}
    for each in types:
        ours = expected = our_time(operator, words, usual, each, repeats_for(expected))
        # The first run on a large picture spends much on page faults, so only a long job is not repeated.
        growth = our_time(operator, words, large, each, 3 if ours < 60 else 1) / ours
        results[each] = {"ms": ours, "growth": growth, "is_slow": is_slow}
        if operator in PEERS:
            peer = peer_time(operator, words, small, each)
            peer_is_slow = peer > 2 * SLOW
            if peer_is_slow and not is_slow:
                ours = our_time(operator, words, small, each, 5)
            elif not is_slow:
                peer = peer_time(operator, words, usual, each)
            results[each] |= {"ratio": peer / ours, "peer_is_slow": peer_is_slow and not is_slow}
    return results


def figure(value: float, is_bold: bool = False) -> str:
    text = f"{value:,.0f}" if value >= 9.95 else f"{value:.1f}" if value >= 0.095 else f"{value:.2f}"
    return f"**{text}**" if is_bold else text


def loses(run: Figures) -> bool:
    return round(run.get("ratio", 1), 1) < LEAST_RATIO


def outgrows(run: Figures) -> bool:
    return round(run["growth"]) > MOST_GROWTH


def cells(operator: str, runs: list[Figures]) -> str:
    ratios = [figure(run["ratio"], loses(run)) + ("†" if run["peer_is_slow"] else "") for run in runs if "ratio" in run]
    worst = max(runs, key=lambda run: run["growth"])
    return " | ".join([f"`{operator}`" + ("†" if worst["is_slow"] else ""), "/".join(figure(run["ms"]) for run in runs),
                       "/".join(ratios), figure(worst["growth"], outgrows(worst))])


def table(results: dict[str, dict[str, Figures]]) -> str:
    listed = {operator: list(by_type.values()) for operator, by_type in sorted(results.items())
              if any(run["ms"] >= SHORTEST_LISTED for run in by_type.values())}
    with_peer = [runs for runs in listed.values() if "ratio" in runs[0]]
    entries = [cells(operator, runs) for operator, runs in listed.items()]
    half = (len(entries) + 1) // 2
    return "\n".join([
        f"Of {len(with_peer)} operators with a peer, {sum(any(map(loses, runs)) for runs in with_peer)} are slower by "
        f"more than a fifth on some sample type. Of all {len(listed)}, "
        f"{sum(any(map(outgrows, runs)) for runs in listed.values())} grow by more than {MOST_GROWTH}.",
        "Those figures are bold. Three figures in a cell are for 8 bits, 16 bits and floats. *Ratio* is the peer's",
        f"time over Gyxel's. Both are taken at {SIDES[1]}×{SIDES[1]}, or at {SIDES[0]}×{SIDES[0]} where † marks a slow "
        "operator or peer.",
        "*Growth* is the factor by which the time rises for ten times the pixels, on the sample type where it is most.",
        "",
        "| Operator | ms | Ratio | Growth " * 2 + "|",
        "|---|--:|--:|--:" * 2 + "|",
        *(f"| {left} | {right} |" for left, right in zip_longest(entries[:half], entries[half:], fillvalue="| | |"))])


def keep_freed_memory() -> None:
    """Lets the peers use their memory again, as Gyxel does. They would otherwise pay for page faults in every run."""
    trim_threshold, mmap_threshold = -1, -3
    for option, size in ((trim_threshold, 1 << 30), (mmap_threshold, 1 << 25)):
        ctypes.CDLL(None).mallopt(option, size)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the path of gyxel-cli")
    parser.add_argument("folder", type=Path, help="where inputs and results are kept")
    parser.add_argument("--filter", default="", help="a regular expression for the ids of the operators to time")
    parser.add_argument("--seconds", type=float, help="time only what has no result yet, and stop after so long")
    options = parser.parse_args()

    keep_freed_memory()
    sizes = [Inputs(options.program, options.folder, side) for side in SIDES]
    record = options.folder / "times.json"
    results = json.loads(record.read_text()) if record.exists() else {}
    start = time.monotonic()
    operators: list[dict[str, Any]] = json.loads(subprocess.check_output([options.program, "list", "--json"]))
    for operator in operators:
        name, words = operator["id"], words_of(operator)
        if not words or not re.search(options.filter, name) or (options.seconds and name in results):
            continue
        if options.seconds and time.monotonic() - start > options.seconds:
            print(f"Stopped before {name}.")
            return
        try:
            results[name] = measured(name, words, sizes)
        except ValueError as refusal:
            print(f"{name} was not timed: {refusal}")
        record.write_text(json.dumps(results, indent=1))
    print(table(results))


if __name__ == "__main__":
    main()
