/* What each kind of condition adds to the problem, which is the parser's client. Named ones stand at problem->place. */
#pragma once

#include "language/model/problem.h"
#include "language/syntax/script.h"

typedef enum {
  NAMED_CLAMPED,
  NAMED_PINNED,
  NAMED_FREE,
  NAMED_GUIDED
} NamedEnd;

/* Pops the place of the condition whose name is `data`. It must be finite if n is set. */
PETSC_INTERN Action BVP4ConditionPlace_Private;
/* Checks that the form on top is a constant, or a polynomial in lambda. */
PETSC_INTERN Action BVP4ConditionStiffness_Private;

/* For these, `data` is the name. */
PETSC_INTERN Action BVP4ConditionNamed_Private;   /* n is a NamedEnd */
PETSC_INTERN Action BVP4ConditionOpenEnd_Private; /* n is a BVP4EndType */
PETSC_INTERN Action BVP4ConditionFixture_Private; /* n is a Role; pops any stiffness */
PETSC_INTERN Action BVP4ConditionSpring_Private;  /* against u^(n), with the stiffness on top */
PETSC_INTERN Action BVP4ConditionPeriodic_Private;

/* Adds the terms of `range` to the form on top, which starts at n and stays, and states that the sum is zero. */
PETSC_INTERN Action BVP4ConditionEquation_Private;
