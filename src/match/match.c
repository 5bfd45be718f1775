#include "match/match.h"
#include "match/matrix.h"

/* Up to this many relations, the KSP and its objects would cost a good part of the solve. */
#define SHORTCUT_LIMIT 4096

struct _n_BVP4Match {
  KSP         ksp;
  BVP4Band    band;
  PetscMPIInt size;
  PetscInt    total; /* the relations on all ranks that the objects below were made for, or 0 */
  Mat         shell;
  Vec         r, z;      /* with no memory of their own */
  Mat         assembled; /* for any preconditioner but our own */
  PetscReal   unit[4];   /* of the unknowns in `assembled`, so that the user's unit of length does not sway the solver */
  Vec         residual;
  PetscBool   checked;  /* the solver is not our own, so its answers are checked */
  PetscBool   shortcut; /* what the KSP would call is called directly */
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

static PetscErrorCode DestroyObjects(BVP4Match match)
{
  PetscFunctionBegin;
  if (!match->total) PetscFunctionReturn(PETSC_SUCCESS);
  match->total = 0;
  PetscCall(KSPReset(match->ksp));
  PetscCall(MatDestroy(&match->shell));
  PetscCall(MatDestroy(&match->assembled));
  PetscCall(VecDestroy(&match->r));
  PetscCall(VecDestroy(&match->z));
  PetscCall(VecDestroy(&match->residual));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MatchDestroy_Private(BVP4Match *match)
{
  PetscFunctionBegin;
  if (!*match) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(DestroyObjects(*match));
  PetscCall(BVP4BandDestroy_Private(&(*match)->band));
  PetscCall(KSPDestroy(&(*match)->ksp));
  PetscCall(PetscFree(*match));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateObjects(BVP4Match match, PetscInt total)
{
  BVP4Band  *band = &match->band;
  Vec *const vectors[2] = {&match->r, &match->z};

  PetscFunctionBegin;
  match->total = total;
  PetscCall(BVP4MatCreateShell_Private(band, &match->shell));
  for (PetscInt i = 0; i < 2; i++) {
    if (match->size == 1) PetscCall(VecCreateSeqWithArray(band->comm, 1, 4 * (total + 1), NULL, vectors[i]));
    else PetscCall(VecCreateMPIWithArray(band->comm, 1, BVP4BandRows_Private(band), 4 * (total + 1), NULL, vectors[i]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MatchBegin_Private(BVP4Match match, BVP4KernelType kernel, PetscInt m, PetscInt total, PetscBool unwatched,
                                      BVP4Band **band)
{
  PetscFunctionBegin;
  *band = &match->band;
  PetscCall(BVP4BandSetSize_Private(*band, kernel, m, (PetscMPIInt)PetscMin(match->size, total)));
  match->shortcut = (PetscBool)(unwatched && match->size == 1 && total <= SHORTCUT_LIMIT);
  if (match->total != total) PetscCall(DestroyObjects(match));
  if (!match->total && !match->shortcut) PetscCall(CreateObjects(match, total));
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

static PetscErrorCode FactorByKSP(BVP4Match match)
{
  PC        pc;
  PetscBool own, direct, set;
  Mat       A = NULL;

  PetscFunctionBegin;
  PetscCall(KSPGetPC(match->ksp, &pc));
  PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCBVP4BAND, &own));
  PetscCall(PetscObjectTypeCompare((PetscObject)match->ksp, KSPPREONLY, &direct));
  match->checked = (PetscBool) !(own && direct);
  if (!own) {
    match->band.closing.smallest = 0; /* unknown */
    PetscCall(FactorAssembled(match));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(MatDestroy(&match->assembled));
  PetscCall(PCGetOperatorsSet(pc, NULL, &set));
  if (set) PetscCall(PCGetOperators(pc, NULL, &A));
  if (!set || A != match->shell) PetscCall(KSPSetOperators(match->ksp, match->shell, match->shell));
  PetscCall(PetscObjectStateIncrease((PetscObject)match->shell));
  PetscCall(PCSetUp(pc));
  if (match->size > 1) PetscCallMPI(MPI_Bcast(&match->band.closing.smallest, 1, MPIU_REAL, 0, match->band.comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MatchFactor_Private(BVP4Match match, PetscBool *suspect)
{
  PetscFunctionBegin;
  BVP4BandEquilibrate_Private(&match->band);
  PetscCall(match->shortcut ? BVP4BandFactor_Private(&match->band) : FactorByKSP(match));
  *suspect = (PetscBool) !(match->band.closing.smallest > PETSC_SQRT_MACHINE_EPSILON);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A stable solver leaves a residual of the order of eps (|A| |z| + |r|), and the entries of A are near 1. Half the digits of that
   are asked for, since the corrections restore the rest, or what an iterative solver was told to reach. */
static PetscErrorCode Check(BVP4Match match, PetscBool *solved)
{
  PetscReal residual, r, z, rtol;
  PetscBool direct;
  Mat       A;

  PetscFunctionBegin;
  if (!match->residual) PetscCall(VecDuplicate(match->r, &match->residual));
  PetscCall(KSPGetOperators(match->ksp, &A, NULL));
  PetscCall(KSPGetTolerances(match->ksp, &rtol, NULL, NULL, NULL));
  PetscCall(PetscObjectTypeCompare((PetscObject)match->ksp, KSPPREONLY, &direct));
  PetscCall(MatMult(A, match->z, match->residual));
  PetscCall(VecNorm(match->z, NORM_2, &z));
  PetscCall(VecAXPY(match->residual, -1, match->r));
  PetscCall(VecNorm(match->residual, NORM_2, &residual));
  PetscCall(VecNorm(match->r, NORM_2, &r));
  *solved = (PetscBool)(residual <= PetscMax(direct ? 0 : 10 * rtol, PETSC_SQRT_MACHINE_EPSILON) * (z + r) && !PetscIsInfOrNanReal(z));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveByKSP(BVP4Match match, PetscScalar r[], PetscScalar z[], PetscBool *solved)
{
  KSPConvergedReason reason;

  PetscFunctionBegin;
  PetscCall(VecPlaceArray(match->r, r));
  PetscCall(VecPlaceArray(match->z, z));
  PetscCall(KSPSolve(match->ksp, match->r, match->z));
  PetscCall(KSPGetConvergedReason(match->ksp, &reason));
  *solved = (PetscBool)(reason > 0);
  if (*solved && match->checked) PetscCall(Check(match, solved));
  PetscCall(VecResetArray(match->r));
  PetscCall(VecResetArray(match->z));
  for (PetscInt i = 0; match->assembled && i < BVP4BandRows_Private(&match->band); i++) z[i] *= match->unit[i % 4];
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MatchSolve_Private(BVP4Match match, PetscScalar r[], PetscScalar z[], PetscBool *solved)
{
  BVP4Band      *band = &match->band;
  const PetscInt m = band->lanes.m, skip = band->rank ? 4 : 0;

  PetscFunctionBegin;
  *solved = PETSC_TRUE;
  BVP4BandWeigh_Private(band, r);
  PetscCall(match->shortcut ? BVP4BandSolve_Private(band, r, z) : SolveByKSP(match, r + skip, z + skip, solved));
  PetscCall(BVP4BandPassState_Private(band, z + 4 * (size_t)m, band->rank ? z : z + 4 * ((size_t)m + 1)));
  PetscFunctionReturn(PETSC_SUCCESS);
}
