/* Choosing the eigenvalues of largest real or imaginary part. No finite search can prove that an operator has none larger, so the choice
   is among those nearest the target, and the summary says so. */
#include "eigen/eigenimpl.h"

enum {
  LEAST_CANDIDATES = 20,
  CANDIDATES_PER_VALUE = 2
};

PetscInt BVP4CountCandidates_Private(PetscInt nev, PetscInt ncv)
{
  const PetscInt most = ncv > 0 ? PetscMin(ncv / 2, BVP4_MAX_MODES) : BVP4_MAX_MODES;

  return nev >= most ? nev : PetscMin(PetscMax(CANDIDATES_PER_VALUE * nev, LEAST_CANDIDATES), most);
}

/* As in SLEPc, a real build goes by the size of the imaginary part, which keeps a pair together. */
static PetscReal Key(EPSWhich which, const BVP4Mode *mode)
{
  const PetscReal height = PetscImaginaryPartComplex(mode->value);

  if (which == EPS_LARGEST_REAL) return PetscRealPartComplex(mode->value);
  return PetscDefined(USE_COMPLEX) ? height : PetscAbsReal(height);
}

/* Values whose keys differ by less than their errors stay in the order of their distances from the target. */
static PetscBool Precedes(EPSWhich which, const BVP4Mode *p, const BVP4Mode *q)
{
  return (PetscBool)(Key(which, p) - Key(which, q) > p->error + q->error);
}

void BVP4EigenSelect_Private(BVP4Eigen eigen)
{
  BVP4Mode *modes = eigen->modes.mode;

  eigen->candidates = eigen->nconv;
  if (!BVP4ChoosesLargest_Private(eigen->which)) return;
  for (PetscInt i = 1; i < eigen->candidates; i++) {
    const BVP4Mode mode = modes[i];
    PetscInt       k = i;

    for (; k > 0 && Precedes(eigen->which, &mode, &modes[k - 1]); k--) modes[k] = modes[k - 1];
    modes[k] = mode;
  }
  eigen->nconv = 0;
  while (eigen->nconv < PetscMin(eigen->asked, eigen->candidates)) eigen->nconv += 1 + BVP4IsPair_Private(modes[eigen->nconv].value);
  eigen->nconv = PetscMin(eigen->nconv, eigen->candidates);
}
