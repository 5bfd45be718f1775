/* Large input within the limits is right, and input past them is refused. The limit on work is what shows that the cost of
   ten thousand terms is not quadratic: that would exceed it. */
#include "common.h"
#include "language/graph/pieces.h"
#include "language/graph/program.h"
#include "language/syntax/formula.h"
#include "language/syntax/names.h"
#include "language/syntax/parser.h"
#include "language/syntax/print.h"

enum {
  N = 10000
};

/* The terms at k = 1..N-1 are step(x - k), step(x - k)*(x - k), max(0, x - k) and step(x - k)*x^2. At x = n + 1/2 they add up to
   n + n^2 + n x^2, with every partial sum exact. */
static PetscErrorCode TestLongSum(void)
{
  String    load = {0};
  BVP4Text *text;

  PetscFunctionBeginUser;
  for (int i = 1; i < N; i++) {
    const int k = i * 7 % N;

    PetscCall(Append(&load, "+ step(x - %d) + step(x - %d)*(x - %d) + max(0, x - %d) + step(x - %d)*x^2", k, k, k, k, k));
  }
  PetscCall(CreateLoad(load.text, NULL, "0,10000", &text));
  Check(text->nbreakpoints == N - 1 && strlen(text->equation) <= LINE_BYTES + 3, "%" PetscInt_FMT " breakpoints", text->nbreakpoints);
  for (int k = 0; k < N; k++) {
    const PetscReal n = k, x = n + (PetscReal)1 / 2;
    PetscScalar     f;

    PetscCall(LoadAt(text, x, &f));
    PetscCall(ExpectNear("a long sum", f, n + n * n + n * x * x, 0));
  }
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscCall(PetscFree(load.text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The merged sum is one search and a few operations at each point. */
static PetscErrorCode TestLongSumIsShortProgram(void)
{
  String  sum = {0};
  Parser  parser = {0};
  Program program;
  int     f;

  PetscFunctionBeginUser;
  for (int k = 1; k < 1000; k++) PetscCall(Append(&sum, "+ step(x - %d) - 2*abs(x - %d) + sin(x)*step(%d - x)", k, k, k));
  PetscCall(BVP4GraphCreate_Private(&parser.g));
  BVP4GraphSetInterval_Private(parser.g, 0, 1000);
  BVP4NamesClear_Private(&parser);
  BVP4ParserStart_Private(&parser, sum.text);
  f = BVP4FormCollapse_Private(parser.g, BVP4ParseSum_Private(&parser), NULL, "");
  BVP4ProgramCompile_Private(parser.g, 1, &f, &program);
  PetscCall(BVP4GraphRaise_Private(PETSC_COMM_WORLD, parser.g));
  Check(program.length <= 8, "%d instructions", program.length);
  PetscCall(BVP4ProgramFree_Private(&program));
  PetscCall(BVP4GraphDestroy_Private(&parser.g));
  PetscCall(PetscFree(sum.text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestManyJoints(void)
{
  String    equation = {0}, conditions = {0};
  BVP4Text *text;

  PetscFunctionBeginUser;
  PetscCall(Append(&equation, "u'''' = x*(0"));
  PetscCall(Append(&conditions, "pinned(0); pinned(%d)", 2 * N + 1));
  for (int k = N; k >= 1; k--) {
    PetscCall(Append(&equation, " + delta(x - %d)", 2 * k - 1));
    PetscCall(Append(&conditions, "; support(%d)", 2 * k));
  }
  PetscCall(Append(&equation, ")"));
  PetscCall(BVP4TextCreate_Private(PETSC_COMM_WORLD,
                                   &(BVP4TextSource){.equation = equation.text, .conditions = conditions.text, .b = 2 * N + 1}, &text));
  Check(text->rows[BVP4_FORM_DERIVATIVES].njoints == 2 * N && text->nreactions == N + 2 && strlen(text->conditions) <= LINE_BYTES + 3,
        "%" PetscInt_FMT " joints", text->rows[BVP4_FORM_DERIVATIVES].njoints);
  for (int k = 1; k <= 2 * N; k++) {
    const BVP4Relation *joint = &text->rows[BVP4_FORM_DERIVATIVES].joints[k - 1];

    Check(joint->x == k && joint->rows.value[3] == (k % 2 ? k : 0) * joint->rows.right[3][3], "Wrong joint at %d", k);
  }
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscCall(PetscFree(equation.text));
  PetscCall(PetscFree(conditions.text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* f_k = (f_(k-1) + f_(k-1)) / 2 is x^2 for every k, but written out it has 2^k terms and depth 2k. */
static PetscErrorCode TestDefinitionsThatDouble(void)
{
  String      definitions = {0};
  BVP4Text   *text;
  PetscScalar f;

  PetscFunctionBeginUser;
  PetscCall(Append(&definitions, "f0 = x^2"));
  for (int k = 1; k <= N; k++) PetscCall(Append(&definitions, "; f%d = (f%d + f%d)/2", k, k - 1, k - 1));
  PetscCall(CreateLoad("f10000 + f10000''", definitions.text, "0,4", &text));
  PetscCall(LoadAt(text, 3, &f));
  PetscCall(ExpectNear("definitions that double", f, 11, 0));
  PetscCall(BVP4TextDestroy_Private(&text));

  /* Composition does double the graph. */
  definitions.length = 0;
  PetscCall(Append(&definitions, "f0 = sin(x)"));
  for (int k = 1; k <= 40; k++) PetscCall(Append(&definitions, "; f%d = f%d(f%d)", k, k - 1, k - 1));
  PetscCall(ExpectRefusal(&(BVP4TextSource){.definitions = definitions.text, .b = 1}, "too large when expanded", NULL));
  PetscCall(PetscFree(definitions.text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* f_k is `rule`, in which each f stands for f_(k-1). No search through the last one may take exponential time or quadratic work,
   or overflow the stack. */
static PetscErrorCode TestChain(const char first[], const char rule[], int length, const char load[])
{
  String    definitions = {0};
  BVP4Text *text;

  PetscFunctionBeginUser;
  PetscCall(Append(&definitions, "f0 = %s", first));
  for (int k = 1; k <= length; k++) {
    PetscCall(Append(&definitions, "; f%d = ", k));
    for (const char *c = rule; *c; c++) PetscCall(*c == 'f' ? Append(&definitions, "f%d", k - 1) : Append(&definitions, "%c", *c));
  }
  PetscCall(Append(&definitions, "; f = f%d", length));
  PetscCall(CreateLoad(load, definitions.text, "0,1", &text));
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscCall(PetscFree(definitions.text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestNesting(const char open[], const char close[])
{
  PetscFunctionBeginUser;
  for (int depth = MAX_NESTING; depth <= MAX_NESTING + 1; depth++) {
    String    equation = {0};
    BVP4Text *text;

    PetscCall(Append(&equation, "u'''' = "));
    for (int k = 0; k <= 2 * depth; k++) PetscCall(Append(&equation, "%s", k < depth ? open : k == depth ? "x" : close));
    if (depth == MAX_NESTING) {
      PetscCall(BVP4TextCreate_Private(PETSC_COMM_WORLD, &(BVP4TextSource){.equation = equation.text, .b = 1}, &text));
      PetscCall(BVP4TextDestroy_Private(&text));
    } else PetscCall(ExpectRefusal(&(BVP4TextSource){.equation = equation.text, .b = 1}, "nested deeper", "x"));
    PetscCall(PetscFree(equation.text));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestLength(void)
{
  char     *blank;
  BVP4Text *text;

  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(MAX_TEXT_BYTES + 2, &blank));
  memset(blank, ' ', MAX_TEXT_BYTES + 1);
  PetscCall(ExpectRefusal(&(BVP4TextSource){.definitions = blank, .b = 1}, "longer than the limit", NULL));
  PetscCall(BVP4TextCreate_Private(PETSC_COMM_WORLD, &(BVP4TextSource){.definitions = blank + 1, .b = 1}, &text));
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscCall(PetscFree(blank));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(TestLongSum());
  PetscCall(TestLongSumIsShortProgram());
  PetscCall(TestManyJoints());
  PetscCall(TestDefinitionsThatDouble());
  PetscCall(TestChain("sin(x)", "f*f", 60, "exp(f) + f*step(x - 0.5) + 1"));
  PetscCall(TestChain("x + 1", "f + f", 60, "f + step(x - 0.5) + 1"));
  PetscCall(TestChain("exp(x)", "f + x", 10 * N, "1/f"));
  PetscCall(TestChain("x", "tanh(f)", N / 4, "f"));
  PetscCall(TestNesting("(", ")"));
  PetscCall(TestNesting("sin(", ")"));
  PetscCall(TestNesting("2^", ""));
  PetscCall(TestLength());
  PetscCall(PetscFinalize());
  return 0;
}
