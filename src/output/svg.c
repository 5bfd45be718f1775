/* Diagrams lie one below the other. On a downward page those along x stand side by side instead. Lengths are in pixels. */
#include "output/svg.h"
#include "output/canvas.h"

enum {
  WIDTH = 860,
  LEFT = 104, /* of the frames */
  RIGHT = WIDTH - 24,
  INSET = 12,    /* keeps a layer at an end off the frame */
  HEADROOM = 22, /* for the label of a peak */
  LINE = 19,     /* of the heading */
  FRAME = 164,
  PLANE = 340,
  ABOVE = 20, /* a frame, for its caption and legend */
  BELOW = 20, /* and for its ticks */
  NAME = 22,  /* of the axis across */
  BEAM = 68,
  DEPTH = 460, /* of an upright diagram */
  SIDE_BY_SIDE = 4,
  GUTTER = 14,
  BEAM_WIDTH = 132,
  TITLE_CHARACTERS = 100,
  MOST_MARKS = 200,
  MOST_DOTS = 2000 /* of one curve */
};

/* Okabe and Ito's, darkened, which also those who are colour-blind tell apart. */
static const char *const colours[] = {"#1f5fa8", "#c2410c", "#0f8060", "#a8508a", "#b07d00", "#3a9fd0", "#555555"};

/* A diagram in its place. */
typedef struct {
  FILE              *file;
  const BVP4Page    *page;
  const BVP4Diagram *diagram;
  PetscBool          upright;
  BVP4Box            box;
  BVP4Axis           across, up;
  int                nlabels;
  BVP4Box            labels[BVP4_MOST_LABELS];
} Frame;

static const char *Colour(int index)
{
  return colours[index % PETSC_STATIC_ARRAY_LENGTH(colours)];
}

static PetscBool IsFinite(BVP4Point p)
{
  return (PetscBool)(PetscAbsReal(p.x) < PETSC_MAX_REAL && PetscAbsReal(p.y) < PETSC_MAX_REAL);
}

/* Sets the range of an axis to that of the curves. It holds zero, if wanted, unless that would flatten a curve which varies by more than rounding. */
static void FindRange(const BVP4Diagram *diagram, PetscBool up, PetscBool zero, BVP4Axis *axis)
{
  PetscReal size;

  axis->low = PETSC_MAX_REAL;
  axis->high = PETSC_MIN_REAL;
  for (PetscInt c = 0; c < diagram->ncurves; c++) {
    for (PetscInt k = 0; k < diagram->curves[c].trace.count; k++) {
      const BVP4Point p = diagram->curves[c].trace.points[k];
      const PetscReal value = up ? p.y : p.x;

      if (!(PetscAbsReal(value) < PETSC_MAX_REAL)) continue;
      axis->low = PetscMin(axis->low, value);
      axis->high = PetscMax(axis->high, value);
    }
  }
  if (axis->low > axis->high) axis->low = axis->high = 0;
  size = PetscMax(PetscAbsReal(axis->low), PetscAbsReal(axis->high));
  if ((zero && axis->high - axis->low > size / 4) ||
      axis->high - axis->low <= size * (zero ? (PetscReal)1e-6 : 64 * PETSC_MACHINE_EPSILON)) {
    axis->low = PetscMin(axis->low, 0);
    axis->high = PetscMax(axis->high, 0);
  }
  if (!(axis->high / 2 > axis->low / 2)) axis->low = -1, axis->high = 1;
}

/* In tenths of a pixel. */
static void Locate(const Frame *f, BVP4Point p, int *x, int *y)
{
  *(f->upright ? y : x) = BVP4AxisTenths_Private(&f->across, p.x);
  *(f->upright ? x : y) = BVP4AxisTenths_Private(&f->up, p.y);
}

static void PutPoint(const Frame *f, const char before[], BVP4Point p, const char after[])
{
  int x, y;

  Locate(f, p, &x, &y);
  (void)fprintf(f->file, "%s%d,%d%s", before, x, y, after);
}

