#include "nonlinear/grid.h"

PetscErrorCode BVP4GridSetUp_Private(Grid *grid, const BVP4System *system, BVP4Mesh *mesh, BVP4KernelType kernel)
{
  const PetscInt   m = mesh->partition.m, n = mesh->rule->n;
  const PetscReal *ends = mesh->partition.x;
  PetscInt         joint = 0;

  PetscFunctionBegin;
  PetscCall(BVP4MeshHold_Private(mesh, &grid->mesh));
  grid->system = system;
  grid->kernel = BVP4LocalKernel_Private(BVP4LanesCreate_Private(kernel, BVP4_MAX_WIDTH).kernel, BVP4_FORM_DERIVATIVES);
  grid->at.known = PETSC_FALSE;
  grid->m = m;
  grid->n = n;
  grid->nodes = m * n;
  grid->tail = m * (4 + n);
  grid->size = grid->tail + 4 + system->nconstants;
  PetscCall(BVP4BufferReserve_Private(&grid->memory, BVP4_ARRAY(grid->x, m * n), BVP4_ARRAY(grid->w, m * n),
                                      BVP4_ARRAY(grid->at.lower, 4 * m * n), BVP4_ARRAY(grid->at.drop, 4 * m),
                                      BVP4_ARRAY(grid->at.source, grid->tail), BVP4_ARRAY(grid->joint_panel, m)));
  while (joint < system->njoints && system->joints[joint].x <= ends[0]) joint++;
  grid->first_joint = joint;
  for (PetscInt i = 0; i < m; i++) {
    BVP4PanelNodes_Private(mesh, i, grid->x + i * n);
    BVP4PanelWeights_Private(mesh, i, grid->w + i * n);
    if (joint < system->njoints && system->joints[joint].x == ends[i + 1]) grid->joint_panel[joint++ - grid->first_joint] = i;
  }
  grid->njoints = joint - grid->first_joint;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GridDestroy_Private(Grid *grid)
{
  PetscFunctionBegin;
  PetscCall(BVP4MeshDestroy_Private(&grid->mesh));
  PetscCall(BVP4BufferDestroy_Private(&grid->memory));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GridIsZero_Private(const Grid *grid, const PetscScalar X[], PetscBool *zero)
{
  int any = 0;

  PetscFunctionBegin;
  for (PetscInt e = 0; e < grid->size && !any; e++) any = X[e] != 0;
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), &any, 1, MPI_INT, MPI_LOR));
  *zero = (PetscBool)!any;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* What y[j] gains over a distance d from the higher components of the state. */
static PetscScalar Rise(const PetscScalar y[4], PetscInt j, PetscReal d)
{
  if (j == 0) return d * (y[1] + d * (y[2] / 2 + d * (y[3] / 6)));
  return j == 1 ? d * (y[2] + d / 2 * y[3]) : j == 2 ? d * y[3] : 0;
}

