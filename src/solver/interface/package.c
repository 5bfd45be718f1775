/* What the library registers with PETSc. */
#include "match/matrix.h"
#include "solver/operators/nodal.h"

PetscClassId      BVP4_CLASSID, BVP4SWEEP_CLASSID, BVP4GRADIENT_CLASSID;
PetscLogEvent     BVP4_Solve, BVP4_Factor, BVP4_Correct, BVP4_Estimate, BVP4_Evaluate;
PetscFunctionList BVP4List;

const char *const BVP4PartitionTypes[] = {"adaptive", "uniform", "geometric", "points", "BVP4PartitionType", "BVP4_PARTITION_", NULL};
const char *const BVP4Towards[] = {"left", "right", "both", "BVP4Toward", "BVP4_TOWARD_", NULL};
const char *const BVP4LocalTypes[] = {"batched", "lu", "qr", "BVP4LocalType", "BVP4_LOCAL_", NULL};
const char *const BVP4KernelTypes[] = {"auto", "portable", "avx2", "avx512", "BVP4KernelType", "BVP4_KERNEL_", NULL};
const char *const BVP4Quantities[] = {"u", "du", "d2u", "d3u", "d4u", "moment", "shear", "BVP4Quantity", "BVP4_", NULL};

static PetscBool initialized;

PetscErrorCode BVP4FinalizePackage(void)
{
  PetscFunctionBegin;
  initialized = PETSC_FALSE;
  PetscCall(PetscFunctionListDestroy(&BVP4List));
  PetscCall(BVP4RulesDestroy_Private());
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* As for PETSc's own classes: -info :~bvp4 and -log_exclude bvp4. */
static PetscErrorCode ApplyExclusions(void)
{
  char      list[256];
  PetscBool set, excluded = PETSC_FALSE;

  PetscFunctionBegin;
  PetscCall(
    PetscInfoProcessClass("bvp4", 4, (PetscClassId[]){BVP4_CLASSID, BVP4FUNCTION_CLASSID, BVP4SWEEP_CLASSID, BVP4GRADIENT_CLASSID}));
  PetscCall(PetscOptionsGetString(NULL, NULL, "-log_exclude", list, sizeof(list), &set));
  if (set) PetscCall(PetscStrInList("bvp4", list, ',', &excluded));
  if (excluded) PetscCall(PetscLogEventExcludeClass(BVP4_CLASSID));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4InitializePackage(void)
{
  PetscFunctionBegin;
  if (initialized) PetscFunctionReturn(PETSC_SUCCESS);
  initialized = PETSC_TRUE;
  PetscCall(BVP4RulesCreate_Private());
  PetscCall(PetscClassIdRegister("BVP4 Solver", &BVP4_CLASSID));
  PetscCall(PetscClassIdRegister("BVP4 Function", &BVP4FUNCTION_CLASSID));
  PetscCall(PetscClassIdRegister("BVP4 Sweep", &BVP4SWEEP_CLASSID));
  PetscCall(PetscClassIdRegister("BVP4 Gradient", &BVP4GRADIENT_CLASSID));
  PetscCall(BVP4Register(BVP4CAUSAL, BVP4Create_Causal));
  PetscCall(BVP4Register(BVP4CLAMPED, BVP4Create_Clamped));
  PetscCall(PCRegister(PCBVP4, PCCreate_BVP4));
  PetscCall(PCRegister(PCBVP4BAND, PCCreate_BVP4Band));
  PetscCall(PetscLogEventRegister("BVP4Solve", BVP4_CLASSID, &BVP4_Solve));
  PetscCall(PetscLogEventRegister("BVP4Factor", BVP4_CLASSID, &BVP4_Factor));
  PetscCall(PetscLogEventRegister("BVP4LocalFactor", BVP4_CLASSID, &BVP4_LocalFactor));
  PetscCall(PetscLogEventRegister("BVP4LocalSolve", BVP4_CLASSID, &BVP4_LocalSolve));
  PetscCall(PetscLogEventRegister("BVP4Correct", BVP4_CLASSID, &BVP4_Correct));
  PetscCall(PetscLogEventRegister("BVP4Refine", BVP4_CLASSID, &BVP4_Refine));
  PetscCall(PetscLogEventRegister("BVP4Estimate", BVP4_CLASSID, &BVP4_Estimate));
  PetscCall(PetscLogEventRegister("BVP4Evaluate", BVP4_CLASSID, &BVP4_Evaluate));
  BVP4SweepHook_Private = BVP4SweepFromOptions_Private;
  BVP4GradientHook_Private = BVP4GradientFromOptions_Private;
  PetscCall(ApplyExclusions());
  PetscCall(PetscRegisterFinalize(BVP4FinalizePackage));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetVersionNumber(PetscInt *major, PetscInt *minor, PetscInt *subminor)
{
  if (major) *major = BVP4_VERSION_MAJOR;
  if (minor) *minor = BVP4_VERSION_MINOR;
  if (subminor) *subminor = BVP4_VERSION_SUBMINOR;
  return PETSC_SUCCESS;
}

PetscErrorCode BVP4Register(const char name[], PetscErrorCode (*create)(BVP4 bvp))
{
  PetscFunctionBegin;
  PetscCheck(name && create, PETSC_COMM_SELF, PETSC_ERR_ARG_NULL, "A type needs a name and a function that creates it");
  PetscCall(BVP4InitializePackage());
  PetscCall(PetscFunctionListAdd(&BVP4List, name, create));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* PETSc looks for this name when -dll_append loads libbvp4. */
PETSC_EXTERN PetscErrorCode PetscDLLibraryRegister_bvp4(void);

PetscErrorCode PetscDLLibraryRegister_bvp4(void)
{
  PetscFunctionBegin;
  PetscCall(BVP4InitializePackage());
  PetscFunctionReturn(PETSC_SUCCESS);
}
