"""Runs the programs of this build, which the environment locates."""

import os
import re
import subprocess

RANKS = (1, 3) if os.environ["BVP4_HAVE_MPI"] == "1" else (1,)
LEAK = re.compile(r"\[ *\d+\] *\d+ bytes")


def start(program, options, ranks):
    launcher = [*os.environ["BVP4_MPIEXEC"].split(), str(ranks)] if ranks > 1 else []
    command = [*launcher, program, *map(str, options)]
    return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False, timeout=600)


def run(program, *options, ranks=1):
    """Returns what a program printed, after checking that it succeeded and leaked nothing."""
    result = start(program, options, ranks)
    assert result.returncode == 0 and not LEAK.search(result.stdout), f"{result.args}\n{result.stdout}"
    return result.stdout


def refuse(program, *options, ranks=1):
    """Returns what a program printed, after checking that it failed without a crash."""
    result = start(program, options, ranks)
    assert result.returncode != 0 and "Caught signal" not in result.stdout, f"{result.args}\n{result.stdout}"
    return result.stdout


def numbers(label, text):
    """Returns the number after each `label` in the text; there must be one."""
    found = [float(word) for word in re.findall(re.escape(label) + r" +(\S+)", text)]
    assert found, f"no {label!r} in\n{text}"
    return found
