#include "property/beam.h"

#if defined(PETSC_USE_REAL___FLOAT128)
  #define NUMBER "%.36g"
#else
  #define NUMBER "%.17g"
#endif

static const char *const names[PROFILES] = {"EI", "P", "k", "m", "G", "q", "kappa", "w0"};

double Between(Random *random, double low, double high)
{
  return (double)Uniform(random, low, high);
}

double Decades(Random *random, double low, double high)
{
  return pow(10, Between(random, low, high));
}

PetscBool OneIn(Random *random, PetscInt count)
{
  return (PetscBool)(Choose(random, count) == 0);
}

void BeamDrawJoints(Random *random, PetscBool plain_joints, Beam *beam)
{
  const int inner = (int)Choose(random, plain_joints ? 5 : 4);

  beam->njoints = inner + 2;
  for (int i = 0; i <= inner + 1; i++) {
    Joint         *joint = &beam->joints[i];
    const PetscInt kind = Choose(random, 4);

    *joint = (Joint){.x = i ? beam->length : 0};
    if (i == 0 || i == inner + 1) {
      joint->holds_u = (PetscBool)(kind % 2);
      joint->holds_slope = (PetscBool)(kind / 2);
      continue;
    }
    joint->x = beam->length * (i + Between(random, -0.4, 0.4)) / (inner + 1);
    if (plain_joints && OneIn(random, 2)) continue;
    joint->holds_u = (PetscBool)(kind != 0);
    joint->hinge = (PetscBool)(kind <= 1);
  }
}

/* PETSc's own formatting would change %g. */
#define APPEND(array, ...) (void)snprintf((array) + strlen(array), sizeof(array) - strlen(array), __VA_ARGS__)

static void Define(const Profile *profile, const char name[], BeamText *text)
{
  const char *const around_z[][2] = {
    [RAMP] = {"min(1, max(0, ", "))"},      [TANH] = {"(1 + tanh(", "))/2"}, [LOGISTIC] = {"1/(1 + exp(-", "))"},
    [GAUSSIAN] = {"exp(-(", ")^2)"},        [SECH] = {"1/cosh(", ")^2"},     [LORENTZ] = {"1/(1 + (", ")^2)"},
    [ARC] = {"sqrt(max(0, 1 - (", ")^2))"}, [SINE] = {"sin(", ")"}};

  APPEND(text->definitions, "; %s = " NUMBER, name, profile->unit);
  if (profile->shape == FLAT) return;
  APPEND(text->definitions, "%c(1 %c " NUMBER "*%s", profile->power < 0 ? '/' : '*', profile->height < 0 ? '-' : '+', fabs(profile->height),
         around_z[profile->shape][0]);
  if (profile->width > 0) APPEND(text->definitions, "(x - " NUMBER ")", profile->centre);
  else APPEND(text->definitions, "(" NUMBER " - x)", profile->centre);
  APPEND(text->definitions, "/" NUMBER "%s)", fabs(profile->width), around_z[profile->shape][1]);
  if (abs(profile->power) > 1) APPEND(text->definitions, "^%d", abs(profile->power));
}

typedef struct {
  char name[128];
} File;

static File TableFile(const BeamText *text, Role role)
{
  File file = {""};

  APPEND(file.name, "%s_%s.csv", text->stem, names[role]);
  return file;
}

static PetscErrorCode WriteTable(const Profile *profile, Role role, BeamText *text)
{
  const File file = TableFile(text, role);
  FILE      *stream = NULL;

  PetscFunctionBeginUser;
  PetscCall(PetscFOpen(PETSC_COMM_WORLD, file.name, "w", &stream));
  for (int i = 0; i < profile->rows; i++) {
    char row[128] = "";

    APPEND(row, NUMBER "," NUMBER, profile->x[i], profile->value[i]);
    PetscCall(PetscFPrintf(PETSC_COMM_WORLD, stream, "%s\n", row));
  }
  PetscCall(PetscFClose(PETSC_COMM_WORLD, stream));
  PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));
  APPEND(text->tables, "%s%s=%s", text->tables[0] ? "," : "", names[role], file.name);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void WriteEquation(const Beam *beam, BeamText *text)
{
  const Profile *profiles = beam->profiles;

  if (profiles[CURVATURE].unit != 0) APPEND(text->equation, "(EI*(u'' - kappa))''");
  else if (profiles[CROOKEDNESS].unit != 0) APPEND(text->equation, "(EI*(u - w0)'')''");
  else APPEND(text->equation, "(EI*u'')''");
  if (profiles[AXIAL].unit != 0) APPEND(text->equation, "%s", profiles[AXIAL].shape == FLAT ? " + P*u''" : " + (P*u')'");
  if (profiles[BUCKLING].unit != 0) APPEND(text->equation, " + lambda*(G*u')'");
  if (profiles[FOUNDATION].unit != 0) APPEND(text->equation, " + k*u");
  for (const Joint *joint = beam->joints; joint < beam->joints + beam->njoints; joint++)
    if (joint->settlement != 0)
      APPEND(text->equation, " + " NUMBER "*delta(x - " NUMBER ")*(u + (" NUMBER "))", joint->spring, joint->x, joint->settlement);
  if (profiles[MASS].unit != 0) APPEND(text->equation, " = lambda*m*u");
  else APPEND(text->equation, " = %s", profiles[LOAD].unit != 0 ? "q" : "0");
  for (const Joint *joint = beam->joints; joint < beam->joints + beam->njoints; joint++) {
    if (joint->force != 0) APPEND(text->equation, " + (" NUMBER ")*delta(x - " NUMBER ")", joint->force, joint->x);
    if (joint->couple != 0) APPEND(text->equation, " + (" NUMBER ")*delta'(x - " NUMBER ")", joint->couple, joint->x);
  }
}

