#include "experiments.h"

#define LAYER_WIDTH PetscRealConstant(1e-4)

/* sum_j (1 + x^(4-j)) u^(j) = f */
static PetscErrorCode Sin150Coefficients(PETSC_UNUSED BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5],
                                         PETSC_UNUSED void *ctx)
{
  PetscFunctionBeginUser;
  for (PetscInt j = 0; j < 5; j++)
    for (PetscInt k = 0; k < count; k++) a[j][k] = 1 + PetscPowRealInt(x[k], 4 - j);
  PetscFunctionReturn(0);
}

static PetscErrorCode Sin150Load(PETSC_UNUSED BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar f[], PETSC_UNUSED void *ctx)
{
  PetscFunctionBeginUser;
  for (PetscInt k = 0; k < count; k++) {
    PetscReal u[1][5];

    ExactSin150(1, &x[k], u);
    for (PetscInt j = 0; j < 5; j++) f[k] += (1 + PetscPowRealInt(x[k], 4 - j)) * u[0][j];
  }
  PetscFunctionReturn(0);
}

/* ((1 + t^2) u'')'' = 1 + sin(2 pi x), with t = x - 1/2 */
static PetscErrorCode BeamCoefficients(PETSC_UNUSED BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5],
                                       PETSC_UNUSED void *ctx)
{
  PetscFunctionBeginUser;
  for (PetscInt k = 0; k < count; k++) {
    const PetscReal t = x[k] - PetscRealConstant(0.5);

    a[4][k] = 1 + t * t;
    a[3][k] = 4 * t;
    a[2][k] = 2;
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode BeamLoad(PETSC_UNUSED BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar f[], PETSC_UNUSED void *ctx)
{
  PetscFunctionBeginUser;
  for (PetscInt k = 0; k < count; k++) f[k] = 1 + PetscSinReal(2 * PETSC_PI * x[k]);
  PetscFunctionReturn(0);
}

/* Bessel's equation of order 10, differentiated twice */
static PetscErrorCode BesselCoefficients(PETSC_UNUSED BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5],
                                         PETSC_UNUSED void *ctx)
{
  PetscFunctionBeginUser;
  for (PetscInt k = 0; k < count; k++) {
    a[4][k] = x[k] * x[k];
    a[3][k] = 5 * x[k];
    a[2][k] = x[k] * x[k] - 96;
    a[1][k] = 4 * x[k];
    a[0][k] = 2;
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode ExpSinCoefficients(PETSC_UNUSED BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5],
                                         PETSC_UNUSED void *ctx)
{
  PetscFunctionBeginUser;
  for (PetscInt k = 0; k < count; k++) {
    const PetscReal c = PetscCosReal(2 * x[k]), s = PetscSinReal(2 * x[k]);

    a[4][k] = 1;
    a[3][k] = -2 * c;
    a[0][k] = 48 * c * c * (1 + s) - 16 * s * (1 + 3 * s);
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode LayerCoefficients(PETSC_UNUSED BVP4 bvp, PetscInt count, PETSC_UNUSED const PetscReal x[], PetscScalar *const a[5],
                                        PETSC_UNUSED void *ctx)
{
  PetscFunctionBeginUser;
  for (PetscInt k = 0; k < count; k++) {
    a[4][k] = LAYER_WIDTH;
    a[3][k] = -1;
  }
  PetscFunctionReturn(0);
}

const Experiment experiments[EXPERIMENTS] = {
  {.name = "sin150",
   .title = "u = sin(150 x)",
   .b = 2 * PETSC_PI,
   .coefficients = Sin150Coefficients,
   .load = Sin150Load,
   .orders = {0, 1, 0, 1},
   .values = {0, 150, 0, 150},
   .exact = ExactSin150,
   .n = 15,
   .sizes = {16, 32, 64, 128, 256, 512, 1024, 2048, 4096}},
  {.name = "fixed",
   .title = "a beam with fixed ends",
   .b = 1,
   .coefficients = BeamCoefficients,
   .load = BeamLoad,
   .orders = {0, 1, 0, 1},
   .exact = ExactFixed,
   .n = 10,
   .sizes = {2, 4, 8, 16, 32, 64, 128, 256, 512, 1024}},
  {.name = "simple",
   .title = "a simply supported beam",
   .b = 1,
   .coefficients = BeamCoefficients,
   .load = BeamLoad,
   .orders = {0, 2, 0, 2},
   .exact = ExactSimple,
   .n = 10,
   .sizes = {2, 4, 8, 16, 32, 64, 128, 256, 512, 1024}},
  {.name = "bessel",
   .title = "u = J_10(x), with a4 = x^2",
   .a = PetscRealConstant(1e-17),
   .b = 100,
   .coefficients = BesselCoefficients,
   .orders = {0, 1, 0, 1},
   .values = {0, 0, PetscRealConstant(-0.054732176935472014741917456265930408259),
              PetscRealConstant(-0.057763543712483685637305262808699156407)},
   .exact = ExactBessel,
   .n = 20,
   .sizes = {16, 32, 64, 128, 256, 512}},
  {.name = "expsin",
   .title = "u = exp(sin 2x)",
   .b = 2 * PETSC_PI,
   .coefficients = ExpSinCoefficients,
   .orders = {0, 1, 1, 2},
   .values = {1, 2, 2, 4},
   .exact = ExactExpSin,
   .n = 12,
   .sizes = {16, 32, 64, 128, 256, 512, 1024}},
  {.name = "layer",
   .title = "a boundary layer of width 1e-4",
   .a = -1,
   .b = 1,
   .coefficients = LayerCoefficients,
   .orders = {0, 1, 0, 1},
   .values = {1, 0, 2, 10000},
   .exact = ExactLayer,
   .n = 28,
   .sizes = {70, 80, 90, 100, 110, 120},
   .graded = PETSC_TRUE},
};

PetscErrorCode ExperimentFind(const char name[], const Experiment **experiment)
{
  PetscFunctionBeginUser;
  for (PetscInt i = 0; i < EXPERIMENTS; i++) {
    *experiment = &experiments[i];
    if (!strcmp(name, experiments[i].name)) PetscFunctionReturn(0);
  }
  SETERRQ(PETSC_COMM_WORLD, PETSC_ERR_ARG_WRONG, "No problem is called %s; choose from sin150, fixed, simple, bessel, expsin and layer",
          name);
}

PetscErrorCode ExperimentCreateSolver(const Experiment *experiment, PetscInt m, BVP4 *bvp)
{
  PetscFunctionBeginUser;
  PetscCall(BVP4Create(PETSC_COMM_WORLD, bvp));
  PetscCall(BVP4SetInterval(*bvp, experiment->a, experiment->b));
  PetscCall(BVP4SetCoefficients(*bvp, experiment->coefficients, NULL));
  if (experiment->load) PetscCall(BVP4SetRightHandSide(*bvp, experiment->load, NULL));
  for (PetscInt k = 0; k < 4; k++) {
    PetscScalar weights[4] = {0};

    weights[experiment->orders[k]] = 1;
    PetscCall(BVP4SetCondition(*bvp, k, k < 2 ? weights : NULL, k < 2 ? NULL : weights, experiment->values[k]));
  }
  PetscCall(BVP4SetNodeCount(*bvp, experiment->n));
  PetscCall(BVP4SetPanelCount(*bvp, m));
  if (experiment->graded) {
    PetscCall(BVP4SetPartitionType(*bvp, BVP4_PARTITION_GEOMETRIC));
    PetscCall(BVP4SetGeometric(*bvp, BVP4_TOWARD_RIGHT, 2, 10));
  }
  PetscCall(BVP4SetFromOptions(*bvp));
  PetscFunctionReturn(0);
}

PetscErrorCode ExperimentCreateReference(const Experiment *experiment, Reference **reference)
{
  Reference  *own;
  PetscMPIInt rank, size;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  PetscCall(PetscNew(&own));
  for (PetscInt k = rank; k < POINTS; k += size)
    own->x[own->count++] = k == POINTS - 1 ? experiment->b : experiment->a + (experiment->b - experiment->a) * k / (POINTS - 1);
  experiment->exact(own->count, own->x, own->u);
  *reference = own;
  PetscFunctionReturn(0);
}

PetscErrorCode ExperimentErrors(BVP4 bvp, Reference *reference, PetscReal R[5])
{
  PetscFunctionBeginUser;
  for (PetscInt j = 0; j < 5; j++) {
    PetscReal squares[2] = {0, 0};

    PetscCall(BVP4Evaluate(bvp, j, reference->count, reference->x, reference->computed));
    for (PetscInt k = 0; k < reference->count; k++) {
      const PetscReal error = PetscAbsScalar(reference->computed[k] - reference->u[k][j]);

      squares[0] += error * error;
      squares[1] += PetscSqr(reference->u[k][j]);
    }
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, squares, 2, MPIU_REAL, MPIU_SUM, PETSC_COMM_WORLD));
    R[j] = PetscSqrtReal(squares[0] / squares[1]);
  }
  PetscFunctionReturn(0);
}
