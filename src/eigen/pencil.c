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
  PetscScalar *const  mass[BVP4_TERMS] = {pencil->b[0],         pencil->b[1], pencil->b[2], pencil->b[3], pencil->a[BVP4_LEADING],
                                          pencil->b[BVP4_AXIAL]};
  BVP4Faults          faults = BVP4NoFaults_Private();
  int                 fourth;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < mesh->partition.m; i++) {
    BVP4PanelNodes_Private(mesh, i, pencil->x + i * mesh->rule->n);
    BVP4PanelWeights_Private(mesh, i, pencil->w + i * mesh->rule->n);
  }
  PetscCall(BVP4SampleData_Private(&equation->L, BVP4_TERMS, &points, pencil->a));
  PetscCall(BVP4SampleData_Private(&equation->B, BVP4_TERMS, &points, pencil->b));
  BVP4FaultsNote_Private(&faults, equation->form, pencil->nodes, pencil->x, pencil->a, NULL);
  BVP4FaultsNote_Private(&faults, equation->form, pencil->nodes, pencil->x, mass, NULL);
  PetscCall(BVP4FaultsRaise_Private(equation, &mesh->partition, &faults));
  for (PetscInt j = 0; j < BVP4_TERMS; j++) {
    pencil->has_a[j] = HasNonzero(pencil->nodes, pencil->a[j]);
    pencil->has_b[j] = HasNonzero(pencil->nodes, pencil->b[j]);
  }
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

PetscReal BVP4PencilMass_Private(const BVP4NodalPencil *pencil, PetscInt k)
{
  return SizeOnSpan(pencil, pencil->b, k) + PetscAbsScalar(pencil->b[BVP4_AXIAL][k]) / PetscSqr(pencil->span);
}

/* What a row that holds lambda is compared with. */
typedef struct {
  PetscReal width, stiffness; /* stiffness: the mean of |a4| */
} Panel;

static Panel GetPanel(const BVP4NodalPencil *pencil, PetscInt i)
{
  const BVP4Rule *rule = pencil->mesh->rule;
  Panel           panel = {BVP4PanelWidth_Private(pencil->mesh, i), 0};

  for (PetscInt k = 0; k < rule->n; k++) panel.stiffness += rule->w[k] / 2 * PetscAbsScalar(pencil->a[BVP4_LEADING][rule->n * i + k]);
  return panel;
}

/* The size of the term for component j in row r, when u is 1 and varies over the panel's width. */
static PetscReal TermSize(const BVP4NodalPencil *pencil, const BVP4Rows *rows, PetscInt r, PetscInt j, Panel panel)
{
  const PetscReal component = (InForces(pencil) && j >= 2 ? panel.stiffness : 1) / PetscPowRealInt(panel.width, j);

  return (PetscAbsScalar(rows->left[r][j]) + PetscAbsScalar(rows->right[r][j])) * component;
}

static PetscReal RowSize(const BVP4NodalPencil *pencil, const BVP4Rows *rows, PetscInt r, Panel panel)
{
  PetscReal size = 0;

  for (PetscInt j = 0; j < 4; j++) size += TermSize(pencil, rows, r, j, panel);
  return size;
}

/* Scaled so that its highest term is a force a4 u''', the row holds a point mass m, and its entry should be sqrt(m) u.
   For a point mass or a rotary inertia this is exact, and the panel's width drops out. */
static PetscReal RowWeight(const BVP4NodalPencil *pencil, const BVP4Relation *relation, PetscInt r, Panel panel)
{
  const PetscReal mass = RowSize(pencil, &relation->mass, r, panel);
  PetscReal       force = 0;

  if (mass == 0) return 0;
  for (PetscInt j = 3; j >= 0 && force == 0; j--) {
    const PetscInt sides = relation->rows.left[r][j] != 0 && relation->rows.right[r][j] != 0 ? 2 : 1; /* a jump is one force */

    force = TermSize(pencil, &relation->rows, r, j, panel) / sides * PetscPowRealInt(panel.width, 3);
  }
  return force > 0 ? PetscSqrtReal(panel.stiffness / force) / PetscSqrtReal(mass) : 1 / mass;
}

