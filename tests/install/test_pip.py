"""Installs the Python package with pip into new environments. Each compiles the library, so only `make test-all` runs them."""

import os
import shutil
import sys

from test_installed import BUILD, HAVE_SLEPC, PETSC, TOLERANCE, InScratchFolder, run

SKIP = 200
if not os.environ.get("BVP4_SLOW_TESTS"):
    sys.exit(SKIP)

PROGRAM = """
import bvp4, importlib.metadata, importlib.resources
assert bvp4.__version__ == importlib.metadata.version("bvp4")
assert (importlib.resources.files("bvp4") / "py.typed").is_file()
print(bvp4.HAVE_SLEPC, bvp4.solve("u'''' = 384", (0, 1), "clamped(0); clamped(1)")(0.5))
"""


class Pip(InScratchFolder):
    def setUp(self):
        super().setUp()
        run(sys.executable, "-m", "venv", self.scratch / "venv")
        self.python = self.scratch / "venv/bin/python"
        self.source = self.make_repository()

    def pip(self, *words):
        """Builds without optimization, which is several times quicker."""
        environment = dict(option.removeprefix("-D").split("=", 1) for option in PETSC)
        run(self.python, "-m", "pip", *words, SKBUILD_CMAKE_BUILD_TYPE="Debug", CMAKE_ARGS="-DCMAKE_C_FLAGS_DEBUG=", **environment)

    def check_beam(self):
        shutil.rmtree(self.source)
        slepc, middle = run(self.python, "-c", PROGRAM, cwd=self.scratch).split()
        self.assertEqual(slepc, str(HAVE_SLEPC))
        self.assertLessEqual(abs(float(middle) - 1), TOLERANCE)
        installed = {line.split()[0].partition("==")[0] for line in run(self.python, "-m", "pip", "freeze").splitlines()}
        self.assertEqual(installed, {"bvp4", "numpy"})
        (library,) = self.scratch.glob("venv/lib/*/site-packages/bvp4/libbvp4*")
        self.assertNotIn(str(BUILD), run("readelf", "-d", library))

    def test_a_wheel(self):
        self.pip("wheel", "--no-deps", "--wheel-dir", self.scratch, self.source)
        (wheel,) = self.scratch.glob("bvp4-*-py3-none-*.whl")
        self.pip("install", wheel)
        self.check_beam()

    def test_a_git_url(self):
        self.pip("install", f"git+{self.source.as_uri()}")
        self.check_beam()
