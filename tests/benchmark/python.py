"""Usage: python.py LIBRARY SECONDS

Times bvp4.solve() beside the calls of typed_call.c, which LIBRARY holds. Each makes a solver, solves, estimates the error, evaluates at a
point and frees the solver. Python also looks for warnings.
"""

import ctypes
import sys
import time

import bvp4
from run import print_target

PROBLEMS = {
    "a pinned beam": ("EI*u'''' = -q", (0, 6), "pinned(0); pinned(6)", {"EI": 2e6, "q": 5000}),
    "three spans": (
        "(EI*(1 + x/9)*u'')'' = -q - q*delta(x - 2)",
        (0, 9),
        "clamped(0); support(3); support(6); pinned(9)",
        {"EI": 2e6, "q": 5e3},
    ),
    "a boundary layer": ("eps*u'''' - u'' = 1", (0, 1), "clamped(0); clamped(1)", {"eps": 1e-8}),
    "150 waves": ("u'''' + u = sin(k*x)", (0, 6), "clamped(0); clamped(6)", {"k": 150}),
}
REPEATS = 5


def race(library, seconds, equation, interval, conditions, define):
    """The least microseconds of each; they take turns."""
    texts = equation, "{}, {}".format(*interval), conditions, "; ".join(f"{name} = {value}" for name, value in define.items())
    packed, in_c = (ctypes.c_char_p * 4)(*(text.encode() for text in texts)), ctypes.c_double()
    times, end = [], time.perf_counter() + 2 * seconds
    while not times or time.perf_counter() < end:
        start = time.perf_counter()
        for _ in range(REPEATS):
            in_python = bvp4.solve(equation, interval, conditions, define=define)(0.5)
        middle = time.perf_counter()
        failed = library.SolveTyped(REPEATS, packed, ctypes.c_double(0.5), ctypes.byref(in_c))
        times.append((middle - start, time.perf_counter() - middle))
        if failed or in_python != in_c.value:
            sys.exit(f"Python and C disagree on {equation}")
    return [1e6 * min(column) / REPEATS for column in zip(*times)]


def main():
    library = ctypes.PyDLL(sys.argv[1])
    results = {name: race(library, float(sys.argv[2]), *problem) for name, problem in PROBLEMS.items()}
    print("| problem | C, microseconds | Python, microseconds |\n|---|--:|--:|")
    for name, (python, c) in results.items():
        print(f"| {name} | {c:.0f} | {python:.0f} |")
    print("\n| figure | measured | target | |\n|---|--:|---|---|")
    print_target(
        "the worst time from Python, less 50 microseconds, over C's", max((python - 50) / c for python, c in results.values()), 1.5
    )


if __name__ == "__main__":
    main()
