/* Named results: reading their formulas, and finding their scalars in order. */
#include "solver/results/formula.h"

/* The two sides of a place differ if they do so by this many times their errors. */
#define JUMP 100

static PetscErrorCode Check(BVP4 bvp, const BVP4Formulas *formulas)
{
  PetscBool beam, eigen;

  PetscFunctionBegin;
  PetscCall(BVP4IsBeam(bvp, &beam));
  PetscCall(BVP4IsEigenproblem(bvp, &eigen));
  for (PetscInt k = 0; k < formulas->nformulas; k++) {
    const BVP4Formula *formula = &formulas->formulas[k];

    PetscCheck(beam || !(formula->needs >> BVP4_MOMENT), BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT,
               "-bvp4_output: only a beam has a moment and a shear; write them out, as in M = EI*u''");
    for (int j = 0; formula->name && !formula->number && j <= (beam ? BVP4_SHEAR : BVP4_D4U); j++)
      PetscCheck(strcmp(formula->name, BVP4Quantities[j]) != 0 && strcmp(formula->name, "x") != 0, BVP4Comm_Private(bvp),
                 PETSC_ERR_USER_INPUT, "-bvp4_output: the table has a column %s already; choose another name", formula->name);
  }
  for (PetscInt s = 0; s < formulas->nscalars && bvp->statement.equation; s++)
    PetscCheck(eigen || bvp->statement.mass[0].function || formulas->scalars[s].kind != BVP4_SCALAR_LAMBDA, BVP4Comm_Private(bvp),
               PETSC_ERR_USER_INPUT, "-bvp4_output holds lambda, but the problem does not");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetFormulas_Private(BVP4 bvp, BVP4Formulas **formulas)
{
  BVP4Style     *style = &bvp->style;
  BVP4TextSource source;

  PetscFunctionBegin;
  *formulas = NULL;
  if (!style->output) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4ReadText_Private(bvp));
  if (!BVP4Has_Private(bvp, BVP4_HAS_FORMULAS)) {
    BVP4Lost_Private(bvp, BVP4_HAS_NUMBERS);
    PetscCall(BVP4FormulasDestroy_Private(&style->formulas));
    PetscCall(BVP4GetSource_Private(bvp, &source));
    BVP4CallUntrapped_Private(BVP4FormulasCreate_Private(BVP4Comm_Private(bvp), &source, style->output, &style->formulas));
    PetscCall(Check(bvp, style->formulas));
    BVP4Gained_Private(bvp, BVP4_HAS_FORMULAS);
  }
  *formulas = style->formulas;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The error of each function is at least a share of its size, which a few points on each panel tell well enough. */
static PetscErrorCode FindErrors(BVP4Named *named, PetscReal relative, const PetscReal absolute[])
{
  const BVP4Field *field = named->reader.field;
  BVP4Reader       reader = named->reader;
  PetscReal        sizes[BVP4_FORMULA_FUNCTIONS] = {0};
  unsigned         needs = 0;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < named->formulas->nformulas; k++) needs |= named->formulas->formulas[k].needs;
  for (PetscInt i = 0; needs && i < field->mesh->partition.m; i++) {
    const PetscReal left = field->mesh->partition.x[i], h = BVP4PanelWidth_Private(field->mesh, i) / 16,
                    x[3] = {left + h, left + 7 * h, left + 14 * h};
    PetscScalar values[3];
    BVP4Piece   piece;

    BVP4FieldGetPiece_Private(field, i, &piece);
    for (int j = 0; j < BVP4_FORMULA_FUNCTIONS; j++) {
      if (!(needs & 1U << j)) continue;
      reader.quantity = (BVP4Quantity)j;
      PetscCall(BVP4CheckQuantity_Private(&reader));
      PetscCall(BVP4ReadPiece_Private(&reader, &piece, PETSC_FALSE, 3, x, values));
      for (int k = 0; k < 3; k++) sizes[j] = PetscMax(sizes[j], PetscAbsScalar(values[k]));
    }
  }
  if (needs) PetscCall(BVP4Reduce_Private(&field->mesh->partition, sizes, BVP4_FORMULA_FUNCTIONS, MPIU_REAL, MPIU_MAX));
  for (int j = 0; j < BVP4_FORMULA_FUNCTIONS; j++) {
    const PetscReal known = absolute && absolute[j] > 0 && absolute[j] < PETSC_MAX_REAL ? absolute[j] : PetscMin(relative, 1) * sizes[j];

    named->errors[j] = PetscMax(known, 2 * PETSC_MACHINE_EPSILON * sizes[j]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* In a sweep a load may pass over the place, and that value's other results are still wanted. */
static PetscErrorCode TakePoint(BVP4Named *named, const BVP4Scalar *scalar, BVP4Figure *figure)
{
  BVP4                bvp = named->reader.bvp;
  const BVP4Formulas *formulas = named->formulas;
  const PetscReal     x = scalar->x;
  const PetscInt      below = BVP4CountBelow_Private(formulas->nbreakpoints, formulas->breakpoints, x, PETSC_FALSE);
  BVP4Figure          other;

  PetscFunctionBegin;
  if (PetscAbsReal(x) == BVP4_HORIZON) {
    PetscCall(BVP4FormulaLimit_Private(named, scalar->formula, x > 0, figure));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(BVP4FormulaValue_Private(named, scalar->formula, (PetscBool)(scalar->side < 0), x, figure));
  if (scalar->side || (!BVP4IsDeclared_Private(named->reader.field->mesh->domain, x) &&
                       (below == formulas->nbreakpoints || formulas->breakpoints[below] != x)))
    PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4FormulaValue_Private(named, scalar->formula, PETSC_TRUE, x, &other));
  if (!(PetscAbsScalar(figure->value - other.value) > JUMP * (figure->error + other.error))) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCheck(bvp->statement.drops_loads, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT,
             "-bvp4_output takes a value at %s, where it jumps from %s to %s; name a side, as in shear(%s-) or shear(%s+)",
             BVP4FormatPlace_Private(x).text, BVP4FormatScalar_Private(other.value, 6).text,
             BVP4FormatScalar_Private(figure->value, 6).text, BVP4FormatPlace_Private(x).text, BVP4FormatPlace_Private(x).text);
  *figure = (BVP4Figure){(PetscReal)NAN, 0, "is taken at a jump: name a side, as in shear(c-) or shear(c+)"};
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The unknown constants of a nonlinear problem are the first values among the solver's notes. */
static PetscErrorCode TakeConstant(BVP4 bvp, PetscInt k, BVP4Figure *figure)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; BVP4Has_Private(bvp, BVP4_HAS_NOTES) && i < bvp->notes.count; i++) {
    const BVP4Note *note = &bvp->notes.note[i];

    if (note->kind != BVP4_NOTE_VALUE || k--) continue;
    *figure = (BVP4Figure){BVP4ScalarOf_Private(note->value), note->error, NULL};
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  SETERRQ(BVP4Comm_Private(bvp), PETSC_ERR_ORDER, "The unknown constants have no values yet");
}

static PetscErrorCode FindNumbers(BVP4Named *named, PetscReal lambda_error)
{
  const BVP4Formulas *formulas = named->formulas;

  PetscFunctionBegin;
  for (; named->known < formulas->nscalars; named->known++) {
    const BVP4Scalar *scalar = &formulas->scalars[named->known];
    BVP4Figure        figure = {0};

    if (scalar->kind == BVP4_SCALAR_LAMBDA) figure = (BVP4Figure){named->reader.lambda, lambda_error, NULL};
    else if (scalar->kind == BVP4_SCALAR_CONSTANT) PetscCall(TakeConstant(named->reader.bvp, named->known, &figure));
    else if (scalar->kind == BVP4_SCALAR_POINT) PetscCall(TakePoint(named, scalar, &figure));
    else if (scalar->kind == BVP4_SCALAR_INTEGRAL)
      PetscCall(BVP4FormulaIntegral_Private(named, scalar->formula, scalar->x, scalar->to, &figure));
    named->figures[named->known] = figure;
    named->scalars[named->known] = figure.value;
  }
  for (PetscInt k = 0; k < formulas->nresults; k++)
    if (formulas->formulas[k].number) PetscCall(BVP4FormulaNumber_Private(named, k, &named->numbers[k]));
  PetscCall(BVP4RaiseCallbacks_Private(named->reader.bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Create(const BVP4Reader *reader, BVP4Named **result)
{
  BVP4Formulas *formulas;
  BVP4Named    *named;

  PetscFunctionBegin;
  *result = NULL;
  PetscCall(BVP4GetFormulas_Private(reader->bvp, &formulas));
  if (!formulas) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscNew(&named));
  *result = named;
  *named = (BVP4Named){.reader = *reader, .formulas = formulas};
  PetscCall(PetscMalloc3(formulas->nscalars, &named->scalars, formulas->nscalars, &named->figures, formulas->nresults, &named->numbers));
  for (PetscInt s = 0; s < formulas->nscalars; s++) named->scalars[s] = (PetscReal)NAN;
  for (PetscInt k = 0; k < formulas->nresults; k++) named->numbers[k] = (BVP4Figure){(PetscReal)NAN, 0, NULL};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NamedDestroy_Private(BVP4Named **named)
{
  PetscFunctionBegin;
  if (*named) PetscCall(PetscFree3((*named)->scalars, (*named)->figures, (*named)->numbers));
  PetscCall(PetscFree(*named));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NamedCreate_Private(BVP4 bvp, const BVP4Field *field, PetscScalar lambda, PetscReal lambda_error, PetscReal error,
                                       BVP4Named **named)
{
  PetscFunctionBegin;
  PetscCall(Create(&(BVP4Reader){.bvp = bvp, .field = field, .lambda = lambda, .current = PETSC_TRUE}, named));
  if (!*named || !field) PetscFunctionReturn(PETSC_SUCCESS);
  BVP4CallUntrapped_Private(FindErrors(*named, error, NULL));
  BVP4CallUntrapped_Private(FindNumbers(*named, lambda_error * PetscAbsScalar(lambda)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateForSolution(BVP4 bvp, BVP4Named **named)
{
  PetscReal  relative, absolute[BVP4_FORMULA_FUNCTIONS] = {0};
  BVP4Reader reader;
  PetscBool  beam;

  PetscFunctionBegin;
  PetscCall(BVP4GetErrorEstimate(bvp, &relative));
  PetscCall(BVP4ReadSolution_Private(bvp, BVP4_U, &reader));
  PetscCall(Create(&reader, named));
  for (int j = 0; j < (reader.field->form == BVP4_FORM_FORCES ? 2 : 4); j++) absolute[j] = bvp->estimate.absolute[j];
  PetscCall(BVP4IsBeam(bvp, &beam));
  if (beam) PetscCall(BVP4EstimateForces_Private(bvp, &absolute[BVP4_MOMENT], &absolute[BVP4_SHEAR]));
  PetscCall(FindErrors(*named, relative, absolute));
  PetscCall(FindNumbers(*named, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetNamed_Private(BVP4 bvp, BVP4Named **named)
{
  BVP4Formulas *formulas;

  PetscFunctionBegin;
  *named = NULL;
  PetscCall(BVP4RaiseIfFailed_Private(bvp));
  PetscCall(BVP4GetFormulas_Private(bvp, &formulas));
  if (!formulas) PetscFunctionReturn(PETSC_SUCCESS);
  if (!BVP4Has_Private(bvp, BVP4_HAS_NUMBERS)) {
    PetscCall(BVP4NamedDestroy_Private(&bvp->style.named));
    BVP4CallUntrapped_Private(CreateForSolution(bvp, &bvp->style.named));
    BVP4Gained_Private(bvp, BVP4_HAS_NUMBERS);
  }
  *named = bvp->style.named;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetResultCount(BVP4 bvp, PetscInt *count)
{
  BVP4Formulas *formulas;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(count, 2);
  PetscCall(BVP4GetFormulas_Private(bvp, &formulas));
  *count = formulas ? formulas->nresults : 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetResultName(BVP4 bvp, PetscInt k, const char *name[], PetscBool *number)
{
  PetscInt count;

  PetscFunctionBegin;
  PetscCall(BVP4GetResultCount(bvp, &count));
  PetscCheck(k >= 0 && k < count, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE,
             "There is no result %" PetscInt_FMT " among the %" PetscInt_FMT, k, count);
  if (name) *name = bvp->style.formulas->formulas[k].name;
  if (number) *number = bvp->style.formulas->formulas[k].number;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FindResult_Private(BVP4 bvp, const char name[], PetscBool number, PetscInt *k)
{
  PetscInt count;

  PetscFunctionBegin;
  PetscCall(BVP4GetResultCount(bvp, &count));
  for (*k = 0; name && *k < count; ++*k) {
    const BVP4Formula *formula = &bvp->style.formulas->formulas[*k];

    if (strcmp(formula->name, name) != 0) continue;
    PetscCheck(formula->number == number, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT, "The result %.100s is a %s", name,
               number ? "function, not a number" : "number, not a function");
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  SETERRQ(BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT, "There is no result called %.100s; BVP4SetOutput() or -bvp4_output names them",
          name ? name : "NULL");
}

PetscErrorCode BVP4NamedGetNumber_Private(BVP4Named *named, PetscInt k, PetscScalar *value, PetscReal *error)
{
  if (value) *value = named->numbers[k].value;
  if (error) *error = named->numbers[k].doubt ? (PetscReal)INFINITY : named->numbers[k].error;
  return PETSC_SUCCESS;
}

PetscErrorCode BVP4NamedNoteNumber_Private(BVP4Named *named, PetscInt k, const char suffix[], BVP4Notes *notes)
{
  const BVP4Figure *figure = &named->numbers[k];
  const char       *name = named->formulas->formulas[k].name;

  PetscFunctionBegin;
  PetscCall(BVP4NotesAddNumber_Private(notes, BVP4_NOTE_VALUE, name, figure->value, figure->doubt ? (PetscReal)INFINITY : figure->error));
  if (figure->doubt) PetscCall(BVP4NotesAddText_Private(notes, BVP4_NOTE_WARNING, "%.100s%s %s.", name, suffix, figure->doubt));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NamedEvaluate_Private(BVP4Named *named, PetscInt k, BVP4Side side, PetscInt count, const PetscReal x[],
                                         PetscScalar values[])
{
  PetscFunctionBegin;
  PetscCheck((unsigned)side <= BVP4_SIDE_RIGHT, BVP4Comm_Private(named->reader.bvp), PETSC_ERR_ARG_OUTOFRANGE, "%d is not a BVP4Side",
             (int)side);
  PetscCheck(count >= 0 && (!count || (x && values)), PETSC_COMM_SELF, PETSC_ERR_ARG_WRONG,
             "The points need a count from 0 on, and arrays that are not NULL");
  for (PetscInt i = 0; i < count && !named->reader.field; i++) values[i] = (PetscReal)NAN;
  if (named->reader.field) BVP4CallUntrapped_Private(BVP4FormulaEvaluate_Private(named, k, side, count, x, values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NamedGetExtremes_Private(BVP4Named *named, PetscInt k, BVP4Part part, PetscReal *xmin, PetscReal *min, PetscReal *xmax,
                                            PetscReal *max)
{
  BVP4Contest contest;
  PetscBool   rough;

  PetscFunctionBegin;
  BVP4CallUntrapped_Private(BVP4FormulaExtremes_Private(named, k, part, &contest, &rough));
  if (xmin) *xmin = contest.best[0].x;
  if (min) *min = contest.best[0].value;
  if (xmax) *xmax = contest.best[1].x;
  if (max) *max = contest.best[1].value;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Look(BVP4 bvp, const char name[], PetscBool number, BVP4Named **named, PetscInt *k)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4FindResult_Private(bvp, name, number, k));
  PetscCall(BVP4GetNamed_Private(bvp, named));
  PetscCheck(*named, PETSC_COMM_SELF, PETSC_ERR_PLIB, "A result has no formula");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetResult(BVP4 bvp, const char name[], PetscScalar *value, PetscReal *error)
{
  BVP4Named *named = NULL;
  PetscInt   k = 0;

  PetscFunctionBegin;
  PetscCall(Look(bvp, name, PETSC_TRUE, &named, &k));
  PetscCall(BVP4NamedGetNumber_Private(named, k, value, error));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EvaluateResult(BVP4 bvp, const char name[], BVP4Side side, PetscInt count, const PetscReal x[], PetscScalar values[])
{
  BVP4Named *named = NULL;
  PetscInt   k = 0;

  PetscFunctionBegin;
  PetscCall(Look(bvp, name, PETSC_FALSE, &named, &k));
  PetscCall(BVP4NamedEvaluate_Private(named, k, side, count, x, values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetResultExtremes(BVP4 bvp, const char name[], BVP4Part part, PetscReal *xmin, PetscReal *min, PetscReal *xmax,
                                     PetscReal *max)
{
  BVP4Named *named = NULL;
  PetscInt   k = 0;

  PetscFunctionBegin;
  PetscCall(Look(bvp, name, PETSC_FALSE, &named, &k));
  PetscCall(BVP4NamedGetExtremes_Private(named, k, part, xmin, min, xmax, max));
  PetscFunctionReturn(PETSC_SUCCESS);
}
