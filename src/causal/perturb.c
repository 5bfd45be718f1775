/* What errors of the size of rounding do to a solution. */
#include "causal/steps.h"

/* What a draw needs random bits for. Each part of the equation has a use of its own. */
enum {
  USE_STATES,
  USE_CONDITIONS,
  USE_JOINTS,
  USE_PARTS,
  USES = USE_PARTS + 4
};

/* SplitMix64's finalizer. A draw depends on the panel's place alone, and so not on the ranks or the lanes. */
static uint64_t Random(PetscInt draw, PetscInt64 panel, PetscInt use)
{
  uint64_t bits = (((uint64_t)panel * USES + use) * BVP4_DRAWS + draw + 1) * 0x9e3779b97f4a7c15U;

  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
  return bits ^ bits >> 31;
}

/* The i-th of four numbers of either sign, from a half to one and a half units of rounding. Equal sizes could cancel by symmetry. */
static PetscReal RandomUnit(uint64_t bits, PetscInt i)
{
  const unsigned field = (unsigned)(bits >> 16 * i) & 0xffff;

  return (field & 1 ? PETSC_MACHINE_EPSILON : -PETSC_MACHINE_EPSILON) * (PetscReal)(field + 0x8000) / 0x10000;
}

/* The sign of u as one unit, or its phase. */
static PetscScalar Phase(PetscScalar u)
{
#if defined(PETSC_USE_COMPLEX)
  return u == 0 ? 1 : u / PetscAbsScalar(u);
#else
  return u < 0 ? -1 : 1;
#endif
}

static void PerturbRows(const BVP4Rows *rows, const PetscScalar value[4], const PetscScalar first[4], const PetscScalar second[4],
                        uint64_t bits, PetscScalar noise[4])
{
  for (PetscInt i = 0; i < 4; i++) {
    PetscReal terms = PetscAbsScalar(value[i]);

    for (PetscInt j = 0; j < 4; j++) terms += PetscAbsScalar(rows->left[i][j] * first[j]) + PetscAbsScalar(rows->right[i][j] * second[j]);
    noise[i] = terms / 2 * RandomUnit(bits, i);
  }
}

/* Adds the rounding of the border's terms to that of the ends, and perhaps their truncation error. */
static void PerturbBorder(const BVP4Solution *solution, PetscBool aliasing, uint64_t bits, PetscScalar noise[4])
{
  for (PetscInt i = 0; i < 4; i++) {
    const PetscReal missed = aliasing ? solution->border_missed[i] : 0;

    noise[i] += (solution->border_terms[i] / 2 + missed / PETSC_MACHINE_EPSILON) * RandomUnit(bits, i);
  }
}

/* Sets the errors of one part of batch k. */
static void PerturbPart(const BVP4Factors *factors, PetscInt k, PetscInt part, const BVP4Measures *measures, const BVP4Tail tails[],
                        PetscInt draw, PetscScalar f[])
{
  const BVP4Local *local = &factors->local;
  const PetscInt   width = local->lanes.width, end = part * local->block + local->rule->n * width;

  for (PetscInt l = 0, p = k; p < local->lanes.m; l++, p += local->lanes.batches) {
    const PetscReal aliasing = tails ? tails[(size_t)p * local->parts + part].aliasing : 0;
    uint64_t        signs = Random(draw, factors->mesh->partition.first + p, USE_PARTS + part);
    const PetscReal offset = signs >> 63 ? aliasing : -aliasing, units[2] = {-PETSC_MACHINE_EPSILON / 2, PETSC_MACHINE_EPSILON / 2};

    for (PetscInt e = part * local->block + l; !draw && e < end; e += width)
      f[e] = (units[1] * measures->terms[e] + aliasing) * Phase(measures->dual[e]);
    for (PetscInt e = part * local->block + l; draw && e < end; e += width, signs >>= 1)
      f[e] = units[signs & 1] * (measures->terms[e] + measures->jitter[e]) + offset;
  }
}

/* Beside a regular right end, components that have cancelled to nearly nothing keep the rounding of their size on the panel, and the
   coefficients that multiply them are huge. */
