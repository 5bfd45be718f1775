/* The stage that reads the conditions. */
#pragma once

#include "language/model/problem.h"

PETSC_INTERN void BVP4ProblemConditions_Private(Problem *problem, const char text[]);
