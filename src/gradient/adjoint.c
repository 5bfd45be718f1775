/* The text is read as a system R(u, p) = 0 in which the constants p are variables, and whose last scalar is the result. With the weights w
   of the transposed Jacobian, its derivatives are -w . dR/dp. For an eigenvalue w is a null vector, and they are divided by w . dR/dlambda.
   All that is done on ever finer meshes, until two agree. */
#include "gradient/gradientimpl.h"
#include "gradient/transpose.h"
#if defined(BVP4_HAVE_SLEPC)
  #include <bvp4eigen.h>
#endif

enum {
  MORE_NODES = 4, /* on each panel of the next mesh, until they are more than the solver's; later meshes halve the panels */
  MOST_PARTS = 32,
  FEW_NODES = 8, /* with which to begin if the places of the problem alone have made so many panels, which are then mostly too fine */
  MANY_PLACES = 32
};

/* Two meshes agree if they do so to this much of the terms of a derivative, beyond what the error of the solution explains. */
#define AGREE (4096 * PETSC_MACHINE_EPSILON)
/* A constant that changes less than this of the result may multiply something that the partition was not made to show. */
#define FAINT ((PetscReal)1e-6)

typedef struct {
  BVP4Gradient gradient;
  BVP4Text    *text;
  BVP4Mesh    *own, *mesh; /* the solver's, and the present one */
  BVP4Domain  *domain;
  Grid         grid;
  Jacobian     J;
  Inverse      inverse;
  Weights      weights;
  PetscScalar *X, *R, *work, scalars[BVP4_MAX_SCALARS];
  PetscInt     parts; /* of each of the solver's panels, when the states at their `ends` were read */
  PetscReal   *ends;
  PetscScalar *states; /* [4][m + 1] */
  BVP4Buffer   memory, memory_states;

  /* For each constant, then for lambda, and last for the residual of the equation itself: */
  PetscScalar *sums, *last; /* w . dR/dp on this mesh, and the derivative on the one before */
  PetscScalar *doubled;     /* the same sums for twice a mode */
  PetscReal   *terms, *far; /* the sum of the sizes of its terms; and of those on the panels at the cuts */
} Adjoint;

