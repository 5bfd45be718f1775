/* In a locale with a decimal comma, numbers are still read and written with a point. */
#include "common.h"
#include <locale.h>

int main(int argc, char **argv)
{
  BVP4Text *text;

  if (!setlocale(LC_NUMERIC, "comma")) return BVP4_SKIP;
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(CreateLoad("1.5*step(x - 0.25)", NULL, "0,1", &text));
  Check(!strcmp(text->equation, "u'''' = 1.5*step(x - 0.25)"), "Understood as %s", text->equation);
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscCall(ExpectRefusal(&(BVP4TextSource){.equation = "u'''' = delta(x - 1.5)", .b = 1}, "x = 1.5 is outside", NULL));
  Check(!strcmp(localeconv()->decimal_point, ","), "The program's locale has no decimal comma");
  PetscCall(PetscFinalize());
  return 0;
}
