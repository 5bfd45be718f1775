/* How a solve reports on itself: reasons, monitors and log events. */
#include "object/fixture.h"

static PetscErrorCode ExpectReason(BVP4 bvp, BVP4ConvergedReason expected)
{
  BVP4ConvergedReason reason;

  PetscFunctionBeginUser;
  PetscCall(BVP4GetConvergedReason(bvp, &reason));
  PetscCheck(reason == expected, PETSC_COMM_SELF, PETSC_ERR_PLIB, "The reason is %s, not %s", BVP4ConvergedReasons[reason],
             BVP4ConvergedReasons[expected]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A failed solve has this reason, no solution and no finite estimate, and raises an error only on request. */
static PetscErrorCode ExpectFailure(BVP4 bvp, BVP4ConvergedReason reason, const char words[])
{
  const PetscReal x = 0.5;
  const char     *text;
  PetscScalar     u;
  PetscReal       estimate;

  PetscFunctionBeginUser;
  PetscCall(BVP4Solve(bvp));
  PetscCall(ExpectReason(bvp, reason));
  PetscCall(BVP4GetConvergedReasonString(bvp, &text));
  Expect(strstr(text, words));
  PetscCall(BVP4GetErrorEstimate(bvp, &estimate));
  Expect(estimate >= PETSC_INFINITY);
  ExpectError(BVP4Evaluate(bvp, 0, 1, &x, &u), words);
  PetscCall(BVP4SetErrorIfNotConverged(bvp, PETSC_TRUE));
  ExpectError(BVP4Solve(bvp), words);
  PetscCall(BVP4SetErrorIfNotConverged(bvp, PETSC_FALSE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestReasons(void)
{
  Wave     wave;
  BVP4     bvp;
  KSP      ksp;
  PC       pc;
  PetscInt its;

  PetscFunctionBeginUser;
  Expect(strstr(BVP4ConvergedReasons[BVP4_DIVERGED_OVERFLOW], "OVERFLOW") && strstr(BVP4ConvergedReasons[BVP4_CONVERGED_ITS], "ITS"));
  PetscCall(WaveCreate(0, &wave, &bvp));
  PetscCall(ExpectReason(bvp, BVP4_CONVERGED_ITERATING));
  PetscCall(ApplyOptions(bvp, "-bvp4_tol 1e-6 -bvp4_correction_tol 1e-6"));
  PetscCall(BVP4Solve(bvp));
  PetscCall(ExpectReason(bvp, BVP4_CONVERGED_TOL));

  wave.rate = 300;
  PetscCall(WaveSetAll(&wave, bvp));
  PetscCall(ExpectReason(bvp, BVP4_CONVERGED_ITERATING));
  PetscCall(BVP4SetTolerances(bvp, PETSC_DETERMINE, 4));
  PetscCall(ExpectFailure(bvp, BVP4_DIVERGED_MAX_PANELS, "panels"));

  PetscCall(BVP4SetTolerances(bvp, PETSC_DETERMINE, PETSC_DETERMINE));
  PetscCall(BVP4SetEquation(bvp, "u'''' = 0"));
  PetscCall(BVP4SetConditions(bvp, "free(0); free(1)"));
  PetscCall(ExpectFailure(bvp, BVP4_DIVERGED_SINGULAR, "singular"));
  PetscCall(BVP4SetPanelCount(bvp, 5));
  PetscCall(ExpectFailure(bvp, BVP4_DIVERGED_SINGULAR, "singular"));

  wave.rate = 2;
  PetscCall(BVP4SetConditions(bvp, NULL));
  PetscCall(WaveSetAll(&wave, bvp));
  PetscCall(BVP4SetCorrectionTolerances(bvp, PETSC_DETERMINE, 0));
  PetscCall(WaveSolveAndCheck(&wave, bvp));
  PetscCall(BVP4GetIterationNumber(bvp, &its));
  Expect(its == 0);

  PetscCall(ApplyOptions(bvp, "-bvp4_match_pc_type none"));
  PetscCall(WaveSetAll(&wave, bvp));
  PetscCall(ExpectFailure(bvp, BVP4_DIVERGED_MATCH, "match"));
  PetscCall(ApplyOptions(bvp, "-bvp4_match_pc_type bvp4band"));
  PetscCall(WaveSolveAndCheck(&wave, bvp));

  /* The same, by way of a KSP that the solver has already set up. */
  PetscCall(BVP4GetMatchKSP(bvp, &ksp));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(WaveSolveAndCheck(&wave, bvp));
  PetscCall(PCSetType(pc, PCNONE));
  PetscCall(ExpectFailure(bvp, BVP4_DIVERGED_MATCH, "match"));
  PetscCall(PCSetType(pc, PCBVP4BAND));
  PetscCall(WaveSolveAndCheck(&wave, bvp));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  PetscInt    calls[2], step[2], destroyed;
  PetscReal   first[2], last[2];
  PetscScalar u; /* at 0 */
} Record;

static PetscErrorCode Note(BVP4 bvp, BVP4MonitorEvent event, PetscInt step, PetscReal value, void *ctx)
{
  const PetscReal end = 0;
  Record         *record = (Record *)ctx;

  PetscFunctionBeginUser;
  if (event == BVP4_MONITOR_REFINEMENT) PetscCall(BVP4Evaluate(bvp, 0, 1, &end, &record->u));
  if (!record->calls[event]++) record->first[event] = value;
  record->last[event] = value;
  record->step[event] = step;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Forget(void **ctx)
{
  ((Record *)*ctx)->destroyed++;
  return PETSC_SUCCESS;
}

static PetscErrorCode TestMonitors(void)
{
  Record   records[6] = {0};
  Wave     wave;
  BVP4     bvp;
  PetscInt its;

  PetscFunctionBeginUser;
  PetscCall(WaveCreate(0, &wave, &bvp));
  wave.rate = 100;
  PetscCall(WaveSetAll(&wave, bvp));
  for (int i = 0; i < 5; i++) PetscCall(BVP4MonitorSet(bvp, Note, &records[i], i ? Forget : NULL));
  PetscCall(BVP4MonitorSet(bvp, Note, &records[1], Forget)); /* a repeat */
  ExpectError(BVP4MonitorSet(bvp, Note, &records[5], Forget), "monitors");
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4GetIterationNumber(bvp, &its));
  for (const Record *r = records; r < records + 5; r++) {
    Expect(r->calls[BVP4_MONITOR_CORRECTION] > 0 && r->step[BVP4_MONITOR_CORRECTION] == its);
    Expect(r->calls[BVP4_MONITOR_REFINEMENT] > 1 && r->last[BVP4_MONITOR_REFINEMENT] < r->first[BVP4_MONITOR_REFINEMENT]);
    ExpectSmall(PetscAbsScalar(r->u - WaveDerivative(&wave, 0, 0)), TOLERANCE);
    ExpectSmall(r->last[BVP4_MONITOR_CORRECTION], TOLERANCE);
  }
  records[0] = (Record){0};
  PetscCall(ApplyOptions(bvp, "-bvp4_monitor_cancel"));
  PetscCall(BVP4MonitorSet(bvp, Note, &records[5], Forget));
  PetscCall(WaveSetAll(&wave, bvp));
  PetscCall(BVP4Solve(bvp));
  Expect(records[0].calls[BVP4_MONITOR_CORRECTION] == 0 && records[5].calls[BVP4_MONITOR_CORRECTION] > 0);
  PetscCall(BVP4Destroy(&bvp));
  for (int i = 0; i < 6; i++) Expect(records[i].destroyed == (i > 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestEventsAndHandle(void)
{
  const char *const events[] = {"BVP4Solve", "BVP4Factor", "BVP4Correct", "BVP4Refine", "BVP4Estimate", "BVP4Evaluate"};
  const char       *name;
  Wave              wave;
  BVP4              bvp, second;
  PetscClassId      id;
  PetscReal         estimate;
  PetscInt          count, version[3];

  PetscFunctionBeginUser;
  PetscCall(WaveCreate(0, &wave, &bvp));
  PetscCall(BVP4GetVersionNumber(&version[0], &version[1], &version[2]));
  PetscCall(BVP4GetVersionNumber(NULL, NULL, NULL));
  Expect(version[0] == BVP4_VERSION_MAJOR && version[1] == BVP4_VERSION_MINOR && version[2] == BVP4_VERSION_SUBMINOR);
  PetscCall(PetscObjectGetClassId((PetscObject)bvp, &id));
  PetscCall(PetscObjectGetClassName((PetscObject)bvp, &name));
  Expect(id == BVP4_CLASSID && !strcmp(name, "BVP4"));
  second = bvp;
  PetscCall(PetscObjectReference((PetscObject)second));
  PetscCall(BVP4Destroy(&bvp));
  Expect(!bvp);
  PetscCall(BVP4Destroy(&bvp));
  PetscCall(WaveSolveAndCheck(&wave, second));
  PetscCall(BVP4GetErrorEstimate(second, &estimate));
  PetscCall(PetscObjectDestroy((PetscObject *)&second));
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(events); i++) {
    PetscCall(EventCount(events[i], &count));
    PetscCheck(count > 0, PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s was never logged", events[i]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscLogDefaultBegin());
  PetscCall(TestMonitors());
  PetscCall(TestReasons());
  PetscCall(TestEventsAndHandle());
  PetscCall(PetscFinalize());
  return 0;
}
