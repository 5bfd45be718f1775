#include "nonlinear/inverse.h"
#include <petscblaslapack.h>

/* At a fold, an eigenvalue or a travelling front, Newton's method converges to where the core is singular. So a core with a border is
   shifted by this much of its terms. One correction from the whole residual takes out both that and the errors of block elimination. */
#define SHIFT PETSC_SQRT_MACHINE_EPSILON

/* A condition adds nothing to those before it if less than this is left of it. Where there are others to choose, it must add more. */
#define DEPENDENT (64 * PETSC_MACHINE_EPSILON)
#define WEAK      ((PetscReal)1e-6)

/* The conditions of the core so far, made orthonormal, with each derivative in units of the length. */
typedef struct {
  PetscInt    count, at[2];
  PetscScalar rows[4][8];
  PetscReal   least;
} Choice;

static PetscReal Normalize(PetscScalar row[8])
{
  PetscReal norm = 0;

  for (PetscInt j = 0; j < 8; j++) norm += PetscSqr(PetscAbsScalar(row[j]));
  norm = PetscSqrtReal(norm);
  for (PetscInt j = 0; j < 8 && norm > 0; j++) row[j] /= norm;
  return norm;
}

/* Takes a condition if it is independent, and if its end has fewer than `most`. */
static PetscBool Take(Choice *choice, const PetscScalar weights[8], PetscReal length, PetscInt most)
{
  PetscScalar *row = choice->rows[choice->count];
  PetscBool    holds[2] = {PETSC_FALSE, PETSC_FALSE};
  PetscInt     end;

  for (PetscInt j = 0; j < 8; j++) {
    row[j] = weights[j] / PetscPowRealInt(length, j % 4);
    if (weights[j] != 0) holds[j / 4] = PETSC_TRUE;
  }
  end = holds[0] && holds[1] ? choice->at[1] < choice->at[0] : holds[1];
  if (choice->at[end] >= most || !(Normalize(row) > 0)) return PETSC_FALSE;
  for (PetscInt k = 0; k < choice->count; k++) {
    PetscScalar product = 0;

    for (PetscInt j = 0; j < 8; j++) product += PetscConj(choice->rows[k][j]) * row[j];
    for (PetscInt j = 0; j < 8; j++) row[j] -= product * choice->rows[k][j];
  }
  if (!(Normalize(row) > choice->least)) return PETSC_FALSE;
  choice->at[end]++;
  choice->count++;
  return PETSC_TRUE;
}

/* Two at each end suit an equation whose solutions grow both ways, and any others do on a short interval. */
static void ChooseCore(Inverse *inverse)
{
  const BVP4System *system = inverse->grid->system;
  const PetscReal   length = inverse->grid->mesh->domain->length;
  Choice            choice = {.least = WEAK};

  inverse->chosen = PETSC_TRUE;
  for (PetscInt k = 0; k < 4; k++) inverse->core[k] = k;
  if (!system->nscalars) return;
  for (PetscInt most = 2; most <= 4; most += 2)
    for (PetscInt k = 0; k < system->nrows && choice.count < 4; k++)
      if (Take(&choice, inverse->J->rows[k].y, length, most)) inverse->core[choice.count - 1] = k;
  for (PetscInt k = 0; k < 8 && choice.count < 4; k++) {
    PetscScalar unit[8] = {0};

    unit[k] = 1;
    if (Take(&choice, unit, length, 2)) inverse->core[choice.count - 1] = -1 - k;
  }
}

/* Conditions that repeat each other leave no trace in a solve if their values are zero. */
static PetscBool AreIndependent(const Inverse *inverse)
{
  Choice choice = {.least = DEPENDENT};

  for (PetscInt k = 0; k < 4; k++) (void)Take(&choice, inverse->J->rows[k].y, inverse->grid->mesh->domain->length, 4);
  return (PetscBool)(choice.count == 4);
}

