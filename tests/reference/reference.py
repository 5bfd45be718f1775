"""Reads the man pages in the public headers. Run as a program, it writes docs/api.md and docs/options.md from them."""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "src/bindings"))
from headers import pages  # noqa: E402

ORDER = ["object", "problem", "text", "discretization", "solve", "solution", "results", "output", "function", "nodal", "grid"]
NOTICE = "<!-- Written from the headers by `python3 tests/reference/reference.py`. Edit those, not this page. -->"


def headers():
    rank = {name: i for i, name in enumerate(ORDER)} | {"types": len(ORDER) + 1}
    return sorted((ROOT / "include").rglob("*.h"), key=lambda path: (rank.get(path.stem, len(ORDER)), path))


def section(header, columns, rows):
    """A table under the first sentence of the header, or nothing if there are no rows."""
    if not rows:
        return []
    title = re.match(r"/\* (.*?)[.:]\s", header.read_text(), re.DOTALL)[1]
    path = header.relative_to(ROOT).as_posix()
    table = ["| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in [columns, *rows]]
    return ["", f"## {' '.join(title.split())}", "", f"[{path}](../{path})", "", table[0], "|" + "---|" * len(columns), *table[1:]]


def api():
    lines = [
        "# Index of the C interface",
        NOTICE,
        "",
        "Each name has a full man page in its header. [embedding.md](embedding.md) shows how they fit together. Functions return a",
        "`PetscErrorCode`, and are collective (C), logically collective (L: all ranks pass the same values) or not collective (N).",
    ]
    for header in headers():
        rows = []
        for page in pages(header):
            call = f"({', '.join(page.arguments)})" if page.collectivity else ""
            rows.append([f"`{page.name}{call}`", page.collectivity or "", page.summary])
        lines += section(header, ["name", "", "purpose"], rows)
    return "\n".join(lines) + "\n"


def options():
    lines = [
        "# Options",
        NOTICE,
        "",
        "The `bvp4` command takes these from its command line or an options file, and so does any program that calls",
        '`BVP4SetFromOptions()`. After `BVP4SetOptionsPrefix(bvp, "beam_")`, `-bvp4_n` becomes `-beam_bvp4_n`. A viewer is written as in',
        "PETSc, `:file:format`, and is standard output if left out. PETSc's own `-help`, `-log_view` and `-options_left` work too.",
    ]
    for header in headers():
        rows = [[f"`{key}`", meaning, f"`{page.name}()`"] for page in pages(header) for key, meaning in page.options]
        lines += section(header, ["option", "meaning", "see"], rows)
    return "\n".join(lines) + "\n"


DOCUMENTS = {ROOT / "docs" / "api.md": api, ROOT / "docs" / "options.md": options}

if __name__ == "__main__":
    for document, text in DOCUMENTS.items():
        document.write_text(text())
