/* Handing a solution to the solver, whose results and summaries then show it. */
#include "nonlinear/nonlinearimpl.h"

/* Of a branch, the text lists so many folds or crossings one by one. */
enum {
  MOST_LISTED = 24
};

/* The solver's own text has the constant of a continuation as a number, so its scalars need not be the run's. */
static PetscErrorCode FindScalars(Run *run, const BVP4System *system, PetscScalar scalars[])
{
  Grid         grid = {0};
  PetscScalar *X, *work;

  PetscFunctionBegin;
  PetscCall(BVP4GridSetUp_Private(&grid, system, run->current.field->mesh, run->task.method.kernel));
  PetscCall(PetscMalloc2(grid.size, &X, grid.size, &work));
  PetscCall(BVP4GridLoad_Private(&grid, &run->current, X));
  PetscCall(BVP4FindScalars_Private(&grid, X, NULL, work, scalars));
  PetscCall(PetscFree2(X, work));
  PetscCall(BVP4GridDestroy_Private(&grid));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RunDeliver_Private(Run *run)
{
  BVP4Nonlinear     nonlinear = run->nonlinear;
  const BVP4System *system;
  PetscScalar       scalars[BVP4_MAX_SCALARS] = {0};
  BVP4Notes        *notes;

  PetscFunctionBegin;
  PetscCall(BVP4GetSystem_Private(run->bvp, &system));
  if (system && system->nscalars) PetscCall(FindScalars(run, system, scalars));
  PetscCall(BVP4AdoptSolution_Private(run->bvp, run->current.field, run->cuts, &run->estimate, scalars));
  PetscCall(BVP4GetNotes_Private(run->bvp, &notes));
  nonlinear->has_solution = PETSC_TRUE;
  for (PetscInt k = 0; k < nonlinear->nunknowns; k++) {
    nonlinear->unknowns[k] = run->current.constants[k];
    PetscCall(BVP4NotesAddNumber_Private(notes, BVP4_NOTE_VALUE, nonlinear->names[k], nonlinear->unknowns[k],
                                         run->estimate.relative * run->scales[k]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AnnotateBranch(BVP4Nonlinear nonlinear, BVP4Notes *notes)
{
  static const char *const lists[] = {"folds", "crossings"};
  const char              *name = nonlinear->continuation.name;
  const BVP4Records       *branch = &nonlinear->branch;

  PetscFunctionBegin;
  PetscCall(BVP4NotesAddText_Private(notes, BVP4_NOTE_LINE,
                                     "branch: %" PetscInt_FMT " points from %s = %s; the problem and the solution are those at the last",
                                     branch->rows, name, BVP4FormatPlace_Private(nonlinear->continuation.from).text));
  PetscCall(BVP4NotesAddNumber_Private(notes, BVP4_NOTE_VALUE, name, branch->column[BVP4_COLUMN_KEY].values[branch->rows - 1], 0));
  for (PetscInt kind = 0; kind < 2; kind++) {
    PetscCall(BVP4NotesAddText_Private(notes, BVP4_NOTE_LIST, "%s", lists[kind]));
    for (PetscInt k = 0; k < nonlinear->points[kind].count; k++)
      PetscCall(BVP4NotesAddNumber_Private(notes, BVP4_NOTE_ITEM, "value", nonlinear->points[kind].values[k], 0));
    for (PetscInt k = 0; k < PetscMin(nonlinear->points[kind].count, MOST_LISTED); k++) {
      const PetscReal value = nonlinear->points[kind].values[k];

      if (kind == BVP4_BRANCH_FOLD)
        PetscCall(BVP4NotesAddText_Private(notes, BVP4_NOTE_LINE, "fold: %s = %s", name, BVP4FormatReal_Private(value, 12).text));
      else
        PetscCall(BVP4NotesAddText_Private(notes, BVP4_NOTE_LINE,
                                           "crossing: near %s = %s the determinant changes sign without a fold, so another branch crosses",
                                           name, BVP4FormatReal_Private(value, 6).text));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4NonlinearAnnotate_Private(BVP4Nonlinear nonlinear)
{
  BVP4Notes *notes;

  PetscFunctionBegin;
  PetscCall(BVP4GetNotes_Private(nonlinear->bvp, &notes));
  if (nonlinear->reason > 0)
    PetscCall(BVP4NotesAddText_Private(notes, BVP4_NOTE_LINE, "reached by: %s, in %" PetscInt_FMT " Newton steps", nonlinear->why,
                                       nonlinear->steps));
  else PetscCall(BVP4NotesAddText_Private(notes, BVP4_NOTE_WARNING, "the branch is not whole."));
  if (nonlinear->reason == BVP4_NONLINEAR_CONVERGED_OTHER_BRANCH)
    PetscCall(BVP4NotesAddText_Private(notes, BVP4_NOTE_WARNING,
                                       "this solution may be unstable. The signs of the determinant show that a buckling load or a fold "
                                       "lies between it and the unloaded state; -bvp4_guess can lead to another."));
  if (nonlinear->branch.rows) PetscCall(AnnotateBranch(nonlinear, notes));
  PetscFunctionReturn(PETSC_SUCCESS);
}
