/* What the equation and the conditions are read against: the interval, the tables and the definitions. */
#include "language/model/declarations.h"
#include "language/graph/pieces.h"
#include "language/syntax/actions.h"
#include "language/syntax/definitions.h"
#include "language/syntax/names.h"
#include "language/syntax/parser.h"
#include "language/syntax/tablelist.h"

/* Whether the text opens a bracket that holds a comma of its own, as "(0, 1)" does and "(1 + 2), 4" does not. */
static PetscBool IsBracketedList(const char text[])
{
  int depth = 0;

  for (text += strspn(text, " "); *text && (depth || strchr("([", *text)); text++) {
    if (*text == ',' && depth == 1) return PETSC_TRUE;
    depth += (*text == '(' || *text == '[') - (*text == ')' || *text == ']');
  }
  return PETSC_FALSE;
}

/* Pushes "a, b, ...", with or without brackets, as real constants, and returns their number. `ends` may be infinite. */
static int ParseReals(Parser *p, const char list[], PetscBool ends)
{
  const int       first = p->g->nterms;
  const PetscBool bracketed = IsBracketedList(list);

  if (p->g->failed) return 0;
  BVP4ParserStart_Private(p, list);
  if (bracketed) BVP4ParserAdvance_Private(p);
  do BVP4ParseReal_Private(p, "each entry", ends);
  while (Accept(p, ','));
  if (bracketed && !Accept(p, ')')) Expect(p, ']', "a comma or a closing bracket");
  Expect(p, TOKEN_END, "a comma");
  return p->g->nterms - first;
}

static PetscReal PopReal(Graph *g)
{
  return PetscRealPart(ValueOf(g, g->term[--g->nterms].coefficient));
}

/* To the two constants on top. */
static void SetInterval(Parser *p, const Step *step)
{
  Graph          *g = p->g;
  const PetscReal b = PopReal(g), a = PopReal(g);

  if (a < b && IsFinite(b - a)) BVP4GraphSetInterval_Private(g, a, b);
  else
    Fail(g, step->at, "the interval [%.15g, %.15g] must have a positive length; an infinite end is written inf", ShownEnd(a), ShownEnd(b));
}

const char *BVP4NameVariable_Private(Parser *p, const char interval[])
{
  Token name;

  if (!interval || !strchr(interval, '=') || p->g->failed) return interval;
  BVP4ParserStart_Private(p, interval);
  name = p->token;
  Expect(p, TOKEN_NAME, "the name of the variable, as in r = 0, R");
  Expect(p, '=', "'=' and the two ends, as in r = 0, R");
  if (!IsName(&name, "x") && BVP4NameIsReserved_Private(&name))
    Fail(p->g, name.at, "%.*s has a fixed meaning and cannot be the variable", name.length, name.name);
  if (p->g->failed) return interval;
  p->g->variable = (Name){name.name, name.length};
  return p->token.at;
}

static void ParseNames(MPI_Comm comm, Parser *p, const BVP4TextSource *source)
{
  BVP4NamesClear_Private(p);
  BVP4ParseTables_Private(comm, p, source->tables, source->given);
  BVP4DeclareUnknowns_Private(p, source->unknowns);
  BVP4ParseDefinitions_Private(p, source->definitions);
}

static PetscBool AwaitsInterval(const Graph *g)
{
  for (int k = 0; k < g->nterms; k++)
    if (g->term[k].coefficient == NODE_UNKNOWN) return PETSC_TRUE;
  return PETSC_FALSE;
}

/* Steps and tables need the interval, which may need the definitions. If so, these are read twice: first for their constants. */
void BVP4ParseDeclarations_Private(MPI_Comm comm, Parser *p, const BVP4TextSource *source)
{
  Graph *g = p->g;

  const char *interval = BVP4NameVariable_Private(p, source->interval);

  if (source->constants) {
    p->parameters.count = (int)source->constants->count;
    p->parameters.at = source->constants->free;
    p->parameters.values = source->constants->values;
  }
  g->files = source->files;

  p->texts[0] = source->equation;
  p->texts[1] = source->conditions;
  p->texts[2] = source->definitions;
  if (source->interval) {
    ParseNames(comm, p, source);
    if (!strchr(interval, ',') || ParseReals(p, interval, PETSC_TRUE) != 2)
      Fail(g, source->interval, "the interval is two ends with a comma between them, as in 0,1.5");
  } else {
    Do(p, .act = BVP4ActNumber_Private, .form = g->nterms, .value = Exactly(source->a));
    Do(p, .act = BVP4ActNumber_Private, .form = g->nterms, .value = Exactly(source->b));
  }
  Do(p, .act = SetInterval, .form = g->nterms, .at = source->interval);
  if (!source->interval || AwaitsInterval(g)) ParseNames(comm, p, source);
  if (!source->constants) BVP4ParseGuesses_Private(p, source->unknowns);
}

void BVP4GraphSources_Private(Graph *g, const BVP4TextSource *source)
{
  g->drops_loads = source->drops_loads;
  BVP4GraphSource_Private(g, "-bvp4_equation", source->equation);
  BVP4GraphSource_Private(g, "-bvp4_conditions", source->conditions);
  BVP4GraphSource_Private(g, "-bvp4_define", source->definitions);
  BVP4GraphSource_Private(g, "-bvp4_tables", source->tables);
  BVP4GraphSource_Private(g, "-bvp4_interval", source->interval);
  BVP4GraphSource_Private(g, "-bvp4_unknowns", source->unknowns);
}

PetscErrorCode BVP4TextReals_Private(MPI_Comm comm, const char definitions[], const char what[], const char list[], PetscInt *count,
                                     PetscReal *values[])
{
  Parser         parser = {0};
  PetscErrorCode error;

  PetscFunctionBegin;
  *values = NULL;
  PetscCall(BVP4GraphCreate_Private(&parser.g));
  BVP4GraphSource_Private(parser.g, "-bvp4_define", definitions);
  BVP4GraphSource_Private(parser.g, what, list);
  BVP4NamesClear_Private(&parser);
  parser.lenient = PETSC_TRUE;
  BVP4ParseDefinitions_Private(&parser, definitions);
  parser.lenient = PETSC_FALSE;
  *count = list ? ParseReals(&parser, list, PETSC_FALSE) : 0;
  if (*count && !parser.g->failed && BVP4GraphCall_Private(parser.g, PetscMalloc1(*count, values)))
    for (PetscInt k = *count - 1; k >= 0; k--) (*values)[k] = PopReal(parser.g);
  error = BVP4GraphRaise_Private(comm, parser.g);
  PetscCall(PetscFree(parser.definition));
  PetscCall(BVP4GraphDestroy_Private(&parser.g));
  if (error) *count = 0;
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}
