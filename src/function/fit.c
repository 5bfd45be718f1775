/* Fitting a curve. What the solver holds is a polynomial on each panel, and is matched at once. What it finds with the data of the problem,
   such as u'' = M / c, may need the panel halved. */
#include "function/curve.h"
#include "panel/series.h"

/* On n nodes u has n + 4 terms, and two more show that nothing is left. */
#define EXTRA_TERMS 6

/* A tail of this size, beside the largest value on the panel, is the rounding of the samples. */
#define RESOLVED (64 * PETSC_MACHINE_EPSILON)

/* At a cusp the terms fall slowly, and the error is many times the tail. So halving, once begun, goes on to this. */
#define RESOLVED_HALF (8 * PETSC_MACHINE_EPSILON)

/* Halving shrinks the tail by more than this on a half where the source is smooth. If it does so on neither, the tail is noise. */
#define GAIN 16

typedef struct {
  PetscReal left, right;
  PetscReal size, tail; /* the first of its whole panel */
  PetscInt  parent;     /* -1 for a panel */
  PetscInt  next;       /* from left to right, where halves follow their parent; or -1 */
  PetscBool halved;
} Span;

typedef struct {
  const BVP4Partition *partition;
  const BVP4Rule      *rule;
  BVP4CurveSourceFn   *source;
  void                *ctx;
  PetscInt             count;
  Span                *spans;  /* this rank's panels, and then the halves of each round in pairs */
  BVP4Curve            fitted; /* data for each span, without x */
  PetscReal           *x;      /* work space for the samples */
  PetscScalar         *values;
} Fit;

/* Whether the nodes of a span are distinct numbers, well apart from its ends. */
static PetscBool HoldsNodes(const BVP4Rule *rule, PetscReal left, PetscReal right)
{
  return (PetscBool)((right - left) / 2 * rule->s[0] > 2 * PETSC_MACHINE_EPSILON * PetscMax(PetscAbsReal(left), PetscAbsReal(right)));
}

/* Rounding moves the nodes x, on a narrow span by a good part of its width. This gives the values at the true nodes, by Lagrange's formula. */
static void MoveToNodes(const BVP4Rule *rule, const Span *span, const PetscReal x[], const PetscScalar values[], PetscScalar nodal[])
{
  const PetscInt n = rule->n;
  PetscReal      s[BVP4_MAX_NODES], weight[BVP4_MAX_NODES];

  for (PetscInt k = 0; k < n; k++) s[k] = (x[k] - span->left) / ((span->right - span->left) / 2);
  for (PetscInt k = 0; k < n; k++) {
    PetscReal product = 1;

    for (PetscInt j = 0; j < n; j++) product *= j == k ? 1 : s[k] - s[j];
    weight[k] = 1 / product;
  }
  for (PetscInt i = 0; i < n; i++) {
    PetscReal product = 1;

    nodal[i] = 0;
    for (PetscInt k = 0; k < n; k++) product *= rule->s[i] - s[k];
    for (PetscInt k = 0; k < n; k++)
      if (k != i) nodal[i] += (values[k] - values[i]) * (product * weight[k] / (rule->s[i] - s[k]));
    nodal[i] += values[i];
  }
}

static void FitSpan(Fit *fit, PetscInt i, const PetscReal x[], const PetscScalar values[])
{
  const PetscInt  n = fit->rule->n;
  Span           *span = &fit->spans[i];
  PetscScalar     nodal[BVP4_MAX_NODES], *series = BVP4CurveSeries_Private(&fit->fitted, i);
  const PetscBool moves = HoldsNodes(fit->rule, span->left, span->right);

  if (moves) MoveToNodes(fit->rule, span, x, values, nodal);
  BVP4LegendreSeries_Private(fit->rule, moves ? nodal : values, series);
  span->tail = PetscAbsScalar(series[n - 1]) + PetscAbsScalar(series[n - 2]);
  for (PetscInt k = 0; span->parent < 0 && k < n; k++) span->size = PetscMax(span->size, PetscAbsScalar(values[k]));
}

