! The Fortran interface of bvp4. docs/fortran.md describes it, and the man pages in the C headers describe each subroutine.
! Written from the headers by `python3 src/bindings/generate.py`. Edit those, not this file.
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

  ! A solution or a mode that owns its data
  type, bind(c), public :: tBVP4Function
    integer(c_intptr_t) :: v = 0
  end type

  ! The derivatives of a named result, or of an eigenvalue, by the defined constants of a problem that is given as text
  type, bind(c), public :: tBVP4Gradient
    integer(c_intptr_t) :: v = 0
  end type

  ! Solves the problem of a `BVP4` for many values of one defined constant, and keeps a row of results for each
  type, bind(c), public :: tBVP4Sweep
    integer(c_intptr_t) :: v = 0
  end type

  ! A solver of linear fourth-order boundary value problems
  type, bind(c), public :: tBVP4
    integer(c_intptr_t) :: v = 0
  end type

  ! A solver of the eigenproblem L u = lambda B u
  type, bind(c), public :: tBVP4Eigen
    integer(c_intptr_t) :: v = 0
  end type

  ! A solver of nonlinear problems, which can follow a branch of solutions around its folds
  type, bind(c), public :: tBVP4Nonlinear
    integer(c_intptr_t) :: v = 0
  end type

  ! BVP4Part
  integer(c_int), parameter, public :: BVP4_PART_REAL = 0
  integer(c_int), parameter, public :: BVP4_PART_IMAGINARY = 1
  integer(c_int), parameter, public :: BVP4_PART_ABS = 2

  ! BVP4Normalization
  integer(c_int), parameter, public :: BVP4_NORMALIZE_L2 = 0
  integer(c_int), parameter, public :: BVP4_NORMALIZE_MASS = 1
  integer(c_int), parameter, public :: BVP4_NORMALIZE_PEAK = 2

  ! BVP4SweepStatus
  integer(c_int), parameter, public :: BVP4_SWEEP_SOLVED = 0
  integer(c_int), parameter, public :: BVP4_SWEEP_REFUSED = 1
  integer(c_int), parameter, public :: BVP4_SWEEP_FAILED = 2

  ! BVP4SweepTable
  integer(c_int), parameter, public :: BVP4_SWEEP_ROWS = 0
  integer(c_int), parameter, public :: BVP4_SWEEP_ENVELOPE = 1

  ! BVP4PartitionType
  integer(c_int), parameter, public :: BVP4_PARTITION_ADAPTIVE = 0
  integer(c_int), parameter, public :: BVP4_PARTITION_UNIFORM = 1
  integer(c_int), parameter, public :: BVP4_PARTITION_GEOMETRIC = 2
  integer(c_int), parameter, public :: BVP4_PARTITION_POINTS = 3

  ! BVP4Toward
  integer(c_int), parameter, public :: BVP4_TOWARD_LEFT = 0
  integer(c_int), parameter, public :: BVP4_TOWARD_RIGHT = 1
  integer(c_int), parameter, public :: BVP4_TOWARD_BOTH = 2

  ! BVP4LocalType
  integer(c_int), parameter, public :: BVP4_LOCAL_BATCHED = 0
  integer(c_int), parameter, public :: BVP4_LOCAL_LU = 1
  integer(c_int), parameter, public :: BVP4_LOCAL_QR = 2

  ! BVP4KernelType
  integer(c_int), parameter, public :: BVP4_KERNEL_AUTO = 0
  integer(c_int), parameter, public :: BVP4_KERNEL_PORTABLE = 1
  integer(c_int), parameter, public :: BVP4_KERNEL_AVX2 = 2
  integer(c_int), parameter, public :: BVP4_KERNEL_AVX512 = 3

  ! BVP4ConvergedReason
  integer(c_int), parameter, public :: BVP4_DIVERGED_NO_DECAY = -7
  integer(c_int), parameter, public :: BVP4_DIVERGED_OVERFLOW = -6
  integer(c_int), parameter, public :: BVP4_DIVERGED_MATCH = -5
  integer(c_int), parameter, public :: BVP4_DIVERGED_UNRESOLVED = -4
  integer(c_int), parameter, public :: BVP4_DIVERGED_MAX_PANELS = -3
  integer(c_int), parameter, public :: BVP4_DIVERGED_CORRECTION = -2
  integer(c_int), parameter, public :: BVP4_DIVERGED_SINGULAR = -1
  integer(c_int), parameter, public :: BVP4_CONVERGED_ITERATING = 0
  integer(c_int), parameter, public :: BVP4_CONVERGED_TOL = 1
  integer(c_int), parameter, public :: BVP4_CONVERGED_ROUNDING = 2
  integer(c_int), parameter, public :: BVP4_CONVERGED_ITS = 3

  ! BVP4Quantity
  integer(c_int), parameter, public :: BVP4_U = 0
  integer(c_int), parameter, public :: BVP4_DU = 1
  integer(c_int), parameter, public :: BVP4_D2U = 2
  integer(c_int), parameter, public :: BVP4_D3U = 3
  integer(c_int), parameter, public :: BVP4_D4U = 4
  integer(c_int), parameter, public :: BVP4_MOMENT = 5
  integer(c_int), parameter, public :: BVP4_SHEAR = 6

  ! BVP4EndType
  integer(c_int), parameter, public :: BVP4_END_PLAIN = 0
  integer(c_int), parameter, public :: BVP4_END_REGULAR = 1
  integer(c_int), parameter, public :: BVP4_END_DECAYS = 2
  integer(c_int), parameter, public :: BVP4_END_BOUNDED = 3

  ! BVP4Side
  integer(c_int), parameter, public :: BVP4_SIDE_LEFT = 0
  integer(c_int), parameter, public :: BVP4_SIDE_RIGHT = 1

  ! BVP4MonitorEvent
  integer(c_int), parameter, public :: BVP4_MONITOR_CORRECTION = 0
  integer(c_int), parameter, public :: BVP4_MONITOR_REFINEMENT = 1

  ! BVP4EigenConvergedReason
  integer(c_int), parameter, public :: BVP4_EIGEN_DIVERGED_NO_DECAY = -8
  integer(c_int), parameter, public :: BVP4_EIGEN_DIVERGED_CONTINUOUS = -7
  integer(c_int), parameter, public :: BVP4_EIGEN_DIVERGED_SOLVE = -6
  integer(c_int), parameter, public :: BVP4_EIGEN_DIVERGED_UNRESOLVED = -5
  integer(c_int), parameter, public :: BVP4_EIGEN_DIVERGED_MAX_PANELS = -4
  integer(c_int), parameter, public :: BVP4_EIGEN_DIVERGED_SINGULAR = -3
  integer(c_int), parameter, public :: BVP4_EIGEN_DIVERGED_SEARCH = -2
  integer(c_int), parameter, public :: BVP4_EIGEN_DIVERGED_TOO_FEW = -1
  integer(c_int), parameter, public :: BVP4_EIGEN_CONVERGED_ITERATING = 0
  integer(c_int), parameter, public :: BVP4_EIGEN_CONVERGED_TOL = 1
  integer(c_int), parameter, public :: BVP4_EIGEN_CONVERGED_COARSE = 2

  ! BVP4NonlinearConvergedReason
  integer(c_int), parameter, public :: BVP4_NONLINEAR_DIVERGED_MAX_POINTS = -7
  integer(c_int), parameter, public :: BVP4_NONLINEAR_DIVERGED_BRANCH = -6
  integer(c_int), parameter, public :: BVP4_NONLINEAR_DIVERGED_NO_DECAY = -5
  integer(c_int), parameter, public :: BVP4_NONLINEAR_DIVERGED_SINGULAR = -4
  integer(c_int), parameter, public :: BVP4_NONLINEAR_DIVERGED_MAX_PANELS = -3
  integer(c_int), parameter, public :: BVP4_NONLINEAR_DIVERGED_START = -2
  integer(c_int), parameter, public :: BVP4_NONLINEAR_DIVERGED_NEWTON = -1
  integer(c_int), parameter, public :: BVP4_NONLINEAR_CONVERGED_ITERATING = 0
  integer(c_int), parameter, public :: BVP4_NONLINEAR_CONVERGED_NEWTON = 1
  integer(c_int), parameter, public :: BVP4_NONLINEAR_CONVERGED_HOMOTOPY = 2
  integer(c_int), parameter, public :: BVP4_NONLINEAR_CONVERGED_OTHER_BRANCH = 3

  ! BVP4BranchPoint
  integer(c_int), parameter, public :: BVP4_BRANCH_FOLD = 0
  integer(c_int), parameter, public :: BVP4_BRANCH_CROSSING = 1

  character(*), parameter, public :: PCBVP4 = "bvp4"
  character(*), parameter, public :: BVP4CAUSAL = "causal"
  character(*), parameter, public :: BVP4CLAMPED = "clamped"
  character(*), parameter, public :: PCBVP4BAND = "bvp4band"

  abstract interface
    integer(c_int) function BVP4BeamFn(bvp, count, x, c, P, k, ctx) bind(c)
      import
      type(tBVP4), value :: bvp
      integer(ik), value :: count
      real(rk), intent(in) :: x(count)
      BVP4_SCALAR, intent(inout) :: c(count)
      BVP4_SCALAR, intent(inout) :: P(count)
      BVP4_SCALAR, intent(inout) :: k(count)
      type(c_ptr), value :: ctx
    end function
    integer(c_int) function BVP4SweepMonitorFn(sweep, done, count, ctx) bind(c)
      import
      type(tBVP4Sweep), value :: sweep
      integer(ik), value :: done
      integer(ik), value :: count
      type(c_ptr), value :: ctx
    end function
    integer(c_int) function BVP4DefinitionFn(bvp, count, x, values, ctx) bind(c)
      import
      type(tBVP4), value :: bvp
      integer(ik), value :: count
      real(rk), intent(in) :: x(count)
      BVP4_SCALAR, intent(inout) :: values(count)
      type(c_ptr), value :: ctx
    end function
    integer(c_int) function BVP4CoefficientsFn(bvp, count, x, a, ctx) bind(c)
      import
      type(tBVP4), value :: bvp
      integer(ik), value :: count
      real(rk), intent(in) :: x(count)
      type(c_ptr), intent(in) :: a(0:4)
      type(c_ptr), value :: ctx
    end function
    integer(c_int) function BVP4WeightsFn(bvp, count, x, w, ctx) bind(c)
      import
      type(tBVP4), value :: bvp
      integer(ik), value :: count
      real(rk), intent(in) :: x(count)
      type(c_ptr), intent(in) :: w(0:3)
      type(c_ptr), value :: ctx
    end function
    integer(c_int) function BVP4RightHandSideFn(bvp, count, x, f, ctx) bind(c)
      import
      type(tBVP4), value :: bvp
      integer(ik), value :: count
      real(rk), intent(in) :: x(count)
      BVP4_SCALAR, intent(inout) :: f(count)
      type(c_ptr), value :: ctx
    end function
    integer(c_int) function BVP4MonitorFn(bvp, event, step, value, ctx) bind(c)
      import
      type(tBVP4), value :: bvp
      integer(c_int), value :: event
      integer(ik), value :: step
      real(rk), value :: value
      type(c_ptr), value :: ctx
    end function
    integer(c_int) function BVP4ContextDestroyFn(ctx) bind(c)
      import
      type(c_ptr) :: ctx
    end function
    integer(c_int) function BVP4NonlinearFn(nonlinear, count, x, u, constants, F, dF, ctx) bind(c)
      import
      type(tBVP4Nonlinear), value :: nonlinear
      integer(ik), value :: count
      real(rk), intent(in) :: x(count)
      type(c_ptr), intent(in) :: u(0:4)
      BVP4_SCALAR, intent(in) :: constants(*)
      BVP4_SCALAR, intent(inout) :: F(count)
      type(c_ptr), optional, intent(in) :: dF(0:4)
      type(c_ptr), value :: ctx
    end function
  end interface
  public :: BVP4BeamFn, BVP4SweepMonitorFn, BVP4DefinitionFn, BVP4CoefficientsFn, BVP4WeightsFn, BVP4RightHandSideFn, &
      BVP4MonitorFn, BVP4ContextDestroyFn, BVP4NonlinearFn

  public :: BVP4SetBeam
  public :: BVP4SetNodalBeam
  public :: BVP4SetBeamCondition
  public :: BVP4GetBeamCondition
  public :: BVP4SetBeamJoint
  public :: BVP4GetBeamJoint
  public :: BVP4IsPastBuckling
  public :: BVP4SetNodeCount
  public :: BVP4GetNodeCount
  public :: BVP4SetPanelCount
  public :: BVP4GetPanelCount
  public :: BVP4SetPartitionType
  public :: BVP4GetPartitionType
  public :: BVP4SetBreakpoints
  public :: BVP4GetBreakpoints
  public :: BVP4SetGeometric
  public :: BVP4GetGeometric
  public :: BVP4SetTolerances
  public :: BVP4GetTolerances
  public :: BVP4SetScanPoints
  public :: BVP4GetScanPoints
  public :: BVP4FreezePartition
  public :: BVP4GetPartition
  public :: BVP4SetCorrectionTolerances
  public :: BVP4GetCorrectionTolerances
  public :: BVP4SetLocalType
  public :: BVP4GetLocalType
  public :: BVP4SetKernelType
  public :: BVP4GetKernelType
  public :: BVP4HasKernelType
  public :: BVP4GetMatchKSP
  public :: BVP4CreateMatchMatrix
  public :: BVP4CreatePanelMatrix
  public :: BVP4CreateFunction
  public :: BVP4FunctionDestroy
  public :: BVP4FunctionEvaluate
  public :: BVP4FunctionEvaluateQuantity
  public :: BVP4FunctionIntegrate
  public :: BVP4FunctionNorm
  public :: BVP4FunctionGetInterval
  public :: BVP4FunctionGetBreakpoints
  public :: BVP4FunctionGetErrorEstimate
  public :: BVP4FunctionIsBeam
  public :: BVP4FunctionIsMode
  public :: BVP4FunctionGetEigenvalue
  public :: BVP4FunctionView
  public :: BVP4FunctionLoad
  public :: BVP4SetRightHandSideFunction
  public :: BVP4SetCoefficientFunctions
  public :: BVP4SetBeamFunctions
  public :: BVP4GradientCreate
  public :: BVP4GradientDestroy
  public :: BVP4GradientSetResult
  public :: BVP4GradientSetConstants
  public :: BVP4GradientSetFromOptions
  public :: BVP4GradientCompute
  public :: BVP4GradientGetSize
  public :: BVP4GradientGetDerivative
  public :: BVP4GradientGetReasonString
  public :: BVP4GradientAddToSummary
  public :: BVP4CreateInterpolationToPoints
  public :: BVP4CreateInterpolationFromPoints
  public :: BVP4CreateDifferentiation
  public :: BVP4CreateNodalVec
  public :: BVP4GetNodes
  public :: BVP4GetWeights
  public :: BVP4EvaluateAtNodes
  public :: BVP4SetNodalCoefficients
  public :: BVP4SetNodalRightHandSide
  public :: BVP4CreateSolutionOperator
  public :: BVP4ComputeNodalGradient
  public :: BVP4ComputeNodalBeamGradient
  public :: PCBVP4SetBVP4
  public :: PCBVP4GetBVP4
  public :: PCBVP4SetDerivative
  public :: PCBVP4GetDerivative
  public :: BVP4GetVersionNumber
  public :: BVP4Reset
  public :: BVP4Destroy
  public :: BVP4SetType
  public :: BVP4GetType
  public :: BVP4SetOptionsPrefix
  public :: BVP4AppendOptionsPrefix
  public :: BVP4GetOptionsPrefix
  public :: BVP4SetFromOptions
  public :: BVP4View
  public :: BVP4SummaryView
  public :: BVP4SummaryViewJSON
  public :: BVP4SolutionView
  public :: BVP4ReactionsView
  public :: BVP4PlotView
  public :: BVP4SolutionViewFromOptions
  public :: BVP4SolutionViewCancel
  public :: BVP4CheckOutputOptions
  public :: BVP4SetTitle
  public :: BVP4GetTitle
  public :: BVP4SetSamplePeaks
  public :: BVP4GetSamplePeaks
  public :: BVP4SetUnits
  public :: BVP4GetUnits
  public :: BVP4SetPlotDownward
  public :: BVP4GetPlotDownward
  public :: BVP4SetInterval
  public :: BVP4GetInterval
  public :: BVP4SetCoefficients
  public :: BVP4SetRightHandSide
  public :: BVP4SetBoundaryValues
  public :: BVP4SetCondition
  public :: BVP4AddConditionPoint
  public :: BVP4AddConditionIntegral
  public :: BVP4ClearConditionTerms
  public :: BVP4GetCondition
  public :: BVP4SetEndType
  public :: BVP4GetEndType
  public :: BVP4SetJoint
  public :: BVP4GetJointCount
  public :: BVP4GetJoint
  public :: BVP4ClearJoints
  public :: BVP4GetExtremes
  public :: BVP4GetReactions
  public :: BVP4SetOutput
  public :: BVP4GetOutput
  public :: BVP4GetResultCount
  public :: BVP4GetResultName
  public :: BVP4GetResult
  public :: BVP4EvaluateResult
  public :: BVP4GetResultExtremes
  public :: BVP4SetNormalization
  public :: BVP4GetNormalization
  public :: BVP4Evaluate
  public :: BVP4EvaluateQuantity
  public :: BVP4SetUp
  public :: BVP4Solve
  public :: BVP4GetConvergedReason
  public :: BVP4GetConvergedReasonString
  public :: BVP4ConvergedReasonView
  public :: BVP4SetErrorIfNotConverged
  public :: BVP4GetErrorIfNotConverged
  public :: BVP4GetErrorEstimate
  public :: BVP4GetWarnings
  public :: BVP4GetIterationNumber
  public :: BVP4MonitorSet
  public :: BVP4MonitorCancel
  public :: BVP4SweepCreate
  public :: BVP4SweepDestroy
  public :: BVP4SweepSetValues
  public :: BVP4SweepSetValuesText
  public :: BVP4SweepGetValues
  public :: BVP4SweepSetEnvelope
  public :: BVP4SweepSetMonitor
  public :: BVP4SweepSetFromOptions
  public :: BVP4SweepSolve
  public :: BVP4SweepGetStatus
  public :: BVP4SweepGetTableSize
  public :: BVP4SweepGetColumn
  public :: BVP4SweepTableView
  public :: BVP4SweepSummaryView
  public :: BVP4SweepSummaryViewJSON
  public :: BVP4SweepPlotView
  public :: BVP4SweepResultsViewFromOptions
  public :: BVP4SetEquation
  public :: BVP4GetEquation
  public :: BVP4SetConditions
  public :: BVP4GetConditions
  public :: BVP4SetDefinitions
  public :: BVP4GetDefinitions
  public :: BVP4SetParameter
  public :: BVP4GetParameter
  public :: BVP4SetTables
  public :: BVP4GetTables
  public :: BVP4DefineTable
  public :: BVP4DefineFunction
  public :: BVP4SetIntervalText
  public :: BVP4GetIntervalText
  public :: BVP4GetTextAsUnderstood
  public :: BVP4IsEigenproblem
  public :: BVP4IsBeam
  public :: BVP4ParseReals
  public :: BVP4SetUnknowns
  public :: BVP4GetUnknowns
  public :: BVP4SetGuess
  public :: BVP4GetGuess
  public :: BVP4IsNonlinear
  public :: BVP4NonlinearCreate
  public :: BVP4NonlinearDestroy
  public :: BVP4NonlinearGetBVP4
  public :: BVP4NonlinearGetSNES
  public :: BVP4NonlinearSetFunction
  public :: BVP4NonlinearGetConstantCount
  public :: BVP4NonlinearSetGuess
  public :: BVP4NonlinearSetContinuation
  public :: BVP4NonlinearSetMaxPoints
  public :: BVP4NonlinearSetFromOptions
  public :: BVP4NonlinearSolve
  public :: BVP4NonlinearGetConvergedReason
  public :: BVP4NonlinearGetConvergedReasonString
  public :: BVP4NonlinearGetIterationNumber
  public :: BVP4NonlinearGetUnknownCount
  public :: BVP4NonlinearGetUnknown
  public :: BVP4NonlinearGetBranchSize
  public :: BVP4NonlinearGetBranchColumn
  public :: BVP4NonlinearGetBranchPoints
  public :: BVP4NonlinearBranchView
  public :: BVP4NonlinearBranchPlotView
  public :: BVP4NonlinearResultsViewFromOptions
  public :: BVP4NonlinearConvergedReasonView
  public :: BVP4NonlinearView

