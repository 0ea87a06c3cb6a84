"""The files in tests/compatibility are frozen. When a test here fails, mend the product and leave the file."""

import csv
import json
import os
import shutil
import sys
import tomllib
import unittest
from pathlib import Path

from sandbox import BUILD, SOURCE, Sandbox

FROZEN = SOURCE / "tests/compatibility"
RELEASES = [FROZEN / "release_1", FROZEN / "release_2"]


def lines_of(file):
    return file.read_text("utf-8").splitlines()


def rows_of(file):
    with open(file, encoding="utf-8-sig", newline="") as table:
        return list(csv.DictReader(table))


class Compatibility(Sandbox):
    def assertKeepsRows(self, file, expected):
        """The file may have further columns."""
        self.assertGreater(len(expected), 3)
        for row, old in zip(rows_of(file), expected, strict=True):
            for column, cell in old.items():
                if row[column] != cell:
                    self.assertAlmostEqual(float(row[column]), float(cell), 9, f"{old['file']}: {column}")

    def test_every_released_operator_is_called_as_before(self):
        today = {operator["id"]: operator for operator in json.loads(self.call("gyxel-cli", "list", "--json"))}
        for line in (line for release in RELEASES for line in lines_of(release / "operators.jsonl")):
            released = json.loads(line)
            with self.subTest(released["id"]):
                now = today[released["id"]]
                for side in ("inputs", "outputs"):
                    self.assertEqual(now[side][:len(released[side])], released[side])
                self.assertTrue(all(port["optional"] for port in now["inputs"][len(released["inputs"]):]))
                parameters = {parameter["name"]: parameter for parameter in now["parameters"]}
                for old in released["parameters"]:
                    new = parameters[old["name"]]
                    self.assertEqual((new["type"], new["default"]), (old["type"], old["default"]))
                    self.assertLessEqual(set(old.get("choices", [])), set(new.get("choices", [])))
                    self.assertLessEqual(new.get("minimum", -1e308), old.get("minimum", -1e308))
                    self.assertGreaterEqual(new.get("maximum", 1e308), old.get("maximum", 1e308))

    def test_released_flags_python_names_and_declarations_of_the_plugin_kit_are_kept(self):
        today = set(self.call(sys.executable, "-B", FROZEN / "interface.py", BUILD).splitlines())
        absent = [part for part, file in {"gyxel": "bin/gyxel", "module": "python/gyxel"}.items()
                  if not (BUILD / file).exists()]
        released = {line for line in lines_of(FROZEN / "release_2/interface.txt") if line.split(":")[0] not in absent}
        self.assertGreater(len(released), 300)
        self.assertEqual(released - today, set())

    def test_the_stock_macros_of_release_2_still_load(self):
        macros = list(FROZEN.glob("release_2/macros/*.gxm"))
        self.assertEqual(len(macros), 15)
        for macro in macros:
            self.assertIn(f"{macro.stem}(", self.call("gyxel-cli", "help", macro))

    def test_the_manual_names_each_operator_whose_results_were_corrected(self):
        page = (SOURCE / "docs/compatibility.md").read_text("utf-8").partition("## Corrected results")[2]
        for entry in tomllib.loads((FROZEN / "corrections.toml").read_text("utf-8"))["correction"]:
            calls = [entry["calls"]] if isinstance(entry["calls"], str) else entry["calls"]
            for id in {call.split()[0] for call in calls} - {"*"}:
                self.assertTrue(f"`{id}`" in page, id)

    def test_a_macro_of_format_1_gives_its_result(self):
        self.call("gyxel-cli", "apply", FROZEN / "format_1.gxm", "-o", "depth.tif", "-o", "sizes.csv")
        sizes = rows_of(self.folder / "sizes.csv")
        # A 10 × 6 rectangle, eroded to 8 × 4, at 0.5 µm a pixel; 2 pixels deep, which is 6 under 3-4.
        self.assertEqual([(row["pixels"], row["area"], row["max"], row["unit"]) for row in sizes],
                         [("32", "8", "6", "µm")])

    def test_each_frame_meets_each_channel_even_if_they_are_equally_many(self):
        inputs = FROZEN / "release_1/inputs"
        masks, frames = inputs / "two_channels.mask.tif", inputs / "frames.image.tif"
        self.call("gyxel-cli", "apply", "measure", masks, frames, "-o", "all.csv")
        expected = []
        for frame in (1, 2):
            for channel in (1, 2):
                self.call("gyxel-cli", "apply", "page", masks, f"page={channel}", "-o", "mask.tif")
                self.call("gyxel-cli", "apply", "page", frames, f"page={frame}", "-o", "frame.tif")
                self.call("gyxel-cli", "apply", "measure", "mask.tif", "frame.tif", "-o", "one.csv")
                expected += [(str(channel), str(frame), row["mean"]) for row in rows_of(self.folder / "one.csv")]
        self.assertGreater(len(expected), 4)
        self.assertEqual([(row["channel"], row["frame"], row["mean"]) for row in rows_of(self.folder / "all.csv")],
                         expected)

    def test_a_batch_that_release_1_left_half_done_is_finished_and_not_redone(self):
        batch = shutil.copytree(FROZEN / "release_1/batch", self.folder / "batch")

        def images():
            return {file: (file.stat().st_ino, file.stat().st_mtime_ns) for file in batch.glob("results/*/well_*")}

        finished = images()
        self.assertEqual(len(finished), 6)
        self.call("gyxel-cli", "run", "sizes.gxm", "pictures", "smallest=8", "-o", "results", "--resume", folder=batch)
        self.assertEqual(len(images()), 12)
        self.assertEqual({file: images()[file] for file in finished}, finished)
        self.assertTrue(json.loads((batch / "results/manifest.json").read_text())["complete"])
        # The finished files keep the rows of release 1.0. The others get today's, with the corrected cuts of split.
        self.call("gyxel-cli", "run", "sizes.gxm", "pictures", "smallest=8", "-o", "afresh", folder=batch)
        kept = {file.stem for file in finished}
        expected = [row for row in rows_of(batch / "whole_sizes.csv") if Path(row["file"]).stem in kept]
        expected += [row for row in rows_of(batch / "afresh/sizes.csv") if Path(row["file"]).stem not in kept]
        expected.sort(key=lambda row: row["file"])
        self.assertKeepsRows(batch / "results/sizes.csv", expected)

    def test_the_other_shard_finishes_a_batch_and_a_run_by_tiles_of_release_2(self):
        batch = shutil.copytree(FROZEN / "release_2/batch", self.folder / "batch")
        recorded = json.loads((batch / "batches.json").read_text())
        for picture in batch.glob("pictures/*"):
            os.utime(picture, (recorded["time_of_pictures"],) * 2)
        for name in ("files", "tiles"):
            with self.subTest(name):
                self.call("gyxel-cli", *recorded["commands"][name], "-o", name, "--shard", "2/2", folder=batch)
                self.assertTrue(json.loads((batch / name / "manifest.json").read_text())["complete"])
                self.assertKeepsRows(batch / name / "sizes.csv", rows_of(batch / f"{name}_sizes.csv"))


unittest.main(verbosity=2)
