"""Outlined pictures: reading them, their normalisation, and the maps that the network learns from them."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import cv2  # type: ignore[import]
import numpy as np
from numpy.typing import NDArray
from scipy import ndimage  # type: ignore[import]

Floats = NDArray[np.float32]
Bytes = NDArray[np.uint8]
Labels = NDArray[np.int32]

#: The only folders whose licences allow the weights to be passed on.
FOLDERS = {
    "fluorescence": ["training/fluorescence"],
    "stained": ["training/stained", "objects/dsb_stained/train"],
    "brightfield": ["training/brightfield"],
    "he": ["training/he", "objects/he_tnbc/train"],
}

#: The size target is stored in a byte, as this many steps for each doubling of the diameter.
SIZE_STEPS = 28.0


@dataclass
class Picture:
    """Colours and targets at full size, half size and so on, with what a crop needs to know of the whole."""

    colours: list[Bytes]
    targets: list[Bytes]
    centres: Floats
    diameter: float
    low: float
    span: float
    extremes: Floats  #: The darkest and the brightest colours, which give the range after a change of stain.


def block_means(colours: Floats) -> Floats:
    height, width = colours.shape[0] // 4, colours.shape[1] // 4
    means: Floats = cv2.resize(colours[:4 * height, :4 * width], (width, height), interpolation=cv2.INTER_AREA)
    return means.reshape(-1, 3)


def value_range(colours: Floats) -> tuple[float, float]:
    """The value that becomes 0 and the span that becomes 1, as operators/learning finds them.

    The span is never less than a multiple of the noise, so that an empty field stays flat.
    """
    means = block_means(colours)
    low, high = float(np.quantile(means.min(1), 0.002)), float(np.quantile(means.max(1), 0.998))
    noise = float(np.median(np.abs(colours[:, 2:] - colours[:, :-2]).max(2)))
    return low, max(high - low, 10 * noise, 0.02 * abs(high), 1e-6)


def targets_of(labels: Labels) -> tuple[Bytes, Floats, float]:
    """The four target maps, the centres of the nuclei as (x, y), and their median diameter."""
    maps = np.zeros(labels.shape + (4,), np.float32)
    neighbours = np.zeros(labels.shape, np.int32)
    centres, diameters = [], []
    for label, box in enumerate(ndimage.find_objects(labels), 1):
        if box is None:
            continue
        window = tuple(slice(max(side.start - 12, 0), side.stop + 12) for side in box)
        inside = labels[window] == label
        diameter = 2 * np.sqrt(inside.sum() / np.pi)
        depth = cv2.distanceTransform(inside.astype(np.uint8), cv2.DIST_L2, cv2.DIST_MASK_PRECISE)[inside] - 0.5
        maps[window][inside, 0] = 255
        maps[window][inside, 1] = 255 * depth / depth.max()
        maps[window][inside, 3] = SIZE_STEPS * np.log2(diameter)
        away = cv2.distanceTransform((~inside).astype(np.uint8), cv2.DIST_L2, cv2.DIST_MASK_PRECISE)
        neighbours[window] += away <= np.clip(0.11 * diameter, 1.5, 11)
        centres.append([(side.start + side.stop) / 2 for side in box[::-1]])
        diameters.append(diameter)
    maps[..., 2] = 255 * (neighbours > 1)
    return maps.round().astype(np.uint8), np.array(centres, np.float32), float(np.median(diameters))


def pyramid(image: Bytes) -> list[Bytes]:
    levels = [image]
    for _ in range(4):
        levels.append(cv2.resize(levels[-1], None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA))
    return levels


def prepare(colours: Bytes, labels: Labels) -> Picture:
    targets, centres, diameter = targets_of(labels)
    values = colours.astype(np.float32)
    means = block_means(values)
    order = np.argsort(means.sum(1), kind="stable")
    extremes = means[order[(np.array([0.002, 0.004, 0.01, 0.99, 0.996, 0.998]) * len(order)).astype(int)]]
    low, span = value_range(values)
    return Picture(pyramid(colours), pyramid(targets), centres, diameter, low, span, extremes)


def label_files(data: Path, kind: str, validation: bool) -> list[Path]:
    """Every eighth picture of a kind is kept for validation, and never trained on."""
    files = [file for folder in FOLDERS[kind] for file in sorted((data / folder).glob("*_labels.png"))]
    if not files:
        raise SystemExit(f"There are no outlined pictures in {data / FOLDERS[kind][0]}.")
    return [file for index, file in enumerate(files) if (index % 8 == 3) == validation]


def read(label_file: Path) -> tuple[Bytes, Labels]:
    colours = cv2.imread(str(label_file.with_name(label_file.name.replace("_labels", ""))), cv2.IMREAD_COLOR)
    return cv2.cvtColor(colours, cv2.COLOR_BGR2RGB), cv2.imread(str(label_file), cv2.IMREAD_UNCHANGED).astype(np.int32)


def chances(pictures: list[Picture]) -> NDArray[np.float64]:
    """Pictures of one size come from one experiment. Those of a small experiment are drawn more often."""
    counts = Counter(picture.colours[0].shape for picture in pictures)
    weights = np.array([counts[picture.colours[0].shape] ** -0.4 for picture in pictures])
    return np.asarray(weights / weights.sum())
