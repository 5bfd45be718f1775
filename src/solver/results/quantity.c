#include "solver/results/quantity.h"

/* A point at the end of a panel is moved inward by this many roundings, so that a callback gives the limit from that side. */
#define INWARD 4

PetscErrorCode BVP4ReadSolution_Private(BVP4 bvp, BVP4Quantity quantity, BVP4Reader *reader)
{
  PetscFunctionBegin;
  *reader = (BVP4Reader){.bvp = bvp,
                         .quantity = quantity,
                         .current = PETSC_TRUE,
                         .imposed = (PetscBool)(BVP4Has_Private(bvp, BVP4_HAS_LOAD) || BVP4Has_Private(bvp, BVP4_HAS_ADOPTED))};
  PetscCall(BVP4GetField_Private(bvp, &reader->field));
  PetscCall(BVP4CheckQuantity_Private(reader));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CheckQuantity_Private(const BVP4Reader *reader)
{
  const BVP4Statement *statement = &reader->bvp->statement;
  MPI_Comm             comm = BVP4Comm_Private(reader->bvp);
  PetscBool            beam;

  PetscFunctionBegin;
  PetscCheck((unsigned)reader->quantity <= BVP4_SHEAR, comm, PETSC_ERR_ARG_OUTOFRANGE, "%d is not a BVP4Quantity", (int)reader->quantity);
  if (reader->quantity < BVP4_MOMENT) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(BVP4IsBeam(reader->bvp, &beam));
  PetscCheck(beam && (statement->equation || reader->field->form == BVP4_FORM_FORCES), comm, PETSC_ERR_ARG_WRONGSTATE,
             "Only a beam, given as text or by BVP4SetBeam(), has a %s", BVP4Quantities[reader->quantity]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscInt BVP4ReaderComponent_Private(const BVP4Reader *reader)
{
  const PetscInt inner = reader->field->form == BVP4_FORM_FORCES ? BVP4_MOMENT : BVP4_D2U, quantity = reader->quantity;

  if (quantity <= BVP4_DU) return quantity;
  return quantity == inner || quantity == inner + 1 ? 2 + quantity - inner : -1;
}

PetscErrorCode BVP4ReadFrames_Private(const BVP4Reader *reader, PetscBool slopes, PetscBool from_left, PetscInt count, const PetscReal x[],
                                      BVP4Frame frames[])
{
  PetscFunctionBegin;
  PetscCall(BVP4TextFramesAt_Private(reader->bvp->problem.text, reader->lambda, slopes, from_left, count, x, frames));
  for (PetscInt k = 0; k < count; k++) {
    if (!reader->imposed) frames[k].m = frames[k].v = 0;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* u'', u''' or u'''' of a field in forces, by solving the frame's formulas and their derivative for them in turn. */
static PetscErrorCode FromForces(const BVP4Reader *reader, const BVP4Piece *piece, PetscBool from_left, PetscInt count, const PetscReal x[],
                                 PetscScalar values[])
{
  const BVP4Field *field = piece->field;
  const PetscReal *ends = field->mesh->partition.x + piece->panel;
  PetscScalar      y[4][BVP4_PIECE_POINTS], load[BVP4_PIECE_POINTS];
  BVP4Frame        frames[BVP4_PIECE_POINTS], slopes[BVP4_PIECE_POINTS];

  PetscFunctionBegin;
  for (PetscInt j = 1; j < 4; j++) BVP4PieceComponent_Private(piece, j, count, x, y[j]);
  PetscCall(BVP4ReadFrames_Private(reader, PETSC_FALSE, from_left, count, x, frames));
  if (reader->quantity == BVP4_D4U) {
    PetscCall(BVP4ReadFrames_Private(reader, PETSC_TRUE, from_left, count, x, slopes));
    BVP4Interpolate_Private(field->mesh->rule, ends[0], ends[1], BVP4FieldSlopes_Private(field, piece->panel, 3), 0, count, x, load);
  }
  for (PetscInt k = 0; k < count; k++) {
    const BVP4Frame  *f = &frames[k], *d = &slopes[k];
    const PetscScalar second = (y[2][k] - f->m) / f->c, third = (y[3][k] - f->v - f->P * y[1][k] - f->dc * second) / f->c;

    values[k] = reader->quantity == BVP4_D2U ? second : third;
    if (reader->quantity == BVP4_D4U) values[k] = (load[k] - d->v - d->P * y[1][k] - (f->P + d->dc) * second - 2 * f->dc * third) / f->c;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* u'' = M / c for a beam from a callback. Where c falls toward zero beyond the nodes, the polynomial through them is the better. */
static PetscErrorCode FromCallback(const BVP4Reader *reader, const BVP4Piece *piece, PetscInt count, const PetscReal x[],
                                   PetscScalar values[])
{
  const BVP4Mesh *mesh = piece->field->mesh;
  const PetscReal left = mesh->partition.x[piece->panel], right = mesh->partition.x[piece->panel + 1];
  const PetscReal inward = PETSC_MACHINE_EPSILON * PetscMax(INWARD * PetscMax(PetscAbsReal(left), PetscAbsReal(right)), right - left),
                  gap = (right - left) / 2 * mesh->rule->s[0];
  PetscScalar        moment[BVP4_PIECE_POINTS], a[BVP4_TERMS][BVP4_PIECE_POINTS + 2] = {{0}};
  PetscScalar *const out[BVP4_TERMS] = {a[0], a[1], a[2], a[3], a[4], a[5]}, *c = a[BVP4_LEADING];
  PetscReal          places[BVP4_PIECE_POINTS + 2];
  BVP4Equation       equation;
  BVP4Load           load;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < count; k++) {
    places[k] = x[k];
    if (x[k] == left) places[k] += inward;
    if (x[k] == right) places[k] -= inward;
  }
  places[count] = left + gap;
  places[count + 1] = right - gap;
  BVP4GetEquation_Private(reader->bvp, BVP4_FORM_FORCES, &equation, &load);
  PetscCall(BVP4SampleEquation_Private(&equation, &(BVP4Points){.count = count + 2, .x = places}, out));
  BVP4PieceComponent_Private(piece, 2, count, x, moment);
  BVP4PieceDerivative_Private(piece, 2, count, x, values);
  for (PetscInt k = 0; k < count; k++) {
    const PetscBool falls_at_a = (PetscBool)(x[k] < mesh->partition.a + gap && 2 * PetscAbsScalar(c[k]) < PetscAbsScalar(c[count]));
    const PetscBool falls_at_b = (PetscBool)(x[k] > mesh->partition.b - gap && 2 * PetscAbsScalar(c[k]) < PetscAbsScalar(c[count + 1]));

    if (!falls_at_a && !falls_at_b) values[k] = moment[k] / c[k];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* M or V of a nonlinear beam, and if they are wanted its derivatives by u to u'''. */
static PetscErrorCode FromLaw(const BVP4Reader *reader, const BVP4Piece *piece, PetscBool from_left, PetscInt count, const PetscReal x[],
                              const BVP4Values *values)
{
  const BVP4System *system = BVP4SystemOf_Private(reader->bvp);
  PetscScalar       y[4][BVP4_PIECE_POINTS];

  PetscFunctionBegin;
  for (PetscInt j = 0; j < 4; j++) BVP4PieceComponent_Private(piece, j, count, x, y[j]);
  PetscCall(PetscArrayzero(values->value, count));
  PetscCall(BVP4Evaluate_Private(reader->quantity == BVP4_MOMENT ? &system->moment : &system->shear,
                                 &(BVP4Arguments){count, x, from_left, {y[0], y[1], y[2], y[3]}, reader->bvp->scalars}, values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* M or V of a field in derivatives. Raises *terms to the size of what V is summed from. */
static PetscErrorCode FromDerivatives(const BVP4Reader *reader, const BVP4Piece *piece, PetscBool from_left, PetscInt count,
                                      const PetscReal x[], PetscScalar values[], PetscReal *terms)
{
  PetscScalar y[4][BVP4_PIECE_POINTS];
  BVP4Frame   frames[BVP4_PIECE_POINTS];

  PetscFunctionBegin;
  if (BVP4SystemOf_Private(reader->bvp)) {
    PetscCall(PetscArrayzero(y[0], count));
    PetscCall(FromLaw(reader, piece, from_left, count, x, &(BVP4Values){.value = values, .noise = y[0]}));
    for (PetscInt k = 0; k < count; k++) *terms = PetscMax(*terms, PetscAbsScalar(y[0][k]));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(BVP4ReadFrames_Private(reader, PETSC_FALSE, from_left, count, x, frames));
  for (PetscInt j = 1; j < 4; j++)
    if (j == 2 || reader->quantity == BVP4_SHEAR) BVP4PieceComponent_Private(piece, j, count, x, y[j]);
  for (PetscInt k = 0; k < count; k++) {
    const BVP4Frame *f = &frames[k];

    if (reader->quantity == BVP4_MOMENT) values[k] = f->c * y[2][k] + f->m;
    else values[k] = f->dc * y[2][k] + f->c * y[3][k] + f->P * y[1][k] + f->v;
    *terms = PetscMax(*terms, PetscAbsScalar(values[k]) + PetscAbsScalar(f->dc * y[2][k]) +
                                (reader->quantity == BVP4_SHEAR ? PetscAbsScalar(f->P * y[1][k]) : 0));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Where the frame is infinite at an end, as P = -1 / x is in a disc, the terms of V cancel there. If V is smooth, its values between that
   end and the first node are taken from the polynomial through the nodes. */
static PetscErrorCode TakeLimit(const BVP4Reader *reader, const BVP4Piece *piece, PetscInt end, PetscInt count, const PetscReal x[],
                                PetscScalar values[])
{
  const BVP4Mesh  *mesh = piece->field->mesh;
  const PetscReal *ends = mesh->partition.x + piece->panel, gap = (ends[1] - ends[0]) / 2 * mesh->rule->s[0];
  const PetscInt   n = mesh->rule->n;
  PetscReal        nodes[BVP4_MAX_NODES], terms = 0;
  PetscScalar      nodal[BVP4_MAX_NODES], series[BVP4_MAX_NODES];
  BVP4Frame        frame = {0};

  PetscFunctionBegin;
  if (piece->panel != BVP4PanelAtEnd_Private(&mesh->partition, end)) PetscFunctionReturn(PETSC_SUCCESS);
  if (BVP4SystemOf_Private(reader->bvp)) PetscCall(FromLaw(reader, piece, (PetscBool)end, 1, &ends[end], &(BVP4Values){.value = &frame.v}));
  else PetscCall(BVP4ReadFrames_Private(reader, PETSC_FALSE, (PetscBool)end, 1, &ends[end], &frame));
  if (BVP4IsFinite_Private(frame.c + frame.dc + frame.P + frame.m + frame.v)) PetscFunctionReturn(PETSC_SUCCESS);
  BVP4PanelNodes_Private(mesh, piece->panel, nodes);
  PetscCall(FromDerivatives(reader, piece, PETSC_FALSE, n, nodes, nodal, &terms));
  BVP4LegendreSeries_Private(mesh->rule, nodal, series);
  if (!(PetscAbsScalar(series[n - 1]) + PetscAbsScalar(series[n - 2]) <= PETSC_SQRT_MACHINE_EPSILON * terms))
    PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt k = 0; k < count; k++)
    if (PetscAbsReal(x[k] - ends[end]) < gap) BVP4Interpolate_Private(mesh->rule, ends[0], ends[1], nodal, 0, 1, &x[k], &values[k]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ReadPiece_Private(const void *ctx, const BVP4Piece *piece, PetscBool from_left, PetscInt count, const PetscReal x[],
                                     PetscScalar values[])
{
  const BVP4Reader    *reader = ctx;
  const BVP4Statement *statement = &reader->bvp->statement;
  const PetscInt       component = BVP4ReaderComponent_Private(reader);
  const PetscBool      has_data = (PetscBool)(reader->current && piece->field->form == BVP4_FORM_FORCES);
  PetscReal            terms = 0;

  PetscFunctionBegin;
  if (component >= 0) BVP4PieceComponent_Private(piece, component, count, x, values);

  else if (reader->quantity >= BVP4_MOMENT) {
    PetscCall(FromDerivatives(reader, piece, from_left, count, x, values, &terms));
    for (PetscInt end = 0; end < 2; end++) PetscCall(TakeLimit(reader, piece, end, count, x, values));
  } else if (has_data && statement->equation && (reader->quantity == BVP4_D2U || !reader->bvp->problem.text->opaque_frame))
    PetscCall(FromForces(reader, piece, from_left, count, x, values));
  else if (has_data && statement->beam && reader->quantity == BVP4_D2U) PetscCall(FromCallback(reader, piece, count, x, values));
  else BVP4PieceDerivative_Private(piece, (PetscInt)reader->quantity, count, x, values);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets weights[k][j] to what M, and then V, takes of u^(j) at a place in a panel. */
static PetscErrorCode WeighForces(BVP4Reader reader, PetscInt panel, PetscReal x, PetscScalar weights[2][5])
{
  BVP4Frame f;

  PetscFunctionBegin;
  if (BVP4SystemOf_Private(reader.bvp)) {
    BVP4Piece   piece;
    PetscScalar value, ds[BVP4_MAX_SCALARS];

    BVP4FieldGetPiece_Private(reader.field, panel, &piece);
    for (PetscInt k = 0; k < 2; k++) {
      PetscScalar *w = weights[k];

      reader.quantity = k ? BVP4_SHEAR : BVP4_MOMENT;
      PetscCall(
        FromLaw(&reader, &piece, PETSC_FALSE, 1, &x, &(BVP4Values){.value = &value, .dy = {w, w + 1, w + 2, w + 3, w + 4}, .ds = ds}));
    }
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(BVP4ReadFrames_Private(&reader, PETSC_FALSE, PETSC_FALSE, 1, &x, &f));
  weights[0][2] = weights[1][3] = f.c;
  weights[1][1] = f.P;
  weights[1][2] = f.dc;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EstimateForces_Private(BVP4 bvp, PetscReal *moment, PetscReal *shear)
{
  const PetscReal *error = bvp->estimate.absolute;
  PetscReal        relative, largest[2] = {0, 0};
  BVP4Reader       reader;

  PetscFunctionBegin;
  PetscCall(BVP4GetErrorEstimate(bvp, &relative));
  PetscCall(BVP4ReadSolution_Private(bvp, BVP4_SHEAR, &reader));
  *moment = error[2];
  *shear = error[3];
  if (reader.field->form == BVP4_FORM_FORCES || !(relative < PETSC_MAX_REAL)) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < bvp->mesh->partition.m; i++) {
    const PetscReal middle = (bvp->mesh->partition.x[i] + bvp->mesh->partition.x[i + 1]) / 2;
    PetscScalar     weights[2][5] = {{0}};

    PetscCall(WeighForces(reader, i, middle, weights));
    for (PetscInt k = 0; k < 2; k++) {
      PetscReal sum = 0;

      for (PetscInt j = 0; j < 4; j++) sum += PetscAbsScalar(weights[k][j]) * error[j];
      largest[k] = PetscMax(largest[k], sum);
    }
  }
  PetscCall(BVP4Reduce_Private(&bvp->mesh->partition, largest, 2, MPIU_REAL, MPIU_MAX));
  *moment = largest[0];
  *shear = largest[1];
  PetscFunctionReturn(PETSC_SUCCESS);
}
