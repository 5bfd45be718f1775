/* Threads that ask for the same rules at once. The cache is compiled here with a real lock in place of PETSc's, which does nothing
   unless PETSc is thread-safe. */
#include "object/fixture.h"
#include <pthread.h>

#undef PetscSpinlockCreate
#undef PetscSpinlockLock
#undef PetscSpinlockUnlock
#undef PetscSpinlockDestroy
#define PetscSpinlock              pthread_mutex_t
#define PetscSpinlockCreate(lock)  pthread_mutex_init(lock, NULL)
#define PetscSpinlockLock(lock)    pthread_mutex_lock(lock)
#define PetscSpinlockUnlock(lock)  pthread_mutex_unlock(lock)
#define PetscSpinlockDestroy(lock) pthread_mutex_destroy(lock)
#include "panel/rule.c" /* NOLINT(bugprone-suspicious-include) */

enum {
  THREADS = 4
};

/* The weights sum to 2 only when the rule is complete. */
static void *CountBadRules(void *count)
{
  for (PetscInt n = BVP4_MAX_NODES; n >= BVP4_MAX_NODES / 2; n--) {
    const BVP4Rule *rule = NULL;
    PetscReal       sum = 0;

    if (!BVP4RuleGet_Private(n, &rule) && rule)
      for (PetscInt k = 0; k < n; k++) sum += rule->w[k];
    if (!(PetscAbsReal(sum - 2) <= 2 * n * PETSC_MACHINE_EPSILON)) ++*(int *)count;
  }
  return NULL;
}

int main(int argc, char **argv)
{
  pthread_t threads[THREADS];
  int       bad[THREADS] = {0};

  if (PetscDefined(USE_DEBUG) && !PetscDefined(HAVE_THREADSAFETY)) return BVP4_SKIP; /* each call writes to one stack of names */
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(BVP4RulesCreate_Private());
  for (int i = 0; i < THREADS; i++) Expect(!pthread_create(&threads[i], NULL, CountBadRules, &bad[i]));
  for (int i = 0; i < THREADS; i++) Expect(!pthread_join(threads[i], NULL) && !bad[i]);
  PetscCall(BVP4RulesDestroy_Private());
  PetscCall(PetscFinalize());
  return 0;
}
