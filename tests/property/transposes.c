/* y . (S x) = x . (S' y) on seeded random problems, on each vector path: for the solution operator, and for the whole map from a load with
   the values of its rows to all that can be read from a solution. */
#include "object/fixture.h"
#include "property/random.h"
#include "solver/bvp4impl.h"

/* 1e-12 in double, relative to the sizes of the terms in either sum. */
#define AGREEMENT (4500 * PETSC_MACHINE_EPSILON)

#if defined(PETSC_USE_COMPLEX)
  #define PHASE "(0.8 + 0.6*i)"
#else
  #define PHASE "1"
#endif

typedef struct {
  const char *equation, *conditions;
} Problem;

/* On [0, L]. Each of p, q, r and s is drawn from [0, 1), and k is a rate from 1 / L to 30 / L. */
static const char *const equations[] = {"u'''' = 1",
                                        "(2 + sin(3*p*x/L))*u'''' + z*q*k*u''' - r*k^2*u'' + z*s*k^3*cos(x/L)*u' + 2*k^4*u = 1",
                                        "u'''' + z*(1 + x/L)*k^4*u = 1",
                                        "u'''' - (1 + z*p*x/L)*k^2*u'' = 1",
                                        "(1e6*exp(2*z*p*x/L)*u'')'' = 1",
                                        "((1 + p + z*sin(4*x/L)^2)*u'')'' - (q*k^2*(1 + x/L)*u')' + z*k^4*u = 1",
                                        "((1 + z*x/L)*u'')'' + p*k*u''' - q*k^2*u'' + z*r*k^3*u' + k^4*u = 1"};
static const char *const conditions[] = {"clamped(0); clamped(L)",
                                         "pinned(0); u'(L) = 0; u(L) - z*p*u'''(L)/k^3 = 0",
                                         "u(0) = 0; u'(0) = z*q*u'(L); u''(0) = -u''(L); u(L) = 0",
                                         "clamped(0); pinned(L); support(0.3*L); hinge(0.45*L); clamped(0.8*L)",
                                         "clamped(0); u'(L) = 0; u(L) + z*u(0.6*L) = 0",
                                         "pinned(0); u(L) = 0; integral((1 + z*x/L)*u) + L^2*u'(0.2*L)/50 = 0; spring(0.7*L, k^3)"};
/* Singular ends, whose factors are regularized or hold the conditions, and a foundation that is far too stiff for its panels. */
static const Problem special[] = {
  {"u'''' + 2*u'''/x - u''/x^2 + u'/x^3 = 1", "regular(0); clamped(L)"},
  {"u'''' - 2*u'''/(L - x) - 33*u''/(L - x)^2 - 33*u'/(L - x)^3 + 192*u/(L - x)^4 = 1", "clamped(0); regular(L)"},
  {"u'''' + 2*u'''/x - 9*u''/x^2 + 9*u'/x^3 = 1", "clamped(0); clamped(L)"},
  {"((2 + x/L)*u'')'' + 1e14*u/L^4 = 1", "free(0); free(L)"}};

#define COUNT(array) ((PetscInt)PETSC_STATIC_ARRAY_LENGTH(array))
#define ANY(array)   array[Choose(random, COUNT(array))]

static PetscBool IsSpecial(PetscInt seed)
{
  return (PetscBool)(seed % 8 == 7);
}

