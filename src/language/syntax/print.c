/* Writes forms back as text of the language, with definitions put in and constants worked out. */
#include "language/syntax/print.h"
#include "language/graph/given.h"
#include "language/graph/variables.h"
#include "language/syntax/form.h"
#include "language/syntax/functions.h"

/* How tightly what is printed must bind to go without brackets. */
typedef enum {
  BINDS_SUM,
  BINDS_PRODUCT, /* may begin with a minus */
  BINDS_FACTOR,  /* a product that may not */
  BINDS_POWER,
  BINDS_ATOM
} Binding;

enum {
  MAX_PRINTED_DEPTH = 100 /* bounds the recursion */
};

static PetscBool IsFull(const Line *line)
{
  return (PetscBool)(line->length > LINE_BYTES);
}

void BVP4LineAdd_Private(Line *line, const char text[])
{
  int length;

  if (IsFull(line)) return;
  length = (int)strlen(text);
  if (line->length + length > LINE_BYTES) {
    memcpy(line->text + line->length, "...", 4);
    line->length = LINE_BYTES + 1;
  } else {
    memcpy(line->text + line->length, text, (size_t)length + 1);
    line->length += length;
  }
}

#define Put BVP4LineAdd_Private

void BVP4LineAddNumber_Private(Line *line, PetscScalar value)
{
  const double re = (double)PetscRealPart(value), im = (double)PetscImaginaryPart(value);
  char         text[64];

  if (IsFull(line)) return;
  if (im == 0) BVP4Format_Private(text, sizeof(text), "%.15g", re);
  else if (re == 0) BVP4Format_Private(text, sizeof(text), "%.15gi", im);
  else BVP4Format_Private(text, sizeof(text), "(%.15g%+.15gi)", re, im);
  Put(line, text);
}

void BVP4LineAddPlace_Private(Line *line, const Graph *g, PetscReal x)
{
  if (IsInfiniteEnd(g, x)) Put(line, x < 0 ? "-inf" : "inf");
  else BVP4LineAddNumber_Private(line, x);
}

static PetscBool IsNegative(PetscScalar z)
{
  return (PetscBool)(PetscRealPart(z) == 0 ? PetscImaginaryPart(z) < 0 : PetscImaginaryPart(z) == 0 && PetscRealPart(z) < 0);
}

/* Starts a term of a sum, and returns its weight without the sign that was written. */
static PetscScalar PutSign(Line *line, PetscBool first, PetscScalar weight)
{
  Put(line, IsNegative(weight) ? (first ? "-" : " - ") : (first ? "" : " + "));
  return IsNegative(weight) ? -weight : weight;
}

static void PutWeight(Line *line, PetscScalar weight)
{
  if (weight == 1) return;
  BVP4LineAddNumber_Private(line, weight);
  Put(line, "*");
}

static void PutName(Line *line, Name name)
{
  char text[SHOWN_BYTES + 1];

  (void)snprintf(text, sizeof(text), "%.*s", name.length, name.text);
  Put(line, text);
}

static void PutDerivative(Line *line, const Graph *g, int j)
{
  const char *const primes = "'''''";

  PutName(line, g->unknown);
  Put(line, primes + 5 - j);
}

static void PutShift(Line *line, const Graph *g, const char function[], PetscReal c)
{
  Put(line, function);
  Put(line, "(");
  PutName(line, g->variable);
  if (c != 0) BVP4LineAddNumber_Private(line, PutSign(line, PETSC_FALSE, -c));
  Put(line, ")");
}

/* Writes sign times the function as steps and ramps, which are the first terms of a sum or further ones. */
static void PutPieces(Line *line, const Graph *g, const Node *node, PetscBool first, PetscReal sign)
{
  const Piece *piece = g->piece + node->first;

  for (int k = 0; k < node->n && !IsFull(line); k++) {
    const Piece       before = k ? piece[k - 1] : (Piece){0};
    const PetscScalar rises[2] = {piece[k].value - before.end, piece[k].line.slope.high - before.line.slope.high};

    for (int degree = 0; degree < 2; degree++) {
      PetscScalar weight;

      if (rises[degree] == 0) continue;
      weight = PutSign(line, first, sign * rises[degree]);
      first = PETSC_FALSE;
      if (k || degree) PutWeight(line, weight);
      else BVP4LineAddNumber_Private(line, weight);
      if (degree) PutShift(line, g, "", piece[k].x);
      if (k) PutShift(line, g, degree ? "*step" : "step", piece[k].x);
    }
  }
  if (first) Put(line, "0");
}

