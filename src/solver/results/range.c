/* The extremes of a function, as summaries tell them. */
#include "solver/results/formula.h"

PetscReal BVP4PlaceOrEnd_Private(BVP4 bvp, PetscReal x)
{
  const BVP4Domain  *domain = bvp->mesh->domain;
  const BVP4OpenEnd *open = bvp->problem.ends.end;

  if (domain->cut[0] && 3 * (open[0].origin - x) > open[0].origin - domain->a) return -(PetscReal)INFINITY;
  return domain->cut[1] && 3 * (x - open[1].origin) > domain->b - open[1].origin ? (PetscReal)INFINITY : x;
}

/* A named function, or else the reader's quantity. */
typedef struct {
  const BVP4Reader *reader;
  BVP4Named        *named;
  PetscInt          k;
} Function;

static PetscErrorCode Compete(const Function *f, BVP4Part part, BVP4Contest *contest, BVP4Range *range)
{
  PetscFunctionBegin;
  if (!f->named) PetscCall(BVP4FindExtremes_Private(f->reader, part, contest));
  else {
    PetscCall(BVP4FormulaExtremes_Private(f->named, f->k, part, contest, &range->rough));
    range->error = PetscMax(contest->best[0].error, contest->best[1].error);
    if (!(range->error < PETSC_MAX_REAL)) range->error = 0;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Find(const Function *f, BVP4Range *range)
{
  BVP4Contest       contest;
  const BVP4Record *best = contest.best;

  PetscFunctionBegin;
  range->real = PETSC_TRUE;
  if (PetscDefined(USE_COMPLEX)) {
    PetscCall(Compete(f, BVP4_PART_IMAGINARY, &contest, range));
    range->real = (PetscBool)(best[0].value == 0 && best[1].value == 0);
  }
  PetscCall(Compete(f, BVP4_PART_REAL, &contest, range));
  for (int k = 0; k < 2; k++) range->x[k] = best[k].x, range->value[k] = best[k].value;
  range->x[2] = best[best[1].value > -best[0].value].x;
  range->value[2] = PetscMax(-best[0].value, best[1].value);
  if (!range->real) {
    PetscCall(Compete(f, BVP4_PART_ABS, &contest, range));
    range->x[2] = best[1].x;
    range->value[2] = best[1].value;
  }
  if (range->value[2] > range->error) range->scale = PetscMax(range->scale, range->value[2]);
  for (int k = 0; k < 3 && f->reader->current; k++) range->x[k] = BVP4PlaceOrEnd_Private(f->reader->bvp, range->x[k]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FindRange_Private(const BVP4Reader *reader, BVP4Range *range)
{
  PetscFunctionBegin;
  range->name = BVP4Quantities[reader->quantity];
  PetscCall(Find(&(Function){reader, NULL, 0}, range));
  for (int k = 0; k < 3 && reader->quantity == BVP4_U; k++) {
    const BVP4OpenEnd *open = &reader->bvp->problem.ends.end[range->x[k] > 0];

    if (PetscIsInfReal(range->x[k]) && open->order > 0 && open->value != 0) range->value[k] *= (PetscReal)INFINITY;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetFieldRange_Private(BVP4 bvp, const BVP4Field *field, BVP4Range *range)
{
  PetscFunctionBegin;
  *range = (BVP4Range){0};
  BVP4CallUntrapped_Private(BVP4FindRange_Private(&(BVP4Reader){.bvp = bvp, .field = field, .quantity = BVP4_U}, range));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An extreme that lies at an infinite end is a limit, if the function has one. */
static PetscErrorCode CheckLimits(BVP4Named *named, PetscInt k, BVP4Range *range)
{
  PetscFunctionBegin;
  for (int side = 0; side < 3; side++) {
    BVP4Figure limit;

    if (!PetscIsInfReal(range->x[side])) continue;
    PetscCall(BVP4FormulaLimit_Private(named, k, range->x[side] > 0, &limit));
    if (limit.error > PETSC_SQRT_MACHINE_EPSILON * range->value[2] && limit.doubt) range->rough = PETSC_TRUE;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NamedGetRange_Private(BVP4Named *named, PetscInt k, BVP4Range *range)
{
  const PetscReal none = (PetscReal)NAN;

  PetscFunctionBegin;
  *range = (BVP4Range){.name = named->formulas->formulas[k].name, .real = PETSC_TRUE, .x = {none, none, none}, .value = {none, none, none}};
  if (!named->reader.field) PetscFunctionReturn(PETSC_SUCCESS);
  BVP4CallUntrapped_Private(Find(&(Function){&named->reader, named, k}, range));
  BVP4CallUntrapped_Private(CheckLimits(named, k, range));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NoteRange_Private(const BVP4Range *range, const char suffix[], BVP4Notes *notes)
{
  PetscFunctionBegin;
  if (range->rough)
    PetscCall(BVP4NotesAddText_Private(notes, BVP4_NOTE_WARNING,
                                       "%.100s%s is unbounded or has no value somewhere, so its extremes cannot be trusted.", range->name,
                                       suffix));
  PetscFunctionReturn(PETSC_SUCCESS);
}
