"""For each operator that has one, its counterpart in OpenCV, or else in scikit-image, SciPy or NumPy.

Each takes the operator's inputs as arrays, has the operator's default settings, and gives the operator's sample type.
Where a peer can only do an easier job, a comment says so.
"""

from typing import Any, Callable

import cv2
import numpy as np
from scipy import ndimage
from skimage import exposure, filters, graph, measure, morphology, segmentation

CROSS = cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3))
SQUARE = np.ones((3, 3), np.uint8)
BINOMIAL = np.outer([1, 2, 1], [1, 2, 1]) / 16
MIRROR = cv2.BORDER_REFLECT
# By the bytes of a sample.
WHITE = {1: 255, 2: 65535, 4: 1}

Peer = Callable[..., Any]


def morphological(operation: int) -> Peer:
    return lambda image: cv2.morphologyEx(image, operation, CROSS)


def floats(image: Any) -> Any:
    return image.astype(np.float32, copy=False)


def band_pass(image: Any) -> Any:
    values = floats(image)
    return cv2.GaussianBlur(values, (7, 7), 0.56) - cv2.GaussianBlur(values, (61, 61), 7.5)


def sobel(image: Any) -> Any:
    along = [cv2.Sobel(image, cv2.CV_32F, x, 1 - x, scale=1 / 8, borderType=MIRROR) for x in (1, 0)]
    return cv2.magnitude(*along)


def fourier(image: Any) -> Any:
    spectrum = cv2.dft(image.astype(np.float64), flags=cv2.DFT_COMPLEX_OUTPUT)
    real, imaginary = cv2.split(np.fft.fftshift(floats(spectrum), (0, 1)))
    return real, imaginary, cv2.log(cv2.magnitude(real, imaginary) + 1)


def canny(image: Any) -> Any:
    """It is given its levels, which the operator has to find."""
    smooth = cv2.GaussianBlur(image, (13, 13), 1.5, borderType=MIRROR)
    if image.dtype == np.uint8:
        return cv2.Canny(smooth, 10, 20, L2gradient=True)
    along = [cv2.Sobel(smooth, cv2.CV_32F, x, 1 - x).astype(np.int16) for x in (1, 0)]
    high = 320 if image.dtype == np.uint16 else 20
    return cv2.Canny(*along, high / 2, high, L2gradient=True)


def bilateral(image: Any) -> Any:
    """On 8 bits it computes with integers."""
    least, most = cv2.minMaxLoc(image)[:2]
    samples = image if image.dtype == np.uint8 else floats(image)
    return cv2.bilateralFilter(samples, 9, (most - least) / 10, 2, borderType=MIRROR).astype(image.dtype, copy=False)


def invert(image: Any) -> Any:
    return sum(cv2.minMaxLoc(image)[:2]) - image if image.dtype == np.float32 else cv2.bitwise_not(image)


def widening(operation: Peer, for_bytes: int, for_words: int) -> Peer:
    """It is told which type holds the result, which the operator has to find."""
    return lambda a, b: operation(a, b, dtype={1: for_bytes, 2: for_words, 4: cv2.CV_32F}[a.itemsize])


