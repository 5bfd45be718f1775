/* The kernel of band.h. Define W and KERNEL, its name, and include this. */
#pragma once

#include "match/sweep_transpose.h"

const BVP4BandKernel KERNEL = {.step_bytes = sizeof(Step),
                               .equilibrate = Equilibrate,
                               .weigh = Weigh,
                               .reduce = Reduce,
                               .forward = Forward,
                               .backward = Backward,
                               .merge = Merge,
                               .merge_forward = MergeForward,
                               .merge_backward = MergeBackward,
                               .close = Close,
                               .solve_closing = SolveClosing,
                               .backward_transpose = BackwardTranspose,
                               .forward_transpose = ForwardTranspose,
                               .merge_backward_transpose = MergeBackwardTranspose,
                               .merge_forward_transpose = MergeForwardTranspose,
                               .solve_closing_transpose = SolveClosingTranspose};
