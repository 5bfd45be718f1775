/* The criteria by which an eigenproblem chooses its mesh: room for the modes, their waves, the data between the nodes, the layers of the
   solves, and the tails of the modes. */
#include "adapt/scan.h"
#include "eigen/eigenimpl.h"

/* A panel that needs more pieces than this for its waves is only halved, since the rate may vary over it. */
#define MOST_PIECES 4

/* The radius may be far too large while the mesh is coarse, so its waves may multiply the panels by only so much in one round. */
#define MOST_GROWTH 4

/* A round costs a factorization for each mode, so a margin on the tolerance that saves one is worth its panels. */
#define MARGIN 16

/* The probe's solution may have features that the modes lack, so it is given only enough digits for a search. */
#define PROBE_TOL (BVP4_TRUSTED_INDICATOR / 100)

typedef struct {
  BVP4Eigen eigen;
  PetscReal reach;  /* the radians that a panel may hold, */
  PetscInt  enough; /* until there are more panels than this */
  PetscBool done;   /* for a criterion that judges once */
} Judge;

PetscErrorCode BVP4EigenFollowMesh_Private(BVP4Eigen eigen)
{
  BVP4Mesh *mesh = eigen->adaptation.mesh;

  PetscFunctionBegin;
  if (mesh == eigen->op->pencil.mesh) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4AdoptMesh_Private(eigen->bvp, mesh, PETSC_FALSE));
  PetscCall(PetscFree(eigen->errors));
  PetscCall(PetscCalloc1(2 * (size_t)mesh->partition.m + 1, &eigen->errors));
  PetscCall(BVP4OperatorSetMesh_Private(eigen->op, mesh));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Adapt(Judge *judge, size_t count, BVP4Criterion criteria[])
{
  BVP4Eigen eigen = judge->eigen;

  PetscFunctionBegin;
  PetscCall(BVP4Adapt_Private((PetscObject)eigen, &eigen->adaptation, count, criteria, judge));
  if (eigen->adaptation.outcome < 0) eigen->reason = BVP4_EIGEN_DIVERGED_MAX_PANELS;
  PetscCall(BVP4EigenFollowMesh_Private(eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static BVP4PanelError NeedsPieces(PetscInt pieces)
{
  return (BVP4PanelError){.indicator = pieces > 1, .pieces = pieces};
}

/* The radians of a wave at which a panel's indicator reaches the tolerance. The coefficient of P_k in exp(i z t) is about
   z^k / (2k - 1)!!; the indicator is that of k = n - 2, times z / n. */
static PetscReal Reach(PetscInt n, PetscReal tol)
{
  PetscReal logarithm = PetscLogReal(PetscMax(tol, PETSC_MACHINE_EPSILON) * n);

  for (PetscInt k = 1; k <= n - 2; k++) logarithm += PetscLogReal(2 * k - 1);
  return PetscMin(2 * PetscExpReal(logarithm / (n - 1)), (PetscReal)n / 2);
}

/* Mode k of a beam has about k half waves, spread like (mass / stiffness)^(1/4). A panel is given n / 2 radians of them, which keeps the
   search small. This is done once, as soon as the nodes see any mass. */
static PetscErrorCode JudgeRoom(void *ctx, BVP4Adaptation *adaptation, BVP4PanelError errors[])
{
  Judge                 *judge = ctx;
  BVP4Eigen              eigen = judge->eigen;
  const BVP4NodalPencil *pencil = &eigen->op->pencil;
  const BVP4Partition   *partition = &adaptation->mesh->partition;
  const PetscInt         n = adaptation->mesh->rule->n;
  const PetscReal        panels = PETSC_PI * (BVP4EigenShapes_Private(eigen) + 1) / ((PetscReal)n / 2);
  PetscReal              sum = 0;

  PetscFunctionBegin;
  PetscCall(BVP4EigenFollowMesh_Private(eigen));
  if (judge->done || !pencil->distributed) PetscFunctionReturn(PETSC_SUCCESS);
  judge->done = PETSC_TRUE;
  for (PetscInt k = 0; k < pencil->nodes; k++) {
    const PetscReal share =
      pencil->w[k] * PetscSqrtReal(PetscSqrtReal(BVP4PencilMass_Private(pencil, k) / PetscAbsScalar(pencil->a[BVP4_LEADING][k])));

    errors[k / n].indicator += share;
    sum += share;
  }
  PetscCall(BVP4Reduce_Private(partition, &sum, 1, MPIU_REAL, MPIU_SUM));
  for (PetscInt i = 0; i < partition->m && sum > 0; i++) errors[i] = NeedsPieces(1 + (PetscInt)(errors[i].indicator / sum * panels));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static BVP4PanelError PiecesForWaves(const Judge *judge, PetscInt i)
{
  const BVP4Phase phase = BVP4EigenPhase_Private(judge->eigen, i, judge->reach);
  const PetscReal pieces = phase.steady / judge->reach;

  if (pieces > 1) return NeedsPieces(pieces > MOST_PIECES ? 2 : 1 + (PetscInt)pieces);
  return phase.all <= judge->eigen->op->pencil.mesh->rule->n ? (BVP4PanelError){0} : NeedsPieces(2);
}

static PetscErrorCode JudgeWaves(void *ctx, BVP4Adaptation *adaptation, BVP4PanelError errors[])
{
  const Judge    *judge = ctx;
  const BVP4Mesh *mesh = adaptation->mesh;

  PetscFunctionBegin;
  if (mesh->partition.total > judge->enough) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4EigenFollowMesh_Private(judge->eigen));
  for (PetscInt i = 0; i < mesh->partition.m; i++) errors[i] = PiecesForWaves(judge, i);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Splits every panel if the waves ask that of most, since halving the others costs less than another partition for the estimate. */
static PetscErrorCode JudgeEveryPanel(void *ctx, BVP4Adaptation *adaptation, BVP4PanelError errors[])
{
  Judge               *judge = ctx;
  const BVP4Partition *partition = &adaptation->mesh->partition;
  PetscInt             counts[2] = {0, 0}; /* the panels that need no split, and those at a singular end */

  PetscFunctionBegin;
  if (judge->done) PetscFunctionReturn(PETSC_SUCCESS);
  judge->done = PETSC_TRUE;
  for (PetscInt i = 0; i < partition->m; i++) counts[1] += judge->eigen->errors[i].singular_end;
  for (PetscInt i = 0; i < partition->m && !counts[1]; i++) {
    errors[i] = PiecesForWaves(judge, i);
    if (errors[i].pieces > 1) continue;
    errors[i] = NeedsPieces(2);
    counts[0]++;
  }
  PetscCall(BVP4Reduce_Private(partition, counts, 2, MPIU_INT, MPI_SUM));
  if (counts[1] || 2 * counts[0] > partition->total) PetscCall(PetscArrayzero(errors, partition->m));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* What a feature of the data would change in a mode that varies over the whole span, relative to that mode. The scan had B_k for B. */
static PetscReal Effect(BVP4Eigen eigen, PetscInt k, const BVP4Finding *found)
{
  const BVP4NodalPencil *pencil = &eigen->op->pencil;
  const PetscInt         j = found->datum % BVP4_TERMS;
  PetscReal              effect = found->amount;

  if (found->datum >= BVP4_DATA_B) {
    if (!pencil->total) return 1;
    effect *= PetscPowRealInt(PetscMax(BVP4EigenGuessLast_Private(eigen), PetscAbsScalar(eigen->target) + eigen->radius), k + 1);
  }
  if (j == BVP4_LEADING) return effect * pencil->stiffness / pencil->span;
  if (!BVP4TermIsDivided_Private(pencil->equation.form, j)) effect /= pencil->stiffness;
  return effect * PetscPowRealInt(pencil->span, j == BVP4_AXIAL ? 1 : 3 - j);
}

static PetscErrorCode ScanPower(BVP4Eigen eigen, PetscInt k, BVP4PanelError errors[])
{
  const BVP4Task *task = &eigen->task;
  BVP4Equation    linear = task->pencil;
  BVP4Findings    findings = {0};
  PetscErrorCode  status;

  PetscFunctionBegin;
  linear.B = *BVP4EquationMass_Private(&task->pencil, k);
  linear.nhigher = 0;
  if (k && !linear.B.sample) PetscFunctionReturn(PETSC_SUCCESS);
  status = BVP4Scan_Private(eigen->adaptation.mesh, &linear, NULL, task->scan_points, task->method.kernel, &findings);
  for (PetscInt i = 0; !status && i < findings.count; i++) {
    const BVP4Finding *found = &findings.finding[i];
    const PetscReal    indicator = PetscMin(Effect(eigen, k, found), 1);

    if (indicator > errors[found->panel].indicator)
      errors[found->panel] = (BVP4PanelError){.indicator = indicator, .stiffness = 1, .place = found->place, .reach = found->reach};
  }
  PetscCall(PetscFree(findings.finding));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The modes cannot show what the nodes miss: one that is trapped there is missing. */
static PetscErrorCode JudgeData(void *ctx, BVP4Adaptation *adaptation, BVP4PanelError errors[])
{
  BVP4Eigen eigen = ((Judge *)ctx)->eigen;

  PetscFunctionBegin;
  PetscCall(BVP4EigenFollowMesh_Private(eigen));
  for (PetscInt k = 0; k <= eigen->task.pencil.nhigher; k++) PetscCall(ScanPower(eigen, k, errors));
  eigen->scanned = adaptation->round;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode JudgeProbe(void *ctx, PETSC_UNUSED BVP4Adaptation *adaptation, BVP4PanelError errors[])
{
  BVP4Eigen eigen = ((Judge *)ctx)->eigen;

  PetscFunctionBegin;
  PetscCall(BVP4EigenFollowMesh_Private(eigen));
  PetscCall(BVP4OperatorFactor_Private(eigen->op, eigen->shift));
  PetscCall(BVP4FactorsProbe_Private(&eigen->op->factors, &eigen->task.method, NULL, PetscMax(PROBE_TOL, eigen->task.tol), errors));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The modes are known on one mesh only, so this criterion splits once. */
static PetscErrorCode JudgeModes(void *ctx, BVP4Adaptation *adaptation, BVP4PanelError errors[])
{
  BVP4Eigen eigen = ((Judge *)ctx)->eigen;

  PetscFunctionBegin;
  PetscCall(BVP4EigenFollowMesh_Private(eigen));
  PetscCall(PetscArraycpy(errors, eigen->errors, adaptation->mesh->partition.m));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static BVP4Criterion DataCriterion(BVP4Eigen eigen)
{
  return (BVP4Criterion){.name = "data between the nodes", .judge = JudgeData, .tol = eigen->task.tol};
}

PetscErrorCode BVP4EigenPrepareMesh_Private(BVP4Eigen eigen)
{
  Judge         judge = {.eigen = eigen, .reach = (PetscReal)eigen->adaptation.mesh->rule->n / 2, .enough = eigen->task.max_panels};
  BVP4Criterion criteria[] = {
    {.name = "number of modes", .judge = JudgeRoom}, {.name = "waves", .judge = JudgeWaves}, DataCriterion(eigen)};

  PetscFunctionBegin;
  PetscCall(Adapt(&judge, PETSC_STATIC_ARRAY_LENGTH(criteria), criteria));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenProbe_Private(BVP4Eigen eigen, PetscBool *singular)
{
  Judge         judge = {.eigen = eigen};
  BVP4Criterion probe = {.name = "probe", .judge = JudgeProbe, .tol = PetscMax(PROBE_TOL, eigen->task.tol), .limit = BVP4_SPARE_PANELS};

  PetscFunctionBegin;
  if (eigen->task.adapts) PetscCall(Adapt(&judge, 1, &probe));
  else PetscCall(JudgeProbe(&judge, NULL, NULL));
  *singular = eigen->op->factors.singular;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenRefine_Private(BVP4Eigen eigen, PetscReal worst, PetscBool holds_waves, PetscBool *refined)
{
  const BVP4Adaptation *adaptation = &eigen->adaptation;
  const PetscInt        round = adaptation->round, n = adaptation->mesh->rule->n;
  const PetscReal       tol = eigen->task.tol;
  const PetscBool       trusted = (PetscBool)(holds_waves && worst <= BVP4_TRUSTED_INDICATOR);
  Judge         judge = {eigen, trusted ? Reach(n, tol) : (PetscReal)n / 2, MOST_GROWTH * adaptation->mesh->partition.total, PETSC_FALSE};
  BVP4Criterion modes = {
    .name = "tails of the modes", .judge = JudgeModes, .tol = worst > tol ? tol / MARGIN : tol, .of_solution = PETSC_TRUE};
  BVP4Criterion waves = {.name = "waves", .judge = JudgeWaves}, every = {.name = "waves on every panel", .judge = JudgeEveryPanel};

  PetscFunctionBegin;
  /* The waves tell the number of pieces better than the tails do. The values of this round can then serve to measure the errors. */
  if (trusted && worst > tol) PetscCall(Adapt(&judge, 1, &every));
  *refined = (PetscBool)(adaptation->round > round);
  if (*refined) eigen->all_split = PETSC_TRUE;
  if (*refined || eigen->reason) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Adapt(&judge, 1, &modes));
  *refined = (PetscBool)(adaptation->round > round);
  if (!eigen->reason && !*refined && worst > PetscMax(BVP4_USELESS_ERROR, tol)) eigen->reason = BVP4_EIGEN_DIVERGED_UNRESOLVED;
  if (!eigen->reason && (*refined || !holds_waves)) PetscCall(Adapt(&judge, 1, &waves));
  *refined = (PetscBool)(adaptation->round > round);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A left mode has its layers where the mode has none. It is known only by its values, whose tails overstate their errors and drown in
   rounding sooner than those of u''''. Toward a point where the data is not smooth they shrink slowly, so the rounds are limited. */
#define LEFT_TOL         (PETSC_SQRT_MACHINE_EPSILON / 1000)
#define MOST_LEFT_ROUNDS 16

PetscErrorCode BVP4EigenRefineLeft_Private(BVP4Eigen eigen, PetscBool *refined)
{
  const PetscInt round = eigen->adaptation.round;
  BVP4Criterion  left = {
     .name = "tails of the left modes", .judge = JudgeModes, .tol = PetscMax(eigen->task.tol, LEFT_TOL), .limit = BVP4_SPARE_PANELS};

  PetscFunctionBegin;
  if (eigen->left_rounds < MOST_LEFT_ROUNDS) {
    PetscCall(BVP4EigenJudgeLeft_Private(eigen));
    PetscCall(Adapt(&(Judge){.eigen = eigen}, 1, &left));
  }
  *refined = (PetscBool)(eigen->adaptation.round > round);
  if (*refined) eigen->left_rounds++;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenUncover_Private(BVP4Eigen eigen, PetscBool *found)
{
  const PetscInt round = eigen->adaptation.round;
  BVP4Criterion  data = DataCriterion(eigen);

  PetscFunctionBegin;
  if (eigen->scanned != round) PetscCall(Adapt(&(Judge){.eigen = eigen}, 1, &data));
  *found = (PetscBool)(eigen->adaptation.round > round);
  PetscFunctionReturn(PETSC_SUCCESS);
}
