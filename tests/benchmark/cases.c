/* The adaptive solve of typed problems. Each line of standard input holds a name, the definitions, the interval, the equation and the
   conditions, with tabs between. */
#include "measure.h"

enum {
  NAME,
  DEFINITIONS,
  INTERVAL,
  EQUATION,
  CONDITIONS,
  FIELDS,
  MAX_CASES = 256
};

typedef struct {
  char               *text[FIELDS];
  PetscReal           estimate;
  PetscInt            panels;
  BVP4ConvergedReason reason;
} Case;

/* All that a program pays, from the text to the error estimate. */
static PetscErrorCode SolveCase(Case *c)
{
  BVP4 bvp;

  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_SELF, &bvp));
  if (c->text[DEFINITIONS][0]) PetscCall(BVP4SetDefinitions(bvp, c->text[DEFINITIONS]));
  PetscCall(BVP4SetIntervalText(bvp, c->text[INTERVAL]));
  PetscCall(BVP4SetEquation(bvp, c->text[EQUATION]));
  PetscCall(BVP4SetConditions(bvp, c->text[CONDITIONS]));
  PetscCall(BVP4SetFromOptions(bvp));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4GetErrorEstimate(bvp, &c->estimate));
  PetscCall(BVP4GetConvergedReason(bvp, &c->reason));
  PetscCall(BVP4GetPanelCount(bvp, &c->panels));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(0);
}

static void Solve(void *state)
{
  PetscCallAbort(PETSC_COMM_SELF, SolveCase(state));
}

static void Destroy(void *state)
{
  free(((Case *)state)->text[NAME]);
}

static PetscErrorCode ReadCase(Case *c, bool *found)
{
  char  *line = NULL;
  size_t room = 0;

  PetscFunctionBeginUser;
  *found = getline(&line, &room, stdin) > 0;
  if (!*found) free(line);
  for (int field = 0; *found && field < FIELDS; field++) {
    c->text[field] = strsep(&line, "\t\n");
    PetscCheck(c->text[field], PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED, "Case %s lacks a field", c->text[NAME]);
  }
  PetscFunctionReturn(0);
}

static int SlowerFirst(const void *a, const void *b)
{
  const double first = ((const Runner *)a)->us, second = ((const Runner *)b)->us;

  return (first < second) - (first > second);
}

PetscErrorCode Cases(Plan *plan)
{
  static Case   cases[MAX_CASES];
  static Runner r[MAX_CASES];
  int           count = 0;

  PetscFunctionBeginUser;
  for (bool found = true; found; count += found) {
    PetscCheck(count < MAX_CASES, PETSC_COMM_SELF, PETSC_ERR_ARG_SIZ, "Give fewer than %d cases", MAX_CASES);
    PetscCall(ReadCase(&cases[count], &found));
    r[count] = (Runner){.solve = Solve, .destroy = Destroy, .state = &cases[count]};
  }
  PetscCheck(count, PETSC_COMM_SELF, PETSC_ERR_ARG_SIZ, "Standard input holds no case");
  Compete(count, r, plan->seconds / 5);
  qsort(r, count, sizeof(*r), SlowerFirst);
  printf("| case | ms | panels | error estimate |\n|---|--:|--:|--:|\n");
  for (int i = 0; i < count; i++) {
    const Case *c = r[i].state;

    printf("| %s | %.3f | %" PetscInt_FMT " | ", c->text[NAME], r[i].us / 1e3, c->panels);
    if (c->reason > 0) printf("%.1e |\n", c->estimate);
    else printf("**%s** |\n", BVP4ConvergedReasons[c->reason]);
    plan->inaccurate |= c->reason <= 0;
  }
  BeginTargets();
  Target("median time, ms", (r[count / 2].us + r[(count - 1) / 2].us) / 2e3, AT_MOST, 1);
  printf("| slowest (%s), ms | %.3g | | |\n", ((const Case *)r[0].state)->text[NAME], r[0].us / 1e3);
  DestroyRunners(count, r);
  PetscFunctionReturn(0);
}
