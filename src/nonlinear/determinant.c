/* The sign of the Jacobian's determinant: that of each panel's matrix, times that of the match, times that of the dense system.

   The match is reduced panel by panel to four rows on the states at the two ends. Each step eliminates an even number of unknowns, so
   the sign does not depend on the mesh, nor on where the ranks meet. */
#include "nonlinear/inverse.h"
#include <petscblaslapack.h>

/* A panel's matrix is the identity plus integrals from its left end, whose determinant is positive on a panel this few lengths wide. */
#define NARROW 2

/* Four rows on two states, and the lengths on which those vary. It is sent as an array. */
typedef struct {
  PetscScalar rows[4][8], length[2];
  PetscScalar phase; /* of all that was eliminated */
} Relation;

static PetscScalar Phase(PetscScalar z)
{
  return z == 0 ? 0 : z / PetscAbsScalar(z);
}

static PetscScalar PhaseOfFactors(PetscInt n, const PetscScalar lu[], const PetscBLASInt pivots[])
{
  PetscScalar phase = 1;

  for (PetscInt k = 0; k < n; k++) phase *= pivots[k] == k + 1 ? Phase(lu[k * n + k]) : -Phase(lu[k * n + k]);
  return phase;
}

/* The shortest length on which solutions can vary on a panel, but no more than the interval's. */
static PetscReal LengthOf(const Inverse *inverse, PetscInt p)
{
  const BVP4Local *local = &inverse->factors.local;
  PetscReal        rate = 1 / inverse->grid->mesh->domain->length;

  for (PetscInt j = 0; j < 4; j++) {
    const PetscScalar *a = BVP4LocalCoefficient_Private(local, p, j);
    PetscReal          largest = 0;

    for (PetscInt i = 0; i < local->rule->n; i++) largest = PetscMax(largest, PetscAbsScalar(a[i * local->lanes.width]));
    if (largest > PetscPowRealInt(rate, 4 - j)) rate = PetscPowReal(largest, (PetscReal)1 / (4 - j));
  }
  return 1 / rate;
}

