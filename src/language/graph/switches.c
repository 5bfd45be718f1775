/* Where a function changes sign: turns step(f), and the corners of abs, min and max, into stairs. Bounds on f and its slope isolate the
roots. Where they are too loose for that, or the roots too many, a grid takes over. */
#include "language/graph/switches.h"
#include "language/graph/calculus.h"
#include "language/graph/enclose.h"
#include "language/graph/pieces.h"

/* A change smaller than this, relative to the values, may be rounding alone, as that of sin(x)^2 + cos(x)^2 is. */
#define NOISE PETSC_SQRT_MACHINE_EPSILON

enum {
  COARSE_SCAN = 1024,  /* points, where a root that is missed is left to the solver */
  FIRST_SCAN = 4096,   /* where every root is needed */
  MOST_BOUNDS = 16384, /* of an isolation, which is as dear as the first scans */
  SCAN_GROWTH = 16,
  LAST_SCAN = 1048576, /* what the limit on work allows for a short argument */
  POINTS_PER_TURN = 8, /* a scan with fewer points between extrema is repeated on a finer grid */
  CROWD = 4,           /* and so is one with this many half-waves in a row on half as many points each */
  SIGN_NEGATIVE = 0,
  SIGN_POSITIVE = 1, /* or zero */
  SIGN_NOT_DEFINED = 2
};

/* Undoes the operations around x one by one, so that x/L - 1/2 gives exactly L/2. */
PetscBool BVP4GraphLinearRoot_Private(Graph *g, int f, PetscReal *root, PetscReal *slope)
{
  int target = NODE_ZERO;

  for (*slope = 1; f != NODE_X;) {
    const Node      node = g->node[f];
    const PetscBool left = (PetscBool)(node.a != NONE && IsRealConstant(g, node.a));
    const int       c = left ? node.a : node.b; /* the constant operand */

    if (g->failed || (node.op != OP_NEG && (c == NONE || !IsRealConstant(g, c)))) return PETSC_FALSE;
    if (node.op == OP_NEG) {
      *slope = -*slope;
      target = Neg(g, target);
    } else if (node.op == OP_ADD) target = Sub(g, target, c);
    else if (node.op == OP_SUB) {
      if (left) *slope = -*slope;
      target = left ? Sub(g, c, target) : Add(g, target, c);
    } else if (node.op == OP_MUL) {
      *slope *= PetscRealPart(ValueOf(g, c));
      target = Div(g, target, c);
    } else if (node.op == OP_DIV && !left) {
      *slope /= PetscRealPart(ValueOf(g, c));
      target = Mul(g, target, c);
    } else return PETSC_FALSE;
    f = left ? node.b : node.a;
  }
  if (!IsRealConstant(g, target) || !IsFinite(*slope) || *slope == 0) return PETSC_FALSE;
  *root = BVP4GraphSnap_Private(g, PetscRealPart(ValueOf(g, target)), g->node[target].size);
  return PETSC_TRUE;
}

static int SignOf(Graph *g, PetscScalar y)
{
  if (PetscIsNanScalar(y)) return SIGN_NOT_DEFINED;
  if (PetscImaginaryPart(y) != 0) Fail(g, g->at, "the argument must be real, since its sign is needed");
  return PetscRealPart(y) >= 0 ? SIGN_POSITIVE : SIGN_NEGATIVE;
}

static Twofold Height(int sign)
{
  return Exactly(sign == SIGN_NOT_DEFINED ? (PetscReal)NAN : (PetscReal)sign);
}

typedef struct {
  Graph       *g;
  Program      f, slope;
  PetscBool    coarse; /* one scan of the real part */
  PetscReal   *x;      /* the points of a scan, and f and f' there */
  PetscScalar *y, *dy;
  int          first;
  PetscReal    reached; /* the stairs are made up to here, where f has this sign */
  int          sign;
} Scan;

/* The size to which the rounding of a place near x is relative. */
static PetscReal ScaleAt(const Graph *g, PetscReal x)
{
  return IsUnbounded(g) ? PetscMax(PetscAbsReal(x), 1 / BVP4_HORIZON) : Reach(g);
}

