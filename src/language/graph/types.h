/* Functions of x as a graph in which equal subexpressions are one node. A node is named by its index.

   The first failure is recorded in the graph. From then on every operation returns a harmless result, so formulas read as
   formulas; whoever owns the graph raises the error once, with BVP4GraphRaise_Private(). The graph owns all its memory. */
#pragma once

#include "compat.h"

/* The limits that docs/language.md states. */
enum {
  MAX_TEXT_BYTES = 4000000,
  MAX_NESTING = 200,
  MAX_NODES = 1000000,  /* distinct subexpressions; also the terms of one linear form */
  MAX_PIECES = 8000000, /* of all piecewise functions, intermediate ones included */
  MAX_WORK = 50000000,  /* elementary steps of the expansion: about a second */
  MAX_SCALARS = 4096,   /* values at places, integrals and unknown constants in formulas that are not linear */
  MAX_TABLE_ROWS = 1000000,
  MAX_TABLE_BYTES = 100000000,
  MAX_ORDER = 1000 /* of a Bessel function, whose cost grows with it */
};

/* The C library's function at the working precision. */
#if defined(PETSC_USE_REAL___FLOAT128)
  #define REAL_FUNCTION(name) name##q
#else
  #define REAL_FUNCTION(name) name
#endif

typedef enum {
  OP_CONSTANT,
  OP_X,
  OP_UNKNOWN,        /* cannot be had before the interval is known */
  OP_VARIABLE,       /* number n: see variables.h */
  OP_STAIRS,         /* piecewise constant */
  OP_LINES,          /* piecewise linear */
  OP_CALLBACK,       /* the program's function g->given[n] */
  OP_CALLBACK_SLOPE, /* any derivative of it, which is not a number */
  OP_ADD,
  OP_SUB,
  OP_MUL,
  OP_DIV,
  OP_POW,
  OP_GATE,  /* a b for stairs a, and zero wherever a is, even if b is not finite there */
  OP_WHERE, /* b where a >= 0, else 0; with its complement it picks one of two forms of a smooth function */
  OP_ELSEWHERE,
  OP_MAX, /* c is step(a - b) */
  OP_MIN, /* c is step(b - a) */
  OP_ABS, /* c is step(a) */
  OP_NEG,
  OP_REAL,
  OP_IMAG,
  OP_ARG,
  OP_POWI,    /* a^n by multiplication, n >= 2 */
  OP_BESSELJ, /* of order n */
  OP_BESSELY,
  OP_SIN,
  OP_COS,
  OP_TAN,
  OP_ASIN,
  OP_ACOS,
  OP_ATAN,
  OP_SINH,
  OP_COSH,
  OP_TANH,
  OP_SECH,
  OP_ASINH,
  OP_ACOSH,
  OP_ATANH,
  OP_EXP,
  OP_LOG,
  OP_LOG10,
  OP_LOG2,
  OP_SQRT,
  OP_CBRT,
  OP_ERF,
  OP_ERFC
} Op;

enum {
  NONE = -1,
  NODE_ZERO = 0,
  NODE_ONE = 1,
  NODE_X = 2,
  NODE_UNKNOWN = 3
};

/* The variables. The first are functions of x, and the scalars of the graph come last. */
enum {
  VARIABLE_U = 0, /* u^(j) is number j, up to 4 */
  VARIABLE_MOMENT = 5,
  VARIABLE_SHEAR,
  VARIABLE_STATES, /* u to u''' on the left side of some rows, and then on their right side */
  VARIABLE_SCALARS = VARIABLE_STATES + 8
};

/* What a node depends on. Variable k, unless it is a scalar, has bit k. */
enum {
  HOLDS_FIELD = (1 << VARIABLE_STATES) - 1,
  HOLDS_SCALAR = 1 << VARIABLE_SCALARS,
  HOLDS_X = 2 * HOLDS_SCALAR,
  HOLDS_VARIABLES = HOLDS_X - 1
};

/* The field n of an OP_WHERE that is a step in what holds variables, so that its place is not known. */
enum {
  MOVING = 1
};

typedef enum {
  SCALAR_CONSTANT,  /* an unknown constant, or a defined one that is left free */
  SCALAR_PARAMETER, /* a defined constant, or lambda, that has its value but is differentiated by */
  SCALAR_LAMBDA,
  SCALAR_POINT,
  SCALAR_INTEGRAL
} ScalarKind;

/* Some text that is not terminated. */
typedef struct {
  const char *text;
  int         length;
} Name;

/* A number that the text does not give. It depends on earlier scalars only. */
typedef struct {
  ScalarKind  kind;
  int         f;    /* the node that is taken at x, or integrated from there */
  int         side; /* TAKEN_LEFT, TAKEN_RIGHT or 0 */
  PetscReal   x, to;
  Name        name;  /* of a constant, */
  PetscScalar value; /* and its first guess */
  const char *at;
  int         number; /* of a parameter */
} Scalar;

/* high + low, where high is the nearest number of the working precision. */
typedef struct {
  PetscScalar high, low;
} Twofold;

