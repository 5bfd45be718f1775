/* Random polynomial eigenproblems with known spectra, from callbacks, in random units and with random targets. With D = s d/dx and
   z = lambda / t, the operator is h(x) (D^2 - p(z)) (D^2 - q(z)), or h(x) (D^4 + p(z)), for quadratics p and q. Between pinned ends its
   modes are sines, and the quadratic formula gives the eigenvalues. */
#include "common.h"

enum {
  WAVES = 300
};

typedef struct {
  PetscReal s, t, stiffness, wobble;
  PetscReal b0[5], b2[5]; /* of each power of z, beside D^4 */
} Operator;

typedef struct {
  const Operator *op;
  PetscInt        power;
} Term;

/* The same on all ranks, and in all builds. */
static PetscInt Draw(unsigned long long *state, PetscInt count)
{
  *state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
  return (PetscInt)((*state >> 33) % (unsigned)count);
}

static PetscErrorCode Sample(PETSC_UNUSED BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5], void *ctx)
{
  const Term     *term = ctx;
  const Operator *op = term->op;
  const PetscReal factor = term->power ? -op->stiffness / PetscPowRealInt(op->t, term->power) : op->stiffness;

  for (PetscInt k = 0; k < count; k++) {
    const PetscReal h = factor * PetscExpReal(op->wobble * PetscSinReal(x[k] / op->s));

    a[0][k] = h * op->b0[term->power];
    a[2][k] = h * op->b2[term->power] * PetscSqr(op->s);
    if (!term->power) a[4][k] = h * PetscPowRealInt(op->s, 4);
  }
  return PETSC_SUCCESS;
}

/* Appends t times the roots of p(z) + constant. */
static void AddRoots(const PetscReal p[3], PetscReal constant, PetscReal t, PetscInt *count, PetscComplex roots[])
{
  const PetscReal    c = p[0] + constant, discriminant = p[1] * p[1] - 4 * p[2] * c;
  const PetscComplex root = PetscSqrtReal(PetscAbsReal(discriminant)) * (discriminant < 0 ? PETSC_i : 1);
  const PetscComplex sum = -(p[1] + (p[1] < 0 ? -root : root)) / 2;

  roots[(*count)++] = t * sum / p[2];
  roots[(*count)++] = t * c / sum;
}

/* The constant has a fraction that keeps the roots of one quadratic apart and away from zero. */
static void DrawQuadratic(unsigned long long *state, PetscReal fraction, PetscReal p[3])
{
  p[0] = (PetscReal)(Draw(state, 13) - 6) + fraction;
  p[1] = (PetscReal)(Draw(state, 3) ? Draw(state, 17) - 8 : 0);
  p[2] = (PetscReal)(1 + Draw(state, 3));
  if (!Draw(state, 4)) p[2] = -p[2];
}

static PetscErrorCode Build(Term terms[5], PetscInt degree, Problem problem, BVP4Eigen *eigen)
{
  const PetscScalar value[4] = {1, 0, 0, 0}, curvature[4] = {0, 0, 1, 0};
  BVP4              bvp;

  PetscFunctionBeginUser;
  PetscCall(Create(problem, eigen));
  PetscCall(BVP4EigenGetBVP4(*eigen, &bvp));
  PetscCall(BVP4SetInterval(bvp, 0, PETSC_PI * terms->op->s));
  PetscCall(BVP4SetCoefficients(bvp, Sample, terms));
  for (PetscInt k = 0; k < 4; k++)
    PetscCall(BVP4SetCondition(bvp, k, k < 2 ? (k % 2 ? curvature : value) : NULL, k < 2 ? NULL : (k % 2 ? curvature : value), 0));
  for (PetscInt power = 1; power <= degree; power++) PetscCall(BVP4EigenSetPowerMass(*eigen, power, Sample, &terms[power]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestOne(unsigned long long seed)
{
  unsigned long long state = 977 * seed + 1;
  const PetscInt     degree = Draw(&state, 3) ? 2 : 4;
  Operator           op = {0};
  Term               terms[5] = {{&op, 0}, {&op, 1}, {&op, 2}, {&op, 3}, {&op, 4}};
  Problem            problem = {.nev = 1 + Draw(&state, 12)};
  PetscComplex       exact[4 * WAVES];
  PetscReal          p[3], q[3];
  PetscInt           count = 0;
  BVP4Eigen          eigen;

  PetscFunctionBeginUser;
  op.s = PetscPowRealInt(10, Draw(&state, 13) - 6);
  op.t = PetscPowRealInt(10, Draw(&state, 19) - 9);
  op.stiffness = PetscPowRealInt(10, Draw(&state, 19) - 9);
  op.wobble = (PetscReal)Draw(&state, 3);
  DrawQuadratic(&state, (PetscReal)13 / 32, p);
  DrawQuadratic(&state, (PetscReal)19 / 32, q);
  for (PetscInt j = 0; j < 3; j++) {
    if (degree == 2) op.b0[j] = p[j];
    else op.b2[j] = -p[j] - q[j];
    for (PetscInt k = 0; k < 3 && degree == 4; k++) op.b0[j + k] += p[j] * q[k];
  }
  for (PetscInt n = 1; n <= WAVES; n++) {
    AddRoots(p, PetscPowRealInt(n, degree == 2 ? 4 : 2), op.t, &count, exact);
    if (degree == 4) AddRoots(q, PetscSqr((PetscReal)n), op.t, &count, exact);
  }
  /* The target is 0, or the real part of an eigenvalue, or beside that. */
  if (Draw(&state, 2)) problem.target = PetscRealPartComplex(exact[Draw(&state, 16)]);
  problem.target *= 1 + (PetscReal)Draw(&state, 2) / 7;

  PetscCall(Build(terms, degree, problem, &eigen));
  PetscCall(BVP4EigenSolve(eigen));
  /* Terms up to 1000 times an eigenvalue can cancel, and the two factors can have nearly the same root. */
  PetscCall(ExpectSpectrum(eigen, problem, count, exact, 1000 * ACCURATE));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char *argv[])
{
  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
  PetscCall(RunSeeds(TestOne));
  PetscCall(SlepcFinalize());
  return 0;
}
