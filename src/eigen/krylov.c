#include "eigen/krylov.h"

/* A spare vector that grows this many times less than the needed ones has found no copy of their eigenvalue. */
#define NO_COPY 1000

/* A linear congruential generator, with Knuth's constants: VecSetRandom() would cost more than a solve. */
PetscErrorCode BVP4EigenSetRandom_Private(BVP4Eigen eigen, Vec v)
{
  const PetscInt size = eigen->op->pencil.size;
  uint64_t       state = eigen->random;
  PetscScalar   *entries;

  PetscFunctionBegin;
  PetscCall(VecGetArrayWrite(v, &entries));
  for (PetscInt i = 0; i < size; i++) {
    state = state * 6364136223846793005U + 1442695040888963407U;
    entries[i] = ((PetscReal)(int)(state >> 33) + 0.5) / (1 << 30) - 1;
  }
  eigen->random = state;
  PetscCall(VecRestoreArrayWrite(v, &entries));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FreeArrays(BVP4Krylov *krylov)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < krylov->capacity; i++) PetscCall(VecDestroy(&krylov->V[i]));
  PetscCall(PetscFree2(krylov->V, krylov->ritz));
  PetscCall(PetscFree3(krylov->H, krylov->re, krylov->im));
  krylov->capacity = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4KrylovDestroy_Private(BVP4Krylov *krylov)
{
  PetscFunctionBegin;
  PetscCall(FreeArrays(krylov));
  PetscCall(DSDestroy(&krylov->ds));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode GetNext(BVP4Krylov *krylov, Vec *next)
{
  PetscFunctionBegin;
  if (!krylov->V[krylov->size]) PetscCall(BVP4OperatorCreateVec_Private(krylov->op, &krylov->V[krylov->size]));
  *next = krylov->V[krylov->size];
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* One pass of Gram-Schmidt on the next vector. Adds its coordinates to h, and sets `removed` to the sum of their sizes. */
static PetscErrorCode Project(BVP4Krylov *krylov, PetscScalar h[], PetscReal *removed)
{
  Vec next = krylov->V[krylov->size];

  PetscFunctionBegin;
  *removed = 0;
  if (!krylov->size) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(VecMDot(next, krylov->size, krylov->V, krylov->re));
  for (PetscInt i = 0; i < krylov->size; i++) {
    h[i] += krylov->re[i];
    krylov->re[i] = -krylov->re[i];
    *removed += PetscAbsScalar(krylov->re[i]);
  }
  PetscCall(VecMAXPY(next, krylov->size, krylov->re, krylov->V));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds the next vector to the basis, unless it lies in the span. Sets h to its coordinates. A pass hands on the basis's lack of
   orthogonality, times what it removes over what it leaves. Two keep that factor small unless only rounding is left, as it is for
   each vector of a block that spans a multiple eigenvalue. */
static PetscErrorCode Append(BVP4Krylov *krylov, PetscScalar h[])
{
  const PetscInt size = krylov->size;
  Vec            next = krylov->V[size];
  PetscReal      norm, removed, largest = 0;

  PetscFunctionBegin;
  PetscCall(PetscArrayzero(h, krylov->capacity));
  for (PetscInt pass = 0; pass < 2; pass++) PetscCall(Project(krylov, h, &removed));
  PetscCall(VecNorm(next, NORM_2, &norm));
  if (removed > norm) {
    PetscCall(Project(krylov, h, &removed));
    PetscCall(VecNorm(next, NORM_2, &norm));
  }
  for (PetscInt i = 0; i < size; i++) largest = PetscMax(largest, PetscAbsScalar(h[i]));
  if (size == krylov->op->pencil.total || !(norm > PETSC_MACHINE_EPSILON * largest)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(VecScale(next, 1 / norm));
  h[krylov->size++] = norm;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4KrylovBegin_Private(BVP4Krylov *krylov, BVP4Eigen eigen, PetscScalar shift, Vec start, PetscInt block, PetscInt steps)
{
  const PetscInt capacity = PetscMin(block + steps, eigen->op->pencil.total) + 1;

  PetscFunctionBegin;
  if (capacity > krylov->capacity) {
    PetscCall(FreeArrays(krylov));
    PetscCall(PetscCalloc2(capacity, &krylov->V, capacity, &krylov->ritz));
    PetscCall(PetscMalloc3((size_t)capacity * capacity, &krylov->H, capacity, &krylov->re, capacity, &krylov->im));
    krylov->capacity = capacity;
  }
  krylov->op = eigen->op;
  krylov->shift = shift;
  krylov->tol = 0;
  krylov->m = krylov->size = 0;
  krylov->given = start != NULL;
  for (PetscInt i = 0; i < block; i++) {
    Vec next = NULL;

    PetscCall(GetNext(krylov, &next));
    if (i < krylov->given) PetscCall(VecCopy(start, next));
    else PetscCall(BVP4EigenSetRandom_Private(eigen, next));
    PetscCall(Append(krylov, krylov->im));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4KrylovWarm_Private(BVP4Krylov *krylov, PetscInt needed, PetscReal offset, PetscInt steps, PetscBool *solved)
{
  PetscFunctionBegin;
  for (PetscInt step = 0; step < steps; step++) {
    const PetscInt block = krylov->size;
    PetscReal      least = krylov->given ? 1 / offset : 0;

    krylov->size = krylov->given;
    for (PetscInt i = krylov->given; i < block; i++) {
      const PetscInt next = krylov->size;

      PetscCall(BVP4OperatorApply_Private(krylov->op, krylov->shift, BVP4_UNCORRECTED, krylov->V[i], krylov->V[next], solved));
      if (!*solved) PetscFunctionReturn(PETSC_SUCCESS);
      PetscCall(Append(krylov, krylov->im));
      if (next < needed) least = PetscAbsScalar(krylov->im[next]);
      else if (step && PetscAbsScalar(krylov->im[next]) < least / NO_COPY) krylov->size = next;
    }
  }
  *solved = (PetscBool)(krylov->size > 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4KrylovRestart_Private(BVP4Krylov *krylov)
{
  const PetscReal norm = PetscHypotReal(PetscAbsScalar(krylov->H[0]), PetscAbsScalar(krylov->H[1]));

  PetscFunctionBegin;
  PetscCall(VecAXPBY(krylov->V[0], krylov->H[1] / norm, krylov->H[0] / norm, krylov->V[1]));
  krylov->m = 0;
  krylov->size = 1;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Leaves the eigenvalues of the square part of H in re and im, and its unit eigenvectors in the DS. */
static PetscErrorCode Diagonalize(BVP4Krylov *krylov, PetscInt *ld)
{
  const PetscInt m = krylov->m;
  PetscScalar   *A;

  PetscFunctionBegin;
  if (!krylov->ds) {
    PetscCall(DSCreate(PETSC_COMM_SELF, &krylov->ds));
    PetscCall(DSSetType(krylov->ds, DSNHEP));
  }
  PetscCall(DSGetLeadingDimension(krylov->ds, ld));
  if (*ld < m) {
    *ld = m + 12;
    PetscCall(DSAllocate(krylov->ds, *ld));
  }
  PetscCall(DSSetDimensions(krylov->ds, m, 0, 0));
  PetscCall(DSGetArray(krylov->ds, DS_MAT_A, &A));
  for (PetscInt j = 0; j < m; j++) PetscCall(PetscArraycpy(A + *ld * j, krylov->H + krylov->capacity * j, m));
  PetscCall(DSRestoreArray(krylov->ds, DS_MAT_A, &A));
  PetscCall(DSSetState(krylov->ds, DS_STATE_RAW));
  PetscCall(PetscArrayzero(krylov->im, m));
  PetscCall(DSSolve(krylov->ds, krylov->re, krylov->im));
  PetscCall(DSVectors(krylov->ds, DS_MAT_X, NULL, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The first of the two columns that hold the vectors of a pair, which belongs to the lambda with negative imaginary part. */
static PetscInt FirstColumn(const BVP4Krylov *krylov, PetscInt i)
{
  return BVP4IsPair_Private(krylov->ritz[i].value) && PetscImaginaryPartComplex(krylov->ritz[i].value) > 0 ? i - 1 : i;
}

/* The residual r of a Ritz vector y is the rest of H times y, and lambda = shift + 1 / theta moves by |r| / |theta|^2. */
static PetscErrorCode FindRitzValues(BVP4Krylov *krylov)
{
  const PetscInt m = krylov->m;
  PetscScalar   *X;
  PetscInt       ld;

  PetscFunctionBegin;
  if (m == 1) {
    const PetscReal size = PetscAbsScalar(krylov->H[0]);

    krylov->ritz[0].value = BVP4BackTransform_Private(krylov->shift, krylov->H[0]);
    krylov->ritz[0].residual = PetscAbsScalar(krylov->H[1]) / size / size;
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(Diagonalize(krylov, &ld));
  PetscCall(DSGetArray(krylov->ds, DS_MAT_X, &X));
  for (PetscInt i = 0; i < m; i++) {
    const PetscComplex theta = BVP4FromPair_Private(krylov->re[i], krylov->im[i]);
    BVP4Ritz          *ritz = &krylov->ritz[i];
    PetscReal          sum = 0;

    ritz->value = BVP4BackTransform_Private(krylov->shift, theta);
    for (PetscInt part = 0; part <= (PetscInt)BVP4IsPair_Private(ritz->value); part++) {
      const PetscScalar *y = X + ld * (FirstColumn(krylov, i) + part);

      for (PetscInt row = m; row < krylov->size; row++) {
        PetscScalar r = 0;

        for (PetscInt j = 0; j < m; j++) r += krylov->H[krylov->capacity * j + row] * y[j];
        sum += PetscAbsScalar(r);
      }
    }
    ritz->residual = sum > 0 ? sum / PetscAbsComplex(theta) / PetscAbsComplex(theta) : 0;
  }
  PetscCall(DSRestoreArray(krylov->ds, DS_MAT_X, &X));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4KrylovExtend_Private(BVP4Krylov *krylov, PetscInt steps, PetscBool *solved)
{
  PetscFunctionBegin;
  *solved = PETSC_TRUE;
  for (; krylov->m < PetscMin(steps, krylov->size); krylov->m++) {
    Vec next = NULL;

    PetscCall(GetNext(krylov, &next));
    PetscCall(BVP4OperatorApply_Private(krylov->op, krylov->shift, krylov->tol, krylov->V[krylov->m], next, solved));
    if (!*solved) PetscFunctionReturn(PETSC_SUCCESS);
    PetscCall(Append(krylov, krylov->H + krylov->capacity * krylov->m));
  }
  PetscCall(FindRitzValues(krylov));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4KrylovCreateVector_Private(BVP4Krylov *krylov, PetscInt i, PetscInt part, Vec *v)
{
  const PetscInt first = FirstColumn(krylov, i);
  PetscScalar   *X;
  PetscInt       ld;

  PetscFunctionBegin;
  PetscCall(BVP4OperatorCreateVec_Private(krylov->op, v));
  PetscCall(DSGetLeadingDimension(krylov->ds, &ld));
  PetscCall(DSGetArray(krylov->ds, DS_MAT_X, &X));
  PetscCall(VecMAXPY(*v, krylov->m, X + ld * (first + part), krylov->V));
  PetscCall(DSRestoreArray(krylov->ds, DS_MAT_X, &X));
  if (part && first < i) PetscCall(VecScale(*v, -1));
  PetscFunctionReturn(PETSC_SUCCESS);
}
