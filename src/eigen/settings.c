/* What the user asks of the EPS. Each request is obeyed or refused. */
#include "eigen/eigenimpl.h"
#include "panel/environment.h"
#include <slepc/private/epsimpl.h>
#include <slepc/private/stimpl.h>

#define NEAREST_ONLY                                                                                                                       \
  "%s cannot be obeyed. Only the eigenvalues nearest a value can be asked for: use -eps_target and -eps_nev, and to choose among those "   \
  "-eps_largest_real or -eps_largest_imaginary"
#define OWN_SHIFT "%s cannot be obeyed. The search is always by shift-and-invert, at the value that -eps_target gives"

PetscErrorCode BVP4EigenGetEPS(BVP4Eigen eigen, EPS *eps)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(eigen, BVP4EIGEN_CLASSID, 1);
  PetscAssertPointer(eps, 2);
  if (!eigen->eps) {
    PetscCall(EPSCreate(PetscObjectComm((PetscObject)eigen), &eigen->eps));
    PetscCall(PetscObjectSetOptions((PetscObject)eigen->eps, ((PetscObject)eigen->bvp)->options));
    PetscCall(EPSSetType(eigen->eps, EPSKRYLOVSCHUR));
    PetscCall(EPSSetProblemType(eigen->eps, EPS_GNHEP));
    PetscCall(EPSSetWhichEigenpairs(eigen->eps, EPS_TARGET_MAGNITUDE));
    PetscCall(EPSSetTolerances(eigen->eps, BVP4_SEARCH_TOL, PETSC_DEFAULT));
    PetscCall(BVP4EigenSetTransformation_Private(eigen));
  }
  *eps = eigen->eps;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* These must be caught as options: EPSSetFromOptions() lets -eps_target override a choice of eigenvalues, crashes on spectrum slicing
   with a shell ST, and knows no thresholds in older versions. */
