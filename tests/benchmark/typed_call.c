/* A typed solve as a C program makes it, for python.py to load and time. */
#include <bvp4.h>

PETSC_EXTERN PetscErrorCode SolveTyped(int repeats, const char *const text[4], PetscReal x, PetscScalar *u);

PetscErrorCode SolveTyped(int repeats, const char *const text[4], PetscReal x, PetscScalar *u)
{
  PetscFunctionBeginUser;
  for (int k = 0; k < repeats; k++) {
    BVP4      bvp;
    PetscReal estimate;

    PetscCall(BVP4Create(PETSC_COMM_SELF, &bvp));
    PetscCall(BVP4SetEquation(bvp, text[0]));
    PetscCall(BVP4SetIntervalText(bvp, text[1]));
    PetscCall(BVP4SetConditions(bvp, text[2]));
    PetscCall(BVP4SetDefinitions(bvp, text[3]));
    PetscCall(BVP4Solve(bvp));
    PetscCall(BVP4GetErrorEstimate(bvp, &estimate));
    PetscCall(BVP4Evaluate(bvp, 0, 1, &x, u));
    PetscCall(BVP4Destroy(&bvp));
  }
  PetscFunctionReturn(0);
}
