#include "property/manufactured.h"

#if defined(PETSC_USE_REAL___FLOAT128)
  #define WideSin PetscSinReal
  #define WideCos PetscCosReal
  #define WideExp PetscExpReal
#else
  #define WideSin sinl
  #define WideCos cosl
  #define WideExp expl
#endif

/* Of modulus 1/4 to 1, with any sign or phase. */
static PetscScalar RandomScalar(Problem *problem)
{
  const PetscReal modulus = Uniform(&problem->random, 0.25, 1), phase = Uniform(&problem->random, -PETSC_PI, PETSC_PI);

#if defined(PETSC_USE_COMPLEX)
  return modulus * PetscExpScalar(PETSC_i * phase);
#else
  return phase < 0 ? -modulus : modulus;
#endif
}

/* Sets d[j] to the j-th derivative of the term's shape in z. */
static void Shape(const Term *term, Wide z, Wide d[5])
{
  const Wide r = 1 / (1 + z * z), p = 1 + z;

  switch (term->shape) {
  case WAVE:
    d[0] = d[4] = WideSin(z), d[1] = WideCos(z), d[2] = -d[0], d[3] = -d[1];
    break;
  case EXPONENTIAL:
    d[0] = d[1] = d[2] = d[3] = d[4] = WideExp(z);
    break;
  case PEAK: /* from differentiating (1 + z^2) d[0] = 1 */
    d[0] = r, d[1] = -2 * z * r * r;
    for (int j = 2; j < 5; j++) d[j] = -r * j * (2 * z * d[j - 1] + (j - 1) * d[j - 2]);
    break;
  default:
    d[4] = 120 * p;
    for (int j = 3; j >= 0; j--) d[j] = d[j + 1] * p / (5 - j);
  }
}

static const Piece *Locate(const Problem *problem, PetscReal x, BVP4Side side, Wide *t, Wide *length)
{
  PetscInt i = 0;

  while (i < problem->njoints && (side == BVP4_SIDE_LEFT ? problem->joints[i] < x : problem->joints[i] <= x)) i++;
  *length = (Wide)problem->b - problem->a;
  *t = ((Wide)x - problem->a) / *length;
  return &problem->pieces[i];
}

void ProblemTruth(const Problem *problem, PetscReal x, BVP4Side side, WideScalar u[5])
{
  Wide         t, length, d[5];
  const Piece *piece = Locate(problem, x, side, &t, &length);

  for (int j = 0; j < 5; j++) u[j] = 0;
  for (const Term *term = piece->terms; term < piece->terms + TERMS; term++) {
    WideScalar factor = term->amplitude;

    Shape(term, term->rate * (t - term->centre), d);
    for (int j = 0; j < 5; j++) {
      u[j] += factor * d[j];
      factor *= term->rate / length;
    }
  }
}

static void WideCoefficients(const Problem *problem, PetscReal x, WideScalar a[5])
{
  Wide         t, length, power = 1;
  const Piece *piece = Locate(problem, x, BVP4_SIDE_RIGHT, &t, &length);

  for (int j = 0; j < 5; j++) {
    a[j] = (piece->c[j][0] + t * (piece->c[j][1] + t * piece->c[j][2])) * power;
    power *= length;
  }
}

static PetscErrorCode Coefficients(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar *const a[5], void *ctx)
{
  (void)bvp;
  for (PetscInt k = 0; k < count; k++) {
    WideScalar wide[5];

    WideCoefficients((Problem *)ctx, x[k], wide);
    for (int j = 0; j < 5; j++) a[j][k] = (PetscScalar)wide[j];
  }
  return PETSC_SUCCESS;
}

static PetscErrorCode Load(BVP4 bvp, PetscInt count, const PetscReal x[], PetscScalar f[], void *ctx)
{
  (void)bvp;
  for (PetscInt k = 0; k < count; k++) {
    WideScalar a[5], u[5], sum = 0;

    WideCoefficients((Problem *)ctx, x[k], a);
    ProblemTruth((Problem *)ctx, x[k], BVP4_SIDE_RIGHT, u);
    for (int j = 0; j < 5; j++) sum += a[j] * u[j];
    f[k] = (PetscScalar)sum;
  }
  return PETSC_SUCCESS;
}

/* Returns the rate at which solutions of the equation vary, in t. */
static PetscReal RandomRate(Problem *problem)
{
  const PetscReal decades[FAMILIES] = {0.3, 1, 2.3, 4, 1.7};
  PetscReal       detuning;

  if (problem->family != RESONANCE) return PowerOfTen(&problem->random, 0, decades[problem->family]);
  detuning = PowerOfTen(&problem->random, -10, -2);
  return (1 + Choose(&problem->random, 4)) * PETSC_PI * (1 + detuning);
}

