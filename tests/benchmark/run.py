#!/usr/bin/env python3
"""Runs the benchmarks, one at a time, and prints their results as Markdown for docs/performance.md.

A missed speed target is marked in its table, which the page shows without the targets.
The exit status is 1 only if a part fails or a solver misses its accuracy.
"""

import argparse
import csv
import json
import os
import platform
import re
import statistics
import subprocess
import sys
import time
from pathlib import Path

sys.dont_write_bytecode = True
import nonlinear_race  # noqa: E402
import plot  # noqa: E402

ROOT = Path(__file__).resolve().parents[2]
TITLES = {
    "machine": "The machine",
    "untuned": "The race with no tuning",
    "limits": "What limits that race",
    "race": "The tuned race",
    "cases": "Typed problems",
    "pairs": "What infinite ends and many loads cost",
    "sweep": "A sweep of a constant",
    "envelope": "An envelope of a moving load",
    "nonlinear": "Nonlinear problems",
    "gradient": "A gradient by 100 constants",
    "python": "From Python",
    "scaling": "Beside COLNEW on the same mesh",
    "flatness": "From few panels to many",
    "load": "A new right-hand side",
    "blocks": "Many right-hand sides",
    "transposes": "Transposed products",
    "ranks": "Two ranks",
    "messages": "Messages",
    "kernel": "The local kernel",
    "startup": "The whole process",
    "eigen": "Eigenproblems",
    "precision": "Work against precision",
}
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
OPEN_MPI = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
}
STARTS = 21


