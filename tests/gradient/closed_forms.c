/* Gradients against closed forms, which are written in the constants of each problem. */
#include "stated.h"

/* What a gradient promises for well-conditioned problems. */
#define ACCURACY 1e-10

typedef struct {
  Statement   statement;
  PetscBool   adjoint;  /* it needs no other solve */
  const char *exact[8]; /* for each constant; or after "!", words of the reason why there is none */
} Case;

static const Case cases[] = {
  /* u(L/2) = 5 q L^4 / (384 EI), with a constant that is made of others and one that is not used */
  {{"E = 2.1e11; I = 8e-6; EI = E*I; q = 5e3; other = 1", "0,10", "(EI*u'')'' = q", "pinned(0); pinned(10)", .output = "J = u(5)"},
   PETSC_TRUE,
   {"-5e4*q/(384*EI*E)", "-5e4*q/(384*EI*I)", "-5e4*q/(384*EI^2)", "5e4/(384*EI)", "0"}},
  {{"L = 10; EI = 1.68e6; q = 5e3", "0,L", "EI*u'''' = q", "pinned(0); pinned(L)", .output = "J = u(L/2)"},
   PETSC_FALSE,
   {"20*q*L^3/(384*EI)", "-5*q*L^4/(384*EI^2)", "5*L^4/(384*EI)"}},
  /* a cantilever: u(L) = F a^2 (3 L - a) / (6 EI) */
  {{"L = 3; a = 2; F = 7; EI = 5", "0,L", "(EI*u'')'' = F*delta(x - a)", "clamped(0); free(L)", .output = "J = u(L)"},
   PETSC_FALSE,
   {"F*a^2/(2*EI)", "F*a*(2*L - a)/(2*EI)", "a^2*(3*L - a)/(6*EI)", "-F*a^2*(3*L - a)/(6*EI^2)"}},
  /* the load passes the place of the result, where only two derivatives are continuous */
  {{"a = 2; c = 2", "0,3", "u'''' = delta(x - a)", "clamped(0); free(3)", .output = "J = u(c)"}, PETSC_FALSE, {"a^2/2", "a^2/2"}},
  /* a step in the stiffness, which is no step yet: u(1) = (1 - (1 - c)^3) / (3 A) + (1 - c)^3 / (3 B) */
  {{"A = 2; B = 2", "0,1", "((A + (B - A)*step(x - 0.25))*u'')'' = delta(x - 1)", "clamped(0); free(1)", .output = "J = u(1)"},
   PETSC_TRUE,
   {"-(1 - 0.75^3)/(3*A^2)", "-0.75^3/(3*B^2)"}},
  {{"A = 2; B = 3; c = 0.25", "0,1", "((A + (B - A)*step(x - c))*u'')'' = delta(x - 1)", "clamped(0); free(1)", .output = "J = u(1)"},
   PETSC_FALSE,
   {"-(1 - (1 - c)^3)/(3*A^2)", "-(1 - c)^3/(3*B^2)", "(1 - c)^2*(1/A - 1/B)"}},
  /* a spring that is not there yet, on a negative stiffness: u(1) = -F / (3 |c| + k) */
  {{"c = -2; k = 0; F = 3", "0,1", "(c*u'')'' = F*delta(x - 1)", "clamped(0); free(1); spring(1, k)", .output = "J = u(1)"},
   PETSC_TRUE,
   {"-3*F/(9*c^2)", "F/(9*c^2)", "1/(3*c)"}},
  /* two spans whose support settles: M(1) = q / 8 - 3 EI d */
  {{"q = 2; d = 0.1; EI = 4", "0,2", "(EI*u'')'' = q", "pinned(0); u(1) = d; pinned(2)", .output = "J = moment(1)"},
   PETSC_TRUE,
   {"1/8", "-3*EI", "-3*d"}},
  /* a hinge with a spring: u(2) = F (8/3 + 1/k) */
  {{"k = 5; F = 2", "0,2", "u'''' = F*delta(x - 2)", "clamped(0); hinge(1, k); free(2)", .output = "J = u(2)"},
   PETSC_TRUE,
   {"-F/k^2", "8/3 + 1/k"}},
  /* a border: u = q (x^4 - 2 x^3) / 24 + C x, whose integral is m, so C = 2 m + q / 40 */
  {{"q = 3; m = 2", "0,1", "u'''' = q", "pinned(0); u''(1) = 0; integral(u) = m", .output = "J = u'(0)"}, PETSC_TRUE, {"1/40", "2"}},
  /* integrals in a result that is not linear: u = A sin(pi x) / (pi^4 + k) */
  {{"A = 3; k = 50; w = 2", "0,1", "u'''' + k*u = A*sin(pi*x)", "pinned(0); pinned(1)", .output = "J = w*integral(u^2)"},
   PETSC_TRUE,
   {"w*A/(pi^4 + k)^2", "-w*A^2/(pi^4 + k)^3", "A^2/(2*(pi^4 + k)^2)"}},
  {{"c = 0.3", "0,1", "u'''' = pi^4*sin(pi*x)", "pinned(0); pinned(1)", .output = "J = integral(u, 0, c)"}, PETSC_FALSE, {"sin(pi*c)"}},
  /* a wave and a spike that the solution does not show: a load at s gives u'(0) = s (1 - s) (2 - s) / 6 */
  {{"A = 0", "0,1", "u'''' = 1 + A*sin(21*pi*x)", "pinned(0); pinned(1)", .output = "J = u'(0)"}, PETSC_TRUE, {"1/(21*pi)^3"}},
  {{"A = 0", "0,1", "u'''' = 1 + A*(1 + exp(-((x - 0.3)/1e-4)^2)/(1e-4*sqrt(pi)))", "pinned(0); pinned(1)", .output = "J = u'(0)"},
   PETSC_FALSE,
   {"1/24 + 0.3*0.7*1.7/6 + (0.3 - 1)*1e-8/4"}},
  /* a rail: u(0) = F / (8 EI b^3), with b^4 = k / (4 EI) */
  {{"EI = 3; k = 12; F = 5", "-inf,inf", "EI*u'''' + k*u = F*delta(x)", "decays(-inf); decays(inf)", .output = "J = u(0)"},
   PETSC_TRUE,
   {"-F/(32*EI^2)", "-3*F/(32*EI*k)", "1/(8*EI)"}},
  /* a clamped disc: u(0) = q R^4 / 64 */
  {{"R = 2; q = 3", "0,R", "u'''' + 2*u'''/x - u''/x^2 + u'/x^3 = q", "regular(0); clamped(R)", .output = "J = u(0)"},
   PETSC_FALSE,
   {"q*R^3/16", "R^4/64"}},
  /* a stretching beam: u = a sin(pi x), with a + s a^3 / 2 = A, so a = 1 */
  {{"s = 2; A = 2", "0,1", "u'''' - s*integral(u'^2)*u'' = A*pi^4*sin(pi*x)", "pinned(0); pinned(1)", .output = "J = u(0.5)"},
   PETSC_TRUE,
   {"-1/8", "1/4"}},
  /* an unknown constant: P = (pi / L)^2 + s a^2 (pi / L)^2 L / 2 */
  {{"s = 2; a = 0.5", "0,1", "u'''' + (P - s*integral(u'^2))*u'' = 0", "pinned(0); pinned(1); u(0.5) = a", .output = "J = P",
    .unknowns = "P = 10", "sin(pi*x)/2"},
   PETSC_TRUE,
   {"a^2*pi^2/2", "s*a*pi^2"}},
  {{"L = 1", "0,L", "u'''' + (P - 2*integral(u'^2))*u'' = 0", "pinned(0); pinned(L); u(L/2) = 0.5", .output = "J = P", .unknowns = "P = 10",
    "sin(pi*x/L)/2"},
   PETSC_FALSE,
   {"-2.25*pi^2"}},
  /* where there is no derivative */
  {{"a = 1; F = 2", "0,2", "u'''' = F*delta(x - a)", "clamped(0); free(2)", .output = "J = moment(1)"}, PETSC_FALSE, {"!from below", "0"}},
  {{"a = 1; F = 2", "0,2", "u'''' = F*delta(x - a)", "clamped(0); free(2)", .output = "J = shear(1-)"}, PETSC_FALSE, {"!jump", "-1"}},
  {{"a = 2; F = 2", "0,2", "u'''' = F*delta(x - a)", "clamped(0); free(2)", .output = "J = u(2)"},
   PETSC_FALSE,
   {"!with a larger a", "8/3"}},
  {{"q = 0", "0,1", "u'''' = q", "clamped(0); free(1)", .output = "J = abs(u(1))"}, PETSC_FALSE, {"!from below"}},
#if defined(BVP4_HAVE_SLEPC)
  /* lambda = (EI (n pi / L)^4 + k) / m */
  {{"EI = 2; k = 30; m = 3", "0,1", "(EI*u'')'' + k*u = lambda*m*u", "pinned(0); pinned(1)", .mode = 2},
   PETSC_TRUE,
   {"81*pi^4/m", "1/m", "-(EI*81*pi^4 + k)/m^2"}},
  {{"L = 2; EI = 3", "0,L", "EI*u'''' + lambda*u'' = 0", "clamped(0); free(L)", .mode = 1},
   PETSC_FALSE,
   {"-4.5*pi^2*EI/L^3", "2.25*pi^2/L^2"}},
  /* m lambda^2 + c lambda + k + pi^4 = 0, with the roots -1 and -2 */
  {{"m = 100; c = 300; k = 200 - pi^4", "0,1", "u'''' + (k + c*lambda + m*lambda^2)*u = 0", "pinned(0); pinned(1)", .mode = 0},
   PETSC_TRUE,
   {"-1/100", "1/100", "-1/100"}},
  /* lambda in a condition alone: 3 EI = lambda M */
  {{"EI = 2; M = 5", "0,1", "(EI*u'')'' = lambda*M*delta(x - 1)*u", "clamped(0); free(1)", .mode = 0}, PETSC_TRUE, {"3/M", "-3*EI/M^2"}},
  /* a load that would make it no eigenproblem */
  {{"q = 0", "0,1", "u'''' = lambda*u + q", "pinned(0); pinned(1)", .mode = 0}, PETSC_FALSE, {"!no result"}},
  /* a double eigenvalue, which one constant splits and the other does not */
  {{"k = 1; c = 0", "0,2*pi", "u'''' + (k + c*cos(2*x))*u = lambda*u", "periodic", .mode = 1}, PETSC_FALSE, {"1", "!multiple"}},
#endif
#if defined(PETSC_USE_COMPLEX)
  {{"A = 3 - i; k = 50 + 20i", "0,1", "u'''' + k*u = A*sin(pi*x)", "pinned(0); pinned(1)", .output = "J = u(0.5)"},
   PETSC_TRUE,
   {"1/(pi^4 + k)", "-A/(pi^4 + k)^2"}},
  {{"A = 3 + 4i", "0,1", "u'''' = A*pi^4*sin(pi*x)", "pinned(0); pinned(1)", .output = "J = abs(u(0.5))"}, PETSC_FALSE, {"3/5"}},
  {{"L = 2; q = 1 + 2i", "0,L", "u'''' = q", "clamped(0); free(L)", .output = "J = u(L)"}, PETSC_FALSE, {"q*L^3/2", "L^4/8"}},
  #if defined(BVP4_HAVE_SLEPC)
  {{"EI = 2 + i; m = 3 - i", "0,1", "EI*u'''' = lambda*m*u", "pinned(0); pinned(1)", .mode = 0}, PETSC_TRUE, {"pi^4/m", "-EI*pi^4/m^2"}},
  #endif
#endif
};

