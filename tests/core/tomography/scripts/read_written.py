"""Reads what Gyxel wrote into the folder given with other readers, and compares it with what the test meant."""

import sys
from pathlib import Path

import numpy as np
import zarr

folder = Path(sys.argv[1])


def expected(frames, slices, channels, height, width, colours):
    pages = np.arange(frames * slices * channels).reshape(frames, slices, channels, 1, 1, 1)
    y, x, colour = np.ogrid[:height, :width, :colours]
    return (x + 3 * y + 17 * pages + 50 * colour) % 251


def read_nrrd(path):
    header, samples = path.read_bytes().split(b"\n\n", 1)
    fields = dict(line.split(": ") for line in header.decode().splitlines()[1:] if ":=" not in line)
    assert header.startswith(b"NRRD0004\n") and (fields["encoding"], fields["endian"]) == ("raw", sys.byteorder)
    return fields, np.frombuffer(samples, fields["type"]).reshape([int(n) for n in fields["sizes"].split()[::-1]])


for name, truth in (("stack", expected(2, 3, 2, 20, 601, 1)), ("colour", expected(1, 1, 1, 530, 9, 3))):
    assert np.array_equal(np.load(folder / f"{name}.npy"), truth.squeeze())
    assert np.array_equal(read_nrrd(folder / f"{name}.nrrd")[1], truth.squeeze())
    store = zarr.open_group(str(folder / f"{name}.ome.zarr"), "r")
    level = truth.transpose(0, 2, 5, 1, 3, 4).reshape(store["0"].shape)
    datasets = store.attrs["multiscales"][0]["datasets"]
    assert len(datasets) == 3
    for dataset in datasets:
        assert np.array_equal(store[dataset["path"]][:], level)
        even = np.pad(level, [(0, 0)] * 3 + [(0, side % 2) for side in level.shape[3:]], "edge")
        level = np.round(sum(even[..., y::2, x::2] for y in (0, 1) for x in (0, 1)) / 4)

fields = read_nrrd(folder / "stack.nrrd")[0]
assert fields["kinds"] == "domain domain list domain time" and fields["spacings"] == "0.5 0.25 nan 2 90"
assert fields["units"] == '"um" "um" "" "um" "s"'
attributes = zarr.open_group(str(folder / "stack.ome.zarr"), "r").attrs
multiscale = attributes["multiscales"][0]
assert [axis.get("unit") for axis in multiscale["axes"]] == ["second", None] + ["micrometer"] * 3
assert multiscale["datasets"][1]["coordinateTransformations"][0] == {"type": "scale", "scale": [90, 1, 2, 0.5, 1]}
assert [(each["label"], each["color"]) for each in attributes["omero"]["channels"]] == [("DAPI", "0000FF"),
                                                                                        ("α \"GFP\"", "00FF00")]
