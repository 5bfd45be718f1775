/* Searching with a shift that moves. Two fronts leave the target, to the left and to the right, and all eigenvalues between them are
   known, but for the copies that polishing finds. The front that lags advances by one slice, which ends in a gap of the spectrum.

   This serves where eigenvalues are crowded, as seen from the target: those of a long rail differ in their tenth digit. A Krylov method
   finds the edge of such a crowd quickly, but separates its members only from a shift as near as their gaps. So a front creeps: it takes
   the eigenvalues that have converged ahead of it, and moves most of the way to the first that has not.

   It also serves for many eigenvalues, since one search costs the cube of their number. Where they are well apart a front leaps: the EPS
   searches a window ahead of it, which must reach back to known eigenvalues and agree on them. Across a void it creeps. */
#include "eigen/krylov.h"

enum {
  STEPS = 32,           /* of the Arnoldi method at each shift */
  MOST_IDLE_MOVES = 40, /* a move gains a digit, and quad precision has 34 */
  WINDOW_VALUES = 10,   /* that a window seeks, */
  WINDOW_VECTORS = 32,  /* and its space. An eigenvalue costs about the same in windows of 6 to 16, and more in larger ones */
  WINDOW_RESTARTS = 4,  /* a window that needs more has met a crowd */
  PROBES = 4            /* random vectors that look for a skew part of K */
};

/* An eigenvalue that is nearer than the edge by a tenth, or is on the other side and ten times as far, gains a factor of
   cosh(2 STEPS sqrt(1 / 10)) = 3e8 on the crowd. So a move of this size passes none unseen. */
#define MARGIN 0.1

/* The centre of a window is beyond the last known eigenvalue by this share of the last window's radius. */
#define LEAP 0.9

/* A window that is narrower than this, relative to its place, holds a crowd, whose members would be polished as one. */
#define NARROWEST_WINDOW 1e-4

/* The slices are small discs on one line, and do not cover the large one that is wanted, of radius R. But an eigenvalue that lies between
   them gives K, at the nearest shift, an eigenvalue whose imaginary part is about 1 / R or more, and the norm of K - K* is at least twice
   that (Bendixson). At one shift the probes show less than MOST_SKEW / R of it about once in a thousand times, and many shifts see
   it. Collocation itself gives a beam's K a skew part of about 1e-3 / R. */
#define MOST_SKEW 0.03

/* Places on a front are measured from the shift at the target, in its direction. */
typedef struct {
  PetscReal direction; /* -1 or 1 */
  PetscReal distance;  /* the place up to which all eigenvalues are known */
  PetscReal last;      /* that of the last of them */
  PetscReal radius;    /* expected of the next window, or 0 if there is to be none */
} Front;

typedef struct {
  BVP4Eigen   eigen;
  PetscScalar origin;
  PetscBool   many; /* the fronts may leap, and K must be Hermitian */
  PetscReal   skew; /* the most that the probes have shown of K - K* */
  PetscBool   failed;
  Front       fronts[2];
  BVP4Krylov  krylov;
  BVP4Modes   found;
} Slices;

static PetscReal Place(const Slices *slices, const Front *front, const BVP4Mode *mode)
{
  return front->direction * PetscRealPartComplex(mode->value - slices->origin);
}

static void ExpectWindow(const Slices *slices, Front *front, PetscReal radius)
{
  const PetscReal size = PetscAbsScalar(slices->origin + front->direction * front->last);

  front->radius = slices->many && radius > NARROWEST_WINDOW * size ? radius : 0;
}

