/* From the types of the ends to rows. */
#include "equation/faults.h"
#include "solver/ends/ends.h"

/* The exponents at a singular end are read at this share of the length on which solutions vary. */
#define CLOSE ((PetscReal)1e-9)

void BVP4GetBareEquation_Private(BVP4 bvp, BVP4Equation *equation, BVP4Load *load)
{
  BVP4GetEquation_Private(bvp, bvp->statement.in_forces ? BVP4_FORM_FORCES : BVP4_FORM_DERIVATIVES, equation, load);
}

static PetscBool IsFree(const BVP4Conditions *rows, PetscInt row)
{
  const BVP4Relation *ends = &rows->ends;

  for (PetscInt k = 0; k < rows->nborder; k++)
    if (rows->border[k].row == row) return PETSC_FALSE;
  for (PetscInt k = -2; k < ends->nhigher; k++) {
    const BVP4Rows *part = k == -2 ? &ends->rows : k == -1 ? &ends->mass : &ends->higher[k];

    for (PetscInt j = 0; j < 4; j++)
      if (part->left[row][j] != 0 || part->right[row][j] != 0) return PETSC_FALSE;
  }
  return PETSC_TRUE;
}

/* The order of the derivative whose limit a row gives at an infinite end, or -1 if it has no weight there. */
static PetscErrorCode ReadLimit(BVP4 bvp, BVP4Relation *ends, PetscInt end, PetscInt row, PetscInt *order)
{
  PetscInt weights = 0;

  PetscFunctionBegin;
  *order = -1;
  for (PetscInt j = 0; j < 4; j++) {
    if (BVP4Side_Private(&ends->rows, end, row)[j] != 0) *order = j;
    weights += (BVP4Side_Private(&ends->rows, end, row)[j] != 0) + (BVP4Side_Private(&ends->rows, 1 - end, row)[j] != 0);
    PetscCheck(BVP4Side_Private(&ends->mass, end, row)[j] == 0, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT,
               "A condition at an infinite end cannot hold lambda");
  }
  PetscCheck(*order < 0 || weights == 1, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT,
             "A condition at an infinite end must give the limit of u or of one derivative, and hold nothing else");
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Takes the limits out of the rows. That of the lowest derivative says all: those of the higher ones are then zero. */
static PetscErrorCode TakeLimits(BVP4 bvp, BVP4Conditions *rows, PetscInt end)
{
  BVP4OpenEnd      *open = &bvp->problem.ends.end[end];
  const char *const name = end ? "inf" : "-inf";
  PetscScalar       values[4] = {0};
  PetscInt          lowest = rows->end[end] == BVP4_END_DECAYS ? 0 : rows->end[end] == BVP4_END_BOUNDED ? 1 : 4;
  const PetscInt    named = lowest;

  PetscFunctionBegin;
  for (PetscInt row = 0; row < 4; row++) {
    PetscInt order;

    PetscCall(ReadLimit(bvp, &rows->ends, end, row, &order));
    if (order < 0) continue;
    lowest = PetscMin(lowest, order);
    if (values[order] == 0) values[order] = rows->ends.rows.value[row] / BVP4Side_Private(&rows->ends.rows, end, row)[order];
    BVP4Side_Private(&rows->ends.rows, end, row)[order] = rows->ends.rows.value[row] = 0;
  }
  PetscCheck(lowest < 4, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT,
             "The end at %s needs a condition: decays(%s), bounded(%s), or a limit such as u'(%s) = 1", name, name, name, name);
  for (PetscInt j = PetscMin(lowest + 1, named); j < 4; j++)
    PetscCheck(values[j] == 0, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT,
               "The conditions at %s contradict each other: where u or a derivative has a limit, the higher ones tend to 0", name);
  open->order = lowest;
  open->value = values[lowest];
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool TendsToConstant(const BVP4OpenEnd *open)
{
  return (PetscBool)(open->order == 1 && open->value == 0);
}

/* A disc bent as cos 2 theta has the exponents -2, 0, 2 and 4. A constant is smooth in the radius, but not on the disc. */
static PetscBool HasFalseConstant(const BVP4Exponents *exponents)
{
  PetscReal distance = 0;

  for (PetscInt k = 0; k < 4; k++) distance += PetscAbsComplex(exponents->s[k] - (PetscReal)(2 * k - 2));
  return (PetscBool)(distance < PetscSqrtReal(CLOSE));
}

static PetscErrorCode CountRegular(BVP4 bvp, const BVP4Equation *equation, PetscInt end, PetscInt *count)
{
  const BVP4Problem *problem = &bvp->problem;
  const BVP4OpenEnd *other = &problem->ends.end[1 - end];
  const PetscReal    x = end ? problem->b : problem->a, length = other->infinite ? other->near : problem->b - problem->a;
  BVP4Exponents      exponents;

  PetscFunctionBegin;
  PetscCall(
    BVP4Exponents_Private(equation, problem->ends.lambda, x, (end ? -CLOSE : CLOSE) * PetscMax(length, PetscAbsReal(x)), &exponents));
  PetscCall(BVP4RaiseFailure_Private(BVP4Comm_Private(bvp), &bvp->failure));
  *count = BVP4CountIrregular_Private(&exponents);
  bvp->problem.ends.end[end].may_vanish = HasFalseConstant(&exponents);
  PetscCheck(*count >= 0, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT,
             "regular(%g) needs a regular singular point, and the coefficients are too singular there: their solutions are not powers of "
             "the distance",
             (double)x);
  PetscCheck(*count > 0, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT,
             "regular(%g) says nothing, since the equation is not singular there: every solution is smooth", (double)x);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets `count` for each end. */
static PetscErrorCode Count(BVP4 bvp, const BVP4Conditions *rows)
{
  BVP4OpenEnds *ends = &bvp->problem.ends;
  BVP4Equation  equation;
  BVP4Load      load;

  PetscFunctionBegin;
  BVP4GetBareEquation_Private(bvp, &equation, &load);
  PetscCall(BVP4FindCore_Private(bvp));
  for (PetscInt end = 0; end < 2; end++) {
    BVP4OpenEnd *open = &ends->end[end];

    open->count = 0;
    if (!open->infinite) continue;
    PetscCall(BVP4LookFar_Private(&equation, ends->lambda, open->origin, end ? 1 : -1, open->order, TendsToConstant(open), &open->far));
    open->count = open->far.excluded;
    PetscCall(BVP4PlanCut_Private(bvp, &equation, end));
  }
  PetscCall(BVP4RaiseFailure_Private(BVP4Comm_Private(bvp), &bvp->failure));
  for (PetscInt end = 0; end < 2; end++)
    if (rows->end[end] == BVP4_END_REGULAR) PetscCall(CountRegular(bvp, &equation, end, &ends->end[end].count));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscInt NextFree(const BVP4Conditions *rows)
{
  PetscInt row = 0;

  while (row < 3 && !IsFree(rows, row)) row++;
  return row;
}

/* Any conditions that hold at the limit will do at a cut, if they fix the excluded solutions. The derivatives from that with the limit on do.
Where those solutions are all exponentials, u itself is left free, since forcing a slow decay to its limit would make a layer. */
static PetscErrorCode CloseInfinite(BVP4 bvp, BVP4Form form, PetscInt end)
{
  BVP4Conditions    *rows = &bvp->problem.rows[form];
  const BVP4OpenEnd *open = &bvp->problem.ends.end[end];
  BVP4Equation       equation;
  BVP4Load           load;
  PetscInt           lowest = open->order;

  PetscFunctionBegin;
  BVP4GetEquation_Private(bvp, form, &equation, &load);
  if (lowest == 0 && open->count == 2 && open->far.falling == 2 && !(form == BVP4_FORM_FORCES && load.imposed.sample)) lowest = 1;
  PetscCheck(open->order + open->count <= 4, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT,
             "Nearly all solutions grow toward the infinite end, so the condition there must give the limit of u itself");
  PetscCheck(form == BVP4_FORM_DERIVATIVES || open->order < 2, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT,
             "In a beam whose data varies, a limit at infinity must be that of u or of u'");
  for (PetscInt k = 0; k < open->count; k++) {
    const PetscInt row = NextFree(rows);

    BVP4Side_Private(&rows->ends.rows, end, row)[lowest + k] = 1;
    rows->ends.rows.value[row] = lowest + k == open->order ? open->value : 0;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The polynomial on the last panel has a false solution for each that is not a power series. Lowering its degree removes those. */
static PetscErrorCode CloseRegular(BVP4 bvp, BVP4Form form)
{
  BVP4Conditions *rows = &bvp->problem.rows[form];
  BVP4OpenEnds   *ends = &bvp->problem.ends;
  BVP4BorderTerm *border;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(rows->nborder + 4, &border));
  if (rows->nborder) PetscCall(PetscArraycpy(border, rows->border, rows->nborder));
  PetscCall(PetscFree(ends->border[form]));
  rows->border = ends->border[form] = border;
  for (PetscInt end = 0; end < 2; end++) {
    for (PetscInt k = 0; rows->end[end] == BVP4_END_REGULAR && k < ends->end[end].count; k++) {
      border[rows->nborder] = (BVP4BorderTerm){.kind = BVP4_BORDER_TAIL, .row = NextFree(rows), .end = end, .order = k};
      rows->nborder++;
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckTypes(BVP4 bvp, const BVP4Conditions *rows)
{
  MPI_Comm comm = BVP4Comm_Private(bvp);

  PetscFunctionBegin;
  PetscCheck(bvp->causal, comm, PETSC_ERR_SUP, "Infinite and regular ends need the type " BVP4CAUSAL);
  PetscCheck(
    !bvp->statement.in_forces || (rows->end[0] != BVP4_END_REGULAR && rows->end[1] != BVP4_END_REGULAR), comm, PETSC_ERR_SUP,
    "A regular end needs the coefficients from BVP4SetCoefficients(). For a beam from BVP4SetBeam(), give the moment and the shear there");
  PetscCheck(!bvp->statement.coefficient_nodes, comm, PETSC_ERR_SUP,
             "Infinite and regular ends need the coefficients as text or a function, not at the nodes");
  for (PetscInt end = 0; end < 2; end++) {
    const PetscBool infinite = bvp->problem.ends.end[end].infinite;

    PetscCheck(rows->end[end] != BVP4_END_REGULAR || !infinite, comm, PETSC_ERR_USER_INPUT,
               "An infinite end cannot be regular: it decays, or is bounded");
    PetscCheck(rows->end[end] <= BVP4_END_REGULAR || infinite, comm, PETSC_ERR_USER_INPUT, "Only an infinite end can decay or be bounded");
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CloseEnds_Private(BVP4 bvp, BVP4Form form)
{
  BVP4Conditions    *rows = &bvp->problem.rows[form];
  BVP4OpenEnds      *ends = &bvp->problem.ends;
  const BVP4OpenEnd *end = ends->end;
  PetscInt           given = 0, total;

  PetscFunctionBegin;
  PetscCall(CheckTypes(bvp, rows));
  for (PetscInt k = 0; k < 2; k++)
    if (end[k].infinite) PetscCall(TakeLimits(bvp, rows, k));
  if (!BVP4Has_Private(bvp, BVP4_HAS_ENDS)) PetscCall(Count(bvp, rows));
  BVP4Gained_Private(bvp, BVP4_HAS_ENDS);
  for (PetscInt row = 0; row < 4; row++) given += !IsFree(rows, row);
  total = given + end[0].count + end[1].count;
  for (PetscInt k = 0; k < 2; k++) {
    if (total >= 4 || rows->end[k] != BVP4_END_REGULAR || !end[k].may_vanish) continue;
    BVP4Side_Private(&rows->ends.rows, k, NextFree(rows))[0] = 1;
    total++;
  }
  PetscCheck(total == 4 || end[0].infinite || end[1].infinite, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT,
             "The problem needs four conditions and has %" PetscInt_FMT ", since regularity counts as %" PetscInt_FMT " here", total,
             total - given);
  ends->why[0] = 0;
  if (end[0].far.waves || end[1].far.waves)
    PetscCall(PetscStrncpy(ends->why, "Solutions travel to infinity as waves and do not decay. Add damping, or end the interval",
                           sizeof(ends->why)));
  else if (total != 4)
    PetscCall(PetscSNPrintf(ends->why, sizeof(ends->why),
                            "There is no single solution that decays or tends to its limit. The open ends exclude %" PetscInt_FMT
                            " of the equation's four solutions, so there must be %" PetscInt_FMT " other conditions, not %" PetscInt_FMT,
                            total - given, 4 - PetscMin(4, total - given), given));
  ends->refused = (PetscBool)(ends->why[0] != 0);
  if (ends->refused) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt k = 0; k < 2; k++)
    if (end[k].infinite) PetscCall(CloseInfinite(bvp, form, k));
  if (rows->end[0] == BVP4_END_REGULAR || rows->end[1] == BVP4_END_REGULAR) PetscCall(CloseRegular(bvp, form));
  PetscFunctionReturn(PETSC_SUCCESS);
}
