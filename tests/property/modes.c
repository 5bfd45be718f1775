static const char help[] = "Solves random eigenproblems of beams with narrow features or repeated spans. An independent count must show\n"
                           "that each eigenvalue has 9 digits, is within ten times its estimate, and that none is skipped.\n\n"
                           "  -first seed -count number   the problems; a single one is described in full\n"
                           "  -family name                only stiffness, axial, foundation, mass, buckling or spans\n"
                           "  -narrowest width            of a feature, over the length; by default 1e-8\n"
                           "  -verbose                    print each eigenvalue and its error, not only those that fail\n";

#include "property/oracle.h"
#include <bvp4eigen.h>

#define DIGITS 1e-9 /* the largest relative error that passes */

/* Rounding x moves a spike's values by eps times its slope, and so its area by up to eps times its height. That must leave 9 digits. */
#define TALLEST 1e6

/* The first families are the roles of the coefficient that has the feature. */
enum {
  SPANS = BUCKLING + 1,
  FAMILIES
};

static const char *const families[FAMILIES] = {"stiffness", "axial", "foundation", "mass", "buckling", "spans"};

typedef struct {
  Random   random;
  double   narrowest; /* as a power of ten */
  PetscInt nev;
  Beam     beam;
} Draw;

/* Gives the profile a front of up to tenfold, or a spike with up to a third of the profile's own area. A third of them are at an end,
   or within a few widths of one. */
static void AddFeature(Draw *draw, Role role)
{
  Profile     *profile = &draw->beam.profiles[role];
  const double length = draw->beam.length, width = Decades(&draw->random, draw->narrowest, -3);

  profile->width = length * width;
  profile->centre = length * Between(&draw->random, 0.05, 0.95);
  if (OneIn(&draw->random, 3)) {
    const double distance = OneIn(&draw->random, 2) ? 0 : profile->width * Between(&draw->random, 1, 5);

    profile->centre = OneIn(&draw->random, 2) ? distance : length - distance;
  }
  if (OneIn(&draw->random, 3)) {
    profile->shape = (Shape)(RAMP + Choose(&draw->random, 3));
    profile->height = Decades(&draw->random, 0.1, 1) - 1;
    if (OneIn(&draw->random, 2)) profile->width = -profile->width;
    return;
  }
  profile->shape = (Shape)(GAUSSIAN + Choose(&draw->random, 3));
  profile->height = fmin(TALLEST, Decades(&draw->random, -2, -1) / width);
  /* A narrow stiff part does little. It is a spike in 1 / EI, a crack, that moves the eigenvalues. */
  if (role == STIFFNESS && !OneIn(&draw->random, 3)) profile->power = -1;
}

/* Equal spans have crowded eigenvalues if they are continuous, and multiple ones if they are hinged. */
static void DrawSpans(Draw *draw)
{
  const int       spans = 2 + (int)Choose(&draw->random, MAX_BEAM_JOINTS - 3);
  const PetscBool hinged = OneIn(&draw->random, 2);
  Beam           *beam = &draw->beam;
  const double    span = (float)beam->length; /* so that its multiples are exact */

  beam->length = spans * span;
  beam->njoints = spans + 1;
  for (int i = 0; i <= spans; i++) {
    beam->joints[i] = (Joint){.x = i * span, .holds_u = PETSC_TRUE};
    if (i > 0 && i < spans) beam->joints[i].hinge = hinged;
  }
  draw->nev = 1 + Choose(&draw->random, spans + 2);
}

static void DrawBeam(Draw *draw, PetscInt family)
{
  const double L = Decades(&draw->random, -3, 3), EI = Decades(&draw->random, -6, 12);
  Profile     *profiles = draw->beam.profiles;
  Role         eigen_term = family == BUCKLING ? BUCKLING : MASS;

  draw->beam = (Beam){.length = L, .profiles = {[STIFFNESS] = {.unit = EI}}};
  if (family != MASS && OneIn(&draw->random, 3)) eigen_term = BUCKLING;
  profiles[eigen_term].unit = Decades(&draw->random, -3, 3);
  if (family == AXIAL || OneIn(&draw->random, 4)) profiles[AXIAL].unit = EI / (L * L) * Between(&draw->random, -10, 4);
  if (family == FOUNDATION || OneIn(&draw->random, 4)) profiles[FOUNDATION].unit = EI / pow(L, 4) * Decades(&draw->random, 0, 2.5);
  if (family == SPANS) {
    DrawSpans(draw);
    return;
  }
  BeamDrawJoints(&draw->random, PETSC_FALSE, &draw->beam);
  AddFeature(draw, (Role)family);
  draw->nev = 1 + Choose(&draw->random, 4);
}

