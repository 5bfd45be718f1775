static const char help[] = "The time of one value in a sweep of a constant on a small typed beam, with the error estimate.\n\n"
                           "  -seconds S   how long to repeat each sweep (1)\n";

/* Compile with -DWITHOUT_SET_PARAMETER for a library that lacks that function. */
#include "runner.h"
#include <bvp4.h>

enum {
  VALUES = 100
};

#define TOLERANCE 1e-13 /* of the deflection, relative to its closed form */

typedef enum {
  LOAD,
  STIFFNESS,
  LENGTH,
  CONSTANTS
} Constant;

static const char *const names[CONSTANTS] = {"q", "EI", "L"};
static const double      defaults[CONSTANTS] = {5000, 1.68e6, 10};

typedef struct {
  BVP4     bvp;
  Constant constant;
  bool     by_parameter, inaccurate;
  char     definitions[VALUES][96];
  double   values[VALUES][CONSTANTS];
} Sweep;

static PetscErrorCode CreateSweep(Constant constant, bool by_parameter, Sweep *sweep)
{
  PetscFunctionBeginUser;
  *sweep = (Sweep){.constant = constant, .by_parameter = by_parameter};
  for (int k = 0; k < VALUES; k++) {
    double *v = sweep->values[k];

    memcpy(v, defaults, sizeof(defaults));
    v[constant] *= 1 + (double)k / VALUES;
    (void)snprintf(sweep->definitions[k], sizeof(sweep->definitions[k]), "q = %.17g; EI = %.17g; L = %.17g", v[LOAD], v[STIFFNESS],
                   v[LENGTH]);
  }
  PetscCall(BVP4Create(PETSC_COMM_SELF, &sweep->bvp));
  PetscCall(BVP4SetDefinitions(sweep->bvp, sweep->definitions[0]));
  PetscCall(BVP4SetIntervalText(sweep->bvp, "0,L"));
  PetscCall(BVP4SetEquation(sweep->bvp, "(EI*u'')'' = q"));
  PetscCall(BVP4SetConditions(sweep->bvp, "clamped(0); pinned(L)"));
  PetscCall(BVP4SetFromOptions(sweep->bvp));
  PetscFunctionReturn(0);
}

static PetscErrorCode SolveValue(Sweep *sweep, int k)
{
  const double   *v = sweep->values[k];
  const PetscReal middle = v[LENGTH] / 2, exact = v[LOAD] * PetscSqr(PetscSqr(v[LENGTH])) / (192 * v[STIFFNESS]);
  PetscReal       estimate;
  PetscScalar     u;

  PetscFunctionBeginUser;
  if (!sweep->by_parameter) PetscCall(BVP4SetDefinitions(sweep->bvp, sweep->definitions[k]));
#if !defined(WITHOUT_SET_PARAMETER)
  else PetscCall(BVP4SetParameter(sweep->bvp, names[sweep->constant], v[sweep->constant]));
#endif
  PetscCall(BVP4Solve(sweep->bvp));
  PetscCall(BVP4GetErrorEstimate(sweep->bvp, &estimate));
  PetscCall(BVP4Evaluate(sweep->bvp, 0, 1, &middle, &u));
  if (!(PetscAbsScalar(u - exact) <= TOLERANCE * exact)) sweep->inaccurate = true;
  PetscFunctionReturn(0);
}

static void SolveAll(void *sweep)
{
  for (int k = 0; k < VALUES; k++) PetscCallAbort(PETSC_COMM_SELF, SolveValue(sweep, k));
}

int main(int argc, char *argv[])
{
#if defined(WITHOUT_SET_PARAMETER)
  enum {
    WAYS = 1
  };
#else
  enum {
    WAYS = 2
  };
#endif
  static Sweep sweeps[WAYS * CONSTANTS];
  Runner       r[WAYS * CONSTANTS];
  PetscReal    seconds = 1;
  bool         inaccurate = false;

  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-seconds", &seconds, NULL));
  PetscCheck(seconds >= 0 && seconds <= 3600, PETSC_COMM_WORLD, PETSC_ERR_ARG_OUTOFRANGE, "-seconds must be from 0 to 3600");
  for (int i = 0; i < WAYS * CONSTANTS; i++) {
    PetscCall(CreateSweep((Constant)(i % CONSTANTS), i >= CONSTANTS, &sweeps[i]));
    r[i] = (Runner){.solve = SolveAll, .state = &sweeps[i]};
  }
  Compete(WAYS * CONSTANTS, r, seconds);
  printf("| constant | changed by | microseconds a value |\n|---|---|--:|\n");
  for (int i = 0; i < WAYS * CONSTANTS; i++) {
    printf("| %s | %s | %.1f%s |\n", names[sweeps[i].constant], sweeps[i].by_parameter ? "BVP4SetParameter()" : "BVP4SetDefinitions()",
           r[i].us / VALUES, sweeps[i].inaccurate ? " **inaccurate**" : "");
    inaccurate |= sweeps[i].inaccurate;
    PetscCall(BVP4Destroy(&sweeps[i].bvp));
  }
  PetscCall(PetscFinalize());
  return inaccurate;
}
