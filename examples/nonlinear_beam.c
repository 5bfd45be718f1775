static const char help[] = "Solves for a pinned beam on a hardening foundation with SNES; bvp4 makes the Newton steps.\n\n"
                           "  u'''' + 100 u^3 = q  on [0, 1], with u = u'' = 0 at both ends.\n\n"
                           "The load q makes sin(pi x) the solution. Try -snes_monitor or -snes_view.\n";

/* The unknown is sigma = u'''' at the nodes. With S the solution operator of the bare beam, u = S sigma and

     F(sigma) = sigma + 100 (S sigma)^3 - q.

   The Newton step for a residual r is v'''', where v'''' + 300 u^2 v = r. PCBVP4 solves this exactly, so no Krylov method is needed. */
#include <bvp4.h>
#include <petscsnes.h>

static const PetscReal hardening = 100;

typedef struct {
  BVP4 tangent; /* v'''' + 300 u^2 v */
  Mat  S;
  Vec  q, u, a[5];
} Model;

static PetscErrorCode Residual(SNES snes, Vec sigma, Vec F, void *ctx)
{
  const Model *model = (Model *)ctx;

  PetscFunctionBeginUser;
  (void)snes;
  PetscCall(MatMult(model->S, sigma, model->u));
  PetscCall(VecPointwiseMult(F, model->u, model->u));
  PetscCall(VecPointwiseMult(F, F, model->u));
  PetscCall(VecAXPBYPCZ(F, 1, -1, hardening, sigma, model->q));
  PetscFunctionReturn(0);
}

static PetscErrorCode Jacobian(SNES snes, Vec sigma, Mat J, Mat P, void *ctx)
{
  const Model *model = (Model *)ctx;

  PetscFunctionBeginUser;
  PetscCall(MatMult(model->S, sigma, model->u));
  PetscCall(VecPointwiseMult(model->a[0], model->u, model->u));
  PetscCall(VecScale(model->a[0], 3 * hardening));
  PetscCall(BVP4SetNodalCoefficients(model->tangent, model->a));
  PetscCall(MatMFFDComputeJacobian(snes, sigma, J, P, NULL)); /* the line search multiplies by J */
  PetscFunctionReturn(0);
}

static PetscErrorCode CreateBeam(BVP4 *bvp)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, bvp));
  PetscCall(BVP4SetInterval(*bvp, 0, 1));
  PetscCall(BVP4SetConditions(*bvp, "u(0) = 0; u''(0) = 0; u(1) = 0; u''(1) = 0"));
  PetscCall(BVP4SetPanelCount(*bvp, 4));
  PetscCall(BVP4SetFromOptions(*bvp));
  PetscFunctionReturn(0);
}

static PetscErrorCode SampleLoad(BVP4 bvp, Vec Q)
{
  PetscScalar *q;
  PetscInt     count;

  PetscFunctionBeginUser;
  PetscCall(BVP4GetNodes(bvp, Q));
  PetscCall(VecGetLocalSize(Q, &count));
  PetscCall(VecGetArray(Q, &q));
  for (PetscInt k = 0; k < count; k++) {
    const PetscScalar u = PetscSinScalar(PETSC_PI * q[k]);

    q[k] = PetscPowRealInt(PETSC_PI, 4) * u + hardening * u * u * u;
  }
  PetscCall(VecRestoreArray(Q, &q));
  PetscFunctionReturn(0);
}

int main(int argc, char **argv)
{
  const PetscReal middle = 0.5;
  Model           model = {0};
  BVP4            beam;
  SNES            snes;
  KSP             ksp;
  PC              pc;
  Mat             J;
  Vec             sigma;
  PetscScalar     u;
  PetscInt        its;

  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(CreateBeam(&beam));
  PetscCall(CreateBeam(&model.tangent));
  PetscCall(BVP4CreateNodalVec(beam, &sigma));
  PetscCall(VecDuplicate(sigma, &model.q));
  PetscCall(VecDuplicate(sigma, &model.u));
  PetscCall(VecDuplicate(sigma, &model.a[4]));
  PetscCall(VecSet(model.a[4], 1));
  PetscCall(BVP4SetNodalCoefficients(beam, model.a)); /* a[0] is still NULL */
  PetscCall(BVP4CreateSolutionOperator(beam, 0, &model.S));
  PetscCall(VecDuplicate(sigma, &model.a[0]));
  PetscCall(SampleLoad(beam, model.q));

  PetscCall(SNESCreate(PETSC_COMM_WORLD, &snes));
  PetscCall(SNESSetFunction(snes, NULL, Residual, &model));
  PetscCall(SNESSetSolution(snes, sigma));
  PetscCall(MatCreateSNESMF(snes, &J));
  PetscCall(SNESSetJacobian(snes, J, J, Jacobian, &model));
  PetscCall(SNESSetErrorIfNotConverged(snes, PETSC_TRUE));
  PetscCall(SNESSetTolerances(snes, 0, 1e-13, 0, 50, 10000));
  PetscCall(SNESGetKSP(snes, &ksp));
  PetscCall(KSPSetType(ksp, KSPPREONLY));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(PCSetType(pc, PCBVP4));
  PetscCall(PCBVP4SetBVP4(pc, model.tangent));
  PetscCall(PCBVP4SetDerivative(pc, 4));
  PetscCall(SNESSetFromOptions(snes));
  PetscCall(SNESSolve(snes, NULL, sigma));

  PetscCall(SNESGetIterationNumber(snes, &its));
  PetscCall(MatMult(model.S, sigma, model.u)); /* which makes u the solution of `beam`, at any x */
  PetscCall(BVP4Evaluate(beam, 0, 1, &middle, &u));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "Newton steps: %" PetscInt_FMT "\nu(0.5): %.16f\n", its, (double)PetscRealPart(u)));

  PetscCall(SNESDestroy(&snes));
  PetscCall(MatDestroy(&J));
  PetscCall(MatDestroy(&model.S));
  for (PetscInt j = 0; j < 5; j++) PetscCall(VecDestroy(&model.a[j]));
  PetscCall(VecDestroy(&model.u));
  PetscCall(VecDestroy(&model.q));
  PetscCall(VecDestroy(&sigma));
  PetscCall(BVP4Destroy(&model.tangent));
  PetscCall(BVP4Destroy(&beam));
  PetscCall(PetscFinalize());
  return 0;
}
