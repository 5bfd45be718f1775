/* From the text of the equation to its coefficients in both forms, its point terms, and whether it is a beam. */
#include "language/model/equation.h"
#include "language/graph/calculus.h"
#include "language/graph/variables.h"
#include "language/model/regroup.h"
#include "language/model/residual.h"
#include "language/syntax/form.h"
#include "language/syntax/parser.h"
#include "language/syntax/print.h"
#include "language/syntax/script.h"

/* The brackets (c u'' + m)'' and ((P[0] + lambda P[1] + ...) u' + g)', which are never expanded. */
typedef struct {
  int c, m, P[POWERS], g;
} Brackets;

/* The order of a term in u that is not a point term, or NONE. */
static int Order(const Term *term)
{
  return term->kind == TERM_FIELD && term->j != NONE && term->coefficient != NODE_ZERO ? term->j + term->m : NONE;
}

static PetscBool HasOrder(const Graph *g, int from, int to, int order)
{
  for (const Term *term = g->term + from; term < g->term + to; term++)
    if (Order(term) == order ||
        (term->kind == TERM_FIELD && HoldsField(g, term->coefficient) && OrderOf(g, term->coefficient) + term->m == order))
      return PETSC_TRUE;
  return PETSC_FALSE;
}

/* Leaves one side minus the other. The fourth derivative keeps its sign, since that is the sign of the moment. */
static void Subtract(Graph *g, int left, int right)
{
  if (HasOrder(g, right, g->nterms, 4) && !HasOrder(g, left, right, 4)) BVP4FormNegate_Private(g, left, right);
  else BVP4FormNegate_Private(g, right, g->nterms);
  BVP4FormCollect_Private(g, left);
}

static void CheckTerms(Problem *problem, int form, const char text[])
{
  Graph *g = problem->g;

  for (const Term *term = g->term + form; term < g->term + g->nterms && !g->failed; term++) {
    if (term->coefficient == NODE_ZERO) continue;
    if (HoldsVariables(g, term->coefficient) || term->kind == TERM_VALUE) FoundNonlinear(problem);
  }
  for (const Term *term = g->term + form; term < g->term + g->nterms && !g->failed; term++) {
    if (term->coefficient == NODE_ZERO) continue;
    if (term->lambda && term->j == NONE) Fail(g, term->at, "lambda must multiply u or one of its derivatives");
    if (term->lambda && term->j + term->m == 4) Fail(g, term->at, "lambda may multiply derivatives of u up to the third only");
    if (term->lambda) problem->text->eigen = PETSC_TRUE;
    if (!IsImpulse(term)) problem->equation_degree = PetscMax(problem->equation_degree, term->lambda);
  }
  if (!g->failed && !HasOrder(g, form, g->nterms, 4)) Fail(g, text, "the equation is not of order four: it has no term in u''''");
}

static void Classify(Problem *problem, int form)
{
  const Graph *g = problem->g;

  problem->bracket = problem->text->beam = PETSC_TRUE;
  for (const Term *term = g->term + form; term < g->term + g->nterms; term++) {
    if (BVP4IsBeamTerm_Private(g, term)) continue;
    problem->text->beam = PETSC_FALSE;
    if (Order(term) == 4) problem->bracket = PETSC_FALSE;
  }
}

/* hinge() and periodic join u''' in any equation but a beam, where they join the shear. So they keep the equation as it was typed, unless
   another condition asks for a beam. */
static PetscBool MayRegroup(const Problem *problem)
{
  Parser    ahead = problem->parser;
  PetscBool joins = PETSC_FALSE;

  if (!problem->conditions || !(strstr(problem->conditions, "hinge") || strstr(problem->conditions, "periodic"))) return PETSC_TRUE;
  for (BVP4ParserStart_Private(&ahead, problem->conditions); ahead.token.kind != TOKEN_END; BVP4ParserAdvance_Private(&ahead)) {
    const Token *name = &ahead.token;

    if (IsName(name, "free") || IsName(name, "guided") || IsName(name, "moment") || IsName(name, "shear")) return PETSC_TRUE;
    if (IsName(name, "hinge") || IsName(name, "periodic")) joins = PETSC_TRUE;
  }
  return (PetscBool)!joins;
}

/* Adds to *sum what an offset puts in a bracket with this many primes. The derivatives of its jumps are pushed as point terms. */
static void TakeOffset(Graph *g, Term offset, int primes, int *sum)
{
  const int form = g->nterms;
  int       top;

  offset.m -= primes;
  BVP4FormPushExpanded_Private(g, offset, PETSC_TRUE);
  top = g->nterms;
  for (int k = form; k < top && !g->failed; k++) {
    Term term = g->term[k];

    term.m = primes;
    if (IsImpulse(&term)) BVP4FormPushExpanded_Private(g, term, PETSC_TRUE);
    else *sum = Add(g, *sum, term.coefficient);
  }
  BVP4FormReplace_Private(g, form, top);
}

