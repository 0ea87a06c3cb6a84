"""Prints the axes that tifffile sees in each file, and the first sample of each page: describe_axes.py FILE..."""

import sys

import tifffile  # type: ignore


def describe(path: str) -> str:
    with tifffile.TiffFile(path) as tiff:
        series, keys = tiff.series[0], tiff.imagej_metadata
        sizes = dict(zip(series.axes, series.shape))
        frames, slices, channels = (sizes.get(axis, 1) for axis in "TZC")
        samples = " ".join(f"{sample:g}" for sample in series.asarray().reshape(frames * slices * channels, -1)[:, 0])
        return f"{channels} {slices} {frames} {keys.get('spacing', 1):g} {keys.get('finterval', 0):g}: {samples}"


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        print(describe(argument))
