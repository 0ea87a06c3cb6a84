"""Records what release 2.0 added to the formats and the interface: python3 record_formats.py BUILD_FOLDER FOLDER

FOLDER gets a small file of each new format, the results of some calls on them, the stock macros, two batches that are
half done, and the lists of operators and other names. Inputs that are there already are kept.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from calls import clean_environment, run_calls, write_results

# Each makes the files that it names, from the outputs of a macro.
RECIPES = {
    ("picture.tif", "cells.gxmodel"): """
        picture, _, labels = synthesize(width=56, height=44, scale=0.4, count=7)
        picture = calibrate(picture, pixel_width=0.5)
        mask = area_threshold(labels, min_object=1)
        blank = new_image(width=56, height=44, kind=grey)
        row = draw(blank, points="0 22, 55 22", value=1)
        inside = minimum(row, mask)
        strokes = add(row, inside)
        model = train_classifier(picture, strokes, trees=3)
        output picture, model""",
    ("axes.tif", "axes.ome.tif", "axes.ome.zarr", "axes.nrrd", "axes.csv"): """
        a = synthesize(width=12, height=10, depth=12, scale=0.25, count=3)
        a = as_pages(a)
        a = multiply(a, value=201)
        a = convert(a, type=uint16)
        a = set_axes(a, channels=2, slices=3, frames=2)
        a = calibrate(a, pixel_width=0.25, pixel_height=0.5, pixel_depth=2, frame_interval=5)
        b = copy(a)
        c = copy(a)
        d = copy(a)
        mask = threshold(a, levels=shared)
        table = measure(mask, a)
        output a, b, c, d, table""",
    ("volume.tif", "volume.ome.tif", "volume.ome.zarr", "volume.distance.tif", "volume.json", "volume.csv"): """
        _, _, labels = synthesize(picture=fibres, width=20, height=18, depth=14, scale=0.4, count=2)
        a = calibrate(labels, pixel_width=3, pixel_depth=3, unit=nm)
        b = copy(a)
        c = copy(a)
        map = distance(a, metric="3d-3-4-5")
        lines = skeleton(map)
        graph = skeleton_graph(lines)
        table = measure(a)
        output a, b, c, map, graph, table""",
    ("box.roi", "regions.zip", "regions.geojson"): """
        box = new_region(points="2 3, 11 8", name="Kern µ")
        all = new_region(box, shape=ellipse, points="20 4, 34 14", name=well)
        all = new_region(all, shape=polygon, points="4 20, 24 20, 4 38", name=corner)
        all = new_region(all, shape=line, points="30 20, 50 30", name=path)
        all = new_region(all, shape=points, points="40 40, 50 38", name=spots, page=1)
        again = copy(all)
        output box, all, again""",
}
IMAGES = [f"{name}.{format}" for name in ("axes", "volume") for format in ("tif", "ome.tif", "ome.zarr")]
# Each is an operator, its inputs, its arguments, and the extension of its first output.
CALLS = [
    *(("copy", [file], {}, ".tif") for file in (*IMAGES, "axes.nrrd", "volume.distance.tif")),
    *(("draw_regions", [file, "picture.tif"], {}, ".tif") for file in ("box.roi", "regions.zip", "regions.geojson")),
    *(("copy", [file], {}, ".csv") for file in ("axes.csv", "volume.csv")),
    ("copy", ["volume.json"], {}, ".json"),
    ("copy", ["axes.ome.zarr#x=2:9,z=1:3"], {}, ".tif"),
    ("medial_axis", ["volume.distance.tif"], {}, ".tif"),
    ("measure", ["volume.ome.zarr"], {}, ".csv"),
    ("project", ["axes.ome.tif"], {}, ".tif"),
    ("classify", ["picture.tif", "cells.gxmodel"], {}, ".tif"),
    ("add_column", ["volume.csv"], {"name": "ratio", "formula": "sqrt(volume) / pixels"}, ".csv"),
]
BATCH_MACRO = """gyxel 1
input image
input region?
param smallest = 5
mask = threshold(image, region, method=manual, level=100)
clean = area_threshold(mask, min_object=smallest)
labels = label(clean)
sizes = measure(labels, image)
output labels, sizes
"""
# Kept tiles serve only pictures with the same time, which git does not keep.
BATCHES = {"time_of_pictures": 1_700_000_000,
           "commands": {"files": ["run", "sizes.gxm", "pictures", "smallest=8"],
                        "tiles": ["run", "sizes.gxm", "pictures/well_1.tif", "--tiles", "32", "--overlap", "40"]}}


def signature_of(operator):
    kept = ("name", "type", "default", "choices", "minimum", "maximum")
    parameters = [{key: each[key] for key in kept if key in each} for each in operator["parameters"]]
    return {**{key: operator[key] for key in ("id", "inputs", "outputs")}, "parameters": parameters}


def make_batches(gyxel, folder):
    """The first of two shards of each batch, and beside it the table of a run that went to its end."""
    shutil.rmtree(folder, ignore_errors=True)
    for seed in (1, 2):
        picture = folder / f"pictures/well_{seed}.tif"
        gyxel("apply", "synthesize", *f"width=64 height=48 scale=0.4 count=8 seed={seed}".split(), "-o", picture)
        os.utime(picture, (BATCHES["time_of_pictures"],) * 2)
    (folder / "sizes.gxm").write_text(BATCH_MACRO)
    (folder / "batches.json").write_text(json.dumps(BATCHES) + "\n")
    for name, command in BATCHES["commands"].items():
        gyxel(*command, "-o", "whole", cwd=folder)
        (folder / "whole/sizes.csv").rename(folder / f"{name}_sizes.csv")
        shutil.rmtree(folder / "whole")
        gyxel(*command, "-o", name, "--shard", "1/2", cwd=folder)


def main(build, folder, scratch):
    program, environment = build / "bin/gyxel-cli", clean_environment(scratch)

    def gyxel(*words, cwd=None):
        return subprocess.check_output([program, *words], env=environment, cwd=cwd)

    for files, lines in RECIPES.items():
        if not (folder / "inputs" / files[0]).exists():
            (scratch / "make.gxm").write_text(f"gyxel 1{lines}\n", "utf-8")
            gyxel("apply", scratch / "make.gxm", *(f"--output={folder / 'inputs' / file}" for file in files))
    shutil.copytree(build / "share/gyxel/macros", folder / "macros", dirs_exist_ok=True)
    make_batches(gyxel, folder / "batch")

    operators = {operator["id"]: signature_of(operator) for operator in json.loads(gyxel("list", "--json"))}
    lines = [json.dumps(operator, ensure_ascii=False) + "\n" for operator in operators.values()]
    (folder / "operators.jsonl").write_text("".join(lines), "utf-8")
    listing = [sys.executable, "-B", Path(__file__).with_name("interface.py"), build]
    (folder / "interface.txt").write_bytes(subprocess.check_output(listing, env=environment))

    calls = [{"id": id, "inputs": files, "arguments": arguments, "outputs": {operators[id]["outputs"][0]["name"]: end}}
             for id, files, arguments, end in CALLS]
    answers = run_calls(program, folder / "inputs", calls, {})
    if refusals := [answer for answer in answers if isinstance(answer, str)]:
        sys.exit("\n".join(refusals))
    write_results(folder, [{**call, "results": answer} for call, answer in zip(calls, answers)])


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve(), Path(temporary))
