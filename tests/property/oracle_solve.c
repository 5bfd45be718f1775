/* The oracle's boundary value problem, by multiple shooting. The unknowns are the states on both sides of each station. */
#include "property/oracle.h"

enum {
  STRETCHES = 8, /* solutions grow little across this part of the beam */
  MAX_STATIONS = MAX_BEAM_JOINTS + STRETCHES,
  MAX_UNKNOWNS = 8 * MAX_STATIONS
};

typedef struct {
  int  n, rows;
  Long A[MAX_UNKNOWNS][MAX_UNKNOWNS], b[MAX_UNKNOWNS];
  Long work[MAX_UNKNOWNS][MAX_UNKNOWNS + 1];
} System;

static Long *NewRow(System *system, Long value)
{
  system->b[system->rows] = value;
  return system->A[system->rows++];
}

/* Adds the equation that unknown `second` less unknown `first` is the value. */
static Long *NewJump(System *system, int first, int second, Long value)
{
  Long *row = NewRow(system, value);

  row[first] = -1;
  row[second] = 1;
  return row;
}

static void AddJoint(System *system, const Joint *joint, int left)
{
  const int right = left + 4;

  NewJump(system, left + U, right + U, 0);
  if (joint->hinge) NewRow(system, 0)[right + MOMENT] = 1;
  else NewJump(system, left + SLOPE, right + SLOPE, 0);
  if (joint->holds_slope) NewRow(system, 0)[right + SLOPE] = 1;
  else NewJump(system, left + MOMENT, right + MOMENT, joint->couple);
  if (joint->holds_u) NewRow(system, 0)[right + U] = 1;
  else NewJump(system, left + SHEAR, right + SHEAR, joint->force - (Long)joint->spring * joint->settlement)[right + U] = joint->spring;
}

static void AddStretch(const Oracle *oracle, System *system, const Point *first, const Point *last, int start)
{
  Long T[4][4], particular[4] = {0};

  OracleTransfer(oracle, first, last, 0, T);
  for (const Point *point = first; point < last; point++) OracleStep(oracle, point, 0, PETSC_TRUE, particular);
  for (int i = 0; i < 4; i++) {
    Long *row = NewRow(system, particular[i]);

    row[start + 4 + i] = 1;
    for (int j = 0; j < 4; j++) row[start + j] = -T[j][i];
  }
}

/* Adds to x the answer to its residual, by Gaussian elimination with the unknowns in these units and the rows equilibrated. */
static void Improve(System *system, const Long units[4], Long x[])
{
  const int n = system->n;
  Long     *rows[MAX_UNKNOWNS];

  for (int i = 0; i < n; i++) {
    Long *row = rows[i] = system->work[i], size = 0;

    row[n] = system->b[i];
    for (int j = 0; j < n; j++) {
      row[n] -= system->A[i][j] * x[j];
      row[j] = system->A[i][j] * units[j % 4];
      size += fabsl(row[j]);
    }
    for (int j = 0; j <= n; j++) row[j] /= size;
  }
  for (int k = 0; k < n; k++) {
    for (int i = k + 1; i < n; i++) {
      Long *row = rows[i];

      if (fabsl(row[k]) <= fabsl(rows[k][k])) continue;
      rows[i] = rows[k];
      rows[k] = row;
    }
    for (int i = k + 1; i < n; i++) {
      const Long factor = rows[i][k] / rows[k][k];

      for (int j = k + 1; j <= n && factor != 0; j++) rows[i][j] -= factor * rows[k][j];
    }
  }
  for (int k = n - 1; k >= 0; k--) {
    for (int j = k + 1; j < n; j++) rows[k][n] -= rows[k][j] * rows[j][n];
    rows[k][n] /= rows[k][k];
    x[k] += rows[k][n] * units[k % 4];
  }
}

PetscErrorCode OracleSolve(Oracle *oracle)
{
  const Joint plain = {0};
  const Long  L = oracle->beam->length, EI = oracle->beam->profiles[STIFFNESS].unit, units[4] = {1, 1 / L, EI / L / L, EI / L / L / L};
  Point      *stations[MAX_STATIONS] = {oracle->points};
  Long        x[MAX_UNKNOWNS] = {0};
  int         count = 1;
  System     *system;

  PetscFunctionBeginUser;
  for (Point *point = oracle->points + 1; point < oracle->points + oracle->count; point++)
    if (point->joint || point->x - stations[count - 1]->x >= L / STRETCHES) stations[count++] = point;
  PetscCall(PetscNew(&system));
  system->n = 8 * count;
  for (int j = MOMENT; j <= SHEAR; j++) {
    NewRow(system, 0)[j] = 1;
    NewRow(system, 0)[system->n - 4 + j] = 1;
  }
  for (int s = 0; s < count; s++) {
    AddJoint(system, stations[s]->joint ? stations[s]->joint : &plain, 8 * s);
    if (s + 1 < count) AddStretch(oracle, system, stations[s], stations[s + 1], 8 * s + 4);
  }
  for (int pass = 0; pass < 2; pass++) Improve(system, units, x);
  PetscCall(PetscFree(system));
  for (int s = 0; s < count; s++) {
    memcpy(stations[s]->y, x + 8 * s, sizeof(stations[s]->y));
    for (Point *point = stations[s]; s + 1 < count && point + 1 < stations[s + 1]; point++) {
      memcpy(point[1].y[0], point->y[1], sizeof(point->y[1]));
      OracleStep(oracle, point, 0, PETSC_TRUE, point[1].y[0]);
      memcpy(point[1].y[1], point[1].y[0], sizeof(point->y[1]));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
