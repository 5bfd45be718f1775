#include "eigen/operator.h"
#include "panel/environment.h"
#include "panel/shell.h"

void BVP4SetShift_Private(BVP4 bvp, PetscScalar shift)
{
  if (bvp->problem.shift == shift) return;
  bvp->problem.shift = shift;
  BVP4Changed_Private(bvp, BVP4_CHANGED_FACTORS);
}

PetscErrorCode BVP4SamplePencil_Private(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5], PetscScalar *const b[5])
{
  const PetscScalar shift = bvp->problem.shift;
  PetscErrorCode    code;

  PetscFunctionBegin;
  if (!count) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt j = 0; j < 5; j++) {
    PetscCall(PetscArrayzero(a[j], count));
    PetscCall(PetscArrayzero(b[j], count));
  }
  bvp->problem.shift = 0;
  code = BVP4SampleCoefficients_Private(bvp, count, x, a);
  bvp->problem.shift = shift;
  PetscCall(code);
  PetscCall(BVP4SampleMass_Private(bvp, count, x, b));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Sample(BVP4Operator *op)
{
  const BVP4Mesh    *mesh = &op->bvp->mesh;
  const PetscInt     n = mesh->rule->n;
  PetscScalar *const mass[5] = {op->b[0], op->b[1], op->b[2], op->b[3], op->a[4]};
  BVP4Faults         faults = BVP4_NO_FAULTS;
  int                fourth = 0;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < op->nodes; k++) {
    const PetscReal *ends = mesh->partition.x + k / n, h = (ends[1] - ends[0]) / 2;

    op->x[k] = ends[0] + h * mesh->rule->s[k % n];
    op->w[k] = h * mesh->rule->w[k % n];
  }
  PetscCall(BVP4SamplePencil_Private(op->bvp, op->nodes, op->x, op->a, op->b));
  BVP4FaultsNote_Private(&faults, op->nodes, op->x, op->a, NULL);
  BVP4FaultsNote_Private(&faults, op->nodes, op->x, mass, NULL);
  PetscCall(BVP4FaultsRaise_Private(op->bvp, &faults));
  for (PetscInt k = 0; k < op->nodes; k++) {
    for (PetscInt j = 0; j < 4; j++) op->has[j] = (PetscBool)(op->has[j] || op->b[j][k] != 0);
    fourth |= op->b[4][k] != 0;
  }
  PetscCall(BVP4Reduce_Private(&mesh->partition, &fourth, 1, MPI_INT, MPI_MAX));
  PetscCheck(!fourth, BVP4Comm_Private(op->bvp), PETSC_ERR_USER_INPUT, "lambda may multiply derivatives of u up to the third only");
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The sum of |row[j]| / length^j over both sides of row r. */
static PetscReal RowSize(const BVP4Rows *rows, PetscInt r, PetscReal length)
{
  PetscReal size = 0;

  for (PetscInt j = 3; j >= 0; j--) size = size / length + PetscAbsScalar(rows->left[r][j]) + PetscAbsScalar(rows->right[r][j]);
  return size;
}

/* What a row that holds lambda is compared with. */
typedef struct {
  PetscReal width, stiffness; /* stiffness: the mean of |a4| */
} Panel;

static Panel GetPanel(const BVP4Operator *op, PetscInt i)
{
  const BVP4Mesh *mesh = &op->bvp->mesh;
  Panel           panel = {mesh->partition.x[i + 1] - mesh->partition.x[i], 0};

  for (PetscInt k = 0; k < mesh->rule->n; k++) panel.stiffness += mesh->rule->w[k] / 2 * PetscAbsScalar(op->a[4][mesh->rule->n * i + k]);
  return panel;
}

/* Scaled so that its highest derivative is a force a4 u''', the row holds a point mass m, and its entry should be sqrt(m) u.
   For a tip mass or a rotary inertia this is exact, and the panel's width drops out. */
