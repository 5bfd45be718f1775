"""Writes the Python classes: a method for each C function, named and shaped as in petsc4py."""

from __future__ import annotations

import keyword
import re
import textwrap
from dataclasses import dataclass, field
from itertools import takewhile

from headers import FENCE_POSTS, LENGTHS, Argument, Interface, Routine

# For each type: the annotations of an argument and of a result, and its name in _library.py.
NUMBERS = {
    "PetscInt": ("int", "int", "INT"),
    "PetscReal": ("float", "float", "REAL"),
    "PetscScalar": ("complex", "c.Scalar", "SCALAR"),
    "PetscBool": ("bool", "bool", "BOOL"),
    "NormType": ("int", "int", "ENUM"),
}

# _callbacks.py is written by hand for these arguments.
CALLBACKS = {
    "BVP4BeamFn": "BVP4 PetscInt PetscReal[] PetscScalar[] PetscScalar[] PetscScalar[] void",
    "BVP4CoefficientsFn": "BVP4 PetscInt PetscReal[] PetscScalar[5] void",
    "BVP4DefinitionFn": "BVP4 PetscInt PetscReal[] PetscScalar[] void",
    "BVP4MonitorFn": "BVP4 BVP4MonitorEvent PetscInt PetscReal void",
    "BVP4NonlinearFn": "BVP4Nonlinear PetscInt PetscReal[] PetscScalar[5] PetscScalar[] PetscScalar[] PetscScalar[] void",
    "BVP4RightHandSideFn": "BVP4 PetscInt PetscReal[] PetscScalar[] void",
    "BVP4SweepMonitorFn": "BVP4Sweep PetscInt PetscInt void",
    "BVP4WeightsFn": "BVP4 PetscInt PetscReal[] PetscScalar[4] void",
}

# The classes that have a hand-written part in _bases.py.
BASES = {"BVP4", "BVP4Eigen", "BVP4Function", "BVP4Nonlinear", "BVP4Sweep"}

HEAD = '''"""The classes of the C library, in the manner of petsc4py. The man pages in its headers tell more."""

# {notice}
# fmt: off
# ruff: noqa: E501, I001, RUF022
from __future__ import annotations

from collections.abc import Sequence
from ctypes import byref, c_void_p
from enum import IntEnum
from typing import Any

from numpy.typing import ArrayLike

from . import _bases as b, _callbacks as cb, _library as c, _objects as o

__all__ = {names}
'''


def short(name: str) -> str:
    return name.removeprefix("BVP4") or name


def spelled(name: str) -> str:
    """Keeps an argument apart from Python's keywords, and from the modules that the methods use."""
    return name + "_" if keyword.iskeyword(name) or name in ("b", "c", "cb", "o") else name


