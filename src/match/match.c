#include "match/match.h"
#include "match/matrix.h"
#include <petsc/private/kspimpl.h>
#include <petsc/private/pcimpl.h>

struct _n_BVP4Match {
  KSP         ksp;
  BVP4Band    band;
  PetscMPIInt size;
  PetscInt    total; /* the relations on all ranks that the objects below are laid out for, or 0 */
  Mat         shell;
  Vec         r, z;         /* with no memory of their own */
  PetscLayout layout;       /* of those three */
  PetscInt    holders;      /* its count of references while nothing else has one */
  Mat         assembled;    /* for any preconditioner but our own */
  PetscBool   dense_border; /* `assembled` has room for one */
  PetscReal   unit[4];      /* of the unknowns in `assembled`, so that the user's unit of length does not sway the solver */
  Vec         residual;
  PetscInt    options_read;           /* how often the PC had read its options when `tells_reason` was found, or -1 */
  PetscBool   tells_reason;           /* -ksp_converged_reason is set */
  PetscErrorCode (*preonly)(KSP ksp); /* the solve method of KSPPREONLY, once it has been seen */
};

PetscErrorCode BVP4MatchCreate_Private(KSP ksp, BVP4Match *match)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(match));
  PetscCall(PetscObjectReference((PetscObject)ksp));
  (*match)->ksp = ksp;
  (*match)->options_read = -1;
  PetscCallMPI(MPI_Comm_size(PetscObjectComm((PetscObject)ksp), &(*match)->size));
  PetscCall(BVP4BandCreate_Private((PetscObject)ksp, &(*match)->band));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static Mat Operator(BVP4Match match)
{
  return match->assembled ? match->assembled : match->shell;
}

static PetscBool IsDirect(BVP4Match match)
{
  KSP ksp = match->ksp;

  if (!match->preonly && ksp->ops->solve && !strcmp(((PetscObject)ksp)->type_name, KSPPREONLY)) match->preonly = ksp->ops->solve;
  return (PetscBool)(match->preonly && ksp->ops->solve == match->preonly);
}

/* Whether the KSP is set up to apply PCBVP4BAND to the shell and do no more, and nothing else holds the shell. Then the band is all that
   depends on the entries or the size, and PETSc need not hear of a change; telling it costs as much as factoring a small band. */
static PetscBool IsPlain(BVP4Match match)
{
  const PetscInt holders = 3; /* the match, and the PC twice */
  PC             pc = match->ksp->pc;

  if (!pc || !pc->setupcalled || !BVP4IsPCBand_Private(pc)) return PETSC_FALSE;
  if (pc->mat != match->shell || pc->pmat != match->shell) return PETSC_FALSE;
  return (PetscBool)(IsDirect(match) && !match->ksp->guess && ((PetscObject)match->shell)->refct == holders);
}

