/* What the program gives in place of text, as laws: its equation, and the conditions and joints that it has set in the solver. */
#include "nonlinear/nonlinearimpl.h"

/* The step of a difference in u'''' grows by this factor, at most this often, until it shows beside the rounding of F. */
#define GROWTH 1e4
enum {
  MOST_GROWTHS = 16
};

typedef struct {
  const BVP4Rows *rows;
  PetscInt        row;
} Row;

struct Own {
  Run       *run;
  BVP4Law   *rows;
  BVP4Joint *joints;
  Row       *linear;
  BVP4Data   data;
  BVP4Buffer memory, memory_frozen;
};

static PetscErrorCode EvaluateRow(void *ctx, const BVP4Arguments *arguments, const BVP4Values *values)
{
  const Row *row = ctx;

  *values->value = -row->rows->value[row->row];
  for (PetscInt j = 0; j < 8; j++) {
    const PetscScalar weight = j < 4 ? row->rows->left[row->row][j] : row->rows->right[row->row][j - 4];

    *values->value += weight * *arguments->y[j];
    if (values->dy[0]) *values->dy[j] = weight;
  }
  return PETSC_SUCCESS;
}

/* After a failure on this rank the function gives no numbers, which stops all ranks. */
static void Call(Run *run, const BVP4Arguments *arguments, PetscScalar F[], PetscScalar *const dF[5])
{
  BVP4Nonlinear nonlinear = run->nonlinear;
  const int     depth = BVP4StackDepth_Private();

  memset(F, 0, (size_t)arguments->count * sizeof(*F));
  nonlinear->nconstants = run->system.nconstants;
  if (!*run->task.pencil.failure)
    *run->task.pencil.failure =
      nonlinear->function(nonlinear, arguments->count, arguments->x, arguments->y, arguments->scalars, F, dF, nonlinear->ctx);
  if (!*run->task.pencil.failure) return;
  BVP4StackUnwind_Private(depth);
  for (PetscInt k = 0; k < arguments->count; k++) F[k] = (PetscReal)NAN;
}

/* The size of u^(j): its own, or what a higher or a lower derivative makes of it over the interval. */
static PetscReal Unit(const Run *run, const BVP4Arguments *arguments, PetscInt j)
{
  PetscReal largest[5] = {0}, others = 0;

  for (PetscInt i = 0; i <= 4; i++) {
    for (PetscInt k = 0; k < arguments->count; k++) largest[i] = PetscMax(largest[i], PetscAbsScalar(arguments->y[i][k]));
    if (i != j) others = PetscMax(others, largest[i] * PetscPowRealInt(run->base ? run->base->length : 1, i - j));
  }
  return largest[j] > PETSC_SQRT_MACHINE_EPSILON * others || (largest[j] > 0 && j < 4) ? largest[j] : others > 0 ? others : 1;
}

/* Turns F at other arguments into a difference quotient, and returns whether that kept a quarter of the digits. */
static PetscBool Divide(PetscInt count, const PetscScalar F[], PetscReal step, PetscScalar quotient[])
{
  PetscBool shows = PETSC_TRUE;

  for (PetscInt k = 0; k < count; k++) {
    if (!(PetscAbsScalar(quotient[k] - F[k]) >
          PETSC_SQRT_MACHINE_EPSILON * PetscSqrtReal(PETSC_SQRT_MACHINE_EPSILON) * PetscAbsScalar(F[k])))
      shows = PETSC_FALSE;
    quotient[k] = (quotient[k] - F[k]) / step;
  }
  return shows;
}

