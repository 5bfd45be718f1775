"""What all objects share, and their way to and from petsc4py."""

from __future__ import annotations

import contextlib
import ctypes
import functools
import importlib
from collections.abc import Sequence
from ctypes import byref, c_char_p, c_size_t, c_void_p, py_object
from typing import Any, Callable, ClassVar, TypeVar

from . import _callbacks as cb
from . import _library as c
from ._errors import InputError

Self = TypeVar("Self", bound="Object")


class Object:
    """Holds one reference to a PETSc object, which `destroy()`, the end of a `with` block or the garbage collector gives up."""

    _destroyer: ClassVar[str]

    def __init__(self) -> None:
        self._handle = c_void_p()

    @property
    def handle(self) -> int:
        """The address of the C object, or 0."""
        return self._handle.value or 0

    def destroy(self: Self) -> Self:
        """Gives up the reference. On several ranks, all must do so."""
        if c.State.living.pop(id(self), None) and not c.State.ended:
            c.call(self._destroyer, (byref(self._handle),))
        self._handle.value = None
        return self

    def __del__(self) -> None:
        if self._handle:
            self.destroy()

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.destroy()

    def __reduce__(self) -> Any:
        raise TypeError("A solver can be neither pickled nor copied; its Function can, and so can the results of solve() and eigs()")

    def _create(self: Self, name: str, *arguments: Any) -> Self:
        if not hasattr(c.lib, name):
            raise InputError("Eigenproblems need SLEPc, and this bvp4 was built without it")
        created = c_void_p()
        c.call_alone(name, *arguments, byref(created))
        return self.destroy()._hold(created)

    def _hold(self: Self, handle: c_void_p) -> Self:
        self._handle = handle
        c.State.living[id(self)] = self._destroyer, handle
        return self

    @classmethod
    def _adopt(cls: type[Self], handle: c_void_p, owned: bool) -> Self:
        if not owned:
            c.call("PetscObjectReference", (handle,))
        return cls()._hold(handle)

    def _alive(self) -> c_void_p:
        if not self._handle:
            raise InputError(f"This {type(self).__name__} has been destroyed, or its create() has not been called")
        return self._handle

    def _call(self, name: str, *arguments: Any) -> None:
        c.call(name, (self._alive(), *arguments))

    def _call_together(self, name: str, *arguments: Any) -> None:
        c.call(name, (self._alive(), *arguments), True)

    def _keep(self, function: Callable[..., Any] | None, optional: bool = False) -> c_void_p:
        return c_void_p() if function is None and optional else cb.keep(function)  # type: ignore[arg-type]

    def _capture(self, name: str, *arguments: Any) -> str:
        """Collective. What a function, which takes a viewer after these arguments, writes."""
        comm, viewer, buffer, size, shared = c_void_p(), c_void_p(), c_char_p(), c_size_t(), c_void_p()
        self._call("PetscObjectGetComm", byref(comm))  # whether a pointer or an int, it fits
        with contextlib.ExitStack() as stack:
            stream = c_void_p(_libc().open_memstream(byref(buffer), byref(size)))
            if not stream:
                raise MemoryError
            stack.callback(_libc().free, buffer)
            stack.callback(_libc().fclose, stream)
            c.call("PetscViewerASCIIOpenWithFILE", (comm, stream, byref(viewer)))
            stack.callback(c.call, "PetscViewerDestroy", (byref(viewer),))
            self._call_together(name, *arguments, viewer)
            _libc().fflush(stream)
            self._call("BVP4ShareText", buffer if size else None, byref(shared))
        return c.read_text(shared, owned=True)


@functools.cache
def _libc() -> ctypes.CDLL:
    libc = ctypes.CDLL(None)
    libc.open_memstream.restype = c_void_p
    return libc


def handle(given: Any, kind: type[Object] | str, optional: bool = False) -> c_void_p | None:
    """`kind` is one of our classes, or the C name of one of petsc4py's or slepc4py's."""
    if given is None and optional:
        return None
    if isinstance(kind, str):
        petsc = c.petsc4py()
        kind = getattr(importlib.import_module("slepc4py.SLEPc") if kind == "EPS" else petsc, kind.removeprefix("Petsc"))
    assert isinstance(kind, type)
    if not isinstance(given, kind) or not given.handle:
        raise InputError(f"Expected a {kind.__name__} that has been created, not {given!r}")
    return c_void_p(given.handle)


def handles(given: Sequence[Any] | None, kind: type[Object] | str, size: int) -> Any:
    if given is None:
        return None
    if len(given) != size:
        raise InputError(f"Expected {size} objects, each of which may be None, not {len(given)}")
    return (c_void_p * size)(*(handle(entry, kind, optional=True) for entry in given))


@functools.cache
def _wrapper() -> Any:
    """petsc4py's PyPetscObject_New(), which chooses the class and adds a reference. Cython keeps its address in a capsule."""
    capsule = c.petsc4py().__pyx_capi__["PyPetscObject_New"]
    name = ctypes.PYFUNCTYPE(c_char_p, py_object)(("PyCapsule_GetName", ctypes.pythonapi))(capsule)
    pointer = ctypes.PYFUNCTYPE(c_void_p, py_object, c_char_p)(("PyCapsule_GetPointer", ctypes.pythonapi))(capsule, name)
    return ctypes.PYFUNCTYPE(py_object, c_void_p)(pointer)


def wrap(result: c_void_p, owned: bool) -> Any:
    """An object of petsc4py or slepc4py."""
    try:
        wrapper, name = _wrapper(), c_void_p()
        c.call("PetscObjectGetClassName", (result, byref(name)))
        if c.read_text(name) == "EPS":
            importlib.import_module("slepc4py.SLEPc")
        return wrapper(result)
    finally:
        if owned:
            c.call("PetscObjectDestroy", (byref(result),))