def milliseconds(command):
    """The time of a whole process, without mpiexec and with no MPI settings in its environment."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("OMPI_MCA_", "HWLOC_", "PETSC_OPTIONS"))}
    start = time.perf_counter()
    subprocess.run(command, env=environment, stdout=subprocess.DEVNULL, check=True)
    return 1000 * (time.perf_counter() - start)


def print_target(figure, measured, most):
    print(f"| {figure} | {measured:.3g} | at most {most} | {'met' if measured <= most else '**missed**'} |")


def without_targets(text):
    """Keeps the first two columns of a table of figures and targets, which ends its part."""
    before, header, rows = text.partition("| figure | measured | target | |\n")
    return before + "\n".join("|".join(row.split("|")[:3]) + "|" for row in (header + rows).splitlines())


class Benchmarks:
    """A method for each part that is more than `measure PART`."""

    def __init__(self, arguments):
        self.build = arguments.build.resolve()
        self.folder = self.build / "tests" / "benchmark"
        self.picture = arguments.plot or self.folder / "work-precision.svg"
        self.seconds = arguments.seconds
        self.options = ["-seconds", str(arguments.seconds), "-panels", str(arguments.panels)]
        self.options += ["-problem", arguments.problem] if arguments.problem else []

    def run(self, program, *words, ranks=1, **settings):
        launcher = [*(self.folder / "mpiexec.txt").read_text().splitlines(), str(ranks)] if ranks > 1 else []
        environment = {**ONE_THREAD, **(OPEN_MPI if launcher else {}), **os.environ}
        return subprocess.run([*launcher, self.folder / program, *words], env=environment, text=True, check=True, **settings).stdout

    def measure(self, part, **settings):
        return self.run("measure", part, *self.options, **settings)

    def has(self, program, need):
        if not (self.folder / program).exists():
            print(f"Not run: this build has no {need}.")
        return (self.folder / program).exists()

    def machine(self):
        cpus = Path("/proc/cpuinfo")
        model = re.search(r"^model name\s*: (.*)", cpus.read_text() if cpus.exists() else "", re.M)
        cache = dict(re.findall(r"^(\w+):\w+=(.*)", (self.build / "CMakeCache.txt").read_text(), re.M))
        compiler = subprocess.run([cache["CMAKE_C_COMPILER"], "--version"], capture_output=True, text=True, check=True).stdout
        memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
        print(f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GiB; {compiler.splitlines()[0]};")
        print(f"{cache['CMAKE_BUILD_TYPE']} build; load average {os.getloadavg()[0]:.1f} at the start.")

    def cases(self):
        cases = json.loads((ROOT / "tests" / "cases" / "boundary_value.json").read_text())
        fields = ("-bvp4_define", "-bvp4_interval", "-bvp4_equation", "-bvp4_conditions")
        lines = [[case["name"], *(case["options"].get(field, "") for field in fields)] for case in cases if "status" not in case]
        self.measure("cases", input="".join("\t".join(line) + "\n" for line in lines))

    def pairs(self):
        rail = "6.4e6*u'''' + 40e6*u = -110e3*(delta(x + 1.25) + delta(x - 1.25))"
        problems = {"an infinite rail": ("-inf,inf", rail, "decays(-inf); decays(inf)")}
        problems["the rail cut off by hand"] = ("-32,32", rail, "free(-32); free(32)")
        for count in 500, 50:
            load = "+".join(f"exp(-((x-{(k + 0.5) / count:g})/2e-4)^2)" for k in range(count))
            problems[f"{count} Gaussian loads"] = ("0,1", "u'''' = " + load, "clamped(0); clamped(1)")
        lines = "".join("\t".join([name, "", *problem]) + "\n" for name, problem in problems.items())
        table = self.measure("cases", input=lines, stdout=subprocess.PIPE).split("\n\n")[0]
        times = {cells[0]: cells[1] for cells in (row.strip("| ").split(" | ") for row in table.splitlines()) if cells[1:]}
        infinite, cut, many, few = (float(times[name]) for name in problems)
        print(f"{table}\n\n| figure | measured | target | |\n|---|--:|---|---|")
        print_target("time of the infinite rail over the cut one", infinite / cut, 3)
        print_target("time of 500 loads over 50", many / few, 12)

    def sweep(self):
        self.run("sweep_speed", *self.options[:2])

    def gradient(self):
        self.run("gradient_speed", *self.options[:2])

    def envelope(self):
        single = [self.build / "bin" / "bvp4", ROOT / "examples" / "bridge.opts"]
        sweep = [*single, "-bvp4_sweep", "a = 0, 104.3, 1000", "-bvp4_view_envelope", self.folder / "envelope.csv"]
        times = list(zip(*([milliseconds(single), milliseconds(sweep)] for _ in range(STARTS))))
        print("| process | median, ms | least, ms |\n|---|--:|--:|")
        for name, each in zip(("one solve", "the envelope of 1000 places"), times):
            print(f"| {name} | {statistics.median(each):.0f} | {min(each):.0f} |")
        print("\n| figure | measured | target | |\n|---|--:|---|---|")
        print_target("median time of the envelope over one solve", statistics.median(times[1]) / statistics.median(times[0]), 3)

    def nonlinear(self):
        if not nonlinear_race.race(self.run, self.seconds / 10):
            raise subprocess.CalledProcessError(1, "nonlinear_speed")

    def python(self):
        python = (self.build / "tests/bindings/python.txt").read_text()
        paths = {"PYTHONPATH": str(ROOT / "src/bindings/python"), "BVP4_LIBRARY": str(self.build / "lib/libbvp4.so")}
        command = [python, "-B", Path(__file__).with_name("python.py"), self.folder / "typed_call.so", self.options[1]]
        subprocess.run(command, env={**ONE_THREAD, **os.environ, **paths}, check=True)

    def ranks(self):
        if self.has("messages", "MPI"):
            self.measure("ranks", ranks=2)

    def messages(self):
        if self.has("messages", "MPI"):
            self.run("messages", ranks=8)

    def kernel(self):
        self.run("kernel_rate", *self.options)

    def startup(self):
        commands = [self.folder / "empty"], [self.build / "bin" / "bvp4", ROOT / "examples" / "beam.opts"]
        empty, ours = zip(*([milliseconds(command) for command in commands] for _ in range(STARTS)))
        ratio = statistics.median(ours) / statistics.median(empty)
        print("| process | median, ms | least, ms |\n|---|--:|--:|")
        for name, times in ("an empty PETSc program", empty), ("`bvp4 examples/beam.opts`", ours):
            print(f"| {name} | {statistics.median(times):.0f} | {min(times):.0f} |")
        print("\n| figure | measured | target | |\n|---|--:|---|---|")
        print_target("median time over the empty program's", ratio, 0.4)

    def eigen(self):
        if self.has("eigen_speed", "SLEPc"):
            self.run("eigen_speed")

    def precision(self):
        data = self.folder / "work-precision.csv"
        data.write_text(self.measure("precision", stdout=subprocess.PIPE))
        self.picture.write_text(plot.draw(list(csv.DictReader(data.read_text().splitlines()))), encoding="utf-8")
        print(f"The points are in {os.path.relpath(data)}, and the plot is {os.path.relpath(self.picture)}.")


def fill_page(results):
    """Puts each part of a saved run between its markers in docs/performance.md."""
    page = ROOT / "docs" / "performance.md"
    text = page.read_text(encoding="utf-8")
    _, *pieces = re.split(r"^## (.*)\n", results.read_text(encoding="utf-8"), flags=re.M)
    found = dict(zip(pieces[::2], pieces[1::2]))
    for part, title in TITLES.items():
        before, marker, rest = text.partition(f"<!-- {part} -->\n")
        if marker and title in found:
            text = f"{before}{marker}\n{without_targets(found[title].strip())}\n\n{rest[rest.index('<!-- end -->') :]}"
    page.write_text(text, encoding="utf-8")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"some of {', '.join(TITLES)}; by default all")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the build folder")
    parser.add_argument("--tune", action="store_true", help="search for bvp4's fastest settings, store them in tuned.txt, and race")
    parser.add_argument("--problem", help="some of the six, with commas between")
    parser.add_argument("--seconds", type=float, default=1, help="how long to repeat each thing that is timed (1)")
    parser.add_argument("--panels", type=int, default=1000000, help="the largest partition (1000000, which takes 10 GB on two ranks)")
    parser.add_argument("--plot", type=Path, help="where the work-precision plot goes (the build folder)")
    parser.add_argument("--page", type=Path, metavar="RESULTS", help="run nothing, and copy saved output into docs/performance.md")
    arguments = parser.parse_args()
    if arguments.page:
        return fill_page(arguments.page)
    if unknown := [part for part in arguments.parts if part not in TITLES]:
        parser.error(f"there is no part {unknown[0]}; the parts are {', '.join(TITLES)}")
    benchmarks = Benchmarks(arguments)
    if not (benchmarks.folder / "measure").exists():
        parser.error(f"{arguments.build} holds no benchmarks; `make benchmark-programs` builds them")

    failed = []
    for part in ["tune", *(arguments.parts or ["race"])] if arguments.tune else arguments.parts or TITLES:
        print(f"\n## {TITLES.get(part, 'The search')}\n", flush=True)
        try:
            if hasattr(benchmarks, part):
                getattr(benchmarks, part)()
            else:
                benchmarks.measure(part)
        except subprocess.CalledProcessError:  # it has said why
            failed.append(part)
    return f"These parts failed: {', '.join(failed)}" if failed else 0


if __name__ == "__main__":
    sys.exit(main())