static void RandomEquation(Problem *problem, PetscReal rate, PetscScalar unit, Piece *piece)
{
  const Family family = problem->family;
  PetscScalar  size[5] = {0, 0, 0, 0, 1};

  for (int j = 0; j < 4; j++) {
    if (family != RESONANCE && Choose(&problem->random, 4)) size[j] = RandomScalar(problem);
    if (family == TAME || family == GENERAL) size[j] *= PetscPowRealInt(rate, 4 - j);
  }
  if (family == TAME && size[0] == 0) size[0] = 1; /* or periodic conditions could admit a polynomial */
  if (family == FOUNDATION) size[0] = 4 * PetscPowRealInt(rate, 4);
  if (family == TENSION) size[2] = -rate * rate;
  if (family == VIBRATION || family == RESONANCE) size[0] = -PetscPowRealInt(rate, 4);
  if (family != RESONANCE) unit *= PowerOfTen(&problem->random, -1, 1);
  for (int j = 0; j < 5; j++) {
    piece->c[j][0] = unit * size[j];
    for (int k = 1; k < 3; k++) piece->c[j][k] = family == RESONANCE ? 0 : unit * size[j] * Uniform(&problem->random, -0.45, 0.9);
  }
}

static void RandomSolution(Problem *problem, PetscReal rate, PetscReal unit, Piece *piece)
{
  const PetscReal decades[] = {[WAVE] = 1.8, [EXPONENTIAL] = 2, [PEAK] = 1.8, [POWER] = 0.5};

  for (Term *term = piece->terms; term < piece->terms + TERMS; term++) {
    const PetscBool layer = (PetscBool)(problem->family == TENSION && term == piece->terms);

    term->shape = layer ? EXPONENTIAL : Choose(&problem->random, 4);
    term->amplitude = unit * RandomScalar(problem);
    term->amplitude *= PowerOfTen(&problem->random, -2, 0);
    term->rate = layer ? rate : PowerOfTen(&problem->random, -0.3, decades[term->shape]);
    term->centre = term->shape == EXPONENTIAL ? Choose(&problem->random, 2) : Uniform(&problem->random, 0, 1);
    if (term->shape == EXPONENTIAL && term->centre == 0) term->rate = -term->rate;
  }
}

/* Takes a row with weights in t, gives it random units in x, and returns the value that the truth gives it between x1- and x2+. */
static PetscScalar CompleteRow(Problem *problem, PetscReal x1, PetscReal x2, PetscScalar first[4], PetscScalar second[4])
{
  PetscReal  unit = PowerOfTen(&problem->random, -9, 9);
  WideScalar y1[5], y2[5], sum = 0;

  ProblemTruth(problem, x1, BVP4_SIDE_LEFT, y1);
  ProblemTruth(problem, x2, BVP4_SIDE_RIGHT, y2);
  for (int j = 0; j < 4; j++) {
    first[j] *= unit;
    second[j] *= unit;
    sum += first[j] * y1[j] + second[j] * y2[j];
    unit *= problem->b - problem->a;
  }
  return (PetscScalar)sum;
}