/* The last point before `end` that a straight line from point `from` can reach while it passes the others within a tenth of a pixel. */
static PetscInt Reach(const Frame *f, const BVP4Point p[], PetscInt from, PetscInt end)
{
  PetscReal least = PETSC_MIN_REAL, most = PETSC_MAX_REAL; /* slopes */

  for (PetscInt k = from + 1; k < end; k++) {
    const PetscReal run = BVP4AxisTenths_Private(&f->across, p[k].x) - BVP4AxisTenths_Private(&f->across, p[from].x);
    const PetscReal rise = BVP4AxisTenths_Private(&f->up, p[k].y) - BVP4AxisTenths_Private(&f->up, p[from].y);

    if (p[k].x < p[k - 1].x) return PetscMax(k - 1, from + 1);
    if (run == 0 && rise == 0) continue;
    if (run == 0) return k;
    if (rise / run < least || rise / run > most) return k - 1;
    least = PetscMax(least, (rise - 1) / run);
    most = PetscMin(most, (rise + 1) / run);
  }
  return PetscMax(from + 1, end - 1);
}

static void PutPoints(const Frame *f, const BVP4Point p[], PetscInt from, PetscInt end)
{
  for (PetscInt k = from; k < end; k = Reach(f, p, k, end)) PutPoint(f, "", p[k], " ");
}

static void PutShade(const Frame *f, const BVP4Curve *curve, PetscInt from, PetscInt end)
{
  const BVP4Point *p = curve->trace.points;
  const PetscReal  base = PetscClipInterval(0, f->up.low, f->up.high);

  (void)fprintf(f->file, "<polygon transform=\"scale(0.1)\" fill=\"%s\" fill-opacity=\"0.12\" points=\"", colours[0]);
  PutPoints(f, p, from, end);
  if (curve->style == BVP4_CURVE_AREA) {
    PutPoint(f, "", (BVP4Point){p[end - 1].x, base}, " ");
    PutPoint(f, "", (BVP4Point){p[from].x, base}, "");
  }
  for (PetscInt k = end - 1; curve->style == BVP4_CURVE_BAND && k >= from; k--)
    if (IsFinite(curve[-1].trace.points[k])) PutPoint(f, "", curve[-1].trace.points[k], " ");
  (void)fputs("\"/>\n", f->file);
}

/* Each dot is a stroke of no length, with round caps. */
static void PutDots(const Frame *f, const char colour[], int size, const BVP4Point p[], PetscInt count)
{
  (void)fprintf(f->file, "<path transform=\"scale(0.1)\" stroke=\"%s\" stroke-width=\"%d\" stroke-linecap=\"round\" d=\"", colour, size);
  for (PetscInt k = 0; k < count; k += 1 + count / MOST_DOTS)
    if (IsFinite(p[k])) PutPoint(f, "M", p[k], "h1");
  (void)fputs("\"/>\n", f->file);
}

static void PutCurve(const Frame *f, const BVP4Curve *curve)
{
  const BVP4Point *p = curve->trace.points;
  const PetscInt   count = curve->trace.count;

  for (PetscInt from = 0, end; from < count && curve->style != BVP4_CURVE_DOTS; from = end + 1) {
    for (end = from; end < count && IsFinite(p[end]);) end++;
    if (end == from) continue;
    if (curve->style <= BVP4_CURVE_BAND) PutShade(f, curve, from, end);
    (void)fprintf(f->file,
                  "<polyline transform=\"scale(0.1)\" fill=\"none\" stroke=\"%s\" stroke-width=\"16\" stroke-linejoin=\"round\" points=\"",
                  Colour(curve->colour));
    PutPoints(f, p, from, end);
    (void)fputs("\"/>\n", f->file);
  }
  if (curve->style >= BVP4_CURVE_DOTTED) PutDots(f, Colour(curve->colour), count > 100 ? 30 : 55, p, count);
}

/* Moves a box into the limits, and takes it if no earlier label lies there. */
static PetscBool Claim(Frame *f, BVP4Box limits, BVP4Box *box)
{
  const int dx = PetscMax(limits.left - box->left, PetscMin(0, limits.right - box->right)),
            dy = PetscMax(limits.top - box->top, PetscMin(0, limits.bottom - box->bottom));

  *box = (BVP4Box){box->left + dx, box->top + dy, box->right + dx, box->bottom + dy};
  for (const BVP4Box *other = f->labels; other < f->labels + f->nlabels; other++)
    if (box->left < other->right + 4 && other->left < box->right + 4 && box->top < other->bottom && other->top < box->bottom)
      return PETSC_FALSE;
  f->labels[f->nlabels++] = *box;
  return PETSC_TRUE;
}

