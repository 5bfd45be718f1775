/* Vectors with one entry for each Gauss node. */
#include "solver/operators/nodal.h"
#include "solver/results/quantity.h"

/* Makes the partition, unless it is adaptive and the next solve would move its nodes. */
static PetscErrorCode RequireNodes(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscCheck(!BVP4Adapts_Private(bvp) || bvp->state.reason > 0 || BVP4Has_Private(bvp, BVP4_HAS_SETTLED), BVP4Comm_Private(bvp),
             PETSC_ERR_ARG_WRONGSTATE,
             "The nodes of an adaptive partition are known only after a solve. Call BVP4Solve(), or choose the panels with -bvp4_m or "
             "BVP4SetPanelCount()");
  PetscCall(BVP4MakeMesh_Private(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4IsNodalVec_Private(BVP4 bvp, Vec v, PetscBool *nodal)
{
  const BVP4Partition *partition = &bvp->mesh->partition;
  const PetscInt       n = bvp->mesh->rule->n;
  const PetscInt      *ranges;
  PetscMPIInt          size;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_size(PetscObjectComm((PetscObject)v), &size));
  PetscCall(VecGetOwnershipRanges(v, &ranges));
  *nodal = (PetscBool)(size == partition->size);
  for (PetscMPIInt rank = 0; *nodal && rank < size; rank++) {
    PetscInt first, m;

    BVP4PartitionShare_Private(partition->total, size, rank, &first, &m);
    *nodal = (PetscBool)(ranges[rank + 1] == (PetscInt64)n * (first + m));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CheckNodalVec_Private(BVP4 bvp, Vec v)
{
  PetscBool nodal;
  PetscInt  size;

  PetscFunctionBegin;
  PetscCheck(v, BVP4Comm_Private(bvp), PETSC_ERR_ARG_NULL, "The vector is NULL. Create one with BVP4CreateNodalVec()");
  PetscCall(VecGetSize(v, &size));
  PetscCall(BVP4IsNodalVec_Private(bvp, v, &nodal));
  PetscCheck(nodal, BVP4Comm_Private(bvp), PETSC_ERR_ARG_SIZ,
             "A vector of %" PetscInt_FMT " entries does not have the layout of the present partition, %" PetscInt_FMT
             " panels of %" PetscInt_FMT " nodes with whole panels on each rank. Create it with BVP4CreateNodalVec()",
             size, bvp->mesh->partition.total, bvp->mesh->rule->n);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CheckDerivative_Private(MPI_Comm comm, PetscInt j)
{
  PetscFunctionBegin;
  PetscCheck(j >= 0 && j <= 4, comm, PETSC_ERR_ARG_OUTOFRANGE, "The order of the derivative must be from 0 to 4, not %" PetscInt_FMT, j);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CreateNodalVec(BVP4 bvp, Vec *v)
{
  PetscInt size;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(v, 2);
  PetscCall(RequireNodes(bvp));
  PetscCall(PetscIntMultError(bvp->mesh->partition.total, bvp->mesh->rule->n, &size));
  PetscCall(VecCreate(BVP4Comm_Private(bvp), v));
  PetscCall(VecSetSizes(*v, bvp->mesh->partition.m * bvp->mesh->rule->n, size));
  PetscCall(VecSetType(*v, VECSTANDARD));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FillByPanel(BVP4 bvp, void (*panel)(const BVP4Mesh *, PetscInt, PetscReal[]), Vec v)
{
  PetscScalar *entries;

  PetscFunctionBegin;
  PetscCall(RequireNodes(bvp));
  PetscCall(BVP4CheckNodalVec_Private(bvp, v));
  PetscCall(VecGetArrayWrite(v, &entries));
  for (PetscInt i = 0, n = bvp->mesh->rule->n; i < bvp->mesh->partition.m; i++) {
    PetscReal values[BVP4_MAX_NODES];

    panel(bvp->mesh, i, values);
    for (PetscInt k = 0; k < n; k++) entries[n * i + k] = values[k];
  }
  PetscCall(VecRestoreArrayWrite(v, &entries));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetNodes(BVP4 bvp, Vec x)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidHeaderSpecific(x, VEC_CLASSID, 2);
  PetscCall(FillByPanel(bvp, BVP4PanelNodes_Private, x));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetWeights(BVP4 bvp, Vec w)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidHeaderSpecific(w, VEC_CLASSID, 2);
  PetscCall(FillByPanel(bvp, BVP4PanelWeights_Private, w));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ValuesAtNodes_Private(BVP4 bvp, const BVP4Solution *solution, PetscInt j, PetscScalar values[])
{
  const PetscInt n = bvp->mesh->rule->n, first_slope = BVP4HighestHeld_Private(bvp);
  BVP4Reader     reader;

  PetscFunctionBegin;
  if (bvp->causal && j <= first_slope && !BVP4Has_Private(bvp, BVP4_HAS_ADOPTED)) { /* the solution holds it */
    BVP4SolutionGetNodal_Private(&bvp->causal->factors, solution, j == first_slope ? j - 1 : j, (PetscBool)(j == first_slope), values);
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(BVP4ReadSolution_Private(bvp, (BVP4Quantity)j, &reader));
  for (PetscInt i = 0; i < bvp->mesh->partition.m; i++) {
    BVP4Piece piece;
    PetscReal x[BVP4_MAX_NODES];

    BVP4PanelNodes_Private(bvp->mesh, i, x);
    BVP4FieldGetPiece_Private(reader.field, i, &piece);
    PetscCall(BVP4ReadPiece_Private(&reader, &piece, PETSC_FALSE, n, x, values + n * i));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EvaluateAtNodes(BVP4 bvp, PetscInt j, Vec values)
{
  PetscScalar *entries;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveInt(bvp, j, 2);
  PetscValidHeaderSpecific(values, VEC_CLASSID, 3);
  PetscCall(BVP4CheckDerivative_Private(BVP4Comm_Private(bvp), j));
  PetscCall(BVP4RaiseIfFailed_Private(bvp));
  PetscCall(BVP4CheckNodalVec_Private(bvp, values));
  PetscCall(VecGetArrayWrite(values, &entries));
  BVP4CallUntrapped_Private(BVP4ValuesAtNodes_Private(bvp, bvp->causal ? &bvp->causal->solution : NULL, j, entries));
  PetscCall(VecRestoreArrayWrite(values, &entries));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Unlike BVP4SetEquation(), this keeps the panels, those that the equation's loads and jumps brought in too. It changes nothing if the
   conditions cannot do without the equation. */
static PetscErrorCode DropEquation(BVP4 bvp, PetscBool in_forces)
{
  BVP4Statement  *statement = &bvp->statement;
  char           *equation = statement->equation;
  const PetscBool was_in_forces = statement->in_forces;
  PetscErrorCode  status;

  PetscFunctionBegin;
  if (!equation && in_forces == was_in_forces) PetscFunctionReturn(PETSC_SUCCESS);
  statement->equation = NULL;
  statement->in_forces = in_forces;
  BVP4SourceChanged_Private(bvp);
  status = BVP4ReadText_Private(bvp);
  if (status) {
    statement->equation = equation;
    statement->in_forces = was_in_forces;
  }
  PetscCall(status);
  PetscCall(PetscFree(equation));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Makes *copy hold the values of v, or NULL with it. The storage is kept while it fits the partition. */
static PetscErrorCode KeepCopy(BVP4 bvp, Vec v, Vec *copy)
{
  PetscBool fits = PETSC_FALSE;

  PetscFunctionBegin;
  if (v && *copy) PetscCall(BVP4IsNodalVec_Private(bvp, *copy, &fits));
  if (!fits) PetscCall(VecDestroy(copy));
  if (v && !fits) PetscCall(BVP4CreateNodalVec(bvp, copy));
  if (v) PetscCall(VecCopy(v, *copy));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetNodalTerms(BVP4 bvp, PetscBool in_forces, const Vec a[BVP4_TERMS])
{
  BVP4Statement *statement = &bvp->statement;

  PetscFunctionBegin;
  PetscCall(BVP4RequireFixedNodes_Private(bvp));
  for (PetscInt j = 0; j < BVP4_TERMS; j++)
    if (a[j]) PetscCall(BVP4CheckNodalVec_Private(bvp, a[j]));
  PetscCall(DropEquation(bvp, in_forces));
  if (!statement->coefficient_nodes) PetscCall(BVP4DropCoefficients_Private(bvp));
  for (PetscInt j = 0; j < BVP4_TERMS; j++) PetscCall(KeepCopy(bvp, a[j], &statement->nodal_coefficients[j]));
  PetscCall(BVP4MeshHold_Private(bvp->mesh, &statement->coefficient_nodes));
  BVP4Changed_Private(bvp, BVP4_CHANGED_OPERATOR);
  PetscCall(BVP4ReleaseContexts_Private(bvp, PETSC_FALSE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetNodalCoefficients(BVP4 bvp, const Vec a[5])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCheck(a && a[4], BVP4Comm_Private(bvp), PETSC_ERR_ARG_NULL, "The equation must be of order four, so a[4] cannot be NULL");
  PetscCall(SetNodalTerms(bvp, PETSC_FALSE, (const Vec[BVP4_TERMS]){a[0], a[1], a[2], a[3], a[4], NULL}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetNodalBeam(BVP4 bvp, Vec c, Vec P, Vec k)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCheck(c, BVP4Comm_Private(bvp), PETSC_ERR_ARG_NULL, "The stiffness of a beam cannot be NULL");
  PetscCall(SetNodalTerms(bvp, PETSC_TRUE, (const Vec[BVP4_TERMS]){[0] = k, [BVP4_LEADING] = c, [BVP4_AXIAL] = P}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetNodalRightHandSide(BVP4 bvp, Vec f)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidHeaderSpecific(f, VEC_CLASSID, 2);
  PetscCall(BVP4RequireFixedNodes_Private(bvp));
  PetscCall(BVP4CheckNodalVec_Private(bvp, f));
  PetscCall(KeepCopy(bvp, f, &bvp->statement.nodal_load));
  PetscCall(BVP4MeshHold_Private(bvp->mesh, &bvp->statement.load_nodes));
  bvp->statement.load = NULL;
  bvp->statement.load_ctx = NULL;
  bvp->statement.own_load = PETSC_TRUE;
  BVP4Changed_Private(bvp, BVP4_CHANGED_LOAD);
  PetscCall(BVP4ReleaseContexts_Private(bvp, PETSC_FALSE));
  PetscFunctionReturn(PETSC_SUCCESS);
}
