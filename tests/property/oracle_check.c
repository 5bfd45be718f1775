/* The oracle against closed forms and values from quadrature in higher precision. The solver is not used. */
#include "property/oracle.h"

/* Rounding the data to doubles costs a few 1e-16. */
#define ACCURATE (ORACLE_FLOOR / 10)

#define PI 3.14159265358979323846L

#define ExpectNear(found, exact, bound)                                                                                                    \
  PetscCheck(fabsl((found) - (exact)) <= (bound), PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s is %.17g, and off by %g", #found, (double)(found),  \
             (double)((found) - (exact)))

static Beam Cantilever(void)
{
  return (Beam){.length = 1,
                .profiles = {[STIFFNESS] = {.unit = 1}},
                .njoints = 2,
                .joints = {{.holds_u = PETSC_TRUE, .holds_slope = PETSC_TRUE}, {.x = 1}}};
}

/* With EI = 2e7 between pins 20 apart, and this joint in the middle. */
static Beam Pinned(Joint middle)
{
  middle.x = 10;
  return (Beam){.length = 20,
                .profiles = {[STIFFNESS] = {.unit = 2e7}},
                .njoints = 3,
                .joints = {{.holds_u = PETSC_TRUE}, middle, {.x = 20, .holds_u = PETSC_TRUE}}};
}

/* Solves, and gets the point of the second joint. */
static PetscErrorCode Solve(const Beam *beam, Point *point)
{
  Oracle oracle;

  PetscFunctionBeginUser;
  PetscCall(OracleCreate(beam, &oracle));
  PetscCall(OracleSolve(&oracle));
  *point = oracle.points[0];
  for (int i = 1; point->joint != &beam->joints[1]; i++) *point = oracle.points[i];
  PetscCall(OracleDestroy(&oracle));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Under a unit load, the tip's deflection is the integral of (1 - x)^3 / (2 EI). */
static PetscErrorCode TestTipDeflections(void)
{
  static const struct {
    Profile stiffness;
    Long    tip;
  } cases[] = {
    {{.unit = 1, .shape = RAMP, .height = -0.75, .centre = 0.79, .width = 1e-4}, 0.1257283080227015026496L},
    {{.unit = 1, .shape = RAMP, .height = -0.5, .centre = 0.6, .width = 1e-6}, 0.1281999803614741344703L},
    {{.unit = 1, .shape = RAMP, .height = -0.9, .centre = 0.2, .width = 1e-8}, 0.5857999809495756893952L},
    {{.unit = 1, .shape = TABLE, .rows = 4, .x = {0, 0.2, 0.20000001, 1}, .value = {1, 1, 0.1, 0.1}}, 0.5857999809495756893952L},
    {{.unit = 1, .shape = LOGISTIC, .height = 1, .centre = 0.5, .width = 5e-4}, 0.1210828310960908198991L},
    {{.unit = 1.728, .shape = ARC, .height = -1.0 / 6, .centre = 0.5, .width = 0.2, .power = 3}, 0.0810100613575740923122L},
  };
  Beam  beam = Cantilever();
  Point tip;

  PetscFunctionBeginUser;
  beam.profiles[LOAD].unit = 1;
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(cases); i++) {
    beam.profiles[STIFFNESS] = cases[i].stiffness;
    PetscCall(Solve(&beam, &tip));
    ExpectNear(tip.y[0][U] / cases[i].tip, 1, ACCURATE);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestForces(void)
{
  const Long amplified = 0.02L / (1 - 3e5L / (2e7L * PI * PI / 400));
  Beam       beam = Pinned((Joint){.holds_u = PETSC_TRUE});
  Point      middle;

  PetscFunctionBeginUser;
  /* A heated beam on three supports has the moment -3 EI kappa / 2 over the middle one. */
  beam.profiles[CURVATURE].unit = 1e-3;
  PetscCall(Solve(&beam, &middle));
  ExpectNear(middle.y[0][MOMENT] / -3e4L, 1, ACCURATE);
  ExpectNear((middle.y[1][SHEAR] - middle.y[0][SHEAR]) / 6000, 1, ACCURATE);
  /* A crooked column's bow grows by 1 / (1 - P / Euler's load), and its moment is -P u. */
  beam = Pinned((Joint){0});
  beam.profiles[AXIAL].unit = 3e5;
  beam.profiles[CROOKEDNESS] = (Profile){.unit = 0.02, .shape = SINE, .height = 1, .width = (double)(20 / PI)};
  PetscCall(Solve(&beam, &middle));
  ExpectNear(middle.y[0][U] / amplified, 1, ACCURATE);
  ExpectNear(middle.y[0][MOMENT] / amplified / -3e5L, 1, ACCURATE);
  /* A settling spring is in series with the beam, whose stiffness is 48 EI / L^3. */
  beam = Pinned((Joint){.spring = 1e20, .settlement = 0.01});
  PetscCall(Solve(&beam, &middle));
  ExpectNear((middle.y[1][SHEAR] - middle.y[0][SHEAR]) * (1 / 1.2e5L + 1e-20L) / -0.01L, 1, ACCURATE);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* There must be `below` eigenvalues below the exact one, and then this many copies of it. */
static PetscErrorCode ExpectEigenvalue(const Beam *beam, Long exact, PetscInt below, PetscInt copies)
{
  Oracle   oracle;
  PetscInt before, after;

  PetscFunctionBeginUser;
  PetscCall(OracleCreate(beam, &oracle));
  PetscCall(OracleCount(&oracle, exact * (1 - (Long)ACCURATE), &before));
  PetscCall(OracleCount(&oracle, exact * (1 + (Long)ACCURATE), &after));
  PetscCall(OracleDestroy(&oracle));
  PetscCheck(before == below && after == below + copies, PETSC_COMM_SELF, PETSC_ERR_PLIB, "The count goes from %d to %d at %g", (int)before,
             (int)after, (double)exact);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestUniformSpectra(void)
{
  Beam beam = Cantilever();

  PetscFunctionBeginUser;
  beam.profiles[BUCKLING].unit = 1;
  for (int i = 0; i < 4; i++) PetscCall(ExpectEigenvalue(&beam, powl((i + 0.5L) * PI, 2), i, 1));
  /* Each eigenvalue of a simple span occurs once for each span of a viaduct. */
  beam = (Beam){.length = 30, .profiles = {[STIFFNESS] = {.unit = 1}, [MASS] = {.unit = 1}}, .njoints = 31};
  for (int i = 0; i <= 30; i++) beam.joints[i] = (Joint){.x = i, .holds_u = PETSC_TRUE, .hinge = (PetscBool)(i > 0 && i < 30)};
  PetscCall(ExpectEigenvalue(&beam, powl(PI, 4), 0, 30));
  PetscCall(ExpectEigenvalue(&beam, powl(2 * PI, 4), 30, 30));
  /* If the spans are continuous, each can buckle as if clamped and pinned: at the square of the root of tan(z) = z. */
  for (int i = 0; i <= 30; i++) beam.joints[i].hinge = PETSC_FALSE;
  beam.profiles[MASS].unit = 0;
  beam.profiles[BUCKLING].unit = 1;
  PetscCall(ExpectEigenvalue(&beam, powl(4.4934094579090641753L, 2), 15, 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The lowest frequencies of a cantilever, from an independent computation to 16 digits. */
static PetscErrorCode TestNarrowSpectra(void)
{
  Beam beam = Cantilever();

  PetscFunctionBeginUser;
  beam.profiles[MASS] = (Profile){.unit = 1, .shape = GAUSSIAN, .height = 5e5, .centre = 0.585, .width = 2e-6};
  PetscCall(ExpectEigenvalue(&beam, 5.0838471785936085L, 0, 1));
  /* The foundation's uniform part adds 1. */
  beam.profiles[MASS] = (Profile){.unit = 1};
  beam.profiles[FOUNDATION] = (Profile){.unit = 1, .shape = GAUSSIAN, .height = 1e5, .centre = 0.486, .width = 1e-5};
  PetscCall(ExpectEigenvalue(&beam, 1 + 13.097752556822966L, 0, 1));
  beam.profiles[FOUNDATION] = (Profile){0};
  beam.profiles[STIFFNESS] = (Profile){.unit = 1, .shape = TANH, .height = 2, .centre = 0.687, .width = 1e-7};
  PetscCall(ExpectEigenvalue(&beam, 12.409906583018714L, 0, 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  if (!ORACLE_IS_WIDE) return BVP4_SKIP;
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestTipDeflections());
  PetscCall(TestForces());
  PetscCall(TestUniformSpectra());
  PetscCall(TestNarrowSpectra());
  PetscCall(PetscFinalize());
  return 0;
}
