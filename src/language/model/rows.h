#pragma once

#include "language/model/problem.h"

/* Adds a value, or a term without u, to one row. */
PETSC_INTERN void BVP4RowsAddTerm_Private(const Graph *g, const Term *term, int side, int row, MixedRows *mixed);

/* Makes the four rows: their weights at the ends and their integrals. Their terms inside become conditions of ROLE_POINT. */
PETSC_INTERN void BVP4ProblemRows_Private(Problem *problem);
