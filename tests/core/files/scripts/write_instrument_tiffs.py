"""Writes TIFFs as instruments and other programs save them, byte by byte: write_instrument_tiffs.py FOLDER

Each case gets a folder of its own. Unless a case says otherwise, a page is 8×6 pixels of one value.
"""

import io
import json
import struct
import sys
import zlib
from pathlib import Path
from typing import Optional, Union

import numpy as np
from PIL import Image  # type: ignore

Value = Union[int, float, str, bytes, list[int]]
Page = tuple[dict[int, Value], list[bytes]]


def field(value: Value) -> tuple[int, int, bytes]:
    """The type, the count and the bytes of a tag. Lists hold 16-bit numbers."""
    if isinstance(value, str):
        return 2, len(value.encode()) + 1, value.encode() + b"\0"
    if isinstance(value, bytes):
        return 1, len(value), value
    if isinstance(value, list):
        return 3, len(value), struct.pack(f"<{len(value)}H", *value)
    return (12, 1, struct.pack("<d", value)) if isinstance(value, float) else (4, 1, struct.pack("<I", value))


def page(value: int, tags: Optional[dict[int, Value]] = None, width: int = 8, height: int = 6, bits: int = 16) -> Page:
    pixels = np.full((height, width), value, f"<u{bits // 8}").tobytes()
    return {256: width, 257: height, 258: [bits], 259: [1], 262: [1], 277: [1], **(tags or {})}, [pixels]


def tiff(pages: list[Page], header: bytes = b"") -> tuple[bytearray, list[int], list[int]]:
    """The file, and the offsets of each page's tags and pixels. `header` follows the first 8 bytes."""
    file = bytearray(b"II*\0\0\0\0\0" + header)
    link, directories, pixels = 4, [], []
    for tags, blocks in pages:
        pixels.append(len(file))
        offsets = []
        for block in blocks:
            offsets.append(len(file) if block else 0)
            file += block
        places, lengths = (324, 325) if 322 in tags else (273, 279)
        entries = b""
        complete: dict[int, Value] = {places: offsets, lengths: [len(block) for block in blocks], **tags}
        for tag, value in sorted(complete.items()):
            kind, count, data = field(value)
            entries += struct.pack("<HHI4s", tag, kind, count, data if len(data) <= 4 else struct.pack("<I", len(file)))
            file += data if len(data) > 4 else b""
        struct.pack_into("<I", file, link, len(file))
        directories.append(len(file))
        file += struct.pack("<H", len(complete)) + entries + bytes(4)
        link = len(file) - 4
    return file, directories, pixels


def save(name: str, content: Union[list[Page], bytes, str]) -> None:
    path = Path(sys.argv[1]) / name
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(tiff(content)[0] if isinstance(content, list) else
                     content.encode() if isinstance(content, str) else content)


def stack(description: str, values: list[int]) -> list[Page]:
    return [page(values[0], {270: description})] + [page(value) for value in values[1:]]


def ome(body: str) -> str:
    return f'<?xml version="1.0"?><OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06">{body}</OME>'


def ome_image(body: str, channels: int = 1, slices: int = 1, frames: int = 1, size: float = 0.5, name: str = "") -> str:
    return (f'<Image Name="{name}"><Pixels DimensionOrder="XYZCT" SizeX="8" SizeY="6" SizeC="{channels}" '
            f'SizeZ="{slices}" SizeT="{frames}" PhysicalSizeX="{size}" PhysicalSizeY="{size}">{body}</Pixels></Image>')


