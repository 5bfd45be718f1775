/* Finds spikes and fronts, such as exp(-((x - c)/w)^2), that can be too narrow for any grid to see.

   Sums and products make no narrow feature out of wide ones. Every feature comes from a function whose argument sweeps quickly through
   the range in which that function changes: exp(t) changes when t moves by 1, and 1/t when t moves by a factor e. That happens around
   a zero or an extremum of the argument, or at an end of the interval. So the argument is sampled at distances that grow geometrically
   from each such centre. The first distance at which it has moved that far is the feature's width. That distance and the larger ones
   become breakpoints, so every panel near the feature is about as wide as it is far from the centre. */
#include "language/graph/spikes.h"
#include <float.h>
#include "language/graph/calculus.h"
#include "language/graph/pieces.h"
#include "language/graph/program.h"
#include "language/graph/switches.h"

enum {
  RATIO = 4,           /* between distances: the nodes of a panel from d to 4 d see whatever decays on the scale d */
  FARTHEST = 32,       /* the largest distance is the interval's length over this; the nodes of any panel see a tail that long */
  WIDE = 2,            /* a feature that shows only at this many of the largest distances is wider than 1/512, and needs no help */
  MAX_DISTANCES = 64,  /* they reach 1e-39 of the interval, which matters only near x = 0 */
  NEAREST = 4,         /* the smallest distance, in roundings of the centre: any nearer point may be on its other side */
  MAX_CORNERS = 256,   /* an argument with more pieces is a long table, whose rows are breakpoints already */
  MAX_FACTOR_DEPTH = 8 /* products are taken apart this far: definitions that build on each other would give 2^n factors */
};

/* How the movement of an argument is measured. */
typedef enum {
  MEASURE_ABSOLUTE, /* for exp, tanh and their kin */
  MEASURE_RELATIVE, /* for what is singular at zero */
  MEASURE_MIXED     /* for what is singular at i and -i */
} Measure;

typedef struct {
  int       argument;
  Measure   measure;
  PetscReal power; /* a relative movement is magnified by this */
} Probe;

typedef struct {
  PetscReal *x;
  int        count, room;
} Places;

static void Append(Graph *g, Places *places, PetscReal x)
{
  if (BVP4GraphReserve_Private(g, &places->x, &places->room, places->count + 1, sizeof(PetscReal))) places->x[places->count++] = x;
}

/* The argument is NONE if the node makes no feature. Waves are left to the solver, since they are nowhere hidden. */
static Probe ProbeOf(const Graph *g, const Node *node)
{
  switch (node->op) {
  case OP_EXP:
  case OP_SINH:
  case OP_COSH:
  case OP_TANH:
  case OP_SECH:
  case OP_ERF:
  case OP_ERFC:
    return (Probe){node->a, MEASURE_ABSOLUTE, 1};
  case OP_ATAN:
  case OP_ASINH:
    return (Probe){node->a, MEASURE_MIXED, 1};
  case OP_DIV:
    return (Probe){node->b, MEASURE_RELATIVE, 1};
  case OP_LOG:
  case OP_LOG10:
  case OP_LOG2:
  case OP_SQRT:
  case OP_CBRT:
    return (Probe){node->a, MEASURE_RELATIVE, 1};
  case OP_POW:
    if (!IsFlat(g, node->b)) return (Probe){node->b, MEASURE_ABSOLUTE, 1};
    return (Probe){node->a, MEASURE_RELATIVE, PetscMax(PetscAbsScalar(ValueOf(g, node->b)), 1)};
  default:
    return (Probe){NONE, MEASURE_ABSOLUTE, 1};
  }
}

/* A function of the argument that moves by 1 across a feature. It is constant where the exponential leaves the range of a double. */
static PetscReal Level(const Probe *probe, PetscScalar t)
{
  const PetscReal limit = PetscLogReal(DBL_MAX);

  if (PetscIsNanScalar(t)) return PetscRealPart(t);
  if (probe->measure == MEASURE_ABSOLUTE) return PetscClipInterval(PetscRealPart(t), -limit, limit);
  return probe->power * PetscLogReal(PetscAbsScalar(t) + (probe->measure == MEASURE_MIXED));
}

/* Appends the places where f or a factor of it vanishes or jumps. */
static void FindZeros(Graph *g, int f, int depth, Places *zeros)
{
  const Node node = g->node[f];
  PetscReal  root, slope;

  if (g->failed || IsConstant(g, f)) return;
  if (BVP4GraphLinearRoot_Private(g, f, &root, &slope)) {
    Append(g, zeros, root);
    return;
  }
  switch (depth < MAX_FACTOR_DEPTH ? node.op : OP_ADD) {
  case OP_STAIRS:
    for (int k = 1; k < node.n && node.n <= MAX_CORNERS; k++) Append(g, zeros, g->piece[node.first + k].x);
    break;
  case OP_MUL:
  case OP_DIV:
  case OP_GATE:
  case OP_WHERE:
  case OP_ELSEWHERE:
    FindZeros(g, node.a, depth + 1, zeros);
    FindZeros(g, node.b, depth + 1, zeros);
    break;
  case OP_NEG:
  case OP_ABS:
  case OP_POWI:
  case OP_POW:
  case OP_SQRT:
  case OP_CBRT:
    FindZeros(g, node.a, depth + 1, zeros);
    break;
  case OP_EXP:
  case OP_COSH:
  case OP_SECH:
    break;
  default:
    FindZeros(g, BVP4GraphCoarseStep_Private(g, f), 0, zeros);
  }
}

