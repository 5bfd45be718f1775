/* Corners such as that of max(u, 0), whose places move with the iterate. Before each step the breakpoints at the old corners give way
   to the new ones, so that no panel holds a corner and no slivers pile up. */
#include "nonlinear/run.h"

/* A switch that is below this many roundings of its largest value has no sign. */
#define ROUNDINGS 64

/* A breakpoint gives way to a new declared point within this share of its panel. */
#define CLOSE ((PetscReal)1 / 8)

/* A corner this few roundings from a declared point is left to that. */
#define COINCIDENT 8192

enum {
  MOST_SECANTS = 60
};

typedef struct {
  PetscInt   count, room;
  PetscReal *x;
} Places;

typedef struct {
  const BVP4Law     *law;
  const PetscScalar *scalars;
  BVP4Piece          piece;
} Switch;

static PetscErrorCode Append(Places *places, PetscReal x)
{
  PetscFunctionBegin;
  if (places->count == places->room) {
    PetscReal *larger;

    places->room = 2 * places->room + 8;
    PetscCall(PetscMalloc1(places->room, &larger));
    PetscCall(PetscArraycpy(larger, places->x, places->count));
    PetscCall(PetscFree(places->x));
    places->x = larger;
  }
  places->x[places->count++] = x;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool Holds(PetscInt count, const PetscReal sorted[], PetscReal x)
{
  const PetscInt k = BVP4CountBelow_Private(count, sorted, x, PETSC_FALSE);

  return (PetscBool)(k < count && sorted[k] == x);
}

static PetscErrorCode ValueAt(const Switch *s, PetscBool from_left, PetscReal x, PetscReal *value)
{
  BVP4Arguments arguments = {.count = 1, .x = &x, .from_left = from_left, .scalars = s->scalars};
  PetscScalar   y[5], result = 0;

  PetscFunctionBegin;
  for (PetscInt j = 0; j <= 4; j++) {
    BVP4PieceDerivative_Private(&s->piece, j, 1, &x, &y[j]);
    arguments.y[j] = &y[j];
  }
  PetscCall(BVP4Evaluate_Private(s->law, &arguments, &(BVP4Values){.value = &result}));
  *value = PetscRealPart(result);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The Illinois method, between two places with values of either sign. */
static PetscErrorCode FindRoot(const Switch *s, PetscReal x[2], PetscReal value[2], PetscReal *root)
{
  PetscFunctionBegin;
  for (PetscInt k = 0; k < MOST_SECANTS && value[1] != 0; k++) {
    const PetscReal next = x[1] - value[1] / (value[1] - value[0]) * (x[1] - x[0]);
    PetscReal       found;

    if (!(next > PetscMin(x[0], x[1]) && next < PetscMax(x[0], x[1]))) break;
    PetscCall(ValueAt(s, PETSC_FALSE, next, &found));
    if ((found < 0) == (value[1] < 0)) value[0] /= 2;
    else {
      x[0] = x[1];
      value[0] = value[1];
    }
    x[1] = next;
    value[1] = found;
  }
  *root = x[PetscAbsReal(value[1]) <= PetscAbsReal(value[0])];
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SearchPanel(const Run *run, Switch *s, PetscInt panel, const PetscScalar nodal[], PetscReal noise, Places *roots)
{
  const Grid      *grid = &run->grid;
  const PetscReal *ends = PartitionOf(grid)->x + panel;
  PetscReal        last[2] = {0, 0}; /* the place and the value of the last sample that had a sign */

  PetscFunctionBegin;
  BVP4FieldGetPiece_Private(run->current.field, panel, &s->piece);
  for (PetscInt k = -1; k <= grid->n; k++) {
    const PetscReal x = k < 0 ? ends[0] : k < grid->n ? grid->x[panel * grid->n + k] : ends[1];
    PetscReal       value, root = 0;

    if (k >= 0 && k < grid->n) value = PetscRealPart(nodal[k]);
    else PetscCall(ValueAt(s, (PetscBool)(k > 0), x, &value));
    if (k < 0 && PetscAbsReal(value) <= noise && Holds(run->ncorners, run->corners, x)) PetscCall(Append(roots, x));
    if (!(PetscAbsReal(value) > noise)) continue;
    if (value * PetscSignReal(last[1]) < 0) {
      PetscCall(FindRoot(s, (PetscReal[]){last[0], x}, (PetscReal[]){last[1], value}, &root));
      PetscCall(Append(roots, root));
    }
    last[0] = x;
    last[1] = value;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SearchSwitch(Run *run, Switch *s, Places *roots)
{
  const Grid         *grid = &run->grid;
  const BVP4Arguments arguments = NodalArguments(grid, 0, grid->nodes, s->scalars);
  PetscReal           largest = 0;

  PetscFunctionBegin;
  PetscCall(PetscArrayzero(run->work, grid->nodes));
  PetscCall(BVP4Evaluate_Private(s->law, &arguments, &(BVP4Values){.value = run->work}));
  for (PetscInt e = 0; e < grid->nodes; e++)
    if (BVP4IsFinite_Private(run->work[e])) largest = PetscMax(largest, PetscAbsScalar(run->work[e]));
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), &largest, 1, MPIU_REAL, MPIU_MAX));
  for (PetscInt i = 0; i < grid->m; i++)
    PetscCall(SearchPanel(run, s, i, run->work + i * grid->n, ROUNDINGS * PETSC_MACHINE_EPSILON * largest, roots));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Share(const BVP4Partition *partition, Places *places)
{
  PetscMPIInt count, *counts, *starts;
  PetscReal  *all;

  PetscFunctionBegin;
  PetscCall(PetscMPIIntCast(places->count, &count));
  PetscCall(PetscCalloc2(partition->size, &counts, partition->size + 1, &starts));
  PetscCallMPI(MPI_Allgather(&count, 1, MPI_INT, counts, 1, MPI_INT, partition->comm));
  for (PetscMPIInt r = 0; r < partition->size; r++) starts[r + 1] = starts[r] + counts[r];
  PetscCall(PetscMalloc1(starts[partition->size], &all));
  PetscCallMPI(MPI_Allgatherv(places->x, count, MPIU_REAL, all, counts, starts, MPIU_REAL, partition->comm));
  PetscCall(PetscFree(places->x));
  *places = (Places){starts[partition->size], starts[partition->size], all};
  PetscCall(PetscFree2(counts, starts));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The distance from x to the nearest of some ascending places. */
static PetscReal Distance(PetscInt count, const PetscReal sorted[], PetscReal x)
{
  const PetscInt k = BVP4CountBelow_Private(count, sorted, x, PETSC_FALSE);

  return PetscMin(k < count ? sorted[k] - x : PETSC_MAX_REAL, k > 0 ? x - sorted[k - 1] : PETSC_MAX_REAL);
}

/* Makes X the current point, and lists its corners on all ranks. */
static PetscErrorCode FindCorners(Run *run, Places *roots)
{
  const BVP4Domain *base = run->base;
  PetscScalar       scalars[BVP4_MAX_SCALARS];
  PetscInt          kept = 0;

  PetscFunctionBegin;
  PetscCall(BVP4RunStore_Private(run));
  if (!run->system.nswitches) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4FindScalars_Private(&run->grid, run->X, NULL, run->work, scalars));
  for (PetscInt k = 0; k < run->system.nswitches; k++)
    PetscCall(SearchSwitch(run, &(Switch){.law = &run->system.switches[k], .scalars = scalars}, roots));
  if (PartitionOf(&run->grid)->size > 1) PetscCall(Share(PartitionOf(&run->grid), roots));
  PetscCall(BVP4SortDistinct_Private(&roots->count, roots->x));
  for (PetscInt k = 0; k < roots->count; k++) {
    const PetscReal x = roots->x[k], gap = PetscMin(x - (kept ? roots->x[kept - 1] : base->a), base->b - x);

    if (PetscMin(gap, Distance(base->ndeclared, base->declared, x)) >
        COINCIDENT * PETSC_MACHINE_EPSILON * PetscMax(PetscAbsReal(x), PETSC_MACHINE_EPSILON * base->length))
      roots->x[kept++] = x;
  }
  roots->count = kept;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CornersHaveMoved_Private(Run *run, PetscBool *moved)
{
  Places roots = {0};

  PetscFunctionBegin;
  *moved = PETSC_FALSE;
  if (!run->system.nswitches) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(FindCorners(run, &roots));
  *moved = (PetscBool)(roots.count != run->ncorners);
  for (PetscInt k = 0; k < roots.count && !*moved; k++) *moved = (PetscBool)(roots.x[k] != run->corners[k]);
  PetscCall(PetscFree(roots.x));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The base's declared points, the text's own, and the corners. */
static PetscErrorCode CreateDomain(const Run *run, const Places *corners, BVP4Domain **domain)
{
  const BVP4Domain *base = run->base;
  PetscInt          count = base->ndeclared + corners->count;
  PetscReal        *declared;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(count + run->text->nbreakpoints, &declared));
  PetscCall(PetscArraycpy(declared, base->declared, base->ndeclared));
  PetscCall(PetscArraycpy(declared + base->ndeclared, corners->x, corners->count));
  for (const PetscReal *x = run->text->breakpoints; x < run->text->breakpoints + run->text->nbreakpoints; x++)
    if (*x > base->a && *x < base->b) declared[count++] = *x;
  PetscCall(BVP4DomainCreate_Private(base->comm, base->a, base->b, count, declared, domain));
  (*domain)->core = base->core;
  PetscCall(PetscArraycpy((*domain)->cut, base->cut, 2));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The left ends of this rank's new panels. The first rank and the last also have what lies beyond the old cuts. */
static PetscErrorCode ListBreakpoints(const Run *run, const BVP4Domain *domain, Places *left)
{
  const BVP4Partition *old = PartitionOf(&run->grid);
  const PetscBool      first = (PetscBool)(BVP4PanelAtEnd_Private(old, 0) >= 0), last = (PetscBool)(BVP4PanelAtEnd_Private(old, 1) >= 0);

  PetscFunctionBegin;
  if (first) PetscCall(Append(left, domain->a));
  for (PetscInt i = 0; i < old->m + (last && domain->b > old->b); i++) {
    const PetscReal x = old->x[i], close = run->task.adapts ? CLOSE * BVP4PanelWidth_Private(run->grid.mesh, PetscMin(i, old->m - 1))
                                                            : COINCIDENT * PETSC_MACHINE_EPSILON * PetscAbsReal(x);

    if (!Holds(run->ncorners, run->corners, x) && Distance(domain->ndeclared, domain->declared, x) > close) PetscCall(Append(left, x));
  }
  for (const PetscReal *x = domain->declared; old->m && x < domain->declared + domain->ndeclared; x++)
    if ((first || *x >= old->x[0]) && (last || *x < old->x[old->m])) PetscCall(Append(left, *x));
  PetscCall(BVP4SortDistinct_Private(&left->count, left->x));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool SameDomain(const BVP4Domain *p, const BVP4Domain *q)
{
  if (p->a != q->a || p->b != q->b || p->ndeclared != q->ndeclared) return PETSC_FALSE;
  for (PetscInt k = 0; k < p->ndeclared; k++)
    if (p->declared[k] != q->declared[k]) return PETSC_FALSE;
  return PETSC_TRUE;
}

/* The corners of a mesh are those of its declared points that have no other reason. */
static PetscErrorCode RecallCorners(Run *run)
{
  const BVP4Domain *domain = run->grid.mesh->domain;

  PetscFunctionBegin;
  PetscCall(PetscFree(run->corners));
  PetscCall(PetscMalloc1(domain->ndeclared, &run->corners));
  run->ncorners = 0;
  for (const PetscReal *x = domain->declared; run->system.nswitches && x < domain->declared + domain->ndeclared; x++)
    if (!BVP4IsDeclared_Private(run->base, *x) && !Holds(run->text->nbreakpoints, run->text->breakpoints, *x))
      run->corners[run->ncorners++] = *x;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4RunRemesh_Private(Run *run)
{
  Places      corners = {0}, left = {0};
  BVP4Domain *domain;
  BVP4Mesh   *mesh = NULL;

  PetscFunctionBegin;
  PetscCall(RecallCorners(run));
  PetscCall(FindCorners(run, &corners));
  PetscCall(CreateDomain(run, &corners, &domain));
  if (!SameDomain(domain, run->grid.mesh->domain)) {
    PetscCall(ListBreakpoints(run, domain, &left));
    PetscCall(BVP4MeshCreate_Private(domain, run->grid.mesh->rule, left.count, left.x, &mesh));
    PetscCall(BVP4RunLoad_Private(run, &run->current, mesh));
    PetscCall(RecallCorners(run));
  }
  PetscCall(BVP4MeshDestroy_Private(&mesh));
  PetscCall(BVP4DomainDestroy_Private(&domain));
  PetscCall(PetscFree(corners.x));
  PetscCall(PetscFree(left.x));
  PetscFunctionReturn(PETSC_SUCCESS);
}
