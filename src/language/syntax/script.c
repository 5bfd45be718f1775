#include "language/syntax/script.h"
#include "language/syntax/form.h"

/* A defined constant. */
typedef struct {
  Name    name;
  Span    formula;
  char    number[SCALAR_BYTES]; /* which takes the formula's place, unless it is empty */
  Twofold value;
} Slot;

struct BVP4TextScript {
  char *definitions;
  Name  variable, unknown;
  Step *step;
  Slot *slot; /* in the order of the text */
  int   nsteps, nslots;
  struct {
    int step, slot;
  } room;
};

static int Shape(const Graph *g, int form)
{
  int shape = 0;

  if (form >= g->nterms) return NONE;
  for (int k = form; k < g->nterms; k++)
    if (g->term[k].coefficient == NODE_UNKNOWN) shape = 1;
  return shape + 2 * (int)FormHoldsU(g, form) + 4 * (int)FormDependsOnX(g, form) + 8 * (int)FormStartsWithE(g, form);
}

void BVP4Do_Private(Parser *p, Step step)
{
  Graph  *g = p->g;
  Script *script = p->script;

  if (g->failed) return;
  step.act(p, &step);
  if (!script || !BVP4GraphReserve_Private(g, &script->step, &script->room.step, script->nsteps + 1, sizeof(Step))) return;
  step.top = g->nterms;
  step.shape = Shape(g, step.form);
  script->step[script->nsteps++] = step;
}

PetscErrorCode BVP4ScriptCreate_Private(const char definitions[], Script **script, const char *copy[])
{
  PetscFunctionBegin;
  PetscCall(PetscNew(script));
  PetscCall(PetscStrallocpy(definitions, &(*script)->definitions));
  *copy = (*script)->definitions;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ScriptDestroy_Private(Script **script)
{
  PetscFunctionBegin;
  if (!*script) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscFree((*script)->definitions));
  PetscCall(PetscFree((*script)->step));
  PetscCall(PetscFree((*script)->slot));
  PetscCall(PetscFree(*script));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Stands before the formula of a definition. That of slot n, unless it is NONE, ends with step range[1]. */
static void Formula(PETSC_UNUSED Parser *p, PETSC_UNUSED const Step *step)
{
}

int BVP4ScriptBeginFormula_Private(Parser *p)
{
  if (!p->script) return NONE;
  Do(p, .act = Formula, .form = p->g->nterms, .n = NONE, .at = p->token.at);
  return p->script->nsteps - 1;
}

/* The definitions may be read twice, and then meet their slots again. */
static int FindSlot(const Script *script, const char *from)
{
  int low = 0, high = script->nslots;

  while (low < high) {
    const int middle = (low + high) / 2;

    if (script->slot[middle].formula.from < from) low = middle + 1;
    else high = middle;
  }
  return low;
}

void BVP4ScriptEndFormula_Private(Parser *p, int begin, const Token *name)
{
  Script *script = p->script;
  Step   *step;

  if (!script || !name || !BVP4GraphReserve_Private(p->g, &script->slot, &script->room.slot, script->nslots + 1, sizeof(Slot))) return;
  step = &script->step[begin];
  step->range[1] = script->nsteps - 1;
  step->n = FindSlot(script, step->at);
  if (step->n == script->nslots)
    script->slot[script->nslots++] = (Slot){.name = {name->name, name->length}, .formula = {step->at, p->last}};
}

void BVP4ScriptClose_Private(Parser *p)
{
  if (!p->script) return;
  p->script->variable = p->g->variable;
  p->script->unknown = p->g->unknown;
  p->script = NULL;
}

void BVP4ScriptPlay_Private(Parser *p, const Script *script)
{
  Graph *g = p->g;

  g->variable = script->variable;
  g->unknown = script->unknown;
  for (const Step *step = script->step; step < script->step + script->nsteps && !g->failed; step++) {
    if (step->act != Formula) step->act(p, step);
    else if (step->n == NONE || !script->slot[step->n].number[0]) continue;
    else {
      g->at = step->at;
      PushFunction(g, BVP4GraphConstant_Private(g, script->slot[step->n].value, 0));
      step = script->step + step->range[1];
    }
    if (g->nterms != step->top || Shape(g, step->form) != step->shape) g->failed = PETSC_TRUE;
  }
}

static char *Append(char *out, const char *from, const char *to)
{
  memcpy(out, from, (size_t)(to - from));
  return out + (to - from);
}

PetscErrorCode BVP4ScriptBind_Private(Script *script, const char name[], PetscScalar value, char *definitions[])
{
  const Token wanted = {.kind = TOKEN_NAME, .name = name, .length = (int)strnlen(name, MAX_TEXT_BYTES)};
  const char *from = script->definitions, *end = from + strlen(from) + 1;
  size_t      bytes = (size_t)(end - from);
  Slot       *found = NULL;
  char       *out;

  PetscFunctionBegin;
  *definitions = NULL;
  for (int k = 0; k < script->nslots; k++) {
    if (IsCalled(&wanted, script->slot[k].name)) found = &script->slot[k];
    bytes += strlen(script->slot[k].number);
  }
  if (!found) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscMalloc1(bytes + SCALAR_BYTES, &out));
  *definitions = out;
  BVP4WriteScalar_Private(value, found->number);
  found->value = BVP4ReadScalar_Private(found->number); /* the decimal number, at twice the precision */
  for (const Slot *slot = script->slot; slot < script->slot + script->nslots; slot++) {
    if (!slot->number[0]) continue;
    out = Append(Append(out, from, slot->formula.from), slot->number, slot->number + strlen(slot->number));
    from = slot->formula.to;
  }
  (void)Append(out, from, end);
  PetscFunctionReturn(PETSC_SUCCESS);
}