/* Whether the true eigenvalue i is within this relative distance of lambda. */
static PetscErrorCode IsNear(const Oracle *oracle, PetscInt i, Long lambda, Long distance, PetscBool *near)
{
  PetscInt below, through;

  PetscFunctionBeginUser;
  PetscCall(OracleCount(oracle, lambda * (1 - distance), &below));
  PetscCall(OracleCount(oracle, lambda * (1 + distance), &through));
  *near = (PetscBool)(below <= i && i < through);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckEigenvalue(const Oracle *oracle, BVP4Eigen eigen, PetscInt i, PetscBool verbose, PetscBool *right)
{
  PetscScalar re, im;
  PetscReal   estimate;
  Long        lambda, allowed, exact;

  PetscFunctionBeginUser;
  PetscCall(BVP4EigenGetEigenvalue(eigen, i, &re, &im));
  PetscCall(BVP4EigenGetErrorEstimate(eigen, i, &estimate));
  lambda = (Long)PetscRealPart(re);
  allowed = fminl(DIGITS, fmaxl(ORACLE_FLOOR, 10 * (Long)estimate));
  *right = (PetscBool)(lambda > 0 && (Long)(PetscAbsReal(PetscImaginaryPart(re)) + PetscAbsScalar(im)) <= allowed * lambda);
  if (*right) PetscCall(IsNear(oracle, i, lambda, allowed, right));
  if (*right && !verbose) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(OracleEigenvalue(oracle, i, &exact));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "  lambda %d is %.16e, found %.16e: error %.1e, estimate %.1e\n", (int)i + 1, (double)exact,
                        (double)lambda, (double)fabsl(lambda / exact - 1), (double)estimate));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets `fault` to what is wrong, if anything is. */
static PetscErrorCode SolveAndCheck(const Draw *draw, BVP4Eigen eigen, PetscBool verbose, const char **fault)
{
  BVP4EigenConvergedReason reason;
  PetscBool                right = PETSC_TRUE;
  PetscInt                 found;
  Oracle                   oracle;
  EPS                      eps;

  PetscFunctionBeginUser;
  PetscCall(BVP4EigenGetEPS(eigen, &eps));
  PetscCall(EPSSetDimensions(eps, draw->nev, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(BVP4EigenSetFromOptions(eigen));
  PetscCall(BVP4EigenSolve(eigen));
  PetscCall(BVP4EigenGetConvergedReason(eigen, &reason));
  PetscCall(BVP4EigenGetConverged(eigen, &found));
  if (reason <= 0 || found < draw->nev) {
    *fault = reason <= 0 ? BVP4EigenConvergedReasons[reason] : "too few";
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(OracleCreate(&draw->beam, &oracle));
  for (PetscInt i = 0; i < found && right; i++) PetscCall(CheckEigenvalue(&oracle, eigen, i, verbose, &right));
  PetscCall(OracleDestroy(&oracle));
  if (!right) *fault = "wrong eigenvalue";
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An error that the solver raises is shown, and fails this problem alone. */
static PetscErrorCode Run(const Settings *settings, PetscInt seed, PetscBool *failed)
{
  const PetscInt family = settings->family < FAMILIES ? settings->family : seed % FAMILIES;
  Draw           draw = {.random = RandomFromSeed(seed), .narrowest = log10((double)settings->narrowest)};
  PetscBool      stable = PETSC_FALSE;
  const char    *fault = NULL;
  char           nev[32];
  BeamText       text;
  BVP4           bvp;
  BVP4Eigen      eigen;

  PetscFunctionBeginUser;
  while (!stable) {
    DrawBeam(&draw, family);
    PetscCall(OracleIsStable(&draw.beam, &stable));
  }
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BeamState(&draw.beam, seed, bvp, &text));
  PetscCall(BVP4SetFromOptions(bvp));
  PetscCall(BVP4EigenCreate(bvp, &eigen));
  PetscCall(PetscPushErrorHandler(BeamShowError, NULL));
  if (SolveAndCheck(&draw, eigen, settings->verbose, &fault)) fault = "error";
  PetscCall(PetscPopErrorHandler());
  PetscCall(BVP4EigenDestroy(&eigen));
  PetscCall(BVP4Destroy(&bvp));
  *failed = (PetscBool)(fault != NULL);
  if (fault || settings->verbose)
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%s seed %d, %s: %s\n", fault ? "FAILED" : "passed", (int)seed, families[family],
                          fault ? fault : "right"));
  PetscCall(PetscSNPrintf(nev, sizeof(nev), "-eps_nev %d", (int)draw.nev));
  if (fault || settings->count == 1) PetscCall(BeamPrintCommand(&text, nev));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  Settings settings = {.count = 60, .family = FAMILIES, .narrowest = 1e-8};
  PetscInt failures = 0;

  if (!ORACLE_IS_WIDE) return BVP4_SKIP;
  PetscCall(SlepcInitialize(&argc, &argv, NULL, help));
  PetscCall(BeamRunSeeds(FAMILIES, families, &settings, Run, &failures));
  PetscCall(SlepcFinalize());
  return failures > 0;
}