static void PutLabel(Frame *f, const BVP4Label *label)
{
  const int     half = BVP4CanvasWidth_Private(label->words.text) / 2 + 2;
  const BVP4Box inside = {f->box.left + 2, f->box.top + 2, f->box.right - 2, f->box.bottom - 2};
  int           x, y;

  if (!IsFinite(label->at) || label->at.x < f->across.low || label->at.x > f->across.high) return;
  Locate(f, label->at, &x, &y);
  for (int attempt = 0; attempt < 2; attempt++) {
    const PetscBool above = f->upright ? (PetscBool)(y / 10 > f->box.top + 2 * HEADROOM) : label->above;
    const int       top = y / 10 + ((int)above != attempt ? -19 : 5);
    BVP4Box         box = {x / 10 - half, top, x / 10 + half, top + 14};

    if (!Claim(f, inside, &box)) continue;
    (void)fprintf(f->file, "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"14\" fill=\"white\" fill-opacity=\"0.8\"/>\n", box.left, box.top,
                  2 * half);
    BVP4CanvasText_Private(f->file, box.left + half, box.top + 11, "class=\"label\" text-anchor=\"middle\" font-size=\"11\"",
                           TITLE_CHARACTERS, label->words.text);
    PutDots(f, "#222", 45, &label->at, 1);
    return;
  }
}

/* From the right, for as long as there is room beside the caption. */
static void PutLegend(const Frame *f)
{
  const BVP4Diagram *diagram = f->diagram;
  const int          room = f->box.right - f->box.left - (f->upright ? 0 : BVP4CanvasWidth_Private(diagram->caption.text));
  int                width = 0;
  PetscInt           shown = 0;

  for (; shown < diagram->ncurves && width + BVP4CanvasWidth_Private(diagram->curves[shown].name.text) + 12 < room; shown++)
    width += BVP4CanvasWidth_Private(diagram->curves[shown].name.text) + 12;
  for (PetscInt c = 0; c < shown; c++) {
    const BVP4Curve *curve = &diagram->curves[c];

    BVP4CanvasText_Private(f->file, f->box.right - width + 12, f->box.top - 5,
                           BVP4Words_Private("font-size=\"11\" fill=\"%s\"", Colour(curve->colour)).text, TITLE_CHARACTERS,
                           curve->name.text);
    width -= BVP4CanvasWidth_Private(curve->name.text) + 12;
  }
}

static void PutTurned(FILE *file, int y, int length, const char text[])
{
  const int size = PetscClipInterval(11 * length / PetscMax(BVP4CanvasWidth_Private(text), 1), 9, 14);

  BVP4CanvasText_Private(file, 22, y,
                         BVP4Words_Private("text-anchor=\"middle\" font-size=\"%d\" transform=\"rotate(-90 22 %d)\"", size, y).text,
                         length / 5, text);
}

static void SetAxes(Frame *f)
{
  const BVP4Box *box = &f->box;
  const int      width = box->right - box->left, height = box->bottom - box->top,
            side = f->diagram->kind == BVP4_DIAGRAM_PLANE ? 2 * INSET : INSET;

  f->across = (BVP4Axis){f->page->a, f->page->b, box->left + side, width - 2 * side};
  f->up = (BVP4Axis){0, 1, box->bottom - HEADROOM, 2 * HEADROOM - height};
  if (f->upright) {
    f->across = (BVP4Axis){f->page->a, f->page->b, box->top + INSET, height - 2 * INSET};
    f->up = (BVP4Axis){0, 1, box->left + HEADROOM, width - 2 * HEADROOM};
  }
  if (f->diagram->kind > BVP4_DIAGRAM_ALONG)
    FindRange(f->diagram, PETSC_FALSE, (PetscBool)(f->diagram->kind == BVP4_DIAGRAM_PLANE), &f->across);
  FindRange(f->diagram, PETSC_TRUE, PETSC_TRUE, &f->up);
}