#if defined(BVP4_HAVE_SLEPC)
  public :: BVP4EigenCreate
  public :: BVP4EigenReset
  public :: BVP4EigenDestroy
  public :: BVP4EigenGetBVP4
  public :: BVP4EigenGetEPS
  public :: BVP4EigenSetFromOptions
  public :: BVP4EigenSetMass
  public :: BVP4EigenSetConditionMass
  public :: BVP4EigenGetConditionMass
  public :: BVP4EigenSetJointMass
  public :: BVP4EigenGetJointMass
  public :: BVP4EigenSetPowerMass
  public :: BVP4EigenSetConditionPowerMass
  public :: BVP4EigenGetConditionPowerMass
  public :: BVP4EigenSetJointPowerMass
  public :: BVP4EigenGetJointPowerMass
  public :: BVP4EigenSolve
  public :: BVP4EigenCreateOperator
  public :: BVP4EigenTakeEigenpairs
  public :: BVP4EigenGetConvergedReason
  public :: BVP4EigenGetConvergedReasonString
  public :: BVP4EigenConvergedReasonView
  public :: BVP4EigenGetConverged
  public :: BVP4EigenGetEigenvalue
  public :: BVP4EigenGetErrorEstimate
  public :: BVP4EigenEvaluate
  public :: BVP4EigenEvaluateQuantity
  public :: BVP4EigenCreateFunction
  public :: BVP4EigenEvaluateAtNodes
  public :: BVP4EigenEvaluateLeftAtNodes
  public :: BVP4EigenGetConditionNumber
  public :: BVP4EigenView
  public :: BVP4EigenGetResult
  public :: BVP4EigenEvaluateResult
  public :: BVP4EigenGetResultExtremes
  public :: BVP4EigenSummaryView
  public :: BVP4EigenSummaryViewJSON
  public :: BVP4SweepGetEigen
  public :: BVP4EigenValuesView
  public :: BVP4EigenSolutionView
  public :: BVP4EigenPlotView
  public :: BVP4EigenSolutionViewFromOptions
  public :: BVP4GradientComputeForMode
#endif

