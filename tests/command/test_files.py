"""The tables that the command writes, and that a file is written whole or not at all."""

import os
import resource
import subprocess
import unittest

from harness import COMMAND, COMPLEX, QUAD, CommandTest, problem, real

CSV = ["-bvp4_view_solution", ":u.csv:ascii_csv"]


class Files(CommandTest):
    def test_columns(self):
        names = ["u", "du", "d2u", "d3u", "d4u", "moment", "shear"]
        for equation, count in [("u'''' = 1", 7), ("u'''' + u''' = 1", 5)]:
            rows = self.table(*problem(equation))
            self.assertEqual(
                list(rows[0]), ["x", *(name + part for name in names[:count] for part in (["_re", "_im"] if COMPLEX else [""]))]
            )
            self.assertEqual([row["x"] for row in rows], [f"{k / 200:g}" for k in range(201)])
        self.assertEqual([path.name for path in self.folder.iterdir()], ["table.csv"])

    def test_digits(self):
        row = self.table(*problem(), "-bvp4_sample_points", "1/3")[0]
        self.assertEqual(row["x"], "0.333333333333333333333333333333333317" if QUAD else "0.33333333333333331")

    def test_points_keep_their_order_and_take_the_right_of_a_jump(self):
        rows = self.table(*problem("u'''' = -delta(x-0.25)"), "-bvp4_sample_points", "1,0.25,0")
        for row, shear in zip(rows, [-0.25, -0.25, 0.75]):
            self.assertAlmostEqual(float(real(row, "shear")), shear, delta=1e-13)

    def test_many_rows(self):
        rows = self.table(*problem(), "-bvp4_sample", "40001")
        self.assertEqual(len(rows), 40001)
        for k, row in enumerate(rows):
            self.assertAlmostEqual(float(real(row, "shear")), 0.5 - k / 40000, delta=1e-13)

    def test_standard_output(self):
        for viewer, start in [(["::ascii_csv"], "x,u"), ([":/dev/stdout:ascii_csv"], "x,u"), ([], "x u")]:
            lines = self.run_command(*problem(), "-bvp4_sample", "2", "-bvp4_view_solution", *viewer).stdout.splitlines()
            self.assertTrue(lines[0].startswith("equation: ") and lines[-3].startswith(start), lines)

    def test_links_permissions_and_appending(self):
        kept = self.folder / "kept.csv"
        kept.write_text("earlier\n")
        kept.chmod(0o640)
        (self.folder / "u.csv").symlink_to("kept.csv")
        self.run_command(*problem(), "-bvp4_sample", "2", "-bvp4_view_solution", ":u.csv:ascii_csv:append")
        self.assertEqual([line.split(",")[0] for line in kept.read_text().splitlines()], ["earlier", "x", "0", "1"])
        self.assertEqual(kept.stat().st_mode & 0o777, 0o640)

    def test_bad_output_options_come_before_the_solve(self):
        (self.folder / "u.csv").write_text("earlier")
        (self.folder / "q.csv").write_text("0,1\n1,1\n")
        singular = problem(conditions="free(0); free(1)")
        for words, pattern in [
            (["-bvp4_plot", "absent/u.svg"], "absent/u.svg: No such file"),
            (["-bvp4_view_solution", "draw:tikz:absent/u.tex"], "absent/u.tex: No such file"),
            (["-bvp4_view_solution", "draw:tikz:q.csv", "-bvp4_tables", "q=q.csv"], "overwrite"),
            (["-bvp4_plot", "u.png"], r"\.svg"),
            (["-bvp4_sample", "1"], "from 2"),
            (["-bvp4_sample", "1e9"], "limit"),
            (["-bvp4_sample_points", "0.5,1.001"], "1.001 is outside"),
            (["-bvp4_view_solution", ":.:ascii_csv"], "directory"),
            (["-bvp4_view_solution", ":u.csv:csv"], "ascii_csv"),
            (["-bvp4_view_solution", "u.txt"], "ascii_csv"),
            (["-bvp4_view_reactions", ":./u.csv"], "overwrite"),
            (["-bvp4_view_reactions", ":q.csv", "-bvp4_tables", "q=q.csv"], "overwrite"),
            (["-bvp4_view_eigenvalues", ":e.csv"], "lambda"),
        ]:
            with self.subTest(words):
                self.refuse([*singular, *CSV, *words], pattern)

    def test_a_failed_write_leaves_earlier_files(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 20, 1 << 20))

        if subprocess.run([COMMAND, "-version"], capture_output=True, preexec_fn=limit, check=False).returncode:
            self.skipTest("this MPI cannot start under a limit on the size of files")
        (self.folder / "u.csv").write_text("earlier")
        self.refuse([*problem(), *CSV, "-bvp4_sample", "20000"], "Cannot write u.csv", preexec_fn=limit)

    @unittest.skipUnless(os.path.exists("/dev/full"), "needs a full device")
    def test_a_summary_that_is_lost_is_an_error(self):
        self.refuse([*problem(), *CSV], "standard output|flush", preexec_fn=lambda: os.dup2(os.open("/dev/full", os.O_WRONLY), 1))

    def test_an_unwritable_file(self):
        self.refuse([*problem(), *CSV, "-bvp4_view_reactions", ":absent/r.csv"], "Cannot write absent/r.csv")

    def test_binary_and_draw(self):
        self.run_command(*problem(), "-bvp4_sample", "1000", "-bvp4_view_solution", "binary:u.bin")
        self.assertEqual((self.folder / "u.bin").stat().st_size // 1000, 8 * 8 * (2 if QUAD else 1) * (2 if COMPLEX else 1))
        self.run_command(*problem(), "-bvp4_view_solution", "draw:tikz:u.tex")
        self.assertGreaterEqual((self.folder / "u.tex").read_text().count(r"\draw"), 200)


if __name__ == "__main__":
    unittest.main()
