import inspect
import json
import keyword
import pydoc
import unittest
import warnings

import numpy as np
from module_case import ModuleCase, discs, peers

import gyxel

with peers():
    from scipy import ndimage


def spelt(name):
    return name + "_" * keyword.iskeyword(name)


class Operators(ModuleCase):
    def test_every_operator_is_a_function_with_its_ports_parameters_and_help(self):
        declared = json.loads(self.call("gyxel-cli", "list", "--json"))
        self.assertEqual(list(gyxel.operators), [each["id"] for each in declared])
        for each in declared:
            with self.subTest(each["id"]):
                function = getattr(gyxel, spelt(each["id"]))
                self.assertIs(function, gyxel.operators[each["id"]])
                self.assertIn(spelt(each["id"]), dir(gyxel))
                expected = [(port["name"], None if port["optional"] else inspect.Parameter.empty)
                            for port in each["inputs"]]
                expected += [(parameter["name"], parameter["default"]) for parameter in each["parameters"]]
                words = inspect.signature(function).parameters.values()
                self.assertEqual([(word.name, word.default) for word in words],
                                 [(spelt(name), default) for name, default in expected])
                text = "".join(function.__doc__.split())
                for item in [each, *each["parameters"]]:
                    self.assertIn("".join(item["help"].split()), text)
        self.assertIn("distance(mask", pydoc.render_doc(gyxel.distance, renderer=pydoc.plaintext))

    def test_results_are_those_of_scipy_in_two_and_three_dimensions(self):
        for shape, sizes in ((60, 80), (0.5, 0.25)), ((20, 30, 40), (2, 0.5, 0.25)):
            mask = discs(shape)
            image = gyxel.Image(mask, pixel_size=sizes, volume=len(shape) == 3)
            np.testing.assert_allclose(gyxel.euclidean_distance(image, border="ignore"),
                                       ndimage.distance_transform_edt(mask, sizes), rtol=1e-6)
            labels, count = ndimage.label(mask, np.ones([3] * mask.ndim))
            self.assertGreater(count, 3)
            self.assertSame(gyxel.label(image), labels)
            self.assertSame(gyxel.label(image, connectivity=2 * mask.ndim), ndimage.label(mask)[0])
            self.assertSame(gyxel.measure(labels, image)["pixels"], np.bincount(labels.ravel())[1:])

    def test_macros_give_the_bytes_of_the_command_line(self):
        for macro, picture in ("count_cells", "cells"), ("count_nuclei", "cells"), ("analyse_pores", "foam"):
            image = gyxel.synthesize(picture=picture, width=160, height=128).image
            file = gyxel.write(self.folder / "input", image)
            with self.subTest(macro), warnings.catch_warnings(record=True):
                warnings.simplefilter("always")
                results = gyxel.operators[macro](np.array(image))
                ours = [gyxel.write(self.folder / name, value) for name, value in results._asdict().items()]
                self.call("gyxel-cli", "apply", macro, file, *(f"--output=cli/{path.name}" for path in ours))
                for path in ours:
                    self.assertEqual(path.read_bytes(), (self.folder / "cli" / path.name).read_bytes(), path.name)

    def test_inputs_go_by_position_or_name_and_parameters_take_numpy_numbers(self):
        mask = discs()
        grey = ndimage.gaussian_filter(mask * 200.0, 2).astype(np.uint8)
        self.assertSame(gyxel.threshold(region=None, image=grey, level=np.float32(90.5), method=None) > 0, grey > 90)
        self.assertSame(gyxel.and_(mask, second=grey > 90) > 0, mask & (grey > 90))
        self.assertSame(gyxel.clear_border(mask, left=np.False_), gyxel.clear_border(mask, left=False))
        stack = gyxel.Image(np.arange(5 * 6 * 7).reshape(5, 6, 7))
        self.assertSame(gyxel.reslice(stack, from_="left"), gyxel.reslice(stack, **{"from": "left"}))
        self.assertNotEqual(gyxel.reslice(stack, from_="left").shape, gyxel.reslice(stack).shape)
        self.assertSame(gyxel.invert(gyxel.write(self.folder / "mask.png", mask)) > 0, ~mask)

    def test_wrong_calls_name_cause_and_remedy(self):
        mask = discs()
        for call, words in [(lambda: gyxel.erode(mask, radios=2), "did you mean 'radius'"),
                            (lambda: gyxel.erode(mask, radius=-1), "'radius' must be"),
                            (lambda: gyxel.erode(mask, radius=float("nan")), "not 'nan'"),
                            (lambda: gyxel.erode(mask, radius=[1, 2]), "not a list"),
                            (lambda: gyxel.gaussian(mask, 2), "give parameters by name"),
                            (lambda: gyxel.erode(mask, 2), "give parameters by name"),
                            (lambda: gyxel.erode(), "needs the input 'image'"),
                            (lambda: gyxel.erode(mask, image=mask), "given twice"),
                            (lambda: gyxel.measure(gyxel.split(mask)), r"pick one of \.labels"),
                            (lambda: gyxel.macro("absent.gxm"), "no such macro file")]:
            with self.subTest(words), self.assertRaisesRegex(gyxel.UsageError, words):
                call()
        for call, words in [(lambda: gyxel.distance(np.arange(100).reshape(10, 10)), "run threshold"),
                            (lambda: gyxel.erode(object()), "object is no image"),
                            (lambda: gyxel.read(self.folder / "\udcff.tif"), r"\.tif")]:
            with self.subTest(words), self.assertRaisesRegex(gyxel.Error, words):
                call()
        with self.assertRaisesRegex(AttributeError, "did you mean 'erode'"):
            gyxel.erod

    def test_warnings_point_at_the_caller_and_stay_with_the_result(self):
        picture = np.random.default_rng(1).integers(0, 200, (40, 40))
        with self.assertWarnsRegex(gyxel.Warning, "looks like a picture") as caught:
            table = gyxel.measure(picture)
        self.assertEqual(caught.filename, __file__)
        self.assertEqual(table.warnings, [str(caught.warning)])
        printed = self.python("""
            import gyxel, numpy
            for seed in range(3):
                gyxel.measure(numpy.random.default_rng(seed).integers(0, 200, (40, 40)))
        """)
        self.assertEqual(printed.count("looks like a picture"), 3)

    def test_a_level_that_was_found_can_be_given_again(self):
        image = gyxel.synthesize(width=96, height=96).image
        mask = gyxel.threshold(image)
        self.assertSame(gyxel.threshold(image, level=mask.found["level"]), mask)
        with self.assertWarnsRegex(gyxel.Warning, "'level' is ignored"):
            self.assertSame(gyxel.threshold(image, method="otsu", level=3), mask)
        self.assertEqual(list(gyxel.threshold(gyxel.Image([image, image // 2])).found["level"]), [1, 2])

    def test_macros_come_from_files_and_from_text(self):
        text = "gyxel 1\ninput image\nparam size = 1\na = erode(image, radius=size)\nb = invert(a)\noutput a, b\n"
        (self.folder / "mine.gxm").write_text(text)
        mask = discs()
        for function in gyxel.macro(self.folder / "mine.gxm"), gyxel.macro("mine", text=text):
            self.assertEqual(list(inspect.signature(function).parameters), ["image", "size"])
            results = function(mask, size=3)
            self.assertEqual(results._fields, ("a", "b"))
            self.assertSame(results.a, gyxel.erode(mask, radius=3))
        with self.assertRaisesRegex(gyxel.Error, "did you mean 'erode'"):
            gyxel.macro("wrong", text=text.replace("erode", "erod"))

    def test_importing_everything_leaves_the_builtins_alone(self):
        names = {}
        exec("from gyxel import *", names)
        self.assertIn("erode", names)
        self.assertFalse({"open", "slice", "Warning"} & set(names))


unittest.main(verbosity=2)
