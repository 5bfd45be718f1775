/* Each rank samples its own panels, and keeps in each pixel the first, lowest, highest and last value, and the largest jump. */
#include "output/trace.h"

enum {
  BLOCK = 8192,           /* points that are evaluated at once */
  PER_PIXEL = 4,          /* on panels wider than that */
  PER_PANEL = 32,         /* on narrow ones, */
  NARROW_POINTS = 1 << 19 /* unless that would make more than this many in all */
};

/* The points that are kept of each pixel. */
enum {
  FIRST,
  LOW,
  HIGH,
  BEFORE_JUMP,
  AFTER_JUMP,
  LAST,
  KEPT
};

typedef struct {
  BVP4Point  point;
  PetscInt64 serial;
} Visit;

typedef struct {
  BVP4Trace *trace;
  PetscReal  a, density; /* pixels per unit of x */
  PetscInt   pixel;      /* the one that is being filled, or -1 */
  Visit      kept[KEPT];
} Pen;

/* Appends the pixel's points in the order of their visits. */
static void Lift(Pen *pen)
{
  BVP4Trace *trace = pen->trace;

  if (pen->pixel < 0) return;
  for (PetscInt64 done = -1; done < pen->kept[LAST].serial;) {
    const Visit     *next = &pen->kept[LAST];
    const BVP4Point *end = trace->points + trace->count;

    for (int k = 0; k < LAST; k++)
      if (pen->kept[k].serial > done && pen->kept[k].serial < next->serial) next = &pen->kept[k];
    if (!trace->count || end[-1].x != next->point.x || end[-1].y != next->point.y) trace->points[trace->count++] = next->point;
    done = next->serial;
  }
}

static void Move(Pen *pen, BVP4Point point)
{
  const PetscInt pixel = (PetscInt)((point.x - pen->a) * pen->density);
  Visit         *kept = pen->kept;
  const Visit    visit = {point, kept[LAST].serial + 1};

  if (PetscIsInfOrNanReal(point.y)) return;
  if (pixel > pen->pixel) {
    Lift(pen);
    pen->pixel = pixel;
    for (int k = 0; k < KEPT; k++) kept[k] = visit;
  }
  if (point.y < kept[LOW].point.y) kept[LOW] = visit;
  if (point.y > kept[HIGH].point.y) kept[HIGH] = visit;
  if (point.x == kept[LAST].point.x &&
      PetscAbsReal(point.y - kept[LAST].point.y) > PetscAbsReal(kept[AFTER_JUMP].point.y - kept[BEFORE_JUMP].point.y)) {
    kept[BEFORE_JUMP] = kept[LAST];
    kept[AFTER_JUMP] = visit;
  }
  kept[LAST] = visit;
}

/* Steps through points on this rank's panels. A panel's last point is its right end, which is taken from the left. */
typedef struct {
  const PetscReal *ends;
  PetscInt         m, least; /* panels, and the fewest steps on one */
  PetscInt         panel, step;
  PetscInt         count[2]; /* of the present block, by BVP4Side */
  PetscReal        x[2][BLOCK];
  PetscScalar      values[2][BLOCK];
  BVP4Side         sides[BLOCK];
} Walk;

static void NextBlock(Walk *walk, PetscReal density)
{
  walk->count[BVP4_SIDE_LEFT] = walk->count[BVP4_SIDE_RIGHT] = 0;
  for (PetscInt k = 0; k < BLOCK && walk->panel < walk->m; k++) {
    const PetscReal left = walk->ends[walk->panel], right = walk->ends[walk->panel + 1];
    const PetscInt  steps = PetscMax(walk->least, (PetscInt)((right - left) * density * PER_PIXEL));
    const PetscReal x = left + (right - left) * walk->step / steps;
    const BVP4Side  side = walk->step == steps || x >= right ? BVP4_SIDE_LEFT : BVP4_SIDE_RIGHT;

    walk->sides[k] = side;
    walk->x[side][walk->count[side]++] = side == BVP4_SIDE_LEFT ? right : x;
    walk->step = side == BVP4_SIDE_LEFT ? 0 : walk->step + 1;
    walk->panel += side == BVP4_SIDE_LEFT;
  }
}

static PetscErrorCode Sample(MPI_Comm comm, const BVP4Columns *columns, PetscInt column, Walk *walk, Pen pens[2])
{
  PetscFunctionBegin;
  for (int more = 1; more;) {
    PetscInt used[2] = {0, 0};

    NextBlock(walk, pens[0].density);
    for (int side = 0; side < 2; side++)
      PetscCall(columns->evaluate(columns->ctx, column, (BVP4Side)side, walk->count[side], walk->x[side], walk->values[side]));
    for (PetscInt k = 0; k < walk->count[0] + walk->count[1]; k++) {
      const BVP4Side side = walk->sides[k];
      const PetscInt i = used[side]++;

      Move(&pens[0], (BVP4Point){walk->x[side][i], PetscRealPart(walk->values[side][i])});
      Move(&pens[1], (BVP4Point){walk->x[side][i], PetscImaginaryPart(walk->values[side][i])});
    }
    more = walk->panel < walk->m;
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &more, 1, MPI_INT, MPI_MAX, comm));
  }
  Lift(&pens[0]);
  Lift(&pens[1]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Rank 0's trace has room for those of all ranks. */
static PetscErrorCode Gather(MPI_Comm comm, BVP4Trace *trace)
{
  PetscMPIInt rank, size, own = (PetscMPIInt)(2 * trace->count), *counts, *starts;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  PetscCallMPI(MPI_Comm_size(comm, &size));
  if (size == 1) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscCalloc2(size, &counts, size + 1, &starts));
  PetscCallMPI(MPI_Gather(&own, 1, MPI_INT, counts, 1, MPI_INT, 0, comm));
  for (PetscMPIInt r = 0; r < size; r++) starts[r + 1] = starts[r] + counts[r];
  PetscCallMPI(
    MPI_Gatherv(rank == 0 ? MPI_IN_PLACE : (void *)trace->points, own, MPIU_REAL, trace->points, counts, starts, MPIU_REAL, 0, comm));
  trace->count = starts[size] / 2;
  PetscCall(PetscFree2(counts, starts));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4TraceColumn_Private(MPI_Comm comm, const BVP4Columns *columns, PetscInt column, const BVP4Breakpoints *breakpoints,
                                       PetscInt pixels, BVP4Trace traces[2])
{
  const PetscReal a = breakpoints->a, b = breakpoints->b;
  PetscMPIInt     size;
  Pen             pens[2];
  Walk           *walk;
  PetscErrorCode  error;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_size(comm, &size));
  for (int part = 0; part < 2; part++) {
    PetscCall(PetscMalloc1(KEPT * (pixels + 1 + size), &traces[part].points));
    pens[part] = (Pen){.trace = &traces[part], .a = a, .density = pixels / (b - a), .pixel = -1};
  }
  PetscCall(PetscNew(&walk));
  walk->ends = breakpoints->x;
  walk->m = breakpoints->m;
  walk->least = PetscMin(PER_PANEL, 1 + NARROW_POINTS / breakpoints->total);
  error = Sample(comm, columns, column, walk, pens);
  PetscCall(PetscFree(walk));
  PetscCall(error);
  for (int part = 0; part < 2; part++) PetscCall(Gather(comm, &traces[part]));
  PetscFunctionReturn(PETSC_SUCCESS);
}
