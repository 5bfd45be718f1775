"""Uses bvp4 from outside its build: installed, packaged, and as part of another project."""

import csv
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE, BUILD = Path(os.environ["BVP4_SOURCE"]), Path(os.environ["BVP4_BUILD"])
CMAKE, CPACK, LIBDIR = os.environ["BVP4_CMAKE"], os.environ["BVP4_CPACK"], os.environ["BVP4_LIBDIR"]
HAVE_SLEPC = os.environ["BVP4_HAVE_SLEPC"] == "1"
OUTSIDE = SOURCE / "tests/install/outside"

# A user of the installed library has none of these.
PETSC = [f"-D{name}={os.environ.pop(name, '')}" for name in ("PETSC_DIR", "PETSC_ARCH", "SLEPC_DIR")]

# u = 16 x^2 (1 - x)^2 lies in the solver's space of polynomials, so only rounding separates u(1/2) from 1.
TOLERANCE = 1e-13


def run(*command, cwd=None, **environment):
    result = subprocess.run(
        [str(word) for word in command],
        cwd=cwd,
        env={**os.environ, **environment},
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        check=False,
    )
    if result.returncode:
        raise AssertionError(f"{shlex.join(result.args)} exited with {result.returncode}:\n{result.stdout}")
    return result.stdout


def build(source, folder, target, *options):
    """Builds without optimization, which is several times quicker."""
    run(CMAKE, "-S", source, "-B", folder, "-DCMAKE_BUILD_TYPE=Debug", "-DCMAKE_C_FLAGS_DEBUG=", *options)
    run(CMAKE, "--build", folder, "--target", target)


def install(folder, prefix):
    """Naming the component spares install_manifest.txt, the record of the user's own installation."""
    run(CMAKE, "--install", folder, "--prefix", prefix, "--component", "Unspecified", DESTDIR="")


class InScratchFolder(unittest.TestCase):
    def setUp(self):
        self.scratch = Path(tempfile.mkdtemp(prefix="bvp4-")).resolve()
        self.addCleanup(shutil.rmtree, self.scratch)

    def unpack_source(self):
        run(CPACK, "--config", BUILD / "CPackSourceConfig.cmake", "-B", self.scratch / "package")
        (tarball,) = self.scratch.glob("package/*.tar.gz")
        run("tar", "-xf", tarball, cwd=self.scratch)
        return self.scratch / tarball.name.removesuffix(".tar.gz")

    def make_repository(self):
        source = self.unpack_source()
        git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for command in (["init", "--initial-branch=main"], ["add", "."], ["commit", "--message=Source"]):
            run(*git, *command, GIT_CONFIG_GLOBAL=os.devnull)
        return source

    def check_program(self, program, slepc):
        output = run(program)
        self.assertLessEqual(abs(float(re.search(r"u\(1/2\) = (\S+)", output)[1]) - 1), TOLERANCE)
        self.assertEqual("with SLEPc" in output, slepc)

    def check_find_package(self, prefix, slepc):
        folder = self.scratch / "outside"
        build(OUTSIDE, folder, "outside", f"-DCMAKE_PREFIX_PATH={prefix}", f"-DCOMPONENTS={'eigen' if slepc else ''}")
        self.check_program(folder / "outside", slepc)

    def check_command(self, prefix):
        """The command solves a problem, with the library that lies beside it."""
        command = prefix / "bin/bvp4"
        problem = ["-bvp4_equation", "u'''' = 384", "-bvp4_interval", "0,1", "-bvp4_conditions", "clamped(0); clamped(1)"]
        run(command, *problem, "-bvp4_sample_points", "0.5", "-bvp4_view_solution", ":u.csv:ascii_csv", cwd=self.scratch)
        (row,) = csv.DictReader((self.scratch / "u.csv").read_text().splitlines())
        self.assertLessEqual(abs(float(row.get("u") or row["u_re"]) - 1), TOLERANCE)
        self.assertRegex(run("ldd", command), rf"libbvp4\.so\.\d+ => {re.escape(str(prefix))}/")


