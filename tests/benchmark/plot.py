"""Draws the work-precision plot as SVG: a panel for each problem, with time across and error down."""

import math

STYLES = {  # colours that the colour-blind can tell apart, and a marker each
    "bvp4": ("#0072b2", "m-3.2,0a3.2,3.2 0 1,0 6.4,0a3.2,3.2 0 1,0 -6.4,0"),
    "COLNEW": ("#d55e00", "m-2.8,-2.8h5.6v5.6h-5.6z"),
    "ultraspherical": ("#009e73", "m0,-3.8l3.6,6.4h-7.2z"),
}
COLUMNS, WIDTH, HEIGHT = 3, 240, 190  # of the panels
LEFT, TOP, GAP_X, GAP_Y = 70, 66, 36, 66
LEAST_R = -16  # as a power of ten


def text(x, y, words, anchor="middle", more=""):
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{more}>{words}</text>'


def curve(solver, points):
    colour, marker = STYLES[solver]
    places = [f"{x:.1f},{y:.1f}" for x, y in points]
    yield f'<polyline points="{" ".join(places)}" fill="none" stroke="{colour}" stroke-width="1.5"/>'
    yield f'<path d="{"".join(f"M{place}{marker}" for place in places)}" fill="{colour}"/>'


def front(rows):
    """The (time, R) that no other beats in both."""
    least = math.inf
    for us, error in sorted((float(row["microseconds"]), float(row["R"])) for row in rows):
        if error < least:
            least = error
            yield us, error


def panel(name, rows, labelled):
    fronts = {solver: list(front(row for row in rows if row["solver"] == solver)) for solver in STYLES}
    times = [math.log10(us) for points in fronts.values() for us, _ in points]
    low, high = min(times) - 0.12, max(times) + 0.12

    def across(us):
        return WIDTH * (math.log10(us) - low) / (high - low)

    def down(power):
        return HEIGHT * max(power, LEAST_R) / LEAST_R

    for power in range(0, LEAST_R - 1, -4):
        yield f'<path d="M0,{down(power):.1f}h{WIDTH}" stroke="#ddd"/>'
        if labelled:
            yield text(-6, down(power) + 4, f"1e{power}".replace("-", "−") if power else "1", "end")
    for us in (digit * 10.0**power for power in range(math.floor(low), math.ceil(high)) for digit in (1, 2, 5)):
        if 0 <= across(us) <= WIDTH:
            yield f'<path d="M{across(us):.1f},0v{HEIGHT}" stroke="#ddd"/>'
            yield text(across(us), HEIGHT + 15, f"{us:g}")
    yield f'<rect width="{WIDTH}" height="{HEIGHT}" fill="none" stroke="#555"/>'
    yield text(WIDTH / 2, -8, name, more=' font-weight="bold" font-size="13"')
    yield text(WIDTH / 2, HEIGHT + 32, "time of a solve, µs")
    if labelled:
        yield text(-HEIGHT / 2, -52, "relative error R", more=' transform="rotate(-90)"')
    for solver in reversed(STYLES):
        yield from curve(solver, [(across(us), down(math.log10(max(error, 10.0**LEAST_R)))) for us, error in fronts[solver]])


def draw(rows):
    """Takes the rows of `measure precision`."""
    names = list(dict.fromkeys(row["problem"] for row in rows))
    width = LEFT + COLUMNS * (WIDTH + GAP_X) - GAP_X / 2
    height = TOP + math.ceil(len(names) / COLUMNS) * (HEIGHT + GAP_Y) - 20
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {height}" font-family="sans-serif" font-size="12">',
        "<title>Error against time for bvp4, COLNEW and the ultraspherical method</title>",
        '<rect width="100%" height="100%" fill="white"/>',
        text(width - GAP_X / 2, 26, "down and to the left is better", "end", ' fill="#555"'),
    ]
    for i, solver in enumerate(STYLES):
        lines += [*curve(solver, [(LEFT + 110 * i + 4, 22), (LEFT + 110 * i + 26, 22)]), text(LEFT + 110 * i + 36, 26, solver, "start")]
    for i, name in enumerate(names):
        row, column = divmod(i, COLUMNS)
        lines.append(f'<g transform="translate({LEFT + column * (WIDTH + GAP_X)},{TOP + row * (HEIGHT + GAP_Y)})">')
        lines += [*panel(name, [r for r in rows if r["problem"] == name], column == 0), "</g>"]
    return "\n".join([*lines, "</svg>", ""])
