"""OME-Zarr. Debian's zarr writes version 2; version 3 is put together from its description."""

import gzip
import json
import shutil

import numcodecs
import numpy as np
import zarr
from cases import folder, pattern, reads, refused

SCALE = "0.5 0.25 2 µm 90"


def description(levels=1):
    axes = [{"name": "t", "type": "time", "unit": "minute"}, {"name": "c", "type": "channel"},
            {"name": "z", "type": "space", "unit": "nanometer"}]
    axes += [{"name": name, "type": "space", "unit": "micrometer"} for name in "yx"]
    scales = [[1, 1, 2000 << level, 0.25 * 2**level, 0.5 * 2**level] for level in range(levels)]
    datasets = [{"path": str(level), "coordinateTransformations": [{"type": "scale", "scale": scale}]}
                for level, scale in enumerate(scales)]
    common = [{"type": "scale", "scale": [1.5, 1, 1, 1, 1]}]
    return {"multiscales": [{"axes": axes, "datasets": datasets, "coordinateTransformations": common}],
            "omero": {"channels": [{"label": "DAPI", "color": "0000FF"}, {"label": "GFP", "color": "00FF00"}]}}


def stored(data):
    return data[..., 0].swapaxes(1, 2)


def version_2(name, data, **options):
    group = zarr.open_group(str(folder() / name), "w")
    group.attrs.update(description(2))
    options = {"chunks": (1, 2, 2, 4, 6), "dimension_separator": "/", **options}
    group.array("0", stored(data), **options)
    group.array("1", stored(data)[..., ::2, ::2, ::2], **options)
    return name


def crc32c(data):
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0x82F63B78 if crc & 1 else 0)
    return data + (crc ^ 0xFFFFFFFF).to_bytes(4, "little")


def version_3(name, data, index_location):
    """Shards of 2 × 2 chunks, transposed and big-endian. Chunks that hold only 7 are left out."""
    chunk, shard = np.array([1, 2, 3, 2, 4]), np.array([1, 2, 3, 4, 8])
    order = [0, 3, 4, 1, 2]
    padded = np.full((2, 2, 3, 8, 16), 7, ">i2")
    padded[..., :7, :10] = stored(data)
    root = folder() / name
    for cell in np.ndindex(*padded.shape // shard):
        body, index = b"", []
        for inner in np.ndindex(*shard // chunk):
            samples = padded[tuple(slice(at, at + size) for at, size in zip(cell * shard + inner * chunk, chunk))]
            packed = crc32c(gzip.compress(samples.transpose(order).tobytes())) if (samples != 7).any() else b""
            index += [len(body) + (68 if index_location == "start" else 0), len(packed)] if packed else [2**64 - 1] * 2
            body += packed
        table = crc32c(np.array(index, "<u8").tobytes())
        path = root.joinpath("0", "c", *map(str, cell))
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(table + body if index_location == "start" else body + table)

    def codec(name, **configuration):
        return {"name": name, "configuration": configuration}

    sharding = codec("sharding_indexed", chunk_shape=chunk.tolist(), index_location=index_location,
                     index_codecs=[codec("bytes", endian="little"), codec("crc32c")],
                     codecs=[codec("transpose", order=order), codec("bytes", endian="big"), codec("gzip", level=9),
                             codec("crc32c")])
    (root / "0/zarr.json").write_text(json.dumps({
        "zarr_format": 3, "node_type": "array", "shape": stored(data).shape, "data_type": "int16", "fill_value": 7,
        "chunk_grid": codec("regular", chunk_shape=shard.tolist()), "chunk_key_encoding": codec("default"),
        "codecs": [sharding]}))
    (root / "zarr.json").write_text(json.dumps({
        "zarr_format": 3, "node_type": "group", "attributes": {"ome": {"version": "0.5", **description()}}}))
    return name


def edit(name, file, old, new):
    path = folder() / name / file
    text = json.dumps(json.loads(path.read_text()))
    assert old in text
    path.write_text(text.replace(old, new))
    return name


def write():
    data = pattern("<i2", t=2, z=3, c=2)
    data[..., :4, :6, :] = 7
    for name, options in (("blosc", {}), ("zstd", {"compressor": numcodecs.Zstd(), "order": "F"}),
                          ("zlib", {"compressor": numcodecs.Zlib(), "dimension_separator": ".", "dtype": ">f8"}),
                          ("sparse", {"compressor": None, "fill_value": 7, "write_empty_chunks": False})):
        reads(version_2(f"{name}.zarr", data, **options), data, SCALE, "DAPI|GFP")
    reads(edit(version_2("nan.zarr", data), ".zattrs", '"label": "GFP"', '"label": "GFP", "window": {"max": NaN}'),
          data, SCALE, "DAPI|GFP")
    reads(edit(version_2("capitals.zarr", data), ".zattrs", '"space"', '"Space"'), data, SCALE, "DAPI|GFP")
    reads(version_2("level.zarr", data) + "#level=1", data[:, ::2, :, ::2, ::2], "1 0.5 4 µm 90", "DAPI|GFP")
    reads(version_2("blank.zarr", data * 0, fill_value=0, write_empty_chunks=False), data * 0, SCALE, "DAPI|GFP",
          warning="No chunk")
    for location in ("start", "end"):
        reads(version_3(f"index_at_{location}.zarr", data, location), data, SCALE, "DAPI|GFP")

    plate = zarr.open_group(str(folder() / "plate.zarr"), "w")
    plate.attrs["plate"] = {"wells": [{"path": "A/1"}, {"path": "B/2"}]}
    for offset, well in enumerate(("A/1", "B/2")):
        plate.create_group(well).attrs["well"] = {"images": [{"path": "0"}]}
        version_2(f"plate.zarr/{well}/0", data + offset, chunks=True)
    reads("plate.zarr#2", data + 1, SCALE, "DAPI|GFP")
    zarr.save_array(str(folder() / "plain.zarr"), data[0, :, 0, ..., 0], chunks=(2, 3, 4))
    reads("plain.zarr", data[:1, :, :1])

    refused(version_2("bz2.zarr", data, compressor=numcodecs.BZ2()), "bz2")
    refused(version_2("delta.zarr", data, filters=[numcodecs.Delta("<i2")]), "delta")
    refused(edit(version_2("outside.zarr", data), ".zattrs", '"path": "0"', '"path": "../0"'), "not within")
    refused(edit(version_3("future.zarr", data, "end"), "zarr.json", '"0.5"', '"0.6"'), "0.6")
    refused(edit(version_2("lying.zarr", data), "0/.zarray", "[1, 2, 2, 4, 6]", "[1, 2, 2, 4000, 6000]"), "damaged")
    refused(edit(version_2("huge.zarr", data), "0/.zarray", "3, 7, 10]", "30000, 30000, 30000]"), "memory")
    name = version_2("link.zarr", data)
    shutil.move(folder() / name / "0/1", folder() / "moved")
    (folder() / name / "0/1").symlink_to(folder() / "moved")
    refused(name, "not within")
