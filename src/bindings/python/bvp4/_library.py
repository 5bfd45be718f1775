"""Loads the C library, starts PETSc, converts numbers, arrays and text, and makes every call."""

from __future__ import annotations

import atexit
import ctypes
import functools
import importlib
import math
import operator
import os
import pickle
import sys
import threading
from ctypes import byref, c_char_p, c_double, c_int, c_void_p
from pathlib import Path
from typing import Any, Callable, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import IN_CALLBACK, INTERRUPTED, Error, InputError, exception

Array = NDArray[Any]
Scalar = Any  # a float, or a complex in a complex build
T = TypeVar("T")

PETSC_INFINITY = sys.float_info.max / 4

_path = os.environ.get("BVP4_LIBRARY") or str(Path(__file__).with_name("libbvp4" + (".dylib" if sys.platform == "darwin" else ".so")))
try:
    # Its calls keep the GIL, since PETSc is not safe for threads. The symbols of PETSc and SLEPc are found through it.
    lib = ctypes.PyDLL(_path)
except OSError as error:
    raise ImportError(f"bvp4 cannot load its C library: {error}. If PETSc has changed, install bvp4 again.") from None

_sizes = [c_int() for _ in range(4)]
lib.BVP4GetTypeSizes(*map(byref, _sizes))
_scalar_size, _real_size, _int_size, _bool_size = (size.value for size in _sizes)
if _real_size != ctypes.sizeof(c_double):
    raise ImportError("bvp4 for Python needs a PETSc in double precision, since numpy has no quad precision")
COMPLEX = _scalar_size > _real_size
HAVE_SLEPC = hasattr(lib, "BVP4EigenCreate")


class _Complex(ctypes.Structure):
    """Is passed as a double complex is."""

    _fields_ = (("re", c_double), ("im", c_double))


class Number(Generic[T]):
    """One of PETSc's types. Calling it converts an argument, and `read` converts a result."""

    def __init__(self, ctype: Any, dtype: Any, write: Callable[[Any], Any], read: Callable[[Any], T]) -> None:
        self.ctype, self.dtype, self.write, self.read = ctype, np.dtype(dtype), write, read

    def __call__(self, value: Any) -> Any:
        try:
            return self.write(value)
        except (TypeError, OverflowError):
            raise InputError(f"Expected {self.expected()}, not {value!r}") from None

    def expected(self) -> str:
        if self.dtype.kind == "i":
            return f"a whole number of at most {8 * self.dtype.itemsize} bits"
        return "a number" if self.dtype.kind == "c" else "a real number" + " (this build of bvp4 is not complex)" * (self is SCALAR)

    def array(self, values: ArrayLike, name: str, size: int | None = None) -> Array:
        try:
            array = np.asarray(values).astype(self.dtype, order="C", casting="same_kind", copy=False)
        except (TypeError, ValueError):
            raise InputError(f"Each entry of `{name}` must be {self.expected()}") from None
        if size is not None and array.size != size:
            raise InputError(f"`{name}` must have {size} entries, not {array.size}")
        return array

    def zeros(self, shape: int | tuple[int, ...]) -> Array:
        return np.zeros(shape, self.dtype)

    def view(self, pointer: int | None, count: int) -> Array:
        if not count or not pointer:
            return self.zeros(0)
        return np.frombuffer((ctypes.c_char * (count * self.dtype.itemsize)).from_address(pointer), self.dtype)

    def copy(self, pointer: c_void_p, count: int, owned: bool = False) -> Array:
        values = self.view(pointer.value, count).copy()
        if owned:
            lib.BVP4FreeArray(pointer)
        return values


def _whole(ctype: Any, value: Any) -> Any:
    converted = ctype(operator.index(value))
    if converted.value != value:
        raise OverflowError
    return converted


def _real(value: Any) -> c_double:
    if isinstance(value, (complex, np.complexfloating)):
        if value.imag:
            raise TypeError
        value = value.real
    return c_double(value)


def _read_real(result: c_double) -> float:
    return math.copysign(math.inf, result.value) if abs(result.value) == PETSC_INFINITY else result.value


_int = ctypes.c_int64 if _int_size == 8 else ctypes.c_int32
INT: Number[int] = Number(_int, _int, functools.partial(_whole, _int), operator.attrgetter("value"))
ENUM: Number[int] = Number(c_int, c_int, functools.partial(_whole, c_int), operator.attrgetter("value"))
BOOL: Number[bool] = Number(ctypes.c_int8 if _bool_size == 1 else c_int, bool, lambda value: c_int(bool(value)), bool)
REAL: Number[float] = Number(c_double, float, _real, _read_real)
SCALAR: Number[Scalar] = (
    Number(_Complex, complex, lambda value: _Complex((value + 0j).real, (value + 0j).imag), lambda result: complex(result.re, result.im))
    if COMPLEX
    else Number(c_double, float, _real, operator.attrgetter("value"))
)


def version() -> list[int]:
    numbers = [_int() for _ in range(3)]
    lib.BVP4GetVersionNumber(*map(byref, numbers))
    return [number.value for number in numbers]


def address(array: Array | None) -> c_void_p | None:
    """The caller keeps the array alive."""
    return None if array is None else c_void_p(array.ctypes.data)


def samples(x: ArrayLike) -> tuple[int, Array | None]:
    if isinstance(x, (int, np.integer)):
        return int(x), None
    points = REAL.array(x, "samples")
    return points.size, points


def text(value: str | None, name: str, optional: bool = False) -> bytes | None:
    if value is None and optional:
        return None
    if not isinstance(value, str) or "\0" in value:
        raise InputError(f"`{name}` must be text without a null character, not {value!r}")
    return value.encode(errors="surrogateescape")


