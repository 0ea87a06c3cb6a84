"""What users of other programs would do. Each recipe is tuned on the true outlines of the tuning pictures."""

import itertools
import subprocess
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np
import tifffile
from scipy import ndimage
from skimage import feature, filters, io, measure, segmentation
from sklearn.ensemble import RandomForestClassifier

from pictures import Picture, pooled_f1

SMALLEST_AREAS = [10, 30, 100, 300]
# Whether objects are dark, the sigma of the smoothing, and the method that finds the level.
THRESHOLDS = list(itertools.product([False, True], [1, 3], ["Otsu", "Li"]))
PEAK_DISTANCES = [4, 8, 16, 32]

# Gives the labels of each picture under one setting.
Recipe = Callable[[list[Picture], Any], list[Any]]


def score_when_tuned(recipe: Recipe, settings: Iterable[Any], tuning: list[Picture], test: list[Picture]) -> float:
    scores = {}
    for setting in settings:
        found = recipe(tuning, setting)
        for smallest in SMALLEST_AREAS:
            scores[setting, smallest] = pooled_f1(found, tuning, smallest)
    setting, smallest = max(scores, key=scores.__getitem__)
    return pooled_f1(recipe(test, setting), test, smallest)


def split_at_peaks(mask: Any, peak_distance: int) -> Any:
    mask = ndimage.binary_fill_holes(mask)
    distances = ndimage.distance_transform_edt(mask)
    peaks = mask & (distances == ndimage.maximum_filter(distances, 2 * peak_distance + 1))
    markers = measure.label(ndimage.maximum_filter(peaks, 3) & mask)
    return segmentation.watershed(-distances, markers, mask=mask)


def scikit_image(tuning: list[Picture], test: list[Picture]) -> float:
    """A threshold, and a watershed of the distance map from its peaks."""
    def labels_of(picture: Picture, is_dark: bool, sigma: int, method: str, peak_distance: int) -> Any:
        smooth = ndimage.gaussian_filter(picture.grey, sigma)
        level = filters.threshold_otsu(smooth) if method == "Otsu" else filters.threshold_li(smooth, tolerance=0.1)
        return split_at_peaks(smooth < level if is_dark else smooth > level, peak_distance)

    def recipe(pictures: list[Picture], setting: Any) -> list[Any]:
        return [labels_of(picture, *setting) for picture in pictures]

    settings = [(*threshold, distance) for threshold in THRESHOLDS for distance in PEAK_DISTANCES]
    return score_when_tuned(recipe, settings, tuning, test)


def imagej(tuning: list[Picture], test: list[Picture]) -> float:
    """Gaussian Blur, an automatic threshold, and Watershed."""
    with tempfile.TemporaryDirectory() as folder:
        library = "/usr/share/java/ij.jar"
        subprocess.run(["javac", "-cp", library, "-d", folder, Path(__file__).with_name("Watershed.java")], check=True)

        def recipe(pictures: list[Picture], setting: Any) -> list[Any]:
            files = [f"{folder}/{index}.tif" for index in range(len(pictures))]
            for file, picture in zip(files, pictures):
                tifffile.imwrite(file, picture.grey)
            subprocess.run(["java", "-Djava.awt.headless=true", "-cp", f"{library}:{folder}", "Watershed",
                            *map(str, setting), *files], check=True)
            return [measure.label(tifffile.imread(file) > 0) for file in files]

        return score_when_tuned(recipe, THRESHOLDS, tuning, test)


def scikit_learn(tuning: list[Picture], test: list[Picture]) -> float:
    """A random forest on filter responses, as in ilastik, taught by the strokes. Its objects grow from their insides,
    or are split at the peaks of their distance map."""
    def features_of(picture: Picture) -> Any:
        colours = np.atleast_3d(picture.pixels)[..., :3].astype(np.float32)
        low, high = np.percentile(colours, [1, 99.8])
        return feature.multiscale_basic_features((colours - low) / (high - low), sigma_min=1, sigma_max=16,
                                                 channel_axis=-1)

    def with_colours(responses: Any) -> Any:
        """Some kinds mix grey and coloured pictures."""
        return np.tile(responses, 3) if has_colour and responses.shape[2] < 30 else responses

    has_colour = any(picture.pixels.ndim == 3 for picture in tuning + test)
    strokes = [io.imread(picture.strokes) for picture in tuning]
    examples = [with_colours(features_of(picture))[marks > 0] for picture, marks in zip(tuning, strokes)]
    forest = RandomForestClassifier(32, max_depth=12, random_state=1)
    forest.fit(np.concatenate(examples), np.concatenate([marks[marks > 0] for marks in strokes]))
    classes = {}
    for picture in tuning + test:
        responses = with_colours(features_of(picture))
        shares = forest.predict_proba(responses.reshape(-1, responses.shape[2])).reshape(*responses.shape[:2], -1)
        classes[picture.path] = ndimage.gaussian_filter(shares, (1, 1, 0))

    def labels_of(shares: Any, level: float, peak_distance: int | None) -> Any:
        mask = shares[..., 0] < level
        if peak_distance:
            return split_at_peaks(mask, peak_distance)
        return segmentation.watershed(-shares[..., 1], measure.label(shares[..., 1] > 0.5), mask=mask)

    def recipe(pictures: list[Picture], setting: Any) -> list[Any]:
        return [labels_of(classes[picture.path], *setting) for picture in pictures]

    return score_when_tuned(recipe, itertools.product([0.2, 0.35, 0.5], [None, *PEAK_DISTANCES]), tuning, test)
