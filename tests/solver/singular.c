/* Singular problems are refused, whatever their data, and their sound neighbours are not. */
#include "solver/typed.h"

static const Typed singular[] = {
  /* Rigid-body motions, with no load, a balanced one and an unbalanced one */
  {"0,1", "u'''' = 0", "free(0); free(1)", NULL, NULL},
  {"0,1", "((1 + x)*u'')'' = cos(pi*x)", "guided(0); guided(1)", NULL, NULL},
  {"0,3e-7", "1e-20*u'''' = 1", "pinned(0); free(3e-7)", NULL, NULL},
  {"0,1", "u'''' + 2*u'''/x - u''/x^2 + u'/x^3 = 1", "u'(0) = 0; u'''(0) = 0; u''(1) + 0.3*u'(1) = 0; u'''(1) + u''(1) = u'(1)", NULL,
   NULL},
  /* A mechanism that leaves the ends alone and that the load does not move, and a chain of them */
  {"0,10", "u'''' = delta(x - 1)", "clamped(0); hinge(2); hinge(4); hinge(6); clamped(10)", NULL, NULL},
  {"0,16", "u'''' = 0", "pinned(0); support(1); hinge(4); hinge(6); hinge(8); hinge(11); hinge(12); hinge(15); free(16)", NULL, NULL},
  /* Resonances: of a mode that the load does not excite, of a double mode, and with a solution that is zero */
  {"0,1", "u'''' - 16*pi^4*u = 1", "pinned(0); pinned(1)", NULL, NULL},
  {"0,2*pi", "u'''' - u = cos(2*x)", "periodic", NULL, NULL},
  {"0,1", "u'''' - (12*pi)^4*u = 0", "pinned(0); pinned(1)", NULL, NULL},
  {"0,1", "u'''' + 4*pi^2*u'' = 0", "clamped(0); clamped(1)", NULL, NULL},
};

static const Typed sound[] = {
  {"0,1", "u'''' + 4e-12*u = 1 + x^5*4e-12 + 120*x", "u''(0) = 0; u'''(0) = 0; u''(1) = 20; u'''(1) = 60", "0.25e12 + x^5", "20*x^3"},
  {"0,1", "u'''' - 97.409091*u = (pi^4 - 97.409091)*sin(pi*x)", "pinned(0); pinned(1)", "sin(pi*x)", "-pi^2*sin(pi*x)"},
};

/* An initial value problem has one solution. If it grows too much to be found, the refusal must say that. */
static PetscErrorCode TestGrowthIsNotSingularity(void)
{
  const Typed growing = {"0,100", "u'''' = u", "u(0) = 1; u'(0) = 1; u''(0) = 1; u'''(0) = 1", "exp(x)", "exp(x)"};
  Outcome     outcome;

  PetscFunctionBeginUser;
  PetscCall(TypedRun(&growing, "", &outcome));
  Expect(outcome.reason > 0 || outcome.reason == BVP4_DIVERGED_CORRECTION);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A wedge under its own weight has u'' = 1/6 at its tip, whatever the conditions say. In double, fewer panels than these
   make every tail look small. In quad, the refinement goes on to the limit, which takes minutes unless that is low. */
static PetscErrorCode TestConditionsThatContradictTheEquation(void)
{
  const Typed wedge = {"0,1", "(x^3*u'')'' = x", "clamped(1); u''(0) = 0; u'''(0) = 0", NULL, NULL};
  Outcome     outcome;

  PetscFunctionBeginUser;
  PetscCall(TypedRun(&wedge, "-bvp4_max_panels 160", &outcome));
  Expect(outcome.reason < 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  const char *const partitions[] = {"", "-bvp4_m 40", "-bvp4_kernel portable"};
  Outcome           outcome;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(partitions); k++) {
    for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(singular); i++) {
      PetscCall(TypedRun(&singular[i], partitions[k], &outcome));
      PetscCheck(outcome.reason == BVP4_DIVERGED_SINGULAR, PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s %s: %s", singular[i].equation,
                 partitions[k], BVP4ConvergedReasons[outcome.reason]);
    }
    for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(sound); i++) {
      PetscCall(TypedRun(&sound[i], partitions[k], &outcome));
      ExpectSmall(outcome.error, 1e13 * PETSC_MACHINE_EPSILON); /* each is about 1e-12 from a singular problem */
    }
  }
  PetscCall(TestGrowthIsNotSingularity());
  PetscCall(TestConditionsThatContradictTheEquation());
  PetscCall(PetscFinalize());
  return 0;
}