static void WriteConditions(const Beam *beam, BeamText *text)
{
  const char *const ends[2][2] = {{"free", "guided"}, {"pinned", "clamped"}};
  const Joint      *first = beam->joints, *last = first + beam->njoints - 1;

  APPEND(text->conditions, "%s(0); %s(L)", ends[first->holds_u][first->holds_slope], ends[last->holds_u][last->holds_slope]);
  for (const Joint *joint = first + 1; joint < last; joint++) {
    if (joint->holds_u) APPEND(text->conditions, "; support(" NUMBER ")", joint->x);
    if (joint->hinge) APPEND(text->conditions, "; hinge(" NUMBER ")", joint->x);
  }
  for (const Joint *joint = first; joint <= last; joint++)
    if (joint->spring != 0 && joint->settlement == 0) APPEND(text->conditions, "; spring(" NUMBER ", " NUMBER ")", joint->x, joint->spring);
}

PetscErrorCode BeamState(const Beam *beam, PetscInt seed, BVP4 bvp, BeamText *text)
{
  PetscMPIInt ranks;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &ranks));
  *text = (BeamText){.interval = "0,L"};
  APPEND(text->stem, "beam%d_np%d", (int)seed, ranks); /* tests on other numbers of ranks may run at the same time */
  APPEND(text->definitions, "L = " NUMBER, beam->length);
  for (Role role = 0; role < PROFILES; role++) {
    const Profile *profile = &beam->profiles[role];

    if (profile->shape == TABLE) PetscCall(WriteTable(profile, role, text));
    else if (profile->unit != 0) Define(profile, names[role], text);
  }
  WriteEquation(beam, text);
  WriteConditions(beam, text);
  if (text->tables[0]) PetscCall(BVP4SetTables(bvp, text->tables));
  PetscCall(BVP4SetDefinitions(bvp, text->definitions));
  PetscCall(BVP4SetIntervalText(bvp, text->interval));
  PetscCall(BVP4SetEquation(bvp, text->equation));
  PetscCall(BVP4SetConditions(bvp, text->conditions));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BeamPrintCommand(const BeamText *text, const char options[])
{
  PetscFunctionBeginUser;
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "  bvp4 -bvp4_define \"%s\" -bvp4_interval %s", text->definitions, text->interval));
  if (text->tables[0]) PetscCall(PetscPrintf(PETSC_COMM_WORLD, " -bvp4_tables %s", text->tables));
  PetscCall(
    PetscPrintf(PETSC_COMM_WORLD, " -bvp4_equation \"%s\" -bvp4_conditions \"%s\" %s\n", text->equation, text->conditions, options));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BeamRemoveTables(const Beam *beam, const BeamText *text)
{
  PetscMPIInt rank;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  for (Role role = 0; role < PROFILES && rank == 0; role++) {
    const File file = TableFile(text, role);

    if (beam->profiles[role].shape == TABLE) PetscCheck(!remove(file.name), PETSC_COMM_SELF, PETSC_ERR_SYS, "Cannot remove %s", file.name);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BeamShowError(MPI_Comm comm, int line, const char *function, const char *file, PetscErrorCode code, PetscErrorType type,
                             const char *message, void *ctx)
{
  (void)line, (void)file, (void)ctx;
  if (type == PETSC_ERROR_INITIAL) (void)PetscPrintf(comm, "Error in %s(): %s\n", function, message);
  return code;
}

PetscErrorCode BeamRunSeeds(PetscInt nfamilies, const char *const families[], Settings *settings, SeedFn *run, PetscInt *failures)
{
  PetscFunctionBeginUser;
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-first", &settings->first, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-count", &settings->count, NULL));
  PetscCall(PetscOptionsGetEList(NULL, NULL, "-family", families, nfamilies, &settings->family, NULL));
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-narrowest", &settings->narrowest, NULL));
  PetscCall(PetscOptionsGetBool(NULL, NULL, "-verbose", &settings->verbose, NULL));
  if (settings->count == 1) settings->verbose = PETSC_TRUE;
  *failures = 0;
  for (PetscInt seed = settings->first; seed < settings->first + settings->count; seed++) {
    PetscBool failed;

    PetscCall(run(settings, seed, &failed));
    *failures += failed;
  }
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%d problems: %d failed\n", (int)settings->count, (int)*failures));
  PetscFunctionReturn(PETSC_SUCCESS);
}
