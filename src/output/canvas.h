/* Text, axes and the symbols of supports in SVG. Lengths are in pixels. */
#pragma once

#include "output/page.h"

/* Maps [low, high] to the pixels from `start` over `length`, which may be negative. */
typedef struct {
  PetscReal low, high;
  int       start, length;
} BVP4Axis;

typedef struct {
  int left, top, right, bottom;
} BVP4Box;

/* In tenths of a pixel, so that no decimal mark is printed. Halving first avoids overflow. */
static inline int BVP4AxisTenths_Private(const BVP4Axis *axis, PetscReal value)
{
  const PetscReal fraction = (value / 2 - axis->low / 2) / (axis->high / 2 - axis->low / 2);

  return (int)(10 * (axis->start + axis->length * PetscClipInterval(fraction, -1, 2)) + (PetscReal)0.5);
}

static inline int BVP4AxisPixel_Private(const BVP4Axis *axis, PetscReal value)
{
  return (BVP4AxisTenths_Private(axis, value) + 5) / 10;
}

/* At most this many characters of a text are written. */
PETSC_INTERN void BVP4CanvasEscape_Private(FILE *file, int most, const char text[]);
PETSC_INTERN void BVP4CanvasText_Private(FILE *file, int x, int y, const char attributes[], int most, const char text[]);

/* About how wide a text is in a font of 11 pixels. */
PETSC_INTERN int BVP4CanvasWidth_Private(const char text[]);

/* Grid lines across the box, with labels below or to the left of it if they are wanted. */
PETSC_INTERN void BVP4CanvasTicks_Private(FILE *file, const BVP4Axis *axis, PetscBool horizontal, PetscBool labelled, const BVP4Box *box);

/* The symbols of a mark on a beam that runs to the right or down. `outward` is -1 or 1 at its ends, and else 0. */
PETSC_INTERN void BVP4CanvasMark_Private(FILE *file, unsigned kinds, int x, int y, PetscBool downward, int outward);
