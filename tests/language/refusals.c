/* Each refusal: the words of its message, and the text that its caret stands under. */
#include "common.h"

typedef struct {
  const char *text, *words, *at;
} Case;

static const Case equations[] = {
  {"", "the text ends", NULL},
  {"u''''", "'=' and the other side", NULL},
  {"u'''' = 1 = 2", "one '='", "= 2"},
  {"u'''' = 1; u(0) = 0", "the end of the equation", "u(0)"},
  {"u'''' = 1/2x", "in the denominator", "x"},
  {"u'''' = x/EI (1 + x)", "in the denominator", "(1"},
  {"u'''' = e^2x", "in the exponent", "x"},
  {"u'''' = 2^3x", "in the exponent", "x"},
  {"u'''' = e^-EI x", "in the exponent", "x"},
  {"u'''' = 1 500", "write a product with *", "500"},
  {"u'''' = 2e-x", "write a product with *", "e-x"},
  {"u'''' = EI(x/2)", "a factor or a place", "(x/2"},
  {"u'''' = EI(0)", "a factor or a place", "(0"},
  {"u'''' = u^2(1)", "a factor or a place", "(1"},
  {"(S(u'' - 1))'' = 1", "a factor or an argument", "(u'' -"},
  {"Sw'''' = 1", "did you mean S*w?", "Sw"},
  {"u^(4) = 1", "a power or a derivative", "^"},
  {"y'''' = q'", "only one of them can be the unknown", "q"},
  {"y'''' = u", "the unknown is u", "y"},
  {"y'''' + k*y = 1", "unknown name 'k'", "k"},
  {"u'''' = t", "unless the interval names it", "t"},
  {"u'''' = 2d+1", "write a product with *", "d+1"},
  {"(u'''' + u)(x) = 1", "write a product with *", "(x)"},
  {"u'''' + u(x + 1) = 1", "for a product, write *", "(x + 1)"},
  {"u'''' = 1,5", "decimal mark is a point", ",5"},
  {"u'''' = (1 + x", "never closed", "(1"},
  {"u'''' = sin(x", "never closed", "(x"},
  {"u'''' = (1 + x]", "expected ')'", "]"},
  {"u'''' = x)", "never opened", ")"},
  {"u'''' = * 2", "expected a number, a name or a bracket", "* 2"},
  {"u\u2057 = \u03C0 \u2212 $", "not part of the language", "$"},
  {"u'''' = |x|", "abs(", "|x"},
  {"u'''' = (x > 1)", "step(x - c)", "> 1"},
  {"u'''' = 1e99999", "finite", "1e9"},
  {"u'''' = x/(2 - 2)", "finite", "/("},
  {"u'''' = x^2'", "cannot follow a number", NULL},
  {"u'''' = sine(x)", "did you mean sin?", "sine"},
  {"u'''' = lamda*u", "did you mean lambda?", "lamda"},
  {"ei*u'''' = 1", "did you mean EI?", "ei"},
  {"EIu'''' = 1", "did you mean EI*u?", "EIu"},
  {"u'''' = load", "define it in -bvp4_define", "load"},
  {"u'''' = ab", "define it in -bvp4_define", "ab"},
  {"u'''' = my_clamped", "define it in -bvp4_define", "my_"},
  {"u'''' = heaviside(x)", "step(x - c)", "heav"},
  {"u'''' = support(1)", "-bvp4_conditions", "support"},
  {"u'''' = sin^2(x)", "sin(...)^2", "sin"},
  {"u'''' = sin'(x)", "(sin(...))'", "sin"},
  {"u'''' = sin(x, 1)", "too many arguments", ", 1"},
  {"u'''' = max(x)", "two arguments", "max"},
  {"u'''' = besselj(0.5, x)", "integer", "besselj"},
  {"u'''' = S(2*x)", "only at x or at a constant", "(2*x)"},
  {"u'''' = S(3)", "outside the interval", "(3)"},
  {"u'''' = lambda^9*u", "from 0 to 8", "^"},
  {"u'''' = lambda^1.5*u", "whole number", "^"},
  {"u'''' = lambda^x*u", "whole number", "^"},
  {"u'''' = lambda^-1*u", "whole number", "^"},
  {"u'''' = u/lambda", "nor a power", "/"},
  {"u'''' = exp(lambda)*u", "nor a power", "exp"},
  {"u'''' = lambda^5*u*lambda^4", "highest power of lambda is 8", "*lambda^4"},
  {"u'' = 1", "not of order four", "u''"},
  {"0*u'''' + u = 1", "not of order four", NULL},
  {"(x*u''')' - x*u'''' = 1", "not of order four", NULL},
  {"(x*u''')'' = 1", "not of order four", "' = 1"},
  {"u'''' = lambda", "lambda must multiply u", "lambda"},
  {"u'''' = lambda*u''''", "up to the third", NULL},
  {"u'''' = lambda*u + 1", "eigenproblem", NULL},
  {"u'''' = lambda*u + delta(x - 1)", "eigenproblem", "delta"},
  {"u'''' = 0*lambda*u", "lambda drops out", "lambda"},
  {"u'''' = delta(x - 1)*delta(x - 1)", "two deltas", "*delta"},
  {"u'''' = exp(delta(x - 1))", "no meaning", "exp"},
  {"u'''' = delta(1)", "delta(x - c)", "delta"},
  {"u'''' = delta(x - 3)", "outside the interval", "delta"},
  {"u'''' = delta(x^2 + 1)", "does not cross zero", "delta"},
  {"u'''' = delta((x - 1)^3)", "nonzero slope", "delta"},
  {"u'''' = delta''(x - 1)", "delta''", "delta"},
  {"u'''' = (step(x - 1))'''", "delta''", NULL},
  {"u'''' = S*delta(x - 1)", "jumps there", "*delta"},
  {"u'''' = delta(x)/x", "finite", "delta"},
  {"u'''' = delta(x - 1)*(x*u)'", "cannot be multiplied by a delta", "*(x"},
  {"u'''' = delta(x - 1)*u'''", "derivative of u that jumps", NULL},
  {"S*u'''' = delta(x - 1)", "not a beam", "delta"},
  {"(S*u'')'' + u''' = 1", "not a beam", NULL},
  {"(S*u'')''/(1 + x) = 1", "not a beam", NULL},
  {"S*u'''' + 2*S'*u''' + S''*u'' = 1", "not a beam", NULL},
  {"(x - 1)^2*u'''' = delta(x - 1)", "sign", NULL},
  {"u'''' = step(sin(1e9*x))", "oscillates too fast", "step"},
  {"u'''' = step(sin(1/(x + 1e-9)))", "oscillates too fast", "step"},
#if defined(PETSC_USE_COMPLEX)
  {"u'''' = step(x + i)", "must be real", "step"},
#else
  {"u'''' = i", "complex", "i"},
  {"u'''' = 0.5i", "complex", "0.5i"},
#endif
};

