"""Writes files into FOLDER, and times other programs' readers on them: reading_peers.py FOLDER

Prints a line for each file: its name, and the medians of the wall time and of the processor time, in milliseconds.
"""

import statistics
import sys
import time
from pathlib import Path
from typing import Any, Callable

import nibabel  # type: ignore
import numpy as np
import pydicom
import tifffile  # type: ignore
import zarr  # type: ignore


def noise(*shape: int) -> Any:
    """Camera noise of 16 bits, which deflates to about half."""
    return np.random.default_rng(1).integers(1000, 1064, shape, np.uint16)


def tiff(shape: tuple[int, ...], **options: Any) -> Callable[[Path], None]:
    return lambda path: tifffile.imwrite(path, noise(*shape), photometric="minisblack", **options)


def write_nifti(path: Path) -> None:
    nibabel.Nifti1Image(noise(64, 512, 512).astype(np.int16).T, None).to_filename(path)


def read_nifti(path: Path) -> Any:
    return np.asarray(nibabel.load(path, mmap=False).dataobj)


def write_zarr(path: Path) -> None:
    zarr.save_array(str(path), noise(64, 512, 512), chunks=(16, 256, 256))


def write_dicom_series(folder: Path) -> None:
    folder.mkdir()
    image = pydicom.dcmread(Path(pydicom.__file__).parent / "data/test_files/CT_small.dcm")
    for z, page in enumerate(noise(64, 512, 512)):
        image.Rows, image.Columns = page.shape
        image.ImagePositionPatient, image.PixelData = [0, 0, z], page.tobytes()
        image.save_as(folder / f"{z}.dcm")


def read_dicom_series(folder: Path) -> Any:
    """In Hounsfield units, as Gyxel gives them."""
    images = sorted(map(pydicom.dcmread, folder.iterdir()), key=lambda image: float(image.ImagePositionPatient[2]))
    return [image.pixel_array + int(image.RescaleIntercept) for image in images]


CASES: list[tuple[str, Callable[[Path], None], Callable[[Path], Any]]] = [
    ("page.tif", tiff((4096, 4096)), tifffile.imread),
    ("deflated_tiles.tif", tiff((4096, 4096), compression="zlib", tile=(256, 256)), tifffile.imread),
    ("imagej_stack.tif", tiff((32, 2, 512, 512), imagej=True), tifffile.imread),
    ("stack.ome.tif", tiff((32, 2, 512, 512), metadata={"axes": "ZCYX"}), tifffile.imread),
    ("deflated_stack.ome.tif", tiff((32, 2, 512, 512), compression="zlib"), tifffile.imread),
    ("small_pages.ome.tif", tiff((2000, 64, 64), metadata={"axes": "TYX"}), tifffile.imread),
    ("volume.nii", write_nifti, read_nifti),
    ("volume.nii.gz", write_nifti, read_nifti),
    ("volume.zarr", write_zarr, lambda path: zarr.open_array(str(path), "r")[:]),
    ("dicom_series", write_dicom_series, read_dicom_series),
]


def milliseconds(read: Callable[[Path], Any], path: Path) -> tuple[float, float]:
    wall, processor = time.perf_counter(), time.process_time()
    read(path)
    return 1000 * (time.perf_counter() - wall), 1000 * (time.process_time() - processor)


if __name__ == "__main__":
    for name, write, reader in CASES:
        file = Path(sys.argv[1]) / name
        write(file)
        print(name, *map(statistics.median, zip(*(milliseconds(reader, file) for _ in range(7)))))
