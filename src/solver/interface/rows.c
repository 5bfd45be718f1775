/* The end conditions and the joints that a program states, in derivatives or in forces, and those that it asks for. */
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

/* The same for all four, from matrices by rows. */
static PetscBool SetRows(BVP4Rows *rows, const PetscScalar C[16], const PetscScalar D[16], const PetscScalar g[4])
{
  PetscBool changed = PETSC_FALSE;

  for (PetscInt k = 0; k < 4; k++)
    if (SetRow(rows, k, C ? C + 4 * k : NULL, D ? D + 4 * k : NULL, g ? g[k] : 0)) changed = PETSC_TRUE;
  return changed;
}

/* Copies `count` rows from `first` on to the outputs that are not NULL. */
static PetscErrorCode GetRows(BVP4 bvp, const BVP4Rows *rows, PetscInt first, PetscInt count, PetscScalar left[], PetscScalar right[],
                              PetscScalar value[])
{
  PetscFunctionBegin;
  for (PetscInt k = first; bvp->statement.in_forces && k < first + count; k++)
    for (PetscInt j = 0; j < 4; j++)
      PetscCheck(!PetscIsNanScalar(rows->left[k][j] + rows->right[k][j]), BVP4Comm_Private(bvp), PETSC_ERR_ARG_WRONGSTATE,
                 "For a beam from BVP4SetBeam(), a row in M and V cannot be given in u'' and u''', nor the other way round");
  if (left) memcpy(left, rows->left + first, count * sizeof(rows->left[0]));
  if (right) memcpy(right, rows->right + first, count * sizeof(rows->right[0]));
  if (value) memcpy(value, rows->value + first, count * sizeof(*value));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckIndex(BVP4 bvp, PetscInt k)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCheck(k >= 0 && k < 4, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE,
             "The conditions are numbered from 0 to 3; there is no condition %" PetscInt_FMT, k);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetCondition(BVP4 bvp, BVP4Form form, PetscInt k, const PetscScalar left[4], const PetscScalar right[4],
                                   PetscScalar value)
{
  BVP4Statement *statement = &bvp->statement;
  PetscBool      changed;

  PetscFunctionBegin;
  PetscCall(CheckIndex(bvp, k));
  PetscValidLogicalCollectiveInt(bvp, k, 2);
  changed = SetRow(&statement->rows.ends.rows, k, left, right, value);
  if (SetRow(&statement->rows.ends.mass, k, NULL, NULL, 0)) changed = PETSC_TRUE;
  if (!statement->own_row[k] || statement->row_form[k] != form) changed = PETSC_TRUE;
  statement->own_row[k] = PETSC_TRUE;
  statement->row_form[k] = form;
  BVP4RowsChanged_Private(bvp, changed ? BVP4_CHANGED_OPERATOR : BVP4_CHANGED_VALUES);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetCondition(BVP4 bvp, PetscInt k, const PetscScalar left[4], const PetscScalar right[4], PetscScalar value)
{
  return SetCondition(bvp, BVP4_FORM_DERIVATIVES, k, left, right, value);
}

PetscErrorCode BVP4SetBeamCondition(BVP4 bvp, PetscInt k, const PetscScalar left[4], const PetscScalar right[4], PetscScalar value)
{
  return SetCondition(bvp, BVP4_FORM_FORCES, k, left, right, value);
}

PetscErrorCode BVP4SetBoundaryValues(BVP4 bvp, PetscScalar ua, PetscScalar dua, PetscScalar ub, PetscScalar dub)
{
  const PetscScalar value[4] = {1, 0, 0, 0}, slope[4] = {0, 1, 0, 0};

  PetscFunctionBegin;
  PetscCall(BVP4SetCondition(bvp, 0, value, NULL, ua));
  PetscCall(BVP4SetCondition(bvp, 1, slope, NULL, dua));
  PetscCall(BVP4SetCondition(bvp, 2, NULL, value, ub));
  PetscCall(BVP4SetCondition(bvp, 3, NULL, slope, dub));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddTerm(BVP4 bvp, BVP4OwnTerm own)
{
  BVP4Statement *statement = &bvp->statement;
  BVP4OwnTerm   *terms;

  PetscFunctionBegin;
  PetscCheck(statement->own_row[own.term.row], BVP4Comm_Private(bvp), PETSC_ERR_ORDER,
             "Set condition %" PetscInt_FMT " with BVP4SetCondition() or BVP4SetBeamCondition() before adding a term to it", own.term.row);
  own.form = statement->row_form[own.term.row];
  own.bvp = bvp;
  PetscCall(PetscMalloc1(statement->nterms + 1, &terms));
  PetscCall(PetscArraycpy(terms, statement->terms, statement->nterms));
  PetscCall(PetscFree(statement->terms));
  terms[statement->nterms++] = own;
  statement->terms = terms;
  BVP4RowsChanged_Private(bvp, BVP4_CHANGED_PARTITION);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4AddConditionPoint(BVP4 bvp, PetscInt k, PetscReal c, BVP4Side side, const PetscScalar weights[4])
{
  BVP4BorderTerm term = {.kind = BVP4_BORDER_POINT, .row = k, .from = c, .to = c, .from_left = (PetscBool)(side == BVP4_SIDE_LEFT)};

  PetscFunctionBegin;
  PetscCall(CheckIndex(bvp, k));
  PetscValidLogicalCollectiveInt(bvp, k, 2);
  PetscValidLogicalCollectiveReal(bvp, c, 3);
  PetscValidLogicalCollectiveEnum(bvp, side, 4);
  PetscCheck(!PetscIsInfOrNanReal(c), BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE, "The place of a point in a condition is not finite");
  PetscCheck(side == BVP4_SIDE_LEFT || side == BVP4_SIDE_RIGHT, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE, "There is no side %d",
             (int)side);
  PetscCheck(weights, BVP4Comm_Private(bvp), PETSC_ERR_ARG_NULL, "A point in a condition needs its weights");
  for (PetscInt j = 0; j < 4; j++) {
    PetscCheck(!PetscIsInfOrNanScalar(weights[j]), BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE,
               "A weight of the point x = %g in condition %" PetscInt_FMT " is not finite", (double)c, k);
    term.weight[j] = weights[j];
  }
  PetscCall(AddTerm(bvp, (BVP4OwnTerm){.term = term}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4AddConditionIntegral(BVP4 bvp, PetscInt k, PetscReal from, PetscReal to, BVP4WeightsFn *weights, void *ctx)
{
  const BVP4BorderTerm term = {.kind = BVP4_BORDER_INTEGRAL, .row = k, .from = from, .to = to};

  PetscFunctionBegin;
  PetscCall(CheckIndex(bvp, k));
  PetscValidLogicalCollectiveInt(bvp, k, 2);
  PetscValidLogicalCollectiveReal(bvp, from, 3);
  PetscValidLogicalCollectiveReal(bvp, to, 4);
  PetscCheck(from < to, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE, "An integral must run from left to right, not from %g to %g",
             (double)from, (double)to);
  PetscCheck(weights, BVP4Comm_Private(bvp), PETSC_ERR_ARG_NULL, "An integral in a condition needs a function for its weights");
  PetscCall(AddTerm(bvp, (BVP4OwnTerm){.term = term, .weights = weights, .ctx = ctx}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ClearConditionTerms(BVP4 bvp, PetscInt k)
{
  BVP4Statement *statement;
  PetscInt       kept = 0;

  PetscFunctionBegin;
  PetscCall(CheckIndex(bvp, k));
  PetscValidLogicalCollectiveInt(bvp, k, 2);
  statement = &bvp->statement;
  for (PetscInt i = 0; i < statement->nterms; i++)
    if (statement->terms[i].term.row != k) statement->terms[kept++] = statement->terms[i];
  if (kept < statement->nterms) BVP4RowsChanged_Private(bvp, BVP4_CHANGED_PARTITION);
  statement->nterms = kept;
  PetscCall(BVP4ReleaseContexts_Private(bvp, PETSC_FALSE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode GatherInForces(BVP4 bvp)
{
  PetscBool beam;

  PetscFunctionBegin;
  PetscCall(BVP4IsBeam(bvp, &beam));
  PetscCheck(beam, BVP4Comm_Private(bvp), PETSC_ERR_ARG_WRONGSTATE, "Only a beam has rows in the moment and the shear");
  PetscCall(BVP4GatherRows_Private(bvp, BVP4_FORM_FORCES));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetCondition(BVP4 bvp, PetscInt k, PetscScalar left[4], PetscScalar right[4], PetscScalar *value)
{
  PetscFunctionBegin;
  PetscCall(CheckIndex(bvp, k));
  PetscCall(BVP4GatherRows_Private(bvp, BVP4_FORM_DERIVATIVES));
  PetscCall(GetRows(bvp, &bvp->problem.rows[BVP4_FORM_DERIVATIVES].ends.rows, k, 1, left, right, value));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetBeamCondition(BVP4 bvp, PetscInt k, PetscScalar left[4], PetscScalar right[4], PetscScalar *value)
{
  PetscFunctionBegin;
  PetscCall(CheckIndex(bvp, k));
  PetscCall(GatherInForces(bvp));
  PetscCall(GetRows(bvp, &bvp->problem.rows[BVP4_FORM_FORCES].ends.rows, k, 1, left, right, value));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The index of the joint at exactly c, or -1. */
static PetscInt FindJoint(const BVP4Conditions *rows, PetscReal c)
{
  const PetscInt i = BVP4JointsUpTo_Private(rows->njoints, rows->joints, c) - 1;

  return i >= 0 && rows->joints[i].x == c ? i : -1;
}

static PetscErrorCode InsertJoint(BVP4Statement *statement, PetscReal c)
{
  BVP4Conditions *rows = &statement->rows;
  const PetscInt  i = BVP4JointsUpTo_Private(rows->njoints, rows->joints, c);

  PetscFunctionBegin;
  if (rows->njoints == statement->joint_capacity) {
    BVP4Relation *joints;
    BVP4Form     *forms;

    PetscCall(PetscMalloc2(2 * rows->njoints + 4, &joints, 2 * rows->njoints + 4, &forms));
    PetscCall(PetscArraycpy(joints, rows->joints, rows->njoints));
    PetscCall(PetscArraycpy(forms, statement->joint_form, rows->njoints));
    PetscCall(PetscFree2(rows->joints, statement->joint_form));
    rows->joints = joints;
    statement->joint_form = forms;
    statement->joint_capacity = 2 * rows->njoints + 4;
  }
  PetscCall(PetscArraymove(rows->joints + i + 1, rows->joints + i, rows->njoints - i));
  PetscCall(PetscArraymove(statement->joint_form + i + 1, statement->joint_form + i, rows->njoints - i));
  rows->joints[i] = (BVP4Relation){.x = c};
  statement->joint_form[i] = BVP4_FORM_DERIVATIVES;
  rows->njoints++;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetJoint(BVP4 bvp, BVP4Form form, PetscReal c, const PetscScalar C[16], const PetscScalar D[16],
                               const PetscScalar g[4])
{
  BVP4Statement *statement = &bvp->statement;
  BVP4Change     change = BVP4_CHANGED_VALUES;
  PetscBool      added;
  PetscInt       i;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveReal(bvp, c, 2);
  PetscCheck(C && D, BVP4Comm_Private(bvp), PETSC_ERR_ARG_NULL, "A joint needs both C and D");
  PetscCheck(!PetscIsInfOrNanReal(c), BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE, "The place of a joint is not finite");
  added = (PetscBool)(FindJoint(&statement->rows, c) < 0);
  if (added) PetscCall(InsertJoint(statement, c));
  i = FindJoint(&statement->rows, c);
  if (SetRows(&statement->rows.joints[i].rows, C, D, g)) change = BVP4_CHANGED_OPERATOR;
  if (SetRows(&statement->rows.joints[i].mass, NULL, NULL, NULL) || statement->joint_form[i] != form) change = BVP4_CHANGED_OPERATOR;
  statement->joint_form[i] = form;
  BVP4RowsChanged_Private(bvp, added ? BVP4_CHANGED_PARTITION : change);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetJoint(BVP4 bvp, PetscReal c, const PetscScalar C[16], const PetscScalar D[16], const PetscScalar g[4])
{
  return SetJoint(bvp, BVP4_FORM_DERIVATIVES, c, C, D, g);
}

PetscErrorCode BVP4SetBeamJoint(BVP4 bvp, PetscReal c, const PetscScalar C[16], const PetscScalar D[16], const PetscScalar g[4])
{
  return SetJoint(bvp, BVP4_FORM_FORCES, c, C, D, g);
}

PetscErrorCode BVP4GetJointCount(BVP4 bvp, PetscInt *count)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(count, 2);
  PetscCall(BVP4GatherRows_Private(bvp, BVP4_FORM_DERIVATIVES));
  *count = bvp->problem.rows[BVP4_FORM_DERIVATIVES].njoints;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* In derivatives. */
static PetscErrorCode GetJoint(BVP4 bvp, PetscInt i, const BVP4Relation **joint)
{
  PetscInt count = 0;

  PetscFunctionBegin;
  PetscCall(BVP4GetJointCount(bvp, &count));
  PetscCheck(i >= 0 && i < count, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE,
             "There is no joint %" PetscInt_FMT ": the problem has %" PetscInt_FMT ", numbered from 0", i, count);
  *joint = &bvp->problem.rows[BVP4_FORM_DERIVATIVES].joints[i];
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetJoint(BVP4 bvp, PetscInt i, PetscReal *c, PetscScalar C[16], PetscScalar D[16], PetscScalar g[4])
{
  const BVP4Relation *joint = NULL;

  PetscFunctionBegin;
  PetscCall(GetJoint(bvp, i, &joint));
  if (c) *c = joint->x;
  if (C || D || g) PetscCall(GetRows(bvp, &joint->rows, 0, 4, C, D, g));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A jump of the stiffness is a joint in derivatives alone. */
PetscErrorCode BVP4GetBeamJoint(BVP4 bvp, PetscInt i, PetscReal *c, PetscScalar C[16], PetscScalar D[16], PetscScalar g[4])
{
  const BVP4Relation *joint = NULL;
  BVP4Rows            rows = {0};

  PetscFunctionBegin;
  PetscCall(GetJoint(bvp, i, &joint));
  PetscCall(GatherInForces(bvp));
  for (PetscInt j = 0; j < 4; j++) {
    rows.left[j][j] = -1;
    rows.right[j][j] = 1;
  }
  i = FindJoint(&bvp->problem.rows[BVP4_FORM_FORCES], joint->x);
  if (i >= 0) rows = bvp->problem.rows[BVP4_FORM_FORCES].joints[i].rows;
  if (c) *c = joint->x;
  PetscCall(GetRows(bvp, &rows, 0, 4, C, D, g));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ClearJoints(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  if (bvp->statement.rows.njoints) BVP4RowsChanged_Private(bvp, BVP4_CHANGED_PARTITION);
  bvp->statement.rows.njoints = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckMass(BVP4 bvp, PetscInt count, const PetscScalar left[], const PetscScalar right[])
{
  PetscFunctionBegin;
  for (PetscInt j = 0; j < count; j++)
    PetscCheck((!left || !PetscIsInfOrNanScalar(left[j])) && (!right || !PetscIsInfOrNanScalar(right[j])), BVP4Comm_Private(bvp),
               PETSC_ERR_ARG_OUTOFRANGE, "A factor of lambda is not finite");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetConditionMass_Private(BVP4 bvp, PetscInt k, const PetscScalar left[4], const PetscScalar right[4])
{
  PetscFunctionBegin;
  PetscCheck(k >= 0 && k < 4 && bvp->statement.own_row[k], BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE,
             "Condition %" PetscInt_FMT " is not one that BVP4SetCondition() has set", k);
  PetscCall(CheckMass(bvp, 4, left, right));
  (void)SetRow(&bvp->statement.rows.ends.mass, k, left, right, 0);
  BVP4RowsChanged_Private(bvp, BVP4_CHANGED_OPERATOR);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetJointMass_Private(BVP4 bvp, PetscReal c, const PetscScalar C[16], const PetscScalar D[16])
{
  const PetscInt i = FindJoint(&bvp->statement.rows, c);

  PetscFunctionBegin;
  PetscCheck(i >= 0, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE, "BVP4SetJoint() has made no joint at %.16g", (double)c);
  PetscCall(CheckMass(bvp, 16, C, D));
  (void)SetRows(&bvp->statement.rows.joints[i].mass, C, D, NULL);
  BVP4RowsChanged_Private(bvp, BVP4_CHANGED_OPERATOR);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetConditionMass_Private(BVP4 bvp, PetscInt k, PetscScalar left[4], PetscScalar right[4])
{
  PetscFunctionBegin;
  PetscCall(CheckIndex(bvp, k));
  PetscCall(BVP4GatherRows_Private(bvp, BVP4_FORM_DERIVATIVES));
  PetscCall(GetRows(bvp, &bvp->problem.rows[BVP4_FORM_DERIVATIVES].ends.mass, k, 1, left, right, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetJointMass_Private(BVP4 bvp, PetscInt i, PetscScalar C[16], PetscScalar D[16])
{
  const BVP4Relation *joint = NULL;

  PetscFunctionBegin;
  PetscCall(GetJoint(bvp, i, &joint));
  PetscCall(GetRows(bvp, &joint->mass, 0, 4, C, D, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}
