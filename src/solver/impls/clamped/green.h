/* The Green's function of u'''' with u = u' = 0 at both ends of [-1, 1], and the Hermite cubics that it is made of.

   A point is given by its distances from the ends, s = 1 + x and e = 1 - x, so that both are known to full relative accuracy.
   The cubics psi_0, ..., psi_3 have a unit u(-1), u(1), u'(-1) and u'(1) in turn, and zeros for the other three. Then
     G(x, t) =  s(t)^2 e(t) / 4 psi_2(x) - s(t)^3 e(x)^3 / 48   for t < x,
     G(x, t) = -e(t)^2 s(t) / 4 psi_3(x) - e(t)^3 s(x)^3 / 48   for t > x,
   and G_j is its j-th derivative in x. In this form the terms do not cancel when x and t are near the same end, as in a layer. */
#pragma once

#include "mesh/partition.h"
#include "panel/rule.h"

/* Sets psi[j][c] to the j-th derivative of psi_c. */
PETSC_INTERN void BVP4Hermite_Private(PetscReal s, PetscReal e, PetscReal psi[4][4]);

/* Sets weights[j] to the row that takes sigma at the nodes to the integral of G_j(x, t) times its interpolant, x being that node. */
PETSC_INTERN void BVP4GreenWeights_Private(const BVP4Rule *rule, PetscInt node, PetscReal weights[4][BVP4_MAX_NODES]);

/* With [a, b] mapped onto [-1, 1], sets y[4 i + j] to the j-th derivative of G sigma + sum_c alpha[c] psi_c at breakpoint i, in
   O(m n) operations. sigma is [m][n]; it and y are derivatives in the user's x, and the slopes in alpha are in the mapped one. */
PETSC_INTERN void BVP4GreenApply_Private(const BVP4Partition *partition, const BVP4Rule *rule, const PetscScalar sigma[],
                                         const PetscScalar alpha[4], PetscScalar y[]);
