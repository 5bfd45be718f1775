/* The input is the equation, the conditions, the definitions and the interval, each ended by '@'; an empty one is not given. */
#include "harness.h"
#include "language/text.h"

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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
  const size_t   blocks = BlocksInUse();
  char          *all = strndup(size ? (const char *)data : "", size), *rest = all, *part[4];
  BVP4TextSource source = {.a = 0, .b = 1};
  BVP4Text      *text;
  PetscInt       count;
  PetscReal     *values;

  /* Each part has a block of its own, so that reading past its end is caught. */
  for (int k = 0; k < 4; k++) {
    const char *field = strsep(&rest, "@");

    part[k] = field && *field ? strdup(field) : NULL;
  }
  source.equation = part[0];
  source.conditions = part[1];
  source.definitions = part[2];
  source.interval = part[3];
  if (!BVP4TextCreate_Private(PETSC_COMM_SELF, &source, &text)) {
    CheckPlaces(text);
    Evaluate(text);
    Require(!BVP4TextDestroy_Private(&text));
  }
  Require(!text);
  if (source.interval && !BVP4TextReals_Private(PETSC_COMM_SELF, source.definitions, "list", source.interval, &count, &values))
    Require(!PetscFree(values));
  for (int k = 0; k < 4; k++) free(part[k]);
  free(all);
  Require(BlocksInUse() == blocks);
  return 0;
}
