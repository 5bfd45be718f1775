/* Gives a mode unit L2 norm and a sign, or a phase, that does not depend on the mesh; and then the scale that the user has asked for. */
#include "eigen/eigenimpl.h"
#include "panel/turning.h"
#include "solver/results/report.h"

/* A derivative at a is negligible below this share of its size elsewhere. */
#define NEGLIGIBLE ((PetscReal)1e-6)

/* The first rise of a mode is sought at this many points for each node. */
#define POINTS_PER_NODE 4

/* This many terms of a series are summed together, in registers. */
#define BLOCK 10

/* A mode on one panel. */
typedef struct {
  PetscInt  parts;
  BVP4Piece part[2];
} Piece;

static void GetPiece(const BVP4Mode *mode, PetscInt i, Piece *piece)
{
  piece->parts = mode->function[1] ? 2 : 1;
  for (PetscInt part = 0; part < piece->parts; part++) BVP4FieldGetPiece_Private(mode->function[part], i, &piece->part[part]);
}

static PetscComplex Value(const Piece *piece, PetscReal x)
{
  PetscScalar values[2] = {0, 0};

  for (PetscInt part = 0; part < piece->parts; part++) BVP4PieceComponent_Private(&piece->part[part], 0, 1, &x, &values[part]);
  return BVP4FromPair_Private(values[0], values[1]);
}

static PetscComplex Entry(const BVP4Mode *mode, size_t k)
{
  return BVP4FromPair_Private(mode->function[0]->y[k], mode->function[1] ? mode->function[1]->y[k] : 0);
}

static void Multiply(BVP4Mode *mode, PetscComplex factor)
{
  for (size_t k = 0; k < mode->function[0]->entries; k++) {
    if (mode->function[1]) {
      const PetscComplex product = factor * Entry(mode, k);

      mode->function[0]->y[k] = PetscRealPartComplex(product);
      mode->function[1]->y[k] = PetscImaginaryPartComplex(product);
    } else mode->function[0]->y[k] *= BVP4ToScalar_Private(factor);
  }
}

/* The Legendre series of u on a panel of half-width 1, for a 1 in each of its inputs: the state, and the first part of the slopes. */
typedef struct {
  PetscInt  size;                                                                /* of a series, and of the inputs */
  PetscReal series[(BVP4_MAX_NODES + 3) / BLOCK + 1][BVP4_MAX_NODES + 4][BLOCK]; /* [block of terms][input], padded with zeros */
} Basis;

/* Each term is scaled to its root mean square. */
static void FindBasis(const BVP4Field *field, Basis *basis)
{
  PetscScalar inputs[4 + 4 * BVP4_MAX_NODES] = {0};
  PetscReal   scale[BVP4_MAX_NODES + 4];
  BVP4Series  series;

  basis->size = field->mesh->rule->n + 4;
  for (PetscInt k = 0; k < basis->size; k++) scale[k] = 1 / PetscSqrtReal(2 * k + 1);
  for (PetscInt e = 0; e < basis->size; e++) {
    inputs[e] = 1;
    BVP4SeriesCreate_Private(field->mesh->rule, field->form, -1, 1, inputs, inputs + 4, &series);
    BVP4SeriesAbsorbState_Private(&series);
    for (PetscInt k = 0; k < basis->size || k % BLOCK; k++)
      basis->series[k / BLOCK][e][k % BLOCK] = k < basis->size ? scale[k] * PetscRealPart(series.c[0][k]) : 0;
    inputs[e] = 0;
  }
}

/* The mean of |u|^2 on panel i, by Parseval's identity. */
static PetscReal MeanSquare(const Basis *basis, const BVP4Field *field, PetscInt i)
{
  const PetscInt     size = basis->size, order = field->form == BVP4_FORM_FORCES ? 1 : 4; /* of the derivative that the slopes are */
  const PetscReal    h = BVP4PanelWidth_Private(field->mesh, i) / 2;
  const PetscScalar *slopes = BVP4FieldSlopes_Private(field, i, 0);
  PetscReal          sum = 0;

  for (PetscInt first = 0; first < size; first += BLOCK) {
    PetscScalar c[BLOCK] = {0};

    for (PetscInt e = 4; e < size; e++)
      for (PetscInt k = 0; k < BLOCK; k++) c[k] += basis->series[first / BLOCK][e][k] * slopes[e - 4];
    for (PetscInt j = order - 1; j >= 0; j--)
      for (PetscInt k = 0; k < BLOCK; k++) c[k] = h * c[k] + basis->series[first / BLOCK][j][k] * field->y[4 * (size_t)i + j];
    for (PetscInt k = 0; k < BLOCK; k++) sum += PetscRealPart(c[k] * PetscConj(c[k]));
  }
  return sum;
}

