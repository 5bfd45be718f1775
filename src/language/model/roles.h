#pragma once

#include "language/model/problem.h"

/* Decides which conditions inside the interval are joints, and checks the count of the others, which are the rows. They stay in their
   typed order. `last` is blamed if some are missing. */
PETSC_INTERN void BVP4ProblemRoles_Private(Problem *problem, const char *last);

/* Sorts the conditions by their places. */
PETSC_INTERN void BVP4ProblemSortByPlace_Private(Problem *problem);
