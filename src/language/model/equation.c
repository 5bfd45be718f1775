/* From the text of the equation to its coefficients, its point terms, and whether it is a beam. */
#include "language/model/equation.h"
#include "language/graph/calculus.h"
#include "language/syntax/form.h"
#include "language/syntax/parser.h"
#include "language/syntax/print.h"

static PetscBool HasOrderFour(const Graph *g, int from, int to)
{
  for (const Term *term = g->term + from; term < g->term + to; term++) {
    if (term->kind == TERM_FIELD && term->j + term->m == 4 && term->coefficient != NODE_ZERO) return PETSC_TRUE;
  }
  return PETSC_FALSE;
}

/* Pushes one side minus the other. The fourth derivative keeps its sign, since that is the sign of the moment. */
static int ParseSides(Parser *p, const char text[])
{
  Graph *g = p->g;
  int    left, right;

  BVP4ParserStart_Private(p, text);
  left = BVP4ParseSum_Private(p);
  Expect(p, '=', "'=' and the other side");
  right = BVP4ParseSum_Private(p);
  (void)Accept(p, ';');
  if (p->token.kind == '=') Fail(g, p->token.at, "an equation has one '='; conditions go in -bvp4_conditions");
  Expect(p, TOKEN_END, "the end of the equation");
  if (g->failed) return left;
  if (HasOrderFour(g, right, g->nterms) && !HasOrderFour(g, left, right)) BVP4FormNegate_Private(g, left, right);
  else BVP4FormNegate_Private(g, right, g->nterms);
  BVP4FormCollect_Private(g, left);
  return left;
}

static void CheckTerms(Problem *problem, int form, const char text[])
{
  Graph *g = problem->g;

  for (const Term *term = g->term + form; term < g->term + g->nterms && !g->failed; term++) {
    if (term->coefficient == NODE_ZERO) continue;
    if (term->kind == TERM_VALUE) Fail(g, term->at, "a value at an end belongs in a condition; for a product, write *");
    if (term->lambda && term->j == NONE) Fail(g, term->at, "lambda must multiply u or one of its derivatives");
    if (term->lambda && term->j + term->m == 4) Fail(g, term->at, "lambda may multiply derivatives of u up to the third only");
    if (term->lambda) problem->text->eigen = PETSC_TRUE;
  }
  if (!g->failed && !HasOrderFour(g, form, g->nterms)) Fail(g, text, "the equation is not of order four: it has no term in u''''");
}

/* Sets c, P and Q if every term is (c u'')'', (P u')' or of order zero. A constant may stand inside or outside the bracket. */
static PetscBool RecogniseBeam(Problem *problem, int form)
{
  Graph *g = problem->g;
  int    beam[BEAM_FUNCTIONS] = {NODE_ZERO, NODE_ZERO, NODE_ZERO, NODE_ZERO};

  for (const Term *term = g->term + form; term < g->term + g->nterms; term++) {
    const int order = term->j + term->m, which = order == 4 ? BEAM_C : term->lambda ? BEAM_Q : BEAM_P;

    if (term->kind != TERM_FIELD || order <= 0 || term->coefficient == NODE_ZERO) continue;
    if (order % 2 || (term->j != term->m && !IsConstant(g, term->coefficient))) return PETSC_FALSE;
    beam[which] = Add(g, beam[which], term->coefficient);
  }
  beam[BEAM_DC] = Derivative(g, beam[BEAM_C]);
  memcpy(problem->beam, beam, sizeof(beam));
  return PETSC_TRUE;
}

void BVP4ProblemEquation_Private(Problem *problem, const char text[])
{
  Graph    *g = problem->g;
  const int form = ParseSides(&problem->parser, text);
  Line      line = {0};

  if (!g->failed) CheckTerms(problem, form, text);
  if (g->failed) return;
  BVP4LineAddEquation_Private(&line, g, form);

  problem->text->beam = RecogniseBeam(problem, form);
  /* With (EI*(u'' - kappa))'', the user may expect kappa in the moment, and so at a free end or a hinge. */
  for (const Term *term = g->term + form; problem->text->beam && term < g->term + g->nterms; term++) {
    if (term->kind != TERM_FIELD || !term->parted || term->j + term->m < 2) continue;
    BVP4LineAdd_Private(&line, " (terms without u are loads: the moment, the shear and the named conditions leave them out)");
    break;
  }

  /* A beam's jumps in c and P are taken up by the continuity of M and V; in other equations they are point terms. */
  g->at = NULL;
  BVP4FormExpand_Private(g, form, (PetscBool)!problem->text->beam);
  for (problem->impulses = form; problem->impulses < g->nterms && !g->failed; problem->impulses++) {
    const Term term = g->term[problem->impulses];

    if (IsImpulse(&term)) break;
    if (term.kind != TERM_FIELD || term.coefficient == NODE_ZERO) continue;
    if (term.j == NONE) problem->f = Neg(g, term.coefficient);
    else if (term.lambda) problem->b[term.j] = Neg(g, term.coefficient);
    else problem->a[term.j] = term.coefficient;
  }
  if (problem->a[4] == NODE_ZERO) Fail(g, text, "the equation is not of order four: its terms in u'''' cancel");
  if (!problem->text->beam) problem->beam[BEAM_C] = problem->a[4];
  /* EI*u'''' with a stepped EI is a common slip for (EI*u'')''. */
  if (!problem->text->beam && g->node[problem->a[4]].rough) BVP4LineAdd_Private(&line, " (not a beam: u to u''' are continuous)");
  (void)BVP4GraphCall_Private(g, PetscStrallocpy(line.text, &problem->text->equation));
}
