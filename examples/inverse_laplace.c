static const char help[] =
  "Recovers f(t) = cos t on [1, 4] from noisy samples of its Laplace transform g, by a truncated singular value expansion.\n"
  "  inverse_laplace -noise 1e-9 -seed 1\n"
  "Prints the number of terms kept, and rows `k t recovered true`.\n";

/* The left singular functions u_n of the transform T are the modes of a differential operator: see docs/eigenproblems.md. The right
   ones are v_n = T* u_n / alpha_n, where alpha_n is the norm of T* u_n, and f is the sum of <g, u_n> v_n / alpha_n. */
#include <bvp4eigen.h>
#include <petscdt.h>

enum {
  SAMPLES = 2000, /* of g, evenly spaced in log x, where the trapezoidal rule is exact to rounding */
  POINTS = 24,    /* Gauss points of [a, b], at which f is recovered */
  MODES = 20
};

static const PetscReal a = 1, b = 4, first_x = 1e-17, last_x = 100;

/* The samples that this rank holds, with their quadrature weights. */
typedef struct {
  PetscInt  count;
  PetscReal x[SAMPLES], w[SAMPLES], g[SAMPLES], noise;
} Samples;

/* What the samples say of one mode. It is summed over the ranks as an array. */
typedef struct {
  PetscReal coefficient, variance; /* of <g, u_n> */
  PetscReal image[POINTS];         /* T* u_n */
} Term;

static PetscReal Antiderivative(PetscReal x, PetscReal t)
{
  return PetscExpReal(-x * t) * (PetscSinReal(t) - x * PetscCosReal(t)) / (x * x + 1);
}

/* The errors are uniform, with the standard deviation `noise`, and do not depend on the number of ranks. */
static PetscErrorCode Measure(PetscInt seed, Samples *samples)
{
  const PetscReal step = PetscLogReal(last_x / first_x) / SAMPLES;
  PetscMPIInt     rank, size;
  PetscRandom     random;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  PetscCall(PetscRandomCreate(PETSC_COMM_SELF, &random));
  PetscCall(PetscRandomSetSeed(random, (unsigned long)seed));
  PetscCall(PetscRandomSeed(random));
  for (PetscInt k = 0; k < SAMPLES; k++) {
    const PetscReal x = last_x * PetscExpReal(-step * k);
    PetscReal       draw;

    PetscCall(PetscRandomGetValueReal(random, &draw));
    if (k % size != rank) continue;
    samples->x[samples->count] = x;
    samples->w[samples->count] = x * step;
    samples->g[samples->count++] = Antiderivative(x, b) - Antiderivative(x, a) + samples->noise * PetscSqrtReal(3) * (2 * draw - 1);
  }
  PetscCall(PetscRandomDestroy(&random));
  PetscFunctionReturn(0);
}

static PetscErrorCode Project(const Samples *samples, const PetscReal t[], Term terms[])
{
  PetscScalar u[SAMPLES];
  BVP4        bvp;
  BVP4Eigen   eigen;
  EPS         eps;

  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4SetDefinitions(bvp, "a = 1; b = 4"));
  PetscCall(BVP4SetEquation(bvp, "-(x^2*u'')'' + (a^2 + b^2)*(x^2*u')' - (a^2*b^2*x^2 - 2*a^2)*u = lambda*u"));
  PetscCall(BVP4SetIntervalText(bvp, "0,inf"));
  PetscCall(BVP4SetConditions(bvp, "regular(0); decays(inf)"));
  PetscCall(BVP4SetErrorIfNotConverged(bvp, PETSC_TRUE));
  PetscCall(BVP4EigenCreate(bvp, &eigen));
  PetscCall(BVP4EigenGetEPS(eigen, &eps));
  PetscCall(EPSSetDimensions(eps, MODES, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(BVP4EigenSolve(eigen));
  for (PetscInt n = 0; n < MODES; n++) {
    PetscCall(BVP4EigenEvaluate(eigen, n, 0, samples->count, samples->x, u, NULL));
    for (PetscInt k = 0; k < samples->count; k++) {
      const PetscReal weight = samples->w[k] * PetscRealPart(u[k]);

      terms[n].coefficient += weight * samples->g[k];
      terms[n].variance += PetscSqr(weight * samples->noise);
      for (PetscInt j = 0; j < POINTS; j++) terms[n].image[j] += weight * PetscExpReal(-samples->x[k] * t[j]);
    }
  }
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, terms, MODES * (POINTS + 2), MPIU_REAL, MPIU_SUM, PETSC_COMM_WORLD));
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(0);
}

/* A coefficient within four standard deviations of zero may be noise alone, which 1 / alpha_n would magnify. One such coefficient
   can be small by chance, so the series ends before the first two in a row. */
static PetscInt CountTerms(const Term terms[])
{
  PetscInt count = 0;

  for (PetscInt n = 0; n < MODES && n < count + 2; n++)
    if (PetscSqr(terms[n].coefficient) > 16 * terms[n].variance) count = n + 1;
  return count;
}

static PetscErrorCode Run(PetscReal noise, PetscInt seed)
{
  static Samples samples;
  static Term    terms[MODES];
  PetscReal      t[POINTS], w[POINTS], f[POINTS] = {0};
  PetscInt       count;

  PetscFunctionBeginUser;
  samples.noise = noise;
  PetscCall(Measure(seed, &samples));
  PetscCall(PetscDTGaussQuadrature(POINTS, a, b, t, w));
  PetscCall(Project(&samples, t, terms));
  count = CountTerms(terms);
  for (const Term *term = terms; term < terms + count; term++) {
    PetscReal alpha_squared = 0;

    for (PetscInt j = 0; j < POINTS; j++) alpha_squared += w[j] * PetscSqr(term->image[j]);
    for (PetscInt j = 0; j < POINTS; j++) f[j] += term->coefficient * term->image[j] / alpha_squared;
  }
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "terms: %" PetscInt_FMT "\n%4s %12s %12s %12s\n", count, "k", "t", "recovered", "true"));
  for (PetscInt j = 0; j < POINTS; j++)
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%4" PetscInt_FMT " %12.8f %12.8f %12.8f\n", j, (double)t[j], (double)f[j],
                          (double)PetscCosReal(t[j])));
  PetscFunctionReturn(0);
}

int main(int argc, char *argv[])
{
  PetscReal noise = 1e-9;
  PetscInt  seed = 1;
  int       valid;

  PetscCall(SlepcInitialize(&argc, &argv, NULL, help));
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-noise", &noise, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-seed", &seed, NULL));
  valid = noise >= 1e-14 && noise <= 1;
  if (valid) PetscCall(Run(noise, seed));
  else PetscCall(PetscFPrintf(PETSC_COMM_WORLD, PETSC_STDERR, "error: -noise must be from 1e-14 to 1, not %g\n", (double)noise));
  PetscCall(SlepcFinalize());
  return !valid;
}
