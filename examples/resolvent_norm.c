static const char help[] = "The resolvent norm of the Orr-Sommerfeld operator, by SLEPc's SVD. Needs complex scalars.\n"
                           "  resolvent_norm [-reynolds 2000] [-speed 0.3] [-bvp4_m 16] [-svd_monitor]\n";

/* Plane Poiseuille flow U = 1 - x^2 answers a forcing f(x) exp(i (z - c t)) with the stream function u(x) exp(i (z - c t)), where
     (D^2 - 1)^2 u / (i Re) - (U - c) (D^2 - 1) u + U'' u = f,     u = u' = 0 at the walls.
   The resolvent norm is the largest |u| / |f| in L2: the largest singular value of W^(1/2) S W^(-1/2), with S the solution operator and W
   the weights of the quadrature. */
#include <bvp4eigen.h>
#include <slepcsvd.h>

int main(int argc, char *argv[])
{
  PetscReal reynolds = 2000, speed = 0.3, norm;
  BVP4      bvp;
  SVD       svd;
  Mat       S;
  Vec       root, inverse;

  PetscCall(SlepcInitialize(&argc, &argv, NULL, help));
  if (!PetscDefined(USE_COMPLEX)) {
    PetscCall(
      PetscFPrintf(PETSC_COMM_WORLD, PETSC_STDERR, "error: this equation needs complex scalars: build with make VARIANT=complex\n"));
    PetscCall(SlepcFinalize());
    return 1;
  }
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-reynolds", &reynolds, NULL));
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-speed", &speed, NULL));

  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4SetInterval(bvp, -1, 1));
  PetscCall(BVP4SetDefinitions(bvp, "Re = 1; c = 0; w = u'' - u"));
  PetscCall(BVP4SetEquation(bvp, "(w'' - w)/(i*Re) - (1 - x^2 - c)*w - 2*u = 0"));
  PetscCall(BVP4SetConditions(bvp, "clamped(-1); clamped(1)"));
  PetscCall(BVP4SetParameter(bvp, "Re", reynolds));
  PetscCall(BVP4SetParameter(bvp, "c", speed));
  PetscCall(BVP4SetPanelCount(bvp, 16));
  PetscCall(BVP4SetFromOptions(bvp));

  PetscCall(BVP4CreateSolutionOperator(bvp, 0, &S));
  PetscCall(MatCreateVecs(S, &inverse, &root));
  PetscCall(BVP4GetWeights(bvp, root));
  PetscCall(VecSqrtAbs(root));
  PetscCall(VecCopy(root, inverse));
  PetscCall(VecReciprocal(inverse));
  PetscCall(MatDiagonalScale(S, root, inverse));

  PetscCall(SVDCreate(PETSC_COMM_WORLD, &svd));
  PetscCall(SVDSetOperators(svd, S, NULL));
  PetscCall(SVDSetFromOptions(svd));
  PetscCall(SVDSolve(svd));
  PetscCall(SVDGetSingularTriplet(svd, 0, &norm, NULL, NULL));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "resolvent norm: %.12g\n", (double)norm));

  PetscCall(SVDDestroy(&svd));
  PetscCall(VecDestroy(&root));
  PetscCall(VecDestroy(&inverse));
  PetscCall(MatDestroy(&S));
  PetscCall(BVP4Destroy(&bvp));
  PetscCall(SlepcFinalize());
  return 0;
}
