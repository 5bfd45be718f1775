/* Where an infinite end is first cut off. */
#include "solver/ends/ends.h"

/* The slowest exponential must fall to the tolerance over the first half of the way to the cut, with this margin on the distance. */
#define MARGIN ((PetscReal)1.2)
/* The modes of eigenvalues away from the target reach farther, and an octave more costs far less than a second search. */
#define FOR_MODES 2
/* Without exponentials, the first cut is this many times as far as the problem's own places are apart. */
#define ALGEBRAIC_DISTANCE 64
/* Nearer than where the exponents are this small, no solution needs narrower panels. */
#define GENTLE 8
#define LEAP   16 /* of the search for a distance */

enum {
  MOST_DOUBLINGS = 128
};

static void Include(PetscReal x, PetscReal core[2])
{
  if (!(PetscAbsReal(x) < BVP4_HORIZON)) return;
  core[0] = PetscMin(core[0], x);
  core[1] = PetscMax(core[1], x);
}

/* The core holds every place that the problem names. */
PetscErrorCode BVP4FindCore_Private(BVP4 bvp)
{
  PetscReal core[2] = {BVP4_HORIZON, -BVP4_HORIZON}, *declared;
  PetscInt  count;

  PetscFunctionBegin;
  PetscCall(BVP4ListDeclared_Private(bvp, &count, &declared));
  for (PetscInt i = 0; i < count; i++) Include(declared[i], core);
  PetscCall(PetscFree(declared));
  Include(bvp->problem.a, core);
  Include(bvp->problem.b, core);
  for (PetscInt end = 0; end < 2; end++) bvp->problem.ends.end[end].origin = core[0] <= core[1] ? core[end] : 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Minus the exponent of the slowest of the solutions that fall exponentially far out. Where the coefficients overflow, all have fallen. */
static PetscErrorCode Fall(BVP4 bvp, const BVP4Equation *equation, PetscInt end, PetscReal distance, PetscReal *fall)
{
  const BVP4OpenEnd *open = &bvp->problem.ends.end[end];
  BVP4Exponents      exponents;

  PetscFunctionBegin;
  PetscCall(BVP4Exponents_Private(equation, bvp->problem.ends.lambda, open->origin, end ? distance : -distance, &exponents));
  *fall = exponents.finite ? -PetscRealPartComplex(exponents.s[open->far.falling - 1]) : PETSC_MAX_REAL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FindDistance(BVP4 bvp, const BVP4Equation *equation, PetscInt end, PetscReal *distance)
{
  const PetscReal needed = -2 * MARGIN * PetscLogReal(PetscMax(bvp->settings.tol, PETSC_MACHINE_EPSILON));
  PetscReal       fall = 0, nearer = 0;

  PetscFunctionBegin;
  PetscCall(Fall(bvp, equation, end, *distance, &fall));
  while (fall < needed && *distance < BVP4_HORIZON / (4 * LEAP)) {
    *distance *= fall * LEAP > needed ? MARGIN * needed / fall : LEAP;
    PetscCall(Fall(bvp, equation, end, *distance, &fall));
  }
  for (PetscReal leap = LEAP; leap > MARGIN && fall > 2 * needed;) {
    PetscCall(Fall(bvp, equation, end, *distance / leap, &nearer));
    if (nearer < needed) leap = PetscSqrtReal(leap);
    else {
      *distance /= leap;
      fall = nearer;
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4PlanCut_Private(BVP4 bvp, const BVP4Equation *equation, PetscInt end)
{
  BVP4OpenEnds   *ends = &bvp->problem.ends;
  BVP4OpenEnd    *open = &ends->end[end];
  const PetscReal span = ends->end[1].origin - ends->end[0].origin;
  PetscReal       bound, nearer;

  PetscFunctionBegin;
  open->distance = span > 0 ? span : PetscMax(1, PetscAbsReal(open->origin));
  if (open->far.falling && !open->far.waves) PetscCall(FindDistance(bvp, equation, end, &open->distance));
  else open->distance *= ALGEBRAIC_DISTANCE;
  open->near = open->distance / ALGEBRAIC_DISTANCE * GENTLE;
  PetscCall(BVP4ExponentBound_Private(equation, ends->lambda, open->origin, (end ? 1 : -1) * open->near, &bound));
  if (equation->B.sample) open->distance *= FOR_MODES;
  while (bound > GENTLE) { /* unless the exponents stay as they are, toward a singular end */
    PetscCall(BVP4ExponentBound_Private(equation, ends->lambda, open->origin, (end ? 1 : -1) * open->near / 2, &nearer));
    if (!(nearer * MARGIN < bound)) break;
    open->near /= 2;
    bound = nearer;
  }
  ends->last_deviation = 0;
  PetscCall(PetscInfo(bvp, "Cutting the infinite end at %g from x = %g\n", (double)open->distance, (double)open->origin));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CreateCutDomain_Private(BVP4 bvp, PetscInt count, PetscReal declared[], BVP4Domain **domain)
{
  const BVP4OpenEnd *open = bvp->problem.ends.end;
  PetscReal          ends[2] = {bvp->problem.a, bvp->problem.b}, *all;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(count + 2 * MOST_DOUBLINGS, &all));
  PetscCall(PetscArraycpy(all, declared, count));
  PetscCall(PetscFree(declared));
  for (PetscInt end = 0; end < 2; end++) {
    const PetscReal origin = open[end].origin, direction = end ? 1 : -1,
                    least = PetscMax(open[end].near, PETSC_SQRT_MACHINE_EPSILON * PetscAbsReal(origin));
    PetscReal d = PetscMax(open[end].distance, 8 * least);

    if (!open[end].infinite) continue;
    ends[end] = origin + direction * d;
    for (PetscInt k = 0; k < MOST_DOUBLINGS && d >= 2 * least; k++) all[count++] = origin + direction * (d /= 2);
  }
  PetscCall(BVP4DomainCreate_Private(BVP4Comm_Private(bvp), ends[0], ends[1], count, all, domain));
  (*domain)->core = open[1].origin - open[0].origin;
  for (PetscInt end = 0; end < 2; end++) (*domain)->cut[end] = open[end].infinite;
  PetscFunctionReturn(PETSC_SUCCESS);
}
