"""What the module does through other processes: batches, the workbench and plugins."""

import json
import os
import unittest
from unittest import mock

import numpy as np
from module_case import BUILD, ModuleCase, discs

import gyxel

PLUGIN = """
import os
import gyxel

def run(call: gyxel.Call) -> None:
    if call.image("image").shape == (1, 1):
        print("a line of the log")
        raise gyxel.Failure("too small; give more")
    call.give("worker", {"id": [os.getppid()], "sum": [int(call.image("image").sum())]})
"""


class Programs(ModuleCase):
    def test_a_batch_gives_the_rows_of_single_calls_and_names_what_failed(self):
        masks = [discs(seed=seed) for seed in range(3)]
        files = [gyxel.write(self.folder / f"-in=put/{number}.tif", mask) for number, mask in enumerate(masks)]
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)
        batch = gyxel.run("measure", "-in=put", "-out", jobs=2, report=True)
        self.assertSame(batch.tables["measures"]["pixels"], np.concatenate([gyxel.measure(m)["pixels"] for m in masks]))
        self.assertTrue(batch.manifest["complete"] and (batch.folder / "report.html").is_file())
        batch = gyxel.run(gyxel.erode, files[:2], "eroded", element="square", sweep={"radius": np.arange(1, 3)})
        self.assertEqual((batch.manifest["sweeps"], batch.manifest["parameters"]["element"]),
                         ({"radius": [1, 2]}, "square"))
        self.assertRaisesRegex(gyxel.UsageError, "did you mean", gyxel.run, "erode", files, "wrong", radios=2)
        files[1].write_bytes(b"damaged")
        self.assertRaisesRegex(gyxel.Error, r"1\.tif", gyxel.run, "measure", files, "partly")
        self.assertEqual(set(gyxel.read("partly/measures.csv")["file"]), {"0.tif", "2.tif"})
        gyxel.write(files[1], np.random.default_rng(1).integers(0, 200, (40, 40)))
        with self.assertWarnsRegex(gyxel.Warning, r"1\.tif.*looks like a picture"):
            gyxel.run("measure", files, "partly", resume=True)

    def test_a_batch_in_tiles_gives_the_whole_result(self):
        mask = discs((150, 200))
        file = gyxel.write(self.folder / "large.tif", mask)
        batch = gyxel.run(gyxel.dilate, file, self.folder / "tiled", radius=9, tiles=64, overlap=16)
        self.assertSame(gyxel.read(batch.folder / "dilated/large.ome.zarr"), gyxel.dilate(mask, radius=9))
        batch = gyxel.run(gyxel.split, file, self.folder / "split", tiles=64, leave_out="necks", geojson=True)
        self.assertEqual(batch.tables, {})
        self.assertEqual(len(gyxel.read(batch.folder / "labels/large.geojson")), gyxel.split(mask).labels.max())

    @unittest.skipUnless((BUILD / "bin/gyxel").exists(), "needs the workbench")
    def test_show_opens_values_in_the_workbench_and_leaves_no_files(self):
        (temporary := self.folder / "temporary").mkdir()
        with mock.patch.dict(os.environ, self.environment, clear=True), mock.patch("tempfile.tempdir", str(temporary)):
            pink = np.zeros((300, 300, 3), np.uint8) + np.uint8([250, 20, 200])
            gyxel.show(gyxel.split(discs()), **{"../$(exit)": pink}, screenshot=self.folder / "window.png")
            self.assertRaisesRegex(gyxel.Error, "no display", gyxel.show, pink, screenshot=None)
        window = np.asarray(gyxel.read(self.folder / "window.png"))
        self.assertGreater((window == pink[0, 0]).all(axis=2).sum(), 1000)
        self.assertEqual(list(temporary.iterdir()), [])

    def test_a_python_plugin_gets_its_kit_and_is_a_function_here_and_in_forked_workers(self):
        (project := self.folder / "mine").mkdir()
        (project / "plugin.py").write_text(PLUGIN)
        (project / "plugin.json").write_text(json.dumps({
            "gyxel_plugin": 1, "id": "mine", "language": "python", "inputs": [{"name": "image", "type": "image"}],
            "outputs": [{"name": "worker", "type": "table"}]}))
        printed = self.python("""
            import gyxel, multiprocessing, os, shutil, sys
            os.environ["GYXEL_PYTHON"] = sys.executable
            print(hasattr(gyxel, "mine"))
            shutil.copytree("mine", "home/.local/share/gyxel/plugins/mine")
            gyxel.operators.reload()
            first = gyxel.mine([[1, 2]])
            with multiprocessing.get_context("fork").Pool(1) as pool:
                other = pool.apply(gyxel.mine, [[[3, 4]]])
            print(first["sum"], other["sum"], other["id"] != first["id"], gyxel.mine([[1, 2]]) == first)
            try:
                gyxel.mine([[1]])
            except gyxel.Error as error:
                print(error, "|", error.details.strip())
        """)
        self.assertEqual(printed.splitlines(),
                         ["False", "[3] [7] [ True] True", "plugin mine: too small; give more | a line of the log"])


unittest.main(verbosity=2)
