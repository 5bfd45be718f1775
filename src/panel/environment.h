/* Calls that set aside, while they last, a choice of the program's that bvp4 cannot work under. */
#pragma once

#include "compat.h"
#include <fenv.h>
#include <locale.h>
#if defined(__APPLE__)
  #include <xlocale.h>
#endif
#if defined(__SSE2__)
  #include <xmmintrin.h>
#endif

/* Whether a floating-point exception may raise a signal in this thread. PETSc cannot be asked. */
static inline PetscBool BVP4MayTrap_Private(void)
{
#if defined(__SSE2__)
  return (PetscBool)(_MM_GET_EXCEPTION_MASK() != _MM_MASK_MASK);
#elif defined(__GLIBC__) && defined(_GNU_SOURCE)
  return (PetscBool)(fegetexcept() != 0);
#else
  return PETSC_TRUE;
#endif
}

PETSC_INTERN PetscErrorCode BVP4TrapsSuspend_Private(fenv_t *saved);
PETSC_INTERN PetscErrorCode BVP4TrapsResume_Private(const fenv_t *saved);

/* PetscCall() with floating-point traps off, also if the call fails. bvp4 computes with infinities and NaNs and then tests for them,
   so each public function that computes or reads text does its work through this. It nests, and costs a few instructions. */
#define BVP4CallUntrapped_Private(...)                                                                                                     \
  do {                                                                                                                                     \
    const PetscBool trapping_ = BVP4MayTrap_Private();                                                                                     \
    fenv_t          saved_;                                                                                                                \
    PetscErrorCode  status_;                                                                                                               \
    if (trapping_) PetscCall(BVP4TrapsSuspend_Private(&saved_));                                                                           \
    status_ = __VA_ARGS__;                                                                                                                 \
    if (trapping_) PetscCall(BVP4TrapsResume_Private(&saved_));                                                                            \
    PetscCall(status_);                                                                                                                    \
  } while (0)

PETSC_INTERN PetscErrorCode BVP4LocaleSuspend_Private(locale_t *saved);
PETSC_INTERN void           BVP4LocaleResume_Private(locale_t saved);

/* PetscCall() with this thread in the C locale, also if the call fails. PETSc reads the values of options with strtod(), which under
   another locale may want a decimal comma. */
#define BVP4CallInCLocale_Private(...)                                                                                                     \
  do {                                                                                                                                     \
    locale_t       locale_;                                                                                                                \
    PetscErrorCode outcome_;                                                                                                               \
    PetscCall(BVP4LocaleSuspend_Private(&locale_));                                                                                        \
    outcome_ = __VA_ARGS__;                                                                                                                \
    BVP4LocaleResume_Private(locale_);                                                                                                     \
    PetscCall(outcome_);                                                                                                                   \
  } while (0)

/* A debugging PETSc keeps a stack of calls, on which an error leaves its frames. Whoever goes on after one must take them off. */
#if PetscDefined(USE_DEBUG) && !PetscDefined(HAVE_THREADSAFETY)
  #define BVP4StackDepth_Private()       petscstack.currentsize
  #define BVP4StackUnwind_Private(depth) (void)(petscstack.currentsize = (depth))
#else
  #define BVP4StackDepth_Private()       0
  #define BVP4StackUnwind_Private(depth) (void)(depth)
#endif