def save_ome() -> None:
    blue = [0] * 512 + [257 * level for level in range(256)]
    save("palette/a.tif", [page(90, {270: ome(ome_image('<Channel Color="65535"/>')), 262: [3], 320: blue}, bits=8)])
    channels = '<Channel Name="DAPI"/><Channel Name="GFP"/>' + "".join(
        f'<TiffData FirstC="{c}" IFD="0" PlaneCount="2"><UUID FileName="{name}.tif">urn:{name}</UUID></TiffData>'
        for c, name in enumerate("ba"))
    split = ome(ome_image(channels, channels=2, slices=2))
    binary = ome('<BinaryOnly MetadataFile="set.companion.ome"/>')
    for case, description in [("split", split), ("companion", binary)]:
        save(f"{case}/a.tif", stack(description, [200, 201]))
        save(f"{case}/b.tif", stack(description, [100, 101]))
    save("companion/set.companion.ome", split)
    save("no companion/a.tif", stack(binary, [200, 201]))
    save("half a set/a.tif", stack(split, [200, 201]))
    save("outside/a.tif", stack(split.replace("b.tif", "../split/b.tif"), [200, 201]))
    save("broken xml/a.tif", stack(split.replace("</Pixels>", "</Pixel>"), [200, 201]))
    positions = "".join(ome_image(f'<TiffData IFD="{first}"/><TiffData FirstT="1" IFD="{first + 2}"/>', frames=2,
                                  size=size, name=name) for first, size, name in [(0, 0.5, "left"), (1, 2, "right")])
    save("positions/a.tif", stack(ome(positions), [10, 20, 11, 21]))
    three = '<TiffData IFD="0" PlaneCount="3"/>'
    save("interrupted/a.tif", stack(ome(ome_image(three, slices=2, frames=3)), [1, 2, 3]))
    save("too deep/a.tif", stack(ome(ome_image(three, slices=100000)), [1, 2, 3]))


