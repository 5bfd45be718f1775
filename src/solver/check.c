/* What must hold of a problem before it is solved. */
#include "solver/bvp4impl.h"
#include <petsc/private/pcimpl.h>

#define COLUMNS (8 * (BVP4_MAX_DEGREE + 1)) /* left and right, for each power of lambda */

#define ROUNDING (16 * PETSC_MACHINE_EPSILON) /* of three eliminations */

/* Rows under elimination. `noise` is the size of what was summed into each entry, so the test does not depend on units. */
typedef struct {
  PetscInt    columns;
  PetscScalar entry[4][COLUMNS];
  PetscReal   noise[4][COLUMNS];
} Elimination;

/* The column in which row i stands highest above its rounding errors, or -1 if it is nothing but those. */
static PetscInt FindPivot(Elimination *rows, PetscInt i)
{
  PetscReal best = 0;
  PetscInt  pivot = -1;

  for (PetscInt c = 0; c < rows->columns; c++) {
    const PetscReal size = PetscAbsScalar(rows->entry[i][c]);

    if (size <= ROUNDING * rows->noise[i][c]) rows->entry[i][c] = 0;
    else if (size > best * rows->noise[i][c]) {
      best = size / rows->noise[i][c];
      pivot = c;
    }
  }
  return pivot;
}

/* The first row that follows from those before it, or 4. Rows whose bit is set in `skipped` are left out. */
static PetscInt FirstDependent(const BVP4Relation *relation, unsigned skipped)
{
  const BVP4Rows *powers[BVP4_MAX_DEGREE + 1] = {&relation->rows, &relation->mass};
  Elimination     rows;

  rows.columns = 8 * (relation->nhigher + 2);
  for (PetscInt k = 0; k < relation->nhigher; k++) powers[k + 2] = &relation->higher[k];
  for (PetscInt i = 0; i < 4; i++) {
    for (PetscInt c = 0; c < rows.columns; c++) {
      rows.entry[i][c] = c % 8 < 4 ? powers[c / 8]->left[i][c % 4] : powers[c / 8]->right[i][c % 4];
      rows.noise[i][c] = PetscAbsScalar(rows.entry[i][c]);
    }
  }
  for (PetscInt i = 0; i < 4; i++) {
    const PetscInt pivot = FindPivot(&rows, i);

    if (skipped & 1U << i) continue;
    if (pivot < 0) return i;
    for (PetscInt k = i + 1; k < 4; k++) {
      const PetscScalar factor = rows.entry[k][pivot] / rows.entry[i][pivot];

      for (PetscInt c = 0; factor != 0 && c < rows.columns; c++) {
        rows.entry[k][c] -= factor * rows.entry[i][c];
        rows.noise[k][c] += PetscAbsScalar(factor) * rows.noise[i][c];
      }
    }
  }
  return 4;
}

static PetscBool ValuesAreFinite(const BVP4Rows *rows)
{
  return (PetscBool)(0 * rows->value[0] + 0 * rows->value[1] + 0 * rows->value[2] + 0 * rows->value[3] == 0);
}

static PetscErrorCode CheckFinite(BVP4 bvp, const BVP4Conditions *rows)
{
  const BVP4Relation *infinite = BVP4FindInfiniteRows_Private(rows);
  MPI_Comm            comm = BVP4Comm_Private(bvp);

  PetscFunctionBegin;
  if (!infinite) PetscFunctionReturn(PETSC_SUCCESS);
  if (!BVP4FindInfiniteRows_Private(&bvp->statement.rows)) { /* so it could not be rewritten for this form */
    PetscCheck(!bvp->statement.in_forces, comm, PETSC_ERR_USER_INPUT,
               "A beam from BVP4SetBeam() takes no weight on u'' or u''': state the row in M and V, with BVP4SetBeamCondition() or "
               "BVP4SetBeamJoint()");
    PetscCheck(bvp->statement.equation && bvp->problem.text->beam, comm, PETSC_ERR_USER_INPUT,
               "A row holds the moment or the shear, and the equation is not a beam");
    SETERRQ(comm, PETSC_ERR_USER_INPUT, "The stiffness or its slope is not finite where a condition or a joint needs it");
  }
  PetscCheck(infinite != &rows->ends, comm, PETSC_ERR_USER_INPUT, "A weight in the end conditions is not finite");
  SETERRQ(comm, PETSC_ERR_USER_INPUT, "A weight of the joint at x = %g is not finite", (double)infinite->x);
}

