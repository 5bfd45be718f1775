#include "language/model/laws.h"
#include "language/graph/calculus.h"
#include "language/graph/enclose.h"
#include "language/graph/variables.h"
#include "language/text.h"

/* What a program gives beside the value. */
typedef enum {
  WITH_NOTHING,
  WITH_DERIVATIVES,
  WITH_NOISE,
  ONLY_SLOPES, /* by the parameters that the law holds */
  PROGRAMS
} With;

enum {
  MOST_OUTPUTS = 1 + 8 + BVP4_MAX_SCALARS,
  RECENT = 64, /* laws among which a new one is looked for: joints mostly share their rows of continuity */
  CHUNK = 64   /* points at which the slopes are held at once */
};

struct Law {
  Laws     *laws;
  Law      *next;
  int       f;
  PetscBool compiled[PROGRAMS];
  Program   program[PROGRAMS];
  int       nslopes, *slopes, *numbers; /* their nodes, and the numbers of their parameters */
};

static int FirstVariable(const Law *law)
{
  return HoldsField(law->laws->g, law->f) ? VARIABLE_U : VARIABLE_STATES;
}

/* The value of an equation mostly costs what its slopes do, and little beside them. */
static PetscBool GivesValueWithSlopes(const Law *law)
{
  return (PetscBool)(law->laws->nparameters && law == law->laws->system.equation.ctx);
}

