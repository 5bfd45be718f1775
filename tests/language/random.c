/* Seeded random expressions. Their values and two derivatives must agree with forward differentiation done here,
   and the text as understood must read back as the same function. */
#include "common.h"
#include <stdint.h>

enum {
  TRIALS = 400,
  DEPTH = 4
};

/* f, f' and f'' at the point, and a bound on all the terms that formed them. */
typedef struct {
  PetscReal d[3], size;
} Jet;

static int Random(int n)
{
  static uint64_t state = 20240229;

  state = state * UINT64_C(6364136223846793005) + 1;
  return (int)((state >> 33) % (uint64_t)n);
}

static Jet Sized(PetscReal f, PetscReal df, PetscReal d2f, PetscReal size)
{
  return (Jet){{f, df, d2f}, PetscMax(size, PetscAbsReal(f) + PetscAbsReal(df) + PetscAbsReal(d2f))};
}

/* h(a), given h, h' and h'' there. */
static Jet Chain(Jet a, PetscReal h, PetscReal dh, PetscReal d2h)
{
  return Sized(h, dh * a.d[1], dh * a.d[2] + d2h * a.d[1] * a.d[1], a.size * (1 + PetscAbsReal(dh) + PetscAbsReal(d2h) * a.size));
}

static Jet Times(Jet a, Jet b)
{
  return Sized(a.d[0] * b.d[0], a.d[1] * b.d[0] + a.d[0] * b.d[1], a.d[2] * b.d[0] + 2 * a.d[1] * b.d[1] + a.d[0] * b.d[2],
               a.size * b.size);
}

static Jet Plus(Jet a, PetscReal sign, Jet b)
{
  return Sized(a.d[0] + sign * b.d[0], a.d[1] + sign * b.d[1], a.d[2] + sign * b.d[2], a.size + b.size);
}

static Jet Combine(int kind, Jet a, Jet b)
{
  const PetscReal t = a.d[0], s = PetscSinReal(t), c = PetscCosReal(t), w = 1 / (2 + PetscSqr(b.d[0]));

  switch (kind) {
  case 0:
    return Plus(a, 1, b);
  case 1:
    return Plus(a, -1, b);
  case 2:
    return Times(a, b);
  case 3:
    return Times(a, Chain(b, w, -2 * b.d[0] * w * w, (8 * PetscSqr(b.d[0]) * w - 2) * w * w));
  case 4:
    return Chain(a, -t, -1, 0);
  case 5:
    return Chain(a, s, c, -s);
  case 6:
    return Chain(a, c, -s, -c);
  case 7:
    return Chain(a, -t * t * t, -3 * t * t, -6 * t);
  default:
    return Chain(a, PetscExpReal(s), c * PetscExpReal(s), (c * c - s) * PetscExpReal(s));
  }
}

static PetscErrorCode Generate(String *text, int depth, PetscReal x, Jet *jet)
{
  const char *const parts[][3] = {{"(", " + ", ")"},   {"(", " - ", ")"},   {"(", "*", ")"},     {"(", "/(2 + ", "^2))"}, {"(-", NULL, ")"},
                                  {"sin(", NULL, ")"}, {"cos(", NULL, ")"}, {"(-", NULL, "^3)"}, {"exp(sin(", NULL, "))"}};
  const int         kind = Random(LENGTH(parts)), leaf = Random(6), quarters = Random(13) - 4;
  Jet               a, b = {{0}, 0};

  PetscFunctionBeginUser;
  if (depth && Random(8)) {
    PetscCall(Append(text, "%s", parts[kind][0]));
    PetscCall(Generate(text, depth - 1, x, &a));
    if (parts[kind][1]) {
      PetscCall(Append(text, "%s", parts[kind][1]));
      PetscCall(Generate(text, depth - 1, x, &b));
    }
    PetscCall(Append(text, "%s", parts[kind][2]));
    *jet = Combine(kind, a, b);
  } else if (leaf < 3) {
    PetscCall(Append(text, "x"));
    *jet = Sized(x, 1, 0, 1);
  } else {
    PetscCall(Append(text, leaf == 3 ? "step(x - %d/4)" : "(%d/4)", quarters));
    *jet = Sized(leaf == 3 ? (PetscReal)(4 * x >= quarters) : (PetscReal)quarters / 4, 0, 0, 1);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* (f u'')'' has the coefficients f, 2 f' and f''. Tolerances: a few roundings for each level; printed numbers have 15 digits. */
static PetscErrorCode Trial(int *reread)
{
  const PetscReal x = (PetscReal)(1 + 2 * Random(500)) / 1000;
  String          equation = {0};
  Jet             jet;
  BVP4Text       *text[2] = {NULL, NULL};

  PetscFunctionBeginUser;
  PetscCall(Append(&equation, "((1/7 + "));
  PetscCall(Generate(&equation, DEPTH, x, &jet));
  PetscCall(Append(&equation, ")*u'')'' = 0"));
  jet.d[0] += (PetscReal)1 / 7;
  for (int pass = 0; pass < 2 && (!pass || !strstr(text[0]->equation, "...")); pass++) {
    const BVP4TextSource source = {.equation = pass ? text[0]->equation : equation.text, .b = 1};
    const PetscReal      unit = pass ? PetscMax(EPS, PetscPowRealInt(10, -15)) : EPS;
    PetscScalar          a[5] = {0};

    PetscCall(BVP4TextCreate_Private(PETSC_COMM_WORLD, &source, &text[pass]));
    PetscCall(CoefficientsAt(text[pass], PETSC_FALSE, 1, &x, (PetscScalar *const[]){a, a + 1, a + 2, a + 3, a + 4}));
    for (int j = 0; j < 3; j++)
      PetscCall(ExpectNear(source.equation, a[4 - j], (j == 1 ? 2 : 1) * jet.d[j], 8 * DEPTH * unit * (1 + jet.size)));
    *reread += pass;
  }
  for (int pass = 0; pass < 2; pass++) PetscCall(BVP4TextDestroy_Private(&text[pass]));
  PetscCall(PetscFree(equation.text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  int reread = 0;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  for (int k = 0; k < TRIALS; k++) PetscCall(Trial(&reread));
  Check(reread > TRIALS / 2, "Only %d equations were short enough to be printed whole", reread);
  PetscCall(PetscFinalize());
  return 0;
}
