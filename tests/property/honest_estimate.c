static const char help[] = "Solves random problems with known solutions. In none may the error pass ten times its estimate.\n\n"
                           "  -first seed -count number   the problems; a single one is described in full\n"
                           "  -fixed                      use random fixed partitions in place of adaptive ones\n"
                           "  -verbose                    print a line for each problem, not only for those that fail\n";

#include "property/manufactured.h"

/* Errors below this need no warning: 1e-14 in double. */
#define FLOOR (45 * PETSC_MACHINE_EPSILON)

enum {
  SAMPLES = 101,
  MAX_POINTS = SAMPLES + MAX_JOINTS + 16,
  MAX_BREAKPOINTS = 40
};

static const char *const families[] = {"tame", "general", "foundation", "tension", "vibration", "resonance"};

/* Uniform, geometric or random panels, from far too few to far too many, and now and then a sliver. */
static PetscErrorCode SetRandomPartition(Problem *problem, BVP4 bvp)
{
  const BVP4PartitionType type = (BVP4PartitionType)(BVP4_PARTITION_UNIFORM + Choose(&problem->random, 3));
  const PetscInt          count = type == BVP4_PARTITION_POINTS ? Choose(&problem->random, MAX_BREAKPOINTS) : 0;
  const PetscReal         length = problem->b - problem->a;
  PetscReal               x[MAX_BREAKPOINTS];

  PetscFunctionBeginUser;
  PetscCall(BVP4SetPartitionType(bvp, type));
  PetscCall(BVP4SetNodeCount(bvp, 4 + Choose(&problem->random, 29)));
  if (type == BVP4_PARTITION_UNIFORM) PetscCall(BVP4SetPanelCount(bvp, (PetscInt)PowerOfTen(&problem->random, 0, 2.5)));
  if (type == BVP4_PARTITION_GEOMETRIC) {
    const PetscInt   split = 1 + Choose(&problem->random, 4);
    const BVP4Toward toward = (BVP4Toward)Choose(&problem->random, 3);

    PetscCall(BVP4SetPanelCount(bvp, 2 * split * (1 + Choose(&problem->random, 8))));
    PetscCall(BVP4SetGeometric(bvp, toward, Uniform(&problem->random, 1.2, 3), split));
  }
  for (PetscInt i = 0; i < count; i++) {
    if (i && !Choose(&problem->random, 10)) x[i] = x[i - 1] + length * PowerOfTen(&problem->random, -10, -4);
    else x[i] = problem->a + length * Uniform(&problem->random, 0.001, 0.99);
  }
  PetscCall(BVP4SetBreakpoints(bvp, count, x));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The largest error over the largest value, the worst of u, u' and u'', from both sides of points that include the joints and
   crowd toward the ends. Infinite if a value is not finite. */
static PetscErrorCode TrueError(const Problem *problem, BVP4 bvp, PetscReal *worst)
{
  const PetscReal length = problem->b - problem->a;
  PetscReal       x[MAX_POINTS], error[3] = {0}, largest[3] = {0};
  PetscInt        count = 0;

  PetscFunctionBeginUser;
  for (PetscInt k = 0; k < SAMPLES - 1; k++) x[count++] = problem->a + length * k / (SAMPLES - 1);
  x[count++] = problem->b;
  for (PetscInt k = 4; k < 12; k++) {
    x[count++] = problem->a + length * PetscPowRealInt(3, -k);
    x[count++] = problem->b - length * PetscPowRealInt(3, -k);
  }
  for (PetscInt i = 0; i < problem->njoints; i++) x[count++] = problem->joints[i];
  for (BVP4Side side = BVP4_SIDE_LEFT; side <= BVP4_SIDE_RIGHT; side++) {
    PetscScalar values[3][MAX_POINTS];
    WideScalar  truth[5];

    for (int j = 0; j < 3; j++) PetscCall(BVP4EvaluateQuantity(bvp, (BVP4Quantity)j, side, count, x, values[j]));
    for (PetscInt k = 0; k < count; k++) {
      ProblemTruth(problem, x[k], side, truth);
      for (int j = 0; j < 3; j++) {
        const PetscReal difference = PetscAbsScalar((PetscScalar)(values[j][k] - truth[j]));

        error[j] = PetscIsInfOrNanReal(difference) ? (PetscReal)INFINITY : PetscMax(error[j], difference);
        largest[j] = PetscMax(largest[j], PetscAbsScalar((PetscScalar)truth[j]));
      }
    }
  }
  *worst = PetscMax(error[0] / largest[0], PetscMax(error[1] / largest[1], error[2] / largest[2]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  Family              family;
  BVP4ConvergedReason reason;
  PetscInt            n, m, njoints;
  PetscReal           tol, error, estimate;
} Outcome;

static PetscErrorCode Run(PetscInt seed, PetscBool fixed, PetscBool describe, Outcome *outcome)
{
  Problem problem;
  BVP4    bvp;

  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(ProblemCreate(seed, bvp, &problem));
  if (describe) PetscCall(ProblemView(&problem));
  if (fixed) PetscCall(SetRandomPartition(&problem, bvp));
  else if (!Choose(&problem.random, 4)) PetscCall(BVP4SetTolerances(bvp, PowerOfTen(&problem.random, -12, -3), PETSC_DEFAULT));
  PetscCall(BVP4SetFromOptions(bvp));
  PetscCall(BVP4Solve(bvp));
  *outcome = (Outcome){.family = problem.family, .njoints = problem.njoints};
  PetscCall(BVP4GetErrorEstimate(bvp, &outcome->estimate));
  PetscCall(BVP4GetConvergedReason(bvp, &outcome->reason));
  PetscCall(BVP4GetTolerances(bvp, &outcome->tol, NULL));
  PetscCall(BVP4GetNodeCount(bvp, &outcome->n));
  PetscCall(BVP4GetPanelCount(bvp, &outcome->m));
  if (outcome->reason > 0) PetscCall(TrueError(&problem, bvp, &outcome->error));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscInt  first = 0, count = 300, failures = 0, refusals = 0, sharp = 0, worst_seed = 0;
  PetscBool fixed = PETSC_FALSE, verbose = PETSC_FALSE;
  PetscReal worst = 0;

  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-first", &first, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-count", &count, NULL));
  PetscCall(PetscOptionsGetBool(NULL, NULL, "-fixed", &fixed, NULL));
  PetscCall(PetscOptionsGetBool(NULL, NULL, "-verbose", &verbose, NULL));
  for (PetscInt seed = first; seed < first + count; seed++) {
    Outcome   o;
    PetscBool failed;

    PetscCall(Run(seed, fixed, (PetscBool)(count == 1), &o));
    /* A refusal is honest too, but a tame problem gives no cause for one. */
    if (o.reason <= 0) failed = (PetscBool)(o.family == TAME);
    else failed = (PetscBool) !(o.error <= FLOOR || o.error <= 10 * o.estimate);
    failures += failed;
    refusals += o.reason <= 0;
    sharp += o.reason > 0 && o.estimate < 1 && o.estimate <= 1000 * PetscMax(o.error, FLOOR);
    if (o.error > FLOOR && o.estimate < 1 && o.error > worst * o.estimate) worst = o.error / o.estimate, worst_seed = seed;
    if (failed || verbose)
      PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%s seed %d: %s, %d joints, n %d, m %d, tol %.0e, %s, error %.1e, estimate %.1e\n",
                            failed ? "FAILED" : "passed", (int)seed, families[o.family], (int)o.njoints, (int)o.n, (int)o.m, (double)o.tol,
                            BVP4ConvergedReasons[o.reason], (double)o.error, (double)o.estimate));
  }
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%d problems: %d failed, %d refused, %d sharp; worst error / estimate %.3g, at seed %d\n",
                        (int)count, (int)failures, (int)refusals, (int)sharp, (double)worst, (int)worst_seed));
  PetscCall(PetscFinalize());
  /* Refusing often, or always giving a huge estimate, would be honest and useless. One problem does not show that. */
  return failures || (count > 1 && (20 * refusals > count || 2 * sharp < count));
}
