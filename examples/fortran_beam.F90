! A pinned beam from Fortran: its deflection under a load from a callback, its deflection on a hardening foundation, and its first
! eigenvalue. Each answer is compared with its closed form. It runs on any number of ranks, and takes all -bvp4_ options.
#include <petsc/finclude/petscvec.h>

module beam_data
  use, intrinsic :: iso_c_binding
  use petscvec
  use bvp4
  implicit none
  PetscReal, parameter :: one = 1, pi = 4*atan(one)
contains
  ! The load under which u'''' = f has the solution height sin(pi x). The context points to the height.
  integer(c_int) function load(bvp, count, x, f, ctx) bind(c)
    type(tBVP4), value :: bvp
    PetscInt, value :: count
    PetscReal, intent(in) :: x(count)
    PetscScalar, intent(inout) :: f(count)
    type(c_ptr), value :: ctx
    PetscReal, pointer :: height

    call c_f_pointer(ctx, height)
    f = height*pi**4*sin(pi*x)
    load = 0
  end function

  ! F = u'''' + u^3 - (the load for which u = sin(pi x)). Its derivatives are left to the solver.
  integer(c_int) function hardening(nonlinear, count, x, u, constants, F, dF, ctx) bind(c)
    type(tBVP4Nonlinear), value :: nonlinear
    PetscInt, value :: count
    PetscReal, intent(in) :: x(count)
    type(c_ptr), intent(in) :: u(0:4)
    PetscScalar, intent(in) :: constants(*)
    PetscScalar, intent(inout) :: F(count)
    type(c_ptr), optional, intent(in) :: dF(0:4)
    type(c_ptr), value :: ctx

    F = bvp4_row(u(4), count) + bvp4_row(u(0), count)**3 - (pi**4*sin(pi*x) + sin(pi*x)**3)
    hardening = 0
  end function

  subroutine compare(what, found, exact)
    character(*), intent(in) :: what
    PetscScalar, intent(in) :: found
    PetscReal, intent(in) :: exact
    character(100) :: line
    PetscErrorCode :: ierr

    write (line, '(a, ": ", es22.15, ", error ", es7.1)') what, real(found, kind(one)), abs(found/exact - 1)
    PetscCallA(PetscPrintf(PETSC_COMM_WORLD, trim(line)//new_line("a"), ierr))
    if (.not. abs(found/exact - 1) <= 1e-12) error stop "this is not the closed form"
  end subroutine
end module

program fortran_beam
  use beam_data
#if defined(BVP4_HAVE_SLEPC)
  use slepcsys
#endif
  implicit none
  type(tBVP4) :: bvp
  PetscErrorCode :: ierr

#if defined(BVP4_HAVE_SLEPC)
  PetscCallA(SlepcInitialize(PETSC_NULL_CHARACTER, ierr))
#else
  PetscCallA(PetscInitialize(ierr))
#endif
  call bend()
  call harden()
#if defined(BVP4_HAVE_SLEPC)
  call vibrate()
#endif
#if defined(BVP4_HAVE_SLEPC)
  PetscCallA(SlepcFinalize(ierr))
#else
  PetscCallA(PetscFinalize(ierr))
#endif

contains

  subroutine create()
    PetscCallA(BVP4Create(PETSC_COMM_WORLD, bvp, ierr))
    PetscCallA(BVP4SetInterval(bvp, 0*one, one, ierr))
    PetscCallA(BVP4SetConditions(bvp, "pinned(0); pinned(1)", ierr))
    PetscCallA(BVP4SetFromOptions(bvp, ierr))
  end subroutine

  subroutine bend()
    PetscInt, parameter :: derivative = 0
    PetscReal, target, save :: height = 3
    PetscScalar, allocatable :: force(:)
    PetscScalar :: area
    Vec :: u, weights

    call create()
    PetscCallA(BVP4SetEquation(bvp, "u'''' = 0", ierr))
    PetscCallA(BVP4SetRightHandSide(bvp, load, c_loc(height), ierr))
    PetscCallA(BVP4Solve(bvp, ierr))
    PetscCallA(BVP4GetReactions(bvp, force=force, ierr=ierr))
    call compare("reaction", force(1), -height*pi**3)

    PetscCallA(BVP4CreateNodalVec(bvp, u, ierr))
    PetscCallA(VecDuplicate(u, weights, ierr))
    PetscCallA(BVP4EvaluateAtNodes(bvp, derivative, u, ierr))
    PetscCallA(BVP4GetWeights(bvp, weights, ierr))
    PetscCallA(VecDot(u, weights, area, ierr))
    call compare("integral of u", area, 2*height/pi)
    PetscCallA(VecDestroy(u, ierr))
    PetscCallA(VecDestroy(weights, ierr))
    PetscCallA(BVP4Destroy(bvp, ierr))
  end subroutine

  subroutine harden()
    PetscInt, parameter :: derivative = 0, points = 1
    type(tBVP4Nonlinear) :: nonlinear
    PetscScalar :: u(points)

    call create()
    PetscCallA(BVP4NonlinearCreate(bvp, nonlinear, ierr))
    PetscCallA(BVP4NonlinearSetFunction(nonlinear, hardening, PETSC_FALSE, c_null_ptr, ierr=ierr))
    PetscCallA(BVP4NonlinearSetFromOptions(nonlinear, ierr))
    PetscCallA(BVP4NonlinearSolve(nonlinear, ierr))
    PetscCallA(BVP4NonlinearConvergedReasonView(nonlinear, PETSC_VIEWER_STDOUT_WORLD, ierr))
    PetscCallA(BVP4Evaluate(bvp, derivative, points, [one/2], u, ierr))
    call compare("u(1/2) on the foundation", u(1), one)
    PetscCallA(BVP4NonlinearDestroy(nonlinear, ierr))
    PetscCallA(BVP4Destroy(bvp, ierr))
  end subroutine

#if defined(BVP4_HAVE_SLEPC)
  subroutine vibrate()
    PetscInt, parameter :: first = 0
    type(tBVP4Eigen) :: eigen
    PetscScalar :: lambda

    call create()
    PetscCallA(BVP4SetEquation(bvp, "u'''' = lambda*u", ierr))
    PetscCallA(BVP4EigenCreate(bvp, eigen, ierr))
    PetscCallA(BVP4EigenSetFromOptions(eigen, ierr))
    PetscCallA(BVP4EigenSolve(eigen, ierr))
    PetscCallA(BVP4EigenGetEigenvalue(eigen, first, lambda, ierr=ierr))
    call compare("first eigenvalue", lambda, pi**4)
    PetscCallA(BVP4EigenDestroy(eigen, ierr))
    PetscCallA(BVP4Destroy(bvp, ierr))
  end subroutine
#endif
end program
