/* The diagrams of a sweep or of a branch. */
#include "output/page.h"

enum {
  MOST_DOTS = 30,  /* rows that each get a dot */
  MOST_CURVES = 48 /* in one diagram */
};

/* How a curve is made from a column, and from the imaginary part that follows it. */
typedef enum {
  PLAIN,
  IMAGINARY,
  MODULUS,
  LOCUS
} Reading;

typedef struct {
  BVP4Page          *page;
  const BVP4Records *rows;
  const PetscInt    *order; /* of the rows, or NULL */
} Source;

static BVP4Point PointOf(const BVP4Records *rows, PetscInt c, Reading reading, PetscInt r)
{
  const PetscReal key = rows->column[BVP4_COLUMN_KEY].values[r], re = rows->column[c].values[r];

  if (reading == PLAIN) return (BVP4Point){key, re};
  if (reading == LOCUS) return (BVP4Point){re, rows->column[c + 1].values[r]};
  return (BVP4Point){key, reading == IMAGINARY ? rows->column[c + 1].values[r] : PetscHypotReal(re, rows->column[c + 1].values[r])};
}

static PetscErrorCode AddCurve(const Source *source, PetscInt c, Reading reading, BVP4Curve curve)
{
  const BVP4Records *rows = source->rows;

  PetscFunctionBegin;
  curve.trace.count = rows->rows;
  PetscCall(PetscMalloc1(rows->rows, &curve.trace.points));
  for (PetscInt r = 0; r < rows->rows; r++) curve.trace.points[r] = PointOf(rows, c, reading, source->order ? source->order[r] : r);
  PetscCall(BVP4PageAddCurve_Private(source->page, curve));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool IsExtreme(BVP4Cell cell)
{
  return (PetscBool)(cell >= BVP4_CELL_LEAST && cell <= BVP4_CELL_AMPLITUDE);
}

static PetscBool HasImaginary(const BVP4Records *rows, PetscInt c)
{
  return (PetscBool)(c + 1 < rows->columns && rows->column[c + 1].cell == BVP4_CELL_IMAGINARY);
}

static PetscBool IsComplex(const BVP4Records *rows, PetscInt c)
{
  return (PetscBool)(HasImaginary(rows, c) && BVP4RecordsMatters_Private(rows, c + 1));
}

/* Whether column c is drawn in the diagram of column `first`. */
static PetscBool Shares(const BVP4Records *rows, PetscInt first, PetscInt c)
{
  const BVP4RecordColumn *p = &rows->column[first], *q = &rows->column[c];
  const PetscBool         drawn =
    (PetscBool)(IsExtreme(q->cell) || q->cell == BVP4_CELL_VALUE || q->cell == BVP4_CELL_FORCE || q->cell == BVP4_CELL_COUPLE);

  if (!drawn || (IsExtreme(p->cell) ? !IsExtreme(q->cell) : p->cell != q->cell) || strcmp(p->subject, q->subject) != 0) return PETSC_FALSE;
  return (PetscBool)(BVP4RecordsMatters_Private(rows, c) || IsComplex(rows, c));
}

static PetscBool Leads(const BVP4Records *rows, PetscInt c)
{
  for (PetscInt before = 0; before < c; before++)
    if (Shares(rows, c, before)) return PETSC_FALSE;
  return Shares(rows, c, c);
}

static BVP4Words LegendOf(const BVP4Records *rows, PetscInt c)
{
  const BVP4RecordColumn *column = &rows->column[c];
  const int               length = (int)strlen(column->name) - (HasImaginary(rows, c) ? 3 : 0);

  for (PetscInt before = c - 1; column->cell >= BVP4_CELL_FORCE && before > 0; before--) {
    const PetscInt least = BVP4RecordsFindExtreme_Private(rows, before, PETSC_FALSE),
                   greatest = BVP4RecordsFindExtreme_Private(rows, before, PETSC_TRUE);
    const PetscReal *x = rows->column[before].values;

    if (rows->column[before].cell != BVP4_CELL_SUPPORT) continue;
    if (least >= 0 && x[least] == x[greatest]) return BVP4Words_Private("at %s", BVP4FormatReal_Private(x[least], 6).text);
    break;
  }
  return BVP4Words_Private("%.*s", length, column->name);
}

/* The rows that a client has marked, on the first curve; and the least and the greatest point of all curves. */
static PetscErrorCode AddLabels(const Source *source, PetscInt first, Reading reading)
{
  const BVP4Records *rows = source->rows;
  const BVP4Diagram *diagram = BVP4PageLast_Private(source->page);
  BVP4Range          range = {.name = rows->column[first].subject, .real = PETSC_TRUE, .value = {PETSC_MAX_REAL, PETSC_MIN_REAL, 0}};

  PetscFunctionBegin;
  for (PetscInt r = 0; r < rows->rows; r++) {
    const BVP4Words key = BVP4PageValue_Private(source->page, rows->column[BVP4_COLUMN_KEY].values[r], rows->column[BVP4_COLUMN_KEY].name);

    for (PetscInt c = 0; rows->row[r].mark && c < PetscMin(diagram->ncurves, 2); c++)
      if (!source->order)
        PetscCall(BVP4PageAddLabel_Private(source->page, (BVP4Label){.at = diagram->curves[c].trace.points[r],
                                                                     .above = PETSC_TRUE,
                                                                     .words = BVP4Words_Private("%s at %s", rows->row[r].mark, key.text)}));
  }
  if (reading == LOCUS || diagram->nlabels) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt c = 0; c < diagram->ncurves; c++) {
    for (const BVP4Point *p = diagram->curves[c].trace.points; p < diagram->curves[c].trace.points + rows->rows; p++) {
      if (p->y < range.value[0]) range.x[0] = p->x, range.value[0] = p->y;
      if (p->y > range.value[1]) range.x[1] = p->x, range.value[1] = p->y;
    }
  }
  range.value[2] = PetscMax(-range.value[0], range.value[1]);
  PetscCall(BVP4PageAddPeaks_Private(source->page, &range));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddDiagram(const Source *source, PetscInt first, Reading reading, const char words[])
{
  const BVP4Records *rows = source->rows;
  const char        *subject = rows->column[first].subject, *key = rows->column[BVP4_COLUMN_KEY].name;
  BVP4CurveStyle     style = rows->rows <= MOST_DOTS ? BVP4_CURVE_DOTTED : BVP4_CURVE_LINE;
  BVP4Page          *page = source->page;
  int                curves = 0;

  PetscFunctionBegin;
  if (reading == LOCUS || reading == IMAGINARY) style = BVP4_CURVE_DOTS; /* complex eigenvalues change their order as they move */
  PetscCall(BVP4PageAddDiagram_Private(page, reading == LOCUS ? BVP4_DIAGRAM_PLANE : BVP4_DIAGRAM_CURVES,
                                       BVP4PageAxis_Private(page, words, subject)));
  BVP4PageLast_Private(page)->across =
    reading == LOCUS ? BVP4PageAxis_Private(page, "Re lambda", subject) : BVP4PageAxis_Private(page, key, key);
  for (PetscInt c = first; c < rows->columns && curves < MOST_CURVES; c++)
    if (Shares(rows, first, c))
      PetscCall(AddCurve(source, c, HasImaginary(rows, c) ? reading : PLAIN,
                         (BVP4Curve){.style = style, .colour = curves++, .name = LegendOf(rows, c)}));
  if (curves == 1 && rows->column[first].cell == BVP4_CELL_VALUE) BVP4PageLast_Private(page)->curves[0].name.text[0] = 0;
  PetscCall(AddLabels(source, first, reading));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Complex eigenvalues are drawn by their parts and in the plane, and anything else by its amplitude. */
static PetscErrorCode AddSubject(const Source *source, PetscInt first)
{
  const BVP4Records      *rows = source->rows;
  const BVP4RecordColumn *column = &rows->column[first];
  const char             *subject = strcmp(column->subject, "u") ? column->subject : source->page->heading.unknown;
  const char             *kind = column->cell >= BVP4_CELL_FORCE ? "reaction " : "";
  PetscBool               is_complex = PETSC_FALSE;

  PetscFunctionBegin;
  for (PetscInt c = first; c < rows->columns; c++) is_complex = (PetscBool)(is_complex || (Shares(rows, first, c) && IsComplex(rows, c)));
  if (is_complex && !strcmp(subject, "lambda")) {
    PetscCall(AddDiagram(source, first, PLAIN, "Re lambda"));
    for (PetscInt c = 0; c < BVP4PageLast_Private(source->page)->ncurves; c++)
      BVP4PageLast_Private(source->page)->curves[c].style = BVP4_CURVE_DOTS;
    PetscCall(AddDiagram(source, first, IMAGINARY, "Im lambda"));
    PetscCall(AddDiagram(source, first, LOCUS, "Im lambda"));
  } else if (is_complex || column->cell == BVP4_CELL_AMPLITUDE)
    PetscCall(AddDiagram(source, first, MODULUS, BVP4Words_Private("%s|%s|", kind, subject).text));
  else PetscCall(AddDiagram(source, first, PLAIN, BVP4Words_Private("%s%s", kind, subject).text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4PageAddRecords_Private(BVP4Page *page, const BVP4Records *rows, PetscBool sorted)
{
  PetscInt *order = NULL;

  PetscFunctionBegin;
  if (sorted) {
    PetscCall(PetscMalloc1(rows->rows, &order));
    PetscCall(BVP4SortOrder_Private(rows->rows, rows->column[BVP4_COLUMN_KEY].values, order));
  }
  for (PetscInt c = 0; c < rows->columns; c++)
    if (Leads(rows, c)) PetscCall(AddSubject(&(Source){page, rows, order}, c));
  PetscCall(PetscFree(order));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscInt FindColumn(const BVP4Records *records, const char name[])
{
  for (PetscInt c = 0; c < records->columns; c++)
    if (IsExtreme(records->column[c].cell) && !strcmp(records->column[c].name, name)) return c;
  return -1;
}

/* The peaks are those of the rows, which lie between the points of the envelope too. */
static PetscErrorCode AddEnvelope(BVP4Page *page, const BVP4Records *envelope, PetscInt first, const BVP4Records *rows)
{
  const BVP4RecordColumn *column = &envelope->column[first];
  const PetscBool         amplitude = (PetscBool)(column->cell == BVP4_CELL_AMPLITUDE);
  BVP4Range               range = {.name = column->subject, .real = PETSC_TRUE};

  PetscFunctionBegin;
  PetscCall(BVP4PageAddDiagram_Private(page, BVP4_DIAGRAM_ALONG,
                                       BVP4PageQuantity_Private(page, (PetscBool)(FindColumn(rows, "max_shear") >= 0), column->subject)));
  BVP4PageLast_Private(page)->caption = BVP4Words_Private("envelope%s", amplitude ? " of the amplitude" : "");
  for (int k = amplitude; k < 2; k++) {
    const PetscInt c = amplitude ? first : first + k, own = FindColumn(rows, envelope->column[c].name),
                   r = BVP4RecordsFindExtreme_Private(rows, own, (PetscBool)k);
    const BVP4CurveStyle style = k ? BVP4_CURVE_BAND : BVP4_CURVE_LINE;

    PetscCall(AddCurve(&(Source){page, envelope, NULL}, c, PLAIN,
                       (BVP4Curve){.style = amplitude ? BVP4_CURVE_AREA : style, .colour = amplitude ? 0 : k}));
    range.value[k] = r < 0 ? 0 : rows->column[own].values[r];
    range.x[k] = r < 0 ? 0 : rows->column[own + 1].values[r];
  }
  range.value[2] = PetscMax(-range.value[0], range.value[1]);
  PetscCall(BVP4PageAddPeaks_Private(page, &range));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4PageAddEnvelope_Private(BVP4Page *page, const BVP4Records *envelope, const BVP4Records *rows)
{
  PetscFunctionBegin;
  for (PetscInt c = 0; c < envelope->columns; c++) {
    const BVP4RecordColumn *column = &envelope->column[c];

    if (column->cell != BVP4_CELL_LEAST && column->cell != BVP4_CELL_AMPLITUDE) continue;
    if (FindColumn(rows, column->name) >= 0 && BVP4RecordsMatters_Private(envelope, c)) PetscCall(AddEnvelope(page, envelope, c, rows));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
