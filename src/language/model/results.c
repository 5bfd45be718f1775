/* The named results, as formulas that can be sampled. */
#include "language/model/results.h"
#include "language/text.h"
#include "language/graph/pieces.h"
#include "language/graph/program.h"
#include "language/graph/spikes.h"
#include "language/graph/variables.h"
#include "language/model/declarations.h"
#include "language/syntax/definitions.h"
#include "language/syntax/formula.h"
#include "language/syntax/names.h"
#include "language/syntax/parser.h"
#include "language/tables/cover.h"

enum {
  MAX_RESULTS = 256
};

struct BVP4FormulaPrograms {
  Graph   *g;
  int     *roots, room;
  Program *program; /* of each formula */
};

static void AddRoot(BVP4Formulas *formulas, int f)
{
  struct BVP4FormulaPrograms *programs = formulas->programs;

  if (BVP4GraphReserve_Private(programs->g, &programs->roots, &programs->room, (int)formulas->nformulas + 1, sizeof(int)))
    programs->roots[formulas->nformulas++] = f;
}

/* Whether the token is a name that stands alone in the list. */
static PetscBool IsBareName(const Parser *p)
{
  const char after = p->next[strspn(p->next, " ")];

  return (PetscBool)(p->token.kind == TOKEN_NAME && (!after || after == ';' || after == ','));
}

static void ParseResults(Parser *p, const char list[], BVP4Formulas *formulas, Token names[MAX_RESULTS])
{
  Graph *g = p->g;

  for (BVP4ParserStart_Private(p, list); p->token.kind != TOKEN_END && !g->failed;) {
    const Token name = p->token;

    if (Accept(p, ';') || Accept(p, ',')) continue;
    if (formulas->nformulas == MAX_RESULTS) Fail(g, name.at, "there may be at most %d results", MAX_RESULTS);
    if (g->failed || formulas->nformulas == MAX_RESULTS) return;
    names[formulas->nformulas] = name;
    if (IsBareName(p) && BVP4NamesFind_Private(p, &name))
      AddRoot(formulas, BVP4FormCollapse_Private(g, BVP4ParseSum_Private(p), name.at, "a result"));
    else {
      (void)BVP4ParseDefinition_Private(p, PETSC_TRUE);
      if (!g->failed) AddRoot(formulas, g->term[g->nterms - 1].coefficient);
    }
    for (PetscInt k = 0; k + 1 < formulas->nformulas && !g->failed; k++)
      if (IsCalled(&names[k], (Name){name.name, name.length})) Fail(g, name.at, "%.*s is listed twice", Shown(&name), name.name);
  }
  formulas->nresults = formulas->nformulas;
}

int BVP4ParseResult_Private(Parser *p, const char list[], const char name[])
{
  struct BVP4FormulaPrograms programs = {.g = p->g};
  BVP4Formulas               formulas = {.programs = &programs};
  Token                      names[MAX_RESULTS] = {{0}};
  const int                  top = p->g->nterms;
  int                        f = NODE_ZERO;

  p->g->formulas = PETSC_TRUE;
  ParseResults(p, list, &formulas, names);
  for (PetscInt k = 0; k < formulas.nresults; k++)
    if (IsName(&names[k], name)) f = programs.roots[k];
  (void)BVP4GraphCall_Private(p->g, PetscFree(programs.roots));
  p->g->nterms = top;
  return f;
}

/* Lists the scalars that the results need, with their formulas, and puts the switches of all before those. */
static void AddScalars(BVP4Formulas *formulas)
{
  static const BVP4ScalarKind kinds[] = {[SCALAR_CONSTANT] = BVP4_SCALAR_CONSTANT,
                                         [SCALAR_LAMBDA] = BVP4_SCALAR_LAMBDA,
                                         [SCALAR_POINT] = BVP4_SCALAR_POINT,
                                         [SCALAR_INTEGRAL] = BVP4_SCALAR_INTEGRAL};
  Graph                      *g = formulas->programs->g;
  PetscBool                  *used = NULL;
  int                        *switches = NULL;

  if (g->failed || !BVP4GraphCall_Private(g, PetscCalloc1(g->nscalars, &formulas->scalars)) ||
      !BVP4GraphCall_Private(g, PetscCalloc1(g->nscalars, &used)))
    return;
  formulas->nscalars = g->nscalars;
  BVP4GraphMarkScalars_Private(g, (int)formulas->nresults, formulas->programs->roots, used);
  for (int k = 0; k < g->nscalars; k++)
    if (used[k]) AddRoot(formulas, g->scalar[k].f);
  formulas->nswitches = BVP4GraphSwitches_Private(g, (int)formulas->nformulas, formulas->programs->roots, &switches);
  formulas->nformulas = formulas->nresults;
  for (PetscInt k = 0; k < formulas->nswitches; k++) AddRoot(formulas, switches[k]);
  for (int k = 0; k < g->nscalars; k++) {
    const Scalar *scalar = &g->scalar[k];

    if (!used[k]) continue;
    formulas->scalars[k] = (BVP4Scalar){kinds[scalar->kind], formulas->nformulas, scalar->x, scalar->to,
                                        (scalar->side == TAKEN_RIGHT) - (scalar->side == TAKEN_LEFT)};
    AddRoot(formulas, scalar->f);
  }
  (void)BVP4GraphCall_Private(g, PetscFree(used));
  (void)BVP4GraphCall_Private(g, PetscFree(switches));
}

