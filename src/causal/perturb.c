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

/* Sets the errors of one part on one panel, whose values start at entry e of the batch. */
static void PerturbPart(const BVP4Local *local, const BVP4Measures *measures, PetscInt e, PetscReal aliasing, PetscInt draw, uint64_t signs,
                        PetscScalar f[])
{
  for (PetscInt i = 0; i < local->rule->n; i++, e += local->lanes.width) {
    const PetscReal terms = PETSC_MACHINE_EPSILON / 2 * measures->terms[e], jitter = PETSC_MACHINE_EPSILON / 2 * measures->jitter[e];

    if (draw) f[e] = (terms + jitter) * (PetscReal)((int)(signs >> i & 1) * 2 - 1) + (signs >> 63 ? aliasing : -aliasing);
    else f[e] = (terms + aliasing) * Phase(measures->dual[e]);
  }
}

/* Begins the solve for the errors of batch k: in the equation at each node, and in the sums that carry the state across a panel. */
static PetscErrorCode PerturbBatch(BVP4Factors *factors, const BVP4Solution *solution, PetscInt k, PetscBool aliasing, PetscInt draw)
{
  const BVP4Local *local = &factors->local;
  const PetscInt   first = factors->mesh->partition.first;
  PetscScalar     *f = BVP4LocalBatch_Private(local, factors->step.sigma, k);
  BVP4Measures     measures;

  PetscFunctionBegin;
  local->kernel->measure(local, k, solution->u.y, BVP4LocalBatch_Private(local, solution->u.sigma, k),
                         BVP4LocalBatch_Private(local, solution->right.f, k), &measures);
  PetscCall(PetscArrayzero(f, local->parts * local->block));
  for (PetscInt l = 0, p = k; p < local->lanes.m; l++, p += local->lanes.batches) {
    for (PetscInt part = 0; part < local->parts; part++) {
      const PetscReal size = aliasing ? solution->tails[(size_t)p * local->parts + part].aliasing : 0;

      PerturbPart(local, &measures, part * local->block + l, size, draw, Random(draw, first + p, USE_PARTS + part), f);
    }
  }
  PetscCall(BVP4BeginBatch_Private(factors, k, factors->step.sigma, factors->step.sigma));
  for (PetscInt l = 0, p = k; p < local->lanes.m; l++, p += local->lanes.batches) {
    const uint64_t bits = Random(draw, first + p, USE_STATES);
    const size_t   at = 4 * (size_t)p;

    for (PetscInt j = 0; j < 3; j++)
      factors->r[4 + at + j] += PetscMax(0, measures.spread[j].lane[l] - PetscAbsScalar(solution->u.y[at + j])) / 2 * RandomUnit(bits, j);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Perturb_Private(BVP4Factors *factors, const BVP4Solution *solution, PetscBool aliasing, PetscInt draw, BVP4Sizes *error)
{
  const BVP4Local       *local = &factors->local;
  const BVP4LocalJoints *joints = &factors->joints;
  const PetscScalar     *y = solution->u.y;
  BVP4RightSide          noise = {.joints = factors->joint_values};
  PetscScalar           *drop = factors->step.y;
  PetscBool              solved;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < local->lanes.batches; k++) {
    PetscCall(PerturbBatch(factors, solution, k, aliasing, draw));
    if (joints->count) local->kernel->drop(local, k, y, BVP4LocalBatch_Private(local, solution->u.sigma, k), drop);
  }
  if (factors->mesh->partition.rank == 0)
    PerturbRows(&factors->ends, solution->right.ends, y, y + 4 * ((size_t)local->lanes.m + 1), Random(draw, 0, USE_CONDITIONS), noise.ends);
  for (PetscInt i = 0; i < joints->count; i++) {
    const size_t at = 4 * (size_t)joints->panel[i];
    PetscScalar  before[4];

    for (PetscInt j = 0; j < 4; j++) before[j] = y[at + j] - drop[at + j];
    PerturbRows(&factors->rows[i], solution->right.joints + 4 * i, before, y + at + 4, Random(draw, joints->first + i, USE_JOINTS),
                noise.joints + 4 * i);
  }
  PetscCall(BVP4SolveMatch_Private(factors, &noise, factors->step.y, &solved));
  PetscCall(BVP4MeasureStep_Private(factors, solved, error));
  PetscFunctionReturn(PETSC_SUCCESS);
}
