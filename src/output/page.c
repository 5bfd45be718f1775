#include "output/page.h"

enum {
  LONG_CAPTION = 105, /* bytes */
  SHORT_CAPTION = 24,
  DIGITS = 4,  /* of a label */
  PIXELS = 720 /* at least the length of any axis */
};

/* A peak that is smaller than this share of the other is not worth a label. */
#define SLIGHT ((PetscReal)1e-3)

BVP4Words BVP4Words_Private(const char format[], ...)
{
  BVP4Words words;
  va_list   arguments;

  va_start(arguments, format);
  (void)vsnprintf(words.text, sizeof words.text, format, arguments); // NOLINT(clang-analyzer-valist.Uninitialized): it was just started
  va_end(arguments);
  return words;
}

BVP4Words BVP4PageAxis_Private(const BVP4Page *page, const char words[], const char name[])
{
  const BVP4Unit unit = BVP4FindUnit_Private(&page->heading, name);

  return unit.valid ? BVP4Words_Private("%s [%s]", words, unit.text) : BVP4Words_Private("%s", words);
}

BVP4Words BVP4PageQuantity_Private(const BVP4Page *page, PetscBool beam, const char name[])
{
  static const char *const derivatives[] = {"u", "du", "d2u", "d3u"}, *const nouns[] = {"deflection ", "slope ", "", ""};
  BVP4Words words = BVP4Words_Private("%s", name);

  for (int j = 0; j < 4; j++)
    if (!strcmp(name, derivatives[j])) words = BVP4Words_Private("%s%s%.*s", beam ? nouns[j] : "", page->heading.unknown, j, "'''");
  if (beam && !strcmp(name, "moment")) words = BVP4Words_Private("moment M");
  if (beam && !strcmp(name, "shear")) words = BVP4Words_Private("shear V");
  return BVP4PageAxis_Private(page, words.text, name);
}

/* Numbers up to a million are written out, as an engineer would. */
static PetscReal Round(PetscReal value)
{
  const PetscReal size = PetscAbsReal(value), step = size >= 1e5 ? 100 : 10;

  return size >= 1e4 && size < 1e6 ? step * PetscFloorReal(value / step + (PetscReal)0.5) : value;
}

BVP4Words BVP4PageValue_Private(const BVP4Page *page, PetscComplex value, const char name[])
{
  const BVP4Unit   unit = BVP4FindUnit_Private(&page->heading, name);
  const PetscReal  re = PetscRealPartComplex(value);
  const BVP4Number number = PetscImaginaryPartComplex(value) == 0 && Round(re) != re
                              ? BVP4FormatReal_Private(Round(re), 7)
                              : BVP4FormatKnown_Private(value, 0, PetscAbsReal(re) >= 1e4 && PetscAbsReal(re) < 1e6 ? 6 : DIGITS);

  return BVP4Words_Private("%s%s%s", number.text, unit.valid ? " " : "", unit.text);
}

