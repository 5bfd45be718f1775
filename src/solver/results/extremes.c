/* The extremes of a quantity q. Cheap bounds rule out most panels, the Legendre series of q most of the rest, and on those that remain
   the stationary points of that series are compared with the panel's ends. */
#include "equation/faults.h"
#include "solver/results/quantity.h"

enum {
  POINTS = BVP4_PIECE_POINTS
};

typedef struct {
  PetscReal x, value;
} Record;

/* Index 0 seeks the maximum of -q and index 1 that of q. */
typedef struct {
  BVP4Reader      reader;
  const BVP4Mesh *mesh;
  BVP4Part        part;
  const BVP4Rule *rule;       /* n + 4 nodes, which hold the polynomial of u */
  PetscReal       reached[2]; /* values that are attained somewhere, on any rank */
  PetscReal       scale;      /* the largest |q| seen */
  Record          best[2];
} Search;

static PetscReal Part(const Search *s, PetscScalar value)
{
  return s->part == BVP4_PART_ABS ? PetscAbsScalar(value) : s->part == BVP4_PART_REAL ? PetscRealPart(value) : PetscImaginaryPart(value);
}

/* Values nearer than this count as equal: a few roundings in the solve and in a sum of about twenty terms. */
static PetscReal Slack(const Search *s)
{
  return 32 * PETSC_MACHINE_EPSILON * s->scale;
}

static void NoteSize(Search *s, PetscScalar value)
{
  const PetscReal size = PetscAbsScalar(value);

  if (size > s->scale && size < PETSC_MAX_REAL) s->scale = size;
}

static void Offer(Search *s, int side, Record record)
{
  if (record.value > s->best[side].value + Slack(s)) s->best[side] = record;
}

/* Whether a value within `radius` of `centre` could be an extreme. It could if either is not a number. */
static PetscBool Promising(const Search *s, PetscReal centre, PetscReal radius)
{
  for (int side = 0; side < 2; side++) {
    const PetscReal top = (side ? centre : -centre) + radius;

    if (!(top < s->reached[side] - Slack(s) || top <= s->best[side].value + Slack(s))) return PETSC_TRUE;
  }
  return PETSC_FALSE;
}

/* How far a function strays on a panel from v[0], given its values v at n or more nodes. A polynomial of degree below n is nowhere
   larger than n times its root mean square, which the n Gauss nodes give exactly. */
static PetscReal Spread(PetscInt n, PetscInt count, const PetscScalar v[])
{
  PetscReal largest = 0;

  for (PetscInt k = 1; k < count; k++) largest = PetscMax(largest, PetscAbsScalar(v[k] - v[0]));
  return n * largest;
}

/* How far each component strays on panel i from its value at the left end: the width times a bound on the mean size of its slope. */
static void Drifts(const BVP4Field *field, PetscInt i, PetscReal drift[4])
{
  const PetscInt first = BVP4FirstPart_Private(field->form);

  for (PetscInt j = 3; j >= 0; j--) {
    PetscReal slope = j < first ? PetscAbsScalar(field->y[4 * i + j + 1]) + drift[j + 1] : 0;

    for (PetscInt k = 0; j >= first && k < field->mesh->rule->n; k++)
      slope = PetscMax(slope, PetscAbsScalar(BVP4FieldSlopes_Private(field, i, j - first)[k]));
    drift[j] = BVP4PanelWidth_Private(field->mesh, i) * slope;
  }
}

