/* Lending the solver to a sweep or a gradient, and copying it for them. */
#include "solver/bvp4impl.h"

BVP4SweepFn *BVP4SweepHook_Private, *BVP4GradientHook_Private;

PetscErrorCode BVP4GradientIfAsked_Private(BVP4 bvp, PetscObject eigen)
{
  for (PetscInt k = 0; BVP4Has_Private(bvp, BVP4_HAS_NOTES) && k < bvp->notes.count; k++)
    if (bvp->notes.note[k].kind == BVP4_NOTE_DERIVATIVE) return PETSC_SUCCESS;
  return bvp->style.gradient ? BVP4GradientHook_Private(bvp, eigen) : PETSC_SUCCESS;
}

PetscErrorCode BVP4SweepIfAsked_Private(BVP4 bvp, PetscObject eigen)
{
  return bvp->writes && bvp->style.sweeps && !bvp->style.swept ? BVP4SweepHook_Private(bvp, eigen) : PETSC_SUCCESS;
}

PetscErrorCode BVP4BeginLoan_Private(BVP4 bvp, BVP4Loan *loan)
{
  PetscFunctionBegin;
  PetscCall(PetscStrallocpy(bvp->statement.definitions, &loan->definitions));
  loan->writes = bvp->writes;
  loan->raises = bvp->settings.error_if_not_converged;
  bvp->writes = bvp->settings.error_if_not_converged = PETSC_FALSE;
  bvp->statement.drops_loads = bvp->style.swept = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EndLoan_Private(BVP4 bvp, BVP4Loan *loan)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(bvp->statement.definitions));
  bvp->statement.definitions = loan->definitions;
  BVP4Lost_Private(bvp, BVP4_HAS_SCRIPT);
  bvp->statement.drops_loads = PETSC_FALSE;
  bvp->writes = loan->writes;
  bvp->settings.error_if_not_converged = loan->raises;
  BVP4ConstantChanged_Private(bvp);
  PetscFunctionReturn(PETSC_SUCCESS);
}

uint64_t BVP4DroppedLoads_Private(BVP4 bvp)
{
  return bvp->problem.text ? bvp->problem.text->dropped : 0;
}

/* Whether the text is all of the problem. */
static PetscBool IsTyped(const BVP4Statement *statement)
{
  PetscBool own =
    (PetscBool)(statement->own_load || statement->rows.njoints || statement->nterms || statement->own_end[0] || statement->own_end[1]);

  for (PetscInt k = 0; k < 4; k++) own = (PetscBool)(own || statement->own_row[k]);
  for (PetscInt k = 0; k < BVP4_MAX_DEGREE; k++) own = (PetscBool)(own || statement->mass[k].function);
  return (PetscBool)(statement->equation && !own && !BVP4TextHasCallback_Private(statement->given));
}

/* Whether each solve tells of itself, which the ranks would do all at once. */
static PetscBool IsWatched(BVP4 bvp)
{
  return (PetscBool)(bvp->nmonitors || bvp->view_solver.viewer || bvp->view_reason.viewer || bvp->view_match.viewer ||
                     bvp->view_panels.viewer);
}

static PetscErrorCode HasDefaultMatch(BVP4 bvp, PetscBool *plain)
{
  PC pc;

  PetscFunctionBegin;
  *plain = PETSC_TRUE;
  if (!bvp->ksp) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(KSPGetPC(bvp->ksp, &pc));
  PetscCall(PetscObjectTypeCompare((PetscObject)bvp->ksp, KSPPREONLY, plain));
  if (*plain) PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCBVP4BAND, plain));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Copy(MPI_Comm comm, BVP4 bvp, BVP4 *result)
{
  const BVP4Statement *from = &bvp->statement;
  BVP4                 copy;

  PetscFunctionBegin;
  PetscCall(BVP4Create(comm, result));
  copy = *result;
  PetscCall(PetscObjectSetOptions((PetscObject)copy, ((PetscObject)bvp)->options));
  PetscCall(BVP4SetOptionsPrefix(copy, ((PetscObject)bvp)->prefix));
  PetscCall(BVP4SetEquation(copy, from->equation));
  PetscCall(BVP4SetConditions(copy, from->conditions));
  PetscCall(BVP4SetDefinitions(copy, from->definitions));
  PetscCall(BVP4SetTables(copy, from->tables));
  PetscCall(BVP4SetUnknowns(copy, from->unknowns));
  PetscCall(BVP4SetGuess(copy, from->guess));
  PetscCall(BVP4SetIntervalText(copy, from->interval));
  copy->statement.a = from->a;
  copy->statement.b = from->b;
  copy->statement.drops_loads = from->drops_loads;
  PetscCall(BVP4StyleCopy_Private(bvp, copy));
  copy->lender = bvp;
  copy->told_n = bvp->told_n;
  copy->settings = bvp->settings;
  PetscCall(PetscMalloc1(bvp->settings.nbreakpoints, &copy->settings.breakpoints));
  PetscCall(PetscArraycpy(copy->settings.breakpoints, bvp->settings.breakpoints, bvp->settings.nbreakpoints));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CopyForRank_Private(BVP4 bvp, BVP4 *copy)
{
  PetscBool plain;

  PetscFunctionBegin;
  *copy = NULL;
  PetscCall(HasDefaultMatch(bvp, &plain));
  if (plain && bvp->causal && IsTyped(&bvp->statement) && !IsWatched(bvp) && !BVP4Has_Private(bvp, BVP4_HAS_FROZEN))
    PetscCall(Copy(PETSC_COMM_SELF, bvp, copy));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetWholeSource_Private(BVP4 bvp, BVP4TextSource *source)
{
  PetscFunctionBegin;
  PetscCheck(IsTyped(&bvp->statement), BVP4Comm_Private(bvp), PETSC_ERR_SUP,
             "A gradient by the constants needs the whole problem as text, without callbacks. For data at the nodes, call "
             "BVP4ComputeNodalGradient()");
  PetscCall(BVP4GetSource_Private(bvp, source));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CopyProblem_Private(BVP4 bvp, BVP4 *copy)
{
  PetscFunctionBegin;
  PetscCall(Copy(BVP4Comm_Private(bvp), bvp, copy));
  BVP4Settings *settings = &(*copy)->settings;
  settings->partition = BVP4_PARTITION_ADAPTIVE;
  settings->partition_chosen = PETSC_TRUE;
  settings->tol = BVP4Defaults_Private.tol;
  settings->method = BVP4Defaults_Private.method;
  settings->error_if_not_converged = PETSC_FALSE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4LendMesh_Private(BVP4 bvp, BVP4Mesh **mesh, BVP4Method *method, KSP *ksp)
{
  PetscFunctionBegin;
  PetscCheck(BVP4Has_Private(bvp, BVP4_HAS_MESH | BVP4_HAS_TEXT), BVP4Comm_Private(bvp), PETSC_ERR_ORDER,
             "The problem has changed since it was solved");
  *mesh = bvp->mesh;
  *method = BVP4Defaults_Private.method;
  PetscCall(BVP4CreateDefaultKSP_Private(bvp, ksp));
  PetscFunctionReturn(PETSC_SUCCESS);
}
