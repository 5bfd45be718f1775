"""Configures bvp4 on a mock PETSc, beside two mock MPIs: PETSc's own, and another that comes first on PATH."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(os.environ["BVP4_SOURCE"])
MPI_H = "#define MPI_VERSION 3\n#define MPI_SUBVERSION 1\nint MPI_Init(int *, char ***);\nint MPI_Finalize(void);\n"


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


def run(*words, check=False, env=None):
    return subprocess.run(words, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=check, env=env)


def make_library(path, code, *flags):
    run(os.environ["CC"], "-shared", "-fPIC", "-o", path, write(path.with_suffix(".c"), code), *flags, check=True)


def make_mpi(prefix):
    write(prefix / "include/mpi.h", MPI_H)
    make_library(prefix / "lib/libmpi.so", f'char name[] = "{prefix}"; int MPI_Init() {{ return 0; }} int MPI_Finalize() {{ return 0; }}')
    flags = f"-I{prefix}/include -L{prefix}/lib -lmpi"
    write(prefix / "bin/mpicc", f'#!/bin/sh\n[ "$1" = -show ] && echo cc {flags}\n').chmod(0o755)


class Configure(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name).resolve()
        self.petsc, self.other = self.folder / "petsc", self.folder / "other"
        make_mpi(self.other)

    def make_petsc(self, mpi, precision="DOUBLE", mpiexec="mpiexec"):
        make_mpi(mpi)
        write(self.petsc / "include/petscconf.h", f"#define PETSC_USE_SHARED_LIBRARIES 1\n#define PETSC_USE_REAL_{precision} 1\n")
        write(self.petsc / "lib/petsc/conf/petscvariables", f"CC = mpicc\nMPIEXEC = {mpiexec}\n")
        write(self.petsc / "lib/pkgconfig/PETSc.pc", f"Name: PETSc\nDescription: mock\nVersion: 3.20.0\nLibs: -L{self.petsc}/lib -lpetsc\n")
        code = "int MPI_Finalize(void); int PetscFinalize(void) { return MPI_Finalize(); }"
        make_library(self.petsc / "lib/libpetsc.so", code, f"-L{mpi}/lib", f"-Wl,-rpath,{mpi}/lib", "-lmpi")

    def configure(self, *options):
        """Returns what CMake says, on one line, and whether it succeeded."""
        options += (f"-DPETSC_DIR={self.petsc}", "-DBVP4_TESTS=OFF", "-DBVP4_WITH_SLEPC=OFF")
        environment = {**os.environ, "PATH": f"{self.other}/bin:{os.environ['PATH']}"}
        done = run(os.environ["BVP4_CMAKE"], "-S", SOURCE, "-B", self.folder / "build", *options, env=environment)
        return " ".join(done.stdout.split()), done.returncode == 0

    def expect_mpi(self, mpi, *options):
        said, succeeded = self.configure(*options)
        self.assertTrue(succeeded, said)
        flags = (self.folder / "build/package/bvp4.pc").read_text()
        self.assertIn(f"-I{mpi}/include", flags)
        self.assertIn(f"-L{mpi}/lib", flags)
        self.assertNotIn(str(self.other), flags)

    def test_the_mpi_installed_with_petsc_comes_before_path(self):
        self.make_petsc(self.petsc)
        self.expect_mpi(self.petsc)

    def test_the_mpi_of_petscs_launcher_comes_before_path(self):
        mpi = self.folder / "mpi"
        self.make_petsc(mpi, mpiexec=f"{mpi}/bin/mpiexec --oversubscribe")
        self.expect_mpi(mpi)

    def test_another_mpi_is_refused_and_the_advice_works(self):
        mpi = self.folder / "mpi"
        self.make_petsc(mpi)
        said, succeeded = self.configure()
        self.assertFalse(succeeded)
        self.assertIn(f"uses the MPI of {mpi}/lib/libmpi.so, but CMake found {self.other}/lib/libmpi.so", said)
        self.expect_mpi(mpi, f"-DMPI_C_COMPILER={mpi}/bin/mpicc")

    def test_without_petsc_the_error_says_what_to_install(self):
        environment = {**os.environ, "PKG_CONFIG_LIBDIR": str(self.folder), "PKG_CONFIG_PATH": "", "PETSC_DIR": ""}
        said = run(os.environ["BVP4_CMAKE"], "-S", SOURCE, "-B", self.folder / "build", "-DSKBUILD=2", env=environment).stdout
        self.assertRegex(" ".join(said.split()), "PETSc was not found.*apt-get install libpetsc-real-dev.*conda install.*PETSC_DIR")

    def test_single_precision_is_refused(self):
        self.make_petsc(self.petsc, precision="SINGLE")
        said, succeeded = self.configure()
        self.assertFalse(succeeded)
        self.assertIn("double or quad precision", said)

    def test_single_precision_does_not_compile(self):
        write(self.folder / "petscviewer.h", "")
        write(
            self.folder / "petsc/private/petscimpl.h",
            "".join(f"#define PETSC_VERSION_{op}(...) 0\n" for op in ["LT", "EQ", "GT", "GE", "LE"]),
        )
        for precision, refused in [("SINGLE", True), ("DOUBLE", False), ("__FLOAT128", False)]:
            done = run(os.environ["CC"], "-E", f"-I{self.folder}", f"-DPETSC_USE_REAL_{precision}", SOURCE / "src/compat.h")
            self.assertEqual("double or quad precision" in done.stdout, refused, done.stdout)
