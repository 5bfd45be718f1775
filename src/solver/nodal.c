/* Vectors with one entry for each Gauss node. */
#include "solver/nodal.h"

PetscErrorCode BVP4RequireFixedNodes_Private(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscCheck(!BVP4Adapts_Private(bvp), BVP4Comm_Private(bvp), PETSC_ERR_ARG_WRONGSTATE,
             "Data at the nodes needs a fixed partition, and this one is adaptive. Choose the panels with -bvp4_m or "
             "BVP4SetPanelCount(), or call BVP4FreezePartition() after a solve");
  PetscCheck(bvp->ops->solvenodal, BVP4Comm_Private(bvp), PETSC_ERR_SUP, "The type %s cannot take data at the nodes. Use the type %s",
             ((PetscObject)bvp)->type_name, BVP4CAUSAL);
  PetscCall(BVP4MakePartition_Private(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Makes the partition, unless it is adaptive and the next solve would move its nodes. */
static PetscErrorCode RequireNodes(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscCheck(!BVP4Adapts_Private(bvp) || bvp->reason > 0, BVP4Comm_Private(bvp), PETSC_ERR_ARG_WRONGSTATE,
             "The nodes of an adaptive partition are known only after a solve. Call BVP4Solve(), or choose the panels with -bvp4_m or "
             "BVP4SetPanelCount()");
  PetscCall(BVP4MakePartition_Private(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4IsNodalVec_Private(BVP4 bvp, Vec v, PetscBool *nodal)
{
  const BVP4Partition *partition = &bvp->mesh.partition;
  const PetscInt       n = bvp->mesh.rule->n;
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
             size, bvp->mesh.partition.total, bvp->mesh.rule->n);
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
  PetscCall(PetscIntMultError(bvp->mesh.partition.total, bvp->mesh.rule->n, &size));
  PetscCall(VecCreate(BVP4Comm_Private(bvp), v));
  PetscCall(VecSetSizes(*v, bvp->mesh.partition.m * bvp->mesh.rule->n, size));
  PetscCall(VecSetType(*v, VECSTANDARD));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void PanelNodes(const BVP4Partition *partition, const BVP4Rule *rule, PetscInt i, PetscReal x[])
{
  const PetscReal h = (partition->x[i + 1] - partition->x[i]) / 2;

  for (PetscInt k = 0; k < rule->n; k++) x[k] = partition->x[i] + h * rule->s[k];
}

static void PanelWeights(const BVP4Partition *partition, const BVP4Rule *rule, PetscInt i, PetscReal w[])
{
  const PetscReal h = (partition->x[i + 1] - partition->x[i]) / 2;

  for (PetscInt k = 0; k < rule->n; k++) w[k] = h * rule->w[k];
}

static PetscErrorCode FillByPanel(BVP4 bvp, void (*panel)(const BVP4Partition *, const BVP4Rule *, PetscInt, PetscReal[]), Vec v)
{
  PetscScalar *entries;

  PetscFunctionBegin;
  PetscCall(RequireNodes(bvp));
  PetscCall(BVP4CheckNodalVec_Private(bvp, v));
  PetscCall(VecGetArrayWrite(v, &entries));
  for (PetscInt i = 0, n = bvp->mesh.rule->n; i < bvp->mesh.partition.m; i++) {
    PetscReal values[BVP4_MAX_NODES];

    panel(&bvp->mesh.partition, bvp->mesh.rule, i, values);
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
  PetscCall(FillByPanel(bvp, PanelNodes, x));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetWeights(BVP4 bvp, Vec w)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidHeaderSpecific(w, VEC_CLASSID, 2);
  PetscCall(FillByPanel(bvp, PanelWeights, w));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* For the types that do not keep their solution at the nodes. */
static void EvaluateSeriesAtNodes(const BVP4Piecewise *u, PetscInt j, PetscScalar values[])
{
  for (PetscInt i = 0, n = u->rule->n; i < u->partition->m; i++) {
    BVP4Series series;
    PetscReal  x[BVP4_MAX_NODES];

    PanelNodes(u->partition, u->rule, i, x);
    BVP4PiecewiseSeries_Private(u, i, &series);
    BVP4SeriesEvaluate_Private(&series, j, n, x, values + n * i);
  }
}

PetscErrorCode BVP4EvaluateAtNodes(BVP4 bvp, PetscInt j, Vec values)
{
  BVP4Piecewise u;
  PetscScalar  *entries;
  PetscBool     direct;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveInt(bvp, j, 2);
  PetscValidHeaderSpecific(values, VEC_CLASSID, 3);
  PetscCall(BVP4CheckDerivative_Private(BVP4Comm_Private(bvp), j));
  direct = (PetscBool)(bvp->ops->getnodal && bvp->reason > 0);
  if (!direct) PetscCall(BVP4GetSolution_Private(bvp, &u)); /* which also says why there is none */
  PetscCall(BVP4CheckNodalVec_Private(bvp, values));
  PetscCall(VecGetArrayWrite(values, &entries));
  if (direct) PetscCall(bvp->ops->getnodal(bvp, j, entries));
  else EvaluateSeriesAtNodes(&u, j, entries);
  PetscCall(VecRestoreArrayWrite(values, &entries));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The digest is the hash FNV-1a. A partition that is made again gets a new id, but may well have the same nodes. */
static BVP4NodeStamp Stamp(const BVP4Mesh *mesh)
{
  const unsigned char *bytes = (const unsigned char *)mesh->partition.x;
  uint64_t             digest = 0xcbf29ce484222325U + (uint64_t)mesh->rule->n;

  for (size_t i = 0; i < ((size_t)mesh->partition.m + 1) * sizeof(PetscReal); i++) digest = (digest ^ bytes[i]) * 0x100000001b3U;
  return (BVP4NodeStamp){mesh->id, digest};
}

static PetscErrorCode CheckStamp(BVP4 bvp, BVP4NodeStamp *stamp, const char setter[])
{
  int same;

  PetscFunctionBegin;
  if (stamp->mesh == bvp->mesh.id) PetscFunctionReturn(PETSC_SUCCESS);
  same = Stamp(&bvp->mesh).digest == stamp->digest;
  PetscCall(BVP4Reduce_Private(&bvp->mesh.partition, &same, 1, MPI_INT, MPI_MIN));
  PetscCheck(same, BVP4Comm_Private(bvp), PETSC_ERR_ARG_WRONGSTATE,
             "The partition has changed since %s() gave values at its nodes. Call it again, with values at the new ones", setter);
  stamp->mesh = bvp->mesh.id;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CheckNodalData_Private(BVP4 bvp)
{
  BVP4Statement *statement = &bvp->statement;

  PetscFunctionBegin;
  PetscCall(BVP4RequireFixedNodes_Private(bvp));
  if (statement->nodal) PetscCall(CheckStamp(bvp, &statement->coefficient_nodes, "BVP4SetNodalCoefficients"));
  if (statement->nodal_load) PetscCall(CheckStamp(bvp, &statement->load_nodes, "BVP4SetNodalRightHandSide"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Unlike BVP4SetEquation(), this keeps the panels, those that the equation's loads and jumps brought in too. It changes nothing if the
   conditions cannot do without the equation. */
static PetscErrorCode DropEquation(BVP4 bvp)
{
  char          *equation = bvp->statement.equation;
  PetscErrorCode status;

  PetscFunctionBegin;
  bvp->statement.equation = NULL;
  bvp->current.text = bvp->current.rows = bvp->current.checked = PETSC_FALSE;
  status = BVP4GatherRows_Private(bvp);
  if (status) bvp->statement.equation = equation;
  PetscCall(status);
  PetscCall(PetscFree(equation));
  PetscCall(BVP4SetPanels_Private(bvp, bvp->mesh.partition.m, bvp->mesh.partition.x)); /* which places the joints that are left */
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

PetscErrorCode BVP4SetNodalCoefficients(BVP4 bvp, const Vec a[5])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCheck(a && a[4], BVP4Comm_Private(bvp), PETSC_ERR_ARG_NULL, "The equation must be of order four, so a[4] cannot be NULL");
  PetscCall(BVP4RequireFixedNodes_Private(bvp));
  for (PetscInt j = 0; j < 5; j++)
    if (a[j]) PetscCall(BVP4CheckNodalVec_Private(bvp, a[j]));
  if (bvp->statement.equation) PetscCall(DropEquation(bvp));
  for (PetscInt j = 0; j < 5; j++) PetscCall(KeepCopy(bvp, a[j], &bvp->statement.nodal_coefficients[j]));
  if (bvp->statement.coefficient_nodes.mesh != bvp->mesh.id) bvp->statement.coefficient_nodes = Stamp(&bvp->mesh);
  bvp->statement.nodal = PETSC_TRUE;
  bvp->statement.coefficients = NULL;
  bvp->statement.coefficients_ctx = NULL;
  BVP4Changed_Private(bvp, BVP4_CHANGED_FACTORS);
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
  if (bvp->statement.load_nodes.mesh != bvp->mesh.id) bvp->statement.load_nodes = Stamp(&bvp->mesh);
  bvp->statement.load = NULL;
  bvp->statement.load_ctx = NULL;
  bvp->statement.own_load = PETSC_TRUE;
  BVP4Changed_Private(bvp, BVP4_CHANGED_LOAD);
  PetscFunctionReturn(PETSC_SUCCESS);
}