static PetscErrorCode Compile(Law *law, With with)
{
  const Laws *laws = law->laws;
  Graph      *g = laws->g;
  int         roots[MOST_OUTPUTS] = {law->f}, count = 1, *partials;

  PetscFunctionBegin;
  g->work = 0; /* the limit holds for each law by itself */
  if (with != WITH_NOTHING) {
    PetscCall(PetscMalloc1(VARIABLE_SCALARS + g->nscalars, &partials));
    BVP4GraphPartials_Private(g, law->f, partials, with == WITH_NOISE ? &roots[count++] : NULL);
    if (with == WITH_DERIVATIVES) {
      if (GivesValueWithSlopes(law)) roots[0] = NODE_ZERO;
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

  PetscFunctionBegin;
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

  PetscFunctionBegin;
  out[0] = values->value;
  out[1] = values->noise;
  if (values->noise || !values->dy[0]) PetscCall(Run(law, values->noise ? WITH_NOISE : WITH_NOTHING, arguments, out));
  if (!values->dy[0]) PetscFunctionReturn(PETSC_SUCCESS);
  for (int j = 0; j < 8; j++) out[1 + j] = values->dy[j];
  for (int k = 0; k < law->laws->nscalars; k++) out[9 + k] = values->ds + (size_t)k * arguments->count;
  PetscCall(Run(law, WITH_DERIVATIVES, arguments, out));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CompileSlopes(Law *law)
{
  Graph *g = law->laws->g;

  PetscFunctionBegin;
  if (law->compiled[ONLY_SLOPES] || !((g->node[law->f].holds & HOLDS_SCALAR) || GivesValueWithSlopes(law)))
    PetscFunctionReturn(PETSC_SUCCESS);
  g->work = 0;
  PetscCall(PetscMalloc2(VARIABLE_SCALARS + g->nscalars, &law->slopes, g->nscalars + 1, &law->numbers));
  BVP4GraphPartials_Private(g, law->f, law->slopes, NULL);
  for (int k = 0; k < g->nscalars; k++) {
    if (g->scalar[k].kind != SCALAR_PARAMETER || law->slopes[VARIABLE_SCALARS + k] == NODE_ZERO) continue;
    law->slopes[law->nslopes] = law->slopes[VARIABLE_SCALARS + k];
    law->numbers[law->nslopes++] = g->scalar[k].number;
  }
  if (GivesValueWithSlopes(law)) {
    law->slopes[law->nslopes] = law->f;
    law->numbers[law->nslopes++] = law->laws->nparameters;
  }
  BVP4ProgramCompile_Private(g, law->nslopes, law->slopes, &law->program[ONLY_SLOPES]);
  law->compiled[ONLY_SLOPES] = PETSC_TRUE;
  PetscCall(BVP4GraphRaise_Private(PETSC_COMM_SELF, g));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4LawAddSlopes_Private(const BVP4Law *of, const BVP4Arguments *arguments, const PetscScalar weights[], PetscScalar sums[],
                                        PetscReal terms[])
{
  Law           *law = of->ctx;
  const PetscInt chunk = PetscMin(arguments->count, CHUNK);
  PetscScalar   *values, **out;

  PetscFunctionBegin;
  PetscCall(CompileSlopes(law));
  if (!law->nslopes || !chunk) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscCalloc2(law->nslopes * chunk, &values, law->nslopes, &out));
  for (int k = 0; k < law->nslopes; k++) out[k] = values + k * chunk;
  for (PetscInt done = 0; done < arguments->count; done += chunk) {
    BVP4Arguments part = *arguments;

    part.count = PetscMin(chunk, arguments->count - done);
    part.x += done;
    for (int j = 0; j < 8 && part.y[j]; j++) part.y[j] += done;
    PetscCall(Run(law, ONLY_SLOPES, &part, out));
    for (int k = 0; k < law->nslopes; k++) {
      PetscScalar sum = 0;
      PetscReal   size = 0;

      for (PetscInt e = 0; e < part.count; e++) {
        sum += weights[done + e] * out[k][e];
        size += PetscAbsScalar(weights[done + e] * out[k][e]);
      }
      if (sums) sums[law->numbers[k]] += sum;
      terms[law->numbers[k]] += size;
    }
  }
  PetscCall(PetscFree2(values, out));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* What stays within r on the disc around a panel is within r / RATE^n of a polynomial through its nodes. */
static PetscErrorCode Shows(Graph *g, int f, PetscInt m, const PetscReal ends[], PetscInt n, PetscBool *shows)
{
  Program   program;
  PetscReal size = 0, radius = 0;

  PetscFunctionBegin;
  BVP4ProgramCompile_Private(g, 1, &f, &program);
  for (PetscInt i = 0; i < m && !g->failed; i++) {
    const PetscReal h = (ends[i + 1] - ends[i]) / 16, x[3] = {ends[i] + h, ends[i] + 7 * h, ends[i] + 14 * h};
    PetscScalar     y[3] = {0};
    BVP4Disc        disc;

    BVP4ProgramRun_Private(g, &program, PETSC_FALSE, 3, x, (PetscScalar *const[]){y});
    BVP4ProgramEnclose_Private(g, &program, ends[i], ends[i + 1], &disc);
    for (int k = 0; k < 3; k++) size = PetscMax(size, PetscAbsScalar(y[k]));
    radius = disc.radius <= PETSC_MAX_REAL ? PetscMax(radius, disc.radius) : (PetscReal)INFINITY;
  }
  *shows = (PetscBool)(!g->failed && radius <= PetscPowRealInt(BVP4_DISC_RATE, n / 2) * size);
  PetscCall(BVP4ProgramFree_Private(&program));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4LawShowsSlope_Private(const BVP4Law *of, PetscInt k, PetscInt m, const PetscReal ends[], PetscInt n, PetscBool *shows)
{
  Law   *law = of->ctx;
  Graph *g = law->laws->g;
  int   *parts = NULL, count = 0;

  PetscFunctionBegin;
  PetscCall(CompileSlopes(law));
  g->work = 0;
  for (int slope = 0; slope < law->nslopes; slope++)
    if (law->numbers[slope] == k)
      count = BVP4GraphData_Private(g, 1, (const int[]){BVP4GraphFix_Private(g, law->slopes[slope], PETSC_FALSE)}, &parts);
  *shows = (PetscBool)!g->failed;
  for (int part = 0; part < count && *shows; part++) PetscCall(Shows(g, parts[part], m, ends, n, shows));
  PetscCall(PetscFree(parts));
  PetscFunctionReturn(PETSC_SUCCESS);
}

BVP4Law BVP4LawCreate_Private(Laws *laws, int f)
{
  Law *law = laws->first;

  for (int k = 0; law && k < RECENT; k++, law = law->next)
    if (law->f == f) return (BVP4Law){Evaluate, law};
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

  PetscFunctionBegin;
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

  PetscFunctionBegin;
  if (!*laws) PetscFunctionReturn(PETSC_SUCCESS);
  for (Law *law = (*laws)->first, *next; law; law = next) {
    next = law->next;
    for (int with = 0; with < PROGRAMS; with++)
      if (law->compiled[with]) PetscCall(BVP4ProgramFree_Private(&law->program[with]));
    PetscCall(PetscFree2(law->slopes, law->numbers));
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
