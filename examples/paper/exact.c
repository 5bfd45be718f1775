/* The true solutions, to the working precision. */
#include "experiments.h"

void ExactSin150(PetscInt count, const PetscReal x[], PetscReal u[][5])
{
  for (PetscInt k = 0; k < count; k++) {
    u[k][0] = PetscSinReal(150 * x[k]);
    u[k][1] = 150 * PetscCosReal(150 * x[k]);
    for (PetscInt j = 2; j < 5; j++) u[k][j] = -150 * 150 * u[k][j - 2];
  }
}

void ExactExpSin(PetscInt count, const PetscReal x[], PetscReal u[][5])
{
  for (PetscInt k = 0; k < count; k++) {
    const PetscReal c = PetscCosReal(2 * x[k]), s = PetscSinReal(2 * x[k]), e = PetscExpReal(s);

    u[k][0] = e;
    u[k][1] = e * 2 * c;
    u[k][2] = e * 4 * (c * c - s);
    u[k][3] = e * -8 * s * c * (s + 3);
    u[k][4] = e * 16 * (s * (s * (s * (s + 6) + 5) - 5) - 3);
  }
}

/* The paper's A exp(x / eps) + B is 1 + exp((x - 1) / eps), but for terms of size exp(-20000). */
void ExactLayer(PetscInt count, const PetscReal x[], PetscReal u[][5])
{
  for (PetscInt k = 0; k < count; k++) {
    u[k][0] = PetscExpReal(10000 * (x[k] - 1));
    for (PetscInt j = 1; j < 5; j++) u[k][j] = 10000 * u[k][j - 1];
    u[k][0] += 1;
  }
}

/* Miller's method: the ratios J_i / J_(i-1) by downward recurrence, scaled so that J_0 + 2 (J_2 + J_4 + ...) = 1.
   Then 2 J_i' = J_(i-1) - J_(i+1) gives the derivatives. */
void ExactBessel(PetscInt count, const PetscReal x[], PetscReal u[][5])
{
  enum {
    ORDERS = 200 /* J_200(x) < 1e-40 on [0, 100] */
  };

  for (PetscInt k = 0; k < count; k++) {
    PetscReal J[ORDERS + 1] = {1}, sum = 1;

    for (PetscInt i = ORDERS - 1; i > 0; i--) J[i] = x[k] / (2 * i - x[k] * J[i + 1]);
    for (PetscInt i = 1; i < ORDERS; i++) J[i] *= J[i - 1];
    for (PetscInt i = 2; i < ORDERS; i += 2) sum += 2 * J[i];
    for (PetscInt j = 0; j < 5; j++) { /* J[i] is the j-th derivative of J_(i+j) */
      u[k][j] = J[10 - j] / sum;
      for (PetscInt i = 0; i < 14; i++) J[i] = (J[i] - J[i + 2]) / 2;
    }
  }
}

/* The beams are Taylor series in t = x - 1/2. Their terms fall as 2^-i at the ends, since 1 + t^2 has roots at distance 1. */
#define TERMS 140

/* Sets u[j] to the j-th derivative of sum c[i] t^i, by Horner's rule. */
static void EvaluateSeries(const PetscReal c[TERMS], PetscReal t, PetscReal u[5])
{
  for (PetscInt j = 0; j < 5; j++) u[j] = 0;
  for (PetscInt i = TERMS - 1; i >= 0; i--) {
    for (PetscInt j = 4; j > 0; j--) u[j] = u[j] * t + j * u[j - 1];
    u[0] = u[0] * t + c[i];
  }
}

/* Replaces the series of a moment M by that of the u with (1 + t^2) u'' = M and u(0) = u'(0) = 0. */
static void Deflect(PetscReal c[TERMS])
{
  for (PetscInt i = 2; i < TERMS; i++) c[i] -= c[i - 2];
  for (PetscInt i = TERMS - 1; i >= 2; i--) c[i] = c[i - 2] / (i * (i - 1));
  c[0] = c[1] = 0;
}

/* Adds to c the even (0) or the odd (1) part of the beam with u = u^(order) = 0 at t = 1/2, and so at t = -1/2.
   It is loaded + p unloaded + q t^odd, whose moments are t^2 / 2 or sin(2 pi t) / (2 pi)^2, then t^odd, then zero. */
static void AddBeamPart(PetscInt order, PetscInt odd, PetscReal c[TERMS])
{
  const PetscReal half = PetscRealConstant(0.5);
  PetscReal       loaded[TERMS] = {0}, unloaded[TERMS] = {0}, line[TERMS] = {0}, P[5], U[5], L[5], determinant;

  if (odd) {
    loaded[1] = 1 / (2 * PETSC_PI);
    for (PetscInt i = 3; i < TERMS; i += 2) loaded[i] = -loaded[i - 2] * PetscSqr(2 * PETSC_PI) / (i * (i - 1));
  } else loaded[2] = half;
  unloaded[odd] = line[odd] = 1;
  Deflect(loaded);
  Deflect(unloaded);
  EvaluateSeries(loaded, half, P);
  EvaluateSeries(unloaded, half, U);
  EvaluateSeries(line, half, L);
  determinant = U[0] * L[order] - U[order] * L[0];
  for (PetscInt i = 0; i < TERMS; i++)
    c[i] += loaded[i] + ((P[order] * L[0] - P[0] * L[order]) * unloaded[i] + (P[0] * U[order] - P[order] * U[0]) * line[i]) / determinant;
}

static void ExactBeam(PetscInt order, PetscInt count, const PetscReal x[], PetscReal u[][5])
{
  PetscReal c[TERMS] = {0};

  AddBeamPart(order, 0, c);
  AddBeamPart(order, 1, c);
  for (PetscInt k = 0; k < count; k++) EvaluateSeries(c, x[k] - PetscRealConstant(0.5), u[k]);
}

void ExactFixed(PetscInt count, const PetscReal x[], PetscReal u[][5])
{
  ExactBeam(1, count, x, u);
}

void ExactSimple(PetscInt count, const PetscReal x[], PetscReal u[][5])
{
  ExactBeam(2, count, x, u);
}
