"""The command line, and options files as people write and save them."""

import unittest

from harness import CommandTest, problem, real

# A pinned beam of length 2 under the load -24 sags by 5 in the middle.
SAG = "-5 at x = 0"
CLEAN = """# Träger
-bvp4_define "L = 1; q = 24"
-bvp4_equation "-u'''' = q"
-bvp4_interval -L,L
-bvp4_conditions "pinned(-L); pinned(L)"
"""
WRITTEN = {
    "bare": CLEAN.replace('"', ""),
    "single quotes": CLEAN.replace('"', "'"),
    "typographic": CLEAN.replace(' "', "\u00a0“").replace('"', "”").replace("-", "–"),
    "one line": CLEAN.split("\n", 1)[1].replace("\n", " "),
    "from a shell": CLEAN.split("\n", 1)[1].replace("\n", " \\\n   "),
    "comments": "% title\n\n" + CLEAN.replace("\n", '\t# a "remark" -bvp4_n 1\n'),
    "long value": CLEAN.replace("; ", ";\n    "),
    "equals": CLEAN.replace("-bvp4_interval ", "--bvp4_interval=").replace("-bvp4_define", "-BVP4_DEFINE ="),
    "repeated": "-bvp4_interval 5,6\n" + CLEAN.rstrip(),
}
SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 and CRLF": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "code page and CR": CLEAN.replace("\n", "\r").encode("cp1252"),
}


class Options(CommandTest):
    def write(self, name, text):
        (self.folder / name).parent.mkdir(exist_ok=True)
        (self.folder / name).write_text(text, encoding="utf-8")

    def test_forms_of_a_file(self):
        for name, content in {"clean": CLEAN.encode(), **{name: text.encode() for name, text in WRITTEN.items()}, **SAVED}.items():
            with self.subTest(name):
                (self.folder / "beam.opts").write_bytes(content)
                self.assertEqual(self.summary("beam.opts")["min u"], SAG)

    def test_minus_on_the_command_line(self):
        rows = self.table(*problem("-u'''' = 24", "pinned(-e/e); pinned(1)", "-pi/pi,1"), "-bvp4_sample_points", "-log(1)")
        self.assertAlmostEqual(float(real(rows[0], "u")), -5, delta=1e-13)

    def test_later_options_win(self):
        self.write("beam.opts", CLEAN + "-bvp4_m 3\n-bvp4_sample_points 0\n")
        self.write("fine.opts", "-options_file beam.opts\n-bvp4_m 1e1\n")
        for words, panels in [("beam.opts -bvp4_m 5", "5"), ("-bvp4_m 5 -bvp4_view beam.opts", "3"), ("beam.opts fine.opts", "10")]:
            self.assertEqual(self.summary(*words.split())["panels"], panels)
        self.assertEqual(len(self.table("beam.opts", "-bvp4_sample", "7")), 7)

    def test_columns_lie_beside_the_file(self):
        (self.folder / "job").mkdir()
        (self.folder / "job" / "a.csv").write_text("x,p,s\n0,1,4\n1,1,4\n")
        (self.folder / "b.csv").write_text("x,r\n0,19\n1,19\n")
        (self.folder / "job" / "run.opts").write_text("-bvp4_tables a.csv,b.csv, t=a.csv:3\n")
        words = [*problem("u'''' = p + r + t", "clamped(0); free(1)", "0,1"), "job/run.opts"]
        self.assertAlmostEqual(float(next(iter(v for k, v in self.table(*words)[-1].items() if k in ("u", "u_re")))), 3, 12)
        for name in ["job/a.csv", "b.csv"]:
            self.refuse([*words, "-bvp4_view_solution", f":{name}"], "overwrite")

    def test_tables_lie_beside_the_file(self):
        self.write("job 1/load #1.csv", "-1,20\n1,20\n")
        self.write("load #1.csv", "-1,0\n1,0\n")
        self.write("extra.csv", "-1,4\n1,4\n")
        self.write("job 1/beam.opts", CLEAN.replace('= q"', '= p + r"') + '-bvp4_tables "p=load #1.csv, r=extra.csv"\n')
        self.assertEqual(self.summary("job 1/beam.opts")["min u"], SAG)

    def test_petsc_options_in_a_file(self):
        self.write("beam.opts", CLEAN + "-log_view\n")
        said = self.run_command("beam.opts").stdout
        self.assertIn("BVP4Solve", said)
        self.assertNotIn("warning:", said)

    def test_no_output_replaces_a_file_of_options(self):
        self.write("beam.opts", CLEAN)
        self.write("job.opts", "-options_file beam.opts")
        for words in (["-bvp4_view_solution", ":./beam.opts:ascii_csv"], ["-bvp4_monitor", ":job.opts"]):
            self.refuse(["job.opts", *words], "would overwrite an options file")

    def test_bad_files(self):
        self.refuse(["absent.opts"], "absent.opts: No such file")
        for text, pattern in [
            (CLEAN.replace('q"', "q"), "bad.opts:3: .*closing quote"),
            (CLEAN + "-bvp4_tool 1e-9", "bad.opts:6: .*did you mean -bvp4_tol"),
            ("My beam\n" + CLEAN, "bad.opts:1: Expected an option"),
            ("\x1b[32m" + CLEAN, r'not "\?\[32m'),
            ("-options_file bad.opts", "deep"),
            ("\0\1\2\3 binary", "not a text file"),
            ("", "no equation"),
        ]:
            with self.subTest(pattern):
                self.write("bad.opts", text)
                self.refuse(["bad.opts"], pattern)


if __name__ == "__main__":
    unittest.main()
