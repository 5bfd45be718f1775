/* The scan of one panel. Each datum is compared with the polynomial through its values at the nodes. A misfit that the tail of that
polynomial does not explain is a feature that the nodes miss. grid.c and proof.c choose the points. None of this is collective. */
#pragma once

#include "adapt/scan.h"
#include "equation/faults.h"
#include "local/local.h"

enum {
  BVP4_SCAN_CHUNK = 512
};

typedef struct {
  BVP4Polynomial polynomial;
  PetscReal      explained;            /* the misfit that is no feature */
  PetscReal      size;                 /* its largest value at the nodes, not divided */
  PetscReal      amount, place, reach; /* of the largest feature */
} BVP4Datum;

typedef struct {
  const BVP4Mesh        *mesh;
  const BVP4Equation    *equation;
  const BVP4Load        *load;
  const BVP4LocalKernel *kernel;
  PetscReal              spacing;
  PetscReal  gamma[BVP4_MAX_NODES + 1], lead[BVP4_MAX_NODES]; /* Legendre's polynomials: their recurrence, and their leading coefficients */
  PetscReal  nearness[BVP4_MAX_NODES];                        /* of each node of the rule to the one before */
  BVP4Faults faults;

  /* The panel: */
  PetscInt    panel;
  PetscReal   left, right;
  unsigned    groups;                 /* that are looked at */
  PetscInt    ndata, used[BVP4_DATA]; /* their data */
  PetscBool   plain;    /* the data is taken as it is, not divided. That tells whether there is a feature, but not its amount */
  PetscBool   doubtful; /* a plain look has shown something */
  PetscInt    power[2]; /* all data is multiplied by these powers of the distances from its ends, to take out a singularity */
  PetscReal   blind[2]; /* within these distances of its ends, what the coefficients do is a singularity just outside, and no feature */
  PetscScalar leading;  /* a4 at a node */
  BVP4Datum   datum[BVP4_DATA];

  /* The points: */
  PetscInt count;
  _Alignas(64) PetscReal x[BVP4_SCAN_CHUNK], t[BVP4_SCAN_CHUNK], misfit[BVP4_SCAN_CHUNK], weight[BVP4_SCAN_CHUNK];
  _Alignas(64) PetscScalar values[BVP4_DATA][BVP4_SCAN_CHUNK], inverse[BVP4_SCAN_CHUNK], divided[BVP4_SCAN_CHUNK];
} BVP4Scan;

static inline unsigned BVP4GroupOf_Private(PetscInt datum)
{
  return datum < BVP4_DATA_B ? BVP4_GROUP_L : BVP4_GROUP_OTHER;
}

static inline PetscBool BVP4DatumIsDivided_Private(BVP4Form form, PetscInt d)
{
  if (d == BVP4_LEADING) return PETSC_FALSE;
  return d < BVP4_DATA_LOAD ? BVP4TermIsDivided_Private(form, d % BVP4_TERMS)
                            : (PetscBool)(d - BVP4_DATA_LOAD == BVP4DividedLoad_Private(form));
}

/* No point is taken nearer than this to an end of the panel, which a jump in the data may miss by a few roundings. */
static inline PetscReal BVP4Clearance_Private(const BVP4Scan *scan, PetscReal end)
{
  return 64 * PETSC_MACHINE_EPSILON * PetscMax(PetscAbsReal(end), (scan->right - scan->left) / 2);
}

PETSC_INTERN void BVP4ScanSetRule_Private(BVP4Scan *scan);
/* Finds the polynomials of these groups. It stays `plain`, if asked to, only where a4 is too tame to hide anything. */
PETSC_INTERN PetscErrorCode BVP4ScanBegin_Private(BVP4Scan *scan, unsigned groups, PetscBool plain);
/* Samples at the points. */
PETSC_INTERN PetscErrorCode BVP4ScanSample_Private(BVP4Scan *scan);
/* Whether the tail explains datum d at all points. If not, `misfit` is set, and the second function gives what is not explained. */
PETSC_INTERN PetscBool BVP4ScanExplains_Private(BVP4Scan *scan, PetscInt d);
PETSC_INTERN PetscReal BVP4ScanExcess_Private(const BVP4Scan *scan, PetscInt d, PetscInt k);
PETSC_INTERN void      BVP4ScanNote_Private(BVP4Scan *scan, PetscInt d, PetscReal amount, PetscReal place, PetscReal reach);
/* Notes the faults at the points from `first` on, if all was not `explained` or a4 has lost its sign. */
PETSC_INTERN void BVP4ScanNoteFaults_Private(BVP4Scan *scan, PetscInt first, PetscBool explained);

/* grid.c */
PETSC_INTERN PetscErrorCode BVP4ScanGrid_Private(BVP4Scan *scan);
/* proof.c, for groups that are formulas. The first needs no beginning, and tells whether the nodes are enough. The second looks where
they are not, and tells whether that has ended. */
PETSC_INTERN PetscErrorCode BVP4ProveResolved_Private(BVP4Scan *scan, unsigned groups, PetscBool *resolved);
PETSC_INTERN PetscErrorCode BVP4ScanFormulas_Private(BVP4Scan *scan, PetscBool *proved);