static void PutDiagram(Frame *f, PetscBool first_in_row)
{
  const BVP4Diagram *diagram = f->diagram;
  const BVP4Box     *box = &f->box;
  const int          width = box->right - box->left, height = box->bottom - box->top;

  BVP4CanvasTicks_Private(f->file, f->upright ? &f->up : &f->across, PETSC_TRUE, PETSC_TRUE, box);
  BVP4CanvasTicks_Private(f->file, f->upright ? &f->across : &f->up, PETSC_FALSE, first_in_row, box);
  (void)fprintf(f->file, "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"none\" stroke=\"#888\"/>\n", box->left, box->top, width,
                height);
  for (PetscInt c = 0; c < diagram->ncurves; c++) PutCurve(f, &diagram->curves[c]);
  for (PetscInt k = 0; k < diagram->nlabels; k++) PutLabel(f, &diagram->labels[k]);
  PutLegend(f);
  if (f->upright) {
    BVP4CanvasText_Private(f->file, box->left + width / 2, box->bottom + BELOW + 15, "text-anchor=\"middle\" font-size=\"13\"", width / 7,
                           diagram->up.text);
    BVP4CanvasText_Private(f->file, box->left + width / 2, box->bottom + BELOW + 31, "text-anchor=\"middle\" font-size=\"11\"", width / 6,
                           diagram->caption.text);
    if (first_in_row) PutTurned(f->file, box->top + height / 2, height, diagram->across.text);
  } else {
    BVP4CanvasText_Private(f->file, box->left, box->top - 5, "font-size=\"11\"", width / 6, diagram->caption.text);
    PutTurned(f->file, box->top + height / 2, height + ABOVE, diagram->up.text);
  }
}

/* A reaction stands below its support, or to the right of it. */
static void PutReaction(Frame *f, const BVP4Label *label, int line)
{
  const int   at = BVP4AxisPixel_Private(&f->across, label->at.x), height = label->more.text[0] ? 26 : 13;
  const int   half = PetscMax(BVP4CanvasWidth_Private(label->words.text), BVP4CanvasWidth_Private(label->more.text)) / 2;
  const char *attributes =
    f->upright ? "class=\"reaction\" font-size=\"11\"" : "class=\"reaction\" text-anchor=\"middle\" font-size=\"11\"";
  BVP4Box box = {at - half, line + 22, at + half, line + 22 + height};

  if (f->upright) box = (BVP4Box){line + 16, at - height / 2, line + 17, at + height / 2};
  if (label->at.x < f->across.low || label->at.x > f->across.high || !Claim(f, (BVP4Box){2, 0, WIDTH - 2, f->box.bottom + BELOW}, &box))
    return;
  for (int k = 0; k < 2; k++)
    BVP4CanvasText_Private(f->file, (box.left + box.right) / 2, box.top + 10 + 13 * k, attributes, TITLE_CHARACTERS,
                           k ? label->more.text : label->words.text);
}

static void PutBeam(Frame *f)
{
  const BVP4Page *page = f->page;
  const int       line = f->upright ? f->box.left + 20 : f->box.top + 14;
  int             last = -1, spacing = page->nmarks > MOST_MARKS ? 8 : 1;

  (void)fprintf(f->file,
                f->upright ? "<path d=\"M%d %dv%d\" stroke=\"#333\" stroke-width=\"3\"/>\n"
                           : "<path d=\"M%d %dh%d\" stroke=\"#333\" stroke-width=\"3\"/>\n",
                f->upright ? line : f->across.start, f->upright ? f->across.start : line, f->across.length);
  for (const BVP4Mark *mark = page->marks; mark < page->marks + page->nmarks; mark++) {
    const int at = BVP4AxisPixel_Private(&f->across, mark->x), outward = (mark->x == page->heading.b) - (mark->x == page->heading.a);

    if (mark->x < page->a || mark->x > page->b || (at < last + spacing && !outward)) continue;
    BVP4CanvasMark_Private(f->file, mark->kinds, f->upright ? line : at, f->upright ? at : line, f->upright, outward);
    last = at;
  }
  for (PetscInt k = 0; k < f->diagram->nlabels; k++) PutReaction(f, &f->diagram->labels[k], line);
}

/* Draws, unless there is no file. */
static void Put(FILE *file, const BVP4Page *page, PetscInt d, BVP4Box box, PetscBool first_in_row)
{
  Frame f = {.file = file, .page = page, .diagram = &page->diagrams[d], .box = box};

  if (!file) return;
  f.upright = (PetscBool)(page->downward && f.diagram->kind <= BVP4_DIAGRAM_ALONG);
  SetAxes(&f);
  if (f.diagram->kind == BVP4_DIAGRAM_BEAM) PutBeam(&f);
  else PutDiagram(&f, first_in_row);
}

