static const char help[] = "Solves random beams, and compares u, the moment, the shear and the reactions with an independent solution.\n\n"
                           "  -first seed -count number   the problems; a single one is described in full\n"
                           "  -family name                only ramp, tanh, logistic, notch, table, curvature, crooked or spring\n"
                           "  -narrowest width            of a feature, over the length; by default 1e-12\n"
                           "  -verbose                    print a line for each problem, not only for those that fail\n";

#include "property/oracle.h"

#define DIGITS 1e-11 /* the largest error that passes, over the largest value */

typedef enum {
  RAMPS,
  TANH_FRONTS,
  LOGISTIC_FRONTS,
  NOTCHES,
  TABLES,
  CURVED,
  CROOKED,
  SPRINGS,
  FAMILIES
} Family;

static const char *const families[FAMILIES] = {"ramp", "tanh", "logistic", "notch", "table", "curvature", "crooked", "spring"};

typedef struct {
  Random random;
  double narrowest;  /* as a power of ten */
  double deflection; /* the unit of u */
  Beam   beam;
} Draw;

/* Of size 0.3 to 1, with either sign. */
static double Signed(Draw *draw)
{
  const double size = Between(&draw->random, 0.3, 1);

  return OneIn(&draw->random, 2) ? size : -size;
}

/* A front that goes from the unit to `ratio` times that, toward either end. */
static Profile Front(Draw *draw, Shape shape, double unit, double ratio)
{
  Profile front = {.unit = unit, .shape = shape, .height = ratio - 1};

  front.centre = draw->beam.length * Between(&draw->random, 0.1, 0.9);
  front.width = draw->beam.length * Decades(&draw->random, draw->narrowest, -2);
  if (OneIn(&draw->random, 2)) front.width = -front.width;
  return front;
}

static Profile AnyFront(Draw *draw, double unit, double ratio)
{
  return Front(draw, (Shape)(RAMP + Choose(&draw->random, 3)), unit, ratio);
}

/* The stiffness is the cube of the depth, of which the notch takes up to nine tenths. */
static Profile Notch(Draw *draw, double unit)
{
  Profile notch = {.unit = unit, .shape = ARC, .power = 3};

  notch.height = -Between(&draw->random, 0.1, 0.9);
  notch.centre = draw->beam.length * Between(&draw->random, 0.15, 0.85);
  notch.width = draw->beam.length * Decades(&draw->random, fmax(draw->narrowest, -8), -1);
  return notch;
}

/* Values that scatter over up to two decades, with some rows very close to the one before, and some jumps. */
static Profile RoughTable(Draw *draw, double unit)
{
  const double decades = Between(&draw->random, 0.3, 2), length = draw->beam.length;
  const int    intervals = 3 + (int)Choose(&draw->random, MAX_ROWS / 2 - 3);
  Profile      table = {.unit = unit, .shape = TABLE, .rows = 1};

  for (int i = 1; i < intervals; i++) {
    const double x = length * (i + Between(&draw->random, -0.3, 0.3)) / intervals;

    table.x[table.rows++] = x;
    if (OneIn(&draw->random, 10)) table.x[table.rows++] = x;
    else if (OneIn(&draw->random, 4)) table.x[table.rows++] = x + length * Decades(&draw->random, draw->narrowest, -2);
  }
  table.x[table.rows++] = length;
  for (int i = 0; i < table.rows; i++) table.value[i] = unit * Decades(&draw->random, 0, decades);
  return table;
}

/* Half a wave to a wave and a half, about a mean value. */
static Profile Wavy(Draw *draw, double unit)
{
  Profile wavy = {.unit = unit, .shape = SINE};

  wavy.height = Signed(draw);
  wavy.centre = draw->beam.length * Between(&draw->random, 0, 1);
  wavy.width = draw->beam.length / Between(&draw->random, 3, 9);
  return wavy;
}

static Profile Stiffness(Draw *draw, Family family, double unit)
{
  if (family <= LOGISTIC_FRONTS) return Front(draw, (Shape)(RAMP + family), unit, Decades(&draw->random, 0.1, 3));
  if (family == NOTCHES) return Notch(draw, unit);
  if (family == TABLES) return RoughTable(draw, unit);
  if (OneIn(&draw->random, 3)) return AnyFront(draw, unit, Decades(&draw->random, 0.1, 1));
  return OneIn(&draw->random, 2) ? Wavy(draw, unit) : (Profile){.unit = unit};
}

static void DrawPointTerms(Draw *draw, Family family)
{
  Beam        *beam = &draw->beam;
  const double stiffness = beam->profiles[STIFFNESS].unit / pow(beam->length, 3), force = 30 * stiffness * draw->deflection;
  const int    sure = (int)Choose(&draw->random, beam->njoints); /* has a spring in the family of springs */

  for (int i = 0; i < beam->njoints; i++) {
    Joint *joint = &beam->joints[i];

    if (OneIn(&draw->random, 3)) joint->force = force * Signed(draw);
    if (!joint->hinge && OneIn(&draw->random, 5)) joint->couple = force * beam->length / 4 * Signed(draw);
    if (family != SPRINGS || (i != sure && OneIn(&draw->random, 2))) continue;
    joint->holds_u = PETSC_FALSE;
    joint->spring = stiffness * Decades(&draw->random, 0, 20);
    if (!OneIn(&draw->random, 4)) joint->settlement = draw->deflection * Signed(draw);
  }
}