/* Collective. Fits the spans from `first` on. Each has its left end and its nodes among the samples, and all right ends come last. */
static PetscErrorCode Sample(Fit *fit, PetscInt first)
{
  const PetscInt n = fit->rule->n, count = fit->count - first;
  PetscInt       last;

  PetscFunctionBegin;
  PetscCall(PetscIntMultError(count, n + 1, &last));
  PetscCall(PetscFree2(fit->x, fit->values));
  PetscCall(PetscMalloc2((size_t)last + count + 1, &fit->x, (size_t)last + count + 1, &fit->values));
  PetscCall(PetscRealloc(sizeof(PetscScalar) * (fit->count + 1) * (2 + n), &fit->fitted.data));
  for (PetscInt i = 0; i < count; i++) {
    const Span *span = &fit->spans[first + i];
    PetscReal  *x = fit->x + (size_t)i * (n + 1);

    x[0] = span->left;
    for (PetscInt k = 0; k < n; k++) {
      const PetscReal node = span->left + (span->right - span->left) / 2 * fit->rule->s[k];

      x[k + 1] = node < span->right ? node : x[k];
    }
    fit->x[last + i] = span->right;
  }
  PetscCall(fit->source(fit->ctx, PETSC_FALSE, last, fit->x, fit->values));
  PetscCall(fit->source(fit->ctx, PETSC_TRUE, count, fit->x + last, fit->values + last));
  for (PetscInt i = 0; i < count; i++) {
    const size_t start = (size_t)i * (n + 1);

    BVP4CurveEnds_Private(&fit->fitted, first + i)[0] = fit->values[start];
    BVP4CurveEnds_Private(&fit->fitted, first + i)[1] = fit->values[last + i];
    FitSpan(fit, first + i, fit->x + start + 1, fit->values + start + 1);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool NeedsHalving(const Fit *fit, const Span *span)
{
  const PetscReal enough = (span->parent < 0 ? RESOLVED : RESOLVED_HALF) * span->size;
  const Span     *parent, *halves;
  PetscReal       least;

  if (!(span->tail > enough) || !HoldsNodes(fit->rule, span->left, (span->left + span->right) / 2)) return PETSC_FALSE;
  if (span->parent < 0) return PETSC_TRUE;
  parent = &fit->spans[span->parent];
  halves = &fit->spans[parent->next];
  least = PetscMin(halves[0].tail, halves[1].tail);
  return (PetscBool)(span->tail < parent->tail && least <= PetscMax(parent->tail / GAIN, enough));
}

/* Appends the halves of those spans from `first` on that need them. */
static PetscErrorCode Halve(Fit *fit, PetscInt first)
{
  const PetscInt last = fit->count;

  PetscFunctionBegin;
  PetscCall(PetscRealloc(sizeof(Span) * (last + 2 * (size_t)(last - first) + 1), &fit->spans));
  for (PetscInt i = first; i < last; i++) {
    Span           *span = &fit->spans[i];
    const PetscReal middle = (span->left + span->right) / 2;

    if (!NeedsHalving(fit, span)) continue;
    fit->spans[fit->count] = (Span){.left = span->left, .right = middle, .size = span->size, .parent = i, .next = fit->count + 1};
    fit->spans[fit->count + 1] = (Span){.left = middle, .right = span->right, .size = span->size, .parent = i, .next = span->next};
    span->halved = PETSC_TRUE;
    span->next = fit->count;
    fit->count += 2;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Collective. Gives every rank the spans that were not halved, in order. */
static PetscErrorCode Gather(const Fit *fit, BVP4Curve *curve)
{
  const BVP4Partition *partition = fit->partition;
  const PetscMPIInt    size = partition->size, stride = (PetscMPIInt)fit->rule->n + 2;
  PetscMPIInt         *counts, *starts, mine = (PetscMPIInt)(fit->count + partition->m) / 2;
  PetscInt64           total = mine;

  PetscFunctionBegin;
  PetscCall(BVP4Reduce_Private(partition, &total, 1, MPIU_INT64, MPI_SUM));
  PetscCheck(total * stride <= PETSC_MPI_INT_MAX, partition->comm, PETSC_ERR_SUP,
             "A function of %" PetscInt64_FMT " pieces is too large for one rank to hold", total);
  PetscCall(BVP4CurveCreate_Private((PetscInt)total, fit->rule->n, curve));
  PetscCall(PetscCalloc2(size, &counts, size, &starts));
  PetscCallMPI(MPI_Allgather(&mine, 1, MPI_INT, counts, 1, MPI_INT, partition->comm));
  for (PetscMPIInt r = 1; r < size; r++) starts[r] = starts[r - 1] + counts[r - 1];
  for (PetscInt i = 0, piece = starts[partition->rank]; mine && i >= 0; i = fit->spans[i].next) {
    if (fit->spans[i].halved) continue;
    curve->x[piece] = fit->spans[i].left;
    PetscCall(PetscArraycpy(BVP4CurveEnds_Private(curve, piece), BVP4CurveEnds_Private(&fit->fitted, i), stride));
    piece++;
  }
  curve->x[total] = partition->b;
  if (size > 1) PetscCallMPI(MPI_Allgatherv(MPI_IN_PLACE, 0, MPIU_REAL, curve->x, counts, starts, MPIU_REAL, partition->comm));
  for (PetscMPIInt r = 0; r < size; r++) {
    counts[r] *= stride;
    starts[r] *= stride;
  }
  if (size > 1) PetscCallMPI(MPI_Allgatherv(MPI_IN_PLACE, 0, MPIU_SCALAR, curve->data, counts, starts, MPIU_SCALAR, partition->comm));
  PetscCall(PetscFree2(counts, starts));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Run(Fit *fit, BVP4Curve *curve)
{
  const BVP4Partition *partition = fit->partition;
  const PetscInt       most_rounds = (PetscInt)(-2 * PetscLog2Real(PETSC_MACHINE_EPSILON)); /* enough to follow a square root to its zero */
  PetscInt             fresh = partition->total;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(partition->m + 1, &fit->spans));
  PetscCall(PetscMalloc1(1, &fit->fitted.data));
  for (PetscInt i = 0; i < partition->m; i++)
    fit->spans[fit->count++] =
      (Span){.left = partition->x[i], .right = partition->x[i + 1], .parent = -1, .next = i + 1 < partition->m ? i + 1 : -1};
  for (PetscInt round = 0, first = 0; fresh; round++) {
    const PetscInt last = fit->count;

    PetscCall(Sample(fit, first));
    if (round < most_rounds) PetscCall(Halve(fit, first));
    first = last;
    fresh = fit->count - last;
    PetscCall(BVP4Reduce_Private(partition, &fresh, 1, MPIU_INT, MPI_MAX));
  }
  PetscCall(Gather(fit, curve));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CurveFit_Private(const BVP4Mesh *mesh, BVP4CurveSourceFn *source, void *ctx, BVP4Curve *curve)
{
  Fit fit = {
    .partition = &mesh->partition, .source = source, .ctx = ctx, .fitted.terms = PetscMin(mesh->rule->n + EXTRA_TERMS, BVP4_MAX_NODES)};
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCall(BVP4RuleGet_Private(fit.fitted.terms, &fit.rule));
  status = Run(&fit, curve);
  PetscCall(PetscFree(fit.spans));
  PetscCall(PetscFree(fit.fitted.data));
  PetscCall(PetscFree2(fit.x, fit.values));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}
