"""Output under hard conditions: a full disk, a signal, a read-only folder, MPI-IO, and PETSc's rules for the names of files."""

import ctypes
import gzip
import os
import signal
import subprocess
import unittest

from harness import COMMAND, RANKS, CommandTest, problem

SECONDS = 120  # after which a run counts as hung

# Limits the size of files to 8 or 16 MiB, by the shell's unit. MPI's shared memory must still fit.
SMALL_DISK = ["sh", "-c", 'ulimit -f 16384; OMPI_MCA_btl_sm_segment_size=4194304 exec "$@"', "sh"]


def obey_permissions():
    """Makes root's next program give up the right to write anywhere."""
    pr_capbset_drop, cap_dac_override = 24, 1
    if os.geteuid() == 0:
        ctypes.CDLL(None).prctl(pr_capbset_drop, cap_dac_override, 0, 0, 0)


class Writing(CommandTest):
    def write(self, viewer, *words, **more):
        return self.run_command(*problem(), "-bvp4_sample", "3", "-bvp4_view_solution", viewer, *words, **more)

    def contents(self, name):
        return (self.folder / name).read_bytes()

    def names(self):
        return sorted(path.name for path in self.folder.iterdir())

    def test_mpiio_gives_the_same_file(self):
        self.write("binary:plain.bin")
        done = self.write("binary:mpiio.bin", "-viewer_binary_mpiio", timeout=SECONDS)
        self.assertEqual(self.contents("mpiio.bin"), self.contents("plain.bin"))
        self.assertEqual(self.names(), ["mpiio.bin", "plain.bin"])
        self.assertNotIn("warning", done.stdout)

    @unittest.skipIf(RANKS > 1, "the command tunes its start only when it runs alone")
    def test_mpiio_does_not_complain_of_the_start(self):
        done = self.write("binary:u.bin", "-bvp4_match_ksp_view_rhs", "binary:rhs.bin", "-viewer_binary_mpiio")
        self.assertEqual(done.stderr, "")
        self.assertGreater(len(self.contents("rhs.bin")), 0)

    @unittest.skipUnless(os.path.exists("/dev/full"), "needs a full device")
    def test_a_full_device(self):
        for words in [
            ["-bvp4_view_solution", "binary:/dev/full"],
            ["-bvp4_view_solution", ":/dev/full"],
            ["-bvp4_view_reactions", ":/dev/full"],
            ["-bvp4_plot", "/dev/full"],
        ]:
            with self.subTest(words):
                self.refuse([*problem(), *words], "Cannot write /dev/full: No space", timeout=SECONDS)

    @unittest.skipUnless(os.path.exists("/dev/full"), "needs a full device")
    def test_full_standard_output(self):
        self.refuse(problem(), "Cannot write to standard output", wrapper=["sh", "-c", 'exec "$@" >/dev/full', "sh"], timeout=SECONDS)

    def test_a_disk_that_fills(self):
        (self.folder / "u").write_bytes(b"earlier")
        for viewer in ["binary:u", ":u"]:
            with self.subTest(viewer):
                words = [*problem(), "-bvp4_sample", "300000", "-bvp4_view_solution", viewer]
                self.refuse(words, "Cannot write u: ", wrapper=SMALL_DISK, timeout=SECONDS)

    @unittest.skipIf(RANKS > 1, "mpiexec would get the signal")
    def test_a_signal_leaves_nothing_behind(self):
        """The reactions arrive after the table is written, and nobody reads the plot, so the command waits there."""
        (self.folder / "u.csv").write_bytes(b"earlier")
        for name in ["reactions", "plot.svg"]:
            os.mkfifo(self.folder / name)
        words = ["-bvp4_view_solution", "u.csv", "-bvp4_view_reactions", ":reactions", "-bvp4_plot", "plot.svg"]
        for number in [signal.SIGTERM, signal.SIGKILL]:
            with subprocess.Popen([COMMAND, *problem(), *words], cwd=self.folder, stdout=subprocess.DEVNULL) as process:
                reactions = self.contents("reactions")
                process.send_signal(number)
            self.assertIn(b"force", reactions)
            self.assertEqual(process.returncode, -number)
            self.assertEqual(self.names(), ["plot.svg", "reactions", "u.csv"])
            self.assertEqual(self.contents("u.csv"), b"earlier")

    def test_a_writable_file_in_a_read_only_folder(self):
        self.write("u.csv")
        table = self.contents("u.csv")
        self.folder.chmod(0o555)
        self.addCleanup(self.folder.chmod, 0o755)
        if subprocess.run(["touch", "new"], cwd=self.folder, preexec_fn=obey_permissions, capture_output=True, check=False).returncode == 0:
            self.skipTest("this user can write anywhere")
        (self.folder / "u.csv").write_bytes(10 * table)
        self.write("u.csv", preexec_fn=obey_permissions)
        self.assertEqual(self.contents("u.csv"), table)
        self.write(":u.csv::append", preexec_fn=obey_permissions)
        self.assertEqual(self.contents("u.csv"), 2 * table)
        self.refuse([*problem(), "-bvp4_view_solution", "new.csv"], "new.csv: Permission denied", preexec_fn=obey_permissions)

    def test_variables_in_names(self):
        case = {"CASE": "beam"}
        self.write("${CASE}.csv", "-bvp4_plot", "${CASE}.svg", "-bvp4_view_reactions", ":${CASE}_${CASE}", env=case)
        self.assertEqual(self.names(), ["beam.csv", "beam.svg", "beam_beam"])
        (self.folder / "beam.opts").write_text("-bvp4_n 12\n")
        self.refuse([*problem(), "beam.opts", "-bvp4_view_solution", ":${CASE}.opts"], "overwrite an options file", env=case)
        self.refuse([*problem(), "-bvp4_view_solution", "${CASE}.csv", "-bvp4_view_reactions", "beam.csv"], "overwrite", env=case)
        self.refuse([*problem(), "-bvp4_view_solution", "${CASE.csv"], "no closing }")
        # PETSc leaks its buffer when it raises this error.
        self.refuse([*problem(), "-bvp4_view_solution", "${BVP4_ABSENT}.csv"], "BVP4_ABSENT.* not found", env={"PETSC_OPTIONS": ""})

    def test_compression(self):
        self.write("u.csv", "-bvp4_plot", "u.svg")
        self.write("u.csv.gz", "-bvp4_plot", "u.svg.gz")
        self.write("binary:u b")
        self.write("binary:u b.gz")
        for name in ["u.csv", "u.svg", "u b"]:
            self.assertEqual(gzip.decompress(self.contents(name + ".gz")), self.contents(name))
        self.write(":u.csv.gz::append")
        self.assertEqual(gzip.decompress(self.contents("u.csv.gz")), 2 * self.contents("u.csv"))
        self.assertEqual(len(self.names()), 6)

    def test_compression_that_fails(self):
        failing = self.folder / "gzip"
        failing.write_text("#!/bin/sh\nexit 1\n")
        failing.chmod(0o755)
        (self.folder / "u.csv.gz").write_bytes(b"earlier")
        self.refuse(
            [*problem(), "-bvp4_view_solution", "u.csv.gz"], "u.csv.gz: gzip", wrapper=["env", f"PATH={self.folder}:{os.environ['PATH']}"]
        )


if __name__ == "__main__":
    unittest.main()
