#include "output/heading.h"
#include "solver/interface/optionvalues.h"
#include "solver/results/named.h"

const char *const BVP4Normalizations[] = {"l2", "mass", "peak", "BVP4Normalization", "BVP4_NORMALIZE_", NULL};

static PetscErrorCode Replace(const char text[], char *field[])
{
  char *copy;

  PetscFunctionBegin;
  PetscCall(PetscStrallocpy(text, &copy));
  PetscCall(PetscFree(*field));
  *field = copy;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetTitle(BVP4 bvp, const char title[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(Replace(title, &bvp->style.title));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetTitle(BVP4 bvp, const char *title[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(title, 2);
  *title = bvp->style.title;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetUnits(BVP4 bvp, const char units[])
{
  BVP4Unit unit;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  for (const char *rest = units; BVP4NextUnit_Private(&rest, &unit);)
    PetscCheck(unit.valid, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT,
               "-bvp4_units needs names and units of up to %d bytes, as in \"x = m; moment = N m\", not \"%s\"", (int)sizeof unit.name - 1,
               unit.name);
  PetscCall(Replace(units, &bvp->style.units));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetUnits(BVP4 bvp, const char *units[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(units, 2);
  *units = bvp->style.units;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetOutput(BVP4 bvp, const char output[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(Replace(output, &bvp->style.output));
  BVP4Lost_Private(bvp, BVP4_HAS_FORMULAS);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetOutput(BVP4 bvp, const char *output[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(output, 2);
  *output = bvp->style.output;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetNormalization(BVP4 bvp, BVP4Normalization normalization)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveEnum(bvp, normalization, 2);
  PetscCheck((unsigned)normalization <= BVP4_NORMALIZE_PEAK, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE,
             "%d is not a BVP4Normalization", (int)normalization);
  bvp->style.normalization = normalization;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetNormalization(BVP4 bvp, BVP4Normalization *normalization)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(normalization, 2);
  *normalization = bvp->style.normalization;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetNormalizationText(BVP4 bvp, const char text[])
{
  PetscEnum normalization;
  PetscBool found;

  PetscFunctionBegin;
  PetscCall(PetscEnumFind(BVP4Normalizations, text, &normalization, &found));
  PetscCheck(found, BVP4Comm_Private(bvp), PETSC_ERR_USER_INPUT, "-bvp4_normalize takes l2, mass or peak, not \"%.40s\"", text);
  PetscCall(BVP4SetNormalization(bvp, (BVP4Normalization)normalization));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetPlotDownward(BVP4 bvp, PetscBool downward)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveBool(bvp, downward, 2);
  bvp->style.downward = downward;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetPlotDownward(BVP4 bvp, PetscBool *downward)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(downward, 2);
  *downward = bvp->style.downward;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetSamplePeaks(BVP4 bvp, PetscBool peaks)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveBool(bvp, peaks, 2);
  bvp->style.peaks = peaks;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetSamplePeaks(BVP4 bvp, PetscBool *peaks)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(peaks, 2);
  *peaks = bvp->style.peaks;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static const struct {
  const char *name, *help, *page;
  PetscErrorCode (*set_text)(BVP4, const char[]);
  PetscErrorCode (*set_flag)(BVP4, PetscBool);
  PetscBool writes; /* the value of an option without a setter is read when it is needed */
} options[] = {
  {"-bvp4_output", "Named results, as in \"stress = moment/W; tip = u(L)\"", "BVP4SetOutput", BVP4SetOutput, NULL, PETSC_FALSE},
  {"-bvp4_normalize", "What of each mode is 1: l2, mass or peak", "BVP4SetNormalization", SetNormalizationText, NULL, PETSC_FALSE},
  {"-bvp4_gradient", "Differentiate this result, or lambda, by the defined constants", "BVP4GradientSetResult", NULL, NULL, PETSC_FALSE},
  {"-bvp4_gradient_by", "Only by these constants, as in \"E, q\"", "BVP4GradientSetConstants", NULL, NULL, PETSC_FALSE},
  {"-bvp4_sweep", "Solve for many values of a constant: \"a = 0, 20, 81\" or \"a = [1, 2, 5]\"", "BVP4SweepSetValuesText", NULL, NULL,
   PETSC_FALSE},
  {"-bvp4_continue", "Follow a branch as a constant changes: \"V = 10, 100\"", "BVP4NonlinearSetContinuation", NULL, NULL, PETSC_FALSE},
  {"-bvp4_continue_max_points", "The most points of that branch; by default 1000", "BVP4NonlinearSetMaxPoints", NULL, NULL, PETSC_FALSE},
  {"-bvp4_view_solution", "Write x, u and its derivatives, or the modes, to :FILE:ascii_csv, binary:FILE or draw", "BVP4SolutionView", NULL,
   NULL, PETSC_TRUE},
  {"-bvp4_sample", "Take them at this many even points; by default 201", "BVP4SolutionView", NULL, NULL, PETSC_FALSE},
  {"-bvp4_sample_points", "Take them at the points x1,x2,...", "BVP4SolutionView", NULL, NULL, PETSC_FALSE},
  {"-bvp4_sample_peaks", "Add the extremes, and both sides of each jump", "BVP4SetSamplePeaks", NULL, BVP4SetSamplePeaks, PETSC_FALSE},
  {"-bvp4_view_reactions", "Write every reaction of a beam to :FILE:ascii_csv", "BVP4ReactionsView", NULL, NULL, PETSC_TRUE},
  {"-bvp4_view_eigenvalues", "Write the eigenvalues and their error estimates to :FILE:ascii_csv", "BVP4EigenValuesView", NULL, NULL,
   PETSC_TRUE},
  {"-bvp4_view_sweep", "Write a row for each value of a sweep to :FILE:ascii_csv", "BVP4SweepTableView", NULL, NULL, PETSC_TRUE},
  {"-bvp4_view_envelope", "Write the least and greatest over a sweep, at each x, to :FILE:ascii_csv", "BVP4SweepTableView", NULL, NULL,
   PETSC_TRUE},
  {"-bvp4_view_summary", "Write the whole summary to FILE.json", "BVP4SummaryViewJSON", NULL, NULL, PETSC_TRUE},
  {"-bvp4_plot", "Draw the solution, the modes or the sweep in FILE.svg", "BVP4PlotView", NULL, NULL, PETSC_TRUE},
  {"-bvp4_plot_downward", "Let x run down the page, as for a pile", "BVP4SetPlotDownward", NULL, BVP4SetPlotDownward, PETSC_FALSE},
  {"-bvp4_units", "Units for the plots, as in \"x = m; moment = N m\"", "BVP4SetUnits", BVP4SetUnits, NULL, PETSC_FALSE},
  {"-bvp4_title", "The title of the summaries and the plots", "BVP4SetTitle", BVP4SetTitle, NULL, PETSC_FALSE},
};

PetscErrorCode BVP4StyleListOptions_Private(BVP4OptionItems PetscOptionsObject, PetscBool *writes)
{
  PetscFunctionBegin;
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(options); i++) {
    PetscBool set;

    PetscCall(PetscOptionsName(options[i].name, options[i].help, options[i].page, &set));
    if (set && options[i].writes) *writes = PETSC_TRUE;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4StyleApplyOptions_Private(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscCall(PetscOptionsHasName(((PetscObject)bvp)->options, ((PetscObject)bvp)->prefix, "-bvp4_sweep", &bvp->style.sweeps));
  bvp->style.swept = PETSC_FALSE;
  PetscCall(PetscOptionsHasName(((PetscObject)bvp)->options, ((PetscObject)bvp)->prefix, "-bvp4_gradient", &bvp->style.gradient));
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(options); i++) {
    const char *text = NULL;
    PetscBool   flag = PETSC_FALSE, set = PETSC_FALSE;

    if (options[i].set_text) PetscCall(BVP4OptionsFindValue_Private(bvp, options[i].name, &text));
    if (text) PetscCall(options[i].set_text(bvp, text));
    if (!options[i].set_flag) continue;
    PetscCall(BVP4OptionsCheckFlag_Private(bvp, options[i].name));
    PetscCall(PetscOptionsGetBool(((PetscObject)bvp)->options, ((PetscObject)bvp)->prefix, options[i].name, &flag, &set));
    if (set) PetscCall(options[i].set_flag(bvp, flag));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4StyleCopy_Private(BVP4 from, BVP4 to)
{
  PetscFunctionBegin;
  to->style.normalization = from->style.normalization;
  PetscCall(BVP4SetOutput(to, from->style.output));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4StyleDestroy_Private(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(bvp->style.title));
  PetscCall(PetscFree(bvp->style.units));
  PetscCall(PetscFree(bvp->style.output));
  PetscCall(PetscFree(bvp->style.columns));
  PetscCall(BVP4NamedDestroy_Private(&bvp->style.named));
  PetscCall(BVP4FormulasDestroy_Private(&bvp->style.formulas));
  PetscCall(BVP4NotesClear_Private(&bvp->notes));
  PetscFunctionReturn(PETSC_SUCCESS);
}
