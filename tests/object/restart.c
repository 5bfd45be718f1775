/* The library works again after PETSc has been finalized and initialized anew. */
#include "object/fixture.h"

int main(int argc, char **argv)
{
  if (MPI_Init(&argc, &argv)) return 1;
  for (int round = 0; round < 2; round++) {
    Wave wave;
    BVP4 bvp;

    PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
    PetscCall(WaveCreate(0, &wave, &bvp));
    PetscCall(WaveSolveAndCheck(&wave, bvp));
    PetscCall(BVP4Destroy(&bvp));
    PetscCall(PetscFinalize());
  }
  return MPI_Finalize();
}
