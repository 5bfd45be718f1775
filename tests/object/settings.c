/* Each setting has its documented first value, comes back from its Get function, and follows its option. */
#include "object/fixture.h"

typedef struct {
  PetscInt          n, m, split, max_panels, scan, max_it, nbreakpoints;
  PetscReal         ratio, tol, correction_tol;
  BVP4PartitionType partition;
  BVP4Toward        toward;
  BVP4LocalType     local;
  BVP4KernelType    kernel;
  PetscBool         raises;
  BVP4Type          type;
  const PetscReal  *breakpoints;
} Settings;

static PetscErrorCode GetSettings(BVP4 bvp, Settings *s)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4GetType(bvp, &s->type));
  PetscCall(BVP4GetNodeCount(bvp, &s->n));
  PetscCall(BVP4GetPanelCount(bvp, &s->m));
  PetscCall(BVP4GetPartitionType(bvp, &s->partition));
  PetscCall(BVP4GetBreakpoints(bvp, &s->nbreakpoints, &s->breakpoints));
  PetscCall(BVP4GetGeometric(bvp, &s->toward, &s->ratio, &s->split));
  PetscCall(BVP4GetTolerances(bvp, &s->tol, &s->max_panels));
  PetscCall(BVP4GetScanPoints(bvp, &s->scan));
  PetscCall(BVP4GetCorrectionTolerances(bvp, &s->correction_tol, &s->max_it));
  PetscCall(BVP4GetLocalType(bvp, &s->local));
  PetscCall(BVP4GetKernelType(bvp, &s->kernel));
  PetscCall(BVP4GetErrorIfNotConverged(bvp, &s->raises));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckFirstNumbers(const Settings *s)
{
  PetscFunctionBeginUser;
  Expect(s->n == (PetscDefined(USE_REAL___FLOAT128) ? 28 : 16) && s->scan == 8192);
  Expect(s->tol == 100 * PETSC_MACHINE_EPSILON && s->max_panels == 262144);
  Expect(s->correction_tol == PETSC_MACHINE_EPSILON && s->max_it == 50);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestFirstValues(BVP4 bvp)
{
  Settings s;

  PetscFunctionBeginUser;
  PetscCall(ApplyOptions(bvp, ""));
  PetscCall(GetSettings(bvp, &s));
  PetscCall(CheckFirstNumbers(&s));
  Expect(!strcmp(s.type, BVP4CAUSAL) && s.partition == BVP4_PARTITION_ADAPTIVE && s.nbreakpoints == 0 && !s.raises);
  Expect(s.toward == BVP4_TOWARD_LEFT && s.ratio == 2 && s.split == 1);
  Expect(s.local == BVP4_LOCAL_BATCHED && s.kernel == BVP4_KERNEL_AUTO);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckChosenValues(BVP4 bvp)
{
  Settings s;

  PetscFunctionBeginUser;
  PetscCall(GetSettings(bvp, &s));
  Expect(!strcmp(s.type, BVP4CLAMPED) && s.n == 9 && s.m == 12 && s.partition == BVP4_PARTITION_GEOMETRIC);
  Expect(s.nbreakpoints == 2 && s.breakpoints[0] == 0.25 && s.breakpoints[1] == 0.5);
  Expect(s.toward == BVP4_TOWARD_BOTH && s.ratio == 1.5 && s.split == 3);
  Expect(s.tol == 0.0625 && s.max_panels == 77 && s.scan == 100 && s.correction_tol == 0.125 && s.max_it == 7);
  Expect(s.local == BVP4_LOCAL_QR && s.kernel == BVP4_KERNEL_PORTABLE && s.raises);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestFunctions(BVP4 bvp)
{
  const PetscReal points[] = {0.5, 0.25};
  Settings        s;

  PetscFunctionBeginUser;
  PetscCall(BVP4SetType(bvp, BVP4CLAMPED));
  PetscCall(BVP4SetNodeCount(bvp, 9));
  PetscCall(BVP4SetPartitionType(bvp, BVP4_PARTITION_GEOMETRIC));
  PetscCall(BVP4SetPanelCount(bvp, 12));
  PetscCall(BVP4SetBreakpoints(bvp, 2, points));
  PetscCall(BVP4SetGeometric(bvp, BVP4_TOWARD_BOTH, 1.5, 3));
  PetscCall(BVP4SetTolerances(bvp, 0.0625, 77));
  PetscCall(BVP4SetScanPoints(bvp, 100));
  PetscCall(BVP4SetCorrectionTolerances(bvp, 0.125, 7));
  PetscCall(BVP4SetLocalType(bvp, BVP4_LOCAL_QR));
  PetscCall(BVP4SetKernelType(bvp, BVP4_KERNEL_PORTABLE));
  PetscCall(BVP4SetErrorIfNotConverged(bvp, PETSC_TRUE));
  PetscCall(CheckChosenValues(bvp));

  /* None of these may change a setting. */
  PetscCall(ApplyOptions(bvp, ""));
  PetscCall(BVP4Reset(bvp));
  PetscCall(BVP4SetTolerances(bvp, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(BVP4SetCorrectionTolerances(bvp, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(BVP4GetBreakpoints(bvp, &s.nbreakpoints, &s.breakpoints));
  PetscCall(BVP4SetBreakpoints(bvp, s.nbreakpoints, s.breakpoints));
  PetscCall(BVP4GetType(bvp, &s.type));
  PetscCall(BVP4SetType(bvp, s.type));
  PetscCall(BVP4GetGeometric(bvp, NULL, NULL, NULL));
  PetscCall(BVP4GetTolerances(bvp, NULL, NULL));
  PetscCall(BVP4GetCorrectionTolerances(bvp, NULL, NULL));
  PetscCall(BVP4GetBreakpoints(bvp, NULL, NULL));
  PetscCall(CheckChosenValues(bvp));

  PetscCall(BVP4SetNodeCount(bvp, PETSC_DETERMINE));
  PetscCall(BVP4SetScanPoints(bvp, PETSC_DETERMINE));
  PetscCall(BVP4SetTolerances(bvp, PETSC_DETERMINE, PETSC_DETERMINE));
  PetscCall(BVP4SetCorrectionTolerances(bvp, PETSC_DETERMINE, PETSC_DETERMINE));
  PetscCall(GetSettings(bvp, &s));
  PetscCall(CheckFirstNumbers(&s));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define CHOSEN(p)                                                                                                                          \
  p "type clamped" p "n 9" p "m 12" p "partition geometric" p "breakpoints 0.5,0.25" p "geometric_toward both" p "geometric_ratio 1.5" p   \
    "geometric_split 3" p "tol 0.0625" p "max_panels 77" p "scan_points 100" p "correction_tol 0.125" p "correction_max_it 7" p            \
    "local_type qr" p "kernel portable" p "error_if_not_converged"

static PetscErrorCode TestOptions(BVP4 bvp)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4SetInterval(bvp, 0, 1));
  PetscCall(ApplyOptions(bvp, CHOSEN(" -bvp4_")));
  PetscCall(CheckChosenValues(bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestPrefix(BVP4 bvp)
{
  const char *prefix;
  KSP         ksp;
  KSPType     type;

  PetscFunctionBeginUser;
  PetscCall(BVP4GetOptionsPrefix(bvp, &prefix));
  Expect(!prefix);
  PetscCall(BVP4GetMatchKSP(bvp, &ksp)); /* it must follow a prefix that is set later */
  PetscCall(BVP4SetOptionsPrefix(bvp, "my_"));
  PetscCall(BVP4AppendOptionsPrefix(bvp, "beam_"));
  PetscCall(BVP4GetOptionsPrefix(bvp, &prefix));
  Expect(!strcmp(prefix, "my_beam_"));
  PetscCall(KSPGetOptionsPrefix(ksp, &prefix));
  Expect(!strcmp(prefix, "my_beam_bvp4_match_"));
  PetscCall(KSPGetType(ksp, &type));
  Expect(!strcmp(type, KSPPREONLY));
  PetscCall(ApplyOptions(bvp, CHOSEN(" -my_beam_bvp4_") " -bvp4_n 5 -my_bvp4_m 3 -my_beam_bvp4_match_ksp_type gmres"));
  PetscCall(CheckChosenValues(bvp));
  PetscCall(KSPGetType(ksp, &type));
  Expect(!strcmp(type, KSPGMRES));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestPanelCountChoosesPartition(BVP4 bvp)
{
  BVP4PartitionType type;

  PetscFunctionBeginUser;
  PetscCall(ApplyOptions(bvp, "-bvp4_m 3"));
  PetscCall(BVP4GetPartitionType(bvp, &type));
  Expect(type == BVP4_PARTITION_UNIFORM);
  PetscCall(BVP4SetPanelCount(bvp, PETSC_DETERMINE));
  PetscCall(BVP4GetPartitionType(bvp, &type));
  Expect(type == BVP4_PARTITION_ADAPTIVE);
  PetscCall(ApplyOptions(bvp, "-bvp4_m 3 -bvp4_partition adaptive"));
  PetscCall(BVP4GetPartitionType(bvp, &type));
  Expect(type == BVP4_PARTITION_ADAPTIVE);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestTexts(BVP4 bvp)
{
  const struct {
    PetscErrorCode (*set)(BVP4, const char[]), (*get)(BVP4, const char *[]);
    const char *option, *text;
  } texts[] = {{BVP4SetEquation, BVP4GetEquation, "equation", "u''''=1"},
               {BVP4SetConditions, BVP4GetConditions, "conditions", "pinned(0);pinned(L)"},
               {BVP4SetDefinitions, BVP4GetDefinitions, "define", "L=2"},
               {BVP4SetTables, BVP4GetTables, "tables", "q=load.csv"},
               {BVP4SetIntervalText, BVP4GetIntervalText, "interval", "0,L"}};

  PetscFunctionBeginUser;
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(texts); i++) {
    const char *text;
    char        option[64];

    PetscCall(PetscSNPrintf(option, sizeof(option), "-bvp4_%s %s", texts[i].option, texts[i].text));
    PetscCall(ApplyOptions(bvp, option));
    PetscCall(texts[i].get(bvp, &text));
    Expect(text && !strcmp(text, texts[i].text));
    PetscCall(texts[i].set(bvp, text)); /* the solver's own copy */
    PetscCall(texts[i].get(bvp, &text));
    Expect(text && !strcmp(text, texts[i].text));
    PetscCall(texts[i].set(bvp, NULL));
    PetscCall(texts[i].get(bvp, &text));
    Expect(!text);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestQuestionsAboutText(BVP4 bvp)
{
  PetscReal *values;
  PetscInt   count;
  PetscBool  beam, eigen;

  PetscFunctionBeginUser;
  PetscCall(BVP4SetDefinitions(bvp, "L = 3"));
  PetscCall(BVP4ParseReals(bvp, "the list", "L/4, -pi", &count, &values));
  Expect(count == 2 && values[0] == 0.75 && values[1] == -PETSC_PI);
  PetscCall(PetscFree(values));
  ExpectError(BVP4ParseReals(bvp, "the list", "L/4, W", &count, &values), "the list");
  PetscCall(BVP4SetInterval(bvp, 0, 1));
  for (int i = 0; i < 2; i++) {
    PetscCall(BVP4SetEquation(bvp, i ? "u'''' + x*u''' = lambda*u" : "((L + x)*u'')'' = 1"));
    PetscCall(BVP4IsBeam(bvp, &beam));
    PetscCall(BVP4IsEigenproblem(bvp, &eigen));
    Expect(i ? eigen && !beam : beam && !eigen);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestProblem(BVP4 bvp)
{
  const PetscScalar    weights[4] = {1, 2, 3, 4};
  Wave                 wave = {.a = -1, .b = 2, .k = 5, .amplitude = 1, .rate = 2};
  BVP4CoefficientsFn  *coefficients;
  BVP4RightHandSideFn *load;
  PetscScalar          left[4], right[4], value;
  PetscReal            a, b;
  void                *ctx;

  PetscFunctionBeginUser;
  PetscCall(WaveSetAll(&wave, bvp));
  PetscCall(BVP4GetInterval(bvp, &a, &b));
  Expect(a == -1 && b == 2);
  PetscCall(ApplyOptions(bvp, "-bvp4_interval 0,2*L -bvp4_define L=4"));
  PetscCall(BVP4GetInterval(bvp, &a, &b));
  Expect(a == 0 && b == 8);
  PetscCall(BVP4SetIntervalText(bvp, NULL));
  PetscCall(BVP4GetInterval(bvp, &a, NULL));
  Expect(a == -1);
  PetscCall(BVP4GetCoefficients(bvp, &coefficients, &ctx));
  Expect(coefficients == WaveCoefficients && ctx == &wave);
  PetscCall(BVP4GetRightHandSide(bvp, &load, &ctx));
  Expect(load == WaveLoad && ctx == &wave);
  PetscCall(BVP4SetCondition(bvp, 1, NULL, weights, 7));
  PetscCall(BVP4GetCondition(bvp, 1, left, right, &value));
  for (int j = 0; j < 4; j++) Expect(left[j] == 0 && right[j] == weights[j] && value == 7);
  PetscCall(BVP4GetCondition(bvp, 3, left, right, &value));
  for (int j = 0; j < 4; j++) Expect(left[j] == 0 && right[j] == (j == 1) && value == WaveDerivative(&wave, 1, 2));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestJoints(BVP4 bvp)
{
  const PetscScalar load[4] = {0, 0, 0, 9};
  PetscScalar       C[16] = {0}, D[16] = {0}, got_C[16], got_D[16], g[4];
  PetscReal         c;
  PetscInt          count;

  PetscFunctionBeginUser;
  for (int i = 0; i < 4; i++) C[5 * i] = -1, D[5 * i] = 2;
  D[12] = 3;
  PetscCall(BVP4SetInterval(bvp, 0, 1));
  PetscCall(BVP4SetBoundaryValues(bvp, 0, 0, 0, 0));
  PetscCall(BVP4SetJoint(bvp, 0.75, C, D, NULL));
  PetscCall(BVP4SetJoint(bvp, 0.25, C, D, NULL));
  PetscCall(BVP4SetJoint(bvp, 0.75, C, D, load));
  PetscCall(BVP4GetJointCount(bvp, &count));
  Expect(count == 2);
  PetscCall(BVP4GetJoint(bvp, 1, &c, got_C, got_D, g));
  for (int e = 0; e < 16; e++) Expect(c == 0.75 && got_C[e] == C[e] && got_D[e] == D[e] && g[e / 4] == load[e / 4]);
  PetscCall(BVP4GetJoint(bvp, 0, &c, NULL, NULL, g));
  Expect(c == 0.25 && g[3] == 0);
  PetscCall(BVP4ClearJoints(bvp));
  PetscCall(BVP4GetJointCount(bvp, &count));
  Expect(count == 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscErrorCode (*const tests[])(BVP4) = {
    TestFirstValues, TestFunctions, TestOptions,           TestPrefix, TestPanelCountChoosesPartition, TestTexts,
    TestProblem,     TestJoints,    TestQuestionsAboutText};

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(tests); i++) {
    BVP4 bvp;

    PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
    PetscCall(tests[i](bvp));
    PetscCall(BVP4Destroy(&bvp));
  }
  PetscCall(PetscFinalize());
  return 0;
}
