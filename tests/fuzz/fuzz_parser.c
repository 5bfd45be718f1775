/* The input is the equation, the conditions, the definitions, the interval, the unknown constants, the guess, the named results and the
   constant of a continuation, each ended by '@'; an empty one is not given. */
#include "harness.h"
#include "language/text.h"

enum {
  PARTS = 8
};

static void CheckPlaces(const BVP4Text *text)
{
  const BVP4Conditions *rows = &text->rows[text->form];
  PetscInt              joint = 0;

  for (PetscInt k = 0; k < text->nbreakpoints; k++) {
    Require(text->breakpoints[k] > (k ? text->breakpoints[k - 1] : text->a) && text->breakpoints[k] < text->b);
    if (joint < rows->njoints && rows->joints[joint].x == text->breakpoints[k]) joint++;
  }
  Require(joint == rows->njoints);
  for (PetscInt k = 1; k < text->nreactions; k++) Require(text->reactions[k].x > text->reactions[k - 1].x);
  Require(!text->equation == !text->has_equation && !text->conditions == !text->has_conditions);
}

static void Evaluate(BVP4Text *text)
{
  const PetscReal  x[] = {text->b, text->a, text->a + (text->b - text->a) / 3, text->nbreakpoints ? text->breakpoints[0] : text->a};
  const BVP4Points points = {.count = 4, .x = x};
  BVP4Frame        frames[4];

  for (int form = 0; form <= (int)text->form; form++) {
    PetscScalar        y[BVP4_TERMS][4] = {{0}};
    PetscScalar *const out[BVP4_TERMS] = {y[0], y[1], y[2], y[3], y[4], y[5]};
    BVP4Equation       equation = {.form = (BVP4Form)form, .shift = 2};
    BVP4Load           load;

    BVP4TextGetData_Private(text, &equation, &load);
    Require(!BVP4SampleEquation_Private(&equation, &points, out));
    Require(!BVP4SampleLoad_Private(&load, equation.form, &points, out));
  }
  for (int slopes = 0; slopes < 2; slopes++) Require(!BVP4TextFrames_Private(text, (PetscBool)slopes, PETSC_TRUE, 4, x, frames));
}

static void EvaluateLaws(const BVP4Text *text, const BVP4Law laws[], PetscInt count)
{
  for (PetscInt k = 0; k < count; k++) {
    const PetscScalar   states[8] = {1, 2, 3, 4, 5, 6, 7, 8}, scalars[BVP4_MAX_SCALARS] = {1, 2};
    const BVP4Arguments arguments = BVP4RowArguments_Private(&text->a, states, scalars);
    PetscScalar         value = 0, noise = 0, dy[8] = {0}, ds[BVP4_MAX_SCALARS] = {0};
    BVP4Values          values = {.value = &value, .ds = ds, .noise = &noise};

    for (PetscInt j = 0; j < 8; j++) values.dy[j] = dy + j;
    Require(!BVP4Evaluate_Private(&laws[k], &arguments, &values));
  }
}

static void EvaluateSystem(const BVP4Text *text)
{
  const BVP4System *system = text->system;
  const BVP4Law     laws[] = {system->equation, system->moment, system->shear, system->guess, system->bending};

  Require(system->nconstants <= system->nscalars && system->nscalars <= BVP4_MAX_SCALARS);
  EvaluateLaws(text, laws, PETSC_STATIC_ARRAY_LENGTH(laws));
  EvaluateLaws(text, system->rows, system->nrows);
  EvaluateLaws(text, system->switches, system->nswitches);
  for (PetscInt k = 0; k < system->nscalars - system->nconstants; k++) EvaluateLaws(text, &system->couplings[k].law, 1);
  for (PetscInt k = 0; k < system->njoints; k++) {
    Require(system->joints[k].x > (k ? system->joints[k - 1].x : text->a) && system->joints[k].x < text->b);
    EvaluateLaws(text, system->joints[k].rows, 4);
  }
  for (PetscInt k = 0; k < system->nsupports; k++) {
    EvaluateLaws(text, &system->supports[k].force, 1);
    EvaluateLaws(text, &system->supports[k].couple, 1);
  }
}

static void EvaluateResults(const BVP4TextSource *source, const char list[], PetscReal x)
{
  const PetscScalar  one = 1;
  const PetscScalar *functions[BVP4_FORMULA_FUNCTIONS];
  BVP4Formulas      *formulas;
  PetscScalar       *scalars, value;

  if (BVP4FormulasCreate_Private(PETSC_COMM_SELF, source, list, &formulas)) return;
  for (PetscInt j = 0; j < BVP4_FORMULA_FUNCTIONS; j++) functions[j] = &one;
  Require(!PetscCalloc1(formulas->nscalars, &scalars));
  for (PetscInt k = 0; k < formulas->nformulas; k++)
    Require(!BVP4FormulaSample_Private(formulas, k, PETSC_FALSE, 1, &x, functions, scalars, &value));
  Require(!PetscFree(scalars));
  Require(!BVP4FormulasDestroy_Private(&formulas));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
  const size_t   blocks = BlocksInUse();
  char          *all = strndup(size ? (const char *)data : "", size), *rest = all, *part[PARTS];
  BVP4TextSource source = {.a = 0, .b = 1};
  BVP4Text      *text;
  PetscInt       count;
  PetscReal     *values;

  /* Each part has a block of its own, so that reading past its end is caught. */
  for (int k = 0; k < PARTS; k++) {
    const char *field = strsep(&rest, "@");

    part[k] = field && *field ? strdup(field) : NULL;
  }
  source.equation = part[0];
  source.conditions = part[1];
  source.definitions = part[2];
  source.interval = part[3];
  source.unknowns = part[4];
  source.guess = part[5];
  source.parameter = part[7];
  source.nonlinear = (PetscBool)(part[5] || part[7]);
  if (!BVP4TextCreate_Private(PETSC_COMM_SELF, &source, &text)) {
    if (text->system) EvaluateSystem(text);
    else {
      CheckPlaces(text);
      Evaluate(text);
    }
    if (part[6]) EvaluateResults(&source, part[6], text->a);
    Require(!BVP4TextDestroy_Private(&text));
  }
  Require(!text);
  if (source.interval && !BVP4TextReals_Private(PETSC_COMM_SELF, source.definitions, "list", source.interval, &count, &values))
    Require(!PetscFree(values));
  for (int k = 0; k < PARTS; k++) free(part[k]);
  free(all);
  Require(BlocksInUse() == blocks);
  return 0;
}
