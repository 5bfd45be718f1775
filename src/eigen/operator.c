#include "eigen/operator.h"
#include "equation/interrupt.h"
#include "panel/environment.h"
#include "panel/shell.h"

PetscErrorCode BVP4OperatorCreate_Private(BVP4 bvp, const BVP4Task *task, BVP4Operator **op)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(op));
  PetscCall(PetscObjectReference((PetscObject)bvp));
  (*op)->bvp = bvp;
  (*op)->task = *task;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4OperatorSetMesh_Private(BVP4Operator *op, BVP4Mesh *mesh)
{
  const BVP4NodalPencil *pencil = &op->pencil;
  size_t                 entries;

  PetscFunctionBegin;
  op->factored = PETSC_FALSE;
  PetscCall(BVP4PencilSample_Private(&op->pencil, &op->task.pencil, mesh));
  PetscCall(PetscFree4(op->load, op->product, op->nodal, op->states));
  entries = (size_t)pencil->degree * pencil->entries;
  PetscCall(
    PetscMalloc4(entries, &op->load, entries, &op->product, pencil->nodes + 1, &op->nodal, 8 + 8 * pencil->joints.count, &op->states));
  PetscCall(PetscArrayzero(op->load, entries));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4OperatorDestroy_Private(BVP4Operator **address)
{
  BVP4Operator *op = *address;

  PetscFunctionBegin;
  if (!op) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscFree4(op->load, op->product, op->nodal, op->states));
  PetscCall(BVP4BufferDestroy_Private(&op->memory_transpose));
  PetscCall(BVP4SolutionDestroy_Private(&op->solution));
  PetscCall(BVP4FactorsDestroy_Private(&op->factors));
  PetscCall(BVP4PencilDestroy_Private(&op->pencil));
  PetscCall(BVP4Destroy(&op->bvp));
  PetscCall(PetscFree(*address));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4OperatorCreateVec_Private(const BVP4Operator *op, Vec *v)
{
  PetscFunctionBegin;
  PetscCall(VecCreate(op->pencil.mesh->partition.comm, v));
  PetscCall(VecSetSizes(*v, op->pencil.size, op->pencil.total));
  PetscCall(VecSetType(*v, VECSTANDARD));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4OperatorFactor_Private(BVP4Operator *op, PetscScalar shift)
{
  BVP4Equation equation = op->task.pencil;

  PetscFunctionBegin;
  if (op->factored && op->shift == shift) PetscFunctionReturn(PETSC_SUCCESS);
  op->factored = PETSC_FALSE;
  op->shift = equation.shift = shift;
  PetscCall(BVP4FactorsSetUp_Private(&op->factors, op->task.ksp, op->pencil.mesh, &equation, &op->task.method, NULL, NULL));
  op->factored = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets `nodal` to what coefficient j multiplies, for the last solution. */
static void GetFactor(BVP4Operator *op, PetscInt j)
{
  const PetscBool forces = (PetscBool)(op->task.pencil.form == BVP4_FORM_FORCES);

  if (forces && (j == 2 || j == 3)) {
    BVP4SolutionGetNodal_Private(&op->factors, &op->solution, 2, (PetscBool)(j == 3), op->nodal);
    for (PetscInt k = 0; k < op->pencil.nodes; k++) op->nodal[k] /= op->pencil.a[BVP4_LEADING][k];
  } else if (j == BVP4_LEADING) BVP4SolutionGetNodal_Private(&op->factors, &op->solution, forces ? 1 : 3, PETSC_TRUE, op->nodal);
  else BVP4SolutionGetNodal_Private(&op->factors, &op->solution, BVP4TermComponent_Private(j), PETSC_FALSE, op->nodal);
}

static void Multiply(PetscInt count, const PetscReal *PETSC_RESTRICT weight, const PetscScalar *PETSC_RESTRICT in,
                     PetscScalar *PETSC_RESTRICT out)
{
  for (PetscInt k = 0; k < count; k++) out[k] = weight[k] * in[k];
}

/* Block k of an array like op->load. */
static PetscScalar *Block(const BVP4Operator *op, PetscScalar array[], PetscInt k)
{
  return array + (size_t)k * op->pencil.entries;
}

/* Sets block k of op->product to B_k u, for the last solution. The products lack f2 if there is no axial term. */
static PetscErrorCode MultiplyByMasses(BVP4Operator *op)
{
  const BVP4NodalPencil *pencil = &op->pencil;
  const PetscInt         nodes = pencil->nodes, rows = pencil->entries - pencil->first_row;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < pencil->degree; k++) {
    PetscCall(PetscArrayzero(Block(op, op->product, k), pencil->has_b[BVP4_AXIAL] ? 2 * nodes : nodes));
    PetscCall(PetscArrayzero(Block(op, op->product, k) + pencil->first_row, rows));
  }
  for (PetscInt j = 0; j < BVP4_TERMS; j++) {
    if (!pencil->has_b[j]) continue;
    GetFactor(op, j);
    for (PetscInt k = 0; k < pencil->degree; k++) {
      PetscScalar       *product = Block(op, op->product, k) + (j == BVP4_AXIAL ? nodes : 0);
      const PetscScalar *b = pencil->b[k][j], *factor = op->nodal;

      for (PetscInt i = 0; i < nodes; i++) product[i] += b[i] * factor[i];
    }
  }
  BVP4SolutionGetStates_Private(&op->factors, &op->solution, op->states, op->states + 8);
  for (PetscInt e = 0; e < rows; e++) {
    const PetscScalar *y = op->states + 8 * (e / 4);

    if (pencil->weight[pencil->first_row + e] == 0) continue;
    for (PetscInt k = 0; k < pencil->degree; k++) {
      const BVP4Rows *mass = BVP4RelationMass_Private(BVP4PencilRelation_Private(pencil, e / 4), k);
      PetscScalar    *product = Block(op, op->product, k) + pencil->first_row + e;

      for (PetscInt j = 0; j < 4; j++) *product += mass->left[e % 4][j] * y[j] + mass->right[e % 4][j] * y[4 + j];
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets op->load from f. */
static PetscErrorCode ReadVector(BVP4Operator *op, PetscScalar shift, Vec f)
{
  const BVP4NodalPencil *pencil = &op->pencil;
  const PetscScalar     *in;

  PetscFunctionBegin;
  PetscCall(VecGetArrayRead(f, &in));
  for (const BVP4Run *run = pencil->run; run < pencil->run + pencil->runs; run++) {
    PetscScalar *block = Block(op, op->load, run->block) + run->first;

    Multiply(run->count, pencil->inverse + run->first, in + run->at, block);
    if (run->block) {
      const PetscReal   scale = 1 / PetscPowRealInt(pencil->unit, run->block);
      const PetscScalar power = PetscPowScalarInt(shift, run->block);

      for (PetscInt i = 0; i < run->count; i++) {
        block[i] *= scale;
        op->load[run->first + i] += power * block[i];
      }
    }
  }
  PetscCall(VecRestoreArrayRead(f, &in));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets op->product and the vector to K f, for the last solution. The last block comes first, since each adds to that before it. */
static PetscErrorCode WriteVector(BVP4Operator *op, Vec Kf)
{
  const BVP4NodalPencil *pencil = &op->pencil;
  PetscScalar           *out;

  PetscFunctionBegin;
  PetscCall(MultiplyByMasses(op));
  PetscCall(VecGetArrayWrite(Kf, &out));
  for (PetscInt r = pencil->runs - 1; r >= 0; r--) {
    const BVP4Run     *run = &pencil->run[r];
    const PetscScalar *g = Block(op, op->product, run->block) + run->first;

    Multiply(run->count, pencil->weight + run->first, g, out + run->at);
    if (run->block) {
      const PetscReal    scale = PetscPowRealInt(pencil->unit, run->block);
      const PetscScalar *f = Block(op, op->load, run->block) + run->first;
      PetscScalar       *before = Block(op, op->product, run->block - 1) + run->first;

      for (PetscInt i = 0; i < run->count; i++) {
        out[run->at + i] *= scale;
        before[i] += f[i] + op->shift * g[i];
      }
    }
  }
  PetscCall(VecRestoreArrayWrite(Kf, &out));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4OperatorMultiplyField_Private(BVP4Operator *op, const BVP4Field *u)
{
  PetscFunctionBegin;
  PetscCall(BVP4SolutionSetField_Private(&op->factors, u, &op->solution));
  PetscCall(MultiplyByMasses(op));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The transpose of WriteVector(): sets block k of op->product to the weights on B_k u. */
static PetscErrorCode ReadWeights(BVP4Operator *op, PetscScalar shift, Vec y)
{
  const BVP4NodalPencil *pencil = &op->pencil;
  const PetscScalar     *in;

  PetscFunctionBegin;
  PetscCall(PetscArrayzero(op->product, (size_t)pencil->degree * pencil->entries));
  PetscCall(VecGetArrayRead(y, &in));
  for (const BVP4Run *run = pencil->run; run < pencil->run + pencil->runs; run++) {
    const PetscReal scale = PetscPowRealInt(pencil->unit, run->block);
    PetscScalar    *g = Block(op, op->product, run->block) + run->first;

    Multiply(run->count, pencil->weight + run->first, in + run->at, g);
    for (PetscInt i = 0; run->block && i < run->count; i++) g[i] = scale * g[i] + shift * g[i - pencil->entries];
  }
  PetscCall(VecRestoreArrayRead(y, &in));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The transposes of MultiplyByMasses() and GetFactor(). `terms` is zero on entry, and has room for each coefficient's values. */
static void WeighSolution(BVP4Operator *op, PetscScalar terms[], BVP4Functional *functional)
{
  const BVP4NodalPencil *pencil = &op->pencil;
  const PetscInt         nodes = pencil->nodes, rows = pencil->entries - pencil->first_row;
  const PetscBool        forces = (PetscBool)(op->task.pencil.form == BVP4_FORM_FORCES);

  for (PetscInt j = 0; j < BVP4_TERMS; j++) {
    const PetscInt place = j == BVP4_AXIAL ? 1 : j;
    PetscScalar   *sum = terms + (size_t)place * nodes;

    if (!pencil->has_b[j]) continue;
    for (PetscInt k = 0; k < pencil->degree; k++) {
      const PetscScalar *g = Block(op, op->product, k) + (j == BVP4_AXIAL ? nodes : 0), *b = pencil->b[k][j];

      for (PetscInt i = 0; i < nodes; i++) sum[i] += b[i] * g[i];
    }
    for (PetscInt i = 0; forces && place >= 2 && i < nodes; i++) sum[i] /= pencil->a[BVP4_LEADING][i];
    if (forces && j == 3) functional->slope[2] = sum;
    else functional->values[place] = sum;
  }
  memset(op->states, 0, 2 * (size_t)rows * sizeof(*op->states));
  for (PetscInt e = 0; e < rows; e++) {
    PetscScalar *y = op->states + 8 * (e / 4);

    for (PetscInt k = 0; k < pencil->degree && pencil->weight[pencil->first_row + e] != 0; k++) {
      const BVP4Rows   *mass = BVP4RelationMass_Private(BVP4PencilRelation_Private(pencil, e / 4), k);
      const PetscScalar g = Block(op, op->product, k)[pencil->first_row + e];

      for (PetscInt j = 0; j < 4; j++) {
        y[j] += mass->left[e % 4][j] * g;
        y[4 + j] += mass->right[e % 4][j] * g;
      }
    }
  }
  functional->ends = op->states;
  functional->joints = op->states + 8;
}

/* The transpose of ReadVector(). */
static PetscErrorCode WriteWeights(BVP4Operator *op, Vec Ky)
{
  const BVP4NodalPencil *pencil = &op->pencil;
  PetscScalar           *out;

  PetscFunctionBegin;
  PetscCall(VecGetArrayWrite(Ky, &out));
  for (const BVP4Run *run = pencil->run; run < pencil->run + pencil->runs; run++) {
    const PetscReal   scale = 1 / PetscPowRealInt(pencil->unit, run->block);
    const PetscScalar power = PetscPowScalarInt(op->shift, run->block);

    for (PetscInt i = 0, e = run->first; i < run->count; i++, e++)
      out[run->at + i] =
        pencil->inverse[e] * (run->block ? scale * (power * op->left[e] + Block(op, op->product, run->block - 1)[e]) : op->left[e]);
  }
  PetscCall(VecRestoreArrayWrite(Ky, &out));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ApplyTranspose(BVP4Operator *op, PetscScalar shift, const BVP4Method *method, Vec y, Vec Ky, PetscBool *solved)
{
  const BVP4NodalPencil *pencil = &op->pencil;
  const size_t           nodes = pencil->nodes, entries = BVP4LeftEntries_Private(pencil);
  BVP4Functional         functional = {0};
  PetscScalar           *terms;

  PetscFunctionBegin;
  PetscCall(BVP4BufferReserve_Private(&op->memory_transpose, BVP4_ARRAY(op->left, entries), BVP4_ARRAY(terms, 4 * nodes)));
  PetscCall(PetscArrayzero(op->left, entries));
  PetscCall(PetscArrayzero(terms, 4 * nodes));
  PetscScalar          *rows = op->left + pencil->first_row, *more = op->left + pencil->entries;
  const BVP4LoadWeights weights = {{more + nodes, more, op->left + nodes, op->left}, rows, rows + 4, more + 2 * nodes};

  PetscCall(ReadWeights(op, shift, y));
  WeighSolution(op, terms, &functional);
  PetscCall(BVP4OperatorFactor_Private(op, shift));
  PetscCall(BVP4FactorsSolveTranspose_Private(&op->factors, method, &functional, &weights, &op->solution.outcome));
  *solved = (PetscBool)(op->solution.outcome.reason > 0);
  if (Ky && *solved) PetscCall(WriteWeights(op, Ky));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4OperatorApply_Private(BVP4Operator *op, PetscScalar shift, PetscReal tol, Vec f, Vec Kf, PetscBool *solved)
{
  const BVP4NodalPencil *pencil = &op->pencil;
  const PetscScalar     *rows = op->load + pencil->first_row;
  const BVP4NodalLoad    load = {.f = {NULL, NULL, op->load + pencil->nodes, op->load}, .ends = rows, .joints = rows + 4};
  BVP4Method             method = op->task.method;

  PetscFunctionBegin;
  PetscCall(BVP4CheckInterrupt_Private(pencil->mesh->partition.comm));
  method.tol = PetscMax(method.tol, tol);
  if (tol >= BVP4_UNCORRECTED) method.max_it = 0;
  if (op->transposed) {
    PetscCall(ApplyTranspose(op, shift, &method, f, Kf, solved));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(ReadVector(op, shift, f));
  PetscCall(BVP4OperatorFactor_Private(op, shift));
  PetscCall(BVP4FactorsSolveNodal_Private(&op->factors, &method, &load, &op->solution));
  *solved = (PetscBool)(op->solution.outcome.reason > 0);
  if (Kf && *solved) PetscCall(WriteVector(op, Kf));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MultiplyByK(Mat K, PetscBool transposed, Vec f, Vec Kf)
{
  BVP4Operator *op;
  PetscBool     solved;

  PetscFunctionBegin;
  PetscCall(BVP4ShellGetContext_Private(K, &op));
  PetscCheck(BVP4OperatorIsCurrent_Private(op), PetscObjectComm((PetscObject)K), PETSC_ERR_ARG_WRONGSTATE,
             "The problem or the partition has changed since BVP4EigenCreateOperator() made this matrix: make a new one");
  op->transposed = transposed;
  BVP4CallUntrapped_Private(BVP4OperatorApply_Private(op, op->shift, 0, f, Kf, &solved));
  PetscCheck(solved, PetscObjectComm((PetscObject)K), PETSC_ERR_NOT_CONVERGED, "A solve with L - shift B failed: %s",
             BVP4ConvergedReasons[op->solution.outcome.reason]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatMult_K(Mat K, Vec f, Vec Kf)
{
  return MultiplyByK(K, PETSC_FALSE, f, Kf);
}

static PetscErrorCode MatMultTranspose_K(Mat K, Vec y, Vec Ky)
{
  return MultiplyByK(K, PETSC_TRUE, y, Ky);
}

static PetscErrorCode DestroyContext(void *ctx)
{
  BVP4Operator *op = (BVP4Operator *)ctx;

  return BVP4OperatorDestroy_Private(&op);
}

PetscErrorCode BVP4OperatorCreateMat_Private(const BVP4Operator *op, PetscScalar shift, Mat *K)
{
  BVP4Operator  *copy;
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCall(BVP4OperatorCreate_Private(op->bvp, &op->task, &copy));
  copy->shift = shift;
  status = BVP4OperatorSetMesh_Private(copy, op->pencil.mesh);
  if (status) PetscCall(BVP4OperatorDestroy_Private(&copy));
  PetscCall(status);
  BVP4PencilSetUnit_Private(&copy->pencil, op->pencil.unit);
  PetscCall(
    BVP4ShellCreate_Private(op->pencil.mesh->partition.comm, op->pencil.size, op->pencil.total, MatMult_K, copy, DestroyContext, NULL, K));
  PetscCall(MatShellSetOperation(*K, MATOP_MULT_TRANSPOSE, (void (*)(void))MatMultTranspose_K));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds up each term of the equation times B u, and B u squared. They are weighed by a window that vanishes at the ends, where those of a singular equation are
   large and cancel. */
static void SumTerms(BVP4Operator *op, PetscReal sums[PETSC_RESTRICT 2])
{
  const BVP4NodalPencil *pencil = &op->pencil;
  const BVP4Domain      *domain = pencil->mesh->domain;
  const PetscReal        unit = 1 / pencil->span;

  for (PetscInt k = 0; k < pencil->nodes; k++) {
    const PetscReal window = ((pencil->x[k] - domain->a) * unit) * ((domain->b - pencil->x[k]) * unit) * pencil->weight[k];
    const PetscReal size = PetscAbsScalar(op->product[k]);

    sums[1] += PetscSqr(window * size);
    op->product[k] = window * window * size;
  }
  for (PetscInt j = 0; j <= BVP4_LEADING; j++) {
    if (!pencil->has_a[j]) continue;
    GetFactor(op, j);
    for (PetscInt k = 0; k < pencil->nodes; k++) sums[0] += PetscRealPart(op->product[k]) * PetscAbsScalar(pencil->a[j][k] * op->nodal[k]);
  }
}

/* The terms of a beam's energy: of bending, of the axial force, and of the others times u. */
static PetscReal SumEnergies(BVP4Operator *op)
{
  const BVP4NodalPencil *pencil = &op->pencil;
  PetscScalar           *u = op->product;
  PetscReal              sum = 0;

  BVP4SolutionGetNodal_Private(&op->factors, &op->solution, 0, PETSC_FALSE, u);
  for (PetscInt j = 0; j < BVP4_TERMS; j++) {
    const PetscScalar *other = j < BVP4_LEADING ? u : op->nodal;

    if (!pencil->has_a[j]) continue;

    GetFactor(op, j);
    for (PetscInt k = 0; k < pencil->nodes; k++)
      sum += pencil->w[k] * PetscAbsScalar(pencil->a[j][k] * op->nodal[k]) * PetscAbsScalar(other[k]);
  }
  return sum;
}

PetscErrorCode BVP4OperatorSolutionSize_Private(BVP4Operator *op, PetscReal *size)
{
  PetscFunctionBegin;
  *size = 0;
  BVP4SolutionGetNodal_Private(&op->factors, &op->solution, 0, PETSC_FALSE, op->nodal);
  for (PetscInt k = 0; k < op->pencil.nodes; k++) *size = PetscMax(*size, PetscAbsScalar(op->nodal[k]));
  PetscCall(BVP4Reduce_Private(&op->pencil.mesh->partition, size, 1, MPIU_REAL, MPIU_MAX));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets the first block of op->product to the sum of unit^k |B_k u|, which stands for B u. */
static PetscErrorCode SumMasses(BVP4Operator *op)
{
  const BVP4NodalPencil *pencil = &op->pencil;

  PetscFunctionBegin;
  PetscCall(MultiplyByMasses(op));
  for (PetscInt e = 0; e < pencil->entries; e++) {
    PetscReal sum = 0;

    for (PetscInt k = pencil->degree - 1; k >= 0 && pencil->weight[e] > 0; k--)
      sum = sum * pencil->unit + PetscAbsScalar(Block(op, op->product, k)[e]);
    op->product[e] = sum;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4OperatorTermSize_Private(BVP4Operator *op, Vec Kf, PetscReal *size)
{
  PetscReal sums[2] = {0, 0};

  PetscFunctionBegin;
  PetscCall(WriteVector(op, Kf));
  if (op->pencil.degree > 1) PetscCall(SumMasses(op));
  if (op->task.pencil.form == BVP4_FORM_FORCES) {
    for (const BVP4Run *run = op->pencil.run; run < op->pencil.run + op->pencil.runs && !run->block; run++)
      for (PetscInt e = run->first; e < run->first + run->count; e++)
        sums[1] += PetscSqr(op->pencil.weight[e] * PetscAbsScalar(op->product[e]));
    sums[0] = SumEnergies(op);
  } else SumTerms(op, sums);
  PetscCall(BVP4Reduce_Private(&op->pencil.mesh->partition, sums, 2, MPIU_REAL, MPIU_SUM));
  *size = sums[1] > 0 ? sums[0] / sums[1] : 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}
