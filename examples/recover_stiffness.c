static const char help[] = "Recovers the stiffness c(x) of a cantilever from its measured deflections, with TAO. Needs real scalars.\n\n"
                           "  (c u'')'' + 3 u'' = 1  on [0, 1], with u = u' = 0 at 0 and M = M' = 0 at 1.\n\n"
                           "The axial force follows the tip, so the problem is not self-adjoint. Try -tao_monitor.\n";

/* The unknowns are the values of log c at a few knots. Each step takes one solve for the misfit, and one transposed solve for its gradient. */
#include <bvp4.h>
#include <petsctao.h>

#if !defined(PETSC_USE_COMPLEX)
enum {
  KNOTS = 4,
  SENSORS = 12
};

typedef struct {
  BVP4 bvp;
  Mat  from_knots, to_sensors;
  Vec  c, P, work;       /* at the nodes */
  Vec  measured, misfit; /* at the sensors */
} Model;

static PetscErrorCode Deflect(const Model *model, Vec log_c, Vec at_sensors)
{
  PetscFunctionBeginUser;
  PetscCall(MatMult(model->from_knots, log_c, model->c));
  PetscCall(VecExp(model->c));
  PetscCall(BVP4SetNodalBeam(model->bvp, model->c, model->P, NULL));
  PetscCall(BVP4Solve(model->bvp));
  PetscCall(BVP4EvaluateAtNodes(model->bvp, 0, model->work));
  PetscCall(MatMult(model->to_sensors, model->work, at_sensors));
  PetscFunctionReturn(0);
}

/* Half the sum of the squares of the relative misfits. */
static PetscErrorCode Objective(Tao tao, Vec log_c, PetscReal *value, Vec gradient, void *ctx)
{
  const Model *model = (Model *)ctx;
  const Vec    weights[5] = {model->work};

  PetscFunctionBeginUser;
  (void)tao;
  PetscCall(Deflect(model, log_c, model->misfit));
  PetscCall(VecPointwiseDivide(model->misfit, model->misfit, model->measured));
  PetscCall(VecShift(model->misfit, -1));
  PetscCall(VecDot(model->misfit, model->misfit, value));
  *value /= 2;
  PetscCall(VecPointwiseDivide(model->misfit, model->misfit, model->measured));
  PetscCall(MatMultTranspose(model->to_sensors, model->misfit, model->work));
  PetscCall(BVP4ComputeNodalBeamGradient(model->bvp, weights, model->work, NULL, NULL, NULL));
  PetscCall(VecPointwiseMult(model->work, model->work, model->c));
  PetscCall(MatMultTranspose(model->from_knots, model->work, gradient));
  PetscFunctionReturn(0);
}

/* Points that are evenly spaced from `first` to 1. */
static PetscErrorCode CreatePoints(PetscInt count, PetscReal first, Vec *x)
{
  PetscFunctionBeginUser;
  PetscCall(VecCreateMPI(PETSC_COMM_WORLD, PETSC_DECIDE, count, x));
  for (PetscInt i = 0; i < count; i++) PetscCall(VecSetValue(*x, i, 1 - (1 - first) * (count - 1 - i) / (count - 1), INSERT_VALUES));
  PetscCall(VecAssemblyBegin(*x));
  PetscCall(VecAssemblyEnd(*x));
  PetscFunctionReturn(0);
}

int main(int argc, char *argv[])
{
  const PetscScalar P = 3, follower[4] = {0, -P, 0, 1}; /* M' = V - P u' */
  Model             model;
  Vec               truth, log_c;
  Tao               tao;
  PetscReal         error;

  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(BVP4Create(PETSC_COMM_WORLD, &model.bvp));
  PetscCall(BVP4SetInterval(model.bvp, 0, 1));
  PetscCall(BVP4SetPanelCount(model.bvp, 4));
  PetscCall(BVP4SetFromOptions(model.bvp));
  for (PetscInt k = 0; k < 3; k++) { /* u(0), u'(0) and M(1) */
    PetscScalar unit[4] = {0};

    unit[k] = 1;
    PetscCall(BVP4SetBeamCondition(model.bvp, k, k < 2 ? unit : NULL, k < 2 ? NULL : unit, 0));
  }
  PetscCall(BVP4SetBeamCondition(model.bvp, 3, NULL, follower, 0));
  PetscCall(BVP4CreateNodalVec(model.bvp, &model.c));
  PetscCall(VecDuplicate(model.c, &model.P));
  PetscCall(VecDuplicate(model.c, &model.work));
  PetscCall(VecSet(model.P, P));
  PetscCall(VecSet(model.work, 1));
  PetscCall(BVP4SetNodalRightHandSide(model.bvp, model.work));

  PetscCall(CreatePoints(KNOTS, 0, &truth));
  PetscCall(CreatePoints(SENSORS, 1.0 / SENSORS, &model.measured));
  PetscCall(BVP4CreateInterpolationFromPoints(model.bvp, truth, KNOTS - 1, &model.from_knots));
  PetscCall(BVP4CreateInterpolationToPoints(model.bvp, model.measured, &model.to_sensors));
  PetscCall(VecDuplicate(model.measured, &model.misfit));
  PetscCall(VecPointwiseMult(truth, truth, truth)); /* the measurements are those for c = exp(-x^2) */
  PetscCall(VecScale(truth, -1));
  PetscCall(Deflect(&model, truth, model.measured));

  PetscCall(VecDuplicate(truth, &log_c));
  PetscCall(VecSet(log_c, 0));
  PetscCall(TaoCreate(PETSC_COMM_WORLD, &tao));
  PetscCall(TaoSetType(tao, TAOLMVM));
  PetscCall(TaoSetSolution(tao, log_c));
  PetscCall(TaoSetObjectiveAndGradient(tao, NULL, Objective, &model));
  PetscCall(TaoSetTolerances(tao, 1e-13, 0, 0));
  PetscCall(TaoSetFromOptions(tao));
  PetscCall(TaoSolve(tao));
  PetscCall(VecAXPY(log_c, -1, truth));
  PetscCall(VecNorm(log_c, NORM_INFINITY, &error));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "relative error of the stiffness: %.1e\n", (double)error));

  PetscCall(TaoDestroy(&tao));
  PetscCall(VecDestroy(&log_c));
  PetscCall(VecDestroy(&truth));
  PetscCall(VecDestroy(&model.c));
  PetscCall(VecDestroy(&model.P));
  PetscCall(VecDestroy(&model.work));
  PetscCall(VecDestroy(&model.measured));
  PetscCall(VecDestroy(&model.misfit));
  PetscCall(MatDestroy(&model.from_knots));
  PetscCall(MatDestroy(&model.to_sensors));
  PetscCall(BVP4Destroy(&model.bvp));
  PetscCall(PetscFinalize());
  return 0;
}
#else
int main(int argc, char *argv[])
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(PetscFPrintf(PETSC_COMM_WORLD, PETSC_STDERR, "error: TAO needs real scalars\n"));
  PetscCall(PetscFinalize());
  return 1;
}
#endif
