/* What is up to date, and how the last solve ended. */
#include "solver/bvp4impl.h"

enum {
  ROWS = BVP4_HAS_FORM | BVP4_HAS_ROWS << BVP4_FORM_DERIVATIVES | BVP4_HAS_ROWS << BVP4_FORM_FORCES,
  OF_SOLUTION = BVP4_HAS_FIELD | BVP4_HAS_ADOPTED | BVP4_HAS_ESTIMATE | BVP4_HAS_NOTES | BVP4_HAS_NUMBERS
};

void BVP4Gained_Private(BVP4 bvp, unsigned what)
{
  bvp->state.has |= what;
}

void BVP4Lost_Private(BVP4 bvp, unsigned what)
{
  bvp->state.has &= ~what;
}

void BVP4EndsChanged_Private(BVP4 bvp)
{
  const BVP4OpenEnds *ends = &bvp->problem.ends;

  if (!ends->any) return;
  BVP4Lost_Private(bvp, ROWS | BVP4_HAS_CHECKED | BVP4_HAS_ENDS | BVP4_HAS_FACTORS | BVP4_HAS_VERDICT);
  if ((ends->end[0].infinite || ends->end[1].infinite) && !BVP4Has_Private(bvp, BVP4_HAS_FROZEN)) BVP4Lost_Private(bvp, BVP4_HAS_MESH);
}

void BVP4Changed_Private(BVP4 bvp, BVP4Change change)
{
  const PetscBool is_guess = (PetscBool)(change == BVP4_CHANGED_START && BVP4Has_Private(bvp, BVP4_HAS_MOVED));

  if (change <= BVP4_CHANGED_TEXT) BVP4Lost_Private(bvp, BVP4_HAS_FILES | BVP4_HAS_SCRIPT | BVP4_HAS_TEXT | ROWS | BVP4_HAS_CHECKED);
  if (change <= BVP4_CHANGED_PARTITION) BVP4Lost_Private(bvp, BVP4_HAS_MESH | BVP4_HAS_FROZEN);
  if (change <= BVP4_CHANGED_OPERATOR) {
    bvp->state.version++;
    BVP4Lost_Private(bvp, BVP4_HAS_SCANNED_L);
    BVP4EndsChanged_Private(bvp);
  }
  if (change == BVP4_CHANGED_LOAD) BVP4Lost_Private(bvp, BVP4_HAS_SCANNED_LOAD);
  if (change <= BVP4_CHANGED_START && !is_guess && BVP4Adapts_Private(bvp) && BVP4Has_Private(bvp, BVP4_HAS_REFINED))
    BVP4Lost_Private(bvp, BVP4_HAS_MESH);
  if (change <= BVP4_CHANGED_FACTORS) {
    BVP4Lost_Private(bvp, BVP4_HAS_FACTORS | BVP4_HAS_VERDICT);
    bvp->state.suspended = 0;
    if (bvp->operators) BVP4ShellsChanged_Private(bvp->operators);
  }
  if (change <= BVP4_CHANGED_LOAD) BVP4Lost_Private(bvp, BVP4_HAS_LOAD);
  BVP4Lost_Private(bvp, BVP4_HAS_SETTLED | OF_SOLUTION);
  bvp->state.reason = BVP4_CONVERGED_ITERATING;
}

void BVP4RowsChanged_Private(BVP4 bvp, BVP4Change change)
{
  BVP4Lost_Private(bvp, change == BVP4_CHANGED_VALUES ? ROWS : ROWS | BVP4_HAS_CHECKED);
  if (bvp->problem.ends.end[0].infinite || bvp->problem.ends.end[1].infinite) BVP4EndsChanged_Private(bvp); /* a limit may be new */
  BVP4Changed_Private(bvp, change);
}

void BVP4SourceChanged_Private(BVP4 bvp)
{
  BVP4Lost_Private(bvp, BVP4_HAS_SCRIPT | BVP4_HAS_TEXT);
  BVP4RowsChanged_Private(bvp, BVP4_CHANGED_OPERATOR);
}

/* A refined mesh serves as a guess only if it met the tolerance. A callback may ask for the constants, so only text can keep its factors. */
void BVP4ConstantChanged_Private(BVP4 bvp)
{
  const unsigned  factors = bvp->state.suspended | (bvp->state.has & (BVP4_HAS_CHECKED | BVP4_HAS_FACTORS | BVP4_HAS_VERDICT));
  const PetscBool succeeded = (PetscBool)(bvp->state.reason == BVP4_CONVERGED_TOL || BVP4Has_Private(bvp, BVP4_HAS_SETTLED));
  const unsigned  script = bvp->state.has & BVP4_HAS_SCRIPT;
  const unsigned  guess = succeeded || BVP4Has_Private(bvp, BVP4_HAS_MOVED) ? bvp->state.has & BVP4_HAS_MESH : 0;

  BVP4SourceChanged_Private(bvp);
  BVP4Changed_Private(bvp, BVP4_CHANGED_LOAD);
  BVP4Gained_Private(bvp, script | guess | BVP4_HAS_MOVED);
  if (bvp->statement.equation && factors & BVP4_HAS_FACTORS) bvp->state.suspended = factors;
}

void BVP4Resume_Private(BVP4 bvp, PetscBool same_operator)
{
  if (same_operator) BVP4Gained_Private(bvp, bvp->state.suspended);
  bvp->state.suspended = 0;
}

void BVP4SetOutcome_Private(BVP4 bvp, const BVP4Outcome *outcome)
{
  BVP4Lost_Private(bvp, OF_SOLUTION);
  bvp->state.reason = outcome->reason;
  bvp->state.its = outcome->its;
}

void BVP4SetReason_Private(BVP4 bvp, BVP4ConvergedReason reason)
{
  bvp->state.reason = reason;
}
