static const char help[] = "Sweeps over the stiffness of a foundation, with groups of ranks that work apart.\n\n"
                           "  u'''' + k u = k  on [0, 1], for k = 4^1, ..., 4^8, with pinned and with clamped ends.\n\n"
                           "-groups n sets the number of groups. Each solver has its own options: try -pinned_bvp4_m 4 or\n"
                           "-clamped_bvp4_view.\n";

#include <bvp4.h>

enum {
  CASES = 8
};

static PetscErrorCode CreateBeam(MPI_Comm comm, const char prefix[], const char conditions[], BVP4 *bvp)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4Create(comm, bvp));
  PetscCall(BVP4SetOptionsPrefix(*bvp, prefix));
  PetscCall(BVP4SetDefinitions(*bvp, "k = 1"));
  PetscCall(BVP4SetInterval(*bvp, 0, 1));
  PetscCall(BVP4SetEquation(*bvp, "u'''' + k*u = k"));
  PetscCall(BVP4SetConditions(*bvp, conditions));
  PetscCall(BVP4SetFromOptions(*bvp));
  PetscFunctionReturn(0);
}

static PetscErrorCode MidspanDeflection(BVP4 bvp, PetscInt exponent, PetscScalar *u)
{
  const PetscReal middle = 0.5;

  PetscFunctionBeginUser;
  PetscCall(BVP4SetParameter(bvp, "k", PetscPowRealInt(4, exponent)));
  PetscCall(BVP4Solve(bvp));
  PetscCall(BVP4Evaluate(bvp, 0, 1, &middle, u));
  PetscFunctionReturn(0);
}

int main(int argc, char **argv)
{
  PetscScalar u[CASES][2] = {{0}};
  BVP4        pinned, clamped;
  MPI_Comm    comm;
  PetscMPIInt rank, size;
  PetscInt    groups = 2;

  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-groups", &groups, NULL));
  PetscCheck(groups > 0, PETSC_COMM_WORLD, PETSC_ERR_ARG_OUTOFRANGE, "-groups must be positive, not %" PetscInt_FMT, groups);
  groups = PetscMin(groups, size);
  PetscCallMPI(MPI_Comm_split(PETSC_COMM_WORLD, (PetscMPIInt)(rank % groups), rank, &comm));

  PetscCall(CreateBeam(comm, "pinned_", "pinned(0); pinned(1)", &pinned));
  PetscCall(CreateBeam(comm, "clamped_", "clamped(0); clamped(1)", &clamped));
  for (PetscInt i = rank % groups; i < CASES; i += groups) {
    PetscCall(MidspanDeflection(pinned, i + 1, &u[i][0]));
    PetscCall(MidspanDeflection(clamped, i + 1, &u[i][1]));
    if (rank >= groups) u[i][0] = u[i][1] = 0; /* the first rank of each group speaks for it */
  }
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, u, 2 * CASES, MPIU_SCALAR, MPIU_SUM, PETSC_COMM_WORLD));

  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%5s  %-18s  %s\n", "k", "pinned u(0.5)", "clamped u(0.5)"));
  for (int i = 0; i < CASES; i++)
    PetscCall(
      PetscPrintf(PETSC_COMM_WORLD, "%5d  %.16f  %.16f\n", 4 << 2 * i, (double)PetscRealPart(u[i][0]), (double)PetscRealPart(u[i][1])));

  PetscCall(BVP4Destroy(&pinned));
  PetscCall(BVP4Destroy(&clamped));
  PetscCallMPI(MPI_Comm_free(&comm));
  PetscCall(PetscFinalize());
  return 0;
}
