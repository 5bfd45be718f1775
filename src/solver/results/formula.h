/* The numerics of named results: a formula in the functions of a field, on one panel and over all. */
#pragma once

#include "solver/results/named.h"
#include "solver/results/quantity.h"

/* A number, with what may be wrong with it. */
typedef struct {
  PetscScalar value;
  PetscReal   error;
  const char *doubt; /* why it may be worse than that, as words that follow its name; or NULL */
} BVP4Figure;

struct BVP4Named {
  BVP4Reader    reader;
  BVP4Formulas *formulas;
  PetscReal     errors[BVP4_FORMULA_FUNCTIONS]; /* of u to the shear, if a formula needs them */
  PetscInt      known;                          /* the scalars before this one have been found, and the rest are NaN */
  PetscScalar  *scalars;
  BVP4Figure   *figures; /* of the scalars */
  BVP4Figure   *numbers; /* of the results that are numbers */
};

/* One formula on one of this rank's panels. None of its functions is collective. */
typedef struct {
  BVP4Named       *named;
  PetscInt         formula;
  const BVP4Piece *piece;
} BVP4Patch;

/* The Legendre series of a formula between two places. */
typedef struct {
  PetscReal       left, right;
  const BVP4Rule *rule;
  PetscScalar     values[BVP4_MAX_NODES], c[BVP4_MAX_NODES];
  PetscReal       size, tail;        /* the largest value, and the last coefficients. Neither is finite if some value is not */
  PetscReal       noise, mean_noise; /* what the errors of the functions, the scalars and x do to the values, at most and on average */
} BVP4Fit;

/* formula.c. Samples the formula as it stands, at up to BVP4_PIECE_POINTS points. `errors` may be NULL. */
PETSC_INTERN PetscErrorCode BVP4PatchSample_Private(const BVP4Patch *patch, PetscBool from_left, PetscInt count, const PetscReal x[],
                                                    PetscScalar values[], PetscReal errors[]);
PETSC_INTERN PetscErrorCode BVP4PatchFit_Private(const BVP4Patch *patch, PetscInt nodes, PetscReal left, PetscReal right, BVP4Fit *fit);

PETSC_INTERN PetscScalar BVP4FitSum_Private(const BVP4Fit *fit, PetscReal x);

/* The value at a point or, where the formula is singular, its limit from that side. */
PETSC_INTERN PetscErrorCode BVP4PatchValue_Private(const BVP4Patch *patch, PetscBool from_left, PetscReal x, BVP4Figure *figure);

/* A formula that is a number. */
PETSC_INTERN PetscErrorCode BVP4FormulaNumber_Private(BVP4Named *named, PetscInt formula, BVP4Figure *figure);

/* Collective. The same as BVP4PatchValue_Private() anywhere; and the values at any points. */
PETSC_INTERN PetscErrorCode BVP4FormulaValue_Private(BVP4Named *named, PetscInt formula, PetscBool from_left, PetscReal x,
                                                     BVP4Figure *figure);
PETSC_INTERN PetscErrorCode BVP4FormulaLimit_Private(BVP4Named *named, PetscInt formula, PetscInt end,
                                                     BVP4Figure *figure); /* at an infinite end */
PETSC_INTERN PetscErrorCode BVP4FormulaEvaluate_Private(BVP4Named *named, PetscInt formula, BVP4Side side, PetscInt count,
                                                        const PetscReal x[], PetscScalar values[]);

/* survey.c. Both are collective. */
PETSC_INTERN PetscErrorCode BVP4FormulaIntegral_Private(BVP4Named *named, PetscInt formula, PetscReal from, PetscReal to,
                                                        BVP4Figure *figure);
PETSC_INTERN PetscErrorCode BVP4FormulaExtremes_Private(BVP4Named *named, PetscInt formula, BVP4Part part, BVP4Contest *contest,
                                                        PetscBool *rough);

/* named.c. Collective. The formulas of the solver's results, or NULL if it has none. */
PETSC_INTERN PetscErrorCode BVP4GetFormulas_Private(BVP4 bvp, BVP4Formulas **formulas);

/* range.c. Collective. The range of a quantity; its `scale` and `error` are the caller's to set first. */
PETSC_INTERN PetscErrorCode BVP4FindRange_Private(const BVP4Reader *reader, BVP4Range *range);

/* x itself, or the infinite end at whose limit the solution is there. */
PETSC_INTERN PetscReal BVP4PlaceOrEnd_Private(BVP4 bvp, PetscReal x);
