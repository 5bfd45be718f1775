/* A nonlinear problem as laws. */
#pragma once

#include "language/model/laws.h"
#include "language/model/problem.h"

/* Makes the system from the residual, the point terms and the conditions, and sets the text's breakpoints. `guess` may be NULL. */
PETSC_INTERN void BVP4ProblemSystem_Private(Problem *problem, const BVP4TextSource *source, Laws *laws);