contains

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

  ! Makes the equation a beam, in place of any earlier equation
  subroutine BVP4SetBeam(bvp, function, ctx, ierr)
    type(tBVP4), intent(in) :: bvp
    procedure(BVP4BeamFn) :: function
    type(c_ptr), intent(in) :: ctx
    integer(c_int), intent(out) :: ierr
    type(c_funptr) :: c_function_
    interface
      integer(c_int) function c_call(bvp, function, ctx) bind(c, name="BVP4SetBeam")
        import
        integer(c_intptr_t), value :: bvp
        type(c_funptr), value :: function
        type(c_ptr), value :: ctx
      end function
    end interface
    c_function_ = c_funloc(function)
    ierr = c_call(bvp%v, c_function_, ctx)
  end subroutine

  ! Makes the equation a beam whose data is given at the nodes
  subroutine BVP4SetNodalBeam(bvp, c, P, k, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tVec), intent(in) :: c
    type(tVec), intent(in) :: P
    type(tVec), intent(in) :: k
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, c, P, k) bind(c, name="BVP4SetNodalBeam")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_intptr_t), value :: c
        integer(c_intptr_t), value :: P
        integer(c_intptr_t), value :: k
      end function
    end interface
    ierr = c_call(bvp%v, c%v, P%v, k%v)
  end subroutine

  ! Sets one of the four conditions of a beam, in terms of its moment and shear
  subroutine BVP4SetBeamCondition(bvp, k, left, right, value, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(in) :: k
    BVP4_SCALAR, optional, intent(in) :: left(4)
    BVP4_SCALAR, optional, intent(in) :: right(4)
    BVP4_SCALAR, intent(in) :: value
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, k, left, right, value) bind(c, name="BVP4SetBeamCondition")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik), value :: k
        BVP4_SCALAR, optional :: left(4)
        BVP4_SCALAR, optional :: right(4)
        BVP4_SCALAR, value :: value
      end function
    end interface
    ierr = c_call(bvp%v, k, left, right, value)
  end subroutine

  ! Gets one of the four conditions of a beam in terms of its moment and shear, however it was stated
  subroutine BVP4GetBeamCondition(bvp, k, left, right, value, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(in) :: k
    BVP4_SCALAR, optional, intent(out) :: left(4)
    BVP4_SCALAR, optional, intent(out) :: right(4)
    BVP4_SCALAR, optional, intent(out) :: value
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, k, left, right, value) bind(c, name="BVP4GetBeamCondition")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik), value :: k
        BVP4_SCALAR, optional :: left(4)
        BVP4_SCALAR, optional :: right(4)
        BVP4_SCALAR, optional :: value
      end function
    end interface
    ierr = c_call(bvp%v, k, left, right, value)
  end subroutine

  ! Sets a joint of a beam, C y(c-) + D y(c+) = g, for the state y = (u, u', M, V)
  subroutine BVP4SetBeamJoint(bvp, c, C_, D, g, ierr)
    type(tBVP4), intent(in) :: bvp
    real(rk), intent(in) :: c
    BVP4_SCALAR, intent(in) :: C_(16)
    BVP4_SCALAR, intent(in) :: D(16)
    BVP4_SCALAR, optional, intent(in) :: g(4)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, c, C_, D, g) bind(c, name="BVP4SetBeamJoint")
        import
        integer(c_intptr_t), value :: bvp
        real(rk), value :: c
        BVP4_SCALAR :: C_(16)
        BVP4_SCALAR :: D(16)
        BVP4_SCALAR, optional :: g(4)
      end function
    end interface
    ierr = c_call(bvp%v, c, C_, D, g)
  end subroutine

  ! Gets a joint of a beam for the state (u, u', M, V), however it was stated
  subroutine BVP4GetBeamJoint(bvp, i, c, C_, D, g, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(in) :: i
    real(rk), optional, intent(out) :: c
    BVP4_SCALAR, optional, intent(out) :: C_(16)
    BVP4_SCALAR, optional, intent(out) :: D(16)
    BVP4_SCALAR, optional, intent(out) :: g(4)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, i, c, C_, D, g) bind(c, name="BVP4GetBeamJoint")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik), value :: i
        real(rk), optional :: c
        BVP4_SCALAR, optional :: C_(16)
        BVP4_SCALAR, optional :: D(16)
        BVP4_SCALAR, optional :: g(4)
      end function
    end interface
    ierr = c_call(bvp%v, i, c, C_, D, g)
  end subroutine

  ! Tells whether the beam that was solved is compressed past its lowest buckling load
  subroutine BVP4IsPastBuckling(bvp, buckled, ierr)
    type(tBVP4), intent(in) :: bvp
    PetscBool, optional, intent(out) :: buckled
    integer(c_int), intent(out) :: ierr
    integer(c_int) :: c_buckled_
    interface
      integer(c_int) function c_call(bvp, buckled) bind(c, name="BVP4IsPastBuckling")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int) :: buckled
      end function
    end interface
    c_buckled_ = 0
    ierr = c_call(bvp%v, c_buckled_)
    if (ierr /= 0) return
    if (present(buckled)) buckled = c_buckled_ /= 0
  end subroutine

  ! Sets the number of Gauss nodes on each panel
  subroutine BVP4SetNodeCount(bvp, n, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(in) :: n
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, n) bind(c, name="BVP4SetNodeCount")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik), value :: n
      end function
    end interface
    ierr = c_call(bvp%v, n)
  end subroutine

  ! Gets the number of Gauss nodes on each panel
  subroutine BVP4GetNodeCount(bvp, n, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(out) :: n
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, n) bind(c, name="BVP4GetNodeCount")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik) :: n
      end function
    end interface
    ierr = c_call(bvp%v, n)
  end subroutine

  ! Sets the number of panels of a uniform or geometric partition, or the number that an adaptive one starts from
  subroutine BVP4SetPanelCount(bvp, m, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(in) :: m
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, m) bind(c, name="BVP4SetPanelCount")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik), value :: m
      end function
    end interface
    ierr = c_call(bvp%v, m)
  end subroutine

  ! Gets the number of panels on all ranks
  subroutine BVP4GetPanelCount(bvp, m, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(out) :: m
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, m) bind(c, name="BVP4GetPanelCount")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik) :: m
      end function
    end interface
    ierr = c_call(bvp%v, m)
  end subroutine

  ! Chooses how the interval is cut into panels
  subroutine BVP4SetPartitionType(bvp, type, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(in) :: type
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, type) bind(c, name="BVP4SetPartitionType")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int), value :: type
      end function
    end interface
    ierr = c_call(bvp%v, type)
  end subroutine

  ! Gets how the interval is cut into panels
  subroutine BVP4GetPartitionType(bvp, type, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(out) :: type
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, type) bind(c, name="BVP4GetPartitionType")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int) :: type
      end function
    end interface
    ierr = c_call(bvp%v, type)
  end subroutine

  ! Sets inner breakpoints: all of them for `BVP4_PARTITION_POINTS`, and extra ones otherwise
  subroutine BVP4SetBreakpoints(bvp, count, x, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(in) :: count
    real(rk), intent(in) :: x(*)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, count, x) bind(c, name="BVP4SetBreakpoints")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik), value :: count
        real(rk) :: x(*)
      end function
    end interface
    ierr = c_call(bvp%v, count, x)
  end subroutine

  ! Gets the breakpoints that were set
  subroutine BVP4GetBreakpoints(bvp, count, x, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), optional, intent(out) :: count
    real(rk), allocatable, optional, intent(out) :: x(:)
    integer(c_int), intent(out) :: ierr
    integer(ik) :: c_count_
    type(c_ptr) :: c_x_
    interface
      integer(c_int) function c_call(bvp, count, x) bind(c, name="BVP4GetBreakpoints")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik) :: count
        type(c_ptr) :: x
      end function
    end interface
    c_count_ = 0
    c_x_ = c_null_ptr
    ierr = c_call(bvp%v, c_count_, c_x_)
    if (ierr /= 0) return
    if (present(count)) count = c_count_
    if (present(x)) x = copy_reals(c_x_, c_count_)
  end subroutine

  ! Shapes a geometric partition: m / split shrinking pieces, each cut into equal panels
  subroutine BVP4SetGeometric(bvp, toward, ratio, split, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(in) :: toward
    real(rk), intent(in) :: ratio
    integer(ik), intent(in) :: split
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, toward, ratio, split) bind(c, name="BVP4SetGeometric")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int), value :: toward
        real(rk), value :: ratio
        integer(ik), value :: split
      end function
    end interface
    ierr = c_call(bvp%v, toward, ratio, split)
  end subroutine

  ! Gets the shape of a geometric partition
  subroutine BVP4GetGeometric(bvp, toward, ratio, split, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), optional, intent(out) :: toward
    real(rk), optional, intent(out) :: ratio
    integer(ik), optional, intent(out) :: split
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, toward, ratio, split) bind(c, name="BVP4GetGeometric")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int), optional :: toward
        real(rk), optional :: ratio
        integer(ik), optional :: split
      end function
    end interface
    ierr = c_call(bvp%v, toward, ratio, split)
  end subroutine

  ! Sets the target and the limit of adaptivity
  subroutine BVP4SetTolerances(bvp, tol, max_panels, ierr)
    type(tBVP4), intent(in) :: bvp
    real(rk), intent(in) :: tol
    integer(ik), intent(in) :: max_panels
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, tol, max_panels) bind(c, name="BVP4SetTolerances")
        import
        integer(c_intptr_t), value :: bvp
        real(rk), value :: tol
        integer(ik), value :: max_panels
      end function
    end interface
    ierr = c_call(bvp%v, tol, max_panels)
  end subroutine

  ! Gets the target and the limit of adaptivity
  subroutine BVP4GetTolerances(bvp, tol, max_panels, ierr)
    type(tBVP4), intent(in) :: bvp
    real(rk), optional, intent(out) :: tol
    integer(ik), optional, intent(out) :: max_panels
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, tol, max_panels) bind(c, name="BVP4GetTolerances")
        import
        integer(c_intptr_t), value :: bvp
        real(rk), optional :: tol
        integer(ik), optional :: max_panels
      end function
    end interface
    ierr = c_call(bvp%v, tol, max_panels)
  end subroutine

  ! Sets how finely the equation is checked between the nodes, to find features that the nodes miss
  subroutine BVP4SetScanPoints(bvp, count, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(in) :: count
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, count) bind(c, name="BVP4SetScanPoints")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik), value :: count
      end function
    end interface
    ierr = c_call(bvp%v, count)
  end subroutine

  ! Gets how finely the equation is checked between the nodes
  subroutine BVP4GetScanPoints(bvp, count, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), optional, intent(out) :: count
    integer(c_int), intent(out) :: ierr
    integer(ik) :: c_count_
    interface
      integer(c_int) function c_call(bvp, count) bind(c, name="BVP4GetScanPoints")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik) :: count
      end function
    end interface
    c_count_ = 0
    ierr = c_call(bvp%v, c_count_)
    if (ierr /= 0) return
    if (present(count)) count = c_count_
  end subroutine

  ! Keeps the present partition for later solves, even if it is adaptive
  subroutine BVP4FreezePartition(bvp, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp) bind(c, name="BVP4FreezePartition")
        import
        integer(c_intptr_t), value :: bvp
      end function
    end interface
    ierr = c_call(bvp%v)
  end subroutine

  ! Gets this rank's panels
  subroutine BVP4GetPartition(bvp, first, count, x, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), optional, intent(out) :: first
    integer(ik), optional, intent(out) :: count
    real(rk), allocatable, optional, intent(out) :: x(:)
    integer(c_int), intent(out) :: ierr
    integer(ik) :: c_count_
    type(c_ptr) :: c_x_
    interface
      integer(c_int) function c_call(bvp, first, count, x) bind(c, name="BVP4GetPartition")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik), optional :: first
        integer(ik) :: count
        type(c_ptr) :: x
      end function
    end interface
    c_count_ = 0
    c_x_ = c_null_ptr
    ierr = c_call(bvp%v, first, c_count_, c_x_)
    if (ierr /= 0) return
    if (present(count)) count = c_count_
    if (present(x)) x = copy_reals(c_x_, c_count_ + 1)
  end subroutine

  ! Says when the deferred corrections stop
  subroutine BVP4SetCorrectionTolerances(bvp, tol, max_it, ierr)
    type(tBVP4), intent(in) :: bvp
    real(rk), intent(in) :: tol
    integer(ik), intent(in) :: max_it
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, tol, max_it) bind(c, name="BVP4SetCorrectionTolerances")
        import
        integer(c_intptr_t), value :: bvp
        real(rk), value :: tol
        integer(ik), value :: max_it
      end function
    end interface
    ierr = c_call(bvp%v, tol, max_it)
  end subroutine

  ! Gets when the deferred corrections stop
  subroutine BVP4GetCorrectionTolerances(bvp, tol, max_it, ierr)
    type(tBVP4), intent(in) :: bvp
    real(rk), optional, intent(out) :: tol
    integer(ik), optional, intent(out) :: max_it
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, tol, max_it) bind(c, name="BVP4GetCorrectionTolerances")
        import
        integer(c_intptr_t), value :: bvp
        real(rk), optional :: tol
        integer(ik), optional :: max_it
      end function
    end interface
    ierr = c_call(bvp%v, tol, max_it)
  end subroutine

  ! Chooses how each panel's dense system is solved
  subroutine BVP4SetLocalType(bvp, type, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(in) :: type
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, type) bind(c, name="BVP4SetLocalType")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int), value :: type
      end function
    end interface
    ierr = c_call(bvp%v, type)
  end subroutine

  ! Gets how each panel's dense system is solved
  subroutine BVP4GetLocalType(bvp, type, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(out) :: type
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, type) bind(c, name="BVP4GetLocalType")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int) :: type
      end function
    end interface
    ierr = c_call(bvp%v, type)
  end subroutine

  ! Chooses the vector instructions of the kernels
  subroutine BVP4SetKernelType(bvp, type, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(in) :: type
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, type) bind(c, name="BVP4SetKernelType")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int), value :: type
      end function
    end interface
    ierr = c_call(bvp%v, type)
  end subroutine

  ! Gets the choice of vector instructions
  subroutine BVP4GetKernelType(bvp, type, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(out) :: type
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, type) bind(c, name="BVP4GetKernelType")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int) :: type
      end function
    end interface
    ierr = c_call(bvp%v, type)
  end subroutine

  ! Tells whether this build and this processor can run a kernel
  subroutine BVP4HasKernelType(type, has, ierr)
    integer(c_int), intent(in) :: type
    PetscBool, optional, intent(out) :: has
    integer(c_int), intent(out) :: ierr
    integer(c_int) :: c_has_
    interface
      integer(c_int) function c_call(type, has) bind(c, name="BVP4HasKernelType")
        import
        integer(c_int), value :: type
        integer(c_int) :: has
      end function
    end interface
    c_has_ = 0
    ierr = c_call(type, c_has_)
    if (ierr /= 0) return
    if (present(has)) has = c_has_ /= 0
  end subroutine

  ! Gets the linear solver that matches the panels
  subroutine BVP4GetMatchKSP(bvp, ksp, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tKSP), intent(inout) :: ksp
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, ksp) bind(c, name="BVP4GetMatchKSP")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_intptr_t) :: ksp
      end function
    end interface
    ierr = c_call(bvp%v, ksp%v)
  end subroutine

  ! Makes an assembled copy of the matrix that matches the panels
  subroutine BVP4CreateMatchMatrix(bvp, A, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tMat), intent(inout) :: A
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, A) bind(c, name="BVP4CreateMatchMatrix")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_intptr_t) :: A
      end function
    end interface
    ierr = c_call(bvp%v, A%v)
  end subroutine

  ! Makes a copy of the dense matrix of the local solve on one panel
  subroutine BVP4CreatePanelMatrix(bvp, i, A, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(in) :: i
    type(tMat), intent(inout) :: A
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, i, A) bind(c, name="BVP4CreatePanelMatrix")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik), value :: i
        integer(c_intptr_t) :: A
      end function
    end interface
    ierr = c_call(bvp%v, i, A%v)
  end subroutine

  ! Copies the solution into a function, which lasts through later solves and beyond the solver
  subroutine BVP4CreateFunction(bvp, f, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tBVP4Function), intent(inout) :: f
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, f) bind(c, name="BVP4CreateFunction")
        import
        integer(c_intptr_t), value :: bvp
        type(tBVP4Function) :: f
      end function
    end interface
    ierr = c_call(bvp%v, f)
  end subroutine

  ! Drops a reference to a function, and frees it with the last
  subroutine BVP4FunctionDestroy(f, ierr)
    type(tBVP4Function), intent(inout) :: f
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(f) bind(c, name="BVP4FunctionDestroy")
        import
        type(tBVP4Function) :: f
      end function
    end interface
    ierr = c_call(f)
  end subroutine

  ! Evaluates a function or one of its derivatives
  subroutine BVP4FunctionEvaluate(f, j, count, x, values, ierr)
    type(tBVP4Function), intent(in) :: f
    integer(ik), intent(in) :: j
    integer(ik), intent(in) :: count
    real(rk), intent(in) :: x(*)
    BVP4_SCALAR, intent(out) :: values(*)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(f, j, count, x, values) bind(c, name="BVP4FunctionEvaluate")
        import
        integer(c_intptr_t), value :: f
        integer(ik), value :: j
        integer(ik), value :: count
        real(rk) :: x(*)
        BVP4_SCALAR :: values(*)
      end function
    end interface
    ierr = c_call(f%v, j, count, x, values)
  end subroutine

  ! Evaluates a derivative of a function, its moment or its shear, from either side
  subroutine BVP4FunctionEvaluateQuantity(f, quantity, side, count, x, values, ierr)
    type(tBVP4Function), intent(in) :: f
    integer(c_int), intent(in) :: quantity
    integer(c_int), intent(in) :: side
    integer(ik), intent(in) :: count
    real(rk), intent(in) :: x(*)
    BVP4_SCALAR, intent(out) :: values(*)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(f, quantity, side, count, x, values) bind(c, name="BVP4FunctionEvaluateQuantity")
        import
        integer(c_intptr_t), value :: f
        integer(c_int), value :: quantity
        integer(c_int), value :: side
        integer(ik), value :: count
        real(rk) :: x(*)
        BVP4_SCALAR :: values(*)
      end function
    end interface
    ierr = c_call(f%v, quantity, side, count, x, values)
  end subroutine

  ! Integrates a quantity of a function
  subroutine BVP4FunctionIntegrate(f, quantity, from, to, integral, ierr)
    type(tBVP4Function), intent(in) :: f
    integer(c_int), intent(in) :: quantity
    real(rk), intent(in) :: from
    real(rk), intent(in) :: to
    BVP4_SCALAR, intent(out) :: integral
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(f, quantity, from, to, integral) bind(c, name="BVP4FunctionIntegrate")
        import
        integer(c_intptr_t), value :: f
        integer(c_int), value :: quantity
        real(rk), value :: from
        real(rk), value :: to
        BVP4_SCALAR :: integral
      end function
    end interface
    ierr = c_call(f%v, quantity, from, to, integral)
  end subroutine

  ! Measures a quantity of a function over its whole interval
  subroutine BVP4FunctionNorm(f, quantity, type, norm, ierr)
    type(tBVP4Function), intent(in) :: f
    integer(c_int), intent(in) :: quantity
    NormType, intent(in) :: type
    real(rk), intent(out) :: norm
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(f, quantity, type, norm) bind(c, name="BVP4FunctionNorm")
        import
        integer(c_intptr_t), value :: f
        integer(c_int), value :: quantity
        integer(c_int), value :: type
        real(rk) :: norm
      end function
    end interface
    ierr = c_call(f%v, quantity, transfer(type, 0_c_int), norm)
  end subroutine

  ! Gets the interval of a function
  subroutine BVP4FunctionGetInterval(f, a, b, ierr)
    type(tBVP4Function), intent(in) :: f
    real(rk), optional, intent(out) :: a
    real(rk), optional, intent(out) :: b
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(f, a, b) bind(c, name="BVP4FunctionGetInterval")
        import
        integer(c_intptr_t), value :: f
        real(rk), optional :: a
        real(rk), optional :: b
      end function
    end interface
    ierr = c_call(f%v, a, b)
  end subroutine

  ! Gets the points at which the polynomials of u meet
  subroutine BVP4FunctionGetBreakpoints(f, count, x, ierr)
    type(tBVP4Function), intent(in) :: f
    integer(ik), optional, intent(out) :: count
    real(rk), allocatable, optional, intent(out) :: x(:)
    integer(c_int), intent(out) :: ierr
    integer(ik) :: c_count_
    type(c_ptr) :: c_x_
    interface
      integer(c_int) function c_call(f, count, x) bind(c, name="BVP4FunctionGetBreakpoints")
        import
        integer(c_intptr_t), value :: f
        integer(ik) :: count
        type(c_ptr) :: x
      end function
    end interface
    c_count_ = 0
    c_x_ = c_null_ptr
    ierr = c_call(f%v, c_count_, c_x_)
    if (ierr /= 0) return
    if (present(count)) count = c_count_
    if (present(x)) x = copy_reals(c_x_, c_count_)
  end subroutine

  ! Gets the estimate that the solver gave for a solution, or for the eigenvalue of a mode
  subroutine BVP4FunctionGetErrorEstimate(f, estimate, ierr)
    type(tBVP4Function), intent(in) :: f
    real(rk), intent(out) :: estimate
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(f, estimate) bind(c, name="BVP4FunctionGetErrorEstimate")
        import
        integer(c_intptr_t), value :: f
        real(rk) :: estimate
      end function
    end interface
    ierr = c_call(f%v, estimate)
  end subroutine

  ! Tells whether a function has a moment and a shear
  subroutine BVP4FunctionIsBeam(f, beam, ierr)
    type(tBVP4Function), intent(in) :: f
    PetscBool, optional, intent(out) :: beam
    integer(c_int), intent(out) :: ierr
    integer(c_int) :: c_beam_
    interface
      integer(c_int) function c_call(f, beam) bind(c, name="BVP4FunctionIsBeam")
        import
        integer(c_intptr_t), value :: f
        integer(c_int) :: beam
      end function
    end interface
    c_beam_ = 0
    ierr = c_call(f%v, c_beam_)
    if (ierr /= 0) return
    if (present(beam)) beam = c_beam_ /= 0
  end subroutine

  ! Tells whether a function has an eigenvalue
  subroutine BVP4FunctionIsMode(f, mode, ierr)
    type(tBVP4Function), intent(in) :: f
    PetscBool, optional, intent(out) :: mode
    integer(c_int), intent(out) :: ierr
    integer(c_int) :: c_mode_
    interface
      integer(c_int) function c_call(f, mode) bind(c, name="BVP4FunctionIsMode")
        import
        integer(c_intptr_t), value :: f
        integer(c_int) :: mode
      end function
    end interface
    c_mode_ = 0
    ierr = c_call(f%v, c_mode_)
    if (ierr /= 0) return
    if (present(mode)) mode = c_mode_ /= 0
  end subroutine

  ! Gets the eigenvalue of a mode
  subroutine BVP4FunctionGetEigenvalue(f, re, im, ierr)
    type(tBVP4Function), intent(in) :: f
    BVP4_SCALAR, optional, intent(out) :: re
    BVP4_SCALAR, optional, intent(out) :: im
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(f, re, im) bind(c, name="BVP4FunctionGetEigenvalue")
        import
        integer(c_intptr_t), value :: f
        BVP4_SCALAR, optional :: re
        BVP4_SCALAR, optional :: im
      end function
    end interface
    ierr = c_call(f%v, re, im)
  end subroutine

  ! Describes a function on an ASCII viewer, or saves it to a binary one
  subroutine BVP4FunctionView(f, viewer, ierr)
    type(tBVP4Function), intent(in) :: f
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(f, viewer) bind(c, name="BVP4FunctionView")
        import
        integer(c_intptr_t), value :: f
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(f%v, c_viewer_)
  end subroutine

  ! Reads the next function from a binary viewer, on any number of ranks
  subroutine BVP4FunctionLoad(viewer, f, ierr)
    type(tPetscViewer), intent(in) :: viewer
    type(tBVP4Function), intent(inout) :: f
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(viewer, f) bind(c, name="BVP4FunctionLoad")
        import
        integer(c_intptr_t), value :: viewer
        type(tBVP4Function) :: f
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(c_viewer_, f)
  end subroutine

  ! Makes a multiple of a quantity of a function the right-hand side
  subroutine BVP4SetRightHandSideFunction(bvp, f, quantity, factor, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tBVP4Function), intent(in) :: f
    integer(c_int), intent(in) :: quantity
    BVP4_SCALAR, intent(in) :: factor
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, f, quantity, factor) bind(c, name="BVP4SetRightHandSideFunction")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_intptr_t), value :: f
        integer(c_int), value :: quantity
        BVP4_SCALAR, value :: factor
      end function
    end interface
    ierr = c_call(bvp%v, f%v, quantity, factor)
  end subroutine

  ! Makes each coefficient a constant or a multiple of a quantity of a function
  subroutine BVP4SetCoefficientFunctions(bvp, f, quantity, factor, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tBVP4Function), intent(in) :: f(5)
    integer(c_int), optional, intent(in) :: quantity(5)
    BVP4_SCALAR, intent(in) :: factor(5)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, f, quantity, factor) bind(c, name="BVP4SetCoefficientFunctions")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_intptr_t) :: f(5)
        integer(c_int), optional :: quantity(5)
        BVP4_SCALAR :: factor(5)
      end function
    end interface
    ierr = c_call(bvp%v, [f%v], quantity, factor)
  end subroutine

  ! Makes the equation a beam whose data are constants or multiples of quantities of functions
  subroutine BVP4SetBeamFunctions(bvp, f, quantity, factor, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tBVP4Function), intent(in) :: f(3)
    integer(c_int), optional, intent(in) :: quantity(3)
    BVP4_SCALAR, intent(in) :: factor(3)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, f, quantity, factor) bind(c, name="BVP4SetBeamFunctions")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_intptr_t) :: f(3)
        integer(c_int), optional :: quantity(3)
        BVP4_SCALAR :: factor(3)
      end function
    end interface
    ierr = c_call(bvp%v, [f%v], quantity, factor)
  end subroutine

  ! Creates a gradient for the problem of a solver
  subroutine BVP4GradientCreate(bvp, gradient, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tBVP4Gradient), intent(inout) :: gradient
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, gradient) bind(c, name="BVP4GradientCreate")
        import
        integer(c_intptr_t), value :: bvp
        type(tBVP4Gradient) :: gradient
      end function
    end interface
    ierr = c_call(bvp%v, gradient)
  end subroutine

  ! Destroys a gradient
  subroutine BVP4GradientDestroy(gradient, ierr)
    type(tBVP4Gradient), intent(inout) :: gradient
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(gradient) bind(c, name="BVP4GradientDestroy")
        import
        type(tBVP4Gradient) :: gradient
      end function
    end interface
    ierr = c_call(gradient)
  end subroutine

  ! Chooses what is differentiated
  subroutine BVP4GradientSetResult(gradient, name, ierr)
    type(tBVP4Gradient), intent(in) :: gradient
    character(*), intent(in) :: name
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(gradient, name) bind(c, name="BVP4GradientSetResult")
        import
        integer(c_intptr_t), value :: gradient
        character(kind=c_char) :: name(*)
      end function
    end interface
    ierr = c_call(gradient%v, trim(name)//c_null_char)
  end subroutine

  ! Chooses the constants to differentiate by
  subroutine BVP4GradientSetConstants(gradient, list, ierr)
    type(tBVP4Gradient), intent(in) :: gradient
    character(*), optional, intent(in) :: list
    integer(c_int), intent(out) :: ierr
    character(kind=c_char), allocatable :: c_list_(:)
    interface
      integer(c_int) function c_call(gradient, list) bind(c, name="BVP4GradientSetConstants")
        import
        integer(c_intptr_t), value :: gradient
        character(kind=c_char), optional :: list(*)
      end function
    end interface
    if (present(list)) c_list_ = transfer(trim(list)//c_null_char, [c_null_char])
    ierr = c_call(gradient%v, c_list_)
  end subroutine

  ! Reads the options of a gradient, with the prefix of its solver
  subroutine BVP4GradientSetFromOptions(gradient, ierr)
    type(tBVP4Gradient), intent(in) :: gradient
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(gradient) bind(c, name="BVP4GradientSetFromOptions")
        import
        integer(c_intptr_t), value :: gradient
      end function
    end interface
    ierr = c_call(gradient%v)
  end subroutine

  ! Finds the derivatives at the solution that the solver holds
  subroutine BVP4GradientCompute(gradient, ierr)
    type(tBVP4Gradient), intent(in) :: gradient
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(gradient) bind(c, name="BVP4GradientCompute")
        import
        integer(c_intptr_t), value :: gradient
      end function
    end interface
    ierr = c_call(gradient%v)
  end subroutine

  ! Tells how many derivatives were computed, and at what cost
  subroutine BVP4GradientGetSize(gradient, count, solves, ierr)
    type(tBVP4Gradient), intent(in) :: gradient
    integer(ik), optional, intent(out) :: count
    integer(ik), optional, intent(out) :: solves
    integer(c_int), intent(out) :: ierr
    integer(ik) :: c_count_
    interface
      integer(c_int) function c_call(gradient, count, solves) bind(c, name="BVP4GradientGetSize")
        import
        integer(c_intptr_t), value :: gradient
        integer(ik) :: count
        integer(ik), optional :: solves
      end function
    end interface
    c_count_ = 0
    ierr = c_call(gradient%v, c_count_, solves)
    if (ierr /= 0) return
    if (present(count)) count = c_count_
  end subroutine

  ! Gets the derivative by one constant
  subroutine BVP4GradientGetDerivative(gradient, k, name, re, im, error, ierr)
    type(tBVP4Gradient), intent(in) :: gradient
    integer(ik), intent(in) :: k
    character(:), allocatable, optional, intent(out) :: name
    BVP4_SCALAR, optional, intent(out) :: re
    BVP4_SCALAR, optional, intent(out) :: im
    real(rk), optional, intent(out) :: error
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_name_
    interface
      integer(c_int) function c_call(gradient, k, name, re, im, error) bind(c, name="BVP4GradientGetDerivative")
        import
        integer(c_intptr_t), value :: gradient
        integer(ik), value :: k
        type(c_ptr) :: name
        BVP4_SCALAR, optional :: re
        BVP4_SCALAR, optional :: im
        real(rk), optional :: error
      end function
    end interface
    c_name_ = c_null_ptr
    ierr = c_call(gradient%v, k, c_name_, re, im, error)
    if (ierr /= 0) return
    if (present(name)) name = copy_text(c_name_)
  end subroutine

  ! Tells why a derivative is NaN
  subroutine BVP4GradientGetReasonString(gradient, k, why, ierr)
    type(tBVP4Gradient), intent(in) :: gradient
    integer(ik), intent(in) :: k
    character(:), allocatable, optional, intent(out) :: why
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_why_
    interface
      integer(c_int) function c_call(gradient, k, why) bind(c, name="BVP4GradientGetReasonString")
        import
        integer(c_intptr_t), value :: gradient
        integer(ik), value :: k
        type(c_ptr) :: why
      end function
    end interface
    c_why_ = c_null_ptr
    ierr = c_call(gradient%v, k, c_why_)
    if (ierr /= 0) return
    if (present(why)) why = copy_text(c_why_)
  end subroutine

  ! Has the summaries of the present solution or modes show the derivatives, as text and in JSON
  subroutine BVP4GradientAddToSummary(gradient, ierr)
    type(tBVP4Gradient), intent(in) :: gradient
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(gradient) bind(c, name="BVP4GradientAddToSummary")
        import
        integer(c_intptr_t), value :: gradient
      end function
    end interface
    ierr = c_call(gradient%v)
  end subroutine

  ! Creates the matrix that interpolates a nodal vector at any points
  subroutine BVP4CreateInterpolationToPoints(bvp, x, A, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tVec), intent(in) :: x
    type(tMat), intent(inout) :: A
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, x, A) bind(c, name="BVP4CreateInterpolationToPoints")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_intptr_t), value :: x
        integer(c_intptr_t) :: A
      end function
    end interface
    ierr = c_call(bvp%v, x%v, A%v)
  end subroutine

  ! Creates the matrix that interpolates values on a grid at the Gauss nodes
  subroutine BVP4CreateInterpolationFromPoints(bvp, x, degree, A, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tVec), intent(in) :: x
    integer(ik), intent(in) :: degree
    type(tMat), intent(inout) :: A
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, x, degree, A) bind(c, name="BVP4CreateInterpolationFromPoints")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_intptr_t), value :: x
        integer(ik), value :: degree
        integer(c_intptr_t) :: A
      end function
    end interface
    ierr = c_call(bvp%v, x%v, degree, A%v)
  end subroutine

  ! Creates the matrix that differentiates a nodal vector on each panel
  subroutine BVP4CreateDifferentiation(bvp, j, D, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(in) :: j
    type(tMat), intent(inout) :: D
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, j, D) bind(c, name="BVP4CreateDifferentiation")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik), value :: j
        integer(c_intptr_t) :: D
      end function
    end interface
    ierr = c_call(bvp%v, j, D%v)
  end subroutine

  ! Creates a vector with one entry for each Gauss node
  subroutine BVP4CreateNodalVec(bvp, v, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tVec), intent(inout) :: v
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, v) bind(c, name="BVP4CreateNodalVec")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_intptr_t) :: v
      end function
    end interface
    ierr = c_call(bvp%v, v%v)
  end subroutine

  ! Fills a vector with the Gauss nodes
  subroutine BVP4GetNodes(bvp, x, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tVec), intent(in) :: x
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, x) bind(c, name="BVP4GetNodes")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_intptr_t), value :: x
      end function
    end interface
    ierr = c_call(bvp%v, x%v)
  end subroutine

  ! Fills a vector with the Gauss weights, so that `VecDot()` with it integrates over the interval
  subroutine BVP4GetWeights(bvp, w, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tVec), intent(in) :: w
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, w) bind(c, name="BVP4GetWeights")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_intptr_t), value :: w
      end function
    end interface
    ierr = c_call(bvp%v, w%v)
  end subroutine

  ! Fills a vector with the solution or one of its derivatives at the Gauss nodes
  subroutine BVP4EvaluateAtNodes(bvp, j, values, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(in) :: j
    type(tVec), intent(in) :: values
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, j, values) bind(c, name="BVP4EvaluateAtNodes")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik), value :: j
        integer(c_intptr_t), value :: values
      end function
    end interface
    ierr = c_call(bvp%v, j, values%v)
  end subroutine

  ! Sets the coefficients from their values at the Gauss nodes, in place of any earlier equation
  subroutine BVP4SetNodalCoefficients(bvp, a, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tVec), intent(in) :: a(5)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, a) bind(c, name="BVP4SetNodalCoefficients")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_intptr_t) :: a(5)
      end function
    end interface
    ierr = c_call(bvp%v, [a%v])
  end subroutine

  ! Sets the right-hand side from its values at the Gauss nodes, and keeps the factors
  subroutine BVP4SetNodalRightHandSide(bvp, f, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tVec), intent(in) :: f
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, f) bind(c, name="BVP4SetNodalRightHandSide")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_intptr_t), value :: f
      end function
    end interface
    ierr = c_call(bvp%v, f%v)
  end subroutine

  ! Creates the matrix that maps f at the Gauss nodes to the solution, or a derivative of it, there
  subroutine BVP4CreateSolutionOperator(bvp, j, S, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(in) :: j
    type(tMat), intent(inout) :: S
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, j, S) bind(c, name="BVP4CreateSolutionOperator")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik), value :: j
        integer(c_intptr_t) :: S
      end function
    end interface
    ierr = c_call(bvp%v, j, S%v)
  end subroutine

  ! Differentiates a linear function of the solution by the coefficients and the load at each node
  subroutine BVP4ComputeNodalGradient(bvp, w, da, df, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tVec), intent(in) :: w(5)
    type(tVec), intent(in) :: da(5)
    type(tVec), intent(in) :: df
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, w, da, df) bind(c, name="BVP4ComputeNodalGradient")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_intptr_t) :: w(5)
        integer(c_intptr_t) :: da(5)
        integer(c_intptr_t), value :: df
      end function
    end interface
    ierr = c_call(bvp%v, [w%v], [da%v], df%v)
  end subroutine

  ! Differentiates a linear function of the solution by the data of a beam at each node
  subroutine BVP4ComputeNodalBeamGradient(bvp, w, dc, dP, dk, df, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tVec), intent(in) :: w(5)
    type(tVec), intent(in) :: dc
    type(tVec), intent(in) :: dP
    type(tVec), intent(in) :: dk
    type(tVec), intent(in) :: df
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, w, dc, dP, dk, df) bind(c, name="BVP4ComputeNodalBeamGradient")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_intptr_t) :: w(5)
        integer(c_intptr_t), value :: dc
        integer(c_intptr_t), value :: dP
        integer(c_intptr_t), value :: dk
        integer(c_intptr_t), value :: df
      end function
    end interface
    ierr = c_call(bvp%v, [w%v], dc%v, dP%v, dk%v, df%v)
  end subroutine

  ! Sets the solver that a `PCBVP4` applies
  subroutine PCBVP4SetBVP4(pc, bvp, ierr)
    type(tPC), intent(in) :: pc
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(pc, bvp) bind(c, name="PCBVP4SetBVP4")
        import
        integer(c_intptr_t), value :: pc
        integer(c_intptr_t), value :: bvp
      end function
    end interface
    ierr = c_call(pc%v, bvp%v)
  end subroutine

  ! Gets the solver that a `PCBVP4` applies
  subroutine PCBVP4GetBVP4(pc, bvp, ierr)
    type(tPC), intent(in) :: pc
    type(tBVP4), intent(inout) :: bvp
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(pc, bvp) bind(c, name="PCBVP4GetBVP4")
        import
        integer(c_intptr_t), value :: pc
        type(tBVP4) :: bvp
      end function
    end interface
    ierr = c_call(pc%v, bvp)
  end subroutine

  ! Chooses which derivative of the solution a `PCBVP4` returns
  subroutine PCBVP4SetDerivative(pc, j, ierr)
    type(tPC), intent(in) :: pc
    integer(ik), intent(in) :: j
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(pc, j) bind(c, name="PCBVP4SetDerivative")
        import
        integer(c_intptr_t), value :: pc
        integer(ik), value :: j
      end function
    end interface
    ierr = c_call(pc%v, j)
  end subroutine

  ! Gets which derivative of the solution a `PCBVP4` returns
  subroutine PCBVP4GetDerivative(pc, j, ierr)
    type(tPC), intent(in) :: pc
    integer(ik), intent(out) :: j
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(pc, j) bind(c, name="PCBVP4GetDerivative")
        import
        integer(c_intptr_t), value :: pc
        integer(ik) :: j
      end function
    end interface
    ierr = c_call(pc%v, j)
  end subroutine

  ! Gets the version of the library that the program runs with
  subroutine BVP4GetVersionNumber(major, minor, subminor, ierr)
    integer(ik), optional, intent(out) :: major
    integer(ik), optional, intent(out) :: minor
    integer(ik), optional, intent(out) :: subminor
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(major, minor, subminor) bind(c, name="BVP4GetVersionNumber")
        import
        integer(ik), optional :: major
        integer(ik), optional :: minor
        integer(ik), optional :: subminor
      end function
    end interface
    ierr = c_call(major, minor, subminor)
  end subroutine

  ! Frees the partition, the factors and the solution, and keeps the problem and the settings
  subroutine BVP4Reset(bvp, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp) bind(c, name="BVP4Reset")
        import
        integer(c_intptr_t), value :: bvp
      end function
    end interface
    ierr = c_call(bvp%v)
  end subroutine

  ! Gives up a reference to a solver, and frees it with the last
  subroutine BVP4Destroy(bvp, ierr)
    type(tBVP4), intent(inout) :: bvp
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp) bind(c, name="BVP4Destroy")
        import
        type(tBVP4) :: bvp
      end function
    end interface
    ierr = c_call(bvp)
  end subroutine

  ! Chooses the method
  subroutine BVP4SetType(bvp, type, ierr)
    type(tBVP4), intent(in) :: bvp
    character(*), intent(in) :: type
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, type) bind(c, name="BVP4SetType")
        import
        integer(c_intptr_t), value :: bvp
        character(kind=c_char) :: type(*)
      end function
    end interface
    ierr = c_call(bvp%v, trim(type)//c_null_char)
  end subroutine

  ! Gets the name of the method
  subroutine BVP4GetType(bvp, type, ierr)
    type(tBVP4), intent(in) :: bvp
    character(:), allocatable, optional, intent(out) :: type
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_type_
    interface
      integer(c_int) function c_call(bvp, type) bind(c, name="BVP4GetType")
        import
        integer(c_intptr_t), value :: bvp
        type(c_ptr) :: type
      end function
    end interface
    c_type_ = c_null_ptr
    ierr = c_call(bvp%v, c_type_)
    if (ierr /= 0) return
    if (present(type)) type = copy_text(c_type_)
  end subroutine

  ! Sets the prefix of this solver's options
  subroutine BVP4SetOptionsPrefix(bvp, prefix, ierr)
    type(tBVP4), intent(in) :: bvp
    character(*), intent(in) :: prefix
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, prefix) bind(c, name="BVP4SetOptionsPrefix")
        import
        integer(c_intptr_t), value :: bvp
        character(kind=c_char) :: prefix(*)
      end function
    end interface
    ierr = c_call(bvp%v, trim(prefix)//c_null_char)
  end subroutine

  ! Appends to the prefix of this solver's options
  subroutine BVP4AppendOptionsPrefix(bvp, prefix, ierr)
    type(tBVP4), intent(in) :: bvp
    character(*), intent(in) :: prefix
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, prefix) bind(c, name="BVP4AppendOptionsPrefix")
        import
        integer(c_intptr_t), value :: bvp
        character(kind=c_char) :: prefix(*)
      end function
    end interface
    ierr = c_call(bvp%v, trim(prefix)//c_null_char)
  end subroutine

  ! Gets the prefix of this solver's options
  subroutine BVP4GetOptionsPrefix(bvp, prefix, ierr)
    type(tBVP4), intent(in) :: bvp
    character(:), allocatable, optional, intent(out) :: prefix
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_prefix_
    interface
      integer(c_int) function c_call(bvp, prefix) bind(c, name="BVP4GetOptionsPrefix")
        import
        integer(c_intptr_t), value :: bvp
        type(c_ptr) :: prefix
      end function
    end interface
    c_prefix_ = c_null_ptr
    ierr = c_call(bvp%v, c_prefix_)
    if (ierr /= 0) return
    if (present(prefix)) prefix = copy_text(c_prefix_)
  end subroutine

  ! Reads the problem and the settings from the options database
  subroutine BVP4SetFromOptions(bvp, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp) bind(c, name="BVP4SetFromOptions")
        import
        integer(c_intptr_t), value :: bvp
      end function
    end interface
    ierr = c_call(bvp%v)
  end subroutine

  ! Prints the method, the partition, the vector instructions in use and the inner solvers
  subroutine BVP4View(bvp, viewer, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(bvp, viewer) bind(c, name="BVP4View")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(bvp%v, c_viewer_)
  end subroutine

  ! Prints the problem, the error estimate, the extremes, the reactions and any warning, as `name: value` lines
  subroutine BVP4SummaryView(bvp, viewer, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(bvp, viewer) bind(c, name="BVP4SummaryView")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(bvp%v, c_viewer_)
  end subroutine

  ! Writes the whole summary as JSON, at full precision
  subroutine BVP4SummaryViewJSON(bvp, viewer, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(bvp, viewer) bind(c, name="BVP4SummaryViewJSON")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(bvp%v, c_viewer_)
  end subroutine

  ! Writes x, u and its four derivatives, the moment and shear of a beam, and the named functions
  subroutine BVP4SolutionView(bvp, count, x, viewer, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(in) :: count
    real(rk), optional, intent(in) :: x(*)
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(bvp, count, x, viewer) bind(c, name="BVP4SolutionView")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik), value :: count
        real(rk), optional :: x(*)
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(bvp%v, count, x, c_viewer_)
  end subroutine

  ! Writes the place, force and couple of every reaction
  subroutine BVP4ReactionsView(bvp, viewer, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(bvp, viewer) bind(c, name="BVP4ReactionsView")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(bvp%v, c_viewer_)
  end subroutine

  ! Writes SVG diagrams of u, the slope, the moment and the shear, or else of u to u''', and of the named
  ! functions
  subroutine BVP4PlotView(bvp, viewer, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(bvp, viewer) bind(c, name="BVP4PlotView")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(bvp%v, c_viewer_)
  end subroutine

  ! Writes the tables and the plot that options ask for
  subroutine BVP4SolutionViewFromOptions(bvp, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp) bind(c, name="BVP4SolutionViewFromOptions")
        import
        integer(c_intptr_t), value :: bvp
      end function
    end interface
    ierr = c_call(bvp%v)
  end subroutine

  ! Stops solves from writing the tables and the plot that options ask for
  subroutine BVP4SolutionViewCancel(bvp, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp) bind(c, name="BVP4SolutionViewCancel")
        import
        integer(c_intptr_t), value :: bvp
      end function
    end interface
    ierr = c_call(bvp%v)
  end subroutine

  ! Raises, before a solve, the errors that bad output options would raise after it
  subroutine BVP4CheckOutputOptions(bvp, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp) bind(c, name="BVP4CheckOutputOptions")
        import
        integer(c_intptr_t), value :: bvp
      end function
    end interface
    ierr = c_call(bvp%v)
  end subroutine

  ! Sets the title of the summaries and the plots
  subroutine BVP4SetTitle(bvp, title, ierr)
    type(tBVP4), intent(in) :: bvp
    character(*), optional, intent(in) :: title
    integer(c_int), intent(out) :: ierr
    character(kind=c_char), allocatable :: c_title_(:)
    interface
      integer(c_int) function c_call(bvp, title) bind(c, name="BVP4SetTitle")
        import
        integer(c_intptr_t), value :: bvp
        character(kind=c_char), optional :: title(*)
      end function
    end interface
    if (present(title)) c_title_ = transfer(trim(title)//c_null_char, [c_null_char])
    ierr = c_call(bvp%v, c_title_)
  end subroutine

  ! Gets the title
  subroutine BVP4GetTitle(bvp, title, ierr)
    type(tBVP4), intent(in) :: bvp
    character(:), allocatable, optional, intent(out) :: title
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_title_
    interface
      integer(c_int) function c_call(bvp, title) bind(c, name="BVP4GetTitle")
        import
        integer(c_intptr_t), value :: bvp
        type(c_ptr) :: title
      end function
    end interface
    c_title_ = c_null_ptr
    ierr = c_call(bvp%v, c_title_)
    if (ierr /= 0) return
    if (present(title)) title = copy_text(c_title_)
  end subroutine

  ! Has tables of the solution include the extremes, and both sides of each jump
  subroutine BVP4SetSamplePeaks(bvp, peaks, ierr)
    type(tBVP4), intent(in) :: bvp
    PetscBool, intent(in) :: peaks
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, peaks) bind(c, name="BVP4SetSamplePeaks")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int), value :: peaks
      end function
    end interface
    ierr = c_call(bvp%v, merge(1_c_int, 0_c_int, peaks))
  end subroutine

  ! Tells whether tables of the solution include the extremes and the jumps
  subroutine BVP4GetSamplePeaks(bvp, peaks, ierr)
    type(tBVP4), intent(in) :: bvp
    PetscBool, optional, intent(out) :: peaks
    integer(c_int), intent(out) :: ierr
    integer(c_int) :: c_peaks_
    interface
      integer(c_int) function c_call(bvp, peaks) bind(c, name="BVP4GetSamplePeaks")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int) :: peaks
      end function
    end interface
    c_peaks_ = 0
    ierr = c_call(bvp%v, c_peaks_)
    if (ierr /= 0) return
    if (present(peaks)) peaks = c_peaks_ /= 0
  end subroutine

  ! Names the units that the plots and the JSON summary show
  subroutine BVP4SetUnits(bvp, units, ierr)
    type(tBVP4), intent(in) :: bvp
    character(*), optional, intent(in) :: units
    integer(c_int), intent(out) :: ierr
    character(kind=c_char), allocatable :: c_units_(:)
    interface
      integer(c_int) function c_call(bvp, units) bind(c, name="BVP4SetUnits")
        import
        integer(c_intptr_t), value :: bvp
        character(kind=c_char), optional :: units(*)
      end function
    end interface
    if (present(units)) c_units_ = transfer(trim(units)//c_null_char, [c_null_char])
    ierr = c_call(bvp%v, c_units_)
  end subroutine

  ! Gets the list of units
  subroutine BVP4GetUnits(bvp, units, ierr)
    type(tBVP4), intent(in) :: bvp
    character(:), allocatable, optional, intent(out) :: units
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_units_
    interface
      integer(c_int) function c_call(bvp, units) bind(c, name="BVP4GetUnits")
        import
        integer(c_intptr_t), value :: bvp
        type(c_ptr) :: units
      end function
    end interface
    c_units_ = c_null_ptr
    ierr = c_call(bvp%v, c_units_)
    if (ierr /= 0) return
    if (present(units)) units = copy_text(c_units_)
  end subroutine

  ! Has plots show x running down the page, as the depth of a pile does
  subroutine BVP4SetPlotDownward(bvp, downward, ierr)
    type(tBVP4), intent(in) :: bvp
    PetscBool, intent(in) :: downward
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, downward) bind(c, name="BVP4SetPlotDownward")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int), value :: downward
      end function
    end interface
    ierr = c_call(bvp%v, merge(1_c_int, 0_c_int, downward))
  end subroutine

  ! Tells whether plots show x running down the page
  subroutine BVP4GetPlotDownward(bvp, downward, ierr)
    type(tBVP4), intent(in) :: bvp
    PetscBool, optional, intent(out) :: downward
    integer(c_int), intent(out) :: ierr
    integer(c_int) :: c_downward_
    interface
      integer(c_int) function c_call(bvp, downward) bind(c, name="BVP4GetPlotDownward")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int) :: downward
      end function
    end interface
    c_downward_ = 0
    ierr = c_call(bvp%v, c_downward_)
    if (ierr /= 0) return
    if (present(downward)) downward = c_downward_ /= 0
  end subroutine

  ! Sets the interval on which the equation holds
  subroutine BVP4SetInterval(bvp, a, b, ierr)
    type(tBVP4), intent(in) :: bvp
    real(rk), intent(in) :: a
    real(rk), intent(in) :: b
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, a, b) bind(c, name="BVP4SetInterval")
        import
        integer(c_intptr_t), value :: bvp
        real(rk), value :: a
        real(rk), value :: b
      end function
    end interface
    ierr = c_call(bvp%v, a, b)
  end subroutine

  ! Gets the interval
  subroutine BVP4GetInterval(bvp, a, b, ierr)
    type(tBVP4), intent(in) :: bvp
    real(rk), optional, intent(out) :: a
    real(rk), optional, intent(out) :: b
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, a, b) bind(c, name="BVP4GetInterval")
        import
        integer(c_intptr_t), value :: bvp
        real(rk), optional :: a
        real(rk), optional :: b
      end function
    end interface
    ierr = c_call(bvp%v, a, b)
  end subroutine

  ! Sets the coefficients a0, ..., a4, in place of any earlier equation
  subroutine BVP4SetCoefficients(bvp, function, ctx, ierr)
    type(tBVP4), intent(in) :: bvp
    procedure(BVP4CoefficientsFn) :: function
    type(c_ptr), intent(in) :: ctx
    integer(c_int), intent(out) :: ierr
    type(c_funptr) :: c_function_
    interface
      integer(c_int) function c_call(bvp, function, ctx) bind(c, name="BVP4SetCoefficients")
        import
        integer(c_intptr_t), value :: bvp
        type(c_funptr), value :: function
        type(c_ptr), value :: ctx
      end function
    end interface
    c_function_ = c_funloc(function)
    ierr = c_call(bvp%v, c_function_, ctx)
  end subroutine

  ! Sets the right-hand side f, and keeps the factors
  subroutine BVP4SetRightHandSide(bvp, function, ctx, ierr)
    type(tBVP4), intent(in) :: bvp
    procedure(BVP4RightHandSideFn), optional :: function
    type(c_ptr), intent(in) :: ctx
    integer(c_int), intent(out) :: ierr
    type(c_funptr) :: c_function_
    interface
      integer(c_int) function c_call(bvp, function, ctx) bind(c, name="BVP4SetRightHandSide")
        import
        integer(c_intptr_t), value :: bvp
        type(c_funptr), value :: function
        type(c_ptr), value :: ctx
      end function
    end interface
    c_function_ = c_null_funptr
    if (present(function)) c_function_ = c_funloc(function)
    ierr = c_call(bvp%v, c_function_, ctx)
  end subroutine

  ! Sets the four conditions to values of u and u' at the ends
  subroutine BVP4SetBoundaryValues(bvp, ua, dua, ub, dub, ierr)
    type(tBVP4), intent(in) :: bvp
    BVP4_SCALAR, intent(in) :: ua
    BVP4_SCALAR, intent(in) :: dua
    BVP4_SCALAR, intent(in) :: ub
    BVP4_SCALAR, intent(in) :: dub
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, ua, dua, ub, dub) bind(c, name="BVP4SetBoundaryValues")
        import
        integer(c_intptr_t), value :: bvp
        BVP4_SCALAR, value :: ua
        BVP4_SCALAR, value :: dua
        BVP4_SCALAR, value :: ub
        BVP4_SCALAR, value :: dub
      end function
    end interface
    ierr = c_call(bvp%v, ua, dua, ub, dub)
  end subroutine

  ! Sets one of the four conditions to left . y(a) + right . y(b) = value
  subroutine BVP4SetCondition(bvp, k, left, right, value, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(in) :: k
    BVP4_SCALAR, optional, intent(in) :: left(4)
    BVP4_SCALAR, optional, intent(in) :: right(4)
    BVP4_SCALAR, intent(in) :: value
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, k, left, right, value) bind(c, name="BVP4SetCondition")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik), value :: k
        BVP4_SCALAR, optional :: left(4)
        BVP4_SCALAR, optional :: right(4)
        BVP4_SCALAR, value :: value
      end function
    end interface
    ierr = c_call(bvp%v, k, left, right, value)
  end subroutine

  ! Adds weights . y(c) to the left side of one of the four conditions
  subroutine BVP4AddConditionPoint(bvp, k, c, side, weights, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(in) :: k
    real(rk), intent(in) :: c
    integer(c_int), intent(in) :: side
    BVP4_SCALAR, intent(in) :: weights(4)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, k, c, side, weights) bind(c, name="BVP4AddConditionPoint")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik), value :: k
        real(rk), value :: c
        integer(c_int), value :: side
        BVP4_SCALAR :: weights(4)
      end function
    end interface
    ierr = c_call(bvp%v, k, c, side, weights)
  end subroutine

  ! Adds the integral of w(x) . y(x) to the left side of one of the four conditions
  subroutine BVP4AddConditionIntegral(bvp, k, from, to, weights, ctx, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(in) :: k
    real(rk), intent(in) :: from
    real(rk), intent(in) :: to
    procedure(BVP4WeightsFn) :: weights
    type(c_ptr), intent(in) :: ctx
    integer(c_int), intent(out) :: ierr
    type(c_funptr) :: c_weights_
    interface
      integer(c_int) function c_call(bvp, k, from, to, weights, ctx) bind(c, name="BVP4AddConditionIntegral")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik), value :: k
        real(rk), value :: from
        real(rk), value :: to
        type(c_funptr), value :: weights
        type(c_ptr), value :: ctx
      end function
    end interface
    c_weights_ = c_funloc(weights)
    ierr = c_call(bvp%v, k, from, to, c_weights_, ctx)
  end subroutine

  ! Removes the points and integrals that were added to one of the four conditions
  subroutine BVP4ClearConditionTerms(bvp, k, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(in) :: k
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, k) bind(c, name="BVP4ClearConditionTerms")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik), value :: k
      end function
    end interface
    ierr = c_call(bvp%v, k)
  end subroutine

  ! Gets one of the four conditions, however it was stated
  subroutine BVP4GetCondition(bvp, k, left, right, value, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(in) :: k
    BVP4_SCALAR, optional, intent(out) :: left(4)
    BVP4_SCALAR, optional, intent(out) :: right(4)
    BVP4_SCALAR, optional, intent(out) :: value
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, k, left, right, value) bind(c, name="BVP4GetCondition")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik), value :: k
        BVP4_SCALAR, optional :: left(4)
        BVP4_SCALAR, optional :: right(4)
        BVP4_SCALAR, optional :: value
      end function
    end interface
    ierr = c_call(bvp%v, k, left, right, value)
  end subroutine

  ! Asks for a smooth solution at a singular end, or for one that decays or stays bounded at an infinite end
  subroutine BVP4SetEndType(bvp, end, type, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(in) :: end
    integer(c_int), intent(in) :: type
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, end, type) bind(c, name="BVP4SetEndType")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int), value :: end
        integer(c_int), value :: type
      end function
    end interface
    ierr = c_call(bvp%v, end, type)
  end subroutine

  ! Gets what is asked of the solution at an end, however it was stated
  subroutine BVP4GetEndType(bvp, end, type, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(in) :: end
    integer(c_int), intent(out) :: type
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, end, type) bind(c, name="BVP4GetEndType")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int), value :: end
        integer(c_int) :: type
      end function
    end interface
    ierr = c_call(bvp%v, end, type)
  end subroutine

  ! Replaces the continuity of the state at an inner point by the four rows C y(c-) + D y(c+) = g
  subroutine BVP4SetJoint(bvp, c, C_, D, g, ierr)
    type(tBVP4), intent(in) :: bvp
    real(rk), intent(in) :: c
    BVP4_SCALAR, intent(in) :: C_(16)
    BVP4_SCALAR, intent(in) :: D(16)
    BVP4_SCALAR, optional, intent(in) :: g(4)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, c, C_, D, g) bind(c, name="BVP4SetJoint")
        import
        integer(c_intptr_t), value :: bvp
        real(rk), value :: c
        BVP4_SCALAR :: C_(16)
        BVP4_SCALAR :: D(16)
        BVP4_SCALAR, optional :: g(4)
      end function
    end interface
    ierr = c_call(bvp%v, c, C_, D, g)
  end subroutine

  ! Gets the number of joints, those that text implies included
  subroutine BVP4GetJointCount(bvp, count, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), optional, intent(out) :: count
    integer(c_int), intent(out) :: ierr
    integer(ik) :: c_count_
    interface
      integer(c_int) function c_call(bvp, count) bind(c, name="BVP4GetJointCount")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik) :: count
      end function
    end interface
    c_count_ = 0
    ierr = c_call(bvp%v, c_count_)
    if (ierr /= 0) return
    if (present(count)) count = c_count_
  end subroutine

  ! Gets a joint
  subroutine BVP4GetJoint(bvp, i, c, C_, D, g, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(in) :: i
    real(rk), optional, intent(out) :: c
    BVP4_SCALAR, optional, intent(out) :: C_(16)
    BVP4_SCALAR, optional, intent(out) :: D(16)
    BVP4_SCALAR, optional, intent(out) :: g(4)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, i, c, C_, D, g) bind(c, name="BVP4GetJoint")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik), value :: i
        real(rk), optional :: c
        BVP4_SCALAR, optional :: C_(16)
        BVP4_SCALAR, optional :: D(16)
        BVP4_SCALAR, optional :: g(4)
      end function
    end interface
    ierr = c_call(bvp%v, i, c, C_, D, g)
  end subroutine

  ! Removes the joints that `BVP4SetJoint()` made
  subroutine BVP4ClearJoints(bvp, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp) bind(c, name="BVP4ClearJoints")
        import
        integer(c_intptr_t), value :: bvp
      end function
    end interface
    ierr = c_call(bvp%v)
  end subroutine

  ! Finds the least and the greatest value of a quantity, and their places
  subroutine BVP4GetExtremes(bvp, quantity, part, xmin, min, xmax, max, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(in) :: quantity
    integer(c_int), intent(in) :: part
    real(rk), optional, intent(out) :: xmin
    real(rk), optional, intent(out) :: min
    real(rk), optional, intent(out) :: xmax
    real(rk), optional, intent(out) :: max
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, quantity, part, xmin, min, xmax, max) bind(c, name="BVP4GetExtremes")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int), value :: quantity
        integer(c_int), value :: part
        real(rk), optional :: xmin
        real(rk), optional :: min
        real(rk), optional :: xmax
        real(rk), optional :: max
      end function
    end interface
    ierr = c_call(bvp%v, quantity, part, xmin, min, xmax, max)
  end subroutine

  ! Gets the forces and couples with which the ends, supports and springs hold a beam
  subroutine BVP4GetReactions(bvp, count, x, force, couple, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), optional, intent(out) :: count
    real(rk), allocatable, optional, intent(out) :: x(:)
    BVP4_SCALAR, allocatable, optional, intent(out) :: force(:)
    BVP4_SCALAR, allocatable, optional, intent(out) :: couple(:)
    integer(c_int), intent(out) :: ierr
    integer(ik) :: c_count_
    type(c_ptr) :: c_x_
    type(c_ptr) :: c_force_
    type(c_ptr) :: c_couple_
    interface
      integer(c_int) function c_call(bvp, count, x, force, couple) bind(c, name="BVP4GetReactions")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik) :: count
        type(c_ptr) :: x
        type(c_ptr) :: force
        type(c_ptr) :: couple
      end function
    end interface
    c_count_ = 0
    c_x_ = c_null_ptr
    c_force_ = c_null_ptr
    c_couple_ = c_null_ptr
    ierr = c_call(bvp%v, c_count_, c_x_, c_force_, c_couple_)
    if (ierr /= 0) return
    if (present(count)) count = c_count_
    if (present(x)) x = copy_reals(c_x_, c_count_)
    ierr = c_free(c_x_)
    if (present(force)) force = copy_scalars(c_force_, c_count_)
    ierr = c_free(c_force_)
    if (present(couple)) couple = copy_scalars(c_couple_, c_count_)
    ierr = c_free(c_couple_)
  end subroutine

  ! Names results: formulas in the solution, which the summaries, tables, plots and sweeps then show
  subroutine BVP4SetOutput(bvp, output, ierr)
    type(tBVP4), intent(in) :: bvp
    character(*), optional, intent(in) :: output
    integer(c_int), intent(out) :: ierr
    character(kind=c_char), allocatable :: c_output_(:)
    interface
      integer(c_int) function c_call(bvp, output) bind(c, name="BVP4SetOutput")
        import
        integer(c_intptr_t), value :: bvp
        character(kind=c_char), optional :: output(*)
      end function
    end interface
    if (present(output)) c_output_ = transfer(trim(output)//c_null_char, [c_null_char])
    ierr = c_call(bvp%v, c_output_)
  end subroutine

  ! Gets the text of the named results
  subroutine BVP4GetOutput(bvp, output, ierr)
    type(tBVP4), intent(in) :: bvp
    character(:), allocatable, optional, intent(out) :: output
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_output_
    interface
      integer(c_int) function c_call(bvp, output) bind(c, name="BVP4GetOutput")
        import
        integer(c_intptr_t), value :: bvp
        type(c_ptr) :: output
      end function
    end interface
    c_output_ = c_null_ptr
    ierr = c_call(bvp%v, c_output_)
    if (ierr /= 0) return
    if (present(output)) output = copy_text(c_output_)
  end subroutine

  ! Gets the number of named results
  subroutine BVP4GetResultCount(bvp, count, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), optional, intent(out) :: count
    integer(c_int), intent(out) :: ierr
    integer(ik) :: c_count_
    interface
      integer(c_int) function c_call(bvp, count) bind(c, name="BVP4GetResultCount")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik) :: count
      end function
    end interface
    c_count_ = 0
    ierr = c_call(bvp%v, c_count_)
    if (ierr /= 0) return
    if (present(count)) count = c_count_
  end subroutine

  ! Gets the name and the kind of a named result
  subroutine BVP4GetResultName(bvp, k, name, number, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(in) :: k
    character(:), allocatable, optional, intent(out) :: name
    PetscBool, optional, intent(out) :: number
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_name_
    integer(c_int) :: c_number_
    interface
      integer(c_int) function c_call(bvp, k, name, number) bind(c, name="BVP4GetResultName")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik), value :: k
        type(c_ptr) :: name
        integer(c_int) :: number
      end function
    end interface
    c_name_ = c_null_ptr
    c_number_ = 0
    ierr = c_call(bvp%v, k, c_name_, c_number_)
    if (ierr /= 0) return
    if (present(name)) name = copy_text(c_name_)
    if (present(number)) number = c_number_ /= 0
  end subroutine

  ! Gets a named number
  subroutine BVP4GetResult(bvp, name, value, error, ierr)
    type(tBVP4), intent(in) :: bvp
    character(*), intent(in) :: name
    BVP4_SCALAR, optional, intent(out) :: value
    real(rk), optional, intent(out) :: error
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, name, value, error) bind(c, name="BVP4GetResult")
        import
        integer(c_intptr_t), value :: bvp
        character(kind=c_char) :: name(*)
        BVP4_SCALAR, optional :: value
        real(rk), optional :: error
      end function
    end interface
    ierr = c_call(bvp%v, trim(name)//c_null_char, value, error)
  end subroutine

  ! Evaluates a named function
  subroutine BVP4EvaluateResult(bvp, name, side, count, x, values, ierr)
    type(tBVP4), intent(in) :: bvp
    character(*), intent(in) :: name
    integer(c_int), intent(in) :: side
    integer(ik), intent(in) :: count
    real(rk), intent(in) :: x(*)
    BVP4_SCALAR, intent(out) :: values(*)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, name, side, count, x, values) bind(c, name="BVP4EvaluateResult")
        import
        integer(c_intptr_t), value :: bvp
        character(kind=c_char) :: name(*)
        integer(c_int), value :: side
        integer(ik), value :: count
        real(rk) :: x(*)
        BVP4_SCALAR :: values(*)
      end function
    end interface
    ierr = c_call(bvp%v, trim(name)//c_null_char, side, count, x, values)
  end subroutine

  ! Finds the least and the greatest value of a named function, and their places
  subroutine BVP4GetResultExtremes(bvp, name, part, xmin, min, xmax, max, ierr)
    type(tBVP4), intent(in) :: bvp
    character(*), intent(in) :: name
    integer(c_int), intent(in) :: part
    real(rk), optional, intent(out) :: xmin
    real(rk), optional, intent(out) :: min
    real(rk), optional, intent(out) :: xmax
    real(rk), optional, intent(out) :: max
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, name, part, xmin, min, xmax, max) bind(c, name="BVP4GetResultExtremes")
        import
        integer(c_intptr_t), value :: bvp
        character(kind=c_char) :: name(*)
        integer(c_int), value :: part
        real(rk), optional :: xmin
        real(rk), optional :: min
        real(rk), optional :: xmax
        real(rk), optional :: max
      end function
    end interface
    ierr = c_call(bvp%v, trim(name)//c_null_char, part, xmin, min, xmax, max)
  end subroutine

  ! Chooses the scale of the modes that later eigensolves find
  subroutine BVP4SetNormalization(bvp, normalization, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(in) :: normalization
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, normalization) bind(c, name="BVP4SetNormalization")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int), value :: normalization
      end function
    end interface
    ierr = c_call(bvp%v, normalization)
  end subroutine

  ! Gets the scale of modes
  subroutine BVP4GetNormalization(bvp, normalization, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(out) :: normalization
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, normalization) bind(c, name="BVP4GetNormalization")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int) :: normalization
      end function
    end interface
    ierr = c_call(bvp%v, normalization)
  end subroutine

  ! Evaluates the solution or one of its derivatives
  subroutine BVP4Evaluate(bvp, j, count, x, values, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(in) :: j
    integer(ik), intent(in) :: count
    real(rk), intent(in) :: x(*)
    BVP4_SCALAR, intent(out) :: values(*)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, j, count, x, values) bind(c, name="BVP4Evaluate")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik), value :: j
        integer(ik), value :: count
        real(rk) :: x(*)
        BVP4_SCALAR :: values(*)
      end function
    end interface
    ierr = c_call(bvp%v, j, count, x, values)
  end subroutine

  ! Evaluates a derivative of the solution, the moment or the shear, from either side
  subroutine BVP4EvaluateQuantity(bvp, quantity, side, count, x, values, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(in) :: quantity
    integer(c_int), intent(in) :: side
    integer(ik), intent(in) :: count
    real(rk), intent(in) :: x(*)
    BVP4_SCALAR, intent(out) :: values(*)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, quantity, side, count, x, values) bind(c, name="BVP4EvaluateQuantity")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int), value :: quantity
        integer(c_int), value :: side
        integer(ik), value :: count
        real(rk) :: x(*)
        BVP4_SCALAR :: values(*)
      end function
    end interface
    ierr = c_call(bvp%v, quantity, side, count, x, values)
  end subroutine

  ! Checks the problem, makes the partition and factors the operator
  subroutine BVP4SetUp(bvp, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp) bind(c, name="BVP4SetUp")
        import
        integer(c_intptr_t), value :: bvp
      end function
    end interface
    ierr = c_call(bvp%v)
  end subroutine

  ! Solves the problem
  subroutine BVP4Solve(bvp, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp) bind(c, name="BVP4Solve")
        import
        integer(c_intptr_t), value :: bvp
      end function
    end interface
    ierr = c_call(bvp%v)
  end subroutine

  ! Gets why the last solve ended
  subroutine BVP4GetConvergedReason(bvp, reason, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(out) :: reason
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, reason) bind(c, name="BVP4GetConvergedReason")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int) :: reason
      end function
    end interface
    ierr = c_call(bvp%v, reason)
  end subroutine

  ! Gets why the last solve ended, in words, with what to try if it failed
  subroutine BVP4GetConvergedReasonString(bvp, text, ierr)
    type(tBVP4), intent(in) :: bvp
    character(:), allocatable, optional, intent(out) :: text
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_text_
    interface
      integer(c_int) function c_call(bvp, text) bind(c, name="BVP4GetConvergedReasonString")
        import
        integer(c_intptr_t), value :: bvp
        type(c_ptr) :: text
      end function
    end interface
    c_text_ = c_null_ptr
    ierr = c_call(bvp%v, c_text_)
    if (ierr /= 0) return
    if (present(text)) text = copy_text(c_text_)
  end subroutine

  ! Prints why the last solve ended
  subroutine BVP4ConvergedReasonView(bvp, viewer, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(bvp, viewer) bind(c, name="BVP4ConvergedReasonView")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(bvp%v, c_viewer_)
  end subroutine

  ! Makes a solve that fails raise `PETSC_ERR_NOT_CONVERGED`
  subroutine BVP4SetErrorIfNotConverged(bvp, flag, ierr)
    type(tBVP4), intent(in) :: bvp
    PetscBool, intent(in) :: flag
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, flag) bind(c, name="BVP4SetErrorIfNotConverged")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int), value :: flag
      end function
    end interface
    ierr = c_call(bvp%v, merge(1_c_int, 0_c_int, flag))
  end subroutine

  ! Tells whether a solve that fails raises an error
  subroutine BVP4GetErrorIfNotConverged(bvp, flag, ierr)
    type(tBVP4), intent(in) :: bvp
    PetscBool, optional, intent(out) :: flag
    integer(c_int), intent(out) :: ierr
    integer(c_int) :: c_flag_
    interface
      integer(c_int) function c_call(bvp, flag) bind(c, name="BVP4GetErrorIfNotConverged")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int) :: flag
      end function
    end interface
    c_flag_ = 0
    ierr = c_call(bvp%v, c_flag_)
    if (ierr /= 0) return
    if (present(flag)) flag = c_flag_ /= 0
  end subroutine

  ! Estimates the error of the solution, from truncation and from rounding
  subroutine BVP4GetErrorEstimate(bvp, estimate, ierr)
    type(tBVP4), intent(in) :: bvp
    real(rk), intent(out) :: estimate
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, estimate) bind(c, name="BVP4GetErrorEstimate")
        import
        integer(c_intptr_t), value :: bvp
        real(rk) :: estimate
      end function
    end interface
    ierr = c_call(bvp%v, estimate)
  end subroutine

  ! Gets the warnings that the summary would show: of lost digits, of an unstable equilibrium, and the like
  subroutine BVP4GetWarnings(bvp, warnings, ierr)
    type(tBVP4), intent(in) :: bvp
    character(:), allocatable, optional, intent(out) :: warnings
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_warnings_
    interface
      integer(c_int) function c_call(bvp, warnings) bind(c, name="BVP4GetWarnings")
        import
        integer(c_intptr_t), value :: bvp
        type(c_ptr) :: warnings
      end function
    end interface
    c_warnings_ = c_null_ptr
    ierr = c_call(bvp%v, c_warnings_)
    if (ierr /= 0) return
    if (present(warnings)) warnings = copy_text(c_warnings_)
    ierr = c_free(c_warnings_)
  end subroutine

  ! Gets the number of deferred corrections on the last partition
  subroutine BVP4GetIterationNumber(bvp, its, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(ik), intent(out) :: its
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, its) bind(c, name="BVP4GetIterationNumber")
        import
        integer(c_intptr_t), value :: bvp
        integer(ik) :: its
      end function
    end interface
    ierr = c_call(bvp%v, its)
  end subroutine

  ! Adds a function that is called after each correction and each round of adaptivity
  subroutine BVP4MonitorSet(bvp, monitor, ctx, destroy, ierr)
    type(tBVP4), intent(in) :: bvp
    procedure(BVP4MonitorFn) :: monitor
    type(c_ptr), intent(in) :: ctx
    procedure(BVP4ContextDestroyFn), optional :: destroy
    integer(c_int), intent(out) :: ierr
    type(c_funptr) :: c_monitor_
    type(c_funptr) :: c_destroy_
    interface
      integer(c_int) function c_call(bvp, monitor, ctx, destroy) bind(c, name="BVP4MonitorSet")
        import
        integer(c_intptr_t), value :: bvp
        type(c_funptr), value :: monitor
        type(c_ptr), value :: ctx
        type(c_funptr), value :: destroy
      end function
    end interface
    c_monitor_ = c_funloc(monitor)
    c_destroy_ = c_null_funptr
    if (present(destroy)) c_destroy_ = c_funloc(destroy)
    ierr = c_call(bvp%v, c_monitor_, ctx, c_destroy_)
  end subroutine

  ! Removes all monitors
  subroutine BVP4MonitorCancel(bvp, ierr)
    type(tBVP4), intent(in) :: bvp
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp) bind(c, name="BVP4MonitorCancel")
        import
        integer(c_intptr_t), value :: bvp
      end function
    end interface
    ierr = c_call(bvp%v)
  end subroutine

  ! Creates a sweep of the problem of a solver
  subroutine BVP4SweepCreate(bvp, sweep, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tBVP4Sweep), intent(inout) :: sweep
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, sweep) bind(c, name="BVP4SweepCreate")
        import
        integer(c_intptr_t), value :: bvp
        type(tBVP4Sweep) :: sweep
      end function
    end interface
    ierr = c_call(bvp%v, sweep)
  end subroutine

  ! Destroys a sweep
  subroutine BVP4SweepDestroy(sweep, ierr)
    type(tBVP4Sweep), intent(inout) :: sweep
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(sweep) bind(c, name="BVP4SweepDestroy")
        import
        type(tBVP4Sweep) :: sweep
      end function
    end interface
    ierr = c_call(sweep)
  end subroutine

  ! Sets the constant and its values; any earlier results are dropped
  subroutine BVP4SweepSetValues(sweep, name, count, values, ierr)
    type(tBVP4Sweep), intent(in) :: sweep
    character(*), intent(in) :: name
    integer(ik), intent(in) :: count
    real(rk), intent(in) :: values(*)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(sweep, name, count, values) bind(c, name="BVP4SweepSetValues")
        import
        integer(c_intptr_t), value :: sweep
        character(kind=c_char) :: name(*)
        integer(ik), value :: count
        real(rk) :: values(*)
      end function
    end interface
    ierr = c_call(sweep%v, trim(name)//c_null_char, count, values)
  end subroutine

  ! Sets the constant and its values from text
  subroutine BVP4SweepSetValuesText(sweep, text, ierr)
    type(tBVP4Sweep), intent(in) :: sweep
    character(*), intent(in) :: text
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(sweep, text) bind(c, name="BVP4SweepSetValuesText")
        import
        integer(c_intptr_t), value :: sweep
        character(kind=c_char) :: text(*)
      end function
    end interface
    ierr = c_call(sweep%v, trim(text)//c_null_char)
  end subroutine

  ! Gets the constant and its values
  subroutine BVP4SweepGetValues(sweep, name, count, values, ierr)
    type(tBVP4Sweep), intent(in) :: sweep
    character(:), allocatable, optional, intent(out) :: name
    integer(ik), optional, intent(out) :: count
    real(rk), allocatable, optional, intent(out) :: values(:)
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_name_
    integer(ik) :: c_count_
    type(c_ptr) :: c_values_
    interface
      integer(c_int) function c_call(sweep, name, count, values) bind(c, name="BVP4SweepGetValues")
        import
        integer(c_intptr_t), value :: sweep
        type(c_ptr) :: name
        integer(ik) :: count
        type(c_ptr) :: values
      end function
    end interface
    c_name_ = c_null_ptr
    c_count_ = 0
    c_values_ = c_null_ptr
    ierr = c_call(sweep%v, c_name_, c_count_, c_values_)
    if (ierr /= 0) return
    if (present(name)) name = copy_text(c_name_)
    if (present(count)) count = c_count_
    if (present(values)) values = copy_reals(c_values_, c_count_)
  end subroutine

  ! Chooses the points at which the next solve finds the envelope
  subroutine BVP4SweepSetEnvelope(sweep, count, x, ierr)
    type(tBVP4Sweep), intent(in) :: sweep
    integer(ik), intent(in) :: count
    real(rk), optional, intent(in) :: x(*)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(sweep, count, x) bind(c, name="BVP4SweepSetEnvelope")
        import
        integer(c_intptr_t), value :: sweep
        integer(ik), value :: count
        real(rk), optional :: x(*)
      end function
    end interface
    ierr = c_call(sweep%v, count, x)
  end subroutine

  ! Sets a function that this rank calls after each value that it solves
  subroutine BVP4SweepSetMonitor(sweep, monitor, ctx, ierr)
    type(tBVP4Sweep), intent(in) :: sweep
    procedure(BVP4SweepMonitorFn), optional :: monitor
    type(c_ptr), intent(in) :: ctx
    integer(c_int), intent(out) :: ierr
    type(c_funptr) :: c_monitor_
    interface
      integer(c_int) function c_call(sweep, monitor, ctx) bind(c, name="BVP4SweepSetMonitor")
        import
        integer(c_intptr_t), value :: sweep
        type(c_funptr), value :: monitor
        type(c_ptr), value :: ctx
      end function
    end interface
    c_monitor_ = c_null_funptr
    if (present(monitor)) c_monitor_ = c_funloc(monitor)
    ierr = c_call(sweep%v, c_monitor_, ctx)
  end subroutine

  ! Reads the values, the points of the envelope and the options of an eigensolver, and checks the output options
  subroutine BVP4SweepSetFromOptions(sweep, ierr)
    type(tBVP4Sweep), intent(in) :: sweep
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(sweep) bind(c, name="BVP4SweepSetFromOptions")
        import
        integer(c_intptr_t), value :: sweep
      end function
    end interface
    ierr = c_call(sweep%v)
  end subroutine

  ! Solves for every value
  subroutine BVP4SweepSolve(sweep, ierr)
    type(tBVP4Sweep), intent(in) :: sweep
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(sweep) bind(c, name="BVP4SweepSolve")
        import
        integer(c_intptr_t), value :: sweep
      end function
    end interface
    ierr = c_call(sweep%v)
  end subroutine

  ! Tells how the solve for one value ended
  subroutine BVP4SweepGetStatus(sweep, i, status, message, ierr)
    type(tBVP4Sweep), intent(in) :: sweep
    integer(ik), intent(in) :: i
    integer(c_int), optional, intent(out) :: status
    character(:), allocatable, optional, intent(out) :: message
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_message_
    interface
      integer(c_int) function c_call(sweep, i, status, message) bind(c, name="BVP4SweepGetStatus")
        import
        integer(c_intptr_t), value :: sweep
        integer(ik), value :: i
        integer(c_int), optional :: status
        type(c_ptr) :: message
      end function
    end interface
    c_message_ = c_null_ptr
    ierr = c_call(sweep%v, i, status, c_message_)
    if (ierr /= 0) return
    if (present(message)) message = copy_text(c_message_)
  end subroutine

  ! Gets the size of a table of results
  subroutine BVP4SweepGetTableSize(sweep, table, rows, columns, ierr)
    type(tBVP4Sweep), intent(in) :: sweep
    integer(c_int), intent(in) :: table
    integer(ik), optional, intent(out) :: rows
    integer(ik), optional, intent(out) :: columns
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(sweep, table, rows, columns) bind(c, name="BVP4SweepGetTableSize")
        import
        integer(c_intptr_t), value :: sweep
        integer(c_int), value :: table
        integer(ik), optional :: rows
        integer(ik), optional :: columns
      end function
    end interface
    ierr = c_call(sweep%v, table, rows, columns)
  end subroutine

  ! Gets one column of a table of results
  subroutine BVP4SweepGetColumn(sweep, table, k, name, values, ierr)
    type(tBVP4Sweep), intent(in) :: sweep
    integer(c_int), intent(in) :: table
    integer(ik), intent(in) :: k
    character(:), allocatable, optional, intent(out) :: name
    real(rk), allocatable, optional, intent(out) :: values(:)
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_name_
    integer(ik) :: c_count_
    type(c_ptr) :: c_values_
    interface
      integer(c_int) function c_call(sweep, table, k, name, values) bind(c, name="BVP4SweepGetColumn")
        import
        integer(c_intptr_t), value :: sweep
        integer(c_int), value :: table
        integer(ik), value :: k
        type(c_ptr) :: name
        type(c_ptr) :: values
      end function
    end interface
    c_name_ = c_null_ptr
    call BVP4SweepGetTableSize(sweep, table, c_count_, ierr=ierr)
    if (ierr /= 0) return
    c_values_ = c_null_ptr
    ierr = c_call(sweep%v, table, k, c_name_, c_values_)
    if (ierr /= 0) return
    if (present(name)) name = copy_text(c_name_)
    if (present(values)) values = copy_reals(c_values_, c_count_)
  end subroutine

  ! Writes a table of results
  subroutine BVP4SweepTableView(sweep, table, viewer, ierr)
    type(tBVP4Sweep), intent(in) :: sweep
    integer(c_int), intent(in) :: table
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(sweep, table, viewer) bind(c, name="BVP4SweepTableView")
        import
        integer(c_intptr_t), value :: sweep
        integer(c_int), value :: table
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(sweep%v, table, c_viewer_)
  end subroutine

  ! Prints the extremes over all values, with the value that gives each, and any warning
  subroutine BVP4SweepSummaryView(sweep, viewer, ierr)
    type(tBVP4Sweep), intent(in) :: sweep
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(sweep, viewer) bind(c, name="BVP4SweepSummaryView")
        import
        integer(c_intptr_t), value :: sweep
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(sweep%v, c_viewer_)
  end subroutine

  ! Writes the summary, the rows and every message as JSON, at full precision
  subroutine BVP4SweepSummaryViewJSON(sweep, viewer, ierr)
    type(tBVP4Sweep), intent(in) :: sweep
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(sweep, viewer) bind(c, name="BVP4SweepSummaryViewJSON")
        import
        integer(c_intptr_t), value :: sweep
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(sweep%v, c_viewer_)
  end subroutine

  ! Writes SVG diagrams of the envelope, if there is one, and of the results against the constant
  subroutine BVP4SweepPlotView(sweep, viewer, ierr)
    type(tBVP4Sweep), intent(in) :: sweep
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(sweep, viewer) bind(c, name="BVP4SweepPlotView")
        import
        integer(c_intptr_t), value :: sweep
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(sweep%v, c_viewer_)
  end subroutine

  ! Writes the tables, the JSON summary and the plot that options ask for
  subroutine BVP4SweepResultsViewFromOptions(sweep, ierr)
    type(tBVP4Sweep), intent(in) :: sweep
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(sweep) bind(c, name="BVP4SweepResultsViewFromOptions")
        import
        integer(c_intptr_t), value :: sweep
      end function
    end interface
    ierr = c_call(sweep%v)
  end subroutine

  ! Sets the equation, in place of any earlier coefficients and right-hand side
  subroutine BVP4SetEquation(bvp, equation, ierr)
    type(tBVP4), intent(in) :: bvp
    character(*), optional, intent(in) :: equation
    integer(c_int), intent(out) :: ierr
    character(kind=c_char), allocatable :: c_equation_(:)
    interface
      integer(c_int) function c_call(bvp, equation) bind(c, name="BVP4SetEquation")
        import
        integer(c_intptr_t), value :: bvp
        character(kind=c_char), optional :: equation(*)
      end function
    end interface
    if (present(equation)) c_equation_ = transfer(trim(equation)//c_null_char, [c_null_char])
    ierr = c_call(bvp%v, c_equation_)
  end subroutine

  ! Gets the equation as it was typed
  subroutine BVP4GetEquation(bvp, equation, ierr)
    type(tBVP4), intent(in) :: bvp
    character(:), allocatable, optional, intent(out) :: equation
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_equation_
    interface
      integer(c_int) function c_call(bvp, equation) bind(c, name="BVP4GetEquation")
        import
        integer(c_intptr_t), value :: bvp
        type(c_ptr) :: equation
      end function
    end interface
    c_equation_ = c_null_ptr
    ierr = c_call(bvp%v, c_equation_)
    if (ierr /= 0) return
    if (present(equation)) equation = copy_text(c_equation_)
  end subroutine

  ! Sets the four end conditions, in place of any earlier ones, and the supports, hinges and springs
  subroutine BVP4SetConditions(bvp, conditions, ierr)
    type(tBVP4), intent(in) :: bvp
    character(*), optional, intent(in) :: conditions
    integer(c_int), intent(out) :: ierr
    character(kind=c_char), allocatable :: c_conditions_(:)
    interface
      integer(c_int) function c_call(bvp, conditions) bind(c, name="BVP4SetConditions")
        import
        integer(c_intptr_t), value :: bvp
        character(kind=c_char), optional :: conditions(*)
      end function
    end interface
    if (present(conditions)) c_conditions_ = transfer(trim(conditions)//c_null_char, [c_null_char])
    ierr = c_call(bvp%v, c_conditions_)
  end subroutine

  ! Gets the conditions as they were typed
  subroutine BVP4GetConditions(bvp, conditions, ierr)
    type(tBVP4), intent(in) :: bvp
    character(:), allocatable, optional, intent(out) :: conditions
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_conditions_
    interface
      integer(c_int) function c_call(bvp, conditions) bind(c, name="BVP4GetConditions")
        import
        integer(c_intptr_t), value :: bvp
        type(c_ptr) :: conditions
      end function
    end interface
    c_conditions_ = c_null_ptr
    ierr = c_call(bvp%v, c_conditions_)
    if (ierr /= 0) return
    if (present(conditions)) conditions = copy_text(c_conditions_)
  end subroutine

  ! Names constants and functions of x for use in the other texts
  subroutine BVP4SetDefinitions(bvp, definitions, ierr)
    type(tBVP4), intent(in) :: bvp
    character(*), optional, intent(in) :: definitions
    integer(c_int), intent(out) :: ierr
    character(kind=c_char), allocatable :: c_definitions_(:)
    interface
      integer(c_int) function c_call(bvp, definitions) bind(c, name="BVP4SetDefinitions")
        import
        integer(c_intptr_t), value :: bvp
        character(kind=c_char), optional :: definitions(*)
      end function
    end interface
    if (present(definitions)) c_definitions_ = transfer(trim(definitions)//c_null_char, [c_null_char])
    ierr = c_call(bvp%v, c_definitions_)
  end subroutine

  ! Gets the definitions
  subroutine BVP4GetDefinitions(bvp, definitions, ierr)
    type(tBVP4), intent(in) :: bvp
    character(:), allocatable, optional, intent(out) :: definitions
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_definitions_
    interface
      integer(c_int) function c_call(bvp, definitions) bind(c, name="BVP4GetDefinitions")
        import
        integer(c_intptr_t), value :: bvp
        type(c_ptr) :: definitions
      end function
    end interface
    c_definitions_ = c_null_ptr
    ierr = c_call(bvp%v, c_definitions_)
    if (ierr /= 0) return
    if (present(definitions)) definitions = copy_text(c_definitions_)
  end subroutine

  ! Gives a defined constant another value, and keeps the other definitions
  subroutine BVP4SetParameter(bvp, name, value, ierr)
    type(tBVP4), intent(in) :: bvp
    character(*), intent(in) :: name
    BVP4_SCALAR, intent(in) :: value
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, name, value) bind(c, name="BVP4SetParameter")
        import
        integer(c_intptr_t), value :: bvp
        character(kind=c_char) :: name(*)
        BVP4_SCALAR, value :: value
      end function
    end interface
    ierr = c_call(bvp%v, trim(name)//c_null_char, value)
  end subroutine

  ! Gets the value of a defined constant
  subroutine BVP4GetParameter(bvp, name, value, ierr)
    type(tBVP4), intent(in) :: bvp
    character(*), intent(in) :: name
    BVP4_SCALAR, intent(out) :: value
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, name, value) bind(c, name="BVP4GetParameter")
        import
        integer(c_intptr_t), value :: bvp
        character(kind=c_char) :: name(*)
        BVP4_SCALAR :: value
      end function
    end interface
    ierr = c_call(bvp%v, trim(name)//c_null_char, value)
  end subroutine

  ! Names functions of x that are read from the columns of files
  subroutine BVP4SetTables(bvp, tables, ierr)
    type(tBVP4), intent(in) :: bvp
    character(*), optional, intent(in) :: tables
    integer(c_int), intent(out) :: ierr
    character(kind=c_char), allocatable :: c_tables_(:)
    interface
      integer(c_int) function c_call(bvp, tables) bind(c, name="BVP4SetTables")
        import
        integer(c_intptr_t), value :: bvp
        character(kind=c_char), optional :: tables(*)
      end function
    end interface
    if (present(tables)) c_tables_ = transfer(trim(tables)//c_null_char, [c_null_char])
    ierr = c_call(bvp%v, c_tables_)
  end subroutine

  ! Gets the list of tables
  subroutine BVP4GetTables(bvp, tables, ierr)
    type(tBVP4), intent(in) :: bvp
    character(:), allocatable, optional, intent(out) :: tables
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_tables_
    interface
      integer(c_int) function c_call(bvp, tables) bind(c, name="BVP4GetTables")
        import
        integer(c_intptr_t), value :: bvp
        type(c_ptr) :: tables
      end function
    end interface
    c_tables_ = c_null_ptr
    ierr = c_call(bvp%v, c_tables_)
    if (ierr /= 0) return
    if (present(tables)) tables = copy_text(c_tables_)
  end subroutine

  ! Names a function of x that is linear between the rows of two arrays, for use in the text
  subroutine BVP4DefineTable(bvp, name, count, x, values, ierr)
    type(tBVP4), intent(in) :: bvp
    character(*), intent(in) :: name
    integer(ik), intent(in) :: count
    real(rk), intent(in) :: x(*)
    BVP4_SCALAR, intent(in) :: values(*)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, name, count, x, values) bind(c, name="BVP4DefineTable")
        import
        integer(c_intptr_t), value :: bvp
        character(kind=c_char) :: name(*)
        integer(ik), value :: count
        real(rk) :: x(*)
        BVP4_SCALAR :: values(*)
      end function
    end interface
    ierr = c_call(bvp%v, trim(name)//c_null_char, count, x, values)
  end subroutine

  ! Names a callback, for use in the text as a function of x
  subroutine BVP4DefineFunction(bvp, name, function, ctx, ierr)
    type(tBVP4), intent(in) :: bvp
    character(*), intent(in) :: name
    procedure(BVP4DefinitionFn), optional :: function
    type(c_ptr), intent(in) :: ctx
    integer(c_int), intent(out) :: ierr
    type(c_funptr) :: c_function_
    interface
      integer(c_int) function c_call(bvp, name, function, ctx) bind(c, name="BVP4DefineFunction")
        import
        integer(c_intptr_t), value :: bvp
        character(kind=c_char) :: name(*)
        type(c_funptr), value :: function
        type(c_ptr), value :: ctx
      end function
    end interface
    c_function_ = c_null_funptr
    if (present(function)) c_function_ = c_funloc(function)
    ierr = c_call(bvp%v, trim(name)//c_null_char, c_function_, ctx)
  end subroutine

  ! Sets the interval as text that may use the definitions
  subroutine BVP4SetIntervalText(bvp, interval, ierr)
    type(tBVP4), intent(in) :: bvp
    character(*), optional, intent(in) :: interval
    integer(c_int), intent(out) :: ierr
    character(kind=c_char), allocatable :: c_interval_(:)
    interface
      integer(c_int) function c_call(bvp, interval) bind(c, name="BVP4SetIntervalText")
        import
        integer(c_intptr_t), value :: bvp
        character(kind=c_char), optional :: interval(*)
      end function
    end interface
    if (present(interval)) c_interval_ = transfer(trim(interval)//c_null_char, [c_null_char])
    ierr = c_call(bvp%v, c_interval_)
  end subroutine

  ! Gets the interval as it was typed
  subroutine BVP4GetIntervalText(bvp, interval, ierr)
    type(tBVP4), intent(in) :: bvp
    character(:), allocatable, optional, intent(out) :: interval
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_interval_
    interface
      integer(c_int) function c_call(bvp, interval) bind(c, name="BVP4GetIntervalText")
        import
        integer(c_intptr_t), value :: bvp
        type(c_ptr) :: interval
      end function
    end interface
    c_interval_ = c_null_ptr
    ierr = c_call(bvp%v, c_interval_)
    if (ierr /= 0) return
    if (present(interval)) interval = copy_text(c_interval_)
  end subroutine

  ! Gets the equation and the conditions as the solver read them, one line each
  subroutine BVP4GetTextAsUnderstood(bvp, equation, conditions, ierr)
    type(tBVP4), intent(in) :: bvp
    character(:), allocatable, optional, intent(out) :: equation
    character(:), allocatable, optional, intent(out) :: conditions
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_equation_
    type(c_ptr) :: c_conditions_
    interface
      integer(c_int) function c_call(bvp, equation, conditions) bind(c, name="BVP4GetTextAsUnderstood")
        import
        integer(c_intptr_t), value :: bvp
        type(c_ptr) :: equation
        type(c_ptr) :: conditions
      end function
    end interface
    c_equation_ = c_null_ptr
    c_conditions_ = c_null_ptr
    ierr = c_call(bvp%v, c_equation_, c_conditions_)
    if (ierr /= 0) return
    if (present(equation)) equation = copy_text(c_equation_)
    if (present(conditions)) conditions = copy_text(c_conditions_)
  end subroutine

  ! Tells whether lambda occurs in the text
  subroutine BVP4IsEigenproblem(bvp, eigen, ierr)
    type(tBVP4), intent(in) :: bvp
    PetscBool, optional, intent(out) :: eigen
    integer(c_int), intent(out) :: ierr
    integer(c_int) :: c_eigen_
    interface
      integer(c_int) function c_call(bvp, eigen) bind(c, name="BVP4IsEigenproblem")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int) :: eigen
      end function
    end interface
    c_eigen_ = 0
    ierr = c_call(bvp%v, c_eigen_)
    if (ierr /= 0) return
    if (present(eigen)) eigen = c_eigen_ /= 0
  end subroutine

  ! Tells whether the equation was given as text and has a moment and a shear
  subroutine BVP4IsBeam(bvp, beam, ierr)
    type(tBVP4), intent(in) :: bvp
    PetscBool, optional, intent(out) :: beam
    integer(c_int), intent(out) :: ierr
    integer(c_int) :: c_beam_
    interface
      integer(c_int) function c_call(bvp, beam) bind(c, name="BVP4IsBeam")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int) :: beam
      end function
    end interface
    c_beam_ = 0
    ierr = c_call(bvp%v, c_beam_)
    if (ierr /= 0) return
    if (present(beam)) beam = c_beam_ /= 0
  end subroutine

  ! Reads a list of real constants that may use the solver's definitions
  subroutine BVP4ParseReals(bvp, what, list, count, values, ierr)
    type(tBVP4), intent(in) :: bvp
    character(*), intent(in) :: what
    character(*), intent(in) :: list
    integer(ik), optional, intent(out) :: count
    real(rk), allocatable, optional, intent(out) :: values(:)
    integer(c_int), intent(out) :: ierr
    integer(ik) :: c_count_
    type(c_ptr) :: c_values_
    interface
      integer(c_int) function c_call(bvp, what, list, count, values) bind(c, name="BVP4ParseReals")
        import
        integer(c_intptr_t), value :: bvp
        character(kind=c_char) :: what(*)
        character(kind=c_char) :: list(*)
        integer(ik) :: count
        type(c_ptr) :: values
      end function
    end interface
    c_count_ = 0
    c_values_ = c_null_ptr
    ierr = c_call(bvp%v, trim(what)//c_null_char, trim(list)//c_null_char, c_count_, c_values_)
    if (ierr /= 0) return
    if (present(count)) count = c_count_
    if (present(values)) values = copy_reals(c_values_, c_count_)
    ierr = c_free(c_values_)
  end subroutine

  ! Names constants that are solved for together with u, which makes the problem nonlinear
  subroutine BVP4SetUnknowns(bvp, unknowns, ierr)
    type(tBVP4), intent(in) :: bvp
    character(*), optional, intent(in) :: unknowns
    integer(c_int), intent(out) :: ierr
    character(kind=c_char), allocatable :: c_unknowns_(:)
    interface
      integer(c_int) function c_call(bvp, unknowns) bind(c, name="BVP4SetUnknowns")
        import
        integer(c_intptr_t), value :: bvp
        character(kind=c_char), optional :: unknowns(*)
      end function
    end interface
    if (present(unknowns)) c_unknowns_ = transfer(trim(unknowns)//c_null_char, [c_null_char])
    ierr = c_call(bvp%v, c_unknowns_)
  end subroutine

  ! Gets the text of `BVP4SetUnknowns()`
  subroutine BVP4GetUnknowns(bvp, unknowns, ierr)
    type(tBVP4), intent(in) :: bvp
    character(:), allocatable, optional, intent(out) :: unknowns
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_unknowns_
    interface
      integer(c_int) function c_call(bvp, unknowns) bind(c, name="BVP4GetUnknowns")
        import
        integer(c_intptr_t), value :: bvp
        type(c_ptr) :: unknowns
      end function
    end interface
    c_unknowns_ = c_null_ptr
    ierr = c_call(bvp%v, c_unknowns_)
    if (ierr /= 0) return
    if (present(unknowns)) unknowns = copy_text(c_unknowns_)
  end subroutine

  ! Sets the function of x from which a nonlinear solve starts
  subroutine BVP4SetGuess(bvp, guess, ierr)
    type(tBVP4), intent(in) :: bvp
    character(*), optional, intent(in) :: guess
    integer(c_int), intent(out) :: ierr
    character(kind=c_char), allocatable :: c_guess_(:)
    interface
      integer(c_int) function c_call(bvp, guess) bind(c, name="BVP4SetGuess")
        import
        integer(c_intptr_t), value :: bvp
        character(kind=c_char), optional :: guess(*)
      end function
    end interface
    if (present(guess)) c_guess_ = transfer(trim(guess)//c_null_char, [c_null_char])
    ierr = c_call(bvp%v, c_guess_)
  end subroutine

  ! Gets the text of `BVP4SetGuess()`
  subroutine BVP4GetGuess(bvp, guess, ierr)
    type(tBVP4), intent(in) :: bvp
    character(:), allocatable, optional, intent(out) :: guess
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_guess_
    interface
      integer(c_int) function c_call(bvp, guess) bind(c, name="BVP4GetGuess")
        import
        integer(c_intptr_t), value :: bvp
        type(c_ptr) :: guess
      end function
    end interface
    c_guess_ = c_null_ptr
    ierr = c_call(bvp%v, c_guess_)
    if (ierr /= 0) return
    if (present(guess)) guess = copy_text(c_guess_)
  end subroutine

  ! Tells whether the text needs a `BVP4Nonlinear`
  subroutine BVP4IsNonlinear(bvp, nonlinear, ierr)
    type(tBVP4), intent(in) :: bvp
    PetscBool, optional, intent(out) :: nonlinear
    integer(c_int), intent(out) :: ierr
    integer(c_int) :: c_nonlinear_
    interface
      integer(c_int) function c_call(bvp, nonlinear) bind(c, name="BVP4IsNonlinear")
        import
        integer(c_intptr_t), value :: bvp
        integer(c_int) :: nonlinear
      end function
    end interface
    c_nonlinear_ = 0
    ierr = c_call(bvp%v, c_nonlinear_)
    if (ierr /= 0) return
    if (present(nonlinear)) nonlinear = c_nonlinear_ /= 0
  end subroutine

  ! Creates a nonlinear solver for the problem of a `BVP4`
  subroutine BVP4NonlinearCreate(bvp, nonlinear, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tBVP4Nonlinear), intent(inout) :: nonlinear
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, nonlinear) bind(c, name="BVP4NonlinearCreate")
        import
        integer(c_intptr_t), value :: bvp
        type(tBVP4Nonlinear) :: nonlinear
      end function
    end interface
    ierr = c_call(bvp%v, nonlinear)
  end subroutine

  ! Destroys a nonlinear solver; its solution stays in the `BVP4`
  subroutine BVP4NonlinearDestroy(nonlinear, ierr)
    type(tBVP4Nonlinear), intent(inout) :: nonlinear
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(nonlinear) bind(c, name="BVP4NonlinearDestroy")
        import
        type(tBVP4Nonlinear) :: nonlinear
      end function
    end interface
    ierr = c_call(nonlinear)
  end subroutine

  ! Gets the `BVP4` that holds the problem and the solution
  subroutine BVP4NonlinearGetBVP4(nonlinear, bvp, ierr)
    type(tBVP4Nonlinear), intent(in) :: nonlinear
    type(tBVP4), intent(inout) :: bvp
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(nonlinear, bvp) bind(c, name="BVP4NonlinearGetBVP4")
        import
        integer(c_intptr_t), value :: nonlinear
        type(tBVP4) :: bvp
      end function
    end interface
    ierr = c_call(nonlinear%v, bvp)
  end subroutine

  ! Gets the `SNES` that takes the Newton steps
  subroutine BVP4NonlinearGetSNES(nonlinear, snes, ierr)
    type(tBVP4Nonlinear), intent(in) :: nonlinear
    type(tSNES), intent(inout) :: snes
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(nonlinear, snes) bind(c, name="BVP4NonlinearGetSNES")
        import
        integer(c_intptr_t), value :: nonlinear
        integer(c_intptr_t) :: snes
      end function
    end interface
    ierr = c_call(nonlinear%v, snes%v)
  end subroutine

  ! Gives the equation F = 0 as a function, in place of any text
  subroutine BVP4NonlinearSetFunction(nonlinear, function, has_derivatives, ctx, destroy, ierr)
    type(tBVP4Nonlinear), intent(in) :: nonlinear
    procedure(BVP4NonlinearFn) :: function
    PetscBool, intent(in) :: has_derivatives
    type(c_ptr), intent(in) :: ctx
    procedure(BVP4ContextDestroyFn), optional :: destroy
    integer(c_int), intent(out) :: ierr
    type(c_funptr) :: c_function_
    type(c_funptr) :: c_destroy_
    interface
      integer(c_int) function c_call(nonlinear, function, has_derivatives, ctx, destroy) bind(c, &
          name="BVP4NonlinearSetFunction")
        import
        integer(c_intptr_t), value :: nonlinear
        type(c_funptr), value :: function
        integer(c_int), value :: has_derivatives
        type(c_ptr), value :: ctx
        type(c_funptr), value :: destroy
      end function
    end interface
    c_function_ = c_funloc(function)
    c_destroy_ = c_null_funptr
    if (present(destroy)) c_destroy_ = c_funloc(destroy)
    ierr = c_call(nonlinear%v, c_function_, merge(1_c_int, 0_c_int, has_derivatives), ctx, c_destroy_)
  end subroutine

  ! Tells a `BVP4NonlinearFn` how many constants it is being given
  subroutine BVP4NonlinearGetConstantCount(nonlinear, count, ierr)
    type(tBVP4Nonlinear), intent(in) :: nonlinear
    integer(ik), optional, intent(out) :: count
    integer(c_int), intent(out) :: ierr
    integer(ik) :: c_count_
    interface
      integer(c_int) function c_call(nonlinear, count) bind(c, name="BVP4NonlinearGetConstantCount")
        import
        integer(c_intptr_t), value :: nonlinear
        integer(ik) :: count
      end function
    end interface
    c_count_ = 0
    ierr = c_call(nonlinear%v, c_count_)
    if (ierr /= 0) return
    if (present(count)) count = c_count_
  end subroutine

  ! Starts from a function, such as an earlier solution or a mode, in place of any guess in the text
  subroutine BVP4NonlinearSetGuess(nonlinear, guess, ierr)
    type(tBVP4Nonlinear), intent(in) :: nonlinear
    type(tBVP4Function), intent(in) :: guess
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(nonlinear, guess) bind(c, name="BVP4NonlinearSetGuess")
        import
        integer(c_intptr_t), value :: nonlinear
        integer(c_intptr_t), value :: guess
      end function
    end interface
    ierr = c_call(nonlinear%v, guess%v)
  end subroutine

  ! Makes a solve follow a branch as a defined constant changes, until it leaves a range
  subroutine BVP4NonlinearSetContinuation(nonlinear, name, from, to, ierr)
    type(tBVP4Nonlinear), intent(in) :: nonlinear
    character(*), optional, intent(in) :: name
    real(rk), intent(in) :: from
    real(rk), intent(in) :: to
    integer(c_int), intent(out) :: ierr
    character(kind=c_char), allocatable :: c_name_(:)
    interface
      integer(c_int) function c_call(nonlinear, name, from, to) bind(c, name="BVP4NonlinearSetContinuation")
        import
        integer(c_intptr_t), value :: nonlinear
        character(kind=c_char), optional :: name(*)
        real(rk), value :: from
        real(rk), value :: to
      end function
    end interface
    if (present(name)) c_name_ = transfer(trim(name)//c_null_char, [c_null_char])
    ierr = c_call(nonlinear%v, c_name_, from, to)
  end subroutine

  ! Limits the points of a branch
  subroutine BVP4NonlinearSetMaxPoints(nonlinear, count, ierr)
    type(tBVP4Nonlinear), intent(in) :: nonlinear
    integer(ik), intent(in) :: count
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(nonlinear, count) bind(c, name="BVP4NonlinearSetMaxPoints")
        import
        integer(c_intptr_t), value :: nonlinear
        integer(ik), value :: count
      end function
    end interface
    ierr = c_call(nonlinear%v, count)
  end subroutine

  ! Reads the options of a continuation and of the `SNES`
  subroutine BVP4NonlinearSetFromOptions(nonlinear, ierr)
    type(tBVP4Nonlinear), intent(in) :: nonlinear
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(nonlinear) bind(c, name="BVP4NonlinearSetFromOptions")
        import
        integer(c_intptr_t), value :: nonlinear
      end function
    end interface
    ierr = c_call(nonlinear%v)
  end subroutine

  ! Solves the problem, or follows its branch, and leaves the solution in the `BVP4`
  subroutine BVP4NonlinearSolve(nonlinear, ierr)
    type(tBVP4Nonlinear), intent(in) :: nonlinear
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(nonlinear) bind(c, name="BVP4NonlinearSolve")
        import
        integer(c_intptr_t), value :: nonlinear
      end function
    end interface
    ierr = c_call(nonlinear%v)
  end subroutine

  ! Tells how the last solve ended
  subroutine BVP4NonlinearGetConvergedReason(nonlinear, reason, ierr)
    type(tBVP4Nonlinear), intent(in) :: nonlinear
    integer(c_int), intent(out) :: reason
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(nonlinear, reason) bind(c, name="BVP4NonlinearGetConvergedReason")
        import
        integer(c_intptr_t), value :: nonlinear
        integer(c_int) :: reason
      end function
    end interface
    ierr = c_call(nonlinear%v, reason)
  end subroutine

  ! Tells in words how the solution was reached, or how far the solver got
  subroutine BVP4NonlinearGetConvergedReasonString(nonlinear, text, ierr)
    type(tBVP4Nonlinear), intent(in) :: nonlinear
    character(:), allocatable, optional, intent(out) :: text
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_text_
    interface
      integer(c_int) function c_call(nonlinear, text) bind(c, name="BVP4NonlinearGetConvergedReasonString")
        import
        integer(c_intptr_t), value :: nonlinear
        type(c_ptr) :: text
      end function
    end interface
    c_text_ = c_null_ptr
    ierr = c_call(nonlinear%v, c_text_)
    if (ierr /= 0) return
    if (present(text)) text = copy_text(c_text_)
  end subroutine

  ! Gets the number of Newton steps of the last solve, over all its partitions, stages and points
  subroutine BVP4NonlinearGetIterationNumber(nonlinear, its, ierr)
    type(tBVP4Nonlinear), intent(in) :: nonlinear
    integer(ik), intent(out) :: its
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(nonlinear, its) bind(c, name="BVP4NonlinearGetIterationNumber")
        import
        integer(c_intptr_t), value :: nonlinear
        integer(ik) :: its
      end function
    end interface
    ierr = c_call(nonlinear%v, its)
  end subroutine

  ! Gets the number of unknown constants that were solved for
  subroutine BVP4NonlinearGetUnknownCount(nonlinear, count, ierr)
    type(tBVP4Nonlinear), intent(in) :: nonlinear
    integer(ik), optional, intent(out) :: count
    integer(c_int), intent(out) :: ierr
    integer(ik) :: c_count_
    interface
      integer(c_int) function c_call(nonlinear, count) bind(c, name="BVP4NonlinearGetUnknownCount")
        import
        integer(c_intptr_t), value :: nonlinear
        integer(ik) :: count
      end function
    end interface
    c_count_ = 0
    ierr = c_call(nonlinear%v, c_count_)
    if (ierr /= 0) return
    if (present(count)) count = c_count_
  end subroutine

  ! Gets an unknown constant of the solution
  subroutine BVP4NonlinearGetUnknown(nonlinear, k, name, value, ierr)
    type(tBVP4Nonlinear), intent(in) :: nonlinear
    integer(ik), intent(in) :: k
    character(:), allocatable, optional, intent(out) :: name
    BVP4_SCALAR, optional, intent(out) :: value
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_name_
    interface
      integer(c_int) function c_call(nonlinear, k, name, value) bind(c, name="BVP4NonlinearGetUnknown")
        import
        integer(c_intptr_t), value :: nonlinear
        integer(ik), value :: k
        type(c_ptr) :: name
        BVP4_SCALAR, optional :: value
      end function
    end interface
    c_name_ = c_null_ptr
    ierr = c_call(nonlinear%v, k, c_name_, value)
    if (ierr /= 0) return
    if (present(name)) name = copy_text(c_name_)
  end subroutine

  ! Gets the size of the table of a branch, which has a row for each point and the columns of a sweep
  subroutine BVP4NonlinearGetBranchSize(nonlinear, rows, columns, ierr)
    type(tBVP4Nonlinear), intent(in) :: nonlinear
    integer(ik), optional, intent(out) :: rows
    integer(ik), optional, intent(out) :: columns
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(nonlinear, rows, columns) bind(c, name="BVP4NonlinearGetBranchSize")
        import
        integer(c_intptr_t), value :: nonlinear
        integer(ik), optional :: rows
        integer(ik), optional :: columns
      end function
    end interface
    ierr = c_call(nonlinear%v, rows, columns)
  end subroutine

  ! Gets one column of the table of a branch
  subroutine BVP4NonlinearGetBranchColumn(nonlinear, k, name, values, ierr)
    type(tBVP4Nonlinear), intent(in) :: nonlinear
    integer(ik), intent(in) :: k
    character(:), allocatable, optional, intent(out) :: name
    real(rk), allocatable, optional, intent(out) :: values(:)
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_name_
    integer(ik) :: c_count_
    type(c_ptr) :: c_values_
    interface
      integer(c_int) function c_call(nonlinear, k, name, values) bind(c, name="BVP4NonlinearGetBranchColumn")
        import
        integer(c_intptr_t), value :: nonlinear
        integer(ik), value :: k
        type(c_ptr) :: name
        type(c_ptr) :: values
      end function
    end interface
    c_name_ = c_null_ptr
    call BVP4NonlinearGetBranchSize(nonlinear, c_count_, ierr=ierr)
    if (ierr /= 0) return
    c_values_ = c_null_ptr
    ierr = c_call(nonlinear%v, k, c_name_, c_values_)
    if (ierr /= 0) return
    if (present(name)) name = copy_text(c_name_)
    if (present(values)) values = copy_reals(c_values_, c_count_)
  end subroutine

  ! Gets the values of the constant at the folds, or at the crossings, of a branch
  subroutine BVP4NonlinearGetBranchPoints(nonlinear, kind, count, values, ierr)
    type(tBVP4Nonlinear), intent(in) :: nonlinear
    integer(c_int), intent(in) :: kind
    integer(ik), optional, intent(out) :: count
    real(rk), allocatable, optional, intent(out) :: values(:)
    integer(c_int), intent(out) :: ierr
    integer(ik) :: c_count_
    type(c_ptr) :: c_values_
    interface
      integer(c_int) function c_call(nonlinear, kind, count, values) bind(c, name="BVP4NonlinearGetBranchPoints")
        import
        integer(c_intptr_t), value :: nonlinear
        integer(c_int), value :: kind
        integer(ik) :: count
        type(c_ptr) :: values
      end function
    end interface
    c_count_ = 0
    c_values_ = c_null_ptr
    ierr = c_call(nonlinear%v, kind, c_count_, c_values_)
    if (ierr /= 0) return
    if (present(count)) count = c_count_
    if (present(values)) values = copy_reals(c_values_, c_count_)
  end subroutine

  ! Writes the table of a branch
  subroutine BVP4NonlinearBranchView(nonlinear, viewer, ierr)
    type(tBVP4Nonlinear), intent(in) :: nonlinear
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(nonlinear, viewer) bind(c, name="BVP4NonlinearBranchView")
        import
        integer(c_intptr_t), value :: nonlinear
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(nonlinear%v, c_viewer_)
  end subroutine

  ! Draws a branch, with its folds, as SVG
  subroutine BVP4NonlinearBranchPlotView(nonlinear, viewer, ierr)
    type(tBVP4Nonlinear), intent(in) :: nonlinear
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(nonlinear, viewer) bind(c, name="BVP4NonlinearBranchPlotView")
        import
        integer(c_intptr_t), value :: nonlinear
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(nonlinear%v, c_viewer_)
  end subroutine

  ! Writes what the options ask for; after a continuation, -bvp4_view_sweep and -bvp4_plot show the branch
  subroutine BVP4NonlinearResultsViewFromOptions(nonlinear, ierr)
    type(tBVP4Nonlinear), intent(in) :: nonlinear
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(nonlinear) bind(c, name="BVP4NonlinearResultsViewFromOptions")
        import
        integer(c_intptr_t), value :: nonlinear
      end function
    end interface
    ierr = c_call(nonlinear%v)
  end subroutine

  ! Prints one line on how the last solve ended
  subroutine BVP4NonlinearConvergedReasonView(nonlinear, viewer, ierr)
    type(tBVP4Nonlinear), intent(in) :: nonlinear
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(nonlinear, viewer) bind(c, name="BVP4NonlinearConvergedReasonView")
        import
        integer(c_intptr_t), value :: nonlinear
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(nonlinear%v, c_viewer_)
  end subroutine

  ! Shows the settings of the solver, of its `BVP4` and of its `SNES`
  subroutine BVP4NonlinearView(nonlinear, viewer, ierr)
    type(tBVP4Nonlinear), intent(in) :: nonlinear
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(nonlinear, viewer) bind(c, name="BVP4NonlinearView")
        import
        integer(c_intptr_t), value :: nonlinear
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(nonlinear%v, c_viewer_)
  end subroutine
#if defined(BVP4_HAVE_SLEPC)

  ! Creates an eigensolver for the operator of a `BVP4`
  subroutine BVP4EigenCreate(bvp, eigen, ierr)
    type(tBVP4), intent(in) :: bvp
    type(tBVP4Eigen), intent(inout) :: eigen
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(bvp, eigen) bind(c, name="BVP4EigenCreate")
        import
        integer(c_intptr_t), value :: bvp
        type(tBVP4Eigen) :: eigen
      end function
    end interface
    ierr = c_call(bvp%v, eigen)
  end subroutine

  ! Frees the eigenvalues and the modes, and keeps the problem and the settings
  subroutine BVP4EigenReset(eigen, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen) bind(c, name="BVP4EigenReset")
        import
        integer(c_intptr_t), value :: eigen
      end function
    end interface
    ierr = c_call(eigen%v)
  end subroutine

  ! Destroys an eigensolver
  subroutine BVP4EigenDestroy(eigen, ierr)
    type(tBVP4Eigen), intent(inout) :: eigen
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen) bind(c, name="BVP4EigenDestroy")
        import
        type(tBVP4Eigen) :: eigen
      end function
    end interface
    ierr = c_call(eigen)
  end subroutine

  ! Gets the solver that states the problem
  subroutine BVP4EigenGetBVP4(eigen, bvp, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    type(tBVP4), intent(inout) :: bvp
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, bvp) bind(c, name="BVP4EigenGetBVP4")
        import
        integer(c_intptr_t), value :: eigen
        type(tBVP4) :: bvp
      end function
    end interface
    ierr = c_call(eigen%v, bvp)
  end subroutine

  ! Gets the `EPS` that `BVP4EigenSolve()` searches with, to set it up
  subroutine BVP4EigenGetEPS(eigen, eps, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    type(tEPS), intent(inout) :: eps
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, eps) bind(c, name="BVP4EigenGetEPS")
        import
        integer(c_intptr_t), value :: eigen
        integer(c_intptr_t) :: eps
      end function
    end interface
    ierr = c_call(eigen%v, eps%v)
  end subroutine

  ! Reads the settings of the `EPS` from the options database
  subroutine BVP4EigenSetFromOptions(eigen, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen) bind(c, name="BVP4EigenSetFromOptions")
        import
        integer(c_intptr_t), value :: eigen
      end function
    end interface
    ierr = c_call(eigen%v)
  end subroutine

  ! Sets the coefficients of B, in place of those in the text
  subroutine BVP4EigenSetMass(eigen, function, ctx, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    procedure(BVP4CoefficientsFn), optional :: function
    type(c_ptr), intent(in) :: ctx
    integer(c_int), intent(out) :: ierr
    type(c_funptr) :: c_function_
    interface
      integer(c_int) function c_call(eigen, function, ctx) bind(c, name="BVP4EigenSetMass")
        import
        integer(c_intptr_t), value :: eigen
        type(c_funptr), value :: function
        type(c_ptr), value :: ctx
      end function
    end interface
    c_function_ = c_null_funptr
    if (present(function)) c_function_ = c_funloc(function)
    ierr = c_call(eigen%v, c_function_, ctx)
  end subroutine

  ! Makes the right side of a condition lambda (left . y(a) + right . y(b))
  subroutine BVP4EigenSetConditionMass(eigen, k, left, right, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(ik), intent(in) :: k
    BVP4_SCALAR, optional, intent(in) :: left(4)
    BVP4_SCALAR, optional, intent(in) :: right(4)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, k, left, right) bind(c, name="BVP4EigenSetConditionMass")
        import
        integer(c_intptr_t), value :: eigen
        integer(ik), value :: k
        BVP4_SCALAR, optional :: left(4)
        BVP4_SCALAR, optional :: right(4)
      end function
    end interface
    ierr = c_call(eigen%v, k, left, right)
  end subroutine

  ! Gets the factor of lambda in a condition, however it was stated
  subroutine BVP4EigenGetConditionMass(eigen, k, left, right, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(ik), intent(in) :: k
    BVP4_SCALAR, optional, intent(out) :: left(4)
    BVP4_SCALAR, optional, intent(out) :: right(4)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, k, left, right) bind(c, name="BVP4EigenGetConditionMass")
        import
        integer(c_intptr_t), value :: eigen
        integer(ik), value :: k
        BVP4_SCALAR, optional :: left(4)
        BVP4_SCALAR, optional :: right(4)
      end function
    end interface
    ierr = c_call(eigen%v, k, left, right)
  end subroutine

  ! Makes the right side of a joint lambda (C y(c-) + D y(c+))
  subroutine BVP4EigenSetJointMass(eigen, c, C_, D, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    real(rk), intent(in) :: c
    BVP4_SCALAR, optional, intent(in) :: C_(16)
    BVP4_SCALAR, intent(in) :: D(16)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, c, C_, D) bind(c, name="BVP4EigenSetJointMass")
        import
        integer(c_intptr_t), value :: eigen
        real(rk), value :: c
        BVP4_SCALAR, optional :: C_(16)
        BVP4_SCALAR :: D(16)
      end function
    end interface
    ierr = c_call(eigen%v, c, C_, D)
  end subroutine

  ! Gets the factor of lambda in a joint, however it was stated
  subroutine BVP4EigenGetJointMass(eigen, i, C, D, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(ik), intent(in) :: i
    BVP4_SCALAR, optional, intent(out) :: C(16)
    BVP4_SCALAR, optional, intent(out) :: D(16)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, i, C, D) bind(c, name="BVP4EigenGetJointMass")
        import
        integer(c_intptr_t), value :: eigen
        integer(ik), value :: i
        BVP4_SCALAR, optional :: C(16)
        BVP4_SCALAR, optional :: D(16)
      end function
    end interface
    ierr = c_call(eigen%v, i, C, D)
  end subroutine

  ! Sets the coefficients of the operator that a power of lambda multiplies, in place of those in the text
  subroutine BVP4EigenSetPowerMass(eigen, power, function, ctx, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(ik), intent(in) :: power
    procedure(BVP4CoefficientsFn), optional :: function
    type(c_ptr), intent(in) :: ctx
    integer(c_int), intent(out) :: ierr
    type(c_funptr) :: c_function_
    interface
      integer(c_int) function c_call(eigen, power, function, ctx) bind(c, name="BVP4EigenSetPowerMass")
        import
        integer(c_intptr_t), value :: eigen
        integer(ik), value :: power
        type(c_funptr), value :: function
        type(c_ptr), value :: ctx
      end function
    end interface
    c_function_ = c_null_funptr
    if (present(function)) c_function_ = c_funloc(function)
    ierr = c_call(eigen%v, power, c_function_, ctx)
  end subroutine

  ! Gives the right side of a condition the term lambda^power (left . y(a) + right . y(b))
  subroutine BVP4EigenSetConditionPowerMass(eigen, power, k, left, right, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(ik), intent(in) :: power
    integer(ik), intent(in) :: k
    BVP4_SCALAR, optional, intent(in) :: left(4)
    BVP4_SCALAR, optional, intent(in) :: right(4)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, power, k, left, right) bind(c, name="BVP4EigenSetConditionPowerMass")
        import
        integer(c_intptr_t), value :: eigen
        integer(ik), value :: power
        integer(ik), value :: k
        BVP4_SCALAR, optional :: left(4)
        BVP4_SCALAR, optional :: right(4)
      end function
    end interface
    ierr = c_call(eigen%v, power, k, left, right)
  end subroutine

  ! Gets the factor of a power of lambda in a condition, however it was stated
  subroutine BVP4EigenGetConditionPowerMass(eigen, power, k, left, right, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(ik), intent(in) :: power
    integer(ik), intent(in) :: k
    BVP4_SCALAR, optional, intent(out) :: left(4)
    BVP4_SCALAR, optional, intent(out) :: right(4)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, power, k, left, right) bind(c, name="BVP4EigenGetConditionPowerMass")
        import
        integer(c_intptr_t), value :: eigen
        integer(ik), value :: power
        integer(ik), value :: k
        BVP4_SCALAR, optional :: left(4)
        BVP4_SCALAR, optional :: right(4)
      end function
    end interface
    ierr = c_call(eigen%v, power, k, left, right)
  end subroutine

  ! Gives the right side of a joint the term lambda^power (C y(c-) + D y(c+))
  subroutine BVP4EigenSetJointPowerMass(eigen, power, c, C_, D, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(ik), intent(in) :: power
    real(rk), intent(in) :: c
    BVP4_SCALAR, optional, intent(in) :: C_(16)
    BVP4_SCALAR, intent(in) :: D(16)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, power, c, C_, D) bind(c, name="BVP4EigenSetJointPowerMass")
        import
        integer(c_intptr_t), value :: eigen
        integer(ik), value :: power
        real(rk), value :: c
        BVP4_SCALAR, optional :: C_(16)
        BVP4_SCALAR :: D(16)
      end function
    end interface
    ierr = c_call(eigen%v, power, c, C_, D)
  end subroutine

  ! Gets the factor of a power of lambda in a joint, however it was stated
  subroutine BVP4EigenGetJointPowerMass(eigen, power, i, C, D, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(ik), intent(in) :: power
    integer(ik), intent(in) :: i
    BVP4_SCALAR, optional, intent(out) :: C(16)
    BVP4_SCALAR, optional, intent(out) :: D(16)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, power, i, C, D) bind(c, name="BVP4EigenGetJointPowerMass")
        import
        integer(c_intptr_t), value :: eigen
        integer(ik), value :: power
        integer(ik), value :: i
        BVP4_SCALAR, optional :: C(16)
        BVP4_SCALAR, optional :: D(16)
      end function
    end interface
    ierr = c_call(eigen%v, power, i, C, D)
  end subroutine

  ! Finds the eigenvalues nearest the target, with their modes and error estimates
  subroutine BVP4EigenSolve(eigen, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen) bind(c, name="BVP4EigenSolve")
        import
        integer(c_intptr_t), value :: eigen
      end function
    end interface
    ierr = c_call(eigen%v)
  end subroutine

  ! Creates the shell matrix K = B (L - shift B)^-1, for an `EPS` of the caller's own
  subroutine BVP4EigenCreateOperator(eigen, target, nev, K, shift, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    BVP4_SCALAR, intent(in) :: target
    integer(ik), intent(in) :: nev
    type(tMat), intent(inout) :: K
    BVP4_SCALAR, optional, intent(out) :: shift
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, target, nev, K, shift) bind(c, name="BVP4EigenCreateOperator")
        import
        integer(c_intptr_t), value :: eigen
        BVP4_SCALAR, value :: target
        integer(ik), value :: nev
        integer(c_intptr_t) :: K
        BVP4_SCALAR, optional :: shift
      end function
    end interface
    ierr = c_call(eigen%v, target, nev, K%v, shift)
  end subroutine

  ! Turns what the caller's `EPS` found into eigenvalues and modes, and refines the partition for them
  subroutine BVP4EigenTakeEigenpairs(eigen, eps, done, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    type(tEPS), intent(in) :: eps
    PetscBool, optional, intent(out) :: done
    integer(c_int), intent(out) :: ierr
    integer(c_int) :: c_done_
    interface
      integer(c_int) function c_call(eigen, eps, done) bind(c, name="BVP4EigenTakeEigenpairs")
        import
        integer(c_intptr_t), value :: eigen
        integer(c_intptr_t), value :: eps
        integer(c_int) :: done
      end function
    end interface
    c_done_ = 0
    ierr = c_call(eigen%v, eps%v, c_done_)
    if (ierr /= 0) return
    if (present(done)) done = c_done_ /= 0
  end subroutine

  ! Gets why the last solve ended
  subroutine BVP4EigenGetConvergedReason(eigen, reason, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(c_int), intent(out) :: reason
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, reason) bind(c, name="BVP4EigenGetConvergedReason")
        import
        integer(c_intptr_t), value :: eigen
        integer(c_int) :: reason
      end function
    end interface
    ierr = c_call(eigen%v, reason)
  end subroutine

  ! Gets why the last solve ended, in words, with what to try if it failed
  subroutine BVP4EigenGetConvergedReasonString(eigen, text, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    character(:), allocatable, optional, intent(out) :: text
    integer(c_int), intent(out) :: ierr
    type(c_ptr) :: c_text_
    interface
      integer(c_int) function c_call(eigen, text) bind(c, name="BVP4EigenGetConvergedReasonString")
        import
        integer(c_intptr_t), value :: eigen
        type(c_ptr) :: text
      end function
    end interface
    c_text_ = c_null_ptr
    ierr = c_call(eigen%v, c_text_)
    if (ierr /= 0) return
    if (present(text)) text = copy_text(c_text_)
  end subroutine

  ! Prints why the last solve ended, as `-bvp4_converged_reason` does
  subroutine BVP4EigenConvergedReasonView(eigen, viewer, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(eigen, viewer) bind(c, name="BVP4EigenConvergedReasonView")
        import
        integer(c_intptr_t), value :: eigen
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(eigen%v, c_viewer_)
  end subroutine

  ! Gets the number of eigenvalues that were found
  subroutine BVP4EigenGetConverged(eigen, nconv, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(ik), intent(out) :: nconv
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, nconv) bind(c, name="BVP4EigenGetConverged")
        import
        integer(c_intptr_t), value :: eigen
        integer(ik) :: nconv
      end function
    end interface
    ierr = c_call(eigen%v, nconv)
  end subroutine

  ! Gets an eigenvalue, in the form that `EPSGetEigenvalue()` has
  subroutine BVP4EigenGetEigenvalue(eigen, i, re, im, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(ik), intent(in) :: i
    BVP4_SCALAR, optional, intent(out) :: re
    BVP4_SCALAR, optional, intent(out) :: im
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, i, re, im) bind(c, name="BVP4EigenGetEigenvalue")
        import
        integer(c_intptr_t), value :: eigen
        integer(ik), value :: i
        BVP4_SCALAR, optional :: re
        BVP4_SCALAR, optional :: im
      end function
    end interface
    ierr = c_call(eigen%v, i, re, im)
  end subroutine

  ! Gets the estimated relative error of an eigenvalue, from truncation and from rounding
  subroutine BVP4EigenGetErrorEstimate(eigen, i, estimate, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(ik), intent(in) :: i
    real(rk), intent(out) :: estimate
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, i, estimate) bind(c, name="BVP4EigenGetErrorEstimate")
        import
        integer(c_intptr_t), value :: eigen
        integer(ik), value :: i
        real(rk) :: estimate
      end function
    end interface
    ierr = c_call(eigen%v, i, estimate)
  end subroutine

  ! Evaluates a mode or one of its derivatives
  subroutine BVP4EigenEvaluate(eigen, i, j, count, x, re, im, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(ik), intent(in) :: i
    integer(ik), intent(in) :: j
    integer(ik), intent(in) :: count
    real(rk), intent(in) :: x(*)
    BVP4_SCALAR, intent(out) :: re(*)
    BVP4_SCALAR, optional, intent(out) :: im(*)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, i, j, count, x, re, im) bind(c, name="BVP4EigenEvaluate")
        import
        integer(c_intptr_t), value :: eigen
        integer(ik), value :: i
        integer(ik), value :: j
        integer(ik), value :: count
        real(rk) :: x(*)
        BVP4_SCALAR :: re(*)
        BVP4_SCALAR, optional :: im(*)
      end function
    end interface
    ierr = c_call(eigen%v, i, j, count, x, re, im)
  end subroutine

  ! Evaluates a derivative, the moment or the shear of a mode, from either side
  subroutine BVP4EigenEvaluateQuantity(eigen, i, quantity, side, count, x, re, im, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(ik), intent(in) :: i
    integer(c_int), intent(in) :: quantity
    integer(c_int), intent(in) :: side
    integer(ik), intent(in) :: count
    real(rk), intent(in) :: x(*)
    BVP4_SCALAR, intent(out) :: re(*)
    BVP4_SCALAR, optional, intent(out) :: im(*)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, i, quantity, side, count, x, re, im) bind(c, &
          name="BVP4EigenEvaluateQuantity")
        import
        integer(c_intptr_t), value :: eigen
        integer(ik), value :: i
        integer(c_int), value :: quantity
        integer(c_int), value :: side
        integer(ik), value :: count
        real(rk) :: x(*)
        BVP4_SCALAR :: re(*)
        BVP4_SCALAR, optional :: im(*)
      end function
    end interface
    ierr = c_call(eigen%v, i, quantity, side, count, x, re, im)
  end subroutine

  ! Copies a mode and its eigenvalue into a function, which lasts beyond the eigensolver
  subroutine BVP4EigenCreateFunction(eigen, i, re, im, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(ik), intent(in) :: i
    type(tBVP4Function), intent(inout) :: re
    type(tBVP4Function), optional, intent(inout) :: im
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, i, re, im) bind(c, name="BVP4EigenCreateFunction")
        import
        integer(c_intptr_t), value :: eigen
        integer(ik), value :: i
        type(tBVP4Function) :: re
        type(tBVP4Function), optional :: im
      end function
    end interface
    ierr = c_call(eigen%v, i, re, im)
  end subroutine

  ! Fills nodal vectors with a mode or one of its derivatives
  subroutine BVP4EigenEvaluateAtNodes(eigen, i, j, re, im, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(ik), intent(in) :: i
    integer(ik), intent(in) :: j
    type(tVec), intent(in) :: re
    type(tVec), intent(in) :: im
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, i, j, re, im) bind(c, name="BVP4EigenEvaluateAtNodes")
        import
        integer(c_intptr_t), value :: eigen
        integer(ik), value :: i
        integer(ik), value :: j
        integer(c_intptr_t), value :: re
        integer(c_intptr_t), value :: im
      end function
    end interface
    ierr = c_call(eigen%v, i, j, re%v, im%v)
  end subroutine

  ! Fills nodal vectors with a left mode, which is a mode of the adjoint problem
  subroutine BVP4EigenEvaluateLeftAtNodes(eigen, i, re, im, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(ik), intent(in) :: i
    type(tVec), intent(in) :: re
    type(tVec), intent(in) :: im
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, i, re, im) bind(c, name="BVP4EigenEvaluateLeftAtNodes")
        import
        integer(c_intptr_t), value :: eigen
        integer(ik), value :: i
        integer(c_intptr_t), value :: re
        integer(c_intptr_t), value :: im
      end function
    end interface
    ierr = c_call(eigen%v, i, re%v, im%v)
  end subroutine

  ! Gets the factor by which an eigenvalue magnifies a change of the equation
  subroutine BVP4EigenGetConditionNumber(eigen, i, condition, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(ik), intent(in) :: i
    real(rk), intent(out) :: condition
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, i, condition) bind(c, name="BVP4EigenGetConditionNumber")
        import
        integer(c_intptr_t), value :: eigen
        integer(ik), value :: i
        real(rk) :: condition
      end function
    end interface
    ierr = c_call(eigen%v, i, condition)
  end subroutine

  ! Prints the target, the shift, the work done, and the `BVP4`
  subroutine BVP4EigenView(eigen, viewer, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(eigen, viewer) bind(c, name="BVP4EigenView")
        import
        integer(c_intptr_t), value :: eigen
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(eigen%v, c_viewer_)
  end subroutine

  ! Gets a named number of a mode
  subroutine BVP4EigenGetResult(eigen, i, name, value, error, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(ik), intent(in) :: i
    character(*), intent(in) :: name
    BVP4_SCALAR, optional, intent(out) :: value
    real(rk), optional, intent(out) :: error
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, i, name, value, error) bind(c, name="BVP4EigenGetResult")
        import
        integer(c_intptr_t), value :: eigen
        integer(ik), value :: i
        character(kind=c_char) :: name(*)
        BVP4_SCALAR, optional :: value
        real(rk), optional :: error
      end function
    end interface
    ierr = c_call(eigen%v, i, trim(name)//c_null_char, value, error)
  end subroutine

  ! Evaluates a named function of a mode
  subroutine BVP4EigenEvaluateResult(eigen, i, name, side, count, x, values, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(ik), intent(in) :: i
    character(*), intent(in) :: name
    integer(c_int), intent(in) :: side
    integer(ik), intent(in) :: count
    real(rk), intent(in) :: x(*)
    BVP4_SCALAR, intent(out) :: values(*)
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, i, name, side, count, x, values) bind(c, name="BVP4EigenEvaluateResult")
        import
        integer(c_intptr_t), value :: eigen
        integer(ik), value :: i
        character(kind=c_char) :: name(*)
        integer(c_int), value :: side
        integer(ik), value :: count
        real(rk) :: x(*)
        BVP4_SCALAR :: values(*)
      end function
    end interface
    ierr = c_call(eigen%v, i, trim(name)//c_null_char, side, count, x, values)
  end subroutine

  ! Finds the least and the greatest value of a named function of a mode, and their places
  subroutine BVP4EigenGetResultExtremes(eigen, i, name, part, xmin, min, xmax, max, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(ik), intent(in) :: i
    character(*), intent(in) :: name
    integer(c_int), intent(in) :: part
    real(rk), optional, intent(out) :: xmin
    real(rk), optional, intent(out) :: min
    real(rk), optional, intent(out) :: xmax
    real(rk), optional, intent(out) :: max
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen, i, name, part, xmin, min, xmax, max) bind(c, &
          name="BVP4EigenGetResultExtremes")
        import
        integer(c_intptr_t), value :: eigen
        integer(ik), value :: i
        character(kind=c_char) :: name(*)
        integer(c_int), value :: part
        real(rk), optional :: xmin
        real(rk), optional :: min
        real(rk), optional :: xmax
        real(rk), optional :: max
      end function
    end interface
    ierr = c_call(eigen%v, i, trim(name)//c_null_char, part, xmin, min, xmax, max)
  end subroutine

  ! Prints the problem, a table of the eigenvalues to the digits that can be trusted, and any warning
  subroutine BVP4EigenSummaryView(eigen, viewer, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(eigen, viewer) bind(c, name="BVP4EigenSummaryView")
        import
        integer(c_intptr_t), value :: eigen
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(eigen%v, c_viewer_)
  end subroutine

  ! Writes the whole summary as JSON, at full precision
  subroutine BVP4EigenSummaryViewJSON(eigen, viewer, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(eigen, viewer) bind(c, name="BVP4EigenSummaryViewJSON")
        import
        integer(c_intptr_t), value :: eigen
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(eigen%v, c_viewer_)
  end subroutine

  ! Gets the eigensolver with which a sweep solves an eigenproblem
  subroutine BVP4SweepGetEigen(sweep, eigen, ierr)
    type(tBVP4Sweep), intent(in) :: sweep
    type(tBVP4Eigen), intent(inout) :: eigen
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(sweep, eigen) bind(c, name="BVP4SweepGetEigen")
        import
        integer(c_intptr_t), value :: sweep
        type(tBVP4Eigen) :: eigen
      end function
    end interface
    ierr = c_call(sweep%v, eigen)
  end subroutine

  ! Writes the eigenvalues in full, in the columns re, im and error_estimate
  subroutine BVP4EigenValuesView(eigen, viewer, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(eigen, viewer) bind(c, name="BVP4EigenValuesView")
        import
        integer(c_intptr_t), value :: eigen
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(eigen%v, c_viewer_)
  end subroutine

  ! Writes x and the modes, in the columns x, mode1, mode2, ...
  subroutine BVP4EigenSolutionView(eigen, count, x, viewer, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(ik), intent(in) :: count
    real(rk), optional, intent(in) :: x(*)
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(eigen, count, x, viewer) bind(c, name="BVP4EigenSolutionView")
        import
        integer(c_intptr_t), value :: eigen
        integer(ik), value :: count
        real(rk), optional :: x(*)
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(eigen%v, count, x, c_viewer_)
  end subroutine

  ! Writes an SVG diagram of each of the first 24 modes
  subroutine BVP4EigenPlotView(eigen, viewer, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    type(tPetscViewer), intent(in) :: viewer
    integer(c_int), intent(out) :: ierr
    integer(c_intptr_t) :: c_viewer_
    interface
      integer(c_int) function c_call(eigen, viewer) bind(c, name="BVP4EigenPlotView")
        import
        integer(c_intptr_t), value :: eigen
        integer(c_intptr_t), value :: viewer
      end function
    end interface
    call find_viewer(viewer, c_viewer_, ierr)
    if (ierr /= 0) return
    ierr = c_call(eigen%v, c_viewer_)
  end subroutine

  ! Writes the eigenvalues, the modes and their plot, as the options ask
  subroutine BVP4EigenSolutionViewFromOptions(eigen, ierr)
    type(tBVP4Eigen), intent(in) :: eigen
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(eigen) bind(c, name="BVP4EigenSolutionViewFromOptions")
        import
        integer(c_intptr_t), value :: eigen
      end function
    end interface
    ierr = c_call(eigen%v)
  end subroutine

  ! Finds the derivatives of an eigenvalue, or of a named result of its mode, by the defined constants
  subroutine BVP4GradientComputeForMode(gradient, eigen, i, ierr)
    type(tBVP4Gradient), intent(in) :: gradient
    type(tBVP4Eigen), intent(in) :: eigen
    integer(ik), intent(in) :: i
    integer(c_int), intent(out) :: ierr
    interface
      integer(c_int) function c_call(gradient, eigen, i) bind(c, name="BVP4GradientComputeForMode")
        import
        integer(c_intptr_t), value :: gradient
        integer(c_intptr_t), value :: eigen
        integer(ik), value :: i
      end function
    end interface
    ierr = c_call(gradient%v, eigen%v, i)
  end subroutine
#endif
end module
