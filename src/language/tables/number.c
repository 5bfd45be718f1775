/* Decimal numbers at the working precision. */
#include "language/tables/number.h"

enum {
  MAX_DIGITS = 120, /* significant ones; three times what quad holds */
  MAX_EXPONENT = 100000000
};

static PetscBool IsDigit(char c)
{
  return (PetscBool)(c >= '0' && c <= '9');
}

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

/* The C library rounds correctly but expects the locale's decimal mark, so it is given an integer and an exponent. */
size_t BVP4ReadNumber_Private(const char text[], PetscReal *value)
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
  *value = strtoflt128(plain, NULL);
#else
  *value = (PetscReal)strtod(plain, NULL);
#endif
  return (size_t)(p - text);
}
