"""Writes small images with tifffile, Pillow and ImageMagick: write_samples.py FOLDER

mask/ and grey/ each hold one picture saved in many ways; tags/ holds calibrations, channels and odd pages.
"""

import struct
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import tifffile  # type: ignore
from PIL import Image  # type: ignore

ROWS, COLUMNS = np.mgrid[0:37, 0:53]
GREY = ((3 * COLUMNS + 5 * ROWS) % 251).astype(np.uint8)
MASK = np.where((COLUMNS - 20) ** 2 + (ROWS - 15) ** 2 <= 120, 255, 0).astype(np.uint8)


def save_in_many_ways(picture: Any, folder: Path) -> None:
    folder.mkdir()
    plain = Image.fromarray(picture)
    for name in ["plain.png", "plain.bmp", "plain.gif", "plain.pgm", "plain.tif"]:
        plain.save(folder / name)
    for mode, extensions in {"RGB": "png bmp ppm tif", "RGBA": "png tif", "LA": "png tif"}.items():
        for extension in extensions.split():
            plain.convert(mode).save(folder / f"{mode}.{extension}")
    shuffled = Image.frombytes("P", plain.size, (255 - picture).tobytes())
    shuffled.putpalette([255 - index for index in range(256) for _ in range(3)])
    for extension in ["png", "bmp", "tif"]:
        shuffled.save(folder / f"palette.{extension}")
    plain.save(folder / "really a png.jpg", format="PNG")
    plain.save(folder / "côté 细胞.TIF")
    plain.save(folder / "no extension", format="TIFF", compression="tiff_lzw")
    plain.save(folder / "packbits.tif", compression="packbits")
    tifffile.imwrite(folder / "white.tif", 255 - picture, photometric="miniswhite")
    tifffile.imwrite(folder / "tiles.tif", picture, tile=(16, 32), compression="zlib")
    tifffile.imwrite(folder / "big.tif", picture, bigtiff=True, byteorder=">", rowsperstrip=5)
    tifffile.imwrite(folder / "planes.tif", np.stack([picture] * 3), photometric="rgb", planarconfig="separate")
    tifffile.imwrite(folder / "turned.tif", np.rot90(picture), extratags=[(274, "H", 1, 6, True)])
    for command in ["plain.png -compress none text.pgm", "plain.png -interlace PNG interlaced.png",
                    "plain.gif -compress RLE BMP3:runs.bmp"]:
        subprocess.run(["convert", *command.split()], cwd=folder, check=True)


def save_one_bit(folder: Path) -> None:
    bits = Image.fromarray(MASK).convert("1")
    for extension in ["png", "bmp", "pbm", "tif"]:
        bits.save(folder / f"one bit.{extension}")
    bits.save(folder / "fax.tif", compression="group4")
    black = np.zeros_like(MASK)
    Image.fromarray(np.dstack([black, black, black, MASK])).save(folder / "ink on nothing.png")


def ome(attributes: str, channels: str = "") -> bytes:
    return (f'<?xml version="1.0" encoding="UTF-8"?><OME><Image><Pixels {attributes}>{channels}</Pixels></Image></OME>'
            ).encode()


def save_tagged(folder: Path) -> None:
    def save(name: str, pixels: Any = GREY, **options: Any) -> None:
        tifffile.imwrite(folder / f"{name}.tif", pixels, metadata=None, **options)

    folder.mkdir()
    for number, unit in enumerate([b"micron", b"microns", b"um", b"\\u00B5m", b"\xb5m", "µm".encode(), "μm".encode()]):
        save(f"half imagej {number}", description=b"ImageJ=1.54g\nunit=" + unit + b"\n", resolution=(2, 2))
    save("half ome", description=ome('PhysicalSizeX="0.5" PhysicalSizeY="0.5"'))
    save("half ome units", description=ome(
        "PhysicalSizeX='0.5' PhysicalSizeXUnit='&#181;m' PhysicalSizeY='500' PhysicalSizeYUnit='nm'"))
    save("half ome latin", description=ome('PhysicalSizeX="0.5" PhysicalSizeXUnit="?m"').replace(b"?m", b"\xb5m"))
    smart_sem = b"0\r\nAP_PIXEL_SIZE\r\nPixel Size = 1 \xb5m\r\nAP_IMAGE_PIXEL_SIZE\r\nImage Pixel Size = 0.5 \xb5m\r\n"
    save("half zeiss", extratags=[(34118, "B", len(smart_sem), smart_sem, True)])
    save("fei", resolution=(33, 33),
         extratags=[(34682, "s", 0, "[Scan]\r\nPixelWidth=3.1e-008\r\nPixelHeight=6.2e-008\r\n", True)])
    lsm = bytes(40) + struct.pack("<3d", 2e-6, 3e-6, 1e-6)
    save("lsm", byteorder="<", extratags=[(34412, "B", len(lsm), lsm, True)])
    save("print", resolution=(200, 200), resolutionunit="inch")
    save("inverted", MASK, photometric="miniswhite", description="ImageJ=1.54g\n")

    pages = np.arange(6, dtype=np.uint16)[:, None, None] + np.zeros((4, 5), np.uint16)
    save("ome channels", pages, photometric="minisblack", description=ome(
        'DimensionOrder="XYZCT" SizeZ="3" SizeC="2" SizeT="1"', '<Channel Name="DAPI"/><Channel Name="GFP"/>'))
    tifffile.imwrite(folder / "imagej channels.tif", pages.reshape(3, 2, 4, 5), imagej=True)
    tifffile.imwrite(folder / "one directory.tif", pages * 257 + 1, imagej=True, truncate=True, byteorder=">",
                     metadata={"axes": "ZYX"})
    save("unequal")
    save("unequal", GREY[:10], append=True)
    save("signed", np.array([[-32768, -1, 32767]], np.int16))
    save("wide", np.array([[0, 2**31 - 1]], np.uint64))
    save("wider", np.array([[1, 2**32 - 1]], np.uint32))
    save("vast", np.array([[1e300, 1]]))
    Image.fromarray(np.dstack([GREY, MASK])).save(folder / "cut out.png")
    Image.fromarray(GREY).save(folder / "photo.jpg")
    Image.fromarray(GREY).save(folder / "progressive.jpg", progressive=True)
    Image.fromarray(GREY).convert("CMYK").save(folder / "ink.jpg", quality=100)


def main() -> None:
    folder = Path(sys.argv[1])
    save_in_many_ways(GREY, folder / "grey")
    save_in_many_ways(MASK, folder / "mask")
    save_one_bit(folder / "mask")
    save_tagged(folder / "tags")


if __name__ == "__main__":
    main()
