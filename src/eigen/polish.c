/* One shift loses digits far from it, so each eigenvalue is found again from a shift beside it. Guesses that cannot be told apart
   form a group and share a shift. A group may claim only eigenvalues within a third of its distance from the other guesses, so
   none is found twice. */
#include "eigen/krylov.h"

enum {
  MOST_FAILURES = 4,    /* of groups, in one round */
  LEAST_STEPS = 40,     /* that the Arnoldi method may take, */
  STEPS_PER_VECTOR = 8, /* and more for each vector of its block */

  PAIR_STEPS = 250, /* more for a pair of a polynomial problem, whose real shift may be as near to a hundred others */
  PAIR_TRIALS = 8,  /* real shifts that are tried for a pair, at steps of its height over PAIR_STRIDE, */
  PAIR_STRIDE = 11,
  PAIR_CLEARANCE = 16 /* until one is its height over this from every guess, in the highest power of lambda */
};
/* A shift within this share of the gap is near enough for inverse iteration. */
#define NEAR_SHIFT ((PetscReal)1 / 100)
/* From this share, two solves mostly leave only rounding of a random vector. It must not be below CLOSEST_SHIFT of the scale, and suits
   a value that is known WELL_KNOWN times better. */
#define CLOSE_SHIFT   (PETSC_SQRT_MACHINE_EPSILON / 5)
#define CLOSEST_SHIFT (PETSC_SQRT_MACHINE_EPSILON / 1000)
#define WELL_KNOWN    30
/* In a crowd a shift starts at this share of the gap, and comes nearer by the factor ADVANCE. */
#define CROWD_SHIFT ((PetscReal)1 / 30)
#define ADVANCE     100
/* A shift that fails retreats by one of these factors, as far as FARTHEST of the gap. A value that is being measured loses digits by it. */
#define RETREAT         1000
#define CAREFUL_RETREAT 30
#define FARTHEST        ((PetscReal)1 / 10)

/* An error is taken to be this many times the change between two partitions. The difference of two rounding errors can be small by
   chance, and a truncation error may have fallen only a little. */
#define CHANGE_MARGIN 4
/* Pairs share a Krylov space while its shift and its unit suit them within this factor. */
#define SHARING 2
/* A search scatters a defective eigenvalue by up to this many times the root of its errors. Powers of lambda make those common. */
#define SCATTER 10
/* A change of this size, relative to the terms, is rounding: a third partition would show little less. */
#define RECURRENCE (4 * PETSC_MACHINE_EPSILON)

typedef struct {
  const BVP4Modes *guesses;
  PetscBool       *grouped;       /* for each guess: it is in this group or an earlier one */
  PetscInt        *member, count; /* this group's guesses */
  PetscReal        gap;           /* to the nearest guess outside it */
  PetscReal        blur, scale;   /* the largest of its members' */
  PetscReal        crowding;      /* the least of its members' */
  BVP4Krylov       krylov;
  PetscBool        measuring; /* how far its values move matters, and not which are whose */
  PetscReal        moved;     /* the distance from the members within which there are as many Ritz values */
  PetscReal        reach;     /* the Ritz values within this distance of a member are the group's, */
  PetscComplex     target;
  PetscReal        radius;    /* if they are within this distance of the target */
  PetscInt         shared;    /* the block with which the Krylov space was begun, if it is that of a pair and may serve others; else 0 */
  PetscReal        clearance; /* that a shift for a pair needs, relative to its height */
  PetscReal        split;     /* values that differ by this share may be one defective eigenvalue, */
  PetscReal        zero;      /* and so may all that are smaller than this */
  PetscInt         more;      /* how many values are sought beyond the members */
  Vec              start;     /* if not NULL, the one vector that the iteration begins with */
} Group;

/* A real shift cannot tell a value from its conjugate. */
static PetscReal Distance(PetscComplex z, PetscComplex w)
{
  const PetscReal direct = PetscAbsComplex(z - w);

  return BVP4IsPair_Private(z) ? PetscMin(direct, PetscAbsComplex(PetscConjComplex(z) - w)) : direct;
}

static PetscReal DistanceToGroup(const Group *group, PetscComplex z)
{
  PetscReal distance = PETSC_MAX_REAL;

  for (PetscInt k = 0; k < group->count; k++) distance = PetscMin(distance, Distance(z, group->guesses->mode[group->member[k]].value));
  return distance;
}

