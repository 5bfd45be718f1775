#include "match/match.h"
#include "match/matrix.h"

/* Adaptivity passes through the same few sizes in solve after solve, and making their objects costs more than solving. */
#define KEPT_SIZES 16

/* The PETSc objects for one size of system. The vectors have no memory of their own. */
typedef struct {
  PetscInt total;
  Mat      shell;
  Vec      r, z;
} Objects;

struct _n_BVP4Match {
  KSP         ksp;
  BVP4Band    band;
  Objects     kept[KEPT_SIZES], *now;
  PetscInt    next;      /* the entry of `kept` to replace */
  PetscBool   checked;   /* the solver is not our own, so its answers are checked */
  Mat         assembled; /* for any preconditioner but our own */
  PetscReal   unit[4];   /* of the unknowns in `assembled`, so that the user's unit of length does not sway the solver */
  Vec         residual;
  PetscMPIInt size;
};

PetscErrorCode BVP4MatchCreate_Private(KSP ksp, BVP4Match *match)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(match));
  PetscCall(PetscObjectReference((PetscObject)ksp));
  (*match)->ksp = ksp;
  PetscCallMPI(MPI_Comm_size(PetscObjectComm((PetscObject)ksp), &(*match)->size));
  PetscCall(BVP4BandCreate_Private((PetscObject)ksp, &(*match)->band));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DestroyObjects(Objects *objects)
{
  PetscFunctionBegin;
  objects->total = 0;
  PetscCall(MatDestroy(&objects->shell));
  PetscCall(VecDestroy(&objects->r));
  PetscCall(VecDestroy(&objects->z));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Release(BVP4Match match)
{
  PetscFunctionBegin;
  match->now = NULL;
  PetscCall(KSPReset(match->ksp));
  PetscCall(MatDestroy(&match->assembled));
  PetscCall(VecDestroy(&match->residual));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MatchDestroy_Private(BVP4Match *match)
{
  PetscFunctionBegin;
  if (!*match) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Release(*match));
  for (PetscInt i = 0; i < KEPT_SIZES; i++) PetscCall(DestroyObjects(&(*match)->kept[i]));
  PetscCall(BVP4BandDestroy_Private(&(*match)->band));
  PetscCall(KSPDestroy(&(*match)->ksp));
  PetscCall(PetscFree(*match));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateObjects(BVP4Band *band, PetscMPIInt size, PetscInt total, Objects *objects)
{
  Vec *const vectors[2] = {&objects->r, &objects->z};

  PetscFunctionBegin;
  PetscCall(DestroyObjects(objects));
  PetscCall(BVP4MatCreateShell_Private(band, &objects->shell));
  for (PetscInt i = 0; i < 2; i++) {
    if (size == 1) PetscCall(VecCreateSeqWithArray(band->comm, 1, 4 * (total + 1), NULL, vectors[i]));
    else PetscCall(VecCreateMPIWithArray(band->comm, 1, BVP4BandRows_Private(band), 4 * (total + 1), NULL, vectors[i]));
  }
  objects->total = total;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MatchBegin_Private(BVP4Match match, BVP4KernelType kernel, PetscInt m, PetscInt total, BVP4Band **band)
{
  PetscFunctionBegin;
  *band = &match->band;
  PetscCall(BVP4BandSetSize_Private(*band, kernel, m, (PetscMPIInt)PetscMin(match->size, total)));
  if (match->now && match->now->total == total) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Release(match));
  for (PetscInt i = 0; i < KEPT_SIZES; i++)
    if (match->kept[i].total == total) match->now = &match->kept[i];
  if (!match->now) {
    PetscCall(CreateObjects(*band, match->size, total, &match->kept[match->next]));
    match->now = &match->kept[match->next];
    match->next = (match->next + 1) % KEPT_SIZES;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FactorAssembled(BVP4Match match)
{
  PetscReal length = PetscSqrtReal(match->band.border_length[0] * match->band.border_length[1]);

  PetscFunctionBegin;
  PetscCallMPI(MPI_Bcast(&length, 1, MPIU_REAL, 0, match->band.comm));
  for (PetscInt j = 0; j < 4; j++) match->unit[j] = (PetscReal)ldexp(1, -(int)j * ilogb((double)length));
  PetscCall(BVP4MatAssemble_Private(&match->band, match->unit, &match->assembled));
  PetscCall(KSPSetOperators(match->ksp, match->assembled, match->assembled));
  PetscCall(KSPSetUp(match->ksp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MatchFactor_Private(BVP4Match match, PetscBool *suspect)
{
  BVP4Band *band = &match->band;
  PC        pc;
  PetscBool own, direct, set;
  Mat       A = NULL;

  PetscFunctionBegin;
  BVP4BandEquilibrate_Private(band);
  PetscCall(KSPGetPC(match->ksp, &pc));
  PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCBVP4BAND, &own));
  PetscCall(PetscObjectTypeCompare((PetscObject)match->ksp, KSPPREONLY, &direct));
  match->checked = (PetscBool) !(own && direct);
  *suspect = PETSC_TRUE;
  if (!own) {
    PetscCall(FactorAssembled(match));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(MatDestroy(&match->assembled));
  PetscCall(PCGetOperatorsSet(pc, NULL, &set));
  if (set) PetscCall(PCGetOperators(pc, NULL, &A));
  if (A != match->now->shell) PetscCall(KSPSetOperators(match->ksp, match->now->shell, match->now->shell));
  PetscCall(PetscObjectStateIncrease((PetscObject)match->now->shell));
  PetscCall(PCSetUp(pc));
  if (match->size > 1) PetscCallMPI(MPI_Bcast(&band->closing.smallest, 1, MPIU_REAL, 0, band->comm));
  *suspect = (PetscBool) !(band->closing.smallest > PETSC_SQRT_MACHINE_EPSILON);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A stable solver leaves a residual of the order of eps (|A| |z| + |r|), and the entries of A are near 1. Half the digits of that
   are asked for, since the corrections restore the rest, or what an iterative solver was told to reach. */
static PetscErrorCode Check(BVP4Match match, PetscBool *solved)
{
  const Objects *now = match->now;
  PetscReal      residual, r, z, rtol;
  PetscBool      direct;
  Mat            A;

  PetscFunctionBegin;
  if (!match->residual) PetscCall(VecDuplicate(now->r, &match->residual));
  PetscCall(KSPGetOperators(match->ksp, &A, NULL));
  PetscCall(KSPGetTolerances(match->ksp, &rtol, NULL, NULL, NULL));
  PetscCall(PetscObjectTypeCompare((PetscObject)match->ksp, KSPPREONLY, &direct));
  PetscCall(MatMult(A, now->z, match->residual));
  PetscCall(VecNorm(now->z, NORM_2, &z));
  PetscCall(VecAXPY(match->residual, -1, now->r));
  PetscCall(VecNorm(match->residual, NORM_2, &residual));
  PetscCall(VecNorm(now->r, NORM_2, &r));
  *solved = (PetscBool)(residual <= PetscMax(direct ? 0 : 10 * rtol, PETSC_SQRT_MACHINE_EPSILON) * (z + r) && !PetscIsInfOrNanReal(z));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MatchSolve_Private(BVP4Match match, PetscScalar r[], PetscScalar z[], PetscBool *solved)
{
  BVP4Band          *band = &match->band;
  const Objects     *now = match->now;
  const PetscInt     m = band->lanes.m, skip = band->rank ? 4 : 0;
  KSPConvergedReason reason;

  PetscFunctionBegin;
  BVP4BandWeigh_Private(band, r);
  PetscCall(VecPlaceArray(now->r, r + skip));
  PetscCall(VecPlaceArray(now->z, z + skip));
  PetscCall(KSPSolve(match->ksp, now->r, now->z));
  PetscCall(KSPGetConvergedReason(match->ksp, &reason));
  *solved = (PetscBool)(reason > 0);
  if (*solved && match->checked) PetscCall(Check(match, solved));
  PetscCall(VecResetArray(now->r));
  PetscCall(VecResetArray(now->z));
  if (match->assembled)
    for (PetscInt i = skip; i < 4 * (m + 1); i++) z[i] *= match->unit[i % 4];
  PetscCall(BVP4BandPassState_Private(band, z + 4 * (size_t)m, band->rank ? z : z + 4 * ((size_t)m + 1)));
  PetscFunctionReturn(PETSC_SUCCESS);
}