def save_micro_manager() -> None:
    summary = json.dumps({"ChNames": ["Cy5"], "PixelSize_um": 0.25}).encode()
    settings = struct.pack("<II", 2355492, len(summary)) + summary
    file, directories, _ = tiff([page(value) for value in (10, 20, 11, 21)], struct.pack("<I20x", 54773648) + settings)
    struct.pack_into("<I", file, 12, len(file))
    file += struct.pack("<II", 3453623, 4) + b"".join(
        struct.pack("<5I", 0, 0, i // 2, i % 2, offset) for i, offset in enumerate(directories))
    save("micro-manager/a.tif", bytes(file))

    planes = [("FITC", 1, 201), ("DAPI", 1, 101), ("FITC", 0, 200), ("DAPI", 0, 100)]
    file, _, pixels = tiff([page(value) for _, _, value in planes], struct.pack("<III", 483729, 3, 0) + settings)
    index = b""
    for (channel, z, _), offset in zip(planes, pixels):
        for text in (json.dumps({"channel": channel, "z": z}).encode(), b"a.tif"):
            index += struct.pack("<I", len(text)) + text
        index += struct.pack("<8I", offset, 8, 6, 1, 0, 0, 0, 0)
    save("ndtiff/a.tif", bytes(file))
    save("ndtiff/NDTiff.index", index)


def save_imagej() -> None:
    save("order/a.tif", stack("ImageJ=1.54f\nimages=4\nchannels=2\nslices=2\norder=zct\n", [100, 101, 200, 201]))
    save("function/a.tif", stack("ImageJ=1.54f\ncf=0\nc0=-32768.0\nc1=1.0\nvunit=HU\n", [33168]))
    save("units/a.tif", [page(1, {270: "ImageJ=1.54f\nunit=um\nyunit=nm\n", 282: 2.0, 283: 0.004})])


def lzw(pixels: bytes) -> bytes:
    file = io.BytesIO()
    Image.frombytes("L", (len(pixels), 1), pixels).save(file, "TIFF", compression="tiff_lzw")
    tags = Image.open(file).tag_v2
    return file.getvalue()[tags[273][0]:][:tags[279][0]]


def save_lsm() -> None:
    """Two channels and two slices of 64×48 pixels, each slice followed by a preview."""
    info = struct.pack("<Ii5i12x3d", 0x400494C, 512, 64, 48, 2, 2, 1, 2e-7, 2e-7, 1.5e-6).ljust(512, b"\0")
    pages = []
    for z in range(2):
        tags, _ = page(0, {258: [8, 8], 259: [5], 277: [2], 284: [2], 279: [64 * 48] * 2, 34412: info}, 64, 48)
        pages += [(tags, [lzw(bytes([value + z]) * (64 * 48)) for value in (100, 200)]), page(7, {254: 1}, bits=8)]
    save("lsm/a.tif", pages)


def save_electron_microscopes() -> None:
    """Pages of 40×36 pixels, each 2.5 µm wide. Where a data bar is stated, it has 6 rows."""
    def micrograph(tags: dict[int, Value]) -> Page:
        return page(9, tags, 40, 36)

    save("fei/a.tif", [micrograph({34682: "[Scan]\r\nPixelWidth=2.5e-06\r\nPixelHeight=2.5e-06\r\n"
                                          "[Image]\r\nResolutionX=40\r\nResolutionY=30\r\n"})])
    save("zeiss/a.tif", [micrograph({34118: b"0\r\n0\r\n0\r\n9.765625e-008\r\n1\r\nAP_PIXEL_SIZE\r\n"
                                            b"Pixel Size = 97.66 nm\r\n"})])
    lines = "PixelSizeX=2.5e-06\r\nPixelSizeY=2.5e-06\r\nImageStripSize=6\r\n"
    save("tescan/a.tif", [micrograph({50431: b"\1\0\2" + lines.encode()})])
    save("gatan/a.tif", [micrograph({65003: "µm", 65004: "µm", 65009: 2.5, 65010: 2.5})])
    save("tvips/a.tif", [micrograph({37706: struct.pack("<I240x2724x2f3332xI", 2, 2500, 2500, 0xAAAAAAAA)})])
    report = ("<TemReporter><Eos><EosMode>eosTEM</EosMode></Eos><ImageFormingSystem><ModeString>MAG</ModeString>"
              "<SelectorValue>40</SelectorValue></ImageFormingSystem></TemReporter>")
    save("jeol/a.tif", [micrograph({270: report, 282: 100.0, 283: 100.0, 296: [3]})])
    olympus = struct.pack("<4s54xHHHI", b"SIS0", 1, 1, 1, 8)
    save("olympus/a.tif", bytes(tiff([page(3, {}, 40, 36, 8), micrograph({33560: olympus})],
                                     struct.pack("<10xh2d", -6, 2.5, 2.5))[0]))
    for case, name, text in [
        ("jeol side", "a.txt", "$CM_FORMAT x\r\n$CM_FULL_SIZE 80 60\r\n$$SM_MICRON_BAR 8\r\n"
                               "$$SM_MICRON_MARKER 10um\r\n"),
        ("hitachi side", "a.txt", "[SemImageFile]\r\nDataSize=40x30\r\nPixelSize=2500\r\n"),
        ("tescan side", "a-tif.hdr", "[MAIN]\r\n" + lines),
        ("foreign side", "a.txt", "[SemImageFile]\r\nDataSize=1280x200\r\nPixelSize=2500\r\n"),
    ]:
        save(f"{case}/a.tif", [micrograph({})])
        save(f"{case}/{name}", text)


if __name__ == "__main__":
    save_ome()
    save_micro_manager()
    save_imagej()
    save_lsm()
    save_electron_microscopes()
    for case, copies in [("filled strip", 3), ("endless strip", 10000)]:
        save(f"{case}/a.tif", [(page(0, {259: [8]})[0], [zlib.compress(page(5)[1][0] * copies)])])
    save("sparse/a.tif", [(page(0, {322: 16, 323: 16}, 32, 16, 8)[0], [b"", bytes([5]) * 256])])
    for case, tile_width in [("aperio", 16), ("aperio with huge tiles", 1 << 30)]:
        slide: dict[int, Value] = {258: [8] * 3, 259: [8], 262: [2], 270: "Aperio Image|MPP = 0.25", 277: [3], 284: [1],
                                   322: tile_width, 323: 16}
        save(f"{case}/a.tif", [(page(0, slide, 32, 16)[0], [zlib.compress(bytes([value]) * 768) for value in (4, 9)])])
