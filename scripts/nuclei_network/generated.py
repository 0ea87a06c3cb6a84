"""Pictures made by formula: crowded and textured fluorescent nuclei, and fields with no nucleus at all."""

import cv2  # type: ignore[import]
import numpy as np
from numpy.random import Generator

from pictures import Bytes, Floats, Labels, value_range


def log_uniform(random: Generator, low: float, high: float) -> float:
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def clouds(random: Generator, side: int, grain: float) -> Floats:
    """Smooth noise with a deviation of about 1, whose features are about `grain` pixels wide."""
    coarse = random.standard_normal((int(side / grain) + 2,) * 2, np.float32)
    smooth: Floats = cv2.resize(coarse, (side, side), interpolation=cv2.INTER_CUBIC)
    return smooth


def crowded_nuclei(random: Generator, side: int = 320) -> tuple[Bytes, Labels]:
    """Bent ellipses of uneven brightness that touch, with nucleoli, bright chromatin spots or a bright rim."""
    radius = random.uniform(14, 24)
    labels = np.zeros((side, side), np.int32)
    light = np.zeros((side, side), np.float32)
    y, x = np.mgrid[:side, :side].astype(np.float32)
    x += 0.09 * radius * clouds(random, side, 1.3 * radius)
    y += 0.09 * radius * clouds(random, side, 1.3 * radius)
    unevenness, dome, overlap = random.uniform(0.1, 0.6), random.uniform(-0.3, 0.6), random.uniform(0.02, 0.18)
    for label in range(1, int(random.integers(25, 220))):
        size, stretch = radius * random.lognormal(0, 0.17), 1 + abs(random.normal(0, 0.25))
        centre_x, centre_y, angle = random.uniform(0, side), random.uniform(0, side), random.uniform(0, np.pi)
        box = tuple(slice(max(int(at - 2.3 * size), 0), int(at + 2.3 * size)) for at in (centre_y, centre_x))
        dx, dy = x[box] - centre_x, y[box] - centre_y
        squared = (((dx * np.cos(angle) + dy * np.sin(angle)) / stretch) ** 2
                   + ((dy * np.cos(angle) - dx * np.sin(angle)) * stretch) ** 2) / size ** 2
        inside = squared < 1
        if inside.sum() < 40 or (labels[box][inside] > 0).mean() > overlap:
            continue
        own = random.lognormal(0, unevenness) * (1 - dome * squared[inside] ** 2)
        light[box][inside] = np.maximum(own, light[box][inside]) + 0.2 * np.minimum(own, light[box][inside])
        labels[box][inside & (labels[box] == 0)] = label
    light *= np.exp(random.uniform(0, 0.2) * clouds(random, side, random.uniform(2, 6))
                    + random.uniform(0, 0.2) * clouds(random, side, radius))
    light *= 1 - random.uniform(0, 0.7) * np.clip(2 * clouds(random, side, radius / 2.5) - 2.2, 0, 1)
    light *= 1 + max(random.uniform(-1, 2), 0) * np.clip(2 * clouds(random, side, radius / 5) - 2.2, 0, 1)
    light = cv2.GaussianBlur(light, (0, 0), random.uniform(0.6, 2))
    light += random.uniform(0, 0.4) * cv2.GaussianBlur(light, (0, 0), radius / 2)
    grey = np.clip(10 + 170 * light / np.quantile(light, 0.995) + random.normal(0, 2, light.shape), 0, 255)
    return np.repeat(grey.astype(np.uint8)[..., None], 3, 2), labels


def empty_field(random: Generator, side: int) -> Floats:
    """Normalised noise, which may be smoothed, coarsely rounded or unevenly lit."""
    noise = random.standard_normal((side, side, 3 if random.random() < 0.25 else 1), np.float32)
    field: Floats = noise * np.ones(3, np.float32)
    if random.random() < 0.25:
        field = np.maximum(np.round(field * random.uniform(0.2, 1)), 0)
    if random.random() < 0.5:
        field = cv2.GaussianBlur(field, (0, 0), log_uniform(random, 0.4, 2))
    if random.random() < 0.5:
        field += log_uniform(random, 0.2, 30) * clouds(random, side, random.uniform(70, 300))[..., None]
    low, span = value_range(field)
    field = (field - low) / max(span, 0.05)
    if random.random() < 0.3:
        field = field * random.uniform(0, 1) + random.uniform(0, 0.8)
    return field
