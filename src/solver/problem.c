/* From the statement to the problem: reading its text, gathering its rows, and choosing its form. */
#include "solver/ends/ends.h"

/* These limits keep every power of a length that the method forms within the range of a double. */
#define SHORTEST ((PetscReal)1e-40)
#define LONGEST  ((PetscReal)1e40)
/* Beyond this error from a steep stiffness, the answer may be anything. */
#define STEEPEST ((PetscReal)0.01)

PetscErrorCode BVP4CheckInterval_Private(BVP4 bvp, PetscReal a, PetscReal b)
{
  PetscFunctionBegin;
  PetscCheck(a < b, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT, "The interval must run from left to right, not from %g to %g", (double)a,
             (double)b);
  PetscCheck((a != -BVP4_HORIZON && b != BVP4_HORIZON) || (b > -BVP4_HORIZON / 2 && a < BVP4_HORIZON / 2), BVP4Comm_Private(bvp),
             PETSC_ERR_USER_INPUT, "The finite end of an infinite interval must be within 1e29 of 0");
  PetscCheck(b - a >= SHORTEST && b - a <= LONGEST, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT,
             "The length of the interval must be from 1e-40 to 1e40, not %g", (double)(b - a));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetSource_Private(BVP4 bvp, BVP4TextSource *source)
{
  const BVP4Statement *statement = &bvp->statement;

  PetscFunctionBegin;
  if (!BVP4Has_Private(bvp, BVP4_HAS_SCRIPT)) PetscCall(BVP4TextScriptDestroy_Private(&bvp->problem.script));
  if (!BVP4Has_Private(bvp, BVP4_HAS_FILES)) PetscCall(BVP4TextFilesDestroy_Private(&bvp->problem.files));
  BVP4Gained_Private(bvp, BVP4_HAS_SCRIPT | BVP4_HAS_FILES);
  *source = (BVP4TextSource){.equation = statement->equation,
                             .conditions = statement->conditions,
                             .definitions = statement->definitions,
                             .tables = statement->tables,
                             .unknowns = statement->unknowns,
                             .interval = statement->interval,
                             .a = statement->a,
                             .b = statement->b,
                             .beam = statement->in_forces,
                             .silent = PETSC_TRUE,
                             .drops_loads = statement->drops_loads,
                             .given = bvp->lender ? bvp->lender->statement.given : statement->given,
                             .files = bvp->lender ? &bvp->lender->problem.files : &bvp->problem.files};
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Suspended factors point into the old text, and are given up unless the new one has the same operator. */
static PetscErrorCode ReplaceText(BVP4 bvp, const BVP4TextSource *source)
{
  BVP4Text **held = &bvp->problem.text, *text = NULL;

  PetscFunctionBegin;
  if (!bvp->state.suspended) PetscCall(BVP4TextDestroy_Private(held));
  if (source->equation || source->conditions || source->interval || source->unknowns)
    PetscCall(BVP4TextCreate_Private(BVP4Comm_Private(bvp), source, &text));
  if (*held && !BVP4TextInherit_Private(*held, text)) BVP4Resume_Private(bvp, PETSC_FALSE);
  PetscCall(BVP4TextDestroy_Private(held));
  *held = text;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ReadText_Private(BVP4 bvp)
{
  BVP4Problem   *problem = &bvp->problem;
  BVP4TextSource source;

  PetscFunctionBegin;
  if (BVP4Has_Private(bvp, BVP4_HAS_TEXT)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4GetSource_Private(bvp, &source));
  PetscCheck(source.interval || source.a < source.b, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT,
             "There is no interval: give one with -bvp4_interval or BVP4SetInterval()");
  BVP4Lost_Private(bvp, BVP4_HAS_FORMULAS);
  source.script = &problem->script;
  BVP4CallUntrapped_Private(ReplaceText(bvp, &source));
  problem->a = problem->text ? problem->text->a : source.a;
  problem->b = problem->text ? problem->text->b : source.b;
  BVP4CallUntrapped_Private(BVP4CheckInterval_Private(bvp, problem->a, problem->b));
  BVP4Gained_Private(bvp, BVP4_HAS_TEXT);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Writing numbers would take longer than all the rest of reading, so the echo comes from a second reading. */
PetscErrorCode BVP4EchoText_Private(BVP4 bvp)
{
  BVP4TextSource source;
  BVP4Text      *text, *spoken;

  PetscFunctionBegin;
  PetscCall(BVP4ReadText_Private(bvp));
  text = bvp->problem.text;
  if (!text || text->equation || text->conditions) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4GetSource_Private(bvp, &source));
  source.silent = PETSC_FALSE;
  BVP4CallUntrapped_Private(BVP4TextCreate_Private(BVP4Comm_Private(bvp), &source, &spoken));
  text->equation = spoken->equation;
  text->conditions = spoken->conditions;
  text->nfixtures = spoken->nfixtures;
  text->fixtures = spoken->fixtures;
  spoken->equation = spoken->conditions = NULL;
  spoken->fixtures = NULL;
  PetscCall(BVP4TextDestroy_Private(&spoken));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Rewrites one of the program's rows, whose two sides are at x[0] and x[1], for the other form. Only a typed beam has a frame, so in any
   other problem a row can be rewritten only if it holds nothing but u and u'. */
static PetscErrorCode ConvertRow(BVP4 bvp, const PetscReal x[2], BVP4Form to, PetscInt row, BVP4Relation *relation)
{
  PetscFunctionBegin;
  for (PetscInt side = 0; side < 2; side++) {
    const PetscBool from_left = (PetscBool)(x[side] == bvp->problem.b || (side == 0 && x[0] == x[1]));
    BVP4Frame       frame;

    PetscCall(BVP4GetFrame_Private(bvp, x[side], from_left, &frame));
    BVP4ConvertSide_Private(&frame, to, side, row, relation);
    BVP4ConvertPowers_Private(&frame, to, side, row, relation);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void CopyRow(const BVP4Rows *from, PetscInt k, BVP4Rows *to)
{
  memcpy(to->left[k], from->left[k], sizeof(from->left[k]));
  memcpy(to->right[k], from->right[k], sizeof(from->right[k]));
  to->value[k] = from->value[k];
}

/* Where both have a joint, the program's wins over the text's. */
static PetscErrorCode MergeJoints(BVP4 bvp, BVP4Form form)
{
  const BVP4Conditions *own = &bvp->statement.rows, typed = bvp->problem.rows[form];
  BVP4Conditions       *rows = &bvp->problem.rows[form];
  PetscInt              next = 0;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(typed.njoints + own->njoints, &bvp->problem.merged[form]));
  rows->joints = bvp->problem.merged[form];
  rows->njoints = 0;
  for (PetscInt i = 0; i < own->njoints; i++) {
    const PetscReal x[2] = {own->joints[i].x, own->joints[i].x};

    for (; next < typed.njoints && typed.joints[next].x <= x[0]; next++)
      if (typed.joints[next].x < x[0]) rows->joints[rows->njoints++] = typed.joints[next];
    rows->joints[rows->njoints] = own->joints[i];
    PetscCall(BVP4GatherPowers_Private(bvp, form, &own->joints[i], (PetscBool[]){PETSC_TRUE, PETSC_TRUE, PETSC_TRUE, PETSC_TRUE},
                                       &rows->joints[rows->njoints]));
    for (PetscInt k = 0; k < 4 && bvp->statement.joint_form[i] != form; k++)
      PetscCall(ConvertRow(bvp, x, form, k, &rows->joints[rows->njoints]));
    rows->njoints++;
  }
  while (next < typed.njoints) rows->joints[rows->njoints++] = typed.joints[next++];
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode GatherEnds(BVP4 bvp, BVP4Form form)
{
  BVP4Conditions *rows = &bvp->problem.rows[form];
  BVP4OpenEnds   *ends = &bvp->problem.ends;

  PetscFunctionBegin;
  ends->any = ends->refused = PETSC_FALSE;
  ends->deviation = 0;
  for (PetscInt end = 0; end < 2; end++) {
    if (bvp->statement.own_end[end]) rows->end[end] = bvp->statement.rows.end[end];
    ends->end[end].infinite = (PetscBool)(end ? bvp->problem.b == BVP4_HORIZON : bvp->problem.a == -BVP4_HORIZON);
    if (!ends->end[end].infinite) ends->end[end].far = (BVP4Far){0};
    if (ends->end[end].infinite || rows->end[end] != BVP4_END_PLAIN) ends->any = PETSC_TRUE;
  }
  if (ends->any && BVP4HasEquation_Private(bvp) && !BVP4SystemOf_Private(bvp)) PetscCall(BVP4CloseEnds_Private(bvp, form));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Gather(BVP4 bvp, BVP4Form form)
{
  const BVP4Statement *statement = &bvp->statement;
  BVP4Problem         *problem = &bvp->problem;
  BVP4Conditions      *rows = &problem->rows[form];
  const PetscReal      ends[2] = {problem->a, problem->b};

  PetscFunctionBegin;
  PetscCall(PetscFree(problem->merged[form]));
  *rows = problem->text ? problem->text->rows[form] : (BVP4Conditions){0};
  PetscCall(BVP4PowersDestroy_Private(&problem->powers[form]));
  PetscCall(BVP4GatherPowers_Private(bvp, form, &statement->rows.ends, statement->own_row, &rows->ends));
  for (PetscInt k = 0; k < 4; k++) {
    if (!statement->own_row[k]) continue;
    CopyRow(&statement->rows.ends.rows, k, &rows->ends.rows);
    CopyRow(&statement->rows.ends.mass, k, &rows->ends.mass);
    if (statement->row_form[k] != form) PetscCall(ConvertRow(bvp, ends, form, k, &rows->ends));
  }
  if (statement->rows.njoints) PetscCall(MergeJoints(bvp, form));
  if (statement->nterms || rows->nborder) PetscCall(BVP4MergeTerms_Private(bvp, form));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GatherRows_Private(BVP4 bvp, BVP4Form form)
{
  PetscFunctionBegin;
  if (BVP4Has_Private(bvp, BVP4_HAS_ROWS << form)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4ReadText_Private(bvp));
  BVP4CallUntrapped_Private(Gather(bvp, form));
  BVP4CallUntrapped_Private(GatherEnds(bvp, form));
  BVP4Gained_Private(bvp, BVP4_HAS_ROWS << form);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A text that is better solved in forces is solved in derivatives if the type or one of the program's rows needs that. */
static PetscErrorCode Choose(BVP4 bvp)
{
  BVP4Problem          *problem = &bvp->problem;
  const BVP4Conditions *forces = &problem->rows[BVP4_FORM_FORCES];

  PetscFunctionBegin;
  problem->form = bvp->statement.in_forces ? BVP4_FORM_FORCES : BVP4_FORM_DERIVATIVES;
  if (bvp->statement.equation && bvp->causal && problem->text->form == BVP4_FORM_FORCES) {
    PetscCall(BVP4GatherRows_Private(bvp, BVP4_FORM_FORCES));
    if (!BVP4FindInfiniteRows_Private(forces) && forces->end[0] != BVP4_END_REGULAR && forces->end[1] != BVP4_END_REGULAR)
      problem->form = BVP4_FORM_FORCES;
    PetscCall(PetscInfo(bvp, "The data varies inside the brackets: solving in %s\n",
                        problem->form == BVP4_FORM_FORCES ? "forces" : "derivatives, as a row demands"));
  }
  PetscCheck(!bvp->statement.equation || problem->form == BVP4_FORM_FORCES || problem->text->steepness <= STEEPEST, BVP4Comm_Private(bvp),
             PETSC_ERR_USER_INPUT,
             "The stiffness is too steep at x = %g for a problem that must be multiplied out, as a nonlinear one or one with a singular "
             "end is. Write the "
             "change as a jump, with step()",
             (double)problem->text->steepest);
  PetscCall(BVP4GatherRows_Private(bvp, problem->form));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ChooseForm_Private(BVP4 bvp)
{
  PetscFunctionBegin;
  if (BVP4Has_Private(bvp, BVP4_HAS_FORM)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4ReadText_Private(bvp));
  BVP4CallUntrapped_Private(Choose(bvp));
  BVP4Gained_Private(bvp, BVP4_HAS_FORM);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4DropCoefficients_Private(BVP4 bvp)
{
  BVP4Statement *statement = &bvp->statement;

  PetscFunctionBegin;
  statement->coefficients = NULL;
  statement->beam = NULL;
  statement->coefficients_ctx = NULL;
  PetscCall(BVP4MeshDestroy_Private(&statement->coefficient_nodes));
  for (PetscInt j = 0; j < BVP4_TERMS; j++) PetscCall(VecDestroy(&statement->nodal_coefficients[j]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4DropNodalLoad_Private(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscCall(BVP4MeshDestroy_Private(&bvp->statement.load_nodes));
  PetscCall(VecDestroy(&bvp->statement.nodal_load));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4SetInForces_Private(BVP4 bvp, PetscBool in_forces)
{
  if (in_forces != bvp->statement.in_forces) BVP4SourceChanged_Private(bvp);
  bvp->statement.in_forces = in_forces;
}