def halved(image: Any) -> Any:
    return cv2.resize(image, [(side + 1) // 2 for side in image.shape[::-1]], interpolation=cv2.INTER_AREA)


def otsu(image: Any) -> Any:
    if image.dtype == np.float32:
        return image > filters.threshold_otsu(image)
    return cv2.threshold(image, 0, 255, cv2.THRESH_OTSU)


def watershed(relief: Any, seeds: Any) -> Any:
    """On 8 bits it floods by the differences between neighbours, and not by height."""
    markers = cv2.connectedComponents(seeds)[1]
    if relief.dtype != np.uint8:
        return segmentation.watershed(relief, markers, 2)
    return cv2.watershed(cv2.cvtColor(relief, cv2.COLOR_GRAY2BGR), markers)


def from_border(image: Any, method: str) -> Any:
    seed = image.copy()
    seed[1:-1, 1:-1] = image.max() if method == "erosion" else image.min()
    return morphology.reconstruction(seed, image, method)


def pyramid(image: Any) -> Any:
    level = cv2.pyrDown(floats(image))
    detail = level - cv2.pyrUp(cv2.pyrDown(level), dstsize=level.shape[::-1])
    return level.astype(image.dtype, copy=False), detail


OPENCV: dict[str, Peer] = {
    "absolute_difference": cv2.absdiff,
    "add": widening(cv2.add, cv2.CV_16U, cv2.CV_16U),
    "and": cv2.min,
    "apply_mask": lambda image, mask: cv2.copyTo(image, mask),
    "band_pass": band_pass,
    "bilateral": bilateral,
    "black_hat": morphological(cv2.MORPH_BLACKHAT),
    "canny": canny,
    "channels": cv2.split,
    "close": morphological(cv2.MORPH_CLOSE),
    "complement": lambda image: -image if image.dtype == np.float32 else cv2.bitwise_not(image),
    # It gives neither an image of the outlines nor a table.
    "contours": lambda labels: cv2.findContours(labels, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_NONE),
    "convert": floats,
    # It sums in floats, and the operator in doubles.
    "convolve": lambda image: cv2.filter2D(image, cv2.CV_32F, BINOMIAL, borderType=MIRROR),
    "difference": cv2.subtract,
    "dilate": morphological(cv2.MORPH_DILATE),
    "distance": lambda mask: cv2.distanceTransform(mask, cv2.DIST_L2, 5),
    "divide": lambda a, b: cv2.divide(a, b, dtype=cv2.CV_32F),
    "equalize": lambda image: cv2.equalizeHist(image) if image.dtype == np.uint8 else exposure.equalize_hist(image),
    "erode": morphological(cv2.MORPH_ERODE),
    "euclidean_distance": lambda mask: cv2.distanceTransform(mask, cv2.DIST_L2, cv2.DIST_MASK_PRECISE),
    "flip": lambda image: cv2.flip(image, 1),
    "fourier": fourier,
    "gaussian": lambda image: cv2.GaussianBlur(image, (17, 17), 2, borderType=MIRROR),
    "geodesic_dilate": lambda marker, mask: cv2.min(cv2.dilate(cv2.min(marker, mask), SQUARE), mask),
    "geodesic_erode": lambda marker, mask: cv2.max(cv2.erode(cv2.max(marker, mask), SQUARE), mask),
    "gradient": morphological(cv2.MORPH_GRADIENT),
    "histogram": lambda image: cv2.calcHist([image], [0], None, [256], [0, cv2.minMaxLoc(image)[1] + 1]),
    "hit_or_miss": lambda mask: cv2.morphologyEx(mask, cv2.MORPH_HITMISS, 2 * np.pad(np.ones((1, 1), np.int8), 1) - 1),
    "invert": invert,
    "label": cv2.connectedComponents,
    "laplacian": lambda image: cv2.Laplacian(image, cv2.CV_32F, borderType=MIRROR),
    # It is an approximation, which may be wrong in the last digit.
    "logarithm": lambda image: cv2.log(floats(image)),
    "maximum": cv2.max,
    "mean": lambda image: cv2.blur(image, (3, 3), borderType=MIRROR),
    "median": lambda image: cv2.medianBlur(image, 3),
    "merge_channels": lambda red, green: cv2.merge([red, green, np.zeros_like(red)]),
    "minimum": cv2.min,
    "multiply": widening(cv2.multiply, cv2.CV_16U, cv2.CV_32S),
    "open": morphological(cv2.MORPH_OPEN),
    "or": cv2.max,
    "pad": lambda image: cv2.copyMakeBorder(image, 1, 1, 1, 1, cv2.BORDER_CONSTANT),
    "pyramid": pyramid,
    "resize": halved,
    "rotate": lambda image: cv2.rotate(image, cv2.ROTATE_90_COUNTERCLOCKWISE),
    "sobel": sobel,
    "square_root": lambda image: cv2.sqrt(floats(image)),
    "stretch": lambda image: cv2.normalize(image, None, 0, WHITE[image.itemsize], cv2.NORM_MINMAX),
    # It would clip a negative difference, which these inputs do not have.
    "subtract": cv2.subtract,
    "threshold": otsu,
    # It rounds its weights to 14 bits, or sums in floats.
    "to_grey": lambda image: cv2.cvtColor(image, cv2.COLOR_RGB2GRAY),
    "top_hat": morphological(cv2.MORPH_TOPHAT),
    "transpose": cv2.transpose,
    "watershed": watershed,
    "xor": cv2.absdiff,
}

OTHERS: dict[str, Peer] = {
    "area_close": lambda image: morphology.area_closing(image, 100, 2),
    "area_open": lambda image: morphology.area_opening(image, 100, 2),
    "area_threshold": lambda mask: morphology.remove_small_holes(morphology.remove_small_objects(mask > 0, 10, 2), 10),
    "clear_border": lambda image: image - from_border(image, "dilation"),
    "close_by_reconstruction": lambda image: morphology.reconstruction(cv2.dilate(image, CROSS), image, "erosion"),
    "fill_holes": lambda image: from_border(image, "erosion"),
    # It takes floats to run from 0 to 1, and does not compute in doubles.
    "gamma": lambda image: exposure.adjust_gamma(image, 0.5),
    "grow_labels": lambda labels: segmentation.expand_labels(labels, 5),
    "h_maxima": lambda image: morphology.h_maxima(image, 10),
    "h_minima": lambda image: morphology.h_minima(image, 10),
    "measure": lambda labels, image: measure.regionprops_table(
        labels, image, ("area", "perimeter", "centroid", "axis_major_length", "euler_number", "intensity_mean")),
    "nearest_background": lambda mask: ndimage.distance_transform_edt(mask, None, False, True),
    "open_by_reconstruction": lambda image: morphology.reconstruction(cv2.erode(image, CROSS), image),
    "reconstruct": morphology.reconstruction,
    "regional_maxima": morphology.local_maxima,
    "regional_minima": morphology.local_minima,
    "ridges": lambda image: filters.sato(image, [2], False),
    # It thins the mask, and gives no distances.
    "skeleton": lambda distance: morphology.skeletonize(distance > 0),
    "thin": lambda mask: morphology.thin(mask > 0),
    "voronoi": lambda labels: segmentation.expand_labels(labels, np.inf),
    "weighted_distance": lambda seeds, cost: graph.MCP_Geometric(cost).find_costs(np.argwhere(seeds)),
    "zhang_suen": lambda mask: morphology.skeletonize(mask > 0),
}

PEERS = OPENCV | OTHERS