/* Takes the offsets out of the form: into the brackets where they belong to the moment or the shear, and else into the load. */
static void TakeOffsets(Problem *problem, int form, Brackets *brackets)
{
  Graph    *g = problem->g;
  const int top = g->nterms;

  for (int k = form; k < top && !g->failed; k++) {
    const Term term = g->term[k];

    g->at = term.at;
    if (term.kind != TERM_OFFSET) BVP4FormPush_Private(g, term);
    else if (problem->bracket && term.order == 4 && term.m >= 2) TakeOffset(g, term, 2, &brackets->m);
    else if (problem->text->beam && term.order >= 2) TakeOffset(g, term, 1, &brackets->g);
    else BVP4FormPushExpanded_Private(g, term, PETSC_TRUE);
  }
  BVP4FormReplace_Private(g, form, top);
}

/* Takes the brackets out of the form, and expands what is left. */
static void TakeBrackets(Problem *problem, int form, Brackets *brackets)
{
  Graph    *g = problem->g;
  const int top = g->nterms;

  for (int k = form; k < top && !g->failed; k++) {
    const Term term = g->term[k];
    int       *axial = &brackets->P[term.lambda];

    g->at = term.at;
    if (problem->bracket && Order(&term) == 4) brackets->c = Add(g, brackets->c, term.coefficient);
    else if (problem->text->beam && Order(&term) == 2) *axial = Add(g, *axial, term.coefficient);
    else BVP4FormPushExpanded_Private(g, term, PETSC_TRUE);
  }
  BVP4FormReplace_Private(g, form, top);
}

/* Makes the terms of this order, from `form` on, one bracket that shows the offset. */
static void ShowOffset(Graph *g, int form, int order, int offset)
{
  Term bracket = {.j = order / 2, .m = order / 2, .offset = offset};

  if (offset == NODE_ZERO) return;
  for (Term *term = g->term + form; term < g->term + g->nterms; term++) {
    if (Order(term) != order || term->lambda) continue;
    bracket.coefficient = Add(g, bracket.coefficient, term->coefficient);
    term->coefficient = NODE_ZERO;
  }
  BVP4FormPush_Private(g, bracket);
}

/* Shows the constant of a spring that has settled beside its u. Sorting has put it after the terms in u of its delta. */
static void ShowRestraints(Graph *g, int form)
{
  Term *spring = NULL;

  for (Term *term = g->term + form; term < g->term + g->nterms; term++) {
    if (term->kind != TERM_DELTA) continue;
    if (term->j != NONE && term->coefficient != NODE_ZERO) spring = term;
    else if (term->restrains && spring && spring->x == term->x) {
      spring->offset = term->coefficient;
      term->coefficient = NODE_ZERO;
    }
  }
}

static void Echo(Graph *g, int form, const Brackets *brackets, Line *line)
{
  const int copy = g->nterms;
  int       kept = copy;

  for (int k = form; k < copy; k++) BVP4FormPush_Private(g, g->term[k]);
  ShowRestraints(g, copy);
  ShowOffset(g, copy, 4, brackets->m);
  ShowOffset(g, copy, 2, brackets->g);
  for (int k = copy; k < g->nterms; k++)
    if (g->term[k].coefficient != NODE_ZERO || g->term[k].offset != NODE_ZERO) g->term[kept++] = g->term[k];
  g->nterms = kept;
  BVP4FormCollect_Private(g, copy);
  BVP4LineAddEquation_Private(line, g, copy);
  g->nterms = copy;
}

/* Reads the expanded terms, which come before the point terms. */
static Functions ReadTerms(Problem *problem, int form)
{
  Graph    *g = problem->g;
  Functions rest = {0};

  for (problem->impulses = form; problem->impulses < g->nterms && !g->failed; problem->impulses++) {
    const Term term = g->term[problem->impulses];

    if (IsImpulse(&term)) break;
    if (term.kind != TERM_FIELD || term.coefficient == NODE_ZERO) continue;
    if (term.j == NONE) problem->f = Neg(g, term.coefficient);
    else if (term.lambda) rest.b[term.lambda - 1][term.j] = Neg(g, term.coefficient);
    else rest.a[term.j] = term.coefficient;
  }
  return rest;
}

/* Each sets the functions of one form from the frame and the terms outside the brackets; equation/frame.h has the formulas. */
static void InDerivatives(Problem *problem, const Functions *rest, Functions *out)
{
  Graph     *g = problem->g;
  const int *frame = problem->frame;
  *out = *rest;
  out->a[4] = frame[FRAME_C];
  out->a[3] = Add(g, Add(g, frame[FRAME_DC], frame[FRAME_DC]), rest->a[3]);
  out->a[2] = Add(g, Add(g, Derivative(g, frame[FRAME_DC]), frame[FRAME_P]), rest->a[2]);
  out->a[1] = Add(g, Derivative(g, frame[FRAME_P]), rest->a[1]);
  for (int k = 0; k < problem->equation_degree; k++) {
    out->b[k][2] = Sub(g, rest->b[k][2], frame[FrameAxial(k + 1)]);
    out->b[k][1] = Sub(g, rest->b[k][1], Derivative(g, frame[FrameAxial(k + 1)]));
  }
  out->imposed[3] = Neg(g, Derivative(g, frame[FRAME_V]));
}

