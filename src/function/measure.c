/* Integrals and norms of a function. */
#include "function/function.h"
#include "panel/environment.h"

/* The solver cuts an infinite interval where u is at its limit, which does not make the integral beyond small: 1 / x^2 leaves half the
   digits there. So the outer half of the way to the cut may hold only this many times the estimate, as a share of the integral. */
#define OUTER_SHARE 1000

/* The same for a function whose estimate promises little or nothing. */
#define LARGEST_SHARE ((PetscReal)1e-3)

/* Whether nothing is left beyond a cut of the integral of this power of the modulus. */
static PetscErrorCode DiesAway(BVP4Function f, BVP4Quantity quantity, PetscInt power, PetscInt end, PetscBool *dies)
{
  const BVP4Curve *curve = &f->curves[quantity];
  const PetscReal  a = BVP4FunctionEnd_Private(f, 0), b = BVP4FunctionEnd_Private(f, 1), settled = f->beyond[end].settled;
  const PetscReal  unit = PetscMax(BVP4CurveBound_Private(curve), 1 / PETSC_MAX_REAL),
                  allowed = PetscMin(OUTER_SHARE * PetscMax(f->estimate, PETSC_MACHINE_EPSILON), LARGEST_SHARE);
  PetscScalar outer, whole;

  PetscFunctionBegin;
  PetscCall(BVP4CurveIntegrate_Private(curve, power, unit, a, b, &whole));
  PetscCall(BVP4CurveIntegrate_Private(curve, power, unit, end ? settled : a, end ? b : settled, &outer));
  *dies = (PetscBool)(PetscAbsScalar(outer) <= allowed * PetscAbsScalar(whole));
  PetscCall(PetscInfo(f, "Of an integral of %g, %g lies near the cut\n", (double)PetscAbsScalar(whole), (double)PetscAbsScalar(outer)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RefuseInfinite(BVP4Quantity quantity, PetscInt end)
{
  PetscFunctionBegin;
  SETERRQ(PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE, "Toward x = %s, %s decays too slowly to be integrated, or not at all",
          end ? "inf" : "-inf", BVP4Quantities[quantity]);
}

/* Adds the integral from a cut to x, if x lies beyond one. */
static PetscErrorCode AddBeyond(BVP4Function f, BVP4Quantity quantity, PetscReal x, PetscReal sign, PetscScalar *integral)
{
  const PetscInt end = x > BVP4FunctionEnd_Private(f, 1);
  PetscBool      dies;

  PetscFunctionBegin;
  PetscCall(BVP4FunctionCheckPoint_Private(f, x));
  if (!f->beyond[end].infinite || (!end && x >= BVP4FunctionEnd_Private(f, 0))) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(DiesAway(f, quantity, 1, end, &dies));
  if (dies) PetscFunctionReturn(PETSC_SUCCESS);
  if (PetscAbsReal(x) >= PETSC_INFINITY) PetscCall(RefuseInfinite(quantity, end));
  *integral += sign * BVP4FunctionLimit_Private(f, quantity, end, PETSC_TRUE, x - BVP4FunctionEnd_Private(f, end));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Integrate(BVP4Function f, BVP4Quantity quantity, PetscReal from, PetscReal to, PetscScalar *integral)
{
  PetscFunctionBegin;
  PetscCall(BVP4CurveIntegrate_Private(&f->curves[quantity], 0, 1, PetscMin(from, to), PetscMax(from, to), integral));
  if (from > to) *integral = -*integral;
  PetscCall(AddBeyond(f, quantity, from, -1, integral));
  PetscCall(AddBeyond(f, quantity, to, 1, integral));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FunctionIntegrate(BVP4Function f, BVP4Quantity quantity, PetscReal from, PetscReal to, PetscScalar *integral)
{
  PetscFunctionBegin;
  PetscCall(BVP4FunctionCheckQuantity_Private(f, quantity));
  PetscAssertPointer(integral, 5);
  BVP4CallUntrapped_Private(Integrate(f, quantity, from, to, integral));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MeasureSquares(BVP4Function f, BVP4Quantity quantity, PetscReal *norm)
{
  const PetscReal unit = BVP4CurveBound_Private(&f->curves[quantity]);
  PetscScalar     squares = 0;

  PetscFunctionBegin;
  for (PetscInt end = 0; end < 2; end++) {
    PetscBool dies = PETSC_TRUE;

    if (f->beyond[end].infinite) PetscCall(DiesAway(f, quantity, 2, end, &dies));
    if (!dies) PetscCall(RefuseInfinite(quantity, end));
  }
  if (unit != 0)
    PetscCall(
      BVP4CurveIntegrate_Private(&f->curves[quantity], 2, unit, BVP4FunctionEnd_Private(f, 0), BVP4FunctionEnd_Private(f, 1), &squares));
  *norm = unit * PetscSqrtReal(PetscRealPart(squares));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MeasureLargest(BVP4Function f, BVP4Quantity quantity, PetscReal *norm)
{
  const PetscBool grows = (PetscBool)((PetscInt)quantity < PetscMax(f->beyond[0].degree, f->beyond[1].degree));

  *norm = grows ? (PetscReal)INFINITY : BVP4CurveLargest_Private(&f->curves[quantity]);
  return PETSC_SUCCESS;
}

PetscErrorCode BVP4FunctionNorm(BVP4Function f, BVP4Quantity quantity, NormType type, PetscReal *norm)
{
  PetscFunctionBegin;
  PetscCall(BVP4FunctionCheckQuantity_Private(f, quantity));
  PetscAssertPointer(norm, 4);
  PetscCheck(type == NORM_2 || type == NORM_INFINITY, PETSC_COMM_SELF, PETSC_ERR_SUP, "The norm of a function is NORM_2 or NORM_INFINITY");
  BVP4CallUntrapped_Private(type == NORM_2 ? MeasureSquares(f, quantity, norm) : MeasureLargest(f, quantity, norm));
  PetscFunctionReturn(PETSC_SUCCESS);
}
