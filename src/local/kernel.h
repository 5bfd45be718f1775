/* The kernels of local.h. Define W and KERNEL, their name, and include this. */
#pragma once

#include "local/kernel_forces.h"
#include "local/kernel_series.h"

#define SHARED                                                                                                                             \
  .nodes = Nodes, .spread = Spread, .divide_load = DivideLoad, .solve = Solve, .complete = Complete, .multiply = Multiply, .misfit = Misfit

const BVP4LocalKernel KERNEL[2] = {
  [BVP4_FORM_DERIVATIVES] = {SHARED, .divide = Divide, .factor = Factor, .refactor = Refactor, .transfer = Transfer, .drop = Drop,
                             .update = Update, .residual = Residual, .values = Values, .rough_sizes = RoughSizes, .sizes = Sizes,
                             .measure = Measure},
  [BVP4_FORM_FORCES] = {SHARED, .divide = DivideForces, .factor = FactorForces, .transfer = TransferForces, .drop = DropForces,
                        .update = UpdateForces, .residual = ResidualForces, .values = ValuesForces, .rough_sizes = RoughSizesForces,
                        .sizes = SizesForces, .measure = MeasureForces, .assemble = AssembleForces, .integrate = IntegrateForces},
};