static PetscScalar At(Scan *s, Program *program, PetscBool from_left, PetscReal x)
{
  PetscScalar y = 0, *out = &y;

  if (BVP4GraphSpend_Private(s->g, 1 + program->length / 2.0)) BVP4ProgramRun_Private(s->g, program, from_left, 1, &x, &out);
  return s->coarse ? PetscRealPart(y) : y;
}

/* Narrows [*low, *high] to neighbouring numbers between which the sign stops being `sign`. Numbers crowd near 0,
   so that is tried first, and a distance of eps^2 is close enough. */
static void Bisect(Scan *s, Program *program, int sign, PetscReal *low, PetscReal *high)
{
  while (!s->g->failed && *high - *low > PetscSqr(PETSC_MACHINE_EPSILON) * ScaleAt(s->g, *low)) {
    const PetscReal middle = *low < 0 && *high > 0 ? 0 : *low + (*high - *low) / 2;

    if (middle <= *low || middle >= *high) break;
    if (SignOf(s->g, At(s, program, PETSC_FALSE, middle)) == sign) *low = middle;
    else *high = middle;
  }
}

/* Extends the stairs to x, where f has the value y from the left. */
static void Advance(Scan *s, PetscReal x, PetscScalar y)
{
  Graph    *g = s->g;
  const int sign = SignOf(g, y);

  while (!g->failed && s->sign != sign) {
    PetscReal low = s->reached, high = x;

    Bisect(s, &s->f, s->sign, &low, &high);
    s->sign = high == x ? sign : SignOf(g, At(s, &s->f, PETSC_FALSE, high));
    s->reached = high;
    if (At(s, &s->f, PETSC_FALSE, low) == 0) high = low;
    BVP4PiecesAppendStair_Private(g, s->first, BVP4GraphSnap_Private(g, high, ScaleAt(g, high)), Height(s->sign));
  }
  s->reached = x;
}

/* Extends the stairs to `right`, through pieces on which f keeps its sign or is monotonic. Returns whether the bounds have sufficed. */
static PetscBool Isolate(Scan *s, PetscReal left, PetscReal right, int *bounds)
{
  const PetscReal middle = left + (right - left) / 2;
  BVP4Disc        f, slope;

  if (--*bounds < 0 || !BVP4GraphSpend_Private(s->g, s->f.length + s->slope.length)) return PETSC_FALSE;
  BVP4ProgramEnclose_Private(s->g, &s->f, left, right, &f);
  if (!BVP4DiscKeepsSign_Private(f) && right - left > PETSC_MACHINE_EPSILON * ScaleAt(s->g, middle)) {
    BVP4ProgramEnclose_Private(s->g, &s->slope, left, right, &slope);
    if (!BVP4DiscKeepsSign_Private(slope) || !(f.radius <= PETSC_MAX_REAL))
      return (PetscBool)(Isolate(s, left, middle, bounds) && Isolate(s, middle, right, bounds));
  }
  Advance(s, right, At(s, &s->f, PETSC_TRUE, right));
  return PETSC_TRUE;
}

static PetscBool IsolateAll(Scan *s, int nknots, const PetscReal knots[])
{
  Graph    *g = s->g;
  int       bounds = nknots + (s->coarse && !IsUnbounded(g) ? COARSE_SCAN / 4 : MOST_BOUNDS);
  PetscBool enough = PETSC_TRUE;

  for (int k = 0; k <= nknots && enough; k++) {
    s->reached = k ? knots[k - 1] : g->a;
    s->sign = SignOf(g, At(s, &s->f, PETSC_FALSE, s->reached));
    BVP4PiecesAppendStair_Private(g, s->first, s->reached, Height(s->sign));
    enough = Isolate(s, s->reached, k < nknots ? knots[k] : g->b, &bounds);
  }
  if (!enough) g->npieces = s->first;
  return enough;
}

static PetscBool Rises(const Scan *s, int k)
{
  return (PetscBool)(PetscRealPart(s->dy[k]) >= 0);
}

/* Whether an extremum lies between the points k - 1 and k. */
static PetscBool Turns(const Scan *s, int k)
{
  return (PetscBool)(Rises(s, k - 1) != Rises(s, k) && IsFinite(s->dy[k - 1]) && IsFinite(s->dy[k]));
}