static void DrawBeam(Draw *draw, Family family)
{
  const double L = Decades(&draw->random, -3, 3), EI = Decades(&draw->random, -6, 12);
  Profile     *profiles = draw->beam.profiles;
  double       load;

  draw->beam = (Beam){.length = L};
  draw->deflection = L * Decades(&draw->random, -6, 0);
  BeamDrawJoints(&draw->random, PETSC_TRUE, &draw->beam);
  profiles[STIFFNESS] = Stiffness(draw, family, EI);
  if (family == CROOKED || OneIn(&draw->random, 2)) {
    const double P =
      EI / (L * L) * (family != CROOKED && OneIn(&draw->random, 2) ? -Decades(&draw->random, 0, 2) : Decades(&draw->random, -0.5, 1));

    profiles[AXIAL] = OneIn(&draw->random, 2) ? (Profile){.unit = P} : AnyFront(draw, P, Between(&draw->random, -1, 3));
  }
  if (OneIn(&draw->random, 2)) profiles[FOUNDATION].unit = EI / pow(L, 4) * Decades(&draw->random, 0, 4);
  if (family == CROOKED) profiles[CROOKEDNESS] = Wavy(draw, draw->deflection);
  if (family == CURVED) {
    const double kappa = draw->deflection / (L * L) * Signed(draw);

    if (OneIn(&draw->random, 3)) profiles[CURVATURE].unit = kappa;
    else profiles[CURVATURE] = OneIn(&draw->random, 2) ? Wavy(draw, kappa) : AnyFront(draw, kappa, Between(&draw->random, -2, 0));
  }
  /* A curvature that varies bends any beam, so it may be the only load. */
  if ((family == CROOKED || profiles[CURVATURE].shape != FLAT) && OneIn(&draw->random, 2)) return;
  load = 100 * EI * draw->deflection / pow(L, 4) * Signed(draw);
  if (family == TABLES && OneIn(&draw->random, 2)) profiles[LOAD] = RoughTable(draw, load);
  else if (profiles[FOUNDATION].unit != 0 || OneIn(&draw->random, 2)) profiles[LOAD] = Wavy(draw, load);
  else profiles[LOAD].unit = load; /* on a foundation this could leave no forces to compare */
  DrawPointTerms(draw, family);
}

typedef struct {
  BVP4ConvergedReason reason;
  PetscInt            panels;
  double              estimate, u, moment, shear, reactions; /* the last four are errors, over the largest values */
} Outcome;

/* The larger of the two, where a difference that is not a number counts as infinite. */
static double Worse(double error, PetscScalar found, Long exact, double size)
{
  const double difference = (double)PetscAbsScalar(found - (PetscReal)exact) / size;

  return isnan(difference) ? (double)INFINITY : fmax(error, difference);
}

/* The largest value. An imposed curvature may leave no forces at all, so they count as at least those that would hold it. */
static double Size(const Oracle *oracle, int component)
{
  const Beam *beam = oracle->beam;
  const Long  holding = component == SHEAR ? beam->profiles[STIFFNESS].unit / beam->length : beam->profiles[STIFFNESS].unit;
  Long        size = 0;

  for (const Point *point = oracle->points; point < oracle->points + oracle->count; point++) {
    for (int side = 0; side < 2; side++) size = fmaxl(size, fabsl(point->y[side][component]));
    if (component != U) size = fmaxl(size, holding * fabsl(point->data[CURVATURE][0] + point->data[CROOKEDNESS][0]));
  }
  return (double)size;
}