static void AddCancellation(const BVP4Local *local, PetscInt k, BVP4Measures *measures)
{
  const PetscInt width = local->lanes.width, p = local->lanes.m - 1, lane = p / local->lanes.batches;

  if (k != p % local->lanes.batches) return;
  for (PetscInt j = 0; j < 4; j++)
    for (PetscInt i = 0; i < local->rule->n; i++)
      measures->jitter[i * width + lane] +=
        PetscAbsScalar(BVP4LocalCoefficient_Private(local, p, j)[i * width]) * measures->size[j].lane[lane];
}

/* The errors are in the equation at each node, and in the sums that carry the state across a panel. Until the match, the states of the first step hold the drops of u. */
PetscErrorCode BVP4BeginDraws_Private(const BVP4Factors *factors, PetscInt k, const BVP4Solution *solution, PetscBool aliasing,
                                      PetscInt draws, const BVP4Work work[])
{
  const BVP4Local   *local = &factors->local;
  const PetscScalar *y = solution->u.y, *sigma = BVP4LocalBatch_Private(local, solution->u.sigma, k);
  BVP4Measures       measures;

  PetscFunctionBegin;
  local->kernel->measure(local, k, y, sigma, BVP4LocalBatch_Private(local, solution->right.f, k), &measures);
  if (local->last) AddCancellation(local, k, &measures);
  if (factors->joints.count) local->kernel->drop(local, k, y, sigma, work[0].step.y);
  for (PetscInt draw = 0; draw < draws; draw++) {
    PetscScalar *f = BVP4LocalBatch_Private(local, work[draw].step.sigma, k);

    PetscCall(PetscArrayzero(f, local->parts * local->block));
    for (PetscInt part = 0; part < local->parts; part++)
      PerturbPart(factors, k, part, &measures, aliasing ? solution->tails : NULL, draw, f);
    PetscCall(BVP4BeginBatch_Private(factors, k, work[draw].step.sigma, work[draw].step.sigma, &work[draw]));
    for (PetscInt l = 0, p = k; p < local->lanes.m; l++, p += local->lanes.batches) {
      const uint64_t bits = Random(draw, factors->mesh->partition.first + p, USE_STATES);
      const size_t   at = 4 * (size_t)p;

      for (PetscInt j = 0; j < 3; j++)
        work[draw].r[4 + at + j] += PetscMax(0, measures.spread[j].lane[l] - PetscAbsScalar(y[at + j])) / 2 * RandomUnit(bits, j);
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4MatchDraws_Private(BVP4Factors *factors, const BVP4Solution *solution, PetscBool aliasing, PetscInt draws,
                                      const BVP4Work work[], PetscBool *solved)
{
  const BVP4LocalJoints *joints = &factors->joints;
  const PetscScalar     *y = solution->u.y, *drop = work[0].step.y;
  BVP4RightSide          noise = {.joints = factors->joint_values};

  PetscFunctionBegin;
  *solved = PETSC_TRUE;
  for (PetscInt draw = draws - 1; draw >= 0 && *solved; draw--) {
    if (factors->mesh->partition.rank == 0)
      PerturbRows(&factors->ends, solution->right.ends, y, y + 4 * ((size_t)factors->local.lanes.m + 1), Random(draw, 0, USE_CONDITIONS),
                  noise.ends);
    if (factors->border.any) PerturbBorder(solution, aliasing, Random(draw, 0, USE_CONDITIONS), noise.ends);
    for (PetscInt i = 0; i < joints->count; i++) {
      const size_t at = 4 * (size_t)joints->panel[i];
      PetscScalar  before[4];

      for (PetscInt j = 0; j < 4; j++) before[j] = y[at + j] - drop[at + j];
      PerturbRows(&factors->rows[i], solution->right.joints + 4 * i, before, y + at + 4, Random(draw, joints->first + i, USE_JOINTS),
                  noise.joints + 4 * i);
    }
    PetscCall(BVP4SolveMatch_Private(factors, &noise, &work[draw], work[draw].step, solved));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
