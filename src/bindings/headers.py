"""Reads the public headers: their man pages, and what each declaration takes and gives."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGE = re.compile(r"^/\*(@|S|E|J|MC)\n(.*?)^[@SEJM]\*/\n(.*?)(?=^/\*|\Z)", re.MULTILINE | re.DOTALL)
COLLECTIVITY = {"Collective": "C", "Logically Collective": "L", "Not Collective": "N"}

NUMBERS = {"PetscInt", "PetscReal", "PetscScalar", "PetscBool"}
PETSC_OBJECTS = {"Vec", "Mat", "KSP", "PC", "SNES", "EPS", "PetscViewer"}

# These serve C alone, or the hand-written part of a binding; so do those that hand a callback back.
UNBOUND = re.compile(
    r".*(InitializePackage|FinalizePackage)|BVP4(Eigen)?ViewFromOptions|BVP4Function(GetPackedSize|Pack|Unpack)"
    r"|BVP4(Create|Register|SetTypeMethods|ComputeCoefficients|ComputeRightHandSide|SetContextDestroy|MonitorDefault)"
)

# A column is as long as the first result of this function, which takes these of the same arguments.
LENGTHS = {
    "BVP4SweepGetColumn": ("BVP4SweepGetTableSize", ["sweep", "table"]),
    "BVP4NonlinearGetBranchColumn": ("BVP4NonlinearGetBranchSize", ["nonlinear"]),
}
# The array of these has one entry more than their count.
FENCE_POSTS = {"BVP4GetPartition"}


@dataclass
class Page:
    kind: str  # the mark that opens the comment: @ for a function
    name: str
    summary: str
    body: str
    code: str  # what follows the comment

    def items(self, heading: str) -> list[tuple[str, ...]]:
        """The (name, description) pairs of the lists whose headings match."""
        lists = re.findall(rf"^  (?:{heading})s?:\n(.+?)\n\n", self.body, re.MULTILINE | re.DOTALL)
        entries = [entry for text in lists for entry in re.split(r"^[-+.] ", text, flags=re.MULTILINE)[1:]]
        return [tuple(" ".join(part.split()) for part in entry.split(" - ", 1)) for entry in entries]

    @property
    def options(self) -> list[tuple[str, ...]]:
        return self.items("Options Database Key")

    @property
    def collectivity(self) -> str | None:
        return next((mark for words, mark in COLLECTIVITY.items() if f"\n  {words}\n" in self.body), None)

    @property
    def declarations(self) -> list[str]:
        """Those of the arguments, without the ones inside a function pointer's own list."""
        inside = re.findall(rf"\b{self.name}\((.*?)\);", self.code, re.DOTALL)[0]
        inside = re.sub(r"\(\*(\w+)\)\([^)]*\)", r"\1", inside)
        return [" ".join(part.split()) for part in inside.split(",") if part != "void"]

    @property
    def arguments(self) -> list[str]:
        return [re.findall(r"(\w+)(?:\[\w*\])*$", declaration)[0] for declaration in self.declarations]


def pages(header: Path) -> list[Page]:
    found = []
    for kind, body, code in PAGE.findall(header.read_text()):
        name, summary = " ".join(body.split("\n\n")[0].split()).split(" - ", 1)
        found.append(Page(kind, name, summary, body, code))
    return found


@dataclass
class Argument:
    """`kind` is one of these.

    number    a number or an enumerator, by value or as a result
    text      a string, likewise
    handle    an object, likewise
    array     numbers in the caller's storage, which is `size` long, or as long as the argument `count` if that is 0
    handles   `size` objects
    rows      `size` pointers to numbers, in a callback
    stored    numbers in the library's storage
    callback  a function of the type `base`; `context` and `destroy` go with it
    """

    name: str
    base: str
    kind: str
    result: bool
    size: int
    owned: bool  # a result that the caller must free
    optional: bool
    description: str


@dataclass
class Routine:
    name: str
    summary: str
    collective: bool
    slepc: bool
    arguments: list[Argument]


class Interface:
    """All that the bindings are made from."""

    def __init__(self) -> None:
        headers = {path.name: pages(path) for path in sorted((ROOT / "include").rglob("*.h"))}
        everything = [page for some in headers.values() for page in some]
        self.classes = {page.name: page.summary for page in everything if page.code.startswith("typedef struct _p_")}
        self.enumerations = {page.name: (page.summary, enumerators(page)) for page in everything if page.kind == "E"}
        self.names = [pair for page in everything for pair in re.findall(r'^#define (\w+) +"(.*)"', page.code, re.MULTILINE)]
        self.routines = [
            self.read(page, "eigen" in header)
            for header, some in headers.items()
            for page in some
            if page.kind == "@" and header != "bindings.h" and not UNBOUND.fullmatch(page.name) and "Fn **" not in page.code
        ]
        used = {argument.base for routine in self.routines for argument in routine.arguments}
        self.callbacks = {page.name: self.read(page, False) for page in everything if page.name.endswith("Fn") and page.name in used}

    def read(self, page: Page, slepc: bool) -> Routine:
        described = {item[0]: item[1] for item in page.items("Input Parameter|Output Parameter|Calling Sequence")}
        arguments = []
        for declaration, name in zip(page.declarations, page.arguments):
            base = declaration.removeprefix("const ").split()[0]
            constant, stars, bound = declaration.startswith("const "), declaration.count("*"), re.search(r"\[(\d*)\]", declaration)
            size = int(bound[1] or 0) if bound else 0
            kind = self.classify(base, stars, bool(bound), size)
            if not kind or (kind == "rows" and page.kind == "@"):
                raise SystemExit(f"{page.name}: src/bindings/headers.py knows no argument like `{declaration}`")
            result = kind not in ("callback", "context", "destroy") and (not constant if kind in ("array", "rows") else stars > 0)
            owned = result and (bool(re.search("Create|Load", page.name)) if kind == "handle" else bool(stars and bound and not constant))
            optional = "NULL" in described[name] or "Each output is a nodal vector, or `NULL`" in page.body
            arguments.append(Argument(name, base, kind, result, size, owned, optional, described[name]))
        return Routine(page.name, page.summary, page.collectivity == "C", slepc, arguments)

    def classify(self, base: str, stars: int, array: bool, size: int) -> str | None:
        if base.endswith("Fn"):
            return "destroy" if base == "BVP4ContextDestroyFn" else "callback"
        if base == "void":
            return "context"
        if base in ("char", "BVP4Type"):
            return "text"
        if base in self.classes or base in PETSC_OBJECTS:
            return "handle" if not array else "handles" if size and not stars else None
        if base not in NUMBERS and base not in self.enumerations and base != "NormType":
            return None
        return "number" if not array else "array" if not stars else "rows" if size else "stored"


def enumerators(page: Page) -> dict[str, int]:
    values, following = {}, 0
    for name, value in re.findall(r"(BVP4_\w+)(?: = (-?\d+))?", page.code.split("}")[0]):
        values[name] = int(value) if value else following
        following = values[name] + 1
    return values
