#include "eigen/pencil.h"
#include "equation/faults.h"

/* A smaller mass would overflow its weight. */
#define LEAST_MASS (1 / PetscSqrtReal(PETSC_MAX_REAL))

static PetscBool InForces(const BVP4NodalPencil *pencil)
{
  return (PetscBool)(pencil->equation.form == BVP4_FORM_FORCES);
}

static PetscBool HasNonzero(PetscInt count, const PetscScalar values[])
{
  for (PetscInt k = 0; k < count; k++)
    if (values[k] != 0) return PETSC_TRUE;
  return PETSC_FALSE;
}

static PetscErrorCode Sample(BVP4NodalPencil *pencil)
{
  const BVP4Mesh     *mesh = pencil->mesh;
  const BVP4Equation *equation = &pencil->equation;
  const BVP4Points    points = {.count = pencil->nodes, .x = pencil->x};

  BVP4Faults faults = BVP4NoFaults_Private();
  int        fourth;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < mesh->partition.m; i++) {
    BVP4PanelNodes_Private(mesh, i, pencil->x + i * mesh->rule->n);
    BVP4PanelWeights_Private(mesh, i, pencil->w + i * mesh->rule->n);
  }
  PetscCall(BVP4SampleData_Private(&equation->L, BVP4_TERMS, &points, pencil->a));
  BVP4FaultsNote_Private(&faults, equation->form, pencil->nodes, pencil->x, pencil->a, NULL);
  for (PetscInt j = 0; j < BVP4_TERMS; j++) pencil->has_a[j] = HasNonzero(pencil->nodes, pencil->a[j]);
  for (PetscInt k = 0; k < pencil->degree; k++) {
    PetscScalar *const *b = pencil->b[k];
    PetscScalar *const  mass[BVP4_TERMS] = {b[0], b[1], b[2], b[3], pencil->a[BVP4_LEADING], b[BVP4_AXIAL]};

    PetscCall(BVP4SampleData_Private(BVP4EquationMass_Private(equation, k), BVP4_TERMS, &points, b));
    BVP4FaultsNote_Private(&faults, equation->form, pencil->nodes, pencil->x, mass, NULL);
    for (PetscInt j = 0; j < BVP4_TERMS; j++)
      if (HasNonzero(pencil->nodes, b[j])) pencil->has_b[j] = PETSC_TRUE;
  }
  PetscCall(BVP4FaultsRaise_Private(equation, &mesh->partition, &faults));
  fourth = pencil->has_b[BVP4_LEADING];
  PetscCall(BVP4Reduce_Private(&mesh->partition, &fourth, 1, MPI_INT, MPI_MAX));
  PetscCheck(!fourth, mesh->partition.comm, PETSC_ERR_USER_INPUT, "lambda may multiply derivatives of u up to the third only");
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The sum of |c_j| / span^j over j < 4 at node k. */
static PetscReal SizeOnSpan(const BVP4NodalPencil *pencil, PetscScalar *const c[], PetscInt k)
{
  PetscReal size = 0;

  for (PetscInt j = 3; j >= 0; j--) size = size / pencil->span + PetscAbsScalar(c[j][k]);
  return size;
}

/* The size of one B_k at node i, on a function that varies over the span. */
static PetscReal Mass(const BVP4NodalPencil *pencil, PetscInt k, PetscInt i)
{
  return SizeOnSpan(pencil, pencil->b[k], i) + PetscAbsScalar(pencil->b[k][BVP4_AXIAL][i]) / PetscSqr(pencil->span);
}

PetscReal BVP4PencilMass_Private(const BVP4NodalPencil *pencil, PetscInt k)
{
  PetscReal sum = 0;

  for (PetscInt power = pencil->degree - 1; power >= 0; power--) sum = sum * pencil->unit + Mass(pencil, power, k);
  return sum;
}

static BVP4PanelScale GetPanel(const BVP4NodalPencil *pencil, PetscInt i)
{
  const BVP4Rule *rule = pencil->mesh->rule;
  BVP4PanelScale  panel = {BVP4PanelWidth_Private(pencil->mesh, i), 0};

  for (PetscInt k = 0; k < rule->n; k++) panel.stiffness += rule->w[k] / 2 * PetscAbsScalar(pencil->a[BVP4_LEADING][rule->n * i + k]);
  return panel;
}