static PetscErrorCode SetRandomConditions(Problem *problem, BVP4 bvp)
{
  enum {
    NAMED,
    ROBIN,
    PERIODIC,
    COUPLED,
    LOPSIDED /* three or four at one end, which growing solutions make ill-posed */
  };
  const char *const kinds[] = {"named", "Robin", "periodic", "coupled", "lopsided"};
  const int         named[4][2] = {{0, 2}, {0, 1}, {1, 3}, {2, 3}}; /* pinned, clamped, guided, free */
  const PetscInt    kind = problem->family == RESONANCE ? NAMED : Choose(&problem->random, problem->family == TAME ? 5 : 4);
  const PetscInt    at_a = kind == LOPSIDED ? (3 + Choose(&problem->random, 4)) % 5 : 2;
  PetscInt          ends[2] = {0, 0};

  PetscFunctionBeginUser;
  problem->conditions = kinds[kind];
  if (problem->family != RESONANCE) ends[0] = Choose(&problem->random, 2), ends[1] = Choose(&problem->random, 4);
  if (ends[0] == 0 && ends[1] == 3) ends[0] = 1; /* a pinned and free beam can turn */
  for (PetscInt k = 0; k < 4; k++) {
    PetscScalar left[4] = {0}, right[4] = {0}, *own = k < at_a ? left : right, value;

    if (kind == NAMED) own[named[ends[k / 2]][k % 2]] = 1;
    else if (kind == PERIODIC) left[k] = 1, right[k] = k ? -1 : -2; /* the factor keeps constants from solving it */
    else
      for (int j = 0; j < 4; j++) {
        own[j] = RandomScalar(problem);
        if (kind == COUPLED) (own == left ? right : left)[j] = RandomScalar(problem);
      }
    value = CompleteRow(problem, problem->a, problem->b, left, right);
    PetscCall(BVP4SetCondition(bvp, k, left, right, value));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetRandomJoint(Problem *problem, PetscInt joint, BVP4 bvp)
{
  enum {
    LOAD,
    STEP,
    SUPPORT,
    SPRING,
    HINGE,
    DENSE
  };
  const char *const kinds[] = {"load", "step", "support", "spring", "hinge", "dense"};
  const PetscReal   c = problem->joints[joint];
  PetscInt          kind = problem->family == RESONANCE ? LOAD : Choose(&problem->random, 6);
  PetscScalar       C[16] = {0}, D[16] = {0}, g[4];

  PetscFunctionBeginUser;
  if (kind == SUPPORT && !strcmp(problem->conditions, "lopsided")) kind = SPRING; /* one side would have five conditions */
  problem->joint_kinds[joint] = kinds[kind];
  for (int i = 0; i < 4; i++) C[5 * i] = -1, D[5 * i] = 1;
  if (kind == STEP) D[10] = D[15] = PowerOfTen(&problem->random, -3, 3);
  if (kind == SUPPORT) C[0] = C[15] = D[15] = 0, C[12] = 1;
  if (kind == SPRING) D[12] = PowerOfTen(&problem->random, -1, 6);
  if (kind == HINGE) C[5] = -PowerOfTen(&problem->random, -2, 0), D[5] = -C[5], D[6] = -1; /* with a rotational spring, so no mechanism */
  for (int e = 0; kind == DENSE && e < 16; e++) C[e] += RandomScalar(problem) / 2, D[e] += RandomScalar(problem) / 2;
  for (int i = 0; i < 4; i++) g[i] = CompleteRow(problem, c, c, C + 4 * i, D + 4 * i);
  PetscCall(BVP4SetJoint(bvp, c, C, D, g));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProblemView(const Problem *problem)
{
  const char *const shapes[] = {"wave", "exponential", "peak", "power"};
  MPI_Comm          comm = PETSC_COMM_WORLD;
  const PetscReal   length = problem->b - problem->a;

  PetscFunctionBeginUser;
  PetscCall(PetscPrintf(comm, "  length %.1e, a / length %g, rate %.12g, %s conditions\n", (double)length, (double)(problem->a / length),
                        (double)problem->rate, problem->conditions));
  for (PetscInt i = 0; i <= problem->njoints; i++) {
    const Piece *piece = &problem->pieces[i];

    if (i)
      PetscCall(PetscPrintf(comm, "  %s joint at t = %.3f\n", problem->joint_kinds[i - 1],
                            (double)((problem->joints[i - 1] - problem->a) / length)));
    PetscCall(PetscPrintf(comm, "    a0..a3 over a4 at t = 0:"));
    for (int j = 0; j < 4; j++)
      PetscCall(PetscPrintf(comm, " %.2g", (double)PetscRealPart((PetscScalar)(piece->c[j][0] / piece->c[4][0]))));
    for (const Term *term = piece->terms; term < piece->terms + TERMS; term++)
      PetscCall(PetscPrintf(comm, "; %s(%.3g (t - %.2f))", shapes[term->shape], (double)term->rate, (double)term->centre));
    PetscCall(PetscPrintf(comm, "\n"));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProblemCreate(PetscInt seed, BVP4 bvp, Problem *problem)
{
  const PetscReal offsets[] = {0, 0, -0.5, 1, -30}; /* of a, in lengths */
  PetscReal       length, rate, u_unit, t = 0;
  PetscScalar     equation_unit;

  PetscFunctionBeginUser;
  problem->random = RandomFromSeed(seed);
  problem->family = (Family)Choose(&problem->random, FAMILIES);
  length = PowerOfTen(&problem->random, -9, 9);
  u_unit = PowerOfTen(&problem->random, -9, 9);
  equation_unit = RandomScalar(problem);
  equation_unit *= PowerOfTen(&problem->random, -9, 9);
  problem->a = length * offsets[Choose(&problem->random, 5)];
  problem->b = problem->a + length;
  problem->rate = rate = RandomRate(problem);
  problem->njoints = Choose(&problem->random, 2) ? 0 : 1 + Choose(&problem->random, MAX_JOINTS);
  for (PetscInt i = 0; i <= problem->njoints; i++) {
    RandomEquation(problem, rate, equation_unit, &problem->pieces[i]);
    RandomSolution(problem, rate, u_unit, &problem->pieces[i]);
    t += (1 - t) * Uniform(&problem->random, 0.05, 0.7);
    if (i < problem->njoints) problem->joints[i] = problem->a + length * t;
  }
  PetscCall(BVP4ClearJoints(bvp));
  PetscCall(BVP4SetInterval(bvp, problem->a, problem->b));
  PetscCall(BVP4SetCoefficients(bvp, Coefficients, problem));
  PetscCall(BVP4SetRightHandSide(bvp, Load, problem));
  PetscCall(SetRandomConditions(problem, bvp));
  for (PetscInt i = 0; i < problem->njoints; i++) PetscCall(SetRandomJoint(problem, i, bvp));
  PetscFunctionReturn(PETSC_SUCCESS);
}