static PetscErrorCode CheckSelection(PetscObject bvp)
{
  static const char *const flags[] = {"-eps_largest_magnitude", "-eps_smallest_real", "-eps_smallest_imaginary", "-eps_all",
                                      "-eps_which_user"};
  static const char *const values[] = {"-eps_interval", "-eps_threshold_absolute", "-eps_threshold_relative"};

  PetscFunctionBegin;
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(flags); k++) {
    PetscBool chosen = PETSC_FALSE;

    PetscCall(PetscOptionsGetBool(bvp->options, bvp->prefix, flags[k], &chosen, NULL));
    PetscCheck(!chosen, bvp->comm, PETSC_ERR_SUP, NEAREST_ONLY, flags[k]);
  }
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(values); k++) {
    PetscBool given;

    PetscCall(PetscOptionsHasName(bvp->options, bvp->prefix, values[k], &given));
    PetscCheck(!given, bvp->comm, PETSC_ERR_SUP, NEAREST_ONLY, values[k]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckWhich(EPS eps)
{
  EPSWhich which;

  PetscFunctionBegin;
  PetscCall(EPSGetWhichEigenpairs(eps, &which));
  PetscCheck(which == EPS_TARGET_MAGNITUDE || which == EPS_SMALLEST_MAGNITUDE || BVP4ChoosesLargest_Private(which),
             PetscObjectComm((PetscObject)eps), PETSC_ERR_SUP, NEAREST_ONLY, "That choice of eigenvalues");
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* SLEPc's message for a bad target does not name the option. */
static PetscErrorCode CheckTarget(PetscObject bvp)
{
  char           text[64] = "";
  PetscScalar    target = 0;
  PetscBool      smallest = PETSC_FALSE;
  PetscErrorCode error;

  PetscFunctionBegin;
  PetscCall(PetscOptionsGetString(bvp->options, bvp->prefix, "-eps_target", text, sizeof text, NULL));
  PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
  error = PetscOptionsGetScalar(bvp->options, bvp->prefix, "-eps_target", &target, NULL);
  PetscCall(PetscPopErrorHandler());
  PetscCheck(!error, bvp->comm, PETSC_ERR_USER_INPUT, "-%seps_target needs a number, not \"%s\"; %s", bvp->prefix ? bvp->prefix : "", text,
             PetscDefined(USE_COMPLEX) ? "write a complex one as 1.5-2i" : "a complex one needs a complex build");
  PetscCall(PetscOptionsGetBool(bvp->options, bvp->prefix, "-eps_smallest_magnitude", &smallest, NULL));
  PetscCheck(!smallest || target == 0, bvp->comm, PETSC_ERR_USER_INPUT,
             "-eps_smallest_magnitude asks for the eigenvalues nearest 0, and -eps_target for others: give only one");
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Changes *which if an option makes a choice. */
static PetscErrorCode ReadChoice(PetscObject bvp, EPSWhich *which)
{
  static const struct {
    const char *name;
    EPSWhich    which;
  } choices[] = {{"-eps_target_magnitude", EPS_TARGET_MAGNITUDE},
                 {"-eps_smallest_magnitude", EPS_SMALLEST_MAGNITUDE},
                 {"-eps_largest_real", EPS_LARGEST_REAL},
                 {"-eps_largest_imaginary", EPS_LARGEST_IMAGINARY}};
  const char *before = NULL;

  PetscFunctionBegin;
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(choices); k++) {
    PetscBool chosen = PETSC_FALSE;

    PetscCall(PetscOptionsGetBool(bvp->options, bvp->prefix, choices[k].name, &chosen, NULL));
    if (!chosen) continue;
    PetscCheck(!before || !BVP4ChoosesLargest_Private(choices[k].which), bvp->comm, PETSC_ERR_USER_INPUT,
               "%s and %s choose different eigenvalues: give only one", before, choices[k].name);
    before = choices[k].name;
    *which = choices[k].which;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetFromOptions(BVP4Eigen eigen)
{
  PetscObject bvp = (PetscObject)eigen->bvp;
  EPSWhich    which, read;
  EPS         eps;

  PetscFunctionBegin;
  PetscCall(BVP4EigenGetEPS(eigen, &eps));
  PetscCall(CheckSelection(bvp));
  PetscCall(EPSGetWhichEigenpairs(eps, &which));
  PetscCall(ReadChoice(bvp, &which));
  PetscCall(EPSSetWhichEigenpairs(eps, which));
  PetscCall(CheckWhich(eps));
  PetscCall(CheckTarget(bvp));
  PetscCall(EPSSetOptionsPrefix(eps, bvp->prefix));
  PetscCall(EPSSetFromOptions(eps));
  PetscCall(EPSGetWhichEigenpairs(eps, &read));
  if (BVP4ChoosesLargest_Private(which) && read == EPS_TARGET_MAGNITUDE) PetscCall(EPSSetWhichEigenpairs(eps, which));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenSetFromOptions(BVP4Eigen eigen)
{
  PetscFunctionBegin;
  BVP4CallInCLocale_Private(SetFromOptions(eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Shift-and-invert at the target is what the shell does, so a request for it is met. */
static PetscErrorCode CheckTransformation(BVP4Eigen eigen, PetscScalar target)
{
  MPI_Comm    comm = PetscObjectComm((PetscObject)eigen);
  PetscScalar shift;
  PetscBool   inverts;
  ST          st;

  PetscFunctionBegin;
  PetscCall(EPSGetST(eigen->eps, &st));
  PetscCall(PetscObjectTypeCompareAny((PetscObject)st, &inverts, STSHELL, STSINVERT, ""));
  PetscCheck(inverts || !((PetscObject)st)->type_name, comm, PETSC_ERR_SUP, OWN_SHIFT, "The type of the ST (-st_type)");
  PetscCall(STGetShift(st, &shift));
  PetscCheck(!st->sigma_set || shift == target, comm, PETSC_ERR_SUP, OWN_SHIFT, "The shift of the ST (-st_shift)");
  PetscCall(BVP4EigenSetTransformation_Private(eigen));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4CheckFilters_Private(EPS eps)
{
  MPI_Comm  comm = PetscObjectComm((PetscObject)eps);
  PetscBool everywhere = PETSC_TRUE;
  EPSStop   stop;
  RG        region;

  PetscFunctionBegin;
  PetscCall(EPSGetRG(eps, &region));
  if (((PetscObject)region)->type_name) PetscCall(RGIsTrivial(region, &everywhere));
  PetscCheck(everywhere, comm, PETSC_ERR_SUP, NEAREST_ONLY, "A region (-rg_type)");
  PetscCall(EPSGetStoppingTest(eps, &stop));
  PetscCheck(stop == EPS_STOP_BASIC || stop == EPS_STOP_USER, comm, PETSC_ERR_SUP, NEAREST_ONLY, "A threshold");
  PetscCheck(!eps->arbitrary, comm, PETSC_ERR_SUP, NEAREST_ONLY, "EPSSetArbitrarySelection()");
  PetscCheck(!eps->nds, comm, PETSC_ERR_SUP, NEAREST_ONLY, "EPSSetDeflationSpace()");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4EigenReadEPS_Private(BVP4Eigen eigen, PetscScalar *target, PetscInt *nev)
{
  MPI_Comm  comm = PetscObjectComm((PetscObject)eigen);
  EPS       eps;
  EPSType   type;
  EPSWhich  which;
  PetscInt  ncv;
  PetscBool hermitian, krylov;

  PetscFunctionBegin;
  PetscCall(BVP4EigenGetEPS(eigen, &eps));
  PetscCall(EPSGetWhichEigenpairs(eps, &which));
  PetscCall(CheckWhich(eps));
  PetscCall(BVP4CheckFilters_Private(eps));
  PetscCall(EPSIsHermitian(eps, &hermitian));
  PetscCheck(!hermitian, comm, PETSC_ERR_SUP, "The discrete operator is not exactly Hermitian: leave the problem type of the EPS alone");
  PetscCall(EPSGetType(eps, &type));
  PetscCall(PetscObjectTypeCompareAny((PetscObject)eps, &krylov, EPSKRYLOVSCHUR, EPSARNOLDI, EPSARPACK, ""));
  PetscCheck(krylov, comm, PETSC_ERR_SUP, "The EPS type %s cannot work on this operator: use krylovschur, arnoldi or arpack", type);
  if (which == EPS_SMALLEST_MAGNITUDE) PetscCall(EPSSetTarget(eps, 0));
  eigen->which = BVP4ChoosesLargest_Private(which) ? which : EPS_TARGET_MAGNITUDE;
  PetscCall(EPSSetWhichEigenpairs(eps, eigen->which));
  PetscCall(EPSSetProblemType(eps, EPS_GNHEP));
  PetscCall(EPSGetTarget(eps, target));
  PetscCall(CheckTransformation(eigen, *target));
  PetscCall(EPSGetTwoSided(eps, &eigen->two_sided));
  PetscCall(EPSGetDimensions(eps, nev, &ncv, NULL));
  eigen->asked = *nev = PetscMax(*nev, 1);
  if (BVP4ChoosesLargest_Private(which)) *nev = BVP4CountCandidates_Private(*nev, ncv);
  PetscFunctionReturn(PETSC_SUCCESS);
}
