/* Output options are read, and numbers written, with a decimal point in the locale that the argument names. */
#include "output/format.h"
#include "output/stated.h"
#include <locale.h>

static PetscErrorCode Expect(const char found[], const char expected[])
{
  PetscFunctionBeginUser;
  PetscCheck(!strcmp(found, expected), PETSC_COMM_SELF, PETSC_ERR_PLIB, "\"%s\", expected \"%s\"", found, expected);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestNumbers(void)
{
  PetscFunctionBeginUser;
  PetscCall(Expect(BVP4FormatReal_Private(-1.5, 6).text, "-1.5"));
  PetscCall(Expect(BVP4FormatReal_Private(2.5e-20, 6).text, "2.5e-20"));
  PetscCall(Expect(BVP4FormatReal_Private(1e20, 6).text, "1e+20"));
  PetscCall(Expect(BVP4FormatReal_Private(-INFINITY, 6).text, "-inf"));
  PetscCall(Expect(BVP4FormatPlace_Private(Ratio(1, 10)).text, "0.1"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The first column of the table that the option asks for. */
static PetscErrorCode ExpectPoints(BVP4 bvp, const char option[], const char value[], const char *const expected[4])
{
  char  line[2048];
  FILE *file;

  PetscFunctionBeginUser;
  PetscCall(PetscOptionsSetValue(NULL, "-bvp4_view_solution", "u.csv"));
  PetscCall(PetscOptionsSetValue(NULL, option, value));
  PetscCall(BVP4SolutionViewFromOptions(bvp));
  PetscCall(PetscFOpen(PETSC_COMM_SELF, "u.csv", "r", &file));
  for (int k = 0; k < 4; k++) {
    PetscCheck(fgets(line, sizeof line, file), PETSC_COMM_SELF, PETSC_ERR_PLIB, "The table ends early");
    line[strcspn(line, ",")] = 0;
    PetscCall(Expect(line, expected[k]));
  }
  PetscCall(PetscFClose(PETSC_COMM_SELF, file));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char *argv[])
{
  const char *const even[] = {"x", "0", "0.5", "1"}, *const listed[] = {"x", "0.25", "0", "0.1"};
  BVP4 bvp;

  PetscCall(PetscInitialize(NULL, NULL, NULL, NULL));
  PetscCheck(argc == 2 && setlocale(LC_NUMERIC, argv[1]), PETSC_COMM_SELF, PETSC_ERR_USER_INPUT, "Name a locale");
  PetscCheck(localeconv()->decimal_point[0] != '.', PETSC_COMM_SELF, PETSC_ERR_USER_INPUT, "The locale has a decimal point");
  PetscCall(TestNumbers());
  PetscCall(Solved("u'''' = 1.5", "clamped(0); pinned(1)", "0,1", 2, &bvp));
  PetscCall(ExpectPoints(bvp, "-bvp4_sample", "3.0", even));
  PetscCall(ExpectPoints(bvp, "-bvp4_sample_points", "0.25,0,0.1", listed));
  PetscCall(BVP4Destroy(&bvp));
  PetscCall(PetscFinalize());
  return 0;
}
