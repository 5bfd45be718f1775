/* Finds features of the coefficients that lie between the nodes. The modes cannot show them: one that is trapped there is missing. */
#include "eigen/eigenimpl.h"

enum {
  COEFFICIENTS = 9, /* a0 to a4, b0 to b3 */
  CHUNK = 256
};

/* A coefficient on one panel, as its nodes show it. */
typedef struct {
  PetscInt    terms;
  PetscScalar c[BVP4_MAX_NODES];
  PetscReal   tail;
  PetscReal   from, to; /* the part of [-1, 1] to compare on */
} Interpolant;

static void Interpolate(const BVP4Mesh *mesh, PetscInt i, const PetscScalar values[], Interpolant *p, PetscReal *largest)
{
  const BVP4Rule *rule = mesh->rule;
  const PetscInt  n = rule->n;
  PetscInt        peak = 0;

  p->terms = 1;
  p->c[0] = values[0];
  p->tail = 0;
  p->from = -1;
  p->to = 1;
  for (PetscInt k = 1; k < n; k++) {
    if (values[k] != values[0]) p->terms = n;
    if (PetscAbsScalar(values[k]) > PetscAbsScalar(values[peak])) peak = k;
  }
  *largest = PetscMax(*largest, PetscAbsScalar(values[peak]));
  if (p->terms == 1) return;
  for (PetscInt r = 0; r < n; r++) {
    p->c[r] = 0;
    for (PetscInt k = 0; k < n; k++) p->c[r] += rule->legendre[rule->N * r + k] * values[k];
  }
  p->tail = PetscAbsScalar(p->c[n - 1]) + PetscAbsScalar(p->c[n - 2]);
  while (p->terms > 1 && PetscAbsScalar(p->c[p->terms - 1]) <= 16 * PETSC_MACHINE_EPSILON * PetscAbsScalar(values[peak])) p->terms--;
  /* A coefficient may be infinite at an end while the modes are smooth. */
  if (p->tail < 1e-3 * PetscAbsScalar(values[peak])) return;
  if (peak == 0 && mesh->partition.x[i] == mesh->partition.a) p->from = rule->t[0];
  if (peak == n - 1 && mesh->partition.x[i + 1] == mesh->partition.b) p->to = rule->t[n - 1];
}

/* The largest distance of the samples from the interpolant, by Clenshaw's recurrence. */
static PetscReal Misfit(const Interpolant *p, PetscInt count, const PetscReal t[], const PetscScalar samples[])
{
  PetscScalar sum[CHUNK], last[CHUNK];
  PetscReal   misfit = 0;
  PetscInt    equal = 0;

  while (p->terms == 1 && equal < count && samples[equal] == p->c[0]) equal++;
  if (equal == count) return 0;
  for (PetscInt k = 0; k < count; k++) sum[k] = last[k] = 0;
  for (PetscInt r = p->terms - 1; r >= 0; r--) {
    const PetscReal alpha = (PetscReal)(2 * r + 1) / (r + 1), beta = (PetscReal)(r + 1) / (r + 2);

    for (PetscInt k = 0; k < count; k++) {
      const PetscScalar next = p->c[r] + alpha * t[k] * sum[k] - beta * last[k];

      last[k] = sum[k];
      sum[k] = next;
    }
  }
  for (PetscInt k = 0; k < count; k++) {
    const PetscReal distance = PetscAbsScalar(samples[k] - sum[k]);

    if (t[k] >= p->from && t[k] <= p->to && distance > misfit && !PetscIsInfReal(distance)) misfit = distance;
  }
  return misfit;
}

/* Sets surprise[c] to the misfit of coefficient c on panel i if the tail of its series does not announce it. Raises largest[c] to the
   coefficient's size, and largest[COEFFICIENTS + c] to the misfit. */
static PetscErrorCode ScanPanel(const BVP4Operator *op, PetscInt i, PetscScalar work[], PetscReal surprise[], PetscReal largest[])
{
  const BVP4Mesh *mesh = &op->bvp->mesh;
  const PetscReal a = mesh->partition.a, spacing = (mesh->partition.b - a) / op->bvp->settings.scan_points;
  const PetscReal left = mesh->partition.x[i], right = mesh->partition.x[i + 1], stretch = 2 / (right - left);
  PetscInt        point = (PetscInt)((left - a) / spacing), count = CHUNK;
  PetscScalar    *samples[10];
  PetscReal       x[CHUNK], t[CHUNK];
  Interpolant     p[COEFFICIENTS];

  PetscFunctionBegin;
  for (PetscInt c = 0; c < 10; c++) samples[c] = work + CHUNK * c;
  for (PetscInt c = 0; c < COEFFICIENTS; c++)
    Interpolate(mesh, i, (c < 5 ? op->a[c] : op->b[c - 5]) + mesh->rule->n * i, &p[c], &largest[c]);
  while (count == CHUNK) {
    for (count = 0; count < CHUNK && (x[count] = a + ((PetscReal)point + 0.5) * spacing) < right; point++)
      if (x[count] > left) count++;
    for (PetscInt k = 0; k < count; k++) t[k] = (x[k] - left) * stretch - 1;
    PetscCall(BVP4SamplePencil_Private(op->bvp, count, x, samples, samples + 5));
    for (PetscInt c = 0; c < COEFFICIENTS; c++) {
      const PetscReal misfit = Misfit(&p[c], count, t, samples[c]);

      largest[COEFFICIENTS + c] = PetscMax(largest[COEFFICIENTS + c], misfit);
      if (misfit > 100 * p[c].tail) surprise[c] = PetscMax(surprise[c], misfit);
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FindHidden_Private(const BVP4Operator *op, PetscBool hidden[], PetscBool *plain)
{
  const BVP4Partition *partition = &op->bvp->mesh.partition;
  const PetscReal      tol = PetscMax(op->bvp->settings.tol, 1000 * PETSC_MACHINE_EPSILON);
  PetscReal            largest[2 * COEFFICIENTS] = {0}, *surprise;
  PetscScalar         *work;

  PetscFunctionBegin;
  PetscCall(PetscCalloc2(COEFFICIENTS * (size_t)partition->m, &surprise, 10 * CHUNK, &work));
  for (PetscInt i = 0; i < partition->m && op->bvp->settings.scan_points > 0; i++)
    PetscCall(ScanPanel(op, i, work, surprise + COEFFICIENTS * i, largest));
  PetscCall(BVP4Reduce_Private(partition, largest, 2 * COEFFICIENTS, MPIU_REAL, MPIU_MAX));
  *plain = PETSC_TRUE;
  for (PetscInt c = 0; c < COEFFICIENTS; c++)
    if (largest[COEFFICIENTS + c] > tol * largest[c]) *plain = PETSC_FALSE;
  for (PetscInt i = 0; i < partition->m; i++) {
    hidden[i] = PETSC_FALSE;
    for (PetscInt c = 0; c < COEFFICIENTS; c++)
      if (surprise[COEFFICIENTS * i + c] > tol * largest[c]) hidden[i] = PETSC_TRUE;
  }
  PetscCall(PetscFree2(surprise, work));
  PetscFunctionReturn(PETSC_SUCCESS);
}
