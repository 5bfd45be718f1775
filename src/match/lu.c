/* The choice of a package for PCLU. The match has zeros on its diagonal, and PETSc's own LU does not exchange rows. */
#include "match/matrix.h"
#include <petsc/private/pcimpl.h>

/* Of the packages that pivot, KLU and MUMPS were seen to give wrong answers on such matrices, and SuperLU_DIST to fail. */
#if defined(PETSC_HAVE_SUITESPARSE)
static const char *const pivoting = MATSOLVERUMFPACK;
#elif defined(PETSC_HAVE_SUPERLU)
static const char *const pivoting = MATSOLVERSUPERLU;
#else
static const char *const pivoting = NULL;
#endif

/* Both packages are sequential, so each rank factors a copy. *pc becomes the PCLU that does it. */
static PetscErrorCode MakeRedundant(PC *pc)
{
  KSP inner;

  PetscFunctionBegin;
  PetscCall(PCSetType(*pc, PCREDUNDANT));
  PetscCall(PCRedundantGetKSP(*pc, &inner));
  PetscCall(KSPGetPC(inner, pc));
  PetscCall(PCSetType(*pc, PCLU));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ChoosePackage(PC pc)
{
  MPI_Comm      comm = PetscObjectComm((PetscObject)pc);
  MatSolverType named, package = pivoting;
  PetscMPIInt   size;

  PetscFunctionBegin;
  PetscCall(PCFactorGetMatSolverType(pc, &named));
  if (named) {
    if (!strcmp(named, MATSOLVERUMFPACK)) package = MATSOLVERUMFPACK;
    else if (!strcmp(named, MATSOLVERSUPERLU)) package = MATSOLVERSUPERLU;
    else PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCheck(package, comm, PETSC_ERR_SUP_SYS,
             "An LU factorization of the match must exchange rows, and this PETSc has neither UMFPACK nor SuperLU. Leave out "
             "-%spc_type lu, or name a package with -%spc_factor_mat_solver_type",
             ((PetscObject)pc)->prefix, ((PetscObject)pc)->prefix);
  PetscCall(PetscInfo(pc, "The match is factored by %s\n", package));
  PetscCallMPI(MPI_Comm_size(comm, &size));
  if (size > 1) PetscCall(MakeRedundant(&pc));
  PetscCall(PCFactorSetMatSolverType(pc, package));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* SuperLU's own order of the columns lets the pivots grow when the ends are coupled. Only an option can change it, so this gives the
   name of that option if the factors are SuperLU's and the user has not set it, and otherwise an empty string. */
static PetscErrorCode FindOrderingOption(PC pc, size_t length, char name[])
{
  MatSolverType package = NULL;
  PetscBool     match, set;

  PetscFunctionBegin;
  name[0] = 0;
  PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCREDUNDANT, &match));
  if (match) {
    KSP inner;

    PetscCall(PCRedundantGetKSP(pc, &inner));
    PetscCall(KSPGetPC(inner, &pc));
  }
  PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCLU, &match));
  if (match) PetscCall(PCFactorGetMatSolverType(pc, &package));
  PetscCall(PetscStrcmp(package, MATSOLVERSUPERLU, &match));
  PetscCall(PetscOptionsHasName(NULL, ((PetscObject)pc)->prefix, "-mat_superlu_colperm", &set));
  if (match && !set) PetscCall(PetscSNPrintf(name, length, "-%smat_superlu_colperm", ((PetscObject)pc)->prefix));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetUpAssembled_Private(KSP ksp)
{
  char           ordering[PETSC_MAX_OPTION_NAME];
  PC             pc;
  PetscBool      lu;
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCLU, &lu));
  if (lu && !pc->setupcalled) PetscCall(ChoosePackage(pc));
  PetscCall(FindOrderingOption(pc, sizeof(ordering), ordering));
  if (ordering[0]) PetscCall(PetscOptionsSetValue(NULL, ordering, "NATURAL"));
  status = KSPSetUp(ksp);
  if (ordering[0]) PetscCall(PetscOptionsClearValue(NULL, ordering));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}
