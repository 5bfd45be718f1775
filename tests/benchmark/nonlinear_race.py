"""The race on nonlinear problems: gives the cases to the solvers' programs, and sets their results side by side."""

import json
import statistics
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
FIELDS = ("-bvp4_define", "-bvp4_interval", "-bvp4_unknowns", "-bvp4_equation", "-bvp4_conditions", "-bvp4_guess")
SPEED_TARGETS = {"SciPy": 30, "COLNEW": 1}
ROUNDING = 2.0**-53  # of the samples, so that smaller errors count as this


def run_compiled(run, cases, seconds):
    lines = [[c["name"], *(c["options"].get(field, "") for field in FIELDS), ",".join(c["x"]), ",".join(c["u"])] for c in cases]
    text = "".join("\t".join(line) + "\n" for line in lines)
    output = run("nonlinear_speed", "-seconds", str(seconds), input=text, stdout=subprocess.PIPE)
    rows = [json.loads(line) for line in output.splitlines()]
    return {solver: [row[solver] for row in rows] for solver in ("bvp4", "COLNEW")}


def run_scipy(run, cases):
    python = subprocess.run([HERE / "python-with-scipy"], stdout=subprocess.PIPE, text=True, check=False)
    if python.returncode:
        print("**SciPy is left out:** it could not be installed.\n")
        return {}
    output = json.loads(run(python.stdout.strip(), HERE / "nonlinear_scipy.py", input=json.dumps(cases), stdout=subprocess.PIPE))
    print(f"SciPy is version {output['version']}.\n")
    return {"SciPy": output["results"]}


def cell(result):
    if "failure" in result:
        return f"*{result['failure']}*" + (f" ({result['error']:.0e})" if result.get("error") else "")
    milliseconds = 1000 * result["seconds"]
    return f"{milliseconds:.{2 if milliseconds < 10 else 0}f} ({result['error']:.0e})"


def print_table(cases, results):
    titles = ["case", "steps, panels", *(f"{solver}, ms (error)" for solver in results), "COLNEW's tolerance, k"]
    print("| " + " | ".join(titles) + " |\n|---|" + "--:|" * (len(titles) - 1))
    for i, case in enumerate(cases):
        ours, colnew = results["bvp4"][i], results["COLNEW"][i]
        setting = "" if "failure" in colnew else f"{colnew['tolerance']:.0e}, {colnew['k']}"
        cells = [case["name"], f"{ours['steps']}, {ours['panels']}", *(cell(column[i]) for column in results.values()), setting]
        print("| " + " | ".join(cells) + " |")
    print("\n| solver | solved | wrong, as a success | failed | not stated |\n|---|--:|--:|--:|--:|")
    for solver, column in results.items():
        solved, wrong, unstated = ([result.get("failure") for result in column].count(kind) for kind in (None, "wrong", "not stated"))
        print(f"| {solver} | {solved} | {wrong} | {len(column) - solved - wrong - unstated} | {unstated} |")


def print_target(figure, measured, least):
    print(f"| {figure} | {measured:.3g} | at least {least} | {'met' if measured >= least else '**missed**'} |")


def print_targets(results):
    print("\n| figure | measured | target | |\n|---|--:|---|---|")
    for peer, target in SPEED_TARGETS.items():
        pairs = [pair for pair in zip(results["bvp4"], results.get(peer, [])) if not any("failure" in result for result in pair)]
        if pairs:
            speed = statistics.geometric_mean(theirs["seconds"] / ours["seconds"] for ours, theirs in pairs)
            errors = statistics.geometric_mean(max(theirs["error"], ROUNDING) / max(ours["error"], ROUNDING) for ours, theirs in pairs)
            print_target(f"speed over {peer} on the {len(pairs)} that both solve, geometric mean", speed, target)
            print_target(f"{peer}'s error over bvp4's on those, geometric mean", errors, 1)


def race(run, seconds):
    """`run` starts a program and returns its output. Returns whether bvp4 has solved every case."""
    cases = [case for case in json.loads((HERE.parent / "cases" / "nonlinear.json").read_text()) if "u" in case]
    compiled = run_compiled(run, cases, seconds)
    results = {"bvp4": compiled["bvp4"], **run_scipy(run, cases), "COLNEW": compiled["COLNEW"]}
    print_table(cases, results)
    print_targets(results)
    return not any("failure" in result for result in results["bvp4"])