static PetscBool AreConfused(const Group *group, const BVP4Mode *p, const BVP4Mode *q)
{
  const PetscReal distance = Distance(p->value, q->value), size = PetscAbsComplex(p->value);
  /* Far from its shift a block is slow, and separate values lose nothing by being polished apart. */
  const PetscBool far =
    (PetscBool)(BVP4IsPair_Private(p->value) && PetscAbsReal(PetscImaginaryPartComplex(p->value)) > group->split * size);

  if (distance <= p->blur + q->blur) return PETSC_TRUE;
  if (group->split == 0 || p->crowding > 0 || q->crowding > 0) return PETSC_FALSE;
  if (distance <= (far ? SCATTER * PETSC_SQRT_MACHINE_EPSILON : group->split) * size) return PETSC_TRUE;
  return (PetscBool)(PetscMax(size, PetscAbsComplex(q->value)) < group->zero);
}

static void FormGroup(Group *group, PetscInt first)
{
  const BVP4Mode *mode = group->guesses->mode;

  group->member[0] = first;
  group->grouped[first] = PETSC_TRUE;
  group->count = 1;
  group->blur = group->scale = 0;
  group->crowding = mode[first].crowding;
  for (PetscInt k = 0; k < group->count; k++) {
    const BVP4Mode *member = &mode[group->member[k]];

    group->blur = PetscMax(group->blur, member->blur);
    group->scale = PetscMax(group->scale, member->scale);
    group->crowding = PetscMin(group->crowding, member->crowding);
    for (PetscInt i = 0; i < group->guesses->count; i++) {
      if (group->grouped[i] || !AreConfused(group, &mode[i], member)) continue;
      group->grouped[i] = PETSC_TRUE;
      group->member[group->count++] = i;
    }
  }
  group->gap = group->scale;
  for (PetscInt i = 0; i < group->guesses->count; i++) {
    const PetscReal distance = DistanceToGroup(group, mode[i].value);

    if (distance > 0) group->gap = PetscMin(group->gap, distance);
  }
}

static PetscReal Clearance(const Group *group, PetscScalar shift)
{
  PetscReal nearest = PETSC_MAX_REAL;

  for (PetscInt i = 0; i < group->guesses->count; i++) nearest = PetscMin(nearest, PetscAbsComplex(group->guesses->mode[i].value - shift));
  return nearest;
}

/* The shift stands `offset` to the left of the group. A real shift for a pair keeps away from the real eigenvalues below it, by enough
   to serve higher pairs too. */
static PetscScalar ChooseShift(const Group *group, PetscReal offset)
{
  const BVP4Mode *mode = group->guesses->mode;
  PetscComplex    leftmost = mode[group->member[0]].value;
  PetscReal       width = 0, height, clearance = 0;
  PetscScalar     shift;

  for (PetscInt k = 1; k < group->count; k++) {
    const PetscComplex value = mode[group->member[k]].value;

    width = PetscMax(width, Distance(value, leftmost));
    if (PetscRealPartComplex(value) < PetscRealPartComplex(leftmost)) leftmost = value;
  }
  offset = PetscMax(offset, PetscMin(width, group->gap / 4));
  shift = BVP4ToScalar_Private(leftmost) - offset;
  height = BVP4IsPair_Private(leftmost) ? PetscAbsReal(PetscImaginaryPartComplex(leftmost)) : 0;
  for (PetscInt k = 0; k < PAIR_TRIALS && height > offset && clearance < SHARING * height * group->clearance; k++) {
    const PetscScalar trial = BVP4ToScalar_Private(leftmost) - offset - height * k / PAIR_STRIDE;
    const PetscReal   nearest = Clearance(group, trial);
    if (nearest > clearance) shift = trial;
    clearance = PetscMax(clearance, nearest);
  }
  return shift;
}

/* Of two copies of an eigenvalue, that which has converged counts as the nearer. */
static PetscReal Handicap(const Group *group, const BVP4Ritz *ritz)
{
  const PetscReal spread = BVP4_COPY_SPREAD * group->scale;

  return ritz->residual > spread ? 2 * spread : 0;
}

static PetscReal FromGroup(const Group *group, const BVP4Ritz *ritz)
{
  return DistanceToGroup(group, ritz->value) + Handicap(group, ritz);
}

static PetscReal FromTarget(const Group *group, const BVP4Ritz *ritz)
{
  return PetscAbsComplex(ritz->value - group->target) + Handicap(group, ritz);
}

/* Sets `reach` to take in as many Ritz values as there are members, and any others that are as near. */
static void Claim(Group *group)
{
  const BVP4Krylov *krylov = &group->krylov;
  PetscReal         last = -1;
  PetscInt          claimed = 0;

  while (claimed < PetscMin(group->count, krylov->m)) {
    PetscReal next = PETSC_MAX_REAL;
    PetscInt  ties = 0;

    for (PetscInt i = 0; i < krylov->m; i++) {
      const PetscReal distance = FromGroup(group, &krylov->ritz[i]);

      if (distance <= last || distance > next) continue;
      ties = distance == next ? ties + 1 : 1;
      next = distance;
    }
    claimed += PetscMax(ties, 1);
    last = next;
  }
  group->moved = last;
  group->reach = group->measuring ? last : PetscMax(last, PetscMin(group->blur + 4 * last, group->gap / 3));
}

