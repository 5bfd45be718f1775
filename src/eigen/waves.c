/* Local wavenumbers. A mode that the partition cannot carry is absent from the discrete problem, so no error indicator sees it;
   the equation with frozen coefficients tells where such modes could be. */
#include "eigen/eigenimpl.h"

/* Within a factor of 1.5 of |z|, and much cheaper. */
static PetscReal Size(PetscComplex z)
{
  return PetscAbsReal(PetscRealPartComplex(z)) + PetscAbsReal(PetscImaginaryPartComplex(z));
}

/* The roots of z^4 + c[3] z^3 + ... + c[0], all |c[j]| <= 1, to a few digits, by the Weierstrass iteration. */
static void SmallRoots(const PetscComplex c[4], PetscComplex z[4])
{
  const PetscComplex spiral = PetscCMPLX(0.4, 0.9);

  z[0] = spiral;
  for (PetscInt i = 1; i < 4; i++) z[i] = z[i - 1] * spiral;
  for (PetscInt it = 0; it < 100; it++) {
    PetscReal change = 0;

    for (PetscInt i = 0; i < 4; i++) {
      const PetscComplex product = (z[i] - z[(i + 1) % 4]) * (z[i] - z[(i + 2) % 4]) * (z[i] - z[(i + 3) % 4]);
      PetscComplex       step;

      if (product == 0) continue;
      step = ((((z[i] + c[3]) * z[i] + c[2]) * z[i] + c[1]) * z[i] + c[0]) / product;
      z[i] -= step;
      change = PetscMax(change, Size(step) / (Size(z[i]) + 1e-12));
    }
    if (change < 1e-2) return;
  }
}

/* The same for any c, which is overwritten. They are z times the scale that is returned, which may be infinite. */
static PetscReal Roots(PetscComplex c[4], PetscComplex z[4])
{
  PetscReal scale = 0;

  for (PetscInt j = 0; j < 4; j++) {
    scale = PetscMax(scale, PetscPowReal(PetscAbsComplex(c[j]), (PetscReal)1 / (4 - j)));
    z[j] = PETSC_i;
  }
  if (scale == 0 || PetscIsInfOrNanReal(scale)) return scale;
  for (PetscInt j = 0; j < 4; j++) c[j] /= PetscPowRealInt(scale, 4 - j);
  SmallRoots(c, z);
  return scale;
}

/* Sets c to the coefficients of L - lambda B at node k, over a4 and with x in units of `length`. */
static void Symbol(const BVP4Operator *op, PetscInt k, PetscComplex lambda, PetscReal length, PetscComplex c[4])
{
  PetscScalar scale = 1 / op->a[4][k];

  for (PetscInt j = 3; j >= 0; j--) {
    scale *= length;
    c[j] = (op->a[j][k] - lambda * op->b[j][k]) * scale;
  }
}

/* The largest |Im z| of the solutions exp(z x) that oscillate rather than decay. Those that decay live at an end or a joint,
   where the modes' own indicators find them. With complex coefficients, modes can be made of roots at 45 degrees. */
static PetscReal Wavenumber(PetscComplex c[4])
{
  PetscReal    scale, largest = 0, cone = 0.5;
  PetscComplex z[4];

  for (PetscInt j = 0; j < 4; j++)
    if (PetscImaginaryPartComplex(c[j]) != 0) cone = 1.2;
  scale = Roots(c, z);
  for (PetscInt i = 0; i < 4; i++) {
    const PetscReal turn = PetscAbsReal(PetscImaginaryPartComplex(z[i]));

    if (PetscAbsReal(PetscRealPartComplex(z[i])) <= cone * turn) largest = PetscMax(largest, turn);
  }
  return scale * largest;
}

void BVP4PanelPhase_Private(const BVP4Operator *op, PetscInt i, PetscComplex lambda, PetscReal floor, PetscReal *phase, PetscReal *steady)
{
  const BVP4Mesh *mesh = &op->bvp->mesh;
  const PetscInt  n = mesh->rule->n;
  const PetscReal width = mesh->partition.x[i + 1] - mesh->partition.x[i];
  PetscComplex    c[4], previous[4] = {0};
  PetscReal       rate = 0, middle = 0, bound = 0;

  /* No root reaches 1 if the |c[j]| sum to less. */
  *phase = *steady = 0;
  for (PetscInt k = 0; k < n && bound < 1; k++) {
    Symbol(op, n * i + k, lambda, width / floor, c);
    bound = 0;
    for (PetscInt j = 0; j < 4; j++) bound += Size(c[j]);
  }
  if (bound < 1) return;
  for (PetscInt k = 0; k < n; k++) {
    PetscBool same = PETSC_TRUE;

    Symbol(op, n * i + k, lambda, width, c);
    for (PetscInt j = 0; j < 4; j++) same = (PetscBool)(same && Size(c[j] - previous[j]) <= Size(c[j]) / 8);
    if (!same) {
      for (PetscInt j = 0; j < 4; j++) previous[j] = c[j];
      rate = Wavenumber(c);
    }
    *phase += mesh->rule->w[k] / 2 * rate;
    if (k == n / 2) middle = rate;
  }
  /* At a regular singular end the phase does not shrink with the panel, and is over twice the middle rate. */
  if (*phase <= 1.7 * middle) *steady = *phase;
}

/* At a regular singular end the symbol, on the length t from that end, tends to a limit, and t^k solves the equation if
   k (k - 1) (k - 2) (k - 3) + c3 k (k - 1) (k - 2) + c2 k (k - 1) + c1 k + c0 = 0. */
PetscReal BVP4EndExponent_Private(const BVP4Operator *op, PetscInt end, PetscComplex lambda, PetscReal tol)
{
  const BVP4Partition *partition = &op->bvp->mesh.partition;
  const PetscReal      x = end ? partition->b : partition->a;
  const PetscInt       first = end ? op->nodes - 1 : 0, second = end ? first - 1 : 1;
  PetscComplex         c[4], next[4], k[4];
  PetscReal            size = 0, change = 0, scale, largest = 0;

  Symbol(op, first, lambda, op->x[first] - x, c);
  Symbol(op, second, lambda, op->x[second] - x, next);
  for (PetscInt j = 0; j < 4; j++) {
    size += Size(c[j]);
    change += Size(c[j] - next[j]);
  }
  if (!(change < tol * size)) return 0;
  scale = Roots((PetscComplex[]){c[0], c[1] - c[2] + 2 * c[3] - 6, c[2] - 3 * c[3] + 11, c[3] - 6}, k);
  for (PetscInt i = 0; i < 4; i++) largest = PetscMax(largest, scale * PetscRealPartComplex(k[i]));
  return largest;
}