/* Appends the breakpoints on one side, -1 or 1, of the centre. */
static void Grade(Graph *g, const Probe *probe, PetscReal centre, int side, Places *breakpoints)
{
  const PetscReal nearest = NEAREST * PETSC_MACHINE_EPSILON * PetscAbsReal(centre);
  PetscReal       x[MAX_DISTANCES + 1], distance = (g->b - g->a) / FARTHEST, at_centre; /* x runs from far to near */
  PetscScalar     t[MAX_DISTANCES + 1];
  int             n = 0, outside = 0, k;

  for (; n < MAX_DISTANCES && distance > nearest; n++) {
    x[n] = centre + (PetscReal)side * distance;
    distance /= RATIO;
    if (x[n] <= g->a || x[n] >= g->b) outside++;
  }
  if (n == outside) return;
  x[n] = centre;
  BVP4GraphSample_Private(g, probe->argument, (PetscBool)(side < 0), n + 1 - outside, x + outside, t + outside);
  at_centre = Level(probe, t[n]);
  if (!IsFinite(at_centre)) return;
  for (k = n - 1; k >= outside && !(PetscAbsReal(Level(probe, t[k]) - at_centre) >= 1);) k--;
  if (k < outside || k < WIDE) return;
  /* With no width at all, this is a jump or a singularity, which the solver treats on its own terms. */
  if (k == n - 1) {
    if (probe->measure != MEASURE_RELATIVE) Append(g, breakpoints, centre);
    return;
  }
  if (IsUnbounded(g)) outside = PetscMax(outside, k - 1); /* the solver grades the rest of the way */
  (void)BVP4GraphCall_Private(
    g, PetscInfo(NULL, "Grading toward a feature of width %g at x = %.15g\n", (double)PetscAbsReal(x[k] - centre), (double)centre));
  Append(g, breakpoints, centre);
  for (; k >= outside; k--) {
    Append(g, breakpoints, BVP4GraphSnap_Private(g, x[k], 0));
    if (k > outside && Level(probe, t[k - 1]) == Level(probe, t[k])) break;
  }
}

static int ComparePlaces(const void *p, const void *q)
{
  const PetscReal x = *(const PetscReal *)p, y = *(const PetscReal *)q;

  return (x > y) - (x < y);
}

static void Search(Graph *g, const Probe *probe, Places *centres, Places *breakpoints)
{
  centres->count = 0;
  Append(g, centres, g->a);
  Append(g, centres, g->b);
  if (probe->measure != MEASURE_RELATIVE) FindZeros(g, probe->argument, 0, centres);
  FindZeros(g, Derivative(g, probe->argument), 0, centres);
  if (g->failed) return;
  qsort(centres->x, (size_t)centres->count, sizeof(PetscReal), ComparePlaces);
  for (int k = 0; k < centres->count && !g->failed; k++) {
    const PetscReal centre = centres->x[k];

    if (centre < g->a || centre > g->b || PetscAbsReal(centre) == BVP4_HORIZON || (k && centre == centres->x[k - 1])) continue;
    Grade(g, probe, centre, -1, breakpoints);
    Grade(g, probe, centre, 1, breakpoints);
  }
}

static int CompareProbes(const void *a, const void *b)
{
  const Probe *p = a, *q = b;

  if (p->argument != q->argument) return p->argument - q->argument;
  if (p->measure != q->measure) return (int)p->measure - (int)q->measure;
  return ComparePlaces(&p->power, &q->power);
}

int BVP4GraphSpikes_Private(Graph *g, int nroots, const int roots[], int count, PetscReal *x[])
{
  const int    nodes = BVP4GraphWalk_Private(g, WALK_VALUES, nroots, roots);
  const double allowed = (g->work + MAX_WORK) / 2; /* the search alone must not make a problem too large */
  Places       breakpoints = {*x, count, count}, centres = {0};
  Probe       *probes;
  int          n = 0, k;

  if (g->failed || !BVP4GraphCall_Private(g, PetscMalloc1(nodes, &probes))) return count;
  for (k = 0; k < nodes; k++) {
    probes[n] = ProbeOf(g, &g->node[g->order[k]]);
    if (probes[n].argument != NONE && !IsFlat(g, probes[n].argument) && !HoldsVariables(g, probes[n].argument)) n++;
  }
  if (n) qsort(probes, (size_t)n, sizeof(Probe), CompareProbes);
  for (k = 0; k < n && g->work < allowed; k++)
    if (!k || CompareProbes(&probes[k - 1], &probes[k])) Search(g, &probes[k], &centres, &breakpoints);
  if (k < n) (void)BVP4GraphCall_Private(g, PetscInfo(NULL, "Out of work: %d of %d functions were searched for spikes\n", k, n));
  (void)BVP4GraphCall_Private(g, PetscFree(centres.x));
  (void)BVP4GraphCall_Private(g, PetscFree(probes));
  *x = breakpoints.x;
  return breakpoints.count;
}
