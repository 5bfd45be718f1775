/* bvp4 solves a4 u'''' + a3 u''' + a2 u'' + a1 u' + a0 u = f on [a, b] with four linear conditions.
   y = (u, u', u'', u''') is called the state. Include bvp4eigen.h for eigenproblems, and bvp4nonlinear.h for nonlinear ones. */
#pragma once

#include <bvp4/types.h>

#include <bvp4/beam.h>
#include <bvp4/bindings.h>
#include <bvp4/discretization.h>
#include <bvp4/function.h>
#include <bvp4/gradient.h>
#include <bvp4/grid.h>
#include <bvp4/nodal.h>
#include <bvp4/object.h>
#include <bvp4/output.h>
#include <bvp4/problem.h>
#include <bvp4/results.h>
#include <bvp4/solution.h>
#include <bvp4/solve.h>
#include <bvp4/sweep.h>
#include <bvp4/text.h>