static const Case conditions[] = {
  {"", "four end conditions, and there are 0", NULL},
  {"clamped(0); u(2) = 0; support(1)", "four end conditions, and there are 3", NULL},
  {"periodic; u(0) = 0", "four end conditions, and there are 5", "u(0)"},
  {"u(0) = u'(0) = u''(0) = u(2) = u'(2) = 0", "four end conditions, and there are 5", "u'(2)"},
  {"clamped(0) clamped(2)", "';' between conditions", "clamped(2)"},
  {"clamped(0); u(2) = 1 u'(2) = 0", "separate statements with ;", "u'(2)"},
  {"clampd(0)", "did you mean clamped?", "clampd"},
  {"clamped", "the place in brackets", NULL},
  {"clamped(0, 2)", "its own condition", ", 2"},
  {"clamped(x)", "real constant", "x"},
  {"periodic(0)", "takes no place", "(0)"},
  {"free(1)", "support(c)", "free"},
  {"support(2)", "pinned(2)", "support"},
  {"support(3)", "outside the interval", "3"},
  {"spring(1)", "spring(c, k)", ")"},
  {"spring(1, x)", "must be a constant", "spring"},
  {"u(3) = 0", "outside the interval", "(3)"},
  {"u(0)", "'='", NULL},
  {"u' = 0", "at an end", "u'"},
  {"u(0)' = 0", "primes go before the place", "' ="},
  {"(u(0))(2) = 0", "already", "(2)"},
  {"u''''(0) = 0", "up to the third", "u"},
  {"1 = 1", "says nothing about u", "1 ="},
  {"x*u(0) = 0", "says nothing about u", "x*"},
  {"u(0) + u(2) = x", "not at one end", "x"},
  {"u(0) = log(0)", "finite", "log"},
  {"u(0) = lambda", "lambda must multiply u", "lambda"},
  {"u(0) = delta(x - 1)", "belongs in the equation", "delta"},
  {"(u + delta(x))(0) = 0", "its own place", "(0)"},
  {"clamped(0); u(2) = 1; u'(2) = lambda*u(2)", "eigenproblem", NULL},
};

