/* The stage that reads the equation. */
#pragma once

#include "language/model/problem.h"

PETSC_INTERN void BVP4ProblemEquation_Private(Problem *problem, const char text[]);
