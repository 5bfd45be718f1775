"""Runs `make configure` on a mock system, whose apt-get, sudo and cmake only record how they were called."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(os.environ["BVP4_SOURCE"])
REAL_COMMANDS = ["bash", "cat", "dirname", "env", "getconf", "grep", "make", "mkdir", "rm", "sed", "cut", "flock", "sha256sum", "touch"]
RECORD = 'echo "${0##*/} $*" >>"$HOME/calls"'

# Leaves in the build folder the part of the cache that the set-up reads back.
CMAKE = f"""{RECORD}
mkdir -p "$4"
printf '%s\\n' "$@" | sed -n 's/^-D//p' >"$4/CMakeCache.txt"
"""


class SetUp(unittest.TestCase):
    """Each test starts as root on a Debian that has no PETSc."""

    def setUp(self):
        self.home = Path(tempfile.mkdtemp(prefix="bvp4 ")).resolve()
        self.addCleanup(shutil.rmtree, self.home)
        shutil.copy(SOURCE / "Makefile", self.home)
        shutil.copytree(SOURCE / "petsc-config", self.home / "petsc-config")
        (self.home / "bin").mkdir()
        for name in REAL_COMMANDS:
            (self.home / "bin" / name).symlink_to(shutil.which(name))
        for name in ("cc", "python3", "git", "file", "dpkg-shlibdeps", "pkg-config", "dpkg-query"):
            self.mock(name, "exit 1")
        self.mock("id", "echo 0")
        self.mock("apt-get", RECORD)
        self.mock("cmake", CMAKE)

    def mock(self, name, script):
        file = self.home / "bin" / name
        file.write_text(f"#!/bin/sh\n{script}\n")
        file.chmod(0o755)

    def own_petsc(self):
        header = self.home / "my petsc/debug/include/petscconf.h"
        header.parent.mkdir(parents=True)
        header.write_text("#define PETSC_USE_REAL_DOUBLE 1\n")
        return self.home / "my petsc"

    def make(self, *arguments, succeeds=True, **environment):
        """Returns what the user is told, and the calls that were made."""
        calls = self.home / "calls"
        calls.write_text("")
        environment = {"PATH": str(self.home / "bin"), "HOME": self.home, **environment}
        result = subprocess.run(
            ["make", "configure", *arguments], cwd=self.home, env=environment, text=True, capture_output=True, check=False
        )
        self.assertEqual(result.returncode == 0, succeeds, result.stderr)
        return result.stderr, calls.read_text()

    def test_root_is_told_and_then_debian_is_installed(self):
        said, calls = self.make()
        self.assertRegex(said, "installing with apt-get: libpetsc-real-dev libslepc-real-dev")
        self.assertRegex(calls, "(?s)^apt-get [^\n]*update.* install libpetsc-real-dev.*cmake .*=/usr/lib/petscdir/petsc-real")

    def test_user_installs_through_sudo(self):
        self.mock("id", "echo 1000")
        self.mock("sudo", f'{RECORD}\nSUDO_USER=user exec "$@"')
        self.mock("apt-get", f'[ "$SUDO_USER" ] && {RECORD}')
        said, calls = self.make()
        self.assertIn("installing with sudo apt-get", said)
        self.assertRegex(calls, "(?m)^apt-get .* install libpetsc-real-dev")
        self.assertRegex(calls, "(?m)^cmake ")
        self.assertNotRegex(calls, "sudo .*cmake")

    def test_user_without_sudo_is_told_what_to_install(self):
        self.mock("id", "echo 1000")
        said, calls = self.make(succeeds=False)
        self.assertIn("As root, run: apt-get install libpetsc-real-dev", said)
        self.assertEqual(calls, "")

    def test_failed_installation_stops_the_build(self):
        self.mock("apt-get", "exit 100")
        said, calls = self.make(succeeds=False)
        self.assertIn("could not install", said)
        self.assertEqual(calls, "")

    def test_installed_packages_need_no_root(self):
        self.mock("id", "echo 1000")
        self.mock("dpkg-query", "echo installed")
        self.assertNotIn("apt-get", self.make()[1])

    def test_variant_has_its_packages_and_its_folder(self):
        self.assertRegex(self.make("VARIANT=int64")[1], "(?s)install libpetsc64-real-dev libslepc64-real-dev.*-B build-int64 ")

    def test_benchmarks_have_their_packages_and_do_not_stay_on(self):
        self.assertIn("install libfftw3-dev scilab-minimal-bin", self.make("CMAKE_FLAGS=-DBVP4_BENCHMARKS=ON")[1])
        calls = self.make()[1]
        self.assertNotIn("scilab", calls)
        self.assertRegex(calls, "(?m)^cmake (?!.*BENCHMARKS=ON).*BENCHMARKS=OFF")

    def test_only_the_tests_get_the_packages_of_the_bindings(self):
        self.assertNotRegex(self.make("VARIANT=int64")[1], "gfortran|pytest")
        calls = self.make("VARIANT=int64", BVP4_TESTING="1")[1]
        self.assertRegex(calls, "(?s)install gfortran.*python3-pytest .*python3-petsc4py-64-real python3-slepc4py-64-real.*cmake ")
        self.assertNotIn("apt-get", self.make(BVP4_TESTING="1", PETSC_DIR=self.own_petsc(), PETSC_ARCH="debug")[1])

    def test_conda_is_asked_for_and_then_used(self):
        self.assertIn("needs micromamba, mamba or conda", self.make("VARIANT=conda", succeeds=False)[0])
        self.mock("mamba", f'{RECORD}\nmkdir -p "$5"')
        calls = self.make("VARIANT=conda")[1]
        self.assertRegex(calls, "(?s)mamba create .* --channel conda-forge petsc=.* mpich .*cmake .*-DPETSC_DIR:STRING=.*/bvp4/conda-")

    def test_own_petsc_installs_nothing_and_is_remembered(self):
        petsc = self.own_petsc()
        calls = self.make(PETSC_DIR=petsc, PETSC_ARCH="debug", SLEPC_DIR="/my/slepc")[1]
        self.assertNotIn("apt-get", calls)
        self.assertIn(f"-DPETSC_DIR:STRING={petsc} -DPETSC_ARCH:STRING=debug -DSLEPC_DIR:STRING=/my/slepc", calls)
        self.assertEqual(self.make()[1], "")

    def test_petsc_that_pkg_config_finds_installs_nothing(self):
        prefix = self.own_petsc() / "debug"
        self.mock("pkg-config", f"echo '{prefix}'")
        self.assertRegex(self.make()[1], f"^cmake .*-DPETSC_DIR:STRING={prefix} ")

    def test_mistakes_are_refused_before_anything_is_installed(self):
        own = {"PETSC_DIR": self.own_petsc(), "PETSC_ARCH": "debug"}
        for variant, environment, message in [
            ("qaud", {}, "there is no VARIANT=qaud"),
            ("quad", own, "is not a quad build"),
            ("", {**own, "PETSC_ARCH": "fast"}, "there is no built PETSc"),
        ]:
            with self.subTest(message):
                said, calls = self.make(f"VARIANT={variant}", succeeds=False, **environment)
                self.assertIn(message, said)
                self.assertEqual(calls, "")
