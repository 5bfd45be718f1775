/* The inside of a BVP4Function. Other classes read one through the public functions, none of which communicates. */
#pragma once

#include "function/curve.h"
#include <bvp4.h>

#define BVP4_QUANTITIES (BVP4_SHEAR + 1)

/* What lies beyond an end of the curves. */
typedef struct {
  PetscBool infinite; /* the rest holds only if so */
  PetscInt  degree;   /* of the polynomial that u tends to */
  PetscReal settled;  /* from here to the cut, the solver found u at that limit */
} BVP4Beyond;

struct _p_BVP4Function {
  PETSCHEADER(int);
  PetscBool  beam, mode;
  PetscReal  estimate;
  PetscReal  eigenvalue[2]; /* the real and the imaginary part */
  BVP4Beyond beyond[2];
  BVP4Curve  curves[BVP4_QUANTITIES]; /* all with the same two ends */
};

static inline PetscInt BVP4FunctionQuantities_Private(BVP4Function f)
{
  return f->beam ? BVP4_QUANTITIES : BVP4_MOMENT;
}

/* End 0 or 1 of the curves. */
static inline PetscReal BVP4FunctionEnd_Private(BVP4Function f, PetscInt end)
{
  return f->curves[BVP4_U].x[end ? f->curves[BVP4_U].pieces : 0];
}

/* An empty function. */
PETSC_INTERN PetscErrorCode BVP4FunctionCreate_Private(MPI_Comm comm, BVP4Function *f);

/* Collective, as BVP4EvaluateQuantity() is. */
typedef PetscErrorCode BVP4QuantityFn(void *ctx, BVP4Quantity quantity, BVP4Side side, PetscInt count, const PetscReal x[],
                                      PetscScalar values[]);

/* Collective. Makes a function of what a solver has found on this mesh. The caller adds the estimate, and any degrees or eigenvalue. */
PETSC_INTERN PetscErrorCode BVP4FunctionFit_Private(const BVP4Mesh *mesh, PetscBool beam, BVP4QuantityFn *evaluate, void *ctx,
                                                    BVP4Function *f);

/* Each raises an error on this rank: unless the function has the quantity; and unless x is in its interval, to rounding. */
PETSC_INTERN PetscErrorCode BVP4FunctionCheckQuantity_Private(BVP4Function f, BVP4Quantity quantity);
PETSC_INTERN PetscErrorCode BVP4FunctionCheckPoint_Private(BVP4Function f, PetscReal x);

/* The quantity at a distance d beyond a cut, where it is a polynomial. With `integrated`, its integral from the cut. */
PETSC_INTERN PetscScalar BVP4FunctionLimit_Private(BVP4Function f, BVP4Quantity quantity, PetscInt end, PetscBool integrated, PetscReal d);

/* The bytes with which every format begins: the magic, the number of the format and the size. */
#define BVP4_PREAMBLE 24

/* store.c. From the first `size` bytes of a stored function, gets the number that there should be; and fills an empty function from all. */
PETSC_INTERN PetscErrorCode BVP4ReadPreamble_Private(size_t size, const unsigned char bytes[], uint64_t *whole);
PETSC_INTERN PetscErrorCode BVP4FunctionRead_Private(size_t size, const unsigned char bytes[], BVP4Function f);