static void ListDenseRows(Inverse *inverse)
{
  const BVP4System *system = inverse->grid->system;
  const PetscInt   *core = inverse->core;
  PetscInt          count = 0;

  inverse->columns = system->nscalars;
  for (PetscInt k = 0; k < 4; k++) inverse->columns += core[k] < 0;
  for (PetscInt k = 0; k < system->nrows; k++)
    if (k != core[0] && k != core[1] && k != core[2] && k != core[3]) inverse->dense_rows[count++] = k;
  while (count < inverse->columns) inverse->dense_rows[count++] = -1;
}

static PetscBool IsUsable(const RowWeights *row, PetscBool may_vanish)
{
  PetscReal sum = 0;

  for (PetscInt j = 0; j < 8; j++) sum += PetscAbsScalar(row->y[j]);
  return (PetscBool)(sum <= PETSC_MAX_REAL && (sum > 0 || may_vanish));
}

static PetscErrorCode CheckJacobian(Inverse *inverse)
{
  const Grid     *grid = inverse->grid;
  const Jacobian *J = inverse->J;
  int             seen = 0;

  PetscFunctionBegin;
  for (PetscInt e = 0; e < grid->nodes; e++) {
    const PetscScalar leading = J->a[4][e];
    const PetscReal   others =
      1 + PetscAbsScalar(J->a[0][e]) + PetscAbsScalar(J->a[1][e]) + PetscAbsScalar(J->a[2][e]) + PetscAbsScalar(J->a[3][e]);

    if (PetscImaginaryPart(leading) == 0) seen |= PetscRealPart(leading) < 0 ? BVP4_SEEN_NEGATIVE : BVP4_SEEN_POSITIVE;
    if (!BVP4IsFinite_Private(leading) || !(others / PetscAbsScalar(leading) <= PETSC_MAX_REAL / 2)) seen |= BVP4_SEEN_INFINITE;
  }
  for (PetscInt row = 0; row < 4 * grid->njoints + grid->system->nrows; row++)
    if (!IsUsable(&J->joints[row], (PetscBool)(row >= 4 * grid->njoints && grid->system->nscalars))) seen |= BVP4_SEEN_INFINITE;
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), &seen, 1, MPI_INT, MPI_BOR));
  inverse->valid = (PetscBool)!BVP4SeenFault_Private(seen);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscReal BVP4InverseShift_Private(const Inverse *inverse, PetscInt node)
{
  const PetscReal     rate = 1 / inverse->grid->mesh->domain->length;
  PetscScalar *const *a = inverse->J->a;
  PetscReal           terms = 0;

  for (PetscInt j = 4; j >= 0; j--) terms = terms * rate + PetscAbsScalar(a[j][node]);
  return SHIFT * (PetscRealPart(a[4][node]) < 0 ? -terms : terms);
}

/* The Factors ask for the nodes of some panels, in the order [node][panel]. */
static PetscErrorCode SampleCore(void *ctx, PetscInt count, const PetscReal x[], PetscScalar *const out[])
{
  const Inverse      *inverse = ctx;
  const Grid         *grid = inverse->grid;
  const PetscInt      panels = count / grid->n;
  PetscScalar *const *a = inverse->J->a;

  for (PetscInt p = 0; p < panels; p++) {
    const PetscInt first = grid->n * BVP4CountBelow_Private(grid->m - 1, PartitionOf(grid)->x + 1, x[p], PETSC_TRUE);

    for (PetscInt j = 0; j <= 4; j++)
      for (PetscInt i = 0; i < grid->n; i++) out[j][i * panels + p] = a[j][first + i];
    for (PetscInt i = 0; i < grid->n && inverse->columns; i++) out[0][i * panels + p] += BVP4InverseShift_Private(inverse, first + i);
  }
  return PETSC_SUCCESS;
}

static void SetRow(const PetscScalar weights[8], PetscInt row, BVP4Rows *rows)
{
  memcpy(rows->left[row], weights, sizeof(rows->left[row]));
  memcpy(rows->right[row], weights + 4, sizeof(rows->right[row]));
}

