/* Diagrams over a common x axis, as SVG. Lengths are in pixels. */
#include "output/svg.h"

enum {
  WIDTH = 860,
  LEFT = 104, /* of the frames */
  RIGHT = WIDTH - 24,
  INSET = 12, /* keeps a layer at an end off the frame */
  PIXELS = RIGHT - LEFT - 2 * INSET,
  TOP = 62,
  FRAME = 150,
  GAP = 34,
  FOOT = 22,
  TITLE_CHARACTERS = 100
};

static const char *const colours[] = {"#1f5fa8", "#c2410c"}; /* real and imaginary parts */

/* Maps [low, high] to the pixels from `start` over `length`. */
typedef struct {
  PetscReal low, high;
  int       start, length;
} Axis;

/* In tenths of a pixel, so that no decimal mark is printed. Halving first avoids overflow. */
static int Tenths(const Axis *axis, PetscReal value)
{
  const PetscReal fraction = (value / 2 - axis->low / 2) / (axis->high / 2 - axis->low / 2);

  return (int)(10 * (axis->start + axis->length * fraction) + (PetscReal)0.5);
}

static int Pixel(const Axis *axis, PetscReal value)
{
  return (Tenths(axis, value) + 5) / 10;
}

static void PutEscaped(FILE *file, const char text[])
{
  for (int count = 0; *text && count < TITLE_CHARACTERS; count++) {
    const int length = BVP4CharacterLength_Private(text);

    if (strchr("<>&\"", *text)) (void)fprintf(file, "&#%d;", *text);
    else if (length) (void)fwrite(text, 1, length, file);
    else (void)fputc(' ', file);
    text += PetscMax(length, 1);
  }
  if (*text) (void)fputs("...", file);
}

static void PutText(FILE *file, int x, int y, const char attributes[], const char text[])
{
  (void)fprintf(file, "<text x=\"%d\" y=\"%d\" %s>", x, y, attributes);
  PutEscaped(file, text);
  (void)fputs("</text>\n", file);
}

/* Grid lines and labels at multiples of 1, 2 or 5 times a power of ten: at most `most` + 1, and fewer if the labels are long. */
static void PutTicks(FILE *file, const Axis *axis, int most, PetscBool horizontal, int top)
{
  const PetscReal size = PetscMax(PetscAbsReal(axis->low), PetscAbsReal(axis->high)), span = axis->high - axis->low;
  const PetscReal least = span / (horizontal && size > 1000 * span ? most / 2 : most);
  const PetscReal power = PetscPowReal(10, PetscFloorReal(PetscLog10Real(least)));
  const PetscReal step = power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
  const PetscReal first = PetscCeilReal(axis->low / step - PETSC_SMALL);
  int             digits;

  if (!(step > 0 && step < PETSC_MAX_REAL)) return;
  digits = PetscMax(6, 2 + (int)PetscLog10Real(size / step));
  for (int k = 0; k <= most && (first + k - PETSC_SMALL) * step <= axis->high; k++) {
    const PetscReal  value = (first + k) * step;
    const BVP4Number label = BVP4FormatReal_Private(value, digits);
    const int        at = Pixel(axis, value);

    if (horizontal) {
      (void)fprintf(file, "<path d=\"M%d %dv%d\" stroke=\"#e4e4e4\"/>\n", at, top, FRAME);
      PutText(file, at, top + FRAME + 16, "text-anchor=\"middle\"", label.text);
    } else {
      (void)fprintf(file, "<path d=\"M%d %dH%d\" stroke=\"%s\"/>\n", LEFT, at, RIGHT, value == 0 ? "#888" : "#e4e4e4");
      PutText(file, LEFT - 6, at + 4, "text-anchor=\"end\"", label.text);
    }
  }
}

/* The range holds zero, unless that would flatten a curve which varies by more than rounding. */
static Axis ValueAxis(int parts, const BVP4Trace traces[], int top)
{
  Axis      axis = {PETSC_MAX_REAL, PETSC_MIN_REAL, top + FRAME - INSET, 2 * INSET - FRAME};
  PetscReal size;

  for (int part = 0; part < parts; part++) {
    for (PetscInt k = 0; k < traces[part].count; k++) {
      axis.low = PetscMin(axis.low, traces[part].points[k].y);
      axis.high = PetscMax(axis.high, traces[part].points[k].y);
    }
  }
  if (axis.low > axis.high) axis.low = axis.high = 0;
  size = PetscMax(PetscAbsReal(axis.low), PetscAbsReal(axis.high));
  if (axis.high - axis.low > size / 4 || axis.high - axis.low <= size / 1000000) {
    axis.low = PetscMin(axis.low, 0);
    axis.high = PetscMax(axis.high, 0);
  }
  if (!(axis.high / 2 > axis.low / 2)) {
    axis.low = -1;
    axis.high = 1;
  }
  return axis;
}

/* The last point that a straight line from point `from` can reach while it passes the others within a tenth of a pixel. */
static PetscInt Reach(const BVP4Trace *trace, PetscInt from, const Axis *across, const Axis *up)
{
  const BVP4Point *p = trace->points;
  PetscReal        least = PETSC_MIN_REAL, most = PETSC_MAX_REAL; /* slopes */

  for (PetscInt k = from + 1; k < trace->count; k++) {
    const PetscReal run = Tenths(across, p[k].x) - Tenths(across, p[from].x), rise = Tenths(up, p[k].y) - Tenths(up, p[from].y);

    if (run == 0 && rise == 0) continue;
    if (run == 0) return k;
    if (rise / run < least || rise / run > most) return k - 1;
    least = PetscMax(least, (rise - 1) / run);
    most = PetscMin(most, (rise + 1) / run);
  }
  return PetscMax(from + 1, trace->count - 1);
}