/* On both sides of each of the oracle's points that is a double. */
static PetscErrorCode FieldError(const Oracle *oracle, BVP4 bvp, BVP4Quantity quantity, int component, double *error)
{
  const double size = Size(oracle, component);
  PetscReal   *x;
  PetscScalar *found;
  Long        *exact;

  PetscFunctionBeginUser;
  *error = 0;
  PetscCall(PetscMalloc3(oracle->count, &x, oracle->count, &found, oracle->count, &exact));
  for (int side = 0; side < 2; side++) {
    PetscInt count = 0;

    for (const Point *point = oracle->points + 1 - side; point < oracle->points + oracle->count - side; point++) {
      if (point->x != (double)point->x) continue;
      x[count] = (double)point->x;
      exact[count++] = point->y[side][component];
    }
    PetscCall(BVP4EvaluateQuantity(bvp, quantity, side ? BVP4_SIDE_RIGHT : BVP4_SIDE_LEFT, count, x, found));
    for (PetscInt i = 0; i < count; i++) *error = Worse(*error, found[i], exact[i], size);
  }
  PetscCall(PetscFree3(x, found, exact));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A joint that is not listed must have no reaction, and a reaction away from the joints is infinitely wrong. */
static PetscErrorCode ReactionError(const Oracle *oracle, BVP4 bvp, double *error)
{
  const double moment = Size(oracle, MOMENT), shear = Size(oracle, SHEAR);
  PetscInt     count, next = 0;
  PetscReal   *x;
  PetscScalar *forces, *couples;

  PetscFunctionBeginUser;
  *error = 0;
  PetscCall(BVP4GetReactions(bvp, &count, &x, &forces, &couples));
  for (const Point *point = oracle->points; point < oracle->points + oracle->count; point++) {
    PetscScalar force = 0, couple = 0;

    if (!point->joint) continue;
    if (next < count && x[next] == point->joint->x) {
      force = forces[next];
      couple = couples[next++];
    }
    *error = Worse(*error, force, point->y[1][SHEAR] - point->y[0][SHEAR] - point->joint->force, shear);
    *error = Worse(*error, couple, point->y[1][MOMENT] - point->y[0][MOMENT] - point->joint->couple, moment);
  }
  if (next < count) *error = (double)INFINITY;
  PetscCall(PetscFree(x));
  PetscCall(PetscFree(forces));
  PetscCall(PetscFree(couples));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Measure(const Beam *beam, BVP4 bvp, Outcome *outcome)
{
  PetscReal estimate;
  Oracle    oracle;

  PetscFunctionBeginUser;
  PetscCall(BVP4SetFromOptions(bvp));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4GetErrorEstimate(bvp, &estimate));
  outcome->estimate = (double)estimate;
  PetscCall(BVP4GetConvergedReason(bvp, &outcome->reason));
  PetscCall(BVP4GetPanelCount(bvp, &outcome->panels));
  if (outcome->reason <= 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(OracleCreate(beam, &oracle));
  PetscCall(OracleSolve(&oracle));
  PetscCall(FieldError(&oracle, bvp, BVP4_U, U, &outcome->u));
  PetscCall(FieldError(&oracle, bvp, BVP4_MOMENT, MOMENT, &outcome->moment));
  PetscCall(FieldError(&oracle, bvp, BVP4_SHEAR, SHEAR, &outcome->shear));
  PetscCall(ReactionError(&oracle, bvp, &outcome->reactions));
  PetscCall(OracleDestroy(&oracle));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* What is wrong, or NULL. */
static const char *Fault(const Outcome *outcome)
{
  if (outcome->reason <= 0) return "refused";
  if (!(outcome->u <= ORACLE_FLOOR || outcome->u <= 10 * outcome->estimate)) return "false estimate";
  if (outcome->u > DIGITS) return "u short of digits";
  if (fmax(outcome->moment, fmax(outcome->shear, outcome->reactions)) > DIGITS) return "forces short of digits";
  return NULL;
}

/* An error that the solver raises is shown, and fails this problem alone. The tables of one that fails are kept for its command. */
static PetscErrorCode Run(const Settings *settings, PetscInt seed, PetscBool *failed)
{
  const Family family = (Family)(settings->family < FAMILIES ? settings->family : seed % FAMILIES);
  Draw         draw = {.random = RandomFromSeed(seed), .narrowest = log10((double)settings->narrowest)};
  PetscBool    stable = PETSC_FALSE;
  Outcome      o = {0};
  BeamText     text;
  const char  *fault;
  BVP4         bvp;

  PetscFunctionBeginUser;
  while (!stable) {
    DrawBeam(&draw, family);
    PetscCall(OracleIsStable(&draw.beam, &stable));
  }
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BeamState(&draw.beam, seed, bvp, &text));
  PetscCall(PetscPushErrorHandler(BeamShowError, NULL));
  fault = Measure(&draw.beam, bvp, &o) ? "error" : Fault(&o);
  PetscCall(PetscPopErrorHandler());
  PetscCall(BVP4Destroy(&bvp));
  *failed = (PetscBool)(fault != NULL);
  if (fault || settings->verbose)
    PetscCall(PetscPrintf(PETSC_COMM_WORLD,
                          "%s seed %d, %s: %s; %s, %d panels, estimate %.1e, u %.1e, moment %.1e, shear %.1e, reactions %.1e\n",
                          fault ? "FAILED" : "passed", (int)seed, families[family], fault ? fault : "right", BVP4ConvergedReasons[o.reason],
                          (int)o.panels, o.estimate, o.u, o.moment, o.shear, o.reactions));
  if (fault || settings->count == 1) PetscCall(BeamPrintCommand(&text, ""));
  else PetscCall(BeamRemoveTables(&draw.beam, &text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  Settings settings = {.count = 200, .family = FAMILIES, .narrowest = 1e-12};
  PetscInt failures = 0;

  if (!ORACLE_IS_WIDE) return BVP4_SKIP;
  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(BeamRunSeeds(FAMILIES, families, &settings, Run, &failures));
  PetscCall(PetscFinalize());
  return failures > 0;
}
