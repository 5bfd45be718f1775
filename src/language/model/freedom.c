/* Which defined constants can stay variables when a problem is read. One that may reach a place cannot: an end, the argument of a function
   with a jump or a corner, the place of a value or a condition, a limit of an integral. The tokens alone decide, and err on the safe side. */
#include "language/graph/graph.h"
#include "language/model/declarations.h"
#include "language/syntax/definitions.h"
#include "language/syntax/functions.h"
#include "language/syntax/names.h"

/* Whether the first argument in a bracket may be a place, and whether those after it may. */
typedef struct {
  PetscBool first, rest;
} Bracket;

static Bracket BracketAfter(const Parser *p, const Token *before)
{
  const PetscBool built_in = (PetscBool)(before->kind == TOKEN_NAME && !BVP4NamesFind_Private(p, before));
  const Builtin  *builtin = built_in ? BVP4BuiltinFind_Private(before) : NULL;

  if (builtin && (builtin->kind <= CALL_OF_RECIPROCAL || builtin->kind == CALL_POWER)) return (Bracket){PETSC_FALSE, PETSC_FALSE};
  if (builtin && builtin->kind == CALL_BESSEL) return (Bracket){PETSC_TRUE, PETSC_FALSE};
  if (built_in && IsName(before, "integral")) return (Bracket){PETSC_FALSE, PETSC_TRUE};
  if (built_in && (IsName(before, "spring") || IsName(before, "rotational_spring") || IsName(before, "hinge")))
    return (Bracket){PETSC_TRUE, PETSC_FALSE};
  if (before->kind == TOKEN_NAME || before->kind == '\'' || before->kind == ')' || before->kind == ']' || before->kind == '}')
    return (Bracket){PETSC_TRUE, PETSC_TRUE};
  return (Bracket){PETSC_FALSE, PETSC_FALSE};
}

/* Marks the definitions that a text names in places; or with `all`, anywhere. It ends at `to`, if that is given. */
static void Scan(Parser *p, const char text[], const char *to, PetscBool all, PetscBool pinned[])
{
  Bracket open[MAX_NESTING + 2] = {{all, all}};
  Token   before = {0};
  int     depth = 0;

  if (!text) return;
  for (BVP4ParserStart_Private(p, text); p->token.kind != TOKEN_END && !p->g->failed && (!to || p->token.at < to);
       BVP4ParserAdvance_Private(p)) {
    const int         kind = p->token.kind;
    const Definition *definition = kind == TOKEN_NAME ? BVP4NamesFind_Private(p, &p->token) : NULL;

    if (definition && open[depth].first) pinned[definition - p->definition] = PETSC_TRUE;
    if (kind == ',') open[depth].first = open[depth].rest;
    if ((kind == ')' || kind == ']' || kind == '}') && depth) depth--;
    if (IsOpening(kind) && depth <= MAX_NESTING) {
      open[depth + 1] = open[depth].first ? (Bracket){PETSC_TRUE, PETSC_TRUE} : BracketAfter(p, &before);
      depth++;
    }
    before = p->token;
  }
}

static void List(Parser *p, const BVP4TextSource *source, const Outline outlines[], PetscBool pinned[], BVP4Constants *constants)
{
  Graph    *g = p->g;
  const int count = p->ndefinitions;

  Scan(p, source->interval, NULL, PETSC_TRUE, pinned);
  Scan(p, source->equation, NULL, PETSC_FALSE, pinned);
  Scan(p, source->conditions, NULL, PETSC_FALSE, pinned);
  Scan(p, constants->output, NULL, PETSC_FALSE, pinned);
  for (int k = count - 1; k >= 0; k--) Scan(p, outlines[k].formula.from, outlines[k].formula.to, pinned[k], pinned);
  if (!BVP4GraphCall_Private(g, PetscCalloc3(count, &constants->names, count, &constants->free, count + 1, &constants->values))) return;
  for (int k = 0; k < count; k++) {
    const Definition *definition = &p->definition[k];

    if (!outlines[k].constant || !BVP4GraphCall_Private(g, PetscCalloc1(definition->length + 1, &constants->names[constants->count])))
      continue;
    memcpy(constants->names[constants->count], definition->name, (size_t)definition->length);
    constants->free[constants->count++] = pinned[k] ? NULL : outlines[k].at;
  }
}

PetscErrorCode BVP4ConstantsCreate_Private(MPI_Comm comm, const BVP4TextSource *source, BVP4Constants *constants)
{
  Parser         parser = {0};
  Outline       *outlines = NULL;
  PetscBool     *pinned;
  PetscErrorCode error;

  PetscFunctionBegin;
  PetscCall(BVP4GraphCreate_Private(&parser.g));
  BVP4GraphSources_Private(parser.g, source);
  (void)BVP4NameVariable_Private(&parser, source->interval);
  BVP4OutlineDefinitions_Private(&parser, source->definitions ? source->definitions : "", &outlines);
  PetscCall(PetscCalloc1(parser.ndefinitions, &pinned));
  if (!parser.g->failed) List(&parser, source, outlines, pinned, constants);
  error = BVP4GraphRaise_Private(comm, parser.g);
  PetscCall(PetscFree(pinned));
  PetscCall(PetscFree(outlines));
  PetscCall(PetscFree(parser.definition));
  PetscCall(BVP4GraphDestroy_Private(&parser.g));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ConstantsDestroy_Private(BVP4Constants *constants)
{
  PetscFunctionBegin;
  for (PetscInt k = 0; k < constants->count; k++) PetscCall(PetscFree(constants->names[k]));
  PetscCall(PetscFree3(constants->names, constants->free, constants->values));
  *constants = (BVP4Constants){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}
