"""The gallery under -fp_trap, and options under a locale with a decimal comma."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from programs import run

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


class Environment(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

    def test_traps_change_nothing_in_the_gallery(self):
        files = [
            path for path in sorted(EXAMPLES.glob("*.opts")) if os.environ["BVP4_HAVE_SLEPC"] == "1" or "lambda" not in path.read_text()
        ]
        self.assertIn(EXAMPLES / "plate.opts", files)
        for path in files:
            with self.subTest(path.name):
                command = [os.environ["BVP4_COMMAND"], "-options_file", path, "-bvp4_view_solution", "-bvp4_plot", "u.svg"]
                self.assertEqual(run(*command, "-fp_trap"), run(*command))

    def test_options_have_a_decimal_point_in_any_locale(self):
        Path("comma.txt").write_text('LC_NUMERIC\ndecimal_point ","\nthousands_sep ""\ngrouping -1\nEND LC_NUMERIC\n')
        if shutil.which("localedef"):
            subprocess.run(["localedef", "-c", "-i", "comma.txt", "./comma"], capture_output=True, check=False)
        if not Path("comma/LC_NUMERIC").exists():
            self.skipTest("needs localedef")
        with mock.patch.dict(os.environ, LOCPATH=os.getcwd(), LC_ALL="", LC_NUMERIC="comma"):
            run(os.environ["BVP4_PROGRAM"], "-comma")


if __name__ == "__main__":
    unittest.main()
