/* The oracle's steps, and the integration across them. */
#include "property/oracle.h"

enum {
  MAX_POINTS = 4096,
  MAX_SWEEPS = 60
};

/* Returns P_STAGES(z), and sets its derivative. */
static Long Legendre(Long z, Long *slope)
{
  Long before = 1, value = z;

  for (int k = 2; k <= STAGES; k++) {
    const Long next = ((2 * k - 1) * z * value - (k - 1) * before) / k;

    before = value;
    value = next;
  }
  *slope = STAGES * (before - z * value) / ((1 - z) * (1 + z));
  return value;
}

/* tableau[i][j] is the integral from 0 to node i of the j-th Lagrange polynomial, which the rule itself gives exactly. */
static void SetTableau(Oracle *oracle)
{
  const Long *t = oracle->node;

  for (int i = 0; i < STAGES; i++) {
    Long z = -cosl(acosl(-1) * (i + 0.75L) / (STAGES + 0.5L)), slope;

    for (int it = 0; it < 8; it++) {
      const Long value = Legendre(z, &slope);

      z -= value / slope;
    }
    oracle->node[i] = (1 + z) / 2;
    oracle->weight[i] = 1 / ((1 - z) * (1 + z) * slope * slope);
  }
  for (int i = 0; i < STAGES; i++) {
    for (int j = 0; j < STAGES; j++) {
      oracle->tableau[i][j] = 0;
      for (int k = 0; k < STAGES; k++) {
        Long term = t[i] * oracle->weight[k];

        for (int l = 0; l < STAGES; l++)
          if (l != j) term *= (t[i] * t[k] - t[l]) / (t[j] - t[l]);
        oracle->tableau[i][j] += term;
      }
    }
  }
}

static Long ShapeAt(Shape shape, Long z)
{
  switch (shape) {
  case RAMP:
    return fminl(1, fmaxl(0, z));
  case TANH:
    return 1 / (1 + expl(-2 * z));
  case LOGISTIC:
    return 1 / (1 + expl(-z));
  case GAUSSIAN:
    return expl(-z * z);
  case SECH:
    return 2 / (1 + coshl(2 * z));
  case LORENTZ:
    return 1 / (1 + z * z);
  case ARC:
    return sqrtl(fmaxl(0, (1 - z) * (1 + z)));
  default:
    return sinl(z);
  }
}

/* The value at x + offset, in a step that begins at x. Near a feature x - centre is exact, so no width is too small. */
static Long ProfileAt(const Profile *profile, Long x, Long offset)
{
  Long factor;

  if (profile->shape == FLAT) return profile->unit;
  if (profile->shape == TABLE) {
    const double *at = profile->x, *value = profile->value;
    int           i = 0;

    while (i < profile->rows - 2 && at[i + 1] <= x) i++;
    return (value[i] * ((at[i + 1] - x) - offset) + value[i + 1] * ((x - at[i]) + offset)) / ((Long)at[i + 1] - at[i]);
  }
  factor = 1 + profile->height * ShapeAt(profile->shape, ((x - profile->centre) + offset) / profile->width);
  return profile->unit * (profile->power ? powl(factor, profile->power) : factor);
}

static Point Sample(const Oracle *oracle, Long left, Long right)
{
  const Profile *profiles = oracle->beam->profiles, *w0 = &profiles[CROOKEDNESS];
  Point          point = {.x = left, .h = right - left};

  for (int i = 0; i < STAGES; i++) {
    for (Role role = 0; role < PROFILES; role++) point.data[role][i] = ProfileAt(&profiles[role], left, point.h * oracle->node[i]);
    point.data[STIFFNESS][i] = 1 / point.data[STIFFNESS][i];
    if (w0->unit != 0) point.data[CROOKEDNESS][i] = (w0->unit - point.data[CROOKEDNESS][i]) / w0->width / w0->width;
  }
  return point;
}

Long OracleIntegral(const Oracle *oracle, const Point *point, Role role)
{
  Long sum = 0;

  for (int i = 0; i < STAGES; i++) sum += oracle->weight[i] * point->data[role][i];
  return point->h * sum;
}

/* Whether halving the step changes no integral by more than the rounding of its own values, or of that over the whole beam. */
static PetscBool IsResolved(const Oracle *oracle, const Point *whole, const Point halves[2])
{
  for (Role role = 0; role < CROOKEDNESS; role++) {
    const Long unit = oracle->beam->profiles[role].unit, usual = role == STIFFNESS ? 1 / unit : fabsl(unit);
    const Long coarse = OracleIntegral(oracle, whole, role);
    const Long fine = OracleIntegral(oracle, &halves[0], role) + OracleIntegral(oracle, &halves[1], role);

    if (fabsl(coarse - fine) > 1e-17L * fabsl(fine) + 1e-20L * usual * oracle->beam->length) return PETSC_FALSE;
  }
  return PETSC_TRUE;
}