@dataclass
class Method:
    """The parts of a method, to which each argument of the C function adds."""

    interface: Interface
    routine: Routine
    parameters: list[tuple[str, str]] = field(default_factory=list)  # with their descriptions
    before: list[str] = field(default_factory=list)
    passed: list[str] = field(default_factory=list)
    after: list[str] = field(default_factory=list)
    results: list[tuple[str, str, str]] = field(default_factory=list)  # expression, annotation and description

    def take(self, argument: Argument, annotation: str, passed: str, description: str = "") -> None:
        nullable = argument.optional and argument.kind != "number" and not description
        text = description or argument.description
        self.parameters.append((f"{spelled(argument.name)}: {annotation}{' | None' * nullable}", f"{spelled(argument.name)}: {text}"))
        self.passed.append(passed)

    def give(self, argument: Argument, storage: str, expression: str, annotation: str) -> None:
        name = spelled(argument.name)
        self.before.append(f"{name} = {storage}")
        self.passed.append(f"c.address({name})" if argument.kind == "array" else f"byref({name})")
        self.results.append((expression, annotation, f"{argument.name}: {argument.description}"))

    def number_type(self, argument: Argument) -> tuple[str, str, str]:
        return NUMBERS.get(argument.base) or (short(argument.base), short(argument.base), "ENUM")

    def points(self) -> Argument | None:
        """The first array that is given, which sets the count."""
        return next((other for other in self.routine.arguments if other.kind == "array" and not other.size and not other.result), None)

    def number(self, argument: Argument) -> None:
        name, (taken, given, ctype), points = spelled(argument.name), self.number_type(argument), self.points()
        own = argument.base in self.interface.enumerations
        if argument.result:
            value = f"c.{ctype}.read({name})"
            self.give(argument, f"c.{ctype}.ctype()", f"{given}({value})" if own else value, given)
            if name == "count" and any(other.kind == "stored" for other in self.routine.arguments):
                self.results.pop()
        elif name == "count" and points:
            self.passed.append(f"c.INT({'count' if points.optional else points.name + '_array.size'})")
        else:
            self.take(argument, taken, f"c.{ctype}({taken}({name}))" if own else f"c.{ctype}({name})")

    def text(self, argument: Argument) -> None:
        name = spelled(argument.name)
        if argument.result:
            self.give(argument, "c_void_p()", f"c.read_text({name}{', owned=True' * argument.owned})", "str")
        else:
            self.take(argument, "str", f'c.text({name}, "{name}"{", optional=True" * argument.optional})')

    def handle(self, argument: Argument) -> None:
        name, own = spelled(argument.name), argument.base in self.interface.classes
        annotation, kind = (short(argument.base),) * 2 if own else ("Any", f'"{argument.base}"')
        if argument.result:
            self.give(argument, "c_void_p()", f"{annotation + '._adopt' if own else 'o.wrap'}({name}, {argument.owned})", annotation)
        else:
            self.take(argument, annotation, f"o.handle({name}, {kind}{', optional=True' * argument.optional})")

    def handles(self, argument: Argument) -> None:
        own = argument.base in self.interface.classes
        annotation, kind = (f"{short(argument.base)} | None", short(argument.base)) if own else ("Any", f'"{argument.base}"')
        self.take(argument, f"Sequence[{annotation}]", f"o.handles({spelled(argument.name)}, {kind}, {argument.size})")

    def array(self, argument: Argument) -> None:
        name, ctype, points = spelled(argument.name), self.number_type(argument)[2], self.points()
        if not (argument.size or points):
            raise SystemExit(f"{self.routine.name}: src/bindings/python_writer.py cannot tell the length of `{name}`")
        first = f"{points.name}_array" if points else ""
        if argument.result:
            self.give(argument, f"c.{ctype}.zeros({argument.size or first + '.shape'})", name, "c.Array")
        elif argument is points and argument.optional:
            self.before.append(f"count, {first} = c.samples({name})")
            self.take(argument, "ArrayLike", f"c.address({first})", "the points, or the number of even ones")
        else:
            size = "" if argument is points else f", {argument.size or first + '.size'}"
            otherwise = f"None if {name} is None else " * argument.optional
            self.before.append(f'{name}_array = {otherwise}c.{ctype}.array({name}, "{name}"{size})')
            self.take(argument, "ArrayLike", f"c.address({name}_array)")

    def stored(self, argument: Argument) -> None:
        length = "count.value" + " + 1" * (self.routine.name in FENCE_POSTS)
        if self.routine.name in LENGTHS:
            sizer, shared = LENGTHS[self.routine.name]
            length = f"self.{method_name(sizer, self.routine.arguments[0].base)}({', '.join(shared[1:])})[0]"
        name, ctype = spelled(argument.name), self.number_type(argument)[2]
        self.give(argument, "c_void_p()", f"c.{ctype}.copy({name}, {length}{', owned=True' * argument.owned})", "c.Array")

    def callback(self, argument: Argument) -> None:
        name, kind = spelled(argument.name), short(argument.base)
        self.before.append(f"ctx = self._keep({name}{', optional=True' * argument.optional})")
        self.take(argument, f"cb.{kind}", f"cb.TRAMPOLINES[{kind!r}] if ctx else None".replace("'", '"'))
        if not any(other.kind == "destroy" for other in self.routine.arguments):
            self.after.append("self._hand_over(ctx)")

    def context(self, argument: Argument) -> None:
        self.passed.append(argument.name)

    def destroy(self, _: Argument) -> None:
        self.passed.append("cb.release")


def method_name(function: str, owner: str) -> str:
    name = function.removeprefix(owner)
    return name[0].lower() + name[1:]