typedef struct {
  Op          op;
  int         a, b, c;    /* operands, or NONE; c only tells where the corners are */
  int         n, first;   /* stairs and lines have the pieces first to first + n - 1 */
  PetscScalar value, low; /* of a constant, as a Twofold */
  PetscReal   size;       /* of the terms that a constant was summed from: its rounding error is about eps times this */
  const char *name;       /* of a table, in the user's text */

  unsigned  holds;       /* the bits HOLDS_ */
  PetscBool rough;       /* may have a jump or a corner */
  PetscBool real;        /* has no imaginary part for certain */
  PetscBool exponential; /* holds a function that grows exponentially */
  PetscBool opaque;      /* holds a callback, so it has no bounds */

  /* Other nodes, or NONE until they are needed. */
  int derivative;
  int merged;                     /* the same sum with its piecewise terms merged: see sums.c */
  int parts;                      /* the operation that made these pieces, if they are too coarse for its smaller operand */
  int typical;                    /* see syntax/form.h */
  int stable, mantissa, exponent; /* see stable.c */

  int next;        /* in the same hash bucket */
  int stamp, slot; /* the last walk that came by, and the position in its order */
} Node;

/* intercept + slope x */
typedef struct {
  Twofold intercept, slope;
} Straight;

/* A piece runs from x to the next one's x; one more entry closes the last piece. value and end are its limits at the two. */
typedef struct {
  PetscReal   x;
  PetscScalar value, end;
  Straight    line;
} Piece;

typedef struct {
  PetscReal x, tolerance;
  int       next;
} Place;

typedef enum {
  TERM_FIELD,  /* (coefficient u^(j))^(m) */
  TERM_OFFSET, /* coefficient^(m), from inside a bracket that holds u, as kappa is in (u'' - kappa)'' */
  TERM_VALUE,  /* coefficient u^(j)(x) at one place x, or its integral from there */
  TERM_DELTA,  /* coefficient u^(j)(x) times delta at x; the coefficient is a constant */
  TERM_DOUBLET /* the same with delta' */
} TermKind;

/* One term of a linear form: see syntax/form.h. */
typedef struct {
  TermKind    kind;
  int         j, m;      /* j is NONE in a term without u, and m is then 0 */
  int         lambda;    /* the power of lambda that is a factor */
  int         order;     /* of an offset: that of the term in u which it stood beside. Of a value: the flags TAKEN_ of form.h */
  PetscBool   restrains; /* a point term without u that shared its delta with u, as in k delta(x) (u + d) */
  int         offset;    /* a node: the upper limit of an integral, or what is printed inside the bracket, beside u */
  int         coefficient;
  int         serial; /* keeps the typed order among like terms */
  PetscReal   x;
  const char *at; /* where it was typed */
} Term;

/* See given.h. */
typedef struct BVP4TextFile TableRows;
typedef struct Given        Given;

enum {
  MAX_SOURCES = 8,
  MESSAGE_BYTES = 1600 /* PetscError() cuts its message at 2048 */
};

enum {
  FIRST_ROOM = 64 /* items of an array; a power of two, as the hash tables need */
};

typedef struct {
  PetscBool has_interval;
  PetscReal a, b;

  Node   *node;
  Piece  *piece;
  Place  *place;
  Term   *term;
  Scalar *scalar;
  Given  *given;
  int    *bucket, *place_bucket, *order, *path;
  int     nnodes, npieces, nplaces, nterms, nscalars, ngiven, stamp;
  struct {
    int node, piece, place, term, scalar, given, bucket, place_bucket, order, path;
  } room;
  double work;

  Name      variable, unknown; /* what the user calls x and u */
  PetscBool formulas;          /* the text is that of results, in which lambda is a scalar, and moment and shear are functions */

  struct {
    const char *option, *text;
  } source[MAX_SOURCES];
  int         nsources;
  TableRows **files;     /* a list that outlives the graph, or NULL */
  TableRows  *own_files; /* that list, if none was given */

  PetscBool       incomplete; /* some table does not cover the interval, or some function is a callback */
  PetscErrorCode *failure;    /* where callbacks leave their errors, if there are any */

  PetscBool      drops_loads; /* that lie off the interval */
  int            loads;       /* the number of point loads so far, */
  uint64_t       dropped;     /* and which of the first 64 were dropped */
  const char    *at;          /* the place in one of the sources that a failure is blamed on, or NULL */
  PetscBool      failed;
  PetscErrorCode error; /* of a PETSc call, which has raised it already */
  char           message[MESSAGE_BYTES];

  /* The first room of the arrays that every text needs, so that a short one allocates little. It comes last, and is not zeroed. */
  struct {
    Node node[FIRST_ROOM];
    Term term[FIRST_ROOM];
    int  bucket[FIRST_ROOM], order[FIRST_ROOM], path[FIRST_ROOM];
  } first;
} Graph;

static inline PetscBool IsFinite(PetscScalar z)
{
  return (PetscBool)(PetscAbsReal(PetscRealPart(z)) <= PETSC_MAX_REAL && PetscAbsReal(PetscImaginaryPart(z)) <= PETSC_MAX_REAL);
}
