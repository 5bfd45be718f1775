/* The kernel of local.h. Define W and KERNEL, its name, and include this. */
#pragma once

#include "local/kernel_factor.h"
#include "local/kernel_measure.h"

const BVP4LocalKernel KERNEL = {
  .nodes = Nodes,
  .spread = Spread,
  .divide = Divide,
  .divide_load = DivideLoad,
  .factor = Factor,
  .solve = Solve,
  .transfer = Transfer,
  .drop = Drop,
  .complete = Complete,
  .update = Update,
  .residual = Residual,
  .values = Values,
  .rough_sizes = RoughSizes,
  .sizes = Sizes,
  .measure = Measure,
  .between = Between,
};