/* The rule's rows are padded with zeros to a multiple of four, and so must the values be. */
static PetscScalar Dot(PetscInt N, const PetscReal row[], const PetscScalar values[])
{
  PetscScalar sum[4] = {0};

  for (PetscInt k = 0; k < N; k += 4)
    for (PetscInt l = 0; l < 4; l++) sum[l] += row[k + l] * values[k + l];
  return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

static void ExpandPanel(Grid *grid, PetscInt i)
{
  const BVP4Rule    *rule = grid->mesh->rule;
  const PetscScalar *state = grid->at.y + 4 * i, y[4] = {state[0], state[1], state[2], state[3]};
  const PetscReal    h = BVP4PanelWidth_Private(grid->mesh, i) / 2;
  PetscScalar        sigma[BVP4_MAX_NODES], integrals[4 * BVP4_MAX_NODES];
  PetscReal          power = 1;

  for (PetscInt k = 0; k < rule->N; k++) sigma[k] = k < rule->n ? grid->at.u[4][i * rule->n + k] : 0;
  grid->kernel->integrals(rule, sigma, integrals);
  _Pragma("GCC unroll 4") for (PetscInt j = 3; j >= 0; j--)
  {
    PetscScalar *PETSC_RESTRICT u = grid->at.lower + j * grid->nodes + i * rule->n;

    power *= h;
    for (PetscInt k = 0; k < rule->n; k++) u[k] = y[j] + (Rise(y, j, h * rule->s[k]) + power * integrals[j * rule->N + k]);
    grid->at.drop[4 * i + j] = -(Rise(y, j, 2 * h) + power * Dot(rule->N, rule->total[j], sigma));
  }
}

PetscErrorCode BVP4GridExpand_Private(Grid *grid, const PetscScalar X[])
{
  const BVP4Partition *partition = PartitionOf(grid);
  Expansion           *at = &grid->at;
  const PetscMPIInt    rank = partition->rank;

  PetscFunctionBegin;
  at->y = X;
  for (PetscInt j = 0; j < 4; j++) at->u[j] = at->lower + j * grid->nodes;
  at->u[4] = X + 4 * grid->m;
  if (!at->known || memcmp(at->source, X, grid->tail * sizeof(*X)) != 0) {
    for (PetscInt i = 0; i < grid->m; i++) ExpandPanel(grid, i);
    PetscCall(PetscArraycpy(at->source, X, grid->tail));
    at->known = PETSC_TRUE;
    at->measured = PETSC_FALSE;
  }
  for (PetscInt j = 0; j < 4; j++) {
    at->ends[j] = X[j];
    at->next[j] = at->ends[4 + j] = X[grid->tail + j];
  }
  if (partition->size == 1) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCallMPI(MPI_Sendrecv(X, 4, MPIU_SCALAR, rank && rank < partition->active ? rank - 1 : MPI_PROC_NULL, 0, at->next, 4, MPIU_SCALAR,
                            rank + 1 < partition->active ? rank + 1 : MPI_PROC_NULL, 0, partition->comm, MPI_STATUS_IGNORE));
  PetscCallMPI(MPI_Bcast(at->ends, 4, MPIU_SCALAR, 0, partition->comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4GridAtEnd_Private(const Grid *grid, PetscInt panel, PetscInt end, PetscScalar y[5])
{
  const PetscBool last = (PetscBool)(end && panel == BVP4PanelAtEnd_Private(PartitionOf(grid), 1));

  for (PetscInt j = 0; j < 4; j++) y[j] = last ? grid->at.next[j] : grid->at.y[4 * panel + j] - (end ? grid->at.drop[4 * panel + j] : 0);
  y[4] = 0;
  for (PetscInt k = 0; k < grid->n; k++) y[4] += grid->mesh->rule->end[end][k] * grid->at.u[4][panel * grid->n + k];
}

void BVP4GridAcross_Private(const Grid *grid, PetscInt panel, PetscScalar states[8])
{
  for (PetscInt j = 0; j < 4; j++) {
    states[j] = grid->at.y[4 * panel + j] - grid->at.drop[4 * panel + j];
    states[4 + j] = panel + 1 < grid->m ? grid->at.y[4 * panel + 4 + j] : grid->at.next[j];
  }
}

/* The four maxima are kept apart, so that none waits for another. */
static void MeasureNodes(PetscInt nodes, Expansion *at)
{
  PetscReal largest[4] = {0}, sum = 0;

  for (PetscInt e = 0; e < nodes; e++) {
    const PetscReal size[4] = {PetscAbsScalar(at->u[0][e]), PetscAbsScalar(at->u[1][e]), PetscAbsScalar(at->u[2][e]),
                               PetscAbsScalar(at->u[3][e])};

    for (PetscInt j = 0; j < 4; j++) largest[j] = PetscMax(largest[j], size[j]);
    sum += 0 * ((size[0] + size[1]) + (size[2] + size[3]));
  }
  memcpy(at->largest, largest, sizeof(largest));
  at->finite = (PetscBool)(sum == 0);
  at->measured = PETSC_TRUE;
}

PetscErrorCode BVP4GridMeasure_Private(Grid *grid, BVP4Sizes *sizes, PetscReal *mean)
{
  PetscReal largest[5] = {0}, squares = 0; /* the last tells that something is not finite */

  PetscFunctionBegin;
  if (!grid->at.measured) MeasureNodes(grid->nodes, &grid->at);
  for (PetscInt j = 0; j < 4; j++) largest[j] = PetscAbsScalar(grid->at.ends[4 + j]);
  for (PetscInt i = 0; i < grid->m; i++)
    for (PetscInt j = 0; j < 4; j++) largest[j] = PetscMax(largest[j], PetscAbsScalar(grid->at.y[4 * i + j]));
  for (PetscInt j = 0; j < 4; j++) largest[j] = PetscMax(largest[j], grid->at.largest[j]);
  for (PetscInt j = 0; j < 4; j++)
    if (!grid->at.finite || !(largest[j] <= PETSC_MAX_REAL)) largest[4] = 1;
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), largest, 5, MPIU_REAL, MPIU_MAX));
  *sizes = (BVP4Sizes){{largest[0], largest[1], largest[2], largest[3]}, largest[2], (PetscBool)(largest[4] == 0)};
  if (!mean) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt e = 0; e < grid->nodes && largest[0] > 0; e++)
    squares += grid->w[e] * PetscSqr(PetscAbsScalar(grid->at.u[0][e]) / largest[0]);
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), &squares, 1, MPIU_REAL, MPIU_SUM));
  *mean = sizes->finite ? largest[0] * PetscSqrtReal(squares / grid->mesh->domain->length) : (PetscReal)INFINITY;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Derivative *ctx of a piece. */