/* Takes the operator out of the KSP, with all that was sized for it. KSPReset() would also close the KSP's viewers. */
static PetscErrorCode Empty(KSP ksp)
{
  PetscFunctionBegin;
  PetscTryTypeMethod(ksp, reset);
  if (ksp->guess) PetscTryTypeMethod(ksp->guess, reset);
  PetscCall(PCReset(ksp->pc));
  PetscCall(VecDestroyVecs(ksp->nwork, &ksp->work));
  PetscCall(VecDestroy(&ksp->vec_rhs));
  PetscCall(VecDestroy(&ksp->vec_sol));
#if PETSC_VERSION_LT(3, 26, 0)
  PetscCall(VecDestroy(&ksp->diagonal));
  PetscCall(VecDestroy(&ksp->truediagonal));
#endif
  ksp->setupstage = KSP_SETUP_NEW;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Drops what cannot take another size. The KSP is left alone if it is at work for another match. */
static PetscErrorCode Release(BVP4Match match)
{
  PetscFunctionBegin;
  if (match->total && match->ksp->pc && match->ksp->pc->pmat == Operator(match)) PetscCall(Empty(match->ksp));
  PetscCall(MatDestroy(&match->assembled));
  PetscCall(VecDestroy(&match->residual));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MatchDestroy_Private(BVP4Match *match)
{
  PetscFunctionBegin;
  if (!*match) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Release(*match));
  PetscCall(BVP4MatDestroyShell_Private(&(*match)->shell));
  PetscCall(VecDestroy(&(*match)->r));
  PetscCall(VecDestroy(&(*match)->z));
  PetscCall(PetscLayoutDestroy(&(*match)->layout));
  PetscCall(BVP4BandDestroy_Private(&(*match)->band));
  PetscCall(KSPDestroy(&(*match)->ksp));
  PetscCall(PetscFree(*match));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The shell and the vectors store no entries, so a new layout is all that they need for a new size. */
static PetscErrorCode LayOut(BVP4Match match, PetscInt total)
{
  PetscFunctionBegin;
  PetscCall(PetscLayoutDestroy(&match->layout));
  PetscCall(PetscLayoutCreateFromSizes(match->band.comm, BVP4BandRows_Private(&match->band), 4 * (total + 1), 1, &match->layout));
  PetscCall(MatSetLayouts(match->shell, match->layout, match->layout));
  PetscCall(VecSetLayout(match->r, match->layout));
  PetscCall(VecSetLayout(match->z, match->layout));
  match->holders = match->layout->refcnt;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateObjects(BVP4Match match, PetscInt total)
{
  BVP4Band  *band = &match->band;
  Vec *const vectors[2] = {&match->r, &match->z};

  PetscFunctionBegin;
  PetscCall(BVP4MatCreateShell_Private(band, &match->shell));
  for (PetscInt i = 0; i < 2; i++) {
    if (match->size == 1) PetscCall(VecCreateSeqWithArray(band->comm, 1, 4 * (total + 1), NULL, vectors[i]));
    else PetscCall(VecCreateMPIWithArray(band->comm, 1, BVP4BandRows_Private(band), 4 * (total + 1), NULL, vectors[i]));
  }
  PetscCall(LayOut(match, total));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* On one rank, a layout that nothing else holds is changed in place. */
static PetscErrorCode ResizeObjects(BVP4Match match, PetscInt total)
{
  PetscLayout layout = match->layout;

  PetscFunctionBegin;
  if (!IsPlain(match)) PetscCall(Release(match));
  PetscCall(VecDestroy(&match->residual));
  if (match->size > 1 || layout->refcnt != match->holders) PetscCall(LayOut(match, total));
  else layout->n = layout->N = layout->oldn = layout->oldN = layout->rend = layout->range[1] = 4 * (total + 1);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MatchBegin_Private(BVP4Match match, BVP4KernelType kernel, PetscInt m, PetscInt total, BVP4Band **band)
{
  PetscFunctionBegin;
  *band = &match->band;
  PetscCall(BVP4BandSetSize_Private(*band, kernel, m, (PetscMPIInt)PetscMin(match->size, total)));
  if (!match->total) PetscCall(CreateObjects(match, total));
  else if (match->total != total) PetscCall(ResizeObjects(match, total));
  match->total = total;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Assemble(BVP4Match match)
{
  const PetscReal *stiffness = match->band.border_stiffness;
  PetscReal        length = PetscSqrtReal(match->band.border_length[0] * match->band.border_length[1]);

  PetscFunctionBegin;
  PetscCallMPI(MPI_Bcast(&length, 1, MPIU_REAL, 0, match->band.comm));
  for (PetscInt j = 0; j < 4; j++) match->unit[j] = (PetscReal)ldexp(1, -(int)j * ilogb((double)length));
  for (PetscInt j = 2; j < 4; j++) match->unit[j] *= (PetscReal)ldexp(1, (ilogb((double)stiffness[0]) + ilogb((double)stiffness[1])) / 2);
  if (match->assembled && match->dense_border != match->band.has_inner) PetscCall(Release(match));
  match->dense_border = match->band.has_inner;
  PetscCall(BVP4MatAssemble_Private(&match->band, match->unit, &match->assembled));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Gives the KSP the form of the matrix that its preconditioner needs, and sets that up. */
static PetscErrorCode SetUp(BVP4Match match)
{
  PC pc;

  PetscFunctionBegin;
  PetscCall(KSPGetPC(match->ksp, &pc));
  if (BVP4IsPCBand_Private(pc)) {
    if (match->assembled) PetscCall(Release(match));
    PetscCall(PetscObjectStateIncrease((PetscObject)match->shell));
  } else PetscCall(Assemble(match));
  if (pc->pmat != Operator(match)) {
    if (pc->pmat) PetscCall(Empty(match->ksp));
    PetscCall(KSPSetOperators(match->ksp, Operator(match), Operator(match)));
  }
  if (match->assembled) PetscCall(BVP4SetUpAssembled_Private(match->ksp));
  else {
    PetscCall(PCSetUp(pc));
    if (!match->band.factored) PetscCall(BVP4BandFactor_Private(&match->band)); /* the PC was told to keep factors that are gone */
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MatchFactor_Private(BVP4Match match, PetscBool *suspect)
{
  BVP4Band *band = &match->band;

  PetscFunctionBegin;
  PetscCall(BVP4BandEquilibrate_Private(band));
  if (IsPlain(match)) {
    PetscCall(PetscLogEventBegin(PC_SetUp, match->ksp->pc, 0, 0, 0));
    PetscCall(BVP4BandFactor_Private(band));
    PetscCall(PetscLogEventEnd(PC_SetUp, match->ksp->pc, 0, 0, 0));
  } else PetscCall(SetUp(match));
  if (match->assembled) band->closing.smallest = 0; /* unknown */
  else if (match->size > 1) PetscCallMPI(MPI_Bcast(&band->closing.smallest, 1, MPIU_REAL, 0, band->comm));
  *suspect = (PetscBool) !(band->closing.smallest > PETSC_SQRT_MACHINE_EPSILON);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A stable solver leaves a residual of the order of eps (|A| |z| + |r|), and the entries of A are near 1. Half the digits of that
   are asked for, since the corrections restore the rest, or what an iterative solver was told to reach. */
static PetscErrorCode Check(BVP4Match match, PetscBool transpose, PetscBool direct, PetscBool *solved)
{
  PetscReal residual, r, z, rtol;

  PetscFunctionBegin;
  if (!match->residual) PetscCall(VecDuplicate(match->r, &match->residual));
  PetscCall(KSPGetTolerances(match->ksp, &rtol, NULL, NULL, NULL));
  PetscCall((transpose ? MatMultTranspose : MatMult)(Operator(match), match->z, match->residual));
  PetscCall(VecNorm(match->z, NORM_2, &z));
  PetscCall(VecAXPY(match->residual, -1, match->r));
  PetscCall(VecNorm(match->residual, NORM_2, &residual));
  PetscCall(VecNorm(match->r, NORM_2, &r));
  *solved = (PetscBool)(residual <= PetscMax(direct ? 0 : 10 * rtol, PETSC_SQRT_MACHINE_EPSILON) * (z + r) && !PetscIsInfOrNanReal(z));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An older KSPSolve() searches the options for -ksp_converged_reason every time, which costs more than a small band solve. Like a
   newer one, this searches only after KSPSetFromOptions(), and hides the options of viewers while no code of the user's can run. */
static PetscErrorCode SolveBand(BVP4Match match, PetscErrorCode (*solve)(KSP, Vec, Vec))
{
  KSP            ksp = match->ksp;
  PetscErrorCode status;

  PetscFunctionBegin;
  if (match->options_read != ksp->pc->setfromoptionscalled) {
    PetscCall(PetscOptionsHasName(((PetscObject)ksp)->options, ((PetscObject)ksp)->prefix, "-ksp_converged_reason", &match->tells_reason));
    match->options_read = ksp->pc->setfromoptionscalled;
  }
  const PetscBool callbacks = (PetscBool)(ksp->numbermonitors || ksp->numberreasonviews || ksp->presolve || ksp->postsolve);
  const PetscBool hide = (PetscBool)(!match->tells_reason && !callbacks);

  if (hide) PetscCall(BVP4ViewerOptionsHide_Private());
  status = solve(ksp, match->r, match->z);
  if (hide) PetscCall(BVP4ViewerOptionsShow_Private());
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveAndCheck(BVP4Match match, PetscBool transpose, PetscBool *solved)
{
  PetscErrorCode (*const solve)(KSP, Vec, Vec) = transpose ? KSPSolveTranspose : KSPSolve;
  const PetscBool direct = IsDirect(match);
  const PetscBool own = (PetscBool)(direct && !match->assembled);

  PetscFunctionBegin;
  PetscCall(own ? SolveBand(match, solve) : solve(match->ksp, match->r, match->z));
  *solved = (PetscBool)(match->ksp->reason > 0);
  if (*solved && !own) PetscCall(Check(match, transpose, direct, solved));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static inline PetscErrorCode SolveArrays(BVP4Match match, PetscBool transpose, const PetscScalar in[], PetscScalar out[], PetscBool *solved)
{
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCall(VecPlaceArray(match->r, in));
  PetscCall(VecPlaceArray(match->z, out));
  status = SolveAndCheck(match, transpose, solved);
  PetscCall(VecResetArray(match->r));
  PetscCall(VecResetArray(match->z));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Since the last solve, another match may have used the KSP, or the user may have given it another preconditioner. */
static PetscBool HasKSP(BVP4Match match)
{
  return (PetscBool)(match->ksp->pc->pmat == Operator(match) && match->ksp->pc->setupcalled);
}

PetscErrorCode BVP4MatchSolve_Private(BVP4Match match, PetscScalar r[], PetscScalar z[], PetscBool *solved)
{
  BVP4Band      *band = &match->band;
  const PetscInt m = band->lanes.m, skip = band->rank ? 4 : 0;

  PetscFunctionBegin;
  if (!HasKSP(match)) PetscCall(SetUp(match));
  BVP4BandWeigh_Private(band, r);
  PetscCall(SolveArrays(match, PETSC_FALSE, r + skip, z + skip, solved));
  for (PetscInt i = 0; match->assembled && i < BVP4BandRows_Private(band); i++) z[skip + i] *= match->unit[i % 4];
  PetscCall(BVP4BandPassState_Private(band, z + 4 * (size_t)m, band->rank ? z : z + 4 * ((size_t)m + 1)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MatchSolveTranspose_Private(BVP4Match match, PetscScalar z[], PetscScalar r[], PetscBool *solved)
{
  BVP4Band      *band = &match->band;
  const PetscInt m = band->lanes.m, skip = band->rank ? 4 : 0;

  PetscFunctionBegin;
  if (!HasKSP(match)) PetscCall(SetUp(match));
  PetscCall(BVP4BandPassBack_Private(band, band->rank ? z : z + 4 * ((size_t)m + 1), z + 4 * (size_t)m));
  for (PetscInt i = 0; match->assembled && i < BVP4BandRows_Private(band); i++) z[skip + i] *= match->unit[i % 4];
  PetscCall(PetscArrayzero(r, 4));
  PetscCall(SolveArrays(match, PETSC_TRUE, z + skip, r + skip, solved));
  BVP4BandWeigh_Private(band, r);
  if (match->size > 1) PetscCallMPI(MPI_Bcast(r, 4, MPIU_SCALAR, 0, band->comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

const PetscReal *BVP4MatchLengths_Private(BVP4Match match)
{
  return match->band.length;
}

PetscErrorCode BVP4MatchCopyMatrix_Private(BVP4Match match, Mat *A)
{
  return BVP4MatCopyEntries_Private(Operator(match), A);
}