static PetscBool IsOneStep(const Graph *g, int f)
{
  return (PetscBool)(g->node[f].op == OP_STAIRS && g->node[f].n == 2 && g->piece[g->node[f].first].value == 0);
}

static Binding BindingOf(const Graph *g, int f)
{
  const Node *node = &g->node[f];

  switch (node->op) {
  case OP_CONSTANT:
    return IsNegative(node->value) ? BINDS_PRODUCT : BINDS_ATOM;
  case OP_STAIRS:
    return IsOneStep(g, f) && !IsNegative(g->piece[node->first + 1].value) ? BINDS_FACTOR : BINDS_SUM;
  case OP_LINES:
    return node->name ? BINDS_ATOM : BINDS_SUM;
  case OP_ADD:
  case OP_SUB:
    return BINDS_SUM;
  case OP_NEG:
    return BINDS_PRODUCT;
  case OP_MUL:
  case OP_DIV:
  case OP_GATE:
    return IsConstant(g, node->a) && IsNegative(ValueOf(g, node->a)) ? BINDS_PRODUCT : BINDS_FACTOR;
  case OP_POW:
  case OP_POWI:
    return BINDS_POWER;
  default:
    return BINDS_ATOM;
  }
}

static void PutNode(Line *line, const Graph *g, int f, Binding needed, int depth);

/* Writes " + f" or " - f", or without the spaces for the first term, and takes a minus in front of f into that sign. */
static void PutSigned(Line *line, const Graph *g, int f, PetscBool first, PetscBool negate, Binding needed, int depth)
{
  const Node *node = &g->node[f];

  if (node->op == OP_CONSTANT) BVP4LineAddNumber_Private(line, PutSign(line, first, negate ? -node->value : node->value));
  else if (node->op == OP_NEG) PutSigned(line, g, node->a, first, (PetscBool)!negate, needed, depth + 1);
  else if (IsOneStep(g, f) || ((node->op == OP_STAIRS || node->op == OP_LINES) && !node->name && needed == BINDS_SUM)) {
    PutPieces(line, g, node, first, negate ? -1 : 1);
  } else if (((node->op == OP_MUL || node->op == OP_DIV) && IsConstant(g, node->a)) || (node->op == OP_GATE && IsOneStep(g, node->a))) {
    PutSigned(line, g, node->a, first, negate, needed, depth + 1);
    Put(line, node->op == OP_DIV ? "/" : "*");
    PutNode(line, g, node->b, node->op == OP_DIV ? BINDS_POWER : BINDS_FACTOR, depth + 1);
  } else if ((node->op == OP_ADD || node->op == OP_SUB) && needed == BINDS_SUM && depth < MAX_PRINTED_DEPTH && !IsFull(line)) {
    PutSigned(line, g, node->a, first, negate, needed, depth + 1);
    PutSigned(line, g, node->b, PETSC_FALSE, (PetscBool)(negate != (node->op == OP_SUB)), needed, depth + 1);
  } else {
    (void)PutSign(line, first, negate ? -1 : 1);
    PutNode(line, g, f, BINDS_FACTOR, depth + 1);
  }
}

static void PutGiven(Line *line, const Graph *g, int f, int depth)
{
  const Given *given = BVP4GivenFind_Private(g, f);
  char         name[LINE_BYTES + 2];

  (void)snprintf(name, sizeof(name), "%.*s(", (int)BVP4NameLength_Private(given->name), given->name);
  Put(line, name);
  PutNode(line, g, given->argument, BINDS_SUM, depth + 1);
  Put(line, g->node[f].op == OP_CALLBACK_SLOPE ? ")'" : ")");
}

static void PutCall(Line *line, const Graph *g, const Node *node, int depth)
{
  Put(line, BVP4OperationName_Private(node->op));
  Put(line, "(");
  if (node->op == OP_BESSELJ || node->op == OP_BESSELY) {
    BVP4LineAddNumber_Private(line, node->n);
    Put(line, ", ");
  }
  PutNode(line, g, node->a, BINDS_SUM, depth + 1);
  if (node->b != NONE) {
    Put(line, ", ");
    PutNode(line, g, node->b, BINDS_SUM, depth + 1);
  }
  Put(line, ")");
}

