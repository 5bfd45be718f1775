/* What must hold of a problem before it is solved. */
#include "solver/nodal.h"
#include <petsc/private/pcimpl.h>

#define COLUMNS 16 /* left, right, and the same of the mass */

/* Rows under elimination. `noise` is the size of what was summed into each entry, so the test does not depend on units. */
typedef struct {
  PetscScalar entry[4][COLUMNS];
  PetscReal   noise[4][COLUMNS];
} Elimination;

/* The column in which row i stands highest above its rounding errors, or -1 if it is nothing but those. */
static PetscInt FindPivot(Elimination *rows, PetscInt i)
{
  PetscReal best = 0;
  PetscInt  pivot = -1;

  for (PetscInt c = 0; c < COLUMNS; c++) {
    const PetscReal size = PetscAbsScalar(rows->entry[i][c]);

    if (size <= 16 * PETSC_MACHINE_EPSILON * rows->noise[i][c]) rows->entry[i][c] = 0;
    else if (size > best * rows->noise[i][c]) {
      best = size / rows->noise[i][c];
      pivot = c;
    }
  }
  return pivot;
}

/* The first row that follows from those before it, or 4. */
static PetscInt FirstDependent(const BVP4Relation *relation)
{
  const PetscScalar(*const blocks[4])[4] = {relation->rows.left, relation->rows.right, relation->mass.left, relation->mass.right};
  Elimination rows;

  for (PetscInt i = 0; i < 4; i++) {
    for (PetscInt c = 0; c < COLUMNS; c++) {
      rows.entry[i][c] = blocks[c / 4][i][c % 4];
      rows.noise[i][c] = PetscAbsScalar(rows.entry[i][c]);
    }
  }
  for (PetscInt i = 0; i < 4; i++) {
    const PetscInt pivot = FindPivot(&rows, i);

    if (pivot < 0) return i;
    for (PetscInt k = i + 1; k < 4; k++) {
      const PetscScalar factor = rows.entry[k][pivot] / rows.entry[i][pivot];

      for (PetscInt c = 0; factor != 0 && c < COLUMNS; c++) {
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

static PetscBool WeightsAreFinite(const BVP4Relation *relation)
{
  PetscScalar sum = 0;

  for (PetscInt i = 0; i < 4; i++)
    for (PetscInt j = 0; j < 4; j++)
      sum +=
        0 * relation->rows.left[i][j] + 0 * relation->rows.right[i][j] + 0 * relation->mass.left[i][j] + 0 * relation->mass.right[i][j];
  return (PetscBool)(sum == 0);
}

static PetscErrorCode CheckWeights(BVP4 bvp)
{
  const BVP4Problem *problem = &bvp->problem;
  MPI_Comm           comm = BVP4Comm_Private(bvp);
  PetscInt           given = 0, dependent;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < 4; k++) given += bvp->statement.own_row[k] || bvp->statement.conditions;
  PetscCheck(given == 4, comm, PETSC_ERR_USER_INPUT,
             "The problem needs four conditions and has %" PetscInt_FMT ": give them with -bvp4_conditions or BVP4SetCondition()", given);
  PetscCheck(WeightsAreFinite(&problem->ends), comm, PETSC_ERR_USER_INPUT, "A weight in the end conditions is not finite");
  dependent = FirstDependent(&problem->ends);
  PetscCheck(dependent == 4, comm, PETSC_ERR_USER_INPUT, "The four end conditions are not independent: the %s condition %s",
             dependent == 0   ? "first"
             : dependent == 1 ? "second"
             : dependent == 2 ? "third"
                              : "fourth",
             dependent ? "repeats or contradicts those before it" : "does not involve u");
  for (PetscInt i = 0; i < problem->njoints; i++) {
    const BVP4Relation *joint = &problem->joints[i];

    PetscCheck(WeightsAreFinite(joint), comm, PETSC_ERR_USER_INPUT, "A weight of the joint at x = %g is not finite", (double)joint->x);
    PetscCheck(FirstDependent(joint) == 4, comm, PETSC_ERR_USER_INPUT, "The four conditions of the joint at x = %g are not independent",
               (double)joint->x);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The user may have given the match another preconditioner, and what the probe found with the last one may not hold. */
static PetscErrorCode CheckMatch(BVP4 bvp)
{
  PC pc;

  PetscFunctionBegin;
  PetscCall(KSPGetPC(bvp->ksp, &pc));
  if (!pc->setupcalled) bvp->current.probe = PETSC_FALSE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CheckProblem_Private(BVP4 bvp)
{
  const BVP4Statement *statement = &bvp->statement;
  const BVP4Problem   *problem = &bvp->problem;
  MPI_Comm             comm = BVP4Comm_Private(bvp);

  PetscFunctionBegin;
  PetscCall(BVP4GatherRows_Private(bvp));
  PetscCheck(statement->equation || statement->coefficients || statement->nodal, comm, PETSC_ERR_USER_INPUT,
             "There is no equation: give one with -bvp4_equation or BVP4SetCoefficients()");
  if (!bvp->current.checked) PetscCall(CheckWeights(bvp));
  bvp->current.checked = PETSC_TRUE;
  PetscCheck(ValuesAreFinite(&problem->ends.rows), comm, PETSC_ERR_USER_INPUT, "The value of an end condition is not finite");
  for (PetscInt i = 0; i < problem->njoints; i++)
    PetscCheck(ValuesAreFinite(&problem->joints[i].rows), comm, PETSC_ERR_USER_INPUT, "The load on the joint at x = %g is not finite",
               (double)problem->joints[i].x);
  if (bvp->current.probe && bvp->ops->factor && bvp->ksp) PetscCall(CheckMatch(bvp));
  if (statement->nodal || statement->nodal_load) PetscCall(BVP4CheckNodalData_Private(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}
