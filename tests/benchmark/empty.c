/* The start-up of any PETSc program, which run.py sets beside a whole run of the command. */
#include <petscsys.h>

int main(int argc, char *argv[])
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscFinalize());
  return 0;
}
