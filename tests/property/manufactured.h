/* Random problems with known solutions. The truth and the data are computed in the type Wide, and rounded once. */
#pragma once

#include "property/random.h"
#include <bvp4.h>

#if defined(PETSC_USE_REAL___FLOAT128)
typedef PetscReal   Wide; /* there is nothing wider */
typedef PetscScalar WideScalar;
#elif defined(PETSC_USE_COMPLEX)
typedef long double Wide;
typedef long double _Complex WideScalar;
#else
typedef long double Wide, WideScalar;
#endif

enum {
  MAX_JOINTS = 3,
  TERMS = 3
};

typedef enum {
  TAME,       /* all coefficients of order one, and any conditions */
  GENERAL,    /* all coefficients, with solutions that vary on up to a tenth of the interval */
  FOUNDATION, /* a large positive a0 */
  TENSION,    /* a large negative a2, and a boundary layer */
  VIBRATION,  /* a large negative a0 */
  RESONANCE,  /* constant coefficients, up to 1e-10 from an eigenvalue */
  FAMILIES
} Family;

/* In t = (x - a) / (b - a): amplitude times sin(z), exp(z), 1 / (1 + z^2) or (1 + z)^5, with z = rate (t - centre). */
typedef struct {
  enum {
    WAVE,
    EXPONENTIAL,
    PEAK,
    POWER
  } shape;
  WideScalar amplitude;
  Wide       rate, centre;
} Term;

/* Between two joints, u is the sum of the terms, and a_j = (c[j][0] + c[j][1] t + c[j][2] t^2) (b - a)^j. */
typedef struct {
  Term       terms[TERMS];
  WideScalar c[5][3];
} Piece;

typedef struct {
  Random      random;
  Family      family;
  PetscReal   a, b, joints[MAX_JOINTS];
  PetscInt    njoints;
  PetscReal   rate; /* at which solutions of the equation vary, in t */
  const char *conditions, *joint_kinds[MAX_JOINTS];
  Piece       pieces[MAX_JOINTS + 1];
} Problem;

/* Makes the problem of this seed, the same on all ranks, and states it in `bvp`, which keeps a pointer to it. */
PetscErrorCode ProblemCreate(PetscInt seed, BVP4 bvp, Problem *problem);

/* Prints what was drawn, on rank 0. */
PetscErrorCode ProblemView(const Problem *problem);

/* Sets u[j] to the j-th derivative of the true solution. */
void ProblemTruth(const Problem *problem, PetscReal x, BVP4Side side, WideScalar u[5]);
