"""What the product tests share: an empty folder, an empty home, and the built programs."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["GYXEL_BUILD"])


class Sandbox(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="gyxel test ")))
        hidden = ("XDG_", "GYXEL_", "DISPLAY", "WAYLAND_", "QT_")
        self.environment = {name: value for name, value in os.environ.items() if not name.startswith(hidden)}
        self.environment["HOME"] = str(self.folder / "home")
        self.environment["PATH"] = f"{BUILD / 'bin'}:/usr/bin:/bin"

    def call(self, *words, folder=None):
        """Runs a command that must succeed, and gives what it printed."""
        done = subprocess.run([str(word) for word in words], cwd=folder or self.folder, env=self.environment,
                              stdin=subprocess.DEVNULL, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, f"{words}\n{done.stdout}{done.stderr}")
        return done.stdout
