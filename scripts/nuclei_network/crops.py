"""Random training crops: a change of place and scale, then of stain or brightness, then the faults of a camera."""

from pathlib import Path

import cv2  # type: ignore[import]
import numpy as np
from numpy.random import Generator

from generated import clouds, crowded_nuclei, empty_field, log_uniform
from network import USUAL_DIAMETER
from pictures import FOLDERS, SIZE_STEPS, Floats, Picture, chances, label_files, prepare, read

SIDE = 128
SHARES = {"fluorescence": 0.33, "stained": 0.25, "he": 0.26, "brightfield": 0.04, "generated": 0.09, "empty": 0.03}

#: Optical densities of haematoxylin, eosin and DAB in red, green and blue (Ruifrok and Johnston 2001).
STAINS = np.array([[0.65, 0.70, 0.29], [0.07, 0.99, 0.11], [0.27, 0.57, 0.78]], np.float32)
UNMIX = np.linalg.inv(STAINS)


def cut(random: Generator, picture: Picture) -> tuple[Floats, Floats]:
    """Colours and half-size targets. Some crops show far too large or small nuclei, to teach the size map."""
    if random.random() < 0.14:
        diameter = log_uniform(random, 4, 110)
    else:
        diameter = USUAL_DIAMETER * random.lognormal(0, 0.25)
    scale = float(np.clip(diameter / picture.diameter, 0.07, 5))
    level = int(np.clip(np.floor(np.log2(1.3 / scale)), 0, len(picture.colours) - 1))
    if random.random() < 0.65:
        centre = picture.centres[random.integers(len(picture.centres))] + random.uniform(-45, 45, 2) / scale
    else:
        centre = random.random(2) * picture.colours[0].shape[1::-1]
    angle, stretch = random.uniform(0, 2 * np.pi), random.lognormal(0, 0.1)
    turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    linear = turn * [stretch, random.choice([-1, 1]) / stretch] / scale / 2 ** level
    matrix = np.column_stack([linear, centre / 2 ** level - linear @ [SIDE / 2, SIDE / 2]])
    colours, maps = (cv2.warpAffine(levels[level], matrix, (SIDE, SIDE), borderMode=cv2.BORDER_REFLECT,
                                    flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP)
                     for levels in (picture.colours, picture.targets))
    targets = cv2.resize(maps.astype(np.float32), (SIDE // 2, SIDE // 2), interpolation=cv2.INTER_AREA) / 255
    targets[..., 3] *= 255 / SIZE_STEPS / np.maximum(targets[..., 0], 1e-3)
    targets[..., 3] += np.log2(scale / USUAL_DIAMETER)
    return colours.astype(np.float32), targets


def density(colours: Floats) -> Floats:
    densities: Floats = -cv2.log((colours + 4) / 259)
    return densities


def restain(random: Generator, colours: Floats, picture: Picture, other_tissue: Floats | None) -> Floats:
    """Changes the amounts and hues of the stains, may add the eosin of another tissue, and normalises."""
    strength = random.uniform(0.2, 1)
    stains = STAINS + random.normal(0, 0.09 * strength, (3, 3))
    if random.random() < 0.05:
        stains[:2] = STAINS[2], 0.5 * STAINS[0]
    amounts = random.lognormal([0.15 * strength, 0.25 * strength, 0], np.array([0.35, 0.6, 0.4]) * strength)
    mix = ((UNMIX * amounts) @ stains).T.astype(np.float32)
    densities = cv2.transform(density(colours), mix)
    extremes = density(picture.extremes) @ mix.T
    if other_tissue is not None:
        eosin = np.array([random.uniform(0.1, 0.4), 1, random.uniform(0.3, 0.6)], np.float32) * random.uniform(0.3, 1.3)
        densities += np.minimum(density(other_tissue)[..., 1:2], 0.7) * eosin
        extremes[:3] += 0.3 * eosin
    colours, extremes = cv2.exp(-np.maximum(densities, 0)), np.exp(-np.maximum(extremes, 0))
    chance = random.random()
    if chance < 0.12:
        grey = np.tile(random.dirichlet([3, 3, 1]).astype(np.float32), (3, 1))
        colours, extremes = cv2.transform(colours, grey), extremes @ grey.T
    colours = (colours - extremes.min()) / max(float(np.ptp(extremes)), 0.1)
    if chance < 0.04:
        colours = 1 - colours  # This resembles fluorescent tissue.
    return colours * random.lognormal(0, 0.12) + random.normal(0, 0.05)


def relight(random: Generator, colours: Floats, targets: Floats, fluorescent: bool) -> Floats:
    """Changes the contrast, texture, background, polarity and tint of a normalised grey crop."""
    grey = cv2.pow(np.maximum(colours[..., 1], 0) + 0.01, random.lognormal(0, 0.2))
    if not fluorescent:
        grey = grey * random.lognormal(0, 0.12) + random.normal(0, 0.05)
        return np.asarray(cv2.merge([grey] * 3))
    if random.random() < 0.3:
        inside = cv2.resize(targets[..., 0], (SIDE, SIDE))
        grey *= np.exp(random.uniform(0.05, 0.25) * inside * clouds(random, SIDE, log_uniform(random, 1.5, 7)))
    if random.random() < 0.3:
        grey *= np.exp(random.uniform(0, 0.5) * clouds(random, SIDE, random.uniform(35, 100)))
    grey *= log_uniform(random, 0.2, 4) if random.random() < 0.25 else random.lognormal(0, 0.2)
    if random.random() < 0.1:
        grey = np.minimum(grey * random.uniform(1, 2.5), 1)
    if random.random() < 0.3:
        grey += random.uniform(0, 0.12) * (2 + clouds(random, SIDE, random.uniform(60, 200)))
    chance = random.random()
    if chance < 0.07:
        grey = np.maximum(1 - grey, -0.2)
    if chance < 0.88:
        return np.asarray(cv2.merge([grey] * 3))
    tint = random.random(3) * (random.random(3) < 0.5)
    tint[random.choice([0, 1, 2, 2])] = 1
    return np.asarray(grey[..., None] * tint.astype(np.float32))


def degrade(random: Generator, colours: Floats, targets: Floats, empty: bool) -> Floats:
    """Adds blur, noise, hot pixels, specks and padding. Padding also clears the targets under it."""
    contrast = 1.0 if empty else min(float(colours[::4, ::4].max() - colours[::4, ::4].min()), 1.0)
    if random.random() < 0.2:
        colours = cv2.GaussianBlur(colours, (0, 0), random.uniform(0.5, 1.6))
    elif random.random() < 0.15:
        colours = colours + random.uniform(0.3, 1.2) * (colours - cv2.GaussianBlur(colours, (0, 0), 1.5))
    if random.random() < 0.35:
        noise = clouds(random, SIDE, log_uniform(random, 1, 2.2))
        colours += contrast * log_uniform(random, 0.01, 0.14) * noise[..., None]
    if random.random() < (0.5 if empty else 0.06):
        for _ in range(int(log_uniform(random, 1, 40))):
            x, y, size = random.integers(SIDE), random.integers(SIDE), random.choice([1, 1, 1, 2, 2, 3])
            colours[y:y + size, x:x + size] += log_uniform(random, 0.3, 4) * (1 if random.random() < 0.8 else -0.3)
    if random.random() < (0.3 if empty else 0.03):
        width = int(random.integers(4, 30))
        part = (slice(None),) * int(random.integers(2))
        first = random.random() < 0.5
        colours[part + (slice(2 * width) if first else slice(-2 * width, None),)] = random.choice([-0.5, 0, 0, 1])
        targets[part + (slice(width) if first else slice(-width, None),)] = 0
        if random.random() < 0.5:  # The padding itself would have set the lower end of the range.
            shift = random.uniform(0, 0.6)
            colours = colours * (1 - shift) + shift
    return np.clip(colours, -1, 4)


class Crops:
    """The training pictures. A batch depends only on the seed and the number of the step."""

    def __init__(self, data: Path, seed: int) -> None:
        self.seed = seed
        self.pictures = {kind: [prepare(*read(file)) for file in label_files(data, kind, validation=False)]
                         for kind in FOLDERS}
        random = np.random.default_rng(seed)
        self.pictures["generated"] = [prepare(*crowded_nuclei(random)) for _ in range(150)]
        self.chances = {kind: chances(pictures) for kind, pictures in self.pictures.items()}

    def pick(self, random: Generator, kind: str) -> Picture:
        return self.pictures[kind][random.choice(len(self.pictures[kind]), p=self.chances[kind])]

    def crop(self, random: Generator, kind: str) -> tuple[Floats, Floats]:
        if kind == "empty":
            colours, targets = empty_field(random, SIDE), np.zeros((SIDE // 2, SIDE // 2, 4), np.float32)
        else:
            picture = self.pick(random, kind)
            colours, targets = cut(random, picture)
            if kind in ("stained", "he"):
                other_tissue = None
                if random.random() < (0.35 if kind == "stained" else 0.1):
                    tissue, its_targets = cut(random, self.pick(random, "he"))
                    other_tissue = tissue if its_targets[..., 0].mean() < 0.08 else None
                colours = restain(random, colours, picture, other_tissue)
            else:
                colours = relight(random, (colours - picture.low) / picture.span, targets, kind != "brightfield")
        return degrade(random, colours.astype(np.float32), targets, kind == "empty"), targets

    def batch(self, step: int, size: int) -> tuple[Floats, Floats]:
        """Colours and targets, channels last. The kinds are spread evenly, which steadies batch normalisation."""
        random = np.random.default_rng([self.seed, step])
        places = (np.arange(size) + random.random()) / size
        kinds = np.searchsorted(np.cumsum(list(SHARES.values()))[:-1], places)
        colours, targets = zip(*(self.crop(random, list(SHARES)[kind]) for kind in kinds))
        return np.stack(colours), np.stack(targets)
