#include "language/syntax/juxtapose.h"
#include "language/syntax/form.h"
#include "language/syntax/names.h"

/* Names of units that are also common names of constants, as m is of a mass. */
static const char *const units[] = {"m", "s", "g", "t", "N", "k", "K", "W"};

static void NoteName(const Parser *p, Glimpse *glimpse)
{
  const Graph      *g = p->g;
  const Definition *definition = BVP4NamesFind_Private(p, &p->token);

  if (!definition) {
    if (IsCalled(&p->token, g->unknown) || IsName(&p->token, "u") || p->next[0] == '\'') glimpse->u = PETSC_TRUE;
    if (IsCalled(&p->token, g->variable)) glimpse->x = PETSC_TRUE;
    return;
  }
  if (definition->varies || definition->callable) glimpse->x = PETSC_TRUE;
  for (const Term *term = g->term + definition->form; term < g->term + definition->form + definition->nterms; term++)
    if (term->j != NONE || HoldsField(g, term->coefficient)) glimpse->u = PETSC_TRUE;
}

Glimpse BVP4Glimpse_Private(const Parser *p)
{
  Parser  ahead = *p;
  Glimpse glimpse = {0};
  int     depth = 0, count = 0;

  do {
    const int kind = ahead.token.kind;

    if (kind == TOKEN_NAME) NoteName(&ahead, &glimpse);
    if (count == 1) glimpse.lone_x = IsCalled(&ahead.token, p->g->variable);
    if (count > 1 && depth == 1 && (kind == '+' || kind == '-')) glimpse.sum = PETSC_TRUE;
    depth += IsOpening(kind) - (kind == ')' || kind == ']' || kind == '}');
    count++;
    BVP4ParserAdvance_Private(&ahead);
  } while (depth > 0 && ahead.token.kind != TOKEN_END && BVP4GraphSpend_Private(p->g, 1));
  if (count != 3) glimpse.lone_x = PETSC_FALSE;
  return glimpse;
}

/* Whether a name after a number may be part of it, as in 1.5D+03, or its unit, as in L = 6 m. */
static PetscBool MayBelongToNumber(const Parser *p, PetscBool tight)
{
  const char *after = p->next + strspn(p->next, " ");

  if (p->token.kind != TOKEN_NAME || p->token.length != 1) return PETSC_FALSE;
  if (tight && p->token.name[0] == 'e' && *after != '^' && strncmp(after, "**", 2) != 0) return PETSC_TRUE;
  if (tight && strchr("dD", p->token.name[0]) && (p->next[0] == '+' || p->next[0] == '-') && IsDigit(p->next[1])) return PETSC_TRUE;
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(units); k++)
    if (!tight && IsName(&p->token, units[k]) && (!*after || *after == ';' || *after == ',')) return PETSC_TRUE;
  return PETSC_FALSE;
}

/* Whether the next factor may be meant as part of the exponent, as in e^2x. */
static PetscBool MayBelongToExponent(const Written *left, Glimpse next, PetscBool tight)
{
  if (!left->power || !left->constant_base) return PETSC_FALSE;
  if (tight) return (PetscBool)(left->base_e ? left->constant_exponent : next.x && !next.u);
  return (PetscBool)(left->base_e && left->constant_exponent && !next.u);
}

/* Whether a bracket may be the place at which the factor before it is taken, as in q(0) or u^2(1). */
static PetscBool MayBePlace(const Written *left, Glimpse next)
{
  if (next.u) return PETSC_FALSE;
  if (left->named_constant) return (PetscBool)!next.sum;
  return (PetscBool)(left->varies && (!next.x || next.lone_x));
}

PetscBool BVP4Juxtaposed_Private(Parser *p, const Written *left)
{
  const Token    *token = &p->token;
  const PetscBool tight = (PetscBool)(token->at == left->end);
  const char     *after = p->next + strspn(p->next, " ");
  Glimpse         next;

  if (p->g->failed || (token->kind != TOKEN_NUMBER && token->kind != TOKEN_NAME && !IsOpening(token->kind))) return PETSC_FALSE;
  next = BVP4Glimpse_Private(p);
  if (token->kind == TOKEN_NUMBER || memchr(left->end, '\n', (size_t)(token->at - left->end)) ||
      (token->kind == TOKEN_NAME && !tight && *after == '=' && !next.u && !next.x && !BVP4NamesFind_Private(p, token)) ||
      (left->number && MayBelongToNumber(p, tight)))
    Fail(p->g, token->at, "an operator is missing here: write a product with *, as in 2*x, and separate statements with ;");
  if (left->divisor) Fail(p->g, token->at, "it is ambiguous whether this factor is in the denominator; write a/(b*c) or a/b*c");
  if (MayBelongToExponent(left, next, tight))
    Fail(p->g, token->at, "it is ambiguous whether this factor is in the exponent; write a^(b*c) or a^b*c");
  if (token->kind == '(' && MayBePlace(left, next))
    Fail(p->g, token->at,
         "it is ambiguous whether this bracket is a factor or a place; write a product with *, and a function as f(x) = ...");
  if (!tight && !p->depth) p->spaced = token->at;
  return (PetscBool)!p->g->failed;
}
