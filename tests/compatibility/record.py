"""Records a release: python3 record.py GYXEL_CLI FOLDER

FOLDER gets the inputs, the stock macros, the example plugins as the release builds them, an interrupted batch, and the
results of every operator. Inputs, plugins and a batch that are there already are kept.
"""

import json
import shutil
import signal
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from calls import clean_environment, run_calls, write_results
from cases import calls_of
from inputs import make_inputs

BATCH_MACRO = """gyxel 1
input image
param smallest = 5
flat = subtract_background(image, radius=20)
mask = threshold(flat)
clean = area_threshold(mask, min_object=smallest)
labels = split(clean)
sizes = measure(labels, image)
map = distance(clean)
lines = skeleton(map)
graph = skeleton_graph(lines)
output labels, sizes, graph
"""
BATCH = ["run", "sizes.gxm", "pictures", "smallest=8", "--jobs", "1", "-o"]


def make_batch(program, folder, inputs, environment):
    """A run that was killed after some of its files, and beside it the table of a run that went to its end."""
    (folder / "pictures").mkdir(parents=True)
    (folder / "sizes.gxm").write_text(BATCH_MACRO)
    for number, scene in enumerate(["bytes", "words", "floats", "fibres", "foam", "gecko"], 1):
        shutil.copy(inputs / f"{scene}.image.tif", folder / "pictures" / f"well_{number}.tif")
    subprocess.run([program, *BATCH, "whole"], cwd=folder, env=environment, check=True, stdout=subprocess.DEVNULL)
    (folder / "whole/sizes.csv").rename(folder / "whole_sizes.csv")
    shutil.rmtree(folder / "whole")
    for _ in range(100):
        with subprocess.Popen([program, *BATCH, "results"], cwd=folder, env=environment, stdout=subprocess.PIPE) as run:
            finished = [run.stdout.readline() for _ in range(3)]
            run.send_signal(signal.SIGKILL)
        if all(finished) and len(list(folder.glob("results/labels/*"))) == 3:
            return
        shutil.rmtree(folder / "results")
    sys.exit("The batch could not be stopped half way.")


def forget_folders(plugins, folders):
    """Takes out what names the folders of this machine: a note, and the source paths in Fortran's messages."""
    for note in list(plugins.glob("*/.project")):
        note.unlink()
    for library in plugins.glob("*/*.so"):
        for name in map(bytes, folders):
            library.write_bytes(library.read_bytes().replace(name, b".".ljust(len(name), b"/")))


def gaps(operator, calls):
    """What no recorded call of the operator shows."""
    if not calls:
        return ["any result"]
    return [f"{parameter['name']}={choice}" for parameter in operator["parameters"]
            for choice in parameter.get("choices", []) if parameter["type"] == "choice"
            and all(call["arguments"].get(parameter["name"], parameter["default"]) != choice for call in calls)]


def record_operator(program, folder, operator):
    calls = calls_of(operator, sorted(file.name for file in (folder / "inputs").iterdir()))
    answers = run_calls(program, folder / "inputs", calls, {"GYXEL_PLUGIN_PATH": folder / "plugins"})
    # A later release may accept what this one refuses, so refusals are not recorded.
    return [{**call, "results": answer} for call, answer in zip(calls, answers) if not isinstance(answer, str)]


def main(program, folder, scratch):
    environment = clean_environment(scratch, GYXEL_PLUGIN_PATH=folder / "plugins")

    def gyxel(*words):
        return subprocess.run([program, *words], env=environment, check=True, stdout=subprocess.PIPE).stdout

    shared = program.parents[1] / "share/gyxel"
    shutil.copytree(shared / "macros", folder / "macros", dirs_exist_ok=True)
    if not (folder / "inputs").exists():
        make_inputs(gyxel, folder / "inputs", scratch)
    if not (folder / "plugins").exists():
        for example in sorted((shared / "examples").iterdir()):
            if not (example / "plugin.pas").exists():  # Pascal links 250 kB of its own library into each plugin.
                gyxel("plugin", "build", shutil.copytree(example, scratch / example.name))
        subprocess.run(["strip", "--strip-unneeded", *folder.glob("plugins/*/*.so")], check=True)
        forget_folders(folder / "plugins", [scratch, shared])
    if not (folder / "batch").exists():
        make_batch(program, folder / "batch", folder / "inputs", environment)

    operators = json.loads(gyxel("list", "--json"))
    with ProcessPoolExecutor() as pool:
        recorded = [pool.submit(record_operator, program, folder, operator) for operator in operators]
    results = [call for calls in recorded for call in calls.result()]
    write_results(folder, results)
    print(f"{len(results)} calls of {len(operators)} operators")
    missing = [f"{operator['id']}: {gap}" for operator, calls in zip(operators, recorded)
               for gap in gaps(operator, calls.result())]
    if missing:
        sys.exit("Add to cases.py a call that shows:\n" + "\n".join(missing))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve(), Path(temporary))
