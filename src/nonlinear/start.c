/* Where Newton's method starts: at a guess, or at the cubic that best meets the conditions. */
#include "nonlinear/run.h"

/* A guess is fitted by polynomials of this many terms, whose fourth derivatives stay moderate even where it has corners. Panels are
   halved at most this often until they follow it to ROUGH_TOL. */
enum {
  TERMS = 8,
  MOST_HALVINGS = 6
};

/* Conditions may leave the cubic free. This keeps what is free at zero. */
#define PULL ((PetscReal)1e-12)

/* Sets a panel's state and u'''' from a fit to the guess at its nodes, and returns the size of what that leaves out. */
static PetscReal FitPanel(const Grid *grid, PetscInt i, const PetscScalar values[], PetscScalar X[])
{
  const BVP4Rule  *rule = grid->mesh->rule;
  const PetscReal *ends = PartitionOf(grid)->x + i;
  PetscScalar      series[BVP4_MAX_NODES], fitted[BVP4_MAX_NODES];
  PetscReal        misfit = 0;

  BVP4LegendreSeries_Private(rule, values, series);
  for (PetscInt k = 0; k < rule->n; k++) {
    fitted[k] = 0;
    for (PetscInt d = 0; d < PetscMin(TERMS, rule->n); d++)
      fitted[k] += series[d] * 2 * rule->legendre[d * rule->N + k] / ((2 * d + 1) * rule->w[k]);
    misfit = PetscMax(misfit, PetscAbsScalar(fitted[k] - values[k]));
  }
  for (PetscInt j = 0; j < 4; j++) {
    BVP4Interpolate_Private(rule, ends[0], ends[1], fitted, j, 1, ends, X + 4 * i + j);
    if (i == BVP4PanelAtEnd_Private(PartitionOf(grid), 1))
      BVP4Interpolate_Private(rule, ends[0], ends[1], fitted, j, 1, ends + 1, X + grid->tail + j);
  }
  BVP4Interpolate_Private(rule, ends[0], ends[1], fitted, 4, rule->n, grid->x + i * rule->n, X + 4 * grid->m + i * rule->n);
  return misfit;
}

