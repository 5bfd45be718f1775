/* A second opinion from the type causal, with its default inner solvers, on the same partition. */
#include "solver/bvp4impl.h"

/* The largest difference over the largest value, the worst of u, u' and u''. */
static PetscErrorCode Difference(const BVP4Piecewise *u, const BVP4Piecewise *trusted, PetscReal *difference)
{
  const BVP4Partition *partition = u->partition;
  const PetscInt       n = u->rule->n;
  PetscReal            largest[6] = {0}, *error = largest, *size = largest + 3;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < partition->m; i++) {
    BVP4Series  series[2];
    PetscReal   x[BVP4_MAX_NODES + 1];
    PetscScalar values[2][BVP4_MAX_NODES + 1];

    BVP4PiecewiseSeries_Private(u, i, &series[0]);
    BVP4PiecewiseSeries_Private(trusted, i, &series[1]);
    for (PetscInt k = 0; k <= n; k++) x[k] = series[0].left + series[0].h * (k < n ? u->rule->s[k] : 0);
    for (PetscInt j = 0; j < 3; j++) {
      for (PetscInt which = 0; which < 2; which++) BVP4SeriesEvaluate_Private(&series[which], j, n + 1, x, values[which]);
      for (PetscInt k = 0; k <= n; k++) {
        const PetscReal apart = PetscAbsScalar(values[0][k] - values[1][k]);

        error[j] = PetscIsNanReal(apart) ? PETSC_MAX_REAL : PetscMax(error[j], apart);
        size[j] = PetscMax(size[j], PetscAbsScalar(values[1][k]));
      }
    }
  }
  PetscCall(BVP4Reduce_Private(partition, largest, 6, MPIU_REAL, MPIU_MAX));
  *difference = BVP4RelativeError_Private(partition->b - partition->a, error, size);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Ask(BVP4 bvp, const BVP4Piecewise *u, PetscBool *singular, PetscReal *estimate)
{
  BVP4Piecewise trusted;
  PetscReal     difference = 0;

  PetscFunctionBegin;
  PetscCall(BVP4Create_Causal(bvp));
  PetscUseTypeMethod(bvp, factor, PETSC_FALSE);
  PetscUseTypeMethod(bvp, probe, NULL, singular);
  if (!estimate || *singular) PetscFunctionReturn(PETSC_SUCCESS);
  PetscUseTypeMethod(bvp, solve);
  *estimate = (PetscReal)INFINITY;
  if (bvp->reason < 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscUseTypeMethod(bvp, estimate, estimate);
  PetscCall(BVP4GetSolution_Private(bvp, &trusted));
  PetscCall(Difference(u, &trusted, &difference));
  *estimate += difference;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The object itself takes the other type for a while, so that callbacks see the handle that they know. */
PetscErrorCode BVP4CompareWithCausal_Private(BVP4 bvp, PetscBool *singular, PetscReal *estimate)
{
  const struct _p_BVP4 saved = *bvp;
  BVP4Piecewise        u = {0};
  PetscErrorCode       status;

  PetscFunctionBegin;
  if (estimate) PetscCall(BVP4GetSolution_Private(bvp, &u));
  PetscCall(BVP4SetDefaults_Private(bvp));
  bvp->settings.scan_points = saved.settings.scan_points;
  bvp->data = NULL;
  bvp->ksp = NULL;
  bvp->nmonitors = 0;
  bvp->current.load = PETSC_FALSE;
  status = Ask(bvp, &u, singular, estimate);
  if (bvp->data) PetscUseTypeMethod(bvp, destroy);
  PetscCall(KSPDestroy(&bvp->ksp));
  *bvp->ops = *saved.ops;
  bvp->settings = saved.settings;
  bvp->data = saved.data;
  bvp->ksp = saved.ksp;
  bvp->nmonitors = saved.nmonitors;
  bvp->current = saved.current;
  bvp->reason = saved.reason;
  bvp->its = saved.its;
  bvp->suspect = saved.suspect;
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}
