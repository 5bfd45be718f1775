/* Gives a mode unit L2 norm and a sign, or a phase, that does not depend on the partition. */
#include "eigen/eigenimpl.h"

/* A mode on one panel. */
typedef struct {
  PetscInt   parts;
  BVP4Series series[2];
} Piece;

static void GetPiece(BVP4Eigen eigen, const BVP4Mode *mode, PetscInt i, Piece *piece)
{
  piece->parts = mode->function[1] ? 2 : 1;
  for (PetscInt part = 0; part < piece->parts; part++) {
    const BVP4Piecewise u = BVP4ModeFunction_Private(eigen, mode, part);

    BVP4PiecewiseSeries_Private(&u, i, &piece->series[part]);
  }
}

static PetscComplex Value(const Piece *piece, PetscReal x)
{
  PetscScalar values[2] = {0, 0};

  for (PetscInt part = 0; part < piece->parts; part++) BVP4SeriesEvaluate_Private(&piece->series[part], 0, 1, &x, &values[part]);
  return BVP4FromPair_Private(values[0], values[1]);
}

static PetscComplex Entry(const BVP4Mode *mode, size_t k)
{
  return BVP4FromPair_Private(mode->function[0][k], mode->function[1] ? mode->function[1][k] : 0);
}

static void Multiply(BVP4Eigen eigen, BVP4Mode *mode, PetscComplex factor)
{
  const size_t entries = 4 + (size_t)eigen->partition.m * (4 + eigen->rule->n);

  for (size_t k = 0; k < entries; k++) {
    if (mode->function[1]) {
      const PetscComplex product = factor * Entry(mode, k);

      mode->function[0][k] = PetscRealPartComplex(product);
      mode->function[1][k] = PetscImaginaryPartComplex(product);
    } else mode->function[0][k] *= BVP4ToScalar_Private(factor);
  }
}

/* By Parseval's identity for the Legendre series. */
static PetscErrorCode RootMeanSquare(BVP4Eigen eigen, const BVP4Mode *mode, PetscReal *rms)
{
  const BVP4Partition *partition = &eigen->partition;
  PetscReal            sum = 0;
  Piece                piece;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < partition->m; i++) {
    GetPiece(eigen, mode, i, &piece);
    for (PetscInt part = 0; part < piece.parts; part++) {
      BVP4Series *series = &piece.series[part];
      PetscReal   mean = 0;

      BVP4SeriesAbsorbState_Private(series);
      for (PetscInt k = series->n + 3; k >= 0; k--) mean += PetscSqr(PetscAbsScalar(series->c[0][k])) / (2 * k + 1);
      sum += 2 * series->h / (partition->b - partition->a) * mean;
    }
  }
  PetscCall(BVP4Reduce_Private(partition, &sum, 1, MPIU_REAL, MPIU_SUM));
  *rms = PetscSqrtReal(sum);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* u where |u| first reaches `level` on this rank, or 0 if it does not. */
static PetscComplex FirstRise(BVP4Eigen eigen, const BVP4Mode *mode, PetscReal level)
{
  const PetscInt points = 4 * eigen->rule->n;
  Piece          piece;

  for (PetscInt i = 0; i < eigen->partition.m; i++) {
    GetPiece(eigen, mode, i, &piece);
    for (PetscInt k = 1; k <= points; k++) {
      PetscReal step = 2 * piece.series[0].h / points, x = piece.series[0].left + k * step;

      if (PetscAbsComplex(Value(&piece, x)) < level) continue;
      while (step > PETSC_MACHINE_EPSILON * piece.series[0].h) {
        step /= 2;
        if (PetscAbsComplex(Value(&piece, x - step)) >= level) x -= step;
      }
      return Value(&piece, x);
    }
  }
  return 0;
}

/* Gives all ranks the value of the first that has one. */
static PetscErrorCode ShareFirst(const BVP4Partition *partition, PetscComplex *value)
{
  PetscMPIInt owner = *value != 0 ? partition->rank : partition->size - 1;
  PetscReal   parts[2] = {PetscRealPartComplex(*value), PetscImaginaryPartComplex(*value)};

  PetscFunctionBegin;
  PetscCall(BVP4Reduce_Private(partition, &owner, 1, MPI_INT, MPI_MIN));
  PetscCallMPI(MPI_Bcast(parts, 2, MPIU_REAL, owner, partition->comm));
  *value = PetscCMPLX(parts[0], parts[1]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The value that is to be positive. A derivative at a is negligible below 1e-6 of its size elsewhere. */
static PetscErrorCode FindAnchor(BVP4Eigen eigen, const BVP4Mode *mode, PetscReal rms, PetscComplex *anchor)
{
  const BVP4Partition *partition = &eigen->partition;
  PetscReal            sizes[4];

  PetscFunctionBegin;
  for (PetscInt j = 0; j < 4; j++) {
    sizes[j] = rms / PetscPowRealInt(partition->b - partition->a, j);
    for (PetscInt i = 0; i < partition->m; i++) sizes[j] = PetscMax(sizes[j], PetscAbsComplex(Entry(mode, 4 * (size_t)i + j)));
  }
  PetscCall(BVP4Reduce_Private(partition, sizes, 4, MPIU_REAL, MPIU_MAX));
  *anchor = 0;
  for (PetscInt j = 3; j >= 0 && partition->rank == 0; j--)
    if (PetscAbsComplex(Entry(mode, j)) > 1e-6 * sizes[j]) *anchor = Entry(mode, j);
  PetscCall(ShareFirst(partition, anchor));
  if (*anchor != 0) PetscFunctionReturn(PETSC_SUCCESS);
  *anchor = FirstRise(eigen, mode, rms / 2);
  PetscCall(ShareFirst(partition, anchor));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenNormalize_Private(BVP4Eigen eigen, BVP4Mode *mode)
{
  PetscComplex anchor;
  PetscReal    rms;

  PetscFunctionBegin;
  PetscCall(RootMeanSquare(eigen, mode, &rms));
  PetscCall(FindAnchor(eigen, mode, rms, &anchor));
  PetscCheck(anchor != 0, eigen->partition.comm, PETSC_ERR_FP, "A mode is too small or too large for this precision: change the units");
  Multiply(eigen, mode,
           PetscConjComplex(anchor) / PetscAbsComplex(anchor) / (rms * PetscSqrtReal(eigen->partition.b - eigen->partition.a)));
  PetscFunctionReturn(PETSC_SUCCESS);
}