static PetscErrorCode FitGuess(Run *run, BVP4Function guess, const PetscScalar constants[])
{
  const Grid *grid = &run->grid;
  PetscReal   largest[2] = {0, -PETSC_MAX_REAL}; /* and minus the first place where the guess is not finite */

  PetscFunctionBegin;
  PetscCall(BVP4SampleGuess_Private(run, guess, constants, grid->nodes, grid->x, run->work));
  for (PetscInt e = 0; e < grid->nodes; e++) {
    if (BVP4IsFinite_Private(run->work[e])) largest[0] = PetscMax(largest[0], PetscAbsScalar(run->work[e]));
    else largest[1] = PetscMax(largest[1], -grid->x[e]);
  }
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), largest, 2, MPIU_REAL, MPIU_MAX));
  PetscCheck(largest[1] == -PETSC_MAX_REAL, PartitionOf(grid)->comm, PETSC_ERR_USER_INPUT, "The guess is not finite at x = %g",
             (double)-largest[1]);
  PetscCall(PetscArrayzero(run->X + grid->tail, 4));
  for (PetscInt i = 0; i < grid->m; i++) {
    const PetscReal misfit = FitPanel(grid, i, run->work + i * grid->n, run->X);

    run->errors[i] = (BVP4PanelError){.indicator = misfit > 0 ? misfit / largest[0] : 0, .pieces = 2};
  }
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), run->X + grid->tail, 4, MPIU_SCALAR, MPIU_SUM));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The fits meet with kinks where a table has its rows, and between those they have no curvature at all. Each jump of the state is undone
   by a solution of l^4 w'''' + w = 0, with l a quarter of the panel, which dies out nearby. */
static PetscErrorCode Smooth(Run *run, Grid *grid, Jacobian *J, Inverse *inverse)
{
  BVP4Law          none[4] = {{0}};
  const BVP4System bare = {.nrows = 4, .rows = none};

  PetscFunctionBegin;
  PetscCall(BVP4GridSetUp_Private(grid, &bare, run->grid.mesh, run->task.method.kernel));
  PetscCall(BVP4JacobianReserve_Private(grid, J));
  PetscCall(BVP4Residual_Private(grid, run->X, run->R, J, NULL));
  for (PetscInt e = 0; e < grid->nodes; e++) {
    J->a[4][e] = PetscPowRealInt(BVP4PanelWidth_Private(grid->mesh, e / grid->n) / 4, 4);
    J->a[0][e] = 1;
  }
  for (PetscInt k = 0; k < 4; k++) J->rows[k].y[2 * k] = 1; /* u and u'' stay at the ends */
  PetscCall(BVP4InverseFactor_Private(inverse, grid, J, NULL));
  PetscCall(BVP4InverseSolve_Private(inverse, run->R, run->D));
  Combine(grid, run->X, -1, run->D, run->X);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SmoothGuess(Run *run)
{
  Grid           grid = {0};
  Jacobian       J = {0};
  Inverse        inverse = {.ksp = run->task.ksp, .method = run->task.method};
  PetscErrorCode status;

  PetscFunctionBegin;
  status = Smooth(run, &grid, &J, &inverse);
  PetscCall(BVP4InverseDestroy_Private(&inverse));
  PetscCall(BVP4BufferDestroy_Private(&J.memory));
  PetscCall(BVP4GridDestroy_Private(&grid));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode StartAtGuess(Run *run, BVP4Function guess, const PetscScalar constants[], BVP4Mesh **mesh)
{
  BVP4ConvergedReason outcome = BVP4_CONVERGED_ITERATING;

  PetscFunctionBegin;
  for (PetscInt halvings = 0; outcome == BVP4_CONVERGED_ITERATING; halvings++) {
    PetscCall(BVP4RunLoad_Private(run, NULL, *mesh));
    PetscCall(FitGuess(run, guess, constants));
    if (!run->task.adapts || halvings == MOST_HALVINGS) break;
    PetscCall(BVP4Split_Private(mesh, run->errors, ROUGH_TOL, BVP4_FORM_DERIVATIVES, (*mesh)->rule->n, run->task.max_panels, &outcome));
  }
  PetscCall(SmoothGuess(run));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Derivative j of ((x - a) / length)^k. */
static PetscReal Monomial(const BVP4Domain *domain, PetscInt k, PetscInt j, PetscReal x)
{
  PetscReal value = j <= k ? PetscPowRealInt((x - domain->a) / domain->length, k - j) : 0;

  for (PetscInt i = 0; i < j && value != 0; i++) value *= (k - i) / domain->length;
  return value;
}

/* Adds a condition, as it is at u = 0, to the normal equations, unless it holds a scalar or is not finite there. */
static PetscErrorCode AddCondition(const Run *run, const BVP4Law *law, const PetscScalar scalars[], PetscScalar normal[4][5])
{
  const BVP4Domain   *domain = run->base;
  PetscScalar         states[8] = {0}, w[8] = {0}, ds[BVP4_MAX_SCALARS] = {0}, row[5] = {0};
  const BVP4Arguments arguments = BVP4RowArguments_Private(&domain->a, states, scalars);
  PetscReal           norm = 0;

  PetscFunctionBegin;
  PetscCall(BVP4Evaluate_Private(law, &arguments,
                                 &(BVP4Values){.value = &row[4], .dy = {w, w + 1, w + 2, w + 3, w + 4, w + 5, w + 6, w + 7}, .ds = ds}));
  for (PetscInt k = 0; k < run->system.nscalars; k++)
    if (ds[k] != 0 && !(run->anchor.used && k == run->system.nconstants - 1)) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt k = 0; k < 4; k++) {
    for (PetscInt j = 0; j < 8; j++) row[k] += w[j] * Monomial(domain, k, j % 4, j < 4 ? domain->a : domain->b);
    norm = PetscMax(norm, PetscAbsScalar(row[k]));
  }
  if (!(norm > 0) || !BVP4IsFinite_Private(norm + row[4])) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < 4; i++)
    for (PetscInt k = 0; k < 5; k++) normal[i][k] += PetscConj(row[i] / norm) * (row[k] / norm);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode StartAtCubic(Run *run, const PetscScalar constants[])
{
  const Grid *grid = &run->grid;
  PetscScalar scalars[BVP4_MAX_SCALARS] = {0}, normal[4][5] = {{0}};

  PetscFunctionBegin;
  PetscCall(PetscArraycpy(scalars, constants, run->system.nconstants));
  for (PetscInt k = 0; k < run->system.nrows; k++) PetscCall(AddCondition(run, &run->system.rows[k], scalars, normal));
  for (PetscInt k = 0; k < 4; k++) normal[k][k] += PULL;
  for (PetscInt k = 0; k < 4; k++) /* the matrix is positive definite, and needs no pivots */
    for (PetscInt i = 0; i < 4; i++)
      for (PetscInt c = 4; c >= k && i != k; c--) normal[i][c] -= normal[i][k] / normal[k][k] * normal[k][c];
  PetscCall(PetscArrayzero(run->X, grid->size));
  for (PetscInt i = 0; i <= grid->m; i++) {
    const PetscReal x = i < grid->m ? PartitionOf(grid)->x[i] : run->base->b;

    for (PetscInt e = 0; e < 16; e++)
      run->X[(i < grid->m ? 4 * i : grid->tail) + e / 4] -= normal[e % 4][4] / normal[e % 4][e % 4] * Monomial(run->base, e % 4, e / 4, x);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The equation may overflow at the cubic, as sinh(u) does, where it is finite at zero. */
static PetscErrorCode RetreatIfInfinite(Run *run)
{
  int infinite = 0;

  PetscFunctionBegin;
  PetscCall(BVP4Residual_Private(&run->grid, run->X, run->R, NULL, NULL));
  for (PetscInt e = 0; e < run->grid.size; e++) infinite |= !BVP4IsFinite_Private(run->R[e] * run->R[e]);
  PetscCall(BVP4Reduce_Private(PartitionOf(&run->grid), &infinite, 1, MPI_INT, MPI_BOR));
  if (infinite) PetscCall(PetscArrayzero(run->X, run->grid.tail + 4));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Start(Run *run, BVP4Function guess, const PetscScalar constants[], BVP4Mesh **mesh)
{
  const PetscBool guessed = (PetscBool)(guess || run->system.guess.evaluate);

  PetscFunctionBegin;
  PetscCall(BVP4RunPlanCuts_Private(run, guess, constants));
  PetscCall(BVP4MakeCutMesh_Private(run->bvp, run->cuts, mesh));
  PetscCall(BVP4DomainHold_Private((*mesh)->domain, &run->base));
  if (guessed) PetscCall(StartAtGuess(run, guess, constants, mesh));
  else {
    PetscCall(BVP4RunLoad_Private(run, NULL, *mesh));
    PetscCall(StartAtCubic(run, constants));
  }
  PetscCall(PetscArraycpy(run->X + run->grid.tail + 4, constants, run->system.nconstants));
  PetscCall(BVP4RunRemesh_Private(run));
  if (!guessed) PetscCall(RetreatIfInfinite(run));
  PetscCall(BVP4GridStore_Private(&run->grid, run->X, &run->start));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RunStart_Private(Run *run, BVP4Function guess, const PetscScalar constants[])
{
  BVP4Mesh      *mesh = NULL;
  PetscErrorCode status;

  PetscFunctionBegin;
  status = Start(run, guess, constants, &mesh);
  PetscCall(BVP4MeshDestroy_Private(&mesh));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}