/* Ends a value or an integral, whose bracket is open. */
static void PutPlaces(Line *line, const Graph *g, PetscReal x, int side, const PetscReal *to)
{
  BVP4LineAddPlace_Private(line, g, x);
  if (side) Put(line, side == TAKEN_LEFT ? "-" : "+");
  if (to) {
    Put(line, ", ");
    BVP4LineAddPlace_Private(line, g, *to);
  }
  Put(line, ")");
}

static void PutVariable(Line *line, const Graph *g, int f, int depth)
{
  const Scalar *scalar = ScalarOf(g, f);
  const int     number = g->node[f].n;

  if (!scalar && number <= 4) PutDerivative(line, g, number);
  else if (!scalar) Put(line, number == VARIABLE_MOMENT ? "moment" : "shear");
  else if (scalar->kind == SCALAR_CONSTANT) PutName(line, scalar->name);
  else if (scalar->kind == SCALAR_LAMBDA) Put(line, "lambda");
  else {
    const PetscBool integral = (PetscBool)(scalar->kind == SCALAR_INTEGRAL), bare = (PetscBool)(g->node[scalar->f].op == OP_VARIABLE);

    Put(line, integral ? "integral(" : bare ? "" : "(");
    PutNode(line, g, scalar->f, BINDS_SUM, depth + 1);
    Put(line, integral ? ", " : bare ? "(" : ")(");
    PutPlaces(line, g, scalar->x, scalar->side, integral ? &scalar->to : NULL);
  }
}

static void PutNode(Line *line, const Graph *g, int f, Binding needed, int depth)
{
  const Node     *node = &g->node[f];
  const PetscBool bracketed = (PetscBool)(BindingOf(g, f) < needed);

  if (IsFull(line) || depth > MAX_PRINTED_DEPTH) {
    Put(line, "...");
    return;
  }
  Put(line, bracketed ? "(" : "");
  switch (node->op) {
  case OP_CONSTANT:
    BVP4LineAddNumber_Private(line, node->value);
    break;
  case OP_X:
  case OP_UNKNOWN:
    PutName(line, g->variable);
    break;
  case OP_VARIABLE:
    PutVariable(line, g, f, depth);
    break;
  case OP_STAIRS:
  case OP_LINES:
  case OP_CALLBACK:
  case OP_CALLBACK_SLOPE:
    if (node->name || node->opaque) PutGiven(line, g, f, depth);
    else PutPieces(line, g, node, PETSC_TRUE, 1);
    break;
  case OP_ADD:
  case OP_SUB:
    PutSigned(line, g, f, PETSC_TRUE, PETSC_FALSE, BINDS_SUM, depth);
    break;
  case OP_NEG:
    PutSigned(line, g, node->a, PETSC_TRUE, PETSC_TRUE, BINDS_FACTOR, depth);
    break;
  case OP_MUL:
  case OP_GATE:
  case OP_DIV:
    PutNode(line, g, node->a, IsConstant(g, node->a) ? BINDS_PRODUCT : BINDS_FACTOR, depth + 1);
    Put(line, node->op == OP_DIV ? "/" : "*");
    PutNode(line, g, node->b, node->op == OP_DIV ? BINDS_POWER : BINDS_FACTOR, depth + 1);
    break;
  case OP_POW:
  case OP_POWI:
    PutNode(line, g, node->a, BINDS_ATOM, depth + 1);
    Put(line, "^");
    if (node->op == OP_POWI) BVP4LineAddNumber_Private(line, node->n);
    else PutNode(line, g, node->b, BINDS_ATOM, depth + 1);
    break;
  case OP_WHERE:
  case OP_ELSEWHERE:
    Put(line, node->op == OP_WHERE ? "(step(" : "((1 - step(");
    PutNode(line, g, node->a, BINDS_SUM, depth + 1);
    Put(line, node->op == OP_WHERE ? ")*" : "))*");
    PutNode(line, g, node->b, BINDS_FACTOR, depth + 1);
    Put(line, ")");
    break;
  default:
    PutCall(line, g, node, depth);
  }
  Put(line, bracketed ? ")" : "");
}

void BVP4LineAddNode_Private(Line *line, const Graph *g, int f)
{
  PutNode(line, g, f, BINDS_PRODUCT, 0);
}

