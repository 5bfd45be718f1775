/* The truth about a Beam, in long double and by methods that share nothing with the solver. With y = (u, u', M, V),

     u'' = M / EI + kappa + w0'',   M' = V - (P + lambda G) u',   V' = q - (k - lambda m) u

   is integrated by a Gauss Runge-Kutta method, on steps that are halved until they integrate each coefficient to rounding. */
#pragma once

#include "property/beam.h"
#include <float.h>

/* Errors below this need no warning from the solver's estimate. The oracle's own are well below it, unless long double is double. */
#define ORACLE_FLOOR   1e-14
#define ORACLE_IS_WIDE (LDBL_MANT_DIG > DBL_MANT_DIG)

typedef long double Long;

enum {
  U,
  SLOPE,
  MOMENT,
  SHEAR
};

enum {
  STAGES = 10
};

/* A point between steps, and the step that begins there. The last point has none. */
typedef struct {
  Long         x, h;
  const Joint *joint;                  /* or NULL */
  Long         data[PROFILES][STAGES]; /* at the stages; with 1 / EI in place of EI, and w0'' in place of w0 */
  Long         y[2][4];                /* on the left and the right, after OracleSolve(); M and V are zero outside the beam */
} Point;

typedef struct {
  const Beam *beam;
  Long        node[STAGES], weight[STAGES], tableau[STAGES][STAGES]; /* on [0, 1] */
  int         count;
  Point      *points;
} Oracle;

/* The oracle keeps a pointer to the beam. Its points include the joints, the rows of tables, and doubles in and around each feature. */
PetscErrorCode OracleCreate(const Beam *beam, Oracle *oracle);
PetscErrorCode OracleDestroy(Oracle *oracle);

/* The integral of one of the data over the step that begins at `point`. */
Long OracleIntegral(const Oracle *oracle, const Point *point, Role role);

/* Carries y across that step; without `loaded`, as a solution of the homogeneous equation. */
void OracleStep(const Oracle *oracle, const Point *point, Long lambda, PetscBool loaded, Long y[4]);

/* Sets T[j] to what the j-th unit state becomes between two points. */
void OracleTransfer(const Oracle *oracle, const Point *first, const Point *last, Long lambda, Long T[4][4]);

/* Solves the boundary value problem with lambda = 0, and sets y at each point. */
PetscErrorCode OracleSolve(Oracle *oracle);

/* Counts the eigenvalues below lambda, each as often as it occurs. */
PetscErrorCode OracleCount(const Oracle *oracle, Long lambda, PetscInt *count);

/* Finds eigenvalue i, counted from 0, by bisection. All must be positive. */
PetscErrorCode OracleEigenvalue(const Oracle *oracle, PetscInt i, Long *lambda);

/* Tells whether the beam is far from being a mechanism, and from buckling, so that its problems are well conditioned. */
PetscErrorCode OracleIsStable(const Beam *beam, PetscBool *stable);