static PetscErrorCode Read(void *ctx)
{
  Adjoint       *adjoint = ctx;
  BVP4Gradient   gradient = adjoint->gradient;
  BVP4TextSource source;

  PetscFunctionBegin;
  PetscCall(BVP4GetWholeSource_Private(gradient->bvp, &source));
  gradient->constants.result = gradient->subject.eigen ? NULL : gradient->result;
  gradient->constants.values[gradient->constants.count] = BVP4ScalarOf_Private(gradient->subject.lambda);
  source.nonlinear = source.silent = PETSC_TRUE;
  source.guess = NULL;
  source.constants = &gradient->constants;
  PetscCall(BVP4TextCreate_Private(PetscObjectComm((PetscObject)gradient), &source, &adjoint->text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MakeDomain(Adjoint *adjoint)
{
  const BVP4Domain *own = adjoint->own->domain;
  const BVP4Text   *text = adjoint->text;
  const PetscInt    count = text->nbreakpoints;
  PetscReal        *declared;

  PetscFunctionBegin;
  PetscCheck(!count || (text->breakpoints[0] > own->a && text->breakpoints[count - 1] < own->b), own->comm, PETSC_ERR_SUP,
             "a place lies beyond a cut");
  PetscCall(PetscMalloc1(count, &declared));
  PetscCall(PetscArraycpy(declared, text->breakpoints, count));
  PetscCall(BVP4DomainCreate_Private(own->comm, own->a, own->b, count, declared, &adjoint->domain));
  adjoint->domain->length = own->length;
  adjoint->domain->core = own->core;
  PetscCall(PetscArraycpy(adjoint->domain->cut, own->cut, 2));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The solver's panels, each in so many parts, and cut at the declared points. These replace any that they differ from by rounding. */
static PetscErrorCode MakeMesh(Adjoint *adjoint, PetscInt nodes, PetscInt parts)
{
  const BVP4Partition *own = &adjoint->own->partition;
  const BVP4Domain    *domain = adjoint->domain;
  const BVP4Rule      *rule;
  PetscInt             count = 0;
  PetscReal           *left;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(own->m * parts + domain->ndeclared, &left));
  for (PetscInt e = 0; e < own->m * parts; e++) {
    const PetscReal x = own->x[e / parts] + BVP4PanelWidth_Private(adjoint->own, e / parts) * (PetscReal)(e % parts) / (PetscReal)parts,
                    slack = 8 * PETSC_MACHINE_EPSILON * PetscAbsReal(x);

    if (x == own->a || BVP4CountBelow_Private(domain->ndeclared, domain->declared, x - slack, PETSC_FALSE) ==
                         BVP4CountBelow_Private(domain->ndeclared, domain->declared, x + slack, PETSC_TRUE))
      left[count++] = x;
  }
  for (PetscInt k = 0; k < domain->ndeclared; k++)
    if (domain->declared[k] >= own->x[0] && domain->declared[k] < own->x[own->m]) left[count++] = domain->declared[k];
  PetscCall(BVP4SortDistinct_Private(&count, left));
  PetscCall(BVP4RuleGet_Private(nodes, &rule));
  PetscCall(BVP4MeshDestroy_Private(&adjoint->mesh));
  PetscCall(BVP4MeshCreate_Private(adjoint->domain, rule, count, left, &adjoint->mesh));
  PetscCall(PetscFree(left));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Evaluate(BVP4Gradient gradient, PetscInt j, PetscInt count, const PetscReal x[], PetscScalar values[])
{
#if defined(BVP4_HAVE_SLEPC)
  if (gradient->subject.eigen)
    return BVP4EigenEvaluateQuantity(gradient->subject.eigen, gradient->subject.mode, (BVP4Quantity)j, BVP4_SIDE_RIGHT, count, x, values,
                                     NULL);
#endif
  return BVP4EvaluateQuantity(gradient->bvp, (BVP4Quantity)j, BVP4_SIDE_RIGHT, count, x, values);
}

/* Puts the solution on the grid. The unknown constants are the first values among the solver's notes. */
static PetscErrorCode Load(Adjoint *adjoint, PetscInt parts)
{
  Grid      *grid = &adjoint->grid;
  BVP4Notes *notes;

  PetscFunctionBegin;
  PetscCall(BVP4GridSetUp_Private(grid, adjoint->text->system, adjoint->mesh, adjoint->inverse.method.kernel));
  PetscCall(BVP4JacobianReserve_Private(grid, &adjoint->J));
  PetscCall(BVP4BufferReserve_Private(&adjoint->memory, BVP4_ARRAY(adjoint->X, grid->size), BVP4_ARRAY(adjoint->R, grid->size),
                                      BVP4_ARRAY(adjoint->work, grid->size)));
  if (parts != adjoint->parts) {
    adjoint->parts = parts;
    PetscCall(BVP4BufferReserve_Private(&adjoint->memory_states, BVP4_ARRAY(adjoint->ends, grid->m + 1),
                                        BVP4_ARRAY(adjoint->states, 4 * (grid->m + 1))));
    PetscCall(PetscArraycpy(adjoint->ends, PartitionOf(grid)->x, grid->m));
    adjoint->ends[grid->m] = PartitionOf(grid)->b;
    for (PetscInt j = 0; j < 4; j++)
      PetscCall(Evaluate(adjoint->gradient, j, grid->m + 1, adjoint->ends, adjoint->states + j * (grid->m + 1)));
  }
  for (PetscInt j = 0; j < 4; j++)
    for (PetscInt i = 0; i <= grid->m; i++) adjoint->X[(i < grid->m ? 4 * i : grid->tail) + j] = adjoint->states[j * (grid->m + 1) + i];
  PetscCall(Evaluate(adjoint->gradient, 4, grid->nodes, grid->x, adjoint->X + 4 * grid->m));
  PetscCall(BVP4GetNotes_Private(adjoint->gradient->bvp, &notes));
  for (PetscInt i = 0, k = grid->tail + 4; i < notes->count && k < grid->size; i++)
    if (notes->note[i].kind == BVP4_NOTE_VALUE) adjoint->X[k++] = BVP4ScalarOf_Private(notes->note[i].value);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Add(Adjoint *adjoint, const BVP4Law *law, BVP4Arguments arguments, const PetscScalar weights[])
{
  return BVP4LawAddSlopes_Private(law, &arguments, weights, adjoint->sums, adjoint->terms);
}

/* For a law at the nodes from `first` on, whose weights are for all nodes. */
static PetscErrorCode AddNodes(Adjoint *adjoint, const BVP4Law *law, PetscInt first, PetscInt count, const PetscScalar weights[])
{
  const Grid *grid = &adjoint->grid;

  PetscFunctionBegin;
  PetscCall(Add(adjoint, law, NodalArguments(grid, first, count, adjoint->scalars), weights + first));
  for (PetscInt end = 0; end < 2; end++) {
    const PetscInt at = grid->n * BVP4PanelAtEnd_Private(PartitionOf(grid), end);

    if (!adjoint->domain->cut[end] || at < first || at >= first + count) continue;
    const BVP4Arguments arguments = NodalArguments(grid, at, grid->n, adjoint->scalars);
    PetscCall(BVP4LawAddSlopes_Private(law, &arguments, weights + at, NULL, adjoint->far));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddCoupling(Adjoint *adjoint, PetscInt k)
{
  const Grid            *grid = &adjoint->grid;
  const BVP4Coupling    *coupling = &grid->system->couplings[k];
  const CouplingWeights *at = &adjoint->J.couplings[k];
  const PetscScalar      weight = adjoint->weights.couplings[k];
  PetscScalar            y[5];

  PetscFunctionBegin;
  if (coupling->integral) {
    for (PetscInt e = at->first; e < at->first + at->count; e++) adjoint->work[e] = weight * grid->w[e];
    PetscCall(AddNodes(adjoint, &coupling->law, at->first, at->count, adjoint->work));
  } else if (at->count) {
    BVP4GridAtEnd_Private(grid, at->first, coupling->from_left, y);
    PetscCall(Add(adjoint, &coupling->law,
                  (BVP4Arguments){1, &coupling->x, coupling->from_left, {y, y + 1, y + 2, y + 3, y + 4}, adjoint->scalars}, &weight));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets the scalars, the sums, the terms and the far terms. */
static PetscErrorCode Sum(Adjoint *adjoint)
{
  const Grid       *grid = &adjoint->grid;
  const BVP4System *system = grid->system;
  const PetscMPIInt count = (PetscMPIInt)adjoint->gradient->constants.count + 2;
  PetscScalar       states[8];

  PetscFunctionBegin;
  PetscCall(BVP4FindScalars_Private(&adjoint->grid, adjoint->X, NULL, adjoint->work, adjoint->scalars));
  PetscCall(PetscArrayzero(adjoint->sums, count));
  PetscCall(PetscArrayzero(adjoint->terms, 2 * count));
  PetscCall(AddNodes(adjoint, &system->equation, 0, grid->nodes, adjoint->weights.equation));
  for (PetscInt k = 0; k < system->nscalars - system->nconstants; k++) PetscCall(AddCoupling(adjoint, k));
  for (PetscInt row = 0; row < 4 * grid->njoints; row++) {
    const BVP4Joint *joint = &system->joints[grid->first_joint + row / 4];

    BVP4GridAcross_Private(grid, grid->joint_panel[row / 4], states);
    PetscCall(
      Add(adjoint, &joint->rows[row % 4], BVP4RowArguments_Private(&joint->x, states, adjoint->scalars), adjoint->weights.joints + row));
  }
  for (PetscInt row = 0; row < system->nrows && PartitionOf(grid)->rank == 0; row++)
    PetscCall(Add(adjoint, &system->rows[row], BVP4RowArguments_Private(&PartitionOf(grid)->a, grid->at.ends, adjoint->scalars),
                  adjoint->weights.rows + row));
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), adjoint->sums, count, MPIU_SCALAR, MPIU_SUM));
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), adjoint->terms, 2 * count, MPIU_REAL, MPIU_SUM));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A constant that is zero may multiply a load, or a term that is not linear, with which there would be no eigenproblem. */
static PetscErrorCode SumDoubled(Adjoint *adjoint)
{
  PetscFunctionBegin;
  for (PetscInt e = 0; e < adjoint->grid.size; e++) adjoint->X[e] *= 2;
  PetscCall(Sum(adjoint));
  PetscCall(PetscArraycpy(adjoint->doubled, adjoint->sums, adjoint->gradient->constants.count));
  for (PetscInt e = 0; e < adjoint->grid.size; e++) adjoint->X[e] /= 2;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds the residual of a row, and the sizes of its terms, times its weight. */
static void AddRowDefect(const RowWeights *row, const PetscScalar states[8], PetscScalar residual, PetscScalar weight, PetscReal sums[2])
{
  sums[0] += PetscAbsScalar(weight * residual);
  for (PetscInt j = 0; j < 8; j++) sums[1] += PetscAbsScalar(weight * row->y[j] * states[j]);
}

/* The share of the weighted terms of the laws that the solution leaves. It is large if the mesh is too coarse for u'''', or if the
   program has solved another problem than the text's. */
static PetscErrorCode FindDefect(const Adjoint *adjoint, PetscReal *defect)
{
  const Grid    *grid = &adjoint->grid;
  const Weights *w = &adjoint->weights;
  PetscReal      sums[2] = {0, 0};
  PetscScalar    states[8];

  PetscFunctionBegin;
  for (PetscInt j = 0; j <= 4; j++)
    for (PetscInt e = 0; e < grid->nodes; e++) sums[1] += PetscAbsScalar(w->equation[e] * adjoint->J.a[j][e] * grid->at.u[j][e]);
  for (PetscInt row = 0; row < 4 * grid->njoints; row++) {
    BVP4GridAcross_Private(grid, grid->joint_panel[row / 4], states);
    AddRowDefect(&adjoint->J.joints[row], states, adjoint->R[4 * grid->joint_panel[row / 4] + row % 4], w->joints[row], sums);
  }
  for (PetscInt row = 0; row < grid->system->nrows && PartitionOf(grid)->rank == 0; row++)
    AddRowDefect(&adjoint->J.rows[row], grid->at.ends, adjoint->R[grid->tail + row], w->rows[row], sums);
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), sums, 2, MPIU_REAL, MPIU_SUM));
  sums[0] += adjoint->terms[adjoint->gradient->constants.count + 1];
  if (adjoint->gradient->subject.eigen)
    sums[1] += adjoint->terms[adjoint->gradient->constants.count] * PetscAbsComplex(adjoint->gradient->subject.lambda);
  else {
    const Subject *subject = &adjoint->gradient->subject;

    sums[0] += PetscAbsComplex(adjoint->scalars[grid->system->nscalars - 1] - subject->value);
    sums[0] = PetscMax(0, sums[0] - subject->error);
    sums[1] += PetscAbsComplex(subject->value);
  }
  *defect = sums[0] == 0 ? 0 : sums[0] / sums[1];
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether the panels show all that the laws multiply constant k by. */
static PetscErrorCode Shows(const Adjoint *adjoint, PetscInt k, PetscBool *shows)
{
  const Grid       *grid = &adjoint->grid;
  const BVP4System *system = grid->system;
  int               all = 1;

  PetscFunctionBegin;
  for (PetscInt law = -1; law < system->nscalars - system->nconstants && all; law++) {
    if (law >= 0 && !system->couplings[law].integral) continue;
    PetscCall(BVP4LawShowsSlope_Private(law < 0 ? &system->equation : &system->couplings[law].law, k, grid->m, PartitionOf(grid)->x,
                                        grid->n, shows));
    all = *shows;
  }
  PetscCall(BVP4Reduce_Private(PartitionOf(grid), &all, 1, MPI_INT, MPI_LAND));
  *shows = (PetscBool)all;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Takes the derivatives that agree with those of the last mesh. Rounding alone is all that there is to some, such as that of a reaction by
   the stiffness; once the panels have been halved, they may agree relative to the result. */
static PetscErrorCode Compare(Adjoint *adjoint, PetscBool halved, PetscReal defect, PetscBool *open)
{
  BVP4Gradient      gradient = adjoint->gradient;
  const Subject    *subject = &gradient->subject;
  const PetscInt    count = gradient->constants.count;
  const PetscScalar divisor = subject->eigen ? adjoint->sums[count] : 1;
  const PetscReal   size = PetscAbsComplex(subject->value), relative = PetscMax(subject->relative, 16 * PETSC_MACHINE_EPSILON),
                  agree = AGREE + 10 * relative;

  PetscFunctionBegin;
  *open = PETSC_FALSE;
  for (PetscInt k = 0; k < count; k++) {
    const PetscBool linear =
      (PetscBool)(!subject->eigen || PetscAbsScalar(adjoint->doubled[k] - 2 * adjoint->sums[k]) <= AGREE * adjoint->terms[k]);
    const PetscScalar value = linear ? -adjoint->sums[k] / divisor : (PetscReal)NAN;
    const PetscReal   p = PetscAbsScalar(gradient->constants.values[k]),
                    change = PetscAbsScalar(value - adjoint->last[k]) + adjoint->far[k] / PetscAbsScalar(divisor);
    const PetscReal terms =
      (adjoint->terms[k] + (subject->eigen ? PetscAbsScalar(value) * adjoint->terms[count] : 0)) / PetscAbsScalar(divisor);
    const PetscReal natural = p > 0 ? (agree * size + subject->error) / p : 0;
    PetscBool       settled = (PetscBool)(defect <= agree && (change <= agree * terms || (halved && change <= natural)));

    adjoint->last[k] = value;
    if (!gradient->constants.free[k] || gradient->derivatives[k].found) continue;
    if (settled && p * terms <= FAINT * size) PetscCall(Shows(adjoint, k, &settled));
    if (!settled) {
      *open = (PetscBool)(*open || BVP4IsFinite_Private(value));
      continue;
    }
    gradient->derivatives[k] =
      (Derivative){PETSC_TRUE, PETSC_TRUE, value + 0,
                   2 * change + 4 * (relative + defect) * terms + (p > 0 ? PetscMin(subject->error / p, terms) : 0), NULL};
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Refine(void *ctx)
{
  Adjoint       *adjoint = ctx;
  BVP4Gradient   gradient = adjoint->gradient;
  const PetscInt n = PetscMin(adjoint->own->rule->n, BVP4_MAX_NODES - MORE_NODES);
  PetscBool      open = PETSC_TRUE, solved;
  PetscReal      defect = 0;

  PetscFunctionBegin;
  PetscCall(Read(adjoint));
  PetscCall(MakeDomain(adjoint));
  const PetscInt places = adjoint->own->domain->ndeclared,
                 first = places >= MANY_PLACES && adjoint->own->partition.total == places + 1 ? PetscMin(n, FEW_NODES) : n;
  for (PetscInt round = 0, parts = 1; parts <= MOST_PARTS && open; parts *= first + round++ * MORE_NODES > n ? 2 : 1) {
    PetscCall(MakeMesh(adjoint, PetscMin(first + round * MORE_NODES, n + MORE_NODES), parts));
    PetscCall(Load(adjoint, parts));
    PetscCall(BVP4Residual_Private(&adjoint->grid, adjoint->X, adjoint->R, &adjoint->J, NULL));
    PetscCall(BVP4InverseFactor_Private(&adjoint->inverse, &adjoint->grid, &adjoint->J, NULL));
    solved = adjoint->inverse.solved;
    if (solved)
      PetscCall(BVP4InverseWeigh_Private(&adjoint->inverse, gradient->subject.eigen ? (unsigned)round + 1 : 0, &adjoint->weights, &solved));
    if (!solved) {
      PetscCall(PetscInfo(gradient, "The adjoint could not be solved for on mesh %" PetscInt_FMT "\n", round));
      continue;
    }
    if (gradient->subject.eigen) PetscCall(SumDoubled(adjoint));
    PetscCall(Sum(adjoint));
    PetscCall(FindDefect(adjoint, &defect));
    PetscCall(PetscInfo(
      gradient, "On mesh %" PetscInt_FMT ", of %" PetscInt_FMT " panels with %" PetscInt_FMT " nodes, the solution has the defect %g\n",
      round, adjoint->mesh->partition.total, adjoint->mesh->rule->n, (double)defect));
    PetscCall(Compare(adjoint, (PetscBool)(parts > 1), defect, &open));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GradientByAdjoint_Private(BVP4Gradient gradient)
{
  const Subject *subject = &gradient->subject;
  const PetscInt count = gradient->constants.count + 2;
  Adjoint        adjoint = {.gradient = gradient};
  PetscBool      any = PETSC_FALSE, done;
  PetscErrorCode error;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < gradient->constants.count; k++) any = (PetscBool)(any || gradient->constants.free[k]);
  if (!any || !(subject->relative < BVP4_USELESS_ERROR)) PetscFunctionReturn(PETSC_SUCCESS);
  if (subject->eigen && (!subject->is_lambda || BVP4ScalarOf_Private(subject->lambda) != subject->lambda))
    PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4LendMesh_Private(gradient->bvp, &adjoint.own, &adjoint.inverse.method, &adjoint.inverse.ksp));
  PetscCall(PetscMalloc4(count, &adjoint.doubled, count, &adjoint.sums, count, &adjoint.last, 2 * count, &adjoint.terms));
  adjoint.far = adjoint.terms + count;
  for (PetscInt k = 0; k < count; k++) adjoint.last[k] = (PetscReal)NAN;
  error = BVP4GradientAttempt_Private(gradient, Refine, &adjoint, &done);
  if (!error && !done) PetscCall(PetscInfo(gradient, "The adjoint does not apply: %s\n", gradient->message));
  PetscCall(PetscFree4(adjoint.doubled, adjoint.sums, adjoint.last, adjoint.terms));
  PetscCall(BVP4InverseDestroy_Private(&adjoint.inverse));
  PetscCall(KSPDestroy(&adjoint.inverse.ksp));
  PetscCall(BVP4GridDestroy_Private(&adjoint.grid));
  PetscCall(BVP4BufferDestroy_Private(&adjoint.J.memory));
  PetscCall(BVP4BufferDestroy_Private(&adjoint.weights.memory));
  PetscCall(BVP4BufferDestroy_Private(&adjoint.memory));
  PetscCall(BVP4BufferDestroy_Private(&adjoint.memory_states));
  PetscCall(BVP4MeshDestroy_Private(&adjoint.mesh));
  PetscCall(BVP4DomainDestroy_Private(&adjoint.domain));
  PetscCall(BVP4TextDestroy_Private(&adjoint.text));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}
