"""The hand-written parts of the classes in _classes.py."""

from __future__ import annotations

import ctypes
import functools
from ctypes import byref, c_int, c_size_t, c_void_p
from typing import Any, Callable

from . import _callbacks as cb
from . import _library as c
from ._errors import InputError
from ._objects import Object, Self


@functools.cache
def communicators() -> tuple[int, int]:
    """The Fortran handles of PETSC_COMM_WORLD and PETSC_COMM_SELF."""
    world, alone = c_int(), c_int()
    c.call_alone("BVP4GetFortranComms", byref(world), byref(alone))
    return world.value, alone.value


def fortran_handle(comm: Any) -> int:
    if comm is None or isinstance(comm, str):
        if comm not in (None, "world", "self"):
            raise InputError(f'`comm` is "world", "self" or a communicator, not {comm!r}')
        return communicators()[comm == "self"]
    if not (hasattr(comm, "py2f") or hasattr(comm, "fortran")) or not comm:
        raise InputError(f"`comm` must be a communicator of petsc4py or mpi4py, and not the null one, not {comm!r}")
    return int(comm.py2f() if hasattr(comm, "py2f") else comm.fortran)


class BVP4(Object):
    def create(self: Self, comm: Any = None) -> Self:
        """Creates the solver.

        Args:
            comm: a communicator of petsc4py or mpi4py; "self" for this rank alone; or by default "world", PETSC_COMM_WORLD
        """
        return self._create("BVP4CreateFromFortranComm", c_int(fortran_handle(comm)))

    def _hand_over(self, ctx: c_void_p) -> None:
        if ctx:
            self._call("BVP4SetContextDestroy", ctx, cb.release)


class Eigen(Object):
    def _hand_over(self, ctx: c_void_p) -> None:
        """Its callbacks are stored in its BVP4."""
        bvp = c_void_p()
        self._call("BVP4EigenGetBVP4", byref(bvp))
        if ctx:
            c.call("BVP4SetContextDestroy", (bvp, ctx, cb.release))


class Nonlinear(Object):
    def _keep(self, function: Callable[..., Any] | None, optional: bool = False) -> c_void_p:
        """The C callback is not told the number of constants, so the function gets a reader of them."""
        if not callable(function):
            return super()._keep(function, optional)
        handle = c_void_p(self.handle)  # the callback must not keep this object alive

        def with_constants(x: c.Array, u: c.Array, constants: int) -> Any:
            count = c.INT.ctype()
            c.call("BVP4NonlinearGetConstantCount", (handle, byref(count)))
            return function(x, u, c.SCALAR.view(constants, count.value).copy())

        return cb.keep(with_constants)


class Sweep(Object):
    _monitor = 0

    def _hand_over(self, ctx: c_void_p) -> None:
        """No other object refers to a sweep, so its monitor lives as long as this one."""
        cb.functions.pop(self._monitor, None)
        self._monitor = ctx.value or 0

    def destroy(self: Self) -> Self:
        cb.functions.pop(getattr(self, "_monitor", 0), None)
        return Object.destroy(self)


class Function(Object):
    def pack(self) -> bytes:
        """The bytes that a binary viewer would get."""
        size = c_size_t()
        self._call("BVP4FunctionGetPackedSize", byref(size))
        packed = ctypes.create_string_buffer(size.value)
        self._call("BVP4FunctionPack", size, packed)
        return packed.raw

    @classmethod
    def unpack(cls: type[Self], packed: bytes) -> Self:
        """Makes a function on this rank alone from the bytes of `pack()`."""
        return cls()._create("BVP4FunctionUnpack", c_size_t(len(packed)), bytes(packed))

    def __reduce__(self) -> Any:
        return type(self).unpack, (self.pack(),)
