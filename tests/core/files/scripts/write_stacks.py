"""Writes small stacks with tifffile: write_stacks.py FOLDER

axes/ holds hyperstacks in ImageJ's and OME's forms; boxes/ holds strips, tiles, orientations and pyramids.
"""

import itertools
import sys
from pathlib import Path
from typing import Any

import numpy as np
import tifffile  # type: ignore


def numbered(axes: str, sizes: dict[str, int]) -> Any:
    """Pages in the order of `axes`, each filled with 100 × channel + 10 × slice + frame."""
    places = np.indices([sizes[axis] for axis in axes])
    numbers = sum({"C": 100, "Z": 10, "T": 1}[axis] * place for axis, place in zip(axes, places))
    return (np.asarray(numbers)[..., None, None] + np.zeros((5, 6))).astype(np.uint16)


def save_axes(folder: Path) -> None:
    """Each "hyperstack" file holds 2 channels, 4 slices 1.5 µm apart, and 3 frames 30 s apart."""
    folder.mkdir()
    sizes = {"C": 2, "Z": 4, "T": 3}
    for name, keys in {
        "plain": {"spacing": 1.5, "finterval": 30},
        "units": {"spacing": -1500, "zunit": "nm", "finterval": 0.5, "tunit": "min"},
    }.items():
        tifffile.imwrite(folder / f"hyperstack {name}.tif", numbered("TZC", sizes), imagej=True, resolution=(2, 2),
                         truncate=name == "units", metadata={"axes": "TZCYX", "unit": "um", **keys})
    scale = {"PhysicalSizeX": 0.5, "PhysicalSizeY": 0.5, "PhysicalSizeZ": 1500, "PhysicalSizeZUnit": "nm",
             "TimeIncrement": 30000, "TimeIncrementUnit": "ms"}
    for order in map("".join, itertools.permutations("CZT")):
        tifffile.imwrite(folder / f"hyperstack {order}.ome.tif", numbered(order, sizes), photometric="minisblack",
                         metadata={"axes": order + "YX", **scale})
    tifffile.imwrite(folder / "frames.tif", numbered("T", sizes), imagej=True, metadata={"axes": "TYX"})
    tifffile.imwrite(folder / "colour frames.ome.tif", np.arange(180, dtype=np.uint8).reshape(3, 4, 5, 3),
                     photometric="rgb", metadata={"axes": "TYXS"})
    tifffile.imwrite(folder / "too few.tif", numbered("Z", sizes), photometric="minisblack", metadata=None,
                     description="ImageJ=1.54g\nimages=4\nslices=4\nframes=2\nspacing=nan\nfinterval=-1\n")


def save_for_boxes(folder: Path) -> None:
    folder.mkdir()
    noise = np.random.default_rng(1).integers(0, 65536, (3, 37, 53, 3), np.uint16)
    for orientation in range(1, 9):
        tifffile.imwrite(folder / f"orientation {orientation}.tif", noise[..., 0], photometric="minisblack",
                         tile=(16, 16), compression="zlib", extratags=[(274, "H", 1, orientation, False)])
    tifffile.imwrite(folder / "colour strips.tif", noise, photometric="rgb", rowsperstrip=4, compression="zlib")
    tifffile.imwrite(folder / "colour planes.tif", np.moveaxis(noise, 3, 1), photometric="rgb", planarconfig="separate",
                     tile=(16, 32))
    tifffile.imwrite(folder / "samples.tif", noise.view(np.int16), photometric="minisblack", planarconfig="contig",
                     extrasamples=[0, 0], rowsperstrip=7)
    tifffile.imwrite(folder / "bits.tif", noise[..., 0] > 30000, photometric="minisblack", rowsperstrip=5)
    large = np.random.default_rng(2).integers(0, 65536, (2, 64, 96), np.uint16)
    for name, subifds in [("pyramid below", 2), ("pyramid behind", None)]:
        with tifffile.TiffWriter(folder / f"{name}.tif", ome=bool(subifds)) as tiff:
            options = {"tile": (16, 16), "photometric": "minisblack", "compression": "zlib"}
            tiff.write(large, subifds=subifds, metadata={"axes": "ZYX", "PhysicalSizeX": 0.5}, **options)
            for step in (2, 4):
                tiff.write(large[:, ::step, ::step], subfiletype=1, **options)


if __name__ == "__main__":
    save_axes(Path(sys.argv[1]) / "axes")
    save_for_boxes(Path(sys.argv[1]) / "boxes")
