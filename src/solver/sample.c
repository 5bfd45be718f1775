/* The statement as an equation and a load. A callback that fails gives NaN and leaves its error in the solver, so that its rank keeps in
   step with the others until all raise that error together. */
#include "solver/bvp4impl.h"

enum {
  CHUNK = 64
};

static PetscErrorCode Catch(BVP4 bvp, int depth, PetscErrorCode status, PetscInt count, PetscScalar values[])
{
  BVP4StackUnwind_Private(depth);
  if (status) bvp->failure = status;
  for (PetscInt k = 0; bvp->failure && k < count; k++) values[k] = (PetscReal)NAN;
  return PETSC_SUCCESS;
}

static PetscErrorCode CallCoefficients(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[])
{
  const BVP4Statement *statement = &bvp->statement;

  PetscFunctionBegin;
  if (bvp->failure) PetscFunctionReturn(PETSC_SUCCESS);
  if (statement->beam)
    PetscCallBack("BVP4 beam", statement->beam(bvp, count, x, a[BVP4_LEADING], a[BVP4_AXIAL], a[0], statement->coefficients_ctx));
  else PetscCallBack("BVP4 coefficients", statement->coefficients(bvp, count, x, a, statement->coefficients_ctx));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CallLoad(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar f[])
{
  PetscFunctionBegin;
  if (!bvp->failure) PetscCallBack("BVP4 right-hand side", bvp->statement.load(bvp, count, x, f, bvp->statement.load_ctx));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* In forces, b3 u''' is (b3 M' - b3 c' M / c) / c. */
static PetscErrorCode TakeThirdDerivative(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const b[])
{
  BVP4Frame frames[CHUNK];
  PetscInt  first = 0;

  PetscFunctionBegin;
  while (first < count && b[3][first] == 0) first++;
  PetscCheck(first == count || bvp->statement.equation, PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
             "For a beam from BVP4SetBeam(), lambda may multiply derivatives of u up to the second only");
  for (; first < count; first += CHUNK) {
    const PetscInt size = PetscMin(CHUNK, count - first);

    PetscCall(BVP4TextFrames_Private(bvp->problem.text, PETSC_FALSE, PETSC_FALSE, size, x + first, frames));
    for (PetscInt k = 0; k < size; k++) b[2][first + k] -= b[3][first + k] * frames[k].dc / frames[k].c;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CallMass(const BVP4Mass *mass, PetscInt count, const PetscReal x[], PetscScalar *const b[])
{
  BVP4 bvp = mass->bvp;
  PetscFunctionBegin;
  if (bvp->failure) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCallBack("BVP4 mass", mass->function(bvp, count, x, b, mass->ctx));
  if (bvp->problem.form == BVP4_FORM_FORCES) PetscCall(TakeThirdDerivative(bvp, count, x, b));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SampleCoefficients(void *bvp, PetscInt count, const PetscReal x[], PetscScalar *const out[])
{
  const int depth = BVP4StackDepth_Private();

  return Catch(bvp, depth, CallCoefficients(bvp, count, x, out), count, out[0]);
}

static PetscErrorCode SampleLoad(void *bvp, PetscInt count, const PetscReal x[], PetscScalar *const out[])
{
  const int depth = BVP4StackDepth_Private();

  return Catch(bvp, depth, CallLoad(bvp, count, x, out[0]), count, out[0]);
}

static PetscErrorCode SampleMass(void *mass, PetscInt count, const PetscReal x[], PetscScalar *const out[])
{
  const int depth = BVP4StackDepth_Private();

  return Catch(((BVP4Mass *)mass)->bvp, depth, CallMass(mass, count, x, out), count, out[0]);
}

/* Puts the program's factors of the powers of lambda in place of the text's. */
static void UseOwnMasses(BVP4 bvp, BVP4Equation *equation)
{
  BVP4Mass *mass = bvp->statement.mass;
  BVP4Data *higher = bvp->problem.higher[equation->form];
  PetscInt  count = BVP4_MAX_DEGREE - 1;

  if (mass[0].function) equation->B = (BVP4Data){.sample = SampleMass, .ctx = mass};
  while (count && !mass[count].function) count--;
  if (!count) return;
  count = PetscMax(count, equation->nhigher);
  for (PetscInt k = 0; k < count; k++) {
    higher[k] = k < equation->nhigher ? equation->higher[k] : (BVP4Data){0};
    if (mass[k + 1].function) higher[k] = (BVP4Data){.sample = SampleMass, .ctx = &mass[k + 1]};
  }
  equation->nhigher = count;
  equation->higher = higher;
}

void BVP4GetEquation_Private(BVP4 bvp, BVP4Form form, BVP4Equation *equation, BVP4Load *load)
{
  const BVP4Statement *statement = &bvp->statement;

  *equation = (BVP4Equation){.form = form, .conditions = &bvp->problem.rows[form], .failure = &bvp->failure};
  *load = (BVP4Load){.conditions = equation->conditions};
  if (statement->equation) BVP4TextGetData_Private(bvp->problem.text, equation, load);
  else if (statement->coefficient_nodes) equation->L = (BVP4Data){.nodal = statement->nodal_coefficients};
  else equation->L = (BVP4Data){.sample = SampleCoefficients, .ctx = bvp};
  UseOwnMasses(bvp, equation);
  if (statement->nodal_load) load->force = (BVP4Data){.nodal = &statement->nodal_load};
  else if (statement->own_load) load->force = (BVP4Data){.sample = statement->load ? SampleLoad : NULL, .ctx = bvp};
}

/* Samples the coefficients if there is an `a`, and else the load. */
static PetscErrorCode Compute(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5], PetscScalar f[])
{
  const BVP4Points points = {.count = count, .x = x};
  BVP4Equation     equation;
  BVP4Load         load;
  PetscErrorCode   failure;

  PetscFunctionBegin;
  PetscCheck(BVP4Has_Private(bvp, BVP4_HAS_TEXT) && BVP4HasEquation_Private(bvp), PETSC_COMM_SELF, PETSC_ERR_ORDER,
             "Call BVP4SetUp() before the equation is sampled");
  PetscCheck(count >= 0, PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE, "The number of points cannot be %" PetscInt_FMT, count);
  PetscCheck(!count || (x && (a || f)), PETSC_COMM_SELF, PETSC_ERR_ARG_NULL, "The points and their values cannot be NULL");
  PetscCheck(!a || !bvp->statement.in_forces, PETSC_COMM_SELF, PETSC_ERR_ARG_WRONGSTATE,
             "The coefficients of a beam from BVP4SetBeam() would need the slopes of its stiffness, which are not known");
  if (!count) PetscFunctionReturn(PETSC_SUCCESS);
  BVP4GetEquation_Private(bvp, BVP4_FORM_DERIVATIVES, &equation, &load);
  if (a) {
    PetscScalar *const terms[BVP4_TERMS] = {a[0], a[1], a[2], a[3], a[4], NULL};

    for (PetscInt j = 0; j < 5; j++) PetscCall(PetscArrayzero(a[j], count));
    PetscCall(BVP4SampleEquation_Private(&equation, &points, terms));
  } else if (f) {
    PetscCall(PetscArrayzero(f, count));
    PetscCall(BVP4SampleLoad_Private(&load, BVP4_FORM_DERIVATIVES, &points, (PetscScalar *const[]){NULL, NULL, NULL, f}));
  }
  failure = bvp->failure;
  bvp->failure = PETSC_SUCCESS;
  PetscCall(failure);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ComputeCoefficients(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  BVP4CallUntrapped_Private(Compute(bvp, count, x, a, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ComputeRightHandSide(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar f[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  BVP4CallUntrapped_Private(Compute(bvp, count, x, NULL, f));
  PetscFunctionReturn(PETSC_SUCCESS);
}
