/* Decimal numbers are read as the C library reads them, and what is written is read back as the same number. */
#include "language/tables/number.h"
#include "common.h"
#include "property/random.h"

enum {
  TRIALS = 20000
};

static PetscErrorCode ExpectRead(const char text[])
{
#if defined(PETSC_USE_REAL___FLOAT128)
  const PetscReal expected = strtoflt128(text, NULL);
#else
  const PetscReal expected = strtod(text, NULL);
#endif
  Twofold value;

  PetscFunctionBeginUser;
  Check(BVP4ReadNumber_Private(text, &value) == strlen(text) && value.high == expected, "%s was misread", text);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectWritten(PetscReal value, const char expected[])
{
  char         text[NUMBER_BYTES];
  const size_t length = BVP4WriteNumber_Private(value, text);
  Twofold      back;

  PetscFunctionBeginUser;
  Check(length == strlen(text) && (!expected || !strcmp(text, expected)), "%g was written as %s", (double)value, text);
  PetscCall(ExpectRead(text + (value < 0)));
  (void)BVP4ReadNumber_Private(text + (value < 0), &back);
  Check(back.high == PetscAbsReal(value) && (text[0] == '-') == (value < 0), "%.17g was written as %s", (double)value, text);
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  /* Ties and near ties of a double, and the ends of its range. */
  const char *const hard[] = {"9007199254740993",
                              "9007199254740993.0000000000000000000000001",
                              "9007199254740992.9999999999999999999999999",
                              "1e23",
                              "8.5e22",
                              "1.00000000000000011102230246251565404236316680908203125",
                              "0.99999999999999994448884876874217297881841659545898437",
                              "2.2250738585072011e-308",
                              "4.9e-324",
                              "1.7976931348623157e308",
                              "0e999",
                              "0.000"};
  const char *const brief[] = {"0",       "1",    "12",   "4000",    "0.1",    "0.00025", "2.5e-5",
                               "1680000", "1e15", "1e23", "123.456", "1e-300", "9.99e299"};
  Random            random = RandomFromSeed(1);

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  for (int k = 0; k < LENGTH(hard); k++) PetscCall(ExpectRead(hard[k]));
  for (int k = 0; k < LENGTH(brief); k++) {
    Twofold value;

    (void)BVP4ReadNumber_Private(brief[k], &value);
    PetscCall(ExpectWritten(PetscRealPart(value.high), brief[k]));
  }
  PetscCall(ExpectWritten(PETSC_MAX_REAL, NULL));
  PetscCall(ExpectWritten(1 - EPS / 2, NULL));
  for (int k = -1074; k < 1024; k++) PetscCall(ExpectWritten(ldexp(1, k), NULL));
  for (int trial = 0; trial < TRIALS; trial++) {
    char      text[64];
    const int count = 1 + (int)Choose(&random, 40);

    for (int k = 0; k < count; k++) text[k] = (char)('0' + Choose(&random, 10));
    (void)snprintf(text + count, sizeof(text) - (size_t)count, "e%d", (int)Choose(&random, 160) - 100);
    PetscCall(ExpectRead(text));
    PetscCall(ExpectWritten(Uniform(&random, -1, 1) * PowerOfTen(&random, -90, 90), NULL));
  }
  PetscCall(PetscFinalize());
  return 0;
}
