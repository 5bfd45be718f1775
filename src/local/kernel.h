/* The kernels of local.h. Define W and KERNEL, their name, and include this. */
#pragma once

#include "local/kernel_series.h"
#include "local/kernel_transpose.h"

#define SHARED                                                                                                                             \
  .nodes = Nodes, .spread = Spread, .from_panels = FromPanels, .to_panels = ToPanels, .divide_load = DivideLoad, .solve = Solve,           \
  .complete = Complete, .multiply = Multiply, .misfit = Misfit, .integrals = Integrals, .solve_transpose = SolveTranspose,                 \
  .complete_transpose = CompleteTranspose, .add_norm = AddNorm

const BVP4LocalKernel KERNEL[2] = {
  [BVP4_FORM_DERIVATIVES] = {SHARED, .divide = Divide, .factor = Factor, .refactor = Refactor, .transfer = Transfer, .drop = Drop,
                             .update = Update, .residual = Residual, .values = Values, .rough_sizes = RoughSizes, .sizes = Sizes,
                             .measure = Measure, .drop_transpose = DropTranspose, .residual_transpose = ResidualTranspose,
                             .values_transpose = ValuesTranspose},
  [BVP4_FORM_FORCES] = {SHARED, .divide = DivideForces, .factor = FactorForces, .transfer = TransferForces, .drop = DropForces,
                        .update = UpdateForces, .residual = ResidualForces, .values = ValuesForces, .rough_sizes = RoughSizesForces,
                        .sizes = SizesForces, .measure = MeasureForces, .assemble = AssembleForces, .integrate = IntegrateForces,
                        .drop_transpose = DropForcesTranspose, .residual_transpose = ResidualForcesTranspose,
                        .values_transpose = ValuesForcesTranspose, .integrate_transpose = IntegrateForcesTranspose},
};
