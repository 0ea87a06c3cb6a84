"""Prints what tifffile, Pillow and pandas see in each file, a line each: describe_files.py FILE..."""

import sys

import numpy as np
import pandas  # type: ignore
import tifffile  # type: ignore
from PIL import Image  # type: ignore


def describe(path: str) -> str:
    if path.endswith(".csv"):
        return str(pandas.read_csv(path).to_json(orient="records", force_ascii=False))
    if path.endswith(".png"):
        return f"{np.asarray(Image.open(path)).sum(dtype=float):.2f}"
    with tifffile.TiffFile(path) as tiff:
        ratios = [tiff.pages[0].tags[tag].value for tag in ("XResolution", "YResolution")]
        sizes = " ".join(f"{units / pixels:.5f}" for pixels, units in ratios)
        return f"{tiff.asarray().sum(dtype=float):.2f} {sizes} {tiff.imagej_metadata['unit']}"


if __name__ == "__main__":
    sys.stdout.buffer.write("".join(describe(path) + "\n" for path in sys.argv[1:]).encode())