/* Raises `skew` to the largest y* K x - (K y)* x. */
static PetscErrorCode ProbeSkew(Slices *slices, PetscScalar shift)
{
  BVP4Operator  *op = slices->eigen->op;
  PetscScalar    products[PROBES][PROBES];
  PetscBool      solved = PETSC_TRUE;
  Vec           *x, Kx;
  PetscErrorCode status = PETSC_SUCCESS;

  PetscFunctionBegin;
  PetscCall(BVP4OperatorCreateVec_Private(op, &Kx));
  PetscCall(VecDuplicateVecs(Kx, PROBES, &x));
  for (PetscInt i = 0; i < PROBES; i++) PetscCall(BVP4EigenSetRandom_Private(slices->eigen, x[i]));
  for (PetscInt i = 0; i < PROBES && solved; i++) {
    status = BVP4OperatorApply_Private(op, shift, 0, x[i], Kx, &solved);
    if (status) break;
    PetscCall(VecMDot(Kx, PROBES, x, products[i]));
    for (PetscInt j = 0; j <= i; j++) slices->skew = PetscMax(slices->skew, PetscAbsScalar(products[i][j] - PetscConj(products[j][i])));
  }
  if (!solved) slices->failed = PETSC_TRUE;
  PetscCall(VecDestroyVecs(PROBES, &x));
  PetscCall(VecDestroy(&Kx));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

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

static PetscErrorCode Creep(Slices *slices, Front *front)
{
  BVP4Krylov *krylov = &slices->krylov;
  PetscReal   edge, last = 0;
  PetscInt    taken = 0;
  PetscBool   solved;

  PetscFunctionBegin;
  PetscCall(BVP4KrylovBegin_Private(krylov, slices->eigen, slices->origin + front->direction * front->distance, NULL, 1, STEPS));
  PetscCall(BVP4KrylovExtend_Private(krylov, STEPS, &solved));
  edge = solved ? FindEdge(front, krylov) : 0;
  slices->failed = (PetscBool)(!solved || krylov->m < STEPS || !IsOnLine(krylov, edge));
  if (slices->failed) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < krylov->m; i++) {
    const PetscReal ahead = Ahead(front, krylov, &krylov->ritz[i]);

    if (ahead <= 0 || ahead >= edge || !HasConverged(krylov, &krylov->ritz[i])) continue;
    PetscCall(Take(slices->eigen, krylov, i, &slices->found));
    last = PetscMax(last, ahead);
    taken++;
  }
  if (taken) front->last = front->distance + last;
  if (taken > 1) ExpectWindow(slices, front, last);
  front->distance += edge - MARGIN * (edge - last);
  if (slices->many) PetscCall(ProbeSkew(slices, krylov->shift));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets the guesses to all eigenvalues within `radius` of the shift. That is 0 if the EPS did not converge. */
static PetscErrorCode SearchWindow(Slices *slices, PetscScalar shift, PetscReal *radius)
{
  BVP4Eigen eigen = slices->eigen;
  PetscInt  nconv;

  PetscFunctionBegin;
  eigen->shift = shift;
  PetscCall(EPSSetTarget(eigen->eps, shift));
  PetscCall(BVP4EigenSearchWindow_Private(eigen, WINDOW_VALUES, WINDOW_VECTORS, WINDOW_VECTORS));
  nconv = eigen->guesses.count;
  *radius = 0;
  for (PetscInt i = 0; i < nconv && nconv >= WINDOW_VALUES; i++)
    *radius = PetscMax(*radius, PetscAbsComplex(eigen->guesses.mode[i].value - shift));
  if (eigen->solver_reason < 0) slices->failed = PETSC_TRUE;
  else PetscCall(ProbeSkew(slices, shift));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool IsListed(const BVP4Modes *modes, const BVP4Mode *mode)
{
  for (const BVP4Mode *other = modes->mode; other < modes->mode + modes->count; other++)
    if (PetscAbsComplex(other->value - mode->value) <= other->blur + mode->blur) return PETSC_TRUE;
  return PETSC_FALSE;
}

/* Whether each of `modes` between two places is one of `others`. A search may miss copies, so those are not counted. */
static PetscBool AreListed(const Slices *slices, const Front *front, PetscReal from, PetscReal to, const BVP4Modes *modes,
                           const BVP4Modes *others)
{
  for (const BVP4Mode *mode = modes->mode; mode < modes->mode + modes->count; mode++) {
    const PetscReal place = Place(slices, front, mode);

    if (from < place && place < to && !IsListed(others, mode)) return PETSC_FALSE;
  }
  return PETSC_TRUE;
}

/* The place of the window's last value before `edge`, or that of the front if none lies between. */
static PetscReal LastBefore(const Slices *slices, const Front *front, PetscReal edge)
{
  const BVP4Modes *window = &slices->eigen->guesses;
  PetscReal        last = front->distance;

  for (const BVP4Mode *mode = window->mode; mode < window->mode + window->count; mode++)
    if (Place(slices, front, mode) < edge) last = PetscMax(last, Place(slices, front, mode));
  return last;
}

/* Moves the front into the last clear gap before `edge`, and takes the window's values that it passes. */
static PetscErrorCode TakeWindow(Slices *slices, Front *front, PetscReal edge, PetscReal radius)
{
  BVP4Modes *window = &slices->eigen->guesses;
  PetscReal  last = LastBefore(slices, front, edge), blur = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < window->count; i++) blur = PetscMax(blur, window->mode[i].blur);
  while (last > front->distance && MARGIN * (edge - last) <= blur) {
    edge = last;
    last = LastBefore(slices, front, edge);
  }
  for (BVP4Mode *mode = window->mode; mode < window->mode + window->count; mode++)
    if (front->distance < Place(slices, front, mode) && Place(slices, front, mode) <= last)
      PetscCall(BVP4ModesAppend_Private(&slices->found, mode, NULL));
  front->radius = 0;
  if (last > front->distance) {
    front->last = last;
    ExpectWindow(slices, front, radius);
  }
  if (MARGIN * (edge - last) > blur) front->distance = edge - MARGIN * (edge - last);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Leap(Slices *slices, Front *front)
{
  const BVP4Modes *window = &slices->eigen->guesses, *known = &slices->found;
  const PetscReal  centre = front->last + LEAP * front->radius;
  PetscReal        radius, back;

  PetscFunctionBegin;
  PetscCall(SearchWindow(slices, slices->origin + front->direction * centre, &radius));
  back = centre - radius;
  if (slices->failed) PetscFunctionReturn(PETSC_SUCCESS);
  if (!(back < front->last && centre + radius > front->distance)) {
    PetscCall(PetscInfo(slices->eigen, "A window does not join the known eigenvalues\n"));
    ExpectWindow(slices, front, PetscMin(radius, LEAP * front->radius));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  back = PetscMax(back, 0);
  if (AreListed(slices, front, back, front->distance, window, known) && AreListed(slices, front, back, front->distance, known, window))
    PetscCall(TakeWindow(slices, front, centre + radius, radius));
  else {
    PetscCall(PetscInfo(slices->eigen, "Two slices disagree where they overlap\n"));
    slices->failed = PETSC_TRUE;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* How far from the target the front has come. */
static PetscReal Reach(const Slices *slices, const Front *front)
{
  return front->distance + front->direction * PetscRealPart(slices->origin - slices->eigen->target);
}

/* Advances the fronts until the wanted eigenvalues lie between them. */
static PetscErrorCode Advance(Slices *slices)
{
  BVP4Eigen  eigen = slices->eigen;
  BVP4Modes *found = &slices->found;

  PetscFunctionBegin;
  for (PetscInt idle = 0; !slices->failed; idle++) {
    Front         *lagging = &slices->fronts[Reach(slices, &slices->fronts[1]) < Reach(slices, &slices->fronts[0])];
    const PetscInt before = found->count;
    PetscReal      radius = PETSC_MAX_REAL;

    BVP4ModesSort_Private(found, eigen->target);
    if (before >= eigen->wanted) radius = PetscAbsComplex(found->mode[eigen->wanted - 1].value - eigen->target);
    if (!(slices->skew * PetscMin(radius, Reach(slices, lagging)) <= MOST_SKEW)) {
      PetscCall(PetscInfo(eigen, "The operator is not Hermitian, so eigenvalues may lie beside the slices\n"));
      slices->failed = PETSC_TRUE;
    } else if (radius <= Reach(slices, lagging)) break;
    else if (idle == MOST_IDLE_MOVES) slices->failed = PETSC_TRUE;
    else PetscCall(lagging->radius > 0 ? Leap(slices, lagging) : Creep(slices, lagging));
    PetscCall(PetscInfo(eigen, "Slices: %" PetscInt_FMT " eigenvalues found, and a front is at %.16g from the target\n", found->count,
                        (double)(lagging->direction * Reach(slices, lagging))));
    if (found->count > before) idle = 0;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SearchMany(Slices *slices)
{
  BVP4Eigen eigen = slices->eigen;
  PetscReal radius, tol;

  PetscFunctionBegin;
  PetscCall(EPSGetTolerances(eigen->eps, &tol, NULL));
  PetscCall(EPSSetTolerances(eigen->eps, tol, WINDOW_RESTARTS));
  PetscCall(BVP4EigenSetOperators_Private(eigen));
  PetscCall(SearchWindow(slices, slices->origin, &radius));
  for (PetscInt side = 0; side < 2 && radius > NARROWEST_WINDOW * PetscAbsScalar(slices->origin); side++)
    PetscCall(TakeWindow(slices, &slices->fronts[side], radius, radius));
  PetscCall(Advance(slices));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SearchCrowd(Slices *slices)
{
  BVP4Modes *found = &slices->found;
  PetscInt   kept = slices->eigen->wanted;

  PetscFunctionBegin;
  PetscCall(Advance(slices));
  if (slices->failed) PetscFunctionReturn(PETSC_SUCCESS);
  /* The others would only make the polishing block larger. */
  kept += BVP4IsPair_Private(found->mode[kept - 1].value);
  while (found->count > kept) PetscCall(BVP4ModeClear_Private(&found->mode[--found->count]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Search(BVP4Eigen eigen, PetscBool many, PetscBool *found)
{
  Slices         slices = {.eigen = eigen, .origin = eigen->shift, .many = many, .fronts = {{.direction = -1}, {.direction = 1}}};
  PetscErrorCode error;

  PetscFunctionBegin;
  error = many ? SearchMany(&slices) : SearchCrowd(&slices);
  *found = (PetscBool)(!error && !slices.failed);
  eigen->stalled = (PetscBool) !*found;
  eigen->shift = slices.origin;
  PetscCall(BVP4KrylovDestroy_Private(&slices.krylov));
  PetscCall(BVP4ModesDestroy_Private(*found ? &eigen->guesses : &slices.found));
  if (*found) eigen->guesses = slices.found;
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenSearchSlices_Private(BVP4Eigen eigen, PetscBool *found)
{
  PetscErrorCode error;

  PetscFunctionBegin;
  error = Search(eigen, PETSC_TRUE, found);
  eigen->solver_reason = BVP4_CONVERGED_ITERATING;
  PetscCall(EPSSetTarget(eigen->eps, eigen->target));
  PetscCall(error);
  if (!*found) PetscCall(PetscInfo(eigen, "The spectrum cannot be sliced: searching at one shift\n"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenSearchCrowd_Private(BVP4Eigen eigen)
{
  PetscBool found;

  PetscFunctionBegin;
  PetscCall(Search(eigen, PETSC_FALSE, &found));
  PetscFunctionReturn(PETSC_SUCCESS);
}
