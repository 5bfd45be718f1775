/* Local wavenumbers. A mode that the mesh cannot carry is absent from the discrete problem, so no error indicator sees it;
   the equation with frozen coefficients tells where such modes could be. */
#include "eigen/eigenimpl.h"
#include "panel/frozen.h"

/* The roots are found again only where the frozen equation has changed by this share. */
#define CHANGE ((PetscReal)1 / 8)

/* At a regular singular end the phase does not shrink with the panel, and is over twice what the rate in the middle gives. */
#define UNEVEN ((PetscReal)1.7)

/* The pencil at lambda and node k, with x in units of `length`. */
static void Freeze(const BVP4NodalPencil *pencil, PetscInt k, PetscComplex lambda, PetscReal length, PetscComplex c[4])
{
  const BVP4Form    form = pencil->equation.form;
  const PetscScalar inverse = 1 / pencil->a[BVP4_LEADING][k];
  PetscComplex      a[BVP4_TERMS], power = lambda;

  for (PetscInt j = 0; j < BVP4_TERMS; j++) a[j] = pencil->a[j][k] - lambda * pencil->b[0][j][k];
  for (PetscInt higher = 1; higher < pencil->degree; higher++) {
    power *= lambda;
    for (PetscInt j = 0; j < BVP4_TERMS; j++) a[j] -= power * pencil->b[higher][j][k];
  }
  for (PetscInt j = 0; j < BVP4_TERMS; j++)
    if (BVP4TermIsDivided_Private(form, j)) a[j] *= inverse;
  a[BVP4_LEADING] = inverse;
  BVP4Freeze_Private(form, a, length, c);
}

static PetscBool HasChanged(const PetscComplex c[4], const PetscComplex before[4])
{
  for (PetscInt j = 0; j < 4; j++)
    if (!(BVP4RoughSize_Private(c[j] - before[j]) <= CHANGE * BVP4RoughSize_Private(c[j]))) return PETSC_TRUE;
  return PETSC_FALSE;
}

static PetscBool IsConstant(const BVP4Equation *equation)
{
  for (PetscInt k = 0; k <= equation->nhigher; k++) {
    const BVP4Data *mass = BVP4EquationMass_Private(equation, k);

    if (mass->sample && !mass->constant) return PETSC_FALSE;
  }
  return equation->L.constant;
}

static BVP4Phase PhaseAt(const BVP4NodalPencil *pencil, PetscInt i, PetscComplex lambda, PetscReal floor)
{
  const BVP4Rule *rule = pencil->mesh->rule;
  const PetscInt  n = rule->n, distinct = IsConstant(&pencil->equation) ? 1 : n; /* nodes to look at */
  const PetscReal width = BVP4PanelWidth_Private(pencil->mesh, i);
  PetscComplex    c[4], previous[4] = {0};
  PetscReal       rate = 0, middle = 0, bound = 0;
  BVP4Phase       phase = {0, 0};

  for (PetscInt k = 0; k < distinct && bound < 1; k++) {
    Freeze(pencil, n * i + k, lambda, width / floor, c);
    bound = BVP4FrozenSize_Private(c);
  }
  if (bound < 1) return phase;
  for (PetscInt k = 0; k < n; k++) {
    if (k < distinct) Freeze(pencil, n * i + k, lambda, width, c);
    if (k < distinct && HasChanged(c, previous)) {
      for (PetscInt j = 0; j < 4; j++) previous[j] = c[j];
      rate = BVP4Wavenumber_Private(c);
    }
    phase.all += rule->w[k] / 2 * rate;
    if (k == n / 2) middle = rate;
  }
  if (phase.all <= UNEVEN * middle) phase.steady = phase.all;
  return phase;
}

/* It takes the target, the farthest mode, and the points of the disc's rim at which the highest power of the radius is real. */
BVP4Phase BVP4EigenPhase_Private(BVP4Eigen eigen, PetscInt i, PetscReal floor)
{
  const PetscInt known = eigen->nconv, degree = eigen->op->pencil.degree;
  PetscComplex   lambdas[2 * BVP4_MAX_DEGREE + 2] = {eigen->target};
  PetscInt       count = 1;
  BVP4Phase      worst = {0, 0};

  for (PetscInt k = 0; k < degree && eigen->radius > 0; k++) {
    const PetscReal    angle = PETSC_PI * k / degree;
    const PetscComplex step = eigen->radius * (k ? PetscCMPLX(PetscCosReal(angle), PetscSinReal(angle)) : 1);

    lambdas[count++] = eigen->target - step;
    lambdas[count++] = eigen->target + step;
  }
  if (known && PetscImaginaryPartComplex(eigen->modes.mode[known - 1].value) != 0) lambdas[count++] = eigen->modes.mode[known - 1].value;
  for (PetscInt k = 0; k < count; k++) {
    const BVP4Phase phase = PhaseAt(&eigen->op->pencil, i, lambdas[k], floor);

    worst.all = PetscMax(worst.all, phase.all);
    worst.steady = PetscMax(worst.steady, phase.steady);
  }
  return worst;
}

/* With n radians on n nodes, an eigenvalue still has several digits. */
PetscErrorCode BVP4EigenHoldsWaves_Private(BVP4Eigen eigen, PetscBool *holds)
{
  const BVP4Mesh *mesh = eigen->op->pencil.mesh;
  int             fails = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < mesh->partition.m && !fails; i++)
    fails = !(BVP4EigenPhase_Private(eigen, i, mesh->rule->n).all <= mesh->rule->n);
  PetscCall(BVP4Reduce_Private(&mesh->partition, &fails, 1, MPI_INT, MPI_MAX));
  *holds = (PetscBool)!fails;
  if (fails) PetscCall(PetscInfo(eigen, "Some panel is too wide for the waves of an eigenvalue that may be wanted\n"));
  PetscFunctionReturn(PETSC_SUCCESS);
}