static PetscErrorCode AddSteps(Oracle *oracle, const Point *whole, Long right)
{
  const Long  middle = whole->x + whole->h / 2;
  const Point halves[2] = {Sample(oracle, whole->x, middle), Sample(oracle, middle, right)};

  PetscFunctionBeginUser;
  if (IsResolved(oracle, whole, halves)) {
    PetscCheck(oracle->count < MAX_POINTS - 1, PETSC_COMM_SELF, PETSC_ERR_PLIB, "The oracle needs too many steps");
    oracle->points[oracle->count++] = *whole;
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(AddSteps(oracle, &halves[0], middle));
  PetscCall(AddSteps(oracle, &halves[1], right));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static int Compare(const void *first, const void *second)
{
  const Long a = *(const Long *)first, b = *(const Long *)second;

  return (a > b) - (a < b);
}

/* The places that the steps start from, in ascending order; some are repeated or outside the beam. */
static int FirstPlaces(const Beam *beam, Long places[])
{
  const int even = 24 + 4 * beam->njoints; /* a step then spans at most about a radian of any solution that the tests ask for */
  int       count = 0;

  for (int i = 1; i < even; i++) places[count++] = beam->length * i / even;
  for (int i = 0; i < beam->njoints; i++) places[count++] = beam->joints[i].x;
  for (const Profile *profile = beam->profiles; profile < beam->profiles + PROFILES; profile++) {
    double distance = fabs(profile->width) / 2;

    for (int i = 0; i < profile->rows; i++) places[count++] = profile->x[i];
    if (profile->shape == FLAT || profile->shape == SINE || profile->shape == TABLE) continue;
    /* The corners of ramps and arcs, which need not be doubles. */
    for (int side = -1; side <= 1; side++) places[count++] = (Long)profile->centre + side * profile->width;
    while (distance < beam->length) {
      places[count++] = profile->centre - distance;
      places[count++] = profile->centre + distance;
      distance *= 4;
    }
  }
  qsort(places, (size_t)count, sizeof(*places), Compare);
  return count;
}

PetscErrorCode OracleCreate(const Beam *beam, Oracle *oracle)
{
  Long         places[MAX_POINTS], left = 0;
  const int    count = FirstPlaces(beam, places);
  const Joint *joint = beam->joints;

  PetscFunctionBeginUser;
  *oracle = (Oracle){.beam = beam};
  SetTableau(oracle);
  PetscCall(PetscMalloc1(MAX_POINTS, &oracle->points));
  for (int i = 0; i < count && places[i] <= beam->length; i++) {
    Point step;

    if (places[i] <= left) continue;
    step = Sample(oracle, left, places[i]);
    PetscCall(AddSteps(oracle, &step, places[i]));
    left = places[i];
  }
  oracle->points[oracle->count++] = (Point){.x = beam->length};
  for (Point *point = oracle->points; point < oracle->points + oracle->count; point++)
    if (point->x == joint->x) point->joint = joint++;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode OracleDestroy(Oracle *oracle)
{
  PetscFunctionBeginUser;
  PetscCall(PetscFree(oracle->points));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The derivative of component j at stage i. */
static Long Rate(const Point *point, Long lambda, PetscBool loaded, Long y[4][STAGES], int j, int i)
{
  const Long(*data)[STAGES] = point->data;

  switch (j) {
  case U:
    return y[SLOPE][i];
  case SLOPE:
    return y[MOMENT][i] * data[STIFFNESS][i] + (loaded ? data[CURVATURE][i] + data[CROOKEDNESS][i] : 0);
  case MOMENT:
    return y[SHEAR][i] - (data[AXIAL][i] + lambda * data[BUCKLING][i]) * y[SLOPE][i];
  default:
    return (loaded ? data[LOAD][i] : 0) - (data[FOUNDATION][i] - lambda * data[MASS][i]) * y[U][i];
  }
}

/* Picard's iteration solves for the stages, since it converges faster than any power on an initial value problem. */
void OracleStep(const Oracle *oracle, const Point *point, Long lambda, PetscBool loaded, Long y[4])
{
  Long      stages[4][STAGES] = {{0}}, rates[4][STAGES];
  PetscBool settled = PETSC_FALSE;

  for (int sweep = 0; sweep < MAX_SWEEPS && !settled; sweep++) {
    settled = PETSC_TRUE;
    for (int j = SHEAR; j >= U; j--) {
      Long change = 0, size = 0;

      for (int i = 0; i < STAGES; i++) rates[j][i] = point->h * Rate(point, lambda, loaded, stages, j, i);
      for (int i = 0; i < STAGES; i++) {
        Long sum = 0;

        for (int k = 0; k < STAGES; k++) sum += oracle->tableau[i][k] * rates[j][k];
        change += fabsl(y[j] + sum - stages[j][i]);
        stages[j][i] = y[j] + sum;
        size += fabsl(stages[j][i]);
      }
      if (change > 1e-18L * size) settled = PETSC_FALSE;
    }
  }
  for (int j = 0; j < 4; j++) {
    Long sum = 0;

    for (int i = 0; i < STAGES; i++) sum += oracle->weight[i] * rates[j][i];
    y[j] += sum;
  }
}

void OracleTransfer(const Oracle *oracle, const Point *first, const Point *last, Long lambda, Long T[4][4])
{
  for (int j = 0; j < 4; j++) {
    for (int i = 0; i < 4; i++) T[j][i] = i == j;
    for (const Point *point = first; point < last; point++) OracleStep(oracle, point, lambda, PETSC_FALSE, T[j]);
  }
}
