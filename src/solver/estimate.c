/* The questions that follow a solve: whether the problem is singular, and how large the error is. Other types than causal get a second
   opinion from its method, on the same mesh and with the default solvers. */

#include "solver/ends/ends.h"

/* The force of the stray load that a feature of the data causes in the equation of one component. */
static PetscReal StrayLoad(const BVP4Causal *causal, const BVP4Finding *found, PetscInt *equation)
{
  const BVP4Local *local = &causal->factors.local;

  if (found->datum >= BVP4_DATA_LOAD) {
    *equation = found->datum - BVP4_DATA_LOAD;
    return found->amount;
  }
  if (found->datum == BVP4_LEADING && local->form == BVP4_FORM_DERIVATIVES) {
    *equation = 3;
    return found->amount * causal->solution.tails[found->panel].terms /
           PetscAbsScalar(*BVP4LocalCoefficient_Private(local, found->panel, BVP4_LEADING));
  }
  *equation = BVP4TermEquation_Private(found->datum);
  return found->amount * causal->solution.panels[found->panel].size[BVP4TermComponent_Private(found->datum)];
}

PetscErrorCode BVP4ScanSolution_Private(BVP4 bvp, BVP4Causal *causal, BVP4PanelError errors[])
{
  const BVP4Factors  *factors = &causal->factors;
  const BVP4Findings *findings = &causal->scanned.findings;
  BVP4Solution       *solution = &causal->solution;
  unsigned            changed = BVP4_GROUP_L | BVP4_GROUP_OTHER;

  PetscFunctionBegin;
  if (!solution->sampled) PetscFunctionReturn(PETSC_SUCCESS);
  if (BVP4Has_Private(bvp, BVP4_HAS_SCANNED_L)) changed = BVP4Has_Private(bvp, BVP4_HAS_SCANNED_LOAD) ? 0 : BVP4_GROUP_OTHER;
  PetscCall(BVP4SolutionMeasure_Private(factors, solution));
  PetscCall(BVP4Rescan_Private(factors->mesh, &factors->equation, &solution->load, bvp->settings.scan_points, bvp->settings.method.kernel,
                               changed, &causal->scanned));
  if (causal == bvp->causal) BVP4Gained_Private(bvp, BVP4_HAS_SCANNED_L | BVP4_HAS_SCANNED_LOAD);
  for (const BVP4Finding *found = findings->finding; found < findings->finding + findings->count; found++) {
    PetscInt        equation;
    const PetscReal force = StrayLoad(causal, found, &equation);
    const PetscReal indicator = BVP4SolutionNoteHidden_Private(factors, solution, found->panel, equation, force);

    if (errors && indicator > errors[found->panel].indicator)
      errors[found->panel] = (BVP4PanelError){
        .indicator = indicator, .stiffness = solution->panels[found->panel].stiffness, .place = found->place, .reach = found->reach};
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The largest difference between two fields in derivatives, and the sizes of the second. */
static PetscErrorCode Compare(const BVP4Field *u, const BVP4Field *trusted, BVP4Sizes *difference, BVP4Sizes *size)
{
  const BVP4Mesh *mesh = u->mesh;
  const PetscInt  n = mesh->rule->n;
  PetscReal       largest[2][4] = {{0}};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < mesh->partition.m; i++) {
    BVP4Piece   pieces[2];
    PetscReal   x[BVP4_MAX_NODES + 1];
    PetscScalar values[2][BVP4_MAX_NODES + 1];

    BVP4FieldGetPiece_Private(u, i, &pieces[0]);
    BVP4FieldGetPiece_Private(trusted, i, &pieces[1]);
    BVP4PanelNodes_Private(mesh, i, x);
    x[n] = mesh->partition.x[i];
    for (PetscInt j = 0; j < 4; j++) {
      for (PetscInt which = 0; which < 2; which++) BVP4PieceComponent_Private(&pieces[which], j, n + 1, x, values[which]);
      for (PetscInt k = 0; k <= n; k++) {
        const PetscReal apart = PetscAbsScalar(values[0][k] - values[1][k]);

        largest[0][j] = PetscIsNanReal(apart) ? PETSC_MAX_REAL : PetscMax(largest[0][j], apart);
        largest[1][j] = PetscMax(largest[1][j], PetscAbsScalar(values[1][k]));
      }
    }
  }
  PetscCall(BVP4Reduce_Private(&mesh->partition, largest, 8, MPIU_REAL, MPIU_MAX));
  *difference = (BVP4Sizes){{largest[0][0], largest[0][1], largest[0][2], largest[0][3]}, largest[0][2], PETSC_TRUE};
  *size = (BVP4Sizes){{largest[1][0], largest[1][1], largest[1][2], largest[1][3]}, largest[1][2], PETSC_TRUE};
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  KSP        ksp;
  BVP4Causal causal;
  BVP4Field *field;
} Opinion;

static PetscErrorCode Ask(BVP4 bvp, Opinion *opinion, PetscBool *singular, BVP4Estimate *estimate)
{
  const BVP4Outcome own = {.reason = bvp->state.reason, .first = PETSC_MACHINE_EPSILON};
  const BVP4Method *method = &BVP4Defaults_Private.method;
  const PetscReal   unknown = (PetscReal)INFINITY;
  BVP4Factors      *factors = &opinion->causal.factors;
  BVP4Solution     *solution = &opinion->causal.solution;
  BVP4Equation      equation;
  BVP4Load          load;
  BVP4Sizes         difference, size;

  PetscFunctionBegin;
  BVP4GetEquation_Private(bvp, bvp->problem.form, &equation, &load);
  PetscCall(BVP4CreateDefaultKSP_Private(bvp, &opinion->ksp));
  PetscCall(BVP4FactorsSetUp_Private(factors, opinion->ksp, bvp->mesh, &equation, method, NULL, NULL));
  PetscCall(BVP4FactorsProbe_Private(factors, method, &own, 1, NULL));
  *singular = factors->singular;
  if (!estimate || *singular) PetscFunctionReturn(PETSC_SUCCESS);

  *estimate = (BVP4Estimate){unknown, {unknown, unknown, unknown, unknown}};
  PetscCall(BVP4FactorsSolve_Private(factors, method, &load, PETSC_FALSE, solution));
  if (solution->outcome.reason < 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4ScanSolution_Private(bvp, &opinion->causal, NULL));
  PetscCall(BVP4SolutionEstimate_Private(factors, solution, estimate));
  PetscCall(BVP4SolutionGetField_Private(factors, solution, &opinion->field));
  PetscCall(Compare(bvp->field, opinion->field, &difference, &size));
  estimate->relative += BVP4RelativeError_Private(bvp->mesh->domain->length, &difference, &size, &solution->imposed);
  for (PetscInt j = 0; j < 4; j++) estimate->absolute[j] += difference.y[j];
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* `estimate` may be NULL. */
static PetscErrorCode GetSecondOpinion(BVP4 bvp, PetscBool *singular, BVP4Estimate *estimate)
{
  Opinion        opinion = {0};
  PetscErrorCode status;

  PetscFunctionBegin;
  status = Ask(bvp, &opinion, singular, estimate);
  PetscCall(BVP4FieldDestroy_Private(&opinion.field));
  PetscCall(BVP4VerdictDestroy_Private(&opinion.causal.scanned));
  PetscCall(BVP4SolutionDestroy_Private(&opinion.causal.solution));
  PetscCall(BVP4FactorsDestroy_Private(&opinion.causal.factors));
  PetscCall(KSPDestroy(&opinion.ksp));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4AskCausal_Private(BVP4 bvp, PetscBool *singular)
{
  return GetSecondOpinion(bvp, singular, NULL);
}

PetscErrorCode BVP4Probe_Private(BVP4 bvp, BVP4PanelError errors[])
{
  BVP4Causal *causal = bvp->causal;

  PetscFunctionBegin;
  if (causal) {
    PetscCall(BVP4FactorsProbe_Private(&causal->factors, &bvp->settings.method, &causal->solution.outcome, bvp->settings.tol, errors));
    bvp->singular = causal->factors.singular;
  } else PetscCall(BVP4AskCausal_Private(bvp, &bvp->singular));
  BVP4Gained_Private(bvp, BVP4_HAS_VERDICT);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool IsInitialValueProblem(const BVP4Conditions *conditions)
{
  PetscBool at_a = PETSC_FALSE, at_b = PETSC_FALSE;

  for (PetscInt i = 0; i < 4; i++) {
    for (PetscInt j = 0; j < 4; j++) {
      if (conditions->ends.rows.left[i][j] != 0) at_a = PETSC_TRUE;
      if (conditions->ends.rows.right[i][j] != 0) at_b = PETSC_TRUE;
    }
  }
  return (PetscBool)(at_a != at_b && !conditions->njoints && !conditions->nborder);
}

PetscErrorCode BVP4TestSingularity_Private(BVP4 bvp)
{
  PetscFunctionBegin;
  if (!BVP4Has_Private(bvp, BVP4_HAS_VERDICT)) PetscCall(BVP4Probe_Private(bvp, NULL));
  if (!bvp->singular) PetscFunctionReturn(PETSC_SUCCESS);
  /* An initial value problem has one solution, so what looks like singularity is growth beyond the precision. */
  BVP4SetReason_Private(bvp,
                        IsInitialValueProblem(&bvp->problem.rows[bvp->problem.form]) ? BVP4_DIVERGED_CORRECTION : BVP4_DIVERGED_SINGULAR);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TestIfSuspect_Private(BVP4 bvp)
{
  PetscFunctionBegin;
  if (bvp->state.reason == BVP4_DIVERGED_MATCH) PetscFunctionReturn(PETSC_SUCCESS);
  if (bvp->suspect || bvp->state.reason < 0 || BVP4Has_Private(bvp, BVP4_HAS_VERDICT)) PetscCall(BVP4TestSingularity_Private(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Estimate(BVP4 bvp)
{
  BVP4Causal *causal = bvp->causal;

  PetscFunctionBegin;
  if (!causal) {
    PetscCall(GetSecondOpinion(bvp, &bvp->singular, &bvp->estimate));
    BVP4Gained_Private(bvp, BVP4_HAS_VERDICT);
  }
  PetscCall(BVP4TestSingularity_Private(bvp));
  if (!causal || bvp->state.reason < 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4ScanSolution_Private(bvp, causal, NULL));
  PetscCall(BVP4SolutionEstimate_Private(&causal->factors, &causal->solution, &bvp->estimate));
  bvp->estimate.relative += BVP4CutError_Private(bvp, bvp->estimate.relative);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Estimate_Private(BVP4 bvp)
{
  PetscErrorCode status;

  PetscFunctionBegin;
  if (BVP4Has_Private(bvp, BVP4_HAS_ESTIMATE)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscLogEventBegin(BVP4_Estimate, bvp, 0, 0, 0));
  status = Estimate(bvp);
  PetscCall(PetscLogEventEnd(BVP4_Estimate, bvp, 0, 0, 0));
  PetscCall(status);
  if (bvp->statement.equation && bvp->problem.form == BVP4_FORM_DERIVATIVES) bvp->estimate.relative += bvp->problem.text->steepness;
  BVP4Gained_Private(bvp, BVP4_HAS_ESTIMATE);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetErrorEstimate(BVP4 bvp, PetscReal *estimate)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(estimate, 2);
  PetscCheck(bvp->state.reason, BVP4Comm_Private(bvp), PETSC_ERR_ORDER, "Call BVP4Solve() before asking for its error");
  if (bvp->state.reason > 0) BVP4CallUntrapped_Private(BVP4Estimate_Private(bvp));
  *estimate = bvp->state.reason > 0 ? bvp->estimate.relative : (PetscReal)INFINITY;
  if (bvp->settings.error_if_not_converged) PetscCall(BVP4RaiseIfFailed_Private(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}
