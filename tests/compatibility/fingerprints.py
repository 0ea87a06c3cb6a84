"""A few numbers and words that stand for the content of a file, whatever its compression, layout or spelling."""

import csv
import hashlib
import json
import re

import numpy
import tifffile

# The last bits of a fraction depend on the processor and on the order of a sum, so fractions are compared as a
# weighted sum.
PIXEL_TOLERANCE = 2e-6
CELL_TOLERANCE = 1e-9


def digest(data):
    return hashlib.sha256(data if isinstance(data, bytes) else json.dumps(data).encode()).hexdigest()[:10]


def weighted_sum(values):
    """Each place has a weight of its own, between 0.5 and 1.5, so a value that moves changes the sum too."""
    places = numpy.arange(1, values.size + 1, dtype=numpy.int64)
    return float(values @ (0.5 + (places * places * 7919 + places * 104729) % 65521 / 65521))


def of_fractions(values, tolerance):
    """[where the values that are not finite lie, the weighted sum of the others, how far that may be off]"""
    finite = numpy.isfinite(values)
    others = "" if finite.all() else digest([[int(i), str(values[i])] for i in numpy.flatnonzero(~finite)])
    return [others, float(f"{weighted_sum(numpy.where(finite, values, 0)):.14g}"), float(f"{tolerance:.2g}")]


def of_cells(cells):
    try:
        values = numpy.array([float(cell) if cell != "" else numpy.nan for cell in cells])
    except ValueError:
        return digest(cells)
    # The inverse sinh keeps one huge value from hiding a change in the small ones.
    return of_fractions(numpy.arcsinh(values), CELL_TOLERANCE * (1 + len(cells)) ** 0.5)


def of_image(path):
    with tifffile.TiffFile(path) as file:
        lines = re.sub(r"\\u(\w{4})", lambda match: chr(int(match[1], 16)), file.pages[0].description)
        pixels = numpy.stack([page.asarray(maxworkers=1) for page in file.pages])
    said = dict(re.findall(r"^gyxel_(\w+)=(.*)", lines, re.MULTILINE))
    axes = re.findall(r"^(?:slices|frames|gyxel_(?:volume|dimensions|pixel_depth|frame_interval))=.*", lines, re.M)
    if said["kind"] == "colour" and pixels.ndim == 3:
        pixels = pixels.reshape(-1, 3, *pixels.shape[1:]).transpose(0, 2, 3, 1)
    fields = {
        "kind": " ".join(said[key] for key in ("kind", "metric", "border", "support") if key in said),
        "type": pixels.dtype.name,
        "size": f"{pixels.shape[2]}x{pixels.shape[1]}x{pixels.shape[0]}",
        "scale": f"{float(said.get('pixel_width', 1))} {float(said.get('pixel_height', 1))} "
                 + said.get("pixel_measure", "px"),
        "channels": ",".join(name for key, name in said.items() if re.fullmatch(r"channel_\d+", key)),
        "axes": " ".join(sorted(axes)),
        "palette": digest(said["palette"]) if "palette" in said else "",
    }
    if pixels.dtype.kind != "f":
        return {**fields, "pixels": digest(pixels.astype("<i4").tobytes())}
    values = pixels.astype(float).ravel()
    norm = numpy.linalg.norm(values[numpy.isfinite(values)])
    return {**fields, "pixels": of_fractions(values, PIXEL_TOLERANCE * norm)}


def of_table(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        names, *rows = list(csv.reader(file)) or [[]]
    rows = [row or [""] for row in rows]
    return {"(rows)": len(rows), **{name: of_cells([row[i] for row in rows]) for i, name in enumerate(names)}}


def of_graph(path):
    graph = json.loads(path.read_text("utf-8"))
    vertices, branches = graph.pop("vertices"), graph.pop("branches")
    fields = {key: json.dumps(value, ensure_ascii=False) for key, value in graph.items()
              if not isinstance(value, dict) and key != "version"}
    fields |= {f"{key}.{name}": json.dumps(part, ensure_ascii=False) for key, value in graph.items()
               if isinstance(value, dict) for name, part in value.items()}
    fields |= {key: of_cells([vertex.get(key, 0) for vertex in vertices])
               for key in ("x", "y", "z", "radius", "deviation")}
    fields["branches"] = digest([[each["vertices"], each.get("roles", []), each.get("page", 1)] for each in branches])
    return fields


def fingerprint(path):
    return {".tif": of_image, ".csv": of_table, ".json": of_graph}[path.suffix](path)


def agree(released, today):
    if isinstance(released, list) and isinstance(today, list):
        return released[0] == today[0] and abs(released[1] - today[1]) <= released[2]
    return released == today


def differing_fields(released, today):
    """Today's file may have further columns or fields, but those of the release keep their order."""
    fields = [field for field in released if not agree(released[field], today.get(field))]
    if "(rows)" in released and [name for name in today if name in released] != [n for n in released if n in today]:
        fields.append("(order of columns)")
    return fields
