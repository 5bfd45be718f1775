/* After BVP4SetParameter() the text is not read again, and yet means what it would if the number had been typed. */
#include "object/fixture.h"

typedef struct {
  const char *definitions, *interval, *equation, *conditions;
} Statement;

static PetscErrorCode Create(const Statement *statement, BVP4 *bvp)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, bvp));
  PetscCall(BVP4SetDefinitions(*bvp, statement->definitions));
  PetscCall(BVP4SetIntervalText(*bvp, statement->interval));
  PetscCall(BVP4SetEquation(*bvp, statement->equation));
  PetscCall(BVP4SetConditions(*bvp, statement->conditions));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Overwrites the solver's own copy of a text, so that reading it would fail. */
static PetscErrorCode Spoil(BVP4 bvp, PetscErrorCode (*get)(BVP4, const char *[]))
{
  const char *text;

  PetscFunctionBeginUser;
  PetscCall(get(bvp, &text));
  memset((char *)text, '?', strlen(text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A cantilever with a spring at its tip, under a point load. */
static PetscErrorCode TestTextIsNotRead(void)
{
  const Statement   statement = {"L = 2; EI = 2*pi; P = -1; t = 1/4; k = 1; c = t*L; q(s) = 0*step(s - c)", "s = 0, L",
                                 "EI*w'''' = q + P*delta(s - c)", "w(0) = w'(0) = 0; free(L); spring(L, k)"};
  const char *const names[] = {"L", "EI", "P", "t", "k"};
  PetscReal         v[] = {2, 2 * PETSC_PI, -1, 0.25, 1};
  BVP4              bvp;

  PetscFunctionBeginUser;
  PetscCall(Create(&statement, &bvp));
  PetscCall(BVP4Solve(bvp));
  PetscCall(Spoil(bvp, BVP4GetIntervalText));
  PetscCall(Spoil(bvp, BVP4GetEquation));
  PetscCall(Spoil(bvp, BVP4GetConditions));
  for (int step = 0; step < 10; step++) {
    PetscScalar u;

    v[step % 5] *= (PetscReal)13 / 10;
    PetscCall(Spoil(bvp, BVP4GetDefinitions));
    PetscCall(BVP4SetParameter(bvp, names[step % 5], v[step % 5]));
    PetscCall(Spoil(bvp, BVP4GetDefinitions));
    PetscCall(BVP4Solve(bvp));
    PetscCall(BVP4Evaluate(bvp, 0, 1, &v[0], &u));
    const PetscReal L = v[0], c = v[3] * L, exact = v[2] * c * c * (3 * L - c) / (6 * v[1] + 2 * v[4] * L * L * L);
    ExpectSmall(PetscAbsScalar(u - exact), TOLERANCE * PetscAbsReal(exact));
  }
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Data at the nodes takes the place of the equation, and of its point load. */
static PetscErrorCode TestEquationIsDropped(void)
{
  const Statement statement = {"P = 1", "0, 1", "u'''' = P*delta(x - 1/2)", "clamped(0); clamped(1)"};
  const PetscReal x = 0.5;
  BVP4            bvp;
  Vec             one;
  PetscScalar     u;

  PetscFunctionBeginUser;
  PetscCall(Create(&statement, &bvp));
  PetscCall(BVP4SetPanelCount(bvp, 4));
  PetscCall(BVP4CreateNodalVec(bvp, &one));
  PetscCall(VecSet(one, 1));
  PetscCall(BVP4SetNodalCoefficients(bvp, (Vec[5]){[4] = one}));
  PetscCall(BVP4SetNodalRightHandSide(bvp, one));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4Evaluate(bvp, 0, 1, &x, &u));
  ExpectSmall(PetscAbsScalar(384 * u - 1), TOLERANCE);
  PetscCall(VecDestroy(&one));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The value of u at a place, or the message of a refusal. */
static PetscErrorCode Try(BVP4 bvp, Caught *caught, PetscScalar *u)
{
  const PetscReal x = 0.375;
  PetscBool       eigen = PETSC_FALSE, nonlinear = PETSC_FALSE;

  PetscFunctionBeginUser;
  *caught = (Caught){""};
  *u = 0;
  PetscCall(PetscPushErrorHandler(Catch, caught));
  if (!BVP4IsEigenproblem(bvp, &eigen) && !BVP4IsNonlinear(bvp, &nonlinear) && !eigen && !nonlinear && !BVP4Solve(bvp))
    (void)BVP4Evaluate(bvp, 0, 1, &x, u);
  PetscCall(PetscPopErrorHandler());
  *u += (PetscReal)(1000 * (int)eigen + 2000 * (int)nonlinear);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* In each of these, some value of k changes how the text is read, the number of its terms, or whether it is refused. */
static const Statement sensitive[] = {
  {"k = 0", "0,1", "u'''' = 1 + (k*x)(2)", "clamped(0); clamped(1)"},
  {"k = 0", "0,1", "u'''' = k^2x + 1", "clamped(0); clamped(1)"},
  {"k = 0", "0,1", "u'''' = 1 + k^2 x", "clamped(0); clamped(1)"},
  {"k = 0", "0,1", "u'''' = delta(x - k) + 2*delta(x - 1/2) + 1", "clamped(0); clamped(1)"},
  {"k = 0; f = delta(x - k) + delta(x - 1/2); g = 3", "0,4", "u'''' = f + g", "clamped(0); clamped(4)"},
  {"k = 0", "0,4", "u'''' = 1", "clamped(0); u'(4) = 0; u(k) + u(2) = u(4) + 1 - u(1/2)"},
  {"k = 0", "0,1", "u'''' = 1 + k*u^2", "clamped(0); clamped(1)"},
  {"k = 0", "0,1", "u'''' = 1 + (k*u)^(2)", "clamped(0); clamped(1)"},
  {"k = 0", "0,1", "u'''' = lambda^k*u", "clamped(0); clamped(1)"},
  {"k = 0; L = 1 + k*step(2)", "0,L", "u'''' = 1", "clamped(0); clamped(L)"},
  {"k = 0; c = 1/k", "0,2", "k*u'''' = c", "clamped(0); pinned(k); pinned(2); hinge(1/2, k)"},
};

/* Every change from one value to another, against a new solver. */
static PetscErrorCode TestMeaningIsKept(const Statement *statement)
{
  const PetscReal values[] = {0, 1, -1, 0.5, 2, PetscExpReal(1)};
  const int       count = PETSC_STATIC_ARRAY_LENGTH(values);
  BVP4            bvp;

  PetscFunctionBeginUser;
  PetscCall(Create(statement, &bvp));
  for (int step = 0; step < 2 * count * count; step++) {
    Statement   typed = *statement;
    BVP4        fresh;
    Caught      caught[2];
    PetscScalar u[2];

    PetscCall(BVP4SetParameter(bvp, "k", values[step % 2 ? step / 2 % count : step / 2 / count]));
    PetscCall(BVP4GetDefinitions(bvp, &typed.definitions));
    PetscCall(Create(&typed, &fresh));
    PetscCall(Try(bvp, &caught[0], &u[0]));
    PetscCall(Try(fresh, &caught[1], &u[1]));
    PetscCheck(!strcmp(caught[0].message, caught[1].message) && PetscAbsScalar(u[0] - u[1]) <= TOLERANCE * PetscAbsScalar(u[1]),
               PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s with %s gives %g \"%s\", and typed %g \"%s\"", typed.equation, typed.definitions,
               (double)PetscRealPart(u[0]), caught[0].message, (double)PetscRealPart(u[1]), caught[1].message);
    PetscCall(BVP4Destroy(&fresh));
  }
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestTextIsNotRead());
  PetscCall(TestEquationIsDropped());
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(sensitive); k++) PetscCall(TestMeaningIsKept(&sensitive[k]));
  PetscCall(PetscFinalize());
  return 0;
}