/* For M or V of a field in derivatives: q = sum_j w_j u^(j) + w_0. */
static PetscErrorCode EncloseForce(const Search *s, PetscInt i, const PetscReal drift[4], PetscScalar *q, PetscReal *radius)
{
  const PetscInt     n = s->mesh->rule->n;
  const PetscScalar *y = s->reader.field->y + 4 * i;
  PetscReal          x[BVP4_MAX_NODES + 1] = {s->mesh->partition.x[i]};
  PetscScalar        w[4][BVP4_MAX_NODES + 1] = {{0}};
  BVP4Frame          frames[BVP4_MAX_NODES + 1];

  PetscFunctionBegin;
  BVP4PanelNodes_Private(s->mesh, i, x + 1);
  PetscCall(BVP4ReadFrames_Private(&s->reader, PETSC_FALSE, PETSC_FALSE, n + 1, x, frames));
  for (PetscInt k = 0; k <= n; k++) {
    const BVP4Frame  *f = &frames[k];
    const PetscScalar moment[4] = {f->m, 0, f->c, 0}, shear[4] = {f->v, f->P, f->dc, f->c};

    for (PetscInt j = 0; j < 4; j++) w[j][k] = s->reader.quantity == BVP4_SHEAR ? shear[j] : moment[j];
  }
  *q = w[0][0];
  *radius = Spread(n, n + 1, w[0]);
  for (PetscInt j = 1; j < 4; j++) {
    *q += w[j][0] * y[j];
    *radius += PetscAbsScalar(w[j][0]) * drift[j] + Spread(n, n + 1, w[j]) * (PetscAbsScalar(y[j]) + drift[j]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A value that q attains on panel i, and how far it strays from it. Neither is a number if there is no cheap bound. */
static PetscErrorCode Enclose(Search *s, PetscInt i, PetscReal *centre, PetscReal *radius)
{
  const BVP4Field *field = s->reader.field;
  const PetscInt   n = s->mesh->rule->n, component = BVP4ReaderComponent_Private(&s->reader);
  PetscReal        drift[4];
  PetscScalar      q = *radius = (PetscReal)NAN;

  PetscFunctionBegin;
  Drifts(field, i, drift);
  if (component >= 0) {
    q = field->y[4 * i + component];
    *radius = drift[component];
  } else if (s->reader.quantity >= BVP4_MOMENT) PetscCall(EncloseForce(s, i, drift, &q, radius));
  else if (field->form == BVP4_FORM_DERIVATIVES) {
    q = BVP4FieldSlopes_Private(field, i, 0)[0];
    *radius = Spread(n, n, BVP4FieldSlopes_Private(field, i, 0));
  }
  *centre = Part(s, q);
  if (!BVP4IsFinite_Private(q)) PetscFunctionReturn(PETSC_SUCCESS);
  NoteSize(s, q);
  s->reached[0] = PetscMax(s->reached[0], -*centre);
  s->reached[1] = PetscMax(s->reached[1], *centre);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether the chosen part of sum c[k] P_k rises at t, from P'_(k+1) = (k + 1) P_k + t P'_k. */
static PetscBool Rises(const Search *s, PetscInt terms, const PetscScalar c[], PetscReal t)
{
  PetscScalar value = 0, slope = 0;
  PetscReal   below = 0, p = 1, dp = 0;

  for (PetscInt k = 0; k < terms; k++) {
    const PetscReal above = ((2 * k + 1) * t * p - k * below) * (1 / (PetscReal)(k + 1));

    value += c[k] * p;
    slope += c[k] * dp;
    dp = (k + 1) * p + t * dp;
    below = p;
    p = above;
  }
  if (s->part != BVP4_PART_ABS) return (PetscBool)(Part(s, slope) > 0);
  return (PetscBool)(value != 0 && PetscRealPart(slope / value) > 0);
}

/* Finds up to POINTS places in (-1, 1) where the series turns. Chebyshev points, eight for each term, separate them.
   Last terms that are only rounding beside the series' radius are dropped: a span of a beam mostly needs five. */
static PetscInt TurningPoints(const Search *s, const PetscScalar c[], PetscReal radius, PetscReal t[])
{
  PetscInt  terms = s->rule->n, cells, count = 0;
  PetscReal from = -1;
  PetscBool rose;

  while (terms > 2 && PetscAbsScalar(c[terms - 1]) < 16 * PETSC_MACHINE_EPSILON * radius) terms--;
  cells = 8 * terms;
  rose = Rises(s, terms, c, from);
  for (PetscInt cell = 1; cell <= cells && count < POINTS; cell++) {
    const PetscReal to = -PetscCosReal(PETSC_PI * cell / cells);

    if (Rises(s, terms, c, to) != rose) {
      PetscReal bracket[2] = {from, to};

      while (bracket[1] - bracket[0] > PETSC_MACHINE_EPSILON) {
        const PetscReal middle = (bracket[0] + bracket[1]) / 2;

        bracket[Rises(s, terms, c, middle) != rose] = middle;
      }
      t[count++] = bracket[0];
      rose = (PetscBool)!rose;
    }
    from = to;
  }
  return count;
}

static PetscErrorCode OfferPoints(Search *s, const BVP4Piece *piece, PetscBool from_left, PetscInt count, const PetscReal x[])
{
  PetscScalar q[POINTS];

  PetscFunctionBegin;
  PetscCall(BVP4ReadPiece_Private(&s->reader, piece, from_left, count, x, q));
  for (PetscInt k = 0; k < count; k++) {
    Offer(s, 0, (Record){x[k], -Part(s, q[k])});
    Offer(s, 1, (Record){x[k], Part(s, q[k])});
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SearchPanel(Search *s, PetscInt i)
{
  const PetscInt   n = s->rule->n;
  const PetscReal *ends = s->mesh->partition.x + i, h = (ends[1] - ends[0]) / 2;
  PetscReal        x[POINTS], radius = 0;
  PetscScalar      q[POINTS], c[POINTS] = {0};
  PetscInt         found, inner = 0;
  BVP4Piece        piece;

  PetscFunctionBegin;
  BVP4FieldGetPiece_Private(s->reader.field, i, &piece);
  for (PetscInt k = 0; k < n; k++) x[k] = ends[0] + h * s->rule->s[k];
  PetscCall(BVP4ReadPiece_Private(&s->reader, &piece, PETSC_FALSE, n, x, q));
  BVP4LegendreSeries_Private(s->rule, q, c);
  for (PetscInt k = 0; k < n; k++) {
    NoteSize(s, q[k]);
    if (k) radius += PetscAbsReal(Part(s, c[k]));
  }

  /* The ends come first, so that they win against a turning point that only rounding has moved off them. */
  PetscCall(OfferPoints(s, &piece, PETSC_FALSE, 1, ends));
  PetscCall(OfferPoints(s, &piece, PETSC_TRUE, 1, ends + 1));
  if (radius <= Slack(s) || !Promising(s, Part(s, c[0]), radius)) PetscFunctionReturn(PETSC_SUCCESS);
  found = TurningPoints(s, c, radius, x);
  for (PetscInt k = 0; k < found; k++) {
    const PetscReal place = ends[0] + h * (x[k] + 1);

    if (ends[0] < place && place < ends[1]) x[inner++] = place;
  }
  PetscCall(OfferPoints(s, &piece, PETSC_FALSE, inner, x));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SearchOwnPanels(Search *s)
{
  const BVP4Partition *partition = &s->mesh->partition;
  const PetscInt       m = partition->m;
  PetscReal           *centre, *radius;

  PetscFunctionBegin;
  PetscCall(PetscMalloc2(m, &centre, m, &radius));
  for (PetscInt i = 0; i < m; i++) PetscCall(Enclose(s, i, &centre[i], &radius[i]));
  PetscCall(BVP4Reduce_Private(partition, s->reached, 2, MPIU_REAL, MPIU_MAX));
  PetscCall(BVP4Reduce_Private(partition, &s->scale, 1, MPIU_REAL, MPIU_MAX));
  for (PetscInt i = 0; i < m; i++)
    if (Promising(s, centre[i], radius[i])) PetscCall(SearchPanel(s, i));
  PetscCall(PetscFree2(centre, radius));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Every rank takes the leftmost record that is within the slack of the best. */
static PetscErrorCode Agree(Search *s)
{
  const BVP4Partition *partition = &s->mesh->partition;
  PetscReal            top[3] = {s->best[0].value, s->best[1].value, s->scale};
  PetscMPIInt          winner[2];

  PetscFunctionBegin;
  PetscCall(BVP4Reduce_Private(partition, top, 3, MPIU_REAL, MPIU_MAX));
  s->scale = top[2];
  for (int side = 0; side < 2; side++) winner[side] = s->best[side].value >= top[side] - Slack(s) ? partition->rank : partition->size - 1;
  PetscCall(BVP4Reduce_Private(partition, winner, 2, MPI_INT, MPI_MIN));
  for (int side = 0; side < 2; side++) PetscCallMPI(MPI_Bcast(&s->best[side], 2, MPIU_REAL, winner[side], partition->comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetExtremes(BVP4 bvp, BVP4Quantity quantity, BVP4Part part, PetscReal *xmin, PetscReal *min, PetscReal *xmax,
                               PetscReal *max)
{
  Search s = {.part = part};

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveEnum(bvp, quantity, 2);
  PetscValidLogicalCollectiveEnum(bvp, part, 3);

  PetscCheck((unsigned)part <= BVP4_PART_ABS, BVP4Comm_Private(bvp), PETSC_ERR_ARG_OUTOFRANGE, "Unknown part %d", (int)part);
  PetscCall(BVP4ReadSolution_Private(bvp, quantity, &s.reader));
  s.mesh = s.reader.field->mesh;
  PetscCall(BVP4RuleGet_Private(PetscMin(s.mesh->rule->n + 4, BVP4_MAX_NODES), &s.rule));
  for (int side = 0; side < 2; side++) {
    s.reached[side] = PETSC_MIN_REAL;
    s.best[side] = (Record){s.mesh->partition.a, PETSC_MIN_REAL};
  }
  BVP4CallUntrapped_Private(SearchOwnPanels(&s));
  if (bvp->statement.beam || bvp->statement.given) PetscCall(BVP4RaiseFailure_Private(BVP4Comm_Private(bvp), &bvp->failure));
  BVP4CallUntrapped_Private(Agree(&s));
  if (xmin) *xmin = s.best[0].x;
  if (min) *min = -s.best[0].value;
  if (xmax) *xmax = s.best[1].x;
  if (max) *max = s.best[1].value;
  PetscFunctionReturn(PETSC_SUCCESS);
}
