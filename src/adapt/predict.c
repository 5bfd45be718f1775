#include "adapt/predict.h"

/* The share of the interval that must miss the tolerance. A layer or a singularity spoils only a few. */
#define MOST ((PetscReal)0.6)
/* Solutions of the equation grow across a panel by about e to the power of its stiffness, and so do rounding errors. More nodes allow
wider panels, and so must not be used to make them stiffer than this. */
#define MILD 4
/* A panel that is this many times n lengths wide may only be echoing a layer. */
#define STIFF 8
/* A larger indicator says only that the panel is far too wide. It gets BLIND_PIECES. */
#define UNRESOLVED   ((PetscReal)1 / 100)
#define BLIND_PIECES 4
#define MOST_PIECES  8
/* On the tolerance, since the errors of many panels that each just meet the tolerance add up. */
#define MARGIN 32

static PetscBool IsSmooth(const BVP4Mesh *mesh, const BVP4PanelError *error, PetscReal tol)
{
  return (PetscBool)(error->indicator > tol && error->stiffness <= STIFF * mesh->rule->n && !error->singular_end);
}

/* The indicator is about the power n - 1 of the panel's width over the length on which the solution is smooth. */
static PetscInt Pieces(PetscReal indicator, PetscInt n, PetscReal tol, PetscInt next_n)
{
  const PetscReal pieces = PetscExpReal(PetscLogReal(indicator) / (n - 1) - PetscLogReal(tol / MARGIN) / (next_n - 1));

  return indicator > UNRESOLVED ? BLIND_PIECES : (PetscInt)PetscCeilReal(PetscMin(pieces, MOST_PIECES));
}

PetscErrorCode BVP4Predict_Private(PetscObject owner, const BVP4Mesh *mesh, PetscReal tol, PetscInt most_nodes, BVP4PanelError errors[],
                                   PetscInt *nodes)
{
  const PetscInt  n = mesh->rule->n;
  const PetscReal halving = tol * PetscPowRealInt(2, n - 2);
  struct {
    PetscReal smooth, far; /* the length of the smooth panels that miss the tolerance, and of those for which halving is not enough */
    PetscReal stiff;       /* the number of panels that more nodes would leave too stiff */
  } sum = {0, 0, 0};

  PetscFunctionBegin;
  *nodes = n;
  for (PetscInt i = 0; i < mesh->partition.m; i++) {
    const PetscBool smooth = IsSmooth(mesh, &errors[i], tol);

    if (smooth) sum.smooth += BVP4PanelWidth_Private(mesh, i);
    if (IsSmooth(mesh, &errors[i], halving)) sum.far += BVP4PanelWidth_Private(mesh, i);
    if (errors[i].stiffness > MILD * (smooth ? Pieces(errors[i].indicator, n, tol, most_nodes) : 1)) sum.stiff++;
  }
  PetscCall(BVP4Reduce_Private(&mesh->partition, &sum, 3, MPIU_REAL, MPIU_SUM));
  if (sum.smooth < MOST * (mesh->domain->b - mesh->domain->a)) PetscFunctionReturn(PETSC_SUCCESS);
  if (2 * sum.far > sum.smooth && sum.stiff == 0) *nodes = PetscMax(n, most_nodes);
  for (PetscInt i = 0; i < mesh->partition.m; i++)
    if (IsSmooth(mesh, &errors[i], tol)) errors[i].pieces = Pieces(errors[i].indicator, n, tol, *nodes);
  PetscCall(PetscInfo(owner, "Most panels miss the tolerance: cutting them evenly, for %" PetscInt_FMT " nodes each\n", *nodes));
  PetscFunctionReturn(PETSC_SUCCESS);
}
