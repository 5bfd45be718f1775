/* Reads the list of conditions, and echoes it. */
#include "language/model/conditionlist.h"
#include "language/model/conditions.h"
#include "language/model/roles.h"
#include "language/syntax/actions.h"
#include "language/syntax/names.h"
#include "language/syntax/parser.h"

enum {
  MAX_CHAIN = 32
};

typedef struct {
  const char *name;
  Action     *act;
  int         n;
} Keyword;

static const Keyword keywords[] = {
  {"clamped", BVP4ConditionNamed_Private, NAMED_CLAMPED},
  {"fixed", BVP4ConditionNamed_Private, NAMED_CLAMPED},
  {"pinned", BVP4ConditionNamed_Private, NAMED_PINNED},
  {"pin", BVP4ConditionNamed_Private, NAMED_PINNED},
  {"roller", BVP4ConditionNamed_Private, NAMED_PINNED},
  {"simply_supported", BVP4ConditionNamed_Private, NAMED_PINNED},
  {"free", BVP4ConditionNamed_Private, NAMED_FREE},
  {"guided", BVP4ConditionNamed_Private, NAMED_GUIDED},
  {"regular", BVP4ConditionOpenEnd_Private, BVP4_END_REGULAR},
  {"decays", BVP4ConditionOpenEnd_Private, BVP4_END_DECAYS},
  {"bounded", BVP4ConditionOpenEnd_Private, BVP4_END_BOUNDED},
  {"support", BVP4ConditionFixture_Private, ROLE_SUPPORT},
  {"hinge", BVP4ConditionFixture_Private, ROLE_HINGE},
  {"spring", BVP4ConditionSpring_Private, 0},
  {"rotational_spring", BVP4ConditionSpring_Private, 1},
  {"periodic", BVP4ConditionPeriodic_Private, 0},
};

/* Reads "(place)" or "(place, stiffness)". */
static void ParseArguments(Problem *problem, const Keyword *keyword, const char *at)
{
  Parser         *p = &problem->parser;
  const PetscBool spring = (PetscBool)(keyword->act == BVP4ConditionSpring_Private),
                  hinge = (PetscBool)(keyword->act == BVP4ConditionFixture_Private && keyword->n == ROLE_HINGE);
  const PetscBool finite = (PetscBool)(keyword->act != BVP4ConditionOpenEnd_Private || keyword->n == BVP4_END_REGULAR);

  Expect(p, '(', "the place in brackets");
  p->depth++;
  BVP4ParsePlace_Private(p);
  Do(p, .act = BVP4ConditionPlace_Private, .form = p->g->nterms, .n = (int)finite, .at = at, .data = keyword->name);
  BVP4LineAdd_Private(&problem->echo, "(");
  BVP4LineAddPlace_Private(&problem->echo, p->g, problem->place);
  if (spring) Expect(p, ',', "a comma and the stiffness, as in spring(c, k)");
  if (spring || (hinge && Accept(p, ','))) Do(p, .act = BVP4ConditionStiffness_Private, .form = BVP4ParseSum_Private(p), .at = at);
  if (p->token.kind == ',')
    Fail(p->g, p->token.at, "too many arguments: give each place its own condition%s",
         AtDecimalComma(p) ? "; the decimal mark is a point" : "");
  Expect(p, ')', "')'");
  p->depth--;
  BVP4LineAdd_Private(&problem->echo, ")");
}

static void ParseNamed(Problem *problem, const Keyword *keyword)
{
  Parser    *p = &problem->parser;
  const Step step = {.act = keyword->act, .form = p->g->nterms, .n = keyword->n, .at = p->token.at, .data = keyword->name};

  BVP4ParserAdvance_Private(p);
  BVP4LineAdd_Private(&problem->echo, keyword->name);
  if (keyword->act != BVP4ConditionPeriodic_Private) ParseArguments(problem, keyword, step.at);
  else if (p->token.kind == '(') Fail(p->g, p->token.at, "periodic takes no place: it joins the two ends");
  BVP4Do_Private(p, step);
}

/* In a chain, as u(0) = u'(0) = 0, each member equals the last. */
static void ParseEquations(Problem *problem)
{
  Parser     *p = &problem->parser;
  Graph      *g = p->g;
  int         start[MAX_CHAIN], count = 0;
  const char *at[MAX_CHAIN];

  do {
    if (count == MAX_CHAIN) Fail(g, p->token.at, "a chain of equals signs has at most %d members", MAX_CHAIN);
    if (g->failed) return;
    at[count] = p->token.at;
    p->spaced = NULL;
    start[count++] = BVP4ParseSum_Private(p);
    if (count > 1 && p->spaced && p->token.kind == '=')
      Fail(g, p->spaced, "an operator is missing here: write a product with *, as in 2*x, and separate statements with ;");
  } while (Accept(p, '='));
  if (count == 1) BVP4ParserUnexpected_Private(p, "'=' and the condition's other side");
  Do(p, .act = BVP4ActNegate_Private, .form = start[count - 1]);
  for (int k = 0; k < count - 1; k++) {
    BVP4LineAdd_Private(&problem->echo, k ? "; " : "");
    Do(p, .act = BVP4ConditionEquation_Private, .form = g->nterms, .n = start[count - 1], .at = at[k], .range = {start[k], start[k + 1]});
  }
  Do(p, .act = BVP4ActDrop_Private, .form = start[0]);
}

static const Keyword *FindKeyword(const Parser *p)
{
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(keywords); k++)
    if (IsName(&p->token, keywords[k].name)) return BVP4NamesFind_Private(p, &p->token) ? NULL : &keywords[k];
  return NULL;
}

static void AssignRoles(Parser *p, const Step *step)
{
  BVP4ProblemRoles_Private(p->client, step->at);
}

void BVP4ProblemConditions_Private(Problem *problem, const char text[])
{
  Parser *p = &problem->parser;
  Graph  *g = p->g;

  for (BVP4ParserStart_Private(p, text); p->token.kind != TOKEN_END && !g->failed;) {
    const Keyword *keyword = FindKeyword(p);

    if (Accept(p, ';')) continue;
    BVP4LineAdd_Private(&problem->echo, problem->echo.length ? "; " : "");
    if (keyword) ParseNamed(problem, keyword);
    else ParseEquations(problem);
    if (p->token.kind != TOKEN_END && (AtDecimalComma(p) || !Accept(p, ','))) Expect(p, ';', "';' between conditions");
  }
  Do(p, .act = AssignRoles, .form = g->nterms, .at = p->token.at);
  if (!g->failed && !problem->silent) (void)BVP4GraphCall_Private(g, PetscStrallocpy(problem->echo.text, &problem->text->conditions));
}
