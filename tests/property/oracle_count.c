/* The oracle's eigenvalues, by the count of Wittrick and Williams (Quart. J. Mech. Appl. Math. 24, 1971): if no element has an
   eigenvalue below lambda when both its ends are clamped, the beam has as many as its exact stiffness matrix has negative ones. */
#include "property/oracle.h"

enum {
  MAX_FREEDOMS = 256,
  HELD = -1 /* in place of the index of a freedom */
};

typedef struct {
  const Oracle *oracle;
  Long          lambda;
  Long          span;    /* slopes are multiplied by this, so that all freedoms have the same unit */
  int           n;       /* the freedoms so far */
  int           last[2]; /* u and u' at the right end of what has been assembled */
  Long          K[MAX_FREEDOMS][MAX_FREEDOMS];
} Assembly;

/* A clamped element of length h with C = integral of 1 / EI and E = integral of EI u''^2 has u'^2 <= C E / 4 and u^2 <= h^2 C E / 64.
   So the other terms of its energy cannot outweigh E if this holds. It also keeps solutions from growing much across it. */
static PetscBool IsShort(const Assembly *assembly, const Point *first, const Point *last)
{
  const Long h = last->x - first->x, lambda = assembly->lambda;
  Long       compliance = 0, others = 0;

  for (const Point *point = first; point < last; point++) {
    compliance += OracleIntegral(assembly->oracle, point, STIFFNESS);
    for (int i = 0; i < STAGES; i++) {
      const Long axial = point->data[AXIAL][i] + lambda * point->data[BUCKLING][i];
      const Long lateral = point->data[FOUNDATION][i] - lambda * point->data[MASS][i];

      others += point->h * assembly->oracle->weight[i] * (fabsl(axial) / 4 + fabsl(lateral) * h * h / 64);
    }
  }
  return (PetscBool)(compliance * others < 1);
}

/* The energy of a solution is M u' - V u between the ends. Sets K[j] to the factors of u and u' in it, at the left end and then at
   the right, for the solution whose j-th of those four is 1 and whose others are 0. */
static void ElementStiffness(Long T[4][4], Long K[4][4])
{
  const Long determinant = T[MOMENT][U] * T[SHEAR][SLOPE] - T[SHEAR][U] * T[MOMENT][SLOPE];

  for (int j = 0; j < 4; j++) {
    Long left[4] = {j == 0, j == 1}, right[4] = {0};
    /* What the forces at the left end must add at the right one. */
    const Long u = j < 2 ? -T[j][U] : j == 2, slope = j < 2 ? -T[j][SLOPE] : j == 3;

    left[MOMENT] = (u * T[SHEAR][SLOPE] - slope * T[SHEAR][U]) / determinant;
    left[SHEAR] = (slope * T[MOMENT][U] - u * T[MOMENT][SLOPE]) / determinant;
    for (int i = MOMENT; i <= SHEAR; i++)
      for (int k = 0; k < 4; k++) right[i] += T[k][i] * left[k];
    K[j][0] = left[SHEAR];
    K[j][1] = -left[MOMENT];
    K[j][2] = -right[SHEAR];
    K[j][3] = right[MOMENT];
  }
}

static void AddFreedoms(Assembly *assembly, const Joint *joint)
{
  assembly->last[U] = joint && joint->holds_u ? HELD : assembly->n++;
  assembly->last[SLOPE] = joint && joint->holds_slope ? HELD : assembly->n++;
  if (joint && !joint->holds_u) assembly->K[assembly->last[U]][assembly->last[U]] += joint->spring;
}

