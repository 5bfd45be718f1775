/* The rows of a nonlinear problem: its conditions, and what holds at each joint. */
#pragma once

#include "language/model/laws.h"
#include "language/model/problem.h"

/* Sets the rows, the joints, the supports and the limits of the system. */
PETSC_INTERN void BVP4ProblemBalance_Private(Problem *problem, Laws *laws);

/* Fails if a value at a place has no side, and may jump there. */
PETSC_INTERN void BVP4ProblemCheckSide_Private(Problem *problem, const Scalar *point);

/* f with the variables for the moment and the shear written out. */
PETSC_INTERN int BVP4ProblemWriteOut_Private(const Problem *problem, int f);
