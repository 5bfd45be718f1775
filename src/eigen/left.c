/* Left modes and condition numbers. A left mode is a set of weights w on the equation and its rows that gives zero for every
   L u - lambda B u. With D u the derivative of lambda B_0 u + lambda^2 B_1 u + ... by lambda, and the norms of the pencil's vectors, the
   condition number is

     |w| (the sum of the norms of the terms of D u) / |w . D u|. */
#include "eigen/eigenimpl.h"

/* A copy of an eigenvalue with a larger condition number is defective, or nearly so. The copies then have one left mode between them, of
   which making them biorthogonal would leave only rounding errors. */
#define DEFECTIVE (1 / PetscSqrtReal(PETSC_SQRT_MACHINE_EPSILON))

/* The sum of w x over the entries of a load that the pencil's vectors hold. */
static PetscErrorCode Pair(const BVP4NodalPencil *pencil, const PetscComplex w[], const PetscComplex x[], PetscComplex *product)
{
  PetscComplex sum = 0;
  PetscReal    parts[2];

  PetscFunctionBegin;
  for (PetscInt e = 0; e < pencil->entries; e++)
    if (pencil->weight[e] > 0) sum += w[e] * x[e];
  parts[0] = PetscRealPartComplex(sum);
  parts[1] = PetscImaginaryPartComplex(sum);
  PetscCall(BVP4Reduce_Private(&pencil->mesh->partition, parts, 2, MPIU_REAL, MPIU_SUM));
  *product = PetscCMPLX(parts[0], parts[1]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode LeftNorm(const BVP4NodalPencil *pencil, const PetscComplex w[], PetscReal *norm)
{
  PetscFunctionBegin;
  *norm = 0;
  for (PetscInt e = 0; e < pencil->entries; e++)
    if (pencil->weight[e] > 0) *norm += PetscSqr(pencil->inverse[e] * PetscAbsComplex(w[e]));
  PetscCall(BVP4Reduce_Private(&pencil->mesh->partition, norm, 1, MPIU_REAL, MPIU_SUM));
  *norm = PetscSqrtReal(*norm);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets Du, and the sum of the norms of its terms. */
static PetscErrorCode Differentiate(BVP4Operator *op, const BVP4Mode *mode, PetscComplex Du[], PetscReal *terms)
{
  const BVP4NodalPencil *pencil = &op->pencil;
  PetscReal              squares[BVP4_MAX_DEGREE] = {0};

  PetscFunctionBegin;
  PetscCall(PetscArrayzero(Du, pencil->entries));
  for (PetscInt part = 0; part < 2 && mode->function[part]; part++) {
    PetscComplex power = part ? PETSC_i : 1;

    PetscCall(BVP4OperatorMultiplyField_Private(op, mode->function[part]));
    for (PetscInt k = 0; k < pencil->degree; k++, power *= mode->value) {
      const PetscScalar *Bu = op->product + (size_t)k * pencil->entries;

      for (PetscInt e = 0; e < pencil->entries; e++) {
        if (!(pencil->weight[e] > 0)) continue;
        const PetscComplex term = (PetscReal)(k + 1) * power * Bu[e];

        Du[e] += term;
        squares[k] += PetscSqr(pencil->weight[e] * PetscAbsComplex(term));
      }
    }
  }
  PetscCall(BVP4Reduce_Private(&pencil->mesh->partition, squares, BVP4_MAX_DEGREE, MPIU_REAL, MPIU_SUM));
  *terms = 0;
  for (PetscInt k = 0; k < pencil->degree; k++) *terms += PetscSqrtReal(squares[k]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Scales the left mode to w . Du = 1, and takes it from those of the other copies until they give 0. */
static PetscErrorCode Biorthogonalize(BVP4Eigen eigen, BVP4Mode *mode, const PetscComplex Du[], PetscReal terms)
{
  const BVP4NodalPencil *pencil = &eigen->op->pencil;
  const size_t           entries = BVP4LeftEntries_Private(pencil);
  PetscComplex           product;
  PetscReal              norm;

  PetscFunctionBegin;
  PetscCall(Pair(pencil, mode->left, Du, &product));
  PetscCall(LeftNorm(pencil, mode->left, &norm));
  if (!(PetscAbsComplex(product) > PetscSqr(PETSC_MACHINE_EPSILON) * norm * terms)) {
    PetscCall(PetscFree(mode->left));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  for (size_t e = 0; e < entries; e++) {
    mode->left[e] /= product;
    if (!PetscDefined(USE_COMPLEX) && !mode->function[1]) mode->left[e] = PetscRealPartComplex(mode->left[e]);
  }
  if (norm * terms > DEFECTIVE * PetscAbsComplex(product)) PetscFunctionReturn(PETSC_SUCCESS);
  for (BVP4Mode *other = eigen->modes.mode; other < eigen->modes.mode + eigen->nconv; other++) {
    if (other == mode || !other->left || PetscAbsComplex(other->value - mode->value) > other->blur + mode->blur) continue;
    PetscCall(Pair(pencil, other->left, Du, &product));
    for (size_t e = 0; e < entries; e++) other->left[e] -= product * mode->left[e];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Normalize(BVP4Eigen eigen, PetscComplex Du[])
{
  BVP4NodalPencil *pencil = &eigen->op->pencil;
  BVP4Mode *const  end = eigen->modes.mode + eigen->nconv;

  PetscFunctionBegin;
  if (!eigen->op->factored) PetscCall(BVP4OperatorFactor_Private(eigen->op, eigen->shift));
  for (BVP4Mode *mode = eigen->modes.mode; mode < end; mode++) {
    if (!mode->left) continue;
    BVP4PencilSetUnit_Private(pencil, BVP4EigenUnit_Private(eigen, mode->value));
    PetscCall(Differentiate(eigen->op, mode, Du, &mode->condition));
    PetscCall(Biorthogonalize(eigen, mode, Du, mode->condition));
  }
  for (BVP4Mode *mode = eigen->modes.mode; mode < end; mode++) {
    PetscReal norm = 0;

    BVP4PencilSetUnit_Private(pencil, BVP4EigenUnit_Private(eigen, mode->value));
    if (mode->left) PetscCall(LeftNorm(pencil, mode->left, &norm));
    mode->condition = mode->left ? PetscMax(norm * mode->condition, 1) : (PetscReal)INFINITY;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Find(BVP4Eigen eigen)
{
  PetscComplex  *Du;
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCall(BVP4OperatorSetMesh_Private(eigen->op, eigen->mesh));
  PetscCall(BVP4EigenSeekLeft_Private(eigen));
  PetscCall(PetscMalloc1(eigen->op->pencil.entries, &Du));
  status = Normalize(eigen, Du);
  PetscCall(PetscFree(Du));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenFindLeft_Private(BVP4Eigen eigen)
{
  PetscErrorCode status;

  PetscFunctionBegin;
  if (!eigen->nconv || eigen->modes.mode[eigen->nconv - 1].condition > 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4OperatorCreate_Private(eigen->bvp, &eigen->task, &eigen->op));
  status = Find(eigen);
  PetscCall(BVP4OperatorDestroy_Private(&eigen->op));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A left mode's function at node k is the conjugate of its weight on the load there, over the weight of the quadrature. */
static PetscComplex AtNode(const BVP4Mesh *mesh, const BVP4Mode *mode, PetscInt i, PetscInt k)
{
  return PetscConjComplex(mode->left[i * mesh->rule->n + k]) / (BVP4PanelWidth_Private(mesh, i) / 2 * mesh->rule->w[k]);
}

/* Sets the L2 norms of the function on panel i, squared, and of its last two Legendre terms. */
static void MeasurePanel(const BVP4Mesh *mesh, const BVP4Mode *mode, PetscInt i, PetscReal *square, PetscReal *tail)
{
  const BVP4Rule *rule = mesh->rule;
  const PetscReal h = BVP4PanelWidth_Private(mesh, i) / 2;
  PetscComplex    last[2] = {0, 0};

  *square = 0;
  for (PetscInt k = 0; k < rule->n; k++) {
    const PetscComplex v = AtNode(mesh, mode, i, k);

    *square += h * rule->w[k] * PetscSqr(PetscAbsComplex(v));
    for (PetscInt r = 0; r < 2; r++) last[r] += rule->legendre[(rule->n - 1 - r) * rule->N + k] * v;
  }
  *tail = PetscSqrtReal(h / rule->n) * PetscHypotReal(PetscAbsComplex(last[0]), PetscAbsComplex(last[1]));
}

/* A panel at a singular end is left as the modes themselves want it. */
PetscErrorCode BVP4EigenJudgeLeft_Private(BVP4Eigen eigen)
{
  const BVP4Mesh *mesh = eigen->op->pencil.mesh;
  BVP4PanelError *worst = eigen->errors, *own = eigen->errors + mesh->partition.m;

  PetscFunctionBegin;
  PetscCall(BVP4EigenSeekLeft_Private(eigen));
  for (PetscInt i = 0; i < mesh->partition.m; i++) worst[i].indicator = 0;
  for (const BVP4Mode *mode = eigen->modes.mode; mode < eigen->modes.mode + eigen->nconv; mode++) {
    PetscReal sum = 0, square;

    if (!mode->left) continue;
    for (PetscInt i = 0; i < mesh->partition.m; i++) {
      MeasurePanel(mesh, mode, i, &square, &own[i].indicator);
      sum += square;
    }
    PetscCall(BVP4Reduce_Private(&mesh->partition, &sum, 1, MPIU_REAL, MPIU_SUM));
    for (PetscInt i = 0; i < mesh->partition.m && sum > 0; i++)
      if (!worst[i].singular_end) worst[i].indicator = PetscMax(worst[i].indicator, own[i].indicator / PetscSqrtReal(sum));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode GetMode(BVP4Eigen eigen, PetscInt i, const BVP4Mode **mode)
{
  PetscFunctionBegin;
  PetscCall(BVP4EigenGetEigenvalue(eigen, i, NULL, NULL));
  PetscCheck(eigen->two_sided, PetscObjectComm((PetscObject)eigen), PETSC_ERR_ARG_WRONGSTATE,
             "Left modes and condition numbers need -eps_two_sided, or EPSSetTwoSided(), before the solve");
  *mode = &eigen->modes.mode[i];
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenGetConditionNumber(BVP4Eigen eigen, PetscInt i, PetscReal *condition)
{
  const BVP4Mode *mode = NULL;

  PetscFunctionBegin;
  PetscCall(GetMode(eigen, i, &mode));
  PetscAssertPointer(condition, 3);
  *condition = mode->condition;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FillPart(const BVP4Mesh *mesh, const BVP4Mode *mode, PetscInt part, Vec v)
{
  const PetscInt n = mesh->rule->n;
  PetscScalar   *entries;

  PetscFunctionBegin;
  PetscCall(VecGetArrayWrite(v, &entries));
  for (PetscInt e = 0; e < n * mesh->partition.m; e++) {
    const PetscComplex value = AtNode(mesh, mode, e / n, e % n);

    if (!part) entries[e] = BVP4ToScalar_Private(value);
    else entries[e] = PetscDefined(USE_COMPLEX) ? 0 : PetscImaginaryPartComplex(value);
  }
  PetscCall(VecRestoreArrayWrite(v, &entries));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Asking for the nodes checks the layout of each vector. */
PetscErrorCode BVP4EigenEvaluateLeftAtNodes(BVP4Eigen eigen, PetscInt i, Vec re, Vec im)
{
  const BVP4Mode *mode = NULL;
  MPI_Comm        comm;

  PetscFunctionBegin;
  PetscCall(GetMode(eigen, i, &mode));
  comm = PetscObjectComm((PetscObject)eigen);
  PetscCheck(re != im, comm, PETSC_ERR_ARG_IDN, "The two parts of a mode need two vectors");
  PetscCheck(mode->left, comm, PETSC_ERR_NOT_CONVERGED, "Eigenvalue %" PetscInt_FMT " is defective or too ill-conditioned for a left mode",
             i);
  PetscCheck(BVP4TaskIsCurrent_Private(eigen->bvp, &eigen->task, eigen->mesh), comm, PETSC_ERR_ARG_WRONGSTATE,
             "A left mode is known only at the nodes of its solve, and the problem or the partition has changed since");
  PetscCall(BVP4GetNodes(eigen->bvp, re));
  if (im) PetscCall(BVP4GetNodes(eigen->bvp, im));
  PetscCall(FillPart(eigen->mesh, mode, 0, re));
  if (im) PetscCall(FillPart(eigen->mesh, mode, 1, im));
  PetscFunctionReturn(PETSC_SUCCESS);
}
