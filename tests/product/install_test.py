import csv
import importlib.util
import os
import re
import shutil
import sys
import sysconfig
import unittest
from pathlib import Path

from sandbox import BUILD, SOURCE, Sandbox

HAS_WORKBENCH = (BUILD / "bin/gyxel").exists()
HAS_MODULE = (BUILD / "python/gyxel").exists()
C_LIBRARY = re.compile(r"ld-linux.*|lib(c|m|resolv)\.so\.\d")


def libraries_loaded_on_demand():
    """The package of each, as the calls of SharedLibrary name them."""
    text = "".join(file.read_text() for folder in ("core", "operators") for file in (SOURCE / folder).rglob("*.cpp"))
    return dict(re.findall(r'[({]"(lib[\w.]+\.so[.\d]*)",\s*"[^"]+",\s*"([\w.+-]+)"', text))


class Install(Sandbox):
    def use(self, prefix):
        """Counts cells, builds and runs a plugin, and opens the workbench, with the programs below `prefix`."""
        self.environment["PATH"] = f"{prefix / 'bin'}:/usr/bin:/bin"
        self.assertFalse([path for path in prefix.rglob("*") if path.is_symlink()])
        if data := os.environ.get("GYXEL_TEST_DATA"):
            shutil.copy(Path(data) / "nuclei/0402a81e7526.png", self.folder / "cells.png")
        else:
            self.call("gyxel-cli", "apply", "synthesize", "-o", "cells.png")
        self.call("gyxel-cli", "run", "count_cells", "cells.png", "-o", "counted")
        with open(self.folder / "counted/cells.csv", encoding="utf-8-sig") as table:
            self.assertGreater(len(list(csv.DictReader(table))), 20)
        self.call("gyxel-cli", "run", "count_nuclei", "cells.png", "-o", "by_network")
        with open(self.folder / "by_network/cells.csv", encoding="utf-8-sig") as table:
            self.assertGreater(len(list(csv.DictReader(table))), 20)
        self.call("gyxel-cli", "plugin", "new", "mine", "--language", "c", "--dir", "mine")
        self.call("gyxel-cli", "plugin", "build", "mine")
        self.call("gyxel-cli", "apply", "mine", "cells.png", "-o", "mine.tif")
        if (prefix / "bin/gyxel").exists():
            self.call("gyxel", prefix / "share/gyxel/demos/count_cells.gxw", "mine.tif", "--screenshot", "window.png")

    def test_the_command_line_installs_alone_and_can_be_moved(self):
        self.call("cmake", "--install", BUILD, "--prefix", "first", "--component", "cli")
        prefix = (self.folder / "first").rename(self.folder / "moved")
        self.assertFalse((prefix / "bin/gyxel").exists())
        for library in ("Qt", "opencv_dnn"):
            self.assertNotIn(library, self.call("ldd", prefix / "bin/gyxel-cli"))
        self.use(prefix)

    @unittest.skipUnless(HAS_WORKBENCH and shutil.which("dpkg-shlibdeps"), "needs the workbench and dpkg-dev")
    def test_the_debian_packages_work_and_name_their_dependencies(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder / "packages")
        depends = {}
        for package in (self.folder / "packages").glob("*.deb"):
            depends[package.name.partition("_")[0]] = self.call("dpkg-deb", "--field", package, "Depends")
            self.call("dpkg-deb", "--extract", package, "root")
        self.assertEqual(set(depends), {"gyxel", "gyxel-cli", *["python3-gyxel"] * HAS_MODULE})
        for name in ("libtiff", "libopencv-dnn", "libgdcm", *libraries_loaded_on_demand().values()):
            self.assertIn(name, depends["gyxel-cli"])
        self.assertNotIn("qt", depends["gyxel-cli"])
        self.assertIn("libqt6widgets6", depends["gyxel"])
        share = self.folder / "root/usr/share"
        self.call("desktop-file-validate", share / "applications/gyxel.desktop")
        for name in ("mime/packages/gyxel.xml", "icons/hicolor/scalable/apps/gyxel.svg", "man/man1/gyxel.1",
                     "man/man1/gyxel-cli.1", "gyxel/docs/tour.md"):
            self.assertTrue((share / name).is_file(), name)
        self.use(share.parent)
        if HAS_MODULE:
            for name in ("gyxel-cli (= ", "python3 (>= ", "python3-numpy", "libopencv-core"):
                self.assertIn(name, depends["python3-gyxel"])
            self.assertNotIn("qt", depends["python3-gyxel"])
            if not importlib.util.find_spec("pydicom"):
                self.skipTest("needs the Python package pydicom")
            self.environment["PYTHONPATH"] = str(share.parent / "lib/python3/dist-packages")
            self.call("python3", SOURCE / "tests/product/installed_module.py", share.parent,
                      share / "gyxel/examples/power_spectrum")

    def libraries_used_by(self, *words):
        """All that the command and its children load, as the dynamic linker reports them."""
        self.call("env", "LD_DEBUG=libs", f"LD_DEBUG_OUTPUT={self.folder / 'loaded'}", *words)
        reports = list(self.folder.glob("loaded.*"))
        files = re.findall(r"calling init: (.*)", "".join(report.read_text() for report in reports))
        for report in reports:
            report.unlink()
        return {Path(file).resolve() for file in files if not C_LIBRARY.fullmatch(Path(file).name)}

    @unittest.skipUnless(HAS_WORKBENCH and shutil.which("patchelf"), "needs the workbench and patchelf")
    def test_the_portable_folder_needs_only_the_c_library(self):
        self.call(sys.executable, SOURCE / "scripts/portable", BUILD, "gyxel.tar")
        self.call("tar", "--extract", "--file", "gyxel.tar")
        top = next(self.folder.glob("gyxel-*")).resolve()
        self.use(top)
        for name in ("gyxel", "gyxel-cli"):
            (self.folder / name).symlink_to(top / "bin" / name)

        # A cluster's modules may put other versions of our libraries on the path.
        self.environment["LD_LIBRARY_PATH"] = f"/usr/lib/{sysconfig.get_config_var('MULTIARCH')}"
        used = self.libraries_used_by("./gyxel", "cells.png", "--screenshot", "window.png")
        # Preloading finds a library as a job would, and needs no file of its format and no display.
        on_demand = [*libraries_loaded_on_demand(), "$ORIGIN/../libexec/gyxel/gyxel-networks.so",
                     "$ORIGIN/../lib/gyxel/qt/platforms/libqxcb.so"]
        used |= self.libraries_used_by(f"LD_PRELOAD={':'.join(on_demand)}", "./gyxel-cli", "--version")
        used |= self.libraries_used_by(top / "libexec/gyxel/gyxel-dicom-decoder")
        self.assertEqual({file for file in used if not file.is_relative_to(top)}, set())
        expected = {"libqoffscreen.so", "libopenslide.so.0", *(Path(name).name for name in on_demand)}
        self.assertEqual(expected - {file.name for file in used}, set())
        self.assertTrue(any(file.name.startswith("libgdcm") for file in used))

        # A plugin may need newer libraries than ours.
        self.assertNotIn(str(top), self.call("ldd", top / "libexec/gyxel/gyxel-plugin-runner"))
        for package in ("libqt6charts6", "libopenslide0", "libeigen3-dev", "fonts-dejavu-core"):
            text = next(top.glob(f"share/gyxel/licences/{package}*.txt")).read_text()
            self.assertIn("Copyright", text)

    def test_the_shell_completes_commands_operators_parameters_and_options(self):
        self.call("cmake", "--install", BUILD, "--prefix", ".", "--component", "cli")
        script = """source share/bash-completion/completions/gyxel-cli
            COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _gyxel_cli "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"
        """
        for typed, offered in {"ap": "apply", "help medial_a": "medial_axis", "run x --res": "--resume",
                               "apply distance in.png met": "metric=", "plugin new x --la": "--language",
                               "plugin re": "remove"}.items():
            self.assertIn(offered, self.call("bash", "-c", script, "bash", "gyxel-cli", *typed.split()).split())


unittest.main(verbosity=2)
