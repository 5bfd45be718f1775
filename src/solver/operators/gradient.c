/* Gradients by data at the nodes. A transposed solve gives the derivatives by the loads of the equations in panel/form.h, and a change of a
   coefficient acts as a load: minus that change times what the coefficient multiplies. */
#include "solver/operators/nodal.h"

/* The coefficient stands in the equation for the slope of component `equation`, and multiplies derivative j of u. */
typedef struct {
  Vec      gradient;
  PetscInt equation, j;
} Term;

static PetscErrorCode CheckArguments(BVP4 bvp, BVP4Form form, const Vec w[5], PetscInt count, const Term terms[], Vec df)
{
  MPI_Comm          comm = BVP4Comm_Private(bvp);
  const char *const takes[] = {[BVP4_FORM_DERIVATIVES] = "A gradient by the coefficients needs them from BVP4SetNodalCoefficients() or "
                                                         "BVP4SetCoefficients(). For a beam call BVP4ComputeNodalBeamGradient()",
                               [BVP4_FORM_FORCES] = "A gradient by the data of a beam needs them from BVP4SetNodalBeam() or BVP4SetBeam()"};

  PetscFunctionBegin;
  PetscCall(BVP4RaiseIfFailed_Private(bvp));
  PetscCheck(bvp->causal, comm, PETSC_ERR_SUP, "The type %s has no transpose, and so no gradients. Use the type " BVP4CAUSAL,
             ((PetscObject)bvp)->type_name);
  PetscCheck(w && (w[0] || w[1] || w[2] || w[3] || w[4]), comm, PETSC_ERR_ARG_NULL,
             "A gradient needs weights on u or on one of its derivatives, and all are NULL");
  for (PetscInt j = 0; j <= 4; j++)
    if (w[j]) PetscCall(BVP4CheckNodalVec_Private(bvp, w[j]));
  if (df) PetscCall(BVP4CheckNodalVec_Private(bvp, df));
  for (const Term *term = terms; term < terms + count; term++) {
    if (!term->gradient) continue;
    /* Text has rows and point loads that depend on its coefficients. */
    PetscCheck(!bvp->statement.equation && bvp->problem.form == form, comm, PETSC_ERR_ARG_WRONGSTATE, "%s", takes[form]);
    PetscCall(BVP4CheckNodalVec_Private(bvp, term->gradient));
    PetscBool repeated = (PetscBool)(term->gradient == df);

    for (const Term *other = terms; other < term; other++)
      if (other->gradient == term->gradient) repeated = PETSC_TRUE;
    PetscCheck(!repeated, comm, PETSC_ERR_ARG_IDN, "Each gradient needs a vector of its own");
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetTerm(BVP4 bvp, const Term *term, const PetscScalar by_load[])
{
  const PetscInt count = bvp->mesh->partition.m * bvp->mesh->rule->n;
  PetscScalar   *entries;

  PetscFunctionBegin;
  PetscCall(VecGetArrayWrite(term->gradient, &entries));
  PetscCall(BVP4ValuesAtNodes_Private(bvp, &bvp->causal->solution, term->j, entries));
  for (PetscInt e = 0; e < count; e++) entries[e] *= -by_load[e];
  PetscCall(VecRestoreArrayWrite(term->gradient, &entries));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Differentiate(BVP4 bvp, const Vec w[5], const BVP4LoadWeights *weights, PetscInt count, const Term terms[], Vec df)
{
  PetscScalar *entries;
  PetscBool    solved;

  PetscFunctionBegin;
  PetscCall(BVP4SolveTranspose_Private(bvp, w, weights, &solved));
  if (!solved) {
    const char *why;

    PetscCall(BVP4ExplainFailure_Private(bvp, 5, w, &why));
    SETERRQ(BVP4Comm_Private(bvp), PETSC_ERR_NOT_CONVERGED, "The gradient could not be found. %s", why);
  }
  for (const Term *term = terms; term < terms + count; term++)
    if (term->gradient) PetscCall(SetTerm(bvp, term, weights->f[term->equation]));
  if (!df) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(VecGetArrayWrite(df, &entries));
  PetscCall(PetscArraycpy(entries, weights->f[3], bvp->mesh->partition.m * bvp->mesh->rule->n));
  PetscCall(VecRestoreArrayWrite(df, &entries));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Gradient(BVP4 bvp, BVP4Form form, const Vec w[5], PetscInt count, const Term terms[], Vec df)
{
  BVP4LoadWeights weights = {0};
  PetscErrorCode  status;

  PetscFunctionBegin;
  PetscCall(CheckArguments(bvp, form, w, count, terms, df));
  const size_t nodes = (size_t)bvp->mesh->partition.m * bvp->mesh->rule->n;

  for (PetscInt j = form == BVP4_FORM_FORCES ? 1 : 3; j < 4; j++) PetscCall(PetscMalloc1(nodes, &weights.f[j]));
  status = Differentiate(bvp, w, &weights, count, terms, df);
  for (PetscInt j = 0; j < 4; j++) PetscCall(PetscFree(weights.f[j]));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ComputeNodalGradient(BVP4 bvp, const Vec w[5], const Vec da[5], Vec df)
{
  Term terms[5];

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  for (PetscInt j = 0; j <= 4; j++) terms[j] = (Term){da ? da[j] : NULL, 3, j};
  BVP4CallUntrapped_Private(Gradient(bvp, BVP4_FORM_DERIVATIVES, w, 5, terms, df));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ComputeNodalBeamGradient(BVP4 bvp, const Vec w[5], Vec dc, Vec dP, Vec dk, Vec df)
{
  const Term terms[3] = {{dc, 1, 2}, {dP, 2, 1}, {dk, 3, 0}};

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  BVP4CallUntrapped_Private(Gradient(bvp, BVP4_FORM_FORCES, w, 3, terms, df));
  PetscFunctionReturn(PETSC_SUCCESS);
}
