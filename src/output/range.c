#include "output/range.h"

void BVP4JsonRange_Private(BVP4Json *json, const BVP4Range *range)
{
  static const char *const keys[3][2] = {{"min", "min_x"}, {"max", "max_x"}, {"max_abs", "max_abs_x"}};

  BVP4JsonOpen_Private(json, range->name, '{');
  for (int k = 0; k < 3; k++) {
    BVP4JsonReal_Private(json, keys[k][0], range->value[k]);
    BVP4JsonReal_Private(json, keys[k][1], range->x[k]);
  }
  if (range->rough || range->error > 0) BVP4JsonReal_Private(json, "error", range->rough ? (PetscReal)INFINITY : range->error);
  BVP4JsonClose_Private(json, '}');
}

PetscErrorCode BVP4RecordRange_Private(const BVP4Range *range, const char suffix[], BVP4Records *records)
{
  static const char *const prefixes[] = {"min_", "max_", "max_abs_"};
  char                     place[32] = "_x";

  PetscFunctionBegin;
  if (suffix[0]) (void)snprintf(place, sizeof place, "%s_x", suffix);
  for (int k = 0; k < (PetscDefined(USE_COMPLEX) ? 3 : 2); k++) {
    PetscCall(BVP4RecordsPut_Private(records, (BVP4Cell)(BVP4_CELL_LEAST + k), prefixes[k], range->name, suffix, range->value[k]));
    PetscCall(BVP4RecordsPut_Private(records, BVP4_CELL_PLACE, prefixes[k], range->name, place, range->x[k]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
