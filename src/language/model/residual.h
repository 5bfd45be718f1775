/* The equation of a nonlinear problem. */
#pragma once

#include "language/model/problem.h"

/* Sets the problem's residual from the form on top, and whether it is a beam. Only the point terms are left on the stack. */
PETSC_INTERN void BVP4ProblemResidual_Private(Problem *problem, int form, const char text[]);

/* The same where the program gives the equation. */
PETSC_INTERN void BVP4ProblemNoResidual_Private(Problem *problem);

/* The derivative of f by u^(j). */
PETSC_INTERN int BVP4GraphPartial_Private(Graph *g, int f, int j);