static PetscErrorCode TakeDifferences(Own *own, const BVP4Arguments *arguments, const BVP4Values *values)
{
  const PetscInt count = arguments->count;
  PetscScalar   *moved;

  PetscFunctionBegin;
  PetscCall(BVP4BufferReserve_Private(&own->memory, BVP4_ARRAY(moved, count)));
  for (PetscInt j = 0; j <= 4; j++) {
    BVP4Arguments other = *arguments;
    PetscReal     step = PETSC_SQRT_MACHINE_EPSILON * Unit(own->run, arguments, j);

    other.y[j] = moved;
    for (PetscInt growths = 0; growths <= (j == 4 ? MOST_GROWTHS : 0); growths++) {
      for (PetscInt k = 0; k < count; k++) moved[k] = arguments->y[j][k] + step;
      Call(own->run, &other, values->dy[j], NULL);
      if (Divide(count, values->value, step, values->dy[j])) break;
      step *= GROWTH;
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode EvaluateEquation(void *ctx, const BVP4Arguments *arguments, const BVP4Values *values)
{
  Own          *own = ctx;
  Run          *run = own->run;
  BVP4Arguments other = *arguments;
  PetscScalar   constants[BVP4_MAX_SCALARS];

  PetscFunctionBegin;
  Call(run, arguments, values->value, values->dy[0] && run->nonlinear->has_derivatives ? values->dy : NULL);
  if (!values->dy[0]) PetscFunctionReturn(PETSC_SUCCESS);
  if (!run->nonlinear->has_derivatives) PetscCall(TakeDifferences(own, arguments, values));
  other.scalars = constants;
  for (PetscInt k = 0; k < run->system.nconstants; k++) {
    const PetscReal size = PetscMax(PetscAbsScalar(arguments->scalars[k]), run->scales[k]),
                    step = PETSC_SQRT_MACHINE_EPSILON * (size > 0 ? size : 1);
    PetscScalar *column = values->ds + k * arguments->count;

    PetscCall(PetscArraycpy(constants, arguments->scalars, run->system.nconstants));
    constants[k] += step;
    Call(run, &other, column, NULL);
    (void)Divide(arguments->count, values->value, step, column);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The equation at the state of one node, which shows how it depends on x. */
static PetscErrorCode SampleFrozen(void *ctx, PetscInt count, const PetscReal x[], PetscScalar *const out[])
{
  Own          *own = ctx;
  const Grid   *grid = &own->run->grid;
  BVP4Arguments arguments = {.count = count, .x = x, .scalars = own->run->current.constants};
  PetscScalar  *y;

  PetscFunctionBegin;
  PetscCall(BVP4BufferReserve_Private(&own->memory_frozen, BVP4_ARRAY(y, 5 * count)));
  for (PetscInt j = 0; j <= 4; j++) {
    for (PetscInt k = 0; k < count; k++) y[j * count + k] = grid->at.u[j][grid->nodes / 3];
    arguments.y[j] = y + j * count;
  }
  Call(own->run, &arguments, out[0], NULL);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Where both have a joint, the program's wins over the text's. */
static void MergeJoints(Own *own, const BVP4Conditions *given, BVP4System *system)
{
  PetscInt next = 0, count = 0;

  for (PetscInt i = 0; i < given->njoints; i++) {
    for (; next < system->njoints && system->joints[next].x <= given->joints[i].x; next++)
      if (system->joints[next].x < given->joints[i].x) own->joints[count++] = system->joints[next];
    own->joints[count].x = given->joints[i].x;
    for (PetscInt k = 0; k < 4; k++) {
      own->linear[4 + 4 * i + k] = (Row){&given->joints[i].rows, k};
      own->joints[count].rows[k] = (BVP4Law){EvaluateRow, &own->linear[4 + 4 * i + k]};
    }
    count++;
  }
  while (next < system->njoints) own->joints[count++] = system->joints[next++];
  system->joints = own->joints;
  system->njoints = count;
}

PetscErrorCode BVP4RunGather_Private(Run *run, const BVP4OwnRows *given)
{
  MPI_Comm       comm = PetscObjectComm((PetscObject)run->bvp);
  BVP4System    *system = &run->system;
  const PetscInt needed = 4 + run->text->system->nconstants - (PetscInt)run->anchor.used;
  Own           *own;

  PetscFunctionBegin;
  *system = *run->text->system;
  PetscCall(PetscNew(&run->own));
  own = run->own;
  own->run = run;
  PetscCall(
    PetscCalloc3(needed, &own->rows, system->njoints + given->rows->njoints, &own->joints, 4 + 4 * given->rows->njoints, &own->linear));
  PetscCall(PetscArraycpy(own->rows, system->rows, system->nrows));
  for (PetscInt k = 0; k < needed; k++) {
    if (k < 4 && given->is_set[k]) {
      own->linear[k] = (Row){&given->rows->ends.rows, k};
      own->rows[k] = (BVP4Law){EvaluateRow, &own->linear[k]};
    }
    PetscCheck(own->rows[k].evaluate, comm, PETSC_ERR_USER_INPUT,
               "Condition %" PetscInt_FMT " of the %" PetscInt_FMT " is missing: give them with -bvp4_conditions%s", k, needed,
               k < 4 ? " or BVP4SetCondition()" : "");
  }
  system->rows = own->rows;
  system->nrows = needed;
  MergeJoints(own, given->rows, system);
  if (system->equation.evaluate) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCheck(run->nonlinear->function, comm, PETSC_ERR_USER_INPUT,
             "There is no equation: give one with -bvp4_equation or BVP4NonlinearSetFunction()");
  system->equation = (BVP4Law){EvaluateEquation, own};
  run->differences = (PetscBool)(!run->nonlinear->has_derivatives || system->nconstants);
  own->data = (BVP4Data){.sample = SampleFrozen, .ctx = own};
  system->data = &own->data;
  system->ndata = 1;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4OwnDestroy_Private(Own **own)
{
  PetscFunctionBegin;
  if (!*own) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscFree3((*own)->rows, (*own)->joints, (*own)->linear));
  PetscCall(BVP4BufferDestroy_Private(&(*own)->memory));
  PetscCall(BVP4BufferDestroy_Private(&(*own)->memory_frozen));
  PetscCall(PetscFree(*own));
  PetscFunctionReturn(PETSC_SUCCESS);
}
