#include "object/fixture.h"

PetscErrorCode Catch(MPI_Comm comm, int line, const char *function, const char *file, PetscErrorCode code, PetscErrorType type,
                     const char *message, void *ctx)
{
  Caught *caught = (Caught *)ctx;

  (void)comm, (void)line, (void)function, (void)file;
  if (type == PETSC_ERROR_INITIAL) (void)snprintf(caught->message, sizeof(caught->message), "%s", message);
  return code;
}

PetscErrorCode CheckCaught(const Caught *caught, PetscErrorCode code, const char call[], const char words[])
{
  PetscFunctionBeginUser;
  PetscCall(PetscPopErrorHandler());
  PetscCheck(code, PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s raised no error", call);
  PetscCheck(strstr(caught->message, words), PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s said \"%s\", without \"%s\"", call, caught->message,
             words);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscReal WaveDerivative(const Wave *wave, PetscInt j, PetscReal x)
{
  const PetscReal phase = wave->rate * x + 1;

  return wave->amplitude * PetscPowRealInt(wave->rate, j) * (j & 2 ? -1 : 1) * (j & 1 ? PetscCosReal(phase) : PetscSinReal(phase));
}

PetscErrorCode WaveCoefficients(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5], void *ctx)
{
  Wave *wave = (Wave *)ctx;

  (void)bvp;
  wave->coefficient_calls++;
  for (PetscInt k = 0; k < count; k++) a[4][k] += 2 + x[k], a[1][k] += x[k], a[0][k] += wave->k; /* they are zero on entry */
  return PETSC_SUCCESS;
}

PetscErrorCode WaveLoad(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar f[], void *ctx)
{
  Wave *wave = (Wave *)ctx;

  (void)bvp;
  wave->load_calls++;
  for (PetscInt k = 0; k < count; k++)
    f[k] += (2 + x[k]) * WaveDerivative(wave, 4, x[k]) + x[k] * WaveDerivative(wave, 1, x[k]) + wave->k * WaveDerivative(wave, 0, x[k]);
  return PETSC_SUCCESS;
}

PetscErrorCode WaveSetValues(const Wave *wave, BVP4 bvp)
{
  return BVP4SetBoundaryValues(bvp, WaveDerivative(wave, 0, wave->a), WaveDerivative(wave, 1, wave->a), WaveDerivative(wave, 0, wave->b),
                               WaveDerivative(wave, 1, wave->b));
}

PetscErrorCode WaveSetAll(Wave *wave, BVP4 bvp)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4SetInterval(bvp, wave->a, wave->b));
  PetscCall(BVP4SetCoefficients(bvp, WaveCoefficients, wave));
  PetscCall(BVP4SetRightHandSide(bvp, WaveLoad, wave));
  PetscCall(WaveSetValues(wave, bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode WaveCreate(PetscInt m, Wave *wave, BVP4 *bvp)
{
  PetscFunctionBeginUser;
  *wave = (Wave){.a = 0, .b = 1, .k = 5, .amplitude = 1, .rate = 2};
  PetscCall(BVP4Create(PETSC_COMM_WORLD, bvp));
  if (m) PetscCall(BVP4SetPanelCount(*bvp, m));
  PetscCall(WaveSetAll(wave, *bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode WaveCheck(const Wave *wave, BVP4 bvp)
{
  PetscReal   x[9];
  PetscScalar u[9];

  PetscFunctionBeginUser;
  for (PetscInt k = 0; k < 9; k++) x[k] = wave->a + (wave->b - wave->a) * k / 8;
  for (PetscInt j = 0; j < 3; j++) {
    const PetscReal largest = PetscAbsReal(wave->amplitude) * PetscPowRealInt(wave->rate, j);

    PetscCall(BVP4Evaluate(bvp, j, 9, x, u));
    for (PetscInt k = 0; k < 9; k++) ExpectSmall(PetscAbsScalar(u[k] - WaveDerivative(wave, j, x[k])), TOLERANCE * largest);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode WaveSolveAndCheck(const Wave *wave, BVP4 bvp)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4Solve(bvp));
  PetscCall(WaveCheck(wave, bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ApplyOptions(BVP4 bvp, const char options[])
{
  PetscOptions   database;
  PetscErrorCode status;

  PetscFunctionBeginUser;
  PetscCall(PetscOptionsCreate(&database));
  PetscCall(PetscOptionsInsertString(database, options));
  PetscCall(PetscOptionsPush(database));
  status = BVP4SetFromOptions(bvp);
  PetscCall(PetscOptionsPop());
  PetscCall(PetscOptionsDestroy(&database));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode EventCount(const char name[], PetscInt *count)
{
  PetscLogEvent      event;
  PetscEventPerfInfo info;

  PetscFunctionBeginUser;
  PetscCall(PetscLogEventGetId(name, &event));
  PetscCall(PetscLogEventGetPerfInfo(0, event, &info));
  *count = info.count;
  PetscFunctionReturn(PETSC_SUCCESS);
}
