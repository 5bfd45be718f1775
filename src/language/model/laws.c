#include "language/model/laws.h"
#include "language/graph/calculus.h"
#include "language/graph/enclose.h"

/* What a program gives beside the value. */
typedef enum {
  WITH_NOTHING,
  WITH_DERIVATIVES,
  WITH_NOISE,
  PROGRAMS
} With;

enum {
  MOST_OUTPUTS = 1 + 8 + BVP4_MAX_SCALARS
};

struct Law {
  Laws     *laws;
  Law      *next;
  int       f;
  PetscBool compiled[PROGRAMS];
  Program   program[PROGRAMS];
};

static int FirstVariable(const Law *law)
{
  return HoldsField(law->laws->g, law->f) ? VARIABLE_U : VARIABLE_STATES;
}

static PetscErrorCode Compile(Law *law, With with)
{
  const Laws *laws = law->laws;
  Graph      *g = laws->g;
  int         roots[MOST_OUTPUTS] = {law->f}, count = 1, *partials;

  PetscFunctionBeginUser;
  g->work = 0; /* the limit holds for each law by itself */
  if (with != WITH_NOTHING) {
    PetscCall(PetscMalloc1(VARIABLE_SCALARS + g->nscalars, &partials));
    roots[count++] = BVP4GraphPartials_Private(g, law->f, partials);
    if (with == WITH_DERIVATIVES) {
      for (count = 1; count <= 8; count++)
        roots[count] = FirstVariable(law) == VARIABLE_U && count > 5 ? NODE_ZERO : partials[FirstVariable(law) + count - 1];
      for (int k = 0; k < laws->nscalars; k++) roots[count++] = partials[VARIABLE_SCALARS + laws->scalar[k]];
    }
    PetscCall(PetscFree(partials));
  }
  BVP4ProgramCompile_Private(g, count, roots, &law->program[with]);
  law->compiled[with] = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Run(Law *law, With with, const BVP4Arguments *arguments, PetscScalar *const out[])
{
  const Laws *laws = law->laws;
  Inputs      inputs = {.scalars = laws->values};

  PetscFunctionBeginUser;
  if (!law->compiled[with]) PetscCall(Compile(law, with));
  PetscCall(BVP4GraphRaise_Private(PETSC_COMM_SELF, laws->g));
  for (int k = 0; k < laws->nscalars && arguments->scalars; k++) laws->values[laws->scalar[k]] = arguments->scalars[k];
  for (int j = 0; j < 8; j++) inputs.function[FirstVariable(law) + j] = arguments->y[j];
  law->program[with].inputs = &inputs;
  BVP4ProgramRun_Private(laws->g, &law->program[with], arguments->from_left, arguments->count, arguments->x, out);
  law->program[with].inputs = NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Evaluate(void *ctx, const BVP4Arguments *arguments, const BVP4Values *values)
{
  Law         *law = ctx;
  PetscScalar *out[MOST_OUTPUTS];

  PetscFunctionBeginUser;
  out[0] = values->value;
  out[1] = values->noise;
  if (values->noise || !values->dy[0]) PetscCall(Run(law, values->noise ? WITH_NOISE : WITH_NOTHING, arguments, out));
  if (!values->dy[0]) PetscFunctionReturn(PETSC_SUCCESS);
  for (int j = 0; j < 8; j++) out[1 + j] = values->dy[j];
  for (int k = 0; k < law->laws->nscalars; k++) out[9 + k] = values->ds + (size_t)k * arguments->count;
  PetscCall(Run(law, WITH_DERIVATIVES, arguments, out));
  PetscFunctionReturn(PETSC_SUCCESS);
}

BVP4Law BVP4LawCreate_Private(Laws *laws, int f)
{
  Law *law;

  if (laws->g->failed || !BVP4GraphCall_Private(laws->g, PetscNew(&law))) return (BVP4Law){0};
  *law = (Law){.laws = laws, .next = laws->first, .f = f};
  laws->first = law;
  return (BVP4Law){Evaluate, law};
}

static PetscErrorCode SampleData(void *law, PetscInt count, const PetscReal x[], PetscScalar *const out[])
{
  return Run(law, WITH_NOTHING, &(BVP4Arguments){.count = count, .x = x}, out);
}

static PetscErrorCode EncloseData(void *ctx, PetscReal left, PetscReal right, BVP4Disc out[])
{
  Law *law = ctx;

  PetscFunctionBeginUser;
  PetscCall(SampleData(law, 0, NULL, NULL)); /* compiles it */
  BVP4ProgramEnclose_Private(law->laws->g, &law->program[WITH_NOTHING], left, right, out);
  PetscFunctionReturn(PETSC_SUCCESS);
}

BVP4Data BVP4LawData_Private(Laws *laws, int f)
{
  return (BVP4Data){
    .sample = SampleData, .enclose = laws->g->node[f].opaque ? NULL : EncloseData, .ctx = BVP4LawCreate_Private(laws, f).ctx};
}

int BVP4LawsRoots_Private(const Laws *laws, int *roots[])
{
  int count = 0, room = 0;

  *roots = NULL;
  for (const Law *law = laws->first; law && BVP4GraphReserve_Private(laws->g, roots, &room, count + 1, sizeof(int)); law = law->next)
    (*roots)[count++] = law->f;
  return count;
}

PetscErrorCode BVP4LawsDestroy_Private(Laws **laws)
{
  BVP4System *system;

  PetscFunctionBeginUser;
  if (!*laws) PetscFunctionReturn(PETSC_SUCCESS);
  for (Law *law = (*laws)->first, *next; law; law = next) {
    next = law->next;
    for (int with = 0; with < PROGRAMS; with++)
      if (law->compiled[with]) PetscCall(BVP4ProgramFree_Private(&law->program[with]));
    PetscCall(PetscFree(law));
  }
  system = &(*laws)->system;
  for (PetscInt k = 0; k < system->nconstants; k++) PetscCall(PetscFree((*laws)->names[k]));
  PetscCall(PetscFree(system->couplings));
  PetscCall(PetscFree(system->rows));
  PetscCall(PetscFree(system->joints));
  PetscCall(PetscFree(system->switches));
  PetscCall(PetscFree(system->data));
  PetscCall(PetscFree(system->supports));
  PetscCall(PetscFree((*laws)->values));
  PetscCall(PetscFree(*laws));
  PetscFunctionReturn(PETSC_SUCCESS);
}