PetscErrorCode BVP4PageAddDiagram_Private(BVP4Page *page, BVP4DiagramKind kind, BVP4Words up)
{
  PetscFunctionBegin;
  if (kind == BVP4_DIAGRAM_BEAM && !page->nmarks) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4Resize_Private(page->count, page->count + 1, sizeof(BVP4Diagram), &page->diagrams));
  page->diagrams[page->count++] = (BVP4Diagram){.kind = kind, .up = up, .across = BVP4PageAxis_Private(page, page->heading.variable, "x")};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4PageAddCurve_Private(BVP4Page *page, BVP4Curve curve)
{
  BVP4Diagram *diagram = BVP4PageLast_Private(page);

  PetscFunctionBegin;
  PetscCall(BVP4Resize_Private(diagram->ncurves, diagram->ncurves + 1, sizeof curve, &diagram->curves));
  diagram->curves[diagram->ncurves++] = curve;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4PageAddLabel_Private(BVP4Page *page, BVP4Label label)
{
  BVP4Diagram *diagram = BVP4PageLast_Private(page);

  PetscFunctionBegin;
  if (diagram->nlabels == BVP4_MOST_LABELS) PetscFunctionReturn(PETSC_SUCCESS);
  if (!diagram->labels) PetscCall(PetscMalloc1(BVP4_MOST_LABELS, &diagram->labels));
  diagram->labels[diagram->nlabels++] = label;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4PageAddColumn_Private(MPI_Comm comm, BVP4Page *page, const BVP4Columns *columns, PetscInt column,
                                         const BVP4Breakpoints *breakpoints, int colour, BVP4Words name)
{
  BVP4Trace            traces[2] = {{0}};
  const PetscErrorCode error = BVP4TraceColumn_Private(comm, columns, column, breakpoints, PIXELS, traces);
  PetscBool            real = PETSC_TRUE;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < traces[1].count && colour < 0; k++) real = (PetscBool)(real && traces[1].points[k].y == 0);
  PetscCall(BVP4PageAddCurve_Private(page, (BVP4Curve){traces[0], colour < 0 ? BVP4_CURVE_AREA : BVP4_CURVE_LINE, PetscMax(colour, 0),
                                                       real ? name : BVP4Words_Private("real")}));
  if (real) PetscCall(PetscFree(traces[1].points));
  else PetscCall(BVP4PageAddCurve_Private(page, (BVP4Curve){traces[1], BVP4_CURVE_LINE, 1, BVP4Words_Private("imaginary")}));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4PageAddPeaks_Private(BVP4Page *page, const BVP4Range *range)
{
  const int       larger = range->value[1] > -range->value[0];
  const PetscReal length = page->b - page->a;

  PetscFunctionBegin;
  if (range->rough || !(range->value[2] > range->error)) PetscFunctionReturn(PETSC_SUCCESS);
  if (!range->real) {
    BVP4PageLast_Private(page)->caption =
      BVP4Words_Private("amplitude %s at %s = %s", BVP4PageValue_Private(page, range->value[2], range->name).text, page->heading.variable,
                        BVP4FormatReal_Private(range->x[2], DIGITS).text);
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  for (int k = larger, turn = 0; turn < 2; k = !k, turn++) {
    const PetscReal x = PetscAbsReal(range->x[k]) < PETSC_SQRT_MACHINE_EPSILON * length ? 0 : range->x[k];
    const int       digits =
      DIGITS + (PetscAbsReal(x) > length && PetscAbsReal(x) < PETSC_MAX_REAL ? (int)PetscLog10Real(PetscAbsReal(x) / length) : 0);

    if (PetscAbsReal(range->value[k]) < SLIGHT * range->value[2] ||
        (turn && range->value[1] - range->value[0] <= PETSC_SQRT_MACHINE_EPSILON * range->value[2]))
      continue;
    PetscCall(BVP4PageAddLabel_Private(
      page, (BVP4Label){.at = {x, range->value[k]},
                        .above = (PetscBool)k,
                        .words = BVP4Words_Private("%s at %s", BVP4PageValue_Private(page, range->value[k], range->name).text,
                                                   BVP4FormatReal_Private(x, digits).text)}));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4PageAddNote_Private(BVP4Page *page, const BVP4Note *note)
{
  BVP4Words      *caption = &BVP4PageLast_Private(page)->caption, longer;
  const PetscReal size = PetscAbsComplex(note->value);

  if (note->kind != BVP4_NOTE_VALUE || !(size + note->error < PETSC_MAX_REAL)) return;
  longer = BVP4Words_Private("%s%s%s = %s", caption->text, caption->text[0] ? "; " : "", note->text,
                             BVP4PageValue_Private(page, size > note->error ? note->value : 0, note->text).text);
  if (strlen(longer.text) <= (page->downward ? SHORT_CAPTION : LONG_CAPTION)) *caption = longer;
}

PetscErrorCode BVP4PageDestroy_Private(BVP4Page *page)
{
  PetscFunctionBegin;
  for (PetscInt d = 0; d < page->count; d++) {
    for (PetscInt c = 0; c < page->diagrams[d].ncurves; c++) PetscCall(PetscFree(page->diagrams[d].curves[c].trace.points));
    PetscCall(PetscFree(page->diagrams[d].curves));
    PetscCall(PetscFree(page->diagrams[d].labels));
  }
  PetscCall(PetscFree(page->diagrams));
  PetscCall(PetscFree(page->marks));
  PetscFunctionReturn(PETSC_SUCCESS);
}
