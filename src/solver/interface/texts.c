/* The problem as text: the functions of text.h. */
#include "solver/bvp4impl.h"

/* `text` may be *field itself. */
static PetscErrorCode Replace(BVP4 bvp, const char text[], char *field[])
{
  char *copy;

  PetscFunctionBegin;
  PetscCall(PetscStrallocpy(text, &copy));
  PetscCall(PetscFree(*field));
  *field = copy;
  BVP4Changed_Private(bvp, BVP4_CHANGED_TEXT);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetEquation(BVP4 bvp, const char equation[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(Replace(bvp, equation, &bvp->statement.equation));
  if (equation) {
    PetscCall(BVP4DropCoefficients_Private(bvp));
    PetscCall(BVP4DropNodalLoad_Private(bvp));
    BVP4SetInForces_Private(bvp, PETSC_FALSE);
    bvp->statement.load = NULL;
    bvp->statement.load_ctx = NULL;
    bvp->statement.own_load = PETSC_FALSE;
    PetscCall(BVP4ReleaseContexts_Private(bvp, PETSC_FALSE));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetEquation(BVP4 bvp, const char *equation[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(equation, 2);
  *equation = bvp->statement.equation;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetConditions(BVP4 bvp, const char conditions[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(Replace(bvp, conditions, &bvp->statement.conditions));
  if (!conditions) PetscFunctionReturn(PETSC_SUCCESS);
  if (bvp->statement.nterms) BVP4RowsChanged_Private(bvp, BVP4_CHANGED_PARTITION);
  bvp->statement.nterms = 0;
  PetscCall(PetscArrayzero(bvp->statement.own_row, 4));
  PetscCall(BVP4ReleaseContexts_Private(bvp, PETSC_FALSE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetConditions(BVP4 bvp, const char *conditions[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(conditions, 2);
  *conditions = bvp->statement.conditions;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetDefinitions(BVP4 bvp, const char definitions[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(Replace(bvp, definitions, &bvp->statement.definitions));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetDefinitions(BVP4 bvp, const char *definitions[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(definitions, 2);
  *definitions = bvp->statement.definitions;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Takes over definitions that differ from the present ones in the values of constants. */
static PetscErrorCode Redefine(BVP4 bvp, char definitions[])
{
  PetscFunctionBegin;
  PetscCall(PetscFree(bvp->statement.definitions));
  bvp->statement.definitions = definitions;
  BVP4ConstantChanged_Private(bvp);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetParameter(BVP4 bvp, const char name[], PetscScalar value)
{
  BVP4TextSource source;
  char          *definitions;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscValidLogicalCollectiveScalar(bvp, value, 3);
  PetscCheck(name, BVP4Comm_Private(bvp), PETSC_ERR_ARG_NULL, "The name of the constant cannot be NULL");
  PetscCall(BVP4GetSource_Private(bvp, &source));
  source.script = &bvp->problem.script;
  BVP4CallUntrapped_Private(BVP4TextSetConstant_Private(BVP4Comm_Private(bvp), &source, name, value, &definitions));
  PetscCall(Redefine(bvp, definitions));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetParametersText_Private(BVP4 bvp, const char list[])
{
  BVP4TextSource source;
  char          *definitions;

  PetscFunctionBegin;
  PetscCall(BVP4GetSource_Private(bvp, &source));
  source.script = &bvp->problem.script;
  BVP4CallUntrapped_Private(BVP4TextSetConstants_Private(BVP4Comm_Private(bvp), &source, list, &definitions));
  PetscCall(Redefine(bvp, definitions));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetParameter(BVP4 bvp, const char name[], PetscScalar *value)
{
  BVP4TextSource source;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(value, 3);
  PetscCheck(name, BVP4Comm_Private(bvp), PETSC_ERR_ARG_NULL, "The name of the constant cannot be NULL");
  PetscCall(BVP4GetSource_Private(bvp, &source));
  BVP4CallUntrapped_Private(BVP4TextGetConstant_Private(BVP4Comm_Private(bvp), &source, name, value));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetTables(BVP4 bvp, const char tables[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(Replace(bvp, tables, &bvp->statement.tables));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetTables(BVP4 bvp, const char *tables[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(tables, 2);
  *tables = bvp->statement.tables;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetIntervalText(BVP4 bvp, const char interval[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(Replace(bvp, interval, &bvp->statement.interval));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetIntervalText(BVP4 bvp, const char *interval[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(interval, 2);
  *interval = bvp->statement.interval;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetTextAsUnderstood(BVP4 bvp, const char *equation[], const char *conditions[])
{
  const BVP4Text *text;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(BVP4EchoText_Private(bvp));
  text = bvp->problem.text;

  if (equation) *equation = text && text->has_equation && !bvp->statement.own_load ? text->equation : NULL;
  if (conditions) *conditions = text && BVP4HasTypedConditions_Private(bvp) ? text->conditions : NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4IsEigenproblem(BVP4 bvp, PetscBool *eigen)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(eigen, 2);
  PetscCall(BVP4ReadText_Private(bvp));
  *eigen = (PetscBool)(bvp->problem.text && bvp->problem.text->eigen);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4IsBeam(BVP4 bvp, PetscBool *beam)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(beam, 2);
  PetscCall(BVP4ReadText_Private(bvp));
  *beam = bvp->statement.equation ? bvp->problem.text->beam : bvp->statement.in_forces;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ParseReals(BVP4 bvp, const char what[], const char list[], PetscInt *count, PetscReal *values[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(what, 2);
  PetscAssertPointer(list, 3);
  PetscAssertPointer(count, 4);
  PetscAssertPointer(values, 5);
  BVP4CallUntrapped_Private(BVP4TextReals_Private(BVP4Comm_Private(bvp), bvp->statement.definitions, what, list, count, values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4SetUnknowns(BVP4 bvp, const char unknowns[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(Replace(bvp, unknowns, &bvp->statement.unknowns));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetUnknowns(BVP4 bvp, const char *unknowns[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(unknowns, 2);
  *unknowns = bvp->statement.unknowns;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* It changes nothing of the problem. */
PetscErrorCode BVP4SetGuess(BVP4 bvp, const char guess[])
{
  char *copy;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscCall(PetscStrallocpy(guess, &copy));
  PetscCall(PetscFree(bvp->statement.guess));
  bvp->statement.guess = copy;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4GetGuess(BVP4 bvp, const char *guess[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(guess, 2);
  *guess = bvp->statement.guess;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4IsNonlinear(BVP4 bvp, PetscBool *nonlinear)
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(bvp, BVP4_CLASSID, 1);
  PetscAssertPointer(nonlinear, 2);
  PetscCall(BVP4ReadText_Private(bvp));
  *nonlinear = (PetscBool)(BVP4SystemOf_Private(bvp) != NULL);
  PetscFunctionReturn(PETSC_SUCCESS);
}