class Prefix(InScratchFolder):
    """This build, installed and then moved."""

    def setUp(self):
        super().setUp()
        install(BUILD, self.scratch / "first")
        self.prefix = (self.scratch / "first").rename(self.scratch / "moved")
        self.library = self.prefix / LIBDIR / "libbvp4.so"

    def flags(self, *options):
        return shlex.split(run("pkg-config", *options, "bvp4", PKG_CONFIG_PATH=str(self.prefix / LIBDIR / "pkgconfig")))

    def test_command(self):
        self.check_command(self.prefix)

    def test_find_package(self):
        self.check_find_package(self.prefix, HAVE_SLEPC)

    @unittest.skipUnless(os.environ["BVP4_FORTRAN"], "this build has no Fortran")
    def test_fortran_module(self):
        """The example checks its own answers."""
        options = f"-DCMAKE_PREFIX_PATH={self.prefix}", f"-DCMAKE_Fortran_COMPILER={os.environ['BVP4_FORTRAN']}"
        build(OUTSIDE / "fortran", self.scratch / "fortran", "beam", *options, f"-DSOURCE={SOURCE}/examples/fortran_beam.F90")
        self.assertIn("integral of u", run(self.scratch / "fortran/beam"))

    def test_pkg_config(self):
        run(os.environ["CC"], OUTSIDE / "outside.c", "-o", self.scratch / "outside", *self.flags("--cflags", "--libs"))
        self.check_program(self.scratch / "outside", HAVE_SLEPC)

    def test_headers_compile_alone(self):
        for header in (self.prefix / "include").rglob("*.h"):
            with self.subTest(header=header.name):
                run(os.environ["CC"], "-fsyntax-only", "-x", "c", "-include", header, os.devnull, *self.flags("--cflags"))

    def test_no_file_points_into_the_checkout(self):
        texts = [file.read_text() for pattern in ("*.cmake", "*.pc") for file in self.prefix.rglob(pattern)]
        texts += [re.sub(r"(?m)^File: .*", "", run("readelf", "-d", file)) for file in (self.library, self.prefix / "bin/bvp4")]
        for text in texts:
            self.assertNotRegex(text, rf"(?<![\w./-])({re.escape(str(SOURCE))}|{re.escape(str(BUILD))})/(include|lib|src)\b")

    def test_soname(self):
        soname = re.search(r"SONAME.*\[(libbvp4\.so\.\d+)\]", run("readelf", "-d", self.library))
        self.assertTrue(soname and self.library.with_name(soname[1]).exists())

    def test_exports_are_what_the_headers_declare(self):
        exported = {line.split()[-1] for line in run("nm", "-D", "--defined-only", self.library).splitlines()}
        headers = "".join(file.read_text() for file in (self.prefix / "include").rglob("*.h"))
        code = re.sub(r"(?s)/\*.*?\*/", "", headers)
        declared = set(re.findall(r"PETSC_EXTERN\s[^;(\[]*?(\w+)\s*[;(\[]", code))
        self.assertIn("BVP4Solve", declared)
        self.assertEqual(exported, declared | {"PetscDLLibraryRegister_bvp4"})


class DebianPackage(InScratchFolder):
    """Unpacks the .deb and leaves the system alone; .ci/run installs it for real."""

    def test_contents_run(self):
        run(CPACK, "--config", BUILD / "CPackConfig.cmake", "-B", self.scratch)
        (package,) = self.scratch.glob("*.deb")
        self.assertRegex(run("dpkg-deb", "--field", package, "Depends"), r"libpetsc-real[\d.]+ ")
        run("dpkg-deb", "--extract", package, self.scratch / "root")
        self.check_command(self.scratch / "root/usr")
        self.check_find_package(self.scratch / "root/usr", HAVE_SLEPC)


class SourceTarball(InScratchFolder):
    def test_builds_without_slepc_and_runs_with_the_source_gone(self):
        source, prefix = self.unpack_source(), self.scratch / "prefix"
        self.assertFalse([*source.glob("build*"), *source.glob(".git")])
        build(source, source / "build", "bvp4_command", "-DBVP4_WITH_SLEPC=OFF", *PETSC)
        install(source / "build", prefix)
        shutil.rmtree(source)

        self.assertNotIn("slepc", run("ldd", prefix / "bin/bvp4"))
        self.assertFalse((prefix / "include/bvp4eigen.h").exists())
        self.check_command(prefix)
        self.check_find_package(prefix, slepc=False)
        with self.assertRaisesRegex(AssertionError, "bvp4_FOUND to FALSE"):
            self.check_find_package(prefix, slepc=True)


class FetchContent(InScratchFolder):
    def test_from_a_git_url(self):
        source, folder = self.make_repository(), self.scratch / "outside"
        build(OUTSIDE, folder, "outside", f"-DREPOSITORY={source.as_uri()}", *PETSC)
        self.check_program(folder / "outside", HAVE_SLEPC)
