#include "panel/frozen.h"

#define WAVE_TOL       1e-2 /* relative; wavenumbers only choose the widths of panels */
#define MAX_ROOT_STEPS 100  /* a fourfold root, the slowest, gains a digit in eight steps */

/* A solution is a wave if its rate of decay is at most this times its wavenumber. With real coefficients, that leaves out the roots at
   45 degrees of a beam on a foundation, which make layers. With complex ones, modes can be made of such roots. */
#define REAL_CONE    0.5
#define COMPLEX_CONE 1.2

void BVP4Freeze_Private(BVP4Form form, const PetscComplex a[BVP4_TERMS], PetscReal length, PetscComplex c[4])
{
  PetscReal power = 1;

  for (PetscInt j = 0; j < 4; j++) c[j] = a[j];
  if (form == BVP4_FORM_FORCES) {
    c[0] *= a[BVP4_LEADING];
    c[1] *= a[BVP4_LEADING];
    c[2] += a[BVP4_AXIAL] * a[BVP4_LEADING];
  }
  for (PetscInt j = 3; j >= 0; j--) {
    power *= length;
    c[j] *= power;
  }
}

PetscReal BVP4FrozenSize_Private(const PetscComplex c[4])
{
  return BVP4RoughSize_Private(c[0]) + BVP4RoughSize_Private(c[1]) + BVP4RoughSize_Private(c[2]) + BVP4RoughSize_Private(c[3]);
}

/* Roots of very different sizes each balance a pair of terms, and those sizes are the first guesses. Returns the number of zero roots. */
static PetscInt GuessRoots(const PetscComplex c[4], PetscComplex z[4])
{
  const PetscComplex spiral = PetscCMPLX(0.4, 0.9);
  PetscComplex       turn = 1;
  PetscInt           top = 4;

  while (top > 0) {
    const PetscReal leading = top == 4 ? 1 : BVP4RoughSize_Private(c[top]);
    PetscReal       radius = 0;
    PetscInt        next = 0;

    for (PetscInt j = 0; j < top; j++) {
      const PetscReal size = c[j] == 0 ? 0 : PetscPowReal(BVP4RoughSize_Private(c[j]) / leading, (PetscReal)1 / (top - j));

      if (size > radius) next = j;
      radius = PetscMax(radius, size);
    }
    if (radius == 0) break;
    while (top > next) z[--top] = radius * (turn *= spiral);
  }
  for (PetscInt i = 0; i < top; i++) z[i] = 0;
  return top;
}

/* By the Weierstrass iteration. */
void BVP4QuarticRoots_Private(const PetscComplex c[4], PetscReal tol, PetscComplex z[4])
{
  const PetscInt zeros = GuessRoots(c, z);
  PetscReal      change = 1;

  for (PetscInt it = 0; it < MAX_ROOT_STEPS && change >= tol; it++) {
    change = 0;
    for (PetscInt i = zeros; i < 4; i++) {
      const PetscComplex product = (z[i] - z[(i + 1) % 4]) * (z[i] - z[(i + 2) % 4]) * (z[i] - z[(i + 3) % 4]);
      const PetscReal    square = PetscSqr(PetscRealPartComplex(product)) + PetscSqr(PetscImaginaryPartComplex(product));
      PetscComplex       step;

      if (square == 0) continue;
      step = ((((z[i] + c[3]) * z[i] + c[2]) * z[i] + c[1]) * z[i] + c[0]) * (PetscConjComplex(product) / square);
      z[i] -= step;
      change = PetscMax(change, BVP4RoughSize_Private(step) / (BVP4RoughSize_Private(z[i]) + PETSC_SMALL));
    }
  }
}

PetscReal BVP4Wavenumber_Private(const PetscComplex c[4])
{
  PetscReal    scale = 0, largest = 0, cone = REAL_CONE;
  PetscComplex scaled[4], z[4];

  for (PetscInt j = 0; j < 4; j++) {
    scale = PetscMax(scale, PetscPowReal(PetscAbsComplex(c[j]), (PetscReal)1 / (4 - j)));
    if (PetscImaginaryPartComplex(c[j]) != 0) cone = COMPLEX_CONE;
  }
  if (scale == 0 || PetscIsInfOrNanReal(scale)) return scale;
  for (PetscInt j = 0; j < 4; j++) scaled[j] = c[j] / PetscPowRealInt(scale, 4 - j);
  BVP4QuarticRoots_Private(scaled, WAVE_TOL, z);
  for (PetscInt i = 0; i < 4; i++) {
    const PetscReal turn = PetscAbsReal(PetscImaginaryPartComplex(z[i]));

    if (PetscAbsReal(PetscRealPartComplex(z[i])) <= cone * turn) largest = PetscMax(largest, turn);
  }
  return scale * largest;
}