def docstring(routine: Routine, sections: dict[str, list[str]]) -> list[str]:
    lines = [f'"""{routine.summary}.', "", f"{'Collective; ' * routine.collective}`{routine.name}()` in C."]
    for title, entries in sections.items():
        if entries:
            lines += ["", title]
        for entry in entries:
            text = re.sub(r"[;,] (or|pass) `?NULL.*|; (free it with|do not destroy).*", "", entry) if title == "Returns:" else entry
            lines += textwrap.wrap(re.sub("`?NULL`?", "None", text), 120, initial_indent="    ", subsequent_indent="        ")
    return [line.replace("\\", "\\\\") for line in (*lines, '"""')]


def write_method(interface: Interface, routine: Routine, owner: str) -> list[str]:
    method, arguments, name = Method(interface, routine), routine.arguments, method_name(routine.name, owner)
    bound, creates = arguments[0].base == owner and not arguments[0].result, name == "create"
    for argument in arguments[bound : len(arguments) - creates]:
        getattr(method, argument.kind)(argument)
    if creates:
        body = [f'return self._create("{routine.name}", {", ".join(method.passed)})']
    else:
        call = "c.call_alone" if not bound else "self._call_together" if routine.collective else "self._call"
        body = [*method.before, f"{call}({', '.join([repr(routine.name).replace(chr(39), chr(34)), *method.passed])})", *method.after]
        body += [f"return {', '.join(result[0] for result in method.results)}"] * bool(method.results)
    annotations = [result[1] for result in method.results] or [short(owner) if creates else "None"]
    returned = annotations[0] if len(annotations) == 1 else f"tuple[{', '.join(annotations)}]"
    declared = ["self"] * (bound or creates) + [parameter[0] for parameter in method.parameters]
    for k in reversed(range(len(declared))):  # a viewer at the end is standard output by default
        if not declared[k].startswith("viewer: Any | None"):
            break
        declared[k] += " = None"
    sections = {"Args:": [parameter[1] for parameter in method.parameters], "Returns:": [result[2] for result in method.results]}
    head = ["@staticmethod"] * (not bound and not creates) + [f"def {name}({', '.join(declared)}) -> {returned}:"]
    return ["", *head, *(f"    {line}" if line else "" for line in docstring(routine, sections) + body)]


def check_callbacks(interface: Interface) -> None:
    for name, callback in interface.callbacks.items():
        bounds = [f"[{argument.size or ''}]" * (argument.kind not in ("number", "handle", "context")) for argument in callback.arguments]
        found = " ".join(argument.base + bound for argument, bound in zip(callback.arguments, bounds))
        if name != "BVP4ContextDestroyFn" and CALLBACKS.get(name) != found:
            raise SystemExit(f"{name} takes `{found}`: bring _callbacks.py, and CALLBACKS in python_writer.py, into line with that")


def owner_of(routine: Routine, classes: list[str]) -> str:
    """The class of the first argument; or the longest that the name begins with, if there is no such argument or it is to be made."""
    first = routine.arguments[0].base
    named = max((name for name in classes if routine.name.startswith(name)), key=len)
    return first if first in classes and routine.name != named + "Create" else named


def write(interface: Interface, notice: str) -> str:
    check_callbacks(interface)
    classes = {**interface.classes, "PCBVP4": "The functions of the preconditioner of the type bvp4"}
    names = sorted(short(name) for name in (*classes, *interface.enumerations))
    lines = [HEAD.format(notice=notice, names=str(names).replace("'", '"')).rstrip()]
    for name, (summary, values) in interface.enumerations.items():
        prefix = "".join(f"{words[0]}_" for words in takewhile(lambda words: len(set(words)) == 1, zip(*(m.split("_") for m in values))))
        lines += ["", "", f"class {short(name)}(IntEnum):", f'    """{summary}."""', ""]
        lines += [f"    {member.removeprefix(prefix)} = {value}" for member, value in values.items()]
    for owner, summary in classes.items():
        base = "" if owner == "PCBVP4" else f"(b.{short(owner)})" if owner in BASES else "(o.Object)"
        lines += ["", "", f"class {short(owner)}{base}:", f'    """{summary}."""']
        lines += ["", f'    _destroyer = "{owner}Destroy"'] * (owner in interface.classes)
        for routine in interface.routines:
            if owner_of(routine, list(classes)) == owner and routine.name != owner + "Destroy":
                lines += [f"    {line}" if line else "" for line in write_method(interface, routine, owner)]
    return "\n".join(lines) + "\n"
