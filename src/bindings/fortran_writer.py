"""Writes the Fortran module: a subroutine for each C function, with the same arguments and then `ierr`."""

from __future__ import annotations

import textwrap
from dataclasses import dataclass, field

from headers import FENCE_POSTS, LENGTHS, Argument, Interface, Routine

# Kinds, and not PETSc's macros, so that no line grows as it is preprocessed.
NUMBERS = {
    "PetscInt": "integer(ik)",
    "PetscReal": "real(rk)",
    "PetscScalar": "BVP4_SCALAR",
    "PetscBool": "PetscBool",
    "NormType": "NormType",
}
HANDLE = "integer(c_intptr_t)"

HEAD = """! The Fortran interface of bvp4. docs/fortran.md describes it, and the man pages in the C headers describe each subroutine.
! {notice}
#include <petsc/finclude/petscvec.h>
#if defined(PETSC_USE_COMPLEX)
#define BVP4_SCALAR complex(rk)
#else
#define BVP4_SCALAR real(rk)
#endif

module bvp4
  use, intrinsic :: iso_c_binding
  use petscsnes
#if defined(BVP4_HAVE_SLEPC)
  use slepceps
#endif
  implicit none
  private

  PetscInt, parameter :: an_index = 0
  integer, parameter :: ik = merge(c_int64_t, c_int32_t, bit_size(an_index) == 64)
#if defined(PETSC_USE_REAL___FLOAT128)
  integer, parameter :: rk = c_float128
#else
  integer, parameter :: rk = c_double
#endif

  interface
    integer(c_size_t) function c_length(text) bind(c, name="strlen")
      import
      type(c_ptr), value :: text
    end function
    integer(c_int) function c_free(array) bind(c, name="BVP4FreeArray")
      import
      type(c_ptr), value :: array
    end function
  end interface

  public :: BVP4Create, bvp4_row
"""

BY_HAND = """
  ! Creates a solver on a communicator, which is an integer or a type(MPI_Comm)
  subroutine BVP4Create(comm, bvp, ierr)
    class(*), intent(in) :: comm
    type(tBVP4), intent(out) :: bvp
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(comm, bvp) bind(c, name="BVP4CreateFromFortranComm")
        import
        integer(c_int), value :: comm
        type(tBVP4) :: bvp
      end function
    end interface
    ierr = c_call(transfer(comm, 0_c_int), bvp)
  end subroutine

  ! In a callback, one of an array of pointers as an array of `count` scalars
  function bvp4_row(pointer, count) result(row)
    type(c_ptr), intent(in) :: pointer
    integer(ik), intent(in) :: count
    BVP4_SCALAR, pointer :: row(:)
    call c_f_pointer(pointer, row, [count])
  end function

  ! A copy of a C string, which is empty for a null pointer
  function copy_text(pointer) result(text)
    type(c_ptr), intent(in) :: pointer
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    text = ""
    if (.not. c_associated(pointer)) return
    call c_f_pointer(pointer, letters, [c_length(pointer)])
    text = transfer(letters, repeat(" ", size(letters)))
  end function

  function copy_reals(pointer, count) result(copy)
    type(c_ptr), intent(in) :: pointer
    integer(ik), intent(in) :: count
    real(rk) :: copy(count)
    real(rk), pointer :: values(:)
    if (count == 0) return
    call c_f_pointer(pointer, values, [count])
    copy = values
  end function

  function copy_scalars(pointer, count) result(copy)
    type(c_ptr), intent(in) :: pointer
    integer(ik), intent(in) :: count
    BVP4_SCALAR :: copy(count)
    BVP4_SCALAR, pointer :: values(:)
    if (count == 0) return
    call c_f_pointer(pointer, values, [count])
    copy = values
  end function

  ! PETSc's predefined viewers are small numbers in Fortran, and not addresses. C takes a null pointer for standard output.
  subroutine find_viewer(viewer, address, ierr)
    type(tPetscViewer), intent(in) :: viewer
    integer(c_intptr_t), intent(out) :: address
    integer(c_int), intent(out) :: ierr
    integer, parameter :: least_address = 64
    address = viewer%v
    if (address == PETSC_VIEWER_STDOUT_WORLD%v .or. address == PETSC_VIEWER_STDOUT_SELF%v) address = 0
    ierr = merge(PETSC_ERR_SUP, 0, address /= 0 .and. abs(address) < least_address)
  end subroutine
"""


def number_type(argument: Argument) -> str:
    return NUMBERS.get(argument.base, "integer(c_int)")


def spell(routine: Routine) -> dict[str, str]:
    """Fortran ignores case, so a capital that has a small twin gets an underscore."""
    names = [argument.name for argument in routine.arguments]
    return {name: name + "_" * (name != name.lower() and name.lower() in names) for name in names}


