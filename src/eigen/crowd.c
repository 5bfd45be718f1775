/* Eigenvalues that are crowded, as seen from the target: those of a long rail differ in their tenth digit. A Krylov method finds the
   edge of such a crowd quickly, but separates its members only from a shift as near as their gaps. So two shifts leave the target,
   to the left and to the right. Each takes the eigenvalues that have converged ahead of it, and moves most of the way to the first
   that has not. All eigenvalues between the two shifts are then known, but for the copies that polishing finds. */
#include "eigen/krylov.h"

enum {
  STEPS = 32,          /* of the Arnoldi method at each shift */
  MOST_IDLE_MOVES = 40 /* a move gains a digit, and quad precision has 34 */
};

/* An eigenvalue that is nearer than the edge by a tenth, or is on the other side and ten times as far, gains a factor of
   cosh(2 STEPS sqrt(1 / 10)) = 3e8 on the crowd. So a move of this size passes none unseen. */
#define MARGIN 0.1

typedef struct {
  PetscReal direction; /* -1 or 1 */
  PetscReal distance;  /* of the shift from the target */
} Front;

static PetscBool HasConverged(const BVP4Krylov *krylov, const BVP4Ritz *ritz)
{
  const PetscReal rounding = BVP4_COPY_SPREAD * PetscAbsComplex(ritz->value);

  return (PetscBool)(ritz->residual <= PetscMax(BVP4_SEARCH_TOL * PetscAbsComplex(ritz->value - krylov->shift), rounding));
}

static PetscReal Ahead(const Front *front, const BVP4Krylov *krylov, const BVP4Ritz *ritz)
{
  return front->direction * PetscRealPartComplex(ritz->value - krylov->shift);
}

/* The distance ahead of the shift within which all eigenvalues have converged, or nearly. */
static PetscReal FindEdge(const Front *front, const BVP4Krylov *krylov)
{
  PetscReal edge = PETSC_MAX_REAL / 8;

  for (const BVP4Ritz *ritz = krylov->ritz; ritz < krylov->ritz + krylov->m; ritz++) {
    const PetscReal distance = PetscAbsComplex(ritz->value - krylov->shift);

    if (HasConverged(krylov, ritz) || distance >= edge) continue;
    if (Ahead(front, krylov, ritz) > 0) edge = PetscMin(edge, PetscMax(distance - ritz->residual, distance / 2));
    else edge = PetscMin(edge, distance / MARGIN);
  }
  return edge;
}

/* The shifts would pass by an eigenvalue that is off their line. */
static PetscBool IsOnLine(const BVP4Krylov *krylov, PetscReal edge)
{
  for (const BVP4Ritz *ritz = krylov->ritz; ritz < krylov->ritz + krylov->m; ritz++) {
    const PetscComplex offset = ritz->value - krylov->shift;
    const PetscReal    noise = ritz->residual + PETSC_SQRT_MACHINE_EPSILON * PetscAbsComplex(ritz->value);

    if (PetscAbsComplex(offset) <= 2 * edge && PetscAbsReal(PetscImaginaryPartComplex(offset)) > noise) return PETSC_FALSE;
  }
  return PETSC_TRUE;
}

static PetscErrorCode Take(BVP4Eigen eigen, BVP4Krylov *krylov, PetscInt i, BVP4Modes *found)
{
  BVP4Mode *mode;

  PetscFunctionBegin;
  PetscCall(BVP4ModesAppend_Private(found, &(BVP4Mode){.value = krylov->ritz[i].value}, &mode));
  mode->scale = PetscMax(PetscMax(PetscAbsComplex(mode->value), PetscAbsComplex(mode->value - krylov->shift)), eigen->typical);
  mode->crowding = PetscAbsComplex(mode->value - krylov->shift);
  BVP4ModeSetBlur_Private(mode);
  for (PetscInt part = 0; part <= (PetscInt)BVP4IsPair_Private(mode->value); part++)
    PetscCall(BVP4KrylovCreateVector_Private(krylov, i, part, &mode->vector[part]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Move(BVP4Eigen eigen, BVP4Krylov *krylov, Front *front, BVP4Modes *found, PetscBool *moved)
{
  PetscReal edge, last = 0;

  PetscFunctionBegin;
  PetscCall(BVP4KrylovBegin_Private(krylov, eigen, eigen->shift + front->direction * front->distance, 1, STEPS));
  PetscCall(BVP4KrylovExtend_Private(krylov, STEPS, moved));
  if (!*moved) PetscFunctionReturn(PETSC_SUCCESS);
  edge = FindEdge(front, krylov);
  *moved = (PetscBool)(krylov->m == STEPS && IsOnLine(krylov, edge));
  if (!*moved) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < krylov->m; i++) {
    const PetscReal ahead = Ahead(front, krylov, &krylov->ritz[i]);

    if (ahead <= 0 || ahead >= edge || !HasConverged(krylov, &krylov->ritz[i])) continue;
    PetscCall(Take(eigen, krylov, i, found));
    last = PetscMax(last, ahead);
  }
  front->distance += edge - MARGIN * (edge - last);
  PetscCall(PetscInfo(eigen, "Crowded eigenvalues: %" PetscInt_FMT " found, and the shift moves to %.16g from the target\n", found->count,
                      (double)(front->direction * front->distance)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MoveShifts(BVP4Eigen eigen, BVP4Krylov *krylov, BVP4Modes *found)
{
  Front     fronts[2] = {{-1, 0}, {1, 0}};
  PetscBool moved = PETSC_TRUE;

  PetscFunctionBegin;
  for (PetscInt idle = 0; moved && idle < MOST_IDLE_MOVES; idle++) {
    Front         *lagging = &fronts[fronts[1].distance < fronts[0].distance];
    const PetscInt before = found->count;

    BVP4ModesSort_Private(found, eigen->target);
    if (before >= eigen->wanted && PetscAbsComplex(found->mode[eigen->wanted - 1].value - eigen->shift) <= lagging->distance) {
      /* The others would only make the polishing block larger. */
      const PetscInt kept = eigen->wanted + BVP4IsPair_Private(found->mode[eigen->wanted - 1].value);

      while (found->count > kept) PetscCall(BVP4ModeClear_Private(&found->mode[--found->count]));
      eigen->stalled = PETSC_FALSE;
      break;
    }
    PetscCall(Move(eigen, krylov, lagging, found, &moved));
    if (found->count > before) idle = 0;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenSearchCrowd_Private(BVP4Eigen eigen)
{
  BVP4Krylov     krylov = {0};
  BVP4Modes      found = {0};
  PetscErrorCode error;

  PetscFunctionBegin;
  error = MoveShifts(eigen, &krylov, &found);
  PetscCall(BVP4KrylovDestroy_Private(&krylov));
  PetscCall(BVP4ModesDestroy_Private(eigen->stalled ? &found : &eigen->guesses));
  if (!eigen->stalled) eigen->guesses = found;
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}
