/* The tables and the plot of a boundary value problem. */
#include "solver/bvp4impl.h"
#include "solver/results/report.h"

static PetscErrorCode EvaluateQuantity(void *bvp, PetscInt column, BVP4Side side, PetscInt count, const PetscReal x[], PetscScalar values[])
{
  return BVP4EvaluateQuantity((BVP4)bvp, (BVP4Quantity)column, side, count, x, values);
}

static PetscErrorCode EvaluateDiagram(void *bvp, PetscInt column, BVP4Side side, PetscInt count, const PetscReal x[], PetscScalar values[])
{
  const BVP4Quantity quantities[] = {BVP4_U, BVP4_DU, BVP4_MOMENT, BVP4_SHEAR};

  return BVP4EvaluateQuantity((BVP4)bvp, quantities[column], side, count, x, values);
}

PetscErrorCode BVP4GetColumns_Private(BVP4 bvp, BVP4Columns *columns)
{
  PetscBool beam;

  PetscFunctionBegin;
  PetscCall(BVP4IsBeam(bvp, &beam));
  *columns = (BVP4Columns){1 + (beam ? BVP4_SHEAR : BVP4_D4U), BVP4Quantities, EvaluateQuantity, bvp};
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
  PetscCall(BVP4ViewColumns_Private(&columns, 1, &samples, viewer));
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

PetscErrorCode BVP4PlotView(BVP4 bvp, PetscViewer viewer)
{
  static const char *const diagrams[2][4] = {{"u", "u'", "u''", "u'''"}, {"deflection u", "slope u'", "moment M", "shear V"}};
  BVP4Plot                 plot = {0};
  PetscBool                beam;
  PetscReal               *x;
  PetscErrorCode           error;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4ChooseViewer_Private(bvp, &viewer));
  PetscCall(BVP4GetReactions(bvp, &plot.nmarks, &x, NULL, NULL));
  PetscCall(BVP4IsBeam(bvp, &beam));
  plot.marks = x;
  plot.columns = (BVP4Columns){4, diagrams[beam ? 1 : 0], beam ? EvaluateDiagram : EvaluateQuantity, bvp};
  error = BVP4ViewPlot_Private(bvp, &plot, viewer);
  PetscCall(PetscFree(x));
  PetscCall(error);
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
  PetscBool eigen, sweeps;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4IsEigenproblem(bvp, &eigen));
  PetscCall(PetscOptionsHasName(((PetscObject)bvp)->options, ((PetscObject)bvp)->prefix, "-bvp4_sweep", &sweeps));
  if (!sweeps) PetscCall(BVP4ReportRefuse_Private(bvp, BVP4_OUTPUT_SWEEP | BVP4_OUTPUT_ENVELOPE, " without -bvp4_sweep"));
  if (eigen) PetscCall(BVP4ReportRefuse_Private(bvp, BVP4_OUTPUT_REACTIONS, ", as lambda occurs in the problem"));
  else PetscCall(BVP4ReportRefuse_Private(bvp, BVP4_OUTPUT_EIGENVALUES, ", as lambda does not occur in the problem"));
  PetscCall(BVP4ViewSampled_Private(bvp, NULL, NULL, NULL));
  PetscCall(BVP4Report_Private(bvp, eigen ? BVP4_OUTPUTS_OF_MODES : BVP4_OUTPUTS_OF_SOLUTION, NULL, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}