/* Each puts diagrams from *d on below *top, and moves both on. An upright beam stands to the right of the first row. */
static void PutUprightRow(FILE *file, const BVP4Page *page, PetscInt *d, int *top)
{
  const PetscInt beam = page->diagrams[*d].kind == BVP4_DIAGRAM_BEAM ? (*d)++ : -1;
  const int      right = page->nmarks ? WIDTH - BEAM_WIDTH : RIGHT + GUTTER, left = LEFT - 24, y = *top + ABOVE;
  int            along = 0, abreast, width;

  for (PetscInt k = 0; k < page->count; k++) along += page->diagrams[k].kind == BVP4_DIAGRAM_ALONG;
  abreast = along <= SIDE_BY_SIDE ? PetscMax(along, 2) : SIDE_BY_SIDE - (along <= 2 * (SIDE_BY_SIDE - 1));
  width = (right - left) / abreast;
  for (int k = 0; k < abreast && *d < page->count && page->diagrams[*d].kind == BVP4_DIAGRAM_ALONG; k++)
    Put(file, page, (*d)++, (BVP4Box){left + k * width, y, left + (k + 1) * width - GUTTER, y + DEPTH}, (PetscBool)!k);
  if (beam >= 0) Put(file, page, beam, (BVP4Box){right, y, WIDTH, y + DEPTH}, PETSC_FALSE);
  *top = y + DEPTH + BELOW + 2 * NAME - 8;
}

static void PutLevelRow(FILE *file, const BVP4Page *page, PetscInt *d, int *top)
{
  const BVP4Diagram *diagram = &page->diagrams[*d];
  const int          y = *top + ABOVE, bottom = y + (diagram->kind == BVP4_DIAGRAM_PLANE ? PLANE : FRAME);

  if (diagram->kind == BVP4_DIAGRAM_BEAM) {
    Put(file, page, (*d)++, (BVP4Box){LEFT, *top + 4, RIGHT, *top + BEAM}, PETSC_TRUE);
    *top += diagram->nlabels ? BEAM : BEAM / 2 + 4;
    return;
  }
  Put(file, page, (*d)++, (BVP4Box){LEFT, y, RIGHT, bottom}, PETSC_TRUE);
  *top = bottom + BELOW;
  if (*d < page->count && diagram[1].kind == diagram->kind && !strcmp(diagram[1].across.text, diagram->across.text)) return;
  if (file)
    BVP4CanvasText_Private(file, (LEFT + RIGHT) / 2, *top + 15, "text-anchor=\"middle\" font-size=\"14\"", TITLE_CHARACTERS,
                           diagram->across.text);
  *top += NAME;
}

/* Returns the height of the page. Without a file, that is all it does. */
static int PutPage(FILE *file, const BVP4Page *page)
{
  const char *const lines[] = {page->heading.title, page->heading.equation, page->heading.conditions};
  const char *const fonts[] = {"font-size=\"15\" font-weight=\"bold\"", "font-size=\"13\"", "font-size=\"13\" fill=\"#555\""};
  int               top = 6;

  for (int k = 0; k < 3; k++) {
    if (!lines[k]) continue;
    top += k ? LINE : LINE + 2;
    if (file) BVP4CanvasText_Private(file, LEFT, top - 3, fonts[k], k ? TITLE_CHARACTERS : 3 * TITLE_CHARACTERS / 4, lines[k]);
  }
  top += 4;
  for (PetscInt d = 0; d < page->count;) {
    if (page->downward && page->diagrams[d].kind <= BVP4_DIAGRAM_ALONG) PutUprightRow(file, page, &d, &top);
    else PutLevelRow(file, page, &d, &top);
  }
  return top + 6;
}

static void PutFile(FILE *file, const BVP4Page *page)
{
  const char *title = page->heading.title ? page->heading.title : page->heading.equation;
  const int   height = PutPage(NULL, page);

  (void)fprintf(file,
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                "viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" font-size=\"12\">\n<title>",
                WIDTH, height, WIDTH, height);
  BVP4CanvasEscape_Private(file, TITLE_CHARACTERS, title ? title : "bvp4");
  (void)fprintf(file, "</title>\n<rect width=\"%d\" height=\"%d\" fill=\"white\"/>\n", WIDTH, height);
  (void)PutPage(file, page);
  (void)fputs("</svg>\n", file);
}

PetscErrorCode BVP4WriteSVG_Private(const BVP4Page *page, PetscViewer viewer)
{
  BVP4Sheet sheet;

  PetscFunctionBegin;
  PetscCall(BVP4SheetBegin_Private(viewer, &sheet));
  if (sheet.file) PutFile(sheet.file, page);
  PetscCall(BVP4SheetEnd_Private(&sheet));
  PetscFunctionReturn(PETSC_SUCCESS);
}
