/* Matches that share one KSP and use it in turn. */
#include "match/match.h"
#include "object/fixture.h"

enum {
  MOST = 8
};

/* z_0 = (1, 2, 3, 4) and z_(i+1) = growth z_i, with m relations on each rank. */
typedef struct {
  PetscInt  m;
  PetscReal growth;
  BVP4Match match;
  BVP4Band *band;
} Chain;

static PetscErrorCode Factor(Chain *chain)
{
  BVP4Rows    border = {0}, relation = {0};
  PetscMPIInt size;
  PetscBool   suspect;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  for (PetscInt j = 0; j < 4; j++) {
    border.left[j][j] = 1;
    relation.left[j][j] = chain->growth;
    relation.right[j][j] = -1;
  }
  PetscCall(BVP4MatchBegin_Private(chain->match, BVP4_KERNEL_AUTO, chain->m, size * chain->m, &chain->band));
  BVP4BandSetBorder_Private(chain->band, &border, 1, 1);
  for (PetscInt i = 0; i < chain->m; i++) PetscCall(BVP4BandSetRelation_Private(chain->band, i, &relation, 1));
  PetscCall(BVP4MatchFactor_Private(chain->match, &suspect));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Solve(const Chain *chain)
{
  PetscScalar r[4 * (MOST + 1)] = {1, 2, 3, 4}, z[4 * (MOST + 2)];
  PetscBool   solved;

  PetscFunctionBeginUser;
  chain->band->closing.smallest = -1; /* which factoring would overwrite */
  PetscCall(BVP4MatchSolve_Private(chain->match, r, z, &solved));
  Expect(solved);
  for (PetscInt e = 0; e < 4 * (chain->m + 1); e++) {
    const PetscReal exact = (PetscReal)(e % 4 + 1) * PetscPowRealInt(chain->growth, chain->band->rank * chain->m + e / 4);

    ExpectSmall(PetscAbsScalar(z[e] - exact), 4 * TOLERANCE);
  }
  Expect(chain->band->closing.smallest == -1);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestTurns(KSPType method, PCType preconditioner)
{
  Chain chains[3] = {{.m = 3, .growth = 0.5}, {.m = 3, .growth = -1}, {.m = 5, .growth = 0.75}};
  KSP   ksp;
  PC    pc;

  PetscFunctionBeginUser;
  PetscCall(KSPCreate(PETSC_COMM_WORLD, &ksp));
  PetscCall(KSPSetOptionsPrefix(ksp, "bvp4_match_"));
  PetscCall(KSPSetType(ksp, method));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(PCSetType(pc, preconditioner));
  for (int i = 0; i < 3; i++) {
    PetscCall(BVP4MatchCreate_Private(ksp, &chains[i].match));
    PetscCall(Factor(&chains[i]));
  }
  for (int i = 0; i < 6; i++) PetscCall(Solve(&chains[i % 3]));
  chains[0].m = MOST;
  PetscCall(Factor(&chains[0]));
  for (int i = 0; i < 3; i++) {
    for (int k = 2; k >= i; k--) PetscCall(Solve(&chains[k]));
    PetscCall(BVP4MatchDestroy_Private(&chains[i].match));
  }
  PetscCall(KSPDestroy(&ksp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(BVP4InitializePackage());
  PetscCall(TestTurns(KSPPREONLY, PCBVP4BAND));
  PetscCall(TestTurns(KSPGMRES, PCBVP4BAND));
  if (PetscDefined(HAVE_SUITESPARSE) || PetscDefined(HAVE_SUPERLU)) PetscCall(TestTurns(KSPPREONLY, PCLU));
  PetscCall(PetscFinalize());
  return 0;
}
