/* Values of the coefficients and the right-hand side, and what can be wrong with them. */
#include "solver/bvp4impl.h"

#define CHUNK 128

PetscErrorCode BVP4SampleMass_Private(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const b[5])
{
  BVP4Text *text = bvp->problem.text;

  PetscFunctionBegin;
  if (bvp->statement.mass) PetscCallBack("BVP4 mass", bvp->statement.mass(bvp, count, x, b, bvp->statement.mass_ctx));
  else if (text && text->has_equation && text->eigen) PetscCall(BVP4TextMass_Private(text, count, x, b));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SubtractMass(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5])
{
  PetscScalar        values[5][CHUNK];
  PetscScalar *const b[5] = {values[0], values[1], values[2], values[3], values[4]};

  PetscFunctionBegin;
  for (PetscInt first = 0; first < count; first += CHUNK) {
    const PetscInt size = PetscMin(CHUNK, count - first);

    PetscCall(PetscMemzero(values, sizeof(values)));
    PetscCall(BVP4SampleMass_Private(bvp, size, x + first, b));
    for (PetscInt j = 0; j < 4; j++)
      for (PetscInt k = 0; k < size; k++) a[j][first + k] -= bvp->problem.shift * b[j][k];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SampleCoefficients_Private(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5])
{
  const BVP4Statement *statement = &bvp->statement;

  PetscFunctionBegin;
  PetscCheck(!statement->nodal, PETSC_COMM_SELF, PETSC_ERR_ARG_WRONGSTATE,
             "The coefficients were given at the nodes, and are known nowhere else");
  if (statement->coefficients) PetscCallBack("BVP4 coefficients", statement->coefficients(bvp, count, x, a, statement->coefficients_ctx));
  else PetscCall(BVP4TextCoefficients_Private(bvp->problem.text, count, x, a));
  if (bvp->problem.shift != 0) PetscCall(SubtractMass(bvp, count, x, a));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SampleLoad_Private(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar f[])
{
  const BVP4Statement *statement = &bvp->statement;

  PetscFunctionBegin;
  PetscCheck(!statement->nodal_load, PETSC_COMM_SELF, PETSC_ERR_ARG_WRONGSTATE,
             "The right-hand side was given at the nodes, and is known nowhere else");
  if (statement->load) PetscCallBack("BVP4 right-hand side", statement->load(bvp, count, x, f, statement->load_ctx));
  else if (!statement->own_load && statement->equation) PetscCall(BVP4TextRightHandSide_Private(bvp->problem.text, count, x, f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckReady(BVP4 bvp, PetscInt count)
{
  const BVP4Statement *statement = &bvp->statement;

  PetscFunctionBegin;
  PetscCheck(bvp->current.text && (statement->equation || statement->coefficients || statement->nodal), PETSC_COMM_SELF, PETSC_ERR_ORDER,
             "Call BVP4SetUp() before the equation is sampled");
  PetscCheck(count >= 0, PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE, "The number of points cannot be %" PetscInt_FMT, count);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ComputeCoefficients(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(CheckReady(bvp, count));
  if (!count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscAssertPointer(x, 3);
  PetscAssertPointer(a, 4);
  for (PetscInt j = 0; j < 5; j++) PetscCall(PetscArrayzero(a[j], count));
  BVP4CallUntrapped_Private(BVP4SampleCoefficients_Private(bvp, count, x, a));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ComputeRightHandSide(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar f[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(CheckReady(bvp, count));
  if (!count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscAssertPointer(x, 3);
  PetscAssertPointer(f, 4);
  PetscCall(PetscArrayzero(f, count));
  BVP4CallUntrapped_Private(BVP4SampleLoad_Private(bvp, count, x, f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void NoteIf(PetscBool fault, PetscReal x, PetscReal *first)
{
  if (fault && x < *first) *first = x;
}

void BVP4FaultsNote_Private(BVP4Faults *faults, PetscInt count, const PetscReal x[], PetscScalar *const a[5], const PetscScalar f[])
{
  for (PetscInt k = 0; f && k < count; k++) NoteIf((PetscBool)(0 * f[k] != 0), x[k], &faults->infinite[5]);
  for (PetscInt k = 0; a && k < count; k++) {
    const PetscReal a4 = PetscImaginaryPart(a[4][k]) == 0 ? PetscRealPart(a[4][k]) : 0;

    for (PetscInt j = 0; j < 5; j++) NoteIf((PetscBool)(0 * a[j][k] != 0), x[k], &faults->infinite[j]);
    NoteIf((PetscBool)(a[4][k] == 0), x[k], &faults->zero);
    NoteIf((PetscBool)(a4 < 0), x[k], &faults->negative);
    NoteIf((PetscBool)(a4 > 0), x[k], &faults->positive);
  }
}

PetscErrorCode BVP4FaultsRaise_Private(BVP4 bvp, BVP4Faults *faults)
{
  const char *const names[6] = {"coefficient of u",    "coefficient of u'",    "coefficient of u''",
                                "coefficient of u'''", "coefficient of u''''", "right-hand side"};
  MPI_Comm          comm = BVP4Comm_Private(bvp);

  PetscFunctionBegin;
  PetscCall(BVP4Reduce_Private(&bvp->mesh.partition, faults, sizeof(*faults) / sizeof(PetscReal), MPIU_REAL, MPIU_MIN));
  for (PetscInt j = 0; j < 6; j++)
    PetscCheck(faults->infinite[j] == PETSC_MAX_REAL, comm, PETSC_ERR_USER_INPUT, "The %s is not finite at x = %g", names[j],
               (double)faults->infinite[j]);
  PetscCheck(PetscMax(faults->negative, faults->positive) == PETSC_MAX_REAL, comm, PETSC_ERR_USER_INPUT,
             "The coefficient of u'''' changes sign: it is negative at x = %g and positive at x = %g. It may be zero only at an end",
             (double)faults->negative, (double)faults->positive);
  PetscCheck(faults->zero == PETSC_MAX_REAL, comm, PETSC_ERR_USER_INPUT,
             "The coefficient of u'''' is zero at x = %g. It must keep one sign inside the interval, and may be zero only at an end",
             (double)faults->zero);
  PetscFunctionReturn(PETSC_SUCCESS);
}