static void PutPoints(FILE *file, const BVP4Trace *trace, const Axis *across, const Axis *up)
{
  for (PetscInt k = 0; k < trace->count; k = Reach(trace, k, across, up))
    (void)fprintf(file, "%d,%d ", Tenths(across, trace->points[k].x), Tenths(up, trace->points[k].y));
}

static void PutCurve(FILE *file, const BVP4Trace *trace, int part, const Axis *across, const Axis *up)
{
  const int base = Tenths(up, PetscMin(PetscMax(up->low, 0), up->high));

  if (part == 0) {
    (void)fprintf(file, "<polygon transform=\"scale(0.1)\" fill=\"%s\" fill-opacity=\"0.12\" points=\"%d,%d ", colours[part],
                  Tenths(across, across->low), base);
    PutPoints(file, trace, across, up);
    (void)fprintf(file, "%d,%d\"/>\n", Tenths(across, across->high), base);
  }
  (void)fprintf(file,
                "<polyline transform=\"scale(0.1)\" fill=\"none\" stroke=\"%s\" stroke-width=\"16\" stroke-linejoin=\"round\" points=\"",
                colours[part]);
  PutPoints(file, trace, across, up);
  (void)fputs("\"/>\n", file);
}

static void PutMarks(FILE *file, const BVP4Plot *plot, const Axis *across, int y)
{
  int previous = -1;

  for (PetscInt k = 0; k < plot->nmarks; k++) {
    const int x = Pixel(across, plot->marks[k]);

    if (x != previous) (void)fprintf(file, "<path d=\"M%d %dl5 9h-10z\" fill=\"#444\"/>\n", x, y);
    previous = x;
  }
}

static void PutDiagram(FILE *file, const BVP4Plot *plot, PetscInt column, const BVP4Trace traces[2], const Axis *across)
{
  const int top = TOP + (int)column * (FRAME + GAP);
  int       parts = 1;
  char      turned[96];
  Axis      up;

  for (PetscInt k = 0; k < traces[1].count; k++)
    if (traces[1].points[k].y != 0) parts = 2;
  up = ValueAxis(parts, traces, top);
  PutTicks(file, across, 10, PETSC_TRUE, top);
  PutTicks(file, &up, 6, PETSC_FALSE, top);
  (void)fprintf(file, "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"none\" stroke=\"#888\"/>\n", LEFT, top, RIGHT - LEFT,
                FRAME);
  for (int part = 0; part < parts; part++) PutCurve(file, &traces[part], part, across, &up);
  if (column == 0) PutMarks(file, plot, across, Pixel(&up, PetscMin(PetscMax(up.low, 0), up.high)) + 1);
  (void)snprintf(turned, sizeof turned, "text-anchor=\"middle\" font-size=\"14\" transform=\"rotate(-90 22 %d)\"", top + FRAME / 2);
  PutText(file, 22, top + FRAME / 2, turned, plot->columns.names[column]);
  for (int part = 0; parts == 2 && part < 2; part++) {
    (void)snprintf(turned, sizeof turned, "fill=\"%s\"", colours[part]);
    PutText(file, RIGHT - 100 + 36 * part, top - 4, turned, part ? "imaginary" : "real");
  }
}

static void PutHead(FILE *file, int height, const char title[], const char subtitle[])
{
  (void)fprintf(file,
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                "viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" font-size=\"12\">\n<title>",
                WIDTH, height, WIDTH, height);
  PutEscaped(file, title ? title : "bvp4");
  (void)fprintf(file, "</title>\n<rect width=\"%d\" height=\"%d\" fill=\"white\"/>\n", WIDTH, height);
  if (title) PutText(file, LEFT, 22, "font-size=\"13\"", title);
  if (subtitle) PutText(file, LEFT, 42, "font-size=\"13\" fill=\"#555\"", subtitle);
  PutText(file, (LEFT + RIGHT) / 2, height - 14, "text-anchor=\"middle\" font-size=\"14\"", "x");
}

PetscErrorCode BVP4WriteSVG_Private(const BVP4Plot *plot, PetscViewer viewer)
{
  MPI_Comm   comm = PetscObjectComm((PetscObject)viewer);
  const Axis across = {plot->breakpoints.a, plot->breakpoints.b, LEFT + INSET, PIXELS};
  BVP4Sheet  sheet;

  PetscFunctionBegin;
  PetscCall(BVP4SheetBegin_Private(viewer, &sheet));
  if (sheet.file) PutHead(sheet.file, TOP + (int)plot->columns.count * (FRAME + GAP) + FOOT, plot->title, plot->subtitle);
  for (PetscInt column = 0; column < plot->columns.count; column++) {
    BVP4Trace            traces[2] = {{0}};
    const PetscErrorCode error = BVP4TraceColumn_Private(comm, &plot->columns, column, &plot->breakpoints, PIXELS, traces);

    if (!error && sheet.file) PutDiagram(sheet.file, plot, column, traces, &across);
    PetscCall(PetscFree(traces[0].points));
    PetscCall(PetscFree(traces[1].points));
    PetscCall(error);
  }
  if (sheet.file) (void)fputs("</svg>\n", sheet.file);
  PetscCall(BVP4SheetEnd_Private(&sheet));
  PetscFunctionReturn(PETSC_SUCCESS);
}
