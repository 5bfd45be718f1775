#include "output/canvas.h"

enum {
  TICK_HEIGHT = 21, /* the least room for a label on an upright axis, */
  TICK_WIDTH = 64   /* and on a level one */
};

void BVP4CanvasEscape_Private(FILE *file, int most, const char text[])
{
  for (int count = 0; *text && count < most; count++) {
    const int length = BVP4CharacterLength_Private(text);

    if (strchr("<>&\"", *text)) (void)fprintf(file, "&#%d;", *text);
    else if (length) (void)fwrite(text, 1, length, file);
    else (void)fputc(' ', file);
    text += PetscMax(length, 1);
  }
  if (*text) (void)fputs("...", file);
}

void BVP4CanvasText_Private(FILE *file, int x, int y, const char attributes[], int most, const char text[])
{
  if (!text || !text[0]) return;
  (void)fprintf(file, "<text x=\"%d\" y=\"%d\" %s>", x, y, attributes);
  BVP4CanvasEscape_Private(file, most, text);
  (void)fputs("</text>\n", file);
}

int BVP4CanvasWidth_Private(const char text[])
{
  int width = 0;

  for (; *text; text++) {
    if (strchr(" .,-'|iltf[]", *text)) width += 4;
    else if (strchr("mwMW=+", *text)) width += 10;
    else if ((*text & 0xC0) != 0x80) width += 7;
  }
  return width;
}

/* They lie at multiples of 1, 2 or 5 times a power of ten, and are fewer if the labels are long. */
void BVP4CanvasTicks_Private(FILE *file, const BVP4Axis *axis, PetscBool horizontal, PetscBool labelled, const BVP4Box *box)
{
  const int       most = PetscClipInterval(abs(axis->length) / (horizontal ? TICK_WIDTH : TICK_HEIGHT), 3, 10);
  const PetscReal size = PetscMax(PetscAbsReal(axis->low), PetscAbsReal(axis->high)), span = axis->high - axis->low;
  const PetscReal least = span / (horizontal && size > 1000 * span ? most / 2 : most);
  const PetscReal power = PetscPowReal(10, PetscFloorReal(PetscLog10Real(least)));
  const PetscReal step = power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
  const PetscReal first = PetscCeilReal(axis->low / step - PETSC_SMALL);
  int             digits, clear = INT_MIN; /* the first pixel to the right of the last label */

  if (!(step > 0 && step < PETSC_MAX_REAL)) return;
  digits = PetscMax(size < 1e7 ? 7 : 3, 2 + (int)PetscLog10Real(size / step));
  for (int k = 0; k <= most && (first + k - PETSC_SMALL) * step <= axis->high; k++) {
    const PetscReal  value = (first + k) * step;
    const BVP4Number label = BVP4FormatReal_Private(value, digits);
    const int        at = BVP4AxisPixel_Private(axis, value);
    const int        half = BVP4CanvasWidth_Private(label.text) / 2 + 5;
    const char      *colour = value == 0 ? "#999" : "#e4e4e4";

    if (horizontal) (void)fprintf(file, "<path d=\"M%d %dV%d\" stroke=\"%s\"/>\n", at, box->top, box->bottom, colour);
    else (void)fprintf(file, "<path d=\"M%d %dH%d\" stroke=\"%s\"/>\n", box->left, at, box->right, colour);
    if (horizontal && at - half < clear) continue;
    clear = at + half;
    if (labelled && horizontal)
      BVP4CanvasText_Private(file, at, box->bottom + 16, "text-anchor=\"middle\"", (int)sizeof label.text, label.text);
    else if (labelled) BVP4CanvasText_Private(file, box->left - 6, at + 4, "text-anchor=\"end\"", (int)sizeof label.text, label.text);
  }
}

static void PutSymbol(FILE *file, const char name[], const char place[], const char fill[], const char path[])
{
  (void)fprintf(file, "<path class=\"%s\" transform=\"%s\" d=\"%s\" fill=\"%s\" stroke=\"#333\" stroke-width=\"1.2\"/>\n", name, place,
                path, fill);
}

void BVP4CanvasMark_Private(FILE *file, unsigned kinds, int x, int y, PetscBool downward, int outward)
{
  const unsigned clamp = BVP4_MARK_PIN | BVP4_MARK_GUIDE;
  char           place[96];

  (void)snprintf(place, sizeof place, "translate(%d %d) rotate(%d) scale(%d 1)", x, y, downward ? 90 : 0, outward > 0 ? -1 : 1);
  if ((kinds & clamp) == clamp && outward)
    PutSymbol(file, "clamp", place, "none", "M0-13v26M0-13l-6 5M0-8l-6 5M0-3l-6 5M0 2l-6 5M0 7l-6 5M0 12l-6 5");
  else if ((kinds & clamp) == clamp) PutSymbol(file, "clamp", place, "#333", "M-5-9h10v18h-10z");
  else if (kinds & BVP4_MARK_PIN)
    PutSymbol(file, "pin", place, "white", "M0 2l7 12h-14zM-10 14h20M-6 14l-3 4M-1 14l-3 4M4 14l-3 4M9 14l-3 4");
  else if (kinds & BVP4_MARK_GUIDE) PutSymbol(file, "guide", place, "none", "M0-10v20M-5-13v26M-5-9l-4 4M-5-3l-4 4M-5 3l-4 4M-5 9l-4 4");
  if (kinds & BVP4_MARK_SPRING) PutSymbol(file, "spring", place, "none", "M0 0v4l5 1l-10 3l10 3l-10 3l5 1v3M-7 18h14");
  if (kinds & BVP4_MARK_COIL) PutSymbol(file, "coil", place, "none", "M-5 0a6 6 0 0 1 12 0a8 8 0 0 1-16 0a10 10 0 0 1 20 0");
  if (kinds & BVP4_MARK_HINGE) PutSymbol(file, "hinge", place, "white", "M-4 0a4 4 0 0 1 8 0a4 4 0 0 1-8 0z");
}
