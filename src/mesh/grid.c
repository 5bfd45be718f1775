/* Every rank learns the ends of all panels, and fills in the entries that its own points take part in. */
#include "mesh/grid.h"
#include "panel/series.h"

/* On an even grid, a higher degree magnifies errors near the ends more than 500 times. */
#define MAX_DEGREE 15

/* A run of the user's points, with the ends of all panels. */
typedef struct {
  PetscInt   total, first, count; /* of all points; and where this rank's own begin, and how many they are */
  PetscInt   from, to;            /* x holds these, which are its own and their neighbours */
  PetscReal *x, *ends;
} Points;

static PetscErrorCode ReadPoints(Vec x, PetscInt neighbours, Points *points)
{
  const PetscScalar *entries;
  VecScatter         scatter;
  Vec                near;
  IS                 wanted;

  PetscFunctionBegin;
  PetscCall(VecGetSize(x, &points->total));
  PetscCall(VecGetLocalSize(x, &points->count));
  PetscCall(VecGetOwnershipRange(x, &points->first, NULL));
  points->from = PetscMax(0, points->first - neighbours);
  points->to = PetscMin(points->total, points->first + points->count + neighbours);
  PetscCall(ISCreateStride(PETSC_COMM_SELF, points->to - points->from, points->from, 1, &wanted));
  PetscCall(VecCreateSeq(PETSC_COMM_SELF, points->to - points->from, &near));
  PetscCall(VecScatterCreate(x, wanted, near, NULL, &scatter));
  PetscCall(VecScatterBegin(scatter, x, near, INSERT_VALUES, SCATTER_FORWARD));
  PetscCall(VecScatterEnd(scatter, x, near, INSERT_VALUES, SCATTER_FORWARD));
  PetscCall(PetscMalloc1(points->to - points->from, &points->x));
  PetscCall(VecGetArrayRead(near, &entries));
  for (PetscInt k = 0; k < points->to - points->from; k++)
    points->x[k] = PetscImaginaryPart(entries[k]) == 0 ? PetscRealPart(entries[k]) : (PetscReal)NAN;
  PetscCall(VecRestoreArrayRead(near, &entries));
  PetscCall(VecScatterDestroy(&scatter));
  PetscCall(VecDestroy(&near));
  PetscCall(ISDestroy(&wanted));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadEnds(const BVP4Partition *partition, Points *points)
{
  PetscFunctionBegin;
  PetscCall(PetscCalloc1(partition->total + 1, &points->ends));
  PetscCall(PetscArraycpy(points->ends + partition->first, partition->x, partition->m));
  PetscCall(BVP4Reduce_Private(partition, points->ends, (PetscMPIInt)partition->total, MPIU_REAL, MPIU_SUM));
  points->ends[partition->total] = partition->b;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscReal Point(const Points *points, PetscInt k)
{
  return points->x[k - points->from];
}

static PetscInt Panel(const BVP4Mesh *mesh, const Points *points, PetscReal x)
{
  return BVP4CountBelow_Private(mesh->partition.total - 1, points->ends + 1, x, PETSC_TRUE);
}

/* The weights of values at the places s in their interpolant at t. */
static void Lagrange(PetscInt count, const PetscReal s[], PetscReal t, PetscScalar weights[])
{
  for (PetscInt k = 0; k < count; k++) {
    PetscReal product = 1;

    for (PetscInt j = 0; j < count; j++)
      if (j != k) product *= (t - s[j]) / (s[k] - s[j]);
    weights[k] = product;
  }
}

/* With local sizes, and room for `own` entries of each row in this rank's columns and `others` in the rest. */
static PetscErrorCode CreateMatrix(MPI_Comm comm, PetscInt rows, PetscInt columns, PetscInt own, PetscInt others, Mat *A)
{
  PetscFunctionBegin;
  PetscCall(MatCreateAIJ(comm, rows, columns, PETSC_DETERMINE, PETSC_DETERMINE, PetscMin(own, columns), NULL, others, NULL, A));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetRow(Mat A, PetscInt row, PetscInt first, PetscInt count, const PetscScalar weights[])
{
  PetscInt columns[BVP4_MAX_NODES];

  PetscFunctionBegin;
  for (PetscInt k = 0; k < count; k++) columns[k] = first + k;
  PetscCall(MatSetValues(A, 1, &row, count, columns, weights, INSERT_VALUES));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Assemble(Mat A)
{
  PetscFunctionBegin;
  PetscCall(MatAssemblyBegin(A, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(A, MAT_FINAL_ASSEMBLY));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FillToPoints(const BVP4Mesh *mesh, const Points *points, Mat *A)
{
  const BVP4Partition *partition = &mesh->partition;
  const PetscReal      a = partition->a, b = partition->b, slack = 4 * PETSC_MACHINE_EPSILON * PetscMax(PetscAbsReal(a), PetscAbsReal(b));
  const PetscInt       n = mesh->rule->n;
  PetscInt             outside = points->total;

  PetscFunctionBegin;
  for (PetscInt k = points->to - 1; k >= points->from; k--)
    if (!(Point(points, k) >= a - slack && Point(points, k) <= b + slack)) outside = k;
  PetscCall(BVP4Reduce_Private(partition, &outside, 1, MPIU_INT, MPI_MIN));
  PetscCheck(outside == points->total, partition->comm, PETSC_ERR_ARG_OUTOFRANGE,
             "Point %" PetscInt_FMT " is outside [%.16g, %.16g], which the panels cover", outside, (double)a, (double)b);
  PetscCall(CreateMatrix(partition->comm, points->count, partition->m * n, n, n, A));
  for (PetscInt k = points->from; k < points->to; k++) {
    const PetscReal x = PetscClipInterval(Point(points, k), a, b);
    const PetscInt  i = Panel(mesh, points, x);
    PetscScalar     weights[BVP4_MAX_NODES];

    Lagrange(n, mesh->rule->s, 2 * (x - points->ends[i]) / (points->ends[i + 1] - points->ends[i]), weights);
    PetscCall(SetRow(*A, k, i * n, n, weights));
  }
  PetscCall(Assemble(*A));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckGrid(const BVP4Partition *partition, const Points *points, PetscInt degree)
{
  const PetscReal a = partition->a, b = partition->b, slack = 8 * PETSC_MACHINE_EPSILON * PetscMax(PetscAbsReal(a), PetscAbsReal(b));
  const PetscInt  last = points->total - 1;
  PetscInt        faults[2] = {points->total, 1}; /* the first point out of order, and whether the grid covers the interval */

  PetscFunctionBegin;
  PetscCheck(points->total > degree, partition->comm, PETSC_ERR_ARG_SIZ,
             "Degree %" PetscInt_FMT " needs more than %" PetscInt_FMT " points", degree, points->total);
  for (PetscInt k = points->to - 1; k > points->from; k--) {
    const PetscReal spacing = Point(points, k) - Point(points, k - 1);

    if (!(spacing > 0 && spacing <= PETSC_MAX_REAL)) faults[0] = k;
    if (k == 1 && Point(points, 0) - spacing > a + slack) faults[1] = 0;
    if (k == last && Point(points, last) + spacing < b - slack) faults[1] = 0;
  }
  PetscCall(BVP4Reduce_Private(partition, faults, 2, MPIU_INT, MPI_MIN));
  PetscCheck(faults[0] == points->total, partition->comm, PETSC_ERR_ARG_OUTOFRANGE,
             "The points of a grid must be finite and ascend, and those at %" PetscInt_FMT " and %" PetscInt_FMT " do not", faults[0] - 1,
             faults[0]);
  PetscCheck(faults[1], partition->comm, PETSC_ERR_ARG_OUTOFRANGE,
             "The grid must reach to within one spacing of each end of [%.16g, %.16g]", (double)a, (double)b);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A node is in the cell of the last point that is not above it, or else of the first point. */
static PetscErrorCode SetNode(const Points *points, PetscInt degree, PetscInt row, PetscReal node, Mat A)
{
  const PetscInt cell = PetscMax(0, points->from - 1 + BVP4CountBelow_Private(points->to - points->from, points->x, node, PETSC_TRUE));
  const PetscInt first = PetscClipInterval(cell - (degree - 1) / 2, 0, points->total - 1 - degree);
  PetscScalar    weights[MAX_DEGREE + 1];

  PetscFunctionBegin;
  if (cell < points->first || cell >= points->first + points->count) PetscFunctionReturn(PETSC_SUCCESS);
  Lagrange(degree + 1, points->x + (first - points->from), node, weights);
  PetscCall(SetRow(A, row, first, degree + 1, weights));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FillFromPoints(const BVP4Mesh *mesh, const Points *points, PetscInt degree, Mat *A)
{
  const BVP4Partition *partition = &mesh->partition;
  const PetscInt       n = mesh->rule->n;
  PetscInt             first = 0, last = partition->total - 1; /* the panels that this rank's cells may reach */

  PetscFunctionBegin;
  PetscCall(CheckGrid(partition, points, degree));
  if (points->from > 0) first = Panel(mesh, points, Point(points, points->from));
  if (points->to < points->total) last = Panel(mesh, points, Point(points, points->to - 1));
  PetscCall(CreateMatrix(partition->comm, partition->m * n, points->count, degree + 1, degree + 1, A));
  for (PetscInt i = first; i <= last; i++) {
    const PetscReal h = (points->ends[i + 1] - points->ends[i]) / 2;

    for (PetscInt k = 0; k < n; k++) PetscCall(SetNode(points, degree, i * n + k, points->ends[i] + h * mesh->rule->s[k], *A));
  }
  PetscCall(Assemble(*A));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* To the points if `degree` is 0, and else from them. */
static PetscErrorCode CreateInterpolation(const BVP4Mesh *mesh, Vec x, PetscInt degree, Mat *A)
{
  Points         points;
  PetscMPIInt    relation;
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCheck(x, mesh->partition.comm, PETSC_ERR_ARG_NULL, "The vector of points cannot be NULL");
  PetscCallMPI(MPI_Comm_compare(mesh->partition.comm, PetscObjectComm((PetscObject)x), &relation));
  PetscCheck(relation == MPI_IDENT || relation == MPI_CONGRUENT, mesh->partition.comm, PETSC_ERR_ARG_NOTSAMECOMM,
             "The vector of points must be on the solver's communicator");
  PetscCall(ReadPoints(x, degree, &points));
  PetscCall(ReadEnds(&mesh->partition, &points));
  status = degree ? FillFromPoints(mesh, &points, degree, A) : FillToPoints(mesh, &points, A);
  PetscCall(PetscFree(points.x));
  PetscCall(PetscFree(points.ends));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MeshToPoints_Private(const BVP4Mesh *mesh, Vec x, Mat *A)
{
  return CreateInterpolation(mesh, x, 0, A);
}

PetscErrorCode BVP4MeshFromPoints_Private(const BVP4Mesh *mesh, Vec x, PetscInt degree, Mat *A)
{
  PetscFunctionBegin;
  PetscCheck(degree >= 1 && degree <= MAX_DEGREE, mesh->partition.comm, PETSC_ERR_ARG_OUTOFRANGE,
             "The degree must be from 1 to %d, not %" PetscInt_FMT, MAX_DEGREE, degree);
  PetscCall(CreateInterpolation(mesh, x, degree, A));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MeshDifferentiation_Private(const BVP4Mesh *mesh, PetscInt j, Mat *D)
{
  const BVP4Partition *partition = &mesh->partition;
  const PetscInt       n = mesh->rule->n;
  PetscScalar         *columns; /* [n][n], on [-1, 1] */

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(n * n, &columns));
  for (PetscInt k = 0; k < n; k++) {
    PetscScalar unit[BVP4_MAX_NODES] = {0};

    unit[k] = 1;
    BVP4Interpolate_Private(mesh->rule, -1, 1, unit, j, n, mesh->rule->t, columns + (size_t)k * n);
  }
  PetscCall(CreateMatrix(partition->comm, partition->m * n, partition->m * n, n, 0, D));
  for (PetscInt i = 0; i < partition->m; i++) {
    const PetscReal scale = PetscPowRealInt(2 / BVP4PanelWidth_Private(mesh, i), j);
    const PetscInt  first = (partition->first + i) * n;

    for (PetscInt row = 0; row < n; row++) {
      PetscScalar weights[BVP4_MAX_NODES];

      for (PetscInt k = 0; k < n; k++) weights[k] = scale * columns[k * n + row];
      PetscCall(SetRow(*D, first + row, first, n, weights));
    }
  }
  PetscCall(PetscFree(columns));
  PetscCall(Assemble(*D));
  PetscFunctionReturn(PETSC_SUCCESS);
}
