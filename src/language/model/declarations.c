/* What the equation and the conditions are read against: the interval, the tables and the definitions. */
#include "language/model/declarations.h"
#include "language/graph/pieces.h"
#include "language/syntax/definitions.h"
#include "language/syntax/form.h"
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

/* Reads "a, b, ...", with or without brackets, as real constants into *values, which the caller frees. `ends` may be infinite. */
static int ParseReals(Parser *p, const char list[], PetscBool ends, PetscReal *values[])
{
  int             count = 0, room = 0;
  const PetscBool bracketed = IsBracketedList(list);

  if (p->g->failed) return 0;
  BVP4ParserStart_Private(p, list);
  if (bracketed) BVP4ParserAdvance_Private(p);
  do {
    PetscReal value;

    if (!ends || !BVP4AcceptInfinity_Private(p, &value)) value = BVP4ParseReal_Private(p, "each entry", NULL);

    if (BVP4GraphReserve_Private(p->g, values, &room, count + 1, sizeof(PetscReal))) (*values)[count++] = value;
  } while (Accept(p, ','));
  if (bracketed && !Accept(p, ')')) Expect(p, ']', "a comma or a closing bracket");
  Expect(p, TOKEN_END, "a comma");
  return count;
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
  Graph      *g = p->g;
  PetscReal   a = source->a, b = source->b;
  const char *interval = BVP4NameVariable_Private(p, source->interval);

  if (source->constants) {
    p->parameters.count = (int)source->constants->count;
    p->parameters.at = source->constants->free;
    p->parameters.values = source->constants->values;
  }
  g->files = source->files;
  g->drops_loads = source->drops_loads;
  p->texts[0] = source->equation;
  p->texts[1] = source->conditions;
  p->texts[2] = source->definitions;
  if (source->interval) {
    PetscReal *ends = NULL;
    int        count;

    ParseNames(comm, p, source);
    count = strchr(interval, ',') ? ParseReals(p, interval, PETSC_TRUE, &ends) : 0;
    if (count == 2) {
      a = ends[0];
      b = ends[1];
    } else Fail(g, source->interval, "the interval is two ends with a comma between them, as in 0,1.5");
    (void)BVP4GraphCall_Private(g, PetscFree(ends));
  }
  if (!(a < b) || !IsFinite(b - a)) {
    Fail(g, source->interval, "the interval [%.15g, %.15g] must have a positive length; an infinite end is written inf", ShownEnd(a),
         ShownEnd(b));
  }
  if (!g->failed) BVP4GraphSetInterval_Private(g, a, b);

  if (!source->interval || AwaitsInterval(g)) ParseNames(comm, p, source);
  if (!source->constants) BVP4ParseGuesses_Private(p, source->unknowns);
}

void BVP4GraphSources_Private(Graph *g, const BVP4TextSource *source)
{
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
  *count = list ? ParseReals(&parser, list, PETSC_FALSE, values) : 0;
  error = BVP4GraphRaise_Private(comm, parser.g);
  PetscCall(PetscFree(parser.definition));
  PetscCall(BVP4GraphDestroy_Private(&parser.g));
  if (error) {
    *count = 0;
    PetscCall(PetscFree(*values));
  }
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}
