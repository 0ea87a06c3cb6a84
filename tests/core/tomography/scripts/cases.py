"""The list of files that the other scripts write, and what reading each must give."""

import sys
from pathlib import Path

import numpy as np

ROOT = Path(sys.argv[1])
ROWS = []


def pattern(dtype, t=1, z=1, c=1, colours=1, height=7, width=10):
    """Seeded samples on the axes frame, slice, channel, y, x and colour. Those with a sign are also negative."""
    dtype = np.dtype(dtype)
    high = 120 if dtype.itemsize == 1 else 2000
    low = 0 if dtype.kind == "u" else -high
    return np.random.default_rng(1).integers(low, high, (t, z, c, height, width, colours)).astype(dtype)


def folder():
    """The folder of the next case."""
    path = ROOT / str(len(ROWS))
    path.mkdir(exist_ok=True)
    return path


def reads(name, truth, scale="1 1 - px -", channels="", warning="", error=0):
    """`scale` is the width, height and depth of a pixel, their unit and the frame interval."""
    truth.astype(np.float64).tofile(ROOT / f"{len(ROWS)}.truth")
    ROWS.append([name, " ".join(map(str, truth.shape)), scale, channels, warning, str(error)])


def refused(name, words):
    ROWS.append([name, "", "", "", words, "0"])


def finish():
    (ROOT / "cases.txt").write_text("\n".join("\t".join(row) for row in ROWS), encoding="utf-8")