static PetscBool IsClaimed(const Group *group, PetscInt i)
{
  const BVP4Ritz *ritz = &group->krylov.ritz[i];

  return (PetscBool)(FromGroup(group, ritz) <= group->reach && FromTarget(group, ritz) <= group->radius);
}

/* A crowd has more values within reach than are sought, or than would converge. Gives up those farthest from the target. */
static void LimitClaim(Group *group)
{
  const BVP4Krylov *krylov = &group->krylov;
  const PetscInt    sought = group->count + group->more;

  group->radius = PETSC_MAX_REAL;
  for (PetscInt i = 0; i < krylov->m && krylov->m > sought; i++) {
    const PetscReal distance = FromTarget(group, &krylov->ritz[i]);
    PetscInt        within = 0;

    if (!IsClaimed(group, i)) continue;
    for (PetscInt k = 0; k < krylov->m; k++) within += FromTarget(group, &krylov->ritz[k]) <= distance && IsClaimed(group, k);
    if (within >= sought) group->radius = distance;
  }
}

/* The largest residual of the claimed values. */
static PetscReal Residual(const Group *group)
{
  const BVP4Krylov *krylov = &group->krylov;
  PetscReal         largest = krylov->m >= group->count ? 0 : PETSC_MAX_REAL;

  for (PetscInt i = 0; i < krylov->m; i++)
    if (IsClaimed(group, i) && !(krylov->ritz[i].residual <= largest)) largest = krylov->ritz[i].residual;
  return largest;
}

/* Whether the group has neighbours that a shift at this offset cannot tell from it. */
static PetscBool HasNeighbours(const Group *group, PetscReal offset)
{
  for (PetscInt i = 0; i < group->krylov.m; i++)
    if (!IsClaimed(group, i) && DistanceToGroup(group, group->krylov.ritz[i].value) < offset) return PETSC_TRUE;
  return PETSC_FALSE;
}

/* Whether the claim keeps clear of the other guesses. */
static PetscBool IsOwn(const Group *group)
{
  return (PetscBool)(group->measuring || group->reach <= group->gap / 3);
}

/* One random vector gives one copy of a real eigenvalue, or one of a pair that is clear of the real axis. */
static PetscInt NeedsVector(const Group *group, PetscComplex value)
{
  return !BVP4IsPair_Private(value) || PetscImaginaryPartComplex(value) >= -group->blur;
}

/* The steps of inverse iteration that leave of a random vector little but the group's modes; 0 if the shift is too far for that. */
static PetscInt WarmingSteps(const Group *group, PetscReal offset)
{
  if (group->crowding > 0 || !(offset < NEAR_SHIFT * group->gap)) return 0;
  if (offset > PetscCbrtReal(PETSC_MACHINE_EPSILON) / 10 * group->gap) return 4;
  return offset > 2 * CLOSE_SHIFT * group->gap ? 2 : 1;
}

/* The search's vector of a lone eigenvalue is as good as two such steps make one, unless it was weighed for another unit. */
static Vec StartingVector(BVP4Eigen eigen, const Group *group, PetscReal offset)
{
  const BVP4Mode *guess = &group->guesses->mode[group->member[0]];

  if (group->start) return group->start;
  if (group->measuring || group->count > 1 || guess->vector[1] || eigen->op->pencil.degree > 1) return NULL;
  return WarmingSteps(group, offset) == 2 ? guess->vector[0] : NULL;
}

/* Whether the space of an earlier pair is as good as a new one at this shift. */
static PetscBool CanShare(BVP4Eigen eigen, const Group *group, PetscScalar shift, PetscInt block)
{
  const PetscComplex value = group->guesses->mode[group->member[0]].value;
  const PetscReal    ratio = BVP4EigenUnit_Private(eigen, value) / eigen->op->pencil.unit;

  if (group->shared < block || !BVP4IsPair_Private(value) || group->crowding > 0) return PETSC_FALSE;
  if (PetscPowRealInt(PetscMax(ratio, 1 / ratio), eigen->degree - 1) > SHARING) return PETSC_FALSE;
  if (PetscAbsComplex(value - group->krylov.shift) > SHARING * PetscAbsComplex(value - shift)) return PETSC_FALSE;
  return (PetscBool)(Clearance(group, group->krylov.shift) >= PetscAbsReal(PetscImaginaryPartComplex(value)) * group->clearance);
}