static void Compile(BVP4Formulas *formulas, const Token names[])
{
  struct BVP4FormulaPrograms *programs = formulas->programs;
  Graph                      *g = programs->g;
  const int                   count = (int)formulas->nformulas;

  if (g->failed || !BVP4GraphCall_Private(g, PetscCalloc2(count, &formulas->formulas, count, &programs->program))) return;
  for (int k = 0; k < count; k++) {
    const int    f = programs->roots[k];
    BVP4Formula *formula = &formulas->formulas[k];

    *formula = (BVP4Formula){.needs = g->node[f].holds & HOLDS_FIELD, .number = IsUniform(g, f)};
    if (k < formulas->nresults && names[k].name && BVP4GraphCall_Private(g, PetscCalloc1(names[k].length + 1, &formula->name)))
      memcpy(formula->name, names[k].name, (size_t)names[k].length);
    if (k < formulas->nresults) BVP4CoverTables_Private(g, 1, &f, g->a, g->b);
    BVP4CoverSlopes_Private(g, 1, &f);
    BVP4ProgramCompile_Private(g, 1, &f, &programs->program[k]);
  }
  formulas->nbreakpoints = BVP4GraphBreakpoints_Private(
    g, count, programs->roots, BVP4GraphSpikes_Private(g, count, programs->roots, 0, &formulas->breakpoints), &formulas->breakpoints);
}

PetscErrorCode BVP4FormulasCreate_Private(MPI_Comm comm, const BVP4TextSource *source, const char list[], BVP4Formulas **formulas)
{
  Parser         parser = {0};
  Token          names[MAX_RESULTS] = {{0}};
  PetscErrorCode error;

  PetscFunctionBegin;
  PetscCall(PetscNew(formulas));
  PetscCall(PetscNew(&(*formulas)->programs));
  PetscCall(BVP4GraphCreate_Private(&parser.g));
  (*formulas)->programs->g = parser.g;
  BVP4GraphSources_Private(parser.g, source);
  BVP4GraphSource_Private(parser.g, "-bvp4_output", list);
  BVP4ParseDeclarations_Private(comm, &parser, source);
  parser.g->formulas = PETSC_TRUE;
  if (!parser.g->failed) ParseResults(&parser, list, *formulas, names);
  AddScalars(*formulas);
  Compile(*formulas, names);
  PetscCall(PetscFree(parser.definition));
  error = BVP4GraphRaise_Private(comm, parser.g);
  if (error) PetscCall(BVP4FormulasDestroy_Private(formulas));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FormulasDestroy_Private(BVP4Formulas **formulas)
{
  BVP4Formulas *f = *formulas;

  PetscFunctionBegin;
  if (!f) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt k = 0; k < f->nformulas && f->formulas; k++) {
    PetscCall(PetscFree(f->formulas[k].name));
    PetscCall(BVP4ProgramFree_Private(&f->programs->program[k]));
  }
  PetscCall(PetscFree2(f->formulas, f->programs->program));
  PetscCall(PetscFree(f->scalars));
  PetscCall(PetscFree(f->breakpoints));
  PetscCall(PetscFree(f->programs->roots));
  PetscCall(BVP4GraphDestroy_Private(&f->programs->g));
  PetscCall(PetscFree(f->programs));
  PetscCall(PetscFree(*formulas));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FormulaSample_Private(BVP4Formulas *formulas, PetscInt k, PetscBool from_left, PetscInt count, const PetscReal x[],
                                         const PetscScalar *const functions[BVP4_FORMULA_FUNCTIONS], const PetscScalar scalars[],
                                         PetscScalar values[])
{
  Program *program = &formulas->programs->program[k];
  Inputs   inputs = {.scalars = scalars};

  PetscFunctionBegin;
  for (int j = 0; j < BVP4_FORMULA_FUNCTIONS && functions; j++) inputs.function[j] = functions[j];
  PetscCall(PetscArrayzero(values, count));
  program->inputs = &inputs;
  BVP4ProgramRun_Private(formulas->programs->g, program, from_left, count, x, &values);
  program->inputs = NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}