def read_text(pointer: c_void_p, owned: bool = False) -> str:
    """A null pointer is the empty text."""
    if not pointer.value:
        return ""
    value = ctypes.string_at(pointer.value).decode(errors="replace")
    if owned:
        lib.BVP4FreeArray(pointer)
    return value


def _raise(code: int) -> None:
    general, specific = c_void_p(), c_void_p()
    lib.PetscErrorMessage(code, byref(general), byref(specific))
    raise exception(code, read_text(specific).strip() or read_text(general))


class State:
    lock = threading.RLock()
    depth = 0  # of calls into the library, which nest through callbacks
    pending: BaseException | None = None  # what a callback has raised during the present call
    outer_hook = sys.unraisablehook
    started = ended = False
    living: dict[int, tuple[str, c_void_p]] = {}  # noqa: RUF012  # each object's handle, and the function that destroys it


def forever(callback: T) -> T:
    """PETSc may call it after this module is gone."""
    ctypes.pythonapi.Py_IncRef(ctypes.py_object(callback))
    return callback


def _should_stop(_: int) -> int:
    """Entering any Python function runs the handlers of the signals that have come meanwhile."""
    return State.pending is not None


_interrupt_check = forever(ctypes.CFUNCTYPE(c_int, c_void_p)(_should_stop))


def _note_unraisable(report: sys.UnraisableHookArgs) -> None:
    """A signal's handler may raise as a callback is entered, before any `try`, and ctypes would drop that exception."""
    trace = report.exc_traceback
    if trace and trace.tb_frame.f_code.co_name in ("_should_stop", "_trampoline", "_release"):
        State.pending = State.pending or report.exc_value
    else:
        State.outer_hook(report)


def _shared(handle: c_void_p, own: BaseException | None) -> BaseException | None:
    """Collective. This rank's exception, or else a copy of the first rank's that has one."""
    try:
        packed = pickle.dumps(own)
        pickle.loads(packed)
    except Exception:
        packed = pickle.dumps(Error(f"A callback raised {own!r} on another rank"))
    result = c_void_p()
    lib.BVP4ShareText(handle, None if own is None else packed.hex().encode(), byref(result))
    first = read_text(result, owned=True)
    return own if own is not None or not first else pickle.loads(bytes.fromhex(first))


def call(name: str, arguments: tuple[Any, ...], collective: bool = False) -> None:
    """Calls a C function, and raises what a callback or a signal's handler raised meanwhile, or else the function's error.

    A collective call can be interrupted, and has an object as its first argument.
    """
    function = getattr(lib, name)
    with State.lock:
        if State.depth:
            code = function(*arguments)
        else:
            State.outer_hook = sys.unraisablehook
            try:
                State.depth, State.pending, sys.unraisablehook = 1, None, _note_unraisable
                if collective:
                    lib.BVP4SetInterruptCheck(_interrupt_check, None)
                code = function(*arguments)
            finally:
                State.depth, sys.unraisablehook = 0, State.outer_hook
                if collective:
                    lib.BVP4SetInterruptCheck(None, None)
        if not code and State.pending is None:
            return
        pending, State.pending = State.pending, None
        if collective and code in (IN_CALLBACK, INTERRUPTED):
            pending = _shared(arguments[0], pending)
        if pending is not None:
            raise pending
        _raise(code)


def call_alone(name: str, *arguments: Any) -> None:
    """For a function that belongs to none of our objects."""
    start()
    call(name, arguments)


@functools.cache
def petsc4py() -> Any:
    """The module PETSc of petsc4py, if it uses the same PETSc; two in one process would abort in MPI."""
    try:
        module = sys.modules.get("petsc4py.PETSc") or importlib.import_module("petsc4py.lib").ImportPETSc()  # which does not start it
    except ImportError as error:
        raise ImportError(f"PETSc's objects need petsc4py: {error}") from None
    theirs, ours = (ctypes.cast(library.PetscInitialize, c_void_p).value for library in (ctypes.CDLL(module.__file__), lib))
    if theirs != ours:
        folder = c_void_p()
        lib.BVP4GetPetscBuild(None, None, None, byref(folder), None)
        raise ImportError(f"bvp4 was built on the PETSc in {read_text(folder)}, but {module.__file__} uses another. Set PETSC_DIR.")
    module._initialize()
    return module


def _flag(name: str) -> bool:
    flag = BOOL.ctype()
    getattr(lib, name)(byref(flag))
    return bool(flag)


def _end(own: bool, finalizer: str | None) -> None:
    with State.lock:
        State.ended = True
        if _flag("PetscFinalized"):
            return
        for destroyer, handle in list(State.living.values()):
            getattr(lib, destroyer)(byref(handle))
        if own:
            lib.PetscPopErrorHandler()
        if finalizer:
            getattr(lib, finalizer)()


def start() -> None:
    """Starts PETSc and SLEPc at their first use, unless the program has."""
    if State.started:
        return
    with State.lock:
        if State.started:
            return
        if "petsc4py" in sys.modules:
            petsc4py()
        own = not _flag("PetscInitialized")
        if own:
            lib.PetscOptionsSetValue(None, b"-no_signal_handler", c_char_p())  # the signals are Python's
        package = "Slepc" if HAVE_SLEPC else "Petsc"
        starts = not _flag(package + "Initialized")
        if starts and (code := getattr(lib, package + "InitializeNoArguments")()):
            _raise(code)
        if own:
            lib.PetscPushErrorHandler(lib.PetscReturnErrorHandler, None)
        atexit.register(_end, own, package + "Finalize" if starts else None)
        State.started = True