/* The size of the term for component j in row r, when u is 1 and varies over the panel's width. */
static PetscReal TermSize(const BVP4NodalPencil *pencil, const BVP4Rows *rows, PetscInt r, PetscInt j, BVP4PanelScale panel)
{
  const PetscReal component = (InForces(pencil) && j >= 2 ? panel.stiffness : 1) / PetscPowRealInt(panel.width, j);

  return (PetscAbsScalar(rows->left[r][j]) + PetscAbsScalar(rows->right[r][j])) * component;
}

static PetscReal RowSize(const BVP4NodalPencil *pencil, const BVP4Rows *rows, PetscInt r, BVP4PanelScale panel)
{
  PetscReal size = 0;

  for (PetscInt j = 0; j < 4; j++) size += TermSize(pencil, rows, r, j, panel);
  return size;
}

/* Scaled so that its highest term is a force a4 u''', the row holds a point mass m, and its entry should be sqrt(m) u.
   For a point mass or a rotary inertia this is exact, and the panel's width drops out. */
static PetscReal RowWeight(const BVP4NodalPencil *pencil, const BVP4Relation *relation, PetscInt r, BVP4PanelScale panel)
{
  PetscReal mass = 0, force = 0;

  for (PetscInt k = relation->nhigher; k >= 0; k--)
    mass = mass * pencil->unit + RowSize(pencil, BVP4RelationMass_Private(relation, k), r, panel);

  if (mass == 0) return 0;
  for (PetscInt j = 3; j >= 0 && force == 0; j--) {
    const PetscInt sides = relation->rows.left[r][j] != 0 && relation->rows.right[r][j] != 0 ? 2 : 1; /* a jump is one force */

    force = TermSize(pencil, &relation->rows, r, j, panel) / sides * PetscPowRealInt(panel.width, 3);
  }
  return force > 0 ? PetscSqrtReal(panel.stiffness / force) / PetscSqrtReal(mass) : 1 / mass;
}

static void WeighRows(BVP4NodalPencil *pencil)
{
  const BVP4Relation *ends = BVP4PencilRelation_Private(pencil, 0);
  PetscReal          *weight = pencil->weight + pencil->first_row;

  for (PetscInt r = 0; r < 4 && pencil->mesh->partition.rank == 0; r++) {
    PetscBool at_a = PETSC_FALSE;

    for (PetscInt k = 0; k <= ends->nhigher; k++)
      if (HasNonzero(4, BVP4RelationMass_Private(ends, k)->left[r])) at_a = PETSC_TRUE;
    weight[r] = RowWeight(pencil, ends, r, at_a ? GetPanel(pencil, 0) : pencil->last);
  }
  for (PetscInt i = 1; i <= pencil->joints.count; i++) {
    const BVP4PanelScale panel = GetPanel(pencil, pencil->joints.panel[i - 1]);

    for (PetscInt r = 0; r < 4; r++) weight[4 * i + r] = RowWeight(pencil, BVP4PencilRelation_Private(pencil, i), r, panel);
  }
}

/* The size of B_k in entry e of a load, which is at a node. It is 0 if that is negligible. */
static inline PetscReal NodalMass(const BVP4NodalPencil *pencil, PetscInt k, PetscInt e)
{
  const PetscReal mass =
    e < pencil->nodes ? SizeOnSpan(pencil, pencil->b[k], e) : PetscAbsScalar(pencil->b[k][BVP4_AXIAL][e - pencil->nodes]);

  return mass > LEAST_MASS ? mass : 0;
}

static void Weigh(BVP4NodalPencil *pencil, PetscReal unit)
{
  const PetscInt count = pencil->has_b[BVP4_AXIAL] ? 2 * pencil->nodes : pencil->nodes;

  pencil->unit = unit;
  for (PetscInt e = 0; e < count; e++) {
    PetscReal mass = NodalMass(pencil, pencil->degree - 1, e);

    for (PetscInt k = pencil->degree - 2; k >= 0; k--) mass = mass * unit + NodalMass(pencil, k, e);
    if (!(mass > 0)) continue;
    pencil->weight[e] = PetscSqrtReal(pencil->w[e < pencil->nodes ? e : e - pencil->nodes] / mass);
    pencil->inverse[e] = 1 / pencil->weight[e];
  }
  WeighRows(pencil);
  for (PetscInt e = pencil->first_row; e < pencil->entries; e++)
    if (pencil->weight[e] > 0) pencil->inverse[e] = 1 / pencil->weight[e];
}

