"""Prints what tifffile takes from the OME description of each file: describe_ome.py FILE..."""

import sys
from xml.etree import ElementTree

import tifffile  # type: ignore

for argument in sys.argv[1:]:
    with tifffile.TiffFile(argument) as tiff:
        series = tiff.series[0]
        pixels = ElementTree.fromstring(tiff.ome_metadata).findall(".//{*}Pixels")[0]
        array = series.asarray()
        facts = [series.kind.lower(), series.axes, "x".join(map(str, array.shape)), array.dtype]
        facts += [pixels.get(key, "-") for key in ("PhysicalSizeX", "PhysicalSizeXUnit", "PhysicalSizeZ")]
        facts += [f"{channel.get('Name')}:{channel.get('Color')}" for channel in pixels.findall("{*}Channel[@Name]")]
        facts += [f"{sample:g}" for sample in array.reshape(len(tiff.pages), -1)[:, 0]]
        sys.stdout.buffer.write(" ".join(map(str, facts)).encode() + b"\n")
