/* End conditions and joints: stating them, and gathering them from the text and from calls. */
#include "solver/bvp4impl.h"

/* Sets one row. NULL stands for zeros. Returns whether its weights changed. */
static PetscBool SetRow(BVP4Rows *rows, PetscInt k, const PetscScalar left[4], const PetscScalar right[4], PetscScalar value)
{
  PetscBool changed = PETSC_FALSE;

  for (PetscInt j = 0; j < 4; j++) {
    const PetscScalar first = left ? left[j] : 0, second = right ? right[j] : 0;

    if (first != rows->left[k][j] || second != rows->right[k][j]) changed = PETSC_TRUE;
    rows->left[k][j] = first;
    rows->right[k][j] = second;
  }
  rows->value[k] = value;
  return changed;
}

static void RowsChanged(BVP4 bvp, BVP4Change change)
{
  bvp->current.rows = PETSC_FALSE;
  if (change != BVP4_CHANGED_VALUES) bvp->current.checked = PETSC_FALSE;
  BVP4Changed_Private(bvp, change);
}

static PetscErrorCode CheckIndex(BVP4 bvp, PetscInt k)
{
  PetscFunctionBegin;
  PetscCheck(k >= 0 && k < 4, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE,
             "The conditions are numbered from 0 to 3; there is no condition %" PetscInt_FMT, k);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetCondition(BVP4 bvp, PetscInt k, const PetscScalar left[4], const PetscScalar right[4], PetscScalar value)
{
  PetscBool changed;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveInt(bvp, k, 2);
  PetscCall(CheckIndex(bvp, k));
  changed = SetRow(&bvp->statement.ends.rows, k, left, right, value);
  if (SetRow(&bvp->statement.ends.mass, k, NULL, NULL, 0) || !bvp->statement.own_row[k]) changed = PETSC_TRUE;
  bvp->statement.own_row[k] = PETSC_TRUE;
  RowsChanged(bvp, changed ? BVP4_CHANGED_OPERATOR : BVP4_CHANGED_VALUES);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetBoundaryValues(BVP4 bvp, PetscScalar ua, PetscScalar dua, PetscScalar ub, PetscScalar dub)
{
  const PetscScalar value[4] = {1, 0, 0, 0}, slope[4] = {0, 1, 0, 0};

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4SetCondition(bvp, 0, value, NULL, ua));
  PetscCall(BVP4SetCondition(bvp, 1, slope, NULL, dua));
  PetscCall(BVP4SetCondition(bvp, 2, NULL, value, ub));
  PetscCall(BVP4SetCondition(bvp, 3, NULL, slope, dub));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetCondition(BVP4 bvp, PetscInt k, PetscScalar left[4], PetscScalar right[4], PetscScalar *value)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(CheckIndex(bvp, k));
  PetscCall(BVP4GatherRows_Private(bvp));
  if (left) PetscCall(PetscArraycpy(left, bvp->problem.ends.rows.left[k], 4));
  if (right) PetscCall(PetscArraycpy(right, bvp->problem.ends.rows.right[k], 4));
  if (value) *value = bvp->problem.ends.rows.value[k];
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscInt BVP4JointsUpTo_Private(PetscInt count, const BVP4Relation joints[], PetscReal x)
{
  PetscInt low = 0, high = count;

  while (low < high) {
    const PetscInt middle = low + (high - low) / 2;

    if (joints[middle].x <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}

static PetscErrorCode InsertJoint(BVP4Statement *statement, PetscInt i, const BVP4Relation *joint)
{
  PetscFunctionBegin;
  if (statement->njoints == statement->joint_capacity) {
    BVP4Relation *larger;

    PetscCall(PetscMalloc1(2 * statement->njoints + 4, &larger));
    PetscCall(PetscArraycpy(larger, statement->joints, statement->njoints));
    PetscCall(PetscFree(statement->joints));
    statement->joints = larger;
    statement->joint_capacity = 2 * statement->njoints + 4;
  }
  PetscCall(PetscArraymove(statement->joints + i + 1, statement->joints + i, statement->njoints - i));
  statement->joints[i] = *joint;
  statement->njoints++;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetJointRelation_Private(BVP4 bvp, const BVP4Relation *joint)
{
  BVP4Statement *statement = &bvp->statement;
  const PetscInt i = BVP4JointsUpTo_Private(statement->njoints, statement->joints, joint->x);
  BVP4Change     change = BVP4_CHANGED_VALUES;

  PetscFunctionBegin;
  PetscCheck(!PetscIsInfOrNanReal(joint->x), BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE, "The place of a joint is not finite");
  if (i && statement->joints[i - 1].x == joint->x) {
    BVP4Relation *old = &statement->joints[i - 1];

    for (PetscInt k = 0; k < 4; k++) {
      if (SetRow(&old->rows, k, joint->rows.left[k], joint->rows.right[k], joint->rows.value[k])) change = BVP4_CHANGED_OPERATOR;
      if (SetRow(&old->mass, k, joint->mass.left[k], joint->mass.right[k], 0)) change = BVP4_CHANGED_OPERATOR;
    }
  } else {
    PetscCall(InsertJoint(statement, i, joint));
    change = BVP4_CHANGED_PARTITION;
  }
  RowsChanged(bvp, change);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetJoint(BVP4 bvp, PetscReal c, const PetscScalar C[16], const PetscScalar D[16], const PetscScalar g[4])
{
  BVP4Relation joint = {.x = c};

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveReal(bvp, c, 2);
  PetscCheck(C && D, BVP4Comm_Private(bvp), PETSC_ERR_ARG_NULL, "A joint needs both C and D");
  for (PetscInt k = 0; k < 4; k++) (void)SetRow(&joint.rows, k, C + 4 * k, D + 4 * k, g ? g[k] : 0);
  PetscCall(BVP4SetJointRelation_Private(bvp, &joint));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetJointCount(BVP4 bvp, PetscInt *count)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(count, 2);
  PetscCall(BVP4GatherRows_Private(bvp));
  *count = bvp->problem.njoints;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetJoint(BVP4 bvp, PetscInt i, PetscReal *c, PetscScalar C[16], PetscScalar D[16], PetscScalar g[4])
{
  const BVP4Relation *joint;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4GatherRows_Private(bvp));
  PetscCheck(i >= 0 && i < bvp->problem.njoints, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE,
             "There is no joint %" PetscInt_FMT ": the problem has %" PetscInt_FMT ", numbered from 0", i, bvp->problem.njoints);
  joint = &bvp->problem.joints[i];
  if (c) *c = joint->x;
  if (C) memcpy(C, joint->rows.left, sizeof(joint->rows.left));
  if (D) memcpy(D, joint->rows.right, sizeof(joint->rows.right));
  if (g) memcpy(g, joint->rows.value, sizeof(joint->rows.value));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ClearJoints(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  if (bvp->statement.njoints) RowsChanged(bvp, BVP4_CHANGED_PARTITION);
  bvp->statement.njoints = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Where both have a joint, that of BVP4SetJoint() wins. */
static PetscErrorCode MergeJoints(BVP4 bvp)
{
  const BVP4Statement *own = &bvp->statement;
  BVP4Problem         *problem = &bvp->problem;
  const PetscInt       typed = problem->text ? problem->text->njoints : 0;

  PetscFunctionBegin;
  problem->njoints = 0;
  PetscCall(PetscFree(problem->joints));
  if (typed + own->njoints == 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscMalloc1(typed + own->njoints, &problem->joints));
  for (PetscInt i = 0, k = 0; i < own->njoints || k < typed;) {
    if (k == typed || (i < own->njoints && own->joints[i].x <= problem->text->joints[k].x)) {
      if (k < typed && own->joints[i].x == problem->text->joints[k].x) k++;
      problem->joints[problem->njoints++] = own->joints[i++];
    } else problem->joints[problem->njoints++] = problem->text->joints[k++];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GatherRows_Private(BVP4 bvp)
{
  const BVP4Relation *own = &bvp->statement.ends;
  BVP4Problem        *problem = &bvp->problem;

  PetscFunctionBegin;
  if (bvp->current.rows) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4ReadText_Private(bvp));
  problem->ends = problem->text && problem->text->has_conditions ? problem->text->ends : (BVP4Relation){0};
  for (PetscInt k = 0; k < 4; k++) {
    if (!bvp->statement.own_row[k]) continue;
    (void)SetRow(&problem->ends.rows, k, own->rows.left[k], own->rows.right[k], own->rows.value[k]);
    (void)SetRow(&problem->ends.mass, k, own->mass.left[k], own->mass.right[k], 0);
  }
  PetscCall(MergeJoints(bvp));
  bvp->current.rows = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4ShiftRows_Private(const BVP4Relation *relation, PetscScalar shift, BVP4Rows *rows)
{
  *rows = relation->rows;
  for (PetscInt e = 0; shift != 0 && e < 16; e++) {
    rows->left[e / 4][e % 4] -= shift * relation->mass.left[e / 4][e % 4];
    rows->right[e / 4][e % 4] -= shift * relation->mass.right[e / 4][e % 4];
  }
}
