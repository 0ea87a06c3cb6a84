"""The public pictures with their true outlines, and the score of a method on them."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from skimage import io

KINDS = ["nuclei", "fluorescence", "dsb_stained", "he_tnbc", "he_monuseg", "phase_cells", "phase_bacteria",
         "particles_emps", "precipitates"]


@dataclass
class Picture:
    path: Path
    pixels: Any
    truth: Any

    @property
    def strokes(self) -> Path:
        return self.path.with_name(self.path.stem + "_strokes.png")

    @property
    def grey(self) -> Any:
        return (self.pixels[..., :3].mean(axis=2) if self.pixels.ndim == 3 else self.pixels).astype(np.float32)


def pictures_in(folder: Path) -> list[Picture]:
    paths = [(path.with_name(path.name.replace("_labels", "")), path) for path in sorted(folder.glob("*_labels.png"))]
    return [Picture(path, io.imread(path), io.imread(labels)) for path, labels in paths]


def tuning_and_test(data: Path, kind: str) -> tuple[list[Picture], list[Picture]]:
    if kind != "nuclei":
        return pictures_in(data / "objects" / kind / "train"), pictures_in(data / "objects" / kind / "test")
    pictures = pictures_in(data / "nuclei")
    tuning, test = ([one for one in half if one.grey.mean() < 100] for half in (pictures[::2], pictures[1::2]))
    return tuning, test


def pooled_f1(found: Iterable[Any], pictures: list[Picture], smallest: int = 0) -> float:
    """Objects match at an intersection over union above 0.5. Those found with fewer pixels than `smallest` are left
    out."""
    matched = objects = 0
    for labels, picture in zip(found, pictures, strict=True):
        ours, true = labels.ravel().astype(np.int64), picture.truth.ravel().astype(np.int64)
        our_areas, true_areas = np.bincount(ours), np.bincount(true)
        counts = our_areas >= max(smallest, 1)
        counts[0] = False
        pairs, shared = np.unique((ours * len(true_areas) + true)[counts[ours] & (true > 0)], return_counts=True)
        union = our_areas[pairs // len(true_areas)] + true_areas[pairs % len(true_areas)] - shared
        matched += np.count_nonzero(2 * shared > union)
        objects += np.count_nonzero(counts) + np.count_nonzero(true_areas[1:])
    return 2 * matched / objects