/* A real shift for a pair must resolve all eigenvalues that are nearer to it, so its space holds most of what the next pair needs. */
static PetscErrorCode Resume(Group *group, PetscBool *solved, PetscBool *found)
{
  BVP4Krylov    *krylov = &group->krylov;
  const PetscInt limit = krylov->capacity - 1 - group->shared;

  PetscFunctionBegin;
  *found = PETSC_FALSE;
  for (*solved = PETSC_TRUE; *solved;) {
    Claim(group);
    LimitClaim(group);
    *found = (PetscBool)(Residual(group) <= PETSC_MACHINE_EPSILON * group->gap && IsOwn(group));
    if (*found || krylov->m >= PetscMin(limit, krylov->size)) break;
    PetscCall(BVP4KrylovExtend_Private(krylov, PetscMin(krylov->m + PetscMax(group->shared, krylov->m / 4), limit), solved));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Runs the Arnoldi method until the claimed values have converged. `found` tells whether they have, and are the group's to claim.
   From a shift that is near enough to start with inverse iteration, a residual that remains may be the spread of further copies. */
static PetscErrorCode Iterate(BVP4Eigen eigen, Group *group, PetscScalar shift, PetscInt needed, PetscInt block, PetscBool *solved,
                              PetscBool *found)
{
  BVP4Krylov        *krylov = &group->krylov;
  const PetscComplex value = group->guesses->mode[group->member[0]].value;
  const PetscReal    offset = PetscAbsComplex(value - shift);
  const PetscReal    copy_tol = PetscMax(PETSC_MACHINE_EPSILON * group->gap, BVP4_COPY_SPREAD * group->scale);
  PetscReal          tol = PETSC_MACHINE_EPSILON * group->gap;
  PetscInt           limit = LEAST_STEPS + STEPS_PER_VECTOR * block, steps = 3 * block, restarts = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < group->guesses->count && 3 * offset > group->gap; i++)
    limit += 2 * (PetscAbsComplex(group->guesses->mode[i].value - shift) < 2 * offset);
  if (eigen->degree > 1 && BVP4IsPair_Private(value)) limit += PAIR_STEPS;
  group->shared = 0;
  BVP4PencilSetUnit_Private(&eigen->op->pencil, BVP4EigenUnit_Private(eigen, value));
  PetscCall(BVP4KrylovBegin_Private(krylov, eigen, shift, StartingVector(eigen, group, offset), block, limit));
  *solved = *found = PETSC_FALSE;
  if (group->crowding > 0) tol = PetscMin(tol, PETSC_MACHINE_EPSILON * (offset + PETSC_SQRT_MACHINE_EPSILON * group->scale));
  else if (WarmingSteps(group, offset)) {
    PetscCall(BVP4KrylovWarm_Private(krylov, needed, offset, WarmingSteps(group, offset), solved));
    if (!*solved) PetscFunctionReturn(PETSC_SUCCESS);
    steps = krylov->size;
    if (steps > 1) tol = copy_tol;
    /* Rounding L - shift B leaves this much error in the size of a solution, and no correction removes it. */
    krylov->tol = PetscMin(PETSC_MACHINE_EPSILON * group->gap / offset, PETSC_SQRT_MACHINE_EPSILON);
  }
  while (!*found && krylov->m < PetscMin(limit, krylov->size)) {
    PetscCall(BVP4KrylovExtend_Private(krylov, PetscMin(steps, limit), solved));
    /* Corrections that stall show a shift nearer than the factors can tell. Its solves would move the value, yet leave no residual. */
    if (!*solved || (krylov->tol > 0 && eigen->op->solution.outcome.reason != BVP4_CONVERGED_TOL)) {
      krylov->m = 0;
      PetscFunctionReturn(PETSC_SUCCESS);
    }
    Claim(group);
    LimitClaim(group);
    *found = (PetscBool)(Residual(group) <= tol);
    /* If only the error of the uncorrected solves is left, one more solve gives both the value and the function. */
    if (!*found && krylov->m == 1 && krylov->size == 2 && restarts++ == 0) PetscCall(BVP4KrylovRestart_Private(krylov));
    else steps += PetscMax(block, steps / 3);
    if (krylov->tol > 0) tol = copy_tol;
  }
  if (!IsOwn(group)) *found = PETSC_FALSE;
  if (*found && BVP4IsPair_Private(value) && krylov->tol == 0 && krylov->m > 1) group->shared = block;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* After an iteration that has not converged. If neighbours that no guess stood for are the cause, brings the shift nearer, as far as
   rounding and the accuracy of the guesses allow. */
static PetscBool Advance(Group *group, PetscReal offset)
{
  const PetscReal least = PetscMax(BVP4_NEAREST_SHIFT * group->scale, PetscMin(group->moved, group->blur));

  if (offset <= 2 * least || !HasNeighbours(group, offset)) return PETSC_FALSE;
  group->crowding = PetscMax(offset / ADVANCE, least);
  return PETSC_TRUE;
}

/* Values that no shift separates count as one, with their residual as its error. If that is large, they were no crowd. */
static PetscBool SettleForMixture(Group *group)
{
  if (group->crowding > 0 && Residual(group) <= BVP4_SEARCH_TOL * group->scale && IsOwn(group)) return PETSC_TRUE;
  group->crowding = 0;
  return PETSC_FALSE;
}

/* Whether the group is one value that an earlier round has polished, so that no copies are sought, and has hardly changed. */
static PetscBool IsWellKnown(const Group *group, PetscReal offset)
{
  const BVP4Mode *guess = &group->guesses->mode[group->member[0]];

  if (group->count > 1 || group->more || group->start || guess->terms == 0 || BVP4IsPair_Private(guess->value)) return PETSC_FALSE;
  return (PetscBool)(WELL_KNOWN * (guess->change + PetscSqr(guess->indicator) * group->scale) <= offset &&
                     offset >= CLOSEST_SHIFT * group->scale);
}

/* Each step gains the ratio of the gap to the shift's offset. That is smaller for several values, since rounding mixes their modes
   by epsilon over the offset. In a crowd the gaps are so small that the shift takes only a modest part of them. */
static PetscReal FirstOffset(const Group *group, PetscBool several)
{
  const PetscReal part = PetscPowReal(PETSC_MACHINE_EPSILON, several ? 0.2 : 0.4);

  if (group->crowding > 0) return PetscMax(PetscMin(group->crowding, CROWD_SHIFT * group->gap), BVP4_NEAREST_SHIFT * group->scale);
  if (IsWellKnown(group, CLOSE_SHIFT * group->gap)) return CLOSE_SHIFT * group->gap;
  return PetscMax(part * group->gap, PETSC_SQRT_MACHINE_EPSILON / 16 * group->scale);
}

/* Finds the group's eigenvalues, and up to `more` further copies of them.

   Around an ill-conditioned eigenvalue, and in whole regions for an operator that is far from normal, any shift passes for an
   eigenvalue. Values that follow the shift in this way confirm nothing, so it retreats until they stay behind. */
static PetscErrorCode Find(BVP4Eigen eigen, Group *group, PetscInt more, PetscBool *solved, PetscBool *found)
{
  PetscInt needed = 0, block;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < group->count; k++) needed += NeedsVector(group, group->guesses->mode[group->member[k]].value);
  if (group->start) needed = 1;
  block = needed + (more > 0);
  group->more = more;

  for (PetscReal retreat = 1;;) {
    const PetscBool   several = (PetscBool)(needed > 1 || block > 2 || group->start); /* a start may have copies that are not listed */
    const PetscReal   offset = retreat * FirstOffset(group, several);
    const PetscScalar shift = ChooseShift(group, offset);
    PetscInt          copies = 0;
    PetscReal         farthest;

    *found = PETSC_FALSE;
    if (retreat == 1 && CanShare(eigen, group, shift, block)) PetscCall(Resume(group, solved, found));
    if (!*found) PetscCall(Iterate(eigen, group, shift, needed, block, solved, found));
    if (group->krylov.m && !*found) {
      if (retreat == 1 && Advance(group, offset)) {
        PetscCall(PetscInfo(eigen, "Unlisted neighbours: the polishing shift moves to within %g\n", (double)group->crowding));
        continue;
      }
      *found = SettleForMixture(group);
    }
    if (*found && (group->measuring || retreat > 1) && group->moved > DistanceToGroup(group, shift) / 4) *found = PETSC_FALSE;
    farthest = FARTHEST * (*solved && !group->measuring ? group->gap : group->scale);
    if (*solved && group->krylov.m > PAIR_STEPS) farthest = 0; /* the shift is far already, and a step back would not help */
    if (!*found && 2 * offset < farthest) {
      retreat *= PetscMin(group->measuring ? CAREFUL_RETREAT : RETREAT, farthest / offset);
      PetscCall(PetscInfo(eigen, "No eigenvalue was confirmed from a distance of %g: the polishing shift retreats\n", (double)offset));
      continue;
    }
    for (PetscInt i = 0; *found && i < group->krylov.m; i++)
      copies += IsClaimed(group, i) && NeedsVector(group, group->krylov.ritz[i].value);
    if (copies < block || block >= needed + more) PetscFunctionReturn(PETSC_SUCCESS);
    block = PetscMin(2 * block, needed + more);
    retreat = 1;
  }
}

/* The share of other modes that rounding leaves in that of a pair, whose shift is far beside its gap. No panel removes it. */
static PetscReal ModeNoise(const Group *group, const BVP4Mode *mode)
{
  PetscReal gap = group->gap;

  if (!BVP4IsPair_Private(mode->value)) return 0;
  for (PetscInt k = 0; k < group->count; k++) {
    const PetscReal distance = Distance(mode->value, group->guesses->mode[group->member[k]].value);

    if (distance > group->blur) gap = PetscMin(gap, distance);
  }
  return PetscMin(2 * PETSC_MACHINE_EPSILON * PetscAbsComplex(mode->value - group->krylov.shift) / gap, PETSC_SQRT_MACHINE_EPSILON);
}

/* Appends the claimed values to the modes, with their functions. Rounding can turn a double eigenvalue into a pair; the real and
   the imaginary part of its vector are then the two modes. If the solve for a function fails, none is `accepted`. */
static PetscErrorCode Accept(BVP4Eigen eigen, Group *group, BVP4Modes *modes, PetscBool *accepted)
{
  BVP4Krylov     *krylov = &group->krylov;
  const PetscInt  first = modes->count;
  const PetscReal rounding = BVP4_VALUE_NOISE * group->scale;

  PetscFunctionBegin;
  for (PetscInt i = krylov->m - 1; i >= 0; i--) {
    const PetscComplex value = krylov->ritz[i].value;
    const PetscReal    height = PetscImaginaryPartComplex(value);
    BVP4Mode          *mode;

    if (!IsClaimed(group, i)) continue;
    PetscCall(BVP4ModesAppend_Private(modes, &(BVP4Mode){.value = value, .scale = group->scale, .blur = group->blur}, &mode));
    mode->crowding = group->crowding;
    mode->compared = (PetscBool)(eigen->all_split && group->count == 1);
    mode->error = 4 * PETSC_MACHINE_EPSILON * PetscAbsComplex(value - krylov->shift);
    if (Handicap(group, &krylov->ritz[i]) > 0) mode->error += krylov->ritz[i].residual;
    mode->change = DistanceToGroup(group, value) + krylov->ritz[i].residual;
    if (PetscAbsReal(height) <= rounding) {
      mode->value = PetscRealPartComplex(value);
      mode->error += PetscAbsReal(height);
    }
    if (krylov->m == 1) { /* the operator still holds its function */
      PetscCall(BVP4EigenKeepSolution_Private(eigen, 0, 1, 0, mode));
      break;
    }
    if (BVP4IsPair_Private(mode->value)) {
      for (PetscInt part = 0; part < 2; part++) PetscCall(BVP4KrylovCreateVector_Private(krylov, i, part, &mode->vector[part]));
    } else {
      PetscCall(BVP4KrylovCreateVector_Private(krylov, i, BVP4IsPair_Private(value) && height < 0, &mode->vector[0]));
      PetscCall(BVP4ModesOrthogonalize_Private(modes, first, modes->count - 1));
      PetscCall(VecNormalize(mode->vector[0], NULL));
    }
  }
  *accepted = PETSC_TRUE;
  for (PetscInt i = first; i < modes->count; i++) {
    if (krylov->m > 1) PetscCall(BVP4EigenLift_Private(eigen, krylov->shift, ModeNoise(group, &modes->mode[i]), &modes->mode[i]));
    if (!modes->mode[i].function[0]) *accepted = PETSC_FALSE;
  }
  while (!*accepted && modes->count > first) PetscCall(BVP4ModeClear_Private(&modes->mode[--modes->count]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Copies that the search had missed can take the places of its farther guesses. */
static PetscBool HasEnoughWithin(BVP4Eigen eigen, PetscReal distance)
{
  PetscInt within = 0;

  if (eigen->modes.count < eigen->wanted) return PETSC_FALSE;
  for (PetscInt i = 0; i < eigen->modes.count; i++) within += PetscAbsComplex(eigen->modes.mode[i].value - eigen->target) < distance;
  return (PetscBool)(within >= eigen->wanted);
}

/* A guess that is no eigenvalue costs a hundred times as much as one that is, and the list will end there, so only a few are tried. */
static PetscErrorCode PolishGroups(BVP4Eigen eigen, Group *group)
{
  BVP4Modes      *guesses = &eigen->guesses;
  const BVP4Mode *last = &guesses->mode[PetscMin(eigen->wanted, guesses->count) - 1];
  const PetscReal radius = PetscAbsComplex(last->value - eigen->target) + last->blur;
  const PetscBool searched = (PetscBool)(last->vector[0] != NULL);
  PetscInt        failures = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < guesses->count; i++) {
    const PetscReal distance = PetscAbsComplex(guesses->mode[i].value - eigen->target) - guesses->mode[i].blur;
    PetscBool       solved, found = PETSC_FALSE;

    if (group->grouped[i]) continue;
    FormGroup(group, i);
    if (distance <= radius && !HasEnoughWithin(eigen, distance) && failures < MOST_FAILURES)
      PetscCall(Find(eigen, group, searched ? PetscMax(eigen->wanted - eigen->modes.count - group->count, 0) : 0, &solved, &found));
    if (found) PetscCall(Accept(eigen, group, &eigen->modes, &found));
    if (!found) failures++;
    for (PetscInt k = 0; k < group->count && !found; k++)
      PetscCall(BVP4ModesAppend_Private(&eigen->modes, &guesses->mode[group->member[k]], NULL));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ScoutGroup(BVP4Eigen eigen, Group *group)
{
  const BVP4Mode *guesses = eigen->guesses.mode;
  BVP4Modes       modes = {0};
  PetscInt        worst = 0;
  PetscBool       solved, found;

  PetscFunctionBegin;
  for (PetscInt i = 1; i < eigen->nconv; i++)
    if (guesses[i].indicator > guesses[worst].indicator) worst = i;
  FormGroup(group, worst);
  PetscCall(Find(eigen, group, 0, &solved, &found));
  if (found) PetscCall(Accept(eigen, group, &modes, &found));
  PetscCall(BVP4ModesDestroy_Private(&modes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether polishing has already shown that the value recurs. A larger change may be the error of the coarser partition alone. */
static PetscBool HasRecurred(const Group *group)
{
  const BVP4Mode *mode = &group->guesses->mode[group->member[0]];

  return (PetscBool)(group->count == 1 && mode->compared && mode->change <= RECURRENCE * mode->terms);
}

static PetscErrorCode UseFinerMesh(BVP4Eigen eigen)
{
  BVP4Mesh      *finer;
  PetscErrorCode status;

  PetscFunctionBegin;
  if (eigen->op->pencil.mesh != eigen->mesh) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscInfo(eigen, "Splitting every panel to measure the errors\n"));
  PetscCall(BVP4SplitAll_Private(eigen->mesh, &finer));
  status = BVP4OperatorSetMesh_Private(eigen->op, finer);
  PetscCall(BVP4MeshDestroy_Private(&finer));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CompareGroups(BVP4Eigen eigen, Group *group)
{
  PetscFunctionBegin;
  group->measuring = PETSC_TRUE;
  for (PetscInt i = 0; i < eigen->nconv; i++) {
    PetscBool solved, found;

    if (group->grouped[i]) continue;
    FormGroup(group, i);
    if (HasRecurred(group)) {
      eigen->modes.mode[i].error += CHANGE_MARGIN * eigen->modes.mode[i].change;
      continue;
    }
    PetscCall(UseFinerMesh(eigen));
    PetscCall(Find(eigen, group, 0, &solved, &found));
    for (PetscInt k = 0; k < group->count; k++) {
      BVP4Mode *mode = &eigen->modes.mode[group->member[k]];
      PetscReal moved = group->scale;

      for (PetscInt r = 0; found && r < group->krylov.m; r++)
        moved = PetscMin(moved, Distance(group->krylov.ritz[r].value, mode->value) + group->krylov.ritz[r].residual);
      mode->error += CHANGE_MARGIN * moved;
    }
    /* The list ends at the first value that does not recur. */
    if (!(eigen->modes.mode[i].error < BVP4_USELESS_ERROR * group->scale) && eigen->reason != BVP4_EIGEN_CONVERGED_COARSE) break;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* One more solve with the transpose turns the Ritz vector that is nearest the mode's value into weights on a whole load. */
static PetscErrorCode KeepLeft(BVP4Krylov *krylov, BVP4Mode *mode)
{
  const size_t entries = BVP4LeftEntries_Private(&krylov->op->pencil);
  PetscInt     nearest = 0;
  PetscBool    solved = PETSC_TRUE;

  PetscFunctionBegin;
  for (PetscInt i = 1; i < krylov->m; i++)
    if (PetscAbsComplex(krylov->ritz[i].value - mode->value) < PetscAbsComplex(krylov->ritz[nearest].value - mode->value)) nearest = i;
  PetscCall(PetscCalloc1(entries, &mode->left));
  for (PetscInt part = 0; solved && part <= (PetscInt)BVP4IsPair_Private(krylov->ritz[nearest].value); part++) {
    if (krylov->m > 1) { /* or else the operator still holds them */
      Vec            y;
      PetscErrorCode status;

      PetscCall(BVP4KrylovCreateVector_Private(krylov, nearest, part, &y));
      status = BVP4OperatorApply_Private(krylov->op, krylov->shift, 0, y, NULL, &solved);
      PetscCall(VecDestroy(&y));
      PetscCall(status);
    }
    for (size_t e = 0; e < entries; e++) mode->left[e] += (part ? PETSC_i : 1) * krylov->op->left[e];
  }
  if (!solved) PetscCall(PetscFree(mode->left));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The conjugate of a mode's own vector always holds a left mode that does not vanish on it, and holds nothing else if the problem is
   self-adjoint. So each copy of a multiple eigenvalue is sought by itself, also if the others are unknown. */
static PetscErrorCode SeekLeftMode(BVP4Eigen eigen, Group *group, PetscInt i)
{
  BVP4Mode      *mode = &eigen->modes.mode[i];
  Group          single = *group;
  PetscBool      solved, found = PETSC_FALSE;
  PetscErrorCode status;

  PetscFunctionBegin;
  single.member = &i;
  single.count = 1;
  PetscCall(VecDuplicate(mode->vector[0], &single.start));
  PetscCall(VecCopy(mode->vector[0], single.start));
  PetscCall(VecConjugate(single.start));
  status = Find(eigen, &single, 0, &solved, &found);
  group->krylov = single.krylov;
  PetscCall(VecDestroy(&single.start));
  PetscCall(status);
  if (found) PetscCall(KeepLeft(&group->krylov, mode));
  else PetscCall(PetscInfo(eigen, "The transposed operator does not confirm eigenvalue %" PetscInt_FMT ": it gets no left mode\n", i + 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SeekLeftGroups(BVP4Eigen eigen, Group *group)
{
  PetscFunctionBegin;
  group->measuring = PETSC_TRUE;
  for (PetscInt i = 0; i < eigen->nconv; i++) {
    if (group->grouped[i]) continue;
    FormGroup(group, i);
    for (PetscInt k = 0; k < group->count; k++)
      if (group->member[k] < eigen->nconv && !eigen->modes.mode[group->member[k]].left)
        PetscCall(SeekLeftMode(eigen, group, group->member[k]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode VisitGroups(BVP4Eigen eigen, const BVP4Modes *guesses, PetscErrorCode (*visit)(BVP4Eigen eigen, Group *group))
{
  Group          group = {.guesses = guesses, .target = eigen->target};
  PetscErrorCode error;

  PetscFunctionBegin;
  if (!guesses->count) PetscFunctionReturn(PETSC_SUCCESS);
  group.clearance = PetscPowReal(PAIR_CLEARANCE, (PetscReal)-1 / eigen->degree);
  group.split = eigen->degree > 1 ? SCATTER * PetscSqrtReal(BVP4_SEARCH_TOL) : 0;
  group.zero = SCATTER * BVP4EigenZeroNoise_Private(eigen) * eigen->typical;
  PetscCall(PetscCalloc2(guesses->count, &group.grouped, guesses->count, &group.member));
  PetscCall(PetscLogEventBegin(BVP4_EigenPolish, eigen, 0, 0, 0));
  error = visit(eigen, &group);
  PetscCall(PetscLogEventEnd(BVP4_EigenPolish, eigen, 0, 0, 0));
  PetscCall(BVP4KrylovDestroy_Private(&group.krylov));
  PetscCall(PetscFree2(group.grouped, group.member));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenPolish_Private(BVP4Eigen eigen, PetscBool *settled)
{
  PetscFunctionBegin;
  PetscCall(BVP4ModesDestroy_Private(&eigen->modes));
  PetscCall(PetscArrayzero(eigen->errors, eigen->adaptation.mesh->partition.m));
  PetscCall(VisitGroups(eigen, &eigen->guesses, PolishGroups));
  eigen->all_split = PETSC_FALSE;
  PetscCall(BVP4ModesDestroy_Private(&eigen->guesses));
  BVP4ModesSort_Private(&eigen->modes, eigen->target);
  eigen->nconv = 0;
  while (eigen->nconv < PetscMin(eigen->wanted, eigen->modes.count))
    eigen->nconv += 1 + BVP4IsPair_Private(eigen->modes.mode[eigen->nconv].value);
  eigen->nconv = PetscMin(eigen->nconv, eigen->modes.count);
  *settled = PETSC_TRUE;
  BVP4PencilSetUnit_Private(&eigen->op->pencil, eigen->unit);
  for (PetscInt i = 0; i < eigen->nconv; i++) {
    BVP4Mode *mode = &eigen->modes.mode[i];

    /* An eigenvalue too ill-conditioned to be polished stays as the search gave it. */
    if (!mode->function[0] && mode->vector[0]) PetscCall(BVP4EigenLift_Private(eigen, eigen->shift, PETSC_SQRT_MACHINE_EPSILON, mode));
    if (!mode->function[0]) *settled = PETSC_FALSE;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenScout_Private(BVP4Eigen eigen)
{
  PetscFunctionBegin;
  PetscCall(VisitGroups(eigen, &eigen->guesses, ScoutGroup));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenCompare_Private(BVP4Eigen eigen)
{
  PetscFunctionBegin;
  PetscCall(VisitGroups(eigen, &eigen->modes, CompareGroups));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenSeekLeft_Private(BVP4Eigen eigen)
{
  PetscErrorCode status;

  PetscFunctionBegin;
  eigen->op->transposed = PETSC_TRUE;
  status = VisitGroups(eigen, &eigen->modes, SeekLeftGroups);
  eigen->op->transposed = PETSC_FALSE;
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}
