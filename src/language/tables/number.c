/* Decimal numbers at the working precision. */
#include "language/tables/number.h"

enum {
  MAX_DIGITS = 120,         /* significant ones; three times what quad holds */
  MAX_EXPONENT = 100000000, /* beyond any number, and short of overflow in a long */
  CHUNK = 15,               /* digits that a double holds exactly */
  EXACT_POWER = 22,         /* of ten, likewise */
  MODERATE = 100            /* digits and exponent together, with which nothing overflows or underflows */
};

/* A decimal number with SAFE_DIGITS survives rounding to the working precision, and ALL_DIGITS tell any two of its numbers apart. */
#if defined(PETSC_USE_REAL___FLOAT128)
enum {
  SAFE_DIGITS = 33,
  ALL_DIGITS = 36
};
#else
enum {
  SAFE_DIGITS = 15,
  ALL_DIGITS = 17
};
#endif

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

static Twofold PowerOfTen(long n)
{
  Twofold power, square = Exactly(PetscPowRealInt(10, EXACT_POWER));

  power = Exactly(PetscPowRealInt(10, (PetscInt)(n % EXACT_POWER)));
  for (n /= EXACT_POWER; n; n /= 2) {
    if (n % 2) power = Times(power, square);
    square = Times(square, square);
  }
  return power;
}

/* The integer with these digits times 10^exponent, up to a few eps^2 unless it is near overflow or underflow. */
static Twofold Assemble(const char digits[], int length, long exponent)
{
  Twofold value = Exactly(0);

  for (int k = 0; k < length;) {
    int64_t chunk = 0, scale = 1;

    for (const int last = PetscMin(k + CHUNK, length); k < last; k++, scale *= 10) chunk = 10 * chunk + (digits[k] - '0');
    value = value.high == 0 ? Exactly((PetscReal)chunk) : Plus(Times(value, Exactly((PetscReal)scale)), Exactly((PetscReal)chunk));
  }
  if (!exponent) return value;
  return exponent < 0 ? Over(value, PowerOfTen(-exponent)) : Times(value, PowerOfTen(exponent));
}

/* The C library rounds correctly but expects the locale's decimal mark, so it is given an integer and an exponent. */
static PetscReal RoundCorrectly(const char digits[], int length, long exponent)
{
  char plain[MAX_DIGITS + 32];

  (void)snprintf(plain, sizeof(plain), "0%.*se%ld", length, digits, exponent);
#if defined(PETSC_USE_REAL___FLOAT128)
  return strtoflt128(plain, NULL);
#else
  return (PetscReal)strtod(plain, NULL);
#endif
}

/* The high part of the assembled number is correctly rounded, unless the number lies almost midway between two. */
static Twofold Convert(const char digits[], int length, long exponent)
{
  const Twofold value = Assemble(digits, length, exponent);
  PetscScalar   high, low;

  if (length + labs(exponent) <= MODERATE && value.high + value.low * (1 + PETSC_SQRT_MACHINE_EPSILON) == value.high) return value;
  high = RoundCorrectly(digits, length, exponent);
  low = Minus(value, Exactly(high)).high;
  return (Twofold){high, PetscAbsScalar(low) < PETSC_MACHINE_EPSILON * PetscAbsScalar(high) ? low : 0};
}

size_t BVP4ReadNumber_Private(const char text[], Twofold *value)
{
  char        digits[MAX_DIGITS];
  const char *p;
  int         length = 0;
  long        shift = 0, exponent;
  PetscBool   point = PETSC_FALSE;

  if (!IsDigit(text[text[0] == '.'])) return 0;
  for (p = text; IsDigit(*p) || (*p == '.' && !point); p++) {
    if (*p == '.') point = PETSC_TRUE;
    else if (length == MAX_DIGITS) shift += !point;
    else {
      if (length || *p != '0') digits[length++] = *p;
      shift -= point;
    }
  }
  p = ReadExponent(p, &exponent);
  *value = Convert(digits, length, exponent + shift);
  return (size_t)(p - text);
}

static PetscReal Floor(Twofold value)
{
  const PetscReal high = PetscRealPart(value.high), whole = PetscFloorReal(high);

  return whole == high && PetscRealPart(value.low) < 0 ? whole - 1 : whole;
}

