/* The tables and the plot of a boundary value problem. */
#include "solver/client.h"
#include "solver/results/report.h"

static const char reactions_option[] = "-bvp4_view_reactions", eigenvalues_option[] = "-bvp4_view_eigenvalues";

static PetscErrorCode EvaluateQuantity(void *bvp, PetscInt column, BVP4Side side, PetscInt count, const PetscReal x[], PetscScalar values[])
{
  return BVP4EvaluateQuantity((BVP4)bvp, (BVP4Quantity)column, side, count, x, values);
}

static PetscErrorCode EvaluateDiagram(void *bvp, PetscInt column, BVP4Side side, PetscInt count, const PetscReal x[], PetscScalar values[])
{
  const BVP4Quantity quantities[] = {BVP4_U, BVP4_DU, BVP4_MOMENT, BVP4_SHEAR};

  return BVP4EvaluateQuantity((BVP4)bvp, quantities[column], side, count, x, values);
}

static PetscErrorCode ListReactions(void *bvp, PetscViewer viewer)
{
  return BVP4ReactionsView((BVP4)bvp, viewer);
}

/* Everything but the marks. It fails if there is no solution. */
static PetscErrorCode Describe(BVP4 bvp, BVP4Report *report)
{
  static const char *const columns[] = {"u", "du", "d2u", "d3u", "d4u", "moment", "shear"};
  static const char *const diagrams[2][4] = {{"u", "u'", "u''", "u'''"}, {"deflection u", "slope u'", "moment M", "shear V"}};
  PetscReal                x = 0;
  PetscScalar              u;
  PetscBool                beam;

  PetscFunctionBegin;
  PetscCall(BVP4Evaluate(bvp, 0, 0, &x, &u));
  PetscCall(BVP4IsBeam(bvp, &beam));
  *report = (BVP4Report){.drawn = 1, .list_option = reactions_option, .list = ListReactions};
  report->table = (BVP4Columns){1 + (beam ? BVP4_SHEAR : BVP4_D4U), columns, EvaluateQuantity, bvp};
  report->plot.columns = (BVP4Columns){4, diagrams[beam ? 1 : 0], beam ? EvaluateDiagram : EvaluateQuantity, bvp};
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Writes the plot to the viewer or, without one, all that the options ask for. */
static PetscErrorCode WriteWithMarks(BVP4 bvp, PetscViewer viewer)
{
  BVP4Report     report;
  PetscReal     *x;
  PetscErrorCode error;

  PetscFunctionBegin;
  PetscCall(Describe(bvp, &report));
  PetscCall(BVP4GetReactions(bvp, &report.plot.nmarks, &x, NULL, NULL));
  report.plot.marks = x;
  error = viewer ? BVP4ViewPlot_Private(bvp, &report.plot, viewer) : BVP4ReportWrite_Private(bvp, &report);
  PetscCall(PetscFree(x));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SolutionView(BVP4 bvp, PetscInt count, const PetscReal x[], PetscViewer viewer)
{
  BVP4Samples samples;
  BVP4Report  report;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4ChooseViewer_Private(bvp, &viewer));
  PetscCall(BVP4ChooseSamples_Private(bvp, count, x, &samples));
  PetscCall(Describe(bvp, &report));
  PetscCall(BVP4GetShown_Private(bvp, &samples.a, &samples.b));
  PetscCall(BVP4ViewColumns_Private(&report.table, report.drawn, &samples, viewer));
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
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4ChooseViewer_Private(bvp, &viewer));
  PetscCall(WriteWithMarks(bvp, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SolutionViewFromOptions(BVP4 bvp)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(WriteWithMarks(bvp, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CheckOutputOptions(BVP4 bvp)
{
  const char *prefix, *other;
  PetscBool   eigen, given;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4IsEigenproblem(bvp, &eigen));
  PetscCall(BVP4GetOptionsPrefix(bvp, &prefix));
  other = eigen ? reactions_option : eigenvalues_option;
  PetscCall(PetscOptionsHasName(((PetscObject)bvp)->options, prefix, other, &given));
  PetscCheck(!given, PetscObjectComm((PetscObject)bvp), PETSC_ERR_USER_INPUT, "%s does not apply, as lambda %s in the problem", other,
             eigen ? "occurs" : "does not occur");
  PetscCall(BVP4ReportCheck_Private(bvp, eigen ? eigenvalues_option : reactions_option));
  PetscFunctionReturn(PETSC_SUCCESS);
}