static PetscErrorCode PanelPhase(const Inverse *inverse, PetscInt p, PetscScalar A[], PetscScalar *phase)
{
  const BVP4Local   *local = &inverse->factors.local;
  const BVP4Rule    *rule = local->rule;
  const PetscBLASInt n = (PetscBLASInt)rule->n;
  const PetscReal    h = BVP4PanelWidth_Private(inverse->grid->mesh, p) / 2;
  PetscBLASInt       pivots[BVP4_MAX_NODES], info;

  PetscFunctionBegin;
  for (PetscInt e = 0; e < rule->n * rule->n; e++) A[e] = e % (rule->n + 1) == 0;
  for (PetscInt j = 0; j < 4; j++) {
    const PetscScalar *a = BVP4LocalCoefficient_Private(local, p, j);

    for (PetscInt i = 0; i < rule->n; i++) {
      const PetscScalar factor = a[i * local->lanes.width] * PetscPowRealInt(h, 4 - j);

      for (PetscInt k = 0; k < rule->n; k++) A[i * rule->n + k] += factor * rule->integral[j][i * rule->N + k];
    }
  }
  PetscCallBLAS("LAPACKgetrf", LAPACKgetrf_(&n, &n, A, &n, pivots, &info));
  *phase = PhaseOfFactors(n, A, pivots);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Eliminates the first `count` columns with row pivoting, after scaling each row, and returns the phase of their determinant. */
static PetscScalar Eliminate(PetscScalar A[8][12], PetscInt count)
{
  PetscScalar phase = 1;

  for (PetscInt r = 0; r < 8; r++) {
    PetscReal largest = 0;

    for (PetscInt c = 0; c < 12; c++) largest = PetscMax(largest, PetscAbsScalar(A[r][c]));
    for (PetscInt c = 0; c < 12 && largest > 0; c++) A[r][c] /= largest;
  }
  for (PetscInt k = 0; k < count; k++) {
    PetscInt    pivot = k;
    PetscScalar row[12];

    for (PetscInt r = k + 1; r < 8; r++)
      if (PetscAbsScalar(A[r][k]) > PetscAbsScalar(A[pivot][k])) pivot = r;
    memcpy(row, A[pivot], sizeof(row));
    memmove(A[pivot], A[k], sizeof(row));
    phase *= pivot == k ? Phase(row[k]) : -Phase(row[k]);
    for (PetscInt r = k + 1; r < 8 && row[k] != 0; r++) {
      const PetscScalar factor = A[r][k] / row[k];

      for (PetscInt c = k + 1; c < 12; c++) A[r][c] -= factor * row[c];
    }
  }
  return phase;
}

/* Copies the weights of one state into four rows and columns of A, in units of a length; or back. */
static void Put(const Relation *relation, PetscInt side, PetscScalar length, PetscScalar A[][12], PetscInt column)
{
  for (PetscInt r = 0; r < 4; r++)
    for (PetscInt j = 0; j < 4; j++) A[r][column + j] = relation->rows[r][4 * side + j] / PetscPowScalarInt(length, j);
}

/* Joins the next relation on, by eliminating the state between them. */
static void Join(Relation *sum, const Relation *next)
{
  PetscScalar A[8][12] = {{0}};

  Put(sum, 1, next->length[0], A, 0);
  Put(sum, 0, sum->length[0], A, 4);
  Put(next, 0, next->length[0], A + 4, 0);
  Put(next, 1, next->length[1], A + 4, 8);
  sum->phase *= next->phase * Eliminate(A, 4);
  sum->length[1] = next->length[1];
  for (PetscInt r = 0; r < 4; r++)
    for (PetscInt j = 0; j < 8; j++) sum->rows[r][j] = A[4 + r][4 + j] * PetscPowScalarInt(sum->length[j / 4], j % 4);
}

/* T is in lane order. A joint's rows take the place of T y_i - y_(i+1). */
static void SetRelation(const PetscScalar T[], PetscInt width, const BVP4Rows *joint, Relation *relation)
{
  for (PetscInt r = 0; r < 4; r++) {
    for (PetscInt c = 0; c < 4; c++) {
      relation->rows[r][c] = joint ? 0 : T[(4 * r + c) * width];
      relation->rows[r][4 + c] = joint ? joint->right[r][c] : -(r == c);
      for (PetscInt j = 0; j < 4 && joint; j++) relation->rows[r][c] += joint->left[r][j] * T[(4 * j + c) * width];
    }
  }
}

static PetscErrorCode JoinPanels(const Inverse *inverse, Relation *sum)
{
  const BVP4Factors *factors = &inverse->factors;
  const BVP4Lanes   *lanes = &factors->local.lanes;
  BVP4Buffer         memory = {0};
  PetscScalar       *T, *A;

  PetscFunctionBegin;
  PetscCall(
    BVP4BufferReserve_Private(&memory, BVP4_ARRAY(T, 16 * lanes->width * lanes->batches), BVP4_ARRAY(A, PetscSqr(inverse->grid->n))));
  for (PetscInt k = 0; k < lanes->batches; k++) factors->local.kernel->transfer(&factors->local, k, T + 16 * lanes->width * k);
  for (PetscInt p = 0, joint = 0; p < lanes->m; p++) {
    const PetscBool joined = (PetscBool)(joint < factors->joints.count && factors->joints.panel[joint] == p);
    const PetscReal length = LengthOf(inverse, p);
    Relation        relation = {.length = {length, length}, .phase = 1};

    if (BVP4PanelWidth_Private(factors->mesh, p) > NARROW * length) PetscCall(PanelPhase(inverse, p, A, &relation.phase));
    SetRelation(T + BVP4LanesIndex_Private(lanes, 16, p, 0), lanes->width, joined ? &factors->rows[joint++] : NULL, &relation);
    if (p) Join(sum, &relation);
    else *sum = relation;
  }
  PetscCall(BVP4BufferDestroy_Private(&memory));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4InverseSign_Private(const Inverse *inverse, int *sign)
{
  const BVP4Partition *partition = PartitionOf(inverse->grid);
  const PetscMPIInt    entries = sizeof(Relation) / sizeof(PetscScalar);
  Relation             sum = {0}, ends, *all;
  PetscScalar          A[8][12] = {{0}}, phase;

  PetscFunctionBegin;
  *sign = 0;
  if (!inverse->solved) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(JoinPanels(inverse, &sum));
  if (partition->size > 1) {
    PetscCall(PetscMalloc1(partition->size, &all));
    PetscCallMPI(MPI_Allgather(&sum, entries, MPIU_SCALAR, all, entries, MPIU_SCALAR, partition->comm));
    sum = all[0];
    for (PetscMPIInt rank = 1; rank < partition->active; rank++) Join(&sum, &all[rank]);
    PetscCall(PetscFree(all));
  }
  for (PetscInt r = 0; r < 4; r++)
    for (PetscInt j = 0; j < 8; j++) ends.rows[r][j] = j < 4 ? inverse->factors.ends.left[r][j] : inverse->factors.ends.right[r][j - 4];
  for (PetscInt side = 0; side < 2; side++) {
    Put(&sum, side, sum.length[side], A, 4 * side);
    Put(&ends, side, sum.length[side], A + 4, 4 * side);
  }
  phase = sum.phase * Eliminate(A, 8) * PhaseOfFactors(inverse->columns, inverse->dense, inverse->pivots);
  if (PetscAbsReal(PetscImaginaryPart(phase)) <= PETSC_SQRT_MACHINE_EPSILON)
    *sign = (PetscRealPart(phase) > 0) - (PetscRealPart(phase) < 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}
