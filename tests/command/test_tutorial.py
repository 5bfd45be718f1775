"""The README and the tutorial show what the command prints: each line under a `$ bvp4` must come out, in that order."""

import re
import shlex
import unittest

from harness import COMPLEX, EXAMPLES, QUAD, SLEPC, CommandTest

SHOWN = re.compile(r"^    \$ bvp4 ((?:.*\\\n)*.*)\n((?:    [^$].*\n)*)", re.M)
NUMBER = re.compile(r"-?\d+\.?\d*(?:e[-+]?\d+)?")
UNSTEADY = ("panels:", "error estimate:", "...")  # they depend on the precision and the processor


def agree(shown, printed):
    """The same words, and numbers that agree to all but the last of the twelve digits shown."""
    if NUMBER.sub("", shown).split() != NUMBER.sub("", printed).split():
        return False
    pairs = zip(map(float, NUMBER.findall(shown)), map(float, NUMBER.findall(printed)))
    return all(abs(a - b) <= 1e-10 * abs(a) for a, b in pairs)


class Tutorial(CommandTest):
    def test_readme(self):
        self.replay("README.md", 4)

    def test_tutorial(self):
        self.replay("docs/tutorial.md", 6)

    def test_nonlinear(self):
        self.replay("docs/nonlinear.md", 2)

    def replay(self, page, least):
        (self.folder / "examples").symlink_to(EXAMPLES)
        commands = SHOWN.findall((EXAMPLES.parent / page).read_text(encoding="utf-8"))
        self.assertGreaterEqual(len(commands), least)
        for command, shown in commands:
            if (COMPLEX and "ascii_csv" in command) or (QUAD and "warning:" in shown) or (not SLEPC and "lambda" in shown):
                continue
            with self.subTest(command):
                status = 2 if "singular" in shown else 1 if "error:" in shown else 0
                done = self.run_command(*shlex.split(command.replace("\\\n", " ")), status=status)
                printed = iter((done.stdout + done.stderr).splitlines())
                for line in map(str.strip, shown.splitlines()):
                    cut = re.sub(r" \.\.\.$", "", line)
                    found = line.startswith(UNSTEADY) or any(agree(line, p) or (cut != line and p.startswith(cut)) for p in printed)
                    self.assertTrue(found, f"{line}\nis not in\n{done.stdout}{done.stderr}")


if __name__ == "__main__":
    unittest.main()
