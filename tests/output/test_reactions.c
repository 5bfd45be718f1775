/* BVP4GetReactions() against closed forms and equilibrium. */
#include "output/stated.h"

typedef struct {
  const char *equation, *conditions;
  PetscInt    count;
  int         reactions[3][3]; /* x, force and couple */
} Beam;

/* All on [0, 8]. */
static const Beam beams[] = {
  {"u'''' = -3", "clamped(0); clamped(8)", 2, {{0, 12, -16}, {8, 12, 16}}},
  {"5*u'''' = -2", "pinned(0); support(4); pinned(8)", 3, {{0, 3, 0}, {4, 10, 0}, {8, 3, 0}}},
  {"((1 + x)*u'')'' = -7*delta(x-8)", "clamped(0); free(8)", 1, {{0, 7, -56}}},
  {"u'''' = -1", "guided(0); pinned(8)", 2, {{0, 0, 32}, {8, 8, 0}}},
  {"u'''' = -1", "clamped(0); hinge(4); pinned(8)", 2, {{0, 6, -16}, {8, 2, 0}}},
  /* A load on a support goes straight into it. */
  {"u'''' = -2*delta(x) - 5*delta(x-4) - delta(x-8)", "pinned(0); support(4); pinned(8)", 3, {{0, 2, 0}, {4, 5, 0}, {8, 1, 0}}},
  {"u'''' = 16*delta'(x-3)", "pinned(0); pinned(8)", 2, {{0, -2, 0}, {8, 2, 0}}},
  /* The spring is as stiff as the beam, 48 EI / L^3, so it takes half. */
  {"32*u'''' = -8*delta(x-4)", "pinned(0); spring(4, 3); pinned(8)", 3, {{0, 2, 0}, {4, 4, 0}, {8, 2, 0}}},
  {"u'''' = -1", "free(0); spring(0, 3); spring(8, 5); free(8)", 2, {{0, 4, 0}, {8, 4, 0}}},
  {"u'''' + u' = -1", "pinned(0); pinned(8)", 0, {{0}}},
};

static PetscErrorCode TestClosedForm(const Beam *beam)
{
  BVP4         bvp;
  PetscInt     count;
  PetscReal   *x;
  PetscScalar *force, *couple;

  PetscFunctionBeginUser;
  PetscCall(Solved(beam->equation, beam->conditions, "0,8", PETSC_DETERMINE, &bvp));
  PetscCall(BVP4GetReactions(bvp, &count, &x, &force, &couple));
  PetscCall(Near(beam->conditions, count, beam->count, 0));
  for (PetscInt k = 0; k < count; k++) {
    PetscCall(Near(beam->conditions, x[k], beam->reactions[k][0], 0));
    PetscCall(Near(beam->conditions, force[k], beam->reactions[k][1], 10));
    PetscCall(Near(beam->conditions, couple[k], beam->reactions[k][2], 50));
  }
  PetscCall(PetscFree(x));
  PetscCall(PetscFree(force));
  PetscCall(PetscFree(couple));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Loads and reactions together have no integral against 1, and against x only that of the axial force, -P (u(b) - u(a)). */
static PetscErrorCode TestEquilibrium(void)
{
  const PetscReal b = 6;
  BVP4            bvp;
  PetscInt        count;
  PetscReal      *x;
  PetscScalar    *force, *couple, tip, total = -18 + 3, turning = -72 + 3 * 6 - 2;

  PetscFunctionBeginUser;
  PetscCall(Solved("((2 + cos(x) + step(x-3))*u'')'' - u''/2 = -x + 3*delta(x-6) + 2*delta'(x-1)",
                   "clamped(0); support(2); hinge(2.5); support(3); spring(5, 4); free(6)", "0,6", PETSC_DETERMINE, &bvp));
  PetscCall(BVP4Evaluate(bvp, 0, 1, &b, &tip));
  PetscCall(BVP4GetReactions(bvp, &count, &x, &force, &couple));
  for (PetscInt k = 0; k < count; k++) {
    total += force[k];
    turning += force[k] * x[k] - couple[k];
  }
  PetscCall(Near("the sum of forces", total, 0, 18));
  PetscCall(Near("the sum of moments", turning, tip / 2, 72));
  PetscCall(PetscFree(x));
  PetscCall(PetscFree(force));
  PetscCall(PetscFree(couple));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The text no longer says what holds the beam. */
static PetscErrorCode TestReplacedCondition(void)
{
  const PetscScalar none[4] = {0, 0, 0, 0}, deflection[4] = {1, 0, 0, 0};
  BVP4              bvp;
  PetscInt          count;

  PetscFunctionBeginUser;
  PetscCall(Solved("u'''' = -1", "clamped(0); free(1)", "0,1", PETSC_DETERMINE, &bvp));
  PetscCall(BVP4SetCondition(bvp, 3, none, deflection, 0));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4GetReactions(bvp, &count, NULL, NULL, NULL));
  PetscCall(Near("the number of reactions", count, 0, 0));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char *argv[])
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(beams); k++) PetscCall(TestClosedForm(&beams[k]));
  PetscCall(TestEquilibrium());
  PetscCall(TestReplacedCondition());
  PetscCall(PetscFinalize());
  return 0;
}