static PetscErrorCode RootMeanSquare(const Basis *basis, const BVP4Mode *mode, PetscReal *rms)
{
  const BVP4Mesh      *mesh = mode->function[0]->mesh;
  const BVP4Partition *partition = &mesh->partition;
  PetscReal            sum = 0;

  PetscFunctionBegin;
  for (PetscInt part = 0; part < 2 && mode->function[part]; part++)
    for (PetscInt i = 0; i < partition->m; i++)
      sum += BVP4PanelWidth_Private(mesh, i) / (partition->b - partition->a) * MeanSquare(basis, mode->function[part], i);
  PetscCall(BVP4Reduce_Private(partition, &sum, 1, MPIU_REAL, MPIU_SUM));
  *rms = PetscSqrtReal(sum);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* u where |u| first reaches `level` on this rank, or 0 if it does not. */
static PetscComplex FirstRise(const BVP4Mode *mode, PetscReal level)
{
  const BVP4Mesh *mesh = mode->function[0]->mesh;
  const PetscInt  points = POINTS_PER_NODE * mesh->rule->n;
  Piece           piece;

  for (PetscInt i = 0; i < mesh->partition.m; i++) {
    const PetscReal width = BVP4PanelWidth_Private(mesh, i);

    GetPiece(mode, i, &piece);
    for (PetscInt k = 1; k <= points; k++) {
      PetscReal step = width / points, x = mesh->partition.x[i] + k * step;

      if (PetscAbsComplex(Value(&piece, x)) < level) continue;
      while (step > PETSC_MACHINE_EPSILON * width / 2) {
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

/* The value that is to be positive: the first derivative at a that is not negligible, or else u at its first rise. */
static PetscErrorCode FindAnchor(const BVP4Mode *mode, PetscReal rms, PetscScalar stiffness, PetscComplex *anchor)
{
  const BVP4Partition *partition = &mode->function[0]->mesh->partition;
  PetscReal            sizes[4] = {0};

  PetscFunctionBegin;
  for (PetscInt j = 0; j < 4; j++)
    for (PetscInt i = 0; i < partition->m; i++) sizes[j] = PetscMax(sizes[j], PetscAbsComplex(Entry(mode, 4 * (size_t)i + j)));
  PetscCall(BVP4Reduce_Private(partition, sizes, 4, MPIU_REAL, MPIU_MAX));
  *anchor = 0;
  for (PetscInt j = 3; j >= 0 && partition->rank == 0; j--) {
    const PetscScalar unit = j >= 2 ? stiffness : 1;
    const PetscReal   size = PetscMax(sizes[j], PetscAbsScalar(unit) * rms / PetscPowRealInt(partition->b - partition->a, j));

    if (PetscAbsComplex(Entry(mode, j)) > NEGLIGIBLE * size) *anchor = Entry(mode, j) / unit;
  }
  PetscCall(ShareFirst(partition, anchor));
  if (*anchor != 0) PetscFunctionReturn(PETSC_SUCCESS);
  *anchor = FirstRise(mode, rms / 2);
  PetscCall(ShareFirst(partition, anchor));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Normalize(const Basis *basis, BVP4Mode *mode, PetscScalar stiffness)
{
  const BVP4Domain *domain = mode->function[0]->mesh->domain;
  PetscComplex      anchor;
  PetscReal         rms = 0;

  PetscFunctionBegin;
  PetscCall(RootMeanSquare(basis, mode, &rms));
  PetscCall(FindAnchor(mode, rms, stiffness, &anchor));
  PetscCheck(anchor != 0, domain->comm, PETSC_ERR_FP, "A mode is too small or too large for this precision: change the units");
  Multiply(mode, PetscConjComplex(anchor) / PetscAbsComplex(anchor) / (rms * PetscSqrtReal(domain->b - domain->a)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ModesNormalize_Private(BVP4Modes *modes, PetscInt count, PetscScalar stiffness)
{
  Basis basis;

  PetscFunctionBegin;
  if (count) FindBasis(modes->mode[0].function[0], &basis);
  for (PetscInt i = 0; i < count; i++) PetscCall(Normalize(&basis, &modes->mode[i], stiffness));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The largest |u| on a panel, and u at the first place where |u| is at least `level`. It looks at the ends, and where the interpolant of
   |u|^2 turns unless that stays below the level. */
static void FindPeak(const BVP4Mode *mode, const BVP4Rule *rule, PetscInt i, PetscReal level, PetscReal *peak, PetscComplex *first)
{
  const PetscReal *ends = mode->function[0]->mesh->partition.x + i, h = (ends[1] - ends[0]) / 2;
  PetscScalar      squares[BVP4_MAX_NODES], c[BVP4_MAX_NODES];
  PetscReal        t[BVP4_MAX_NODES], bound = 0;
  PetscInt         count;
  Piece            piece;

  GetPiece(mode, i, &piece);
  for (PetscInt k = 0; k < rule->n; k++) squares[k] = PetscSqr(PetscAbsComplex(Value(&piece, ends[0] + h * rule->s[k])));
  BVP4LegendreSeries_Private(rule, squares, c);
  for (PetscInt k = 0; k < rule->n; k++) bound += PetscAbsScalar(c[k]);
  count = bound >= level * level ? BVP4TurningPoints_Private(rule->n, c, PETSC_FALSE, t) : 0;
  for (PetscInt k = -1; k <= count; k++) {
    const PetscComplex u = Value(&piece, k < 0 || k == count ? ends[k == count] : ends[0] + h * (t[k] + 1));

    *peak = PetscMax(*peak, PetscAbsComplex(u));
    if (first && *first == 0 && PetscAbsComplex(u) >= level) *first = u;
  }
}

/* Of peaks that agree to half the digits, as in a symmetric beam, the leftmost becomes 1. */
static PetscErrorCode NormalizePeak(BVP4Mode *mode)
{
  const BVP4Mesh *mesh = mode->function[0]->mesh;
  const BVP4Rule *rule;
  PetscComplex    first = 0;
  PetscReal       peak = 0, unused = 0;

  PetscFunctionBegin;
  PetscCall(BVP4RuleGet_Private(PetscMin(2 * mesh->rule->n, BVP4_MAX_NODES), &rule));
  for (PetscInt i = 0; i < mesh->partition.m; i++) FindPeak(mode, rule, i, peak, &peak, NULL);
  PetscCall(BVP4Reduce_Private(&mesh->partition, &peak, 1, MPIU_REAL, MPIU_MAX));
  for (PetscInt i = 0; i < mesh->partition.m && first == 0; i++)
    FindPeak(mode, rule, i, peak * (1 - PETSC_SQRT_MACHINE_EPSILON), &unused, &first);
  PetscCall(ShareFirst(&mesh->partition, &first));
  Multiply(mode, PetscConjComplex(first) / PetscAbsComplex(first) / peak);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode NormalizeMass(BVP4Eigen eigen, BVP4Mode *mode)
{
  PetscReal mass[2] = {0, 0};

  PetscFunctionBegin;
  for (PetscInt part = 0; part < 2 && mode->function[part]; part++)
    PetscCall(BVP4GetModalMass_Private(eigen->bvp, mode->function[part], eigen->degree, &mass[part]));
  mass[0] = PetscAbsReal(mass[0] + mass[1]);
  PetscCheck(mass[0] > 0 && mass[0] < PETSC_MAX_REAL, PetscObjectComm((PetscObject)eigen), PETSC_ERR_USER_INPUT,
             "-bvp4_normalize mass: a mode has no finite mass; normalize by the peak");
  Multiply(mode, 1 / PetscSqrtReal(mass[0]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenRescale_Private(BVP4Eigen eigen)
{
  BVP4Normalization normalization;

  PetscFunctionBegin;
  PetscCall(BVP4GetNormalization(eigen->bvp, &normalization));
  for (PetscInt i = 0; i < eigen->nconv; i++) {
    if (normalization == BVP4_NORMALIZE_MASS) PetscCall(NormalizeMass(eigen, &eigen->modes.mode[i]));
    if (normalization == BVP4_NORMALIZE_PEAK) PetscCall(NormalizePeak(&eigen->modes.mode[i]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
