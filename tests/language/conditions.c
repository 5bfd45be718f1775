/* What open ends, conditions inside and powers of lambda compile to, and how they are refused. */
#include "common.h"

static PetscErrorCode Create(const char equation[], const char conditions[], const char interval[], BVP4Text **text)
{
  return BVP4TextCreate_Private(PETSC_COMM_WORLD, &(BVP4TextSource){.equation = equation, .conditions = conditions, .interval = interval},
                                text);
}

static int CountWeights(const BVP4Rows *rows)
{
  int count = 0;

  for (int e = 0; e < 16; e++) count += (rows->left[e / 4][e % 4] != 0) + (rows->right[e / 4][e % 4] != 0);
  return count;
}

static PetscErrorCode TestOpenEnds(void)
{
  BVP4Text *text;

  PetscFunctionBeginUser;
  PetscCall(Create("(cosh(x)*u'')'' + u = 0", "bounded(-inf); 2*u'''(inf) = 3", "-inf,inf", &text));
  Check(text->a == -BVP4_HORIZON && text->b == BVP4_HORIZON && text->form == BVP4_FORM_FORCES && !text->nreactions,
        "The infinite beam is wrong");
  for (const BVP4Conditions *rows = text->rows; rows < text->rows + 2; rows++) {
    Check(rows->end[0] == BVP4_END_BOUNDED && rows->end[1] == BVP4_END_PLAIN, "The types of the ends are wrong");
    Check(CountWeights(&rows->ends.rows) == 1 && rows->ends.rows.right[0][3] == 2 && rows->ends.rows.value[0] == 3, "The limit is wrong");
  }
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscCall(Create("((1 + x)*u'')'' = 1", "regular(0); clamped(1)", "0,1", &text));
  Check(!text->has_forces && text->rows[BVP4_FORM_DERIVATIVES].end[0] == BVP4_END_REGULAR, "regular() must be solved in derivatives");
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscCall(BVP4TextCreate_Private(PETSC_COMM_WORLD, &(BVP4TextSource){.definitions = "inf = 5", .interval = "-inf,inf"}, &text));
  Check(text->a == -5 && text->b == 5, "A defined name must win");
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* V = 2 u''' + 3 lambda^2 u', and the equation is 2 u'''' = -3 lambda^2 u'' + (1 + lambda)^3 u. */
static PetscErrorCode TestPowers(void)
{
  const PetscReal     x = 0.5;
  BVP4Equation        equation = {.form = BVP4_FORM_DERIVATIVES};
  BVP4Load            load;
  BVP4Text           *text;
  BVP4Frame           frame;
  const BVP4Relation *ends;

  PetscFunctionBeginUser;
  PetscCall(Create("2*u'''' + 3*lambda^2*u'' = (1 + lambda)^3*u", "clamped(0); free(1)", "0,1", &text));
  BVP4TextGetData_Private(text, &equation, &load);
  Check(equation.nhigher == 2, "The equation has %" PetscInt_FMT " higher powers", equation.nhigher);
  for (int k = 0; k < 2; k++) {
    PetscScalar b[5] = {0};

    PetscCall(BVP4SampleData_Private(&equation.higher[k], 5, &(BVP4Points){.count = 1, .x = &x},
                                     (PetscScalar *const[]){b, b + 1, b + 2, b + 3, b + 4}));
    Check(b[0] == (k ? 1 : 3) && b[2] == (k ? 0 : -3), "The terms in lambda^%d are wrong", k + 2);
  }
  ends = &text->rows[BVP4_FORM_DERIVATIVES].ends;
  Check(ends->nhigher == 1 && CountWeights(ends->higher) == 1 && ends->higher->right[3][1] == -3, "The shear lacks lambda^2");
  Check(!text->rows[BVP4_FORM_FORCES].ends.nhigher, "In forces, the ends hold no lambda");
  PetscCall(BVP4TextFramesAt_Private(text, 5, PETSC_FALSE, PETSC_FALSE, 1, &x, &frame));
  PetscCall(ExpectNear("P at lambda = 5", frame.P, 75, 75 * 4 * EPS));
  PetscCall(BVP4TextDestroy_Private(&text));

  PetscCall(Create("((1 + x)*u'')'' + lambda*u'' = 0*lambda^2*u", "clamped(0); free(1)", "0,1", &text));
  BVP4TextGetData_Private(text, &equation, &load);
  Check(!equation.nhigher && !text->rows[0].ends.nhigher && !text->rows[1].ends.nhigher, "A linear problem has higher powers");
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The tolerance allows for the rounding of the Gauss weights, and for a few roundings in each value. */
static PetscErrorCode TestIntegralsOfFunctions(void)
{
  const struct {
    const char *load;
    PetscReal   exact;
  } cases[] = {{"integral(exp(x))", PetscExpReal(1) - 1},
               {"integral(sqrt(x))", (PetscReal)2 / 3},
               {"integral(log(x))", -1},
               {"integral(abs(x - 0.25), 0.5, 0)", (PetscReal)-1 / 16},
               {"integral(sin(20*pi*x)^2)", 0.5},
               {"integral(1 + 1e9*exp(-(1e9*x)^2))", 1 + PetscSqrtReal(PETSC_PI) / 2}};

  PetscFunctionBeginUser;
  for (int k = 0; k < LENGTH(cases); k++) {
    BVP4Text   *text;
    PetscScalar f;

    PetscCall(CreateLoad(cases[k].load, NULL, "0,1", &text));
    PetscCall(LoadAt(text, 0.5, &f));
    PetscCall(ExpectNear(cases[k].load, f, cases[k].exact, 16 * EPS * PetscAbsReal(cases[k].exact)));
    PetscCall(BVP4TextDestroy_Private(&text));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* At the foot of the ramp c'/c is 1000, and 2 more from the factor x. A power of x is no steeper near 0 than elsewhere. */
static PetscErrorCode TestSteepness(void)
{
  BVP4Text *text;

  PetscFunctionBeginUser;
  PetscCall(Create("(x*(1 + 1000*max(0, x - 0.5))*u'')'' = 1", NULL, "0,2", &text));
  PetscCall(ExpectNear("The steepness", text->steepness / EPS, 1002 * 1002, 1e-6));
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscCall(Create("(x^3*u'')'' = step(x - 1e-15)", NULL, "0,1", &text));
  Check(text->nbreakpoints == 1 && text->steepness == 0, "A wedge is taken for steep");
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestEcho(void)
{
  BVP4Text *text;

  PetscFunctionBeginUser;
  PetscCall(Create("u'''' + lambda^2*(x*u')' = lambda^3*u",
                   "decays(inf); integral(2*x*u', 0, 1) = shear(2-); 3*moment(0) = 0; hinge(1, lambda^2)", "0,inf", &text));
  Check(!strcmp(text->equation, "u'''' = -lambda^2*(x*u')' + lambda^3*u"), "The echo is %s", text->equation);
  Check(!strcmp(text->conditions, "decays(inf); integral(2*x*u', 0, 1) - shear(2-) = 0; 3*moment(0) = 0; hinge(1, 1*lambda^2)"),
        "The echo is %s", text->conditions);
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestInheritance(void)
{
  const char *const plain = "u'''' = 1", *const modes = "u'''' = lambda^2*x*u";
  const struct {
    const char *equation[2], *conditions[2];
    PetscBool   same;
  } cases[] = {
    {{plain, plain}, {"clamped(0); u(1) = 1; integral(x*u) = 2", "clamped(0); u(1) = 3; integral(x*u) = 4"}, PETSC_TRUE},
    {{plain, plain}, {"clamped(0); u(1) = 1; integral(x*u) = 2", "clamped(0); u(1) = 1; integral(x^2*u) = 2"}, PETSC_FALSE},
    {{plain, plain}, {"clamped(0); u(2) = 1; integral(u) = 2", "clamped(0); u(2) = 1; integral(u, 0, 1) = 2"}, PETSC_FALSE},
    {{plain, plain}, {"clamped(0); u(2) = 0; u(1) = 0", "clamped(0); u(2) = 0; u'(1) = 0"}, PETSC_FALSE},
    {{plain, plain}, {"clamped(0); clamped(2); u(1) = 0", "clamped(0); clamped(2); u(1) = 1"}, PETSC_TRUE},
    {{plain, plain}, {"regular(0); clamped(2)", "clamped(2); regular(2)"}, PETSC_FALSE},
    {{modes, modes}, {"clamped(0); clamped(2)", "clamped(0); clamped(2)"}, PETSC_TRUE},
    {{modes, "u'''' = lambda^2*x^2*u"}, {"clamped(0); clamped(2)", "clamped(0); clamped(2)"}, PETSC_FALSE},
    {{modes, modes}, {"periodic; spring(1, lambda^3)", "periodic; spring(1, 2*lambda^3)"}, PETSC_FALSE},
  };

  PetscFunctionBeginUser;
  for (int k = 0; k < LENGTH(cases); k++) {
    BVP4Text    *text[2];
    BVP4Equation equation[2] = {{0}};
    BVP4Load     load;
    void        *weights;

    for (int h = 0; h < 2; h++) PetscCall(Create(cases[k].equation[h], cases[k].conditions[h], "0,2", &text[h]));
    BVP4TextGetData_Private(text[0], &equation[0], &load);
    weights = text[0]->rows[0].nborder ? text[0]->rows[0].border->ctx : NULL;
    Check(BVP4TextInherit_Private(text[0], text[1]) == cases[k].same, "Case %d is misjudged", k);
    PetscCall(BVP4TextDestroy_Private(&text[0]));
    BVP4TextGetData_Private(text[1], &equation[1], &load);
    Check(!cases[k].same || equation[0].higher == equation[1].higher, "The higher powers of case %d have moved", k);
    Check(!cases[k].same || !weights || weights == text[1]->rows[0].border->ctx, "The weights of case %d have moved", k);
    PetscCall(BVP4TextDestroy_Private(&text[1]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define ENDS      "clamped(0); clamped(2); "
#define THREE     "clamped(0); u(2) = 0; "
#define INTERFACE "u'(1+) = u'(1-); u''(1+) = u''(1-); u'''(1+) = u'''(1-)"

/* Without an equation it is u'''' + u = 0, and without an interval 0,2. */
static const struct {
  const char *equation, *conditions, *interval, *words, *at;
} refusals[] = {
  {NULL, NULL, "inf,0", "[inf, 0] must have a positive length", NULL},
  {"u'''' = inf", NULL, "0,inf", "stand alone", "inf"},
  {"u'''' = delta(x + 1)", NULL, "0,inf", "outside the interval [0, inf]", NULL},
  {NULL, "periodic", "0,inf", "finite interval", "periodic"},
  {NULL, "clamped(0); clamped(inf)", "0,inf", "needs a finite place", "clamped(inf)"},
  {NULL, "clamped(0); regular(inf)", "0,inf", "needs a finite place", "regular"},
  {NULL, "clamped(0); decays(-inf)", "0,inf", "no end at -inf", "-inf"},
  {NULL, "clamped(0); decays(2)", NULL, "for an infinite end", "decays"},
  {NULL, "clamped(0); regular(1)", NULL, "for an end", "regular"},
  {NULL, "decays(inf); bounded(inf)", "0,inf", "not both", "bounded"},
  {NULL, "u(inf) + u'(inf) = 0", "0,inf", "sets the limit", NULL},
  {NULL, "u(inf) = u(0)", "0,inf", "sets the limit", "u(inf)"},
  {NULL, "lambda*u(inf) = 0", "0,inf", "sets the limit", NULL},
  {NULL, "x*u(inf) = 1", "0,inf", "sets the limit", NULL},
  {NULL, "shear(inf) = 0", "0,inf", "sets the limit", "shear"},
  {NULL, "(x*u)(inf) = 1", "0,inf", "have limits", "(inf)"},
  {NULL, "clamped(0); free(0); u(inf) = 0", "0,inf", "there are 5", "u(inf)"},
  {NULL, "u(0) = 0; u(1) = 0; u(2) = 0; decays(inf)", "0,inf", "ambiguous", "u(1)"},
  {"(x^3*u'')'' = delta(x)", "free(0); clamped(2)", NULL, "no smooth solution", "delta"},
  {"(x^3*u'' + 1)'' = 1", "free(0); clamped(2)", NULL, "no smooth u", "free"},
  {"(x^3*u'')'' = 1", "regular(0); shear(0) = 1; clamped(2)", NULL, "stiffness is zero", "shear"},

  {NULL, ENDS "u''(1) = 0", NULL, "hinge(c)", "u''(1)"},
  {NULL, THREE "u(0.5) = 0; u(1) = 0", NULL, "only when the ends have their four", "u(1)"},
  {NULL, THREE "u(1) = lambda*u(0)", NULL, "lambda cannot stand", "u(0)"},
  {NULL, THREE "integral(lambda*u) = 0", NULL, "lambda cannot stand", NULL},
  {NULL, THREE "integral(u) = x", NULL, "depends on x", "x"},
  {NULL, THREE "integral(u, 1) = 0", NULL, "upper limit", NULL},
  {NULL, THREE "integral(u, 1, 1) = 0", NULL, "the same", "integral"},
  {NULL, THREE "integral(u, 1, 3) = 0", NULL, "outside the interval", "3"},
  {NULL, THREE "integral(u'''') = 0", NULL, "up to the third", NULL},
  {NULL, THREE "integral(delta(x - 1)*u) = 0", NULL, "takes no delta", "integral"},
  {NULL, THREE "integral(u - 1/x) = 0", NULL, "too singular", "integral"},
  {NULL, THREE "moment = 0", NULL, "takes a place", "moment"},
  {NULL, THREE "moment(x) = 0", NULL, "constant place", "moment"},
  {NULL, THREE "u'(2-) = 0", NULL, "only one side", NULL},
  {NULL, THREE "u(x+) = 0", NULL, "is a constant", "+"},
  {NULL, THREE "support(1); shear(1) = 0", NULL, "choose a side", "shear"},
  {NULL, THREE "hinge(1); u'(1) = 0", NULL, "choose a side", "u'(1)"},
  {NULL, THREE "step(x - 1)*u(1) = 1", NULL, "choose a side", NULL},
  {"((1 + step(x - 1))*u'')'' = 1", THREE "u''(1) = 0", NULL, "choose a side", "u''(1)"},
  {"u'''' + u' = 1", THREE "moment(1) = 0", NULL, "needs a beam", "moment"},
  {"u'''' + lambda*u'' = 0", "clamped(0); shear(1) = 0; u'''(0.5) = 0", NULL, "the shear holds lambda", NULL},

  {NULL, ENDS "u(1) = 1; support(1)", NULL, "contradicts", "support"},
  {NULL, ENDS "u'(1) = 0; hinge(1)", NULL, "cannot be held", "u'(1)"},
  {NULL, ENDS "hinge(1, x)", NULL, "must be a constant", "hinge"},
  {NULL, ENDS "hinge(1); rotational_spring(1, 2)", NULL, "couple acts on the hinge", "hinge"},
  {"u'''' + u' = 1", ENDS "hinge(1, 2)", NULL, "needs a beam", "hinge"},
  {"u'''' = lambda*u", ENDS "u(1) = 1", NULL, "eigenproblem", "u(1)"},
  {NULL, ENDS INTERFACE, NULL, "an interface needs four", NULL},
  {NULL, ENDS INTERFACE "; u(1+) = 0; u(1-) = 0", NULL, "there are 5 at x = 1", NULL},
  {NULL, ENDS INTERFACE "; u(1) = 0", NULL, "choose a side", "u(1) ="},
  {"u'''' = delta(x - 1)", ENDS INTERFACE "; u(1+) = u(1-)", NULL, "on the interface", "delta"},
};

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestOpenEnds());
  PetscCall(TestPowers());
  PetscCall(TestIntegralsOfFunctions());
  PetscCall(TestSteepness());
  PetscCall(TestEcho());
  PetscCall(TestInheritance());
  for (int k = 0; k < LENGTH(refusals); k++) {
    const BVP4TextSource source = {.equation = refusals[k].equation ? refusals[k].equation : "u'''' + u = 0",
                                   .conditions = refusals[k].conditions,
                                   .interval = refusals[k].interval ? refusals[k].interval : "0,2"};

    PetscCall(ExpectRefusal(&source, refusals[k].words, refusals[k].at));
  }

  PetscCall(PetscFinalize());
  return 0;
}