static PetscReal RowWeight(const BVP4Relation *relation, PetscInt r, Panel panel)
{
  const PetscReal mass = RowSize(&relation->mass, r, panel.width);
  PetscReal       force = 0;

  if (mass == 0) return 0;
  for (PetscInt j = 3; j >= 0 && force == 0; j--) {
    force = PetscAbsScalar(relation->rows.left[r][j]) + PetscAbsScalar(relation->rows.right[r][j]);
    force *= PetscPowRealInt(panel.width, 3 - j);
  }
  return force > 0 ? PetscSqrtReal(panel.stiffness / force) / PetscSqrtReal(mass) : 1 / mass;
}

static PetscErrorCode WeighRows(BVP4Operator *op)
{
  const BVP4Mesh      *mesh = &op->bvp->mesh;
  const BVP4Partition *partition = &mesh->partition;
  const BVP4Relation  *ends = &op->bvp->problem.ends;
  PetscReal           *weight = op->weight + op->nodes, last[2] = {0, 0};

  PetscFunctionBegin;
  if (partition->rank == partition->active - 1) {
    const Panel panel = GetPanel(op, partition->m - 1);

    last[0] = panel.width;
    last[1] = panel.stiffness;
  }
  PetscCall(BVP4Reduce_Private(partition, last, 2, MPIU_REAL, MPIU_MAX));
  for (PetscInt r = 0; r < 4 && partition->rank == 0; r++) {
    PetscBool at_a = PETSC_FALSE;

    for (PetscInt j = 0; j < 4; j++) at_a = (PetscBool)(at_a || ends->mass.left[r][j] != 0);
    weight[r] = RowWeight(ends, r, at_a ? GetPanel(op, 0) : (Panel){last[0], last[1]});
  }
  for (PetscInt i = 0; i < mesh->njoints; i++) {
    const Panel panel = GetPanel(op, mesh->joint_panel[i]);

    for (PetscInt r = 0; r < 4; r++) weight[4 + 4 * i + r] = RowWeight(&op->bvp->problem.joints[mesh->first_joint + i], r, panel);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The relation of block i of a load's rows: the conditions, and then the local joints. */
static const BVP4Relation *Relation(BVP4 bvp, PetscInt i)
{
  return i ? &bvp->problem.joints[bvp->mesh.first_joint + i - 1] : &bvp->problem.ends;
}

/* The typical eigenvalue is a geometric mean, which a singular coefficient does not spoil. It leaves out a0, which moves the
   eigenvalues but does not spread them. */
static PetscErrorCode Weigh(BVP4Operator *op)
{
  enum {
    NODES_LOG,
    NODES,
    ROWS_LOG,
    ROWS,
    SUMS
  };
  const BVP4Partition *partition = &op->bvp->mesh.partition;
  PetscReal            sums[SUMS] = {0};

  PetscFunctionBegin;
  op->span = partition->b - partition->a;
  for (PetscInt k = 0; k < op->nodes; k++) {
    const PetscReal mass = BVP4SizeOnLength_Private(op->b, k, op->span);
    const PetscReal size = BVP4SizeOnLength_Private(op->a + 1, k, op->span) / op->span;

    if (!(mass > 1 / PetscSqrtReal(PETSC_MAX_REAL))) continue;
    op->weight[k] = PetscSqrtReal(op->w[k] / mass);
    /* Weighted by the mass, so that the skirts of a narrow one do not count. */
    sums[NODES_LOG] += op->w[k] * mass * (PetscLogReal(size) - PetscLogReal(mass));
    sums[NODES] += op->w[k] * mass;
  }
  PetscCall(WeighRows(op));
  for (PetscInt e = 0; e < op->entries - op->nodes; e++) {
    const BVP4Relation *relation = Relation(op->bvp, e / 4);
    const PetscReal     size = op->weight[op->nodes + e] > 0 ? RowSize(&relation->rows, e % 4, op->span) : 0;

    if (size == 0) continue;
    sums[ROWS_LOG] += PetscLogReal(size / RowSize(&relation->mass, e % 4, op->span));
    sums[ROWS] += 1;
  }
  for (PetscInt e = 0; e < op->entries; e++) op->size += op->weight[e] > 0;
  op->total = op->size;
  PetscCall(BVP4Reduce_Private(partition, &op->total, 1, MPIU_INT, MPI_SUM));
  PetscCall(BVP4Reduce_Private(partition, sums, SUMS, MPIU_REAL, MPIU_SUM));
  op->distributed = (PetscBool)(sums[NODES] > 0);
  op->typical = PetscExpReal(op->distributed ? sums[NODES_LOG] / sums[NODES] : sums[ROWS_LOG] / PetscMax(sums[ROWS], 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4OperatorCreate_Private(BVP4 bvp, BVP4Operator **result)
{
  const PetscInt nodes = bvp->mesh.partition.m * bvp->mesh.rule->n, rows = 4 + 4 * bvp->mesh.njoints;
  BVP4Operator  *op;

  PetscFunctionBegin;
  PetscCall(PetscNew(&op));
  *result = op;
  *op = (BVP4Operator){.bvp = bvp, .mesh = bvp->mesh.id, .nodes = nodes, .entries = nodes + rows};
  PetscCall(PetscObjectReference((PetscObject)bvp));
  PetscCall(PetscCalloc2(3 * (size_t)nodes + rows, &op->x, 12 * (size_t)nodes + 3 * rows, &op->nodal));
  op->w = op->x + nodes;
  op->weight = op->w + nodes;
  for (PetscInt j = 0; j < 5; j++) {
    op->a[j] = op->nodal + (size_t)(1 + j) * nodes;
    op->b[j] = op->nodal + (size_t)(6 + j) * nodes;
  }
  op->load = op->b[4] + nodes;
  op->states = op->load + op->entries;
  PetscCall(Sample(op));
  PetscCall(Weigh(op));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4OperatorDestroy_Private(BVP4Operator **op)
{
  PetscFunctionBegin;
  if (!*op) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscFree2((*op)->x, (*op)->nodal));
  PetscCall(BVP4Destroy(&(*op)->bvp));
  PetscCall(PetscFree(*op));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4OperatorCreateVec_Private(const BVP4Operator *op, Vec *v)
{
  PetscFunctionBegin;
  PetscCall(VecCreate(BVP4Comm_Private(op->bvp), v));
  PetscCall(VecSetSizes(*v, op->size, op->total));
  PetscCall(VecSetType(*v, VECSTANDARD));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets op->load to B u for the solver's solution. */
static PetscErrorCode MultiplyByMass(BVP4Operator *op)
{
  BVP4 bvp = op->bvp;

  PetscFunctionBegin;
  PetscCall(PetscArrayzero(op->load, op->entries));
  for (PetscInt j = 0; j < 4; j++) {
    if (!op->has[j]) continue;
    PetscUseTypeMethod(bvp, getnodal, j, op->nodal);
    for (PetscInt k = 0; k < op->nodes; k++) op->load[k] += op->b[j][k] * op->nodal[k];
  }
  PetscUseTypeMethod(bvp, getstates, op->states, op->states + 8);
  for (PetscInt e = 0; e < op->entries - op->nodes; e++) {
    const BVP4Rows    *mass = &Relation(bvp, e / 4)->mass;
    const PetscScalar *y = op->states + 8 * (e / 4);

    if (op->weight[op->nodes + e] == 0) continue;
    for (PetscInt j = 0; j < 4; j++) op->load[op->nodes + e] += mass->left[e % 4][j] * y[j] + mass->right[e % 4][j] * y[4 + j];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Also sets the vector Bu. */
static PetscErrorCode Restrict(BVP4Operator *op, Vec Bu)
{
  PetscScalar *out;

  PetscFunctionBegin;
  PetscCall(MultiplyByMass(op));
  PetscCall(VecGetArrayWrite(Bu, &out));
  for (PetscInt e = 0, i = 0; e < op->entries; e++)
    if (op->weight[e] > 0) out[i++] = op->weight[e] * op->load[e];
  PetscCall(VecRestoreArrayWrite(Bu, &out));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4OperatorApply_Private(BVP4Operator *op, PetscScalar shift, Vec f, Vec Kf, PetscBool *solved)
{
  const BVP4NodalLoad load = {op->load, op->load + op->nodes, op->load + op->nodes + 4};
  const PetscScalar  *in;

  PetscFunctionBegin;
  PetscCall(VecGetArrayRead(f, &in));
  for (PetscInt e = 0, i = 0; e < op->entries; e++) op->load[e] = op->weight[e] > 0 ? in[i++] / op->weight[e] : 0;
  PetscCall(VecRestoreArrayRead(f, &in));
  BVP4SetShift_Private(op->bvp, shift);
  PetscCall(BVP4SolveNodal_Private(op->bvp, &load));
  *solved = (PetscBool)(op->bvp->reason > 0);
  if (Kf && *solved) PetscCall(Restrict(op, Kf));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4OperatorApplyRoughly_Private(BVP4Operator *op, PetscScalar shift, PetscReal tol, Vec f, Vec Kf, PetscBool *solved)
{
  BVP4Settings   *settings = &op->bvp->settings;
  const PetscReal correction_tol = settings->correction_tol;
  const PetscInt  max_it = settings->max_it;
  PetscErrorCode  error;

  PetscFunctionBegin;
  settings->correction_tol = PetscMax(correction_tol, tol);
  if (tol >= 1) settings->max_it = 0;
  error = BVP4OperatorApply_Private(op, shift, f, Kf, solved);
  settings->correction_tol = correction_tol;
  settings->max_it = max_it;
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatMult_K(Mat K, Vec f, Vec Kf)
{
  BVP4Operator *op;
  PetscBool     solved;

  PetscFunctionBegin;
  PetscCall(BVP4ShellGetContext_Private(K, &op));
  PetscCheck(BVP4OperatorIsCurrent_Private(op), PetscObjectComm((PetscObject)K), PETSC_ERR_ARG_WRONGSTATE,
             "The problem or the partition has changed since BVP4EigenCreateOperator() made this matrix: make a new one");
  BVP4CallUntrapped_Private(BVP4OperatorApply_Private(op, op->shift, f, Kf, &solved));
  PetscCheck(solved, PetscObjectComm((PetscObject)K), PETSC_ERR_NOT_CONVERGED, "A solve with L - shift B failed: %s",
             BVP4ConvergedReasons[op->bvp->reason]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DestroyContext(void *ctx)
{
  BVP4Operator *op = (BVP4Operator *)ctx;

  return BVP4OperatorDestroy_Private(&op);
}

PetscErrorCode BVP4OperatorCreateMat_Private(BVP4 bvp, PetscScalar shift, Mat *K)
{
  BVP4Operator *op;

  PetscFunctionBegin;
  PetscCall(BVP4OperatorCreate_Private(bvp, &op));
  op->shift = shift;
  PetscCall(BVP4ShellCreate_Private(BVP4Comm_Private(bvp), op->size, op->total, MatMult_K, op, DestroyContext, NULL, K));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The terms are weighed by a window that vanishes at the ends, where those of a singular equation are large and cancel. */
PetscErrorCode BVP4OperatorTermSize_Private(BVP4Operator *op, Vec Bu, PetscReal *size)
{
  const BVP4Partition *partition = &op->bvp->mesh.partition;
  const PetscReal      length = partition->b - partition->a;
  PetscReal            sums[2] = {0, 0};

  PetscFunctionBegin;
  PetscCall(Restrict(op, Bu));
  for (PetscInt k = 0; k < op->nodes; k++) {
    const PetscReal window = (op->x[k] - partition->a) / length * (partition->b - op->x[k]) / length * op->weight[k];
    const PetscReal inertia = PetscAbsScalar(op->load[k]);

    sums[1] += PetscSqr(window * inertia);
    op->load[k] = window * window * inertia;
  }
  for (PetscInt j = 0; j < 5; j++) {
    PetscUseTypeMethod(op->bvp, getnodal, j, op->nodal);
    for (PetscInt k = 0; k < op->nodes; k++) sums[0] += PetscRealPart(op->load[k]) * PetscAbsScalar(op->a[j][k] * op->nodal[k]);
  }
  PetscCall(BVP4Reduce_Private(partition, sums, 2, MPIU_REAL, MPIU_SUM));
  *size = sums[1] > 0 ? sums[0] / sums[1] : 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}
