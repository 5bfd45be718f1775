! Each kind of argument of the Fortran module, against closed forms for u'''' = q between pins, where u(1/2) = 5 q / 384.
#include <petsc/finclude/petscksp.h>

module callbacks
  use, intrinsic :: iso_c_binding
  use petscksp
  use bvp4
  implicit none
  PetscReal, parameter :: one = 1
  integer :: rounds = 0
contains
  integer(c_int) function coefficients(bvp, count, x, a, ctx) bind(c)
    type(tBVP4), value :: bvp
    PetscInt, value :: count
    PetscReal, intent(in) :: x(count)
    type(c_ptr), intent(in) :: a(0:4)
    type(c_ptr), value :: ctx
    PetscScalar, pointer :: leading(:)

    leading => bvp4_row(a(4), count)
    leading = 2
    coefficients = 0
  end function

  integer(c_int) function monitor(bvp, event, step, value, ctx) bind(c)
    type(tBVP4), value :: bvp
    integer(c_int), value :: event
    PetscInt, value :: step
    PetscReal, value :: value
    type(c_ptr), value :: ctx

    if (event == BVP4_MONITOR_REFINEMENT) rounds = rounds + 1
    monitor = 0
  end function

  subroutine expect(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what

    if (.not. holds) error stop what
  end subroutine

  ! The solutions are polynomials, so only rounding remains.
  logical function near(found, exact)
    PetscScalar, intent(in) :: found
    PetscReal, intent(in) :: exact

    near = abs(found - exact) <= 1e-13*abs(exact)
  end function
end module

program arguments
  use callbacks
  implicit none
  PetscInt, parameter :: i0 = 0, i1 = 1, i2 = 2, i3 = 3
  PetscScalar, parameter :: unit = 1, first(4) = [1, 0, 0, 0], third(4) = [0, 0, 1, 0]
  type(tBVP4) :: bvp
  type(tBVP4Function) :: f
  type(tBVP4Sweep) :: sweep
  character(:), allocatable :: text
  character(40) :: padded
  PetscReal, allocatable :: reals(:)
  PetscScalar :: u(1), value
  PetscReal :: norm
  PetscInt :: count
  PetscBool :: flag
  PetscEnum :: reason
  PetscErrorCode :: ierr
  KSP :: ksp

  PetscCallA(PetscInitialize(ierr))
  PetscCallA(BVP4Create(PETSC_COMM_SELF, bvp, ierr))
  padded = "u'''' = q"
  PetscCallA(BVP4SetEquation(bvp, padded, ierr))
  PetscCallA(BVP4GetEquation(bvp, text, ierr))
  call expect(text == padded .and. len(text) == 9, "text both ways")
  PetscCallA(BVP4SetTitle(bvp, "a title", ierr))
  PetscCallA(BVP4SetTitle(bvp, ierr=ierr))
  PetscCallA(BVP4GetTitle(bvp, text, ierr))
  call expect(len(text) == 0, "text that is left out")
  PetscCallA(BVP4SetDefinitions(bvp, "q = 1", ierr))
  PetscCallA(BVP4SetParameter(bvp, "q", 384*unit, ierr))
  PetscCallA(BVP4GetParameter(bvp, "q", value, ierr))
  call expect(near(value, 384*one), "a scalar both ways")
  PetscCallA(BVP4SetIntervalText(bvp, "0, 1", ierr))
  PetscCallA(BVP4SetConditions(bvp, "pinned(0); pinned(1)", ierr))
  PetscCallA(BVP4SetOutput(bvp, "middle = u(0.5)", ierr))
  PetscCallA(BVP4SetSamplePeaks(bvp, PETSC_TRUE, ierr))
  PetscCallA(BVP4GetSamplePeaks(bvp, flag, ierr))
  call expect(logical(flag, kind(.true.)), "true both ways")
  PetscCallA(BVP4IsNonlinear(bvp, flag, ierr))
  call expect(.not. logical(flag, kind(.true.)), "false")

  PetscCallA(BVP4SweepCreate(bvp, sweep, ierr))
  PetscCallA(BVP4SweepSetValues(sweep, "q", i2, [384*one, 768*one], ierr))
  PetscCallA(BVP4SweepSolve(sweep, ierr))
  PetscCallA(BVP4SweepGetColumn(sweep, BVP4_SWEEP_ROWS, i3, text, reals, ierr))
  call expect(text(:6) == "middle" .and. size(reals) == 2 .and. near(unit*reals(2), 10*one), "a column")
  PetscCallA(BVP4SweepDestroy(sweep, ierr))

  PetscCallA(BVP4MonitorSet(bvp, monitor, c_null_ptr, ierr=ierr))
  PetscCallA(BVP4Solve(bvp, ierr))
  PetscCallA(BVP4GetConvergedReason(bvp, reason, ierr))
  call expect(reason > BVP4_CONVERGED_ITERATING .and. rounds > 0, "a monitor and a reason")
  PetscCallA(BVP4GetPartition(bvp, count=count, x=reals, ierr=ierr))
  call expect(size(reals) == count + 1 .and. near(unit*reals(count + 1), one), "the ends of the panels")
  PetscCallA(BVP4GetMatchKSP(bvp, ksp, ierr))
  PetscCallA(KSPGetType(ksp, padded, ierr))
  call expect(padded == "preonly", "a borrowed object")
  call BVP4View(bvp, PETSC_VIEWER_STDERR_WORLD, ierr)
  call expect(ierr == PETSC_ERR_SUP, "a viewer that C cannot take")
  PetscCallA(BVP4CreateFunction(bvp, f, ierr))
  PetscCallA(BVP4FunctionNorm(f, BVP4_U, NORM_INFINITY, norm, ierr))
  call expect(near(unit*norm, 5*one), "a norm")

  ! 2 u'''' = the fourth derivative of the last solution, with the pins as rows.
  PetscCallA(BVP4SetOutput(bvp, ierr=ierr))
  PetscCallA(BVP4SetConditions(bvp, ierr=ierr))
  PetscCallA(BVP4SetCoefficients(bvp, coefficients, c_null_ptr, ierr))
  PetscCallA(BVP4SetRightHandSideFunction(bvp, f, BVP4_D4U, unit, ierr))
  PetscCallA(BVP4SetCondition(bvp, i0, left=first, value=0*unit, ierr=ierr))
  PetscCallA(BVP4SetCondition(bvp, i1, left=third, value=0*unit, ierr=ierr))
  PetscCallA(BVP4SetCondition(bvp, i2, right=first, value=0*unit, ierr=ierr))
  PetscCallA(BVP4SetCondition(bvp, i3, right=third, value=0*unit, ierr=ierr))
  PetscCallA(BVP4Solve(bvp, ierr))
  PetscCallA(BVP4Evaluate(bvp, i0, i1, [one/2], u, ierr))
  call expect(near(u(1), 5*one/2), "rows of a callback, and arrays that are left out")

  PetscCallA(BVP4FunctionDestroy(f, ierr))
  PetscCallA(BVP4Destroy(bvp, ierr))
  call expect(bvp%v == 0, "a destroyed handle")
  deallocate (text, reals)
  PetscCallA(PetscFinalize(ierr))
end program
