/* The extremes of a quantity q. Cheap bounds rule out most panels, the Legendre series of q most of the rest, and on those that remain
   the stationary points of that series are compared with the panel's ends. */

#include "solver/results/quantity.h"

enum {
  POINTS = BVP4_PIECE_POINTS
};

typedef struct {
  BVP4Reader      reader;
  const BVP4Mesh *mesh;
  const BVP4Rule *rule;       /* n + 4 nodes, which hold the polynomial of u */
  PetscReal       reached[2]; /* values of -q and of q that are attained somewhere, on any rank */
  BVP4Contest    *contest;
} Search;

/* Whether a value within `radius` of `centre` could be an extreme. It could if either is not a number. */
static PetscBool Promising(const Search *s, PetscReal centre, PetscReal radius)
{
  const PetscReal slack = BVP4ContestSlack_Private(s->contest);

  for (int side = 0; side < 2; side++) {
    const PetscReal top = (side ? centre : -centre) + radius;

    if (!(top < s->reached[side] - slack || top <= s->contest->best[side].value + slack)) return PETSC_TRUE;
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
    PetscReal slope = j < PetscMin(first, 3) ? PetscAbsScalar(field->y[4 * i + j + 1]) + drift[j + 1] : 0;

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
  *centre = BVP4ContestPart_Private(s->contest, q);
  if (!BVP4IsFinite_Private(q)) PetscFunctionReturn(PETSC_SUCCESS);
  BVP4ContestNoteSize_Private(s->contest, q);
  s->reached[0] = PetscMax(s->reached[0], -*centre);
  s->reached[1] = PetscMax(s->reached[1], *centre);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode OfferPoints(Search *s, const BVP4Piece *piece, PetscBool from_left, PetscInt count, const PetscReal x[])
{
  PetscScalar q[POINTS];

  PetscFunctionBegin;
  PetscCall(BVP4ReadPiece_Private(&s->reader, piece, from_left, count, x, q));
  for (PetscInt k = 0; k < count; k++) BVP4ContestOffer_Private(s->contest, x[k], q[k], 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SearchPanel(Search *s, PetscInt i)
{
  const PetscInt   n = s->rule->n;
  const PetscReal *ends = s->mesh->partition.x + i, h = (ends[1] - ends[0]) / 2;
  PetscReal        x[POINTS], radius = 0;
  PetscScalar      q[POINTS], c[POINTS] = {0};

  BVP4Piece piece;

  PetscFunctionBegin;
  BVP4FieldGetPiece_Private(s->reader.field, i, &piece);
  for (PetscInt k = 0; k < n; k++) x[k] = ends[0] + h * s->rule->s[k];
  PetscCall(BVP4ReadPiece_Private(&s->reader, &piece, PETSC_FALSE, n, x, q));
  BVP4LegendreSeries_Private(s->rule, q, c);
  for (PetscInt k = 0; k < n; k++) {
    BVP4ContestNoteSize_Private(s->contest, q[k]);
    if (k) radius += PetscAbsReal(BVP4ContestPart_Private(s->contest, c[k]));
  }

  /* The ends come first, so that they win against a turning point that only rounding has moved off them. */
  PetscCall(OfferPoints(s, &piece, PETSC_FALSE, 1, ends));
  PetscCall(OfferPoints(s, &piece, PETSC_TRUE, 1, ends + 1));
  if (radius <= BVP4ContestSlack_Private(s->contest) || !Promising(s, BVP4ContestPart_Private(s->contest, c[0]), radius))
    PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(OfferPoints(s, &piece, PETSC_FALSE, BVP4ContestPlaces_Private(s->contest, n, c, ends[0], ends[1], x), x));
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
  PetscCall(BVP4Reduce_Private(partition, &s->contest->scale, 1, MPIU_REAL, MPIU_MAX));
  for (PetscInt i = 0; i < m; i++)
    if (Promising(s, centre[i], radius[i])) PetscCall(SearchPanel(s, i));
  PetscCall(PetscFree2(centre, radius));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FindExtremes_Private(const BVP4Reader *reader, BVP4Part part, BVP4Contest *contest)
{

  Search s = {.reader = *reader, .mesh = reader->field->mesh, .reached = {PETSC_MIN_REAL, PETSC_MIN_REAL}, .contest = contest};

  PetscFunctionBegin;
  PetscCall(BVP4ContestBegin_Private(&s.mesh->partition, part, contest));
  PetscCall(BVP4RuleGet_Private(PetscMin(s.mesh->rule->n + 4, BVP4_MAX_NODES), &s.rule));
  PetscCall(SearchOwnPanels(&s));
  PetscCall(BVP4RaiseCallbacks_Private(reader->bvp));
  PetscCall(BVP4ContestEnd_Private(&s.mesh->partition, contest));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetExtremes(BVP4 bvp, BVP4Quantity quantity, BVP4Part part, PetscReal *xmin, PetscReal *min, PetscReal *xmax,
                               PetscReal *max)
{
  BVP4Reader  reader;
  BVP4Contest contest;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveEnum(bvp, quantity, 2);
  PetscValidLogicalCollectiveEnum(bvp, part, 3);

  PetscCall(BVP4ReadSolution_Private(bvp, quantity, &reader));
  BVP4CallUntrapped_Private(BVP4FindExtremes_Private(&reader, part, &contest));
  if (xmin) *xmin = contest.best[0].x;
  if (min) *min = contest.best[0].value;
  if (xmax) *xmax = contest.best[1].x;
  if (max) *max = contest.best[1].value;
  PetscFunctionReturn(PETSC_SUCCESS);
}