static PetscErrorCode Create(Random *random, PetscInt seed, BVP4KernelType kernel, BVP4 *bvp)
{
  enum {
    OWN_MATCH = 6
  }; /* of the methods; the others may fail at a singular end */
  const char *const methods[] = {
    "",
    "",
    "",
    "",
    "-bvp4_local_type lu",
    "-bvp4_local_type qr",
    "-bvp4_match_ksp_type gmres",
#if defined(PETSC_HAVE_SUITESPARSE)
    "-bvp4_match_pc_type lu"
#endif
  };
  Problem problem;
  char    text[512];
  double  numbers[6];

  PetscFunctionBeginUser;
  problem.equation = ANY(equations);
  problem.conditions = ANY(conditions);
  if (IsSpecial(seed)) problem = special[seed / 8 % COUNT(special)];
  for (PetscInt i = 0; i < 4; i++) numbers[i] = (double)Uniform(random, 0, 1);
  numbers[4] = (double)PowerOfTen(random, -3, 3);
  numbers[5] = (double)PowerOfTen(random, 0, 1.5);
  PetscCall(BVP4Create(PETSC_COMM_WORLD, bvp));
  PetscCall(PetscSNPrintf(text, sizeof(text), "p = %g; q = %g; r = %g; s = %g; L = %g; k = %g/L; z = " PHASE, numbers[0], numbers[1],
                          numbers[2], numbers[3], numbers[4], numbers[5]));
  PetscCall(BVP4SetDefinitions(*bvp, text));
  PetscCall(PetscInfo(*bvp, "%s with %s, where %s\n", problem.equation, problem.conditions, text));
  PetscCall(BVP4SetIntervalText(*bvp, "0,L"));
  PetscCall(BVP4SetEquation(*bvp, problem.equation));
  PetscCall(BVP4SetConditions(*bvp, problem.conditions));
  PetscCall(BVP4SetKernelType(*bvp, kernel));
  PetscCall(BVP4SetPanelCount(*bvp, (PetscInt)PowerOfTen(random, 0, 2)));
  PetscCall(BVP4SetNodeCount(*bvp, 9 + Choose(random, 14)));
  PetscCall(ApplyOptions(*bvp, methods[Choose(random, IsSpecial(seed) ? OWN_MATCH : COUNT(methods))]));
  PetscCall(BVP4SetUp(*bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void Fill(Random *random, size_t count, PetscScalar values[])
{
  for (size_t e = 0; e < count; e++) {
    values[e] = Uniform(random, -1, 1);
#if defined(PETSC_USE_COMPLEX)
    values[e] += Uniform(random, -1, 1) * PETSC_i;
#endif
  }
}

/* A sum of products, and that of their sizes. */
typedef struct {
  PetscScalar sum, terms;
} Sum;

static void Add(size_t count, const PetscScalar x[], const PetscScalar y[], Sum *sum)
{
  for (size_t e = 0; e < count; e++) {
    sum->sum += x[e] * y[e];
    sum->terms += PetscAbsScalar(x[e] * y[e]);
  }
}

static PetscErrorCode Compare(PetscInt seed, const char what[], PetscInt j, Sum sums[2], PetscReal *worst)
{
  PetscReal misfit;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, sums, 4, MPIU_SCALAR, MPIU_SUM, PETSC_COMM_WORLD));
  misfit = PetscAbsScalar(sums[0].sum - sums[1].sum) / PetscMax(PetscRealPart(sums[0].terms), PetscRealPart(sums[1].terms));
  PetscCheck(misfit <= AGREEMENT, PETSC_COMM_WORLD, PETSC_ERR_PLIB,
             "Seed %" PetscInt_FMT ", %s %" PetscInt_FMT ": the products differ by %g", seed, what, j, (double)misfit);
  *worst = PetscMax(*worst, misfit);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestOperator(Random *random, PetscInt seed, BVP4 bvp, PetscInt j, PetscReal *worst)
{
  const PetscBool hermitian = (PetscBool)(seed % 2);
  Vec             v[4]; /* y, S x, x and S' y */
  PetscScalar    *entries[4];
  Sum             sums[2] = {{0}};
  PetscInt        count;
  Mat             S;

  PetscFunctionBeginUser;
  PetscCall(BVP4CreateSolutionOperator(bvp, j, &S));
  for (PetscInt i = 0; i < 4; i++) {
    PetscCall(BVP4CreateNodalVec(bvp, &v[i]));
    PetscCall(VecGetLocalSize(v[i], &count));
    PetscCall(VecGetArray(v[i], &entries[i]));
    Fill(random, count, entries[i]);
    PetscCall(VecRestoreArray(v[i], &entries[i]));
  }
  PetscCall(MatMult(S, v[2], v[1]));
  PetscCall((hermitian ? MatMultHermitianTranspose : MatMultTranspose)(S, v[0], v[3]));
  if (hermitian) PetscCall(VecConjugate(v[0]));
  if (hermitian) PetscCall(VecConjugate(v[3]));
  for (PetscInt i = 0; i < 4; i++) PetscCall(VecGetArray(v[i], &entries[i]));
  Add(count, entries[0], entries[1], &sums[0]);
  Add(count, entries[2], entries[3], &sums[1]);
  for (PetscInt i = 0; i < 4; i++) {
    PetscCall(VecRestoreArray(v[i], &entries[i]));
    PetscCall(VecDestroy(&v[i]));
  }
  PetscCall(MatDestroy(&S));
  PetscCall(Compare(seed, "derivative", j, sums, worst));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Weights on one of the things that can be read: the field's states, its slopes, a component, the ends, or the joints. */
static PetscErrorCode TestFactors(Random *random, PetscInt seed, BVP4 bvp, PetscInt reading, PetscReal *worst)
{
  BVP4Factors    *factors = &bvp->causal->factors;
  const size_t    m = bvp->mesh->partition.m, nodes = m * bvp->mesh->rule->n, joints = factors->joints.count;
  const size_t    first = BVP4FirstPart_Private(factors->local.form), inputs = 4 * (nodes + 1 + joints), room = 4 * nodes + 8 * (m + 1);
  const size_t    outputs[5] = {m ? 4 * (m + 1) : 0, (4 - first) * nodes, nodes, bvp->mesh->partition.rank ? 0 : 8, 8 * joints};
  PetscScalar    *x, *by_x, *y, *read, *relations;
  BVP4NodalLoad   load = {0};
  BVP4LoadWeights weights = {0};
  BVP4Functional  functional = {0};
  const PetscScalar **const places[5] = {&functional.y, &functional.slopes, &functional.values[seed % 4], &functional.ends,
                                         &functional.joints};
  BVP4Solution              solution = {0};
  BVP4Field                *field = NULL;
  BVP4Outcome               outcome;
  Sum                       sums[2] = {{0}};

  PetscFunctionBeginUser;
  PetscCall(PetscCalloc5(inputs, &x, inputs, &by_x, room, &y, room, &read, 4 * m, &relations));
  for (size_t j = first; j < 4; j++) {
    Fill(random, nodes, x + j * nodes);
    load.f[j] = x + j * nodes;
    weights.f[j] = by_x + j * nodes;
  }
  if (!bvp->mesh->partition.rank) Fill(random, 4, x + 4 * nodes);
  Fill(random, 4 * joints, x + 4 * nodes + 4);
  load.ends = x + 4 * nodes;
  load.joints = load.ends + 4;
  weights.ends = by_x + 4 * nodes;
  weights.joints = weights.ends + 4;
  weights.relations = relations;
  Fill(random, room, y);
  *places[reading] = y;

  PetscCall(BVP4FactorsSolveNodal_Private(factors, &bvp->settings.method, &load, &solution));
  PetscCall(BVP4FactorsSolveTranspose_Private(factors, &bvp->settings.method, &functional, &weights, &outcome));
  Expect(solution.outcome.reason > 0 && outcome.reason > 0);
  PetscCall(BVP4SolutionGetField_Private(factors, &solution, &field));
  if (reading < 2) PetscCall(PetscArraycpy(read, reading ? field->slopes : field->y, outputs[reading]));
  else if (reading == 2) BVP4SolutionGetNodal_Private(factors, &solution, seed % 4, PETSC_FALSE, read);
  else BVP4SolutionGetStates_Private(factors, &solution, reading == 3 ? read : read + 8 * joints, reading == 3 ? read + 8 : read);
  Add(outputs[reading], y, read, &sums[0]);
  Add(inputs, x, by_x, &sums[1]);
  for (size_t e = 0; e < 4 * joints; e++) Expect(relations[4 * factors->joints.panel[e / 4] + e % 4] == weights.joints[e]);
  PetscCall(Compare(seed, "reading", reading, sums, worst));
  PetscCall(BVP4FieldDestroy_Private(&field));
  PetscCall(BVP4SolutionDestroy_Private(&solution));
  PetscCall(PetscFree5(x, by_x, y, read, relations));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A condition or a joint may fix what is read, which leaves the equation nothing but rounding errors. That is no divergence. */
static PetscErrorCode TestFixedValues(BVP4 bvp)
{
  BVP4Factors *factors = &bvp->causal->factors;
  PetscScalar *weights;

  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(16 + 8 * factors->joints.count, &weights));
  for (PetscInt e = 0; e < (factors->has_joints ? 16 : 8); e++) {
    BVP4Outcome outcome;

    weights[e] = 1;
    PetscCall(BVP4FactorsSolveTranspose_Private(factors, &bvp->settings.method, &(BVP4Functional){.ends = weights, .joints = weights + 8},
                                                &(BVP4LoadWeights){0}, &outcome));
    Expect(outcome.reason > 0);
    weights[e] = 0;
  }
  PetscCall(PetscFree(weights));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* So many panels do not keep their factors. */
static PetscErrorCode TestManyPanels(BVP4KernelType kernel, PetscReal *worst)
{
  Random random = RandomFromSeed(1);
  BVP4   bvp;

  PetscFunctionBeginUser;
  PetscCall(Create(&random, 1, kernel, &bvp));
  PetscCall(BVP4SetEquation(bvp, equations[1]));
  PetscCall(BVP4SetConditions(bvp, conditions[0]));
  PetscCall(ApplyOptions(bvp, "-bvp4_m 20000 -bvp4_n 16 -bvp4_local_type batched"));
  PetscCall(TestOperator(&random, 1, bvp, 0, worst));
  PetscCall(BVP4Destroy(&bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscInt    first = 0, count = 100;
  PetscReal   worst = 0;
  PetscMPIInt rank;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-first", &first, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-count", &count, NULL));
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  for (BVP4KernelType kernel = BVP4_KERNEL_PORTABLE; kernel <= BVP4_KERNEL_AVX512; kernel++) {
    PetscBool has;

    PetscCall(BVP4HasKernelType(kernel, &has));
    for (PetscInt seed = first; has && seed < first + count; seed++) {
      Random random = RandomFromSeed(seed), own = RandomFromSeed(1000 * seed + rank);
      BVP4   bvp;

      PetscCall(Create(&random, seed, kernel, &bvp));
      for (PetscInt j = 0; j <= 4; j++) PetscCall(TestOperator(&own, seed, bvp, j, &worst));
      /* Random values in the rows of a singular end ask for a singular solution, which has few digits. */
      for (PetscInt reading = 0; !IsSpecial(seed) && reading < (bvp->causal->factors.has_joints ? 5 : 4); reading++)
        PetscCall(TestFactors(&own, seed, bvp, reading, &worst));
      if (!IsSpecial(seed)) PetscCall(TestFixedValues(bvp));
      PetscCall(BVP4Destroy(&bvp));
    }
    if (has && !first && BVP4_HAVE_VECTORS) PetscCall(TestManyPanels(kernel, &worst));
  }
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "The products differ by at most %g\n", (double)worst));
  PetscCall(PetscFinalize());
  return 0;
}
