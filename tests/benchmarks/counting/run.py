"""Counts the objects of raw pictures with Gyxel's command line and with its peers, and prints their F1 as a table."""

import argparse
import subprocess
import tempfile
from pathlib import Path

import tifffile

import peers
from pictures import KINDS, Picture, pooled_f1, tuning_and_test


def score_of_macro(program: str, macro: str, pictures: list[Picture], *more: Path) -> float:
    with tempfile.TemporaryDirectory() as folder:
        plate, results = Path(folder, "plate"), Path(folder, "results")
        plate.mkdir()
        for picture in pictures:
            (plate / picture.path.name).write_bytes(picture.path.read_bytes())
        subprocess.run([program, "run", macro, plate, *more, "-o", results], check=True, capture_output=True)
        return pooled_f1((tifffile.imread(results / "labels" / f"{one.path.stem}.tif") for one in pictures), pictures)


def score_when_taught(program: str, tuning: list[Picture], test: list[Picture]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        models: list[Path] = []
        for index, picture in enumerate(tuning):
            model = Path(folder, f"{index}.gxmodel")
            subprocess.run([program, "apply", "train_classifier", picture.path, picture.strokes, *models[-1:],
                            "-o", model], check=True, capture_output=True)
            models.append(model)
        return score_of_macro(program, "count_objects", test, models[-1])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the path of gyxel-cli")
    parser.add_argument("data", type=Path, help="the folder of public images")
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=KINDS)
    parser.add_argument("--no-peers", action="store_true", help="leave out the peers")
    options = parser.parse_args()

    print("| Kind | Pictures | `count_nuclei` | `count_cells` | Taught | scikit-image | ImageJ | scikit-learn |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for kind in options.kinds:
        tuning, test = tuning_and_test(options.data, kind)
        has_strokes = tuning[0].strokes.exists()
        scores = [score_of_macro(options.program, "count_nuclei", test),
                  score_of_macro(options.program, "count_cells", test),
                  score_when_taught(options.program, tuning, test) if has_strokes else None]
        if not options.no_peers:
            scores += [peers.scikit_image(tuning, test), peers.imagej(tuning, test),
                       peers.scikit_learn(tuning, test) if has_strokes else None]
        cells = ["" if score is None else f"{score:.3f}" for score in scores]
        print(f"| `{kind}` | {len(test)} | " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
