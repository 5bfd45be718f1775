/* The functions and the named results of a solution or of a mode. Every function is collective. */
#pragma once

#include "mesh/field.h"
#include "output/range.h"
#include <bvp4.h>

typedef struct BVP4Named BVP4Named;

/* Those of the solution belong to the solver, and last as long as it does. */
PETSC_INTERN PetscErrorCode BVP4GetNamed_Private(BVP4 bvp, BVP4Named **named);

/* Those of a mode of the solver's present problem, with the relative errors of its eigenvalue and its shape. Without a field, all results are NaN. */
PETSC_INTERN PetscErrorCode BVP4NamedCreate_Private(BVP4 bvp, const BVP4Field *field, PetscScalar lambda, PetscReal lambda_error,
                                                    PetscReal error, BVP4Named **named);
PETSC_INTERN PetscErrorCode BVP4NamedDestroy_Private(BVP4Named **named);

/* Results are numbered as by BVP4GetResultName(). The first refuses a name that is not that of a `number`, or of a function. */
PETSC_INTERN PetscErrorCode BVP4FindResult_Private(BVP4 bvp, const char name[], PetscBool number, PetscInt *k);
PETSC_INTERN PetscErrorCode BVP4NamedGetNumber_Private(BVP4Named *named, PetscInt k, PetscScalar *value, PetscReal *error);
PETSC_INTERN PetscErrorCode BVP4NamedEvaluate_Private(BVP4Named *named, PetscInt k, BVP4Side side, PetscInt count, const PetscReal x[],
                                                      PetscScalar values[]);
PETSC_INTERN PetscErrorCode BVP4NamedGetExtremes_Private(BVP4Named *named, PetscInt k, BVP4Part part, PetscReal *xmin, PetscReal *min,
                                                         PetscReal *xmax, PetscReal *max);
PETSC_INTERN PetscErrorCode BVP4NamedGetRange_Private(BVP4Named *named, PetscInt k, BVP4Range *range);

/* Adds the value of number k, or a warning if function k has this range and it is rough. In a warning, the suffix follows the name. */
PETSC_INTERN PetscErrorCode BVP4NamedNoteNumber_Private(BVP4Named *named, PetscInt k, const char suffix[], BVP4Notes *notes);
PETSC_INTERN PetscErrorCode BVP4NoteRange_Private(const BVP4Range *range, const char suffix[], BVP4Notes *notes);

/* The range of u of any field. */
PETSC_INTERN PetscErrorCode BVP4GetFieldRange_Private(BVP4 bvp, const BVP4Field *field, BVP4Range *range);

/* mass.c. The real part of (u, B u) for a mode of the solver's present problem, with the masses at points. B is the factor of the highest
   power of lambda. */
PETSC_INTERN PetscErrorCode BVP4GetModalMass_Private(BVP4 bvp, const BVP4Field *field, PetscInt degree, PetscReal *mass);