static PetscErrorCode Evaluate(const char definitions[], const char formula[], PetscScalar *value)
{
  char text[512];
  BVP4 bvp;

  PetscFunctionBeginUser;
  PetscCall(PetscSNPrintf(text, sizeof text, "%s; exact = %s", definitions, formula));
  PetscCall(BVP4Create(PETSC_COMM_SELF, &bvp));
  PetscCall(BVP4SetDefinitions(bvp, text));
  PetscCall(BVP4GetParameter(bvp, "exact", value));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The estimate must cover the error, but for the rounding of the closed form. */
static PetscErrorCode Check(const Case *c, PetscBool verbose, PetscInt *failures)
{
  Stated      stated;
  PetscInt    count, solves;
  PetscScalar J;

  PetscFunctionBeginUser;
  PetscCall(State(&c->statement, &stated));
  PetscCall(SolveStated(&stated, &J));
  PetscCall(DifferentiateStated(&stated));
  PetscCall(BVP4GradientGetSize(stated.gradient, &count, &solves));
  Expect(c->exact[count - 1] && !c->exact[count]);
  for (PetscInt k = 0; k < count; k++) {
    const char *name, *why;
    PetscScalar value, exact = 0;
    PetscReal   error;
    PetscBool   good;

    PetscCall(BVP4GradientGetDerivative(stated.gradient, k, &name, &value, NULL, &error));
    PetscCall(BVP4GradientGetReasonString(stated.gradient, k, &why));
    if (c->exact[k][0] == '!') good = (PetscBool)(PetscIsNanScalar(value) && strstr(why, c->exact[k] + 1));
    else {
      PetscCall(Evaluate(c->statement.definitions, c->exact[k], &exact));
      const PetscReal size = exact == 0 ? 1 : PetscAbsScalar(exact);
      good = (PetscBool)(PetscAbsScalar(value - exact) <= PetscMin(ACCURACY * size, error + 16 * PETSC_MACHINE_EPSILON * size) && !why[0] &&
                         !(c->adjoint && solves));
    }
    *failures += !good;
    if (verbose || !good)
      PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%s %s, by %s: %.3g off by %.1e, estimate %.1e, %d solves %s\n", good ? "ok" : "FAILED",
                            c->statement.equation, name, (double)PetscAbsScalar(exact), (double)PetscAbsScalar(value - exact),
                            (double)error, (int)solves, why));
  }
  PetscCall(DestroyStated(&stated));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestInterface(void)
{
  const char *name;
  Stated      stated;
  PetscInt    count, solves;
  PetscScalar J, again;

  PetscFunctionBeginUser;
  PetscCall(State(&cases[1].statement, &stated));
  ExpectError(BVP4GradientGetSize(stated.gradient, &count, NULL), "no derivatives yet");
  PetscCall(SolveStated(&stated, &J));
  PetscCall(BVP4GradientSetConstants(stated.gradient, "q, w"));
  ExpectError(BVP4GradientCompute(stated.gradient), "'w' is not a constant");
  PetscCall(BVP4GradientSetConstants(stated.gradient, "q, EI"));
  PetscCall(BVP4GradientCompute(stated.gradient));
  PetscCall(BVP4GradientGetSize(stated.gradient, &count, &solves));
  PetscCall(BVP4GradientGetDerivative(stated.gradient, 0, &name, NULL, NULL, NULL));
  Expect(count == 2 && solves == 0 && !strcmp(name, "EI"));
  ExpectError(BVP4GradientGetDerivative(stated.gradient, 2, NULL, NULL, NULL, NULL), "no derivative 2");
  PetscCall(BVP4GradientSetConstants(stated.gradient, NULL));
  PetscCall(BVP4GradientCompute(stated.gradient));
  PetscCall(BVP4GetResult(stated.bvp, "J", &again, NULL));
  Expect(again == J);
  PetscCall(BVP4GradientSetResult(stated.gradient, "K"));
  ExpectError(BVP4GradientCompute(stated.gradient), "no result called K");
  PetscCall(BVP4GradientSetResult(stated.gradient, "lambda"));
  ExpectError(BVP4GradientCompute(stated.gradient), "needs an eigenproblem");
  PetscCall(DestroyStated(&stated));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char *argv[])
{
  PetscInt  failures = 0;
  PetscBool verbose = PETSC_FALSE;

  PetscCall(Initialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscOptionsGetBool(NULL, NULL, "-verbose", &verbose, NULL));
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(cases); k++) PetscCall(Check(&cases[k], verbose, &failures));
  PetscCall(TestInterface());
  PetscCall(Finalize());
  return failures != 0;
}