/* value / 10^exponent, in steps that neither overflow nor underflow. */
static Twofold Scale(PetscReal value, int exponent)
{
  const int half = abs(exponent) > EXACT_POWER ? abs(exponent) / 2 : 0;
  Twofold   scaled;

  if (exponent <= 0) return Times(Times(Exactly(value), PowerOfTen(half)), PowerOfTen(-exponent - half));
  scaled = Over(Over(Exactly(value / 2), PowerOfTen(half)), PowerOfTen(exponent - half));
  return (Twofold){2 * scaled.high, 2 * scaled.low};
}

/* The first ALL_DIGITS of a positive number, rounded. Returns the exponent of the first. */
static int FindDigits(PetscReal value, char digits[])
{
  int     exponent = (int)PetscFloorReal(PetscLog10Real(value));
  Twofold rest = Scale(value, exponent);

  if (Floor(rest) < 1) rest = Scale(value, --exponent);
  rest = Plus(rest, Exactly(5 / PetscPowRealInt(10, ALL_DIGITS)));
  if (Floor(rest) >= 10) {
    rest = Over(rest, Exactly(10));
    exponent++;
  }
  for (int k = 0, count = 1; count; k += count, count = PetscMin(CHUNK / 2, ALL_DIGITS - k)) {
    int whole;

    if (k) rest = Times(rest, PowerOfTen(count));
    whole = (int)Floor(rest);
    rest = Minus(rest, Exactly(whole));
    for (int i = count - 1; i >= 0; i--, whole /= 10) digits[k + i] = (char)('0' + whole % 10);
  }
  return exponent;
}

/* Rounds to the first `count` digits, and drops the zeros at their end. Returns how many are left. */
static int Shorten(char digits[], int count, PetscBool up, int *exponent)
{
  while (count && digits[count - 1] == (up ? '9' : '0')) count--;
  if (up && count) digits[count - 1]++;
  if (count) return count;
  digits[0] = '1';
  ++*exponent;
  return 1;
}

size_t BVP4WriteNumber_Private(PetscReal value, char text[NUMBER_BYTES])
{
  char all[ALL_DIGITS], digits[ALL_DIGITS], *p = text;
  int  first, exponent, count, point;

  if (value == 0) return (size_t)snprintf(text, NUMBER_BYTES, "0");
  if (value < 0) *p++ = '-';
  exponent = first = FindDigits(PetscAbsReal(value), all);
  memcpy(digits, all, ALL_DIGITS);
  count = Shorten(digits, SAFE_DIGITS, (PetscBool)(all[SAFE_DIGITS] >= '5'), &exponent);
  if (Convert(digits, count, exponent + 1 - count).high != PetscAbsReal(value)) {
    exponent = first;
    memcpy(digits, all, ALL_DIGITS);
    count = Shorten(digits, ALL_DIGITS, PETSC_FALSE, &exponent);
  }
  /* As %g would write it. Place 0 is that of the first digit, and the point comes before place `point`. */
  point = exponent >= -4 && exponent < CHUNK ? exponent + 1 : 1;
  for (int place = PetscMin(point - 1, 0); place < PetscMax(count, point); place++) {
    if (place == point) *p++ = '.';
    *p++ = (char)(place >= 0 && place < count ? digits[place] : '0');
  }
  *p = 0;
  if (point != exponent + 1) p += snprintf(p, (size_t)(text + NUMBER_BYTES - p), "e%d", exponent);
  return (size_t)(p - text);
}

void BVP4WriteScalar_Private(PetscScalar value, char text[SCALAR_BYTES])
{
  const PetscReal imaginary = PetscImaginaryPart(value);

  (void)BVP4WriteNumber_Private(PetscRealPart(value), text);
  if (imaginary == 0) return;
  text += strlen(text);
  if (imaginary > 0) *text++ = '+';
  memcpy(text + BVP4WriteNumber_Private(imaginary, text), "i", 2);
}

static Twofold ReadSigned(const char **text)
{
  const PetscBool negative = (PetscBool)(**text == '-');
  Twofold         value = Exactly(0);

  *text += !IsDigit(**text);
  *text += BVP4ReadNumber_Private(*text, &value);
  return negative ? (Twofold){-value.high, -value.low} : value;
}

Twofold BVP4ReadScalar_Private(const char text[])
{
  const Twofold value = ReadSigned(&text);

#if defined(PETSC_USE_COMPLEX)
  if (*text) return Plus(value, Times(ReadSigned(&text), Exactly(PetscCMPLX(0, 1))));
#endif
  return value;
}
