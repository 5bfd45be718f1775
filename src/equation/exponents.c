#include "equation/exponents.h"
#include "panel/frozen.h"

#define ROOT_TOL 1e-10
#define LARGEST  1e150 /* of a coefficient of the polynomial */
/* Exponents this near are the same. A fourfold one is known to only a quarter of the digits. */
#define SAME ((PetscReal)1 / 50)
/* A larger exponent belongs to an exponential. Its real part counts as none if it is below WAVE_OFFSET, which a wave's amplitude may
have, or below WAVE_SLOPE of its size, which rounding gives a double root. */
#define EXPONENTIAL 1000
#define WAVE_OFFSET 20
#define WAVE_SLOPE  ((PetscReal)1e-6)
/* Where the coefficients overflow, the look far out comes nearer by this factor. */
#define NEARER 16
/* The relative step for the power with which a beam's data varies. */
#define STEP ((PetscReal)1 / 1024)

static PetscErrorCode AddData(const BVP4Data *data, PetscComplex factor, PetscReal x, PetscComplex a[BVP4_TERMS])
{
  PetscScalar        values[BVP4_TERMS] = {0};
  PetscScalar *const out[BVP4_TERMS] = {values, values + 1, values + 2, values + 3, values + 4, values + 5};

  PetscFunctionBegin;
  if (factor == 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4SampleData_Private(data, BVP4_TERMS, &(BVP4Points){.count = 1, .x = &x}, out));
  for (PetscInt j = 0; j < BVP4_TERMS; j++) a[j] += factor * values[j];
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Sample(const BVP4Equation *equation, PetscComplex lambda, PetscReal x, PetscComplex a[BVP4_TERMS])
{
  PetscComplex power = lambda;

  PetscFunctionBegin;
  PetscCall(PetscArrayzero(a, BVP4_TERMS));
  PetscCall(AddData(&equation->L, 1, x, a));
  PetscCall(AddData(&equation->B, -power, x, a));
  for (PetscInt k = 0; k < equation->nhigher; k++) PetscCall(AddData(&equation->higher[k], -(power *= lambda), x, a));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* d times the logarithmic slope of a function with these two values. */
static PetscComplex LocalPower(PetscComplex here, PetscComplex beyond)
{
  return here == 0 || beyond == here ? 0 : PetscLogComplex(beyond / here) / PetscLogReal(1 + STEP);
}

/* Sets c to the polynomial whose roots are the exponents. */
static PetscErrorCode FindPolynomial(const BVP4Equation *equation, PetscComplex lambda, PetscReal origin, PetscReal distance,
                                     PetscComplex c[4], PetscBool *finite)
{
  const PetscReal d = (origin + distance) - origin;
  PetscComplex    a[BVP4_TERMS], beyond[BVP4_TERMS], e[4];
  PetscReal       power = 1;

  PetscFunctionBegin;
  PetscCall(Sample(equation, lambda, origin + d, a));
  for (PetscInt j = 3; j >= 0; j--) {
    power *= d;
    e[j] = a[j] / a[BVP4_LEADING] * power;
  }
  if (equation->form == BVP4_FORM_FORCES) { /* multiplies out the brackets, as if c and P were powers of d */
    const PetscComplex axial = a[BVP4_AXIAL] / a[BVP4_LEADING] * d * d;
    PetscComplex       p;

    PetscCall(Sample(equation, lambda, origin + d * (1 + STEP), beyond));
    p = LocalPower(a[BVP4_LEADING], beyond[BVP4_LEADING]);
    e[1] += axial * LocalPower(a[BVP4_AXIAL], beyond[BVP4_AXIAL]);
    e[2] += axial + p * (p - 1 + e[3]);
    e[3] += 2 * p;
  }
  c[3] = e[3] - 6;
  c[2] = e[2] - 3 * e[3] + 11;
  c[1] = e[1] - e[2] + 2 * e[3] - 6;
  c[0] = e[0];
  *finite =
    (PetscBool)(BVP4FrozenSize_Private(c) < LARGEST && BVP4RoughSize_Private(a[BVP4_LEADING]) <= PETSC_MAX_REAL && a[BVP4_LEADING] != 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Exponents_Private(const BVP4Equation *equation, PetscComplex lambda, PetscReal origin, PetscReal distance,
                                     BVP4Exponents *exponents)
{
  PetscComplex c[4], *s = exponents->s;

  PetscFunctionBegin;
  PetscCall(FindPolynomial(equation, lambda, origin, distance, c, &exponents->finite));
  if (!exponents->finite) PetscFunctionReturn(PETSC_SUCCESS);
  BVP4QuarticRoots_Private(c, ROOT_TOL, s);
  for (PetscInt i = 1; i < 4; i++) {
    const PetscComplex next = s[i];
    PetscInt           k = i;

    for (; k > 0 && PetscRealPartComplex(s[k - 1]) > PetscRealPartComplex(next); k--) s[k] = s[k - 1];
    s[k] = next;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ExponentBound_Private(const BVP4Equation *equation, PetscComplex lambda, PetscReal origin, PetscReal distance,
                                         PetscReal *bound)
{
  PetscComplex c[4];
  PetscBool    finite;

  PetscFunctionBegin;
  PetscCall(FindPolynomial(equation, lambda, origin, distance, c, &finite));
  *bound = finite ? 0 : (PetscReal)INFINITY;
  for (PetscInt j = 0; j < 4 && finite; j++) *bound = PetscMax(*bound, PetscPowReal(BVP4RoughSize_Private(c[j]), (PetscReal)1 / (4 - j)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A power series starts with a whole power, and a repeated exponent brings a logarithm. */
PetscInt BVP4CountIrregular_Private(const BVP4Exponents *exponents)
{
  PetscReal last = -1;
  PetscInt  count = 4;

  for (PetscInt i = 0; i < 4; i++) {
    const PetscReal whole = PetscFloorReal(PetscRealPartComplex(exponents->s[i]) + (PetscReal)0.5);

    if (!exponents->finite || !(PetscAbsComplex(exponents->s[i]) < EXPONENTIAL)) return -1;
    if (whole <= last || PetscAbsComplex(exponents->s[i] - whole) > SAME) continue;
    last = whole;
    count--;
  }
  return count;
}

PetscErrorCode BVP4LookFar_Private(const BVP4Equation *equation, PetscComplex lambda, PetscReal origin, PetscReal direction, PetscInt order,
                                   PetscBool to_constant, BVP4Far *far)
{
  BVP4Exponents exponents = {0};
  PetscBool     has_constant = PETSC_FALSE;

  PetscFunctionBegin;
  *far = (BVP4Far){0};
  for (PetscReal d = BVP4_HORIZON / 4; !exponents.finite && d > 1 / BVP4_HORIZON;) {
    PetscCall(BVP4Exponents_Private(equation, lambda, origin, direction * d, &exponents));
    d /= NEARER;
  }
  for (PetscInt i = 0; i < 4 && exponents.finite; i++) {
    const PetscReal re = PetscRealPartComplex(exponents.s[i]), size = PetscAbsComplex(exponents.s[i]);

    if (size > EXPONENTIAL && PetscAbsReal(re) < PetscMax(WAVE_OFFSET, WAVE_SLOPE * size)) far->waves = PETSC_TRUE;
    far->falling += size > EXPONENTIAL && re < 0;
    if (to_constant && size < SAME && !has_constant) has_constant = PETSC_TRUE;
    else far->excluded += re > (to_constant ? 0 : order) - SAME;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