void BVP4PencilSetUnit_Private(BVP4NodalPencil *pencil, PetscReal unit)
{
  if (pencil->degree > 1 && unit != pencil->unit) Weigh(pencil, unit);
}

/* Whether B_k or a later one reaches entry e of a load. */
static PetscBool IsHeld(const BVP4NodalPencil *pencil, PetscInt block, PetscInt e)
{
  const PetscInt row = e - pencil->first_row;

  if (!(pencil->weight[e] > 0)) return PETSC_FALSE;
  if (!block) return PETSC_TRUE;
  for (PetscInt k = block; k < pencil->degree; k++) {
    const BVP4Rows *mass = row < 0 ? NULL : BVP4RelationMass_Private(BVP4PencilRelation_Private(pencil, row / 4), k);

    if (!mass && NodalMass(pencil, k, e) > 0) return PETSC_TRUE;
    if (mass && (HasNonzero(4, mass->left[row % 4]) || HasNonzero(4, mass->right[row % 4]))) return PETSC_TRUE;
  }
  return PETSC_FALSE;
}

static PetscErrorCode AppendRun(BVP4NodalPencil *pencil, PetscInt *capacity, BVP4Run run)
{
  PetscFunctionBegin;
  if (pencil->runs == *capacity) {
    *capacity = 2 * *capacity + 8;
    PetscCall(PetscRealloc(*capacity * sizeof run, &pencil->run));
  }
  pencil->run[pencil->runs++] = run;
  pencil->size += run.count;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FindRuns(BVP4NodalPencil *pencil)
{
  PetscInt capacity = 0;

  PetscFunctionBegin;
  for (PetscInt block = 0; block < pencil->degree; block++) {
    for (PetscInt e = 0; e < pencil->entries; e++) {
      const PetscInt first = e;

      while (e < pencil->entries && IsHeld(pencil, block, e)) e++;
      if (e > first) PetscCall(AppendRun(pencil, &capacity, (BVP4Run){block, first, e - first, pencil->size}));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FindStiffness(BVP4NodalPencil *pencil)
{
  const BVP4Partition *partition = &pencil->mesh->partition;
  struct {
    PetscReal      flexibility;
    BVP4PanelScale last;
  } sums = {0, {0, 0}};

  PetscFunctionBegin;
  for (PetscInt k = 0; k < pencil->nodes; k++) sums.flexibility += pencil->w[k] / PetscAbsScalar(pencil->a[BVP4_LEADING][k]);
  if (BVP4PanelAtEnd_Private(partition, 1) >= 0) sums.last = GetPanel(pencil, partition->m - 1);
  PetscCall(BVP4Reduce_Private(partition, &sums, 3, MPIU_REAL, MPIU_SUM));
  pencil->stiffness = pencil->span / sums.flexibility;
  pencil->last = sums.last;
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  PetscReal logarithms, weights;
} Mean;

/* A ratio is a geometric mean, which a singular coefficient does not spoil. It leaves out a0, which moves the
   eigenvalues but does not spread them. The nodes count by their mass, so that the skirts of a narrow one do not. */
static void SumRatios(const BVP4NodalPencil *pencil, PetscInt k, Mean *nodes, Mean *rows)
{
  const BVP4PanelScale whole = {pencil->span, pencil->stiffness};

  for (PetscInt i = 0; i < pencil->nodes; i++) {
    const PetscReal mass = Mass(pencil, k, i);
    const PetscReal size = (SizeOnSpan(pencil, pencil->a + 1, i) + PetscAbsScalar(pencil->a[BVP4_AXIAL][i]) / pencil->span) / pencil->span;

    if (!(mass > LEAST_MASS)) continue;
    nodes->logarithms += pencil->w[i] * mass * (PetscLogReal(size) - PetscLogReal(mass));
    nodes->weights += pencil->w[i] * mass;
  }
  for (PetscInt e = pencil->mesh->partition.rank ? 4 : 0; e < pencil->entries - pencil->first_row; e++) {
    const BVP4Relation *relation = BVP4PencilRelation_Private(pencil, e / 4);
    const PetscReal     mass = RowSize(pencil, BVP4RelationMass_Private(relation, k), e % 4, whole);
    const PetscReal     size = mass > 0 ? RowSize(pencil, &relation->rows, e % 4, whole) : 0;

    if (size == 0) continue;
    rows->logarithms += PetscLogReal(size / mass);
    rows->weights += 1;
  }
}

/* The rows count only if the equation holds no lambda. */
static PetscErrorCode FindTypical(BVP4NodalPencil *pencil)
{
  Mean sums[BVP4_MAX_DEGREE][2] = {{{0, 0}}};

  PetscFunctionBegin;
  for (PetscInt k = 0; k < pencil->degree; k++) SumRatios(pencil, k, &sums[k][0], &sums[k][1]);
  PetscCall(BVP4Reduce_Private(&pencil->mesh->partition, sums, 4 * pencil->degree, MPIU_REAL, MPIU_SUM));
  for (PetscInt k = 0; k < pencil->degree; k++)
    if (sums[k][0].weights > 0) pencil->distributed = PETSC_TRUE;
  for (PetscInt k = 0; k < pencil->degree; k++) {
    const Mean *mean = &sums[k][!pencil->distributed];

    if (mean->weights > 0) pencil->ratio[k] = PetscExpReal(mean->logarithms / mean->weights);
  }
  pencil->typical = BVP4PencilGuess_Private(pencil, 1);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscReal BVP4PencilGuess_Private(const BVP4NodalPencil *pencil, PetscReal radians)
{
  const PetscReal growth = PetscPowRealInt(radians, 4);
  PetscReal       least = PETSC_MAX_REAL;

  for (PetscInt k = 0; k < pencil->degree; k++)
    if (pencil->ratio[k] > 0) least = PetscMin(least, PetscPowReal(pencil->ratio[k] * growth, (PetscReal)1 / (k + 1)));
  return least < PETSC_MAX_REAL ? least : growth;
}

static PetscInt Degree(const BVP4Equation *equation)
{
  const BVP4Conditions *conditions = equation->conditions;
  PetscInt              nhigher = PetscMax(equation->nhigher, conditions->ends.nhigher);

  for (PetscInt i = 0; i < conditions->njoints; i++) nhigher = PetscMax(nhigher, conditions->joints[i].nhigher);
  return nhigher + 1;
}

PetscErrorCode BVP4PencilSample_Private(BVP4NodalPencil *pencil, const BVP4Equation *equation, BVP4Mesh *mesh)
{
  const PetscInt nodes = mesh->partition.m * mesh->rule->n, degree = Degree(equation);

  PetscFunctionBegin;
  PetscCall(BVP4PencilDestroy_Private(pencil));
  *pencil = (BVP4NodalPencil){
    .equation = *equation, .degree = degree, .nodes = nodes, .first_row = 2 * nodes, .span = mesh->domain->b - mesh->domain->a};
  PetscCall(BVP4MeshHold_Private(mesh, &pencil->mesh));
  PetscCall(BVP4MeshPlaceJoints_Private(mesh, equation->conditions, &pencil->joints));
  pencil->entries = pencil->first_row + 4 + 4 * pencil->joints.count;
  PetscCall(PetscCalloc2(2 * ((size_t)nodes + pencil->entries), &pencil->x, (size_t)nodes * BVP4_TERMS * (degree + 1) + 1, &pencil->a[0]));
  pencil->w = pencil->x + nodes;
  pencil->weight = pencil->w + nodes;
  pencil->inverse = pencil->weight + pencil->entries;
  for (PetscInt j = 0; j < BVP4_TERMS; j++) {
    pencil->a[j] = pencil->a[0] + (size_t)j * nodes;
    for (PetscInt k = 0; k < degree; k++) pencil->b[k][j] = pencil->a[j] + (size_t)nodes * BVP4_TERMS * (k + 1);
  }
  PetscCall(Sample(pencil));
  PetscCall(FindStiffness(pencil));
  PetscCall(FindTypical(pencil));
  Weigh(pencil, pencil->typical);
  PetscCall(FindRuns(pencil));
  pencil->total = pencil->size;
  PetscCall(BVP4Reduce_Private(&mesh->partition, &pencil->total, 1, MPIU_INT, MPI_SUM));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4PencilDestroy_Private(BVP4NodalPencil *pencil)
{
  PetscFunctionBegin;
  PetscCall(PetscFree2(pencil->x, pencil->a[0]));
  PetscCall(PetscFree(pencil->run));
  PetscCall(PetscFree(pencil->joints.panel));
  PetscCall(BVP4MeshDestroy_Private(&pencil->mesh));
  PetscFunctionReturn(PETSC_SUCCESS);
}
