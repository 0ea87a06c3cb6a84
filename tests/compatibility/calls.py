"""Runs many calls of one operator in one process, as the lines of a macro, and keeps their results."""

import gzip
import json
import os
import subprocess
import tempfile
from pathlib import Path

from fingerprints import fingerprint


def command_of(call):
    """The call as a person would type it in the folder of inputs."""
    return " ".join([call["id"], *call["inputs"], *(f"{name}={value}" for name, value in call["arguments"].items())])


def write_results(release, calls):
    lines = "".join(json.dumps(call, ensure_ascii=False) + "\n" for call in calls)
    (release / "results.jsonl.gz").write_bytes(gzip.compress(lines.encode(), mtime=0))


def read_results(release):
    return [json.loads(line) for line in gzip.decompress((release / "results.jsonl.gz").read_bytes()).splitlines()]


def clean_environment(home, **variables):
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("XDG_", "GYXEL_"))}
    # OpenCV's filters round differently with wider instructions, so they get none beyond SSE4.
    kept["OPENCV_CPU_DISABLE"] = "AVX512-SKX,AVX2,FMA3,AVX,FP16"
    return {**kept, "HOME": str(home), **{name: str(value) for name, value in variables.items()}}


def run_calls(program, inputs, calls, variables):
    """For each call, the fingerprints of its outputs by name, or else the text of its refusal."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        sources, lines, outputs = {}, [], {}
        for number, call in enumerate(calls):
            # A file enters once for each port, since a macro's input takes on the types of all ports that it feeds.
            words = [sources.setdefault(pair, f"in_{len(sources)}") for pair in enumerate(call["inputs"])]
            words += [f"{key}={json.dumps(value, ensure_ascii=False)}" for key, value in call["arguments"].items()]
            results = {f"{port}_{number}": folder / f"{port}_{number}{end}" for port, end in call["outputs"].items()}
            lines.append(f"{', '.join(results)} = {call['id']}({', '.join(words)})")
            outputs |= results
        text = ["gyxel 1", *(f"input {source}" for source in sources.values()), *lines, "output " + ", ".join(outputs)]
        (folder / "calls.gxm").write_text("\n".join(text) + "\n", "utf-8")
        words = [program, "apply", folder / "calls.gxm", *(inputs / file for _, file in sources)]
        words += [word for file in outputs.values() for word in ("-o", file)]
        done = subprocess.run(words, env=clean_environment(folder, **variables), capture_output=True, text=True)
        if done.returncode == 0:
            return [{port: fingerprint(outputs[f"{port}_{number}"]) for port in call["outputs"]}
                    for number, call in enumerate(calls)]
    if len(calls) == 1:
        return [f"status {done.returncode}: {done.stderr.strip()[-300:]}"]
    half = len(calls) // 2
    return run_calls(program, inputs, calls[:half], variables) + run_calls(program, inputs, calls[half:], variables)
