/* The data beyond a cut, on panels that grow geometrically. It may hold a load, or a well in which a mode lives. */
#include "equation/faults.h"
#include "solver/ends/ends.h"

#define RATIO 4
enum {
  PANELS = 10 /* they reach a million times as far as the cut */
};

typedef struct {
  BVP4               bvp;
  const BVP4OpenEnd *open;
  const PetscScalar *state;
  PetscReal          cut, allowed, farthest;
  BVP4Equation       equation;
  BVP4Load           load;
} Look;

static PetscBool Varies(const BVP4Data *data)
{
  return (PetscBool)(data->sample && !data->constant);
}

/* Derivative j of the polynomial that u tends to. */
static PetscScalar Limit(const Look *look, PetscInt j, PetscReal x)
{
  const PetscInt degree = look->open->value != 0 ? look->open->order : look->open->order - 1;
  PetscScalar    sum = 0;

  for (PetscInt k = degree; k >= j; k--) sum = look->state[k] + sum * (x - look->cut) / (k + 1 - j);
  return sum;
}

/* Samples one point. Sets what the limit leaves of the load, and the load that would move u by 1, and tells whether both are finite. */
static PetscErrorCode Sample(const Look *look, PetscReal x, PetscReal *rest, PetscReal *stiffness, PetscBool *finite)
{
  const BVP4Points point = {.count = 1, .x = &x};
  const PetscReal  d = PetscAbsReal(x - look->open->origin);
  PetscScalar      a[BVP4_TERMS] = {0}, f[4] = {0};
  PetscReal        terms;

  PetscFunctionBegin;
  PetscCall(BVP4SampleEquation_Private(&look->equation, &point, (PetscScalar *const[]){a, a + 1, a + 2, a + 3, a + 4, a + 5}));
  if (look->state)
    PetscCall(BVP4SampleLoad_Private(&look->load, look->equation.form, &point, (PetscScalar *const[]){f, f + 1, f + 2, f + 3}));
  terms = PetscAbsScalar(f[3]);
  *stiffness = PetscAbsScalar(a[BVP4_AXIAL]) / (d * d);
  for (PetscInt j = 0; j <= 4; j++) {
    *stiffness += PetscAbsScalar(a[j]) / PetscPowRealInt(d, j);
    if (look->state) f[3] -= a[j] * Limit(look, j, x);
  }
  *rest = PetscMax(0, PetscAbsScalar(f[3]) - BVP4_DEFAULT_TOL * terms);
  *finite = (PetscBool)(terms + *stiffness <= PETSC_MAX_REAL && a[BVP4_LEADING] != 0);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void Note(Look *look, PetscReal x)
{
  look->farthest = PetscMax(look->farthest, PetscAbsReal(x - look->open->origin));
}

/* A mode can live only where fewer solutions fall than far out. */
static PetscErrorCode JudgeWell(Look *look, PetscReal x)
{
  BVP4Exponents exponents;

  PetscFunctionBegin;
  if (!look->open->far.falling) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(
    BVP4Exponents_Private(&look->equation, look->bvp->problem.ends.farthest, look->open->origin, x - look->open->origin, &exponents));
  if (exponents.finite && PetscRealPartComplex(exponents.s[look->open->far.falling - 1]) > -4) Note(look, x);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A feature of the load, or of any coefficient of an eigenproblem, matters unless it is far too weak. Its amount is an integral over a4. */
static PetscBool Matters(const Look *look, const BVP4Finding *found)
{
  const BVP4OpenEnd *open = look->open;
  const PetscReal    length = open->far.falling == 2 ? open->distance : PetscAbsReal(found->place - open->origin);
  const PetscReal    lambda = found->datum >= BVP4_DATA_B ? PetscAbsComplex(look->bvp->problem.ends.farthest) : 1;
  const PetscInt     j = found->datum % BVP4_TERMS;

  if (look->state) return (PetscBool)(found->datum >= BVP4_DATA_LOAD && found->amount * PetscPowRealInt(length, 3) > look->allowed);
  return (PetscBool)(j < 4 && lambda * found->amount * PetscPowRealInt(open->near, 3 - j) > PETSC_SQRT_MACHINE_EPSILON);
}

static PetscErrorCode JudgePanels(Look *look, const BVP4Mesh *mesh)
{
  BVP4Findings   findings = {0};
  PetscReal      x[BVP4_MAX_NODES], rest, stiffness;
  PetscBool      finite;
  PetscErrorCode status;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < mesh->partition.m; i++) {
    BVP4PanelNodes_Private(mesh, i, x);
    for (PetscInt k = 0; look->state && k < mesh->rule->n; k++) {
      PetscCall(Sample(look, x[k], &rest, &stiffness, &finite));
      if (rest > look->allowed * stiffness) Note(look, x[k]);
    }
    if (!look->state) PetscCall(JudgeWell(look, x[mesh->rule->n / 2]));
  }
  status = BVP4Scan_Private(mesh, &look->equation, look->state ? &look->load : NULL, look->bvp->settings.scan_points,
                            look->bvp->settings.method.kernel, &findings);
  for (const BVP4Finding *found = findings.finding; !status && found < findings.finding + findings.count; found++)
    if (Matters(look, found)) Note(look, found->place);
  PetscCall(PetscFree(findings.finding));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The panels end before the data overflows. Gives no mesh if none is left. */
static PetscErrorCode CreateMesh(const Look *look, PetscInt end, BVP4Mesh **mesh)
{
  const BVP4Mesh *inner = look->bvp->mesh;
  const PetscReal origin = look->open->origin;
  PetscReal       x[PANELS + 1] = {look->cut}, *declared, rest, stiffness;
  PetscInt        count = 0;
  PetscBool       finite = PETSC_TRUE;
  BVP4Domain     *domain;

  PetscFunctionBegin;
  while (count < PANELS && finite) {
    x[count + 1] = origin + RATIO * (x[count] - origin);
    PetscCall(Sample(look, x[count + 1], &rest, &stiffness, &finite));
    if (PetscAbsReal(x[count + 1]) >= BVP4_HORIZON) finite = PETSC_FALSE;
    count += finite;
  }
  PetscCall(BVP4RaiseFailure_Private(inner->partition.comm, &look->bvp->failure));
  if (!count) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscSortReal(count + 1, x));
  PetscCall(PetscMalloc1(count, &declared));
  PetscCall(PetscArraycpy(declared, x + 1, count - 1));
  PetscCall(BVP4DomainCreate_Private(inner->partition.comm, x[0], x[count], count - 1, declared, &domain));
  domain->cut[end] = PETSC_TRUE;
  PetscCall(BVP4MeshCreate_Private(domain, inner->rule, inner->partition.rank ? 0 : count, x, mesh));
  PetscCall(BVP4DomainDestroy_Private(&domain));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4LookBeyond_Private(BVP4 bvp, PetscInt end, const PetscScalar state[4], PetscReal allowed, PetscReal *distance)
{
  Look           look = {.bvp = bvp,
                         .open = &bvp->problem.ends.end[end],
                         .state = state,
                         .cut = end ? bvp->mesh->domain->b : bvp->mesh->domain->a,
                         .allowed = allowed};
  BVP4Mesh      *mesh = NULL;
  PetscErrorCode status;

  PetscFunctionBegin;
  *distance = 0;
  BVP4GetBareEquation_Private(bvp, &look.equation, &look.load);
  if (!Varies(&look.equation.L) && !Varies(state ? &look.load.force : &look.equation.B) && !Varies(&look.load.imposed))
    PetscFunctionReturn(PETSC_SUCCESS);
  if (look.load.force.nodal) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(CreateMesh(&look, end, &mesh));
  if (!mesh) PetscFunctionReturn(PETSC_SUCCESS);
  status = JudgePanels(&look, mesh);
  PetscCall(BVP4MeshDestroy_Private(&mesh));
  PetscCall(status);
  *distance = look.farthest;
  PetscCall(BVP4Reduce_Private(&bvp->mesh->partition, distance, 1, MPIU_REAL, MPIU_MAX));
  PetscFunctionReturn(PETSC_SUCCESS);
}