static PetscErrorCode SetConditions(Inverse *inverse)
{
  const Grid     *grid = inverse->grid;
  BVP4Conditions *conditions = &inverse->conditions;

  PetscFunctionBegin;
  if (!conditions->joints) PetscCall(PetscCalloc1(grid->system->njoints, &conditions->joints));
  conditions->njoints = grid->system->njoints;
  for (PetscInt i = 0; i < conditions->njoints; i++) conditions->joints[i].x = grid->system->joints[i].x;
  for (PetscInt row = 0; row < 4 * grid->njoints; row++)
    SetRow(inverse->J->joints[row].y, row % 4, &conditions->joints[grid->first_joint + row / 4].rows);
  for (PetscInt k = 0; k < 4; k++) {
    PetscScalar unit[8] = {0};

    if (inverse->core[k] < 0) unit[-1 - inverse->core[k]] = 1;
    SetRow(inverse->core[k] < 0 ? unit : inverse->J->rows[inverse->core[k]].y, k, &conditions->ends.rows);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Solves the core for R, or with NULL for the value -1 in one of its conditions. The constants of D are zero. */
static PetscErrorCode SolveCore(Inverse *inverse, const PetscScalar R[], PetscInt condition, PetscScalar D[])
{
  const Grid         *grid = inverse->grid;
  const BVP4Solution *solution = &inverse->solution;
  PetscScalar         ends[4], *joints = inverse->factors.joint_values;
  const BVP4NodalLoad load = {.f = {NULL, NULL, NULL, R ? R + 4 * grid->m : NULL}, .ends = ends, .joints = R ? joints : NULL, .jumps = R};

  PetscFunctionBegin;
  for (PetscInt k = 0; k < 4; k++) ends[k] = !R ? -(k == condition) : inverse->core[k] < 0 ? 0 : R[grid->tail + inverse->core[k]];
  for (PetscInt row = 0; R && row < 4 * grid->njoints; row++) joints[row] = R[4 * grid->joint_panel[row / 4] + row % 4];
  PetscCall(BVP4FactorsSolveNodal_Private(&inverse->factors, &inverse->method, &load, &inverse->solution));
  PetscCall(PetscArrayzero(D, grid->size));
  if (solution->outcome.reason < 0) inverse->solved = PETSC_FALSE;
  if (!inverse->solved) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscArraycpy(D, solution->u.y, 4 * grid->m));
  BVP4SolutionGetNodal_Private(&inverse->factors, solution, 3, PETSC_TRUE, D + 4 * grid->m);
  if (PartitionOf(grid)->rank == 0) PetscCall(PetscArraycpy(D + grid->tail, solution->u.y + 4 * (grid->m + 1), 4));
  if (PartitionOf(grid)->size > 1) PetscCallMPI(MPI_Bcast(D + grid->tail, 4, MPIU_SCALAR, 0, PartitionOf(grid)->comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4AnchorValue_Private(const Grid *grid, const Anchor *anchor, const PetscScalar X[], PetscScalar *value)
{
  PetscFunctionBegin;
  *value = 0;
  for (PetscInt e = 0; e < grid->nodes; e++) *value += anchor->weights[e] * grid->at.u[0][e];
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), value, 1, MPIU_SCALAR, MPIU_SUM));
  *value += anchor->constant * X[grid->size - 1];
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The dense rows are the other conditions, the couplings, and the anchor. Sets what they take of a function without constants. */
static PetscErrorCode Weigh(const Inverse *inverse, const PetscScalar D[], PetscScalar values[])
{
  Grid          *grid = inverse->grid;
  const PetscInt couplings = grid->system->nscalars - grid->system->nconstants;
  PetscInt       row = 0;

  PetscFunctionBegin;
  PetscCall(BVP4GridExpand_Private(grid, D));
  for (; row < inverse->columns && inverse->dense_rows[row] >= 0; row++) {
    values[row] = 0;
    for (PetscInt j = 0; j < 8; j++) values[row] += inverse->J->rows[inverse->dense_rows[row]].y[j] * grid->at.ends[j];
  }
  PetscCall(BVP4CouplingChanges_Private(grid, inverse->J, values + row));
  if (inverse->anchor) PetscCall(BVP4AnchorValue_Private(grid, inverse->anchor, D, &values[row + couplings]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds the entries that scalar s itself has in the dense rows. */
static void AddOwnEntries(const Inverse *inverse, PetscInt s, PetscScalar column[])
{
  const BVP4System *system = inverse->grid->system;
  PetscInt          row = 0;

  for (; row < inverse->columns && inverse->dense_rows[row] >= 0; row++) column[row] += inverse->J->rows[inverse->dense_rows[row]].ds[s];
  for (PetscInt k = system->nconstants; k < system->nscalars; k++)
    column[row++] += k == s ? -1 : inverse->J->couplings[k - system->nconstants].ds[s];
  if (inverse->anchor && s == system->nconstants - 1) column[row] += inverse->anchor->constant;
}

/* Pivots are chosen as if each column, and then each row, had the size 1. */
static PetscErrorCode FactorDense(Inverse *inverse)
{
  const PetscInt     count = inverse->columns;
  const PetscBLASInt n = (PetscBLASInt)count;
  PetscBLASInt       info;

  PetscFunctionBegin;
  for (PetscInt r = 0; r < count; r++) inverse->scales[r] = 0;
  for (PetscInt c = 0; c < count; c++) {
    PetscReal largest = 0;

    for (PetscInt r = 0; r < count; r++) largest = PetscMax(largest, PetscAbsScalar(inverse->dense[c * count + r]));
    for (PetscInt r = 0; r < count && largest > 0; r++)
      inverse->scales[r] = PetscMax(inverse->scales[r], PetscAbsScalar(inverse->dense[c * count + r]) / largest);
  }
  for (PetscInt e = 0; e < count * count; e++) {
    inverse->dense[e] /= inverse->scales[e % count];
    if (!BVP4IsFinite_Private(inverse->dense[e])) inverse->solved = PETSC_FALSE;
  }
  if (!inverse->solved) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCallBLAS("LAPACKgetrf", LAPACKgetrf_(&n, &n, inverse->dense, &n, inverse->pivots, &info));
  if (info) inverse->solved = PETSC_FALSE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Eliminate(Inverse *inverse)
{
  const Grid    *grid = inverse->grid;
  const PetscInt count = inverse->columns, nscalars = grid->system->nscalars;

  PetscFunctionBegin;
  for (PetscInt c = 0, stand_in = 0; c < count; c++) {
    PetscScalar *basis = inverse->basis + c * grid->size, *column = inverse->dense + c * count;
    PetscBool    zero = PETSC_FALSE;

    if (c < nscalars) {
      PetscCall(PetscArrayzero(inverse->work[0], grid->size));
      BVP4AddColumn_Private(grid, inverse->J, c, 1, inverse->work[0]);
    } else
      while (inverse->core[stand_in++] >= 0) continue;
    if (c < nscalars) PetscCall(BVP4GridIsZero_Private(grid, inverse->work[0], &zero));
    if (zero) {
      PetscCall(PetscArrayzero(basis, grid->size));
      PetscCall(PetscArrayzero(column, count));
    } else {
      PetscCall(SolveCore(inverse, c < nscalars ? inverse->work[0] : NULL, stand_in - 1, basis));
      PetscCall(Weigh(inverse, basis, column));
    }
    for (PetscInt r = 0; r < count; r++) column[r] = -column[r];
    if (c < nscalars) AddOwnEntries(inverse, c, column);
  }
  PetscCall(FactorDense(inverse));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4InverseFactor_Private(Inverse *inverse, Grid *grid, const Jacobian *J, const Anchor *anchor)
{
  const BVP4Equation equation = {.L = {.sample = SampleCore, .ctx = inverse}, .conditions = &inverse->conditions};
  PetscInt           count;

  PetscFunctionBegin;
  inverse->grid = grid;
  inverse->J = J;
  inverse->anchor = anchor;
  PetscCall(CheckJacobian(inverse));
  inverse->solved = inverse->valid;
  if (!inverse->valid) PetscFunctionReturn(PETSC_SUCCESS);
  if (!inverse->chosen) ChooseCore(inverse);
  ListDenseRows(inverse);
  count = inverse->columns;
  PetscCall(BVP4BufferReserve_Private(&inverse->memory, BVP4_ARRAY(inverse->basis, (size_t)count * grid->size),
                                      BVP4_ARRAY(inverse->dense, count * count), BVP4_ARRAY(inverse->scales, count),
                                      BVP4_ARRAY(inverse->work[0], grid->size), BVP4_ARRAY(inverse->work[1], grid->size)));
  PetscCall(SetConditions(inverse));
  PetscCall(BVP4FactorsSetUp_Private(&inverse->factors, inverse->ksp, grid->mesh, &equation, &inverse->method, NULL, NULL));
  inverse->solution.outcome.reason = BVP4_CONVERGED_ITERATING; /* it is of other factors */
  if (count) PetscCall(Eliminate(inverse));
  else inverse->solved = AreIndependent(inverse);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4InverseDestroy_Private(Inverse *inverse)
{
  PetscFunctionBegin;
  PetscCall(BVP4FactorsDestroy_Private(&inverse->factors));
  PetscCall(BVP4SolutionDestroy_Private(&inverse->solution));
  PetscCall(BVP4BufferDestroy_Private(&inverse->memory));
  PetscCall(PetscFree(inverse->conditions.joints));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4InverseMultiply_Private(const Inverse *inverse, const PetscScalar D[], PetscScalar R[])
{
  PetscFunctionBegin;
  PetscCall(BVP4JacobianApply_Private(inverse->grid, inverse->J, D, R));
  if (inverse->anchor) PetscCall(BVP4AnchorValue_Private(inverse->grid, inverse->anchor, D, &R[inverse->grid->size - 1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SolveBordered(Inverse *inverse, const PetscScalar R[], PetscScalar D[])
{
  const Grid        *grid = inverse->grid;
  const PetscInt     count = inverse->columns;
  const PetscBLASInt n = (PetscBLASInt)count, one = 1;
  PetscScalar        z[MOST_COLUMNS];
  PetscBLASInt       info;

  PetscFunctionBegin;
  PetscCall(SolveCore(inverse, R, 0, D));
  if (!count || !inverse->solved) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Weigh(inverse, D, z));
  for (PetscInt r = 0; r < count; r++) {
    if (inverse->dense_rows[r] >= 0) z[r] -= R[grid->tail + inverse->dense_rows[r]];
    else if (inverse->anchor && r == count - 1) z[r] -= R[grid->size - 1];
    z[r] /= -inverse->scales[r];
  }
  PetscCallBLAS("LAPACKgetrs", LAPACKgetrs_("N", &n, &one, inverse->dense, &n, inverse->pivots, z, &n, &info));
  for (PetscInt c = 0; c < count; c++) {
    if (!BVP4IsFinite_Private(z[c])) inverse->solved = PETSC_FALSE;
    Combine(grid, D, -z[c], inverse->basis + c * grid->size, D);
  }
  PetscCall(PetscArraycpy(D + grid->tail + 4, z, grid->system->nconstants));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4InverseSolve_Private(Inverse *inverse, const PetscScalar R[], PetscScalar D[])
{
  const Grid         *grid = inverse->grid;
  PetscScalar *const *work = inverse->work;

  PetscFunctionBegin;
  if (inverse->solved) PetscCall(SolveBordered(inverse, R, D));
  if (inverse->solved && inverse->columns) {
    PetscCall(BVP4InverseMultiply_Private(inverse, D, work[0]));
    Combine(grid, R, -1, work[0], work[0]);
    PetscCall(SolveBordered(inverse, work[0], work[1]));
    Combine(grid, D, 1, work[1], D);
  }
  if (!inverse->solved) PetscCall(PetscArrayzero(D, grid->size));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4InverseGauge_Private(Inverse *inverse, const PetscScalar R[], PetscScalar D[])
{
  const PetscInt corrections = inverse->method.max_it;

  PetscFunctionBegin;
  inverse->method.max_it = 0;
  PetscCall(BVP4InverseSolve_Private(inverse, R, D));
  inverse->method.max_it = corrections;
  PetscFunctionReturn(PETSC_SUCCESS);
}
