/* The mass of a mode. Between the joints it is the integral of conj(u) B u. A row that holds lambda adds the work of the force and the
   couple that lambda causes there: with dM and dV their changes for each unit of lambda, at fixed u and u', that is the jump of
   conj(u) dV - conj(u') dM, with nothing outside the interval. */
#include "solver/results/formula.h"

typedef struct {
  BVP4             bvp;
  const BVP4Field *field;
  BVP4Equation     equation;
  PetscInt         degree;
} Mode;

static PetscErrorCode AddPanel(const Mode *mode, const BVP4Rule *rule, PetscInt i, PetscReal *mass, int *unknown)
{
  const BVP4Data *B = mode->degree > 1 ? &mode->equation.higher[mode->degree - 2] : &mode->equation.B;
  const PetscReal left = mode->field->mesh->partition.x[i], h = BVP4PanelWidth_Private(mode->field->mesh, i) / 2;
  const PetscBool forces = (PetscBool)(mode->field->form == BVP4_FORM_FORCES);
  PetscReal       x[BVP4_MAX_NODES];
  PetscScalar     b[BVP4_TERMS][BVP4_MAX_NODES] = {{0}}, u[5][BVP4_MAX_NODES];
  BVP4Piece       piece;

  PetscFunctionBegin;
  if (mode->degree > 1 + mode->equation.nhigher) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt k = 0; k < rule->n; k++) x[k] = left + h * rule->s[k];
  PetscCall(BVP4SampleData_Private(B, BVP4_TERMS, &(BVP4Points){.count = rule->n, .x = x},
                                   (PetscScalar *const[]){b[0], b[1], b[2], b[3], b[4], b[5]}));
  BVP4FieldGetPiece_Private(mode->field, i, &piece);
  for (PetscInt j = 0; j < 5; j++) BVP4PieceDerivative_Private(&piece, j, rule->n, x, u[j]);
  for (PetscInt k = 0; k < rule->n; k++) {
    PetscScalar product = 0;

    for (PetscInt j = 0; j < 5; j++) product += b[j][k] * u[j][k];
    *mass += h * rule->w[k] * PetscRealPart(PetscConj(u[0][k]) * product - b[BVP4_AXIAL][k] * PetscConj(u[1][k]) * u[1][k]);
    if (forces && (b[3][k] != 0 || b[BVP4_LEADING][k] != 0)) *unknown = 1;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Solves a[.][0..3] change = a[.][4], with zero for what is left free, and tells whether there is a solution. */
static PetscBool Eliminate(PetscScalar a[4][5], PetscScalar change[4])
{
  PetscInt pivot[4];

  for (PetscInt i = 0; i < 4; i++) {
    PetscInt p = 0;

    for (PetscInt j = 1; j < 4; j++)
      if (PetscAbsScalar(a[i][j]) > PetscAbsScalar(a[i][p])) p = j;
    pivot[i] = a[i][p] != 0 ? p : -1;
    if (pivot[i] < 0 && a[i][4] != 0) return PETSC_FALSE;
    for (PetscInt other = 0; other < 4 && pivot[i] >= 0; other++) {
      const PetscScalar factor = -a[other][p] / a[i][p];

      for (PetscInt j = 0; j < 5 && other != i; j++) BVP4AddProduct_Private(factor, a[i][j], &a[other][j]);
    }
  }
  for (PetscInt i = 0; i < 4; i++) change[i] = 0;
  for (PetscInt i = 0; i < 4; i++)
    if (pivot[i] >= 0) change[pivot[i]] = a[i][4] / a[i][pivot[i]];
  return PETSC_TRUE;
}

static PetscErrorCode Component(const void *j, const BVP4Piece *piece, PETSC_UNUSED PetscBool from_left, PetscInt count,
                                const PetscReal x[], PetscScalar values[])
{
  BVP4PieceComponent_Private(piece, *(const PetscInt *)j, count, x, values);
  return PETSC_SUCCESS;
}

/* What the last two components of the state are multiplied by in M and V. */
static PetscErrorCode GetFrame(const Mode *mode, PetscBool from_left, PetscReal x, BVP4Frame *frame)
{
  PetscScalar a[BVP4_TERMS] = {0};

  PetscFunctionBegin;
  *frame = (BVP4Frame){.c = 1};
  if (mode->field->form == BVP4_FORM_FORCES) PetscFunctionReturn(PETSC_SUCCESS);
  if (mode->bvp->statement.equation) PetscCall(BVP4TextFrames_Private(mode->bvp->problem.text, PETSC_FALSE, from_left, 1, &x, frame));
  else {
    PetscCall(BVP4SampleEquation_Private(&mode->equation, &(BVP4Points){.count = 1, .x = &x},
                                         (PetscScalar *const[]){a, a + 1, a + 2, a + 3, a + 4, a + 5}));
    frame->c = a[BVP4_LEADING];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Collective. An end that is regular or infinite does no work. */
static PetscErrorCode AddRelation(const Mode *mode, const BVP4Relation *relation, PetscBool ends, PetscReal *mass, int *unknown)
{
  const BVP4Domain *domain = mode->field->mesh->domain;
  const PetscReal   x[2] = {ends ? domain->a : relation->x, ends ? domain->b : relation->x};
  BVP4Rows          rows = relation->rows, factor;
  PetscScalar       y[2][4], a[4][5] = {{0}}, change[4];
  PetscBool         counts[2], any = PETSC_FALSE;

  PetscFunctionBegin;
  if (mode->degree > 1 + relation->nhigher) PetscFunctionReturn(PETSC_SUCCESS);
  factor = mode->degree > 1 ? relation->higher[mode->degree - 2] : relation->mass;
  for (PetscInt side = 0; side < 2; side++) {
    counts[side] = (PetscBool)(!ends || (mode->equation.conditions->end[side] == BVP4_END_PLAIN && !domain->cut[side]));
    for (PetscInt k = 0; k < 16 && counts[side]; k++) any = (PetscBool)(any || BVP4Side_Private(&factor, side, k / 4)[k % 4] != 0);
  }
  if (!any) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt k = 0; k < 8; k++) {
    const PetscInt side = k / 4, j = k % 4;

    PetscCall(BVP4FieldEvaluate_Private(mode->field, Component, &j, (PetscBool)!side, 1, &x[side], &y[side][j]));
    for (PetscInt i = 0; i < 4 && counts[side]; i++) {
      BVP4AddProduct_Private(BVP4Side_Private(&factor, side, i)[j], y[side][j], &a[i][4]);
      if (j >= 2) a[i][2 * side + j - 2] = BVP4Side_Private(&rows, side, i)[j];
    }
  }
  if (!Eliminate(a, change)) *unknown = 1;
  for (PetscInt side = 0; side < 2 && !*unknown; side++) {
    const PetscScalar *d = change + 2 * side;
    const PetscBool    behind = (PetscBool)(ends ? side : !side);
    BVP4Frame          f;

    if (d[0] == 0 && d[1] == 0) continue;
    PetscCall(GetFrame(mode, behind, x[side], &f));
    *mass += (behind ? -1 : 1) * PetscRealPart(PetscConj(y[side][0]) * (f.c * d[1] + f.dc * d[0]) - PetscConj(y[side][1]) * f.c * d[0]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetModalMass_Private(BVP4 bvp, const BVP4Field *field, PetscInt degree, PetscReal *mass)
{
  const BVP4Partition  *partition = &field->mesh->partition;
  Mode                  mode = {.bvp = bvp, .field = field, .degree = degree};
  const BVP4Conditions *conditions;
  const BVP4Rule       *rule;
  BVP4Load              load;
  int                   unknown = 0;

  PetscFunctionBegin;
  BVP4GetEquation_Private(bvp, field->form, &mode.equation, &load);
  conditions = mode.equation.conditions;
  PetscCall(BVP4RuleGet_Private(PetscMin(2 * field->mesh->rule->n, BVP4_MAX_NODES), &rule));
  *mass = 0;
  for (PetscInt i = 0; i < partition->m; i++) PetscCall(AddPanel(&mode, rule, i, mass, &unknown));
  PetscCall(BVP4Reduce_Private(partition, mass, 1, MPIU_REAL, MPIU_SUM));
  PetscCall(BVP4Reduce_Private(partition, &unknown, 1, MPI_INT, MPI_MAX));
  PetscCall(AddRelation(&mode, &conditions->ends, PETSC_TRUE, mass, &unknown));
  for (PetscInt i = 0; i < conditions->njoints; i++) PetscCall(AddRelation(&mode, &conditions->joints[i], PETSC_FALSE, mass, &unknown));
  PetscCheck(!unknown, partition->comm, PETSC_ERR_USER_INPUT,
             "-bvp4_normalize mass: lambda stands where it is neither a mass nor a force; normalize by the peak");
  PetscFunctionReturn(PETSC_SUCCESS);
}