@dataclass
class Subroutine:
    """The parts of a subroutine, to which each argument of the C function adds."""

    interface: Interface
    routine: Routine
    declared: list[str] = field(default_factory=list)
    variables: list[str] = field(default_factory=list)
    in_c: list[str] = field(default_factory=list)
    before: list[str] = field(default_factory=list)
    passed: list[str] = field(default_factory=list)
    after: list[str] = field(default_factory=list)

    def add(self, name: str, own: str, in_c: str, passed: str = "", bounds: str = "", c_bounds: str = "") -> None:
        self.declared.append(f"{own} :: {name}{bounds}")
        self.in_c.append(f"{in_c} :: {name}{c_bounds}")
        self.passed.append(passed or name)

    def convert(self, name: str, own: str, in_c: str, start: str, value: str, bounds: str = "") -> None:
        """A result that C leaves in a variable of another type."""
        self.add(name, f"{own}, optional, intent(out)", in_c, f"c_{name}_", bounds)
        self.variables.append(f"{in_c} :: c_{name}_")
        self.before.append(f"c_{name}_ = {start}")
        self.after.append(f"if (present({name})) {name} = {value}")

    def number(self, name: str, argument: Argument) -> None:
        kind = number_type(argument)
        if argument.base == "PetscBool" and argument.result:  # whatever its size in C, it fits
            self.convert(name, kind, "integer(c_int)", "0", f"c_{name}_ /= 0")
        elif argument.base == "PetscBool":
            self.add(name, f"{kind}, intent(in)", "integer(c_int), value", f"merge(1_c_int, 0_c_int, {name})")
        elif argument.base == "NormType":  # an integer, or a type that holds one
            self.add(name, f"{kind}, intent(in)", "integer(c_int), value", f"transfer({name}, 0_c_int)")
        elif not argument.result:
            self.add(name, f"{kind}, intent(in)", f"{kind}, value")
        elif name == "count":
            self.convert(name, kind, kind, "0", "c_count_")
        else:
            kind += ", optional" * argument.optional
            self.add(name, f"{kind}, intent(out)", kind)

    def text(self, name: str, argument: Argument) -> None:
        if argument.result:
            self.convert(name, "character(:), allocatable", "type(c_ptr)", "c_null_ptr", f"copy_text(c_{name}_)")
            self.after += [f"ierr = c_free(c_{name}_)"] * argument.owned
        elif argument.optional:  # a variable that is not allocated is passed as a null pointer
            self.add(name, "character(*), optional, intent(in)", "character(kind=c_char), optional", f"c_{name}_", c_bounds="(*)")
            self.variables.append(f"character(kind=c_char), allocatable :: c_{name}_(:)")
            self.before.append(f"if (present({name})) c_{name}_ = transfer(trim({name})//c_null_char, [c_null_char])")
        else:
            self.add(name, "character(*), intent(in)", "character(kind=c_char)", f"trim({name})//c_null_char", c_bounds="(*)")

    def handle(self, name: str, argument: Argument) -> None:
        kind = f"type(t{argument.base})"
        if argument.result and argument.base in self.interface.classes:
            optional = ", optional" * (argument.optional and not self.routine.name.endswith("Destroy"))
            self.add(name, f"{kind}{optional}, intent(inout)", kind + optional)
        elif argument.result:
            self.add(name, f"{kind}, intent(inout)", HANDLE, f"{name}%v")
        elif argument.base == "PetscViewer":
            self.add(name, f"{kind}, intent(in)", f"{HANDLE}, value", f"c_{name}_")
            self.variables.append(f"{HANDLE} :: c_{name}_")
            self.before += [f"call find_viewer({name}, c_{name}_, ierr)", "if (ierr /= 0) return"]
        else:
            self.add(name, f"{kind}, intent(in)", f"{HANDLE}, value", f"{name}%v")

    def handles(self, name: str, argument: Argument) -> None:
        bounds = f"({argument.size})"
        self.add(name, f"type(t{argument.base}), intent(in)", HANDLE, f"[{name}%v]", bounds, bounds)

    def array(self, name: str, argument: Argument) -> None:
        kind, bounds = number_type(argument) + ", optional" * argument.optional, f"({argument.size or '*'})"
        self.add(name, f"{kind}, intent({'out' if argument.result else 'in'})", kind, "", bounds, bounds)

    def stored(self, name: str, argument: Argument) -> None:
        length = "c_count_" + " + 1" * (self.routine.name in FENCE_POSTS)
        if self.routine.name in LENGTHS:
            sizer, shared = LENGTHS[self.routine.name]
            self.variables.append("integer(ik) :: c_count_")
            self.before += [f"call {sizer}({', '.join(shared)}, c_count_, ierr=ierr)", "if (ierr /= 0) return"]
        copy = {"PetscReal": "copy_reals", "PetscScalar": "copy_scalars"}[argument.base]
        self.convert(name, f"{number_type(argument)}, allocatable", "type(c_ptr)", "c_null_ptr", f"{copy}(c_{name}_, {length})", "(:)")
        self.after += [f"ierr = c_free(c_{name}_)"] * argument.owned

    def callback(self, name: str, argument: Argument) -> None:
        optional = argument.optional or argument.kind == "destroy"
        self.add(name, f"procedure({argument.base}){', optional' * optional}", "type(c_funptr), value", f"c_{name}_")
        self.variables.append(f"type(c_funptr) :: c_{name}_")
        self.before += [f"c_{name}_ = c_null_funptr"] * optional + [f"if (present({name})) " * optional + f"c_{name}_ = c_funloc({name})"]

    destroy = callback

    def context(self, name: str, _: Argument) -> None:
        self.add(name, "type(c_ptr), intent(in)", "type(c_ptr), value")