static PetscErrorCode ReadDerivative(const void *ctx, const BVP4Piece *piece, PETSC_UNUSED PetscBool from_left, PetscInt count,
                                     const PetscReal x[], PetscScalar values[])
{
  BVP4PieceDerivative_Private(piece, *(const PetscInt *)ctx, count, x, values);
  return PETSC_SUCCESS;
}

/* Replaces a state at the cut, which is what a field gives beyond it, by that of the polynomial that u tends to. */
static void Extend(const Grid *grid, const BVP4Partition *old, PetscReal x, PetscReal middle, PetscScalar y[4])
{
  const PetscInt end = middle > old->b;

  if (x >= old->a && middle <= old->b) return;
  for (PetscInt j = grid->system->limit[end].order + 1; j < 4; j++) y[j] = 0;
  for (PetscInt j = 0; j < 4; j++) y[j] += Rise(y, j, end ? PetscMax(x - old->b, 0) : x - old->a);
}

static PetscErrorCode Move(const Grid *grid, const BVP4Field *field, PetscScalar X[])
{
  const BVP4Partition *old = &field->mesh->partition;
  const PetscInt       m = grid->m, fourth = 4;
  PetscReal           *x;
  PetscScalar         *values;

  PetscFunctionBegin;
  PetscCall(PetscMalloc2(m + 1, &x, m + 1, &values));
  PetscCall(PetscArraycpy(x, PartitionOf(grid)->x, m));
  x[m] = PartitionOf(grid)->b;
  for (PetscInt j = 0; j < 4; j++) {
    PetscCall(BVP4FieldEvaluate_Private(field, ReadDerivative, &j, PETSC_FALSE, m + 1, x, values));
    for (PetscInt i = 0; i <= m; i++) X[(i < m ? 4 * i : grid->tail) + j] = values[i];
  }
  for (PetscInt i = 0; i <= m; i++)
    Extend(grid, old, x[i], x[i] + (i < m ? BVP4PanelWidth_Private(grid->mesh, i) / 2 : 0), X + (i < m ? 4 * i : grid->tail));
  PetscCall(PetscFree2(x, values));
  PetscCall(BVP4FieldEvaluate_Private(field, ReadDerivative, &fourth, PETSC_FALSE, grid->nodes, grid->x, X + 4 * m));
  for (PetscInt e = 0; e < grid->nodes; e++)
    if (grid->x[e] < old->a || grid->x[e] > old->b) X[4 * m + e] = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GridLoad_Private(const Grid *grid, const Point *point, PetscScalar X[])
{
  const BVP4Partition *partition = PartitionOf(grid);
  const BVP4Field     *field = point->field;

  PetscFunctionBegin;
  PetscCall(PetscArraycpy(X + grid->tail + 4, point->constants, grid->system->nconstants));
  if (field->mesh != grid->mesh) {
    PetscCall(Move(grid, field, X));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(PetscArraycpy(X, field->y, 4 * grid->m));
  PetscCall(PetscArraycpy(X + 4 * grid->m, field->slopes, grid->nodes));
  PetscCall(PetscArraycpy(X + grid->tail, field->y + 4 * grid->m, 4));
  if (partition->size > 1) PetscCallMPI(MPI_Bcast(X + grid->tail, 4, MPIU_SCALAR, partition->active - 1, partition->comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GridStore_Private(Grid *grid, const PetscScalar X[], Point *point)
{
  PetscFunctionBegin;
  PetscCall(BVP4FieldReserve_Private(grid->mesh, BVP4_FORM_DERIVATIVES, &point->field));
  if (PartitionOf(grid)->size > 1) PetscCall(BVP4GridExpand_Private(grid, X));
  PetscCall(PetscArraycpy(point->field->y, X, 4 * grid->m));
  PetscCall(PetscArraycpy(point->field->y + 4 * grid->m, PartitionOf(grid)->size > 1 ? grid->at.next : X + grid->tail, 4));
  PetscCall(PetscArraycpy(point->field->slopes, X + 4 * grid->m, grid->nodes));
  PetscCall(PetscArraycpy(point->constants, X + grid->tail + 4, grid->system->nconstants));
  PetscFunctionReturn(PETSC_SUCCESS);
}
