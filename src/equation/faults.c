#include "equation/faults.h"

#define NOWHERE PETSC_MAX_REAL

BVP4Faults BVP4NoFaults_Private(void)
{
  return (BVP4Faults){
    {NOWHERE, NOWHERE, NOWHERE, NOWHERE, NOWHERE, NOWHERE}, {NOWHERE, NOWHERE, NOWHERE, NOWHERE}, NOWHERE, NOWHERE, NOWHERE};
}

static void NoteInfinite(PetscInt count, const PetscReal x[], const PetscScalar values[], PetscReal *first)
{
  for (PetscInt k = 0; k < count; k++)
    if (!BVP4IsFinite_Private(values[k])) *first = PetscMin(*first, x[k]);
}

void BVP4FaultsNote_Private(BVP4Faults *faults, BVP4Form form, PetscInt count, const PetscReal x[], PetscScalar *const a[BVP4_TERMS],
                            PetscScalar *const f[4])
{
  for (PetscInt j = BVP4FirstPart_Private(form); f && j < 4; j++) NoteInfinite(count, x, f[j], &faults->load[j]);
  if (!a) return;
  for (PetscInt j = 0; j < BVP4Terms_Private(form); j++) NoteInfinite(count, x, a[j], &faults->coefficient[j]);
  for (PetscInt k = 0; k < count; k++) {
    const PetscReal a4 = PetscRealPart(a[BVP4_LEADING][k]);

    if (PetscImaginaryPart(a[BVP4_LEADING][k]) != 0) continue;
    if (a4 == 0) faults->zero = PetscMin(faults->zero, x[k]);
    if (a4 < 0) faults->negative = PetscMin(faults->negative, x[k]);
    if (a4 > 0) faults->positive = PetscMin(faults->positive, x[k]);
  }
}

PetscErrorCode BVP4RaiseFailure_Private(MPI_Comm comm, PetscErrorCode *failure)
{
  const PetscErrorCode own = *failure;
  int                  shared = (int)own;

  PetscFunctionBegin;
  *failure = PETSC_SUCCESS;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &shared, 1, MPI_INT, MPI_MAX, comm));
  PetscCall(own);
  PetscCheck(!shared, PETSC_COMM_SELF, (PetscErrorCode)shared, "A callback failed on another rank");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FaultsRaise_Private(const BVP4Equation *equation, const BVP4Partition *partition, BVP4Faults *faults)
{
  const char *const coefficients[BVP4_TERMS] = {"coefficient of u",    "coefficient of u'",    "coefficient of u''",
                                                "coefficient of u'''", "coefficient of u''''", "axial force"};
  const char *const loads[4] = {"", "imposed curvature", "imposed slope", "right-hand side"};
  MPI_Comm          comm = partition->comm;

  PetscFunctionBegin;
  if (equation->failure) PetscCall(BVP4RaiseFailure_Private(comm, equation->failure));
  PetscCall(BVP4Reduce_Private(partition, faults, sizeof(*faults) / sizeof(PetscReal), MPIU_REAL, MPIU_MIN));
  for (PetscInt j = 0; j < BVP4_TERMS; j++)
    PetscCheck(faults->coefficient[j] == NOWHERE, comm, PETSC_ERR_USER_INPUT, "The %s is not finite at x = %g", coefficients[j],
               (double)faults->coefficient[j]);
  for (PetscInt j = 1; j < 4; j++)
    PetscCheck(faults->load[j] == NOWHERE, comm, PETSC_ERR_USER_INPUT, "The %s is not finite at x = %g", loads[j], (double)faults->load[j]);
  PetscCheck(faults->negative == NOWHERE || faults->positive == NOWHERE, comm, PETSC_ERR_USER_INPUT,
             "The coefficient of u'''' changes sign: it is negative at x = %g and positive at x = %g. It may be zero only at an end",
             (double)faults->negative, (double)faults->positive);
  PetscCheck(faults->zero == NOWHERE, comm, PETSC_ERR_USER_INPUT,
             "The coefficient of u'''' is zero at x = %g. It must keep one sign inside the interval, and may be zero only at an end",
             (double)faults->zero);
  PetscFunctionReturn(PETSC_SUCCESS);
}
