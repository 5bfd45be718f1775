#include "panel/turning.h"

enum {
  CELLS_PER_TERM = 8, /* Chebyshev points this dense separate the turning points */
  SECANT_STEPS = 12   /* before bisection takes over, as it must at a corner of the modulus */
};

typedef struct {
  PetscInt    terms;
  PetscBool   modulus;
  PetscScalar c[BVP4_MAX_NODES];
} Series;

/* The slope of the real part, or of half the squared modulus, from P'_(k+1) = (k + 1) P_k + t P'_k. */
static PetscReal Slope(const Series *s, PetscReal t)
{
  PetscScalar value = 0, slope = 0;
  PetscReal   below = 0, p = 1, dp = 0;

  for (PetscInt k = 0; k < s->terms; k++) {
    const PetscReal above = ((2 * k + 1) * t * p - k * below) * (1 / (PetscReal)(k + 1));

    value += s->c[k] * p;
    slope += s->c[k] * dp;
    dp = (k + 1) * p + t * dp;
    below = p;
    p = above;
  }
  return PetscRealPart(s->modulus ? slope * PetscConj(value) : slope);
}

/* The Illinois variant of false position, in a bracket at exactly one of whose ends the slope is positive. */
static PetscReal Refine(const Series *s, PetscReal t[2], PetscReal slope[2])
{
  const PetscBool rises = (PetscBool)(slope[0] > 0);

  for (int step = 0, last = -1; t[1] - t[0] > PETSC_MACHINE_EPSILON; step++) {
    const PetscReal next = t[0] + (t[1] - t[0]) * (step < SECANT_STEPS ? slope[0] / (slope[0] - slope[1]) : (PetscReal)0.5);
    const PetscReal here = Slope(s, next);
    const int       moved = (here > 0) != rises;

    if (here == 0 || !(t[0] < next && next < t[1])) return next;
    if (moved == last) slope[!moved] /= 2;
    t[moved] = next;
    slope[moved] = here;
    last = moved;
  }
  return t[0];
}

/* Scales the series against overflow, and drops last terms that are only rounding: a span of a beam mostly needs five. */
static void Prepare(PetscInt terms, const PetscScalar c[], Series *s)
{
  PetscReal radius = 0;

  for (PetscInt k = 0; k < terms; k++) s->c[k] = s->modulus ? c[k] : PetscRealPart(c[k]);
  for (PetscInt k = 1; k < terms; k++) radius += PetscAbsScalar(s->c[k]);
  while (terms > 2 && PetscAbsScalar(s->c[terms - 1]) < 16 * PETSC_MACHINE_EPSILON * radius) terms--;
  s->terms = radius > 0 && radius < PETSC_MAX_REAL ? terms : 0;
  for (PetscInt k = 0; k < s->terms; k++) s->c[k] /= radius;
}

/* |P'_k| is at most k (k + 1) / 2. */
static PetscBool IsMonotone(const Series *s)
{
  PetscReal rest = 0;

  if (s->terms < 2) return PETSC_TRUE;
  for (PetscInt k = 2; k < s->terms; k++) rest += PetscAbsScalar(s->c[k]) * (PetscReal)(k * (k + 1)) / 2;
  return (PetscBool)(!s->modulus && rest < PetscAbsScalar(s->c[1]));
}

PetscInt BVP4TurningPoints_Private(PetscInt terms, const PetscScalar c[], PetscBool modulus, PetscReal t[])
{
  Series    s;
  PetscInt  cells, count = 0;
  PetscReal from = -1, before, cosine, slope;

  s.modulus = modulus;
  Prepare(terms, c, &s);
  if (IsMonotone(&s)) return 0;
  cells = CELLS_PER_TERM * s.terms;
  cosine = PetscCosReal(PETSC_PI / cells);
  before = -cosine;
  slope = Slope(&s, from);
  for (PetscInt cell = 1; cell <= cells && count < BVP4_MAX_NODES; cell++) {
    const PetscReal to = cell < cells ? 2 * cosine * from - before : 1, next = Slope(&s, to);

    if ((next > 0) != (slope > 0)) t[count++] = Refine(&s, (PetscReal[]){from, to}, (PetscReal[]){slope, next});
    before = from;
    from = to;
    slope = next;
  }
  return count;
}