def indented(lines: list[str]) -> list[str]:
    return [f"  {line}" if line and line[0] != "#" else line for line in lines]


def write_subroutine(interface: Interface, routine: Routine) -> list[str]:
    parts, names = Subroutine(interface, routine), spell(routine)
    for argument in routine.arguments:
        getattr(parts, argument.kind)(names[argument.name], argument)
    listed = ", ".join(names.values())
    function = [
        f'integer(c_int) function c_call({listed}) bind(c, name="{routine.name}")',
        *indented(["import", *parts.in_c]),
        "end function",
    ]
    body = [*parts.declared, "integer(c_int), intent(out) :: ierr", *parts.variables, "interface", *indented(function), "end interface"]
    body += [*parts.before, f"ierr = c_call({', '.join(parts.passed)})", *["if (ierr /= 0) return"] * bool(parts.after), *parts.after]
    lines = ["", *(f"! {line}" for line in textwrap.wrap(routine.summary, 110)), f"subroutine {routine.name}({listed}, ierr)"]
    return [*lines, *indented(body), "end subroutine"]


def write_callback(routine: Routine) -> list[str]:
    names, declared = spell(routine), ["import"]
    for argument in routine.arguments:
        name, intent = names[argument.name], "inout" if argument.result else "in"
        if argument.kind == "context":
            declared.append(f"type(c_ptr){', value' * (routine.name != 'BVP4ContextDestroyFn')} :: {name}")
        elif argument.kind in ("handle", "number"):
            declared.append(f"{f'type(t{argument.base})' if argument.kind == 'handle' else number_type(argument)}, value :: {name}")
        elif argument.kind == "array":
            declared.append(f"{number_type(argument)}, intent({intent}) :: {name}({'*' if name == 'constants' else 'count'})")
        else:
            declared.append(f"type(c_ptr){', optional' * argument.optional}, intent(in) :: {name}(0:{(argument.size or 5) - 1})")
    return [f"integer(c_int) function {routine.name}({', '.join(names.values())}) bind(c)", *indented(declared), "end function"]


def folded(line: str) -> str:
    """Within the 132 columns of the standard."""
    if len(line) <= 120 or line.lstrip()[0] in "!#":
        return line
    margin = " " * (len(line) - len(line.lstrip()) + 4)
    return " &\n".join(textwrap.wrap(line, 120, subsequent_indent=margin, break_long_words=False, break_on_hyphens=False))


def write(interface: Interface, notice: str) -> str:
    names, subroutines = [], []
    for name, summary in interface.classes.items():
        names += ["", f"! {summary}", f"type, bind(c), public :: t{name}", f"  {HANDLE} :: v = 0", "end type"]
    for name, (_, values) in interface.enumerations.items():
        names += ["", f"! {name}", *(f"integer(c_int), parameter, public :: {member} = {value}" for member, value in values.items())]
    names += ["", *(f'character(*), parameter, public :: {name} = "{value}"' for name, value in interface.names)]
    callbacks = [line for callback in interface.callbacks.values() for line in write_callback(callback)]
    names += ["", "abstract interface", *indented(callbacks), "end interface", f"public :: {', '.join(interface.callbacks)}"]
    for slepc in (False, True):
        routines = [routine for routine in interface.routines if routine.slepc == slepc]
        opening, closing = ["#if defined(BVP4_HAVE_SLEPC)"] * slepc, ["#endif"] * slepc
        names += ["", *opening, *(f"public :: {routine.name}" for routine in routines), *closing]
        subroutines += [*opening, *(line for routine in routines for line in write_subroutine(interface, routine)), *closing]
    lines = [*HEAD.format(notice=notice).splitlines(), *indented(names), "", "contains", *BY_HAND.splitlines(), *indented(subroutines)]
    return "\n".join(map(folded, [*lines, "end module"])) + "\n"