/* Samples f and f' at n + 1 points of [left, right], where f is smooth. They are uneven, so that no period hides between them.
   Returns the number of extrema, but for those that only rounding makes. */
static int Sample(Scan *s, PetscReal left, PetscReal right, int n)
{
  const PetscReal golden = (PetscSqrtReal(5) - 1) / 2;
  Graph          *g = s->g;
  PetscReal       jitter = 0;
  int             turns = 0;

  for (int k = 0; k <= n; k++) {
    s->x[k] = PetscMin(left + (right - left) * (((PetscReal)k + jitter / 2) / (PetscReal)n), right);
    s->y[k] = s->dy[k] = 0;
    jitter += jitter + golden < 1 ? golden : golden - 1;
  }
  s->x[n] = right;
  if (!BVP4GraphSpend_Private(g, (double)n * (2 + s->f.length + s->slope.length) / 4)) return 0;
  BVP4ProgramRun_Private(g, &s->f, PETSC_FALSE, n, s->x, &s->y);
  BVP4ProgramRun_Private(g, &s->slope, PETSC_FALSE, n, s->x, &s->dy);
  for (int k = 0; k < n && s->coarse; k++) s->y[k] = PetscRealPart(s->y[k]);
  s->y[n] = At(s, &s->f, PETSC_TRUE, right);
  s->dy[n] = At(s, &s->slope, PETSC_TRUE, right);
  for (int k = 1; k <= n; k++) {
    const PetscReal change = PetscAbsScalar(s->dy[k]) * (g->b - g->a);

    if (Turns(s, k) && change > NOISE * PetscAbsScalar(s->y[k])) turns++;
  }
  return turns;
}

/* Whether roots crowd somewhere, as those of a chirp do, however few there are in all. Those that only rounding makes do not count. */
static PetscBool Crowded(const Scan *s, int n)
{
  PetscReal largest = 0;
  int       roots = 0, latest[CROWD] = {0};

  for (int k = 0; k <= n; k++)
    if (IsFinite(s->y[k])) largest = PetscMax(largest, PetscAbsScalar(s->y[k]));
  for (int k = 1; k <= n; k++) {
    const PetscReal before = PetscRealPart(s->y[k - 1]), after = PetscRealPart(s->y[k]);

    if ((before < 0) == (after < 0) || !(PetscAbsReal(after - before) > NOISE * largest)) continue;
    if (roots >= CROWD && k - latest[roots % CROWD] <= CROWD * POINTS_PER_TURN / 2) return PETSC_TRUE;
    latest[roots++ % CROWD] = k;
  }
  return PETSC_FALSE;
}

/* Makes the stairs over the samples. Two roots can be closer than the points, but then an extremum lies between them. */
static void MakeStairs(Scan *s, int n)
{
  s->reached = s->x[0];
  s->sign = SignOf(s->g, s->y[0]);
  BVP4PiecesAppendStair_Private(s->g, s->first, s->x[0], Height(s->sign));
  for (int k = 1; k <= n && !s->g->failed; k++) {
    const int toward_root = Rises(s, k - 1) ? SIGN_NEGATIVE : SIGN_POSITIVE;

    if (Turns(s, k) && s->sign == toward_root) {
      PetscReal low = s->x[k - 1], high = s->x[k];

      Bisect(s, &s->slope, Rises(s, k - 1) ? SIGN_POSITIVE : SIGN_NEGATIVE, &low, &high);
      Advance(s, low, At(s, &s->f, PETSC_FALSE, low));
    }
    Advance(s, s->x[k], s->x[k] == s->x[n] ? s->y[n] : s->y[k]);
  }
}

/* Returns whether this many points were enough. */
static PetscBool ScanInterval(Scan *s, int points, int nknots, const PetscReal knots[])
{
  Graph    *g = s->g;
  int       turns = 0;
  PetscBool enough = PETSC_TRUE;

  g->npieces = s->first;
  if (!BVP4GraphCall_Private(g, PetscMalloc3(points + 2, &s->x, points + 2, &s->y, points + 2, &s->dy))) return PETSC_TRUE;
  for (int k = 0; k <= nknots && !g->failed && enough; k++) {
    const PetscReal left = k ? knots[k - 1] : g->a, right = k < nknots ? knots[k] : g->b;
    const int       n = 1 + (int)((PetscReal)points * ((right - left) / (g->b - g->a)));

    turns += Sample(s, left, right, n);
    enough = (PetscBool)(POINTS_PER_TURN * turns <= points && !Crowded(s, n));
    if (enough) MakeStairs(s, n);
  }
  (void)BVP4GraphCall_Private(g, PetscFree3(s->x, s->y, s->dy));
  return (PetscBool)(g->failed || enough);
}