static void InForces(Problem *problem, const Brackets *brackets, const Functions *rest, Functions *out)
{
  Graph    *g = problem->g;
  const int c = brackets->c, dc = Derivative(g, c);

  *out = *rest;
  out->a[BVP4_LEADING] = c;
  out->a[BVP4_AXIAL] = brackets->P[0];
  out->a[2] = Sub(g, rest->a[2], Div(g, Mul(g, rest->a[3], dc), c));
  for (int k = 0; k < problem->equation_degree; k++) {
    out->b[k][BVP4_AXIAL] = Neg(g, brackets->P[k + 1]);
    out->b[k][2] = Sub(g, rest->b[k][2], Div(g, Mul(g, rest->b[k][3], dc), c));
  }
  out->imposed[1] = Neg(g, brackets->m);
  out->imposed[2] = Neg(g, brackets->g);
  out->imposed[3] = Div(g, Add(g, Mul(g, out->a[2], brackets->m), Mul(g, out->a[3], Derivative(g, brackets->m))), c);
}

static void SetFunctions(Problem *problem, const Brackets *brackets, const Functions *rest)
{
  Graph *g = problem->g;
  int   *frame = problem->frame;

  frame[FRAME_C] = brackets->c;
  frame[FRAME_DC] = problem->bracket ? Derivative(g, brackets->c) : NODE_ZERO;
  for (int k = 0; k <= problem->equation_degree; k++) frame[FrameAxial(k)] = brackets->P[k];
  frame[FRAME_M] = brackets->m;
  frame[FRAME_V] = Add(g, Derivative(g, brackets->m), brackets->g);
  problem->third[0] = rest->a[3];
  for (int k = 0; k < problem->equation_degree; k++) problem->third[k + 1] = Neg(g, rest->b[k][3]);
  InDerivatives(problem, rest, &problem->functions[BVP4_FORM_DERIVATIVES]);
  if (problem->bracket) InForces(problem, brackets, rest, &problem->functions[BVP4_FORM_FORCES]);
}

/* The two sides are on top, and are bounded by `range`. It may be regrouped as a beam if n is set. */
static void TakeEquation(Parser *p, const Step *step)
{
  Problem    *problem = p->client;
  Graph      *g = problem->g;
  const char *text = step->at;
  const int   form = step->range[0];
  Brackets    brackets = {0};
  Functions   rest;
  Line        line;

  BVP4LineStart_Private(&line, problem->silent);
  Subtract(g, form, step->range[1]);
  if (problem->nonlinear) {
    if (!g->failed) BVP4LineAddEquation_Private(&line, g, form);
    if (!g->failed) BVP4ProblemResidual_Private(problem, form, text);
    if (!problem->silent) (void)BVP4GraphCall_Private(g, PetscStrallocpy(line.text, &problem->text->equation));
    return;
  }
  if (!g->failed) CheckTerms(problem, form, text);
  if (g->failed) return;
  Classify(problem, form);
  if (!problem->text->beam && step->n) {
    BVP4RegroupBeam_Private(g, form);
    Classify(problem, form);
  }
  TakeOffsets(problem, form, &brackets);
  if (!problem->silent) Echo(g, form, &brackets, &line);
  TakeBrackets(problem, form, &brackets);
  g->at = NULL;
  rest = ReadTerms(problem, form);
  if (!problem->bracket) brackets.c = rest.a[4];
  if (brackets.c == NODE_ZERO) Fail(g, text, "the equation is not of order four: its terms in u'''' cancel");
  SetFunctions(problem, &brackets, &rest);

  problem->text->has_axial_force = (PetscBool)(brackets.P[0] != NODE_ZERO);
  /* EI*u'''' with a varying EI is a common slip for (EI*u'')''. A beam that was multiplied out would have a term in u'''. */
  problem->text->loose_stiffness = (PetscBool)(!problem->bracket && !IsConstant(g, brackets.c) && rest.a[3] == NODE_ZERO);
  if (!problem->bracket && g->node[brackets.c].rough) BVP4LineAdd_Private(&line, " (not a beam: u to u''' are continuous)");
  if (!problem->silent) (void)BVP4GraphCall_Private(g, PetscStrallocpy(line.text, &problem->text->equation));
}

void BVP4ProblemEquation_Private(Problem *problem, const char text[])
{
  Parser *p = &problem->parser;
  int     left, right;

  BVP4ParserStart_Private(p, text);
  left = BVP4ParseSum_Private(p);
  Expect(p, '=', "'=' and the other side");
  right = BVP4ParseSum_Private(p);
  (void)Accept(p, ';');
  if (p->token.kind == '=') Fail(p->g, p->token.at, "an equation has one '='; conditions go in -bvp4_conditions");
  Expect(p, TOKEN_END, "the end of the equation");
  Do(p, .act = TakeEquation, .form = left, .n = (int)MayRegroup(problem), .at = text, .range = {left, right});
}