static PetscErrorCode WeighRows(BVP4NodalPencil *pencil)
{
  const BVP4Partition *partition = &pencil->mesh->partition;
  const BVP4Relation  *ends = BVP4PencilRelation_Private(pencil, 0);
  PetscReal           *weight = pencil->weight + pencil->first_row;
  Panel                last = {0, 0};

  PetscFunctionBegin;
  if (BVP4PanelAtEnd_Private(partition, 1) >= 0) last = GetPanel(pencil, partition->m - 1);
  PetscCall(BVP4Reduce_Private(partition, &last, 2, MPIU_REAL, MPIU_MAX));
  for (PetscInt r = 0; r < 4 && partition->rank == 0; r++) {
    PetscBool at_a = PETSC_FALSE;

    for (PetscInt j = 0; j < 4; j++) at_a = (PetscBool)(at_a || ends->mass.left[r][j] != 0);
    weight[r] = RowWeight(pencil, ends, r, at_a ? GetPanel(pencil, 0) : last);
  }
  for (PetscInt i = 1; i <= pencil->joints.count; i++) {
    const Panel panel = GetPanel(pencil, pencil->joints.panel[i - 1]);

    for (PetscInt r = 0; r < 4; r++) weight[4 * i + r] = RowWeight(pencil, BVP4PencilRelation_Private(pencil, i), r, panel);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool BeginsRun(const BVP4NodalPencil *pencil, PetscInt e)
{
  return (PetscBool)(pencil->weight[e] > 0 && (e == 0 || !(pencil->weight[e - 1] > 0)));
}

static PetscErrorCode FindRuns(BVP4NodalPencil *pencil)
{
  PetscInt runs = 0;

  PetscFunctionBegin;
  for (PetscInt e = 0; e < pencil->entries; e++) runs += BeginsRun(pencil, e);
  PetscCall(PetscMalloc1(runs, &pencil->run));
  for (PetscInt e = 0; e < pencil->entries; e++) {
    if (!(pencil->weight[e] > 0)) continue;
    if (BeginsRun(pencil, e)) pencil->run[pencil->runs++] = (BVP4Run){.first = e, .at = pencil->size};
    pencil->run[pencil->runs - 1].count++;
    pencil->inverse[e] = 1 / pencil->weight[e];
    pencil->size++;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Weigh(BVP4NodalPencil *pencil)
{
  const BVP4Partition *partition = &pencil->mesh->partition;
  PetscReal            flexibility = 0;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < pencil->nodes; k++) {
    const PetscReal masses[2] = {SizeOnSpan(pencil, pencil->b, k), PetscAbsScalar(pencil->b[BVP4_AXIAL][k])};

    for (PetscInt part = 0; part < 2; part++)
      if (masses[part] > LEAST_MASS) pencil->weight[part * pencil->nodes + k] = PetscSqrtReal(pencil->w[k] / masses[part]);
    flexibility += pencil->w[k] / PetscAbsScalar(pencil->a[BVP4_LEADING][k]);
  }
  PetscCall(BVP4Reduce_Private(partition, &flexibility, 1, MPIU_REAL, MPIU_SUM));
  pencil->stiffness = pencil->span / flexibility;
  PetscCall(WeighRows(pencil));
  PetscCall(FindRuns(pencil));
  pencil->total = pencil->size;
  PetscCall(BVP4Reduce_Private(partition, &pencil->total, 1, MPIU_INT, MPI_SUM));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The typical eigenvalue is a geometric mean, which a singular coefficient does not spoil. It leaves out a0, which moves the
   eigenvalues but does not spread them. The nodes count by their mass, so that the skirts of a narrow one do not. */
static PetscErrorCode FindTypical(BVP4NodalPencil *pencil)
{
  const Panel whole = {pencil->span, pencil->stiffness};
  struct {
    PetscReal logarithms, weights;
  } sums[2] = {{0, 0}, {0, 0}}, *nodes = &sums[0], *rows = &sums[1];

  PetscFunctionBegin;
  for (PetscInt k = 0; k < pencil->nodes; k++) {
    const PetscReal mass = BVP4PencilMass_Private(pencil, k);
    const PetscReal size = (SizeOnSpan(pencil, pencil->a + 1, k) + PetscAbsScalar(pencil->a[BVP4_AXIAL][k]) / pencil->span) / pencil->span;

    if (!(mass > LEAST_MASS)) continue;
    nodes->logarithms += pencil->w[k] * mass * (PetscLogReal(size) - PetscLogReal(mass));
    nodes->weights += pencil->w[k] * mass;
  }
  for (PetscInt e = 0; e < pencil->entries - pencil->first_row; e++) {
    const BVP4Relation *relation = BVP4PencilRelation_Private(pencil, e / 4);
    const PetscReal     size = pencil->weight[pencil->first_row + e] > 0 ? RowSize(pencil, &relation->rows, e % 4, whole) : 0;

    if (size == 0) continue;
    rows->logarithms += PetscLogReal(size / RowSize(pencil, &relation->mass, e % 4, whole));
    rows->weights += 1;
  }
  PetscCall(BVP4Reduce_Private(&pencil->mesh->partition, sums, 4, MPIU_REAL, MPIU_SUM));
  pencil->distributed = (PetscBool)(nodes->weights > 0);
  pencil->typical = PetscExpReal(pencil->distributed ? nodes->logarithms / nodes->weights : rows->logarithms / PetscMax(rows->weights, 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4PencilSample_Private(BVP4NodalPencil *pencil, const BVP4Equation *equation, BVP4Mesh *mesh)
{
  const PetscInt nodes = mesh->partition.m * mesh->rule->n;

  PetscFunctionBegin;
  PetscCall(BVP4PencilDestroy_Private(pencil));
  *pencil = (BVP4NodalPencil){.equation = *equation, .nodes = nodes, .first_row = 2 * nodes, .span = mesh->domain->b - mesh->domain->a};
  PetscCall(BVP4MeshHold_Private(mesh, &pencil->mesh));
  PetscCall(BVP4MeshPlaceJoints_Private(mesh, equation->conditions, &pencil->joints));
  pencil->entries = pencil->first_row + 4 + 4 * pencil->joints.count;
  PetscCall(PetscCalloc2(2 * ((size_t)nodes + pencil->entries), &pencil->x, 2 * BVP4_TERMS * (size_t)nodes + 1, &pencil->a[0]));
  pencil->w = pencil->x + nodes;
  pencil->weight = pencil->w + nodes;
  pencil->inverse = pencil->weight + pencil->entries;
  for (PetscInt j = 0; j < BVP4_TERMS; j++) {
    pencil->a[j] = pencil->a[0] + (size_t)j * nodes;
    pencil->b[j] = pencil->a[0] + (size_t)(BVP4_TERMS + j) * nodes;
  }
  PetscCall(Sample(pencil));
  PetscCall(Weigh(pencil));
  PetscCall(FindTypical(pencil));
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