static void ScanGrids(Scan *s, int nknots, const PetscReal knots[])
{
  Graph *g = s->g;

  if (!s->coarse && IsUnbounded(g)) Fail(g, g->at, "cannot find where this argument changes sign on an infinite interval");
  if (s->coarse && (IsUnbounded(g) || nknots > COARSE_SCAN || !ScanInterval(s, COARSE_SCAN, nknots, knots))) {
    (void)BVP4GraphCall_Private(g, PetscInfo(NULL, "An argument has too many pieces or waves to be searched for spikes\n"));
    BVP4PiecesAppendStair_Private(g, s->first, g->a, Exactly(0));
  }
  for (int points = FIRST_SCAN; !s->coarse && !g->failed; points *= SCAN_GROWTH) {
    (void)BVP4GraphCall_Private(g, PetscInfo(NULL, "Looking at %d points for where an argument changes sign\n", points));
    if (ScanInterval(s, points, nknots, knots)) break;
    if (points == LAST_SCAN) Fail(g, g->at, "the argument oscillates too fast to find where it changes sign");
  }
}

static int StepByScan(Graph *g, int f, PetscBool coarse)
{
  const int  slope = Derivative(g, f);
  PetscReal *knots = NULL;
  const int  nknots = BVP4GraphBreakpoints_Private(g, 1, &f, 0, &knots);
  Scan       s = {.g = g, .coarse = coarse};

  BVP4ProgramCompile_Private(g, 1, &f, &s.f);
  BVP4ProgramCompile_Private(g, 1, &slope, &s.slope);
  s.first = g->npieces;
  if (!g->failed && ((coarse && nknots > COARSE_SCAN) || !IsolateAll(&s, nknots, knots))) ScanGrids(&s, nknots, knots);
  (void)BVP4GraphCall_Private(g, BVP4ProgramFree_Private(&s.f));
  (void)BVP4GraphCall_Private(g, BVP4ProgramFree_Private(&s.slope));
  (void)BVP4GraphCall_Private(g, PetscFree(knots));
  return BVP4PiecesClose_Private(g, OP_STAIRS, s.first, g->b);
}

int BVP4GraphCoarseStep_Private(Graph *g, int f)
{
  return StepByScan(g, f, PETSC_TRUE);
}

int BVP4GraphStep_Private(Graph *g, int f)
{
  PetscReal root, slope;
  const int first = g->npieces;

  if (IsConstant(g, f)) return Constant(g, Height(SignOf(g, ValueOf(g, f))).high);
  if (HoldsVariables(g, f)) return BVP4GraphApply_Private(g, OP_WHERE, f, NODE_ONE, MOVING);
  if (!g->has_interval) return NODE_UNKNOWN;
  if (!BVP4GraphLinearRoot_Private(g, f, &root, &slope)) return StepByScan(g, f, PETSC_FALSE);
  BVP4PiecesAppendStair_Private(g, first, g->a, Exactly(slope < 0 ? 1 : 0));
  BVP4PiecesAppendStair_Private(g, first, root, Exactly(slope > 0 ? 1 : 0));
  return BVP4PiecesClose_Private(g, OP_STAIRS, first, g->b);
}

int BVP4GraphCorner_Private(Graph *g, Op op, int a, int b)
{
  int c;

  if (IsFlat(g, a) && (b == NONE || IsFlat(g, b))) return BVP4GraphApply_Private(g, op, a, b, 0);
  if (op == OP_ABS) c = BVP4GraphStep_Private(g, a);
  else c = BVP4GraphStep_Private(g, op == OP_MAX ? Sub(g, a, b) : Sub(g, b, a));
  if (c == NODE_UNKNOWN) return c;
  return BVP4GraphIntern_Private(g, (Node){.op = op, .a = a, .b = b, .c = c});
}
