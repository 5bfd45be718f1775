/* The BVP4Gradient object. */
#include "gradient/gradientimpl.h"
#if defined(BVP4_HAVE_SLEPC)
  #include <bvp4eigen.h>
#endif

static PetscErrorCode View(BVP4Gradient gradient, PetscViewer viewer)
{
  PetscFunctionBegin;
  PetscCall(PetscObjectPrintClassNamePrefixType((PetscObject)gradient, viewer));
  PetscCall(BVP4View(gradient->bvp, viewer));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GradientCreate(BVP4 bvp, BVP4Gradient *result)
{
  BVP4Gradient gradient;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(result, 2);
  *result = NULL;

  PetscCall(PetscHeaderCreate(gradient, BVP4GRADIENT_CLASSID, "BVP4Gradient", "Derivatives by the defined constants", "BVP4",
                              PetscObjectComm((PetscObject)bvp), BVP4GradientDestroy, View));
  PetscCall(PetscObjectReference((PetscObject)bvp));
  gradient->bvp = bvp;
  *result = gradient;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Forget(BVP4Gradient gradient)
{
  PetscFunctionBegin;
  for (PetscInt k = 0; k < gradient->constants.count && gradient->derivatives; k++) PetscCall(PetscFree(gradient->derivatives[k].why));
  PetscCall(PetscFree2(gradient->derivatives, gradient->wanted));
  PetscCall(PetscFree(gradient->label));
  PetscCall(BVP4ConstantsDestroy_Private(&gradient->constants));
  gradient->count = gradient->solves = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GradientDestroy(BVP4Gradient *address)
{
  BVP4Gradient gradient = *address;

  PetscFunctionBegin;
  if (!gradient) PetscFunctionReturn(PETSC_SUCCESS);
  PetscValidHeaderSpecific(gradient, BVP4GRADIENT_CLASSID, 1);
  *address = NULL;
  if (--((PetscObject)gradient)->refct > 0) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Forget(gradient));
  PetscCall(PetscFree(gradient->result));
  PetscCall(PetscFree(gradient->by));
  PetscCall(BVP4Destroy(&gradient->bvp));
  PetscCall(PetscHeaderDestroy(&gradient));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GradientSetResult(BVP4Gradient gradient, const char name[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(gradient, BVP4GRADIENT_CLASSID, 1);
  PetscCheck(name && name[0], PetscObjectComm((PetscObject)gradient), PETSC_ERR_USER_INPUT,
             "-bvp4_gradient takes the name of a result of -bvp4_output, or lambda");
  PetscCall(PetscFree(gradient->result));
  PetscCall(PetscStrallocpy(name, &gradient->result));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GradientSetConstants(BVP4Gradient gradient, const char list[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(gradient, BVP4GRADIENT_CLASSID, 1);
  PetscCall(PetscFree(gradient->by));
  PetscCall(PetscStrallocpy(list, &gradient->by));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GradientSetFromOptions(BVP4Gradient gradient)
{
  PetscObject bvp;
  const char *text;
  PetscBool   given;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(gradient, BVP4GRADIENT_CLASSID, 1);
  bvp = (PetscObject)gradient->bvp;
  PetscCall(PetscOptionsFindPair(bvp->options, bvp->prefix, "-bvp4_gradient", &text, &given));
  if (given) PetscCall(BVP4GradientSetResult(gradient, text));
  PetscCall(PetscOptionsFindPair(bvp->options, bvp->prefix, "-bvp4_gradient_by", &text, &given));
  if (given) PetscCall(BVP4GradientSetConstants(gradient, text ? text : ""));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ListConstants(BVP4Gradient gradient)
{
  static const char separators[] = ",; \t\n";
  MPI_Comm          comm = PetscObjectComm((PetscObject)gradient);
  BVP4Constants    *constants = &gradient->constants;
  BVP4TextSource    source;

  PetscFunctionBegin;
  PetscCall(BVP4GetWholeSource_Private(gradient->bvp, &source));
  PetscCall(BVP4GetOutput(gradient->bvp, &constants->output));
  PetscCall(BVP4ConstantsCreate_Private(comm, &source, constants));
  PetscCheck(constants->count, comm, PETSC_ERR_USER_INPUT, "There is no constant to differentiate by: name some in -bvp4_define");
  PetscCall(PetscCalloc2(constants->count, &gradient->derivatives, constants->count, &gradient->wanted));
  for (const char *name = gradient->by; name && *(name += strspn(name, separators)); name += strcspn(name, separators)) {
    const size_t length = strcspn(name, separators);
    PetscInt     k = 0;

    while (k < constants->count && (strncmp(constants->names[k], name, length) != 0 || constants->names[k][length])) k++;
    PetscCheck(k < constants->count, comm, PETSC_ERR_USER_INPUT, "-bvp4_gradient_by: '%.*s' is not a constant of -bvp4_define",
               (int)PetscMin(length, 100), name);
    gradient->derivatives[k].wanted = PETSC_TRUE;
  }
  for (PetscInt k = 0; k < constants->count; k++) {
    if (!gradient->by) gradient->derivatives[k].wanted = PETSC_TRUE;
    if (gradient->derivatives[k].wanted) gradient->wanted[gradient->count++] = k;
    else constants->free[k] = NULL;
  }
  PetscCheck(gradient->count, comm, PETSC_ERR_USER_INPUT, "-bvp4_gradient_by takes the names of constants, as in \"E, q\"");
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Differentiate(BVP4Gradient gradient)
{
  const Subject *subject = &gradient->subject;
  char           label[128];

  PetscFunctionBegin;
  PetscCall(ListConstants(gradient));
  if (subject->eigen) (void)snprintf(label, sizeof label, "%.100s %d", gradient->result, (int)subject->mode + 1);
  PetscCall(PetscStrallocpy(subject->eigen ? label : gradient->result, &gradient->label));
  for (PetscInt k = 0; k < gradient->constants.count; k++) {
    gradient->derivatives[k].value = (PetscReal)NAN;
    gradient->derivatives[k].error = (PetscReal)INFINITY;
  }
  if (PetscAbsComplex(subject->value) + subject->error < PETSC_MAX_REAL) PetscCall(BVP4GradientByAdjoint_Private(gradient));
  PetscCall(BVP4GradientByDifferences_Private(gradient));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Compute(BVP4Gradient gradient, const Subject *subject)
{
  PetscErrorCode error;

  PetscFunctionBegin;
  gradient->subject = *subject;
  error = Differentiate(gradient);
  if (error) PetscCall(Forget(gradient));
  PetscCall(error);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Begin(BVP4Gradient gradient, Subject *subject)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(gradient, BVP4GRADIENT_CLASSID, 1);
  PetscCall(Forget(gradient));
  PetscCheck(gradient->result, PetscObjectComm((PetscObject)gradient), PETSC_ERR_ORDER,
             "There is nothing to differentiate: name it with -bvp4_gradient or BVP4GradientSetResult()");
  *subject = (Subject){.is_lambda = (PetscBool)(!strcmp(gradient->result, "lambda") || !strcmp(gradient->result, "λ"))};
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GradientCompute(BVP4Gradient gradient)
{
  Subject     subject;
  PetscScalar value;

  PetscFunctionBegin;
  PetscCall(Begin(gradient, &subject));
  PetscCheck(!subject.is_lambda, PetscObjectComm((PetscObject)gradient), PETSC_ERR_USER_INPUT,
             "The gradient of lambda needs an eigenproblem, and from C BVP4GradientComputeForMode()");
  PetscCall(BVP4GetResult(gradient->bvp, gradient->result, &value, &subject.error));
  PetscCall(BVP4GetErrorEstimate(gradient->bvp, &subject.relative));
  subject.value = value;
  BVP4CallUntrapped_Private(Compute(gradient, &subject));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#if defined(BVP4_HAVE_SLEPC)
PetscErrorCode BVP4GradientComputeForMode(BVP4Gradient gradient, BVP4Eigen eigen, PetscInt i)
{
  Subject     subject;
  PetscScalar re, im;

  PetscFunctionBegin;
  PetscCall(Begin(gradient, &subject));
  PetscCall(BVP4EigenGetEigenvalue(eigen, i, &re, &im));
  PetscCall(BVP4EigenGetErrorEstimate(eigen, i, &subject.relative));
  subject.eigen = eigen;
  subject.mode = i;
  subject.value = subject.lambda = re + PETSC_i * im;
  subject.error = subject.relative * PetscAbsComplex(subject.lambda);
  if (!subject.is_lambda) {
    PetscCall(BVP4EigenGetResult(eigen, i, gradient->result, &re, &subject.error));
    subject.value = re;
  }
  BVP4CallUntrapped_Private(Compute(gradient, &subject));
  PetscFunctionReturn(PETSC_SUCCESS);
}
#endif

static PetscErrorCode CheckComputed(BVP4Gradient gradient, PetscInt k)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(gradient, BVP4GRADIENT_CLASSID, 1);
  PetscCheck(gradient->count, PETSC_COMM_SELF, PETSC_ERR_ORDER, "There are no derivatives yet: call BVP4GradientCompute()");
  PetscCheck(k >= 0 && k < gradient->count, PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE,
             "There is no derivative %" PetscInt_FMT " among the %" PetscInt_FMT, k, gradient->count);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GradientGetSize(BVP4Gradient gradient, PetscInt *count, PetscInt *solves)
{
  PetscFunctionBegin;
  PetscCall(CheckComputed(gradient, 0));
  if (count) *count = gradient->count;
  if (solves) *solves = gradient->solves;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GradientGetDerivative(BVP4Gradient gradient, PetscInt k, const char *name[], PetscScalar *re, PetscScalar *im,
                                         PetscReal *error)
{
  PetscFunctionBegin;
  PetscCall(CheckComputed(gradient, k));
  const Derivative *derivative = &gradient->derivatives[gradient->wanted[k]];
  if (name) *name = gradient->constants.names[gradient->wanted[k]];
  if (re) *re = BVP4ScalarOf_Private(derivative->value);
  if (im) *im = PetscDefined(USE_COMPLEX) ? 0 : PetscImaginaryPartComplex(derivative->value);
  if (error) *error = derivative->error;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GradientGetReasonString(BVP4Gradient gradient, PetscInt k, const char *why[])
{
  PetscFunctionBegin;
  PetscCall(CheckComputed(gradient, k));
  PetscAssertPointer(why, 3);
  *why = gradient->derivatives[gradient->wanted[k]].why;
  if (!*why) *why = "";
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GradientAddToSummary(BVP4Gradient gradient)
{
  BVP4Notes *notes;

  PetscFunctionBegin;
  PetscCall(CheckComputed(gradient, 0));
  PetscCall(BVP4GetNotes_Private(gradient->bvp, &notes));
  for (PetscInt k = 0; k < gradient->count; k++) {
    const Derivative *derivative = &gradient->derivatives[gradient->wanted[k]];
    char              name[512];

    (void)snprintf(name, sizeof name, "d(%.200s)/d(%.200s)", gradient->label, gradient->constants.names[gradient->wanted[k]]);
    PetscCall(BVP4NotesAddNumber_Private(notes, BVP4_NOTE_DERIVATIVE, name, derivative->value, derivative->error));
    if (derivative->why) PetscCall(BVP4NotesAddText_Private(notes, BVP4_NOTE_WARNING, "%s has no value: %s.", name, derivative->why));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
