/* A page of diagrams, as data; svg.c draws it. Every rank builds the same page, but only rank 0 needs the points. */
#pragma once

#include "output/heading.h"
#include "output/range.h"
#include "output/trace.h"

/* What holds or joins a beam at a place, as bits. */
enum {
  BVP4_MARK_PIN = 1 << 0,   /* u is held */
  BVP4_MARK_GUIDE = 1 << 1, /* the slope is held; with a pin it makes a clamp */
  BVP4_MARK_SPRING = 1 << 2,
  BVP4_MARK_COIL = 1 << 3, /* a spring against the slope */
  BVP4_MARK_HINGE = 1 << 4
};

typedef struct {
  PetscReal x;
  unsigned  kinds;
} BVP4Mark;

/* The labels of one diagram; further ones are dropped. */
#define BVP4_MOST_LABELS 100

/* A text, cut to fit. It is returned by value, as a BVP4Number is. */
typedef struct {
  char text[200];
} BVP4Words;

typedef enum {
  BVP4_CURVE_AREA, /* shaded down to zero */
  BVP4_CURVE_BAND, /* shaded up to the curve before */
  BVP4_CURVE_LINE,
  BVP4_CURVE_DOTTED, /* a line with a dot at each point */
  BVP4_CURVE_DOTS
} BVP4CurveStyle;

/* A point that is not finite leaves a gap. */
typedef struct {
  BVP4Trace      trace;
  BVP4CurveStyle style;
  int            colour;
  BVP4Words      name; /* for the legend */
} BVP4Curve;

/* One that would cover another is left out, so the more important come first. */
typedef struct {
  BVP4Point at;
  PetscBool above;
  BVP4Words words, more; /* a beam's label may have a second line */
} BVP4Label;

typedef enum {
  BVP4_DIAGRAM_BEAM,   /* marks and labels along x */
  BVP4_DIAGRAM_ALONG,  /* functions of x */
  BVP4_DIAGRAM_CURVES, /* functions of something else */
  BVP4_DIAGRAM_PLANE
} BVP4DiagramKind;

typedef struct {
  BVP4DiagramKind kind;
  BVP4Words       across, up, caption;
  PetscInt        ncurves, nlabels;
  BVP4Curve      *curves;
  BVP4Label      *labels;
} BVP4Diagram;

/* Start from zeros, and set all but the diagrams. */
typedef struct {
  BVP4Heading  heading;
  PetscBool    downward; /* x runs down the page */
  PetscReal    a, b;     /* the range of x */
  PetscInt     nmarks, count;
  BVP4Mark    *marks; /* from PetscMalloc() */
  BVP4Diagram *diagrams;
} BVP4Page;

PETSC_INTERN BVP4Words BVP4Words_Private(const char format[], ...) PETSC_ATTRIBUTE_FORMAT(1, 2);

/* A label of an axis: the words, and the unit of this name if it has one. */
PETSC_INTERN BVP4Words BVP4PageAxis_Private(const BVP4Page *page, const char words[], const char name[]);

/* The label of the diagram of a column, such as "moment M [N m]". */
PETSC_INTERN BVP4Words BVP4PageQuantity_Private(const BVP4Page *page, PetscBool beam, const char name[]);

/* A value for a label: a few digits, and the unit of this name. */
PETSC_INTERN BVP4Words BVP4PageValue_Private(const BVP4Page *page, PetscComplex value, const char name[]);

/* Curves and labels go to the last diagram. A curve's points, from PetscMalloc(), pass to the page. A page without marks gets no beam. */
PETSC_INTERN PetscErrorCode BVP4PageAddDiagram_Private(BVP4Page *page, BVP4DiagramKind kind, BVP4Words up);
PETSC_INTERN PetscErrorCode BVP4PageAddCurve_Private(BVP4Page *page, BVP4Curve curve);
PETSC_INTERN PetscErrorCode BVP4PageAddLabel_Private(BVP4Page *page, BVP4Label label);

/* Collective. Adds a column as a curve of this colour or, if that is negative, as a shaded one and its imaginary part. */
PETSC_INTERN PetscErrorCode BVP4PageAddColumn_Private(MPI_Comm comm, BVP4Page *page, const BVP4Columns *columns, PetscInt column,
                                                      const BVP4Breakpoints *breakpoints, int colour, BVP4Words name);

/* Labels the peaks of the last diagram, or gives the greatest size of a complex function in its caption. */
PETSC_INTERN PetscErrorCode BVP4PageAddPeaks_Private(BVP4Page *page, const BVP4Range *range);

/* Adds a named number to the caption of the last diagram, if it can be trusted and there is room. Other notes are passed over. */
PETSC_INTERN void BVP4PageAddNote_Private(BVP4Page *page, const BVP4Note *note);

PETSC_INTERN PetscErrorCode BVP4PageDestroy_Private(BVP4Page *page);

static inline BVP4Diagram *BVP4PageLast_Private(const BVP4Page *page)
{
  return &page->diagrams[page->count - 1];
}

/* curves.c. Diagrams of the columns of a sweep against its constant, in the order of the rows unless they are to be `sorted`; and of an
   envelope, whose peaks the rows give. */
PETSC_INTERN PetscErrorCode BVP4PageAddRecords_Private(BVP4Page *page, const BVP4Records *rows, PetscBool sorted);
PETSC_INTERN PetscErrorCode BVP4PageAddEnvelope_Private(BVP4Page *page, const BVP4Records *envelope, const BVP4Records *rows);
