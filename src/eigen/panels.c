/* Choosing the partition for an eigenproblem. */
#include "eigen/eigenimpl.h"

PetscErrorCode BVP4EigenRenewOperator_Private(BVP4Eigen eigen)
{
  PetscFunctionBegin;
  PetscCall(BVP4OperatorDestroy_Private(&eigen->op));
  PetscCall(PetscFree(eigen->errors));
  PetscCall(PetscCalloc1(2 * (size_t)eigen->bvp->mesh.partition.m + 1, &eigen->errors));
  PetscCall(BVP4OperatorCreate_Private(eigen->bvp, &eigen->op));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Cuts local panel i into parts[i] pieces, as far as the precision allows, with the inner ends moved left by `skew` pieces.
   Frees `parts`. */
static PetscErrorCode Split(BVP4Eigen eigen, PetscInt parts[], PetscReal skew, PetscInt limit, PetscBool *changed)
{
  const BVP4Partition *partition = &eigen->bvp->mesh.partition;
  const PetscReal     *x = partition->x;
  PetscReal           *left, total = 0;
  PetscInt             count = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < partition->m; i++) {
    const PetscReal narrowest = BVP4NarrowestPanel_Private(partition, PetscMax(PetscAbsReal(x[i]), PetscAbsReal(x[i + 1])));

    if (x[i + 1] - x[i] < narrowest * parts[i]) parts[i] = 1;
    total += parts[i];
  }
  PetscCall(BVP4Reduce_Private(partition, &total, 1, MPIU_REAL, MPIU_SUM));
  *changed = (PetscBool)(total > partition->total && total <= limit);
  if (*changed) PetscCall(BVP4PanelsFit_Private(eigen->bvp, (PetscInt64)total, changed));
  if (total > partition->total && !*changed) eigen->reason = BVP4_EIGEN_DIVERGED_MAX_PANELS;
  if (*changed) {
    for (PetscInt i = 0; i < partition->m; i++) count += parts[i];
    PetscCall(PetscMalloc1(count, &left));
    count = 0;
    for (PetscInt i = 0; i < partition->m; i++)
      for (PetscInt k = 0; k < parts[i]; k++) left[count++] = x[i] + (x[i + 1] - x[i]) * (k ? (k - skew) / parts[i] : 0);
    PetscCall(BVP4SetPanels_Private(eigen->bvp, count, left));
    PetscCall(PetscFree(left));
  }
  PetscCall(PetscFree(parts));
  if (*changed) PetscCall(BVP4EigenRenewOperator_Private(eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateParts(BVP4Eigen eigen, PetscInt each, PetscInt *parts[])
{
  PetscFunctionBegin;
  PetscCall(PetscMalloc1(eigen->bvp->mesh.partition.m + 1, parts));
  for (PetscInt i = 0; i < eigen->bvp->mesh.partition.m; i++) (*parts)[i] = each;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenSplitAll_Private(BVP4Eigen eigen)
{
  PetscInt *parts;
  PetscBool changed;

  PetscFunctionBegin;
  PetscCall(CreateParts(eigen, 2, &parts));
  PetscCall(Split(eigen, parts, 0.1, 2 * eigen->bvp->mesh.partition.total, &changed));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Splits panels until their nodes show every feature of the coefficients. */
static PetscErrorCode Uncover(BVP4Eigen eigen)
{
  PetscBool changed = PETSC_TRUE, *hidden;
  PetscInt *parts;

  PetscFunctionBegin;
  while (changed && !eigen->plain && eigen->reason >= 0) {
    const BVP4Partition *partition = &eigen->bvp->mesh.partition;

    PetscCall(PetscMalloc1(partition->m, &hidden));
    PetscCall(BVP4FindHidden_Private(eigen->op, hidden, &eigen->plain));
    PetscCall(CreateParts(eigen, 1, &parts));
    for (PetscInt i = 0; i < partition->m; i++) parts[i] += hidden[i];
    PetscCall(PetscFree(hidden));
    PetscCall(Split(eigen, parts, 0, eigen->bvp->settings.max_panels, &changed));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The radians of a wave at which a panel's indicator reaches the tolerance. The coefficient of P_k in exp(i z t) is about
   z^k / (2k - 1)!!; the indicator is that of k = n - 2, times z / n. */
static PetscReal Reach(PetscInt n, PetscReal tol)
{
  PetscReal logarithm = PetscLogReal(PetscMax(tol, PETSC_MACHINE_EPSILON) * n);

  for (PetscInt k = 1; k <= n - 2; k++) logarithm += PetscLogReal(2 * k - 1);
  return PetscMin(2 * PetscExpReal(logarithm / (n - 1)), (PetscReal)n / 2);
}

/* Mode k of a beam has about k half waves, spread like (mass / stiffness)^(1/4). A panel is given n / 2 radians of them, which
   keeps the search small; or, if it is small anyway, so few that the first partition may be the last. */
static PetscErrorCode MakeRoom(BVP4Eigen eigen)
{
  const BVP4Operator  *op = eigen->op;
  const BVP4Partition *partition = &eigen->bvp->mesh.partition;
  const PetscInt       n = eigen->bvp->mesh.rule->n;
  const PetscReal      waves = PETSC_PI * (eigen->wanted + 1), fine = Reach(n, eigen->bvp->settings.tol);
  const PetscReal      panels = waves / (waves / fine * n < 300 ? fine : (PetscReal)n / 2);
  PetscReal           *share, sum = 0;
  PetscInt            *parts;
  PetscBool            changed;

  PetscFunctionBegin;
  if (!op->distributed) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscCalloc1(partition->m, &share));
  for (PetscInt k = 0; k < op->nodes; k++)
    share[k / n] += op->w[k] * PetscSqrtReal(PetscSqrtReal(BVP4SizeOnLength_Private(op->b, k, op->span) / PetscAbsScalar(op->a[4][k])));
  for (PetscInt i = 0; i < partition->m; i++) sum += share[i];
  PetscCall(BVP4Reduce_Private(partition, &sum, 1, MPIU_REAL, MPIU_SUM));
  PetscCall(CreateParts(eigen, 1, &parts));
  for (PetscInt i = 0; i < partition->m && sum > 0; i++) parts[i] += (PetscInt)(share[i] / sum * panels);
  PetscCall(PetscFree(share));
  PetscCall(Split(eigen, parts, 0, eigen->bvp->settings.max_panels, &changed));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The worst phases on local panel i for the target, the two ends of the disc's real diameter, and the farthest mode. */
static void Phase(BVP4Eigen eigen, PetscInt i, PetscReal floor, PetscReal *phase, PetscReal *steady)
{
  const PetscInt known = eigen->nconv;
  PetscComplex   lambdas[4] = {eigen->target, eigen->target - eigen->radius, eigen->target + eigen->radius, 0};
  PetscInt       count = eigen->radius > 0 ? 3 : 1;

  if (known && PetscImaginaryPartComplex(eigen->modes.mode[known - 1].value) != 0) lambdas[count++] = eigen->modes.mode[known - 1].value;
  *phase = *steady = 0;
  for (PetscInt k = 0; k < count; k++) {
    PetscReal p, s;

    BVP4PanelPhase_Private(eigen->op, i, lambdas[k], floor, &p, &s);
    *phase = PetscMax(*phase, p);
    *steady = PetscMax(*steady, s);
  }
}

/* With n radians on n nodes, an eigenvalue still has several digits. */
PetscErrorCode BVP4EigenHoldsWaves_Private(BVP4Eigen eigen, PetscBool *holds)
{
  const BVP4Mesh *mesh = &eigen->bvp->mesh;
  int             fails = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < mesh->partition.m && !fails; i++) {
    PetscReal phase, steady;

    Phase(eigen, i, mesh->rule->n, &phase, &steady);
    fails = !(phase <= mesh->rule->n);
  }
  PetscCall(BVP4Reduce_Private(&mesh->partition, &fails, 1, MPI_INT, MPI_MAX));
  *holds = (PetscBool)!fails;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Splits panels until each has at most `reach` radians, or there are more than `enough`. */
static PetscErrorCode FollowWaves(BVP4Eigen eigen, PetscReal reach, PetscInt enough)
{
  const BVP4Mesh *mesh = &eigen->bvp->mesh;
  PetscBool       changed = PETSC_TRUE;
  PetscInt       *parts;

  PetscFunctionBegin;
  while (changed && eigen->reason >= 0 && mesh->partition.total <= enough) {
    PetscCall(CreateParts(eigen, 1, &parts));
    for (PetscInt i = 0; i < mesh->partition.m; i++) {
      PetscReal phase, steady;

      Phase(eigen, i, reach, &phase, &steady);
      if (!(phase <= mesh->rule->n)) parts[i] = 2;
      if (steady > reach) parts[i] = steady > 4 * reach ? 2 : 1 + (PetscInt)(steady / reach);
    }
    PetscCall(Split(eigen, parts, 0, eigen->bvp->settings.max_panels, &changed));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* At a singular end with a solution t^k, k > 3, as at the centre of a plate with nodal diameters, the state does not determine the
   solution, and the local solve of the last panel magnifies rounding. Once that panel is epsilon^(1/4) of a wave, the eigenvalues no
   longer feel it; but the noise in u''' grows as the panel shrinks, so its indicator must not be followed any further. */
static PetscErrorCode GradeFlatEnd(BVP4Eigen eigen, PetscInt end)
{
  const BVP4Partition *partition = &eigen->bvp->mesh.partition;
  PetscBool            changed = PETSC_TRUE;
  PetscInt            *parts;

  PetscFunctionBegin;
  for (PetscInt level = 0; changed && eigen->reason >= 0; level++) {
    const PetscReal fraction = PetscPowRealInt(0.5, level);
    const PetscInt  i = BVP4PanelAtEnd_Private(partition, end);
    int             flat = i >= 0 && BVP4EndExponent_Private(eigen->op, end, eigen->target, fraction / 4) > 3.25;

    PetscCall(BVP4Reduce_Private(partition, &flat, 1, MPI_INT, MPI_MAX));
    eigen->flat[end] = (PetscBool)(flat && PetscSqr(fraction) <= PETSC_SQRT_MACHINE_EPSILON);
    if (!flat || eigen->flat[end]) break;
    PetscCall(CreateParts(eigen, 1, &parts));
    if (i >= 0) parts[i] = 2;
    PetscCall(Split(eigen, parts, 0, eigen->bvp->settings.max_panels, &changed));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

void BVP4EigenExcuseEnds_Private(BVP4Eigen eigen, BVP4PanelError errors[])
{
  for (PetscInt end = 0; end < 2; end++) {
    const PetscInt i = BVP4PanelAtEnd_Private(&eigen->bvp->mesh.partition, end);

    if (eigen->flat[end] && i >= 0) errors[i].indicator = 0;
  }
}

PetscErrorCode BVP4EigenPreparePanels_Private(BVP4Eigen eigen)
{
  const BVP4Mesh *mesh = &eigen->bvp->mesh;

  PetscFunctionBegin;
  /* A mass that the first nodes miss must be found before room is made for its modes. */
  if (!eigen->op->distributed) PetscCall(Uncover(eigen));
  if (eigen->reason >= 0) PetscCall(MakeRoom(eigen));
  PetscCall(FollowWaves(eigen, (PetscReal)mesh->rule->n / 2, eigen->bvp->settings.max_panels));
  for (PetscInt end = 0; end < 2; end++) PetscCall(GradeFlatEnd(eigen, end));
  PetscCall(Uncover(eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The probe's solution may have features that the modes lack, so it gets few digits and only so many panels. */
PetscErrorCode BVP4EigenProbe_Private(BVP4Eigen eigen, PetscBool *singular)
{
  BVP4                bvp = eigen->bvp;
  const PetscInt      before = bvp->mesh.partition.total;
  BVP4ConvergedReason outcome = BVP4_CONVERGED_ITERATING;

  PetscFunctionBegin;
  while (outcome == BVP4_CONVERGED_ITERATING) {
    BVP4PanelError *errors = eigen->errors + bvp->mesh.partition.m;

    BVP4SetShift_Private(bvp, eigen->shift);
    PetscCall(BVP4Factor_Private(bvp, PETSC_FALSE));
    PetscUseTypeMethod(bvp, probe, errors, singular);
    BVP4EigenExcuseEnds_Private(eigen, errors);
    if (!BVP4Adapts_Private(bvp) || bvp->mesh.partition.total > 2 * before + 1000) break;
    PetscCall(BVP4Refine_Private(bvp, errors, NULL, PetscMax(BVP4_TRUSTED_INDICATOR / 100, bvp->settings.tol), &outcome));
    if (outcome == BVP4_CONVERGED_ITERATING) PetscCall(BVP4EigenRenewOperator_Private(eigen));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenRefine_Private(BVP4Eigen eigen, PetscReal worst, PetscBool holds_waves, PetscBool *refined)
{
  BVP4                bvp = eigen->bvp;
  const PetscInt      before = bvp->mesh.partition.total;
  BVP4ConvergedReason outcome;

  PetscFunctionBegin;
  if (worst > bvp->settings.tol) {
    /* A round costs a factorization for each mode, so a margin that saves one is worth its panels. */
    PetscCall(BVP4Refine_Private(bvp, eigen->errors, NULL, bvp->settings.tol / 16, &outcome));
    if (outcome == BVP4_CONVERGED_ITERATING) PetscCall(BVP4EigenRenewOperator_Private(eigen));
    else if (outcome == BVP4_DIVERGED_MAX_PANELS) eigen->reason = BVP4_EIGEN_DIVERGED_MAX_PANELS;
    else if (worst > BVP4_HOPELESS) eigen->reason = BVP4_EIGEN_DIVERGED_UNRESOLVED;
  }
  /* The radius may be far too large while the partition is coarse, so it may ask for only so much in one round. */
  if (!holds_waves || bvp->mesh.partition.total > before) {
    const PetscReal reach =
      holds_waves && worst <= BVP4_TRUSTED_INDICATOR ? Reach(bvp->mesh.rule->n, bvp->settings.tol) : (PetscReal)bvp->mesh.rule->n / 2;

    PetscCall(FollowWaves(eigen, reach, 4 * before));
  }
  *refined = (PetscBool)(bvp->mesh.partition.total > before);
  if (*refined) PetscCall(Uncover(eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}
