/* Finds the centres of spikes such as exp(-((x - c)/w)^2), which can be too narrow for any grid to see.

   A subexpression that depends on x through one linear term has that term's root c for its centre. Its values at c + k d, for k from
   -2 to 2, follow from those of its operands. On a smooth function the outer steps are at least as large as the inner ones; on a
   spike or a front that is narrower than d they are much smaller. */
#include "language/graph/spikes.h"
#include "language/graph/operations.h"
#include "language/graph/pieces.h"

enum {
  STEPS = 8192, /* the interval's length over d: about as fine as the solver's scan */
  CENTRE = 2,
  POINTS = 2 * CENTRE + 1
};

typedef enum {
  SHAPE_OTHER,
  SHAPE_CONSTANT,
  SHAPE_LINEAR, /* slope (x - centre) */
  SHAPE_CENTRED
} Shape;

typedef struct {
  Shape       shape;
  PetscReal   centre, slope;
  PetscScalar value[POINTS];
} Profile;

static Profile Linear(const Graph *g, PetscReal centre, PetscReal slope)
{
  Profile line = {SHAPE_LINEAR, centre, slope, {0}};

  for (int k = 0; k < POINTS; k++) line.value[k] = slope * (g->b - g->a) / STEPS * (PetscReal)(k - CENTRE);
  return line;
}

static PetscBool Oscillates(Op op, const Profile *argument)
{
  const PetscBool wave = (PetscBool)(op == OP_SIN || op == OP_COS || op == OP_TAN || op == OP_BESSELJ || op == OP_BESSELY);

  return (PetscBool)(wave && 8 * PetscAbsScalar(argument->value[0] - argument->value[CENTRE]) > 1);
}

/* A unary operation has a constant for q. */
static Profile Combine(const Graph *g, const Node *node, const Profile *p, const Profile *q)
{
  const Profile  *varying = p->shape == SHAPE_CONSTANT ? q : p, *other = varying == p ? q : p;
  const PetscReal c = PetscRealPart(other->value[0]), centre = varying->centre, slope = varying->slope;
  Profile         result = {SHAPE_CENTRED, centre, 0, {0}};

  if (!p->shape || !q->shape || (other->shape != SHAPE_CONSTANT && other->centre != centre) || Oscillates(node->op, p))
    return (Profile){SHAPE_OTHER, 0, 0, {0}};
  if (varying->shape == SHAPE_LINEAR && other->shape == SHAPE_CONSTANT && other->value[0] == c) {
    if (node->op == OP_ADD) return Linear(g, centre - c / slope, slope);
    if (node->op == OP_SUB) return Linear(g, centre + c / slope, varying == p ? slope : -slope);
    if (node->op == OP_NEG || node->op == OP_MUL) return Linear(g, centre, node->op == OP_NEG ? -slope : c * slope);
    if (node->op == OP_DIV && varying == p) return Linear(g, centre, slope / c);
  }
  for (int k = 0; k < POINTS; k++) result.value[k] = Fold(node->op, p->value[k], q->value[k], node->n);
  return result;
}

static PetscBool IsSpike(const Profile *profile)
{
  const PetscScalar *v = profile->value + CENTRE;

  for (int side = -1; side <= 1 && profile->shape == SHAPE_CENTRED; side += 2) {
    const PetscReal inner = PetscAbsScalar(v[side] - v[0]), outer = PetscAbsScalar(v[side + side] - v[side]);

    if (2 * outer < inner && inner > PETSC_SQRT_MACHINE_EPSILON * PetscAbsScalar(v[0])) return PETSC_TRUE;
  }
  return PETSC_FALSE;
}

int BVP4GraphSpikes_Private(Graph *g, int nroots, const int roots[], int count, PetscReal *x[])
{
  const Profile none = {SHAPE_CONSTANT, 0, 0, {0}};
  const int     nodes = BVP4GraphWalk_Private(g, WALK_VALUES, nroots, roots);
  int           room = count;
  Profile      *profiles;

  if (g->failed || !BVP4GraphCall_Private(g, PetscCalloc1(nodes, &profiles))) return count;
  for (int k = 0; k < nodes; k++) {
    const Node *node = &g->node[g->order[k]];
    Profile    *profile = &profiles[k];

    if (node->op == OP_X) *profile = Linear(g, 0, 1);
    else if (node->op == OP_CONSTANT) {
      profile->shape = SHAPE_CONSTANT;
      for (int i = 0; i < POINTS; i++) profile->value[i] = node->value;
    } else if (node->a != NONE)
      *profile = Combine(g, node, &profiles[g->node[node->a].slot], node->b == NONE ? &none : &profiles[g->node[node->b].slot]);
    if (!IsSpike(profile) || !BVP4GraphReserve_Private(g, x, &room, count + 1, sizeof(PetscReal))) continue;
    (*x)[count++] = BVP4GraphSnap_Private(g, profile->centre, 0);
    profile->shape = SHAPE_OTHER;
  }
  (void)BVP4GraphCall_Private(g, PetscFree(profiles));
  return count;
}