static PetscErrorCode AddElement(Assembly *assembly, const Point *first, const Point *last)
{
  int  freedoms[4] = {assembly->last[U], assembly->last[SLOPE]};
  Long T[4][4], K[4][4];

  PetscFunctionBeginUser;
  PetscCheck(assembly->n + 3 <= MAX_FREEDOMS, PETSC_COMM_SELF, PETSC_ERR_PLIB, "The oracle needs too many elements");
  if (first->joint && first->joint->hinge) freedoms[1] = assembly->n++;
  AddFreedoms(assembly, last->joint);
  freedoms[2] = assembly->last[U];
  freedoms[3] = assembly->last[SLOPE];
  OracleTransfer(assembly->oracle, first, last, assembly->lambda, T);
  ElementStiffness(T, K);
  for (int i = 0; i < 4; i++) {
    for (int j = 0; j < 4; j++) {
      const Long unit = powl(assembly->span, i % 2 + j % 2);

      if (freedoms[i] != HELD && freedoms[j] != HELD) assembly->K[freedoms[i]][freedoms[j]] += (K[i][j] + K[j][i]) / 2 / unit;
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Elements are as long as they may be, since short ones make K ill-conditioned. */
static PetscErrorCode AddElements(Assembly *assembly, const Point *first, const Point *last)
{
  const Point *middle = first + 1;

  PetscFunctionBeginUser;
  if (IsShort(assembly, first, last)) {
    PetscCall(AddElement(assembly, first, last));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCheck(middle < last, PETSC_COMM_SELF, PETSC_ERR_PLIB, "The oracle's steps are too long for lambda = %g", (double)assembly->lambda);
  while (middle + 1 < last && middle[0].x + middle[1].x < first->x + last->x) middle++;
  PetscCall(AddElements(assembly, first, middle));
  PetscCall(AddElements(assembly, middle, last));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Chooses a pivot among the n freedoms that are left, and returns its position in that list. The whole diagonal can vanish, as on
   equal spans. So while an entry beside the largest outweighs it, that entry's freedom is added to the pivot's, which doubles the pivot. */
static int MakePivot(int n, const int left[], Long K[][MAX_FREEDOMS])
{
  int best = 0;

  for (int i = 1; i < n; i++)
    if (fabsl(K[left[i]][left[i]]) > fabsl(K[left[best]][left[best]])) best = i;
  for (const int p = left[best];;) {
    int q = p;

    for (int i = 0; i < n; i++)
      if (fabsl(K[p][left[i]]) > fabsl(K[p][q])) q = left[i];
    if (!(fabsl(K[p][q]) > 2 * fabsl(K[p][p]))) return best;
    for (int i = 0; i < n; i++) K[p][left[i]] += K[q][left[i]];
    for (int i = 0; i < n; i++) K[left[i]][p] += K[left[i]][q];
  }
}

/* By Sylvester's law, they are as many as the negative pivots of a symmetric elimination. */
static PetscInt NegativeEigenvalues(int n, Long K[][MAX_FREEDOMS])
{
  int      left[MAX_FREEDOMS];
  PetscInt count = 0;

  for (int i = 0; i < n; i++) left[i] = i;
  while (n > 0) {
    const int position = MakePivot(n, left, K), p = left[position];

    left[position] = left[--n];
    count += K[p][p] < 0;
    for (int i = 0; i < n; i++) {
      const Long factor = K[left[i]][p] == 0 ? 0 : K[left[i]][p] / K[p][p];

      for (int j = 0; j < n && factor != 0; j++) K[left[i]][left[j]] -= factor * K[p][left[j]];
    }
  }
  return count;
}

PetscErrorCode OracleCount(const Oracle *oracle, Long lambda, PetscInt *count)
{
  const Point *first = oracle->points;
  Assembly    *assembly;

  PetscFunctionBeginUser;
  PetscCall(PetscNew(&assembly));
  assembly->oracle = oracle;
  assembly->lambda = lambda;
  assembly->span = oracle->beam->length / oracle->beam->njoints;
  AddFreedoms(assembly, first->joint);
  for (const Point *point = first + 1; point < oracle->points + oracle->count; point++) {
    if (!point->joint) continue;
    PetscCall(AddElements(assembly, first, point));
    first = point;
  }
  *count = NegativeEigenvalues(assembly->n, assembly->K);
  PetscCall(PetscFree(assembly));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode OracleEigenvalue(const Oracle *oracle, PetscInt i, Long *lambda)
{
  const Profile *profiles = oracle->beam->profiles;
  const Long     square = (Long)oracle->beam->length * oracle->beam->length;
  Long           low = 0, high = profiles[STIFFNESS].unit / square / (profiles[BUCKLING].unit + profiles[MASS].unit * square);
  PetscInt       count = 0;

  PetscFunctionBeginUser;
  while (count <= i) {
    high *= 2;
    PetscCall(OracleCount(oracle, high, &count));
  }
  do {
    *lambda = (low + high) / 2;
    PetscCall(OracleCount(oracle, *lambda, &count));
    if (count > i) high = *lambda;
    else low = *lambda;
  } while (high - low > 1e-17L * high);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* With twice its axial force and a uniform mass, it must have no eigenvalue below EI / (m L^4), a twelfth of a cantilever's lowest. */
PetscErrorCode OracleIsStable(const Beam *beam, PetscBool *stable)
{
  Beam     strained = *beam;
  Oracle   oracle;
  PetscInt count;

  PetscFunctionBeginUser;
  strained.profiles[AXIAL].unit *= 2;
  strained.profiles[MASS] = (Profile){.unit = beam->profiles[STIFFNESS].unit / pow(beam->length, 4)};
  strained.profiles[BUCKLING] = (Profile){0};
  PetscCall(OracleCreate(&strained, &oracle));
  PetscCall(OracleCount(&oracle, 1, &count));
  PetscCall(OracleDestroy(&oracle));
  *stable = (PetscBool)(count == 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}