static const Case definitions[] = {
  {"a = b; b = 1", "before its first use", "b; b"},
  {"a = 1; a = 2", "defined twice", "a = 2"},
  {"lambda = 2", "fixed meaning", "lambda"},
  {"f(t) = t", "in terms of x", "t)"},
  {"a 1", "'='", "1"},
  {"2 = a", "a name to define", "2"},
  {"a = 1 b = 2", "separate statements with ;", "b"},
  {"m = 80; L = 6 m", "write a product with *", NULL},
  {"a = 2,5", "decimal mark is a point", ",5"},
};

static const Case intervals[] = {
  {"1", "two ends", NULL},
  {"0,1,5", "two ends", NULL},
  {"1,0", "positive length", NULL},
  {"0,x", "real constant", "x"},
  {"0,2*inf", "stand alone", "inf"},
  {"0,L", "unknown name", "L"},
  {"lambda = 0, 1", "cannot be the variable", "lambda"},
  {"0:1", "two ends with a comma", "0:1"},
  {"[0,1", "closing bracket", NULL},
};

static const struct {
  const char *equation, *conditions, *words;
} combinations[] = {
  {"(1 + x)*u'''' = 1", "clamped(0); free(2)", "needs a beam"},
  {"u'''' + u' = 1", "guided(0); clamped(2)", "needs a beam"},
  {NULL, "clamped(0); free(2)", "needs a beam"},
  {NULL, "clamped(0); clamped(2); spring(1, 1)", "needs a beam or the equation"},
  {"u'''' = delta(x - 2)", NULL, "needs the conditions"},
  {"(x^3*u'')'' = 1", "guided(0); clamped(2)", "stiffness is zero"},
  {"u'''' = delta'(x - 1)", "clamped(0); hinge(1); clamped(2)", "couple acts on the hinge"},
  {"u'''' + delta(x - 1)*u' = 1", "clamped(0); hinge(1); clamped(2)", "derivative of u that jumps"},
  {"u'''' = lambda*u", "clamped(0); u''(2) = 0; lambda*u'''(2) = u(2); spring(2, 1)", "cannot be combined"},
};

int main(int argc, char **argv)
{
  const BVP4TextSource good = {
    .equation = "u'''' = 0", .conditions = "clamped(0); clamped(2)", .definitions = "EI = 3; S = 1 + step(x - 1)", .interval = "0,2"};
  const struct {
    const Case *cases;
    int         count;
  } lists[] = {
    {equations, LENGTH(equations)}, {conditions, LENGTH(conditions)}, {definitions, LENGTH(definitions)}, {intervals, LENGTH(intervals)}};

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  for (int list = 0; list < LENGTH(lists); list++) {
    for (const Case *c = lists[list].cases; c < lists[list].cases + lists[list].count; c++) {
      BVP4TextSource source = good;
      const char   **fields[] = {&source.equation, &source.conditions, &source.definitions, &source.interval};

      *fields[list] = c->text;
      PetscCall(ExpectRefusal(&source, c->words, c->at));
    }
  }
  for (int k = 0; k < LENGTH(combinations); k++) {
    const BVP4TextSource source = {.equation = combinations[k].equation, .conditions = combinations[k].conditions, .b = 2};

    PetscCall(ExpectRefusal(&source, combinations[k].words, NULL));
  }
  PetscCall(PetscFinalize());
  return 0;
}
