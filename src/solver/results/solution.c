/* The tables and the plot of a boundary value problem. */
#include "solver/results/digest.h"
#include "solver/results/report.h"

/* A column is a quantity, or else the named function with this number. */
static PetscErrorCode Identify(BVP4 bvp, PetscInt column, BVP4Named **named, PetscInt *k)
{
  PetscBool beam;

  PetscFunctionBegin;
  *named = NULL;
  PetscCall(BVP4IsBeam(bvp, &beam));
  column -= 1 + (beam ? BVP4_SHEAR : BVP4_D4U);
  if (column < 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4GetNamed_Private(bvp, named));
  for (*k = 0; (*named)->formulas->formulas[*k].number || column--;) ++*k;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode EvaluateColumn(void *bvp, PetscInt column, BVP4Side side, PetscInt count, const PetscReal x[], PetscScalar values[])
{
  BVP4Named *named;
  PetscInt   k = 0;

  PetscFunctionBegin;
  PetscCall(Identify(bvp, column, &named, &k));
  if (named) PetscCall(BVP4NamedEvaluate_Private(named, k, side, count, x, values));
  else PetscCall(BVP4EvaluateQuantity(bvp, (BVP4Quantity)column, side, count, x, values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* u'''' may be nothing but rounding, which has no peaks. */
static PetscErrorCode FindPeaks(void *bvp, PetscInt column, BVP4Range *range)
{
  BVP4Reader reader;
  BVP4Named *named;
  PetscInt   k = 0;

  PetscFunctionBegin;
  *range = (BVP4Range){0};
  PetscCall(Identify(bvp, column, &named, &k));
  if (named) PetscCall(BVP4NamedGetRange_Private(named, k, range));
  else {
    PetscCall(BVP4ReadSolution_Private(bvp, (BVP4Quantity)column, &reader));
    BVP4CallUntrapped_Private(BVP4FindRange_Private(&reader, range));
    if (column == BVP4_D4U) range->error = range->value[2];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetColumns_Private(BVP4 bvp, BVP4Columns *columns)
{
  BVP4Formulas *formulas;
  PetscBool     beam;

  PetscFunctionBegin;
  PetscCall(BVP4IsBeam(bvp, &beam));
  *columns = (BVP4Columns){1 + (beam ? BVP4_SHEAR : BVP4_D4U), BVP4Quantities, EvaluateColumn, bvp};
  PetscCall(BVP4GetFormulas_Private(bvp, &formulas));
  if (!formulas) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscFree(bvp->style.columns));
  PetscCall(PetscMalloc1(columns->count + formulas->nresults, &bvp->style.columns));
  PetscCall(PetscArraycpy(bvp->style.columns, BVP4Quantities, columns->count));
  for (PetscInt k = 0; k < formulas->nresults; k++)
    if (!formulas->formulas[k].number) bvp->style.columns[columns->count++] = formulas->formulas[k].name;
  columns->names = bvp->style.columns;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SolutionView(BVP4 bvp, PetscInt count, const PetscReal x[], PetscViewer viewer)
{
  BVP4Samples samples;
  BVP4Columns columns;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4ChooseViewer_Private(bvp, &viewer));
  PetscCall(BVP4ChooseSamples_Private(bvp, count, x, &samples));
  PetscCall(BVP4RaiseIfFailed_Private(bvp));
  PetscCall(BVP4GetColumns_Private(bvp, &columns));
  PetscCall(BVP4GetShown_Private(bvp, &samples.a, &samples.b));
  PetscCall(BVP4ViewTable_Private(bvp, &columns, 1, bvp->mesh->domain, FindPeaks, samples, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ReactionsView(BVP4 bvp, PetscViewer viewer)
{
  BVP4Sheet    sheet;
  PetscInt     count;
  PetscReal   *x;
  PetscScalar *force, *couple;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4ChooseViewer_Private(bvp, &viewer));
  PetscCall(BVP4SheetBegin_Private(viewer, &sheet));
  PetscCall(BVP4GetReactions(bvp, &count, &x, &force, &couple));
  BVP4SheetText_Private(&sheet, "x");
  BVP4SheetScalarName_Private(&sheet, "force");
  BVP4SheetScalarName_Private(&sheet, "couple");
  BVP4SheetEndRow_Private(&sheet);
  for (PetscInt k = 0; k < count; k++) {
    BVP4SheetText_Private(&sheet, BVP4FormatPlace_Private(x[k]).text);
    BVP4SheetScalar_Private(&sheet, force[k]);
    BVP4SheetScalar_Private(&sheet, couple[k]);
    BVP4SheetEndRow_Private(&sheet);
  }
  PetscCall(PetscFree(x));
  PetscCall(PetscFree(force));
  PetscCall(PetscFree(couple));
  PetscCall(BVP4SheetEnd_Private(&sheet));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The largest forces come first, and so are labelled where supports crowd. */
static PetscErrorCode AddReactions(const BVP4Digest *digest, BVP4Page *page)
{
  const BVP4Range *moment = &digest->ranges[1], *shear = &digest->ranges[2];
  PetscReal       *sizes;
  PetscInt        *order;

  PetscFunctionBegin;
  PetscCall(PetscMalloc2(digest->nreactions, &sizes, digest->nreactions, &order));
  for (PetscInt k = 0; k < digest->nreactions; k++) sizes[k] = -PetscAbsScalar(digest->reactions[k].force);
  PetscCall(BVP4SortOrder_Private(digest->nreactions, sizes, order));
  for (PetscInt k = 0; k < digest->nreactions; k++) {
    const BVP4Reaction *reaction = &digest->reactions[order[k]];
    const PetscBool pushes = (PetscBool)(PetscAbsScalar(reaction->force) > PETSC_SQRT_MACHINE_EPSILON * shear->scale + 2 * shear->error);
    BVP4Label       label = {.at = {reaction->x, 0},
                             .words = BVP4Words_Private("R = %s", BVP4PageValue_Private(page, pushes ? reaction->force : 0, "force").text)};

    if (PetscAbsScalar(reaction->couple) > PETSC_SQRT_MACHINE_EPSILON * moment->scale + 2 * moment->error)
      label.more = BVP4Words_Private("C = %s", BVP4PageValue_Private(page, reaction->couple, "couple").text);
    PetscCall(BVP4PageAddLabel_Private(page, label));
  }
  PetscCall(PetscFree2(sizes, order));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddDiagrams(BVP4 bvp, const BVP4Digest *digest, void *ctx)
{
  BVP4Page       *page = ctx;
  BVP4Breakpoints breakpoints;
  BVP4Columns     columns;

  PetscFunctionBegin;
  PetscCall(BVP4PageDescribe_Private(bvp, page, &breakpoints));
  PetscCall(BVP4GetColumns_Private(bvp, &columns));
  PetscCall(BVP4PageAddDiagram_Private(page, BVP4_DIAGRAM_BEAM, (BVP4Words){""}));
  if (page->count) PetscCall(AddReactions(digest, page));
  for (PetscInt c = 0; c < columns.count; c++) {
    BVP4Range range;

    if (c <= BVP4_D4U && c >= (digest->beam ? BVP4_D2U : BVP4_D4U)) continue;
    PetscCall(BVP4PageAddDiagram_Private(page, BVP4_DIAGRAM_ALONG, BVP4PageQuantity_Private(page, digest->beam, columns.names[c])));
    PetscCall(BVP4PageAddColumn_Private(BVP4Comm_Private(bvp), page, &columns, c, &breakpoints, -1, (BVP4Words){""}));
    PetscCall(FindPeaks(bvp, c, &range));
    if (digest->beam && (c == BVP4_MOMENT || c == BVP4_SHEAR)) range = digest->ranges[1 + c - BVP4_MOMENT];
    PetscCall(BVP4PageAddPeaks_Private(page, &range));
    for (PetscInt k = 0; !c && k < digest->notes.count; k++) BVP4PageAddNote_Private(page, &digest->notes.note[k]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FillPage(void *bvp, BVP4Page *page)
{
  return BVP4WithDigest_Private(bvp, AddDiagrams, page);
}

PetscErrorCode BVP4PlotView(BVP4 bvp, PetscViewer viewer)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4ViewPage_Private(bvp, FillPage, bvp, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ViewSamples(void *bvp, PetscInt count, const PetscReal x[], PetscViewer viewer)
{
  return BVP4SolutionView(bvp, count, x, viewer);
}

PetscErrorCode BVP4WriteSolution_Private(void *bvp, BVP4Output output, PetscViewer viewer)
{
  if (output == BVP4_OUTPUT_SOLUTION) return BVP4ViewSampled_Private(bvp, ViewSamples, bvp, viewer);
  if (output == BVP4_OUTPUT_REACTIONS) return BVP4ReactionsView(bvp, viewer);
  return output == BVP4_OUTPUT_SUMMARY ? BVP4SummaryViewJSON(bvp, viewer) : BVP4PlotView(bvp, viewer);
}

PetscErrorCode BVP4SolutionViewFromOptions(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4RaiseIfFailed_Private(bvp));
  PetscCall(BVP4ViewSampled_Private(bvp, NULL, NULL, NULL));
  PetscCall(BVP4Report_Private(bvp, BVP4_OUTPUTS_OF_SOLUTION, BVP4WriteSolution_Private, bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CheckOutputOptions(BVP4 bvp)
{
  PetscInt  results;
  PetscBool eigen, sweeps, continues;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4IsEigenproblem(bvp, &eigen));
  PetscCall(BVP4GetResultCount(bvp, &results)); /* reads their formulas */
  PetscCall(PetscOptionsHasName(((PetscObject)bvp)->options, ((PetscObject)bvp)->prefix, "-bvp4_sweep", &sweeps));
  PetscCall(PetscOptionsHasName(((PetscObject)bvp)->options, ((PetscObject)bvp)->prefix, "-bvp4_continue", &continues));
  if (!sweeps)
    PetscCall(
      BVP4ReportRefuse_Private(bvp, continues ? BVP4_OUTPUT_ENVELOPE : BVP4_OUTPUT_SWEEP | BVP4_OUTPUT_ENVELOPE, " without -bvp4_sweep"));
  if (continues) PetscCall(BVP4Report_Private(bvp, BVP4_OUTPUT_SWEEP, NULL, NULL));
  if (eigen) PetscCall(BVP4ReportRefuse_Private(bvp, BVP4_OUTPUT_REACTIONS, ", as lambda occurs in the problem"));
  else PetscCall(BVP4ReportRefuse_Private(bvp, BVP4_OUTPUT_EIGENVALUES, ", as lambda does not occur in the problem"));
  PetscCall(BVP4ViewSampled_Private(bvp, NULL, NULL, NULL));
  PetscCall(BVP4Report_Private(bvp, eigen ? BVP4_OUTPUTS_OF_MODES : BVP4_OUTPUTS_OF_SOLUTION, NULL, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}