void BVP4LineAddLambda_Private(Line *line, int power)
{
  Put(line, power > 1 ? "lambda^" : "lambda");
  if (power > 1) BVP4LineAddNumber_Private(line, power);
}

static void PutLambdaFactor(Line *line, int power)
{
  if (!power) return;
  BVP4LineAddLambda_Private(line, power);
  Put(line, "*");
}

static void PutValue(Line *line, const Graph *g, const Term *term, PetscBool first, PetscBool negate)
{
  const int f = term->coefficient;

  if (IsConstant(g, f)) PutWeight(line, PutSign(line, first, negate ? -ValueOf(g, f) : ValueOf(g, f)));
  else (void)PutSign(line, first, negate ? -1 : 1);
  PutLambdaFactor(line, term->lambda);
  if (IsTaken(term, TAKEN_INTEGRAL)) Put(line, "integral(");
  if (!IsConstant(g, f)) {
    PutNode(line, g, f, BINDS_FACTOR, 0);
    Put(line, "*");
  }
  if (IsTaken(term, TAKEN_FORCE)) Put(line, term->j == 2 ? "moment" : "shear");
  else PutDerivative(line, g, term->j);
  Put(line, IsTaken(term, TAKEN_INTEGRAL) ? ", " : "(");
  PutPlaces(line, g, term->x, term->order & TAKEN_SIDE, IsTaken(term, TAKEN_INTEGRAL) ? &(PetscReal){UpperLimit(g, term)} : NULL);
}

static void PutTerm(Line *line, const Graph *g, const Term *term, PetscBool first, PetscBool negate)
{
  const char *const primes = "'''''";
  const int         f = term->coefficient;

  if (IsFunction(term)) {
    PutSigned(line, g, f, first, negate, BINDS_SUM, 0);
    return;
  }
  if (term->m || term->offset != NODE_ZERO) {
    const PetscBool negated = (PetscBool)(g->node[f].op == OP_NEG && term->offset == NODE_ZERO);

    (void)PutSign(line, first, negate != negated ? -1 : 1);
    PutLambdaFactor(line, term->lambda);
    Put(line, "(");
    PutNode(line, g, negated ? g->node[f].a : f, term->j == NONE ? BINDS_SUM : BINDS_PRODUCT, 0);
    if (term->j != NONE) Put(line, "*");
  } else if (IsConstant(g, f)) PutWeight(line, PutSign(line, first, negate ? -ValueOf(g, f) : ValueOf(g, f)));
  else {
    PutSigned(line, g, f, first, negate, BINDS_FACTOR, 0);
    Put(line, "*");
  }
  if (!term->m) PutLambdaFactor(line, term->lambda);
  if (term->kind == TERM_DOUBLET && term->j != NONE) Put(line, "(");
  if (term->j != NONE) {
    PutDerivative(line, g, term->j);
    if (term->offset != NODE_ZERO) PutSigned(line, g, term->offset, PETSC_FALSE, PETSC_FALSE, BINDS_SUM, 0);
    if (IsImpulse(term)) Put(line, term->offset != NODE_ZERO ? ")*" : "*");
  }
  if (IsImpulse(term)) PutShift(line, g, term->kind == TERM_DOUBLET && term->j == NONE ? "delta'" : "delta", term->x);
  if (term->kind == TERM_DOUBLET && term->j != NONE) Put(line, ")'");
  if (term->m) Put(line, ")");
  Put(line, primes + 5 - term->m);
}

void BVP4LineAddEquation_Private(Line *line, const Graph *g, int form)
{
  if (g->failed || IsFull(line)) return;
  for (int right = 0; right < 2; right++) {
    PetscBool first = PETSC_TRUE;

    for (const Term *term = g->term + form; term < g->term + g->nterms && !IsFull(line); term++) {
      if (term->coefficient == NODE_ZERO && term->offset == NODE_ZERO) continue;
      if (right != (term->lambda || term->j == NONE)) continue;
      if (term->kind == TERM_VALUE) PutValue(line, g, term, first, (PetscBool)right);
      else PutTerm(line, g, term, first, (PetscBool)right);
      first = PETSC_FALSE;
    }
    Put(line, first ? "0" : "");
    Put(line, right ? "" : " = ");
  }
}
