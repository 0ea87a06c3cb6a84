"""Compares Gyxel's TIFF copies of a folder of images with what other readers see: compare_copies.py ORIGINALS COPIES

tifffile reads the TIFFs that it can, exactly; ImageMagick reads the rest, at 16 bits, except for two sorts that it gets
wrong: 24-bit samples are taken from the bytes, and YCbCr is read by Pillow. Prints each difference.
"""

import logging
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import tifffile  # type: ignore
from PIL import Image  # type: ignore

MIN_IS_BLACK, RGB, YCBCR = 1, 2, 6


def three_byte_samples(page: Any) -> Any:
    file = Path(page.parent.filehandle.path).read_bytes()
    data = b"".join(file[start:start + size] for start, size in zip(page.dataoffsets, page.databytecounts))
    weights = [1, 2**8, 2**16] if page.parent.byteorder == "<" else [2**16, 2**8, 1]
    return (np.frombuffer(data, np.uint8).reshape(-1, 3) @ weights).reshape(page.shaped)


def last_axis_samples(page: Any) -> Any:
    samples = three_byte_samples(page) if page.bitspersample == 24 else page.asarray(squeeze=False)
    return np.moveaxis(samples, 0, -1).reshape(page.imagelength, page.imagewidth, -1).astype(float)


def read_copy(path: Path) -> list[Any]:
    with tifffile.TiffFile(path) as tiff:
        pages = [last_axis_samples(page) for page in tiff.pages]
        if tiff.imagej_metadata.get("mode") == "composite":
            return [np.dstack(pages[i:i + 3]) for i in range(0, len(pages), 3)]
        return pages


def without_alpha(page: Any) -> list[Any]:
    """What the documented rule may make of a page whose last sample is alpha."""
    colour, alpha = page[..., :-1], page[..., -1:]
    if alpha.min() == alpha.max():
        return [colour]
    return [alpha if np.ptp(colour[alpha[..., 0] > 0], axis=0).max() == 0 else colour * (alpha > 0)]


def read_by_tifffile(path: Path) -> list[Any] | None:
    with tifffile.TiffFile(path) as tiff:
        pages: list[Any] = []
        for page in tiff.pages:
            plain = page.photometric in (MIN_IS_BLACK, RGB) or tiff.is_imagej
            if not plain or page.bitspersample not in (8, 16, 24, 32, 64) or page.compression not in (1, 8, 32773):
                return None
            if page.imagewidth == tiff.pages[0].imagewidth:
                samples = last_axis_samples(page)
                if len(page.extrasamples) > 1:
                    pages += np.dsplit(samples, samples.shape[2])
                else:
                    pages += without_alpha(samples) if page.extrasamples else [samples]
        return pages


def whites_of(path: Path, copy: Path) -> list[int]:
    """The value of white on each page: samples of 9 to 32 bits keep their range."""
    if path.suffix.startswith(".tif"):
        with tifffile.TiffFile(path) as tiff:
            return [2 ** max(page.bitspersample, 8) - 1 for page in tiff.pages]
    if netpbm := re.match(rb"P[2356]\s+\d+\s+\d+\s+(\d+)", re.sub(rb"#.*", b"", path.read_bytes()[:400])):
        return [max(int(netpbm[1]), 255)]
    deep_png = path.suffix == ".png" and path.read_bytes()[24] == 16
    return [65535 if deep_png else 255] * len(read_copy(copy))


def read_by_imagemagick(path: Path, whites: list[int]) -> list[Any]:
    # Calling the samples sRGB keeps ImageMagick from applying a file's gamma.
    colours = ["-colorspace", "sRGB"] if "separated" in path.name else ["-set", "colorspace", "sRGB"]
    frames = ["-coalesce"] if path.suffix == ".gif" else []
    options = ["-auto-orient", *frames, *colours, "-type", "TrueColorAlpha", "-depth", "16"]
    stream = subprocess.run(["convert", "-quiet", str(path), *options, "pam:-"], capture_output=True, check=True).stdout
    pages: list[Any] = []
    while stream:
        header, stream = stream.split(b"ENDHDR\n", 1)
        width, height, depth = (int(number) for number in re.findall(rb"(?:WIDTH|HEIGHT|DEPTH) (\d+)", header))
        samples = np.frombuffer(stream, ">u2", width * height * depth).reshape(height, width, depth)
        stream = stream[samples.nbytes:]
        if not pages or samples.shape[:2] == pages[0].shape[:2]:
            pages += without_alpha(samples * (whites[len(pages)] / 65535))
    return pages


def read_original(path: Path, copy: Path) -> tuple[list[Any], float]:
    """The pages, and by how much a right sample may differ from them."""
    if path.suffix.startswith(".tif"):
        with tifffile.TiffFile(path) as tiff, tempfile.NamedTemporaryFile(suffix=".tif") as unpacked:
            if tiff.pages[0].photometric == YCBCR:
                return [np.asarray(Image.open(path).convert("RGB"), float)], 0
            floats = tiff.pages[0].sampleformat == 3
            if floats and tiff.pages[0].compression != 1:
                subprocess.run(["tiffcp", "-c", "none", str(path), unpacked.name], capture_output=True, check=True)
                return read_original(Path(unpacked.name), copy)
        if exact := read_by_tifffile(path):
            return [page.astype(np.float32) if floats or page.max() >= 2**31 else page for page in exact], 0
    whites = whites_of(path, copy)
    # Palettes of 16 bits, fields of 5 bits and inks are each rounded to 8 bits in more than one way.
    rounded_twice = any(word in path.name for word in ["palette", "rgb16", "separated", "multi_color"])
    return read_by_imagemagick(path, whites), 1 if rounded_twice else 0.51


def difference(path: Path, copy: Path) -> str:
    expected, tolerance = read_original(path, copy)
    actual = read_copy(copy)
    if len(actual) != len(expected) or actual[0].shape[:2] != expected[0].shape[:2]:
        return f"{len(actual)} pages of {actual[0].shape}, not {len(expected)} of {expected[0].shape}"
    worst = np.max([np.where(np.isnan(ours) & np.isnan(theirs), 0, np.abs(ours - theirs)).max()
                    for ours, theirs in zip(actual, expected)])
    return "" if worst <= tolerance else f"differs by {worst}"


def main() -> int:
    logging.disable()
    originals, copies = Path(sys.argv[1]), Path(sys.argv[2])
    failures = 0
    for copy in sorted(copies.rglob("*.copy.tif")):
        name = str(copy.relative_to(copies)).removesuffix(".copy.tif")
        try:
            problem = difference(originals / name, copy)
        except (subprocess.CalledProcessError, ValueError) as failure:
            problem = repr(failure)
        if problem:
            print(f"{name}: {problem}")
            failures += 1
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
