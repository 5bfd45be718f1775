static const char help[] = "Steps the Swift-Hohenberg equation with TS, and factors once.\n\n"
                           "  u_t + u'''' + 2u'' + u = u/2 - u^3 + s  on [0, pi], with u = u'' = 0 at both ends.\n\n"
                           "The source s makes cos(t) sin(2x) the solution. Try -ts_dt 0.01, -ts_type bdf, -ts_monitor or -log_view.\n";

/* Write the equation as u_t + L u = g(u), and let S be the solution operator of L + shift. For any shift it is then the same as

     F(u, u_t) = u - S (g(u) - u_t + shift u) = 0,

   which has no derivative in x left. An implicit step solves this with the Jacobian dF/du + c dF/du_t = I - S (g'(u) + shift - c).
   The midpoint rule has c = 2 / dt. With that shift the Jacobian is I + O(dt), and GMRES needs no preconditioner. */
#include <bvp4.h>
#include <petscts.h>

typedef struct {
  Mat       S;
  Vec       x, f; /* the nodes, and room for a right-hand side */
  PetscReal shift;
} Model;

static PetscErrorCode Coefficients(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5], void *ctx)
{
  (void)bvp, (void)x;
  for (PetscInt k = 0; k < count; k++) a[4][k] = 1, a[2][k] = 2, a[0][k] = 1 + ((Model *)ctx)->shift;
  return 0;
}

static PetscErrorCode Residual(TS ts, PetscReal t, Vec U, Vec Udot, Vec F, void *ctx)
{
  const Model       *model = (Model *)ctx;
  const PetscScalar *x, *u;
  PetscScalar       *f;
  PetscInt           count;

  PetscFunctionBeginUser;
  (void)ts;
  PetscCall(VecGetLocalSize(U, &count));
  PetscCall(VecGetArrayRead(model->x, &x));
  PetscCall(VecGetArrayRead(U, &u));
  PetscCall(VecGetArrayWrite(model->f, &f));
  for (PetscInt k = 0; k < count; k++) {
    const PetscScalar mode = PetscSinScalar(2 * x[k]), v = PetscCosReal(t) * mode;
    const PetscScalar source = -PetscSinReal(t) * mode + 9 * v - v / 2 + v * v * v;

    f[k] = u[k] / 2 - u[k] * u[k] * u[k] + source + model->shift * u[k];
  }
  PetscCall(VecRestoreArrayWrite(model->f, &f));
  PetscCall(VecRestoreArrayRead(U, &u));
  PetscCall(VecRestoreArrayRead(model->x, &x));
  PetscCall(VecAXPY(model->f, -1, Udot));
  PetscCall(MatMult(model->S, model->f, F));
  PetscCall(VecAYPX(F, -1, U));
  PetscFunctionReturn(0);
}

static PetscErrorCode Exact(const Model *model, PetscReal t, Vec U)
{
  PetscScalar *u;
  PetscInt     count;

  PetscFunctionBeginUser;
  PetscCall(VecCopy(model->x, U));
  PetscCall(VecGetLocalSize(U, &count));
  PetscCall(VecGetArray(U, &u));
  for (PetscInt k = 0; k < count; k++) u[k] = PetscCosReal(t) * PetscSinScalar(2 * u[k]);
  PetscCall(VecRestoreArray(U, &u));
  PetscFunctionReturn(0);
}

int main(int argc, char **argv)
{
  Model     model;
  BVP4      bvp;
  TS        ts;
  SNES      snes;
  Vec       U;
  PetscReal dt, t, error;
  PetscInt  steps;

  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &bvp));
  PetscCall(BVP4SetInterval(bvp, 0, PETSC_PI));
  PetscCall(BVP4SetCoefficients(bvp, Coefficients, &model));
  PetscCall(BVP4SetConditions(bvp, "u(0) = 0; u''(0) = 0; u(pi) = 0; u''(pi) = 0"));
  PetscCall(BVP4SetPanelCount(bvp, 4));
  PetscCall(BVP4SetFromOptions(bvp));
  PetscCall(BVP4CreateSolutionOperator(bvp, 0, &model.S));
  PetscCall(BVP4CreateNodalVec(bvp, &model.x));
  PetscCall(BVP4GetNodes(bvp, model.x));
  PetscCall(VecDuplicate(model.x, &model.f));
  PetscCall(VecDuplicate(model.x, &U));

  PetscCall(TSCreate(PETSC_COMM_WORLD, &ts));
  PetscCall(TSSetType(ts, TSTHETA)); /* by default the midpoint rule */
  PetscCall(TSSetIFunction(ts, NULL, Residual, &model));
  PetscCall(TSSetTimeStep(ts, 1.0 / 32));
  PetscCall(TSSetMaxTime(ts, 1));
  PetscCall(TSSetExactFinalTime(ts, TS_EXACTFINALTIME_STEPOVER));
  PetscCall(TSGetSNES(ts, &snes));
  PetscCall(SNESSetUseMatrixFree(snes, PETSC_FALSE, PETSC_TRUE));
  PetscCall(TSSetFromOptions(ts));
  PetscCall(TSGetTimeStep(ts, &dt));
  model.shift = 2 / dt;

  PetscCall(Exact(&model, 0, U));
  PetscCall(TSSolve(ts, U));
  PetscCall(TSGetSolveTime(ts, &t));
  PetscCall(TSGetStepNumber(ts, &steps));
  PetscCall(Exact(&model, t, model.f));
  PetscCall(VecAXPY(model.f, -1, U));
  PetscCall(VecNorm(model.f, NORM_INFINITY, &error));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "steps: %" PetscInt_FMT "\ntime: %g\nerror: %.3e\n", steps, (double)t, (double)error));

  PetscCall(TSDestroy(&ts));
  PetscCall(VecDestroy(&U));
  PetscCall(VecDestroy(&model.f));
  PetscCall(VecDestroy(&model.x));
  PetscCall(MatDestroy(&model.S));
  PetscCall(BVP4Destroy(&bvp));
  PetscCall(PetscFinalize());
  return 0;
}
