/* Assertions, and a problem with a known solution, for the tests of the C interface. */
#pragma once

#include "compat.h"
#include <bvp4.h>

/* For well-conditioned problems on partitions that resolve them: adaptivity aims at 100 eps, and its estimate may be 10 times low. */
#define TOLERANCE (1000 * PETSC_MACHINE_EPSILON)

#define Expect(condition) PetscCheck(condition, PETSC_COMM_SELF, PETSC_ERR_PLIB, "Expected %s", #condition)

#define ExpectSmall(error, bound)                                                                                                          \
  do {                                                                                                                                     \
    const PetscReal error_ = (error), bound_ = (bound);                                                                                    \
    PetscCheck(error_ <= bound_, PETSC_COMM_SELF, PETSC_ERR_PLIB, "%s is %g, above %g", #error, (double)error_, (double)bound_);           \
  } while (0)

/* The call must fail on this rank, with a message that holds `words`. */
#define ExpectError(call, words)                                                                                                           \
  do {                                                                                                                                     \
    Caught caught_ = {""};                                                                                                                 \
    PetscCall(PetscPushErrorHandler(Catch, &caught_));                                                                                     \
    const PetscErrorCode code_ = (call);                                                                                                   \
    PetscCall(CheckCaught(&caught_, code_, #call, words));                                                                                 \
  } while (0)

typedef struct {
  char message[1024];
} Caught;

PetscErrorCode Catch(MPI_Comm comm, int line, const char *function, const char *file, PetscErrorCode code, PetscErrorType type,
                     const char *message, void *ctx);
PetscErrorCode CheckCaught(const Caught *caught, PetscErrorCode code, const char call[], const char words[]);

/* (2 + x) u'''' + x u' + k u = f on [a, b], with the solution amplitude * sin(rate x + 1). The callbacks count their calls. */
typedef struct {
  PetscReal a, b, k, amplitude, rate;
  PetscInt  coefficient_calls, load_calls;
} Wave;

BVP4CoefficientsFn  WaveCoefficients;
BVP4RightHandSideFn WaveLoad;
PetscReal           WaveDerivative(const Wave *wave, PetscInt j, PetscReal x);

/* Sets `wave` to a problem on [0, 1], and states it in a new solver with m panels, or an adaptive one if m is 0. */
PetscErrorCode WaveCreate(PetscInt m, Wave *wave, BVP4 *bvp);
PetscErrorCode WaveSetValues(const Wave *wave, BVP4 bvp);
PetscErrorCode WaveSetAll(Wave *wave, BVP4 bvp);

/* Raises an error unless the solver holds the wave and its first two derivatives to TOLERANCE; the second form solves first. */
PetscErrorCode WaveCheck(const Wave *wave, BVP4 bvp);
PetscErrorCode WaveSolveAndCheck(const Wave *wave, BVP4 bvp);

/* Calls BVP4SetFromOptions() with these options in the database, and takes them out again. */
PetscErrorCode ApplyOptions(BVP4 bvp, const char options[]);

/* How often a log event has happened on this rank since PetscLogDefaultBegin(). */
PetscErrorCode EventCount(const char name[], PetscInt *count);
