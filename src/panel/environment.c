#include "panel/environment.h"

/* PETSc must know that the traps are off, or it would put them back after its own calls of LAPACK. */
PetscErrorCode BVP4TrapsSuspend_Private(fenv_t *saved)
{
  PetscFunctionBegin;
  PetscCheck(!feholdexcept(saved), PETSC_COMM_SELF, PETSC_ERR_SYS, "Floating-point traps cannot be turned off");
  PetscCall(PetscFPTrapPush(PETSC_FP_TRAP_OFF));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The saved environment also holds the traps that the program set without PETSc. */
PetscErrorCode BVP4TrapsResume_Private(const fenv_t *saved)
{
  PetscFunctionBegin;
  (void)feclearexcept(FE_ALL_EXCEPT);
  PetscCall(PetscFPTrapPop());
  PetscCheck(!fesetenv(saved), PETSC_COMM_SELF, PETSC_ERR_SYS, "Floating-point traps cannot be restored");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4LocaleSuspend_Private(locale_t *saved)
{
  locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);

  PetscFunctionBegin;
  PetscCheck(plain, PETSC_COMM_SELF, PETSC_ERR_MEM, "There is no memory for the C locale");
  *saved = uselocale(plain);
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4LocaleResume_Private(locale_t saved)
{
  freelocale(uselocale(saved));
}
