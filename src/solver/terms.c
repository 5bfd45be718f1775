/* The points and integrals that a program has added to its conditions, as the border of a problem in either form. */
#include "solver/bvp4impl.h"

PetscErrorCode BVP4GetFrame_Private(BVP4 bvp, PetscReal x, PetscBool from_left, BVP4Frame *frame)
{
  BVP4Text         *text = bvp->problem.text;
  const PetscScalar unknown = (PetscReal)NAN;

  PetscFunctionBegin;
  *frame = (BVP4Frame){unknown, unknown, unknown, unknown, unknown, unknown};
  if (text && text->has_equation && (text->beam || text->has_forces))
    PetscCall(BVP4TextFrames_Private(text, PETSC_FALSE, from_left, 1, &x, frame));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool HoldsLambda(const BVP4Relation *relation)
{
  for (PetscInt j = 0; j < 4; j++)
    if (relation->mass.left[0][j] != 0) return PETSC_TRUE;
  return PETSC_FALSE;
}

/* Rewrites weights at x for the state of the form `to`, and sets `moved` to what that adds to the value of their row. `possible` is false if
they would not be finite, or would hold lambda. */
static PetscErrorCode Convert(BVP4 bvp, PetscReal x, PetscBool from_left, BVP4Form to, PetscScalar weights[4], PetscScalar *moved,
                              PetscBool *possible)
{
  BVP4Relation relation = {0};

  BVP4Frame frame;

  PetscFunctionBegin;

  PetscCall(BVP4GetFrame_Private(bvp, x, from_left, &frame));
  PetscCall(PetscArraycpy(relation.rows.left[0], weights, 4));
  BVP4ConvertSide_Private(&frame, to, 0, 0, &relation);
  PetscCall(PetscArraycpy(weights, relation.rows.left[0], 4));
  *moved = relation.rows.value[0];
  *possible = (PetscBool)(!HoldsLambda(&relation) && BVP4IsFinite_Private(weights[1] + weights[2] + weights[3]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CallWeights(const BVP4OwnTerm *own, BVP4Form form, PetscInt count, const PetscReal x[], PetscScalar *const w[])
{
  PetscFunctionBegin;
  PetscCallBack("BVP4 weights", own->weights(own->bvp, count, x, w, own->ctx));
  for (PetscInt k = 0; form != own->form && k < count; k++) {
    PetscScalar weights[4] = {w[0][k], w[1][k], w[2][k], w[3][k]}, moved;
    PetscBool   possible;

    if (!BVP4IsFinite_Private(weights[1] + weights[2] + weights[3])) continue; /* that has a message of its own */
    PetscCall(Convert(own->bvp, x[k], PETSC_FALSE, form, weights, &moved, &possible));
    PetscCheck(possible && moved == 0, PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
               "This equation is solved for %s, and the integral in condition %" PetscInt_FMT
               " cannot be rewritten for those: set the condition with %s()",
               form == BVP4_FORM_FORCES ? "M and V" : "u'' and u'''", own->term.row,
               form == BVP4_FORM_FORCES ? "BVP4SetBeamCondition" : "BVP4SetCondition");
    for (PetscInt j = 0; j < 4; j++) w[j][k] = weights[j];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A failure waits in the solver until all ranks raise it. */
static PetscErrorCode Sample(const BVP4OwnTerm *own, BVP4Form form, PetscInt count, const PetscReal x[], PetscScalar *const w[])
{
  const int depth = BVP4StackDepth_Private();

  if (!own->bvp->failure) own->bvp->failure = CallWeights(own, form, count, x, w);
  BVP4StackUnwind_Private(depth);
  return PETSC_SUCCESS;
}

static PetscErrorCode SampleInDerivatives(void *own, PetscInt count, const PetscReal x[], PetscScalar *const w[])
{
  return Sample(own, BVP4_FORM_DERIVATIVES, count, x, w);
}

static PetscErrorCode SampleInForces(void *own, PetscInt count, const PetscReal x[], PetscScalar *const w[])
{
  return Sample(own, BVP4_FORM_FORCES, count, x, w);
}

/* A point that cannot be rewritten leaves a weight that is not finite in its row, as an end does. */
static PetscErrorCode MakeTerm(BVP4 bvp, BVP4OwnTerm *own, BVP4Form form, BVP4BorderTerm *term)
{
  BVP4Rows   *ends = &bvp->problem.rows[form].ends.rows;
  PetscScalar moved;
  PetscBool   possible;

  PetscFunctionBegin;
  *term = own->term;
  if (term->kind == BVP4_BORDER_INTEGRAL) {
    term->sample = form == BVP4_FORM_FORCES ? SampleInForces : SampleInDerivatives;
    term->ctx = own;
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  if (term->from == bvp->problem.a) term->from_left = PETSC_FALSE;
  if (term->from == bvp->problem.b) term->from_left = PETSC_TRUE;
  if (own->form == form) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Convert(bvp, term->from, term->from_left, form, term->weight, &moved, &possible));
  ends->value[term->row] += moved;
  if (!possible) ends->left[term->row][0] = (PetscReal)NAN;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MergeTerms_Private(BVP4 bvp, BVP4Form form)
{
  const BVP4Statement *statement = &bvp->statement;
  BVP4Conditions      *rows = &bvp->problem.rows[form];
  BVP4BorderTerm     **merged = &bvp->problem.merged_border[form];
  PetscInt             count = 0;

  PetscFunctionBegin;
  PetscCall(PetscFree(*merged));
  PetscCall(PetscMalloc1(rows->nborder + statement->nterms, merged));
  for (PetscInt i = 0; i < rows->nborder; i++)
    if (!statement->own_row[rows->border[i].row]) (*merged)[count++] = rows->border[i];
  for (PetscInt i = 0; i < statement->nterms; i++) PetscCall(MakeTerm(bvp, &statement->terms[i], form, &(*merged)[count++]));
  rows->border = *merged;
  rows->nborder = count;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Each term has two places. */
static PetscReal Place(BVP4 bvp, PetscInt i)
{
  const BVP4BorderTerm *term = &bvp->statement.terms[i / 2].term;

  return i % 2 ? term->to : term->from;
}

PetscErrorCode BVP4CheckTermPlaces_Private(BVP4 bvp)
{
  const PetscReal a = bvp->problem.a, b = bvp->problem.b;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < 2 * bvp->statement.nterms; i++)
    PetscCheck(Place(bvp, i) >= a && Place(bvp, i) <= b, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT,
               "Condition %" PetscInt_FMT " has a term at x = %g, outside the interval from %g to %g", bvp->statement.terms[i / 2].term.row,
               (double)Place(bvp, i), (double)a, (double)b);
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4DeclareTerms_Private(BVP4 bvp, PetscInt *count, PetscReal places[])
{
  for (PetscInt i = 0; i < 2 * bvp->statement.nterms; i++)
    if (Place(bvp, i) > bvp->problem.a && Place(bvp, i) < bvp->problem.b) places[(*count)++] = Place(bvp, i);
}
