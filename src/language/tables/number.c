/* Decimal numbers at the working precision. */
#include "language/tables/number.h"

enum {
  MAX_DIGITS = 120,         /* significant ones; three times what quad holds */
  MAX_EXPONENT = 100000000, /* beyond any number, and short of overflow in a long */
  CHUNK = 9                 /* digits that fit an int */
};

/* Reads e or E, a sign and digits, and returns where they end: at p if there is no exponent. */
static const char *ReadExponent(const char *p, long *exponent)
{
  const char *q;

  *exponent = 0;
  if (*p != 'e' && *p != 'E') return p;
  q = p + 1 + (p[1] == '+' || p[1] == '-');
  if (!IsDigit(*q)) return p;
  for (; IsDigit(*q); q++) *exponent = PetscMin(10 * *exponent + (*q - '0'), MAX_EXPONENT);
  if (p[1] == '-') *exponent = -*exponent;
  return q;
}

/* What rounding to `high` took from the integer with these digits times 10^exponent; 0 near overflow and underflow. */
static PetscScalar Remainder(const char digits[], int length, long exponent, PetscScalar high)
{
  Twofold value = Exactly(0), power = Exactly(1), square = Exactly(10), remainder;

  for (int k = 0; k < length;) {
    int chunk = 0, scale = 1;

    for (const int last = PetscMin(k + CHUNK, length); k < last; k++, scale *= 10) chunk = 10 * chunk + (digits[k] - '0');
    value = Plus(Times(value, Exactly(scale)), Exactly(chunk));
  }
  for (long n = labs(exponent); n; n /= 2) {
    if (n % 2) power = Times(power, square);
    square = Times(square, square);
  }
  remainder = Minus(exponent < 0 ? Over(value, power) : Times(value, power), Exactly(high));
  return PetscAbsScalar(remainder.high) < PETSC_MACHINE_EPSILON * PetscAbsScalar(high) ? remainder.high : 0;
}

/* The C library rounds correctly but expects the locale's decimal mark, so it is given an integer and an exponent. */
size_t BVP4ReadNumber_Private(const char text[], Twofold *value)
{
  char        plain[MAX_DIGITS + 32] = "0";
  const char *p;
  int         length = 1;
  long        shift = 0, exponent;
  PetscBool   point = PETSC_FALSE;

  if (!IsDigit(text[text[0] == '.'])) return 0;
  for (p = text; IsDigit(*p) || (*p == '.' && !point); p++) {
    if (*p == '.') point = PETSC_TRUE;
    else if (length > MAX_DIGITS) shift += !point;
    else {
      if (length > 1 || *p != '0') plain[length++] = *p;
      shift -= point;
    }
  }
  p = ReadExponent(p, &exponent);
  (void)snprintf(plain + length, sizeof(plain) - (size_t)length, "e%ld", exponent + shift);
#if defined(PETSC_USE_REAL___FLOAT128)
  value->high = strtoflt128(plain, NULL);
#else
  value->high = (PetscReal)strtod(plain, NULL);
#endif
  value->low = Remainder(plain, length, exponent + shift, value->high);
  return (size_t)(p - text);
}
