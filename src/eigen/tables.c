/* The tables of eigenvalues and of modes, and the plot. */
#include "eigen/eigenimpl.h"
#include "solver/results/report.h"

enum {
  MOST_PLOTTED = 24
};

/* One for each mode, and in a real build two for one of a pair. */
typedef struct {
  PetscInt mode, part;
  char     name[24], label[48];
} Column;

typedef struct {
  BVP4Eigen    eigen;
  PetscInt     count, plotted;
  Column      *columns;
  const char **names, **labels;
} Table;

PetscErrorCode BVP4EigenValuesView(BVP4Eigen eigen, PetscViewer viewer)
{
  BVP4Sheet sheet;

  PetscFunctionBegin;
  PetscCall(BVP4EigenGetEigenvalue(eigen, 0, NULL, NULL));
  PetscCall(BVP4ChooseViewer_Private(eigen->bvp, &viewer));
  PetscCall(BVP4SheetBegin_Private(viewer, &sheet));
  BVP4SheetText_Private(&sheet, "re");
  BVP4SheetText_Private(&sheet, "im");
  BVP4SheetText_Private(&sheet, "error_estimate");
  if (eigen->two_sided) BVP4SheetText_Private(&sheet, "condition");
  BVP4SheetEndRow_Private(&sheet);
  for (PetscInt i = 0; i < eigen->nconv; i++) {
    PetscReal estimate;

    PetscCall(BVP4EigenGetErrorEstimate(eigen, i, &estimate));
    BVP4SheetReal_Private(&sheet, PetscRealPartComplex(eigen->modes.mode[i].value));
    BVP4SheetReal_Private(&sheet, PetscImaginaryPartComplex(eigen->modes.mode[i].value));
    BVP4SheetText_Private(&sheet, BVP4FormatReal_Private(estimate, 2).text);
    if (eigen->two_sided) BVP4SheetReal_Private(&sheet, eigen->modes.mode[i].condition);
    BVP4SheetEndRow_Private(&sheet);
  }
  PetscCall(BVP4SheetEnd_Private(&sheet));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode EvaluateColumn(void *ctx, PetscInt column, BVP4Side side, PetscInt count, const PetscReal x[], PetscScalar values[])
{
  const Table     *table = (const Table *)ctx;
  const Column    *which = &table->columns[column];
  const BVP4Field *u = table->eigen->modes.mode[which->mode].function[which->part];

  return BVP4EvaluateMode_Private(table->eigen->bvp, u, 0, PETSC_FALSE, BVP4_U, side, count, x, values);
}

static PetscErrorCode NameColumns(Table *table)
{
  static const char *const suffixes[] = {"", "_re", "_im"}, *const words[] = {"", ", real", ", imaginary"};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < table->eigen->nconv; i++) {
    const PetscInt pair = table->eigen->modes.mode[i].function[1] != NULL;

    for (PetscInt part = 0; part <= pair; part++) {
      Column *column = &table->columns[table->count];

      *column = (Column){.mode = i, .part = part};
      PetscCall(PetscSNPrintf(column->name, sizeof column->name, "mode%" PetscInt_FMT "%s", i + 1, suffixes[pair + part]));
      PetscCall(PetscSNPrintf(column->label, sizeof column->label, "mode %" PetscInt_FMT "%s", i + 1, words[pair + part]));
      table->names[table->count] = column->name;
      table->labels[table->count++] = column->label;
    }
    if (i < MOST_PLOTTED) table->plotted = table->count;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Writes the table if there are `samples`, and else the plot. */
static PetscErrorCode Write(Table *table, const BVP4Samples *samples, PetscViewer viewer)
{
  PetscFunctionBegin;
  PetscCall(NameColumns(table));
  if (samples)
    PetscCall(BVP4ViewColumns_Private(&(BVP4Columns){table->count, table->names, EvaluateColumn, table}, table->plotted, samples, viewer));
  else
    PetscCall(
      BVP4ViewPlot_Private(table->eigen->bvp, &(BVP4Plot){.columns = {table->plotted, table->labels, EvaluateColumn, table}}, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode WriteModes(BVP4Eigen eigen, const BVP4Samples *samples, PetscViewer viewer)
{
  Table          table = {.eigen = eigen};
  PetscErrorCode error;

  PetscFunctionBegin;
  PetscCall(BVP4EigenGetEigenvalue(eigen, 0, NULL, NULL));

  PetscCall(PetscMalloc3(2 * eigen->nconv, &table.columns, 2 * eigen->nconv, &table.names, 2 * eigen->nconv, &table.labels));
  error = Write(&table, samples, viewer);
  PetscCall(PetscFree3(table.columns, table.names, table.labels));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenSolutionView(BVP4Eigen eigen, PetscInt count, const PetscReal x[], PetscViewer viewer)
{
  BVP4Samples samples;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscCall(BVP4ChooseViewer_Private(eigen->bvp, &viewer));
  PetscCall(BVP4ChooseSamples_Private(eigen->bvp, count, x, &samples));
  samples.a = eigen->mesh->partition.a;
  samples.b = eigen->mesh->partition.b;
  if (eigen->mesh->domain->cut[0] || eigen->mesh->domain->cut[1]) PetscCall(BVP4GetShown_Private(eigen->bvp, &samples.a, &samples.b));
  PetscCall(WriteModes(eigen, &samples, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenPlotView(BVP4Eigen eigen, PetscViewer viewer)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscCall(BVP4ChooseViewer_Private(eigen->bvp, &viewer));
  PetscCall(WriteModes(eigen, NULL, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ViewSamples(void *eigen, PetscInt count, const PetscReal x[], PetscViewer viewer)
{
  return BVP4EigenSolutionView(eigen, count, x, viewer);
}

static PetscErrorCode WriteOutput(void *ctx, BVP4Output output, PetscViewer viewer)
{
  BVP4Eigen eigen = ctx;

  if (output == BVP4_OUTPUT_SOLUTION) return BVP4ViewSampled_Private(eigen->bvp, ViewSamples, eigen, viewer);
  if (output == BVP4_OUTPUT_EIGENVALUES) return BVP4EigenValuesView(eigen, viewer);
  return output == BVP4_OUTPUT_SUMMARY ? BVP4EigenSummaryViewJSON(eigen, viewer) : BVP4EigenPlotView(eigen, viewer);
}

PetscErrorCode BVP4EigenSolutionViewFromOptions(BVP4Eigen eigen)
{
  PetscFunctionBegin;
  PetscCall(BVP4EigenGetEigenvalue(eigen, 0, NULL, NULL));
  PetscCall(BVP4Report_Private(eigen->bvp, BVP4_OUTPUTS_OF_MODES, WriteOutput, eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}
