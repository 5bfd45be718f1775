/* The sampled cases of tests/cases/nonlinear.json as COLNEW needs them, and a driver for its nonlinear mode. No PETSc here. */
#pragma once

#include <stdbool.h>

enum {
  MOST_EQUATIONS = 4,
  MOST_STATES = 6,
  MOST_FIXED_POINTS = 4,
  COLNEW_GIVEN_UP = -4
};

/* The state z holds u, u', u'', u''', and then the integrals and unknown constants, each with an equation of the first order. Sets the
   highest derivative f[i] of each equation, and those J[i][j] = df[i]/dz[j] that are not always zero. */
typedef void Equations(double x, const double z[], double f[], double J[][MOST_STATES]);

/* Sets the state at the start, followed by the highest derivative of each equation. All are zero on entry. */
typedef void Guess(double x, double z[]);

/* z[j] = value + term(z) at x. The term may be NULL, and sets its gradient where that is not zero. */
typedef struct {
  double x;
  int    j;
  double value;
  double (*term)(const double z[], double gradient[]);
} Condition;

typedef struct {
  const char *name;
  Equations  *equations;
  Condition   conditions[MOST_STATES];  /* one for each state, from the left end to the right end */
  int         extras;                   /* the number of integrals and unknown constants */
  bool        has_forces;               /* u''' = z[3] + the point forces so far, so that the first equation is split in two */
  double      fixed[MOST_FIXED_POINTS]; /* the inner points that every mesh holds */
  int         fixed_count;
  double      cubic[4]; /* the start, by powers of x, unless there is a guess */
  Guess      *guess;
  double      length, height; /* the units of x and u, if they are not 1 */
} Statement;

/* NULL if the case is not stated. */
const Statement *FindStatement(const char name[]);

typedef struct {
  double tolerance;    /* on u alone */
  int    k;            /* collocation points on a subinterval */
  int    subintervals; /* of the first mesh, which is uniform */
  bool   sensitive;    /* COLNEW's cautious damping */
} ColnewSetting;

/* Returns COLNEW's flag: 1 for success, 0 for a singular matrix, -1 for too many subintervals, -2 if Newton's method fails.
   `calls` holds the most evaluations of the equations before the solve is given up, and gets their number. */
int ColnewSolve(const Statement *statement, ColnewSetting setting, long *calls);

/* u(x) of the last solve. Beyond a cut end it follows its tangent. */
double ColnewValue(double x);

/* Whether the Jacobians agree with differences. A wrong one would slow COLNEW down unnoticed. */
bool HasExactJacobians(const Statement *statement);
