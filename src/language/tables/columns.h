/* Two columns of a table, read as x and a value. */
#pragma once

#include "language/graph/given.h"
#include "language/tables/sheet.h"

/* Returns the rows, or NULL if the graph has failed. If they are bad they have no samples, and their remark says why.
   The table lies in `text`, and `path` names that in messages. */
PETSC_INTERN TableRows *BVP4ColumnsRead_Private(Graph *g, const char path[], const char text[], const Table *table, int x, int y);

/* Puts the samples in ascending order, or drops them with a remark. `unit` is what their numbers count. */
PETSC_INTERN PetscErrorCode BVP4RowsOrder_Private(TableRows *rows, const char source[], const char unit[]);

/* The number of the line at this place, from 1. */
PETSC_INTERN int BVP4LineNumber_Private(const char text[], const char *at);

/* The first remark stands. */
#define Remark(rows, ...) ((rows)->remark[0] ? (void)0 : BVP4Format_Private((rows)->remark, REMARK_BYTES, __VA_ARGS__))