static PetscErrorCode CheckWeights(BVP4 bvp, const BVP4Conditions *rows)
{
  const char *const ordinals[4] = {"first", "second", "third", "fourth"};
  MPI_Comm          comm = BVP4Comm_Private(bvp);
  PetscInt          given = 0, dependent;
  unsigned          bordered = 0; /* only the solve can tell whether these are independent */

  PetscFunctionBegin;
  for (PetscInt k = 0; k < 4; k++) given += bvp->statement.own_row[k] || bvp->statement.conditions;
  PetscCheck(given == 4 || bvp->problem.ends.any, comm, PETSC_ERR_USER_INPUT,
             "The problem needs four conditions and has %" PetscInt_FMT ": give them with -bvp4_conditions or BVP4SetCondition()", given);
  PetscCall(CheckFinite(bvp, rows));
  for (PetscInt i = 0; i < rows->nborder; i++) bordered |= 1U << rows->border[i].row;
  dependent = FirstDependent(&rows->ends, bordered);
  PetscCheck(dependent == 4, comm, PETSC_ERR_USER_INPUT, "The four end conditions are not independent: the %s condition %s",
             ordinals[dependent], dependent ? "repeats or contradicts those before it" : "does not involve u");
  for (PetscInt i = 0; i < rows->njoints; i++)
    PetscCheck(FirstDependent(&rows->joints[i], 0) == 4, comm, PETSC_ERR_USER_INPUT,
               "The four conditions of the joint at x = %g are not independent", (double)rows->joints[i].x);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A mesh that is made again may well have the same nodes. */
static PetscErrorCode CheckNodes(BVP4 bvp, BVP4Mesh **given, const char setter[])
{
  const BVP4Partition *now = &bvp->mesh->partition, *then = &(*given)->partition;
  int                  same;

  PetscFunctionBegin;
  if (*given == bvp->mesh) PetscFunctionReturn(PETSC_SUCCESS);
  same = (*given)->rule == bvp->mesh->rule && then->m == now->m;
  for (PetscInt i = 0; same && i <= now->m; i++) same = then->x[i] == now->x[i];
  PetscCall(BVP4Reduce_Private(now, &same, 1, MPI_INT, MPI_MIN));
  PetscCheck(same, BVP4Comm_Private(bvp), PETSC_ERR_ARG_WRONGSTATE,
             "The partition has changed since %s() gave values at its nodes. Call it again, with values at the new ones", setter);
  PetscCall(BVP4MeshHold_Private(bvp->mesh, given));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The user may have given the match another preconditioner, and what the probe found with the last one may not hold. */
static PetscErrorCode CheckMatch(BVP4 bvp)
{
  PC pc;

  PetscFunctionBegin;
  PetscCall(KSPGetPC(bvp->ksp, &pc));
  if (!pc->setupcalled) BVP4Lost_Private(bvp, BVP4_HAS_VERDICT);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CheckProblem_Private(BVP4 bvp)
{
  BVP4Statement        *statement = &bvp->statement;
  MPI_Comm              comm = BVP4Comm_Private(bvp);
  const BVP4Conditions *rows;

  PetscFunctionBegin;
  PetscCall(BVP4ChooseForm_Private(bvp));
  PetscCheck(!BVP4SystemOf_Private(bvp), comm, PETSC_ERR_USER_INPUT,
             "The problem is not linear: solve it with a BVP4Nonlinear, from bvp4nonlinear.h");
  rows = &bvp->problem.rows[bvp->problem.form];
  PetscCheck(BVP4HasEquation_Private(bvp), comm, PETSC_ERR_USER_INPUT,
             "There is no equation: give one with -bvp4_equation or BVP4SetCoefficients()");
  PetscCheck(!bvp->problem.ends.refused, comm, PETSC_ERR_NOT_CONVERGED, "%s", bvp->problem.ends.why);
  if (bvp->state.suspended) PetscCall(BVP4MakeMesh_Private(bvp)); /* which tells whether the factors still hold */
  if (!BVP4Has_Private(bvp, BVP4_HAS_CHECKED)) PetscCall(CheckWeights(bvp, rows));
  BVP4Gained_Private(bvp, BVP4_HAS_CHECKED);
  PetscCheck(ValuesAreFinite(&rows->ends.rows), comm, PETSC_ERR_USER_INPUT, "The value of an end condition is not finite");
  for (PetscInt i = 0; i < rows->njoints; i++)
    PetscCheck(ValuesAreFinite(&rows->joints[i].rows), comm, PETSC_ERR_USER_INPUT, "The load on the joint at x = %g is not finite",
               (double)rows->joints[i].x);
  if (BVP4Has_Private(bvp, BVP4_HAS_VERDICT) && bvp->ops->setup && bvp->ksp) PetscCall(CheckMatch(bvp));
  if (statement->coefficient_nodes || statement->load_nodes) PetscCall(BVP4RequireFixedNodes_Private(bvp));
  if (statement->coefficient_nodes)
    PetscCall(CheckNodes(bvp, &statement->coefficient_nodes, statement->in_forces ? "BVP4SetNodalBeam" : "BVP4SetNodalCoefficients"));
  if (statement->load_nodes) PetscCall(CheckNodes(bvp, &statement->load_nodes, "BVP4SetNodalRightHandSide"));
  PetscFunctionReturn(PETSC_SUCCESS);
}
