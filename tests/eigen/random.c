/* Random problems with known spectra, in random units, with random targets. With constant coefficients, exp(i k x) has the eigenvalue
   L(i k) / B(i k). Periodic ends allow every whole k, and give double eigenvalues or complex pairs. Pinned ends allow k > 0 if
   there are no odd derivatives. Writing the problem for v = u / g, and times a function h, makes the coefficients vary. */
#include "common.h"

enum {
  WAVES = 60
};

/* The same on all ranks, and in all builds. */
static PetscInt Draw(unsigned long long *state, PetscInt count)
{
  *state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
  return (PetscInt)((*state >> 33) % (unsigned)count);
}

static PetscErrorCode TestOne(unsigned long long seed)
{
  unsigned long long state = 977 * seed + 1;
  const PetscBool    periodic = (PetscBool)(Draw(&state, 3) > 0), odd = (PetscBool)(periodic && Draw(&state, 2));
  const int          length = (int)Draw(&state, 13) - 6, stiffness = (int)Draw(&state, 19) - 9, mass = (int)Draw(&state, 19) - 9;
  const PetscReal    unit = PetscPowRealInt(10, stiffness - mass);
  int                a[4], b[3] = {1, 0, 0};
  PetscComplex       exact[2 * WAVES + 1];
  PetscInt           count = 0;
  char               definitions[512];
  Problem            problem = {"h*E*(s^4*w'''' + a3*s^3*w''' + a2*s^2*w'' + a1*s*w' + a0*w) = lambda*h*m*(b2*s^2*w'' + b1*s*w' + w)",
                     periodic ? "periodic" : "u(0) = 0; w''(0) = 0; u(pi*s) = 0; w''(pi*s) = 0", 1 + Draw(&state, 12),
                                .interval = periodic ? "0,2*pi*s" : "0,pi*s", .definitions = definitions};

  PetscFunctionBeginUser;
  for (int j = 0; j < 4; j++) a[j] = j % 2 && !odd ? 0 : (int)Draw(&state, 13) - 6;
  if (odd) b[1] = (int)Draw(&state, 3) - 1;
  b[2] = -(int)Draw(&state, 2);
  PetscCall(PetscSNPrintf(definitions, sizeof definitions,
                          "s = 1e%d; E = 1e%d; m = 1e%d; a0 = %d.5; a1 = %d; a2 = %d; a3 = %d; b1 = %d; b2 = %d; "
                          "w = (1 + %d*cos(x/s)/4)*u; h = exp(%d*sin(x/s))",
                          length, stiffness, mass, a[0], a[1], a[2], a[3], b[1], b[2], (int)Draw(&state, 3), (int)Draw(&state, 3)));
  for (PetscInt k = periodic ? -WAVES : 1; k <= WAVES; k++) {
    const PetscComplex z = PETSC_i * (PetscReal)k;

    exact[count++] = unit * ((((z + a[3]) * z + a[2]) * z + a[1]) * z + a[0] + (a[0] < 0 ? -0.5 : 0.5)) / ((b[2] * z + b[1]) * z + 1);
  }
  /* The target is 0, or the real part of an eigenvalue, or beside that. */
  if (Draw(&state, 2)) problem.target = PetscRealPartComplex(exact[(periodic ? WAVES : 0) + Draw(&state, 16)]);
  problem.target *= 1 + (PetscReal)Draw(&state, 2) / 7;
  /* Terms up to 1000 times an eigenvalue can cancel, and the coefficients that hold g do so too. */
  PetscCall(SolveAndExpect(problem, count, exact, 100 * ACCURATE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char *argv[])
{
  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
  PetscCall(RunSeeds(TestOne));
  PetscCall(SlepcFinalize());
  return 0;
}
